//! The screen as it stands, and the choice of style and size.

use rubout_view::{OptionError, Plot, Size, Style};

use crate::support::{Svg, assert_near, cal, plot};

const BEAM: &str = "#b4ffce";

#[test]
fn the_scope_has_its_d_and_a_pixel_for_each_unit() {
    let svg = Svg(Plot::default().svg(&cal("PLOT: X, X FOR X = -1, 1")));
    assert!(svg.0.contains(r#"width="1072" height="1072""#) && svg.0.contains("feDropShadow"));
    assert_eq!(svg.words(), "D");
    assert_eq!(svg.runs(BEAM), [[[24.0, 1047.0], [1047.0, 24.0]]]);
}

#[test]
fn the_screen_stays_square_and_in_the_middle() {
    let svg = Svg(plot(Style::Scope, "900x300").svg(&cal("PLOT: X, X FOR X = -1, 1")));
    let [[left, bottom], [right, top]] = svg.runs(BEAM)[0][..] else { panic!("{svg:?}") };
    assert_near(right - left, bottom - top);
    assert_near(left + right, 900.0);
}

#[test]
fn a_picture_that_is_no_chart_is_black_on_white_without_axes() {
    let program = "TITLE T
                   BEGIN NEW F; DISPLAY PROCEDURE P; P ← 'LINE 30, 40';
                   F ← 'WINDOW P AT 0, 0 SIZE 512'; FRAME F END";
    let picture = rubout_dial::run(program, "").unwrap().picture;
    let svg = Svg(Plot::new(Style::Paper).svg(&picture));
    assert!(svg.elements("<rect").all(|ground| ground.contains("#ffffff")));
    assert_eq!((svg.elements("<path").count(), svg.runs("#000000").len()), (1, 1));
    assert!(svg.words().is_empty() && !svg.0.contains("filter"));
}

#[test]
fn a_long_curve_is_split_among_paths_without_a_gap() {
    let svg = Svg(Plot::default().svg(&cal("PLOT: SIN(T), COS(T) FOR T = 0 TO 1500")));
    let runs = svg.runs(BEAM);
    assert_eq!((runs[0].len(), runs[1].len()), (1001, 501));
    assert_eq!(runs[0].last(), runs[1].first());
}

#[test]
fn text_is_escaped_in_both_styles() {
    let picture = cal("WRITE ON DISPLAY: \"<Ж> & \u{FFFF}.\"");
    for &style in Style::ALL {
        assert!(Plot::new(style).svg(&picture).contains(">&lt;Ж&gt; &amp;  .</text>"));
    }
}

#[test]
fn sizes_are_read_and_bounded() {
    let read = |text: &str| text.parse::<Size>().map(|size| size.to_string());
    assert_eq!(read("64X8192").as_deref(), Ok("64x8192"));
    for text in ["63", "800x8193", "0x0", "99999999999999999999"] {
        assert_eq!(read(text), Err(OptionError::SizeOutOfRange), "{text}");
    }
    for text in ["", "x", "800x", "-800", "800x600x2", "1e3", "80.5"] {
        assert_eq!(read(text), Err(OptionError::NotASize), "{text}");
    }
    assert_eq!("neon".parse::<Style>(), Err(OptionError::UnknownStyle));
}
