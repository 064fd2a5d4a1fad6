//! The commands at a terminal.
#![cfg(unix)]

use std::os::unix::fs::MetadataExt;
use std::time::Duration;

use crate::support::terminal::{PROMPTED, Terminal};
use crate::support::{Scratch, Transcript, binary, finish};

#[test]
fn each_language_greets_helps_and_remembers() {
    for language in ["cal", "focal", "dial"] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, &[]);
        terminal.sees("HELP").sees("Ctrl-D").enter("help").sees("Ctrl-D leaves");
        terminal.enter("type 111*111").sees("12321").enter("\x1B[A+1").sees("12322").leaves();
    }
}

#[test]
fn a_line_is_put_up_for_editing() {
    for (language, edit, run) in [("focal", "MODIFY 1.1", "GO"), ("cal", "EDIT 1.1", "DO PART 1")] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, &[]);
        terminal.enter("1.1 TYPE 25*25").enter(edit).enter("\x7F0");
        terminal.enter(run).sees("500").leaves_unsaved();
    }
}

#[test]
fn control_c_stops_a_tight_loop_and_keeps_everything() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &[]);
    focal.enter("1.1 ASK X; TYPE X*X").enter("1.2 GOTO 1.2").enter("GO").enter("12").sees("144");
    focal.press("\x03").sees("?01.00 @ 01.20").enter("TYPE X*1001").sees("12012").leaves_unsaved();

    let mut cal = Terminal::open(&scratch, "cal", &[]);
    cal.enter("1.1 TYPE 12*12").enter("1.2 Y = 1 WHILE X").enter("1.3 TYPE 13*13").enter("X = 1");
    cal.enter("DO PART 1").sees("144").press("\x03").sees("INTERRUPTED IN STEP 1.2");
    cal.enter("X = 0").enter("GO").sees("169").leaves_unsaved();
}

#[test]
fn control_c_drops_a_half_typed_entry() {
    for (language, begun) in [("cal", "FORM 1:"), ("cal", "1.1 TYPE 1 +\\"), ("dial", "TITLE T")] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, &[]);
        terminal.enter(begun).sees("... ").sees(PROMPTED).press("\x03").sees("\r\n");
        terminal.enter("TYPE 111*111").sees("12321").leaves();
    }
}

#[test]
fn the_editor_keeps_tabs_and_goes_on_after_control_z() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &[]);
    focal.enter("SET\tX=111").sees(PROMPTED).press("TYPE X").sees("TYPE X").press("\x1A");
    // With no shell to resume it, the job is not stopped, but the line is drawn again.
    focal.sees("*TYPE X").press("\x01\x05*X\r").sees("12321").leaves();
}

#[test]
fn a_teletype_takes_keys_one_by_one() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["--teletype"]);
    focal.sees("*").press("T 12").sees("T 12").press("\x7F").sees("\\").press("9*2\r").sees("38");
    focal.press("1.1 T 7*7\r1.2 G 1.2\rG\r").sees("49").press("\x03").sees("?01.00");
    assert!(focal.sees("*").press("\x04").sees("unsaved").press("\x04").ends());

    let mut cal = Terminal::open(&scratch, "cal", &["--teletype"]);
    cal.sees(">").press("TYPE 12\x01").sees("↑").press("9*2\r").sees("38").sees(">");
    assert!(cal.press("\x1C").ends());
}

#[test]
fn dial_gets_each_key_as_it_is_pressed() {
    let scratch = Scratch::new();
    scratch.write(
        "p.dial",
        "TITLE T\nBEGIN PAUSE 2; DURING 1 DO BEGIN ON PFLAG DO TYPE \"TICK\";
         ON CHAR \"Q\" DO ENTER 0; ON CHAR DO TYPE \"<\", $INCHAR, \">\" END END",
    );
    assert!(
        Terminal::open(&scratch, "dial", &["p.dial"])
            .sees("TICK")
            .press("\x1B[D\x1BOQA")
            .sees("A<A>")
            .press("Q")
            .ends()
    );
}

#[test]
fn the_bk_shows_its_screen_and_takes_arrows_and_russian() {
    let scratch = Scratch::new();
    let line = "T \"ГОТОВ\";S A=FCHR(-1);S B=FCHR(-1);X FCHR(18);T %3,A,B";
    let mut focal = Terminal::open(&scratch, "focal", &["--dialect", "bk0010", "-e", line]);
    assert!(focal.sees("ГОТОВ").press("\x1B[Aя").sees("\r   26  209").ends());
}

