//! Tape images, listings and LIBRARY.

use encoding_rs::{KOI8_R, UTF_8, WINDOWS_1251};
use rubout_focal::bk0010::{ImageError, is_image, read};
use rubout_focal::{ErrorKind, Files, Limits, MemoryFiles, Pace, Session, Stop};

use crate::subject::image_of;
use crate::{obey, session};

const PROGRAM: &str = "1.10 T \"{014}Да {173}012}■\",!\n1.165 C\n105.12 S X=2*(1+3)\n";
/// Where the heading's link is, and the first line's.
const LINKS: [usize; 2] = [4, 26];

fn with_files(named: &[(&str, &[u8])]) -> (Session, MemoryFiles) {
    let (mut session, mut files) = (session(Pace::Batch), MemoryFiles::default());
    for (name, bytes) in named {
        files.replace(name, bytes).unwrap();
    }
    session.set_files(files.clone());
    (session, files)
}

fn failure(session: &mut Session, line: &str) -> String {
    session.enter(line);
    let Stop::Failed(error) = session.run(u64::MAX) else { panic!("{line} has not failed") };
    assert_eq!(error.kind(), ErrorKind::File);
    error.explanation().to_owned()
}

#[test]
fn an_image_is_laid_out_as_the_rom_has_it() {
    let header = b"\xEA\x03\x20\0\x14\0\0\0C:  \xE6\xEF\xEB\xE1\xEC-\xE2\xEB0010\x8E\0";
    assert_eq!(
        image_of("2.5 T 1+2").unwrap(),
        [&header[..], b"\xFE\xFB\x80\x02T\x801\x812\x8E"].concat()
    );
}

#[test]
fn an_image_keeps_every_code_and_line_number() {
    let image = [image_of(PROGRAM).unwrap(), b"spare".into()].concat();
    assert!(is_image(&image));
    assert_eq!(read(&image).unwrap(), PROGRAM);
}

#[test]
fn an_image_may_lack_its_header() {
    let mut image = image_of(PROGRAM).unwrap().split_off(4);
    assert_eq!(read(&image).unwrap(), PROGRAM);
    assert!(matches!(read(&image[..30]), Err(ImageError::BadLink(_))));
    // Some authors wrote over the heading.
    image[8] = b'X';
    assert!(is_image(&image));
    assert_eq!(read(&image).unwrap(), PROGRAM);
}

#[test]
fn a_damaged_image_is_refused() {
    let image = image_of(PROGRAM).unwrap();
    let changed = |at: usize, word: i16| {
        let mut image = image.clone();
        image[at..at + 2].copy_from_slice(&word.to_le_bytes());
        read(&image)
    };
    assert_eq!(changed(LINKS[1], -2), Err(ImageError::Loop));
    assert_eq!(changed(LINKS[1], -24), Err(ImageError::Loop));
    for link in [3, 4000, -100] {
        assert!(matches!(changed(LINKS[0], link), Err(ImageError::BadLink(_))), "{link}");
    }
    assert_eq!(changed(0, 0o1000), Err(ImageError::MachineCode));
    assert_eq!(read(b"\0\x02\x04\0\xC0\x15\0\0"), Err(ImageError::MachineCode));
    assert_eq!(read(&image[6..]), Err(ImageError::Header));
    for length in 2..image.len() {
        assert_eq!(read(&image[..length]), Err(ImageError::CutShort), "{length}");
    }
}

#[test]
fn any_other_binary_file_is_named() {
    let image = image_of(PROGRAM).unwrap();
    let mut disk = vec![0; 819_200];
    disk[10_240..][..image.len()].copy_from_slice(&image);
    let zip = [b"PK\x03\x04", &image[..]].concat();
    for (bytes, kind) in [(disk, "a disk image"), (zip, "a zip archive")] {
        assert!(!is_image(&bytes));
        assert_eq!(read(&bytes), Err(ImageError::Binary(kind)));
    }
}

#[test]
fn control_z_ends_a_listing_unless_it_is_in_quotes() {
    assert_eq!(read(b"1.1 T \"\x1A\"\n\x1A\n1.1 Q").unwrap(), "1.1 T \"{032}\"\n");
    assert_eq!(read(b"1.1 T 1\x1A2\n1.1 Q").unwrap(), "1.1 T 1");
}

#[test]
fn a_listing_may_be_in_any_of_three_encodings() {
    let texts = [
        "ПРИВЕТ",
        "Привет, мир",
        "ДА ИЛИ НЕТ",
        "введите число",
        "ВАШ ХОД",
        "Конец игры",
        "ВАШ СЧЕТ",
    ];
    for (text, encoding) in
        texts.iter().flat_map(|it| [UTF_8, KOI8_R, WINDOWS_1251].map(|code| (it, code)))
    {
        let listing = format!("1.1 T \"{text}\"\r\n");
        assert_eq!(read(&encoding.encode(&listing).0), Ok(listing), "{}", encoding.name());
    }
}

