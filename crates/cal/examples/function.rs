//! Supplies a function for a program to call.

use rubout_cal::Options;

fn main() -> Result<(), rubout_cal::Failure> {
    let mut session = rubout_cal::session(Options::default());
    session.define("BITS", |call| {
        let whole = i64::try_from(call.number(0)?)?;
        Ok(i64::from(whole.count_ones()).into())
    });
    let output = session.play("TYPE BITS[255] + BITS[256]", "")?;
    print!("{}", output.paper);
    assert_eq!(output.paper, "BITS[255] + BITS[256] = 9\n");
    Ok(())
}
