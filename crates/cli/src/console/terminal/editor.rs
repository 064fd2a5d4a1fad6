//! The line editor.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};
use rustyline::{CompletionType, Config, Event, EventHandler};

use super::completion::Completions;
use super::helper::EditorHelper;
use crate::console::keys::ESCAPE_TIME;
use crate::report::say;
use crate::system;

/// How many commands are remembered, at the least.
const HISTORY: usize = 1000;
/// A history that is full has its whole file written again for each command. So it is given more
/// room than it needs, and is cut back when it has used that.
const HISTORY_ROOM: usize = 2 * HISTORY;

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
    /// An answer that ends in ESC, which is ALT MODE.
    Escaped(String),
    /// Control-C.
    Cancelled,
    /// Control-D.
    Ended,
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
    editor: rustyline::Editor<EditorHelper, FileHistory>,
    helper: EditorHelper,
    history: Option<PathBuf>,
}

impl Editor {
    pub(super) fn new(command: &str, completions: Completions) -> Option<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY_ROOM)
            .ok()?
            .completion_type(CompletionType::List)
            .keyseq_timeout(Some(ESCAPE_TIME.as_millis() as u16));
        let mut editor = rustyline::Editor::with_config(config.build()).ok()?;
        let helper = EditorHelper::new(completions);
        editor.set_helper(Some(helper.clone()));
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(helper.clone())));
        let history = system::state_folder().map(|it| it.join(format!("{command}_history")));
        if let Some(file) = &history {
            let _ = editor.load_history(file);
        }
        Some(Self { editor, helper, history })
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
        match outcome {
            Ok(line) if self.helper.is_escaped() => Edited::Escaped(line),
            Ok(line) => {
                // A paste may bring its own last RETURN.
                let line = line.strip_suffix('\n').unwrap_or(&line).to_owned();
                if draft.is_some() {
                    self.remember(&line);
                }
                Edited::Line(line)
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

    /// Each command goes into the file at once, so that neither a crash nor another conversation
    /// loses it. Where that cannot be done, the history lasts only for this run.
    fn remember(&mut self, command: &str) {
        let _ = self.editor.add_history_entry(command);
        let Some(file) = &self.history else { return };
        if let Some(folder) = file.parent() {
            let _ = system::create_private_folder(folder);
        }
        let history = self.editor.history_mut();
        if history.len() < HISTORY_ROOM {
            let _ = history.append(file);
        } else {
            let _ = history.set_max_len(HISTORY);
            let _ = history.save(file);
            let _ = history.set_max_len(HISTORY_ROOM);
        }
    }
}
