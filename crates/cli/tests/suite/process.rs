//! The commands as processes: signals, limits and odd streams.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::support::{Running, Scratch, binary, finish};

pub(crate) fn send(signal: &str, process: u32) {
    let line = format!("kill -s {signal} {process}");
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// Has FOCAL print a line, and says whether it did.
fn answers(focal: &mut Running) -> bool {
    let _ = focal.0.stdin.as_mut().unwrap().write_all(b"T 21*21,!\n");
    let mut line = String::new();
    BufReader::new(focal.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    line.contains("441")
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT", "QUIT"] {
        let (scratch, line) = (Scratch::new(), format!("trap '' {signal}; exec \"$0\""));
        let mut focal =
            Running(scratch.command("sh", &["-c", &line, binary("focal")]).spawn().unwrap());
        assert!(answers(&mut focal));
        send(signal, focal.0.id());
        assert!(answers(&mut focal), "{signal}");
        send("TERM", focal.0.id());
        let _keys = focal.0.stdin.take();
        assert_eq!(focal.0.wait().unwrap().signal(), Some(15));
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
    let mut command = scratch.command(binary("focal"), &["-e", "ASK N; FOR I=1,N; TYPE I,!"]);
    command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
    let mut focal = Running(command.spawn().unwrap());
    drop(command);
    // The pauses give it time to find nothing to read, and then no room to write.
    let pause = || std::thread::sleep(std::time::Duration::from_millis(300));
    ours.read_exact(&mut [0]).unwrap();
    pause();
    ours.write_all(b"40000\n").unwrap();
    pause();
    assert_eq!(BufReader::new(ours).lines().count(), 40001);
    assert!(focal.0.wait().unwrap().success());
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
    let mut focal = Running(scratch.command(binary("focal"), &["--teletype"]).spawn().unwrap());
    focal.0.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let _keys = focal.0.stdin.take();
    send("INT", focal.0.id());
    assert_eq!(focal.0.wait().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_stops_a_long_load() {
    let lines = "1.1 TYPE 1+2+3+4+5+6+7+8+9\n".repeat(500_000);
    for language in ["cal", "focal"] {
        let scratch = Scratch::new();
        let command = scratch.write("p", &lines).command(binary(language), &["p"]).spawn().unwrap();
        // Its second thread is the one that takes signals.
        while std::fs::read_dir(format!("/proc/{}/task", command.id())).unwrap().count() < 2 {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        send("INT", command.id());
        let output = command.wait_with_output().unwrap();
        let is_stopped = String::from_utf8_lossy(&output.stderr).contains("interrupted");
        assert!(is_stopped || output.status.signal() == Some(2), "{language}: {output:?}");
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
        let mut focal = Running(command.env("BROWSER", browser).spawn().unwrap());
        let mut lines = BufReader::new(focal.0.stderr.take().unwrap()).lines().map(Result::unwrap);
        let (first, second) = (lines.next().unwrap(), lines.next().unwrap());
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
        let head = format!("POST /{token}{path} HTTP/1.0\r\nHost: {host}\r\nOrigin: http://{host}");
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let _ = stream.read_to_string(&mut reply);
        reply
    };
    let mut paper = BufReader::new(focal.0.stdout.take().unwrap()).lines();
    for wish in [r#"{"restart":true}"#, r#"{"leave":true}"#] {
        assert_eq!(paper.next().unwrap().unwrap(), "= 7");
        while !post("news", "{}").contains("ended") {}
        post("event", wish);
    }
    assert!(focal.0.wait().unwrap().success());
}
