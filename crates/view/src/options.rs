//! What a user chooses about a plot: its style and its size.

use std::fmt;
use std::str::FromStr;

/// Why some text is not a [`Style`] or a [`Size`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// There is no style of that name.
    #[error("the style must be scope or paper")]
    UnknownStyle,
    /// The text is neither one whole number nor two.
    #[error("give the width and height in pixels, as in 800x600, or one number for a square")]
    NotASize,
    /// A side is too short or too long.
    #[error("each side must be from {} to {} pixels", Size::SMALLEST, Size::LARGEST)]
    SizeOutOfRange,
}

/// The look of a plot.
///
/// ```
/// assert_eq!("paper".parse(), Ok(rubout_view::Style::Paper));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The screen as it was seen: a green glow on a dark tube.
    #[default]
    Scope,
    /// Ink on white. Curves get axes, colours and a key.
    Paper,
}

impl Style {
    /// Every style.
    pub const ALL: &[Self] = &[Self::Scope, Self::Paper];

    /// The word that names the style.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scope => "scope",
            Self::Paper => "paper",
        }
    }
}

impl FromStr for Style {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        let style = Self::ALL.iter().find(|style| style.name().eq_ignore_ascii_case(name));
        style.copied().ok_or(OptionError::UnknownStyle)
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The width and height of an image, in pixels.
///
/// ```
/// use rubout_view::Size;
///
/// assert_eq!("800x600".parse(), Size::new(800, 600));
/// assert_eq!("800".parse(), Size::new(800, 800));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    width: u32,
    height: u32,
}

impl Size {
    /// The shortest side: that of an icon.
    pub const SMALLEST: u32 = 64;
    /// The longest side: over a foot at 600 dots to the inch.
    pub const LARGEST: u32 = 8192;

    /// A size, if both sides are from [`Size::SMALLEST`] to [`Size::LARGEST`].
    pub fn new(width: u32, height: u32) -> Result<Self, OptionError> {
        let fits = |side| (Self::SMALLEST..=Self::LARGEST).contains(&side);
        let size = (fits(width) && fits(height)).then_some(Self { width, height });
        size.ok_or(OptionError::SizeOutOfRange)
    }

    pub(crate) fn square(side: u32) -> Self {
        Self { width: side, height: side }
    }

    pub(crate) fn extent(self) -> [f64; 2] {
        [self.width.into(), self.height.into()]
    }

    /// The width.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The height.
    pub fn height(self) -> u32 {
        self.height
    }
}

impl FromStr for Size {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let side = |digits: &str| match digits.trim() {
            digits if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Err(OptionError::NotASize)
            }
            digits => digits.parse().map_err(|_| OptionError::SizeOutOfRange),
        };
        let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        Self::new(side(width)?, side(height)?)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}
