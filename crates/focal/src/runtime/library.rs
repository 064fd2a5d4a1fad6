//! The commands that deal with the program as a whole: WRITE, ERASE and LIBRARY.

use rubout_core::Stop;
use rubout_core::devices::World;
use rubout_core::parsing::Excerpt;
use rubout_core::session::{Role, Syntax};

use super::Served;
use crate::arithmetic::Numbers;
use crate::error::Problem;
use crate::language::Interpreter;
use crate::numbering::Selection;
use crate::parser::body;
use crate::source;
use crate::syntax::Shelving;

const EXTENSION: &str = ".fc";
/// How many names LIBRARY LIST puts on a line.
const NAMES_ACROSS: usize = 10;

fn stem(file: &str) -> Option<&str> {
    let (stem, extension) = file.split_at_checked(file.len().checked_sub(EXTENSION.len())?)?;
    extension.eq_ignore_ascii_case(EXTENSION).then_some(stem)
}

/// The file that a name means: `NAME.fc`, or the name itself if it has an extension. If only the
/// first of those is there, as `V1.2.fc` may be, it is meant either way.
fn file_for(name: &str, world: &mut World) -> String {
    let usual = stem(name).unwrap_or(name).to_ascii_uppercase() + EXTENSION;
    let is_whole = source::has_extension(name) && {
        let files = world.disk.list().unwrap_or_default();
        files.iter().any(|file| file == name) || !files.contains(&usual)
    };
    if is_whole { name.to_owned() } else { usual }
}

impl<N: Numbers> Interpreter<N> {
    /// What WRITE prints. There is a blank line between groups.
    pub(crate) fn listing(&self, lines: Selection) -> String {
        let mut listing = String::new();
        let mut group = lines.group;
        for (number, unit) in self.machine.program.lines(lines.range()) {
            let line = Selection::from(number);
            if std::mem::replace(&mut group, line.group) != line.group {
                listing.push('\n');
            }
            listing += &match line.group {
                0 => format!("{}\n", unit.source.text),
                _ => format!("{line} {}\n", body(&unit.source.text)),
            };
        }
        listing
    }

    /// Erases lines. That erases the variables too, and stops the program.
    pub(super) fn erase_lines(&mut self, lines: Selection) -> Stop {
        self.finish();
        if lines.group == 0 {
            self.erase_program();
        } else {
            self.machine.program.remove(lines.range());
            self.erase_variables();
        }
        Stop::Finished
    }

    pub(super) fn library(
        &mut self,
        shelving: Shelving,
        name: &str,
        rest: &str,
        world: &mut World,
    ) -> Served {
        let file = file_for(name, world);
        match shelving {
            Shelving::Save => {
                let listing = self.listing(Selection::default());
                if world.save_program(&file, &listing, source::holds_program)?.is_pending() {
                    return Ok(Some(Stop::Input));
                }
            }
            Shelving::Delete => world.disk.remove(&file)?,
            Shelving::List => {
                let files = world.disk.list()?;
                let names: Vec<_> = files.iter().filter_map(|file| stem(file)).collect();
                for row in names.chunks(NAMES_ACROSS) {
                    world.print(&(row.join(" ") + "\n"))?;
                }
            }
            Shelving::Call => return self.call_program(&file, rest, world).map(Some),
        }
        Ok(None)
    }

    /// Replaces the program. A running program chains to the new one, and a direct command goes on
    /// with the `rest` of its line.
    fn call_program(&mut self, file: &str, rest: &str, world: &mut World) -> Result<Stop, Problem> {
        let lines = world.read_program(file)?;
        if self.machine.unit().is_some_and(|unit| unit.number.is_some()) {
            let mut ahead = lines.clone();
            // A file with commands of its own is left to start itself.
            if std::iter::from_fn(|| source::next_command(&mut ahead))
                .all(|line| self.role(&line) != Role::Direct)
            {
                world.script.start_first();
            }
        } else if !rest.trim().is_empty() {
            world.script.obey_first(Excerpt::typed(rest));
        }
        world.script.read_first(lines);
        Ok(self.erase_lines(Selection::default()))
    }
}
