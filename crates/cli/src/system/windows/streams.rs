//! Standard input and output. The standard library turns UTF-8 into the console's UTF-16, and
//! leaves the bytes of a pipe or a file alone.

use std::io::{self, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

use crossterm_winapi::{Console, Handle, InputRecord};

/// Waits for standard input, and takes what there is.
pub(crate) fn read_input(bytes: &mut [u8]) -> io::Result<usize> {
    let length = io::stdin().read(bytes)?;
    // The console's own line editing passes control-D on, where control-Z would end the input.
    Ok(if bytes[..length].starts_with(b"\x04") && io::stdin().is_terminal() { 0 } else { length })
}

/// Whether a key is pressed within a time. With no limit, the waiting is left to [`read_keys`]:
/// Wine does not look at the keyboard until something has read from it.
pub(crate) fn has_keys(time: Option<Duration>) -> bool {
    let (console, began) = (Handle::current_in_handle().map(Console::from), Instant::now());
    let (Ok(console), Some(time)) = (console, time) else { return true };
    while console.number_of_console_input_events().is_ok_and(|count| count == 0) {
        if began.elapsed() >= time {
            return false;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    true
}

/// The keys that have been pressed, in UTF-8. Fails if the console has gone.
pub(crate) fn read_keys() -> io::Result<Vec<u8>> {
    const BACKSPACE: u16 = 0x08;
    const ESC: u16 = 0x1B;
    const LEFT: u16 = 0x25;
    const DOWN: u16 = 0x28;
    const RUBOUT: u16 = 0x7F;
    let console = Console::from(Handle::current_in_handle()?);
    let records =
        [vec![console.read_single_input_event()?], console.read_console_input()?].concat();
    let units = records.into_iter().flat_map(|record| {
        let InputRecord::KeyEvent(key) = record else { return Vec::new() };
        // An arrow has no character, and is spelt as a terminal would spell it.
        let units = match (key.virtual_key_code, key.u_char) {
            _ if !key.key_down => Vec::new(),
            (BACKSPACE, _) => vec![RUBOUT],
            (ESC, _) => vec![ESC],
            (arrow @ LEFT..=DOWN, 0) => {
                [0x1B, b'[', b"DACB"[usize::from(arrow - LEFT)]].map(u16::from).into()
            }
            (_, 0) => Vec::new(),
            (_, unit) => vec![unit],
        };
        units.repeat(key.repeat_count.max(1).into())
    });
    Ok(String::from_utf16_lossy(&units.collect::<Vec<_>>()).into_bytes())
}

pub(crate) fn write_output(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
}

/// A console shows what it is sent at once, and so has no queue to drop.
pub(crate) fn discard_output() {}

/// A console gives UTF-16, so its keys are never cut into.
pub(crate) fn discard_input() {}

/// Whether standard output goes to another program.
pub(crate) fn is_output_piped() -> bool {
    winapi_util::file::typ(winapi_util::HandleRef::stdout()).is_ok_and(|kind| kind.is_pipe())
}
