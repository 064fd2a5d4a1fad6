//! Files that a visitor opens.

use rubout_web::open_file;
use serde_json::Value;

use crate::page::{Page, parse, program, text};

/// The header, the heading, and then `1.5 Q`.
const IMAGE: &[u8] = b"\xEA\x03\x0C\0\x04\0\0\0C\x8E\x0E\xFC\x80\x01Q\x8E";

/// Opens a file while a program in some language is in the editor.
fn open(name: &str, bytes: &[u8], language: &str) -> Result<Value, String> {
    let listings = open_file(name, bytes, &program(language, "", "").to_string())?;
    Ok(parse(&listings)[0].clone())
}

#[test]
fn a_file_is_known_by_its_name_or_its_text() {
    let wide: Vec<u8> = "1.1 T 1,!\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let listing = open("a", &wide, "cal").unwrap();
    assert_eq!((text(&listing["language"]), text(&listing["text"])), ("focal", "1.1 T 1,!\n"));
    for (name, text, language) in [
        ("A.CAL", "anything", Some("cal")),
        ("a.txt", "1.1 DEMAND X\n1.2 TYPE X FOR I = 1 TO 3\n", Some("cal")),
        ("a.txt", "TITLE T\nBEGIN TYPE 1 END\n", Some("dial")),
        ("a.txt", "1.1 TYPE 1\n", Some("focal")),
        ("a.txt", "1.1 X = 2 IF Y\n", Some("cal")),
        ("a.txt", "City,Size\nCork,2\n", None),
        ("a.csv", "x,y\n1.5,2\n2.5,4\n", None),
        ("a", "1.5\n2.5\n", None),
        ("a", "", None),
    ] {
        let listing = open(name, text.as_bytes(), "focal").unwrap();
        assert_eq!(listing["language"].as_str(), language, "{text}");
    }
}

#[test]
fn a_step_that_line_feed_continues_is_opened_so_that_it_can_be_edited() {
    for file in ["1.1 TYPE 1 +\n2\r\n1.2 X = 1\r\n", "1.2 X = 1\r1.1 TYPE 1 +\n2\r"] {
        let listing = open("a.cal", file.as_bytes(), "focal").unwrap();
        assert!(text(&listing["text"]).contains("1.1 TYPE 1 +\\\n2\n"), "{listing}");
        let page = Page::running("cal", text(&listing["text"]), "");
        assert!(
            page.paper.ends_with("= 3\n") && page.notes.is_empty(),
            "{}{}",
            page.paper,
            page.notes
        );
    }
}

#[test]
fn a_tape_image_is_opened_or_its_error_is_named() {
    let listing = open("GAME", IMAGE, "dial").unwrap();
    assert_eq!((text(&listing["language"]), text(&listing["text"]).trim()), ("focal", "1.50 Q"));
    assert_eq!(listing["image"], Value::from(IMAGE));
    assert!(open("GAME.bin", &IMAGE[..12], "dial").unwrap_err().contains("short"));
}

#[test]
fn a_binary_file_is_refused_in_a_line() {
    for (bytes, kind) in [(&b"%PDF-1.4\n\x01\x02\x03\xFF"[..], "PDF"), (b"PK\x03\x04junk", "zip")] {
        let error = open("a", bytes, "cal").unwrap_err();
        assert!(error.contains(kind) && !error.contains('\n'), "{error}");
    }
}
