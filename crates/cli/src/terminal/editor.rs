//! The line editor.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use rustyline::error::ReadlineError;
use rustyline::{Cmd, ConditionalEventHandler, Config, DefaultEditor, Event, EventContext};
use rustyline::{EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount};

use crate::keys::ESCAPE_TIME;
use crate::system;

/// How many commands are remembered.
const HISTORY: usize = 1000;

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
}

pub(super) struct Editor {
    editor: DefaultEditor,
    line: Arc<LineState>,
    history: Option<PathBuf>,
}

/// What the editor and its keys both know of the line in hand.
#[derive(Default)]
struct LineState {
    is_answer: AtomicBool,
    is_escaped: AtomicBool,
}

impl Editor {
    pub(super) fn new(command: &str) -> Option<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY)
            .ok()?
            .bracketed_paste(false)
            .keyseq_timeout(Some(ESCAPE_TIME.as_millis() as u16));
        let mut editor = DefaultEditor::with_config(config.build()).ok()?;
        let line = Arc::default();
        let keys = Keys { line: Arc::clone(&line) };
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys)));
        let history = system::state_folder().map(|it| it.join(format!("rubout/{command}_history")));
        history.iter().for_each(|file| _ = editor.load_history(file));
        Some(Self { editor, line, history })
    }

    pub(super) fn edit(&mut self, prompt: &str, purpose: &Purpose) -> Edited {
        let draft = if let Purpose::Command { draft } = purpose { Some(&**draft) } else { None };
        self.line.is_answer.store(draft.is_none(), SeqCst);
        match self.editor.readline_with_initial(prompt, (draft.unwrap_or_default(), "")) {
            Ok(line) if self.line.is_escaped.swap(false, SeqCst) => Edited::Escaped(line),
            Ok(line) => {
                if draft.is_some() {
                    self.remember(&line);
                }
                Edited::Line(line)
            }
            Err(ReadlineError::Interrupted) => Edited::Cancelled,
            Err(_) => Edited::Ended,
        }
    }

    /// Each command goes into the file at once, so that neither a crash nor another conversation
    /// loses it. Where that cannot be done, the history lasts only for this run.
    fn remember(&mut self, command: &str) {
        let _ = self.editor.add_history_entry(command);
        if let Some(file) = &self.history {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
    }
}

/// The keys that differ from the editor's own.
struct Keys {
    line: Arc<LineState>,
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let is_answer = self.line.is_answer.load(SeqCst);
        match *event.get(0)? {
            KeyEvent(KeyCode::Tab, Modifiers::NONE) => Some(Cmd::Insert(1, "\t".to_owned())),
            // The editor's own way of suspending works only on the main thread.
            KeyEvent(KeyCode::Char('Z'), Modifiers::CTRL) => {
                system::suspend();
                Some(Cmd::Repaint)
            }
            // ESC with RETURN close behind it looks like Alt-RETURN.
            KeyEvent(KeyCode::Esc, _) | KeyEvent(KeyCode::Enter, Modifiers::ALT) if is_answer => {
                self.line.is_escaped.store(true, SeqCst);
                Some(Cmd::AcceptLine)
            }
            _ => None,
        }
    }
}
