//! The prompt and its line editor, which MODIFY uses too.

use rubout_core::Console;
use rubout_core::world::World;

use super::charset::{
    self, BREAK, CLEAR, Code, DELETE, DOWN_LEFT, ERASE, ERASE_TO_END, HOME, INSERT, LEFT, NEW_LINE,
    NEXT_ROW, RETURN, RIGHT, RUBOUT, UP,
};
use super::error::RuntimeError;
use super::hardware::Hardware;
use super::image::Line;
use super::numbering::LineSpec;

/// How many characters the ROM's buffer holds.
const LONGEST: usize = 79;

#[derive(Clone, Default)]
pub(super) struct CommandReader {
    /// The line being typed, once it has been prompted for.
    editor: Option<Editor>,
}

/// Typing overwrites whatever is under the cursor.
#[derive(Clone, Default)]
struct Editor {
    /// The stored line that is being modified.
    line: Option<LineSpec>,
    text: Vec<Code>,
    cursor: usize,
}

enum Progress {
    Unfinished,
    Abandoned,
    Finished,
}

impl Editor {
    /// Takes a key, and gives `echo` what should be printed.
    fn press(
        &mut self,
        key: Code,
        longest: usize,
        mut echo: impl FnMut(Code),
    ) -> Result<Progress, RuntimeError> {
        let (at, length) = (self.cursor, self.text.len());
        self.text.resize(length.max(at + 1), b' ');
        let is_echoed = match key {
            BREAK => return Err(RuntimeError::Restart),
            RETURN | b'_' => {
                for _ in at..self.text.trim_ascii_end().len() {
                    echo(RIGHT);
                }
                echo(NEW_LINE);
                return Ok(if key == RETURN { Progress::Finished } else { Progress::Abandoned });
            }
            CLEAR if self.line.is_none() => {
                echo(CLEAR);
                return Ok(Progress::Abandoned);
            }
            LEFT | ERASE if at == 0 => false,
            RIGHT | INSERT if self.text.len() >= longest => false,
            b'@' | RUBOUT | CLEAR | HOME..=NEXT_ROW | UP..=DOWN_LEFT => false,
            _ if at >= longest && !matches!(key, LEFT | ERASE) => {
                return Err(RuntimeError::LongLine);
            }
            _ => true,
        };
        match key {
            _ if !is_echoed => return Ok(Progress::Unfinished),
            LEFT => self.cursor -= 1,
            RIGHT => self.cursor += 1,
            ERASE => {
                self.cursor -= 1;
                self.text[self.cursor] = b' ';
            }
            DELETE => {
                self.text.remove(at);
            }
            INSERT => self.text.insert(at, b' '),
            ERASE_TO_END => self.text.truncate(at),
            _ => {
                self.text[at] = key;
                self.cursor += 1;
            }
        }
        echo(key);
        Ok(Progress::Unfinished)
    }

    fn command(&self) -> String {
        let text = charset::spell(&self.text);
        let number = self.line.map(|line| format!("{line} ")).unwrap_or_default();
        number + text.trim_end_matches(' ')
    }
}

impl CommandReader {
    /// Forgets a half-typed line.
    pub(super) fn reset(&mut self) {
        self.editor = None;
    }

    pub(super) fn is_modifying(&self) -> bool {
        self.editor.as_ref().is_some_and(|editor| editor.line.is_some())
    }

    /// Puts a stored line up to be edited.
    pub(super) fn modify(
        &mut self,
        (line, text): Line,
        hardware: &mut Hardware,
        world: &mut World,
    ) {
        let editor = Editor { line: Some(line), cursor: text.len(), text };
        if world.console == Console::Editor {
            world.draft = Some(editor.command());
        } else {
            hardware.put(NEW_LINE, world);
            for &code in &editor.text {
                hardware.put(code, world);
            }
            self.editor = Some(editor);
        }
    }

    /// The next command, once all of it has come. One that has been abandoned is empty.
    pub(super) fn command(
        &mut self,
        hardware: &mut Hardware,
        world: &mut World,
    ) -> Result<Option<String>, RuntimeError> {
        match world.console {
            _ if self.is_modifying() => {}
            Console::Teletype if self.editor.is_some() => {}
            Console::Teletype => hardware.put(b'*', world),
            Console::Answers => return Ok(None),
            _ => return Ok(world.keyboard.read_line(world.longest_line())),
        }
        let editor = self.editor.get_or_insert_default();
        // A line from a file may be longer than any that could be typed.
        let longest = if editor.line.is_some() { world.limits.line_length } else { LONGEST };
        let command = loop {
            let is_owed_return = world.console != Console::Teletype && editor.cursor > 0;
            let Some(key) = hardware.keys.wait(is_owed_return, &mut world.keyboard)? else {
                return Ok(None);
            };
            match editor.press(key, longest, |echo| hardware.put(echo, world))? {
                Progress::Unfinished => {}
                Progress::Abandoned => break String::new(),
                Progress::Finished => break editor.command(),
            }
        };
        self.reset();
        Ok(Some(command))
    }
}
