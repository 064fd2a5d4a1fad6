//! `--serve`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use socket2::SockRef;

use crate::support::{PATIENCE, Scratch, Transcript, entries, eventually};

const ERASE_CHARACTER: &[u8] = b"\xFF\xF7";
const ERASE_LINE: &[u8] = b"\xFF\xF8";

fn connect(address: &str) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_write_timeout(Some(PATIENCE)).unwrap();
    stream
}

struct User {
    stream: TcpStream,
    paper: Transcript,
}

impl User {
    fn connect(address: &str) -> Self {
        Self::reading(connect(address))
    }

    fn reading(stream: TcpStream) -> Self {
        Self { paper: Transcript::of(stream.try_clone().unwrap()), stream }
    }

    fn sends(&mut self, bytes: &[u8]) -> &mut Self {
        self.stream.write_all(bytes).unwrap();
        self
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.sends(keys.replace('\n', "\r\n").as_bytes())
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.paper.sees(text);
        self
    }
}

/// The thread that reads the paper has a handle too, which would keep the connection open.
impl Drop for User {
    fn drop(&mut self) {
        let _ = self.stream.shutdown(std::net::Shutdown::Both);
    }
}

#[test]
fn of_64_users_8_loop_for_ever_and_the_rest_are_answered() {
    for (language, endless, interrupt, message) in [
        ("focal", "1.1 GOTO 1.1\nGO\n", "\x03", "?01.00"),
        ("cal", "X = 1 WHILE 1\n", "\x1B", "INTERRUPTED"),
    ] {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve(language, &["--serve", "0"]);
        assert!(address.starts_with("127.0.0.1:"));
        let mut users: Vec<_> = (0..64).map(|_| User::connect(&address)).collect();
        let (loopers, others) = users.split_at_mut(8);
        for user in loopers.iter_mut() {
            user.types(endless).sees(endless.lines().last().unwrap()).sees("\n");
        }
        for (n, user) in (10..).zip(others.iter_mut()) {
            user.types(&format!("SET N={n}\n"));
        }
        for (n, user) in (10..).zip(others) {
            user.types("TYPE N*101\n").sees(&(n * 101).to_string());
        }
        loopers[0].types(interrupt).sees(message).types("TYPE 21*21\n").sees("441");
    }
}

#[test]
fn a_greedy_flooding_or_deaf_user_holds_up_nobody() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0", "--max-memory", "1"]);
    let [mut deaf, mut flooder] = [(); 2].map(|()| connect(&address));
    let [mut greedy, mut modest] = [(); 2].map(|()| User::connect(&address));
    deaf.write_all(b"FOR I=1,1E11; TYPE I\r\n").unwrap();
    flooder.set_write_timeout(Some(Duration::from_millis(200))).unwrap();
    let _ = flooder.write_all(&vec![b'1'; 4 << 20]);
    greedy.types("FOR I=1,1E11; SET A(I)=1\n").sees("?06.54");
    modest.types("TYPE 21*21\n").sees("441");
}

#[test]
fn files_are_private_unless_a_folder_is_shared() {
    let scratch = Scratch::new();
    for (arguments, outcome) in
        [(&["--serve", "0"][..], "?31"), (&["--serve", "0", "--dir", "."], "441")]
    {
        assert!(!scratch.path("MINE.fc").exists());
        let (_server, address) = scratch.serve("focal", arguments);
        User::connect(&address).types("1.1 T 21*21\nL S MINE\nE A\nL C MINE\nG\n").sees("441");
        User::connect(&address).types("L C MINE\nG\n").sees(outcome);
    }
}

#[test]
fn connections_are_capped() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("cal", &["--serve", "0", "--max-users", "1"]);
    let mut first = User::connect(&address);
    first.sees(">");
    User::connect(&address).sees("BUSY");
    first.types("TYPE 21*21\n").sees("441");
}

#[test]
fn a_bad_file_is_reported_at_the_start() {
    let scratch = Scratch::new();
    scratch
        .write("p", "1.1 TYPE 1\n1.2 TYPE (\n")
        .write("q", "1.1 TYPE 1\n1.00 TYPE 2\n1.3 QUIT\n");
    for (language, file) in [("cal", "p"), ("focal", "q")] {
        let run = scratch.run(language, &["--serve", "0", file], "");
        assert!(run.status == Some(1) && run.errors.contains(&format!("{file}:2")), "{run:?}");
    }
}

#[test]
fn a_telnet_option_is_answered() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0"]);
    let mut stream = connect(&address);
    stream.write_all(b"\xFF\xFB\x18\x04").unwrap();
    let mut paper = Vec::new();
    stream.read_to_end(&mut paper).unwrap();
    assert!(paper.windows(3).any(|bytes| bytes == b"\xFF\xFE\x18"), "{paper:?}");
}

