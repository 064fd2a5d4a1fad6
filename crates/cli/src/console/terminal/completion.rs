//! What Tab offers: the language's words, or the names of files where one is wanted.

use std::path::PathBuf;

use rustyline::completion::Pair;

pub(super) struct Completions {
    words: Vec<&'static str>,
    folder: PathBuf,
}

impl Completions {
    pub(super) fn new(mut words: Vec<&'static str>, folder: PathBuf) -> Self {
        words.extend(["EXIT", "HELP"]);
        words.sort_unstable();
        words.dedup();
        Self { words, folder }
    }

    /// Given the line up to the cursor: where its last word begins, and what that could become.
    pub(super) fn of(&self, typed: &str) -> (usize, Vec<Pair>) {
        let (begun, mut offers) = match file_name(typed) {
            Some((begun, closing)) => (begun, self.files(begun, closing)),
            None => {
                let begun = last_word(typed);
                (begun, self.words(begun))
            }
        };
        let wanted = begun.to_uppercase();
        offers.retain(|offer| offer.display.to_uppercase().starts_with(&wanted));
        offers.sort_by(|a, b| a.display.cmp(&b.display));
        (typed.len() - begun.len(), offers)
    }

    /// The folder's files, each with a closing mark. A hidden one must have been begun.
    fn files(&self, begun: &str, closing: &str) -> Vec<Pair> {
        let mut offers = Vec::new();
        for entry in self.folder.read_dir().into_iter().flatten().flatten() {
            if let Ok(name) = entry.file_name().into_string()
                && (begun.starts_with('.') || !name.starts_with('.'))
                && entry.path().is_file()
            {
                offers.push(Pair { replacement: format!("{name}{closing}"), display: name });
            }
        }
        offers
    }

    /// The language's words, in the letter case of one that has been begun.
    fn words(&self, begun: &str) -> Vec<Pair> {
        if begun.is_empty() {
            return Vec::new();
        }
        let is_lowercase = begun.chars().any(char::is_lowercase);
        let offer = |word: &&str| Pair {
            display: word.to_string(),
            replacement: if is_lowercase { word.to_lowercase() } else { word.to_string() },
        };
        self.words.iter().map(offer).collect()
    }
}

/// The word that a line ends in, without any number that it follows.
fn last_word(typed: &str) -> &str {
    let word = typed.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    word.trim_start_matches(|c: char| c.is_ascii_digit())
}

/// If the line ends in a file's name, as much of it as there is, and the mark that would close it.
pub(super) fn file_name(typed: &str) -> Option<(&str, &'static str)> {
    let words = |text: &str| {
        let command = text.rsplit([';', '\n']).next().unwrap_or_default().to_uppercase();
        let command = command.trim_start_matches(|c: char| !c.is_alphabetic());
        command.split_whitespace().map(str::to_owned).collect::<Vec<_>>()
    };
    if typed.matches('"').count() % 2 == 1 {
        let (before, name) = typed.rsplit_once('"')?;
        let is_printed = words(before)
            .first()
            .is_some_and(|verb| "TYPE".starts_with(verb) || "ASK".starts_with(verb));
        return (!is_printed).then_some((name, "\""));
    }
    // CAL's `DUMP TO /NAME/` and `LOAD FROM /NAME/`.
    if let Some((before, name)) = typed.rsplit_once('/')
        && words(before).last().is_none_or(|word| word == "TO" || word == "FROM")
    {
        return Some((name, "/"));
    }
    // FOCAL's `LIBRARY CALL NAME`, however it is shortened.
    let (before, name) = typed.rsplit_once(' ')?;
    let is_library = matches!(&words(before)[..], [verb, action]
        if "LIBRARY".starts_with(verb) && action.starts_with(['C', 'S', 'D']));
    is_library.then_some((name, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_or_files_are_offered_as_the_place_wants() -> std::io::Result<()> {
        let folder = tempfile::tempdir()?;
        for name in ["Game.fc", "sums", ".sly"] {
            std::fs::write(folder.path().join(name), "")?;
        }
        let completions = Completions::new(vec!["SQRT", "SUM", "TYPE"], folder.path().into());
        for (typed, wanted) in [
            ("1.1TY", &["1.1TYPE"][..]),
            ("type x/sq", &["type x/sqrt"]),
            ("X=S", &["X=SQRT", "X=SUM"]),
            ("TYPE ", &[]),
            ("LOAD FROM /S", &["LOAD FROM /sums/"]),
            ("OPEN \"g", &["OPEN \"Game.fc\""]),
            ("1.1 T 1; L C ", &["1.1 T 1; L C Game.fc", "1.1 T 1; L C sums"]),
            ("TYPE \"", &[]),
        ] {
            let (start, offers) = completions.of(typed);
            let lines =
                offers.iter().map(|offer| format!("{}{}", &typed[..start], offer.replacement));
            assert_eq!(Vec::from_iter(lines), wanted);
        }
        Ok(())
    }
}
