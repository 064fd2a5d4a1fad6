//! FOCAL, as the shared tests and the fuzz targets see it.

use rubout_cases::Subject;

fn session(variant: u8) -> rubout_focal::Session {
    let bit = |n: u8| variant >> n & 1 == 1;
    let mut options = rubout_focal::Options::default();
    if bit(0) {
        options.arithmetic = rubout_focal::Arithmetic::Pdp8;
    }
    if bit(1) {
        options.digits = rubout_focal::Digits::Ten;
    }
    if bit(2) {
        options.french = bit(3);
        options.tape = "1.1 TYPE 7\n12,13\n".to_owned();
    }
    rubout_focal::session(options)
}

const GRAMMAR: &[(char, &str)] = &[
    ('p', "1.1 l\n1.2 l\n1.3 l\n2.1 l\n2.2 l\n3.1 l\n3.2 l\n3.3 T A,B,I,!"),
    ('l', "c|c;l|c;l|F v=n,n;l|F v=e,n,e;l|I (e)t,t,t|I (e)t;l|G t|R|c;?c?"),
    ('c', "S v=e|S v=e|T e,!|T \"X\",%4.02,e|T %,e,#|D t|D 2|D 3|A v|T $|S v=FDIS(e,e)|W 2"),
    ('t', "3.3|3.2|3.1|2.2|2.1|1.3"),
    ('e', "a|a+a|a-a|a*a|a/n|-a|a^n|a+a*a-a"),
    ('a', "n|v|v|(e)|FITR(e)|FSIN(e)|FABS(e)|FSQT(n)|FRAN()|FSGN(e)"),
    ('v', "A|B|I|A(I)|B(e)"),
    ('n', "1|2|3|7|.5|12.25|0"),
];

pub(crate) const SUBJECT: Subject = Subject {
    session,
    grammar: GRAMMAR,

    typing: |expression| format!("1.1 TYPE {expression}"),
    most_brackets: 200,
    sums: "A A,B\nT %,A,A+B,A*B,%8.03,A\nT A/B\nT A^B\nT FSQT(A)\nT FLOG(A)\nT FEXP(A)
        T FSIN(A),FCOS(A),FATN(A),FITR(A),C(A)",
    squares: "1.1 ASK X; TYPE X*X",
    starts: "\nGO",
    counts: "1.1 SET N=N+1; GOTO 1.1",
    halves: ("FX", "1.1 TYPE FX(84); TYPE FX(-1)"),
    saves: "LIBRARY SAVE A",
    recurses: "1.1 SET N=N+1; IF (50-N) 1.2; DO 1.1\n1.2 RETURN",
    hoards: &[
        "FOR I=1,50000; SET A(I)=1",
        "FOR I=1,50000; TYPE I",
        "FOR I=1,50000; SET Z=FDIS(1,1)",
    ],
    repeats: |sum| (10..30).map(|n| format!("1.{n} SET X={sum}\n")).collect(),
};
