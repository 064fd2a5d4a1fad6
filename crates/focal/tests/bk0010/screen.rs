//! What the control codes and the drawing functions leave on the screen.

use rubout_focal::{Pace, Raster};

use crate::{obey, session};

/// The screen after a line, and its paper.
fn after(line: &str) -> (Raster, String) {
    let mut session = session(Pace::Batch);
    let paper = obey(&mut session, line);
    (session.picture().raster().expect("a screen").clone(), paper)
}

/// The rows of text, with `/` between them.
fn text(line: &str) -> String {
    let row = |row: &[rubout_focal::Letter]| String::from_iter(row.iter().map(|it| it.character));
    let rows: Vec<_> = after(line).0.letters().map(|it| row(it).trim_end().to_owned()).collect();
    rows.join("/").trim_end_matches('/').to_owned()
}

/// The colours of the first dots of the text area's top line.
fn colours(line: &str) -> Vec<[u8; 3]> {
    let (screen, _) = after(&format!("X FCHR(154);{line}"));
    let dots = &screen.rows().nth(16).expect("a line")[..6];
    dots.iter().map(|&dot| screen.palette()[usize::from(dot)]).collect()
}

#[test]
fn codes_move_and_edit() {
    for (codes, wanted) in [
        ("ABC{010}{010}x", "AxC"),
        ("A{033}B{034}C{036}D", "AC/ B D"),
        ("AB{012}CD{022}x", "xB/CD"),
        ("AB{014}C", "C"),
        ("ABC{022}{026}", "BC"),
        ("ABC{022}{027}", " ABC"),
        ("ABC{030}", "AB"),
        ("ABC{010}{010}{231}", "A"),
        ("A{025}B{022}{023}", "B"),
        ("A{022}{024}", "/A"),
        ("A{032}B", " B/A"),
        ("{233}Я─{233}я", "Я ──я"),
        ("{225}LOST{225}A", "A"),
    ] {
        assert_eq!(text(&format!("T \"{codes}\"")), wanted, "{codes}");
    }
    assert_eq!(text("X FCHR(132,8,29,132,130,1)"), "←↗A");
}

#[test]
fn the_cursor_wraps_and_the_text_scrolls() {
    assert_eq!(text("X FK(66,25);T \"A\""), "/  A");
    assert_eq!(
        text("T \"A\",!,\"B\";X FK(63,23);T \"C\""),
        format!("B{}{:>64}", "/".repeat(22), "C")
    );
    assert_eq!(text("X FCHR(140);F I=49,54;X FCHR(10,I)"), "3/4/5/6");
    assert_eq!(text("T !,\"A\";X FX(-1,177664,738)"), "A");
    assert_eq!(after("X FK(5,7)").0.cursor(), Some((5, 7)));
    assert_eq!(after("X FCHR(154)").0.cursor(), None);
}

#[test]
fn dots_have_colours_only_in_32_columns() {
    let [black, white, red, green, blue] =
        [[0; 3], [255; 3], [255, 0, 0], [0, 255, 0], [0, 0, 255]];
    assert_eq!(
        colours("X FCHR(146);X FT(1,1,0);X FV(1,3,0);X FT(0,2,0)"),
        [black, white, black, white, black, black]
    );
    assert_eq!(
        colours("X FCHR(155);F I=0,2;X FCHR(145+I);X FT(1,I,0)"),
        [red, red, green, green, blue, blue]
    );
    assert_eq!(colours("X FCHR(157);X FT(1,0,0)")[..2], [black, white]);
    assert_eq!(colours("X FT(1,512,0);X FT(1,0,240);X FT(1,-1,0)"), [black; 6]);
}

#[test]
fn letters_keep_their_colours_and_drawings_are_sketched() {
    let (screen, _) = after("T \"{234}A{234}{237}B{237}\";X FT(1,24,0)");
    let [inverse, underlined, _, drawn, ..] = screen.letters().next().unwrap() else { panic!() };
    assert_eq!((inverse.character, inverse.ink, underlined.background), ('A', 0, 0));
    assert!(inverse.background != 0 && underlined.is_underlined && !inverse.is_underlined);
    assert_eq!(drawn.character, '⠁');
}

#[test]
fn snake_games_find_the_dots_that_they_look_for() {
    let word = |character: char, line: u32| {
        let mut session = session(Pace::Batch);
        obey(
            &mut session,
            &format!("X FCHR(155,154);T \"{character}\";S A=17408+64*{line};S W=FX(1,A)"),
        );
        session.get("W", &[]).unwrap().to_f64()
    };
    assert_eq!([word('#', 4), word('o', 4)], [816.0, 3084.0]);
    assert!(['<', '&'].iter().all(|&wall| (1.0..816.0).contains(&word(wall, 4))));
    assert!(word('─', 4) < 0.0 && word('─', 5) == 0.0);
    assert!(word('▒', 4) < 0.0 && word('▒', 5) > 0.0 && word('▒', 8) < 0.0);
}

#[test]
fn the_paper_has_only_text_and_new_lines() {
    assert_eq!(after("X FCHR(12,7,155,225,8,13,10,66);X FK(3,3)").1, "А\nB");
}

#[test]
fn the_bell_is_counted_for_the_host_to_ring() {
    let (screen, paper) = after("X FCHR(7,7);T \"{007}\"");
    assert_eq!((screen.bells(), paper.as_str()), (3, ""));

    let mut session = session(Pace::Batch);
    session.type_keys("1\n");
    obey(&mut session, "A X");
    assert_eq!(session.picture().raster().map(Raster::bells), Some(0));
}
