//! How much a program may ask for.

/// Bounds on what a program may use. Passing one is an [`Error`](crate::Error) of kind
/// [`Limit`](crate::ErrorKind::Limit), and leaves the session usable.
///
/// ```
/// let mut limits = rubout_core::Limits::default();
/// limits.memory = 8 << 20;
/// limits.steps = Some(1_000_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one source file, and keys typed ahead. The default is 16 MiB, and the most is 1 GiB.
    pub source_bytes: usize,
    /// Characters in one CAL step or FOCAL line. The default is 4,096.
    pub line_length: usize,
    /// Levels of nesting in source text. The default is 200, and the most is 8,000.
    pub nesting: usize,
    /// DOs and calls in progress at once. The default is 1,000,000.
    pub depth: usize,
    /// Bytes in the program, its variables, the picture and the paper not yet taken. The default
    /// is 512 MiB.
    pub memory: usize,
    /// Units of fuel for one command, or one start of the program. The default is no limit.
    pub steps: Option<u64>,
}

impl Limits {
    /// Spans are 32-bit offsets, and cleaning a text may lengthen it.
    pub(crate) const MOST_SOURCE_BYTES: usize = 1 << 30;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_bytes: 16 << 20,
            line_length: 4096,
            nesting: 200,
            depth: 1_000_000,
            memory: 512 << 20,
            steps: None,
        }
    }
}

/// How much a session has used: see [`Session::usage`](crate::Session::usage).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Usage {
    /// Units of fuel, since the session was made. Subtract to measure one run or call.
    pub steps: u64,
    /// Bytes now held, as [`Limits::memory`] counts them.
    pub memory: usize,
}

/// Which limit a program has passed: see [`Error::limit`](crate::Error::limit). All but the last
/// are the fields of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::source_bytes`].
    SourceBytes,
    /// [`Limits::line_length`].
    LineLength,
    /// [`Limits::nesting`].
    Nesting,
    /// [`Limits::depth`].
    Depth,
    /// [`Limits::memory`].
    Memory,
    /// [`Limits::steps`].
    Steps,
    /// The 45,056 names that a program may have, or the 4,095 values that one step or line may
    /// hold at once. These cannot be changed.
    Registers,
}
