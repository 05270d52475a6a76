//! A table in text, with whichever separator and decimal mark it was saved with.

use super::separator::{self, split};
use super::words;
use crate::error::{Problem, Result};
use std::borrow::Cow;
use std::path::Path;

/// Rows looked at to choose the separator.
const SAMPLE: usize = 200;
/// More columns than this are not looked at.
const MAX_COLUMNS: usize = 1000;
/// Title lines that may stand above a header.
const MAX_TITLE: usize = 50;
/// Comments looked at for a header.
const MAX_COMMENTS: usize = 1000;

/// The rows of a table that are not empty. Cells are split when a row is asked for, so that a large
/// table costs little more memory than its text.
#[derive(Debug, Clone)]
pub struct Table {
    text: String,
    rows: Vec<Place>,
    /// `None` for runs of spaces.
    separator: Option<char>,
    /// Whether no cell needs unquoting or trimming.
    bare: bool,
    /// The comments near the top. NumPy and Octave write the header as a comment.
    comments: Vec<Place>,
}

/// Where a row or a comment stands in the text.
#[derive(Debug, Clone, Copy)]
struct Place {
    /// Its first byte, and its length in bytes.
    start: u32,
    length: u32,
    /// The line on which it starts, from 1.
    line: u32,
}

/// A line near the top, which may be the header.
pub struct Heading<'a> {
    pub text: &'a str,
    pub line: usize,
    pub comment: bool,
    /// One for each cell of the rows below. The name of R's row names is empty.
    pub names: Vec<String>,
    /// The first row below it.
    pub below: usize,
}

/// What is read from a column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Numbers,
    Words,
    Unread,
}

impl Table {
    /// Finds the rows and the separator of a text shorter than 4 GB. Lines that start with `#` or `%` are
    /// comments.
    pub fn new(text: String) -> Self {
        let mut rows = Vec::<Place>::new();
        let mut start = 0;
        let mut quoted = false;
        let mut declared = None;
        let mut comments = Vec::new();
        let quotes = text.contains('"');
        for (line, number) in text.split_inclusive('\n').zip(1..) {
            let content =
                line.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
            let length = line.trim_end_matches('\n').len() as u32;
            if let (true, Some(row)) = (quoted, rows.last_mut()) {
                row.length = start + length - row.start;
                quoted = line.matches('"').count() % 2 == 0;
            } else if let (1, Some(rest)) = (number, line.strip_prefix("sep=")) {
                // Excel names the separator in a first line such as `sep=;`.
                declared = rest
                    .chars()
                    .next()
                    .filter(|c| [',', ';', '\t', '|'].contains(c));
            } else if is_comment(line) {
                if rows.len() < MAX_TITLE && comments.len() < MAX_COMMENTS {
                    comments.push(Place {
                        start,
                        length,
                        line: number,
                    });
                }
            } else if !content.is_empty() {
                rows.push(Place {
                    start,
                    length,
                    line: number,
                });
                quoted = quotes && opens_quote(line);
            }
            start += line.len() as u32;
        }
        let mut table = Self {
            text,
            rows,
            separator: declared,
            bare: false,
            comments,
        };
        table.separator = declared.or_else(|| {
            let sample = (0..table.len().min(SAMPLE)).map(|row| table.row_text(row));
            separator::likeliest(&sample.collect::<Vec<_>>())
        });
        let padding = if table.separator == Some('\t') {
            ' '
        } else {
            '\t'
        };
        table.bare = !quotes
            && table.text.is_ascii()
            && !table.text.contains(' ')
            && !table.text.contains(padding);
        table
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The line of the file on which a row starts.
    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    /// A row as it was written.
    pub fn row_text(&self, row: usize) -> &str {
        self.text_at(self.rows[row])
    }

    fn text_at(&self, Place { start, length, .. }: Place) -> &str {
        &self.text[start as usize..(start + length) as usize]
    }

    /// A row's cells, trimmed.
    #[inline]
    pub fn cells(&self, row: usize) -> impl Iterator<Item = Cow<'_, str>> {
        split(self.row_text(row), self.separator)
    }

