//! Scaling, boxing and clipping.
//!
//! Everything is worked in screen units, where the window is 0 to 1024 each way, and is rounded
//! only at the end. Only the four operations are used, so the results are the same everywhere.

use rubout_core::{Item, Picture, Point};

const EDGE: f64 = Picture::SIZE as f64;
pub(super) const CHARACTER_WIDTH: f64 = Picture::CHARACTER_WIDTH as f64;
/// An allowance for the error of a scale such as a third, so that an exact half still rounds up
/// and a point exactly on the edge is still inside.
const SLACK: f64 = 1e-7;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl From<Point> for Vector {
    fn from(point: Point) -> Self {
        Self { x: point.x.into(), y: point.y.into() }
    }
}

/// Where a procedure's origin is on the screen, and how many screen units its own unit is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transform {
    origin: Vector,
    pub(super) scale: f64,
}

impl Default for Transform {
    fn default() -> Self {
        Self { origin: Vector::default(), scale: 1.0 }
    }
}

impl Transform {
    /// Fills the screen with the square that reaches `size` each way from `centre`.
    pub(super) fn window(centre: Vector, size: f64) -> Self {
        let scale = EDGE / 2.0 / size;
        Self {
            origin: Vector { x: (size - centre.x) * scale, y: (size - centre.y) * scale },
            scale,
        }
    }

    /// For a procedure of the `declared` size that is called `at` a place and a `size`.
    pub(super) fn call(self, at: Vector, size: f64, declared: f64) -> Self {
        Self { origin: self.to_screen(at), scale: self.scale * size / declared }
    }

    pub(super) fn to_screen(self, local: Vector) -> Vector {
        Vector { x: self.origin.x + local.x * self.scale, y: self.origin.y + local.y * self.scale }
    }

    pub(super) fn to_local(self, screen: Vector) -> Vector {
        Vector {
            x: (screen.x - self.origin.x) / self.scale,
            y: (screen.y - self.origin.y) / self.scale,
        }
    }

    /// Whether any of the box that reaches `size` each way from the origin is in the window.
    pub(super) fn shows_box(self, size: f64) -> bool {
        let reach = (size * self.scale).abs() + SLACK;
        [self.origin.x, self.origin.y].iter().all(|centre| (-reach..=EDGE + reach).contains(centre))
    }
}

/// The nearest whole number, halves up.
pub(super) fn nearest(value: f64) -> i64 {
    let raised = value + 0.5 + SLACK;
    let truncated = raised as i64;
    truncated.saturating_sub((truncated as f64 > raised).into())
}

fn on_screen(at: Vector) -> Point {
    let unit = |value| nearest(value).clamp(0, i64::from(Picture::SIZE) - 1) as i32;
    Point { x: unit(at.x), y: unit(at.y) }
}

fn is_inside(coordinate: f64) -> bool {
    (-SLACK..=EDGE + SLACK).contains(&coordinate)
}

/// The characters of a text whose origins are in the window, if any are.
pub(super) fn clip_text(start: Vector, text: &str) -> Option<Item> {
    let origins = (0..).map(|index| start.x + f64::from(index) * CHARACTER_WIDTH);
    let mut inside = origins.zip(text.chars()).filter(|&(x, _)| is_inside(x)).peekable();
    let &(x, _) = inside.peek().filter(|_| is_inside(start.y))?;
    Some(Item::Text(on_screen(Vector { x, ..start }), inside.map(|(_, shown)| shown).collect()))
}

/// A point, if it is in the window.
pub(super) fn clip_dot(at: Vector) -> Option<Item> {
    (is_inside(at.x) && is_inside(at.y)).then(|| Item::Dot(on_screen(at)))
}

