//! Times the three commands, whole process, beside Lua 5.4 and LuaJIT. See `docs/performance.md`.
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
const LUAJIT: &str = "luajit";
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

fn ratio(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    Some(a? / b?)
}

fn workloads() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads");
    println!(
        "| Workload | FOCAL ms | ÷ Lua 5.4 | ÷ `luajit -joff` | ÷ `luajit` | CAL ms | DIAL ms | `--pdp8` ms |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let mut products = [Some(1.0); 3];
    for name in WORKLOADS {
        let [lua, fc, cal, dial] = ["lua", "fc", "cal", "dial"]
            .map(|extension| folder.join(name).with_extension(extension));
        let [focal, lua, interpreted, compiled, cal, dial, pdp8] = race([
            (&[FOCAL], &fc),
            (&[LUA], &lua),
            (&[LUAJIT, "-joff"], &lua),
            (&[LUAJIT], &lua),
            (&[CAL], &cal),
            (&[DIAL], &dial),
            (&[FOCAL, "--pdp8"], &fc),
        ]);
        let ratios = [lua, interpreted, compiled].map(|rival| ratio(focal, rival));
        products = std::array::from_fn(|at| Some(products[at]? * ratios[at]?));
        let ratios = ratios.map(|ratio| cell(ratio, 2)).join(" | ");
        let others = [cal, dial, pdp8].map(|time| cell(time, 1)).join(" | ");
        println!("| {name} | {} | {ratios} | {others} |", cell(focal, 1));
    }
    let means =
        products.map(|product| cell(product.map(|it| it.powf(1.0 / WORKLOADS.len() as f64)), 2));
    println!("| Geometric mean | | {} | | | |\n", means.join(" | "));
}

fn scratch(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    std::fs::write(&file, text).expect("a scratch file");
    file
}

/// The jobs whose time is in loading or in drawing.
fn chores() {
    let lua: String = (0..100_000).map(|n| format!("X = X + {}*Y\n", n % 97)).collect();
    let lua = scratch(&format!("X, Y = 0, 1\n{lua}print(X)"));
    let cal = scratch(&format!("0.1 X = 0\n0.2 Y = 1\n{}999 TYPE X", steps(100_000)));
    let [cal, lua] = race([(&[CAL], cal.path()), (&[LUA], lua.path())]);
    println!(
        "100,000 CAL steps, loaded and run: {} ms, {} times Lua 5.4",
        cell(cal, 1),
        cell(ratio(cal, lua), 1)
    );

    let lines = scratch("OPEN DISPLAY 1\nPLOT: SIN(2*I), COS(3*I) FOR I = 0 TO 50000");
    let image = tempfile::Builder::new().suffix(".png").tempfile().expect("a scratch file");
    let [time] = race([(&[CAL, "--plot", &image.path().to_string_lossy()], lines.path())]);
    println!("A PNG of 50,000 long lines: {} ms\n", cell(time, 1));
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

const SCALABLES: [Scalable; 9] = [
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

fn scaling() {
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

/// Runs every part, or those that are named.
fn main() {
    let named: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, part) in [("workloads", workloads as fn()), ("chores", chores), ("scaling", scaling)]
    {
        if named.is_empty() || named.iter().any(|word| word == name) {
            part();
        }
    }
}