    /// The lines that may be the header, from the top down.
    pub fn headings(&self) -> Vec<Heading<'_>> {
        // R quotes its row names, and gives their column no name.
        let named_width = |row: usize| {
            self.row_text(row)
                .starts_with('"')
                .then(|| self.cells(row).count())
        };
        let named_widths: Vec<_> = (0..self.len().min(MAX_TITLE + SAMPLE))
            .map(named_width)
            .collect();
        let heading = |place: Place, comment: bool| {
            let text = self
                .text_at(place)
                .trim_start_matches(' ')
                .trim_start_matches(['#', '%']);
            let below = self.rows.partition_point(|row| row.line <= place.line);
            let mut names = self.names(text, comment);
            let widths = &named_widths[below..];
            if text.starts_with('"')
                && !widths.is_empty()
                && widths.iter().all(|&width| width == Some(names.len() + 1))
            {
                names.insert(0, String::new());
            }
            Heading {
                text,
                line: place.line as usize,
                comment,
                names,
                below,
            }
        };
        let rows = self
            .rows
            .iter()
            .take(MAX_TITLE)
            .map(|&place| heading(place, false));
        let mut headings: Vec<_> = rows
            .chain(self.comments.iter().map(|&place| heading(place, true)))
            .collect();
        headings.sort_by_key(|heading| heading.line);
        headings
    }

    /// The lines above a row: the titles, the comments and the header.
    pub fn text_above(&self, row: usize) -> &str {
        &self.text[..self.rows[row].start as usize]
    }

    /// Whether a row gives the units of the columns that hold numbers, as Origin and others write one.
    pub fn is_row_of_units(&self, row: usize, content: impl Fn(usize) -> Content) -> bool {
        if row + 1 >= self.len() {
            return false;
        }
        let cells: Vec<_> = self.cells(row).collect();
        let under = |wanted: Content| {
            let content = &content;
            let columns = (0..cells.len()).filter(move |&column| content(column) == wanted);
            columns.map(|column| &*cells[column])
        };
        if under(Content::Numbers).any(|cell| !is_blank(cell)) {
            return !under(Content::Numbers).any(words::is_meant_as_number);
        }
        // A row with dashes beside a name, or with empty cells beside a remark, is a data row whose numbers were left
        // out.
        let is_named = under(Content::Words).any(|cell| !is_blank(cell) && !labels_units(cell));
        let has_dash = under(Content::Numbers).any(|cell| !cell.is_empty());
        has_dash && !is_named || cells.iter().all(|cell| is_blank(cell))
    }

    /// Fails if a row of numbers stands above the header, where it would pass for a title.
    pub fn check_title(&self, header: &Heading, path: &Path) -> Result<()> {
        let is_data = |&row: &usize| {
            let numbers = self
                .cells(row)
                .map(|cell| words::decimal(&cell))
                .collect::<Option<Vec<_>>>();
            self.line(row) < header.line
                && numbers.is_some_and(|all| all.len() == header.names.len().max(2))
        };
        (0..header.below).find(is_data).map_or(Ok(()), |row| {
            let message = format!(
                "a row of numbers stands above the header, which is on line {}",
                header.line
            );
            Err(Problem::new(message)
                .in_file(path, Some(self.line(row)))
                .into())
        })
    }

    fn names(&self, text: &str, comment: bool) -> Vec<String> {
        let mut names = Vec::<String>::new();
        let mut cells: Vec<Cow<str>> = split(text, self.separator).take(MAX_COLUMNS).collect();
        // NumPy may write the header with another separator than the rows.
        if comment && cells.len() == 1
            || cells.iter().all(|cell| cell.contains(',')) && self.separator.is_none()
        {
            let separator = [';', '\t', ',']
                .into_iter()
                .find(|&mark| text.contains(mark));
            cells = split(text, separator).take(MAX_COLUMNS).collect();
        }
        for cell in cells {
            match names.last_mut() {
                // In a table separated by spaces, a unit in brackets belongs to the name before it.
                Some(name) if self.separator.is_none() && cell.starts_with(['(', '[']) => {
                    *name += &format!(" {cell}")
                }
                _ => names.push(cell.into()),
            }
        }
        names
    }

    /// Calls `take` with each cell of a row. A table with no quotes and no spaces, as most large ones are, is split
    /// by a much quicker path.
    #[inline]
    pub fn each_cell(&self, row: usize, mut take: impl FnMut(&str)) {
        let Some(separator) = self.separator.filter(|_| self.bare) else {
            return self.cells(row).for_each(|cell| take(&cell));
        };
        let text = self.row_text(row);
        let mut start = 0;
        for (at, byte) in text.bytes().enumerate() {
            if byte == separator as u8 {
                take(&text[std::mem::replace(&mut start, at + 1)..at]);
            }
        }
        take(&text[start..]);
    }

    /// The decimal mark that these columns show beyond doubt, as `2,5` does and `1,250` does not.
    pub fn decimal_mark(&self, first: usize, numeric: &[bool]) -> Option<char> {
        let commas = self.text.contains(if self.separator == Some(',') {
            '"'
        } else {
            ','
        });
        if !commas && !matches!(self.separator, Some(';' | '\t')) {
            return Some('.');
        }
        let shows = |mark: char| {
            self.any_cell(first, numeric, |cell| {
                let grouped =
                    || words::grouped(cell).is_some_and(|number| number.group_mark != mark);
                cell.contains(mark)
                    && !words::may_group(cell, mark)
                    && (words::decimal(cell).is_some() || grouped())
            })
        };
        match [commas && shows(','), self.text.contains('.') && shows('.')] {
            [true, false] => Some(','),
            [false, true] => Some('.'),
            _ => None,
        }
    }

    /// Whether these columns show beyond doubt that a mark groups thousands, as `1,250.5` does.
    pub fn groups_with(&self, mark: char, first: usize, numeric: &[bool]) -> bool {
        let possible = self.separator != Some(mark) || self.text.contains('"');
        possible
            && self.text.contains(mark)
            && self.any_cell(first, numeric, |cell| {
                words::decimal(cell).is_none()
                    && !words::may_be_list(cell)
                    && words::grouped(cell).is_some_and(|number| number.group_mark == mark)
            })
    }

    fn any_cell(&self, first: usize, columns: &[bool], test: impl Fn(&str) -> bool) -> bool {
        (first..self.len()).any(|row| {
            let mut cells = self.cells(row).zip(columns);
            cells.any(|(cell, &wanted)| wanted && test(&cell))
        })
    }

    /// `None` for runs of spaces.
    pub fn separator(&self) -> Option<char> {
        self.separator
    }
}

