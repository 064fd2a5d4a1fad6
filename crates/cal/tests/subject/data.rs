//! CAL's data files, as the seeded test and the fuzz target see them.

use rubout_cal::{Files, MemoryFiles, Stop};

/// Each kind of file: its name, the bytes that it starts with, and steps that read all of it.
const KINDS: [(&str, &[u8], &str); 4] = [
    ("T", b"", "OPEN \"T\" FOR INPUT AS FILE 1\nREAD FROM 1: X WHILE 1"),
    ("T.csv", b"", "OPEN \"T.csv\" FOR INPUT AS FILE 1\nREAD FROM 1: X WHILE 1"),
    ("N", b"RUBOUTN\x01", "OPEN \"N\" FOR INPUT AS FILE 1\nINPUT FROM 1: X WHILE 1"),
    ("D", b"RUBOUTD\x01", "OPEN \"D\" AS DRUM\nDRUM A\nTYPE A(1)"),
];

/// Reading any bytes comes to an end, and explains any error. The file is left as it was, unless
/// it is a drum whose torn end has been warned of. The first byte picks the kind.
pub(crate) fn reads(bytes: &[u8]) {
    let [kind, bytes @ ..] = bytes else { return };
    let (name, start, steps) = KINDS[usize::from(*kind) % KINDS.len()];
    let (mut files, contents) = (MemoryFiles::default(), [start, bytes].concat());
    files.replace(name, &contents).expect("room");
    let mut session = rubout_cal::session(Default::default());
    session.set_files(files.clone());
    session.enter(steps);
    match session.run(100 * contents.len() as u64 + 10_000) {
        Stop::Failed(error) => assert!(!error.explanation().is_empty()),
        stop => assert_eq!(stop, Stop::Finished),
    }
    let is_mended = name == "D" && !session.take_warnings().is_empty();
    assert!(is_mended || files.read(name).is_ok_and(|after| after == contents));
}
