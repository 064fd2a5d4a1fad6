//! What an error tells a host.

use rubout::{ErrorKind, Limit, Limits};

use crate::scripts::{FILE, PLENTY, Script, limit};

pub(crate) fn an_error_says_which_limit_was_passed(script: &Script) {
    let long = (script.program)(&format!("TYPE ((1)){}", "+1".repeat(100)));
    type Change = fn(&mut Limits);
    let tighten: [(Limit, Change); 4] = [
        (Limit::SourceBytes, |limits| limits.source_bytes = 100),
        (Limit::Nesting, |limits| limits.nesting = 1),
        (Limit::Memory, |limits| limits.memory = 1000),
        (Limit::Steps, |limits| limits.steps = Some(20)),
    ];
    for (passed, tighten) in tighten {
        let mut session = script.session();
        limit(&mut session, tighten);
        let error = session.play(&long, "").unwrap_err().error;
        assert_eq!((error.kind(), error.limit()), (ErrorKind::Limit, Some(passed)), "{error}");
        assert!(!error.advice().unwrap_or_default().contains("--"), "{error:?}");
    }
    let error = script.session().play(&(script.program)("TYPE 1/0"), "").unwrap_err().error;
    assert_eq!(error.limit(), None);
}

pub(crate) fn an_error_gives_its_callers(script: &Script) {
    let mut session = script.loaded();
    let error = session.call::<()>(script.routines.fails, script.arguments).unwrap_err();
    let line = error.location().unwrap().line();
    assert!(script.text.lines().nth(line - 1).unwrap().contains("1/"), "{error}");
    let caller = format!("{FILE}:{}", line - 1);
    assert!(error.callers().next().is_some_and(|it| it.contains(&caller)), "{error:?}");
    assert_eq!(Vec::from_iter(error.frames().map(|frame| frame.line())), [line, line - 1]);

    limit(&mut session, |limits| limits.depth = 1000);
    let error = session.call::<()>(script.routines.recurses, script.arguments).unwrap_err();
    assert!((2..20).contains(&error.callers().count()), "{error:?}");
}

pub(crate) fn an_error_gives_a_range_in_the_hosts_text(script: &Script) {
    let plain = (script.program)("TYPE \"NO\", 2+(7/0)");
    let fancy =
        format!("\u{FEFF}\n  {}", script.in_small_letters(&plain.replace("\"NO\"", "“да”")));
    let blamed = |text: &str| {
        let error = script.session().play(text, "").unwrap_err().error;
        let location = error.location().unwrap();
        assert_eq!(text[location.source_range()], location.text()[location.span()], "{text:?}");
        text[location.source_range().start..].trim_end().to_uppercase()
    };
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        assert_eq!(blamed(&fancy.replace('\n', ending)), blamed(&plain));
    }

    let expression = "\u{A0}2 + 7/0";
    let error = script.loaded().eval::<i32>(expression).unwrap_err();
    assert!(error.location().is_some_and(|at| at.source_range().start >= "\u{A0}2 + ".len()));
}

pub(crate) fn messages_that_are_not_taken_stay_within_the_limit(script: &Script) {
    const MEMORY: usize = 70_000;
    let mut session = script.with(&(script.program)(&format!("TYPE \"{}\", 1/0", "X".repeat(60))));
    limit(&mut session, |limits| limits.memory = MEMORY);
    for _ in 0..1500 {
        session.start();
        assert!(matches!(session.run(PLENTY), rubout::Stop::Failed(_)));
    }
    assert!(session.take_paper().len() <= MEMORY);
}
