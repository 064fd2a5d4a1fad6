//! Keeps a typed program from being lost, and a save from destroying something else.

use std::task::Poll;

use super::{Role, Session, Syntax};
use crate::error::CoreError;
use crate::limits::Limits;
use crate::parsing::{Excerpt, Lines};
use crate::table;
use crate::text::{binary_kind, decode};
use crate::world::{Checksum, Contents, World};

impl Session {
    /// The CAL or FOCAL program as DUMP or LIBRARY SAVE would write it, unless it is empty.
    ///
    /// ```
    /// let mut focal = rubout::Language::Focal.session();
    /// focal.load("p.fc", "1.1 type 1")?;
    /// assert!(focal.listing().is_some_and(|text| text.contains("01.10 TYPE 1")));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn listing(&self) -> Option<String> {
        self.front_end.listing()
    }

    /// The program, in any language, if it has typed changes that no file has. A host that is about
    /// to end, with nobody to ask, should put this somewhere safe.
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.enter("1.1 TYPE 1");
    /// cal.finish()?;
    /// assert_eq!(cal.unsaved_listing().as_deref(), Some("1.1 TYPE 1\n"));
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn unsaved_listing(&self) -> Option<String> {
        if self.world.edits.is_edited() { self.front_end.rescue_listing() } else { None }
    }

    /// Takes the unsaved listings that loads have replaced with nobody asked, the oldest first.
    /// The host should put them somewhere safe. Only the last eight are kept for it.
    ///
    /// ```
    /// use rubout::{Files, MemoryFiles};
    ///
    /// let mut focal = rubout::Language::Focal.session();
    /// let mut files = MemoryFiles::default();
    /// files.replace("NEXT.fc", b"1.1 TYPE 2\n")?;
    /// focal.set_files(files);
    /// focal.enter("1.1 TYPE 1");
    /// focal.enter("LIBRARY CALL NEXT");
    /// focal.finish()?;
    /// assert!(focal.take_displaced()[0].contains("TYPE 1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn take_displaced(&mut self) -> Vec<String> {
        self.world.edits.take_displaced()
    }

    /// The name of a file that still lacks what could not be written to it.
    ///
    /// ```
    /// use rubout::MemoryFiles;
    ///
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.set_files(MemoryFiles::with_capacity(200));
    /// cal.enter("OPEN \"OUT\" FOR OUTPUT AS FILE 1");
    /// cal.enter("WRITE ON 1: I FOR I = 1 TO 100");
    /// assert!(cal.finish().is_err());
    /// assert_eq!(cal.unwritten_file(), Some("OUT"));
    /// ```
    pub fn unwritten_file(&self) -> Option<&str> {
        self.world.disk.unwritten()
    }

    /// Whether there is an [unsaved listing](Session::unsaved_listing) or an
    /// [unwritten file](Session::unwritten_file).
    ///
    /// ```
    /// let mut cal = rubout::Language::Cal.session();
    /// cal.load("p.cal", "1.1 TYPE 1")?;
    /// assert!(!cal.has_unsaved_changes());
    /// cal.enter("1.2 TYPE 2");
    /// cal.finish()?;
    /// assert!(cal.has_unsaved_changes());
    /// # Ok::<(), rubout::Error>(())
    /// ```
    pub fn has_unsaved_changes(&self) -> bool {
        self.unsaved_listing().is_some() || self.unwritten_file().is_some()
    }

    /// Says whether a person is at the keyboard. If so, they are asked before a load replaces
    /// unsaved lines, or a save replaces what it should not. If not, the lines are left for
    /// [`Session::take_displaced`], and the save is refused.
    ///
    /// Until this is called, only [`Console::Editor`](crate::Console::Editor) is attended.
    ///
    /// ```
    /// use rubout::{Files, MemoryFiles, Stop};
    ///
    /// let mut focal = rubout::Language::Focal.session();
    /// let mut files = MemoryFiles::default();
    /// files.replace("sales.csv", b"1,2\n3,4\n")?;
    /// focal.set_files(files);
    /// focal.set_attended(true);
    /// focal.enter("LIBRARY SAVE sales.csv");
    /// assert_eq!(focal.run(1000), Stop::Input);
    /// assert!(focal.take_paper().contains("(y/n)"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn set_attended(&mut self, is_attended: bool) {
        self.world.edits.is_attended = Some(is_attended);
    }
}

