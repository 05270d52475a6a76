//! Cases in a spreadsheet's file, and how each cell becomes a value.

use super::header::{self, Header, Purpose};
use crate::design::form::Form;
use crate::design::key::Key;
use crate::error::{Error, Problem, Result, Warning, refuse};
use crate::input::table::{Content, Heading, Table, is_blank, labels_units};
use crate::input::units::{self, Measure, Scale};
use crate::input::{text, words};
use crate::value::Value;
use std::path::{Path, PathBuf};

/// The largest table of cases.
const MAX_MEGABYTES: u64 = 1000;
/// How many cells of a column are read to decide whether it holds remarks or numbers.
pub const SAMPLE: usize = 200;

pub struct Sheet {
    pub path: PathBuf,
    table: Table,
    /// The row of the first case.
    first_case: usize,
    notation: Notation,
}

/// How a table writes its numbers.
struct Notation {
    decimal_commas: bool,
    /// The point or comma between thousands, if the table's cells show that it has one.
    group_mark: Option<char>,
    /// The keys in whose columns a point may group thousands.
    doubtful_points: Vec<Key>,
}

impl Notation {
    fn of(table: &Table, first_case: usize, header: &Header) -> Self {
        let numeric: Vec<bool> = (0..header.purposes.len())
            .map(|column| header.numeric_key(column).is_some())
            .collect();
        let decimal_mark = table.decimal_mark(first_case, &numeric);
        let group_mark = decimal_mark.map(|mark| if mark == ',' { '.' } else { ',' });
        Self {
            decimal_commas: decimal_mark == Some(','),
            group_mark: group_mark.filter(|&mark| table.groups_with(mark, first_case, &numeric)),
            doubtful_points: match decimal_mark {
                Some(_) => Vec::new(),
                None => keys_with_doubtful_points(table, first_case, header),
            },
        }
    }
}

/// The keys in whose columns 1.200 may mean 1200, in a table with no known decimal mark.
///
/// Semicolons between the cells suggest that, but tabs do not. A whole number in the column suggests it too, because
/// no program writes both 950 and 1.200 as decimals.
fn keys_with_doubtful_points(table: &Table, first_case: usize, header: &Header) -> Vec<Key> {
    let has_whole_number = |column: usize| {
        (first_case..table.len())
            .filter_map(|row| table.cells(row).nth(column))
            .any(|cell| cell.parse::<u32>().is_ok())
    };
    let doubtful_key = |column: usize| {
        header.numeric_key(column).filter(|key| {
            matches!(key.spec().form, Form::Number(_))
                && (table.separator() == Some(';') || has_whole_number(column))
        })
    };
    (0..header.purposes.len())
        .filter_map(doubtful_key)
        .collect()
}

impl Sheet {
    pub fn read(path: &Path) -> Result<(Self, Header)> {
        let table = Table::new(text::read(path, MAX_MEGABYTES)?);
        let heading = find_heading(&table, path)?;
        let mut header = read_header(&table, &heading, path)?;
        let mut first_case = heading.below;
        if table.is_row_of_units(first_case, |column| header.content(column)) {
            read_units(&table, first_case, &mut header, path)?;
            first_case += 1;
        }
        let sheet = Self {
            path: path.into(),
            first_case,
            notation: Notation::of(&table, first_case, &header),
            table,
        };
        Ok((sheet, header))
    }

    pub fn len(&self) -> usize {
        self.table.len() - self.first_case
    }

    /// The line of the file that a case is on.
    pub fn line(&self, case: usize) -> usize {
        self.table.line(self.first_case + case)
    }

