//! A listing pasted at a terminal that does not bracket it, so that it comes as so many keys.

use std::io::{Read, Write};
use std::time::Instant;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::CAL;
use crate::scaling::steps;
use crate::timing::RUNS;

fn read_until(screen: &mut impl Read, wanted: &str) {
    let (mut seen, mut buffer) = (String::new(), [0; 4096]);
    while !seen.contains(wanted) {
        seen.drain(..seen.floor_char_boundary(seen.len().saturating_sub(wanted.len())));
        let count = screen.read(&mut buffer).expect("the screen");
        assert!(count > 0, "the command has ended");
        seen += &String::from_utf8_lossy(&buffer[..count]);
    }
}

/// The milliseconds from the first key until the command after the listing has been obeyed.
fn once(lines: usize) -> f64 {
    let home = tempfile::tempdir().expect("a scratch folder");
    let terminal = native_pty_system().openpty(PtySize::default()).expect("a terminal");
    let mut command = CommandBuilder::new(CAL);
    command.env("TERM", "xterm");
    command.env("XDG_STATE_HOME", home.path());
    let mut child = terminal.slave.spawn_command(command).expect("the command");
    drop(terminal.slave);
    let mut screen = terminal.master.try_clone_reader().expect("the screen");
    let mut keyboard = terminal.master.take_writer().expect("the keyboard");
    read_until(&mut screen, ">");

    let keys = (steps(lines) + "TYPE 1000 + 234\n").replace('\n', "\r");
    let start = Instant::now();
    std::thread::scope(|scope| {
        scope.spawn(|| keyboard.write_all(keys.as_bytes()).expect("the keyboard"));
        read_until(&mut screen, "= 1234");
    });
    let time = start.elapsed();
    child.kill().and_then(|()| child.wait()).expect("the command's end");
    time.as_secs_f64() * 1000.0
}

pub(crate) fn paste() {
    let least = |lines| (0..RUNS).map(|_| once(lines)).fold(f64::INFINITY, f64::min);
    let [few, many] = [300, 3000].map(least);
    println!(
        "\nA paste of 300 lines: {few:.1} ms; of 3,000: {many:.1} ms, {:.1} times that",
        many / few
    );
}
