//! The line editor.

use rustyline::error::ReadlineError;
use rustyline::{Cmd, ConditionalEventHandler, Config, DefaultEditor, Event, EventContext};
use rustyline::{EventHandler, KeyEvent, RepeatCount};

use crate::system;

/// What a line is wanted for.
pub(super) enum Purpose {
    /// It starts as a draft, and goes into the history.
    Command {
        draft: String,
    },
    Answer,
}

pub(super) enum Edited {
    Line(String),
    /// Control-C.
    Cancelled,
    /// Control-D.
    Ended,
}

pub(super) struct Editor(DefaultEditor);

impl Editor {
    pub(super) fn new() -> Option<Self> {
        // A paste is taken as typing, so that each of its lines is obeyed in turn.
        let config = Config::builder().bracketed_paste(false).build();
        let mut editor = DefaultEditor::with_config(config).ok()?;
        editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, "\t".to_owned()));
        editor.bind_sequence(KeyEvent::ctrl('Z'), EventHandler::Conditional(Box::new(Suspend)));
        Some(Self(editor))
    }

    pub(super) fn edit(&mut self, prompt: &str, purpose: &Purpose) -> Edited {
        let draft = if let Purpose::Command { draft } = purpose { draft } else { "" };
        match self.0.readline_with_initial(prompt, (draft, "")) {
            Ok(line) => {
                if let Purpose::Command { .. } = purpose {
                    let _ = self.0.add_history_entry(&line);
                }
                Edited::Line(line)
            }
            Err(ReadlineError::Interrupted) => Edited::Cancelled,
            Err(_) => Edited::Ended,
        }
    }
}

/// Control-Z. The editor's own way of doing it works only on the main thread.
struct Suspend;

impl ConditionalEventHandler for Suspend {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        system::suspend();
        Some(Cmd::Repaint)
    }
}
