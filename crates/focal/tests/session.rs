//! What a host sees of FOCAL that a case file cannot show, or not so briefly.

use rubout_focal::{
    Arithmetic, Console, Dialect, Digits, Error, ErrorKind, Files, Limits, MemoryFiles, Options,
    Remedy, Session, Stop,
};

fn session() -> Session {
    rubout_focal::session(Options::default())
}

/// Types keys and runs until they are used up. Gives the errors and then the warnings.
fn converse(session: &mut Session, keys: &str) -> Vec<Error> {
    session.type_keys(keys);
    let mut errors = Vec::new();
    while let Stop::Failed(error) = session.run(u64::MAX) {
        errors.push(error);
    }
    [errors, session.take_warnings()].concat()
}

/// A session at a terminal, with these keys typed already.
fn at_prompt(keys: &str) -> Session {
    let mut session = session();
    session.set_console(Console::Editor);
    session.set_helpful(true);
    assert_eq!(converse(&mut session, keys), []);
    session
}

fn advises(found: &[Error], text: &str) -> bool {
    found.first().and_then(Error::advice).is_some_and(|advice| advice.contains(text))
}

#[test]
fn any_word_is_an_answer_that_equals_its_literal() {
    let words = ["HELLO", "HELP", "MAYBE", "NEVER", "THREE", "MISSISSIPPI", "BEZZZZZZZZZZZZZZZZZZ"];
    let kinds = [
        (Arithmetic::Decimal, Digits::Six),
        (Arithmetic::Pdp8, Digits::Six),
        (Arithmetic::Pdp8, Digits::Ten),
    ];
    for (arithmetic, digits) in kinds {
        for (answer, word) in words.iter().flat_map(|a| words.map(|b| (*a, b))) {
            let mut options = Options::default();
            (options.arithmetic, options.digits) = (arithmetic, digits);
            let program = format!("1.1 A W; I (W-0{word}) 1.3,1.2,1.3\n1.2 T \"SAME\"\n1.3 Q");
            let output = rubout_focal::session(options).play(&program, &answer.to_lowercase());
            assert_eq!(output.unwrap().paper.ends_with("SAME"), answer == word, "{answer} {word}");
        }
    }
}

#[test]
fn no_exponent_makes_a_word_overflow() {
    let words: String = (600..2700).map(|power| format!("HE{power}\n")).collect();
    assert!(rubout_focal::run("FOR I=600,2699; ASK W", &words).is_ok());
}

#[test]
fn titles_and_trailers_are_passed_over() {
    let titles = "LUNAR LANDER|TEST PROGRAM|DICE|ECONOMY|AMAZING|8K GAME|1972 EDITION|********|* * *|\
        *** MAZE ***|-----|PAGE 1|END|A GAME|A M A Z E|GO FISH|RETURN OF THE JEDI|I CHING|12.25.72|\
        ASK THE ORACLE|SET THEORY|TYPE IN YOUR NAME|WRITE A POEM|E A POE|21|Dice, by me (1972)";
    for title in titles.split('|') {
        let mut session = session();
        session.load("p", &format!("{title}\n1.1 T \"OK\"\n{title}\n")).unwrap();
        session.start();
        let found = converse(&mut session, "");
        let lines: Vec<_> =
            found.iter().map(|it| (it.is_warning(), it.location().unwrap().line())).collect();
        assert_eq!(
            (&*session.take_paper(), &lines[..]),
            ("OK", &[(true, 1), (true, 3)][..]),
            "{title}"
        );
    }
}

#[test]
fn a_listing_may_mix_its_line_ends() {
    for dialect in [Dialect::Focal1969, Dialect::Bk0010] {
        let read = |text: &str| {
            let mut options = Options::default();
            options.dialect = dialect;
            let session = rubout_focal::session(options);
            let tokens: Vec<_> =
                session.tokens(text).map(|it| (it.kind, text[it.range].to_owned())).collect();
            (tokens, session.review("p", text), session.play(text, "").unwrap().paper)
        };
        let wanted = read("1.1 T 1\n1.2 T 2\n*1.3 T 3\n1.4 T 4\n");
        for end in ["\r\n", "\n\r", "\r\r\n"] {
            let text = format!("1.1 T 1\r1.2 T 2{end}*1.3 T 3{end}1.4 T 4{end}");
            assert_eq!(read(&text), wanted, "{text:?}");
        }
    }
}

#[test]
fn commands_are_not_taken_for_titles() {
    let commands = "E A|ERASE ALL|erase|GO|G?|goto 1.1|DO ALL|D 1; T 2|T \"HI THERE\"|TYPE TOTAL|\
        S X = 1|F I=1,3; D 1|A \"YOUR AGE\" AGE|ASK X Y|I (X) 1.1|W|L S MINE|*|Q|C A TITLE|40.1 T 1|2 T 1";
    for command in commands.split('|') {
        let found = session().review("p", &format!("{command}\n1.1 Q\n{command}\n"));
        assert!(!found.iter().any(Error::is_warning), "{command}");
    }
}

