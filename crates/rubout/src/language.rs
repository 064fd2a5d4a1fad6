//! What a host needs to know about each language.

use std::fmt;
use std::str::FromStr;

use rubout_core::{Console, Help, HostError, Session, Token};

use crate::options::Options;

/// A language. Each is there only if its cargo feature is on, as all are by default.
///
/// It parses from its [name](Language::name) in any letter case, and displays as people write it.
///
/// ```
/// use rubout::Language;
///
/// let language: Language = "focal".parse()?;
/// assert_eq!(language.to_string(), "FOCAL");
/// # Ok::<(), rubout::ParseLanguageError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Language {
    /// CAL, from Berkeley's SDS 940.
    #[cfg(feature = "cal")]
    Cal,
    /// FOCAL,1969, from DEC's PDP-8.
    #[cfg(feature = "focal")]
    Focal,
    /// The FOCAL in the ROM of the Elektronika BK-0010.
    #[cfg(feature = "bk0010")]
    Bk0010,
    /// DIAL, the Display Algol of Utah's PDP-10.
    #[cfg(feature = "dial")]
    Dial,
}

/// The words that go with a language.
struct Facts {
    name: &'static str,
    display: &'static str,
    title: &'static str,
    command: &'static str,
    extensions: &'static [&'static str],
    prompt: &'static str,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[
        #[cfg(feature = "cal")]
        Self::Cal,
        #[cfg(feature = "focal")]
        Self::Focal,
        #[cfg(feature = "bk0010")]
        Self::Bk0010,
        #[cfg(feature = "dial")]
        Self::Dial,
    ];

    const fn facts(self) -> Facts {
        match self {
            #[cfg(feature = "cal")]
            Self::Cal => Facts {
                name: "cal",
                display: "CAL",
                title: "CAL (Berkeley, 1967)",
                command: "cal",
                extensions: &["cal"],
                prompt: ">",
            },
            #[cfg(feature = "focal")]
            Self::Focal => Facts {
                name: "focal",
                display: "FOCAL",
                title: "FOCAL (DEC, 1969)",
                command: "focal",
                extensions: &["fc", "foc", "fcl", "focal"],
                prompt: "*",
            },
            #[cfg(feature = "bk0010")]
            Self::Bk0010 => Facts {
                name: "bk0010",
                display: "BK-0010 FOCAL",
                title: "FOCAL (BK-0010, 1985)",
                command: "focal",
                extensions: &["bin", "fc", "foc"],
                prompt: "*",
            },
            #[cfg(feature = "dial")]
            Self::Dial => Facts {
                name: "dial",
                display: "DIAL",
                title: "DIAL (Utah, 1970)",
                command: "dial",
                extensions: &["dial"],
                prompt: ".",
            },
        }
    }

    /// Its name for settings and addresses, which is also its cargo feature's.
    ///
    /// ```
    /// assert_eq!(rubout::Language::Bk0010.name(), "bk0010");
    /// ```
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// What it is called, and where and when it is from.
    ///
    /// ```
    /// assert_eq!(rubout::Language::Cal.title(), "CAL (Berkeley, 1967)");
    /// ```
    pub const fn title(self) -> &'static str {
        self.facts().title
    }

    /// The command that runs it.
    ///
    /// ```
    /// assert_eq!(rubout::Language::Bk0010.command(), "focal");
    /// ```
    pub const fn command(self) -> &'static str {
        self.facts().command
    }

    /// The extensions of its files, the usual one first.
    ///
    /// ```
    /// assert_eq!(rubout::Language::Focal.extensions()[0], "fc");
    /// ```
    pub const fn extensions(self) -> &'static [&'static str] {
        self.facts().extensions
    }

    /// What it prints when it is ready for a command.
    ///
    /// ```
    /// assert_eq!(rubout::Language::Cal.prompt(), ">");
    /// ```
    pub const fn prompt(self) -> &'static str {
        self.facts().prompt
    }

    /// Makes text for [`Session::load`] of a file, however it was saved.
    ///
    /// ```
    /// let utf_16 = b"\xFF\xFET\0 \x001\0";
    /// assert_eq!(rubout::Language::Focal.decode(utf_16)?, "T 1");
    /// # Ok::<(), rubout::DecodeError>(())
    /// ```
    pub fn decode(self, bytes: &[u8]) -> Result<String, DecodeError> {
        #[cfg(feature = "bk0010")]
        if self == Self::Bk0010 {
            return rubout_focal::bk0010::read(bytes).map_err(|error| DecodeError(error.into()));
        }
        match rubout_core::binary_kind(bytes) {
            Some(kind) => Err(DecodeError(format!("it is {kind}, and not a listing").into())),
            None => Ok(rubout_core::decode(bytes)),
        }
    }

    /// Classifies any text, right or wrong, for an editor to colour. See [`Session::tokens`].
    ///
    /// ```
    /// use rubout::{Language, TokenKind};
    ///
    /// let text = "1.1 type “é”";
    /// let last = Language::Cal.tokens(text).last();
    /// assert_eq!(last.map(|it| (it.kind, &text[it.range])), Some((TokenKind::Text, "“é”")));
    /// ```
    pub fn tokens(self, text: &str) -> impl Iterator<Item = Token> + use<> {
        self.session().tokens(text)
    }

    /// What its HELP can say.
    ///
    /// ```
    /// assert!(rubout::Language::Focal.help().topic("FSQT").is_some());
    /// ```
    pub fn help(self) -> Help {
        self.session().help()
    }

    /// Makes a session with no program in it. Its keys are only ever answers to a program's
    /// questions, until [`Session::set_console`] says otherwise.
    ///
    /// ```
    /// let output = rubout::Language::Cal.session().play("1.1 DEMAND X\n1.2 TYPE X*X", "12\n")?;
    /// assert_eq!(output.paper, "X = 12\nX*X = 144\n");
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn session(self) -> Session {
        self.session_with(&Options::default())
    }

    /// Does the same, with some choices made.
    ///
    /// ```
    /// let mut options = rubout::Options::default();
    /// options.focal.bare = true;
    /// let output = rubout::Language::Focal.session_with(&options).play("TYPE %1, 7", "")?;
    /// assert_eq!(output.paper, " 7");
    /// # Ok::<(), rubout::Failure>(())
    /// ```
    pub fn session_with(self, options: &Options) -> Session {
        let mut session = match self {
            #[cfg(feature = "cal")]
            Self::Cal => rubout_cal::session(options.cal.clone()),
            #[cfg(feature = "focal")]
            Self::Focal => {
                let mut session = focal_session(rubout_focal::Dialect::Focal1969, options);
                for overlay in &options.overlays {
                    overlay.install(&mut session);
                }
                session
            }
            #[cfg(feature = "bk0010")]
            Self::Bk0010 => focal_session(rubout_focal::Dialect::Bk0010, options),
            #[cfg(feature = "dial")]
            Self::Dial => {
                let Options { .. } = options; // DIAL has none
                rubout_dial::session(rubout_dial::Options::default())
            }
        };
        session.set_console(Console::Answers);
        session
    }
}

#[cfg(any(feature = "focal", feature = "bk0010"))]
fn focal_session(dialect: rubout_focal::Dialect, options: &Options) -> Session {
    let mut options = options.focal.clone();
    options.dialect = dialect;
    rubout_focal::session(options)
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().display)
    }
}

impl FromStr for Language {
    type Err = ParseLanguageError;

    fn from_str(name: &str) -> Result<Self, ParseLanguageError> {
        let is_named = |language: &Self| {
            let facts = language.facts();
            facts.name.eq_ignore_ascii_case(name) || facts.display.eq_ignore_ascii_case(name)
        };
        Self::ALL.iter().copied().find(is_named).ok_or_else(|| ParseLanguageError(name.to_owned()))
    }
}

/// A name that is no [`Language`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no language named {0:?}; choose among {names}", names = names())]
pub struct ParseLanguageError(String);

fn names() -> String {
    Language::ALL.iter().map(|language| language.name()).collect::<Vec<_>>().join(", ")
}

/// Why a file cannot be a program. It says, in one line, what the file seems to be.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct DecodeError(HostError);
