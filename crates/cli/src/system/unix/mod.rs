//! Linux, macOS and their kin.

mod files;
mod modes;
mod signals;
mod streams;

use std::path::PathBuf;

pub(crate) use files::{
    REPLACES_OPEN_FILES, create_private_folder, create_unnamed, for_locking, is_locked_out,
    is_plain_name, keep_owner, link_unnamed, lock, sync_folder,
};
pub(crate) use modes::{
    ModeGuard, await_terminal, keep_modes, restore_modes, suspend, take_colours, take_keys,
};
pub(crate) use signals::{Signal, survive_size_limit, watch_signals};
pub(crate) use streams::{
    discard_input, discard_output, has_keys, is_output_piped, read_input, read_keys, write_output,
};

/// Where programs keep what they remember from run to run.
pub(super) fn state_home() -> Option<PathBuf> {
    let usual =
        if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/state" };
    let chosen = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    chosen.filter(|path| path.is_absolute()).or_else(|| Some(std::env::home_dir()?.join(usual)))
}
