//! Gives a program files in memory, and reads what it writes.

use rubout_cal::{Files, MemoryFiles, Options};

const PROGRAM: &str = r#"
1.1 OPEN "PRICES" FOR INPUT AS FILE 1
1.2 OPEN "BILL" FOR OUTPUT AS FILE 2
1.3 READ FROM 1: A, B
1.4 WRITE ON 2 IN FORM 1: A + B
FORM 1:
TOTAL %%.%%
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = MemoryFiles::default();
    files.replace("PRICES", b"1.10 2.20\n")?;
    let mut session = rubout_cal::session(Options::default());
    session.set_files(files.clone());
    session.play(PROGRAM, "")?;
    let bill = String::from_utf8(files.read("BILL")?)?;
    print!("{bill}");
    assert_eq!(bill, "TOTAL  3.30\n");
    Ok(())
}
