//! A typed program is never lost, however the conversation ends.
#![cfg(unix)]

use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::support::terminal::{PROMPTED, Terminal};
use crate::support::{Running, Scratch, binary, eventually};

/// A way to converse, and what to type so that there is something to lose.
struct Conversation {
    command: &'static str,
    arguments: &'static [&'static str],
    /// What shows that it is ready for the first keys.
    prompt: &'static str,
    program: &'static str,
    /// The keys that ask to leave.
    leave: &'static str,
    rescue_file: &'static str,
}

const FOCAL: Conversation = Conversation {
    command: "focal",
    arguments: &[],
    prompt: PROMPTED,
    program: "1.1 TYPE 54321\r",
    leave: "\x04",
    rescue_file: "rescued/focal-1.fc",
};
const CAL: Conversation =
    Conversation { command: "cal", rescue_file: "rescued/cal-1.cal", ..FOCAL };
const DIAL: Conversation = Conversation {
    command: "dial",
    program: "NEW P\rP _ 'TYPE 54321'\r",
    rescue_file: "rescued/dial-1.dial",
    ..FOCAL
};
const FOCAL_TELETYPE: Conversation =
    Conversation { arguments: &["--teletype"], prompt: "*", ..FOCAL };
const CAL_TELETYPE: Conversation =
    Conversation { arguments: &["--teletype"], prompt: ">", leave: "\x1B\x1BLOGOUT\r", ..CAL };
const BK0010: Conversation = Conversation {
    arguments: &["--dialect", "bk0010", "--full-speed"],
    rescue_file: "rescued/bk0010-1.fc",
    ..FOCAL_TELETYPE
};
const CONVERSATIONS: [Conversation; 6] = [FOCAL, CAL, DIAL, FOCAL_TELETYPE, CAL_TELETYPE, BK0010];

impl Conversation {
    /// Types the program, and waits until it has been taken.
    fn begin(&self, scratch: &Scratch) -> Terminal {
        let mut terminal = Terminal::open(scratch, self.command, self.arguments);
        terminal.sees(self.prompt).press(self.program);
        self.works(&mut terminal);
        terminal
    }

    fn works(&self, terminal: &mut Terminal) {
        // A screen that is painted again shows the old answers, so each is different.
        static CHECKS: AtomicU32 = AtomicU32::new(0);
        let factor = 1000 + CHECKS.fetch_add(1, Relaxed);
        let product = (factor * 7).to_string();
        terminal.press(format!("TYPE {factor}*7\r")).sees(&product).sees(self.prompt);
    }

    fn is_asked(&self, terminal: &mut Terminal) {
        terminal.press(self.leave).sees("unsaved").sees("(y/n)");
    }

    #[track_caller]
    fn is_rescued(&self, scratch: &Scratch) {
        has_program(&scratch.state(self.rescue_file));
    }
}

#[track_caller]
fn has_program(file: &Path) {
    let what = format!("the program in {}", file.display());
    eventually(&what, || std::fs::read_to_string(file).ok().filter(|text| text.contains("54321")));
}

#[test]
fn leaving_asks_and_takes_the_answer() {
    for conversation in CONVERSATIONS {
        let scratch = Scratch::new();
        let mut terminal = conversation.begin(&scratch);
        conversation.is_asked(&mut terminal);
        terminal.press("n\r").sees("\n").sees(conversation.prompt);
        conversation.is_asked(&mut terminal);
        conversation.works(&mut terminal);
        conversation.is_asked(&mut terminal);
        assert!(terminal.press("y\r").ends());
        // A DIAL user has had no way to save.
        assert_eq!(scratch.state("rescued").exists(), conversation.command == "dial");
    }
}

#[test]
fn control_d_twice_leaves_but_gives_nothing_up() {
    for conversation in CONVERSATIONS {
        let scratch = Scratch::new();
        let mut terminal = conversation.begin(&scratch);
        conversation.is_asked(&mut terminal);
        assert!(terminal.press("\x04").sees("rescued").ends());
        conversation.is_rescued(&scratch);
    }
}

#[test]
fn a_signal_has_the_program_rescued_and_the_next_conversation_told() {
    for conversation in CONVERSATIONS {
        for signal in ["HUP", "TERM"] {
            let scratch = Scratch::new();
            assert!(!conversation.begin(&scratch).signal(signal).sees("rescued").ends());
            conversation.is_rescued(&scratch);
            let file = scratch.state(conversation.rescue_file).display().to_string();
            Terminal::open(&scratch, conversation.command, &[]).sees(&file).leaves();
            let dialect = if file.contains("bk0010") { conversation.arguments } else { &[] };
            let check =
                scratch.run(conversation.command, &[dialect, &["--check", &file]].concat(), "");
            assert_eq!(check.status, Some(0), "{check:?}");
        }
    }
}

#[test]
fn a_signal_at_the_question_is_no_answer() {
    for conversation in CONVERSATIONS {
        let scratch = Scratch::new();
        let mut terminal = conversation.begin(&scratch);
        conversation.is_asked(&mut terminal);
        assert!(!terminal.signal("TERM").ends());
        conversation.is_rescued(&scratch);
    }
}

#[test]
fn a_terminal_that_goes_away_is_not_taken_for_control_d() {
    // With the signal ignored, the only sign is that reading fails.
    for conversation in [FOCAL, FOCAL_TELETYPE] {
        let scratch = Scratch::new();
        let line = ["-c", "trap '' HUP; exec \"$@\"", "sh", binary("focal")];
        let mut terminal = Terminal::run(&scratch, "sh", &[&line, conversation.arguments].concat());
        terminal.sees(conversation.prompt).press(conversation.program);
        conversation.works(&mut terminal);
        let _process = terminal.hang_up();
        conversation.is_rescued(&scratch);
    }
}

