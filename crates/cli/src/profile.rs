//! How the commands deal with each language: its keys, and what to tell its users.

use rubout::Language;

pub(crate) struct Profile {
    pub(crate) language: Language,
    /// What a program must do for anything to be on the screen.
    pub(crate) to_draw: &'static str,
    /// The command that saves a program.
    pub(crate) to_save: Option<&'static str>,
    /// What HELP's summary ends with: the keys and options, which the library knows nothing of.
    pub(crate) help_footer: &'static str,
    /// Whether a program is one file that takes each key as it is pressed, and not a set of lines
    /// that asks for answers.
    pub(crate) is_compiled: bool,
    /// Whether it has a screen of its own, on which it prompts, echoes and edits.
    pub(crate) has_screen: bool,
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
    /// Whether control-D is one of the language's keys, and ESC twice leads to an executive instead.
    pub(crate) has_executive: bool,
    /// What to call the keys for leaving.
    pub(crate) to_leave: &'static str,
}

impl Keymap {
    /// What any other program's keys do.
    pub(crate) const MODERN: Self = Self {
        breaks: "\x03",
        reads_breaks: false,
        suspends: true,
        has_arrows: false,
        has_executive: false,
        to_leave: "Ctrl-D",
    };
}

pub(crate) const CAL: Profile = Profile {
    language: Language::Cal,
    to_draw: "use OPEN DISPLAY, and then PLOT",
    to_save: Some("DUMP TO /NAME/"),
    help_footer: "Ctrl-C interrupts the program, and GO goes on. EXIT or Ctrl-D leaves.\n\
                  `cal --help` lists the options, such as --display, --dir and --max-memory.",
    is_compiled: false,
    has_screen: false,
    backspace: '\x08',
    // Control-C, control-K, ESC and RUBOUT. Control-D is an editing key, so it cannot leave.
    keymap: Keymap {
        breaks: "\x03\x0B\x1B\x7F",
        reads_breaks: true,
        suspends: false,
        has_arrows: false,
        has_executive: true,
        to_leave: "ESC twice",
    },
};

pub(crate) const DIAL: Profile = Profile {
    language: Language::Dial,
    to_draw: "call a display procedure in a WINDOW, inside a FRAME",
    to_save: None,
    help_footer: "Ctrl-C stops the program. EXIT or Ctrl-D leaves.\n\
                  `dial --help` lists the options, such as --display, --plot and --max-memory.",
    is_compiled: true,
    has_screen: false,
    backspace: '\x7F',
    keymap: Keymap::MODERN,
};

pub(crate) const FOCAL: Profile = Profile {
    language: Language::Focal,
    to_draw: "use `SET Z=FDIS(X,Y)`",
    to_save: Some("LIBRARY SAVE NAME"),
    help_footer: "Ctrl-C interrupts the program. EXIT or Ctrl-D leaves.\n\
                  `focal --help` lists the options, such as --display, --adc, --fnew and --pdp8.",
    is_compiled: false,
    has_screen: false,
    backspace: '\x08',
    keymap: Keymap { reads_breaks: true, ..Keymap::MODERN },
};

pub(crate) const BK0010: Profile = Profile {
    language: Language::Bk0010,
    to_draw: "use FT and FV",
    help_footer: "Ctrl-C interrupts the program. EXIT or Ctrl-D leaves.",
    has_screen: true,
    keymap: Keymap { has_arrows: true, ..Keymap::MODERN },
    ..FOCAL
};
