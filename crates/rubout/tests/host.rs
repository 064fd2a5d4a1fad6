//! A host whose only dependency is `rubout`. It must keep working, unchanged, in every release.

use std::error::Error;

use rubout::{ErrorKind, Language, Limit, Limits, Stop, TokenKind};

type Outcome = Result<(), Box<dyn Error>>;

/// A host calls a script's function, and the script calls the host's.
fn pricing() -> Outcome {
    let mut cal = Language::Cal.session();
    cal.function("VAT", |net: f64| net / 5.0)?;
    cal.load("price.cal", "DEFINE P[N, Q] = N*Q + VAT[N*Q]")?;
    assert_eq!(cal.call::<f64>("P", (12.5, 4))?, 60.0);
    assert_eq!(cal.eval::<i64>("2*P[10, 1]")?, 24);
    assert!(cal.eval::<bool>("1 < 2")?);
    assert!(cal.eval::<i64>("1/2").is_err(), "a conversion is exact, or it fails");
    assert!(cal.function("TAX_RATE", || 1).is_err(), "CAL could never call it");
    assert_eq!(cal.take_paper(), "");
    Ok(())
}

/// Whole arrays go in and out, and FOCAL's groups are called by number.
fn arrays() -> Outcome {
    let mut focal = Language::Focal.session();
    focal.load("double.fc", "2.1 F I=1,N; S A(I)=2*A(I)")?;
    focal.set("N", &[], 3)?;
    focal.set_array("A", 1, &[1.5, 2.0, 4.0])?;
    focal.call::<()>("2", ())?;
    assert_eq!(focal.array::<f64>("A", 1..=3)?, [3.0, 4.0, 8.0]);
    assert!(
        focal
            .variables()
            .any(|v| v.name() == "A" && v.subscripts() == [3] && v.value().to_f64() == 8.0)
    );
    Ok(())
}

/// Keys are only ever answers, and each kind of failure can be told from the others.
fn strangers() -> Outcome {
    let mut cal = "cal".parse::<Language>()?.session();
    cal.load("square.cal", "1.1 DEMAND X\n1.2 TYPE X*X")?;
    cal.start();
    cal.type_keys("12\nDELETE ALL\n");
    cal.finish()?;
    assert!(
        cal.take_paper().ends_with("X*X = 144\n")
            && cal.listing().is_some_and(|text| text.contains("DEMAND"))
    );

    let mut limits = Limits::default();
    limits.steps = Some(1000);
    cal.set_limits(limits);
    assert_eq!(cal.eval::<f64>("SUM(I = 1 TO 1E9: I)").unwrap_err().limit(), Some(Limit::Steps));
    assert!(cal.usage().steps >= 1000 && cal.usage().memory > 0 && cal.limits() == limits);

    cal.function("LOOKUP", |_: i64| "x".parse::<i64>())?;
    let error = cal.eval::<i64>("LOOKUP[1]").unwrap_err();
    assert!(error.source().is_some_and(|source| source.is::<std::num::ParseIntError>()));
    Ok(())
}

/// An editor gets colours, and places in the very text that it gave.
fn editing() -> Outcome {
    let text = "  1.1\ttype “é”, 2*-3";
    assert_eq!(Language::detect("notes.txt", b"1.1 S A=FSQT(2); T A,!\n"), Some(Language::Focal));
    let words = |kind| {
        Language::Focal
            .tokens(text)
            .filter(|token| token.kind == kind)
            .map(|token| &text[token.range])
            .collect::<Vec<_>>()
    };
    assert_eq!((words(TokenKind::Keyword), words(TokenKind::Text)), (vec!["type"], vec!["“é”"]));
    let error = Language::Focal.session().check("p.fc", text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert_eq!(&text[error.location().ok_or("no location")?.source_range()], "-");
    Ok(())
}

/// A run stops before a line, shows where it is, and can be taken back to any snapshot.
fn debugging() -> Outcome {
    let mut cal = Language::Cal.session();
    cal.load(
        "sum.cal",
        "1.1 S = 0\n1.2 DO PART 2 FOR I = 1 TO 3\n2.1 S = S + I\n2.2 T = S\nDO PART 1",
    )?;
    cal.set_breakpoints("sum.cal", &[3])?;
    cal.start();
    assert_eq!(cal.run(10_000), Stop::Breakpoint);
    assert_eq!(cal.frames().map(|frame| frame.line()).take(2).collect::<Vec<_>>(), [3, 2]);
    let before = cal.snapshot()?;
    assert_eq!(cal.step_line(10_000), Stop::Breakpoint);
    assert_eq!(cal.frames().next().map(|frame| frame.line()), Some(4));
    assert_eq!(cal.eval::<i64>("S")?, 1);
    cal.set_breakpoints("sum.cal", &[])?;
    cal.finish()?;
    assert_eq!(cal.eval::<i64>("S")?, 6);

    // Another session, on another thread, takes it up from there with nothing parsed again.
    let mut other = Language::Cal.session();
    other.restore(&before)?;
    other.set("S", &[], 100)?;
    let sum = std::thread::spawn(move || other.finish().and_then(|()| other.eval::<i64>("S")));
    assert_eq!(sum.join().unwrap()?, 106);
    Ok(())
}

fn main() -> Outcome {
    [pricing, arrays, strangers, editing, debugging].into_iter().try_for_each(|example| example())
}
