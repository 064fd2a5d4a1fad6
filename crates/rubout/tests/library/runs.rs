//! Starting, finishing and dropping runs.

use rubout::{ErrorKind, Language, Stop};

use crate::scripts::{PLENTY, Script};

pub(crate) fn keys_are_only_answers(script: &Script) {
    let mut session = script.loaded();
    session.start();
    session.type_keys("14\nDELETE ALL\nERASE ALL\nTYPE 999\n");
    session.finish().unwrap();
    assert_eq!(session.take_paper(), script.paper());
    session.set("N", &[], 0).unwrap();
    assert_eq!(session.call::<()>(script.routines.counts, script.arguments), Ok(()));
}

pub(crate) fn finish_fails_for_want_of_an_answer(script: &Script) {
    let mut session = script.waiting();
    // A DIAL program waits for events, and simply ends when none can come.
    let wanted = (script.language != Language::Dial).then_some(ErrorKind::InputEnded);
    assert_eq!(session.finish().err().map(|error| error.kind()), wanted);
    session.start();
    assert_eq!(session.run(PLENTY), Stop::Input);
}

pub(crate) fn a_cancelled_run_is_gone(script: &Script) {
    let mut session = script.with(&[script.erase, script.text].concat());
    for _ in 0..3 {
        session.cancel();
        session.start();
        assert_eq!(session.run(PLENTY), Stop::Input);
        session.start();
    }
    session.take_paper();
    session.cancel();
    assert_eq!((session.run(PLENTY), session.take_paper()), (Stop::Finished, String::new()));
    assert_eq!(session.frames().count(), 0);

    session.start();
    session.type_keys("14\n");
    session.finish().unwrap();
    assert_eq!(session.take_paper().matches("1042").count(), 1);
}

pub(crate) fn a_language_is_known_by_its_name_and_its_text(script: &Script) {
    let language = script.language;
    assert_eq!(language.name().parse(), Ok(language));
    assert_eq!(language.to_string().parse(), Ok(language));
    assert_eq!(Language::detect(&format!("p.{}", language.extensions()[0]), b""), Some(language));
    let detected = Language::detect("p", script.text.as_bytes());
    assert_eq!(detected.map(Language::command), Some(language.command()));
    assert_eq!(language.decode(script.text.as_bytes()).unwrap(), script.text);
}

pub(crate) fn a_text_that_is_half_read_can_be_cancelled_or_called(script: &Script) {
    let text = [script.erase, script.text].concat();
    for fuel in (1..400).step_by(7) {
        for cancels in [true, false] {
            let mut session = script.with(&text);
            session.set("N", &[], 5).unwrap();
            session.start();
            assert!(matches!(session.run(fuel), Stop::OutOfFuel | Stop::Input));
            if cancels {
                session.cancel();
            }
            session.call::<()>(script.routines.counts, script.arguments).unwrap();
            assert_eq!(session.eval::<i32>("N"), Ok(6), "{fuel}");
        }
    }
}

#[test]
fn a_game_that_cancels_each_frame_loses_none_of_its_data() {
    let mut cal = Language::Cal.session();
    cal.load("p", "A = 1\nB = 2\n1.1 T = A + B + C\nC = 4").unwrap();
    for _ in 0..10 {
        cal.start();
        assert_eq!(cal.run(1), Stop::OutOfFuel);
        cal.cancel();
    }
    cal.start();
    cal.finish().unwrap();
    assert_eq!(cal.get("T", &[]), Some(7.into()));
}
