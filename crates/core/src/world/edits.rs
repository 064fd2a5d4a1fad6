//! The one owner of unsaved work: whether there is any, and what becomes of it.
//!
//! Work can be lost in three ways, and each has its guard. A load that would replace it, and a save
//! that would replace something else, are put to the user if one is attending. If not, the save is
//! refused, and the listing that the load replaces is kept here for the host. At its own end, the
//! host takes the unsaved listing from the session.

use std::collections::VecDeque;

/// What a session knows of the program's changes, and of the files that it has come from.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    is_edited: bool,
    /// The file that the typed changes were last saved in.
    saved_in: Option<String>,
    /// Whether the command being obeyed was typed, and not read from a file.
    is_obeying_user: bool,
    /// The host's word on whether there is a person to ask.
    pub(crate) is_attended: Option<bool>,
    /// As much as has been typed of the reply to an open question.
    pub(super) reply: Option<String>,
    /// Unsaved listings that loads have replaced, the oldest first.
    displaced: VecDeque<String>,
    /// The programs that have been loaded or saved, the latest first.
    files: VecDeque<KnownFile>,
    /// A file that has been read, but that the user may yet decline to load.
    offered: Option<KnownFile>,
}

#[derive(Clone, Debug)]
struct KnownFile {
    name: String,
    checksum: Checksum,
}

impl KnownFile {
    fn new(name: &str, text: &str) -> Self {
        Self { name: name.replace('\\', "/"), checksum: Checksum::of(text) }
    }
}

/// Enough of a text to tell whether it has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Checksum(u32);

impl Checksum {
    pub(crate) fn of(text: &str) -> Self {
        Self(crc32fast::hash(text.as_bytes()))
    }
}

impl Edits {
    /// A host that never takes the displaced listings has only the last few kept for it.
    const MOST_DISPLACED: usize = 8;
    const MOST_FILES: usize = 64;

    /// Notes that the command being obeyed has changed the program. That counts only if it was
    /// typed. The session sees for itself what is added, so a language need tell only of the rest.
    pub fn mark_edited(&mut self) {
        self.is_edited |= self.is_obeying_user;
    }

    /// Notes that a file has all of the program.
    pub(super) fn mark_saved(&mut self, name: &str) {
        if self.is_edited || self.saved_in.is_some() {
            self.saved_in = Some(name.to_owned());
        }
        self.is_edited = false;
    }

    /// Notes that a file has been deleted or emptied. What was saved in it is unsaved again.
    pub(super) fn mark_destroyed(&mut self, name: &str) {
        if self.saved_in.take_if(|file| file.eq_ignore_ascii_case(name)).is_some() {
            self.is_edited = true;
        }
    }

    /// Notes that the program that was saved is about to give way to another.
    pub(super) fn forget_save(&mut self) {
        self.saved_in = None;
    }

    /// Whether the program has typed changes that no file has.
    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    /// Notes where the next command has come from.
    pub(crate) fn begin_command(&mut self, is_typed: bool) {
        self.is_obeying_user = is_typed;
    }

    /// Goes back to the program of a snapshot. What is known of the host and its files stays.
    pub(super) fn restore(&mut self, earlier: &Self) {
        self.is_edited = earlier.is_edited;
        self.saved_in.clone_from(&earlier.saved_in);
        self.is_obeying_user = earlier.is_obeying_user;
        self.reply.clone_from(&earlier.reply);
    }

    /// Forgets a question that has been interrupted.
    pub(crate) fn stop_asking(&mut self) {
        self.reply = None;
    }

    /// Keeps for the host the listing of a program that is about to be replaced, if it is unsaved.
    pub fn displace(&mut self, listing: String) {
        if !self.is_edited || self.displaced.contains(&listing) {
            return;
        }
        if self.displaced.len() == Self::MOST_DISPLACED {
            self.displaced.pop_front();
        }
        self.displaced.push_back(listing);
    }

    pub(crate) fn take_displaced(&mut self) -> Vec<String> {
        std::mem::take(&mut self.displaced).into()
    }

    /// Notes the text of a file that has just been loaded or saved. `name` may be a host's path.
    pub(crate) fn remember(&mut self, name: &str, text: &str) {
        self.add(KnownFile::new(name, text));
    }

    /// Notes the text of a file that has been read to be loaded.
    pub(super) fn offer(&mut self, name: &str, text: &str) {
        self.offered = Some(KnownFile::new(name, text));
    }

    /// Notes that the file that was offered is being loaded. If the program has been cleared for
    /// it, there is nothing left to save.
    pub(crate) fn begin_load(&mut self, is_program_empty: bool) {
        if is_program_empty {
            self.is_edited = false;
            self.forget_save();
        }
        if let Some(file) = self.offered.take() {
            self.add(file);
        }
    }

    fn add(&mut self, file: KnownFile) {
        self.files.retain(|other| other.name != file.name);
        self.files.truncate(Self::MOST_FILES - 1);
        self.files.push_front(file);
    }

    /// What a file in the folder held when it was last loaded or saved, if it has been. A session
    /// does not know where its folder is, so any path that ends in the name may mean that file.
    pub(crate) fn checksum(&self, name: &str) -> Option<Checksum> {
        let is_meant = |file: &&KnownFile| {
            let folder = file.name.strip_suffix(name);
            folder.is_some_and(|folder| folder.is_empty() || folder.ends_with('/'))
        };
        self.files.iter().find(is_meant).map(|file| file.checksum)
    }
}
