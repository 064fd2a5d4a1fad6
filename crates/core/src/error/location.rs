//! Places in source text.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A place in source text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(crate) file: Arc<str>,
    pub(crate) line: usize,
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
    pub(crate) source_range: Range<usize>,
}

impl Location {
    /// The name of text that comes from no file.
    pub(crate) const TYPED: &str = "<input>";

    pub(crate) fn is_typed(&self) -> bool {
        &*self.file == Self::TYPED
    }

    /// The name that the text was loaded under, or `<input>` if it was typed.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE 2 +").unwrap_err();
    /// assert_eq!(error.location().unwrap().file(), "p.cal");
    /// ```
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of the file, from 1.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE 1\n1.2 TYPE 2 +").unwrap_err();
    /// assert_eq!(error.location().unwrap().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text of that line, as the language holds it.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 type 2 +").unwrap_err();
    /// assert_eq!(error.location().unwrap().text(), "1.1 TYPE 2 +");
    /// ```
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Location::text`] that are at fault. It is empty where something is missing.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.check("p.cal", "1.1 TYPE 2 +").unwrap_err();
    /// assert_eq!(error.location().unwrap().span(), 12..12);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The same place in the whole text that the host supplied, whatever its line ends, quotes and
    /// letter case.
    ///
    /// ```
    /// let text = "1.1 type “é”\r\n1.2 type 2*-3";
    /// let error = rubout::Language::Focal.session().check("p.fc", text).unwrap_err();
    /// assert_eq!(error.location().map(|at| &text[at.source_range()]), Some("-"));
    /// ```
    pub fn source_range(&self) -> Range<usize> {
        self.source_range.clone()
    }
}

/// Writes `file:line`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
/// A call in progress: see [`Session::frames`](crate::Session::frames).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub(crate) name: String,
    pub(crate) location: Location,
}

impl Frame {
    /// What is running, as the user would say it: `step 1.1`, `line 02.10`, `function F`, or the
    /// name of a DIAL procedure.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.play("1.1 TYPE 1/0", "").unwrap_err().error;
    /// assert_eq!(error.frames().next().unwrap().name(), "step 1.1");
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that it has reached.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.play("1.1 TYPE 1/0", "").unwrap_err().error;
    /// assert_eq!(error.frames().next().unwrap().location().text(), "1.1 TYPE 1/0");
    /// ```
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The name that this text was loaded under.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "DEFINE F[X] = 1/X")?;
    /// let error = cal.call::<f64>("F", (0,)).unwrap_err();
    /// assert_eq!(error.frames().next().unwrap().file(), "p.cal");
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn file(&self) -> &str {
        self.location.file()
    }

    /// Its line there, from 1.
    ///
    /// ```
    /// let cal = rubout::Language::Cal.session();
    /// let error = cal.play("1.1 X = 0\n1.2 TYPE 1/X", "").unwrap_err().error;
    /// assert_eq!(error.frames().next().unwrap().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.location.line()
    }
}

/// The frame of a call that is running `name`, and has reached `location`.
pub fn frame(name: impl Into<String>, location: Location) -> Frame {
    Frame { name: name.into(), location }
}
