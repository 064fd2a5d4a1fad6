//! How a program keeps time with its user.

/// How a BK-0010 program keeps time with its user. FOCAL,1969 takes no notice.
///
/// With live keys, a program that looks at the keyboard sees each key as soon as it is typed. The
/// arrow keys are `←`, `↑`, `→` and `↓`, and backspace and RUBOUT erase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// Full speed, and the same run for the same keys. A key is pressed when the program waits for
    /// one, or has looked at the keyboard 20 times. `{ooo}` is the key with that octal code.
    #[default]
    Batch,
    /// Live keys, at about the BK's own speed. A run stops with [`Timer`](crate::Stop::Timer)
    /// whenever it is ahead, until the host says that the time has elapsed.
    Original,
    /// Live keys, at full speed.
    Full,
}
