//! The picture as SVG. Text stays text.

use std::io::{self, Write};

use rubout_core::{Item, Picture};

use super::{BEAM, DASH, GLOW, IMAGE_SIZE, TUBE, in_image};

/// How many strokes go in one path. Some readers refuse a very long attribute.
const STROKES_PER_PATH: usize = 1000;

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these.
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
}

/// Writes the items in the scope's style.
pub fn write<'p>(items: impl Iterator<Item = &'p Item>, out: &mut impl Write) -> io::Result<()> {
    let (tube, glow, beam) = (hex(TUBE), hex(GLOW), hex(BEAM));
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {IMAGE_SIZE} {IMAGE_SIZE}" width="{IMAGE_SIZE}" height="{IMAGE_SIZE}">
<filter id="glow" filterUnits="userSpaceOnUse" x="0" y="0" width="{IMAGE_SIZE}" height="{IMAGE_SIZE}">
<feDropShadow dx="0" dy="0" stdDeviation="2" flood-color="{glow}"/>
<feDropShadow dx="0" dy="0" stdDeviation="8" flood-color="{glow}" flood-opacity=".6"/>
</filter>
<rect width="{IMAGE_SIZE}" height="{IMAGE_SIZE}" rx="16" fill="{tube}"/>
<g filter="url(#glow)" fill="none" stroke="{beam}" stroke-width="1.8" stroke-linecap="round" font-family="monospace" font-size="23">
"#
    )?;
    // The attributes of the path that is open, and how many strokes it has.
    let mut open: Option<(&str, usize)> = None;
    let dashed = format!(r#" stroke-dasharray="{} {}""#, DASH[0], DASH[1]);
    for item in items {
        let stroke = match item {
            Item::Line(from, to) => Some(("", from, to)),
            Item::Dashed(from, to) => Some((&*dashed, from, to)),
            Item::Dot(at) => Some((r#" stroke-width="3.6""#, at, at)),
            _ => None,
        };
        let style = stroke.map(|(style, ..)| style);
        if open
            .take_if(|&mut (current, count)| Some(current) != style || count == STROKES_PER_PATH)
            .is_some()
        {
            writeln!(out, r#""/>"#)?;
        }
        if let Some((style, from, to)) = stroke {
            if open.is_none() {
                write!(out, r#"<path{style} d=""#)?;
            }
            open.get_or_insert((style, 0)).1 += 1;
            let ((x1, y1), (x2, y2)) = (in_image(*from), in_image(*to));
            write!(out, "M{x1} {y1}L{x2} {y2}")?;
        } else if let Item::Text(at, text) = item {
            let ((x, y), width) =
                (in_image(*at), text.chars().count() * Picture::CHARACTER_WIDTH as usize);
            let look = format!(r#"fill="{beam}" stroke="none" xml:space="preserve""#);
            writeln!(
                out,
                r#"<text x="{x}" y="{y}" textLength="{width}" {look}>{}</text>"#,
                escaped(text)
            )?;
        }
    }
    writeln!(out, "{}</g>\n</svg>", if open.is_some() { "\"/>\n" } else { "" })
}
