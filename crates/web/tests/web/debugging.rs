//! Breakpoints, and stepping either way.

use rubout_web::Runner;
use serde_json::{Value, json};

use crate::page::{Page, items, parse, text};

/// In each language: a loop that calls line 4, where it prints and draws.
const PROGRAMS: [(&str, &str, &str); 5] = [
    (
        "cal",
        "",
        "1.1 OPEN DISPLAY 1\n1.2 DO PART 2 FOR I = 1 TO 4\n2.1 A(I) = I*I\n2.2 TYPE I\n2.3 PLOT: I/9, I/9\nDO PART 1",
    ),
    ("focal", "", FOCAL),
    ("focal", "pdp8=on", FOCAL),
    (
        "focal",
        "dialect=bk0010",
        "1.1 F I=1,4;D 2\n1.2 Q\n2.1 S A(I)=FRAN()\n2.2 T I,!\n2.3 X FT(1,I,99)",
    ),
    (
        "dial",
        "",
        "TITLE T\nBEGIN NEW I, A[4], F, P, Q; DISPLAY PROCEDURE D;\nQ _ 'NEW N; A[N] _ N;\nTYPE N;\nFRAME F';\nD _ 'LINE 9*I, 9';\nF _ 'WINDOW D AT 0,0 SIZE 99';\nFOR I _ 1 STEP 1 UNTIL 4 DO\nQ[I]\nEND",
    ),
];
const FOCAL: &str =
    "1.1 F I=1,4; D 2\n1.2 Q\n2.1 S A(I)=FRAN()\n2.2 T \"É\",I,!\n2.3 S Z=FDIS(I,I)";

impl Page {
    fn debug(&mut self) -> &mut Self {
        self.paper.clear();
        self.runner.run();
        self.patiently(Runner::step)
    }

    fn run_to(&mut self, line: usize) -> &mut Self {
        self.paper.clear();
        self.runner.set_breakpoints(vec![line]);
        self.patiently(Runner::run)
    }

    fn back(&mut self) -> Result<&mut Self, String> {
        self.runner.step_back()?;
        Ok(self.take_news())
    }

    fn line(&self) -> u64 {
        self.view["calls"][0]["line"].as_u64().unwrap()
    }

    fn variable(&self, name: &str) -> &Value {
        items(&self.view["variables"]).iter().find(|it| it["name"] == name).expect(name)
    }

    fn value(&self, name: &str) -> &str {
        text(&self.variable(name)["plain"]["value"])
    }

    /// All that can be seen, but for the marks of what has changed.
    fn scene(&self) -> String {
        let variables = self.view["variables"].to_string().replace("true", "false");
        format!("{} {variables} {:?} {}", self.view["calls"], self.paper, self.runner.svg("scope"))
    }
}

#[test]
fn stepping_back_passes_through_all_that_stepping_forward_did() {
    for (language, options, text) in PROGRAMS {
        let mut page = Page::new(language, text, options);
        page.runner.put_file("OLD", b"1").unwrap();
        let mut scenes = Vec::new();
        page.debug();
        while page.state() == "paused" {
            scenes.push(page.scene());
            page.patiently(Runner::step);
        }
        assert!(
            scenes.len() > 12 && page.view["reason"] == "ended",
            "{language} {options}: {}",
            page.notes
        );
        for scene in scenes.iter().rev() {
            assert_eq!(&page.back().unwrap().scene(), scene, "{language} {options}");
        }
        assert_eq!(page.back().err().unwrap(), "this is the start of the run");
        assert_eq!(page.patiently(Runner::step).scene(), scenes[1]);
    }
}

#[test]
fn a_step_back_from_a_breakpoint_is_to_the_line_before() {
    for (language, options, text) in PROGRAMS {
        let mut page = Page::new(language, text, options);
        page.run_to(4).patiently(Runner::resume).patiently(Runner::resume);
        assert_eq!((page.line(), page.value("I")), (4, "3"), "{language} {options}");
        assert!(items(&page.view["calls"]).len() > 1);
        let scene = page.scene();
        assert_eq!(page.back().unwrap().line(), 3);
        assert_eq!(page.patiently(Runner::resume).scene(), scene);
    }
}

#[test]
fn a_breakpoint_below_the_program_leaves_the_others_working() {
    let mut page = Page::running("focal", "1.1 S X=1\n1.2 Q\n", "");
    page.edit("1.1 S X=1\n1.2 Q\n\n").runner.set_breakpoints(vec![2, 4]);
    assert_eq!(page.say(&["GO"]).state(), "paused");
    assert_eq!(page.line(), 2);
}

#[test]
fn what_has_changed_is_marked() {
    let mut page = Page::new("cal", "1.1 X = Y _ A(1) _ A(2) _ 0\n1.2 X = A(2) _ 7\n1.3 DONE", "");
    page.run_to(2).patiently(Runner::step);
    assert_eq!(page.variable("X")["plain"]["isChanged"], true);
    assert_eq!(page.variable("Y")["plain"]["isChanged"], false);
    let cells = json!([
        { "subscripts": ["1"], "value": "0", "isChanged": false },
        { "subscripts": ["2"], "value": "7", "isChanged": true },
    ]);
    assert_eq!(page.variable("A")["page"]["cells"], cells);
}

