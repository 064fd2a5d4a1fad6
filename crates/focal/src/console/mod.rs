//! The keyboard and the high-speed reader: commands, answers, and MODIFY's keys.

pub(crate) mod slips;

use std::collections::VecDeque;

use rubout_core::devices::World;
use rubout_core::error::Fault;
use rubout_core::parsing::Excerpt;
use rubout_core::text::key;
use rubout_core::{Console as Mode, Stop, text};

use crate::arithmetic::Numbers;
use crate::error::{self, Problem};
use crate::language::{Activity, Interpreter};
use crate::numbering::Selection;
use crate::source;

const BREAK: char = key::control('C');
const FORM_FEED: char = key::control('L');

pub(crate) struct Console {
    tape: VecDeque<char>,
    /// What the `*` command last chose.
    is_reader_chosen: bool,
    /// Whether the reader is in use. An error turns this off and leaves the choice alone, so it
    /// then takes two `*` commands to start the reader again.
    is_reading: bool,
    is_prompted: bool,
    line: String,
}

pub(crate) enum Key {
    Typed(char),
    /// A modern keyboard's correction. The tape has no way to take back one key of an answer.
    Backspace,
    NotYet,
    OutOfTape,
}

/// Takes one of the keys that edit a line, or else adds the key to the line. Returns its echo.
fn edit(line: &mut String, key: char, most: usize) -> Option<char> {
    match key {
        key::RUBOUT => return line.pop().map(|_| '\\'),
        key::LINE_FEED => return None,
        '_' | '←' => line.clear(),
        '@' => {}
        _ if line.len() <= most => line.push(key),
        _ => {}
    }
    Some(key)
}

/// The most bytes of a line that are worth keeping: any more is certainly too many characters.
fn longest(world: &World) -> usize {
    world.limits.line_length.saturating_mul(4)
}

impl Console {
    pub(crate) fn new(tape: &str) -> Self {
        let mut tape: VecDeque<char> = text::clean(tape).chars().collect();
        tape.extend(tape.back().filter(|&&last| last != key::RETURN).map(|_| key::RETURN));
        Self {
            tape,
            is_reader_chosen: false,
            is_reading: false,
            is_prompted: false,
            line: String::new(),
        }
    }

    pub(crate) fn switch_reader(&mut self) {
        self.is_reader_chosen = !self.is_reader_chosen;
        self.is_reading = self.is_reader_chosen;
    }

    /// Starts afresh, after an error.
    pub(crate) fn reset(&mut self) {
        (self.is_reading, self.is_prompted) = (false, false);
        self.line.clear();
    }

    fn read_tape(&mut self) -> Option<char> {
        let key = self.tape.pop_front();
        if key.is_none() {
            self.switch_reader();
        }
        key
    }

    /// The next key of an answer. It is echoed if it comes from the keyboard.
    pub(crate) fn answer_key(&mut self, is_begun: bool, world: &mut World) -> Key {
        if self.is_reading {
            return self.read_tape().map_or(Key::OutOfTape, Key::Typed);
        }
        let Some(key) = world.keyboard.read_answer(is_begun) else { return Key::NotYet };
        if key == key::BACKSPACE && world.console != Mode::Teletype {
            world.paper.print(if is_begun { "\\" } else { "" });
            return Key::Backspace;
        }
        if !matches!(key, key::RUBOUT | key::LINE_FEED | key::ESCAPE | BREAK) {
            world.paper.put(key);
        }
        Key::Typed(key)
    }

    /// The next command, once all of it has come.
    pub(crate) fn command(&mut self, world: &mut World) -> Option<Excerpt> {
        if world.console == Mode::Teletype && !std::mem::replace(&mut self.is_prompted, true) {
            world.paper.put('*');
        }
        let line = self.tape_line().or_else(|| match world.console {
            Mode::Answers => None,
            Mode::Teletype => self.typed_line(world),
            _ => world
                .keyboard
                .read_line(longest(world))
                .map(|line| source::without_prompt(&line).to_owned()),
        })?;
        self.is_prompted = false;
        Some(world.keyboard.excerpt(&line))
    }

    fn tape_line(&mut self) -> Option<String> {
        let mut line = String::new();
        while self.is_reading {
            match self.read_tape()? {
                key::RETURN => return Some(line),
                key => line.push(key),
            }
        }
        None
    }

    fn typed_line(&mut self, world: &mut World) -> Option<String> {
        loop {
            match world.keyboard.read(!self.line.is_empty())? {
                key::RETURN => world.paper.put('\n'),
                BREAK => {
                    self.line.clear();
                    world.paper.print(&format!("{} \n", error::message(error::INTERRUPT, None)));
                }
                key => {
                    let echo = edit(&mut self.line, key, longest(world));
                    echo.into_iter().for_each(|echo| world.paper.put(echo));
                    continue;
                }
            }
            return Some(std::mem::take(&mut self.line));
        }
    }
}

/// A MODIFY in progress.
pub(crate) struct Modification {
    line: Selection,
    old: VecDeque<char>,
    new: String,
    /// The character to stop after, unless the next key is to choose it.
    sought: Option<char>,
}

impl Modification {
    pub(crate) fn new(line: Selection, text: &str) -> Self {
        Self { line, old: text.chars().collect(), new: String::new(), sought: None }
    }

    /// Takes a key, and adds what the Teletype prints to `echo`. Returns true if the line is done.
    fn press(&mut self, key: char, most: usize, echo: &mut String) -> bool {
        match (self.sought, key) {
            (None, _) => self.sought = Some(key),
            (_, FORM_FEED) => echo.push(key),
            (_, key::LINE_FEED) => self.sought = Some(key::RETURN),
            (_, key::BELL | key::RETURN) => {
                self.sought = None;
                echo.push(key);
                return key == key::RETURN;
            }
            _ => {
                echo.extend(edit(&mut self.new, key, most));
                return false;
            }
        }
        while let Some(character) = self.old.pop_front() {
            echo.push(character);
            self.new.push(character);
            if self.sought.is_some_and(|sought| sought.eq_ignore_ascii_case(&character)) {
                return false;
            }
        }
        echo.push('\n');
        true
    }
}

impl<N: Numbers> Interpreter<N> {
    /// Goes on with a MODIFY. The line is not changed until it is done.
    pub(crate) fn modify(&mut self, world: &mut World) -> Result<Stop, Problem> {
        while let Activity::Modifying(modification) = &mut self.activity {
            let key = match world.keyboard.read(false) {
                Some(BREAK) => {
                    self.interrupt(world);
                    return Ok(Stop::Interrupted);
                }
                Some(key) => key,
                None if world.keyboard.has_ended() => return Err(Fault::InputEnded.into()),
                None => return Ok(Stop::Input),
            };
            let mut echo = String::new();
            if modification.press(key, longest(world), &mut echo) {
                let line = format!("{} {}", modification.line, modification.new);
                world.script.obey_first(world.keyboard.excerpt(&line));
                self.finish();
            }
            if world.console == Mode::Teletype {
                world.paper.print(&echo);
            }
        }
        Ok(Stop::Finished)
    }
}
