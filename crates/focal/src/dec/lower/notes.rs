//! What FOCAL remembers about its instructions, beside the code, where it costs a run nothing.
//!
//! Most of it is for the trace, which prints a line's text as the tape reads it. Each stretch of
//! text is noted on the instruction that follows its reading, and while the trace is on the program
//! is run one instruction at a time. Only a stretch with a `?` in it becomes an instruction.

use std::ops::Range;

use rubout_core::ir::Address;
use rubout_core::variables::Reg;

use crate::dec::numbering::Selection;
use crate::dec::service::Echo;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// The tape reads this before the instruction.
    Reads(Echo),
    /// Jumps from the same line arrive here, and have not read what is noted before this.
    Joins,
    /// The instruction jumps to the end of a pass, which may be the very next one.
    EndsPass,
    /// The instruction jumps to one that has run already, whose text is not read again.
    Replays,
    /// The instruction is a DO of these lines, and not a GOTO inside a FOR.
    Does(Selection),
    /// From here on, this temporary holds the end of the line that the tape takes itself to be in.
    Continuation(Reg),
}

/// The notes on a program, in the order of its code.
#[derive(Default)]
pub(crate) struct Notes(Vec<(Address, Note)>);

impl Notes {
    pub(super) fn add(&mut self, address: Address, note: Note) {
        self.0.push((address, note));
    }

    fn position(&self, address: Address) -> usize {
        self.0.partition_point(|&(noted, _)| noted < address)
    }

    fn within(&self, code: Range<Address>) -> impl Iterator<Item = Note> {
        let notes = self.0[self.position(code.start)..].iter();
        notes.take_while(move |(address, _)| *address < code.end).map(|&(_, note)| note)
    }

    pub(crate) fn at(&self, address: Address) -> impl Iterator<Item = Note> {
        self.within(address..address.next())
    }

    /// The lines that an instruction does, if it is a DO.
    pub(crate) fn does(&self, address: Address) -> Option<Selection> {
        self.at(address)
            .find_map(|note| if let Note::Does(lines) = note { Some(lines) } else { None })
    }

    /// The [`Note::Continuation`] in a stretch of code.
    pub(crate) fn continuation(&self, code: Range<Address>) -> Option<Reg> {
        self.within(code)
            .find_map(|note| if let Note::Continuation(reg) = note { Some(reg) } else { None })
    }

    /// The memory that the notes take, with room to grow.
    pub(crate) fn bytes(&self) -> usize {
        2 * size_of_val(&self.0[..])
    }

    /// Forgets the notes on code that has been dropped.
    pub(crate) fn truncate(&mut self, end: Address) {
        self.0.truncate(self.position(end));
    }
}