/// Does [`World::save`] for a language whose programs are kept as text.
pub fn save_listing(
    syntax: &dyn Syntax,
    name: &str,
    listing: &str,
    world: &mut World,
) -> Result<Poll<()>, CoreError> {
    let known = world.edits.checksum(&world.disk.real_name(name));
    let inspector = Inspector { syntax, name, limits: world.limits };
    let inspect = |bytes: &[u8]| {
        if bytes == listing.as_bytes() {
            return inspector.read(listing.to_owned(), Origin::Session);
        }
        if let Some(kind) = binary_kind(bytes) {
            return Contents::Other(kind);
        }
        let text = decode(bytes);
        let is_known = known == Some(Checksum::of(&text));
        inspector.read(text, if is_known { Origin::Session } else { Origin::Unknown })
    };
    world.save(name, listing.as_bytes(), inspect, &mut World::say)
}

/// Where a text has come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// The session has loaded or listed it, so its errors are those of a program.
    Session,
    Unknown,
}

/// Finds out what a file of text holds.
struct Inspector<'i> {
    syntax: &'i dyn Syntax,
    name: &'i str,
    limits: Limits,
}

impl Inspector<'_> {
    /// How many numbered lines are enough to judge a file by.
    const SAMPLE: usize = 50;

    fn read(&self, text: String, origin: Origin) -> Contents {
        let limits = Limits { source_bytes: usize::MAX, ..self.limits };
        let Ok(mut lines) = Lines::new(self.name, &text, &limits) else {
            return Contents::Other("larger than any program");
        };
        let script_line = text.lines().next().filter(|line| line.starts_with("#!"));
        let mut unstored = Vec::from_iter(script_line.map(str::to_owned));
        let mut stored = Vec::new();
        let mut has_title = false;
        while let Some(command) = self.syntax.next_command(&mut lines) {
            match self.syntax.role(&command) {
                Role::Program if stored.len() < Self::SAMPLE => stored.push(command),
                Role::Program => {}
                Role::Comment if self.syntax.is_listing_title(&command) => has_title = true,
                _ if command.text.trim().is_empty() => {}
                _ => unstored.push(command.text.trim().to_owned()),
            }
        }
        let is_program = match origin {
            _ if stored.is_empty() && unstored.is_empty() => return Contents::Empty,
            Origin::Session => stored.iter().any(has_word),
            Origin::Unknown if has_title => stored.iter().any(has_word),
            Origin::Unknown => {
                let sound = stored.iter().filter(|command| self.is_sound(command)).count();
                sound > 0 && 2 * sound >= stored.len()
            }
        };
        if is_program {
            Contents::Program { text, unstored }
        } else if table::is_named(self.name) {
            Contents::Other("a table")
        } else {
            Contents::Other("not a listing")
        }
    }

    fn is_sound(&self, command: &Excerpt) -> bool {
        let is_row = command
            .text
            .trim_start_matches(|c| matches!(c, '0'..='9' | '.'))
            .starts_with([',', ';']);
        has_word(command)
            && !is_row
            && self.syntax.check(command, &self.limits).iter().all(|error| error.is_warning())
    }
}

/// Whether a line has more than numbers in it. A row of data starts as a numbered line does.
fn has_word(command: &Excerpt) -> bool {
    command.text.contains(|c: char| !c.is_ascii_digit() && !" \t.,;+-".contains(c))
}