#[test]
fn a_dial_program_that_draws_opens_the_display() {
    let (scratch, tree) =
        (Scratch::new(), crate::support::repository().join("examples/dial/tree.dial"));
    let mut dial = Terminal::open(&scratch, "dial", &[tree.to_str().unwrap()]);
    assert!(dial.sees("http://127.0.0.1:").sees("Ctrl-C").press("\x03").ends());
}

#[test]
fn other_programs_that_draw_say_how_to_see_it() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["-e", "SET Z=FDIS(1,1)"]);
    assert!(focal.sees("--display").ends());
    Terminal::open(&scratch, "cal", &[]).enter("OPEN DISPLAY 1").sees("--display").leaves();
}

#[test]
fn the_terminal_is_restored_after_a_signal() {
    for (arguments, signal) in [(&["--teletype"][..], "TERM"), (&[], "HUP"), (&[], "QUIT")] {
        let scratch = Scratch::new();
        let mut focal = Terminal::open(&scratch, "focal", arguments);
        assert!(!focal.sees("*").signal(signal).ends());
    }
}

#[test]
fn exit_leaves_but_not_in_a_program_or_at_a_teletype() {
    let scratch = Scratch::new();
    for language in ["cal", "focal", "dial"] {
        assert!(Terminal::open(&scratch, language, &[]).enter("exit").ends());
    }
    let keys = "SET X=5\nEXIT\nTYPE %1, X+1\n";
    assert_eq!(scratch.write("p", keys).run("focal", &["p"], "").paper, "= 1");
    assert!(scratch.run("focal", &["--teletype"], keys).paper.contains("= 1"));
}

#[test]
fn control_d_at_a_question_only_stops_the_run() {
    for (language, ask, stopped) in
        [("focal", "ASK X", "?01.00"), ("cal", "DEMAND X", "INTERRUPTED")]
    {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, &[]);
        terminal.enter("SET Y=111").enter(ask).sees(PROMPTED).press("\x04").sees(stopped);
        // Pressed a moment sooner, the key reaches the editor as NUL.
        terminal.enter(ask).sees(PROMPTED).press("\0").sees(stopped);
        terminal.enter("TYPE Y*Y").sees("12321").leaves();
    }
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["--teletype"]);
    focal.sees("*").press("ASK X\r").sees(":").press("\x04").sees("?01.00").sees("*");
    assert!(focal.press("\x04").ends());
}

#[test]
fn control_backslash_at_a_question_fails_a_run() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["-e", "ASK X"]);
    assert!(!focal.sees(PROMPTED).press("\x1C").ends());
}

#[test]
fn leaving_with_unsaved_changes_asks_once() {
    for (language, save) in [("focal", "LIBRARY SAVE P"), ("cal", "DUMP TO /P/")] {
        let scratch = Scratch::new();
        let open = || {
            let mut terminal = Terminal::open(&scratch, language, &[]);
            terminal.enter("1.1 TYPE 1").enter("exit").sees("unsaved");
            terminal
        };
        assert!(open().enter("y").ends());
        assert!(open().enter("exit").ends());
        open().enter("n").enter("TYPE 111*111").sees("12321").leaves_unsaved();
        open().enter(save).leaves();
    }
}

#[test]
fn the_bk_leaves_unsaved_work_when_told_twice_running() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["--dialect", "bk0010", "--full-speed"]);
    focal.sees("*").press("1.1 T 1\rP M\r").sees("(y/n)");
    focal.press("T 111*111\r").sees("12321").press("P M\r").sees("(y/n)");
    assert!(focal.press("P M\r").ends());
}

#[test]
fn leaving_asks_about_data_that_could_not_be_written() {
    let dial = "EXTERNAL TXTOUT, WRTTXT; NEW I; CALL TXTOUT[\"DSK\", \"A\", \"B\"]; \
                FOR I _ 1 STEP 1 UNTIL 999 DO CALL WRTTXT[\"HELLO\"]";
    let cal = ["OPEN \"A.B\" FOR OUTPUT AS FILE 1", "WRITE ON 1: I FOR I = 1 TO 999"];
    for (language, lines) in [("dial", &[dial][..]), ("cal", &cal)] {
        let scratch = Scratch::new();
        let line = "ulimit -f 1; exec \"$0\"";
        let mut terminal = Terminal::run(&scratch, "sh", &["-c", line, binary(language)]);
        for line in lines {
            terminal.enter(line);
        }
        terminal.sees("A.B").enter("EXIT").sees("A.B has unsaved data").leaves();
    }
}

#[test]
fn escape_at_an_ask_keeps_the_old_value() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &[]);
    focal.enter("SET X=111; ASK X; TYPE X*X").sees(PROMPTED).press("\x1B").sees("12321").leaves();
}

