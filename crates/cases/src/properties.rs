//! What must hold for any input. The fuzz targets and the seeded tests both call these.

use rubout_core::{Console, Decimal, Error, Limits, MemoryFiles, Session, Stop, Token, decode};

use crate::subject::Subject;

pub(crate) fn confined(subject: &Subject, variant: u8) -> Session {
    let mut limits = Limits::default();
    (limits.steps, limits.memory, limits.depth) = (Some(20_000), 2 << 20, 300);
    let mut session = (subject.session)(variant);
    session.set_limits(limits);
    session.set_files(MemoryFiles::with_capacity(1 << 16));
    session
}

pub(crate) fn assert_is_clear(error: &Error) {
    for error in error.all() {
        assert!(!error.explanation().is_empty());
        if let Some(location) = error.location() {
            assert!(location.text().get(location.span()).is_some(), "{error:?}");
        }
    }
}

/// Any bytes can be checked, worked out and coloured, and each error and token is in real text.
pub fn parses(subject: &Subject, bytes: &[u8]) {
    let (mut session, text) = (confined(subject, 0), decode(bytes));
    for error in session.review("any", &text).iter().chain(&session.eval::<()>(&text).err()) {
        assert_is_clear(error);
        if let Some(location) = error.location() {
            assert!(text.get(location.source_range()).is_some(), "{error:?}");
        }
    }
    let mut end = 0;
    for Token { range, .. } in session.tokens(&text) {
        assert!(end <= range.start && text.get(range.clone()).is_some_and(|it| !it.is_empty()));
        end = range.end;
    }
}

/// Any program can be run with any keys, and the session works afterwards. The first byte picks
/// the options, and a NUL divides the program from the keys. Each further NUL is an interrupt.
pub fn runs(subject: &Subject, bytes: &[u8]) {
    let Some((&variant, bytes)) = bytes.split_first() else { return };
    let mut session = confined(subject, variant);
    let consoles = [Console::Commands, Console::Teletype, Console::Editor, Console::Answers];
    session.set_console(consoles[usize::from(variant >> 6)]);
    let mut parts = bytes.split(|&byte| byte == 0).map(String::from_utf8_lossy);
    if let Err(error) = session.load("any", &parts.next().unwrap_or_default()) {
        assert_is_clear(&error);
    }
    session.start();
    for (n, keys) in parts.take(8).enumerate() {
        if n > 0 {
            session.interrupt();
        }
        session.type_keys(&keys);
        settle(&mut session, 97, 40);
        for name in ["F", "P", "2", "3.1"] {
            let _ = session.call::<()>(name, &[1][..n % 2]);
        }
        let _ = session.eval::<()>(&keys);
        assert!(session.frames().take(3).all(|frame| !frame.name().is_empty()));
        assert!(session.variables().take(99).all(|variable| !variable.name().is_empty()));
    }
    session.end_input();
    settle(&mut session, 5000, 40);

    session.set_console(Console::Answers);
    session.set_limits(Limits::default());
    session.interrupt();
    assert_eq!(session.run(1), Stop::Interrupted);
    session.enter("TYPE \"STILL HERE\"");
    assert_eq!(settle(&mut session, 100_000, 40), []);
    assert!(session.take_paper().contains("STILL HERE"));
}

/// Runs until nothing is left to do, or for so many turns, and returns the errors on the way.
fn settle(session: &mut Session, fuel: u64, turns: usize) -> Vec<Error> {
    let mut errors = Vec::new();
    for _ in 0..turns {
        match session.run(fuel) {
            Stop::Finished | Stop::Input => break,
            Stop::Timer(time) => session.elapse(time),
            Stop::Failed(error) => errors.push(error),
            _ => {}
        }
    }
    for error in &errors {
        assert_is_clear(error);
    }
    errors
}

/// Two numbers, with a space between them, print as they read and obey the laws of arithmetic.
/// The language can read, work and print them in every arithmetic.
pub fn numbers(subject: &Subject, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (a, b) = text.split_once(' ').unwrap_or((&text, "1"));
    if let (Ok(a), Ok(b)) = (a.parse::<Decimal>(), b.parse::<Decimal>()) {
        assert_eq!(a.to_string().parse(), Ok(a));
        assert_eq!(a.checked_add(b), b.checked_add(a));
        assert_eq!(a.checked_mul(b), b.checked_mul(a));
        assert_eq!(a.checked_sub(b), b.checked_sub(a).map(|difference| -difference));
        assert_eq!(a.checked_div(a), (a != Decimal::ZERO).then(|| 1.into()));
        if let Some(difference) = a.checked_sub(b).filter(|&it| it != Decimal::ZERO) {
            assert_eq!(difference.cmp(&Decimal::ZERO), a.cmp(&b));
        }
    }
    for mut session in [0, 1, 3].map(|variant| confined(subject, variant)) {
        session.set_console(Console::Answers);
        assert_eq!(session.load("sums", subject.sums), Ok(()));
        session.type_keys(&format!("{a}\n{b}\n"));
        session.end_input();
        settle(&mut session, u64::MAX, 20);
    }
}
