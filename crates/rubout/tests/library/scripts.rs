//! The same program in each language.
//!
//! It asks for X, adds that to S three times in a routine, and types 1000 + S. It also has routines
//! for a host to call, a plain variable N, and an array A of five elements.

use rubout::focal::Arithmetic;
use rubout::{Language, Limits, Options, Session, Stop};

/// More fuel than any of these programs needs.
pub(crate) const PLENTY: u64 = 1_000_000;
/// The name that programs are loaded under.
pub(crate) const FILE: &str = "program";

pub(crate) struct Script {
    pub(crate) language: Language,
    arithmetic: Arithmetic,
    pub(crate) text: &'static str,
    /// The line that calls the routine that adds, and the line that adds.
    pub(crate) call_line: usize,
    pub(crate) adding_line: usize,
    /// What to put before the program so that it begins by erasing everything.
    pub(crate) erase: &'static str,
    pub(crate) routines: Routines,
    /// Arguments that suit any of those routines.
    pub(crate) arguments: &'static [i32],
    /// An expression for the third element of A.
    pub(crate) third_element: &'static str,
    /// Makes a program of one statement.
    pub(crate) program: fn(&str) -> String,
    /// The name of a host's function, and an expression that gives it 84.
    pub(crate) host_function: (&'static str, &'static str),
    pub(crate) uncallable: &'static [&'static str],
    /// A program that waits for a key while a file is open, if files can be left open.
    pub(crate) opens_a_file: Option<&'static str>,
}

/// The names of the routines for a host to call.
pub(crate) struct Routines {
    /// Adds 1 to N.
    pub(crate) counts: &'static str,
    /// Gives twice its argument, where a routine can have one.
    pub(crate) doubles: Option<&'static str>,
    /// Calls another, which divides by zero.
    pub(crate) fails: &'static str,
    pub(crate) never_ends: &'static str,
    pub(crate) recurses: &'static str,
}

impl Script {
    pub(crate) fn session(&self) -> Session {
        let mut options = Options::default();
        options.focal.arithmetic = self.arithmetic;
        self.language.session_with(&options)
    }

    pub(crate) fn with(&self, text: &str) -> Session {
        let mut session = self.session();
        session.load(FILE, text).unwrap();
        session
    }

    pub(crate) fn loaded(&self) -> Session {
        self.with(self.text)
    }

    /// A session whose program is waiting for X.
    pub(crate) fn waiting(&self) -> Session {
        let mut session = self.loaded();
        session.start();
        assert_eq!(session.run(PLENTY), Stop::Input);
        session
    }

    /// Text in small letters, unless the language tells those from capitals.
    pub(crate) fn in_small_letters(&self, text: &str) -> String {
        if self.language == Language::Bk0010 { text.to_owned() } else { text.to_lowercase() }
    }

    /// All that the program prints when X is 14.
    pub(crate) fn paper(&self) -> String {
        let paper = self.session().play(self.text, "14\n").unwrap().paper;
        assert!(paper.contains("1042"), "{paper}");
        paper
    }
}

pub(crate) fn limit(session: &mut Session, change: impl FnOnce(&mut Limits)) {
    let mut limits = session.limits();
    change(&mut limits);
    session.set_limits(limits);
}

pub(crate) const ALL: [&Script; 5] = [&CAL, &FOCAL, &PDP8, &BK0010, &DIAL];

