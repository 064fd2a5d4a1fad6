//! What the commands need to know of each language: its names, its prompt and its keys.

use std::error::Error;

/// Makes text of a file.
pub(crate) type Decode = fn(&[u8]) -> Result<String, Box<dyn Error>>;

pub(crate) const PLAIN_TEXT: Decode = |bytes| Ok(rubout_core::decode(bytes));

pub(crate) struct Profile {
    pub(crate) command: &'static str,
    /// The language's name, and where and when it is from.
    pub(crate) title: &'static str,
    pub(crate) prompt: &'static str,
    /// What a program must do for anything to be on the screen.
    pub(crate) to_draw: &'static str,
    /// The command that saves a program.
    pub(crate) to_save: Option<&'static str>,
    pub(crate) extensions: &'static [&'static str],
    /// Whether a program is one file that takes each key as it is pressed, and not a set of lines
    /// that asks for answers.
    pub(crate) is_compiled: bool,
    /// Whether it has a screen of its own, on which it prompts, echoes and edits.
    pub(crate) has_screen: bool,
    /// Whether it has random numbers.
    pub(crate) is_random: bool,
    pub(crate) decode: Decode,
    /// The key that takes back another in an answer.
    pub(crate) backspace: char,
    /// Its keys under `--teletype` and `--serve`.
    pub(crate) keymap: Keymap,
}

/// The keys that mean something to a console that takes them one by one.
pub(crate) struct Keymap {
    /// The keys that interrupt a running program.
    pub(crate) breaks: &'static str,
    /// Whether the language reads those keys for itself when it is waiting.
    pub(crate) reads_breaks: bool,
    /// Whether control-Z stops the job, and is not one of the language's keys.
    pub(crate) suspends: bool,
    /// Whether the arrow keys are passed on, as `←`, `↑`, `→` and `↓`.
    pub(crate) has_arrows: bool,
    /// The keys that, pressed in turn, end the session.
    pub(crate) leave: &'static str,
    /// What to call them.
    pub(crate) to_leave: &'static str,
}

impl Keymap {
    /// What any other program's keys do.
    pub(crate) const MODERN: Self = Self {
        breaks: "\x03",
        reads_breaks: false,
        suspends: true,
        has_arrows: false,
        leave: "\x04",
        to_leave: "Ctrl-D",
    };
}

pub(crate) const CAL: Profile = Profile {
    command: "cal",
    title: "CAL (Berkeley, 1967)",
    prompt: ">",
    to_draw: "use OPEN DISPLAY, and then PLOT",
    to_save: Some("DUMP TO /NAME/"),
    extensions: &["cal"],
    is_compiled: false,
    has_screen: false,
    is_random: false,
    decode: PLAIN_TEXT,
    backspace: '\x08',
    // Control-C, control-K, ESC and RUBOUT. Control-D is an editing key, so it cannot leave.
    keymap: Keymap {
        breaks: "\x03\x0B\x1B\x7F",
        reads_breaks: true,
        suspends: false,
        has_arrows: false,
        leave: "\x1B\x1B",
        to_leave: "ESC twice",
    },
};

pub(crate) const DIAL: Profile = Profile {
    command: "dial",
    title: "DIAL (Utah, 1970)",
    prompt: ".",
    to_draw: "call a display procedure in a WINDOW, inside a FRAME",
    to_save: None,
    extensions: &["dial"],
    is_compiled: true,
    has_screen: false,
    is_random: false,
    decode: PLAIN_TEXT,
    backspace: '\x7F',
    keymap: Keymap::MODERN,
};

pub(crate) const FOCAL: Profile = Profile {
    command: "focal",
    title: "FOCAL (DEC, 1969)",
    prompt: "*",
    to_draw: "use `SET Z=FDIS(X,Y)`",
    to_save: Some("LIBRARY SAVE NAME"),
    extensions: &["fc", "foc", "fcl", "focal"],
    is_compiled: false,
    has_screen: false,
    is_random: true,
    decode: PLAIN_TEXT,
    backspace: '\x08',
    keymap: Keymap { reads_breaks: true, ..Keymap::MODERN },
};
