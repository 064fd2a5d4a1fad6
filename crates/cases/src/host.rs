//! What every language must do for its host. [`crate::host_tests`] makes a test of each.

use rubout_core::{ErrorKind, Limits, Stop};

use crate::properties::assert_is_clear;
use crate::subject::Subject;

/// More fuel than any of these programs needs.
pub const PLENTY: u64 = 1_000_000;

/// Declares a test for each thing that every language must do, given its [`Subject`].
#[macro_export]
macro_rules! host_tests {
    ($subject:expr) => {
        $crate::host_tests!($subject, host: a_session_waits_for_input_and_moves_between_threads
            an_interrupt_keeps_the_variables a_host_function_gives_a_value_or_an_error
            there_are_no_files_until_the_host_gives_some what_cannot_be_set_is_named
            a_program_loaded_during_a_run_is_started_once_after_it a_load_can_be_stopped
            source_size_is_limited nesting_is_limited_and_chains_are_not depth_is_limited
            a_long_token_needs_no_more_stack
            memory_and_steps_are_limited the_program_itself_counts_as_memory);
        $crate::host_tests!($subject, seeded: any_text_can_be_checked any_text_can_be_run
            any_numbers_can_be_worked stepping_changes_nothing any_moment_can_be_restored);
    };
    ($subject:expr, $module:ident: $($name:ident)+) => {
        $(#[test] fn $name() { $crate::$module::$name(&$subject) })+
    };
}

/// A session stops for input, and is `Send`.
pub fn a_session_waits_for_input_and_moves_between_threads(subject: &Subject) {
    let mut session = subject.started(subject.squares);
    assert_eq!(session.run(PLENTY), Stop::Input);
    session.type_keys("1");
    assert_eq!(session.run(PLENTY), Stop::Input);
    session.type_keys("3\n");
    let paper = std::thread::spawn(move || {
        assert_eq!(session.run(PLENTY), Stop::Finished);
        session.take_paper()
    });
    assert!(paper.join().unwrap().contains("169"));
}

/// An interrupt stops the run, and nothing else.
pub fn an_interrupt_keeps_the_variables(subject: &Subject) {
    let mut session = subject.started(subject.counts);
    assert_eq!(session.run(1000), Stop::OutOfFuel);
    session.interrupt();
    assert_eq!((session.run(1000), session.run(1000)), (Stop::Interrupted, Stop::Finished));
    let count = session.get("N", &[]).unwrap();
    assert!(count > 100.into() && count < 1000.into());
}

/// The host's own error comes back to it.
pub fn a_host_function_gives_a_value_or_an_error(subject: &Subject) {
    let (mut session, (name, program)) = ((subject.session)(0), subject.halves);
    session.define(name, |call| match call.number(0)?.to_f64() {
        ..0.0 => Err("argument 1 is negative".into()),
        whole => Ok((whole / 2.0).try_into()?),
    });
    let failure = session.play(program, "").unwrap_err();
    assert!(failure.output.paper.contains("42"));
    assert_eq!(failure.error.kind(), ErrorKind::Host);
    assert!(failure.error.explanation().contains("argument 1"));
}

/// A session reaches nothing by itself.
pub fn there_are_no_files_until_the_host_gives_some(subject: &Subject) {
    let failure = (subject.session)(0).play(subject.saves, "").unwrap_err();
    assert_eq!(failure.error.kind(), ErrorKind::File);
}

/// The error of `set` says which name is wrong.
pub fn what_cannot_be_set_is_named(subject: &Subject) {
    let error = (subject.session)(0).set("FOO", &[], 1).unwrap_err();
    assert!(error.explanation().contains("FOO"), "{error}");
}

/// That is so whether or not either program starts itself, and however the first one ends.
pub fn a_program_loaded_during_a_run_is_started_once_after_it(subject: &Subject) {
    for choices in 0..8 {
        let [interrupts, old_starts, new_starts] = [1, 2, 4].map(|bit| choices & bit != 0);
        let text =
            |text: &str, is_started| text.to_owned() + if is_started { subject.starts } else { "" };
        let mut session = subject.started(&text(subject.squares, old_starts));
        assert_eq!(session.run(PLENTY), Stop::Input);
        if interrupts {
            session.interrupt()
        } else {
            session.type_keys("1\n")
        }
        session.load("new", &text(&(subject.typing)("6*7"), new_starts)).unwrap();
        session.start();
        assert_eq!(session.run(PLENTY) == Stop::Interrupted, interrupts);
        assert_eq!(session.run(PLENTY), Stop::Finished);
        assert_eq!(session.take_paper().matches("42").count(), 1, "{choices}");
    }
}

/// What has been stopped is not started.
pub fn a_load_can_be_stopped(subject: &Subject) {
    let mut session = (subject.session)(0);
    let loaded =
        session.load_watched("test", &(subject.typing)("1"), |_| std::ops::ControlFlow::Break(()));
    assert_eq!(loaded.unwrap_err().kind(), ErrorKind::Interrupted);
    session.start();
    assert_eq!((session.run(PLENTY), session.has_run()), (Stop::Finished, false));
}

/// Whether a program stays within some limits, on a 2 MiB stack. If it does not, the session must
/// still work.
pub fn fits(subject: &Subject, program: &str, adjust: impl FnOnce(&mut Limits)) -> bool {
    let (mut session, mut limits) = ((subject.session)(0), Limits::default());
    adjust(&mut limits);
    session.set_limits(limits);
    let program = program.to_owned();
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        let loaded = session.load("test", &program);
        session.start();
        let error = match loaded.map(|()| session.run(u64::MAX)) {
            Ok(Stop::Finished) => return true,
            Ok(Stop::Failed(error)) | Err(error) => error,
            Ok(stop) => panic!("{stop:?}"),
        };
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        session.take_paper();
        session.enter("TYPE 5");
        assert_eq!(session.run(1000), Stop::Finished, "after {error}");
        assert!(session.take_paper().contains('5'));
        false
    });
    thread.unwrap().join().unwrap()
}