    /// Fills one value for each key; an empty cell has none.
    #[inline]
    pub fn fill(
        &self,
        case: usize,
        purposes: &[Purpose],
        values: &mut [Option<Value>],
    ) -> std::result::Result<(), Problem> {
        let mut column = 0;
        let mut filled = 0;
        let mut fault = None;
        self.table.each_cell(self.first_case + case, |cell| {
            match purposes.get(column) {
                Some(&Purpose::Key(key, scale)) => {
                    values[filled] = self.value(key, scale, cell).unwrap_or_else(|problem| {
                        fault.get_or_insert(problem);
                        Some(cell.into())
                    });
                    filled += 1;
                }
                Some(Purpose::Unnamed) | None if !cell.is_empty() => {
                    let message =
                        "the row has a cell under no key. Does a decimal comma split a number?";
                    fault = Some(Problem::new(message).into());
                }
                _ => {}
            }
            column += 1;
        });
        values[filled..].fill(None);
        if filled < values.len() {
            let named = purposes
                .iter()
                .filter(|&&purpose| purpose != Purpose::Unnamed)
                .count();
            let message = format!("the row has {column} cells, and the header {named}");
            return Err(Problem::new(message));
        }
        if case > 0 && case + 1 == self.len() && self.is_total(case) {
            return Err(Problem::new(
                "the last row holds totals, and is no case: remove it",
            ));
        }
        fault.map_or(Ok(()), |problem| Err(*problem))
    }

    /// Whether the row starts with a word for a total, in English, German, Polish or Russian.
    #[cold]
    fn is_total(&self, case: usize) -> bool {
        let label = self
            .table
            .cells(self.first_case + case)
            .find(|cell| !cell.is_empty());
        label.is_some_and(|label| {
            let label = words::name(label.trim_end_matches(':'));
            ["total", "totals", "sum", "summe", "razem", "итого"].contains(&label.as_str())
        })
    }

    /// Fills one cell for each column of remarks.
    pub fn fill_remarks(&self, case: usize, purposes: &[Purpose], remarks: &mut [Option<Value>]) {
        remarks.fill(None);
        let cells = self.table.cells(self.first_case + case).zip(purposes);
        let cells = cells.filter(|(_, purpose)| **purpose == Purpose::Remark);
        for (remark, (cell, _)) in remarks.iter_mut().zip(cells) {
            // A remark becomes a number only if it would be written back unchanged. So 007 stays a text.
            let number = cell.parse().ok().map(Value::Number);
            let number = number.filter(|number| number.is_finite() && number.to_string() == cell);
            *remark =
                number.or_else(|| (!cell.is_empty()).then(|| without_formula_guard(&cell).into()));
        }
    }

    /// Reads one cell in its key's unit. A number whose point may group thousands is refused.
    #[inline]
    fn value(
        &self,
        key: Key,
        scale: Option<Scale>,
        cell: &str,
    ) -> std::result::Result<Option<Value>, Box<Problem>> {
        let refuse =
            |message: &str| Err(Problem::about(key.name(), message).with_value(cell).into());
        let is_grouped = || {
            self.notation
                .group_mark
                .filter(|&mark| words::may_group(cell, mark))
        };
        let number = match key.spec().form {
            _ if cell.is_empty() => return Ok(None),
            Form::Number(_) | Form::NumberOrPair(_) | Form::Teeth | Form::TeethOrRack
                if is_grouped().is_some() =>
            {
                words::grouped(cell).map(|grouped| grouped.number)
            }
            Form::Number(_)
                if self.notation.doubtful_points.contains(&key)
                    && words::may_group(cell, '.')
                    && (cell.ends_with('0') || self.table.separator() == Some(';'))
                    && key.accept(cell.replace('.', "").into()).is_ok() =>
            {
                return refuse(
                    "the point may group thousands: leave it out, or write other than three decimals",
                );
            }
            Form::Number(_) | Form::NumberOrPair(_) | Form::Teeth | Form::TeethOrRack
                if !self.notation.decimal_commas =>
            {
                cell.parse().ok().filter(|number: &f64| number.is_finite())
            }
            Form::Number(_) | Form::NumberOrPair(_) | Form::Teeth | Form::TeethOrRack
                if words::may_group(cell, '.') =>
            {
                return refuse(
                    "the point is ambiguous among decimal commas: leave it out, or write a comma",
                );
            }
            Form::Number(_) | Form::NumberOrPair(_) | Form::Teeth | Form::TeethOrRack => {
                words::decimal(cell)
            }
            _ if key.path_in(&cell.into()).is_some() => {
                return Ok(Some(text::beside(&self.path, cell).into()));
            }
            _ => None,
        };
        match number {
            Some(number) => Ok(Some(scale.unwrap_or(Scale::SAME).apply(number).into())),
            None if key != Key::Name && ["NA", "NaN", "nan"].contains(&cell) => {
                refuse("is no value: leave the cell empty to keep the design's")
            }
            None => Ok(Some(in_key_unit(
                key,
                scale,
                without_formula_guard(cell).into(),
            ))),
        }
    }
}

