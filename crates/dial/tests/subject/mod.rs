//! DIAL, as the shared tests and the fuzz targets see it.

use rubout_cases::Subject;

fn session(_variant: u8) -> rubout_dial::Session {
    rubout_dial::session(rubout_dial::Options::default())
}

const GRAMMAR: &[(char, &str)] = &[
    (
        'p',
        "TITLE MADE\nBEGIN NEW A, B, I, C[9], D[3,3], P, F; DISPLAY PROCEDURE 50: S;\n\
         P ← 'NEW A; s; e';\nS ← 'g; g; g';\nF ← 'WINDOW S AT e, e SIZE 200 AS 1';\n\
         s; s; FRAME F; s;\nDURING 1 DO BEGIN ON NUM DO s; ON PFLAG DO s END;\n\
         ENTERING 2 DO s; DURING 2 DO ON CHAR DO BEGIN s; ENTER 1 END\nEND",
    ),
    (
        's',
        "v ← e|v ← e|TYPE e, NEWLINE|BEGIN s; s END|(IF e THEN (s) ELSE s)|P[e]|FRAME F|DELETE F|\
         FOR I ← e STEP n UNTIL n DO s|WHILE (B ← B + 1) < n DO s|ENTER 2|SET FLAG n|PAUSE n",
    ),
    ('g', "LINE e, e|MOVE TO e, e|DISPLAY e AT e, e|IF SSIZE > 99 THEN S AT e, e SIZE 20|v ← e"),
    ('e', "a|a + a|a - a|a*a|a/n|(a < a)|(a = a OR NOT a > a)|(-a)"),
    ('a', "n|v|v|(e)|(v ← e)|(IF e THEN e ELSE e)|P[e]|INVAL"),
    ('v', "A|B|I|C[n]|D[2, 1]|C[I]"),
    ('n', "1|2|3|7|9"),
];

pub(crate) const SUBJECT: Subject = Subject {
    session,
    grammar: GRAMMAR,
    typing: |expression| format!("TITLE T\nBEGIN TYPE {expression} END"),
    most_brackets: 199, // TYPE's own level counts
    sums: "TITLE T\nBEGIN NEW A; DURING 1 DO ON NUM DO BEGIN TYPE A + INVAL, A*INVAL, A/INVAL; A _ INVAL END END",
    squares: "TITLE T\nBEGIN DURING 1 DO ON NUM DO BEGIN TYPE INVAL*INVAL; ENTER 0 END END",
    starts: "",
    counts: "TITLE T\nBEGIN NEW N; INTERNAL N; WHILE 1 = 1 DO N _ N + 1 END",
    halves: ("HALF", "TITLE T\nBEGIN EXTERNAL HALF; TYPE CALL HALF[84]; CALL HALF END"),
    saves: "TITLE T\nBEGIN EXTERNAL TXTOUT; CALL TXTOUT[0, \"A\", \"B\"] END",
    recurses: "TITLE T\nBEGIN NEW F; F _ 'NEW N; IF N > 1 THEN F[N - 1]'; F[50] END",
    hoards: &[
        "TITLE T\nBEGIN NEW A[50000], I; FOR I _ 1 STEP 1 UNTIL 50000 DO A[I] _ 1 END",
        "TITLE T\nBEGIN NEW I; FOR I _ 1 STEP 1 UNTIL 50000 DO TYPE I, \"......\" END",
        "TITLE T\nBEGIN NEW F, I; DISPLAY PROCEDURE P;
         P _ 'FOR I _ 1 STEP 1 UNTIL 50000 DO BEGIN MOVE TO 0, 0; LINE 5, 5 END';
         F _ 'WINDOW P AT 0, 0 SIZE 9'; FRAME F END",
    ],
    repeats: |sum| format!("TITLE T\nBEGIN NEW X; {} END", format!("X _ {sum};").repeat(20)),
};
