//! Reads the picture that a program has drawn.

use rubout_dial::Item;

const PROGRAM: &str = "TITLE ANGLE
BEGIN NEW F; DISPLAY PROCEDURE ANGLE;
ANGLE ← 'LINE 30, 0; LINE 0, 40; LINE TO 0, 0';
F ← 'WINDOW ANGLE AT 0, 0 SIZE 512'; FRAME F
END";

fn main() -> Result<(), rubout_dial::Failure> {
    let picture = rubout_dial::run(PROGRAM, "")?.picture;
    let length = |item: &Item| match item {
        Item::Line(from, to) => f64::from(to.x - from.x).hypot(f64::from(to.y - from.y)),
        _ => 0.0,
    };
    let total: f64 = picture.items().map(length).sum();
    println!("{picture}The beam went {total} units.");
    assert_eq!(total, 120.0);
    Ok(())
}