#[test]
fn a_hosts_value_outlasts_an_erase_whatever_is_left_on_its_line() {
    for erase in ["E;G", "ERASE; TYPE 1; GO", "S Y=1; E; D 1", "E 2; G"] {
        let mut session = session();
        session.load("p", &format!("1.1 T %1,X\n{erase}\n")).unwrap();
        session.set("X", &[], 7).unwrap();
        session.start();
        session.finish().unwrap();
        assert_eq!(session.take_paper(), "= 7", "{erase}");
    }
}

#[test]
fn other_languages_habits_get_a_hint() {
    for (line, hint) in [
        ("IF (X<>1) 1.1", "`IF (X-Y) 2.1, 1.2, 2.1`"),
        ("IF X!=1 THEN 10", "`IF (X-Y) 2.1, 1.2, 2.1`"),
        ("I (X==1) 1.1", "`IF (X-Y) 1.2, 2.1`"),
        ("I (X>=1) 1.1", "`IF (Y-X) 2.1, 2.1`"),
        ("TYPE 2**3", "`^`"),
        ("FOR I=1 TO 9 STEP 2", "`FOR I=1,2,9"),
        ("TYPE LN(2)", "FLOG"),
        ("TYPE FLN(2)", "FLOG"),
        ("set x=1+sqrt(2)", "FSQT"),
        ("TYPE SIN(0)", "FSIN"),
        ("PRINT 2", "TYPE"),
        ("INPUT X", "ASK"),
        ("TYPE F(3)", "starts with F"),
        ("2+2", "`TYPE 2+2`"),
        ("2.5*2", "`TYPE 2+2`"),
        ("(1+2)*3", "`TYPE 2+2`"),
        ("X=1", "SET"),
        ("A = 1", "SET"),
        ("RUN", "GO"),
        ("QUIT", "EXIT"),
    ] {
        let found = converse(&mut at_prompt(""), &format!("{line}\n"));
        assert!(advises(&found, hint), "{line}: {found:?}");
    }
}

#[test]
fn an_array_that_is_set_may_have_a_functions_name() {
    assert_eq!(at_prompt("S LN(1)=LN(1)+2; T %1, LN(1), LN(2)\n").take_paper(), "= 2= 0");
}

#[test]
fn a_later_focal_is_named() {
    for (listing, dialect) in [
        ("1.1 T 1\n40.1 T 2", "the BK-0010's"),
        ("1.1 D 40", "the BK-0010's"),
        ("1.1 X FCHR(12)", "the BK-0010's"),
        ("1.1 XECUTE FK(1,1)", "like the BK-0010's"),
        ("1.1 S C=FIN()", "U/W FOCAL"),
        ("1.1 T 2*-3\n1.2 S Z=FOUT(7)", "U/W FOCAL"),
        ("1.1 S FISL(20,N$)\n1.2 G 40.1\n40.1 T 1", "FOCAL-65"),
        ("1.1 S Z=FOUT(7)\n1.2 S Z=FMEM(1,2)", "FOCAL-65"),
        ("1.1 Set x=3.\n1.2 To step 1.1.", "JOSS"),
        ("1.1 SET X=3.\n1.2 TYPE 2*-3.", "2*(-3)"),
        ("1.1 IF X-1 1.2,1.3", "IF without brackets"),
        ("1.1 X = 1\n1.2 T \"FCHR(1)\"; C FIN()", "use SET"),
    ] {
        let error = rubout_focal::run(listing, "").unwrap_err().error;
        assert!(advises(std::slice::from_ref(&error), dialect), "{listing}: {error:?}");
        assert_eq!(error.remedy() == Some(Remedy::OtherDialect), dialect.contains("BK-0010"));
    }
}

#[test]
fn french_is_not_taken_for_a_later_focal() {
    let mut options = Options::default();
    options.french = true;
    let failure = rubout_focal::session(options).play("1.1 O X=2*-3\n1.2 I 1.1", "").unwrap_err();
    assert!(advises(&[failure.error], "2*(-3)"));
}

#[test]
fn a_wrong_word_at_the_prompt_erases_nothing() {
    for line in
        ["EDIT 1.1", "END", "ECHO A", "exit 0", "exit;", "E=2", "ERASE AGE", "T !;ELSE", "LET C X"]
    {
        let mut session = at_prompt("1.1 T 1\nS X=5\n");
        let listing = session.listing();
        let found = converse(&mut session, &format!("{line}\n"));
        assert!(matches!(&found[..], [only] if only.is_warning()), "{line}: {found:?}");
        assert_eq!((session.listing(), session.get("X", &[])), (listing, Some(5.into())), "{line}");
    }
    assert_eq!(at_prompt("1.1 T 1\nERA AL\n").listing(), None);
}

