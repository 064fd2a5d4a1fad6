//! What becomes of typed work that no file has.
//!
//! Every way out of a session ends in [`UnsavedWork::settle`], which rescues the program unless the
//! user has been asked and has given it up. So a console never needs to know whether there is any.

use std::ops::ControlFlow::{self, Break, Continue};

use rubout::Session;

use super::dialog::{Dialog, Reply};
use super::{Console, Ending, Mode};
use crate::error::io_message;
use crate::files::RescueFolder;
use crate::job::Job;

const LEAVE_UNSAVED: &str = "Leave without saving? (y/n) ";
/// For DIAL, which has no command that saves.
const LEAVE: &str = "Leave? (y/n) ";

pub(super) struct UnsavedWork<'j> {
    job: &'j Job,
    rescues: Option<RescueFolder>,
    decision: Decision,
}

/// What the user has said about leaving.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Decision {
    NotAsked,
    /// They have replied with a command, which is being obeyed. It may be another way to leave.
    Pending,
    GivenUp,
}

impl<'j> UnsavedWork<'j> {
    pub(super) fn new(job: &'j Job) -> Self {
        Self { job, rescues: job.rescue_folder(), decision: Decision::NotAsked }
    }

    /// Tells a new conversation of the programs that earlier ones have had rescued.
    pub(super) fn announce(&self, console: &mut dyn Console) {
        /// How many are named.
        const NEWEST: usize = 3;
        let Some(rescues) = self.rescues.as_ref().filter(|_| is_conversation(console)) else {
            return;
        };
        let names = rescues.take_news();
        let (older, newest) = names.split_at(names.len().saturating_sub(NEWEST));
        for name in newest.iter().rev() {
            console.notify(&format!("An earlier program was rescued to {name}"));
        }
        if !older.is_empty() {
            console.notify(&format!("There are {} older ones in that folder.", older.len()));
        }
    }

    /// Breaks if the user may leave. If that would lose anything, they are asked first.
    pub(super) fn confirm_leaving(&mut self, dialog: &mut Dialog) -> ControlFlow<Ending> {
        let should_ask = self.decision == Decision::NotAsked
            && self.job.keeps_files()
            && is_conversation(dialog.console);
        let Some(warning) = self.warning(dialog.session).filter(|_| should_ask) else {
            return Break(Ending::Left);
        };
        let can_save = self.job.profile.to_save.is_some();
        let line = match dialog.ask(Some(&warning), if can_save { LEAVE_UNSAVED } else { LEAVE }) {
            Reply::Line(line) => line,
            Reply::Cancelled => return Continue(()),
            // The key may only have repeated, so it gives nothing up.
            Reply::Leave => return Break(Ending::Left),
            Reply::End(ending) => return Break(ending),
        };
        match line.trim().to_uppercase().as_str() {
            "Y" | "YES" | "EXIT" | "LOGOUT" => {
                if can_save {
                    self.decision = Decision::GivenUp;
                }
                return Break(Ending::Left);
            }
            "" | "N" | "NO" => {}
            // Anything else is a command, such as the one that saves.
            _ => {
                dialog.pass_on(&line);
                self.decision = Decision::Pending;
            }
        }
        Continue(())
    }

    /// Notes that the session is back at its prompt, so that leaving would be a new decision.
    pub(super) fn stay(&mut self) {
        self.decision = Decision::NotAsked;
    }

    /// Rescues the lines that a running program has replaced by chaining to another. A pipe's lines
    /// are still wherever they came from.
    pub(super) fn rescue_displaced(&self, session: &mut Session, console: &mut dyn Console) {
        for listing in session.take_displaced() {
            if is_conversation(console)
                && let Some(report) = self.rescue(&listing)
            {
                console.notify(&report);
            }
        }
    }

    /// Deals with the program of a session that has ended. Gives anything that its user should know.
    pub(super) fn settle(
        self,
        session: &Session,
        console: &dyn Console,
        ending: &Ending,
    ) -> Option<String> {
        let is_cut_short = matches!(ending, Ending::Signal(_) | Ending::Error(_));
        let is_wanted = self.decision != Decision::GivenUp
            && console.mode() != Mode::Answers
            && (console.has_user() || is_cut_short);
        if is_wanted { self.rescue(&session.unsaved_listing()?) } else { None }
    }

    fn warning(&self, session: &Session) -> Option<String> {
        if let Some(file) = session.unwritten_file() {
            return Some(format!("{file} has unsaved data. Make room, and type any command"));
        }
        session.unsaved_listing()?;
        Some(match self.job.profile.to_save {
            Some(to_save) => format!("The program has unsaved changes. To save it, type {to_save}"),
            None => "The program is unsaved. If you leave, it goes to a rescue file".to_owned(),
        })
    }

    /// Says where a listing has gone. If no file will take it, the screen is its last chance.
    fn rescue(&self, listing: &str) -> Option<String> {
        Some(match self.rescues.as_ref()?.rescue(listing) {
            Ok(name) => format!("The unsaved program has been rescued to {name}"),
            Err(error) => format!(
                "The unsaved program could not be rescued to a file: {}. It was:\n{}",
                io_message(&error),
                listing.trim_end()
            ),
        })
    }
}

/// Whether a person is typing commands.
fn is_conversation(console: &dyn Console) -> bool {
    console.has_user() && console.mode() != Mode::Answers
}
