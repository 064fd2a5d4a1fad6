//! Runs programs for their pictures, and reads the parts of an SVG.

use rubout_core::Picture;
use rubout_view::{Plot, Style};

/// The picture that some direct CAL steps leave. The display is opened for them.
pub(crate) fn cal(steps: &str) -> Picture {
    let numbered = steps.lines().zip(101..).map(|(step, number)| format!("1.{number} {step}\n"));
    let program: String = numbered.collect();
    rubout_cal::run(&format!("1.1 OPEN DISPLAY 1\n{program}"), "").unwrap().picture
}

pub(crate) fn plot(style: Style, size: &str) -> Plot {
    Plot::new(style).with_size(size.parse().ok())
}

/// The steps' picture on paper, 800 by 600.
pub(crate) fn paper(steps: &str) -> Svg {
    Svg(plot(Style::Paper, "800x600").svg(&cal(steps)))
}

/// The first two colours of a chart's curves, and that of its frame.
pub(crate) const BLUE: &str = "#0072b2";
pub(crate) const RED: &str = "#d55e00";
pub(crate) const FRAME: &str = "#333333";

#[derive(Debug)]
pub(crate) struct Svg(pub(crate) String);

#[derive(Debug)]
pub(crate) struct Label {
    pub(crate) words: String,
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) top: f64,
    pub(crate) bottom: f64,
}

impl Label {
    pub(crate) fn middle(&self) -> [f64; 2] {
        [(self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0]
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        (self.left < other.right && other.left < self.right)
            && (self.top < other.bottom && other.top < self.bottom)
    }
}

pub(crate) fn attribute<'e>(element: &'e str, name: &str) -> &'e str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split_once('"').unwrap().0
}

impl Svg {
    pub(crate) fn elements(&self, start: &str) -> impl Iterator<Item = &str> {
        self.0.lines().filter(move |line| line.starts_with(start))
    }

    pub(crate) fn labels(&self) -> Vec<Label> {
        let label = |element: &str| {
            let [left, bottom, length, size] = ["x", "y", "textLength", "font-size"]
                .map(|name| attribute(element, name).parse::<f64>().unwrap());
            let words = element.split_once('>').unwrap().1.strip_suffix("</text>").unwrap().into();
            Label { words, left, right: left + length, top: bottom - 0.75 * size, bottom }
        };
        self.elements("<text").map(label).collect()
    }

    /// The first label that has these words.
    pub(crate) fn label(&self, words: &str) -> Label {
        self.labels().into_iter().find(|label| label.words == words).expect(words)
    }

    pub(crate) fn words(&self) -> String {
        self.labels().into_iter().map(|label| label.words).collect::<Vec<_>>().join("|")
    }

    /// The runs of joined points in one colour. A curve's last is its sample in the key.
    pub(crate) fn runs(&self, colour: &str) -> Vec<Vec<[f64; 2]>> {
        let point = |pair: &str| {
            let (x, y) = pair.split_once(' ').unwrap();
            [x, y].map(|number| number.parse().unwrap())
        };
        let paths = self.elements("<path").filter(|path| attribute(path, "stroke") == colour);
        let runs = paths.flat_map(|path| attribute(path, "d").split('M').skip(1));
        runs.map(|run| run.split('L').map(point).collect()).collect()
    }
}

#[track_caller]
pub(crate) fn assert_near(a: f64, b: f64) {
    assert!((a - b).abs() <= 1.0, "{a} is not within a pixel of {b}");
}
