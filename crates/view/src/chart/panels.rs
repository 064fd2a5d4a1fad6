//! Sorts a chart's marks into panels, each with its axes, and series, each with its strokes.
//!
//! Places here are in the screen's units, but are neither rounded nor brought back on to the
//! screen. So curves keep the shapes and the arrangement that they have on the scope, except along
//! an axis with no SCALE, which is fitted to them.

use std::collections::BTreeMap;

use rubout_core::picture::{Mark, Pen, Scale};
use rubout_core::{Decimal, Picture};

use super::ticks::Range;
use crate::geometry::{Rect, X, Xy, Y};

const LAST_UNIT: f64 = (Picture::SIZE - 1) as f64;
pub(super) const SCREEN: Rect = Rect { low: [0.0; 2], high: [LAST_UNIT; 2] };
/// A point that is no further out than this is rounded on to the edge by the scope.
pub(super) const ROUNDING: f64 = 0.5;
/// More panels than this could not be read, so they become one.
const MAX_PANELS: usize = 36;
/// As many as there are colours.
pub(super) const MAX_SERIES: usize = 20;

pub(super) struct Contents {
    pub(super) panels: Vec<Panel>,
    /// In the order of their curves' numbers.
    pub(super) series: Vec<Series>,
}

/// A part of the screen that gets a frame and axes.
pub(super) struct Panel {
    pub(super) area: Rect,
    /// For each direction, the values across the panel under its first scale, and under a second.
    pub(super) axes: [Vec<Range>; 2],
}

/// Text that starts on a panel's top or right edge lies outside it. The scope rounds where text
/// starts, but not where a panel does.
pub(super) fn is_in_panel(start: Xy, panel: Rect) -> bool {
    [X, Y]
        .iter()
        .all(|&dim| (panel.low[dim].round()..panel.high[dim].round()).contains(&start[dim]))
}

/// A curve, or the part of one that is read from the same axes.
pub(super) struct Series {
    pub(super) name: String,
    /// Each with the index of its panel.
    pub(super) strokes: Vec<(usize, Stroke)>,
}

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    curve: u8,
    pub(super) pen: Pen,
    pub(super) ends: [Xy; 2],
}

/// Strokes that were drawn with no change of scale between them.
struct Section {
    axes: [Axis; 2],
    strokes: Vec<Stroke>,
}

/// The linear map from values to places.
#[derive(Clone, Copy)]
struct Axis {
    values: [f64; 2],
    places: [f64; 2],
}

impl Axis {
    fn new(Scale { program, screen, .. }: Scale) -> Self {
        let [values, places] = [program, screen].map(|(from, to)| [from.to_f64(), to.to_f64()]);
        // Less than a unit of the screen shows nothing, so on paper it gets all the room.
        let is_flat = (places[1] - places[0]).abs() < 1.0;
        Self { values, places: if is_flat { [0.0, LAST_UNIT] } else { places } }
    }

    fn place(self, value: f64) -> f64 {
        convert(value, self.values, self.places)
    }

    fn range(self, area: Rect, dim: usize) -> Range {
        let value = |place| convert(place, self.places, self.values);
        Range(value(area.low[dim]), value(area.high[dim]))
    }
}

fn convert(number: f64, [a, b]: [f64; 2], [c, d]: [f64; 2]) -> f64 {
    c + (number - a) / (b - a) * (d - c)
}

impl Section {
    fn area(&self) -> Rect {
        Rect::new(self.axes.map(|axis| axis.places[0]), self.axes.map(|axis| axis.places[1]))
    }
}

impl Contents {
    pub(super) fn new(marks: &[Mark]) -> Self {
        let sections = sections(marks);
        let mut panels: Vec<Panel> = areas(&sections)
            .into_iter()
            .map(|area| Panel { area, axes: [vec![], vec![]] })
            .collect();
        let mut parts: BTreeMap<(u8, String), Vec<(usize, Stroke)>> = BTreeMap::new();
        for section in sections {
            let panel = panels.iter().position(|panel| panel.area.encloses(section.area()));
            let Some(panel) = panel else { continue };
            let note = panels[panel].assign_axes(section.axes);
            for strokes in section.strokes.chunk_by(|a, b| a.curve == b.curve) {
                let part = parts.entry((strokes[0].curve, note.clone())).or_default();
                part.extend(strokes.iter().map(|&stroke| (panel, stroke)));
            }
        }
        Self { panels, series: series(parts) }
    }
}

impl Panel {
    /// Finds axes for two scales, and gives the words that tell a reader which they are.
    fn assign_axes(&mut self, axes: [Axis; 2]) -> String {
        let mut notes = Vec::new();
        for (dim, letter, second_axis) in [(X, "X", "top axis"), (Y, "Y", "right axis")] {
            let range = axes[dim].range(self.area, dim);
            let known = &mut self.axes[dim];
            if known.len() < 2 && !known.iter().any(|known| known.is_close_to(range)) {
                known.push(range);
            }
            match known.iter().position(|known| known.is_close_to(range)) {
                Some(0) => {}
                Some(_) => notes.push(second_axis.to_owned()),
                None => notes.push(format!("{letter} {range}")),
            }
        }
        notes.join(", ")
    }
}

