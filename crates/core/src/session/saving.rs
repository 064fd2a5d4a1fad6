//! What a host needs to keep a typed program from being lost.

use super::Session;

impl Session {
    /// The CAL or FOCAL program as DUMP or LIBRARY SAVE would write it, unless it is empty.
    pub fn listing(&self) -> Option<String> {
        self.front_end.listing()
    }

    /// Whether the CAL or FOCAL program has typed changes that have not been saved, or a file still
    /// lacks what could not be written to it.
    pub fn has_unsaved_changes(&self) -> bool {
        self.world.edits.is_edited() && self.listing().is_some() || self.unwritten_file().is_some()
    }

    /// A file that still lacks what could not be written to it.
    #[doc(hidden)]
    pub fn unwritten_file(&self) -> Option<&str> {
        self.world.disk.unwritten()
    }
}
