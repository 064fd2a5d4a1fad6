//! The Teletype's keys that are not printing characters.

/// RETURN, however the host's system spells it.
pub const RETURN: char = '\n';
/// LINE FEED. It has the code of control-N, because its own code means RETURN.
pub const LINE_FEED: char = '\x0E';
/// RUBOUT.
pub const RUBOUT: char = '\x7F';
/// Backspace, which the Teletype did not have.
pub const BACKSPACE: char = '\x08';
/// ESC, or ALT MODE.
pub const ESCAPE: char = '\x1B';
/// BELL, or control-G.
pub const BELL: char = '\x07';

/// The key made by holding down CONTROL with a capital letter.
pub const fn control(letter: char) -> char {
    (letter as u8 & 0x1F) as char
}
