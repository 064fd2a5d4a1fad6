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

/// Whether a key is pressed within a time.
pub(crate) fn has_keys(time: Duration) -> bool {
    let (console, began) = (Handle::current_in_handle().map(Console::from), Instant::now());
    let Ok(console) = console else { return true };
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
    const RUBOUT: u16 = 0x7F;
    let records = Console::from(Handle::current_in_handle()?).read_console_input()?;
    let units = records.into_iter().filter_map(|record| match record {
        // An arrow or a function key has no character.
        InputRecord::KeyEvent(key) if key.key_down && key.u_char != 0 => {
            let unit = if key.virtual_key_code == BACKSPACE { RUBOUT } else { key.u_char };
            Some(std::iter::repeat_n(unit, key.repeat_count.max(1).into()))
        }
        _ => None,
    });
    Ok(String::from_utf16_lossy(&units.flatten().collect::<Vec<_>>()).into_bytes())
}

pub(crate) fn write_output(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
}

/// Whether standard output goes to another program.
pub(crate) fn is_output_piped() -> bool {
    winapi_util::file::typ(winapi_util::HandleRef::stdout()).is_ok_and(|kind| kind.is_pipe())
}
