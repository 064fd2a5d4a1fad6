//! Works out, from the start of a table, what divides its cells and where its numbers are.

use super::cell::{Cell, Mark};
use super::rows::{Row, Rows};

/// A heading is looked for in this many rows.
const LONGEST_TITLE: usize = 30;

pub(super) struct Layout {
    pub(super) separator: u8,
    /// The first line that holds data. Those above are titles and headings.
    pub(super) first_line: u64,
    /// The cells of the row just above that.
    pub(super) heading: Vec<String>,
    /// For each column, the first line on which it has a number, if it has any.
    pub(super) numbers: Vec<Option<u64>>,
    /// Whether the commas might be decimal ones, in a table of one column.
    pub(super) has_doubtful_commas: bool,
    /// Each column's numbers that show a decimal mark: whether any has a point, and any a comma.
    marks: Vec<[bool; 2]>,
}

fn rows(sample: &str, separator: u8) -> Vec<Row> {
    let mut rows = Rows::new(sample, None, separator);
    let all = std::iter::from_fn(|| rows.read().ok()?);
    all.filter(|row| row.filled() > 0 && !row.is_comment()).collect()
}

/// The separator that a first line such as `sep=;` names.
fn declared(sample: &str) -> Option<u8> {
    let line = sample.lines().next()?.trim_start_matches('"').to_ascii_lowercase();
    line.strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
}

/// How many digits are in cells that are numbers. The right separator leaves the most there.
fn fit(rows: &[Row]) -> usize {
    let digits = |row: &Row| -> usize {
        let numbers = row.cells.iter().enumerate().filter(|(_, cell)| cell.is_number());
        numbers.map(|(at, _)| row.text(at).bytes().filter(u8::is_ascii_digit).count()).sum()
    };
    rows.iter().map(digits).sum()
}

impl Layout {
    pub(super) fn of(sample: &str) -> Self {
        if let Some(separator) = declared(sample) {
            return Self::with(separator, &rows(sample, separator));
        }
        let present = [b'\t', b';'].into_iter().filter(|&mark| sample.contains(char::from(mark)));
        let best = present
            .chain([b','])
            .map(|mark| (mark, rows(sample, mark)))
            .max_by_key(|(_, rows)| fit(rows));
        let (separator, divided) = best.unwrap_or_default();
        let layout = Self::with(separator, &divided);
        if separator == b',' { layout.or_one_column(sample, &divided) } else { layout }
    }

    /// One column has no separators, so where its mark is a comma it looks like two.
    fn or_one_column(self, sample: &str, divided: &[Row]) -> Self {
        let data = || divided.iter().filter(|row| row.line >= self.first_line && row.has_number());
        if !data().any(|row| row.cells.len() == 2)
            || data().any(|row| row.cells.len() > 2)
            || self.heading.len() > 1
        {
            return self;
        }
        let whole = rows(sample, b';');
        let is_one =
            |row: &Row| !matches!(row.cells[..], [Cell::Text | Cell::Number(_, Some(Mark::Point))]);
        let has_title = |row: &&Row| {
            row.line < self.first_line || !row.text(0).contains(|c: char| c.is_ascii_digit())
        };
        if !whole.iter().filter(|row| !has_title(row)).all(is_one) {
            return self;
        }
        let is_headed = self.heading.len() == 1;
        let is_ragged = data().any(|row| row.cells.len() == 1);
        let has_padding = data().any(|row| row.text(1).len() > 1 && row.text(1).starts_with('0'));
        match is_headed && (is_ragged || has_padding) {
            true => Self::with(b';', &whole),
            false => Self { has_doubtful_commas: is_headed || has_padding, ..self },
        }
    }

    fn with(separator: u8, rows: &[Row]) -> Self {
        let first = before_gaps(rows, first_data(rows));
        let above = rows[..first].last();
        let (numbers, marks) = columns(&rows[first..]);
        Self {
            separator,
            first_line: above.map_or(0, |row| row.line + 1),
            heading: above.map(|row| row.words.clone()).unwrap_or_default(),
            numbers,
            has_doubtful_commas: false,
            marks,
        }
    }

    /// The decimal mark of a column: as its own numbers show it, or else as the others' do.
    pub(super) fn mark(&self, column: usize) -> Option<Mark> {
        let everywhere = [0, 1].map(|mark| self.marks.iter().any(|shown| shown[mark]));
        let own = self.marks.get(column).copied().filter(|shown| shown.contains(&true));
        match own.unwrap_or(everywhere) {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        }
    }

    /// Whether no number at all shows a decimal comma, and the separator does not hint at one.
    pub(super) fn is_plain(&self) -> bool {
        self.separator != b';' && !self.marks.iter().any(|[_, comma]| *comma)
    }
}

fn columns(data: &[Row]) -> (Vec<Option<u64>>, Vec<[bool; 2]>) {
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let (mut numbers, mut marks) = (vec![None; width], vec![[false; 2]; width]);
    for row in data {
        for (column, &cell) in row.cells.iter().enumerate().filter(|(_, cell)| cell.is_number()) {
            numbers[column].get_or_insert(row.line);
            if let Cell::Number(_, Some(mark)) = cell {
                marks[column][mark as usize] = true;
            }
        }
    }
    (numbers, marks)
}

/// The index of the first row of data. A title may have a number in it, as `Year,2024` has, so long
/// as a heading follows and the title could not itself be a row of the table.
fn first_data(rows: &[Row]) -> usize {
    let first = rows.iter().position(Row::has_number).unwrap_or(rows.len());
    let is_heading = |&at: &usize| {
        let (above, row, below) = (&rows[..at], &rows[at], &rows[at + 1..]);
        if row.has_number()
            || !below.first().is_some_and(|next| next.has_number() && next.filled() <= row.filled())
        {
            return false;
        }
        let (numbers, _) = columns(below);
        let is_data = |row: &Row| {
            (0..numbers.len()).all(|at| {
                numbers[at].is_some() == row.cells.get(at).is_some_and(|cell| cell.is_number())
            })
        };
        above.iter().all(|other| {
            if other.has_number() { !is_data(other) } else { other.filled() < row.filled() }
        })
    };
    (first..rows.len().min(LONGEST_TITLE)).find(is_heading).map_or(first, |heading| heading + 1)
}

/// Goes back from the `first` row with a number, over any rows whose numbers are only missing. If
/// they were taken for headings, every number after them would move up in silence.
fn before_gaps(rows: &[Row], first: usize) -> usize {
    const GAPS: [&str; 9] = ["-", "--", "?", "N/A", "NA", "NAN", "NULL", "INF", "-INF"];
    let (numbers, _) = columns(&rows[first..]);
    let numeric = || (0..numbers.len()).filter(|&column| numbers[column].is_some());
    let is_gap = |text: &str| {
        let is_error = text.starts_with('#') && text.len() > 1 && text == text.to_uppercase();
        is_error || GAPS.iter().any(|gap| text.eq_ignore_ascii_case(gap))
    };
    let is_heading =
        |row: &Row| row.filled() > 1 && numeric().all(|column| !row.text(column).is_empty());
    let is_missing = |&at: &usize| {
        let cells = || numeric().map(|column| rows[at].text(column));
        cells().all(|text| text.is_empty() || is_gap(text))
            && (cells().any(is_gap)
                || rows[at].cells.len() > 1 && rows[..at].iter().any(is_heading))
    };
    (0..first)
        .rev()
        .take_while(|_| first < rows.len())
        .take_while(is_missing)
        .last()
        .unwrap_or(first)
}
