//! FOCAL, as DEC's 1969 tape for the PDP-8 ran it.
//!
//! One line runs a program:
//!
//! ```
//! let output = rubout_focal::run("1.1 ASK X; TYPE %3, X*X, !", "12\n")?;
//! assert_eq!(output.paper, ":12\n= 144\n");
//! # Ok::<(), rubout_focal::Failure>(())
//! ```
//!
//! For more, hold a [`Session`]:
//!
//! ```
//! use rubout_focal::{Options, Stop};
//!
//! let mut session = rubout_focal::session(Options::default());
//! session.load("sum.fc", "1.1 FOR I=1,N; SET S=S+I")?;
//! session.set("N", &[], 100)?;
//! session.start();
//! while session.run(10) == Stop::OutOfFuel {}
//! assert_eq!(session.get("S", &[]), Some(5050.into()));
//! # Ok::<(), rubout_focal::Error>(())
//! ```

pub mod bk0010;
mod common;
mod dec;
pub mod overlay;

pub use bk0010::Pace;
pub use dec::{Digits, Scope};
pub use rubout_core::api::*;
use rubout_core::session::new_session;

use dec::{Float, FocalDecimal, Interpreter};

/// Which FOCAL to be.
///
/// ```
/// use rubout_focal::{Arithmetic, Options};
///
/// let mut options = Options::default();
/// options.arithmetic = Arithmetic::Pdp8;
/// let output = rubout_focal::session(options).play("TYPE %, 1E100", "")?;
/// assert_eq!(output.paper, "= 0.999994E+100");
/// # Ok::<(), rubout_focal::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whose FOCAL it is. The BK-0010's heeds only `pace`, `use_seed` and `seed`.
    pub dialect: Dialect,
    /// How a BK-0010 program keeps time with its user.
    pub pace: Pace,
    /// Whether the BK-0010's FRAN starts from `seed`, and does not follow the ROM's series.
    pub use_seed: bool,
    /// How numbers are held and worked.
    pub arithmetic: Arithmetic,
    /// How many digits are printed, and under [`Arithmetic::Pdp8`] how many are held.
    pub digits: Digits,
    /// Whether the commands have their French initials.
    pub french: bool,
    /// Whether to leave out TYPE's `=` and ASK's `:`.
    pub bare: bool,
    /// Where FRAN's sequence starts. The PDP-8 has only one sequence, and takes no notice.
    pub seed: u64,
    /// The tape in the high-speed reader, which the `*` command reads.
    pub tape: String,
    /// The oscilloscope that FDIS draws on.
    pub scope: Scope,
}

/// Whose FOCAL it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// DEC's FOCAL,1969, for the PDP-8.
    #[default]
    Focal1969,
    /// The one in the ROM of the Elektronika BK-0010. See [`bk0010`].
    Bk0010,
}

/// How numbers are held and worked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arithmetic {
    /// Twelve decimal digits, with accurate functions.
    #[default]
    Decimal,
    /// The PDP-8's binary floating point, bit for bit.
    Pdp8,
}

/// Makes a session with no program in it.
pub fn session(options: Options) -> Session {
    if options.dialect == Dialect::Bk0010 {
        let seed = options.use_seed.then_some(options.seed);
        return new_session(bk0010::Interpreter::new(options.pace, seed));
    }
    match (options.arithmetic, options.digits) {
        (Arithmetic::Decimal, _) => new_session(Interpreter::<FocalDecimal>::new(&options)),
        (Arithmetic::Pdp8, Digits::Six) => new_session(Interpreter::<Float<3>>::new(&options)),
        (Arithmetic::Pdp8, Digits::Ten) => new_session(Interpreter::<Float<4>>::new(&options)),
    }
}

/// Runs a program with `input` as its answers. See [`Session::play`].
pub fn run(program: &str, input: &str) -> Result<Output, Failure> {
    session(Options::default()).play(program, input)
}
