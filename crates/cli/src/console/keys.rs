//! Keys that are taken one by one, from a terminal or a telnet connection.

use std::time::Duration;

use rubout::Decoder;

use crate::driver::{Ending, Event, State};
use crate::profile::Keymap;

/// An ESC that nothing follows for this long is a key in itself.
pub(crate) const ESCAPE_TIME: Duration = Duration::from_millis(100);
pub(crate) const CONTROL_C: char = '\x03';
const CONTROL_D: char = '\x04';
/// Control-backslash, which leaves any session, as it quits any other program.
const QUIT: char = '\x1C';
const SUSPEND: char = '\x1A';
const ESC: char = '\x1B';

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum KeyPress {
    Text(String),
    /// A key that interrupts a running program.
    Break(char),
    /// RUBOUT or backspace.
    Erase(char),
    /// Control-D.
    Leave,
    Quit,
    Suspend,
}

impl KeyPress {
    /// What it means at the period's own keyboard.
    pub(crate) fn event(self, keymap: &Keymap, state: State) -> Event {
        match self {
            Self::Text(keys) => Event::Keys(keys),
            Self::Break(key) if keymap.reads_breaks && state != State::Running => {
                Event::Keys(key.into())
            }
            Self::Break(_) => Event::Interrupt,
            Self::Suspend => Event::Keys(SUSPEND.into()),
            Self::Erase(key) => Event::Keys(key.into()),
            Self::Leave => Event::Leave,
            Self::Quit => Event::End(Ending::Left),
        }
    }
}

/// Decodes a person's keys: as UTF-8, with any byte that does not fit taken for Windows-1252.
pub(crate) fn key_decoder() -> Decoder {
    let mut decoder = Decoder::default();
    // The first bytes settle the encoding, and a key or two could pass for a paper tape or UTF-16.
    decoder.push(b" ");
    decoder
}

/// Picks out the keys that mean something to the console.
///
/// Crates that parse a terminal's input take ESC and the key after it for Alt and that key. Here ESC
/// is a key of the languages, and every control character must reach them as it was sent.
pub(crate) struct KeyParser {
    keymap: &'static Keymap,
    escape: Escape,
}

/// How far the sequence of an arrow or function key has got. A Teletype has no such keys.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Escape {
    None,
    /// After ESC, which may be a key in itself.
    Begun,
    /// After `ESC [`.
    Introduced,
    Parameters,
}

impl KeyParser {
    pub(crate) fn new(keymap: &'static Keymap) -> Self {
        Self { keymap, escape: Escape::None }
    }

    /// An ESC at the end is held back until more keys come, or there is a [`KeyParser::flush`].
    pub(crate) fn parse(&mut self, keys: &str) -> Vec<KeyPress> {
        let mut presses = Vec::new();
        for key in keys.chars() {
            self.escape = match (self.escape, key) {
                (Escape::Begun, '[') => Escape::Introduced,
                // Linux's console starts a function key with two brackets.
                (Escape::Begun, 'O') | (Escape::Introduced, '[') => Escape::Parameters,
                (Escape::Introduced | Escape::Parameters, '0'..='?') => Escape::Parameters,
                (Escape::Introduced | Escape::Parameters, 'A'..='D') if self.keymap.has_arrows => {
                    self.press(['↑', '↓', '→', '←'][key as usize - 'A' as usize], &mut presses);
                    Escape::None
                }
                (Escape::Introduced | Escape::Parameters, ' '..='~') => Escape::None,
                (escape, _) => {
                    if escape == Escape::Begun {
                        self.press(ESC, &mut presses);
                    }
                    if key == ESC {
                        Escape::Begun
                    } else {
                        self.press(key, &mut presses);
                        Escape::None
                    }
                }
            };
        }
        presses
    }

    pub(crate) fn is_in_sequence(&self) -> bool {
        self.escape != Escape::None
    }

    /// Says that no key has come for a while, so that no sequence is under way.
    pub(crate) fn flush(&mut self) -> Vec<KeyPress> {
        let mut presses = Vec::new();
        if std::mem::replace(&mut self.escape, Escape::None) == Escape::Begun {
            self.press(ESC, &mut presses);
        }
        presses
    }

    fn press(&self, key: char, presses: &mut Vec<KeyPress>) {
        match (key, presses.last_mut()) {
            (CONTROL_D, _) if !self.keymap.has_executive => presses.push(KeyPress::Leave),
            (SUSPEND, _) if self.keymap.suspends => presses.push(KeyPress::Suspend),
            (QUIT, _) => presses.push(KeyPress::Quit),
            _ if self.keymap.breaks.contains(key) => presses.push(KeyPress::Break(key)),
            ('\x7F' | '\x08', _) => presses.push(KeyPress::Erase(key)),
            (_, Some(KeyPress::Text(keys))) => keys.push(key),
            _ => presses.push(KeyPress::Text(key.into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::CAL;

    #[test]
    fn arrow_and_function_keys_are_dropped_wherever_they_are_cut() {
        for key in ["[A", "OA", "OP", "[15~", "[1;5C", "[[A", "[3$", "[Z"] {
            let keys = format!("\x1B{key}X");
            for cut in 0..keys.len() {
                let mut key_parser = KeyParser::new(&CAL.keymap);
                let presses =
                    [&keys[..cut], &keys[cut..]].into_iter().flat_map(|it| key_parser.parse(it));
                assert_eq!(Vec::from_iter(presses), [KeyPress::Text("X".into())], "{key}");
            }
        }
    }

    #[test]
    fn arrows_are_keys_to_a_language_that_has_them() {
        let mut key_parser = KeyParser::new(&Keymap { has_arrows: true, ..Keymap::MODERN });
        assert_eq!(
            key_parser.parse("\x1B[A\x1BOB\x1B[15~\x1B[C\x1B[D"),
            [KeyPress::Text("↑↓→←".into())]
        );
    }

    #[test]
    fn escape_alone_is_a_key() {
        let mut key_parser = KeyParser::new(&CAL.keymap);
        assert_eq!(key_parser.parse("\x1BT"), [KeyPress::Break(ESC), KeyPress::Text("T".into())]);
        assert_eq!(key_parser.parse("\x1B\x1B"), [KeyPress::Break(ESC)]);
        assert_eq!(key_parser.flush(), [KeyPress::Break(ESC)]);
    }
}
