//! The oscilloscopes that FDIS can draw on.

use rubout_core::{Picture, Point};

/// The oscilloscope that FDIS draws on. Either one fills the [`Picture`].
///
/// ```
/// use rubout_focal::{Item, Options, Point, Scope};
///
/// let mut options = Options::default();
/// options.scope = Scope::Ax08;
/// let output = rubout_focal::session(options).play("SET Z=FDIS(256,0)", "")?;
/// assert!(output.picture.items().eq([&Item::Dot(Point { x: 512, y: 512 })]));
/// # Ok::<(), rubout_focal::Failure>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// X and Y run from 0 to 1023.
    #[default]
    Standard,
    /// The LAB-8's AX08. X runs from 0 to 511, and Y from -256 to 255.
    Ax08,
}

impl Scope {
    /// Where a dot lands. The registers keep only their low bits, so each coordinate wraps round.
    pub(super) fn point(self, x: i64, y: i64) -> Point {
        let (points_across, lowest_y) = match self {
            Self::Standard => (1024, 0),
            Self::Ax08 => (512, -256),
        };
        let scaled = |value: i64| {
            value.rem_euclid(points_across.into()) as i32 * (Picture::SIZE / points_across)
        };
        Point { x: scaled(x), y: scaled(y - lowest_y) }
    }
}
