//! The BK-0010's FOCAL, as the seeded tests and the fuzz targets see it.

use rubout_cases::Subject;
use rubout_focal::{Dialect, Files, MemoryFiles, Options, Pace, Session, Stop, bk0010};

fn session(variant: u8) -> Session {
    let mut options = Options::default();
    options.dialect = Dialect::Bk0010;
    options.pace = match variant & 5 {
        1 => Pace::Full,
        5 => Pace::Original,
        _ => Pace::Batch,
    };
    options.use_seed = variant & 2 != 0;
    rubout_focal::session(options)
}

const GRAMMAR: &[(char, &str)] = &[
    ('p', "1.1 S L=3.1;l\n1.2 l\n1.3 l\n2.1 l\n2.2 l\n3.1 l\n3.2 l\n3.3 T B,I,!"),
    ('l', "c|c;l|c;l|F v=n,n;l|F v=e,n,e;l|I (e)t,t,t|I (e)t;l|G t|R|c;?c?"),
    ('c', "S v=e|S v=e|T e,!|T \"X\",%4.02,e|D t|D 2|A v|T $|X d|X d|W 2.1"),
    ('d', "FCHR(k,k,k)|FK(e,e)|FT(1,e,e)|FV(1,e,e)|FX(1,177662)|FX(-1,177664,e)|FX(-1,77776,e)"),
    ('k', "8|10|12|19|20|22|23|24|26|29|31|57|65|132|140|146|149|150|153|155|157"),
    ('t', "3.3|3.2|L|2.2|2.1|1.3"),
    ('e', "a|a+a|a-a|a*a|a/n|-a|a^n|a+a*a-a"),
    ('a', "n|v|v|(e)|FITR(e)|FSIN(e)|FSBR(3,e)|FSQT(n)|FRAN()"),
    ('v', "B|I|&|C(I)|B(e,e)"),
    ('n', "1|2|3|7|.5|12.25|0|300"),
];

pub(crate) const SUBJECT: Subject = Subject {
    session,
    grammar: GRAMMAR,
    typing: |expression| format!("1.1 TYPE {expression}"),
    most_brackets: 200,
    sums: "A A,B\nT %,A,A+B,A*B,%8.03,A,%99.99,B\nT A/B\nT A^B\nT FSQT(A)\nT FLOG(A)\nT FEXP(A)
        T FSIN(A),FTAN(A),FATAN(A),FITR(A),C(A,B),FRAN(A)\nT FASIN(A)\nX FV(1,A,B)\nD B",
    squares: "1.1 ASK X; TYPE X*X",
    starts: "\nGO",
    counts: "1.1 SET N=N+1; GOTO 1.1",
    halves: ("FNEW", "1.1 TYPE FNEW(84); TYPE FNEW(-1)"),
    saves: "LIBRARY SAVE A",
    recurses: "1.1 SET N=N+1; IF (50-N) 1.2; DO 1.1\n1.2 RETURN",
    hoards: &["FOR I=1,50000; SET A(I)=1", "FOR I=1,50000; TYPE I"],
    repeats: |sum| (10..30).map(|n| format!("1.{n} SET X={sum}\n")).collect(),
};

/// The tape image that LIBRARY SAVE makes of a listing.
pub(crate) fn image_of(listing: &str) -> Option<Vec<u8>> {
    let (mut session, mut files) = (session(0), MemoryFiles::default());
    session.set_files(files.clone());
    session.load("listing", listing).ok()?;
    session.enter("LIBRARY SAVE A");
    (session.run(u64::MAX) == Stop::Finished).then(|| files.read("A.bin").ok())?
}

/// Any file is refused, or read as text that can be checked. An image's text can be saved, and then
/// reads the same however often that is done.
pub(crate) fn loads(bytes: &[u8]) {
    let Ok(text) = bk0010::read(bytes) else { return };
    rubout_cases::properties::parses(&SUBJECT, text.as_bytes());
    if let Some(image) = bk0010::is_image(bytes).then(|| image_of(&text)).flatten() {
        let again = bk0010::read(&image).expect("a sound image");
        assert_eq!(again.lines().count(), text.lines().count());
        assert_eq!(image_of(&again), Some(image));
    }
}
