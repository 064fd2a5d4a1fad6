//! What the commands need to know of each language: its names, its prompt and its keys.

pub(crate) struct Profile {
    pub(crate) command: &'static str,
    /// The language's name, and where and when it is from.
    pub(crate) title: &'static str,
    pub(crate) prompt: &'static str,
    /// What HELP prints.
    pub(crate) help: &'static str,
    /// What a program must do for anything to be on the screen.
    pub(crate) to_draw: &'static str,
    pub(crate) extensions: &'static [&'static str],
    /// Whether a program is one file that takes each key as it is pressed, and not a set of lines
    /// that asks for answers.
    pub(crate) is_compiled: bool,
    /// The keys that interrupt a running program, when keys are taken one by one.
    pub(crate) break_keys: &'static str,
    /// The keys that, pressed in turn, then end the session, and what to call them.
    pub(crate) leave_keys: (&'static str, &'static str),
}

pub(crate) const CAL: Profile = Profile {
    command: "cal",
    title: "CAL (Berkeley, 1967)",
    prompt: ">",
    help: include_str!("languages/cal.txt"),
    to_draw: "use OPEN DISPLAY, and then PLOT",
    extensions: &["cal"],
    is_compiled: false,
    // Control-C, control-K, ESC and RUBOUT. Control-D is an editing key, so it cannot leave.
    break_keys: "\x03\x0B\x1B\x7F",
    leave_keys: ("\x1B\x1B", "ESC twice"),
};

pub(crate) const DIAL: Profile = Profile {
    command: "dial",
    title: "DIAL (Utah, 1970)",
    prompt: ".",
    help: include_str!("languages/dial.txt"),
    to_draw: "call a display procedure in a WINDOW, inside a FRAME",
    extensions: &["dial"],
    is_compiled: true,
    break_keys: "\x03",
    leave_keys: ("\x04", "Ctrl-D"),
};

pub(crate) const FOCAL: Profile = Profile {
    command: "focal",
    title: "FOCAL (DEC, 1969)",
    prompt: "*",
    help: include_str!("languages/focal.txt"),
    to_draw: "use `SET Z=FDIS(X,Y)`",
    extensions: &["fc", "foc", "fcl", "focal"],
    is_compiled: false,
    break_keys: "\x03",
    leave_keys: ("\x04", "Ctrl-D"),
};
