//! The file that keeps commands from one conversation to the next.
//!
//! The session's thread writes it, and not the keyboard's. If a slow disk could hold a command back
//! from the session, a control-C would get there first and leave the command running.

use std::path::PathBuf;

use rustyline::Config;
use rustyline::history::{FileHistory, History};

use crate::system;

/// How many commands are remembered, at the least.
const KEPT: usize = 1000;
/// A history that is full has its whole file written again for each command. So it is given more
/// room than it needs, and is cut back when it has used that.
pub(super) const ROOM: usize = 2 * KEPT;

pub(super) struct HistoryFile {
    path: PathBuf,
    commands: FileHistory,
}

impl HistoryFile {
    /// The history of one of the three commands, if there is a folder for it.
    pub(super) fn open(command: &str) -> Option<Self> {
        let path = system::state_folder()?.join(format!("{command}_history"));
        let config = Config::builder().max_history_size(ROOM).ok()?.build();
        let mut commands = FileHistory::with_config(&config);
        let _ = commands.load(&path);
        Some(Self { path, commands })
    }

    pub(super) fn commands(&self) -> impl Iterator<Item = &String> {
        self.commands.iter()
    }

    /// Each command goes into the file at once, so that neither a crash nor another conversation
    /// loses it. Where that cannot be done, the history lasts only for this run.
    pub(super) fn append(&mut self, command: &str) {
        let _ = self.commands.add(command);
        if let Some(folder) = self.path.parent() {
            let _ = system::create_private_folder(folder);
        }
        if self.commands.len() < ROOM {
            let _ = self.commands.append(&self.path);
        } else {
            let _ = self.commands.set_max_len(KEPT);
            let _ = self.commands.save(&self.path);
            let _ = self.commands.set_max_len(ROOM);
        }
    }
}
