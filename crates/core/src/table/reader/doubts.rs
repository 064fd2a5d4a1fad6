//! Decides which rows of a table are data, and warns wherever that could be wrong.
//!
//! Only what is plainly a title, a heading, a label or a note is passed over in silence.

use std::collections::VecDeque;
use std::mem::{self, Discriminant};

use super::cell::{Cell, is_like_number, shortened};
use super::layout::Layout;
use super::rows::Row;

/// What spreadsheets, and their users, call a row that sums up the others.
const SUMMARIES: [&str; 17] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totale",
    "totaal",
    "summa",
    "suma",
    "razem",
    "итого",
    "всего",
];

/// Something that may have been misread. Each is said of one line of the table.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Doubt {
    #[error("this row is taken for a title or a heading, and passed over, but it might be data")]
    TakenForHeading,
    #[error("this row is read as data, but it might be a heading")]
    MayBeHeading,
    #[error(
        "this row has more cells than the heading; a number with a separator in it needs quotes"
    )]
    WiderThanHeading,
    #[error("this row is taken for a comment, and passed over, but it might be data")]
    TakenForComment,
    #[error("this row is read as data, but it starts as a comment does")]
    MayBeComment,
    #[error("this row has no numbers, so it is passed over, but they might be missing")]
    NoNumbers,
    #[error("this blank line is passed over, but it might be a missing number")]
    Blank,
    #[error("this row, {0:?}, is taken to sum up the others, and passed over")]
    TakenForSummary(String),
    #[error("this row is read as data, but it might be a total of the others")]
    MayBeSummary,
    #[error("column {0} is passed over as text, but {1:?} might be meant as a number")]
    TakenForText(usize, String),
    #[error("a quote in this row is closed only on a later line, and rows in between may be lost")]
    LongQuote,
}

/// Follows a table's rows as they are read.
pub(super) struct RowFilter {
    /// What has not been said yet, with its line.
    doubts: VecDeque<(u64, Doubt)>,
    /// Each kind is said once, so that a large table does not bury it.
    said: Vec<Discriminant<Doubt>>,
    /// What is harmless at the end of the table, but not if more data follows.
    if_more_follows: Option<(u64, Doubt)>,
    /// Whether the last row was passed over, and was below the heading.
    is_after_gap: bool,
    has_had_text: bool,
    /// The columns that have no numbers.
    labels: Vec<usize>,
    /// How many rows of data there have been, and each column's sum if there are labels.
    count: u64,
    sums: Vec<f64>,
}

