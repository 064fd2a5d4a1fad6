//! In every language, neither a load nor a save loses anything unasked.

use rubout::{Console, Files, Language, MemoryFiles, Session, Stop};

/// What to type to one of the languages that can save.
struct Commands {
    language: Language,
    /// A line of the program, which prints whatever is put for `#`.
    line: &'static str,
    save: &'static str,
    load: &'static str,
    file: &'static str,
}

const CAL: Commands = Commands {
    language: Language::Cal,
    line: "1.1 TYPE #\n",
    save: "DUMP TO /P/\n",
    load: "LOAD FROM /P/\n",
    file: "P",
};
const FOCAL: Commands = Commands {
    language: Language::Focal,
    line: "1.1 T #\n",
    save: "L S P\n",
    load: "L C P\n",
    file: "P.fc",
};
const BK0010: Commands =
    Commands { language: Language::Bk0010, load: "L G P\n", file: "P.bin", ..FOCAL };
const ALL: [Commands; 3] = [CAL, FOCAL, BK0010];
/// Those whose programs are saved as text.
const TEXTUAL: [Commands; 2] = [CAL, FOCAL];

impl Commands {
    fn line(&self, number: u32) -> String {
        self.line.replace('#', &number.to_string())
    }

    /// The file that is saved for the program that prints this number.
    fn saved(&self, number: u32) -> Vec<u8> {
        let mut user = User::new(self, b"", false);
        assert_eq!(user.types(&(self.line(number) + self.save)), None);
        user.file()
    }
}

/// Someone at a session, whose folder has one file.
struct User {
    session: Session,
    files: MemoryFiles,
    file: &'static str,
}

impl User {
    fn new(commands: &Commands, contents: &[u8], is_attended: bool) -> Self {
        let (mut session, mut files) = (commands.language.session(), MemoryFiles::default());
        files.replace(commands.file, contents).unwrap();
        session.set_files(files.clone());
        session.set_console(Console::Commands);
        session.set_attended(is_attended);
        Self { session, files, file: commands.file }
    }

    /// Types keys, and gives any error.
    fn types(&mut self, keys: &str) -> Option<String> {
        self.session.type_keys(keys);
        loop {
            match self.session.run(u64::MAX) {
                Stop::Failed(error) => return Some(error.explanation().to_owned()),
                Stop::Timer(time) => self.session.elapse(time),
                _ => return None,
            }
        }
    }

    /// Types keys, and says whether that has led to a question.
    fn is_asked(&mut self, keys: &str) -> bool {
        assert_eq!(self.types(keys), None, "{keys}");
        self.session.take_paper().ends_with("(y/n) ")
    }

    fn file(&mut self) -> Vec<u8> {
        self.files.read(self.file).unwrap()
    }

    fn has_unsaved(&self, text: &str) -> bool {
        self.session.unsaved_listing().is_some_and(|listing| listing.contains(text))
    }
}

/// After `prepare`, a save is refused for this `reason`, unless someone is there and agrees.
fn assert_guarded(commands: &Commands, old: &[u8], reason: &str, prepare: impl Fn(&mut User)) {
    for is_attended in [false, true] {
        let mut user = User::new(commands, old, is_attended);
        prepare(&mut user);
        let (old, was_unsaved) = (user.file(), user.session.has_unsaved_changes());
        let error = if is_attended {
            assert!(user.is_asked(commands.save), "{reason}");
            user.types("n\n")
        } else {
            user.types(commands.save)
        };
        assert!(error.as_ref().is_some_and(|it| it.contains(reason)), "{reason}: {error:?}");
        assert_eq!((&user.file(), user.session.has_unsaved_changes()), (&old, was_unsaved));
        if is_attended {
            assert!(user.is_asked(commands.save) && !user.is_asked("Yes\n"));
            assert!(user.file() != old && !user.session.has_unsaved_changes());
        }
    }
}

#[test]
fn typed_lines_are_unsaved_until_a_file_has_them() {
    for commands in ALL {
        let mut user = User::new(&commands, &commands.saved(111), true);
        assert!(!user.is_asked(commands.load) && !user.session.has_unsaved_changes());
        for number in [222, 333] {
            user.types(&commands.line(number));
            assert!(user.has_unsaved(&number.to_string()));
            assert!(!user.is_asked(commands.save) && !user.session.has_unsaved_changes());
            assert_eq!(user.file(), commands.saved(number));
        }
    }
}

#[test]
fn typed_lines_are_unsaved_again_when_their_file_is_destroyed() {
    for (commands, destroy) in [(CAL, "OPEN \"P\" FOR OUTPUT AS FILE 1\n"), (FOCAL, "L D P\n")] {
        let mut user = User::new(&commands, b"", false);
        assert_eq!(user.types(&(commands.line(111) + commands.save + destroy)), None);
        assert!(user.has_unsaved("111"));
    }
}

#[test]
fn deleting_another_programs_file_leaves_nothing_unsaved() {
    for keys in ["L S P\nL S Q\nL D P\n", "L S Q\nL C P\nL D Q\n"] {
        let mut user = User::new(&FOCAL, &FOCAL.saved(111), false);
        assert_eq!(user.types(&(FOCAL.line(222) + keys)), None);
        assert!(!user.session.has_unsaved_changes(), "{keys}");
    }
}

#[test]
fn what_a_loaded_file_erases_is_not_unsaved_work() {
    for (commands, erase) in [(CAL, "DELETE STEP 1.1\n"), (FOCAL, "E A\n"), (BK0010, "E A\n")] {
        let mut user = User::new(&commands, b"", false);
        user.session.load("old", &(commands.line(1) + erase + &commands.line(2))).unwrap();
        assert_eq!(user.types(""), None);
        assert!(user.session.listing().is_some() && !user.session.has_unsaved_changes());
    }
}