#[test]
fn get_finds_an_image_before_a_listing() {
    let image = image_of("1.1 T \"IMAGE\"").unwrap();
    let named = [("A.fc", &b"1.1 Q"[..]), ("A.bin", &image), ("игра.foc", b"1.1 T \"\xE4\xE1\"")];
    let (mut session, _) = with_files(&named);
    assert!(obey(&mut session, "L G A;G").ends_with("\nIMAGE"));
    assert!(obey(&mut session, "L G ИГРА;G").ends_with("\nДА"));
}

#[test]
fn a_bad_file_costs_nothing() {
    let image = image_of(PROGRAM).unwrap();
    let named = [("CUT.bin", &image[..30]), ("GOOD.bin", &image), ("V.var", b"X 0 2\nY\n")];
    let (mut session, mut files) = with_files(&named);
    assert!(failure(&mut session, "L S GOOD").contains("empty"));
    assert_eq!(files.read("GOOD.bin").unwrap(), image);
    obey(&mut session, "1.1 Q");
    assert!(failure(&mut session, "S X=1;L G CUT").contains("cut short"));
    assert!(failure(&mut session, "L G NONE").contains("NONE.bin"));
    assert!(failure(&mut session, "L I V").contains("damaged"));
    assert_eq!(
        (session.listing(), session.get("X", &[])),
        (Some("1.10 Q\n".into()), Some(1.into()))
    );
}

#[test]
fn an_empty_program_spares_a_file_that_is_too_large_to_look_into() {
    let large = vec![b'X'; Limits::default().source_bytes + 1];
    let (mut session, mut files) = with_files(&[("BIG.bin", &large)]);
    assert!(failure(&mut session, "L S BIG").contains("larger than any program"));
    assert!(files.read("BIG.bin").unwrap() == large);
}

/// Enters a line that asks a question, replies to it, and gives how that ends and the paper.
fn reply(session: &mut Session, line: &str, keys: &str) -> (Stop, String) {
    session.enter(line);
    assert_eq!([session.run(u64::MAX), session.run(u64::MAX)], [Stop::Input, Stop::Input]);
    session.type_keys(keys);
    (session.run(u64::MAX), session.take_paper())
}

#[test]
fn get_asks_before_it_replaces_unsaved_lines() {
    let (mut session, _) = with_files(&[("A.fc", b"1.1 T \"NEW\""), ("EMPTY.fc", b"")]);
    session.set_attended(true);
    obey(&mut session, "2.1 Q");
    for line in ["L G A", "L G EMPTY"] {
        assert!(matches!(reply(&mut session, line, "n\n").0, Stop::Failed(_)));
        assert_eq!(session.unsaved_listing().as_deref(), Some("2.10 Q\n"));
    }
    let (stop, paper) = reply(&mut session, "L G A;G", "y\n");
    assert_eq!((stop, paper.lines().count()), (Stop::Finished, 3), "{paper}");
    assert!(paper.ends_with("(y/n) y\nNEW") && !session.has_unsaved_changes(), "{paper}");
}

#[test]
fn a_program_that_chains_is_not_asked_and_its_lines_go_to_the_host() {
    let (mut session, _) = with_files(&[("A.fc", b"1.1 T \"NEW\"")]);
    session.set_attended(true);
    obey(&mut session, "2.1 L G A;G");
    assert!(obey(&mut session, "G").ends_with("NEW"));
    assert_eq!(session.take_displaced(), ["2.10 L G A;G\n"]);
}

#[test]
fn no_variables_replace_some_only_if_the_user_agrees() {
    let (mut session, mut files) = with_files(&[("V.var", b"X 0 2\n")]);
    assert!(failure(&mut session, "L O V").contains("variables"));
    assert_eq!(files.read("V.var").unwrap(), b"X 0 2\n");
    session.set_attended(true);
    assert_eq!(reply(&mut session, "L O V", "y\n").0, Stop::Finished);
    assert_eq!(files.read("V.var").unwrap(), b"");
}

#[test]
fn a_save_replaces_machine_code_only_if_the_user_agrees() {
    let code = b"\0\x02\x04\0\xC0\x15\0\0";
    let (mut session, mut files) = with_files(&[("A.bin", code)]);
    obey(&mut session, "1.1 Q");
    failure(&mut session, "L S A");
    assert_eq!(files.read("A.bin").unwrap(), code);
    session.set_attended(true);
    assert!(reply(&mut session, "L S A;T \"DONE\"", "y\n").1.ends_with("DONE"));
    assert_eq!(read(&files.read("A.bin").unwrap()).unwrap(), "1.10 Q\n");
}
