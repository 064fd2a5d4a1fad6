//! How time and memory grow with the size of the work.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::timing::{cell, race, ratio, scratch};
use crate::{CAL, DIAL, FOCAL};

/// The most memory that a program has had resident, in MiB. It must print a line when it is done,
/// and the command then waits for more, which gives the time to look. Only Linux can say.
fn peak(command: &str, file: &Path) -> Option<f64> {
    let mut child = Command::new(command)
        .arg("--interactive")
        .arg(file)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    BufReader::new(child.stdout.take()?).read_line(&mut String::new()).ok()?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
    child.stdin.take()?.flush().ok()?;
    child.wait().ok()?;
    let status = status.ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().trim_end_matches("kB").trim().parse::<f64>().ok()? / 1024.0)
}

pub(crate) fn steps(count: usize) -> String {
    (0..count).fold(String::new(), |mut text, n| {
        let _ = writeln!(text, "{}.{:03} SET X = X + {}*Y", 1 + n / 1000, n % 1000, n % 97);
        text
    })
}

/// A program that can be made in any size. It ends by printing a line.
struct Scalable {
    name: &'static str,
    command: &'static str,
    sizes: &'static [usize],
    text: fn(usize) -> String,
}

const SCALABLES: [Scalable; 10] = [
    Scalable { name: "FOCAL, one line", command: FOCAL, sizes: &[1], text: |_| "1.2 T 1,!".into() },
    Scalable {
        name: "FOCAL, sparse elements in order",
        command: FOCAL,
        sizes: &[100_000, 1_000_000],
        text: |size| format!("1.1 F I=1,{size}; S A(I*1009)=I\n1.2 T 1,!"),
    },
    Scalable {
        name: "FOCAL, sparse elements at random",
        command: FOCAL,
        sizes: &[100_000, 1_000_000],
        text: |size| format!("1.1 F I=1,{size}; S A(FRAN()*1E12)=I\n1.2 T 1,!"),
    },
    Scalable {
        name: "CAL, elements of two subscripts",
        command: CAL,
        sizes: &[100_000, 1_000_000],
        text: |size| format!("1 A(I,-I) = I FOR I = 1 TO {size}\n2 TYPE 1"),
    },
    Scalable {
        name: "CAL, elements of three subscripts",
        command: CAL,
        sizes: &[100_000, 1_000_000],
        text: |size| {
            let layers = size / 10_000;
            format!(
                "1 A(I,J,K) = I FOR I = 1 TO 100 FOR J = 1 TO 100 FOR K = 1 TO {layers}\n2 TYPE 1"
            )
        },
    },
    Scalable {
        name: "CAL, steps loaded",
        command: CAL,
        sizes: &[10_000, 100_000],
        text: |size| steps(size) + "0.1 TO 999\n999 TYPE 1",
    },
    Scalable {
        name: "CAL, the same and 10,000 edits, each run",
        command: CAL,
        sizes: &[10_000, 100_000],
        text: |size| steps(size) + &"1.5 X = 1\nDO 1.5\n".repeat(10_000) + "TYPE 1",
    },
    Scalable {
        name: "DIAL, lines in a frame",
        command: DIAL,
        sizes: &[100_000, 1_000_000],
        text: |size| {
            format!(
                "TITLE LINES
                BEGIN NEW F, I; DISPLAY PROCEDURE P;
                P ← 'FOR I ← 1 STEP 1 UNTIL {size} DO
                    LINE TO I*37 - I*37/1024*1024, I*91 - I*91/1024*1024';
                F ← 'WINDOW P AT 512,512 SIZE 512';
                FRAME F; TYPE 1, NEWLINE END"
            )
        },
    },
    Scalable {
        name: "DIAL, one frame drawn again",
        command: DIAL,
        sizes: &[100_000, 1_000_000],
        text: |size| {
            format!(
                "TITLE AGAIN
                BEGIN NEW F, I; DISPLAY PROCEDURE P; P ← 'LINE TO I - I/1024*1024, 5';
                F ← 'WINDOW P AT 512,512 SIZE 512';
                FOR I ← 1 STEP 1 UNTIL {size} DO FRAME F; TYPE 1, NEWLINE END"
            )
        },
    },
    Scalable {
        name: "DIAL, frames on the screen",
        command: DIAL,
        sizes: &[4_000, 40_000],
        text: |size| {
            let frame = |n| format!("F{n} ← 'WINDOW P AT 512,512 SIZE 512'; FRAME F{n};\n");
            let names: Vec<String> = (0..size).map(|n| format!("F{n}")).collect();
            format!(
                "TITLE FRAMES
                BEGIN NEW {}; DISPLAY PROCEDURE P; P ← 'LINE 10,10';
                {} TYPE 1, NEWLINE END",
                names.join(", "),
                String::from_iter((0..size).map(frame)),
            )
        },
    },
];

pub(crate) fn scaling() {
    println!("| Program | Size | ms | Times the last | Peak MiB |\n|---|--:|--:|--:|--:|");
    for Scalable { name, command, sizes, text } in SCALABLES {
        let mut last = None;
        for &size in sizes {
            let file = scratch(&text(size));
            let [time] = race([(&[command], file.path())]);
            let figures = [time, ratio(time, last), peak(command, file.path())];
            println!("| {name} | {size} | {} |", figures.map(|figure| cell(figure, 1)).join(" | "));
            last = time;
        }
    }
}
