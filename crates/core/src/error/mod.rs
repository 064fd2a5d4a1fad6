//! The errors that hosts see.

mod causes;
mod file;
mod hints;
mod location;

use std::fmt;

pub use causes::{CoreError, HostCause, MathError};
pub use file::{CellError, FileError, Loss};
pub use hints::Hints;
pub use location::{Frame, Location, frame};

use crate::limits::Limit;

/// Why a host's function has failed. Any error, or a string, converts to it.
pub type HostError = Box<dyn std::error::Error + Send + Sync>;

/// The most syntax errors that are reported for one file.
pub const MOST_ERRORS: usize = 1000;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language.
    Syntax,
    /// A calculation has no result.
    Arithmetic,
    /// A variable, line, form or function does not exist.
    Undefined,
    /// Something exists, but cannot be used in that way.
    Misuse,
    /// One of the [`Limits`](crate::Limits) was reached, or a fixed size of the language's own.
    Limit,
    /// A file could not be used.
    File,
    /// The program asked for input after the input had ended.
    InputEnded,
    /// A function that the host supplied has failed.
    Host,
    /// The host stopped a load.
    Interrupted,
    /// Nothing has failed, but the user should be told. See [`Error::is_warning`].
    Warning,
}

/// What a host could do about an error, which the program's author cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Supply the function that the program has called.
    SupplyFunction,
    /// Run the program in the language's other dialect: it seems to be for the BK-0010.
    OtherDialect,
}

/// The makings of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)] // see the methods of `Error`
pub struct Report {
    pub kind: ErrorKind,
    pub message: String,
    pub explanation: String,
    pub advice: Option<String>,
    pub location: Option<Location>,
    pub place: Option<String>,
    pub callers: Vec<String>,
    pub frames: Vec<Frame>,
    pub limit: Option<Limit>,
    pub remedy: Option<Remedy>,
    pub cause: Option<HostCause>,
}

impl Report {
    /// A report with no period message, advice or place.
    pub fn new(kind: ErrorKind, explanation: impl ToString) -> Self {
        let (message, explanation) = (String::new(), explanation.to_string());
        Self {
            kind,
            message,
            explanation,
            advice: None,
            location: None,
            place: None,
            callers: Vec::new(),
            frames: Vec::new(),
            limit: None,
            remedy: None,
            cause: None,
        }
    }

    /// A report of something that stops nothing.
    pub fn warning(explanation: impl ToString, location: Option<Location>) -> Self {
        Self { location, ..Self::new(ErrorKind::Warning, explanation) }
    }

    /// Adds the calls that were in progress, the innermost first, and a line about each of the
    /// first few. There were `depth` callers in all.
    pub fn in_calls(self, frames: impl Iterator<Item = Frame>, depth: usize) -> Self {
        /// Deep recursion would list a million.
        const MOST: usize = 10;
        let frames: Vec<_> = frames.take(MOST + 1).collect();
        let mut callers = Vec::new();
        for [inner, outer] in frames.array_windows() {
            callers.push(if outer.location.is_typed() {
                format!("in {}, called from {}", inner.name, outer.name)
            } else {
                format!("in {}, called at {}", inner.name, outer.location)
            });
        }
        if callers.len() == MOST && depth > MOST {
            callers.push(format!("and {} more calls", depth - MOST));
        }
        Self { callers, frames, ..self }
    }

    /// Adds what to do next.
    pub fn advise(self, advice: Option<impl ToString>) -> Self {
        Self { advice: advice.map(|advice| advice.to_string()).or(self.advice), ..self }
    }

    /// Finishes the report.
    pub fn error(self) -> Error {
        Error { report: Box::new(self), others: Vec::new() }
    }

    /// One error that carries all of these, and all that they carry, if there are any.
    pub fn together(errors: Vec<Error>) -> Result<(), Error> {
        let mut all = errors.into_iter().flat_map(|Error { report, others }| {
            std::iter::once(Error { report, others: Vec::new() }).chain(others)
        });
        all.next().map_or(Ok(()), |first| Err(Error { others: all.collect(), ..first }))
    }
}

impl From<&CoreError> for Report {
    fn from(error: &CoreError) -> Self {
        let cause = if let CoreError::Host { cause, .. } = error { Some(cause) } else { None };
        let remedy = matches!(error, CoreError::NoFunction(_)).then_some(Remedy::SupplyFunction);
        let report = Self::new(error.kind(), error).advise(error.advice());
        Self { limit: error.limit(), remedy, cause: cause.cloned(), ..report }
    }
}

/// Something that went wrong with a program. It displays as its place and its explanation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    report: Box<Report>,
    others: Vec<Error>,
}

