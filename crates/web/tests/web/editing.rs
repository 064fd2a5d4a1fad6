//! What the editor is told, and how it stays one program with the prompt.

use rubout_web::{review, tokens};
use serde_json::json;

use crate::page::{Page, items, parse, program};

#[test]
fn errors_and_tokens_are_placed_in_utf_16() {
    let program = program("cal", "1.1 TYPE 1\n1.2 TYPE \"😀\" )", "").to_string();
    let error = &parse(&review(&program))[0];
    assert_eq!((&error["from"], &error["to"]), (&json!(25), &json!(26)));
    assert!(
        items(&parse(&tokens(&program))).contains(&json!({ "kind": "text", "from": 20, "to": 24 }))
    );
}

#[test]
fn warnings_that_need_no_run_are_marked() {
    for (language, text) in [
        ("focal", "1.1 SET COUNT=1; SET COST=2"),
        ("focal", "1.1 QUIT\n1.1 QUIT"),
        ("focal", "1.1 GOTO 2.1"),
        ("dial", "TITLE T\nBEGIN 2+2 END"),
    ] {
        let found = parse(&review(&program(language, text, "").to_string()));
        assert_eq!(found[0]["severity"], "warning", "{text}");
    }
}

#[test]
fn a_command_finds_what_is_in_the_editor_now() {
    let mut page = Page::running("focal", "1.1 T \"OLD\"", "");
    assert!(page.edit("1.1 T \"NEW\"").say(&["GO"]).paper.ends_with("*GO\nNEW\n"));
    assert_eq!(page.say(&["1.2 T \"!\""]).text(), "1.1 T \"NEW\"\n01.20 T \"!\"\n");
    assert!(page.edit("1.2 T \"ALONE\"").say(&["GO"]).paper.ends_with("*GO\nALONE\n"));
}

#[test]
fn a_dial_statement_finds_the_procedure_that_is_in_the_editor_now() {
    let text = |word| format!("TITLE T\nBEGIN NEW P;\nP _ 'TYPE \"{word}\"'\nEND");
    let mut page = Page::running("dial", &text("OLD"), "");
    assert!(page.edit(&text("NEW")).say(&["P"]).paper.ends_with("NEW\n"), "{}", page.notes);
}

#[test]
fn a_command_does_not_set_off_the_direct_commands_in_the_editor() {
    let mut page = Page::new("cal", "1.1 TYPE 1\nDO PART 1\n1.2 TYPE 2", "");
    assert_eq!(page.say(&["DO STEP 1.2"]).paper, ">DO STEP 1.2\n2 = 2\n");
}

#[test]
fn an_edit_keeps_the_variables_and_a_pause() {
    let mut page = Page::running("cal", "1.1 X = 5\n1.2 PAUSE\n1.3 TYPE X\n1.4 TYPE 0", "");
    page.edit("1.1 X = 5\n1.2 PAUSE\n1.3 TYPE 2*X\n1.4 TYPE 0").say(&["GO"]);
    assert!(page.paper.ends_with("2*X = 10\n0 = 0\n"), "{}", page.paper);
    assert!(page.edit("1.3 TYPE 3*X").say(&["DO PART 1"]).paper.ends_with("3*X = 15\n"));
}

#[test]
fn typed_lines_keep_the_layout_of_the_rest() {
    let text = "; Title\n1.1 x = 1\n\n2.1 TYPE X\nFORM 1:\nA %%\n\nDO PART 1\n";
    for (typed, wanted) in [
        (&["1.2 X = 2"][..], text.replace("= 1\n", "= 1\n1.2 X = 2\n")),
        (&["2.1 TYPE 0"], text.replace("TYPE X", "TYPE 0")),
        (&["DELETE STEP 1.1"], text.replace("1.1 x = 1\n", "")),
        (&["FORM 1:", "B %"], text.replace("A %%", "B %")),
        (&["TYPE 2"], text.to_owned()),
    ] {
        let mut page = Page::new("cal", text, "");
        assert_eq!(page.say(typed).text(), wanted);
        assert!(page.replaced.is_empty());
    }
}

#[test]
fn keys_at_the_screen_of_a_bk_0010_reach_the_editor_too() {
    let mut page = Page::new("focal", "1.1 T 1\n", "dialect=bk0010&full-speed=on");
    assert_eq!(page.act(|runner| runner.keys("1.2 Q\r")).text(), "1.1 T 1\n1.20 Q\n");
}

#[test]
fn erasing_everything_or_loading_over_it_makes_another_program() {
    for (language, command, wanted) in [
        ("focal", "ERASE ALL", ""),
        ("focal", "LIBRARY CALL O.fc", "TYPE 2"),
        ("cal", "DELETE ALL", ""),
        ("cal", "LOAD FROM /O.fc/", "TYPE 2"),
    ] {
        let mut page = Page::new(language, "1.1 TYPE 1", "");
        page.runner.put_file("O.fc", b"1.1 TYPE 2\n").unwrap();
        page.say(&[command]);
        assert_eq!(page.replaced, ["1.1 TYPE 1"], "{command}");
        assert!(page.text().contains(wanted) && !page.text().contains("TYPE 1"), "{command}");
    }
}

#[test]
fn pasted_lines_are_in_the_editor_before_they_run() {
    let mut page = Page::new("focal", "", "");
    assert_eq!(page.say(&["1.1 ASK X", "1.2 QUIT", "GO"]).state(), "waiting");
    assert!(page.text().contains("01.10 ASK X\n01.20 QUIT\n"), "{}", page.text());
}

#[test]
fn lines_that_a_chain_replaces_before_the_editor_has_them_are_kept() {
    let mut page = Page::new("focal", "", "dialect=bk0010&full-speed=on");
    page.act(|runner| runner.keys("1.1 T 2\rL S O\r"));
    page.act(|runner| runner.keys("1.1 L G O\rG\r"));
    assert!(page.news["displaced"][0].to_string().contains("L G O"), "{}", page.news["displaced"]);
}

#[test]
fn what_is_typed_in_dial_is_handed_over_to_be_kept() {
    let mut page = Page::new("dial", "", "");
    assert!(page.say(&["TYPE 1"]).news["typed"].is_null());
    assert!(page.say(&["NEW P", "P _ 'TYPE 42'"]).news["typed"].to_string().contains("TYPE 42"));
}
