//! Copies of a session's whole state.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::conversation::Progress;
use super::{FrontEnd, Session};
use crate::error::{CoreError, Error, ErrorKind, Report};
use crate::world::WorldState;

/// A session at one moment: its program, its variables, the run in progress with the keys typed
/// ahead, the random sequence, the paper not yet taken, and the picture.
///
/// It does not hold the host's functions, files, limits or breakpoints. It is a value in memory,
/// and has no file format. Cloning one is cheap, and any number of sessions, on any threads, can
/// [restore](Session::restore) it.
#[derive(Clone)]
pub struct Snapshot(Arc<State>);

struct State {
    language: &'static str,
    /// A front end keeps caches in cells, so only one thread at a time may copy it.
    front_end: Mutex<Box<dyn FrontEnd>>,
    world: WorldState,
    progress: Progress,
    skips_start: bool,
    line_counts: BTreeMap<Box<str>, usize>,
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("language", &self.0.language).finish_non_exhaustive()
    }
}

impl Session {
    /// Copies the session as it is now. This fails while the program has a file open, since the
    /// file could not be taken back with it.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set("X", &[], 1)?;
    /// let before = cal.snapshot()?;
    /// cal.set("X", &[], 2)?;
    /// cal.restore(&before)?;
    /// assert_eq!(cal.eval::<i32>("X")?, 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn snapshot(&self) -> Result<Snapshot, Error> {
        if let Some(name) = self.world.disk.open_file() {
            let explanation = format!("cannot take a snapshot while the file {name} is open");
            let advice = "take it before the program opens the file, or after it is closed";
            return Err(Report::new(ErrorKind::File, explanation).advise(Some(advice)).error());
        }
        Ok(Snapshot(Arc::new(State {
            language: self.front_end.name(),
            front_end: Mutex::new(self.front_end.duplicate()),
            world: self.world.state(),
            progress: self.progress.clone(),
            skips_start: self.skips_start,
            line_counts: self.line_counts.clone(),
        })))
    }

    /// Makes the session what a snapshot holds, with nothing parsed again. It keeps its own
    /// functions, files, limits and breakpoints, and has its whole limit of steps afresh. Any file
    /// that its old program had open is closed.
    ///
    /// This fails, and changes nothing, if the snapshot is of another language or arithmetic.
    ///
    /// ```
    /// use rubout::Language;
    ///
    /// let mut first = Language::Cal.session();
    /// first.load("cube.cal", "DEFINE C[X] = X^3")?;
    /// let loaded = first.snapshot()?;
    ///
    /// let mut second = Language::Cal.session();
    /// second.restore(&loaded)?;
    /// assert_eq!(second.call::<i32>("C", 3)?, 27);
    /// assert!(Language::Focal.session().restore(&loaded).is_err());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        let (state, own) = (&*snapshot.0, self.front_end.name());
        if state.language != own {
            let explanation =
                format!("the snapshot is of {}, and this session is of {own}", state.language);
            return Err(Report::new(ErrorKind::Misuse, explanation).error());
        }
        let front_end = state.front_end.lock().unwrap_or_else(PoisonError::into_inner);
        self.front_end = front_end.duplicate();
        self.world.restore(&state.world);
        self.progress.clone_from(&state.progress);
        self.skips_start = state.skips_start;
        self.line_counts.clone_from(&state.line_counts);
        if let Err(error) = self.world.disk.flush() {
            self.world.warn(Report::warning(CoreError::from(error), None));
        }
        Ok(())
    }
}