#[test]
fn an_error_shows_its_line_its_calls_and_the_variables_as_they_were() {
    for (language, text, name) in [
        ("focal", "1.1 D 2\n\n2.1 F N=-2,2; S X=1/N", "N"),
        ("cal", "1.1 DO PART 2\n\n2.1 X = 1/N FOR N = -2 TO 2", "N"),
        ("dial", "TITLE T\nBEGIN NEW P; P _ 'NEW N;\nTYPE 1/N';\nP[0] END", "N"),
    ] {
        let mut page = Page::running(language, text, "");
        assert_eq!(page.view["reason"], "failed", "{language}");
        assert_eq!((page.line(), page.value(name), items(&page.view["calls"]).len()), (3, "0", 2));
        assert_eq!(page.back().unwrap().line(), 3);
        assert_eq!((page.state(), &*page.paper, &*page.notes), ("paused", "", ""));
    }
}

#[test]
fn the_debugger_keeps_out_of_an_ordinary_run_and_of_typed_errors() {
    let mut page = Page::running("focal", "1.1 S X=1", "");
    assert!(page.view.is_null() && page.say(&["T 1/0"]).view.is_null());
}

#[test]
fn stop_shows_a_long_run_which_can_go_back_some_way_and_on_again() {
    let mut page = Page::new("focal", "1.1 S N=N+1\n1.2 G 1.1", "");
    page.runner.run();
    for _ in 0..3500 {
        page.runner.work();
    }
    assert_eq!(page.act(Runner::stop).view["reason"], "stopped");
    let count = |page: &Page| page.value("N").parse::<u64>().unwrap();
    let start = count(page.back().unwrap());
    assert_eq!(count(page.back().unwrap().back().unwrap()), start - 1);
    page.runner.resume();
    page.runner.work();
    assert!(count(page.act(Runner::stop)) > start);
}

#[test]
fn a_run_too_long_to_keep_says_so() {
    let mut page = Page::new("focal", "1.1 F I=1,1E9; S N=I", "");
    page.runner.run();
    for _ in 0..3500 {
        page.runner.work();
    }
    let scene = page.act(Runner::stop).scene();
    assert!(page.back().err().unwrap().contains("latest part"));
    assert_eq!(page.scene(), scene);
}

#[test]
fn an_answer_can_be_taken_back_and_given_again() {
    let mut page = Page::new("focal", "1.1 A X\n1.2 T %1,X", "");
    assert_eq!(page.debug().patiently(Runner::step).state(), "waiting");
    assert_eq!(page.patiently(|runner| runner.keys("5\r")).line(), 2);
    assert_eq!(page.back().unwrap().paper, "");
    page.patiently(Runner::resume).patiently(|runner| runner.keys("6\r"));
    assert_eq!(page.paper, ":6\n= 6\n");
}

#[test]
fn there_is_no_going_back_over_what_a_snapshot_does_not_hold() {
    let text = "1.1 OPEN \"F\" FOR OUTPUT AS FILE 1\n1.2 WRITE ON 1: 5\n1.3 CLOSE 1\n1.4 DONE";
    let mut page = Page::new("cal", text, "");
    assert!(page.run_to(4).back().err().unwrap().contains("file"), "{}", page.notes);
    assert_eq!(page.runner.file("F").unwrap().trim_ascii(), b"5 = 5");
    let mut page = Page::new("focal", "1.1 S Z=FNEW(1,2)\n1.2 Q", "fnew=array");
    assert!(page.run_to(2).back().err().unwrap().contains("FNEW"));
}

#[test]
fn a_large_array_is_shown_a_page_at_a_time_and_turns_to_its_change() {
    let mut page =
        Page::new("cal", "1.1 A(I) = I FOR I = 1 TO 1E5\n1.2 A(77777) = 0\n1.3 DONE", "");
    let array = page.run_to(2).patiently(Runner::step).variable("A")["page"].clone();
    assert_eq!((&array["count"], &array["start"]), (&json!(100_000), &json!(77_750)));
    assert_eq!(
        array["cells"][26],
        json!({ "subscripts": ["77777"], "value": "0", "isChanged": true })
    );
    assert_eq!(parse(&page.runner.elements("A", usize::MAX))["cells"][49]["value"], "100000");
    assert_eq!(page.back().unwrap().variable("A")["page"]["cells"][26]["value"], "77777");
}

#[test]
fn deep_recursion_lists_only_its_innermost_calls() {
    let mut page = Page::new("focal", "1.1 S N=N+1; I (N-999) 1.2, 1.3\n1.2 D 1\n1.3 Q", "");
    assert_eq!(items(&page.run_to(3).view["calls"]).len(), 50);
    assert_eq!(page.view["hasMoreCalls"], true);
}

#[test]
fn a_question_at_the_prompt_leaves_a_pause_as_it_was() {
    for (language, options, text) in PROGRAMS {
        let mut page = Page::new(language, text, options);
        let scene = page.run_to(4).scene();
        assert!(page.say(&["type 10*I"]).notes.ends_with("10*I = 10"), "{}", page.notes);
        assert!(page.say(&["GO"]).notes.ends_with("close the debugger."));
        assert_eq!((page.state(), page.scene()), ("paused", scene));
    }
}
