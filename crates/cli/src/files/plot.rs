//! Writes the final picture to a file.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use rubout::Picture;
use rubout_view::Plot;
use same_file::Handle;

use super::replace::replace_atomically;
use crate::error::CliError;
use crate::report::Progress;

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
            _ if path.is_dir() => Err("that is a folder"),
            _ => Ok(Self { path, format }),
        }
    }
}

impl PlotFile {
    /// Refuses to be one of these files, or a standard stream, by whatever name or link.
    pub(crate) fn refuse_to_overwrite<'p>(
        &self,
        files: impl IntoIterator<Item = &'p PathBuf>,
    ) -> Result<(), CliError> {
        // Only an ordinary file can be lost, and opening any other might wait for ever.
        let identity = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let Some(own) = identity(&self.path) else { return Ok(()) };
        let streams = [(Handle::stdin(), "standard input"), (Handle::stdout(), "standard output")];
        let streams = streams.into_iter().map(|(stream, name)| (stream.ok(), name.to_owned()));
        let files = files.into_iter().map(|file| (identity(file), file.display().to_string()));
        match files.chain(streams).find(|(other, _)| other.as_ref() == Some(&own)) {
            Some((_, name)) => Err(CliError::Usage(format!(
                "--plot {} would overwrite {name}, which this run uses; name another file",
                self.path.display()
            ))),
            None => Ok(()),
        }
    }

    /// Whether writing it would replace anything.
    pub(crate) fn has_contents(&self) -> bool {
        self.path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
    }

    pub(crate) fn is_image(&self) -> bool {
        !matches!(self.format, Format::Text)
    }

    pub(crate) fn write(&self, picture: &Picture, plot: Plot) -> Result<(), CliError> {
        let progress = Progress::begin("Plotting");
        let written = replace_atomically(&self.path, |file| match self.format {
            Format::Svg => file.write_all(plot.svg(picture).as_bytes()),
            Format::Png => file.write_all(&plot.png(picture, |share| progress.set(share))),
            Format::Text => write!(file, "{picture}"),
        });
        written.map_err(CliError::cannot(format_args!("write {}", self.path.display())))
    }
}
