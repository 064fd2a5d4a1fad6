//! What is typed at DIAL's prompt is unsaved work, and its listing loads again.

use rubout_dial::{Session, Stop};

fn session() -> Session {
    rubout_dial::session(Default::default())
}

fn typed(session: &mut Session, keys: &str) -> String {
    session.type_keys(keys);
    assert_eq!(session.run(100_000), Stop::Finished, "{keys}");
    session.take_paper()
}

/// Another session, which has loaded the listing of this one.
fn rescued(old: &Session) -> Session {
    let (listing, mut new) = (old.unsaved_listing().unwrap(), session());
    assert_eq!(new.load("rescued.dial", &listing), Ok(()), "{listing}");
    assert!(!new.has_unsaved_changes());
    new
}

#[test]
fn only_declarations_and_procedures_are_unsaved_work() {
    let mut session = session();
    session.load("p.dial", "TITLE T\nBEGIN NEW X END").unwrap();
    typed(&mut session, "X _ 2; TYPE X\n");
    session.type_keys("NEW Y; Y _ Z\n");
    assert!(matches!(session.run(1000), Stop::Failed(_)));
    assert!(!session.has_unsaved_changes());
    typed(&mut session, "NEW Y\n");
    assert!(session.has_unsaved_changes());
    assert_eq!(session.listing(), None, "which is only for what DUMP and LIBRARY SAVE write");
}

#[test]
fn the_listing_has_each_name_and_the_latest_of_each_procedure() {
    let mut old = session();
    typed(
        &mut old,
        "NEW TWICE, OUTER, INNER, A[2, 3], N; INTERNAL N; EXTERNAL EOF\n\
         DISPLAY PROCEDURE PLAIN, 16: BOX\n\
         TWICE _ 'NEW N; N'\n\
         OUTER _ 'INNER _ '1'; TWICE[INNER]'\n\
         TWICE _ 'NEW N; % AGAIN %\n  N + N'\n\
         INNER _ '21'; N _ 5\n",
    );
    let listing = "TITLE TYPED AT THE PROMPT\nBEGIN\n\
         NEW A[2, 3], INNER, N, OUTER, TWICE;\n\
         DISPLAY PROCEDURE PLAIN, 16: BOX;\nEXTERNAL EOF;\nINTERNAL N;\n\
         OUTER _ 'BEGIN END; TWICE[INNER]';\n\
         TWICE _ 'NEW N; % AGAIN %\n  N + N';\n\
         INNER _ '21';\nEND\n";
    assert_eq!(old.unsaved_listing().unwrap(), listing);
    assert_eq!(typed(&mut rescued(&old), "TYPE OUTER, A[2, 3]\n"), "420");
}

#[test]
fn a_procedure_may_still_be_waiting_for_one_that_it_calls() {
    let mut old = session();
    typed(&mut old, "NEW P, LATER, INSIDE\nP _ 'INSIDE _ '1'; LATER[INSIDE]'\n");
    assert!(rescued(&old).call::<i64>("P", ()).is_err());
    assert_eq!(typed(&mut rescued(&old), "LATER _ 'NEW N; N + 6'\nTYPE P\n"), "7");
}

#[test]
fn a_program_is_listed_with_the_changes_that_have_been_typed() {
    let mut old = session();
    let program = "TITLE T\n% KEPT %\nBEGIN NEW P, Q;\nP _ '1'; Q _ '2';\nTYPE P, Q\nEND";
    old.load("p.dial", program).unwrap();
    typed(&mut old, "NEW R; R _ '3'; P _ 'R'\n");
    let listing = old.unsaved_listing().unwrap();
    assert!(listing.starts_with("TITLE T\n% KEPT %\nBEGIN\n"), "{listing}");
    assert_eq!(rubout_dial::run(&listing, "").unwrap().paper, "32");
}

#[test]
fn a_whole_program_displaces_what_was_typed() {
    let (mut session, program) = (session(), "TITLE T\nBEGIN TYPE 1 END\n");
    typed(&mut session, "NEW P; P _ '7'\n");
    typed(&mut session, program);
    typed(&mut session, program);
    assert!(matches!(&session.take_displaced()[..], [only] if only.contains("P _ '7'")));
    assert_eq!(session.unsaved_listing().unwrap(), program);

    session.load("p.dial", "TITLE U\nBEGIN END").unwrap();
    assert_eq!(session.take_displaced(), [program]);
    assert!(!session.has_unsaved_changes());
}
