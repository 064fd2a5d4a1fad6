//! CAL's curves on paper.

use std::collections::HashSet;

use fastrand::Rng;
use rubout_core::{Item, Picture, Point, Stop};
use rubout_view::Style;

use crate::support::{BLUE, FRAME, RED, Svg, assert_near, attribute, cal, paper, plot};

const UNIT: &str = "SCALE X FROM -1 TO 1\nSCALE Y FROM -1 TO 1\n";

#[test]
fn points_stand_at_their_ticks_whichever_way_the_scales_run() {
    for (x, y) in [("0 TO 10", "100 TO 500"), ("10 TO 0", "500 TO 100")] {
        let svg = paper(&format!("SCALE X FROM {x}\nSCALE Y FROM {y}\nPLOT: 2, 200\nPLOT: 8, 400"));
        let line = &svg.runs(BLUE)[0];
        for (point, across, up) in [(line[0], "2", "200"), (line[1], "8", "400")] {
            assert_near(point[0], svg.label(across).middle()[0]);
            assert_near(point[1], svg.label(up).middle()[1]);
        }
        assert_eq!(line[0][0] < line[1][0], x == "0 TO 10");
        assert_eq!(line[0][1] > line[1][1], x == "0 TO 10");
    }
}

#[test]
fn with_no_scale_the_axes_fit_the_data() {
    let svg = paper("PLOT: 1967, 210\nPLOT: 1970, 400\nPLOT ON CURVE 2, DOTS: 1977, 880");
    let (line, frame) = (&svg.runs(BLUE)[0], &svg.runs(FRAME)[0]);
    assert_near(line[0][0], frame[0][0]);
    assert_near(line[1][0], svg.label("1970").middle()[0]);
    assert_near(line[1][1], svg.label("400").middle()[1]);
    assert_near(svg.runs(RED)[0][0][0], frame[2][0]);
    assert_near(svg.label("200").middle()[1], frame[0][1]);
    assert_near(svg.label("900").middle()[1], frame[2][1]);
}

#[test]
fn only_an_axis_with_no_scale_is_fitted() {
    let svg = paper("SCALE Y FROM -1 TO 1\nPLOT: X, .2 FOR X = 0, 50");
    let frame = &svg.runs(FRAME)[0];
    assert_near(svg.label("50").middle()[0], frame[2][0]);
    assert_near(svg.label("-1.0").middle()[1], frame[0][1]);
}

#[test]
fn each_panel_is_fitted_to_its_own_data() {
    let svg = paper(
        "DISPLAY Y FROM 0 TO 511\nPLOT: X, X FOR X = 0, 10\n\
         DISPLAY Y FROM 512 TO 1023\nPLOT: X, X FOR X = 300, 900",
    );
    let lines = svg.runs(BLUE);
    assert_near(lines[0][0][0], lines[1][0][0]);
    assert_near(lines[0][1][0], lines[1][1][0]);
}

#[test]
fn a_title_does_not_stop_the_fitting_of_data_that_overflows() {
    let svg = paper("WRITE ON DISPLAY AT -.9, .9: \"TITLE\"\nPLOT: X, X/100 FOR X = 0, 50");
    assert_near(svg.runs(BLUE)[0][1][0], svg.label("50").middle()[0]);
    assert!(svg.label("TITLE").right < 200.0);
}

#[test]
fn fitted_axes_hold_every_point_at_any_magnitude() {
    let mut rng = Rng::with_seed(1968);
    for _ in 0..100 {
        let (power, middle) = (rng.i32(-70..60), rng.i64(-9..9) * 10_i64.pow(rng.u32(0..11)));
        let count = rng.usize(1..5);
        let mut number = || format!("({middle} + ({}))*10↑({power})", rng.i32(-20..20));
        let steps: Vec<_> =
            (0..count).map(|_| format!("PLOT DOTS: {}, {}", number(), number())).collect();
        let svg = paper(&steps.join("\n"));
        let dots_in_key = 3;
        assert_eq!(svg.runs(BLUE).len(), count + dots_in_key, "{steps:?}");
    }
}

#[test]
fn only_the_displays_own_d_is_left_out() {
    assert_eq!(paper("").words(), "");
    assert_eq!(paper("CLEAR DISPLAY\nWRITE ON DISPLAY AT -1, -1: \"D\"").words(), "D");
    assert!(!paper("PLOT: X, X FOR X = 0, 1").words().contains('D'));
}

#[test]
fn a_chart_outlasts_closing_but_not_clearing() {
    let steps = "PLOT ON CURVE 3: X, X FOR X = 0, 1\nCLEAR DISPLAY\n\
                 PLOT ON CURVE 7: X, X FOR X = 0, 1\nCLOSE DISPLAY";
    let words = paper(steps).words();
    assert!(words.ends_with("|1.0|Curve 7"), "{words}");
}

