//! Round numbers along an axis.

use crate::drawing::columns;

/// More steps than this would be clutter at any size.
const MAX_STEPS: f64 = 11.0;
/// An end that is this fraction of a step from a tick has missed it only by rounding.
const NEAR_MISS: f64 = 1e-3;

/// The values at the two ends of an axis. They may run downwards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range(pub(super) f64, pub(super) f64);

#[derive(Debug)]
pub(super) struct Tick {
    /// How far along the axis it is, from 0 to 1.
    pub(super) fraction: f64,
    pub(super) label: String,
}

impl Range {
    /// Whether no eye could tell the two apart.
    pub(super) fn is_close_to(self, other: Self) -> bool {
        (self.0 - other.0).abs() + (self.1 - other.1).abs() <= self.span() * 1e-4
    }

    fn span(self) -> f64 {
        (self.1 - self.0).abs()
    }

    /// The power of ten of the larger end.
    fn magnitude(self) -> i32 {
        let largest = format!("{:.11e}", self.0.abs().max(self.1.abs()));
        largest.split_once('e').and_then(|(_, power)| power.parse().ok()).unwrap_or(0)
    }

    /// Ticks at the multiples of 1, 2 or 5 times a power of ten, for an axis of this length. `room`
    /// gives the least distance between labels of so many characters. They get `padding` more,
    /// unless that would leave fewer than two.
    pub(super) fn ticks(self, length: f64, room: impl Fn(f64) -> f64, padding: f64) -> Vec<Tick> {
        if !self.span().is_normal() {
            return Vec::new();
        }
        let mut best = Vec::new();
        for (digit, power) in self.steps() {
            let step = value(digit, power);
            let ticks = self.multiples(digit, power);
            let slack = length * step / self.span() - room(widest(&ticks));
            if slack >= 0.0 && (ticks.len() >= 2 || best.is_empty()) {
                best = ticks;
                if slack >= padding {
                    break;
                }
            }
        }
        best
    }

    /// Widens a rising range to the nearest round numbers. A single value is put in the middle.
    pub(super) fn rounded_out(self) -> Self {
        let Self(low, high) = self;
        if low == high {
            let margin = if low == 0.0 { 1.0 } else { low.abs() / 10.0 };
            return Self(low - margin, high + margin).rounded_out();
        }
        let Some((digit, power)) = self.steps().next() else { return self };
        let step = value(digit, power);
        let first = (low / step + NEAR_MISS).floor() as i64;
        let last = (high / step - NEAR_MISS).ceil() as i64;
        Self(value(first * digit, power), value(last * digit, power))
    }

    /// The distances that ticks may be apart, finest first, each as a digit and a power of ten.
    fn steps(self) -> impl Iterator<Item = (i64, i32)> {
        let finest = (self.span() / MAX_STEPS).log10().floor() as i32;
        let steps = (finest..finest + 4).flat_map(|power| [1, 2, 5].map(|digit| (digit, power)));
        steps.filter(move |&(digit, power)| self.span() / value(digit, power) <= MAX_STEPS)
    }

    fn multiples(self, digit: i64, power: i32) -> Vec<Tick> {
        let step = value(digit, power);
        let first = (self.0.min(self.1) / step - NEAR_MISS).ceil() as i64;
        let last = (self.0.max(self.1) / step + NEAR_MISS).floor() as i64;
        let tick = |count: i64| Tick {
            fraction: (value(count * digit, power) - self.0) / (self.1 - self.0),
            label: label(count * digit, power, self.magnitude()),
        };
        (first..=last).map(tick).collect()
    }
}

/// Writes `0 to 2.5`, with enough digits to tell the ends apart.
impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let finest = self.span().max(f64::MIN_POSITIVE).log10().floor().min(300.0) as i32 - 3;
        let [from, to] = [self.0, self.1].map(|end| {
            let (mut digits, mut power) = ((end / value(1, finest)).round() as i64, finest);
            while digits % 10 == 0 && power < self.magnitude() {
                (digits, power) = (digits / 10, power + 1);
            }
            if digits == 0 { "0".into() } else { label(digits, power, self.magnitude()) }
        });
        write!(f, "{from} to {to}")
    }
}

/// The characters in the longest label.
pub(super) fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(|tick| columns(&tick.label)).fold(0.0, f64::max)
}

/// `digits` times ten to the `power`, correctly rounded.
fn value(digits: i64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

/// Writes `digits` times ten to the `power`. All the labels of an axis have the same number of
/// decimals, and the same exponent if plain figures would be mostly zeros.
fn label(digits: i64, power: i32, magnitude: i32) -> String {
    let is_plain = magnitude >= -4 && (magnitude <= 6 || power <= 2);
    let exponent = if is_plain { 0 } else { magnitude };
    let decimals = (exponent - power).max(0) as usize;
    let figures = format!("{:.decimals$}", value(digits, power - exponent));
    match digits {
        _ if is_plain => figures,
        0 => "0".into(),
        _ => format!("{figures}E{exponent}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(from: f64, to: f64, length: f64) -> String {
        let ticks = Range(from, to).ticks(length, |columns| columns * 9.0 + 14.0, 40.0);
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_at_any_magnitude() {
        assert_eq!(labels(-1.0, 1.0, 700.0), "-1.0 -0.5 0.0 0.5 1.0");
        assert_eq!(labels(0.0, 6.3, 700.0), "0 1 2 3 4 5 6");
        assert_eq!(labels(0.1, 0.3, 700.0), "0.10 0.15 0.20 0.25 0.30");
        assert_eq!(labels(1967.0, 1970.0, 400.0), "1967 1968 1969 1970");
        assert_eq!(labels(0.0, 3e-9, 400.0), "0 1E-9 2E-9 3E-9");
        assert_eq!(labels(-9e76, 9e76, 400.0), "-5E76 0 5E76");
        assert_eq!(labels(1e9, 1e9 + 2.0, 400.0), "1000000000 1000000001 1000000002");
        assert_eq!(
            labels(1.0, 1.00000000001, 400.0),
            "1.000000000000 1.000000000005 1.000000000010"
        );
    }

    #[test]
    fn a_reversed_axis_has_its_ticks_reversed() {
        let ticks = Range(10.0, 0.0).ticks(100.0, |_| 40.0, 0.0);
        let ticks: Vec<_> = ticks.iter().map(|tick| (&*tick.label, tick.fraction)).collect();
        assert_eq!(ticks, [("0", 1.0), ("5", 0.5), ("10", 0.0)]);
    }

    #[test]
    fn a_short_axis_keeps_two_ticks_while_they_fit() {
        assert_eq!(labels(1.0, 9.0, 100.0), "2 4 6 8");
        assert_eq!(labels(1.0, 9.0, 50.0), "5");
    }

    #[test]
    fn a_range_is_rounded_outwards() {
        for (low, high, rounded) in [
            (0.0, 6.4, "0 to 7"),
            (-0.9999, 0.9996, "-1 to 1"),
            (0.1, 0.3, "0.1 to 0.3"),
            (1967.0, 1970.0, "1967 to 1970"),
            (0.0, 0.0, "-1 to 1"),
            (-50.0, -50.0, "-55 to -45"),
        ] {
            assert_eq!(Range(low, high).rounded_out().to_string(), rounded);
        }
    }

    #[test]
    fn a_range_is_written_briefly() {
        assert_eq!(Range(0.0, 2.5).to_string(), "0 to 2.5");
        assert_eq!(Range(500.0, -0.5).to_string(), "500 to -0.5");
        assert_eq!(Range(1e-9, 2.5e-9).to_string(), "1E-9 to 2.5E-9");
    }
}