/// Whether a cell is empty, or holds the dash that stands for no unit.
pub fn is_blank(cell: &str) -> bool {
    cell.chars()
        .all(|c| "-—[]() ".contains(c) || words::MINUS_SIGNS.contains(&c))
}

/// Whether a cell is the word that may open a row of units.
pub fn labels_units(cell: &str) -> bool {
    const LABELS: [&str; 6] = [
        "unit",
        "units",
        "einheit",
        "einheiten",
        "jednostka",
        "jednostki",
    ];
    let word = cell.trim_matches(|c: char| !c.is_alphabetic());
    LABELS.contains(&word.to_lowercase().as_str())
}

/// Whether a line is a comment. A spreadsheet's `#N/A` and a name such as `#1` are cells, so their rows are not
/// comments.
fn is_comment(line: &str) -> bool {
    let word = line
        .trim_start()
        .strip_prefix(['#', '%'])
        .map(|rest| rest.split([',', ';', '\t', ' ', '\n']).next().unwrap_or(""));
    word.is_some_and(|word| {
        word.chars().any(char::is_lowercase) || !word.chars().any(char::is_alphanumeric)
    })
}

/// Whether a line ends inside a quoted cell. A quote in the middle of a cell, as in 2" bore, opens none.
fn opens_quote(line: &str) -> bool {
    line.contains('"')
        && line.matches('"').count() % 2 == 1
        && line
            .split([',', ';', '\t'])
            .any(|cell| cell.starts_with('"') && cell.matches('"').count() % 2 == 1)
}
