//! The commands as processes: signals, limits and odd streams.
#![cfg(unix)]

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;

use crate::support::{PATIENCE, Running, Scratch, Transcript, binary, eventually, finish};

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT", "QUIT"] {
        let (scratch, line) = (Scratch::new(), format!("trap '' {signal}; exec \"$0\""));
        let mut focal = Running::start(&mut scratch.command("sh", &["-c", &line, binary("focal")]));
        let (mut keys, mut paper) = (focal.0.stdin.take().unwrap(), focal.stdout());
        for signal in [signal, "TERM"] {
            keys.write_all(b"T 21*21,!\n").unwrap();
            paper.sees("441");
            focal.signal(signal);
        }
        assert_eq!(focal.wait().signal(), Some(15));
    }
}

#[test]
fn a_limit_on_file_size_is_an_ordinary_error() {
    let keys = b"OPEN \"R\" FOR OUTPUT AS FILE 1\nWRITE ON 1: I FOR I = 1 TO 9000\nCLOSE 1\n";
    let line = "ulimit -f 1; exec \"$0\"";
    let scratch = Scratch::new();
    let run = finish(scratch.command("sh", &["-c", line, binary("cal")]), keys);
    assert!(run.status == Some(1) && run.errors.contains("too large"), "{run:?}");
}

#[test]
fn streams_that_do_not_block_are_waited_for() {
    let (scratch, (mut ours, theirs)) = (Scratch::new(), UnixStream::pair().unwrap());
    theirs.set_nonblocking(true).unwrap();
    ours.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut command = scratch.command(binary("focal"), &["-e", "ASK N; FOR I=1,N; TYPE I,!"]);
    command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
    let mut focal = Running::start(&mut command);
    drop(command);
    // The pauses give it time to find nothing to read, and then no room to write.
    let pause = || std::thread::sleep(std::time::Duration::from_millis(300));
    ours.read_exact(&mut [0]).unwrap();
    pause();
    ours.write_all(b"40000\n").unwrap();
    pause();
    assert_eq!(Transcript::of(ours).rest().lines().count(), 40001);
    assert!(focal.wait().success());
}

#[test]
fn only_a_signal_ends_a_piped_teletype_session() {
    let scratch = Scratch::new();
    for (language, keys) in
        [("cal", "DEMAND X\n\x1BTYPE 21*21\n"), ("focal", "ASK X\n\x03TYPE 21*21\n")]
    {
        let run = scratch.run(language, &["--teletype"], keys);
        assert!(run.status == Some(0) && run.paper.contains("441"), "{run:?}");
    }
    let mut focal = Running::start(&mut scratch.command(binary("focal"), &["--teletype"]));
    focal.stdout().sees("*");
    focal.signal("INT");
    assert_eq!(focal.wait().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_stops_a_long_load() {
    let lines = "1.1 TYPE 1+2+3+4+5+6+7+8+9\n".repeat(500_000);
    for language in ["cal", "focal"] {
        let scratch = Scratch::new();
        let mut command =
            Running::start(&mut scratch.write("p", &lines).command(binary(language), &["p"]));
        let threads = format!("/proc/{}/task", command.0.id());
        eventually("the thread that takes signals", || {
            std::fs::read_dir(&threads).unwrap().nth(1).map(drop)
        });
        command.signal("INT");
        let errors = command.stderr().rest();
        assert!(errors.contains("interrupted") || command.wait().signal() == Some(2), "{errors}");
    }
}

#[test]
fn the_browser_may_have_arguments_and_its_failure_is_told() {
    for (browser, told) in [
        ("sh -c 'echo \"$0\" $1 >seen; exit 3' 'two words'", "3"),
        ("sh -c 'echo \"$1\" $0 >seen; exit 3' %s 'two words'", "3"),
        ("no-such-browser --new", "no such file"),
    ] {
        let scratch = Scratch::new();
        let mut command = scratch.command(binary("focal"), &["--display"]);
        let mut focal = Running::start(command.env("BROWSER", browser));
        let mut lines = focal.stderr();
        let (first, second) = (lines.line(), lines.line());
        assert!(second.contains("No browser") && second.contains(&format!(": {told}")), "{second}");
        if told == "3" {
            let address = first.split(' ').next_back().unwrap();
            assert_eq!(scratch.read("seen"), format!("two words {address}\n").as_bytes());
        }
    }
}

#[test]
fn the_page_can_run_an_ended_program_again_and_then_quit() {
    let scratch = Scratch::new();
    let (mut focal, url) = scratch.serve("focal", &["--display", "-e", "S X=X+7; T %1,X,!"]);
    let (host, token) = url.trim_start_matches("http://").split_once('/').unwrap();
    let post = |path: &str, body: &str| {
        let (mut stream, mut reply) = (std::net::TcpStream::connect(host).unwrap(), String::new());
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let head = format!("POST /{token}{path} HTTP/1.0\r\nHost: {host}\r\nOrigin: http://{host}");
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let _ = stream.read_to_string(&mut reply);
        reply
    };
    let mut paper = focal.stdout();
    for wish in [r#"{"restart":true}"#, r#"{"leave":true}"#] {
        assert_eq!(paper.line(), "= 7");
        eventually("the end", || post("news", "{}").contains("ended").then_some(()));
        post("event", wish);
    }
    assert!(focal.wait().success());
}
