//! Programs in zip archives.

use std::io::{Cursor, Write};

use rubout::{Archive, ArchiveError, Files, Language, Limits, MemoryFiles, Stop};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const MACHINE_CODE: &[u8] = b"\0\x02\x04\0\xC0\x15\0\0";

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn open(zip: &[u8]) -> Result<Archive, ArchiveError> {
    let mut limits = Limits::default();
    limits.source_bytes = 10_000;
    Archive::open(zip, &limits)
}

fn tape_image(listing: &str) -> Vec<u8> {
    let (mut session, mut files) = (Language::Bk0010.session(), MemoryFiles::default());
    session.set_files(files.clone());
    session.load("listing", listing).unwrap();
    session.enter("LIBRARY SAVE A");
    assert_eq!(session.run(u64::MAX), Stop::Finished);
    files.read("A.bin").unwrap()
}

/// Changes some bytes wherever they occur.
fn patch(zip: &mut [u8], old: &[u8], new: &[u8]) {
    while let Some(at) = zip.windows(old.len()).position(|window| window == old) {
        zip[at..at + new.len()].copy_from_slice(new);
    }
}

#[test]
fn the_only_program_is_found_among_other_files() {
    let image = tape_image("1.1 T \"ИГРА\"");
    let zip = zip_of(&[
        ("README.txt", b"A game."),
        ("loader.bin", MACHINE_CODE),
        ("__MACOSX/._game.fc", b"junk"),
        ("disk.bkd", &[0; 20_000]),
        ("games/game", &image),
    ]);
    assert!(Archive::is_zip(&zip));
    let archive = open(&zip).unwrap();
    let program = archive.choose(None).unwrap();
    assert_eq!((program.name(), program.language()), ("games/game", Language::Bk0010));
    assert_eq!(program.bytes(), image);
}

#[test]
fn one_of_several_is_chosen_by_as_much_of_its_name_as_is_needed() {
    let zip = zip_of(&[("b/Two.fc", b"T 2"), ("one.cal", b"TYPE 1"), ("one.fc", b"T 1")]);
    let archive = open(&zip).unwrap();
    let choose = |name| archive.choose(name).map(|it| it.name()).map_err(|it| it.to_string());
    for name in ["b/Two.fc", "two.FC", "TWO"] {
        assert_eq!(choose(Some(name)), Ok("b/Two.fc"));
    }
    assert_eq!(choose(Some("one.cal")), Ok("one.cal"));
    assert!(choose(None).unwrap_err().ends_with("several programs: b/Two.fc, one.cal, one.fc"));
    assert!(choose(Some("one")).unwrap_err().ends_with("several programs: one.cal, one.fc"));
    assert!(choose(Some("three")).unwrap_err().contains("no program named three; it has b/Two"));
}

#[test]
fn an_archive_with_no_program_says_what_it_has() {
    let error = |files| open(&zip_of(files)).unwrap_err().to_string();
    assert!(error(&[]).ends_with("it has no files"));
    assert!(error(&[("notes.txt", b"Hello")]).ends_with("it has notes.txt"));
    assert!(error(&[("game.bin", MACHINE_CODE)]).contains("machine code"));
}

#[test]
fn no_more_than_the_limit_is_unpacked() {
    let listing = |length| b"1.1 C".iter().copied().chain([b' '; 20_000]).take(length).collect();
    let [fits, too_long, half]: [Vec<u8>; 3] = [10_000, 10_001, 5001].map(listing);
    let is_too_large = |files| matches!(open(&zip_of(files)), Err(ArchiveError::TooLarge { .. }));
    assert!(open(&zip_of(&[("a.fc", &fits)])).is_ok());
    let (one, two) = ([("a.fc", &too_long[..])], [("a.fc", &half[..]), ("b.fc", &half[..])]);
    assert!(is_too_large(&one) && is_too_large(&two));

    let mut liar = zip_of(&one);
    patch(&mut liar, &10_001_u32.to_le_bytes(), &50_u32.to_le_bytes());
    assert!(matches!(open(&liar), Err(ArchiveError::Unusable { .. })));
}

#[test]
fn names_from_russian_dos_are_read_and_control_codes_are_not_passed_on() {
    let mut zip = zip_of(&[("NAME\x1B.fc", b"T 1")]);
    patch(&mut zip, b"NAME", b"\x88\x83\x90\x80");
    assert_eq!(open(&zip).unwrap().programs()[0].name(), "ИГРА?.fc");
}

#[test]
fn a_damaged_archive_never_gives_a_damaged_program() {
    let image = tape_image("1.1 T \"ИГРА\"");
    let zip = zip_of(&[("game.bin", &image)]);
    for at in 0..zip.len() {
        assert!(open(&zip[..at]).is_err(), "cut at {at}");
        let mut changed = zip.clone();
        changed[at] ^= 0xFF;
        if let Ok(archive) = open(&changed) {
            assert_eq!(archive.programs()[0].bytes(), image, "changed at {at}");
        }
    }
}