#[test]
fn a_line_that_leaves_the_scale_is_cut_at_the_frame() {
    for height in ["4", "1E70"] {
        let svg = paper(&format!("{UNIT}PLOT: 0, 0\nPLOT: {height}/2, {height}\nPLOT DOTS: 0, 3"));
        let (frame, line) = (&svg.runs(FRAME)[0], &svg.runs(BLUE)[0]);
        assert_near(line[1][1], frame[2][1]);
        assert_near(line[1][0], svg.label("0.5").middle()[0]);
        let key = svg.label("Curve 1");
        assert!(svg.runs(BLUE)[1..].iter().all(|run| run[0][1] > key.top), "the dot is not shown");
    }
}

#[test]
fn axes_reach_points_that_are_off_the_scale_but_on_the_screen() {
    let svg = paper("DISPLAY X FROM 0 TO 100\nSCALE X FROM 0 TO 10\nPLOT: X, 0 FOR X = 0, 80");
    assert_near(svg.runs(BLUE)[0][1][0], svg.label("80").middle()[0]);
}

#[test]
fn further_scales_get_the_other_side_and_then_the_key() {
    let svg = paper(
        "PLOT: X, X FOR X = 0, 1\nSCALE Y FROM 0 TO 500\nPLOT ON CURVE 2: X, 300 FOR X = 0, 1\n\
         SCALE Y FROM 0 TO 7\nSCALE X FROM 5 TO 6\nPLOT ON CURVE 3: X, X FOR X = 5, 6",
    );
    let (tick, end) = (svg.label("300"), svg.runs(RED)[0][1]);
    assert!(tick.left > end[0]);
    assert_near(tick.middle()[1], end[1]);
    assert!(svg.words().ends_with("Curve 1|Curve 2 (right axis)|Curve 3 (top axis, Y 0 to 7)"));
}

#[test]
fn a_scale_that_never_rests_leaves_one_entry_in_the_key() {
    let program = "1.1 OPEN DISPLAY 1\n1.2 DO PART 2 FOR N = 1 TO 200\n1.3 DONE\n\
                   2.1 SCALE Y FROM 0 TO N\n2.2 PLOT: N/200, 1";
    let picture = rubout_cal::run(program, "").unwrap().picture;
    let words = Svg(plot(Style::Paper, "800").svg(&picture)).words();
    assert!(words.ends_with("|Curve 1 (several scales)") && words.matches("Curve").count() == 1);
}

#[test]
fn separate_parts_of_the_screen_are_separate_panels() {
    let svg = paper(
        "DISPLAY X FROM 0 TO 511\nPLOT: X, X FOR X = -1, 1\n\
         DISPLAY X FROM 512 TO 1023\nSCALE Y FROM 0 TO 40\nPLOT: X, 30 FOR X = -1, 1",
    );
    let lines = svg.runs(BLUE);
    assert_eq!(lines.len(), 3, "a line in each panel and one in the key, but none between");
    let tick = svg.label("30");
    assert!(lines[0][1][0] < tick.left && tick.right < lines[1][0][0]);
    assert_near(tick.middle()[1], lines[1][0][1]);
}

#[test]
fn each_of_twenty_curves_has_its_own_colour() {
    let svg = paper("PLOT ON CURVE N: X, N/21 FOR X = -1, 1 FOR N = 1 TO 20");
    let colours: HashSet<_> = svg.elements("<path").map(|path| attribute(path, "stroke")).collect();
    assert_eq!(colours.len(), 20 + ["grid", "frame"].len());
    assert!((1..=20).all(|curve| svg.label(&format!("Curve {curve}")).top > 450.0));
}

#[test]
fn dashes_run_along_a_whole_curve_and_the_key_shows_each_pen() {
    let svg = paper("PLOT DASHED: X, X FOR X = 0 BY .01 TO 1\nPLOT ON CURVE 2, DOTS: 0, 0");
    let blue: Vec<_> = svg.elements("<path").filter(|path| path.contains(BLUE)).collect();
    assert!(blue.len() == 1 && blue[0].contains("stroke-dasharray"));
    assert_eq!(svg.runs(BLUE).iter().map(Vec::len).collect::<Vec<_>>(), [101, 2]);
    assert!(svg.runs(RED).len() == 4 && svg.runs(RED).iter().all(|dot| dot[0] == dot[1]));
}

#[test]
fn a_circle_is_round_in_a_square_image() {
    let svg = Svg(plot(Style::Paper, "900").svg(&cal("PLOT: X, X FOR X = -1, 1")));
    let line = &svg.runs(BLUE)[0];
    assert_near(line[1][0] - line[0][0], line[0][1] - line[1][1]);
}