#[test]
fn control_c_interrupts_a_conversation_that_was_started_ignoring_it() {
    let scratch = Scratch::new();
    let line = ["-c", "trap '' INT; exec \"$0\"", binary("focal")];
    let mut focal = Terminal::run(&scratch, "sh", &line);
    focal.sees(PROMPTED).press("TYPE 21*21,!; FOR I=1,0,2; SET X=1\r").sees("441");
    focal.press("\x03").sees("?01.00").sees(PROMPTED);
    FOCAL.works(&mut focal);
}

#[test]
fn a_program_is_rescued_even_while_the_terminal_takes_no_paper() {
    let scratch = Scratch::new();
    let mut focal = FOCAL.begin(&scratch);
    focal.press("F I=1,1E11; T \"HELLO\",!\r").sees("HELLO\r\nHELLO").set_stalled(true);
    std::thread::sleep(std::time::Duration::from_millis(500));
    focal.signal("TERM");
    FOCAL.is_rescued(&scratch);
}

#[test]
fn a_program_is_rescued_even_while_a_stream_is_full() {
    for redirect in [Command::stdout::<OwnedFd>, Command::stderr::<OwnedFd>] {
        let (_unread, mut full) = UnixStream::pair().unwrap();
        full.set_nonblocking(true).unwrap();
        while full.write(b"X").is_ok() {}
        full.set_nonblocking(false).unwrap();

        let scratch = Scratch::new();
        let mut cal =
            Running::start(redirect(&mut scratch.command(binary("cal"), &[]), full.into()));
        // The file shows that the program has been taken. The error goes to both streams.
        let keys = format!("{}OPEN \"SIGN\" FOR OUTPUT AS FILE 1\rTYPE 1/0\r", CAL.program);
        cal.0.stdin.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        eventually("the file", || scratch.path("SIGN").exists().then_some(()));
        cal.signal("TERM");
        CAL.is_rescued(&scratch);
        assert!(!cal.wait().success());
    }
}

#[test]
fn control_backslash_leaves_with_the_program_rescued() {
    for conversation in CONVERSATIONS {
        let scratch = Scratch::new();
        assert!(conversation.begin(&scratch).press("\x1C").sees("rescued").ends());
        conversation.is_rescued(&scratch);
    }
    let scratch = Scratch::new();
    let mut focal = FOCAL.begin(&scratch);
    focal.press("ASK X\r").sees("\r\n").sees(PROMPTED);
    assert!(focal.press("\x1C").sees("rescued").ends());
    FOCAL.is_rescued(&scratch);
}

#[test]
fn a_program_that_no_file_will_take_is_shown() {
    let scratch = Scratch::new();
    std::fs::write(scratch.state("").components().as_path(), "not a folder").unwrap();
    assert!(!FOCAL.begin(&scratch).signal("TERM").sees("could not").sees("TYPE 54321").ends());
}

#[test]
fn a_pipe_has_its_program_rescued_only_if_it_is_cut_short() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("focal", &[], FOCAL.program).errors, "");
    assert!(!scratch.state("").exists());
    let mut focal = Running::start(&mut scratch.command(binary("focal"), &[]));
    write!(focal.0.stdin.as_ref().unwrap(), "{}T 111*111\r", FOCAL.program).unwrap();
    let mut paper = focal.stdout();
    paper.sees("12321");
    focal.signal("TERM");
    FOCAL.is_rescued(&scratch);
}

#[test]
fn a_load_over_unsaved_lines_asks() {
    for (conversation, load, list) in [
        (FOCAL, "LIBRARY CALL OLD.fc\r", "WRITE\r"),
        (FOCAL_TELETYPE, "LIBRARY CALL OLD.fc\r", "WRITE\r"),
        (CAL, "LOAD FROM /OLD.fc/\r", "TYPE STEP 1.1\r"),
        (BK0010, "LIBRARY GET OLD\r", "WRITE\r"),
    ] {
        let scratch = Scratch::new();
        scratch.write("OLD.fc", "1.1 TYPE 99\n");
        scratch.run("focal", BK0010.arguments, "1.1 TYPE 99\nL S OLD\n");
        let mut terminal = conversation.begin(&scratch);
        terminal.press(load).sees("(y/n)").press("n\r").press(list).sees("54321");
    }
}

#[test]
fn a_program_that_chains_has_its_lines_rescued() {
    let scratch = Scratch::new();
    scratch.write("NEXT.fc", "1.1 TYPE 222*222\n");
    let mut focal = FOCAL.begin(&scratch);
    focal.press("1.2 LIBRARY CALL NEXT\rGO\r").sees("rescued to").leaves();
    FOCAL.is_rescued(&scratch);
}

#[test]
fn cals_executive_comes_back_with_all_intact_and_the_files_closed() {
    let scratch = Scratch::new();
    let mut cal = CAL_TELETYPE.begin(&scratch);
    let open = "OPEN \"F\" FOR OUTPUT AS FILE 1\r";
    cal.press(open).press("1.2 Y = 1 WHILE X\r1.3 TYPE 13*13\rX = 1\rDO PART 1\r").sees("54321 = ");
    // The ESC that interrupts is not one of the two.
    cal.press("\x1B").sees("INTERRUPTED").sees(">").press("\x1B");
    CAL_TELETYPE.works(cal.sees(">"));
    assert_eq!(scratch.run("cal", &[], open).status, Some(1), "the file is in use");
    cal.press("\x1B\x1B").sees("@").press("GO\r").sees("Type CONTINUE").sees("@");
    assert_eq!(scratch.run("cal", &[], open).status, Some(0));
    cal.press("continue cal\rX = 0\rGO\r").sees("CAL\r\n>").sees("169");
}
