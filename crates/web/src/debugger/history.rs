//! The recent past of a run, from which any line that it began can be reached again.
//!
//! A run is not watched line by line, so it keeps its full speed. A snapshot is taken now and then,
//! and whenever anything has come from outside: keys, the mouse, or time. Between two snapshots the
//! run is thus determined, and can be replayed. The fuel that it has used serves as its clock.

use std::collections::VecDeque;

use rubout::{Session, Snapshot, Stop};

use crate::output::PaperPosition;

/// The least fuel between two snapshots, if nothing comes from outside: a few milliseconds' work.
const INTERVAL: u64 = 250_000;
/// About how many bytes are copied in the time that a unit of fuel takes, with room to spare.
const BYTES_PER_FUEL: u64 = 8;
/// What all the snapshots may cost together.
const BUDGET: usize = 128 << 20;
/// More than a snapshot costs beyond the memory that its session counts.
const OVERHEAD: usize = 1 << 20;

/// Why the history goes back no further.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Barrier {
    #[default]
    #[error("this is the start of the run")]
    Start,
    #[error("only the latest part of a long run is kept")]
    Forgotten,
    #[error("the program's data is too large to keep copies of")]
    TooLarge,
    #[error("the program has had a file open, and files cannot be wound back")]
    OpenFile,
    #[error("a file has changed, and files cannot be wound back")]
    ChangedFile,
    #[error("FNEW's array and FADC's readings cannot be wound back")]
    Overlay,
}

/// A moment in the run.
#[derive(Clone, Copy, Default)]
struct Moment {
    clock: u64,
    paper: PaperPosition,
}

struct Checkpoint {
    snapshot: Snapshot,
    moment: Moment,
    bytes: usize,
}

#[derive(Default)]
pub(crate) struct History {
    checkpoints: VecDeque<Checkpoint>,
    barrier: Barrier,
    clock: u64,
    /// The clock at which the next snapshot is wanted.
    due: u64,
}

impl History {
    /// Forgets all that has happened so far. Once an overlay is in the way, it stays there.
    pub(crate) fn clear(&mut self, barrier: Barrier) {
        self.checkpoints.clear();
        self.note_input();
        if self.barrier != Barrier::Overlay {
            self.barrier = barrier;
        }
    }

    /// Notes that the session is being given something that a replay would lack.
    pub(crate) fn note_input(&mut self) {
        self.due = 0;
    }

    /// Whether [`History::record`] must be called before the run goes on.
    pub(crate) fn is_due(&self) -> bool {
        self.clock >= self.due
    }

    pub(crate) fn record(&mut self, session: &Session, paper: PaperPosition) {
        if self.barrier == Barrier::Overlay {
            return;
        }
        match Checkpoint::new(session, Moment { clock: self.clock, paper }) {
            Ok(checkpoint) => self.push(checkpoint),
            Err(barrier) => return self.clear(barrier),
        }
        // The more there is to copy, the more seldom it is copied.
        self.due = self.clock + INTERVAL.max(session.usage().memory as u64 / BYTES_PER_FUEL);
    }

    fn push(&mut self, checkpoint: Checkpoint) {
        self.checkpoints.push_back(checkpoint);
        while self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum::<usize>() > BUDGET {
            self.checkpoints.pop_front();
            self.barrier = Barrier::Forgotten;
        }
    }

    /// Lets the session work, and keeps the clock.
    pub(crate) fn advance(
        &mut self,
        session: &mut Session,
        work: impl FnOnce(&mut Session) -> Stop,
    ) -> Stop {
        timed(session, &mut self.clock, work)
    }

