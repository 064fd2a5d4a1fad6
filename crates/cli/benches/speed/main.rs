//! Times the three commands, whole process, beside Lua 5.4 and LuaJIT. See `docs/performance.md`.
//!
//!     cargo bench -p rubout-cli --bench speed

#[cfg(unix)]
mod paste;
mod scaling;
mod timing;

use std::path::Path;

use scaling::{scaling, steps};
use timing::{cell, race, ratio, scratch};

const WORKLOADS: [&str; 5] = ["loops", "sieve", "orbit", "calls", "functions"];
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");
const FOCAL: &str = env!("CARGO_BIN_EXE_focal");
const CAL: &str = env!("CARGO_BIN_EXE_cal");
const DIAL: &str = env!("CARGO_BIN_EXE_dial");
const LUA: &str = "lua5.4";
const LUAJIT: &str = "luajit";
fn workloads() {
    let folder = Path::new(FOLDER);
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

/// The jobs whose time is in printing or in reading.
fn data() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let row = |n: u32| format!("{n},{:.4},{}\n", f64::from(n % 1000) / 16.0, n % 97);
    let table = "time,volts,count\n".to_owned() + &String::from_iter((1..=300_000).map(row));
    std::fs::write(folder.path().join("table.csv"), table).expect("a scratch file");
    let beside_table = |name| {
        let copy = folder.path().join(name);
        std::fs::copy(Path::new(FOLDER).join(name), &copy).expect("a scratch file");
        copy
    };
    println!("| Workload | ms | ÷ `luajit -joff` |\n|---|--:|--:|");
    for (command, name, twin) in [
        (&[FOCAL][..], "printing.fc", "printing.lua"),
        (&[CAL], "forms.cal", "forms.lua"),
        (&[CAL], "table.cal", "table.lua"),
        (&[FOCAL, "--adc", "table.csv"], "readings.fc", "table.lua"),
    ] {
        let [ours, theirs] =
            race([(command, &beside_table(name)), (&[LUAJIT, "-joff"], &beside_table(twin))]);
        println!("| {name} | {} | {} |", cell(ours, 1), cell(ratio(ours, theirs), 2));
    }
    println!();
}

/// The jobs whose time is in loading or in drawing.
fn loading() {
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

/// Runs every part, or those that are named.
fn main() {
    let named: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, part) in [
        ("workloads", workloads as fn()),
        ("data", data),
        ("loading", loading),
        ("scaling", scaling),
        #[cfg(unix)]
        ("paste", paste::paste),
    ] {
        if named.is_empty() || named.iter().any(|word| word == name) {
            part();
        }
    }
}
