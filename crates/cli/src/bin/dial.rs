//! The `dial` command.

fn main() -> std::process::ExitCode {
    rubout_cli::dial()
}
