//! Breakpoints, stepping, and the calls in progress.

use super::{Session, Stop};
use crate::error::{Error, ErrorKind, Frame, Report};

impl Session {
    /// Has each run give [`Stop::Breakpoint`] before it begins any of these `lines` of the text that
    /// was loaded as `file`. They count from 1, and replace any that the file had. A line with
    /// nothing to run is never stopped at. While no file has any, breakpoints cost nothing.
    ///
    /// Once anything has been loaded, this fails for a name or a line that has not been.
    ///
    /// ```
    /// use rubout::{Language, Stop};
    ///
    /// let mut cal = Language::Cal.session();
    /// cal.load("p.cal", "1.1 X = 1\n1.2 X = 2")?;
    /// cal.set_breakpoints("p.cal", &[2])?;
    /// cal.start();
    /// assert_eq!(cal.run(1000), Stop::Breakpoint);
    /// assert_eq!(cal.eval::<i32>("X")?, 1);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn set_breakpoints(&mut self, file: &str, lines: &[usize]) -> Result<(), Error> {
        let undefined = |explanation| Err(Report::new(ErrorKind::Undefined, explanation).error());
        let last = match self.line_counts.get(file) {
            Some(&count) => count,
            None if lines.is_empty() || self.line_counts.is_empty() => usize::MAX,
            None => return undefined(format!("no text has been loaded as {file:?}")),
        };
        if let Some(line) = lines.iter().find(|line| !(1..=last).contains(line)) {
            return undefined(format!("{file} has no line {line}"));
        }
        self.world.debugger.set_breakpoints(file, lines);
        Ok(())
    }

    /// Does as [`Session::run`], but gives [`Stop::Breakpoint`] before the next line that begins,
    /// even if that is inside a call. After any other stop, calling it again goes on with the same step.
    ///
    /// ```
    /// use rubout::{Language, Stop};
    ///
    /// let mut focal = Language::Focal.session();
    /// focal.load("p.fc", "1.1 DO 2\n1.2 QUIT\n2.1 SET X=1")?;
    /// focal.start();
    /// let mut lines = Vec::new();
    /// while focal.step_line(1000) == Stop::Breakpoint {
    ///     lines.extend(focal.frames().next().map(|frame| frame.line()));
    /// }
    /// assert_eq!(lines, [1, 3, 2]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn step_line(&mut self, fuel: u64) -> Stop {
        self.world.debugger.is_stepping = true;
        let stop = self.run(fuel);
        self.world.debugger.is_stepping = false;
        stop
    }

    /// Where the run in progress is, and then each of its callers, going outward. There are none
    /// if nothing is running or paused.
    ///
    /// ```
    /// use rubout::{Language, Stop};
    ///
    /// let mut cal = Language::Cal.session();
    /// cal.load("p.cal", "1.1 DO PART 2\n2.1 DEMAND X")?;
    /// cal.start();
    /// assert_eq!(cal.run(1000), Stop::Input);
    /// let names: Vec<_> = cal.frames().map(|frame| frame.name().to_owned()).collect();
    /// assert_eq!(names, ["step 2.1", "step 1.1"]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.front_end.frames()
    }
}
