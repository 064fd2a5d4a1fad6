//! Running, answering, options, files and HELP.

use rubout::Language;
use rubout_web::Runner;

use crate::page::{Page, items};

#[test]
fn a_program_is_answered_and_then_the_conversation_goes_on() {
    let mut page = Page::running("focal", "1.1 ASK X; TYPE %2, X", "");
    assert_eq!(page.state(), "waiting");
    assert_eq!(page.act(|runner| runner.keys("59\x7F0\r")).state(), "ready");
    page.say(&["TYPE X+1", "GO", "7"]);
    assert_eq!(page.paper, ":59\\0\n= 50\n*TYPE X+1\n= 51\n*GO\n:7\n=  7\n");
    assert_eq!(page.runner.news("{}"), None);
}

#[test]
fn keys_that_come_too_late_go_to_the_prompt() {
    let mut page = Page::running("focal", "1.1 QUIT", "");
    page.act(|runner| runner.keys("E\x1B"));
    assert_eq!(page.news["draft"], "E");
    assert_eq!(page.paper, "");
}

#[test]
fn help_speaks_only_of_what_a_page_has() {
    for language in ["cal", "focal", "dial"] {
        let mut page = Page::new(language, "", "");
        assert!(page.say(&["HELP"]).paper.contains("Stop, or Ctrl-C"), "{}", page.paper);
        assert_eq!(page.notes, "");
    }
    for language in Language::ALL {
        let explanations = language.help().topics().map(|topic| topic.explanation);
        for text in explanations.chain([language.help().summary()]) {
            assert!(!text.contains("--display") && !text.contains("Ctrl-D"), "{language}: {text}");
        }
    }
}

#[test]
fn help_offers_its_example_which_leaves_the_program_and_the_files_alone() {
    let mut page = Page::new("cal", "1.1 TYPE 7", "");
    page.runner.put_file("DEMO", b"1.1 DONE\n").unwrap();
    let example = page.say(&["HELP DUMP"]).notes.clone();
    assert!(example.contains("DUMP TO /DEMO/"), "{example}");
    page.begin(|runner| runner.run_example(&example));
    assert_eq!((page.text(), &*page.notes), ("1.1 TYPE 7", ""));
    assert_eq!(page.runner.file("DEMO").unwrap(), b"1.1 DONE\n");
    assert!(page.say(&["DO PART 1"]).paper.ends_with("7 = 7\n"), "{}", page.paper);
}

#[test]
fn every_example_in_help_prints_what_help_says() {
    for &language in Language::ALL {
        let mut page = Page::new(
            language.command(),
            "",
            &format!("dialect={}&full-speed=on", language.name()),
        );
        for topic in language.help().topics().filter(|topic| !topic.example.is_empty()) {
            page.paper.clear();
            page.patiently(|runner| runner.run_example(topic.example));
            // The page echoes each command between the lines that are printed.
            let last = topic.prints.trim_end().lines().last().unwrap_or_default().trim();
            let (shown, wanted) = match page.news["raster"]["frame"].get("text") {
                // On a screen, a drawing may have crossed the line.
                Some(screen) => (screen.to_string(), last.rsplit(' ').next().unwrap()),
                None => (page.paper.clone(), last),
            };
            assert!(shown.contains(wanted), "{language}: {}\n{shown}", topic.example);
        }
    }
}

#[test]
fn endless_printing_waits_for_the_page_and_can_be_stopped() {
    let mut page = Page::running("focal", "1.1 TYPE \"AGAIN\", !; GO", "");
    assert!((1..100_000).contains(&page.paper.len()) && page.state() == "running");
    page.runner.command("GO".to_owned());
    while page.runner.work().is_some() {}
    assert_eq!(page.act(Runner::stop).state(), "paused");
    assert!(page.say(&["TYPE %1, 5"]).paper.ends_with("= 5\n"));
    assert_eq!(page.state(), "ready");
}

#[test]
fn options_reach_the_language() {
    for (language, text, options, paper) in [
        ("focal", "TYPE %, 1E100", "pdp8=on", "= 0.999994E+100"),
        ("focal", "TYPE %, 1/3", "digits=10&bare=on", " 0.3333333333E+00"),
        ("focal", "TYPE %1, FX(3,6)", "fx=reverse", "= 3"),
        ("focal", "SET Z=FNEW(1,4); TYPE %1, FNEW(1)", "fnew=array", "= 4"),
        ("focal", "TYPE %1, FADC(0), FADC(0)", "adc=DATA", "= 8= 9"),
        ("focal", "*; ASK X; *; TYPE %1, X", "tape=DATA&bare=on", " 8"),
        ("cal", "TYPE 1", "heading=TABLES", "TABLES"),
    ] {
        let mut page = Page::new(language, text, options);
        page.runner.put_file("DATA", b"8 9\n").unwrap();
        assert!(page.run().paper.contains(paper), "{options}: {:?} {}", page.paper, page.notes);
    }
}

#[test]
fn the_ax08_has_a_scope_of_its_own() {
    let dot = |options| {
        Page::running("focal", "SET Z=FDIS(100,0)", options).news["layers"][0]["items"].clone()
    };
    assert_eq!(items(&dot("")), ["dot 100 0"]);
    assert_eq!(items(&dot("scope=ax08")).len(), 1);
    assert_ne!(dot("scope=ax08"), dot(""));
}

#[test]
fn a_bad_option_is_named_and_nothing_runs() {
    for (options, note) in [("seed=x", "--seed"), ("tape=GONE", "GONE")] {
        let page = Page::running("focal", "TYPE 1", options);
        assert!(page.notes.contains(note) && page.paper.is_empty(), "{}", page.notes);
    }
}

#[test]
fn files_outlast_the_session_and_changes_are_told_once() {
    let mut page = Page::running("focal", "1.1 TYPE \"KEPT\"", "");
    page.say(&["LIBRARY SAVE K"]);
    let names = page.runner.take_changed_files();
    assert!(page.runner.file(&names[0]).is_some_and(|bytes| bytes.ends_with(b"\"KEPT\"\n")));
    assert!(page.runner.take_changed_files().is_empty());
    page.edit("").run().say(&["LIBRARY CALL K", "GO"]);
    assert!(page.paper.ends_with("KEPT\n"), "{}", page.paper);
}

#[test]
fn the_bk_0010_keeps_the_pace_that_it_is_given() {
    let milliseconds = |options: &str| {
        let mut page =
            Page::running("focal", "1.1 F I=1,1000; S X=I", &format!("dialect=bk0010&{options}"));
        let mut total = 0.0;
        while let Some(rest) = page.runner.work() {
            page.runner.elapse(rest + 0.001);
            total += rest;
        }
        total
    };
    let ratio = milliseconds("") / milliseconds("speed=5");
    assert!((4.0..6.0).contains(&ratio), "{ratio}");
    assert_eq!(milliseconds("full-speed=on"), 0.0);
}