/// The part of a line that is in the window, unless that is no more than a point.
pub(super) fn clip(from: Vector, to: Vector) -> Option<Item> {
    // The line is `from + t × (to − from)`. Each pair of edges narrows the range of t.
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, run) in [(from.x, to.x - from.x), (from.y, to.y - from.y)] {
        if !run.is_finite() || run == 0.0 && !is_inside(start) {
            return None;
        }
        if run != 0.0 {
            let (low, high) = (-start / run, (EDGE - start) / run);
            (enters, leaves) = (enters.max(low.min(high)), leaves.min(low.max(high)));
        }
    }
    let at = |t: f64| {
        on_screen(Vector { x: from.x + t * (to.x - from.x), y: from.y + t * (to.y - from.y) })
    };
    let (start, end) = (at(enters), at(leaves));
    (enters < leaves && start != end).then_some(Item::Line(start, end))
}

/// The square of the distance from a point to an item. Text counts as the box that it fills.
pub(super) fn squared_distance(at: Point, item: &Item) -> f64 {
    let Vector { x, y } = at.into();
    let (across, up) = match item {
        Item::Line(from, to) => {
            let (from, to) = (Vector::from(*from), Vector::from(*to));
            let (run, rise) = (to.x - from.x, to.y - from.y);
            let t = (((x - from.x) * run + (y - from.y) * rise) / (run * run + rise * rise))
                .clamp(0.0, 1.0);
            (x - from.x - t * run, y - from.y - t * rise)
        }
        Item::Dot(dot) => (x - f64::from(dot.x), y - f64::from(dot.y)),
        Item::Text(corner, text) => {
            /// The height of a capital letter.
            const HEIGHT: f64 = 16.0;
            let (corner, width) =
                (Vector::from(*corner), text.chars().count() as f64 * CHARACTER_WIDTH);
            (x - x.clamp(corner.x, corner.x + width), y - y.clamp(corner.y, corner.y + HEIGHT))
        }
        _ => return f64::INFINITY,
    };
    across * across + up * up
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn vectors() -> impl Strategy<Value = Vector> {
        let coordinate =
            || prop_oneof![-2000..3000, 0..=1024, Just(0), Just(1024), -1_000_000..1_000_000];
        (coordinate(), coordinate()).prop_map(|(x, y)| Point { x, y }.into())
    }

    fn point(at: Vector) -> Point {
        Point { x: at.x as i32, y: at.y as i32 }
    }

    proptest! {
        #![proptest_config(crate::seeded(3000))]

        #[test]
        fn a_clipped_line_is_on_the_screen_and_on_the_line(from in vectors(), to in vectors()) {
            if let Some(Item::Line(start, end)) = clip(from, to) {
                for end in [start, end] {
                    prop_assert!((0..1024).contains(&end.x) && (0..1024).contains(&end.y));
                    // Rounding moves an end by up to a half each way, and the far edge by one.
                    prop_assert!(squared_distance(end, &Item::Line(point(from), point(to))) <= 2.0 + SLACK);
                }
                prop_assert_eq!(clip(to, from), Some(Item::Line(end, start)));
                prop_assert_eq!(clip(start.into(), end.into()), Some(Item::Line(start, end)));
            }
        }

        #[test]
        fn clipping_loses_nothing_that_is_in_the_window(from in vectors(), to in vectors(), t in 0.0..=1.0) {
            let sample = Vector { x: from.x + t * (to.x - from.x), y: from.y + t * (to.y - from.y) };
            let is_well_inside = [sample.x, sample.y].iter().all(|value| (3.0..1020.0).contains(value));
            if is_well_inside && from != to {
                prop_assert!(squared_distance(on_screen(sample), &clip(from, to).unwrap()) <= 5.0);
            }
        }

        #[test]
        fn a_window_maps_its_corners_to_the_screens(centre in vectors(), size in 1..100_000) {
            let (window, size) = (Transform::window(centre, f64::from(size)), f64::from(size));
            let corner = |side| clip_text(window.to_screen(Vector { x: centre.x + side, y: centre.y + side }), "A");
            let text_at = |x| Some(Item::Text(Point { x, y: x }, "A".into()));
            prop_assert_eq!([-size, size, size + 1.0].map(corner), [text_at(0), text_at(1023), None]);
        }
    }
}