/// Finds the line that names the columns. At least one row must follow it.
fn find_heading<'a>(table: &'a Table, path: &Path) -> Result<Heading<'a>> {
    let heading = header::find(table)
        .filter(|heading| heading.below < table.len())
        .ok_or_else(|| Problem::new(header::MISSING).in_file(path, None))?;
    table.check_title(&heading, path)?;
    Ok(heading)
}

/// Decides what each column holds, from its head and its first cells.
fn read_header(table: &Table, heading: &Heading, path: &Path) -> Result<Header> {
    let sample = |column: usize| {
        let rows = (heading.below..table.len()).take(SAMPLE);
        let cells = rows.filter_map(|row| table.cells(row).nth(column));
        let filled = cells.filter(|cell| !cell.is_empty());
        filled.map(String::from).collect()
    };
    Header::read(&heading.names, sample)
        .map_err(|problems| Error::Input(on_line(problems, path, heading.line)))
}

/// Gives each column of the header the unit that stands in this row.
fn read_units(table: &Table, row: usize, header: &mut Header, path: &Path) -> Result<()> {
    let units = table.cells(row).enumerate();
    let problems = units.filter_map(|(column, unit)| header.set_unit(column, &unit).err());
    refuse(on_line(problems.collect(), path, table.line(row)))?;
    let warning = doubtful_units_warning(table, row, header, path);
    header.warnings.extend(warning);
    Ok(())
}

fn on_line(problems: Vec<Problem>, path: &Path, line: usize) -> Vec<Problem> {
    problems
        .into_iter()
        .map(|problem| problem.in_file(path, Some(line)))
        .collect()
}

/// Warns if the row that was taken as units has only dashes and a remark. It could also be a case with no values.
fn doubtful_units_warning(
    table: &Table,
    row: usize,
    header: &Header,
    path: &Path,
) -> Option<Warning> {
    let mut remark = None;
    for (column, cell) in table.cells(row).enumerate() {
        if is_blank(&cell) {
            continue;
        }
        let is_unit = header.content(column) == Content::Numbers || units::is_known(&cell);
        if is_unit || labels_units(&cell) {
            return None;
        }
        remark.get_or_insert(cell);
    }
    let message = format!(
        "{}:{} is taken as a row of units, with the remark `{}`. If it is a case, leave its cells empty in place \
         of the dashes",
        path.display(),
        table.line(row),
        remark?
    );
    Some(Warning::new("left_out", message))
}

/// Converts a cell to its key's unit. A unit in the cell overrides the column's unit. A cell that holds no numbers is
/// returned as it is, and the key checks it later.
pub fn in_key_unit(key: Key, column: Option<Scale>, cell: Value) -> Value {
    let scale = column.unwrap_or(Scale::SAME);
    match cell {
        Value::Number(number) => scale.apply(number).into(),
        Value::Whole(count) if scale != Scale::SAME => scale.apply(count as f64).into(),
        Value::List(numbers) => Value::List(numbers.iter().map(|&x| scale.apply(x)).collect()),
        Value::Text(text) if key.is_numeric() => match Measure::read(&text, key.spec().unit) {
            Ok(measure) => measure.scale.unwrap_or(scale).apply(measure.number).into(),
            Err(_) => text.into(),
        },
        Value::Text(_) if scale != Scale::SAME => match key.accept(cell.clone()) {
            Ok(list @ Value::List(_)) => in_key_unit(key, column, list),
            _ => cell,
        },
        other => other,
    }
}

/// A cell without the apostrophe that keeps a spreadsheet from running it as a formula.
fn without_formula_guard(cell: &str) -> &str {
    let rest = cell.strip_prefix('\'');
    rest.filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(cell)
}