#[test]
fn dial_has_unsaved_work_once_a_procedure_is_typed() {
    let mut user = User::new(&Commands { language: Language::Dial, ..CAL }, b"", false);
    assert_eq!((user.types("TYPE 1\n"), user.session.unsaved_listing()), (None, None));
    assert_eq!(user.types("NEW TWICE\nTWICE _ 'NEW N; N + N'\n"), None);
    assert!(user.has_unsaved("N + N"));
}

#[test]
fn a_load_over_unsaved_lines_asks_first() {
    for commands in ALL {
        let mut user = User::new(&commands, &commands.saved(111), true);
        assert!(user.is_asked(&(commands.line(222) + commands.load)));
        assert!(user.types("no\n").is_some() && user.has_unsaved("222"));

        assert!(user.is_asked(commands.load));
        user.session.interrupt();
        user.types("");
        assert!(user.has_unsaved("222"));

        assert!(user.is_asked(commands.load) && !user.is_asked("n\x7Fy\n"));
        assert!(user.session.listing().unwrap().contains("111"));
        assert_eq!(user.session.take_displaced(), [""; 0]);
    }
}

#[test]
fn a_file_with_no_program_does_not_erase_unsaved_lines_unasked() {
    for contents in ["", "these are my notes\nnothing more\n"] {
        let mut user = User::new(&FOCAL, contents.as_bytes(), true);
        assert!(user.is_asked(&(FOCAL.line(222) + FOCAL.load)));
    }
}

#[test]
fn with_nobody_to_ask_the_host_is_left_the_lines() {
    let unattended = ALL.map(|commands| (commands.load.to_owned(), commands, false));
    // A running program is not stopped for a question. CAL's cannot load.
    let chains =
        [FOCAL, BK0010].map(|commands| (format!("1.2 {}G\n", commands.load), commands, true));
    for (keys, commands, is_attended) in unattended.into_iter().chain(chains) {
        let mut user = User::new(&commands, &commands.saved(111), is_attended);
        assert!(!user.is_asked(&(commands.line(222) + &keys)), "{keys}");
        assert!(user.session.listing().unwrap().contains("111"));
        assert!(matches!(&user.session.take_displaced()[..], [only] if only.contains("222")));
    }
}

#[test]
fn an_empty_program_spares_a_good_one() {
    for commands in ALL {
        assert_guarded(&commands, &commands.saved(111), "empty", |_| {});
    }
}

#[test]
fn a_save_spares_what_is_no_program() {
    let others: [(&[u8], &str); 6] = [
        (b"item,cost\nnuts,5\n", "not a listing"),
        (b"1.5,2.5\n3.5,4.5\n", "not a listing"),
        (b"1.5,desk\n2.5,lamp\n", "not a listing"),
        (b"1.5000000 2.2500000\n", "not a listing"),
        (b"Dear Sir,\n", "not a listing"),
        (b"RUBOUTD\x01", "drum"),
    ];
    for commands in ALL {
        for (old, reason) in others {
            let reason = if commands.language == Language::Bk0010 { "replace" } else { reason };
            assert_guarded(&commands, old, reason, |user| _ = user.types(&commands.line(222)));
        }
    }
}

#[test]
fn a_save_spares_the_lines_that_it_would_drop() {
    for (commands, comment) in [(CAL, "; RATES"), (FOCAL, "C RATES")] {
        for unstored in [comment, "#!/usr/bin/env rubout", "TYPE 7"] {
            let text = format!("{unstored}\n{}", commands.line(111));
            let load = |user: &mut User| user.session.load(user.file, &text).unwrap();
            assert_guarded(&commands, text.as_bytes(), unstored, load);
        }
    }
}

#[test]
fn a_save_spares_what_has_been_saved_since() {
    for commands in ALL {
        let (old, newer) = (commands.saved(111), commands.saved(333));
        let edit = |user: &mut User| {
            user.types(&commands.line(222));
            user.files.replace(user.file, &newer).unwrap();
        };
        for keys in [commands.load.to_owned(), commands.line(111) + commands.save] {
            assert_guarded(&commands, &old, "has changed", |user| {
                user.types(&keys);
                edit(user);
            });
        }
        assert_guarded(&commands, &old, "has changed", |user| {
            let text = commands.language.decode(&old).unwrap();
            user.session.load(&format!("/home/me/{}", user.file), &text).unwrap();
            edit(user);
        });
    }
}

#[test]
fn a_listing_replaces_a_listing_unasked() {
    let mistyped = Commands { line: "1.1 X #\n", ..FOCAL };
    let mut user = User::new(&mistyped, b"C-8K FOCAL @1969\r\n\r\n01.10 T 1\r\n", false);
    for number in [222, 333] {
        assert_eq!(user.types(&(mistyped.line(number) + mistyped.save)), None);
    }
    for commands in TEXTUAL {
        let mut user = User::new(&commands, commands.line(111).as_bytes(), false);
        assert_eq!(user.types(&(commands.line(222) + commands.save)), None);
    }
}

#[test]
fn a_listing_that_was_saved_with_errors_is_still_a_listing() {
    let mut user = User::new(&FOCAL, b"C-FOCAL,1969\n\n01.10 T (1\n", false);
    assert_eq!(user.types(&(FOCAL.line(111) + FOCAL.save)), None);
    assert_eq!(user.file(), FOCAL.saved(111));
}

#[test]
fn a_binary_file_is_not_loaded() {
    for commands in ALL {
        let mut user = User::new(&commands, b"%PDF-1.7\n", false);
        let error = user.types(&(commands.line(222) + commands.load));
        assert!(error.is_some_and(|it| it.contains("PDF")) && user.has_unsaved("222"));
    }
}
