//! A drawing as SVG. Text stays text.

use std::fmt::{self, Display, Formatter};

use crate::drawing::{Colour, Drawing, Glow, Layer, Path, Text, columns};
use crate::geometry::{Rect, X, Xy, Y};

/// How many strokes go in one path. Some readers refuse a very long attribute.
const STROKES_PER_PATH: usize = 1000;
/// The PNG's font, and then its nearest relations on Linux, macOS and Windows.
const FONTS: &str = "Hack, 'DejaVu Sans Mono', Menlo, Consolas, monospace";

pub(crate) struct Svg<'d>(pub(crate) &'d Drawing);

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Drawing { size, background, corner_radius, layers, transcript } = self.0;
        let (width, height) = (size.width(), size.height());
        let whole = format!(r#"width="{width}" height="{height}""#);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {whole} stroke-linecap="round" stroke-linejoin="round" font-family="{FONTS}">
<rect {whole} rx="{}" fill="{}"/>"#,
            rounded(*corner_radius),
            hex(*background)
        )?;
        for (number, layer) in layers.iter().enumerate() {
            if layer.glows.is_empty() {
                writeln!(f, "<g>")?;
            } else {
                let region = format!(r#"filterUnits="userSpaceOnUse" x="0" y="0" {whole}"#);
                writeln!(f, r#"<filter id="glow{number}" {region}>"#)?;
                for glow in &layer.glows {
                    write_glow(glow, f)?;
                }
                writeln!(f, "</filter>\n<g filter=\"url(#glow{number})\">")?;
            }
            let Layer { colour, blocks, paths, texts, .. } = layer;
            write_blocks(blocks, *colour, f)?;
            for path in paths {
                write_path(path, *colour, f)?;
            }
            for text in texts {
                write_text(text, *colour, f)?;
            }
            writeln!(f, "</g>")?;
        }
        if !transcript.is_empty() {
            writeln!(f, r#"<g fill-opacity="0">"#)?;
            for text in transcript {
                write_text(text, *background, f)?;
            }
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

fn write_glow(glow: &Glow, f: &mut Formatter<'_>) -> fmt::Result {
    let (sigma, colour, opacity) = (rounded(glow.sigma), hex(glow.colour), glow.opacity);
    writeln!(
        f,
        r#"<feDropShadow dx="0" dy="0" stdDeviation="{sigma}" flood-color="{colour}" flood-opacity="{opacity}"/>"#
    )
}

/// As one path, since a seam would show where blocks of different paths meet.
fn write_blocks(blocks: &[Rect], colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    if blocks.is_empty() {
        return Ok(());
    }
    write!(f, r#"<path fill="{}" d=""#, hex(colour))?;
    for Rect { low, high } in blocks {
        write!(
            f,
            "M{}H{}V{}H{}z",
            pair(*low),
            rounded(high[X]),
            rounded(high[Y]),
            rounded(low[X])
        )?;
    }
    writeln!(f, r#""/>"#)
}

fn write_path(path: &Path, colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let dash =
        path.dash.map_or(String::new(), |dash| format!(r#" stroke-dasharray="{}""#, pair(dash)));
    let (colour, width) = (hex(colour), rounded(path.width));
    let strokes = path.runs().flat_map(|run| run.windows(2).enumerate());
    let mut count = 0;
    for (place_in_run, ends) in strokes {
        let opens_path = count % STROKES_PER_PATH == 0;
        if opens_path {
            if count > 0 {
                writeln!(f, r#""/>"#)?;
            }
            write!(f, r#"<path fill="none" stroke="{colour}" stroke-width="{width}"{dash} d=""#)?;
        }
        if opens_path || place_in_run == 0 {
            write!(f, "M{}", pair(ends[0]))?;
        }
        write!(f, "L{}", pair(ends[1]))?;
        count += 1;
    }
    if count > 0 {
        writeln!(f, r#""/>"#)?;
    }
    Ok(())
}

/// `textLength` holds the text to its place, whichever font the reader has.
fn write_text(text: &Text, colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let [x, y] = text.at.map(rounded);
    let [size, length] =
        [Text::EM, columns(&text.content)].map(|times| rounded(times * text.pitch));
    let content = text.content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    writeln!(
        f,
        r#"<text x="{x}" y="{y}" font-size="{size}" textLength="{length}" fill="{}" xml:space="preserve">{content}</text>"#,
        hex(colour)
    )
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// To a hundredth of a pixel.
fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}

fn pair([x, y]: Xy) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{} {}", rounded(x), rounded(y)))
}
