//! Listings, and the files that LIBRARY keeps them in.

use rubout_core::error::CoreError;
use rubout_core::numbering::LineNumber;
use rubout_core::parsing::Lines;
use rubout_core::program::Unit;
use rubout_core::session::Role;
use rubout_core::world::World;

use crate::dec::numbering::Selection;
use crate::dec::words::Vocabulary;
use crate::dec::{parser, source};

const EXTENSION: &str = ".fc";
/// How many names LIBRARY LIST puts on a line.
const NAMES_ACROSS: usize = 10;

fn stem(file: &str) -> Option<&str> {
    let (stem, extension) = file.split_at_checked(file.len().checked_sub(EXTENSION.len())?)?;
    extension.eq_ignore_ascii_case(EXTENSION).then_some(stem)
}

/// The file that a name means: `NAME.fc`, or the name itself if it has an extension. If only the
/// first of those is there, as `V1.2.fc` may be, it is meant either way. A name with no extension
/// has lost its letter case, so SAVE finds the file that CALL would.
pub(super) fn file_for(name: &str, world: &mut World) -> String {
    let usual = stem(name).unwrap_or(name).to_ascii_uppercase() + EXTENSION;
    let files = world.disk.list().unwrap_or_default();
    let has = |name: &str| files.iter().any(|file| file == name);
    if source::has_extension(name) && (has(name) || !has(&usual)) {
        return name.to_owned();
    }
    let other = files.iter().find(|file| file.eq_ignore_ascii_case(&usual) && !has(&usual));
    other.cloned().unwrap_or(usual)
}

/// What WRITE prints, from the lines of `group` on. There is a blank line between groups.
pub(super) fn listing(
    mut group: u8,
    lines: &mut dyn Iterator<Item = (LineNumber, &Unit)>,
) -> String {
    let mut listing = String::new();
    for (number, unit) in lines {
        let line = Selection::from(number);
        if std::mem::replace(&mut group, line.group) != line.group {
            listing.push('\n');
        }
        listing += &match line.group {
            0 => format!("{}\n", unit.source.text),
            _ => format!("{line} {}\n", parser::body(&unit.source.text)),
        };
    }
    listing
}

/// LIBRARY LIST.
pub(super) fn list(world: &mut World) -> Result<(), CoreError> {
    let files = world.disk.list()?;
    let names: Vec<_> = files.iter().filter_map(|file| stem(file)).collect();
    for row in names.chunks(NAMES_ACROSS) {
        world.print(&(row.join(" ") + "\n"))?;
    }
    Ok(())
}

/// Whether a file has a command that does more than set its program up.
pub(super) fn starts_itself(mut lines: Lines, vocabulary: Vocabulary) -> bool {
    let mut commands = std::iter::from_fn(|| source::next_command(&mut lines));
    commands.any(|command| source::role(&command.text, vocabulary) == Role::Direct)
}
