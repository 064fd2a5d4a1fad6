//! The choices that are made when a session is.

/// Choices for [`Language::session_with`](crate::Language::session_with). Each language heeds only
/// its own.
///
/// ```
/// use rubout::{Language, Options, focal::Arithmetic};
///
/// let mut options = Options::default();
/// options.focal.arithmetic = Arithmetic::Pdp8;
/// let output = Language::Focal.session_with(&options).play("TYPE %, 1E100", "")?;
/// assert_eq!(output.paper, "= 0.999994E+100");
/// # Ok::<(), rubout::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// CAL's.
    #[cfg(feature = "cal")]
    pub cal: rubout_cal::Options,
    /// FOCAL's and the BK-0010's. The [`Language`](crate::Language) decides the dialect.
    #[cfg(any(feature = "focal", feature = "bk0010"))]
    pub focal: rubout_focal::Options,
    /// The overlays that FOCAL,1969 is to have. Of two for one function, the later counts.
    #[cfg(feature = "focal")]
    pub overlays: Vec<Overlay>,
}

/// One of the functions that FOCAL's manual offers as an extra. See [`crate::focal::overlay`].
#[cfg(feature = "focal")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overlay {
    /// FNEW is an array that ERASE leaves alone.
    Array,
    /// FNEW draws lines and circles.
    Clin,
    /// FX reverses bits.
    Reverse,
}

#[cfg(feature = "focal")]
impl Overlay {
    pub(crate) fn install(self, session: &mut crate::Session) {
        use rubout_focal::overlay;
        match self {
            Self::Array => session.define("FNEW", overlay::array()),
            Self::Clin => session.define("FNEW", overlay::clin),
            Self::Reverse => session.define("FX", overlay::reverse),
        }
    }
}
