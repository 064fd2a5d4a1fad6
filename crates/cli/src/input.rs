//! Standard input, read on a thread of its own so that the session never has to wait for it.

use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};
use std::time::Duration;

use rubout_core::text::Decoder;
use rustyline::error::ReadlineError;
use rustyline::{Cmd, ConditionalEventHandler, Config, DefaultEditor, EventContext, EventHandler};
use rustyline::{KeyEvent, RepeatCount};

use crate::events::{Event, Sorter};
use crate::profile::Profile;
use crate::system;

pub(crate) enum Request {
    /// One helping of whatever there is.
    Text,
    /// One line from the editor. A command goes into the history.
    Line { prompt: String, draft: String, is_command: bool },
    /// Every key as it is pressed, until the next request.
    Keys,
}

pub(crate) struct Input {
    profile: &'static Profile,
    events: SyncSender<Event>,
    /// The thread is started by the first request, since many programs read nothing.
    requests: Option<Sender<Request>>,
}

impl Input {
    pub(crate) fn new(profile: &'static Profile, events: SyncSender<Event>) -> Self {
        Self { profile, events, requests: None }
    }

    pub(crate) fn request(&mut self, request: Request) {
        let requests = self.requests.get_or_insert_with(|| {
            let (sender, requests) = mpsc::channel();
            let (events, sorter) = (self.events.clone(), Sorter::new(self.profile));
            let read = move || {
                Reader { events, requests, sorter, decoder: Decoder::default(), editor: None }
                    .serve()
            };
            let _ = std::thread::Builder::new().spawn(read);
            sender
        });
        if requests.send(request).is_err() {
            let _ = self.events.try_send(Event::End);
        }
    }
}

struct Reader {
    events: SyncSender<Event>,
    requests: Receiver<Request>,
    sorter: Sorter,
    decoder: Decoder,
    editor: Option<DefaultEditor>,
}

impl Reader {
    /// Answers requests until the session has gone.
    fn serve(&mut self) -> Option<()> {
        let mut request = self.requests.recv().ok()?;
        loop {
            let event = match request {
                Request::Keys => {
                    request = self.pass_keys()?;
                    continue;
                }
                Request::Text => self.read().map_or(Event::End, Event::Text),
                Request::Line { prompt, draft, is_command } => {
                    match self.edit(&prompt, &draft, is_command) {
                        Ok(line) => Event::Line(line),
                        Err(ReadlineError::Interrupted) => Event::Cancel,
                        Err(_) => Event::End,
                    }
                }
            };
            self.events.send(event).ok()?;
            request = self.requests.recv().ok()?;
        }
    }

    fn read(&mut self) -> Option<String> {
        let mut bytes = [0; 1 << 14];
        match system::read_input(&mut bytes) {
            Ok(length @ 1..) => Some(self.decoder.push(&bytes[..length])),
            _ => Some(self.decoder.finish()).filter(|rest| !rest.is_empty()),
        }
    }

    /// Passes keys on until there is another request, and returns that.
    fn pass_keys(&mut self) -> Option<Request> {
        loop {
            match self.requests.try_recv() {
                Err(TryRecvError::Empty) => {}
                request => return request.ok(),
            }
            let Ok(bytes) = system::read_keys(Duration::from_millis(20)) else {
                self.events.send(Event::Leave).ok()?;
                return self.requests.recv().ok();
            };
            let events = self.sorter.sort(&self.decoder.push(&bytes));
            events.into_iter().try_for_each(|event| self.events.send(event)).ok()?;
        }
    }

    fn edit(&mut self, prompt: &str, draft: &str, is_command: bool) -> rustyline::Result<String> {
        system::restore_modes();
        let editor = match &mut self.editor {
            Some(editor) => editor,
            None => self.editor.insert(new_editor()?),
        };
        let line = editor.readline_with_initial(prompt, (draft, ""))?;
        if is_command {
            editor.add_history_entry(&line)?;
        }
        Ok(line)
    }
}

fn new_editor() -> rustyline::Result<DefaultEditor> {
    // A paste is taken as typing, so that each of its lines is obeyed in turn.
    let mut editor = DefaultEditor::with_config(Config::builder().bracketed_paste(false).build())?;
    editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, "\t".to_owned()));
    editor.bind_sequence(KeyEvent::ctrl('Z'), EventHandler::Conditional(Box::new(Suspend)));
    Ok(editor)
}

/// Control-Z. The editor's own way of doing it works only on the main thread.
struct Suspend;

impl ConditionalEventHandler for Suspend {
    fn handle(
        &self,
        _: &rustyline::Event,
        _: RepeatCount,
        _: bool,
        _: &EventContext,
    ) -> Option<Cmd> {
        system::suspend();
        Some(Cmd::Repaint)
    }
}
