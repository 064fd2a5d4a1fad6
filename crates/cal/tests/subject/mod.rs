//! CAL, as the shared tests and the fuzz targets see it.

use rubout_cases::Subject;

fn session(variant: u8) -> rubout_cal::Session {
    let mut options = rubout_cal::Options::default();
    options.heading = (variant & 1 == 1).then(|| "HEAD".to_owned());
    rubout_cal::session(options)
}

const GRAMMAR: &[(char, &str)] = &[
    (
        'p',
        "DEFINE F[X] = e\nDEFINE G[A,X]: TO STEP 4.1\nFORM 1:\nV %%%%%.%% ########\n\
         1.1 s\n1.2 s\n1.3 s\n2.1 s\n2.2 s\n3.1 s\n3.2 s\n3.3 TYPE A, B\n4.1 s\n4.2 RETURN e\n\
         A = 1 WHERE B = 2 & I = 3 & X = 4\nC(I) = I FOR I = -9 TO 30\nOPEN DISPLAY 1\n\
         DO PART 1, FOR J = 1, 2\nTO STEP 2.1",
    ),
    ('s', "c|c|c m|c m m|TO STEP t IF e|DONE IF e|PAUSE IF e"),
    (
        'c',
        "SET v = e|SET v = e|TYPE e, e|TYPE IN FORM 1: e|DO PART 3|DO STEP t|DEMAND v|PLOT: e, e",
    ),
    ('m', "IF e|UNLESS e|FOR I = e TO n|FOR v = n BY n TO n, n|WHERE v = e|UNTIL (X ← X + 1) > n"),
    ('t', "3.3|3.2|3.1|2.2|2.1"),
    ('e', "a|a + a|a - a|a*a|a/n|a MOD n|a^n|(a < a)|(a # a AND a OR NOT a)|-a"),
    ('a', "n|v|v|(e)|(v ← e)|(IF e THEN e ELSE e)|SUM(I = 1 TO n: e)|MAX(e, e)|F[e]|G[v]|SIN(e)|$"),
    ('v', "A|B|I|X|C(I)|C(n)"),
    ('n', "1|2|3|7|.5|12.25"),
];

pub(crate) const SUBJECT: Subject = Subject {
    session,
    grammar: GRAMMAR,

    typing: |expression| format!("1.0 ;\n1.1 TYPE {expression}"),
    most_brackets: 200,
    sums: "DEMAND A,B\nTYPE A,A+B,A*B\nTYPE A MOD B\nTYPE A^B\nTYPE LOG10 A\nTYPE EXP A
        TYPE TAN A,ATAN(A,B),IP A,FP A,C(A)←1",
    squares: "1.0 DEMAND X\n1.1 TYPE X*X",
    starts: "\nDO PART 1",
    counts: "N = 0\n1.1 N = N + 1 WHILE 1",
    halves: ("HALF", "1.1 TYPE HALF[84]\n1.2 TYPE HALF[]"),
    saves: "DUMP TO /A/",
    recurses: "DEFINE F[N] = IF N = 1 THEN 1 ELSE F[N - 1]\nTYPE F[50]",
    hoards: &[
        "A(I, I) = 1 FOR I = 1 TO 50000",
        "TYPE I FOR I = 1 TO 50000",
        "OPEN DISPLAY 1\nPLOT DOTS: 0, 0 FOR I = 1 TO 50000",
    ],
    repeats: |sum| {
        (10..30).fold("1.01 X = 0\n".to_owned(), |text, n| format!("{text}1.{n} Y = {sum}\n"))
    },
};
