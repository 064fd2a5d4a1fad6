//! The BK's own time, and how far it has run ahead of the host's.

use std::time::Duration;

/// The average instruction, at 3 MHz with slow memory.
const INSTRUCTION: Duration = Duration::from_micros(10);
/// A program runs this far ahead before it waits, which is one frame of a television.
const FRAME: Duration = Duration::from_millis(20);

/// How a BK-0010 program keeps time with its user. FOCAL,1969 takes no notice.
///
/// With live keys, a program that looks at the keyboard sees each key as soon as it is typed. The
/// arrow keys are `←`, `↑`, `→` and `↓`, and backspace and RUBOUT erase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// Full speed, and the same run for the same keys. A key is pressed when the program waits for
    /// one, or has looked at the keyboard 20 times. `{ooo}` is the key with that octal code.
    #[default]
    Batch,
    /// Live keys, at about the BK's own speed. A run stops with [`Timer`](crate::Stop::Timer)
    /// whenever it is ahead, until the host says that the time has elapsed.
    Original,
    /// Live keys, at full speed.
    Full,
}

/// An amount of work, in instructions of the BK's processor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost(pub(crate) u32);

pub(crate) struct Clock {
    is_paced: bool,
    /// The time that the BK would have reached.
    now: Duration,
    /// The time that the host has reached.
    elapsed: Duration,
}

impl Clock {
    pub(crate) fn new(pace: Pace) -> Self {
        Self { is_paced: pace == Pace::Original, now: Duration::ZERO, elapsed: Duration::ZERO }
    }

    pub(crate) fn spend(&mut self, cost: Cost) {
        self.now = self.now.saturating_add(INSTRUCTION * cost.0);
    }

    /// A host that oversleeps a little is caught up with, but no program hurries for long.
    pub(crate) fn elapse(&mut self, time: Duration) {
        self.elapsed = self.elapsed.saturating_add(time);
        self.now = self.now.max(self.elapsed.saturating_sub(2 * FRAME));
    }

    /// Forgets any lead, because a command is starting or the program is waiting for a key.
    pub(crate) fn rest(&mut self) {
        self.elapsed = self.now;
    }

    /// How long the host should wait before the program goes on, if at all.
    pub(crate) fn lead(&self) -> Option<Duration> {
        Some(self.now.saturating_sub(self.elapsed)).filter(|&lead| self.is_paced && lead >= FRAME)
    }

    /// How many instructions there has been time for.
    pub(crate) fn instructions(&self) -> u64 {
        (self.now.as_micros() / INSTRUCTION.as_micros()) as u64
    }
}