#[test]
fn a_client_that_echoes_for_itself_is_not_echoed() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("cal", &["--serve", "0"]);
    let mut user = User::connect(&address);
    user.sees(">").sends(b"\xFF\xFE\x01").types("TYPE 2+2\n");
    assert_eq!(user.paper.line(), "2+2 = 4");
}

#[test]
fn users_are_greeted_and_helped() {
    for (language, prompt, load) in
        [("cal", ">", "LOAD FROM /GONE/\n"), ("focal", "*", "L C GONE\n")]
    {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve(language, &["--serve", "0"]);
        let mut user = User::connect(&address);
        user.sees("Type HELP").sees(prompt).types("HELP\n").sees("DO ");
        user.types(load).sees("GONE").sees("\r\n(").sees("GONE");
    }
}

#[test]
fn telnet_erases_a_character_or_a_line_of_a_command_or_an_answer() {
    for (language, dialect, question, prompt) in [
        ("cal", &[][..], "DEMAND X\n", "X = "),
        ("focal", &[], "ASK X\n", ":"),
        ("focal", &["--dialect", "bk0010"], "ASK X\n", ":"),
    ] {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve(language, &[&["--serve", "0"], dialect].concat());
        let mut user = User::connect(&address);
        user.types("TYPE 12").sends(ERASE_CHARACTER).types("3*13\n").sees("169");
        user.types("TYPE 12").sends(ERASE_LINE).types("TYPE 14*14\n").sees("196");
        user.types(question).sees("X\r\n").sees(prompt);
        user.types("12").sends(ERASE_CHARACTER).types("5\nTYPE X*X\n").sees("225");
        user.types(question).sees("X\r\n").sees(prompt);
        user.types("12").sends(ERASE_LINE).types("16\nTYPE X*X\n").sees("256");
    }
}

#[test]
fn a_synch_neither_types_nor_eats_a_key() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0"]);
    let mut user = User::connect(&address);
    user.sees("*");
    // Clients differ in which of its two bytes they make the urgent one.
    let synches: [(&[u8], &[u8]); 2] = [(b"\xFF", b"\xF2"), (b"\xFF\xF2", b"")];
    for (urgent, rest) in synches {
        user.types("TYPE 2").sees("TYPE 2");
        SockRef::from(&user.stream).send_out_of_band(urgent).unwrap();
        user.sends(rest).types("1*21,!\n");
        assert_eq!(user.paper.line(), "1*21,!");
        user.sees("441");
    }
}

#[test]
fn cr_lf_is_one_return_even_after_cr_nul() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("cal", &["--serve", "0"]);
    let mut user = User::connect(&address);
    user.sends(b"TYPE 1\r\0").sees("1 = 1\r\n").sends(b"TYPE 2\r\nTYPE 3\r\0");
    assert_eq!(user.paper.sees("3 = 3"), ">TYPE 2\r\n2 = 2\r\n>TYPE 3\r\n3 = 3");
}

#[test]
fn little_old_paper_comes_after_an_interrupt() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0"]);
    let mut stream = connect(&address);
    // Left to itself, this end might hold any amount, as the system is set up.
    SockRef::from(&stream).set_recv_buffer_size(64 << 10).unwrap();
    let line = "X".repeat(999);
    write!(stream, "FOR I=1,1E11; TYPE \"{line}\",!\r\n").unwrap();
    stream.read_exact(&mut [0; 4000]).unwrap();
    // Time for the program to fill whatever lies between it and a user who is not reading.
    std::thread::sleep(Duration::from_secs(1));
    stream.write_all(b"\xFF\xF4").unwrap();
    let mut user = User::reading(stream);
    let old_paper = user.paper.sees("?01.00").len();
    assert!(old_paper < 1 << 19, "{old_paper} bytes");
    user.types("TYPE 21*21\n").sees("441");
}

#[test]
fn keys_typed_after_an_interrupt_outlast_the_dropped_paper() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0", "--dir", "."]);
    let mut stream = connect(&address);
    let line = "X".repeat(999);
    write!(stream, "1.1 FOR I=1,1E11; TYPE \"{line}\",!\r\nGO\r\n").unwrap();
    stream.read_exact(&mut [0; 4000]).unwrap();
    std::thread::sleep(Duration::from_secs(1));
    stream.write_all(b"\x03").unwrap();
    write!(stream, "LIBRARY SAVE STOPPED\r\n").unwrap();
    let mut user = User::reading(stream);
    user.sees("LIBRARY SAVE STOPPED\r\n*");
    assert!(scratch.path("STOPPED.fc").exists());
}

