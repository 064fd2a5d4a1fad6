//! What keeps a typed program from being lost.

use crate::teletype::{Keyboard, Paper};

/// Whether the program has changes that no file has.
#[derive(Clone, Default)]
pub struct Edits {
    is_edited: bool,
    is_asking: bool,
}

pub(super) enum Reply {
    Yes,
    No,
    NotYet,
}

impl Edits {
    /// Notes that the user has changed the program. The session sees for itself what is added, so a
    /// language need tell only of what is deleted.
    pub fn mark_edited(&mut self) {
        self.is_edited = true;
    }

    /// Notes that the program has been saved, or has just been read.
    pub fn mark_saved(&mut self) {
        self.is_edited = false;
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.is_edited
    }

    /// Forgets a question that has been interrupted.
    pub(crate) fn stop_asking(&mut self) {
        self.is_asking = false;
    }

    /// Asks whether an empty program is to replace a file.
    pub(super) fn ask(&mut self, name: &str, keyboard: &mut Keyboard, paper: &mut Paper) -> Reply {
        const LONGEST_REPLY: usize = 80;
        if !std::mem::replace(&mut self.is_asking, true) {
            paper.end_line();
            paper.print(&format!("The program is empty. Save it over {name}? (y/n) "));
        }
        let ended = keyboard.has_ended().then(String::new);
        let Some(reply) = keyboard.read_line(LONGEST_REPLY).or(ended) else { return Reply::NotYet };
        self.is_asking = false;
        paper.print(&format!("{reply}\n"));
        let is_yes = ["Y", "YES"].iter().any(|yes| reply.trim().eq_ignore_ascii_case(yes));
        if is_yes { Reply::Yes } else { Reply::No }
    }
}