impl RowFilter {
    pub(super) fn new(layout: &Layout) -> Self {
        let width = layout.columns.len();
        let labels: Vec<_> = (0..width).filter(|&at| layout.first_number(at).is_none()).collect();
        Self {
            doubts: layout.doubts.clone().into(),
            said: layout.doubts.iter().map(|(_, doubt)| mem::discriminant(doubt)).collect(),
            if_more_follows: None,
            is_after_gap: false,
            has_had_text: false,
            count: 0,
            sums: vec![0.0; if labels.is_empty() { 0 } else { width }],
            labels,
        }
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.labels[..]) + size_of_val(&self.sums[..])
    }

    /// Whether there have been rows with something in them, but none of data.
    pub(super) fn has_had_only_text(&self) -> bool {
        self.has_had_text && !self.has_had_data()
    }

    fn has_had_data(&self) -> bool {
        self.count > 0
    }

    /// Takes the next thing that there is to say, with its line.
    pub(super) fn next_doubt(&mut self) -> Option<(u64, Doubt)> {
        self.doubts.pop_front()
    }

    /// Whether the next row ought to hold data.
    pub(super) fn admits(&mut self, row: &Row, layout: &Layout) -> bool {
        if row.has_line_break && has_swallowed_rows(row, layout) {
            self.doubt(row.line, Doubt::LongQuote);
        }
        self.has_had_text |= !row.is_blank();
        let is_data = self.is_data(row, layout);
        self.is_after_gap = !is_data && row.line >= layout.first_line;
        if is_data {
            if let Some((line, doubt)) = self.if_more_follows.take() {
                self.doubt(line, doubt);
            }
            self.check_labels(row);
            self.check_sums(row);
            self.count += 1;
        }
        is_data
    }

    fn is_data(&mut self, row: &Row, layout: &Layout) -> bool {
        if row.is_blank() {
            if layout.columns.len() == 1 && self.has_had_data() {
                self.if_more_follows.get_or_insert((row.line, Doubt::Blank));
            }
            false
        } else if row.line < layout.first_line {
            if row.has_number() || stands_for_number(row, layout) {
                self.doubt(row.line, Doubt::TakenForHeading);
            }
            false
        } else if row.is_like_comment() {
            !self.is_comment(row, layout)
        } else if row.has_number() {
            !self.is_summary(row) && !is_repeated_heading(row, layout)
        } else {
            !is_repeated_heading(row, layout) && !self.is_note(row, layout)
        }
    }

    /// Decides on a row that starts with `#`, which a label may too.
    fn is_comment(&mut self, row: &Row, layout: &Layout) -> bool {
        if row.has_number() && layout.first_number(0).is_none() {
            self.doubt(row.line, Doubt::MayBeComment);
            return false;
        }
        let has_figures = row.texts().any(|text| is_like_number(text.trim_start_matches('#')));
        if row.has_number() || has_figures || row.filled() > 1 && self.has_had_data() {
            self.doubt(row.line, Doubt::TakenForComment);
        }
        true
    }

    /// Decides on a row that has no numbers. If it is no note, its cells will be errors.
    fn is_note(&mut self, row: &Row, layout: &Layout) -> bool {
        let text = row.texts().find(|text| !text.is_empty()).unwrap_or_default();
        let is_prose = text.contains(": ") || text.split(' ').count() > 2;
        let is_short = layout.columns.len() > 1 && row.cells.len() == 1;
        let stands_apart =
            self.is_after_gap && (is_prose || layout.columns.len() > 1 && row.filled() == 1);
        if !is_short && !stands_apart {
            return false;
        }
        if row.filled() == 1 && !is_like_number(text) && (stands_apart || text.contains(": ")) {
            self.if_more_follows.get_or_insert((row.line, Doubt::NoNumbers));
        } else {
            self.doubt(row.line, Doubt::NoNumbers);
        }
        true
    }

    /// Whether a row's label says that it sums up the others.
    fn is_summary(&mut self, row: &Row) -> bool {
        let Some(column) = row.cells.iter().position(|&cell| cell == Cell::Text) else {
            return false;
        };
        let label = row.text(column);
        let is_summary = |words: &str| {
            let words = words.trim_matches(|c: char| !c.is_alphabetic());
            let is_word = |word: &&str| words.chars().flat_map(char::to_lowercase).eq(word.chars());
            SUMMARIES.iter().filter(|word| word.len() == words.len()).any(is_word)
        };
        if self.has_had_data() && is_summary(label) && !label.contains(char::is_numeric) {
            self.doubt(row.line, Doubt::TakenForSummary(label.to_owned()));
            return true;
        }
        if label.split(' ').any(is_summary) {
            self.doubt(row.line, Doubt::MayBeSummary);
        }
        false
    }

    /// Looks for a column of quantities among those that are passed over.
    fn check_labels(&mut self, row: &Row) {
        let is_suspect = |&at: &usize| row.cell(at) == Cell::Text && is_like_number(row.text(at));
        let suspect = self.labels_in(row).find(is_suspect);
        if let Some(column) = suspect {
            let text = shortened(row.text(column));
            self.doubt(row.line, Doubt::TakenForText(column + 1, text));
        }
    }

    /// Looks for a total whose label is missing, or in an unknown language.
    fn check_sums(&mut self, row: &Row) {
        let is_labelled = self.labels_in(row).any(|column| row.cell(column) != Cell::Empty);
        // 1, 2, 3 is no total.
        let mut is_sum = self.count >= if is_labelled { 3 } else { 2 };
        let mut is_zero = true;
        for (sum, cell) in self.sums.iter_mut().zip(&row.cells) {
            let Some(value) = cell.likely_value().map(|value| value.to_f64()) else { continue };
            is_sum &= (*sum - value).abs() <= 1E-9 * value.abs();
            is_zero &= value == 0.0;
            *sum += value;
        }
        if is_sum && !is_zero {
            self.doubt(row.line, Doubt::MayBeSummary);
        }
    }

    /// The columns of labels that a row reaches.
    fn labels_in(&self, row: &Row) -> impl Iterator<Item = usize> {
        self.labels.iter().copied().take_while(|&column| column < row.cells.len())
    }

    fn doubt(&mut self, line: u64, doubt: Doubt) {
        if !self.said.contains(&mem::discriminant(&doubt)) {
            self.said.push(mem::discriminant(&doubt));
            self.doubts.push_back((line, doubt));
        }
    }
}

/// Whether a row has something like `<0.5` over a column of numbers.
fn stands_for_number(row: &Row, layout: &Layout) -> bool {
    let is_title = row.filled() == 1 && layout.columns.len() > 1;
    let mut texts = row.texts().enumerate();
    !is_title && texts.any(|(at, text)| layout.first_number(at).is_some() && is_like_number(text))
}

/// Whether a row is the heading again, as at the top of a page.
fn is_repeated_heading(row: &Row, layout: &Layout) -> bool {
    row.cells == layout.heading.cells && row.texts().eq(layout.heading.texts())
}

/// Whether any line of a quoted cell looks like a row of the table. Its first must have enough
/// cells to finish the row that it is in.
fn has_swallowed_rows(row: &Row, layout: &Layout) -> bool {
    let separator = char::from(layout.separator);
    let is_like_row = |line: &str| {
        line.contains(separator) && line.split(separator).any(|it| Cell::read(it).is_number())
    };
    row.texts().enumerate().any(|(column, text)| {
        let Some((first, rest)) = text.split_once('\n') else { return false };
        let finishes_row = column + first.split(separator).count() == layout.columns.len();
        finishes_row && is_like_row(first) || rest.lines().any(is_like_row)
    })
}
