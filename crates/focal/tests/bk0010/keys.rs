//! Live keys, and the pace.

use std::time::Duration;

use rubout_focal::{Pace, Stop};

use crate::{obey, session};

#[test]
fn live_arrows_are_the_cursor_moves() {
    let mut session = session(Pace::Full);
    session.type_keys("←→↑↓Я\x7F\r");
    assert_eq!(obey(&mut session, "F I=1,7;T %3,FCHR(-1)"), "    8   25   26   27  241   24   13");
}

#[test]
fn a_live_program_runs_on_without_keys_and_a_held_key_does_not_pile_up() {
    let mut session = session(Pace::Full);
    session
        .load(
            "game",
            "1.1 I (FX(1,177662)-25)1.1\n1.2 F I=1,2;X FX(1,177662)\n1.3 T %2,FX(1,177662)",
        )
        .unwrap();
    session.start();
    assert_eq!(session.run(10_000), Stop::OutOfFuel);
    session.type_keys("→→→→→→→→↑");
    assert_eq!((session.run(10_000), session.take_paper()), (Stop::Finished, "  26".into()));
}

#[test]
fn a_program_that_watches_the_status_misses_no_live_key() {
    for looks in
        ["S R=FX(1,177660);S K=FX(1,177662)", "S R=FX(1,177660);S K=FX(1,177662)+FX(0,177716,0)"]
    {
        for fuel in 100..120 {
            let mut session = session(Pace::Full);
            session.load("game", &format!("1.1 K\n1.2 {looks};I (R-192)1.2")).unwrap();
            session.start();
            assert_eq!(session.run(fuel), Stop::OutOfFuel);
            session.type_keys("Д");
            assert_eq!(
                (session.run(1000), session.get("K", &[])),
                (Stop::Finished, Some(100.into()))
            );
        }
    }
}

#[test]
fn a_batch_waits_for_the_key_that_is_due() {
    let mut session = session(Pace::Batch);
    session.load("game", "1.1 S N=N+1;I (FX(1,177662)-25)1.1").unwrap();
    session.start();
    assert_eq!(session.run(10_000), Stop::Input);
    session.type_keys("{031}");
    assert_eq!((session.run(10_000), session.get("N", &[])), (Stop::Finished, Some(21.into())));
}

#[test]
fn backspace_takes_back_a_key_of_an_answer() {
    let mut session = session(Pace::Full);
    session.type_keys("\x0819\x082\r");
    obey(&mut session, "A X");
    assert_eq!(session.get("X", &[]), Some(12.into()));
}

/// How many milliseconds a line keeps its host waiting.
fn waited(pace: Pace, line: &str) -> u128 {
    let (mut session, mut waited) = (session(pace), Duration::ZERO);
    session.enter(line);
    loop {
        match session.run(u64::MAX) {
            Stop::Timer(time) => {
                assert_eq!(session.run(u64::MAX), Stop::Timer(time));
                session.elapse(time);
                waited += time;
            }
            Stop::Finished => return waited.as_millis(),
            other => panic!("{line} has stopped with {other:?}"),
        }
    }
}

#[test]
fn an_empty_pass_takes_about_4_ms_at_the_original_pace() {
    assert_eq!([Pace::Batch, Pace::Full].map(|pace| waited(pace, "F I=1,1000;")), [0, 0]);
    assert!((3500..5000).contains(&waited(Pace::Original, "F I=1,1000;")));
}

#[test]
fn the_bell_takes_time() {
    assert!(
        waited(Pace::Original, "F I=1,99;X FCHR(7)")
            > 2 * waited(Pace::Original, "F I=1,99;X FCHR(0)")
    );
}

#[test]
fn a_faster_pace_waits_less_in_proportion() {
    let original = waited(Pace::Original, "F I=1,5000;") as f64;
    for factor in [0.25, 3.0, 20.0] {
        let scaled = waited(Pace::times(factor).unwrap(), "F I=1,5000;") as f64;
        assert!((scaled * factor / original - 1.0).abs() < 0.05, "{factor}");
    }
    assert_eq!([0.009, 1001.0, -1.0, f64::NAN].map(Pace::times), [None; 4]);
}

#[test]
fn the_timer_counts_down() {
    let line = "X FX(-1,177712,22);S A=FX(1,177710);T %1,FSGN(FX(1,177710)-A)";
    assert_eq!(obey(&mut session(Pace::Batch), line), " -1");
}
