//! What the commands say for themselves: warnings, hints and manuals.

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

#[test]
fn each_command_prints_its_manual_page_and_its_completions() {
    let scratch = Scratch::new();
    for (language, own) in [("cal", "heading"), ("focal", "french"), ("dial", "teletype")] {
        let page = scratch.run(language, &["--man"], "").paper;
        assert!(page.contains(&format!(".TH {language} 1")) && page.contains(own), "{page}");
        for shell in ["bash", "zsh", "fish", "powershell"] {
            assert!(scratch.run(language, &["--completions", shell], "").paper.contains(own));
        }
    }
}

#[test]
fn a_check_gives_the_warnings_of_files_and_of_lines() {
    let scratch = Scratch::new();
    scratch.write("p", "1.1 T FINT(1)\n");
    for arguments in [&["p"][..], &["-e", "T FINT(1)"], &["-e", "T 1", "-e", "T FINT(1)"]] {
        let run = scratch.run("focal", &[&["--check"], arguments].concat(), "");
        assert!(run.status == Some(0) && run.errors.matches("warning").count() == 1, "{run:?}");
    }
    let run = scratch.run("focal", &["--check", "-e", "1.1 G 1.2", "-e", "1.2 Q"], "");
    assert_eq!((run.status, &run.errors[..]), (Some(0), ""));
}

#[test]
fn advice_names_the_option_that_would_help() {
    let scratch = Scratch::new();
    for (program, advice) in [
        ("1.1 T FNEW(1)", "help: an overlay supplies it: see --fnew and --fx\n"),
        ("1.1 X FCHR(12)", "the BK-0010's FOCAL: try `--dialect bk0010`\n"),
    ] {
        let errors = scratch.write("p", program).run("focal", &["p"], "").errors;
        assert!(errors.contains(advice), "{errors}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_reached_is_not_called_missing() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("p", scratch.path("p")).unwrap();
    let run = scratch.run("focal", &["p"], "");
    assert!(run.status == Some(2) && !run.errors.contains("no such file"), "{run:?}");
}
