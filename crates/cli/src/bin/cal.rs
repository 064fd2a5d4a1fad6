//! The `cal` command.

fn main() -> std::process::ExitCode {
    rubout_cli::cal()
}
