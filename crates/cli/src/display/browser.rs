//! Opens the page in the user's browser.

use std::process::{Command, Stdio};

/// Tries `$BROWSER`, or else the system's ways of opening an address. If none works, the address
/// has been printed.
pub(super) fn browse(address: &str) {
    let commands = match std::env::var_os("BROWSER") {
        Some(browser) => {
            let mut command = Command::new(browser);
            command.arg(address);
            vec![command]
        }
        None => open::commands(address),
    };
    for mut command in commands {
        if command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok()
        {
            return;
        }
    }
}