#[test]
fn text_keeps_its_place_and_its_pieces_stay_joined() {
    let svg = paper(
        "PLOT: X, X FOR X = .5, 1\nWRITE ON DISPLAY AT .5, .5: \"A<B\"\nPLOT: 0, 0\n\
         WRITE ON DISPLAY AT -1, 1: \"TITLE\"",
    );
    let (label, start) = (svg.label("A&lt;B"), svg.runs(BLUE)[0][0]);
    assert_near(label.left, start[0]);
    assert_near(label.bottom, start[1]);
    assert!(svg.label("TITLE").bottom < svg.runs(FRAME)[0][2][1]);
}

#[test]
fn a_copy_that_catches_up_draws_the_same() {
    let (mut session, mut copy) = (rubout_cal::session(Default::default()), Picture::default());
    let steps = ["OPEN DISPLAY 1", "PLOT: 0, 0", "PLOT: 1, 1", "CLEAR DISPLAY", "PLOT DOTS: 1, 0"];
    for (count, step) in steps.iter().cycle().take(12).enumerate() {
        session.enter(step);
        assert!(matches!(session.run(10_000), Stop::Finished));
        if count % 3 != 0 {
            copy.catch_up(session.picture());
            for plot in Style::ALL.iter().map(|&style| plot(style, "300")) {
                assert_eq!(plot.svg(&copy), plot.svg(session.picture()));
            }
        }
    }
    assert_eq!(copy.items().count(), 1);
}

#[test]
fn what_a_host_draws_is_kept() {
    let mut session = rubout_cal::session(Default::default());
    session.define("RULE", |call| {
        call.draw(Item::Line(Point { x: 0, y: 0 }, Point { x: i32::MAX, y: i32::MAX }));
        Ok(0.into())
    });
    let program = "1.1 OPEN DISPLAY 1\n1.2 PLOT: X, RULE[X] FOR X = 0, 1";
    let svg = Svg(plot(Style::Paper, "800").svg(&session.play(program, "").unwrap().picture));
    let (rule, frame) = (&svg.runs("#000000")[0], &svg.runs(FRAME)[0]);
    assert_near(rule[0][0], frame[0][0]);
    assert_near(rule[0][1], frame[0][1]);
}

/// A few curves, each with its own scales and perhaps its own panel, and a caption.
fn any_chart(rng: &mut Rng) -> String {
    let mut steps = String::from("WRITE ON DISPLAY AT -.9, .9: \"A CAPTION\"\n");
    for _ in 0..rng.usize(1..5) {
        for (axis, n) in [("X", 1), ("Y", 2)] {
            let power = if rng.bool() { rng.i32(-60..60) } else { rng.i32(-4..4) };
            let from = rng.i64(-999..999) * 10_i64.pow(rng.u32(0..9));
            let to = from + rng.i64(1..2000) * if rng.bool() { 1 } else { -1 };
            let screen = ["0 TO 1023", "0 TO 500", "1023 TO 520", "100 TO 900", "7 TO 7"];
            steps += &format!("A{n} = ({from})*10↑({power})\nB{n} = ({to})*10↑({power})\n");
            steps += &format!("SCALE {axis} FROM A{n} TO B{n}\n");
            steps += &format!("DISPLAY {axis} FROM {}\n", rng.choice(screen).unwrap());
        }
        steps += &format!("PLOT ON CURVE {}, BLANK: A1, A2\nPLOT SOLID: B1, B2\n", rng.u8(1..=20));
    }
    steps
}

#[test]
fn no_label_is_clipped_or_overlaps_another_at_any_scale_or_size() {
    let mut rng = Rng::with_seed(1967);
    for _ in 0..300 {
        let steps = any_chart(&mut rng);
        let [width, height] = [(); 2].map(|()| rng.choice([64, 200, 480, 800, 3000]).unwrap());
        let svg = Svg(plot(Style::Paper, &format!("{width}x{height}")).svg(&cal(&steps)));
        let labels = svg.labels();
        assert!(labels.len() >= 4 && !svg.0.contains("NaN"), "{width}x{height}\n{steps}{labels:?}");
        for (index, label) in labels.iter().enumerate() {
            let is_inside = (label.left >= 0.0 && label.right <= f64::from(width))
                && (label.top >= 0.0 && label.bottom <= f64::from(height));
            let other = labels[..index].iter().find(|other| other.overlaps(label));
            assert!(is_inside && other.is_none(), "{width}x{height}\n{steps}{label:?}\n{other:?}");
        }
    }
}
