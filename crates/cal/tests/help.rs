//! HELP knows every word of CAL, and every message that its examples print.

use rubout_core::session::Help;

const MANUAL: Help = Help(include_str!("../src/help.txt"));

#[test]
fn every_word_has_a_topic() {
    let known = rubout_cal::session(rubout_cal::Options::default()).words();
    let patterns = include_str!("../src/lexer.rs").split('"').flat_map(|text| text.split('|'));
    let is_word = |text: &&str| {
        text.len() > 1 && text.bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit())
    };
    let words: Vec<_> = patterns.filter(is_word).collect();
    assert!(words.contains(&"DEMAND") && words.contains(&"POINTS"));
    for word in words {
        assert!(known.contains(&word), "{word}");
    }
}

#[test]
fn a_whole_message_finds_the_topic_that_is_about_it() {
    for topic in MANUAL.topics().skip_while(|topic| topic.names().next() != Some("?")) {
        let own = MANUAL.answer(topic.names().next().unwrap());
        assert!(own.contains(topic.example.lines().next().unwrap()), "{own}");
        for message in topic.prints.lines().filter(|line| line.starts_with("ERROR")) {
            assert_eq!(MANUAL.answer(message), own, "{message}");
        }
    }
}

#[test]
fn another_languages_word_leads_to_cals() {
    for (word, own) in [("SAVE", "DUMP"), ("print", "TYPE"), ("GO TO", "TO"), ("SQR", "SQRT")] {
        assert_eq!(MANUAL.answer(word), MANUAL.answer(own), "{word}");
    }
}
