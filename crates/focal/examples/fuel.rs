//! Drives a session a slice at a time, answers its question, and stops it when it will not stop.

use rubout_focal::{Options, Stop};

fn main() -> Result<(), rubout_focal::Error> {
    let mut session = rubout_focal::session(Options::default());
    session.load("count.fc", "1.1 ASK \"COUNT BY\" S\n1.2 SET N=N+S; GOTO 1.2")?;
    session.start();
    for slice in 1.. {
        match session.run(1000) {
            Stop::Input => session.type_keys("5\n"),
            Stop::OutOfFuel if slice < 10 => println!("N is {:?}", session.get("N", &[])),
            Stop::OutOfFuel => session.interrupt(),
            Stop::Failed(error) => return Err(error),
            _ => break,
        }
    }
    let paper = session.take_paper();
    print!("{paper}");
    assert!(paper.contains("?01.00 @ 01.20"));
    Ok(())
}
