//! What is the BK-0010's own in a host's calls and tokens. The rest is tested in `rubout`.

use rubout_focal::{ErrorKind, Pace, Session, Stop, TokenKind};

use crate::{obey, session};

fn loaded(pace: Pace, text: &str) -> Session {
    let mut session = session(pace);
    session.load("p", text).unwrap();
    session
}

#[test]
fn a_call_leaves_the_parameter_and_the_format_of_a_waiting_run() {
    let text = "1.1 T %2,FSBR(2,7);Q\n2.1 A X;S &=&+X\n3.1 S &=&*&;T %8.04\n3.2 S &=-&;Q";
    let mut session = loaded(Pace::Batch, text);
    session.start();
    assert_eq!(session.run(1000), Stop::Input);
    assert_eq!(session.call::<i32>("3", (5,)), Ok(-25));
    assert_eq!(session.call::<i32>("3.1", (5,)), Ok(25));
    assert_eq!(session.eval::<i32>("FSBR(3,2)").unwrap_err().kind(), ErrorKind::Misuse);
    session.type_keys("1\n");
    session.finish().unwrap();
    assert_eq!(session.take_paper(), ":1\n   8");
}

#[test]
fn a_call_cannot_edit_leave_or_wait() {
    for (statement, kind) in [
        ("E A", ErrorKind::Misuse),
        ("E T", ErrorKind::Misuse),
        ("E 1", ErrorKind::Misuse),
        ("M 1.1", ErrorKind::Misuse),
        ("L G A", ErrorKind::Misuse),
        ("P M", ErrorKind::Misuse),
        ("X FCHR(-1)", ErrorKind::InputEnded),
        ("X FX(1,177662);G 1.1", ErrorKind::InputEnded),
    ] {
        let mut session = loaded(Pace::Batch, &format!("1.1 {statement}"));
        assert_eq!(session.call::<()>("1", ()).unwrap_err().kind(), kind, "{statement}");
        assert_eq!(session.listing(), Some(format!("1.10 {statement}\n")));
    }
}

#[test]
fn a_call_keeps_no_pace_and_draws_on_the_screen() {
    let mut session = loaded(Pace::Original, "1.1 F I=1,1000;\n1.2 T \"A\"");
    session.call::<()>("1", ()).unwrap();
    let screen = session.picture().raster().unwrap();
    assert_eq!(screen.letters().next().unwrap()[0].character, 'A');
}

#[test]
fn a_hosts_function_takes_any_number_of_arguments() {
    let mut session = session(Pace::Batch);
    assert!(session.eval::<i32>("FNEW(1)").unwrap_err().message().starts_with("?02"));
    session.define("FNEW", |call| Ok(call.count().into()));
    session.function("FCOM", |a: i32, b: i32| 10 * a + b).unwrap();
    assert_eq!(
        obey(&mut session, "T %2,FNEW( ),FNEW(0),FNEW(,,),1+FCOM(1+1,3)"),
        "   0   1   3  24"
    );
    assert!(session.function("FX", || 0).is_err());
}

#[test]
fn tokens_end_where_the_rom_would_end_them() {
    use TokenKind::*;
    let text = "1.1 T\"A\";?T %4.02!X!,Х,1E-5,FK(FOO);L G ИГРА;E A;C ;T";
    let tokens: Vec<_> =
        session(Pace::Batch).tokens(text).map(|it| (it.kind, &text[it.range])).collect();
    let of = |kind| Vec::from_iter(tokens.iter().filter(|it| it.0 == kind).map(|it| it.1));
    assert_eq!(of(LineNumber), ["1.1"]);
    assert_eq!(of(Keyword), ["T\"A\"", "T", "L", "G", "E", "A"]);
    assert_eq!(of(Number), ["4.02", "1E-5"]);
    assert_eq!(
        [of(Name), of(Function), of(Text), of(Comment)],
        [["X!"], ["FK"], ["ИГРА"], ["C ;T"]]
    );
    assert_eq!(of(Invalid), ["Х", "FOO"]);
    assert_eq!(of(Punctuation).concat(), ";?%!,,,();;;");
}
