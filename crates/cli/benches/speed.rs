//! Times the three commands, whole process, beside Lua 5.4. See `docs/performance.md`.
//!
//!     cargo bench -p rubout-cli --bench speed

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const WORKLOADS: [&str; 5] = ["loops", "sieve", "orbit", "calls", "functions"];
const FOCAL: &str = env!("CARGO_BIN_EXE_focal");
const CAL: &str = env!("CARGO_BIN_EXE_cal");
const DIAL: &str = env!("CARGO_BIN_EXE_dial");
const LUA: &str = "lua5.4";
/// Each figure is the least of this many runs, since noise only ever adds.
const RUNS: usize = 11;

/// One run's time in milliseconds, if the program is there to be run.
fn once(command: &[&str], file: &Path) -> Option<f64> {
    let start = Instant::now();
    let mut command_line = Command::new(command[0]);
    command_line.args(&command[1..]).arg(file).stdin(Stdio::null());
    let output = file.exists().then(|| command_line.output().ok())??;
    assert!(
        output.status.success(),
        "{}: {}",
        file.display(),
        String::from_utf8_lossy(&output.stderr)
    );
    Some(start.elapsed().as_secs_f64() * 1000.0)
}

/// The best time of each contender. They take turns, so that all meet the same conditions.
fn race<const N: usize>(contenders: [(&[&str], &Path); N]) -> [Option<f64>; N] {
    let mut best = [None; N];
    for _ in 0..RUNS {
        for (best, (command, file)) in best.iter_mut().zip(contenders) {
            *best = once(command, file).map(|time| time.min(best.unwrap_or(time)));
        }
    }
    best
}

fn cell(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or("-".to_owned(), |figure| format!("{figure:.decimals$}"))
}

fn workloads() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads");
    println!(
        "| Workload | Lua ms | FOCAL ms | FOCAL ÷ Lua | CAL ÷ FOCAL | DIAL ÷ FOCAL | `--pdp8` ms |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut product = Some(1.0);
    for name in WORKLOADS {
        let [lua, fc, cal, dial] = ["lua", "fc", "cal", "dial"]
            .map(|extension| folder.join(name).with_extension(extension));
        let [lua, focal, cal, dial, pdp8] = race([
            (&[LUA], &lua),
            (&[FOCAL], &fc),
            (&[CAL], &cal),
            (&[DIAL], &dial),
            (&[FOCAL, "--pdp8"], &fc),
        ]);
        let ratio = |a: Option<f64>, b: Option<f64>| Some(a? / b?);
        product = product.zip(ratio(focal, lua)).map(|(product, ratio)| product * ratio);
        let ratios =
            [ratio(focal, lua), ratio(cal, focal), ratio(dial, focal)].map(|ratio| cell(ratio, 2));
        println!(
            "| {name} | {} | {} | {} | {} |",
            cell(lua, 1),
            cell(focal, 1),
            ratios.join(" | "),
            cell(pdp8, 1)
        );
    }
    match product {
        Some(product) => println!(
            "\nGeometric mean of FOCAL ÷ Lua: {:.2}\n",
            product.powf(1.0 / WORKLOADS.len() as f64)
        ),
        None => println!("\nInstall {LUA} to compare with it.\n"),
    }
}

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

fn steps(count: usize) -> String {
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

const SCALABLES: [Scalable; 7] = [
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
];

fn scaling() {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    println!("| Program | Size | ms | Peak MiB |\n|---|--:|--:|--:|");
    for Scalable { name, command, sizes, text } in SCALABLES {
        for &size in sizes {
            std::fs::write(&file, text(size)).expect("a scratch file");
            let [time] = race([(&[command], file.path())]);
            let peak = peak(command, file.path());
            println!("| {name} | {size} | {} | {} |", cell(time, 1), cell(peak, 1));
        }
    }
}

fn main() {
    workloads();
    scaling();
}
