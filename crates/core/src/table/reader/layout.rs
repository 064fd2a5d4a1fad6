//! Works out, from the start of a table, what divides its cells and where its numbers are.

use std::collections::BTreeSet;

use super::cell::{Cell, Mark, is_like_number};
use super::doubts::Doubt;
use super::rows::{Row, Rows};
use crate::decimal::Decimal;
use crate::text::TextStream;

/// A heading is looked for in this many rows.
const LONGEST_TITLE: usize = 30;

/// What the start of a table says of all of it.
pub(super) struct Layout {
    pub(super) separator: u8,
    /// The first line that holds data. Those above are titles and headings.
    pub(super) first_line: u64,
    /// The row just above that.
    pub(super) heading: Row,
    pub(super) columns: Vec<Column>,
    /// How many cells a row needs, to have all its numbers.
    pub(super) least_width: usize,
    /// Whether the commas might be decimal ones, in a table of one column.
    pub(super) has_doubtful_commas: bool,
    /// What is unclear about where the data starts, with its line.
    pub(super) doubts: Vec<(u64, Doubt)>,
    /// The marks that are seen anywhere.
    marks: Marks,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// The first line on which it has a number, if it has any.
    pub(super) first_number: Option<u64>,
    marks: Marks,
}

/// The decimal marks that some numbers have shown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Marks {
    #[default]
    None,
    Only(Mark),
    Both,
}

impl Marks {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, marks) | (marks, Self::None) => marks,
            _ if self == other => self,
            _ => Self::Both,
        }
    }
}

/// The start of a table, as whole lines.
#[derive(Clone, Copy)]
pub(super) struct Sample<'s> {
    pub(super) text: &'s str,
    /// The most memory that a row may take.
    pub(super) room: usize,
}

impl Sample<'_> {
    /// Its rows, but for blank ones and comments, as far as they can be read.
    fn rows(self, separator: u8) -> Vec<Row> {
        let mut reader = Rows::new(TextStream::of_clean(self.text), separator, self.room);
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while let Ok(true) = reader.read(&mut row) {
            if !row.is_blank() {
                rows.push(row.clone());
            }
        }
        let has_data = rows.iter().any(|row| row.has_number() && !row.is_like_comment());
        rows.retain(|row| !row.is_like_comment() || !has_data && row.has_number());
        rows
    }

    /// The separator that a first line such as `sep=;` names.
    fn declared_separator(self) -> Option<u8> {
        let line = self.text.lines().next()?.trim_start_matches('"').to_ascii_lowercase();
        line.strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
    }

    /// The separator that leaves the most digits in cells that are numbers, or are like them.
    fn likeliest_separator(self) -> u8 {
        let digits_in_numbers = |&separator: &u8| {
            let mut digits = 0;
            for row in self.rows(separator) {
                for (cell, text) in row.cells.iter().zip(row.texts()) {
                    if cell.is_number() || is_like_number(text) {
                        digits += text.bytes().filter(u8::is_ascii_digit).count();
                    }
                }
            }
            digits
        };
        let others =
            [b'\t', b';'].into_iter().filter(|&other| self.text.contains(char::from(other)));
        others.chain([b',']).max_by_key(digits_in_numbers).unwrap_or(b',')
    }

    /// Whether it is cells between tabs, as a spreadsheet exports text. Bare numbers are not, since
    /// they need not be in columns to be read aright. Nor is text that tabs only line up.
    pub(super) fn is_tabulated(self) -> bool {
        if !self.text.contains('\t') {
            return false;
        }
        let rows = self.rows(b'\t');
        let data = || rows.iter().filter(|row| row.has_number());
        let width = data().nth(data().count() / 2).map_or(0, |row| row.cells.len());
        let regular = data().filter(|row| row.cells.len() == width).count();
        let with_digits =
            rows.iter().filter(|row| row.texts().any(|it| it.contains(char::is_numeric)));
        width > 1
            && 2 * regular >= with_digits.count()
            && !rows.iter().all(is_bare)
            && !is_lined_up(&rows)
    }
}

fn is_plain_number(text: &str) -> bool {
    text.parse::<Decimal>().is_ok()
}

/// Whether a row has only plain numbers, with tabs or blanks between them.
fn is_bare(row: &Row) -> bool {
    let mut unindented = row.texts().zip(&row.cells).skip_while(|(text, _)| text.is_empty());
    unindented.all(|(text, cell)| match cell {
        Cell::Text => text.split_whitespace().all(is_plain_number),
        _ => is_plain_number(text),
    })
}