/// For each part of the screen, the least and the greatest value that were plotted across it and
/// up it with no SCALE.
struct Fits(BTreeMap<Region, [Option<Range>; 2]>);

/// A part of the screen, as the ends that DISPLAY has given each axis.
type Region = [(Decimal, Decimal); 2];

impl Fits {
    fn new(marks: &[Mark]) -> Self {
        let mut extents: BTreeMap<Region, [Option<Range>; 2]> = BTreeMap::new();
        let mut scales = [Scale::default(); 2];
        let mut has_items = false;
        for mark in marks {
            match mark {
                Mark::Scales(new) => scales = **new,
                Mark::Item(_) => has_items = true,
                Mark::Point { at, .. } => {
                    let extent = extents.entry(scales.map(|scale| scale.screen)).or_default();
                    for dim in [X, Y].into_iter().filter(|&dim| !scales[dim].is_set) {
                        let value = at[dim].to_f64();
                        let Range(low, high) = extent[dim].unwrap_or(Range(value, value));
                        extent[dim] = Some(Range(low.min(value), high.max(value)));
                    }
                }
            }
        }
        // Text is known only by its place on the screen. Where the curves suit the default scale,
        // it has been placed among them, and fitting would pull them away from it.
        if has_items {
            let overflows = |&Range(low, high): &Range| low < -1.0 || high > 1.0;
            extents.retain(|_, extent| extent.iter().flatten().any(overflows));
        }
        Self(extents)
    }

    fn axes(&self, scales: &[Scale; 2]) -> [Axis; 2] {
        let extent = self.0.get(&scales.map(|scale| scale.screen)).copied().unwrap_or_default();
        [X, Y].map(|dim| {
            let mut axis = Axis::new(scales[dim]);
            if let Some(values) = extent[dim].filter(|_| !scales[dim].is_set) {
                let Range(low, high) = values.rounded_out();
                axis.values = [low, high];
            }
            axis
        })
    }
}

fn sections(marks: &[Mark]) -> Vec<Section> {
    let fits = Fits::new(marks);
    let mut sections: Vec<Section> = Vec::new();
    // Where each curve has got to, and in which part of the screen.
    let mut ends: BTreeMap<u8, (Xy, Rect)> = BTreeMap::new();
    for mark in marks {
        match (mark, sections.last_mut()) {
            (Mark::Scales(scales), _) => {
                sections.push(Section { axes: fits.axes(scales), strokes: Vec::new() });
            }
            (&Mark::Point { curve, pen, at }, Some(section)) => {
                let to = [X, Y].map(|dim| section.axes[dim].place(at[dim].to_f64()));
                let area = section.area();
                let from = match (pen, ends.insert(curve, (to, area))) {
                    (Pen::Dots, _) => to,
                    (Pen::Blank, _) | (_, None) => continue,
                    // A line from one panel to another would mean nothing in either.
                    (_, Some((_, last_area))) if !last_area.overlaps(area) => continue,
                    (_, Some((from, _))) => from,
                };
                section.strokes.push(Stroke { curve, pen, ends: [from, to] });
            }
            _ => {}
        }
    }
    sections.retain(|section| !section.strokes.is_empty());
    sections
}

/// The parts of the screen that were plotted on, joined where they overlap. Each then grows to
/// hold what strays from it but is still on the screen, if no other is in the way.
fn areas(sections: &[Section]) -> Vec<Rect> {
    let mut areas: Vec<Rect> = Vec::new();
    for mut area in sections.iter().map(Section::area) {
        while let Some(other) = areas.iter().position(|other| other.overlaps(area)) {
            area = area.union(areas.remove(other));
        }
        areas.push(area);
        if areas.len() > MAX_PANELS {
            areas = sections.iter().map(Section::area).reduce(Rect::union).into_iter().collect();
            break;
        }
    }
    for index in 0..areas.len() {
        let area = areas[index];
        let own = sections.iter().filter(|section| area.encloses(section.area()));
        let points = own.flat_map(|section| &section.strokes).flat_map(|stroke| stroke.ends);
        let expanded = points
            .filter(|&point| SCREEN.contains(point) && !area.expanded(ROUNDING).contains(point))
            .fold(area, |area, point| area.union(Rect::new(point, point)));
        if areas.iter().filter(|other| other.overlaps(expanded)).count() == 1 {
            areas[index] = expanded;
        }
    }
    areas
}

/// Names the parts of curves. If there are too many to tell apart, each curve is made whole again.
fn series(parts: BTreeMap<(u8, String), Vec<(usize, Stroke)>>) -> Vec<Series> {
    let is_crowded = parts.len() > MAX_SERIES;
    let mut series: Vec<Series> = Vec::new();
    let mut last_curve = None;
    for ((curve, note), strokes) in parts {
        let is_same_curve = last_curve.replace(curve) == Some(curve);
        match series.last_mut() {
            Some(last) if is_crowded && is_same_curve => {
                last.name = format!("Curve {curve} (several scales)");
                last.strokes.extend(strokes);
            }
            _ if note.is_empty() => series.push(Series { name: format!("Curve {curve}"), strokes }),
            _ => series.push(Series { name: format!("Curve {curve} ({note})"), strokes }),
        }
    }
    series
}