#[test]
fn a_line_that_a_stray_number_replaces_is_shown() {
    for line in ["1.5\n", "1.5+2\n"] {
        let found = converse(&mut at_prompt("1.5 T \"PRECIOUS\"\n"), line);
        assert!(found[0].explanation().ends_with("T \"PRECIOUS\""), "{found:?}");
    }
}

#[test]
fn exit_leaves_and_the_host_can_see_what_is_unsaved() {
    let mut session = at_prompt("1.1 T 1\n1.2 T 2\n");
    session.set_files(MemoryFiles::default());
    for (keys, is_unsaved) in [("S X=5\n", true), ("L S MINE\n", false), ("E 1.2\nS X=5\n", true)] {
        session.type_keys(&format!("{keys}exit\n"));
        assert_eq!(
            (session.run(u64::MAX), session.has_unsaved_changes()),
            (Stop::Exit, is_unsaved)
        );
        assert_eq!(session.get("X", &[]), Some(5.into()));
    }
}

#[test]
fn an_empty_save_asks_at_a_terminal() {
    for (reply, is_kept) in [("n\n", true), ("y\n", false)] {
        let (mut session, mut files) = (at_prompt(""), MemoryFiles::default());
        files.replace("GAME.fc", b"1.1 T 1\n").unwrap();
        session.set_files(files.clone());
        session.type_keys("L S GAME\n");
        assert_eq!(session.run(u64::MAX), Stop::Input);
        converse(&mut session, reply);
        assert_eq!(files.read("GAME.fc").unwrap() == b"1.1 T 1\n", is_kept);
    }
}

#[test]
fn compacting_keeps_lines_that_the_limits_would_refuse() {
    let mut session = at_prompt(&format!("1.1 T %1,{}7{}\n", "(".repeat(50), ")".repeat(50)));
    let mut limits = Limits::default();
    (limits.nesting, limits.line_length, limits.memory) = (2, 20, 1 << 20);
    session.set_limits(limits);
    // Were the old code kept, these would not fit in the memory.
    assert_eq!(converse(&mut session, &("1.2 T 8\n".repeat(5000) + "GO\n")), []);
    assert_eq!(session.take_paper(), "= 7= 8");
}

#[test]
fn an_error_has_the_periods_message_and_a_place() {
    let error = rubout_focal::run("C\n1.1 SET X=2+1/0", "").unwrap_err().error;
    assert_eq!((error.kind(), error.message()), (ErrorKind::Arithmetic, "?28.73 @ 01.10"));
    let place = error.location().unwrap();
    assert_eq!((place.line(), &place.text()[place.span()]), (2, "1/0"));
}

#[test]
fn an_error_in_a_typed_program_names_its_line() {
    let found = converse(&mut at_prompt("1.1 DO 2.5\n2.5 T 1/0\n"), "GO\n");
    assert_eq!(found[0].to_string(), "line 02.50: division by zero");
}

#[test]
fn a_signal_does_group_31() {
    let mut session = session();
    session.enter("1.1 IF (-N) 1.2; GOTO 1.1\n1.2 QUIT\n31.1 SET N=5\nGO");
    assert_eq!(session.run(1000), Stop::OutOfFuel);
    session.signal();
    assert_eq!((session.run(1000), session.get("N", &[])), (Stop::Finished, Some(5.into())));
}

#[test]
fn help_leads_from_another_languages_word_to_focals() {
    for (foreign, own) in [("SQRT", "FSQT"), ("rnd", "FRAN"), ("PRINT", "TYPE"), ("RUN", "GO")] {
        let mut session = at_prompt(&format!("HELP {foreign}\n"));
        assert_eq!(session.take_paper(), at_prompt(&format!("HELP {own}\n")).take_paper());
        assert!(session.words().contains(&own) && !session.words().contains(&foreign));
    }
}

#[test]
fn help_knows_every_initial_and_error_code() {
    let help = |subject: &str| at_prompt(&format!("HELP {subject}\n")).take_paper();
    let source =
        [include_str!("../src/dec/error/mod.rs"), include_str!("../src/dec/error/syntax.rs")]
            .concat();
    let is_code = |text: &&str| text.len() == 5 && text.as_bytes()[2] == b'.';
    let codes: Vec<_> = source.split('"').filter(is_code).collect();
    assert!(codes.len() > 30);
    for subject in codes.into_iter().chain("A C D E F G I L M Q R S T W * ?".split(' ')) {
        assert!(help(subject).contains("Example:"), "{subject}");
    }
    assert_eq!(help("?28.73 @ 01.40"), help("28.73"));
}
