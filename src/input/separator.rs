//! Finds the mark that stands between the cells of a table, and splits a row at it.

use super::{units, words};
use std::borrow::Cow;

/// How well a separator cuts a table into rows of one width.
#[derive(Debug, Clone, Copy)]
struct Fit {
    width: usize,
    /// The rows of that width, and the numbers in them.
    rows: usize,
    numbers: usize,
    /// The last of those rows.
    last: usize,
}

impl Fit {
    /// The fit for the row width that gives the most numbers. A width that only a title or a remark has is ignored.
    fn of(lines: &[&str], separator: Option<char>) -> Option<Self> {
        let is_number = |cell: &&Cow<str>| {
            let without_unit = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
            !without_unit.ends_with(',') && words::decimal(without_unit).is_some()
        };
        let mut fits = Vec::<Self>::new();
        for (last, line) in lines.iter().enumerate() {
            let cells: Vec<_> = split(line, separator).collect();
            let earlier = fits.iter().position(|fit| fit.width == cells.len());
            let earlier = earlier.map(|place| fits.remove(place));
            fits.push(Self {
                width: cells.len(),
                rows: earlier.map_or(0, |fit| fit.rows) + 1,
                numbers: earlier.map_or(0, |fit| fit.numbers)
                    + cells.iter().filter(is_number).count(),
                last,
            });
        }
        let is_body = |fit: &Self| {
            let at_end = fit.last + 1 == lines.len();
            fit.width > 1 && (at_end || 2 * fit.rows > lines.len() || fit.numbers > 2 * fit.width)
        };
        let bodies = fits.into_iter().filter(is_body);
        bodies.max_by_key(|fit| (fit.numbers, fit.rows))
    }

    /// The share of the cells that are numbers, in tenths.
    fn density(self) -> usize {
        10 * self.numbers / (self.width * self.rows)
    }
}

/// The separator of a table that starts with these lines; `None` for runs of spaces.
pub fn likeliest(lines: &[&str]) -> Option<char> {
    let commas = Fit::of(lines, Some(',')).filter(|_| !is_one_column(lines));
    let spaces = Fit::of(lines, None);
    // A semicolon or a tab is seldom there by chance, except in a remark.
    let separates = |mark: &char| {
        Fit::of(lines, Some(*mark)).is_some_and(|fit| {
            commas.is_none_or(|commas| commas.rows < fit.rows || commas.numbers <= fit.numbers)
                && spaces.is_none_or(|spaces| fit.numbers > 0 || spaces.density() < 5)
        })
    };
    let rare = [';', '\t'].into_iter().find(separates);
    rare.or(match (commas, spaces) {
        (Some(commas), Some(spaces))
            if spaces.density() > commas.density()
                && spaces.rows + 1 >= commas.rows
                && spaces.last >= commas.last =>
        {
            None
        }
        (Some(_), _) => Some(','),
        (None, Some(_)) if !is_one_measure(lines) => None,
        (None, _) if lines.iter().any(|line| line.contains('\t')) => Some('\t'),
        (None, _) => Some(';'),
    })
}

/// Whether the table is one column of numbers with decimal commas, under a header of one cell.
fn is_one_column(lines: &[&str]) -> bool {
    let is_number = |line: &&str| words::any_number(line).is_some();
    let first = lines
        .iter()
        .position(|line| line.contains(',') && is_number(line));
    let header = first.and_then(|first| lines[..first].iter().rfind(|line| !is_number(line)));
    header.is_some_and(|header| !header.contains(','))
}

/// Whether the rows are one column, in which spaces only set off units or thousands.
fn is_one_measure(lines: &[&str]) -> bool {
    let is_number = |line: &&str| words::number(line).is_ok() || words::grouped(line).is_some();
    let is_measure = |line: &&str| is_number(line) || units::is_measure(line);
    let Some(header) = lines.iter().rposition(|line| !is_measure(line)) else {
        return false;
    };
    let rows = &lines[header + 1..];
    // Under a header of two words, `20 400` is two cells.
    let may_be_two = |line: &&str| is_number(line) && split(line, None).count() > 1;
    !rows.is_empty() && (split(lines[header], None).count() == 1 || !rows.iter().any(may_be_two))
}

/// The trimmed cells of a row. If `separator` is `None`, runs of spaces separate them.
#[inline]
pub(super) fn split(row: &str, separator: Option<char>) -> impl Iterator<Item = Cow<'_, str>> {
    let quoted = row
        .contains('"')
        .then(|| unquoted(row, separator.unwrap_or(' ')));
    let separates = move |c: char| separator.map_or(c.is_whitespace(), |separator| c == separator);
    let plain = quoted
        .is_none()
        .then(|| row.split(separates).map(|cell| Cow::Borrowed(cell.trim())));
    let cells = plain
        .into_iter()
        .flatten()
        .chain(quoted.into_iter().flatten().map(Cow::Owned));
    cells.filter(move |cell| separator.is_some() || !cell.is_empty())
}

fn unquoted(row: &str, separator: char) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .delimiter(separator as u8)
        .buffer_capacity(row.len() + 1);
    let record = builder
        .from_reader(row.as_bytes())
        .into_records()
        .next()
        .and_then(|record| record.ok());
    // After a space, the reader takes a quote for part of the cell.
    let spaced = |cell: &str| {
        cell.strip_prefix(' ')?
            .trim()
            .strip_prefix('"')?
            .strip_suffix('"')
            .map(str::to_owned)
    };
    record
        .iter()
        .flatten()
        .map(|cell| spaced(cell).unwrap_or_else(|| cell.trim().to_owned()))
        .collect()
}