#[test]
fn history_lasts_from_run_to_run_and_holds_no_answers() {
    let scratch = Scratch::new();
    let [mut first, mut second] = [(); 2].map(|()| Terminal::open(&scratch, "focal", &[]));
    first.enter("TYPE 111*111").sees("12321");
    second.enter("ASK X").enter("777").leaves();
    drop(first);
    Terminal::open(&scratch, "focal", &[]).enter("\x1B[A\x1B[A").sees("12321").leaves();
    assert!(scratch.state("focal_history").exists());
    assert_eq!(scratch.state("").metadata().unwrap().mode() & 0o777, 0o700);
}

#[test]
fn tab_completes_commands_functions_and_files_but_not_in_a_paste() {
    let scratch = Scratch::new();
    scratch.write("SQUARE.fc", "01.10 TYPE 111*111\n");
    let mut focal = Terminal::open(&scratch, "focal", &[]);
    focal
        .enter("ty\t fsq\t(1369)")
        .sees("37.0")
        .enter("LIBRARY CALL sq\t")
        .enter("GO")
        .sees("12321");
    focal.enter("\x1B[200~SET\tTY\t=112\nTYPE TY*TY\n\x1B[201~").sees("12544").leaves();
}

#[test]
fn backspace_visibly_erases_in_dial() {
    let scratch = Scratch::new();
    scratch.write("p", "TITLE T\nBEGIN TYPE \"?\"; DURING 1 DO ON NUM DO TYPE INVAL*INVAL END");
    let mut dial = Terminal::open(&scratch, "dial", &["p"]);
    dial.sees("?")
        .press("119")
        .sees("119")
        .press("\x7F")
        .sees("\x08 \x08")
        .press("1\r")
        .sees("12321");
    assert!(dial.press("\x04").ends());
}

#[test]
fn an_answer_shows_once_through_a_pipe() {
    for (language, program, paper) in [
        ("focal", "1.1 ASK \"N\" N; TYPE %5, N*N", ":111\r\n= 12321"),
        ("cal", "1.1 DEMAND N\n1.2 TYPE N*N", " = 111\r\nN*N = 12321"),
    ] {
        let scratch = Scratch::new();
        let arguments = ["-c", "\"$0\" p | cat", binary(language)];
        let mut terminal = Terminal::run(scratch.write("p", program), "sh", &arguments);
        assert!(terminal.sees("N").press("111\r").sees(paper).ends());
    }
}

#[test]
fn control_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    let scratch = Scratch::new();
    scratch.write(
        "p",
        "TITLE T\nBEGIN TYPE \"GO?\"; DURING 1 DO ON CHAR DO TYPE \"<\", $INCHAR, \">\" END",
    );
    let script = "\"$0\" $1; stty -a; fg";
    for (language, argument, first, key, reply) in [
        ("dial", "p", "GO?", "A", "A<A>"),
        ("focal", "--teletype", "*", "T 12\x7F", "T 12\\"),
        ("cal", "-i", ">", "HEL\t", "HELP"),
    ] {
        let mut terminal =
            Terminal::run(&scratch, "sh", &["-mc", script, binary(language), argument]);
        terminal.sees(first).press("\x1A").sees(" icanon").sees(first).press(key).sees(reply);
        assert!(terminal.press("\x7F\x7F\x7F\x7F\x04").ends());
    }
}

#[test]
fn a_slow_plot_shows_its_progress() {
    let scratch = Scratch::new();
    // A pipe that nobody reads makes it as slow as need be.
    assert_eq!(finish(scratch.command("mkfifo", &["p.txt"]), b"").status, Some(0));
    let mut focal = Terminal::open(&scratch, "focal", &["-e", "S Z=FDIS(5,6)", "--plot", "p.txt"]);
    focal.sees("Plotting... ");
    let plot = std::fs::File::open(scratch.path("p.txt")).unwrap();
    assert_eq!(Transcript::of(plot).rest(), "dot 5 6\n");
    assert!(focal.sees("\r    ").ends());
}

#[test]
fn a_suspended_conversation_can_be_killed() {
    let scratch = Scratch::new();
    let script = "\"$0\"; bg; sleep 1; kill %1; wait %1; echo STATUS $?";
    let mut shell = Terminal::run(&scratch, "sh", &["-mc", script, binary("focal")]);
    assert!(shell.sees(PROMPTED).press("\x1A").sees("STATUS 143").ends());
}

