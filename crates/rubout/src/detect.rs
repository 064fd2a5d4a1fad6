//! Tells which language a file is in.
//!
//! It goes by marks that only one language has, and runs no parser, so that a mistake in one
//! language is not taken for another language.

use std::path::Path;

use crate::language::Language;

/// How many bytes of a file are looked at.
const SAMPLE: usize = 1 << 16;

/// The languages whose listings look different, whether or not their features are on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Cal,
    Focal,
    Dial,
}

impl Family {
    fn language(self) -> Option<Language> {
        let command = match self {
            Self::Cal => "cal",
            Self::Focal => "focal",
            Self::Dial => "dial",
        };
        Language::ALL.iter().copied().find(|language| language.command() == command)
    }
}

impl Language {
    /// The language of a file, if its name or its contents tell. One borrowed word does not
    /// outweigh a name, but a listing that is plainly in another language does. The BK-0010 is
    /// known only by its tape images: its listings are taken for FOCAL's.
    ///
    /// ```
    /// use rubout::Language;
    ///
    /// assert_eq!(Language::detect("loan.cal", b""), Some(Language::Cal));
    /// assert_eq!(Language::detect("", b"1.1 ASK X; TYPE FSQT(X),!"), Some(Language::Focal));
    /// assert_eq!(Language::detect("notes.txt", b"Buy more paper tape."), None);
    /// ```
    pub fn detect(name: &str, bytes: &[u8]) -> Option<Self> {
        let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
        let is_named = |language: &Self| language.extensions().iter().any(|&it| extension == it);
        let named = Self::ALL.iter().copied().find(is_named);
        #[cfg(feature = "bk0010")]
        if rubout_focal::bk0010::is_image(bytes) {
            return Some(Self::Bk0010);
        }
        let marks = marks(&rubout_core::decode(&bytes[..bytes.len().min(SAMPLE)]));
        let count = |language| marks.iter().filter(|it| it.language() == Some(language)).count();
        let needed = named.map_or(1, |named| 3 * count(named) + 3);
        let is_likely = |&other: &Self| count(other) >= needed && 2 * count(other) > marks.len();
        Self::ALL.iter().copied().find(is_likely).or(named)
    }
}

/// A mark for each line that has one.
fn marks(text: &str) -> Vec<Family> {
    let text = text.to_uppercase();
    let lines = || text.split(['\n', '\r']);
    let has_title = lines().any(|line| line.trim_start().starts_with("TITLE"));
    lines().filter_map(|line| mark(line, has_title)).collect()
}

/// The one family that a line, in capitals, can be from.
fn mark(line: &str, has_title: bool) -> Option<Family> {
    let unquoted: String = line.split('"').step_by(2).collect::<Vec<_>>().join("\"");
    let line = unquoted.trim_start_matches(['*', '>', ' ', '\t']);
    let body = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_numbered = line[..line.len() - body.len()].trim_matches('.').contains('.');
    let body = body.trim();
    let words: Vec<_> = body.split(|c: char| !c.is_alphanumeric()).collect();
    let has = |marks: &str| marks.split(' ').any(|mark| words.contains(&mark));
    let has_pair = |pair: &[&str]| matches!(pair, ["DO" | "TO", "PART" | "STEP"] | ["IN", "FORM"]);
    // JOSS, which CAL came from, has CAL's words but ends each step with a full stop.
    let cal = (!body.ends_with('.')).then_some(Family::Cal);
    if !is_numbered {
        return match words[..] {
            ["C", "FOCAL", ..] => Some(Family::Focal),
            ["DO" | "TO", "PART" | "STEP", ..] => cal,
            ["FORM", _, ""] if body.ends_with(':') => Some(Family::Cal),
            _ => (has_title && has("BEGIN END")).then_some(Family::Dial),
        };
    }
    let is_focal = body.split(';').any(is_abbreviated)
        || body.contains(",!")
        || has("ASK GOTO QUIT COMMENT FABS FSGN FITR FSQT FRAN FEXP FLOG FSIN FCOS FATN");
    let is_cal = has("DEMAND UNLESS WHERE DONE")
        || words.windows(2).any(has_pair)
        || words[0] != "FOR" && has("FOR") && has("TO");
    is_focal.then_some(Family::Focal).or(cal.filter(|_| is_cal))
}

/// Whether a command starts with one of FOCAL's initials, and is no assignment to that letter.
fn is_abbreviated(command: &str) -> bool {
    let mut words = command.split_whitespace();
    words.next().is_some_and(|word| word.len() == 1 && "ACDFGIQRST".contains(word))
        && !words.next().is_some_and(|next| next.starts_with(['=', '_', '←']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_is_named_only_on_good_evidence() {
        for (name, text, wanted) in [
            ("p", "1.1 DEMAND X\n1.2 TYPE X", "cal"),
            ("P.CAL", "1.1 X = 1", "cal"),
            ("p.txt", "01.10 s x=1; t x", "focal"),
            ("p.cal", "1.1 ASK X\n1.2 T X\n1.3 QUIT", "focal"),
            ("p.cal", "1.1 ASK X\n1.2 TYPE X", "cal"),
            ("p", "TITLE T\nBEGIN TYPE 1 END", "dial"),
            ("p.bin", "\0\0\0", "bk0010"),
            ("p", "1.1 X=1\n1.2 TYPE \"DO PART 1\"", ""),
            ("p", "1.1 C DO PART OF IT\n1.2 DEMAND X", ""),
            ("p", "1.1 Do part 2.\n2.1 Demand x.\nDo part 1.", ""),
            ("p", "200\n200\n260\n261\n", ""),
            ("p", "10 PRINT X\n20 GOTO 10", ""),
            ("p", "program P;\nbegin\nend.", ""),
        ] {
            let found = Language::detect(name, text.as_bytes());
            assert_eq!(found.map_or("", Language::name), wanted, "{text}");
        }
    }
}