/// Whether rows of plain numbers have as many things in them as each other, but not as many tabs.
/// That is a typist's way to make columns, and no spreadsheet's.
fn is_lined_up(rows: &[Row]) -> bool {
    let data = || rows.iter().filter(|row| row.has_number());
    let Some(first) = data().next() else { return false };
    let is_plain = |row: &Row| {
        row.texts().zip(&row.cells).all(|(text, cell)| !cell.is_number() || is_plain_number(text))
    };
    data().all(|row| row.filled() == first.filled() && is_plain(row))
        && data().any(|row| row.cells.len() != first.cells.len())
}

impl Layout {
    pub(super) fn of(sample: Sample<'_>) -> Self {
        if let Some(separator) = sample.declared_separator() {
            let rows = sample.rows(separator);
            let layout = Self::with(separator, rows.get(1..).unwrap_or_default());
            return Self { first_line: layout.first_line.max(2), ..layout };
        }
        let separator = sample.likeliest_separator();
        let rows = sample.rows(separator);
        let layout = Self::with(separator, &rows);
        if separator == b',' { layout.or_one_column(sample, &rows) } else { layout }
    }

    /// One column has no separators, so where its numbers have commas it looks like more.
    fn or_one_column(self, sample: Sample<'_>, divided: &[Row]) -> Self {
        let data = || divided.iter().filter(|row| row.line >= self.first_line && row.has_number());
        let is_headed = self.heading.cells.len() == 1;
        let width = data().map(|row| row.cells.len()).max().unwrap_or(0);
        if self.heading.cells.len() > 1 || width < 2 || width > 2 && !is_headed {
            return self;
        }
        let whole = sample.rows(b';');
        let data_lines: BTreeSet<u64> = data().map(|row| row.line).collect();
        let is_one_number = |row: &Row| match row.cells[..] {
            [Cell::Text] => false,
            [Cell::Number(_, Some(Mark::Point))] => is_headed,
            _ => true,
        };
        if !whole.iter().filter(|row| data_lines.contains(&row.line)).all(is_one_number) {
            return self;
        }
        let is_ragged = data().any(|row| row.cells.len() == 1);
        let has_padding = data().any(|row| row.text(1).len() > 1 && row.text(1).starts_with('0'));
        if is_headed && (is_ragged || has_padding) {
            Self::with(b';', &whole)
        } else {
            Self { has_doubtful_commas: is_headed || has_padding, ..self }
        }
    }

    fn with(separator: u8, rows: &[Row]) -> Self {
        let mut first = after_titles(rows);
        if is_heading_of_years(rows, first) {
            first += 1;
        }
        let (above, data) = rows.split_at(before_gaps(rows, first));
        let columns = columns(data);
        Self {
            separator,
            first_line: above.last().map_or(0, |row| row.line + 1),
            heading: above.last().cloned().unwrap_or_default(),
            least_width: numeric(&columns).last().map_or(0, |column| column + 1),
            has_doubtful_commas: false,
            doubts: doubts(above, data, &columns),
            marks: columns.iter().fold(Marks::None, |marks, column| marks.and(column.marks)),
            columns,
        }
    }

    /// The first line on which a column has a number, if it has any.
    pub(super) fn first_number(&self, column: usize) -> Option<u64> {
        self.columns.get(column)?.first_number
    }

    /// The decimal mark of a column: as its own numbers show it, or else as the others' do.
    pub(super) fn mark(&self, column: usize) -> Option<Mark> {
        let own = self.columns.get(column).map(|it| it.marks).filter(|&it| it != Marks::None);
        match own.unwrap_or(self.marks) {
            Marks::Only(mark) => Some(mark),
            Marks::None | Marks::Both => None,
        }
    }

    /// Whether no number shows any decimal mark, and the separator does not hint at a comma.
    pub(super) fn is_plain(&self) -> bool {
        self.separator != b';' && self.marks == Marks::None
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.heading.bytes() + size_of_val(&self.columns[..])
    }
}

fn columns(data: &[Row]) -> Vec<Column> {
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut columns = vec![Column::default(); width];
    for row in data {
        for (column, &cell) in columns.iter_mut().zip(&row.cells) {
            if cell.is_number() {
                column.first_number.get_or_insert(row.line);
            }
            if let Cell::Number(_, Some(mark)) = cell {
                column.marks = column.marks.and(Marks::Only(mark));
            }
        }
    }
    columns
}

/// The columns that have numbers.
fn numeric(columns: &[Column]) -> impl Iterator<Item = usize> + Clone {
    (0..columns.len()).filter(|&column| columns[column].first_number.is_some())
}