    /// Takes a session back to where a line last began, and says how long its paper was then.
    /// The search is made in `scratch`, so that if it fails, nothing has changed.
    pub(crate) fn step_back(
        &mut self,
        session: &mut Session,
        scratch: &mut Session,
        is_at_line: bool,
    ) -> Result<PaperPosition, Barrier> {
        // A line can fail before it has used any fuel, so the clock may not have moved since it began.
        let mut last = self.clock.checked_sub(is_at_line.into()).ok_or(self.barrier)?;
        let mut later = Vec::new();
        while let Some(checkpoint) = self.checkpoints.pop_back() {
            let start = checkpoint.moment.clock;
            if let Some(nearer) = checkpoint.nearer_to(last, scratch) {
                self.checkpoints.push_back(checkpoint);
                self.push(nearer);
                continue;
            }
            let lines = checkpoint.lines_until(last, scratch);
            if lines > 0 {
                let moment = checkpoint.step(lines, session).ok_or(self.barrier)?;
                self.checkpoints.push_back(checkpoint);
                self.clock = moment.clock;
                self.due = self.due.min(moment.clock + INTERVAL);
                return Ok(moment.paper);
            }
            last = last.min(start);
            later.push(checkpoint);
        }
        self.checkpoints.extend(later.into_iter().rev());
        Err(self.barrier)
    }

    /// Gives `scratch` back as the run was just before it failed, if that can be done.
    pub(crate) fn replay_to_failure(&self, mut scratch: Session) -> Option<Session> {
        let checkpoint = self.checkpoints.back()?;
        // How much fuel the failing instruction took is not known, so the margin is widened.
        for margin in (0..u64::BITS).map(|bits| (1 << bits) - 1) {
            if checkpoint.replay(&mut scratch)?.run_until(self.clock.saturating_sub(margin)) {
                return Some(scratch);
            }
        }
        None
    }
}

impl Checkpoint {
    fn new(session: &Session, moment: Moment) -> Result<Self, Barrier> {
        let bytes = session.usage().memory + OVERHEAD;
        if bytes > BUDGET / 2 {
            return Err(Barrier::TooLarge);
        }
        let snapshot = session.snapshot().map_err(|_| Barrier::OpenFile)?;
        Ok(Self { snapshot, moment, bytes })
    }

    fn replay<'s>(&self, session: &'s mut Session) -> Option<Replay<'s>> {
        session.restore(&self.snapshot).ok()?;
        Some(Replay { session, moment: self.moment })
    }

    /// A checkpoint shortly before a clock, if this one is too far from it to step all the way.
    fn nearer_to(&self, clock: u64, scratch: &mut Session) -> Option<Self> {
        if clock < self.moment.clock + 4 * INTERVAL {
            return None;
        }
        let mut replay = self.replay(scratch)?;
        if !replay.run_until(clock - INTERVAL) {
            return None;
        }
        Self::new(replay.session, replay.moment).ok()
    }

    /// How many lines begin from here up to a clock.
    fn lines_until(&self, clock: u64, scratch: &mut Session) -> usize {
        let Some(mut replay) = self.replay(scratch) else { return 0 };
        let mut lines = 0;
        while let Some(left) = clock.checked_sub(replay.moment.clock)
            && replay.work(|session| session.step_line(left + 1)) == Stop::Breakpoint
            && replay.moment.clock <= clock
        {
            lines += 1;
        }
        lines
    }

    /// Puts a session at the start of one of those lines, counted from 1.
    fn step(&self, lines: usize, session: &mut Session) -> Option<Moment> {
        let mut replay = self.replay(session)?;
        for _ in 0..lines {
            let _ = replay.work(|session| session.step_line(u64::MAX));
        }
        Some(replay.moment)
    }
}

/// A session that is going over old ground. What it prints has been seen already.
struct Replay<'s> {
    session: &'s mut Session,
    moment: Moment,
}

impl Replay<'_> {
    fn work(&mut self, work: impl FnOnce(&mut Session) -> Stop) -> Stop {
        let stop = timed(self.session, &mut self.moment.clock, work);
        self.moment.paper.advance(&self.session.take_paper());
        self.session.take_warnings();
        stop
    }

    /// Gives false if the run stops by itself first.
    fn run_until(&mut self, clock: u64) -> bool {
        let fuel = clock.saturating_sub(self.moment.clock);
        self.work(|session| session.run(fuel)) == Stop::OutOfFuel
    }
}

fn timed(session: &mut Session, clock: &mut u64, work: impl FnOnce(&mut Session) -> Stop) -> Stop {
    let before = session.usage().steps;
    let stop = work(session);
    *clock += session.usage().steps - before;
    stop
}
