//! Keeps the editor and the prompt one program.
//!
//! Before a command is obeyed, the session is given the editor's changes. Afterwards, the editor is
//! given the command's. Each way, the result is checked against a fresh session's listing.

use rubout::{Language, Session};
use serde::Serialize;

use crate::program::Program;
use crate::source::Source;

/// The editor's text as commands have left it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Revision {
    text: String,
    /// Whether it is another program altogether, which must not be saved over the first.
    is_replacement: bool,
}

#[derive(Default)]
pub(crate) struct EditorSync {
    /// What is in the editor.
    edited: Program,
    /// What the session was last given, unless it has been running something else.
    loaded: Option<Program>,
    /// Whether the session is known to hold just what the editor does.
    is_in_step: bool,
    /// The session's listing before the commands that are being obeyed, if any are.
    listing_before: Option<String>,
}

impl EditorSync {
    pub(crate) fn program(&self) -> &Program {
        &self.edited
    }

    /// What the session was last given, if the editor still shows it.
    pub(crate) fn loaded(&self) -> Option<&Program> {
        self.loaded.as_ref().filter(|loaded| loaded.text == self.edited.text)
    }

    /// Whether the session has been given the editor's program, or is ready for it.
    pub(crate) fn is_attached(&self) -> bool {
        self.loaded.is_some()
    }

    pub(crate) fn edit(&mut self, program: Program) {
        self.edited = program;
        self.is_in_step = false;
    }

    /// Notes that there is a fresh session, which is not for the editor's program.
    pub(crate) fn detach(&mut self) {
        *self = Self { edited: std::mem::take(&mut self.edited), ..Self::default() };
    }

    /// Notes that a fresh session is for the editor's program, and has none of it yet.
    pub(crate) fn attach(&mut self) {
        let mut empty = self.edited.clone();
        empty.text.clear();
        self.loaded = Some(empty);
    }

    /// Loads the whole text into a fresh session, direct commands and all.
    pub(crate) fn load(&mut self, session: &mut Session) -> Result<(), rubout::Error> {
        let program = self.loaded.insert(self.edited.clone());
        session.load(&program.name, &program.text)
    }

    /// Stores the editor's changes in the session, and runs nothing. Gives false if that is not
    /// enough, as when a line has been deleted: only a fresh session will do then.
    pub(crate) fn update(&mut self, session: &mut Session) -> bool {
        let edited = &self.edited;
        let Some(loaded) = self.loaded.as_ref().filter(|it| it.has_options_of(edited)) else {
            return false;
        };
        // DIAL's statements are not numbered, and stand by themselves until a program has been run.
        let stands_alone = !self.has_numbered_lines() && loaded.text.is_empty();
        if self.is_in_step || self.listing_before.is_some() || stands_alone {
            return true;
        }
        let older = if loaded.name == edited.name { &loaded.text } else { "" };
        let changes = Source::new(&edited.text, session).stored_since(older);
        if !changes.trim().is_empty() {
            // The editor has marked the errors and the warnings, and the good lines are kept.
            let _ = session.load(&edited.name, &changes);
            session.take_paper();
            session.take_warnings();
        }
        self.is_in_step =
            !self.has_numbered_lines() || session.listing() == self.listing_of(&edited.text);
        self.loaded = Some(edited.clone());
        self.is_in_step
    }

    /// Notes that commands are about to be obeyed.
    pub(crate) fn begin_commands(&mut self, session: &Session) {
        if self.listing_before.is_none() && self.is_attached() && self.has_numbered_lines() {
            self.listing_before = Some(session.listing().unwrap_or_default());
        }
    }

    /// What those commands have made of the editor's text, if they have changed the program.
    pub(crate) fn end_commands(&mut self, session: &Session, has_read: bool) -> Option<Revision> {
        let listing_before = self.listing_before.take()?;
        let listing = session.listing().unwrap_or_default();
        if listing == listing_before {
            return None;
        }
        let [text, before, after] =
            [&self.edited.text, &listing_before, &listing].map(|text| Source::new(text, session));
        let merged = text.merge(&before, &after);
        // Erasing everything, or loading a file over it, is no edit.
        let is_replacement = (has_read || listing.is_empty()) && !before.is_kept_in(&after)
            || self.listing_of(&merged).unwrap_or_default() != listing;
        let text = if is_replacement { listing } else { merged };
        self.edited.text.clone_from(&text);
        self.is_in_step = false;
        Some(Revision { text, is_replacement })
    }

    /// Whether the editor has every line of a listing.
    pub(crate) fn holds(&self, listing: &str) -> bool {
        self.listing_of(&self.edited.text).is_some_and(|own| own == listing)
    }

    pub(crate) fn has_numbered_lines(&self) -> bool {
        self.edited.language() != Language::Dial
    }

    fn listing_of(&self, text: &str) -> Option<String> {
        let mut session = self.edited.checker();
        let _ = session.load(&self.edited.name, &Source::new(text, &session).stored());
        session.listing()
    }
}