pub(crate) const CAL: Script = Script {
    language: Language::Cal,
    arithmetic: Arithmetic::Decimal,
    text: "9.1 S = 0
9.2 DEMAND X
9.3 DO PART 2 FOR I = 1 TO 3
9.4 TYPE 1000 + S
9.5 ; THE END
2.1 S = S + X
DEFINE C[Z] = (N ← N + 1)
DEFINE D[X]: TO STEP 3.1
3.1 X = 2*X
3.2 RETURN X
DEFINE F[Z] = 1 + G[Z]
DEFINE G[Z] = 1/(Z - Z)
DEFINE L[Z] = SUM(I = 1 TO 1E9: 0)
DEFINE R[Z] = 1 + R[Z]
0.1 TO PART 9
",
    call_line: 3,
    adding_line: 6,
    erase: "DELETE ALL\n",
    routines: Routines {
        counts: "C",
        doubles: Some("D"),
        fails: "F",
        never_ends: "L",
        recurses: "R",
    },
    arguments: &[0],
    third_element: "A(3)",
    program: |statement| format!("1.1 {statement}\n"),
    host_function: ("HALF", "HALF[84]"),
    uncallable: &["SUM", "RATE2", "TAX_RATE", "type", ""],
    opens_a_file: Some("1.1 OPEN \"OUT\" FOR OUTPUT AS FILE 1\n1.2 DEMAND X\n"),
};

pub(crate) const FOCAL: Script = Script {
    language: Language::Focal,
    arithmetic: Arithmetic::Decimal,
    text: "1.1 SET S=0
1.2 ASK X
1.3 FOR I=1,3; DO 2
1.4 TYPE %4, 1000+S, !
1.5 QUIT
2.1 SET S=S+X
3.1 SET N=N+1
4.1 DO 5
5.1 SET Z=1/0
6.1 GOTO 6.1
7.1 DO 7
",
    call_line: 3,
    adding_line: 6,
    erase: "ERASE ALL\n",
    routines: Routines { counts: "3.1", doubles: None, fails: "4", never_ends: "6", recurses: "7" },
    arguments: &[],
    third_element: "A(3)",
    program: |statement| format!("1.1 {statement}\n"),
    host_function: ("FNEW", "FNEW(84)"),
    uncallable: &["FKEY", "FSIN", "HALF", ""],
    opens_a_file: None,
};

pub(crate) const PDP8: Script = Script { arithmetic: Arithmetic::Pdp8, ..FOCAL };

pub(crate) const BK0010: Script = Script {
    language: Language::Bk0010,
    text: "1.1 SET S=0
1.2 ASK X
1.3 FOR I=1,3; DO 2
1.4 TYPE %4, 1000+S, !
1.5 QUIT
2.1 SET S=S+X
3.1 SET N=N+1
4.1 DO 5
5.1 SET Z=1/0
6.1 GOTO 6.1
7.1 DO 7
8.1 SET &=2*&
",
    routines: Routines { doubles: Some("8"), ..FOCAL.routines },
    arguments: &[0],
    ..FOCAL
};

pub(crate) const DIAL: Script = Script {
    language: Language::Dial,
    arithmetic: Arithmetic::Decimal,
    text: "TITLE SCRIPT
BEGIN NEW S, X, I, N, A[5], ADD, C, D, F, G, L, R;
INTERNAL S, X, N, A; EXTERNAL HALF;
ADD ← 'NEW Z;
  S ← S + X';
C ← 'NEW Z; N ← N + 1';
D ← 'NEW X; X ← 2*X; X';
F ← 'NEW Z; 1 + G[Z]';
G ← 'NEW Z; 1/(Z - Z)';
L ← 'NEW Z; WHILE 1 = 1 DO Z ← 0';
R ← 'NEW Z; 1 + R[Z]';
S ← 0;
DURING 1 DO ON NUM DO BEGIN
  X ← INVAL;
  FOR I ← 1 STEP 1 UNTIL 3 DO ADD[0];
  TYPE 1000 + S, NEWLINE;
  ENTER 0
END
END
",
    call_line: 15,
    adding_line: 5,
    erase: "",
    third_element: "A[3]",
    program: |statement| format!("TITLE ONE\nBEGIN EXTERNAL HALF; {statement} END\n"),
    host_function: ("HALF", "CALL HALF[84]"),
    uncallable: &["BEGIN", "2ND", "A-B", ""],
    opens_a_file: Some(
        "TITLE OPENS\nBEGIN EXTERNAL TXTOUT; CALL TXTOUT[0, \"A\", \"B\"];
         DURING 1 DO ON NUM DO ENTER 0 END\n",
    ),
    ..CAL
};
