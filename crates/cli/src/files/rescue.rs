//! Rescue files: where an unsaved program goes when nobody can be asked about it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rubout::Language;

use crate::system;

/// How many rescue files a language keeps. The oldest make way for the new.
const KEPT: usize = 20;

/// A folder of numbered rescue files.
pub(crate) struct RescueFolder {
    path: PathBuf,
    /// What comes before a file's number, and what after it.
    prefix: String,
    suffix: String,
    kept: usize,
    audience: Audience,
}

enum Audience {
    /// One user, who is told of each file once. This file lists those that are still news.
    Owner { news: PathBuf },
    /// A server's users. Any of them may be the next to come, so all are told.
    Shared,
}

impl RescueFolder {
    /// The one in the user's state folder.
    pub(crate) fn private(language: Language) -> Option<Self> {
        let state = system::state_folder()?;
        Some(Self {
            path: state.join("rescued"),
            prefix: format!("{}-", language.name()),
            suffix: suffix(language),
            kept: KEPT,
            audience: Audience::Owner {
                news: state.join(format!("{}_rescued", language.command())),
            },
        })
    }

    /// The folder that a server's users share. It has room for all of them to be cut off at once.
    pub(crate) fn shared(language: Language, path: &Path, users: usize) -> Self {
        Self {
            path: path.to_owned(),
            prefix: "RESCUED".to_owned(),
            suffix: suffix(language),
            kept: KEPT.max(users),
            audience: Audience::Shared,
        }
    }

    /// Writes a listing to a new file, and gives the name by which its user can find that.
    pub(crate) fn rescue(&self, listing: &str) -> io::Result<String> {
        system::create_private_folder(&self.path)?;
        let older = self.numbers();
        let (number, mut file) = self.create_after(older.last().copied().unwrap_or(0))?;
        if let Err(error) = file.write_all(listing.as_bytes()) {
            let _ = fs::remove_file(self.file(number));
            return Err(error);
        }
        let name = self.shown_name(number);
        if let Audience::Owner { news } = &self.audience
            && let Ok(mut news) = File::options().append(true).create(true).open(news)
        {
            let _ = news.write_all(format!("{name}\n").as_bytes());
        }
        // The process may be about to be killed, so the slow parts come last.
        let _ = file.sync_data();
        for &old in older.iter().rev().skip(self.kept - 1) {
            let _ = fs::remove_file(self.file(old));
        }
        Ok(name)
    }

    /// The names of the files that a conversation should begin by telling of, the oldest first.
    pub(crate) fn take_news(&self) -> Vec<String> {
        match &self.audience {
            Audience::Owner { news } => {
                let names = fs::read_to_string(news).unwrap_or_default();
                let _ = fs::remove_file(news);
                names.lines().filter(|name| Path::new(name).exists()).map(str::to_owned).collect()
            }
            Audience::Shared => {
                self.numbers().into_iter().map(|number| self.name(number)).collect()
            }
        }
    }

    /// Another process may be rescuing a program at the same moment.
    fn create_after(&self, last: u64) -> io::Result<(u64, File)> {
        for number in (last..=u64::MAX).skip(1) {
            match File::create_new(self.file(number)) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => return Ok((number, file?)),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }

    /// The numbers of the files that there are, in order.
    fn numbers(&self) -> Vec<u64> {
        let number = |name: &str| {
            let digits = name.strip_prefix(&self.prefix)?.strip_suffix(&self.suffix)?;
            digits.parse().ok().filter(|&number| self.name(number) == name)
        };
        let entries = self.path.read_dir().into_iter().flatten().flatten();
        let mut numbers: Vec<_> =
            entries.filter_map(|entry| number(entry.file_name().to_str()?)).collect();
        numbers.sort_unstable();
        numbers
    }

    fn name(&self, number: u64) -> String {
        format!("{}{number}{}", self.prefix, self.suffix)
    }

    fn file(&self, number: u64) -> PathBuf {
        self.path.join(self.name(number))
    }

    /// A served user knows nothing of where the folder is.
    fn shown_name(&self, number: u64) -> String {
        match self.audience {
            Audience::Owner { .. } => self.file(number).display().to_string(),
            Audience::Shared => self.name(number),
        }
    }
}

/// The BK-0010's usual extension is a tape image's, but what is rescued is a listing.
fn suffix(language: Language) -> String {
    let language = if language == Language::Bk0010 { Language::Focal } else { language };
    format!(".{}", language.extensions()[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_oldest_rescue_files_make_way() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let others = ["RESCUED.fc", "RESCUED01.fc", "RESCUED1.cal"];
        for name in others {
            fs::write(folder.path().join(name), "")?;
        }
        let rescues = RescueFolder::shared(Language::Focal, folder.path(), 1);
        for number in 1..=25 {
            assert_eq!(rescues.rescue("1.1 QUIT\n")?, format!("RESCUED{number}.fc"));
        }
        assert_eq!(rescues.numbers(), Vec::from_iter(6..=25));
        assert!(others.iter().all(|name| folder.path().join(name).exists()));
        Ok(())
    }
}
