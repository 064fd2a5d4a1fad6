//! Where the line editor differs from its library's: Tab, ESC and three control keys.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Cmd, ConditionalEventHandler, Context, Event, EventContext, Helper};
use rustyline::{KeyCode, KeyEvent, Modifiers, RepeatCount};

use super::completion::{Completions, file_name};
use crate::system;

/// Keys that come closer than this were pasted, by a terminal that does not mark a paste.
const FASTEST_TYPING: Duration = Duration::from_millis(5);

/// The editor holds one clone for its keys and one for its completions.
#[derive(Clone)]
pub(super) struct EditorHelper {
    completions: Arc<Completions>,
    line: Arc<Mutex<Line>>,
}

/// A key that ends a line, and that the library would not tell from RETURN or control-C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EndKey {
    Escape,
    /// Control-backslash.
    Quit,
}

#[derive(Default)]
struct Line {
    is_answer: bool,
    end_key: Option<EndKey>,
    last_key: Option<Instant>,
    /// The text before the cursor, and the text after it.
    text: (String, String),
}

impl EditorHelper {
    pub(super) fn new(completions: Completions) -> Self {
        Self { completions: Arc::new(completions), line: Arc::default() }
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn begin_line(&self, is_answer: bool) {
        *self.line() = Line { is_answer, ..Line::default() };
    }

    pub(super) fn end_key(&self) -> Option<EndKey> {
        self.line().end_key
    }

    /// What had been typed of a line that the editor has given up on, on each side of the cursor.
    pub(super) fn take_text(&self) -> (String, String) {
        std::mem::take(&mut self.line().text)
    }

    /// Whether keys are coming faster than anyone types.
    pub(super) fn is_in_paste(&self) -> bool {
        self.line().last_key.is_some_and(|time| time.elapsed() < FASTEST_TYPING)
    }

    /// Whether Tab asks for a completion. Listings have tabs of their own, which must be kept.
    fn completes(&self, typed: &str, is_pasted: bool) -> bool {
        let (start, offers) = self.completions.of(typed);
        let begun = &typed[start..];
        let is_whole = offers.iter().any(|offer| offer.replacement == begun);
        let is_longer = offers.iter().any(|offer| offer.replacement != begun);
        let is_initial = begun.len() == 1 && file_name(typed).is_none();
        is_longer && !(is_pasted && (is_whole || is_initial))
    }
}

impl ConditionalEventHandler for EditorHelper {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, at: &EventContext) -> Option<Cmd> {
        let is_pasted = self.is_in_paste();
        let mut line = self.line();
        line.last_key = Some(Instant::now());
        match *event.get(0)? {
            KeyEvent(KeyCode::Tab, Modifiers::NONE)
                if line.is_answer || !self.completes(&at.line()[..at.pos()], is_pasted) =>
            {
                Some(Cmd::Insert(1, "\t".to_owned()))
            }
            // The library's own way of suspending works only on the main thread.
            KeyEvent(KeyCode::Char('Z'), Modifiers::CTRL) => {
                system::suspend();
                system::await_terminal();
                Some(Cmd::Repaint)
            }
            // This is what becomes of a control-D that is pressed before the editor has the keys.
            KeyEvent(KeyCode::Char('@'), Modifiers::CTRL)
                if line.is_answer && at.line().is_empty() =>
            {
                Some(Cmd::EndOfFile)
            }
            // ESC with RETURN close behind it looks like Alt-RETURN.
            KeyEvent(KeyCode::Esc, _) | KeyEvent(KeyCode::Enter, Modifiers::ALT)
                if line.is_answer =>
            {
                line.end_key = Some(EndKey::Escape);
                Some(Cmd::AcceptLine)
            }
            KeyEvent(KeyCode::Char('\\'), Modifiers::CTRL) => {
                line.end_key = Some(EndKey::Quit);
                Some(Cmd::Interrupt)
            }
            _ => None,
        }
    }
}

impl Completer for EditorHelper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.completions.of(&line[..at]))
    }
}

impl Hinter for EditorHelper {
    type Hint = String;

    /// There are no hints, but this is the first call that the editor makes in its own modes, and
    /// it makes it again after each change.
    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<String> {
        let (before, after) = line.split_at(cursor);
        self.line().text = (before.to_owned(), after.to_owned());
        system::keep_modes();
        None
    }
}

impl Highlighter for EditorHelper {}
impl Validator for EditorHelper {}
impl Helper for EditorHelper {}
