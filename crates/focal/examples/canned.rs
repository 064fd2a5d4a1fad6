//! Runs a program with its answers given in advance.

fn main() -> Result<(), rubout_focal::Failure> {
    let program = r#"1.1 ASK "RADIUS" R; TYPE "AREA", %5.02, 3.14159*R^2, !"#;
    let output = rubout_focal::run(program, "10\n")?;
    print!("{}", output.paper);
    assert_eq!(output.paper, "RADIUS:10\nAREA= 314.16\n");
    Ok(())
}