#[test]
fn the_bk_0010_rings_a_users_bell() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0", "--dialect", "bk0010"]);
    User::connect(&address).types("X FCHR(7)\n").sees("\x07");
}

#[test]
fn telnet_erases_a_reply_to_the_servers_own_question() {
    for language in ["cal", "focal"] {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve(language, &["--serve", "0", "--dir", "."]);
        let mut user = User::connect(&address);
        user.types("1.1 TYPE 1\nEXIT\n").sees("(y/n) ");
        user.types("NO").sends(ERASE_LINE).types("YN").sends(ERASE_CHARACTER).types("\n");
        user.paper.rest();
        assert!(entries(scratch.path("")).is_empty(), "the program was given up");
    }
}

#[cfg(unix)]
#[test]
fn a_user_with_a_folder_is_asked_or_has_the_program_rescued() {
    for (language, leave, file) in
        [("focal", "\x04", "RESCUED1.fc"), ("cal", "\x1B\x1BLOGOUT\n", "RESCUED1.cal")]
    {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve(language, &["--serve", "0", "--dir", "."]);
        let mut user = User::connect(&address);
        user.types("1.1 TYPE 54321\nEXIT\n").sees("(y/n) ").types("n\n").sees("\n");
        user.types(leave).sees("(y/n) ").types("y\n").paper.rest();
        assert!(entries(scratch.path("")).is_empty());

        User::connect(&address).types("1.1 TYPE 54321\nTYPE 21*21\n").sees("441");
        eventually("the rescue", || {
            let listing = std::fs::read_to_string(scratch.path(file)).ok();
            listing.filter(|listing| listing.contains("54321"))
        });
        User::connect(&address).sees(&format!("rescued to {file}"));
    }
}

#[cfg(unix)]
#[test]
fn a_user_with_no_folder_leaves_nothing_behind() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("focal", &["--serve", "0"]);
    User::connect(&address).types("1.1 TYPE 54321\nEXIT\n").sees("EXIT").paper.rest();
    assert!(entries(scratch.path("")).is_empty() && !scratch.state("").exists());
}

#[cfg(unix)]
#[test]
fn a_signal_has_every_users_program_rescued_whatever_they_are_doing() {
    use std::os::unix::process::ExitStatusExt;

    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let scratch = Scratch::new();
        let (mut server, address) = scratch.serve("focal", &["--serve", "0", "--dir", "."]);
        let [mut idle, mut asked, mut busy, mut leaving] =
            [(); 4].map(|()| User::connect(&address));
        idle.types("1.1 COMMENT IDLE\nTYPE 21*21\n").sees("441");
        asked.types("1.1 ASK X; COMMENT ASKED\nGO\n").sees(":");
        busy.types("1.1 TYPE 21*21,!; COMMENT BUSY\n1.2 GOTO 1.2\nGO\n").sees("441");
        leaving.types("1.1 COMMENT LEAVING\nEXIT\n").sees("(y/n)");
        let mut deaf = connect(&address);
        write!(deaf, "1.1 TYPE \"{}\",!; GOTO 1.1\r\nGO\r\n", "DEAF".repeat(200)).unwrap();
        deaf.read_exact(&mut [0; 4000]).unwrap();
        // Time for the paper to back up.
        std::thread::sleep(Duration::from_millis(300));

        server.signal(name);
        assert_eq!(server.wait().signal(), Some(number));
        idle.sees("GOING DOWN").sees("rescued to RESCUED");
        let read = |path| std::fs::read_to_string(path).unwrap();
        let listings: Vec<_> = entries(scratch.path("")).into_iter().map(read).collect();
        for word in ["IDLE", "ASKED", "BUSY", "LEAVING", "DEAF"] {
            assert_eq!(listings.iter().filter(|it| it.contains(word)).count(), 1, "{name} {word}");
        }
    }
}

#[test]
fn a_line_that_is_reset_while_a_program_runs_has_it_rescued() {
    for program in ["1.1 TYPE 21*21,!\r1.2 GOTO 1.2\rGO\r", "1.1 TYPE 21*21,!; GOTO 1.1\rGO\r"] {
        let scratch = Scratch::new();
        let (_server, address) = scratch.serve("focal", &["--serve", "0", "--dir", "."]);
        let mut stream = connect(&address);
        stream.write_all(program.as_bytes()).unwrap();
        let mut lines = BufReader::new(&stream).split(b'\n');
        assert!(lines.any(|line| line.unwrap().ends_with(b"441.0000\r")));
        SockRef::from(&stream).set_linger(Some(Duration::ZERO)).unwrap();
        drop(stream);
        eventually("the rescue", || {
            let listing = std::fs::read_to_string(scratch.path("RESCUED1.fc")).ok();
            listing.filter(|listing| listing.contains("21*21"))
        });
    }
}