/// The index of the first row of data. A title may have a number in it, as `Year,2024` has, so long
/// as a heading follows and the title could not itself be a row of the table.
fn after_titles(rows: &[Row]) -> usize {
    let first = rows.iter().position(Row::has_number).unwrap_or(rows.len());
    let is_heading = |&at: &usize| {
        let (above, row, below) = (&rows[..at], &rows[at], &rows[at + 1..]);
        let heads = |next: &Row| next.has_number() && next.filled() <= row.filled();
        if row.has_number() || !below.first().is_some_and(heads) {
            return false;
        }
        let columns = columns(below);
        let is_data = |row: &Row| {
            let mut columns = columns.iter().enumerate();
            columns.all(|(at, column)| column.first_number.is_some() == row.cell(at).is_number())
        };
        above.iter().all(|other| {
            if other.has_number() { !is_data(other) } else { other.filled() < row.filled() }
        })
    };
    (first..rows.len().min(LONGEST_TITLE)).find(is_heading).map_or(first, |heading| heading + 1)
}

/// The numbers of the first of some rows, if they are all years and those under them are not.
fn years_on_top(rows: &[Row]) -> Option<Vec<i64>> {
    let [row, next, ..] = rows else { return None };
    let numbers = || row.cells.iter().enumerate().filter(|(_, cell)| cell.is_number());
    let years = numbers().map(|(_, cell)| cell.year()).collect();
    if numbers().all(|(column, _)| next.cell(column).year().is_some()) { None } else { years }
}

/// Whether there are several years, and they go up or down by small, even steps.
fn is_series(years: &[i64]) -> bool {
    let [first, second, ..] = years else { return false };
    let step = second - first;
    (1..=10).contains(&step.abs()) && years.windows(2).all(|pair| pair[1] - pair[0] == step)
}

/// Whether the last of the rows `above` has a cell for each of `row`'s.
fn is_headed(above: &[Row], row: &Row) -> bool {
    above.last().is_some_and(|heading| heading.filled() >= row.filled())
}

fn is_heading_of_years(rows: &[Row], at: usize) -> bool {
    let (above, rest) = rows.split_at(at);
    years_on_top(rest).is_some_and(|years| is_series(&years) && !is_headed(above, &rest[0]))
}

/// Goes back from the `first` row with a number, over any rows whose numbers are only missing. If
/// they were taken for headings, every number after them would move up.
fn before_gaps(rows: &[Row], mut first: usize) -> usize {
    const GAPS: [&str; 9] = ["-", "--", "?", "N/A", "NA", "NAN", "NULL", "INF", "-INF"];
    let columns = columns(&rows[first..]);
    let is_gap = |text: &str| {
        let is_error = text.starts_with('#') && text.len() > 1 && text == text.to_uppercase();
        is_error || GAPS.iter().any(|gap| text.eq_ignore_ascii_case(gap))
    };
    let is_heading = |row: &Row| {
        row.filled() > 1 && numeric(&columns).all(|column| !row.text(column).is_empty())
    };
    while let [above @ .., row] = &rows[..first]
        && first < rows.len()
    {
        let mut cells = numeric(&columns).map(|column| row.text(column));
        let is_missing = cells.clone().all(|text| text.is_empty() || is_gap(text))
            && (cells.any(is_gap) || row.cells.len() > 1 && above.iter().any(is_heading));
        if !is_missing {
            break;
        }
        first -= 1;
    }
    first
}

/// What is unclear about the line between the rows `above` and the `data`.
fn doubts(above: &[Row], data: &[Row], columns: &[Column]) -> Vec<(u64, Doubt)> {
    let mut doubts = Vec::new();
    let Some(first) = data.first() else { return doubts };
    if let [.., heading, second] = above
        && is_under_heading(heading, second, columns)
        && !is_units(second, columns)
    {
        doubts.push((second.line, Doubt::TakenForHeading));
    }
    let is_headed = is_headed(above, first);
    let has_years = years_on_top(data).is_some_and(|years| !is_headed || is_series(&years));
    let lacks_label = data.get(1).is_some_and(|next| {
        !is_headed && first.cell(0) == Cell::Empty && next.cell(0) == Cell::Text
    });
    if has_years || lacks_label {
        doubts.push((first.line, Doubt::MayBeHeading));
    }
    if let Some(heading) = above.last()
        && heading.filled() > 1
        && numeric(columns).any(|column| column >= heading.cells.len())
    {
        doubts.push((first.line, Doubt::WiderThanHeading));
    }
    doubts
}

/// Whether `row` comes straight after what would have done for the whole heading.
fn is_under_heading(heading: &Row, row: &Row, columns: &[Column]) -> bool {
    !row.follows_blank
        && heading.filled() >= row.filled()
        && numeric(columns).all(|column| heading.cell(column) == Cell::Text)
}

/// Whether a row is plainly the units of the columns, as `,kg,m/s` is.
fn is_units(row: &Row, columns: &[Column]) -> bool {
    let is_unit = |text: &str| {
        text.starts_with(['(', '[']) || text.contains('/') || text.chars().count() <= 3
    };
    columns.len() > 1
        && row.texts().zip(columns).all(|(text, column)| match column.first_number {
            Some(_) => is_unit(text),
            None => text.is_empty(),
        })
}