/// A text may have just so many bytes.
pub fn source_size_is_limited(subject: &Subject) {
    let program = (subject.typing)("1") + &"\n".repeat(100);
    assert!(fits(subject, &program, |limits| limits.source_bytes = program.len()));
    assert!(!fits(subject, &program, |limits| limits.source_bytes = program.len() - 1));
}

/// No text can overflow a small stack.
pub fn nesting_is_limited_and_chains_are_not(subject: &Subject) {
    let nested = |n: usize| (subject.typing)(&format!("{}1{}", "(".repeat(n), ")".repeat(n)));
    let any_length = |limits: &mut Limits| limits.line_length = usize::MAX;
    assert!(fits(subject, &nested(subject.most_brackets), |_| {}));
    assert!(!fits(subject, &nested(subject.most_brackets + 1), |_| {}));
    assert!(!fits(subject, &nested(200_000), any_length));
    assert!(fits(subject, &(subject.typing)(&format!("1{}", "+1".repeat(30_000))), any_length));
}

/// A token may be of any length, whatever it is made of, and whether or not it is right.
pub fn a_long_token_needs_no_more_stack(subject: &Subject) {
    let (mut session, mut limits) = ((subject.session)(0), Limits::default());
    limits.line_length = usize::MAX;
    session.set_limits(limits);
    for (start, piece) in
        [("\"", "Я"), ("1;", "aЯ"), ("1", "Я"), ("1", "1"), ("A", "A"), ("1", " \t")]
    {
        let text = (subject.typing)(&format!("{start}{}\"", piece.repeat(50_000)));
        assert!(session.tokens(&text).next().is_some());
        for error in session.review("test", &text) {
            assert_is_clear(&error);
        }
    }
}

/// There may be just so many calls in progress.
pub fn depth_is_limited(subject: &Subject) {
    assert!(fits(subject, subject.recurses, |limits| limits.depth = 50));
    assert!(!fits(subject, subject.recurses, |limits| limits.depth = 49));
}

/// Variables, paper and picture all count.
pub fn memory_and_steps_are_limited(subject: &Subject) {
    for program in subject.hoards {
        let roomy =
            |limits: &mut Limits| (limits.memory, limits.steps) = (4 << 20, Some(2_000_000));
        assert!(fits(subject, program, roomy), "{program}");
        assert!(!fits(subject, program, |limits| limits.memory = 256 << 10), "{program}");
        assert!(!fits(subject, program, |limits| limits.steps = Some(50_000)), "{program}");
    }
}

/// So does code.
pub fn the_program_itself_counts_as_memory(subject: &Subject) {
    let program = (subject.repeats)(&vec!["X"; 500].join("+"));
    assert!(fits(subject, &program, |limits| limits.memory = 8 << 20));
    assert!(!fits(subject, &program, |limits| limits.memory = 512 << 10));
}
