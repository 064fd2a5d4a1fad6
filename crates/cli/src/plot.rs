//! Writes the final picture to a file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::str::FromStr;

use rubout_core::Picture;
use rubout_view::Plot;

use crate::report::Progress;
use crate::trouble::Trouble;

#[derive(Clone)]
pub(crate) struct PlotFile {
    path: PathBuf,
    format: Format,
    look: Plot,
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
            _ => Ok(Self { path, format, look: Plot::default() }),
        }
    }
}

impl PlotFile {
    pub(crate) fn with_look(self, look: Plot) -> Self {
        Self { look, ..self }
    }

    pub(crate) fn is_image(&self) -> bool {
        !matches!(self.format, Format::Text)
    }

    pub(crate) fn write(&self, picture: &Picture) -> Result<(), Trouble> {
        let progress = Progress::begin("Plotting");
        let written = File::create(&self.path).map(BufWriter::new).and_then(|mut file| {
            match self.format {
                Format::Svg => file.write_all(self.look.svg(picture).as_bytes())?,
                Format::Png => {
                    file.write_all(&self.look.png(picture, |share| progress.set(share)))?
                }
                Format::Text => write!(file, "{picture}")?,
            }
            file.flush()
        });
        written.map_err(Trouble::cannot(format_args!("write {}", self.path.display())))
    }
}
