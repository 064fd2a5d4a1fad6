//! In every language, a program and its answers mean the same however their lines end.

use rubout::{Decoder, Language};

const PROGRAMS: [(Language, &str); 4] = [
    (Language::Cal, "FORM 1:\nAREA %%%\n\n1.1 DEMAND X, Y\n1.2 TYPE IN FORM 1: X*Y\n"),
    (Language::Focal, "1.1 A X,Y\n\n1.2 T X*Y,!\n"),
    (Language::Bk0010, "1.1 A X,Y\n\n1.2 T X*Y,!\n"),
    (Language::Dial, "TITLE T\n\nBEGIN\nTYPE 12*12\nEND\n"),
];
const ANSWERS: &str = "9\n16\n";

#[test]
fn every_line_end_and_end_mark_gives_the_same_paper() {
    for (language, program) in PROGRAMS {
        let paper = language.session().play(program, ANSWERS).unwrap().paper;
        assert!(paper.contains("144"), "{paper}");
        for end in ["\r", "\r\n", "\r\r\n", "\r\0\n", "\n\r"] {
            for tail in ["", "\x1A", "\x1A\n1.2 TYPE 7\n\x01\x02\x03\x04"] {
                let saved = |text: &str| format!("{text}{tail}").replace('\n', end).into_bytes();
                let program = language.decode(&saved(program)).unwrap();
                let answers = Decoder::for_file().push(&saved(ANSWERS));
                let output = language.session().play(&program, &answers).unwrap();
                assert_eq!(output.paper, paper, "{language:?} {end:?} {tail:?}");
            }
        }
    }
}
