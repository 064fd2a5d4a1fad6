//! Writes the final picture to a file.

mod png;
pub(crate) mod svg;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::str::FromStr;

use rubout_core::{Picture, Point};

use crate::command::Trouble;

/// The dark border round the screen, so that a line at the very edge can be seen.
const MARGIN: i32 = 24;
const IMAGE_SIZE: i32 = Picture::SIZE + 2 * MARGIN;
/// The colours of the unlit tube, the glow round a line, and the line itself.
const TUBE: [u8; 3] = [0x04, 0x10, 0x0A];
const GLOW: [u8; 3] = [0x1F, 0xE0, 0x6A];
const BEAM: [u8; 3] = [0xB4, 0xFF, 0xCE];
/// The lengths of a dash and of the gap after it.
const DASH: [f32; 2] = [9.0, 7.0];

/// Where a point of the screen is in an image, whose origin is at the top.
fn in_image(point: Point) -> (i32, i32) {
    (MARGIN + point.x, MARGIN + Picture::SIZE - 1 - point.y)
}

#[derive(Clone)]
pub(crate) struct PlotFile {
    path: PathBuf,
    format: Format,
}

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Png,
    Text,
}

/// A bad name is refused before the program runs, so that its picture is not lost.
impl FromStr for PlotFile {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let path = PathBuf::from(name);
        let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Format::Svg,
            Some("png") => Format::Png,
            Some("txt") => Format::Text,
            _ => return Err("the name must end in .svg, .png or .txt"),
        };
        match path.parent() {
            Some(folder) if !folder.as_os_str().is_empty() && !folder.is_dir() => {
                Err("there is no such folder")
            }
            _ => Ok(Self { path, format }),
        }
    }
}

impl PlotFile {
    pub(crate) fn is_image(&self) -> bool {
        !matches!(self.format, Format::Text)
    }

    pub(crate) fn write(&self, picture: &Picture) -> Result<(), Trouble> {
        let written = File::create(&self.path).map(BufWriter::new).and_then(|mut file| {
            match self.format {
                Format::Svg => svg::write(picture.items(), &mut file)?,
                Format::Png => file.write_all(&png::render(picture)?)?,
                Format::Text => write!(file, "{picture}")?,
            }
            file.flush()
        });
        written.map_err(Trouble::cannot(format_args!("write {}", self.path.display())))
    }
}