impl Error {
    /// What sort of error it is.
    ///
    /// ```
    /// use rubout::ErrorKind;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// assert_eq!(cal.eval::<f64>("1/0").unwrap_err().kind(), ErrorKind::Arithmetic);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.report.kind
    }

    /// Whether it is only a warning, which has stopped nothing.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// assert!(focal.review("p.fc", "1.1 TYPE FINT(2.5)")[0].is_warning());
    /// ```
    pub fn is_warning(&self) -> bool {
        self.kind() == ErrorKind::Warning
    }

    /// The period's own message, such as `?28.73 @ 01.10`. It is empty if there was none.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// let error = focal.play("1.1 TYPE 1/0", "").unwrap_err().error;
    /// assert_eq!(error.message(), "?28.73 @ 01.10");
    /// ```
    pub fn message(&self) -> &str {
        &self.report.message
    }

    /// What went wrong, in plain words. The wording may change between releases.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// assert_eq!(cal.eval::<f64>("1/0").unwrap_err().explanation(), "division by zero");
    /// ```
    pub fn explanation(&self) -> &str {
        &self.report.explanation
    }

    /// What to do about it, if that can be said.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// assert!(cal.eval::<f64>("X").unwrap_err().advice().is_some());
    /// ```
    pub fn advice(&self) -> Option<&str> {
        self.report.advice.as_deref()
    }

    /// The limit that was passed, if that is what went wrong. A fixed size of a language's own, such
    /// as the length of the BK-0010's answers, is none of them.
    ///
    /// ```
    /// use rubout::Limit;
    ///
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.play("DEFINE F[X] = F[X]\nTYPE F[1]", "").unwrap_err().error;
    /// assert_eq!(error.limit(), Some(Limit::Depth));
    /// ```
    pub fn limit(&self) -> Option<Limit> {
        self.report.limit
    }

    /// What the host could do about it. The advice names no setting, since each host has its own.
    ///
    /// ```
    /// use rubout::Remedy;
    ///
    /// let mut focal = rubout::Language::Focal.session();
    /// assert_eq!(focal.eval::<f64>("FNEW(1)").unwrap_err().remedy(), Some(Remedy::SupplyFunction));
    /// ```
    pub fn remedy(&self) -> Option<Remedy> {
        self.report.remedy
    }

    /// Where it happened.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE 1\n1.2 TYPE 2 +").unwrap_err();
    /// assert_eq!(error.location().unwrap().to_string(), "p.cal:2");
    /// ```
    pub fn location(&self) -> Option<&Location> {
        self.report.location.as_ref()
    }

    /// What the user calls the place, such as `step 1.1`, if it is in text that was typed and so
    /// has no file to look in.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// assert_eq!(cal.check_line("1.1 TYPE 2 +").unwrap_err().place(), Some("step 1.1"));
    /// ```
    pub fn place(&self) -> Option<&str> {
        self.report.place.as_deref().filter(|_| self.location().is_some_and(Location::is_typed))
    }

    /// A line about each call that was in progress, the innermost first, with its file and line.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "DEFINE F[X] = G[X]\nDEFINE G[X] = 1/X")?;
    /// let error = cal.call::<f64>("F", (0,)).unwrap_err();
    /// assert_eq!(error.callers().collect::<Vec<_>>(), ["in function G, called at p.cal:1"]);
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn callers(&self) -> impl Iterator<Item = &str> {
        self.report.callers.iter().map(String::as_str)
    }

    /// The first few of the [frames](crate::Session::frames) that there were when a run failed.
    ///
    /// ```
    /// let focal = rubout::Language::Focal.session();
    /// let error = focal.play("1.1 DO 2\n2.1 TYPE 1/0", "").unwrap_err().error;
    /// assert_eq!(error.frames().map(|frame| frame.line()).collect::<Vec<_>>(), [2, 1]);
    /// ```
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.report.frames.iter()
    }

    /// This error and any others that were found with it, in the order of the text.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE (1\n1.2 TYPE 2 +").unwrap_err();
    /// assert_eq!(error.all().count(), 2);
    /// ```
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.others)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.place(), self.location()) {
            (Some(place), _) => write!(f, "{place}: {}", self.explanation()),
            (None, Some(location)) => write!(f, "{location}: {}", self.explanation()),
            (None, None) => f.write_str(self.explanation()),
        }
    }
}

/// The source is the error that one of the host's functions returned.
impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.report.cause.as_ref().map(HostCause::get)
    }
}

impl From<CoreError> for Error {
    fn from(error: CoreError) -> Self {
        Report::from(&error).error()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_that_are_joined_twice_each_come_once() {
        let joined = |words: [&str; 2]| {
            let errors = words.map(|word| Report::new(ErrorKind::Syntax, word).error());
            Report::together(errors.into()).unwrap_err()
        };
        let error = Report::together(vec![joined(["a", "b"]), joined(["c", "d"])]).unwrap_err();
        assert_eq!(Vec::from_iter(error.all().map(Error::explanation)), ["a", "b", "c", "d"]);
    }
}
