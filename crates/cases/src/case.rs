//! The format of a case.

use std::collections::BTreeMap;
use std::path::Path;

/// The keys that have names. `{^A}` to `{^Z}` are keys too.
const KEYS: [(&str, &str); 9] = [
    ("{}\n", ""),
    ("{RUBOUT}", "\x7F"),
    ("{LF}", "\x0E"),
    ("{CR}", "\r"),
    ("{FF}", "\x0C"),
    ("{BELL}", "\x07"),
    ("{TAB}", "\t"),
    ("{ALT}", "\x1B"),
    ("{MOUSE}", "\x1E"),
];

/// One run of a command in an empty folder, and what must come of it.
///
/// ```text
/// === name
/// # a comment
/// args: p.fc -e "DO 2"    the command's arguments
/// mode: batch             without it, CAL and FOCAL get --teletype
/// exit: 1                 its status, if not 0
/// stderr: text            something in the explanations or warnings, in any letter case
/// stderr: (nothing)       there are none
/// source: ruling          where the paper is from; a FOCAL case with none is from DEC's tape
/// only: pdp8              the case depends on the PDP-8's arithmetic
/// --- file NAME           a file to make first
/// --- keys                standard input
/// --- paper               standard output, trailing blanks aside
/// --- plot                the picture, as text
/// --- written NAME        a file afterwards
/// ```
///
/// `{RUBOUT}`, `{LF}`, `{CR}`, `{FF}`, `{BELL}`, `{TAB}`, `{ALT}`, `{MOUSE}` and `{^A}` to `{^Z}` are
/// keys. `{}` takes away the newline after it.
#[derive(Clone)]
pub struct Case {
    /// Its file's name and its own.
    pub name: String,
    /// The command's arguments.
    pub arguments: Vec<String>,
    /// Whether a line of paper will do for the one that is wanted, which comes first.
    pub agrees: fn(&str, &str) -> bool,
    pub(crate) head: Vec<(String, String)>,
    pub(crate) parts: Vec<(String, String)>,
}

/// What has come of a case.
#[derive(Default)]
pub struct Outcome {
    /// The exit status.
    pub status: i32,
    /// Standard output.
    pub paper: String,
    /// Standard error.
    pub errors: String,
    /// The picture, as text.
    pub plot: String,
    /// The files in the folder.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Case {
    pub(crate) fn all_in(path: &Path) -> Vec<Self> {
        let text = std::fs::read_to_string(path).expect("a file of cases");
        format!("\n{text}").split("\n=== ").skip(1).map(Self::parse).collect()
    }

    pub(crate) fn parse(text: &str) -> Self {
        let mut pieces = text.split("\n--- ");
        let mut top = pieces.next().unwrap_or_default().trim().lines();
        let name = top.next().unwrap_or_default().to_owned();
        let fields =
            top.filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(": "));
        let parts = pieces.map(|piece| {
            let (title, body) = piece.split_once('\n').unwrap_or((piece, ""));
            let body = body.trim_end_matches('\n');
            (
                title.to_owned(),
                if body.is_empty() { String::new() } else { with_keys(&format!("{body}\n")) },
            )
        });
        let head: Vec<_> =
            fields.map(|(field, value)| (field.to_owned(), value.to_owned())).collect();
        let arguments =
            head.iter().filter(|(field, _)| field == "args").flat_map(|(_, line)| words(line));
        Self {
            name,
            arguments: arguments.collect(),
            agrees: |a, b| a == b,
            head,
            parts: parts.collect(),
        }
    }

    /// The value of a field of the head.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.head.iter().find(|(field, _)| field == name).map(|(_, value)| &value[..])
    }

    /// Whether there is this argument.
    pub fn has(&self, flag: &str) -> bool {
        self.arguments.iter().any(|argument| argument == flag)
    }

    /// The argument after this one.
    pub fn value_of(&self, option: &str) -> Option<&str> {
        self.arguments.windows(2).find(|pair| pair[0] == option).map(|pair| &pair[1][..])
    }

    /// The same case with one more argument.
    pub fn with(mut self, flag: &str) -> Self {
        self.arguments.push(flag.to_owned());
        self
    }

    /// The same case with `--teletype`, unless its mode is batch.
    pub fn at_teletype(self) -> Self {
        if self.field("mode") == Some("batch") { self } else { self.with("--teletype") }
    }

    fn titled(&self, start: &'static str) -> impl Iterator<Item = (&str, &str)> {
        self.parts
            .iter()
            .filter_map(move |(title, body)| Some((title.strip_prefix(start)?, &body[..])))
    }

    /// The names and contents of the files to make first.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.titled("file ")
    }

    /// The contents of one of those.
    pub fn file(&self, name: &str) -> Option<&str> {
        self.files().find(|&(file, _)| file == name).map(|(_, text)| text)
    }

    /// Standard input. With any LINE FEED in it, it is spelled as a Teletype would send it.
    pub fn keys(&self) -> String {
        let keys: String = self.titled("keys").map(|(_, keys)| keys).collect();
        if keys.contains('\x0E') { keys.replace('\n', "\r").replace('\x0E', "\n") } else { keys }
    }

    pub(crate) fn verify(
        &self,
        Outcome { status, paper, errors, plot, files }: &Outcome,
    ) -> Result<(), String> {
        let compare = |title: &str, wanted: &str, got: &str| {
            let (wanted, got) = (lines(wanted), lines(got));
            let differs = |&at: &usize| {
                !wanted.get(at).zip(got.get(at)).is_some_and(|(a, b)| (self.agrees)(a, b))
            };
            (0..wanted.len().max(got.len())).find(differs).map_or(Ok(()), |at| {
                let (line, a, b) = (at + 1, wanted.get(at), got.get(at));
                Err(format!(
                    "{title}, line {line}:\nwanted {a:?}\n   got {b:?}\n{:.3000}\n{errors}",
                    got.join("\n")
                ))
            })
        };
        for (title, got) in [("paper", paper), ("plot", plot)] {
            for (_, wanted) in self.titled(title) {
                compare(title, wanted, got)?;
            }
        }
        for (name, wanted) in self.titled("written ") {
            let got = files.get(name).ok_or(format!("{name} was not written\n{errors}"))?;
            compare(name, wanted, &String::from_utf8_lossy(got))?;
        }
        if !["any", &status.to_string()].contains(&self.field("exit").unwrap_or("0")) {
            return Err(format!("exit status {status}\n{errors}"));
        }
        let is_said = |text: &str| match text {
            "(nothing)" => errors.is_empty(),
            _ => errors.to_lowercase().contains(&text.to_lowercase()),
        };
        let unsaid = self.head.iter().find(|(field, text)| field == "stderr" && !is_said(text));
        unsaid.map_or(Ok(()), |(_, text)| Err(format!("wanted {text:?} in:\n{errors}")))
    }
}

fn with_keys(text: &str) -> String {
    let text = KEYS.iter().fold(text.to_owned(), |text, (name, key)| text.replace(name, key));
    (b'A'..=b'Z').fold(text, |text, letter| {
        text.replace(&format!("{{^{}}}", char::from(letter)), &char::from(letter & 31).to_string())
    })
}

/// Splits a line at the spaces that are not in quotes.
fn words(line: &str) -> impl Iterator<Item = String> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    let words = pieces.flat_map(|(piece, is_quoted)| piece.split(move |c| c == ' ' && !is_quoted));
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end_matches(['\n', ' ']).split('\n').map(|line| line.trim_end_matches(' ')).collect()
}
