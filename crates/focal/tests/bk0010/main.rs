//! The BK-0010's FOCAL, as a host sees it.

mod calls;
mod files;
mod keys;
mod screen;
mod seeded;
mod subject;
mod warnings;

use rubout_focal::{Dialect, ErrorKind, Options, Pace, Session, Stop};

// Its nesting is tested below.
rubout_cases::host_tests!(subject::SUBJECT, host:
    a_session_waits_for_input_and_moves_between_threads
    an_interrupt_keeps_the_variables a_host_function_gives_a_value_or_an_error
    there_are_no_files_until_the_host_gives_some
    what_cannot_be_set_is_named a_program_loaded_during_a_run_is_started_once_after_it
    a_load_can_be_stopped source_size_is_limited depth_is_limited memory_and_steps_are_limited
    the_program_itself_counts_as_memory);

fn session(pace: Pace) -> Session {
    let mut options = Options::default();
    (options.dialect, options.pace) = (Dialect::Bk0010, pace);
    rubout_focal::session(options)
}

/// Obeys a line, which must finish, and gives its paper.
fn obey(session: &mut Session, line: &str) -> String {
    session.enter(line);
    assert_eq!(session.run(u64::MAX), Stop::Finished, "{line}");
    session.take_paper()
}

#[test]
fn a_seed_is_used_only_when_asked_for() {
    let series = |use_seed, seed| {
        let mut options = Options::default();
        (options.dialect, options.use_seed, options.seed) = (Dialect::Bk0010, use_seed, seed);
        obey(&mut rubout_focal::session(options), "F I=1,3;T FRAN()")
    };
    assert_eq!(series(false, 1), series(false, 2));
    assert_eq!(series(true, 0), series(true, 0));
    assert_ne!(series(true, 0), series(false, 0));
    assert_ne!(series(true, 0), series(true, 1));
}

#[test]
fn a_host_reaches_variables_with_two_subscripts() {
    let mut session = session(Pace::Batch);
    session.set("MAP", &[5, 2], 9).unwrap();
    obey(&mut session, "S Z=MA(517)+1");
    assert_eq!(session.get("Z", &[]), Some(10.into()));
    assert_eq!(session.get("Q", &[]), None);
    assert!(session.set("FOO", &[], 1).is_err() && session.set("A", &[1, 2, 3], 1).is_err());
}

#[test]
fn the_range_is_limited_at_both_ends() {
    let fits = |text: &str| session(Pace::Batch).play(&format!("X {text}"), "").is_ok();
    assert!(["1.7E38", "1.5E-39", "FEXP(-89)", "0E99", "0^5"].into_iter().all(fits));
    assert!(!["1.71E38", "1.4E-39", "FEXP(-9999)", "1E-9999", ".1^9999"].into_iter().any(fits));
}

#[test]
fn brackets_nest_to_the_limit() {
    let fits = |depth| {
        let program = format!("X {}1{}", "(".repeat(depth), ")".repeat(depth));
        session(Pace::Batch).play(&program, "").is_ok()
    };
    assert!(fits(200) && !fits(201));
}

#[test]
fn the_bks_own_sizes_are_none_of_the_hosts_limits() {
    let answer = |length| session(Pace::Batch).play("A X", &("0".repeat(length) + "\n"));
    assert!(answer(23).is_ok());
    let remark = "X".repeat(4000);
    let program: String = (1..=17).map(|group| format!("{group}.1 C {remark}\n")).collect();
    for outcome in [answer(24), session(Pace::Batch).play(&(program + "L S A"), "")] {
        let error = outcome.unwrap_err().error;
        assert_eq!((error.kind(), error.limit()), (ErrorKind::Limit, None), "{error}");
    }
}
