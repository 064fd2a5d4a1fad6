//! The `focal` command.

fn main() -> std::process::ExitCode {
    rubout_cli::focal()
}
