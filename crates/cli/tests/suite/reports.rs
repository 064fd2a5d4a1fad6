//! What the commands say on standard error.

use crate::support::Scratch;

#[test]
fn a_warning_is_shown_and_fails_nothing() {
    let scratch = Scratch::new();
    let run = scratch.run("focal", &[], "ASK X\n1 2\n");
    assert!(run.status == Some(0) && run.errors.starts_with("warning"), "{run:?}");
}

#[test]
fn only_another_languages_program_is_called_one() {
    let scratch = Scratch::new();
    scratch.write("p", "1.1 DEMAND X\n1.2 TO PART 1\n1.3 DONE\n").write("q.cal", "1.1 TYPE 1/0\n");
    for arguments in [&["p"][..], &["p", "--check"]] {
        let errors = scratch.run("focal", arguments, "").errors;
        assert_eq!(errors.matches("run it with `cal p`").count(), 1, "{errors}");
    }
    let run = scratch.run("focal", &["q.cal"], "");
    assert!(run.status == Some(1) && !run.errors.contains("looks like"), "{run:?}");
}
