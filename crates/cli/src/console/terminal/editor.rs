//! The line editor.

use std::io::{self, IsTerminal};

use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Event, EventHandler};

use super::completion::Completions;
use super::helper::{EditorHelper, EndKey};
use super::history::{self, HistoryFile};
use crate::console::keys::ESCAPE_TIME;
use crate::report::say;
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
    Command(String),
    Answer(String),
    /// An answer that ends in ESC, which is ALT MODE.
    Escaped(String),
    /// Control-C.
    Cancelled,
    /// Control-D.
    Ended,
    /// Control-backslash.
    Quit,
    /// The terminal has gone, or can no longer be read.
    HungUp,
}

impl Edited {
    /// Why a read has found nothing. It must not be taken for the user's wish if it is a hangup.
    pub(super) fn end_of_file() -> Self {
        if io::stdin().is_terminal() { Self::Ended } else { Self::HungUp }
    }
}

pub(super) struct Editor {
    editor: rustyline::Editor<EditorHelper, MemHistory>,
    helper: EditorHelper,
}

impl Editor {
    pub(super) fn new(history: Option<&HistoryFile>, completions: Completions) -> Option<Self> {
        let config = Config::builder()
            .max_history_size(history::ROOM)
            .ok()?
            .completion_type(CompletionType::List)
            .keyseq_timeout(Some(ESCAPE_TIME.as_millis() as u16))
            .build();
        let recalled = MemHistory::with_config(&config);
        let mut editor = rustyline::Editor::with_history(config, recalled).ok()?;
        let helper = EditorHelper::new(completions);
        editor.set_helper(Some(helper.clone()));
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(helper.clone())));
        for command in history.into_iter().flat_map(HistoryFile::commands) {
            let _ = editor.add_history_entry(command);
        }
        Some(Self { editor, helper })
    }

    pub(super) fn edit(&mut self, prompt: &str, purpose: &Purpose) -> Edited {
        let draft = if let Purpose::Command { draft } = purpose { Some(&**draft) } else { None };
        let mut text = (draft.unwrap_or_default().to_owned(), String::new());
        let outcome = loop {
            self.helper.begin_line(draft.is_none());
            let outcome = self.editor.readline_with_initial(prompt, (&text.0, &text.1));
            system::restore_modes();
            match outcome {
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    text = self.recover();
                }
                outcome => break outcome,
            }
        };
        let end_key = self.helper.end_key();
        match outcome {
            _ if end_key == Some(EndKey::Quit) => Edited::Quit,
            Ok(line) if end_key == Some(EndKey::Escape) => Edited::Escaped(line),
            Ok(line) => {
                // A paste may bring its own last RETURN.
                let line = line.strip_suffix('\n').unwrap_or(&line).to_owned();
                if draft.is_none() {
                    return Edited::Answer(line);
                }
                let _ = self.editor.add_history_entry(&line);
                Edited::Command(line)
            }
            Err(ReadlineError::Eof) => Edited::end_of_file(),
            Err(ReadlineError::Interrupted) => Edited::Cancelled,
            #[cfg(unix)]
            Err(ReadlineError::Signal(_)) => Edited::Cancelled,
            Err(_) => Edited::HungUp,
        }
    }

    /// Says that a byte was not UTF-8, and gives the text to go on from.
    ///
    /// The library has dropped the byte and whatever had come behind it. The rest of a paste would
    /// thus begin in the middle of a line, and could be taken for some quite other command.
    fn recover(&self) -> (String, String) {
        let is_pasted = self.helper.is_in_paste();
        system::discard_input();
        let dropped = if is_pasted {
            "Its line and all after it are"
        } else {
            "It and perhaps the next key are"
        };
        say(format_args!(
            "A character did not come as UTF-8: set the terminal to that.\n{dropped} left out."
        ));
        if is_pasted { Default::default() } else { self.helper.take_text() }
    }
}
