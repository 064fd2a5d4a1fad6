//! Programs, answers and data give the same result however they were saved.

use crate::support::Scratch;

const CAL: &str = "1.1 DEMAND X\n1.2 OPEN \"DATA\" FOR INPUT AS FILE 1\n1.3 READ FROM 1: Y, Z
1.4 TYPE \"SUM\"\n1.5 TYPE IN FORM 1: X^2 + (W _ Y) + Z\nFORM 1:\nIS %%%\n";
const FOCAL: &str = "1.1 ASK X,Y\n1.2 TYPE \"SUM\", %3, X^2+Y, !\n";
const DIAL: &str = "TITLE T\nBEGIN EXTERNAL TXTIN, RDTXT;\nCALL TXTIN[0, \"DATA\", 0];
TYPE \"READ\", CALL RDTXT;\nDURING 1 DO ON NUM DO TYPE INVAL + 1\nEND\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.replace('\n', "\r\n").encode_utf16().flat_map(order).collect()
}

fn punched(text: &str, leader: u8) -> Vec<u8> {
    let holes = text.replace('\n', "\r\n").into_bytes().into_iter().map(|byte| byte | 0x80);
    [leader; 20].into_iter().chain(holes).chain([0xFF, 0xFF]).chain([leader; 20]).collect()
}

/// Ways of saving any text.
const ENCODINGS: [fn(&str) -> Vec<u8>; 13] = [
    |text| text.replace('\n', "\r\r\n").into(),
    |text| text.replace('\n', "\r\0\n").into(),
    |text| text.replace('\n', "\n\r").into(),
    |text| format!("{text}\x1A7\nTYPE 8\n").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| format!("\u{FEFF}{text}").into(),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
    |text| utf16(text, u16::to_le_bytes),
    |text| punched(text, 0),
    |text| punched(text, 0x80),
    |text| text.trim_end().into(),
];

/// Things that editors and people do to a program.
const EDITS: [fn(&str) -> Vec<u8>; 8] = [
    |text| format!("#!/usr/bin/env any\n\n{text}\n\n").into(),
    |text| text.replace("TYPE ", "type\t").into(),
    |text| text.replace("TYPE", "\x1B[1;32mTYPE\x1B[m").into(),
    |text| text.replace(", ", ",\u{A0}").into(),
    |text| text.replace('^', "↑").replace('_', "←").into(),
    |text| text.replace(" \"", " “").replace('"', "”").into(),
    |text| text.bytes().map(|byte| if byte == b'"' { 0x94 } else { byte }).collect(),
    |text| text.replace("\n1.", "\n  1.").into(),
];

#[test]
fn every_saved_form_gives_the_same_paper() {
    for (language, program, answers) in
        [("cal", CAL, "3\n"), ("focal", FOCAL, "3\n4\n"), ("dial", DIAL, "3\n4\n")]
    {
        let run = |program: Vec<u8>, save: fn(&str) -> Vec<u8>| {
            let scratch = Scratch::new();
            scratch.write("program", program).write("DATA", save("10\n20\n"));
            scratch.run(language, &["program"], save(answers))
        };
        let clean = run(program.into(), |text| text.into());
        assert_eq!(clean.status, Some(0), "{clean:?}");
        for (n, save) in ENCODINGS.into_iter().enumerate() {
            assert_eq!(run(save(program), save), clean, "{language}, encoding {n}");
        }
        for (n, edit) in EDITS.into_iter().enumerate() {
            assert_eq!(run(edit(program), |text| text.into()), clean, "{language}, edit {n}");
        }
    }
}
