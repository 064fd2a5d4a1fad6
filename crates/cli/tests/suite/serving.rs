//! `--serve`.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crate::support::{PATIENCE, Scratch};

struct User(TcpStream);

impl User {
    fn connect(address: &str) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(stream)
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.write_all(keys.replace('\n', "\r\n").as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let (mut seen, mut byte) = (Vec::new(), [0]);
        while !seen.ends_with(text.as_bytes()) {
            let outcome = self.0.read_exact(&mut byte);
            assert!(outcome.is_ok(), "no {text:?} in {:?}", String::from_utf8_lossy(&seen));
            seen.extend(byte);
        }
        self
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
    let [mut greedy, mut deaf, mut flooder, mut modest] = [(); 4].map(|()| User::connect(&address));
    deaf.types("FOR I=1,1E11; TYPE I\n");
    flooder.0.set_write_timeout(Some(Duration::from_millis(200))).unwrap();
    let _ = flooder.0.write_all(&vec![b'1'; 4 << 20]);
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
    let (mut user, mut reply) = (User::connect(&address), [0; 3]);
    user.sees("*").0.write_all(b"\xFF\xFB\x18").unwrap();
    user.0.read_exact(&mut reply).unwrap();
    assert_eq!(&reply, b"\xFF\xFE\x18");
}

#[test]
fn a_client_that_echoes_for_itself_is_not_echoed() {
    let scratch = Scratch::new();
    let (_server, address) = scratch.serve("cal", &["--serve", "0"]);
    let (mut user, mut reply) = (User::connect(&address), [0; 9]);
    user.sees(">").0.write_all(b"\xFF\xFE\x01").unwrap();
    user.types("TYPE 2+2\n").0.read_exact(&mut reply).unwrap();
    assert_eq!(&reply, b"2+2 = 4\r\n");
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
