//! The playground's module, called as its worker calls it.

use rubout_web::{Runner, recognise, review};
use serde::de::DeserializeOwned;
use serde_json::Value;

fn member<T: DeserializeOwned>(object: &Value, name: &str) -> Option<T> {
    T::deserialize(&object[name]).ok()
}

fn program(language: &str, text: &str, options: &str) -> String {
    let text = Value::from(text);
    format!(r#"{{"language":"{language}","name":"p","text":{text},"options":{{{options}}}}}"#)
}

/// The language and the text of a file, when a program is `open`.
fn read(name: &str, bytes: &[u8], open: &str) -> (Option<String>, String) {
    let listing = recognise(name, bytes, open).unwrap();
    let listing: Value = serde_json::from_str(&listing).unwrap();
    (member(&listing, "language"), member(&listing, "text").unwrap())
}

/// A runner, and all that its page has been told.
#[derive(Default)]
struct Page {
    runner: Runner,
    paper: String,
    notes: String,
    state: String,
    draft: String,
    listing: Option<String>,
}

impl Page {
    fn running(language: &str, text: &str, options: &str) -> Self {
        Self::default().run(language, text, options)
    }

    fn run(mut self, language: &str, text: &str, options: &str) -> Self {
        self.paper.clear();
        self.runner.begin(&program(language, text, options), true, 1);
        self.settle();
        self
    }

    /// Works until the runner wants something of the page, and takes its news.
    fn settle(&mut self) -> &mut Self {
        while self.runner.work(0.0) == Some(0.0) {}
        let news = self.runner.news("{}").unwrap();
        let news: Value = serde_json::from_str(&news).unwrap();
        for [kind, text] in member::<Vec<[String; 2]>>(&news, "prints").unwrap() {
            *(if kind == "paper" { &mut self.paper } else { &mut self.notes }) += &text;
        }
        self.state = member(&news, "state").unwrap();
        self.draft = member(&news, "draft").unwrap();
        self.listing = member(&news, "listing");
        self
    }

    fn say(&mut self, lines: &[&str]) -> &mut Self {
        for &line in lines {
            self.runner.command(line.to_owned());
        }
        self.settle()
    }
}

#[test]
fn a_program_is_answered_and_then_the_conversation_goes_on() {
    let mut page = Page::running("focal", "1.1 ASK X; TYPE %2, X", "");
    assert_eq!(page.state, "waiting");
    page.runner.keys("59\x7F0\r");
    assert_eq!(page.settle().state, "ready");
    page.say(&["TYPE X+1", "GO", "7"]);
    assert_eq!(page.paper, ":59\\0\n= 50\n*TYPE X+1\n= 51\n*GO\n:7\n=  7\n");
    assert_eq!(page.runner.news("{}"), None);
}

#[test]
fn keys_that_come_too_late_go_to_the_prompt() {
    let mut page = Page::running("focal", "1.1 QUIT", "");
    page.runner.keys("E\x1B");
    assert_eq!((&*page.settle().draft.clone(), &*page.paper), ("E", ""));
}

#[test]
fn typed_steps_come_back_as_a_listing() {
    let mut page = Page::running("cal", "1.1 TYPE 1", "");
    assert_eq!(page.say(&["TYPE 2"]).listing, None);
    let listing = page.say(&["1.2 TYPE 3"]).listing.take().unwrap();
    assert!(listing.contains("1.1 TYPE 1") && listing.contains("1.2 TYPE 3"), "{listing}");
}

#[test]
fn every_language_has_help() {
    for language in ["cal", "focal", "dial"] {
        let mut page = Page::running(language, "", "");
        assert!(page.say(&["HELP"]).paper.lines().count() > 5, "{language}: {}", page.paper);
        assert_eq!(page.notes, "");
    }
}

#[test]
fn endless_printing_waits_for_the_page_and_can_be_stopped() {
    let mut page = Page::running("focal", "1.1 TYPE \"AGAIN\", !; GO", "");
    assert!((1..100_000).contains(&page.paper.len()) && page.state == "running");
    page.runner.command("GO".to_owned());
    while page.runner.work(0.0).is_some() {}
    page.runner.interrupt();
    assert_eq!(page.settle().state, "ready");
}

#[test]
fn options_reach_the_language() {
    for (language, text, options, paper) in [
        ("focal", "TYPE %, 1E100", r#""pdp8":"on""#, "= 0.999994E+100"),
        ("focal", "TYPE %, 1/3", r#""digits":"10","bare":"on""#, " 0.3333333333E+00"),
        ("focal", "TYPE %1, FX(3,6)", r#""fx":"reverse""#, "= 3"),
        ("focal", "SET Z=FNEW(1,4); TYPE %1, FNEW(1)", r#""fnew":"array""#, "= 4"),
        ("focal", "TYPE %1, FADC(0), FADC(0)", r#""adc":"DATA""#, "= 8= 9"),
        ("focal", "*; ASK X; *; TYPE %1, X", r#""tape":"DATA","bare":"on""#, " 8"),
        ("cal", "TYPE 1", r#""heading":"TABLES""#, "TABLES"),
    ] {
        let mut page = Page::default();
        page.runner.put_file("DATA", b"8 9\n").unwrap();
        let page = page.run(language, text, options);
        assert!(page.paper.contains(paper), "{options}: {:?} {}", page.paper, page.notes);
    }
}

#[test]
fn a_bad_option_is_named_and_nothing_runs() {
    for (options, note) in [(r#""seed":"x""#, "--seed"), (r#""tape":"GONE""#, "GONE")] {
        let page = Page::running("focal", "TYPE 1", options);
        assert!(page.notes.contains(note) && page.paper.is_empty(), "{}", page.notes);
    }
}

#[test]
fn files_outlast_the_session_and_changes_are_told_once() {
    let mut page = Page::running("focal", "1.1 TYPE \"KEPT\"", "");
    page.say(&["LIBRARY SAVE P"]);
    let names = page.runner.take_changed_files();
    assert!(page.runner.file(&names[0]).is_some_and(|bytes| bytes.ends_with(b"\"KEPT\"\n")));
    assert!(page.runner.take_changed_files().is_empty());
    let mut page = page.run("focal", "", "");
    assert!(page.say(&["LIBRARY CALL P", "GO"]).paper.ends_with("KEPT\n"), "{}", page.paper);
}

#[test]
fn an_error_is_placed_in_utf_16() {
    let diagnostics = review(&program("cal", "1.1 TYPE 1\n1.2 TYPE \"😀\" )", ""));
    let diagnostics: Value = serde_json::from_str(&diagnostics).unwrap();
    let diagnostic = &diagnostics[0];
    let place = ["line", "start", "end"].map(|name| member::<usize>(diagnostic, name).unwrap());
    assert_eq!(place, [2, 14, 15]);
}

#[test]
fn a_file_is_known_by_its_name_or_its_text() {
    let wide: Vec<u8> = "1.1 T 1,!\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        read("a", &wide, r#"{"language":"cal"}"#),
        (Some("focal".into()), "1.1 T 1,!\n".into())
    );
    for (name, text, language) in [
        ("A.CAL", "anything", Some("cal")),
        ("a.txt", "1.1 DEMAND X\n1.2 TYPE X FOR I = 1 TO 3\n", Some("cal")),
        ("a.txt", "TITLE T\nBEGIN TYPE 1 END\n", Some("dial")),
        ("a.csv", "x,y\n1.5,2\n2.5,4\n", None),
        ("a", "1.5\n2.5\n", None),
        ("a", "", None),
    ] {
        assert_eq!(read(name, text.as_bytes(), "{}").0.as_deref(), language, "{text}");
    }
}

#[test]
fn a_step_that_line_feed_continues_is_opened_whole() {
    let (_, text) = read("a.cal", b"1.1 TYPE 1 +\n2\r\n1.2 DONE\r\n", "{}");
    let page = Page::running("cal", &text, "");
    assert!(page.paper.ends_with("= 3\n") && page.notes.is_empty(), "{}{}", page.paper, page.notes);
}

#[test]
fn a_tape_image_is_opened_or_its_error_is_named() {
    // The header, the heading, and then `1.5 Q`.
    let image = b"\xEA\x03\x0C\0\x04\0\0\0C\x8E\x0E\xFC\x80\x01Q\x8E";
    let (language, text) = read("GAME", image, r#"{"language":"dial"}"#);
    assert_eq!((language.as_deref(), text.trim()), (Some("focal"), "1.50 Q"));
    assert!(recognise("GAME.bin", &image[..12], "{}").unwrap_err().contains("short"));
}

#[test]
fn the_bk_0010_keeps_its_own_pace_unless_it_is_told_not_to() {
    let (text, dialect) = ("1.1 F I=1,1000; S X=I", r#""dialect":"bk0010""#);
    let mut page = Page::running("focal", text, dialect);
    assert_eq!(page.state, "waiting");
    assert!(page.runner.work(0.0).is_some_and(|rest| rest > 0.0));
    assert_eq!(
        Page::running("focal", text, &format!(r#"{dialect},"full-speed":"on""#)).state,
        "ready"
    );
}
