//! The texts that a host supplies: to be checked, loaded or entered.

use std::ops::ControlFlow;

use super::Session;
use super::loading::{self, Load};
use crate::error::{CoreError, Error, Location, Report};
use crate::parsing::{Excerpt, Lines};
use crate::world::Task;

impl Session {
    /// Reads a text as if it were typed. `name` is what errors will call it.
    ///
    /// Lines of the program are stored at once, up to the first direct command. That command and
    /// all after it wait for [`Session::run`].
    ///
    /// A CAL or DIAL text with syntax errors fails here with all of them, and will not be started;
    /// CAL's good steps are kept. FOCAL finds a syntax error only when control reaches it.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "1.1 TYPE 1")?;
    /// let error = cal.load("q.cal", "2.1 TYPE 2 +").unwrap_err();
    /// assert!(error.to_string().starts_with("q.cal:1: "));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn load(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.load_watched(name, text, |_| ControlFlow::Continue(()))
    }

    /// Does as [`Session::load`], and before each command tells `watcher` what share of the text
    /// has been read, from 0 to 1. If the watcher breaks, the load fails there.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// let stop_halfway = |share| if share < 0.5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    /// assert!(cal.load_watched("p.cal", "1.1 X = 1\n1.2 X = 2\n1.3 X = 3", stop_halfway).is_err());
    /// ```
    pub fn load_watched(
        &mut self,
        name: &str,
        text: &str,
        mut watcher: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.begin_request();
        self.skips_start = true;
        let lines = self.lines(name, text)?;
        self.line_counts.insert(name.into(), lines.line_count());
        self.world.edits.remember(name, text);
        Load { front_end: self.front_end.as_mut(), world: &mut self.world, watcher: &mut watcher }
            .run(lines)?;
        self.skips_start = false;
        Ok(())
    }

    /// Has the next run obey one line, as if it were typed, without using the keyboard. For DIAL
    /// the line is a statement, or a program whose TITLE may be left out.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.enter("SET X=6*7");
    /// focal.finish()?;
    /// assert_eq!(focal.get("X", &[]), Some(42.into()));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn enter(&mut self, line: &str) {
        self.begin_request();
        match self.entered(line) {
            Ok(line) => self.world.queue.push_back(Task::Enter(line)),
            Err(error) => self.fail_later(error),
        }
    }

    /// Finds the syntax errors in a text, up to a thousand of them, and changes nothing.
    /// [`Error::all`] lists them.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE (1\n1.2 TYPE 2\n1.3 TYPE 3 +").unwrap_err();
    /// assert_eq!(error.all().count(), 2);
    /// ```
    pub fn check(&self, name: &str, text: &str) -> Result<(), Error> {
        only_errors(self.review(name, text))
    }

    /// Finds what [`Session::check`] finds, and the warnings too.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// let found = focal.review("p.fc", "1.1 TYPE FINT(2.5)");
    /// assert!(found[0].is_warning());
    /// ```
    pub fn review(&self, name: &str, text: &str) -> Vec<Error> {
        let review = |lines| loading::review(self.front_end.syntax(), lines, &self.world.limits);
        self.lines(name, text).map_or_else(|error| vec![error], review)
    }

    /// Does for a line of [`Session::enter`] what [`Session::check`] does for a file.
    ///
    /// ```
    /// let dial = rubout::Language::Dial.session();
    /// assert!(dial.check_line("TYPE 1").is_ok() && dial.check_line("TYPE (1").is_err());
    /// ```
    pub fn check_line(&self, line: &str) -> Result<(), Error> {
        only_errors(self.review_line(line))
    }

    /// Does for such a line what [`Session::review`] does for a file.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// assert!(focal.review_line("TYPE FINT(2.5)")[0].is_warning());
    /// ```
    pub fn review_line(&self, line: &str) -> Vec<Error> {
        match self.entered(line) {
            Ok(line) => loading::review(self.front_end.syntax(), line.into(), &self.world.limits),
            Err(error) => vec![error.into()],
        }
    }

    pub(super) fn lines(&self, name: &str, text: &str) -> Result<Lines, Error> {
        Lines::new(name, text, &self.world.limits).map_err(|error| {
            let explanation = format!("{name}: {error}");
            Report { explanation, ..Report::from(&error) }.error()
        })
    }

    pub(super) fn entered(&self, line: &str) -> Result<Excerpt, CoreError> {
        Ok(Lines::new(Location::TYPED, line, &self.world.limits)?.rest())
    }
}

fn only_errors(mut found: Vec<Error>) -> Result<(), Error> {
    found.retain(|error| !error.is_warning());
    Report::together(found)
}
