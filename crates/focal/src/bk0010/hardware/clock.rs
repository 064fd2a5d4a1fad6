//! The BK's own time, and how far it has run ahead of the host's.

use std::num::NonZeroU32;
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
    /// As [`Pace::Original`], at this percentage of the BK's speed. See [`Pace::times`].
    Percent(NonZeroU32),
}

impl Pace {
    /// Live keys, at `factor` times the BK's own speed, if that is from 0.01 to 1000.
    ///
    /// ```
    /// use rubout_focal::Pace;
    ///
    /// assert!(Pace::times(2.5).is_some() && Pace::times(0.0).is_none());
    /// assert_eq!(Pace::times(1.0), Some(Pace::Original));
    /// ```
    pub fn times(factor: f64) -> Option<Self> {
        if !(0.01..=1000.0).contains(&factor) {
            return None;
        }
        match (factor * 100.0).round() as u32 {
            100 => Some(Self::Original),
            percent => NonZeroU32::new(percent).map(Self::Percent),
        }
    }

    /// The percentage of the BK's speed that a program is held to, if it is held at all.
    fn percent(self) -> Option<u32> {
        match self {
            Self::Batch | Self::Full => None,
            Self::Original => Some(100),
            Self::Percent(percent) => Some(percent.get()),
        }
    }
}

/// An amount of work, in instructions of the BK's processor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost(pub(crate) u32);

#[derive(Clone)]
pub(crate) struct Clock {
    is_paced: bool,
    /// How much of the host's time an instruction is given.
    instruction: Duration,
    /// The time that the BK would have reached.
    now: Duration,
    /// The time that the host has reached.
    elapsed: Duration,
}

impl Clock {
    pub(crate) fn new(pace: Pace) -> Self {
        let instruction = INSTRUCTION * 100 / pace.percent().unwrap_or(100);
        Self {
            is_paced: pace.percent().is_some(),
            instruction: instruction.max(Duration::from_nanos(1)),
            now: Duration::ZERO,
            elapsed: Duration::ZERO,
        }
    }

    pub(crate) fn is_paced(&self) -> bool {
        self.is_paced
    }

    pub(crate) fn spend(&mut self, cost: Cost) {
        self.now = self.now.saturating_add(self.instruction * cost.0);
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
        (self.now.as_nanos() / self.instruction.as_nanos()) as u64
    }
}