#[test]
fn the_bk_rings_the_bell_and_takes_a_speed() {
    let scratch = Scratch::new();
    // At the machine's own pace, the loop would take minutes.
    let line = "F I=1,20000;S A=FSIN(I)\nX FCHR(7)";
    let arguments = ["--dialect", "bk0010", "--speed", "1000", "-e", line];
    assert!(Terminal::open(&scratch, "focal", &arguments).sees("\x07").ends());
}

#[test]
fn only_a_no_color_with_a_value_turns_colours_off() {
    let scratch = Scratch::new();
    for (setting, start) in [("NO_COLOR=", "\x1B["), ("NO_COLOR=1", "error: division")] {
        let arguments = [setting, binary("focal"), "-e", "T 1/0"];
        assert!(!Terminal::run(&scratch, "env", &arguments).sees(start).ends());
    }
}

#[test]
fn a_full_history_is_cut_back_to_its_newest_commands() {
    let scratch = Scratch::new();
    let file = scratch.state("focal_history");
    let commands: String = (1..2000).map(|n| format!("T {n}\n")).collect();
    std::fs::create_dir(scratch.state("")).unwrap();
    std::fs::write(&file, commands).unwrap();
    Terminal::open(&scratch, "focal", &[]).enter("T 2000").enter("T 2001").leaves();
    let history = std::fs::read_to_string(file).unwrap();
    let kept: Vec<_> = history.lines().filter(|line| line.starts_with('T')).collect();
    assert_eq!((kept.len(), kept[0], kept[1000]), (1001, "T 1001", "T 2001"));
}

#[cfg(target_os = "linux")]
#[test]
fn control_c_does_not_overtake_a_command_while_the_history_is_slow() {
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &[]);
    focal.enter("1.1 GO").sees(PROMPTED);
    let path = scratch.state("focal_history").canonicalize().unwrap();
    let history = std::fs::File::open(&path).unwrap();
    history.lock().unwrap();
    focal.press("GO\r");
    let descriptors = format!("/proc/{}/fd", focal.process_id());
    crate::support::eventually("the history to be opened", || {
        let mut links = std::fs::read_dir(&descriptors).unwrap().flatten();
        links.find(|link| link.path().read_link().is_ok_and(|file| file == path))
    });
    focal.press("\x03").sees("^C");
    // Time for the interrupt to be taken too soon. It has no sign that could be waited for.
    std::thread::sleep(Duration::from_millis(200));
    drop(history);
    focal.sees("?01.00").leaves_unsaved();
}

#[test]
fn control_c_never_ends_a_conversation_however_slow_the_terminal() {
    let focal = "1.1 T \"HELLO\",!; G 1.1\rGO\r";
    for (language, arguments, keys) in [
        ("focal", &[][..], focal),
        ("focal", &["--teletype"], focal),
        ("cal", &[], "TYPE \"HELLO\" WHILE 1\r"),
        ("cal", &["--teletype"], "TYPE \"HELLO\" WHILE 1\r"),
        ("dial", &[], "NEW I; FOR I _ 1 STEP 0 UNTIL 2 DO TYPE \"HELLO\", NEWLINE\r"),
    ] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, arguments);
        terminal.sees("Rubout").sees(if arguments.is_empty() { PROMPTED } else { "\n" });
        terminal.press(keys).sees("HELLO\r\nHELLO\r\n");
        terminal.set_stalled(true);
        for _ in 0..3 {
            std::thread::sleep(Duration::from_millis(300));
            terminal.press("\x03");
        }
        std::thread::sleep(Duration::from_millis(300));
        terminal.set_stalled(false);
        if arguments.is_empty() {
            terminal.sees(PROMPTED);
        } else if language == "cal" {
            // At CAL's own prompt, control-C copies a character of the last line.
            terminal.sees("INTERRUPTED").press("\x11");
        }
        terminal.press("TYPE 111*111\r").sees("12321");
    }
}

#[test]
fn a_byte_that_is_not_utf_8_loses_nothing_but_itself() {
    for language in ["cal", "focal", "dial"] {
        let scratch = Scratch::new();
        let mut terminal = Terminal::open(&scratch, language, &[]);
        terminal.sees(PROMPTED).press("TYPE 111*").sees("111*");
        std::thread::sleep(Duration::from_millis(100));
        terminal.press(b"\xC0").sees("UTF-8").enter("111").sees("12321").leaves();
    }
    let scratch = Scratch::new();
    let mut focal = Terminal::open(&scratch, "focal", &["--teletype"]);
    assert!(focal.sees("*").press(b"T \"D\xC9J\xC0\"\r").sees("\nDÉJÀ").press("\x04").ends());
}
