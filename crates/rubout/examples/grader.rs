//! Marks strangers' programs, in any of the languages, that are to read a number and type its square.

use std::error::Error;

use rubout::{Language, Limits};

const TESTS: [(&str, &str); 2] = [("12\n", "144"), ("-30\n", "900")];

/// How many of the tests a file passes.
fn grade(name: &str, file: &[u8]) -> Result<usize, Box<dyn Error>> {
    let language = Language::detect(name, file).ok_or("this is in no language that we know")?;
    let mut session = language.session();
    let mut limits = Limits::default();
    limits.source_bytes = 64 << 10;
    limits.memory = 1 << 20;
    limits.steps = Some(100_000);
    session.set_limits(limits);
    session.load(name, &language.decode(file)?)?;

    // Each test begins with the program just as it was loaded.
    let loaded = session.snapshot()?;
    let mut passed = 0;
    for (input, wanted) in TESTS {
        session.restore(&loaded)?;
        session.start();
        session.type_keys(input);
        match session.finish() {
            Ok(()) => passed += usize::from(session.take_paper().contains(wanted)),
            Err(error) => println!("{error}"),
        }
    }
    Ok(passed)
}

fn main() -> Result<(), Box<dyn Error>> {
    assert_eq!(grade("right.cal", b"1.1 DEMAND X\n1.2 TYPE X*X")?, 2);
    assert_eq!(grade("lucky.fc", b"1.1 ASK X; TYPE 12*X")?, 1);
    assert_eq!(grade("endless.fc", b"1.1 SET N=N+1; SET A(N)=N; GOTO 1.1")?, 0);
    Ok(())
}
