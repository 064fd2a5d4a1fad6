//! Opens the page in the user's browser.

use std::ffi::OsStr;
use std::path::{MAIN_SEPARATOR, Path};
use std::process::{Command, Stdio};

use crate::error::io_message;
use crate::report::say;

/// Tries `$BROWSER`, or else the system's ways of opening an address. Says so if none works.
pub(super) fn browse(address: &str) {
    let cause = match std::env::var_os("BROWSER").filter(|browser| !browser.is_empty()) {
        Some(browser) => match browser_command(&browser, address).map(run) {
            Some(Ok(())) => return,
            Some(Err(cause)) => format!(" ($BROWSER is {browser:?}: {cause})"),
            None => format!(" ($BROWSER is {browser:?}: it is not a whole command)"),
        },
        None if open::commands(address).into_iter().any(|command| run(command).is_ok()) => return,
        None => String::new(),
    };
    say(format_args!("No browser could be opened{cause}. Open the address above yourself."));
}

/// `$BROWSER` is a program, or a command line in which `%s` may stand for the address.
fn browser_command(browser: &OsStr, address: &str) -> Option<Command> {
    let words = match browser.to_str().filter(|_| !Path::new(browser).is_file()) {
        // Where a backslash divides a path, it is no escape.
        Some(line) if MAIN_SEPARATOR == '\\' => shlex::split(&line.replace('\\', r"\\"))?,
        Some(line) => shlex::split(line)?,
        None => Vec::new(),
    };
    let mut command = Command::new(words.first().map_or(browser, OsStr::new));
    let arguments = words.get(1..).unwrap_or_default();
    command.args(arguments.iter().map(|argument| argument.replace("%s", address)));
    if !arguments.iter().any(|argument| argument.contains("%s")) {
        command.arg(address);
    }
    Some(command)
}

fn run(mut command: Command) -> Result<(), String> {
    match command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status() {
        // One that a signal has ended was open until then.
        Ok(status) if status.code().is_none_or(|code| code == 0) => Ok(()),
        Ok(status) => Err(status.to_string()),
        Err(error) => Err(io_message(&error)),
    }
}
