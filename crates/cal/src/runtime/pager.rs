//! Counts the paper's lines, and divides it into pages when there is a heading.

use rubout_core::error::CoreError;
use rubout_core::teletype::Paper;
use rubout_core::world::World;

const LINES_OF_OUTPUT: usize = 55;
/// Eleven inches, at six lines to the inch.
const LINES_ON_SHEET: usize = 66;
/// The heading, and the blank lines under it.
const LINES_OF_HEADING: usize = 3;
/// Where `PAGE n` starts on a Teletype's 72 columns.
const HEADING_WIDTH: usize = 62;

#[derive(Clone, Default)]
pub(crate) struct Pager {
    heading: Option<String>,
    /// How many pages have been headed.
    pages: usize,
    is_headed: bool,
    /// How many lines of this page are finished.
    lines: usize,
}

impl Pager {
    pub(crate) fn new(heading: Option<String>) -> Self {
        Self { heading, ..Self::default() }
    }

    /// `$`, which is 1 at the top of a page.
    pub(crate) fn line(&self) -> usize {
        self.lines + 1
    }

    pub(crate) fn print(&mut self, text: &str, paper: &mut Paper) {
        let Some(heading) = &self.heading else {
            for _ in text.bytes().filter(|&byte| byte == b'\n') {
                self.lines = (self.lines + 1) % LINES_OF_OUTPUT;
            }
            paper.print(text);
            return;
        };
        for piece in text.split_inclusive('\n') {
            if !self.is_headed {
                let foot = if self.pages == 0 {
                    0
                } else {
                    LINES_ON_SHEET - LINES_OF_OUTPUT - LINES_OF_HEADING
                };
                (self.pages, self.is_headed) = (self.pages + 1, true);
                let (above, below) = ("\n".repeat(foot), "\n".repeat(LINES_OF_HEADING));
                paper.print(&format!("{above}{heading:HEADING_WIDTH$} PAGE {}{below}", self.pages));
            }
            paper.print(piece);
            if piece.ends_with('\n') {
                self.lines = (self.lines + 1) % LINES_OF_OUTPUT;
                self.is_headed = self.lines != 0;
            }
        }
    }

    /// Prints what a program has to say, which is paid for.
    pub(super) fn write(&mut self, text: &str, world: &mut World) -> Result<(), CoreError> {
        world.pay_for_paper(text.len())?;
        self.print(text, &mut world.paper);
        Ok(())
    }

    /// Prints any message on a line of its own.
    pub(crate) fn announce(&mut self, message: &str, paper: &mut Paper) {
        if !message.is_empty() {
            self.end_line(paper);
            self.print(&format!("{message}\n"), paper);
        }
    }

    pub(crate) fn end_line(&mut self, paper: &mut Paper) {
        if paper.is_mid_line() {
            self.print("\n", paper);
        }
    }

    /// The new lines that reach the top of the next page.
    pub(crate) fn rest_of_page(&self) -> String {
        "\n".repeat(LINES_OF_OUTPUT - self.lines)
    }
}
