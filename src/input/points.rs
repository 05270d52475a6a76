//! A table of points with columns x and y.

use super::table::{Content, Heading, Table};
use super::units::{Measure, Scale};
use super::{text, words};
use crate::error::{Problem, Result, refuse};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::path::Path;

pub const MAX_MEGABYTES: u64 = 16;
/// The names that each of two columns may have. The last names in `CARTESIAN` are the Cyrillic letters that look like
/// x and y.
type Heads = [&'static [&'static str]; 2];
const CARTESIAN: Heads = [&["x", "height", "х"], &["y", "offset", "width", "у"]];
const POLAR: Heads = [
    &["r", "radius", "rho", "ρ", "d", "diameter"],
    &["angle", "a", "theta", "θ", "phi", "φ"],
];
/// The most bad rows that are listed. More than this probably have one cause.
const MAX_PROBLEMS: usize = 10;
/// At most so many lines are tried as the header.
const MAX_HEADERS: usize = 10;

/// Points as they were written.
pub struct Flank {
    pub points: Vec<[f64; 2]>,
    pub unit: Stated,
}

/// What a table says of its unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stated {
    Nothing,
    /// The units of x and y.
    Units([&'static str; 2]),
    /// Its title names two units.
    Both([&'static str; 2]),
}

/// The header of a table, and the places of the two columns that are read.
struct Header<'a> {
    heading: Heading<'a>,
    places: [usize; 2],
}

impl Flank {
    pub fn without_unit(points: Vec<[f64; 2]>) -> Self {
        Self {
            points,
            unit: Stated::Nothing,
        }
    }
}

/// Reads the columns headed x and y, or the only two of a table with no such header.
pub fn read(path: &Path) -> Result<Flank> {
    let table = Table::new(text::read(path, MAX_MEGABYTES)?);
    of_columns(&table, header(&table, &CARTESIAN), path)
}

/// Reads the columns x and y, or else a radius and an angle. The angle is in degrees unless its header says
/// otherwise.
pub fn of_any_columns(text: String, path: &Path) -> Result<Flank> {
    let table = Table::new(text);
    let cartesian = header(&table, &CARTESIAN);
    let Some(Header { heading, places }) = header(&table, &POLAR).filter(|_| cartesian.is_none())
    else {
        return of_columns(&table, cartesian, path);
    };
    let [radius_head, angle_head] = places.map(|place| words::name(&heading.names[place]));
    let below = cells(&table, heading.below)
        .get(places[1])
        .cloned()
        .unwrap_or_default();
    let is_radians = names_radians(&angle_head) || names_radians(&below);
    let to_radius = if radius_head.starts_with('d') {
        0.5
    } else {
        1.0
    };
    let mut flank = of_columns(&table, Some(Header { heading, places }), path)?;
    for point in &mut flank.points {
        let angle = if is_radians {
            point[1]
        } else {
            point[1].to_radians()
        };
        *point = [angle.cos(), angle.sin()].map(|part| to_radius * point[0] * part);
    }
    Ok(flank)
}

/// Whether a label gives an angle in radians. `Grad` and `grados` mean degrees.
fn names_radians(label: &str) -> bool {
    label.to_lowercase().replace("grad", "").contains("rad")
}

fn of_columns(table: &Table, found: Option<Header>, path: &Path) -> Result<Flank> {
    let places = found.as_ref().map_or([0, 1], |found| found.places);
    let header = found.as_ref().map(|found| &found.heading);
    header.map_or(Ok(()), |header| table.check_title(header, path))?;
    let content = |column: usize| {
        if places.contains(&column) {
            Content::Numbers
        } else {
            Content::Unread
        }
    };
    let is_units = |row: usize| table.is_row_of_units(row, content);
    let first = match header {
        Some(header) => Some(header.below + usize::from(is_units(header.below))),
        None => (0..table.len()).find(|&row| starts_data(table, row)),
    };
    let first = first.filter(|&first| first < table.len()).ok_or_else(|| {
        Problem::new("holds no points: it needs two columns of numbers, x and y")
            .in_file(path, None)
    })?;
    let mut points = Vec::new();
    let mut problems = Vec::new();
    // If several files were joined, the header is repeated among the rows.
    let is_header = |row: usize| header.is_some_and(|header| header.text == table.row_text(row));
    for row in (first..table.len()).filter(|&row| !is_header(row)) {
        match point(table, row, header, places) {
            Ok(point) => points.push(point),
            Err(_) if problems.len() == MAX_PROBLEMS => break,
            Err(message) => {
                problems.push(Problem::new(message).in_file(path, Some(table.line(row))));
            }
        }
    }
    refuse(problems)?;
    let stated = stated_unit(table, first, header, places);
    in_one_unit(&points, stated).ok_or_else(|| {
        let message =
            "only some of its numbers have a unit: give it in the header, or after every number";
        Problem::new(message).in_file(path, None).into()
    })
}

/// The points as they stand if no cell has a unit of its own, and otherwise in mm.
fn in_one_unit(cells: &[[Measure; 2]], unit: Stated) -> Option<Flank> {
    if cells.as_flattened().iter().all(|cell| cell.scale.is_none()) {
        let points = cells
            .iter()
            .map(|point| point.map(Measure::value))
            .collect();
        return Some(Flank { points, unit });
    }
    let columns = match unit {
        Stated::Units(units) => units.map(|unit| Scale::between(unit, "mm")),
        _ => [None; 2],
    };
    let in_mm =
        |cell: Measure, column: Option<Scale>| Some(cell.scale.or(column)?.apply(cell.number));
    let point = |&[x, y]: &[Measure; 2]| Some([in_mm(x, columns[0])?, in_mm(y, columns[1])?]);
    Some(Flank {
        points: cells.iter().map(point).collect::<Option<_>>()?,
        unit: Stated::Units(["mm"; 2]),
    })
}

/// Whether the data of a table with no header start at this row. A row that looks partly like data counts, so that a
/// damaged first point is refused and not skipped as a title.
fn starts_data(table: &Table, row: usize) -> bool {
    let cells: Vec<_> = table.cells(row).filter(|cell| !cell.is_empty()).collect();
    let number = |cell: &Cow<str>| words::decimal(cell.trim_matches(['(', ')', '[', ']']));
    let is_fraction = |cell| number(cell).is_some_and(|number| number.fract() != 0.0);
    let is_damaged = |cell: &Cow<str>| {
        words::is_meant_as_number(cell) && !cell.contains(':') && cell.contains(['.', ','])
    };
    cells.first().and_then(number).is_some()
        || cells.len() == 2 && (cells.iter().any(is_fraction) || cells.iter().all(is_damaged))
}

/// A row's cells, without the brackets that hold the whole of `(x, y)` or `[x, y],`.
fn cells(table: &Table, row: usize) -> Vec<String> {
    let mut cells: Vec<String> = table.cells(row).map(String::from).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    if let [first, .., last] = &mut cells[..]
        && first.starts_with(['(', '['])
        && !first.ends_with([')', ']'])
        && last.ends_with([')', ']'])
    {
        *first = first.trim_start_matches(['(', '[']).trim().into();
        *last = last.trim_end_matches([')', ']']).trim().into();
    }
    cells
}

fn point(
    table: &Table,
    row: usize,
    header: Option<&Heading>,
    [x, y]: [usize; 2],
) -> std::result::Result<[Measure; 2], String> {
    let mut cells = cells(table, row);
    cells.retain(|cell| header.is_some() || !cell.is_empty());
    // CAD programs list a curve as x, y and z.
    if header.is_none()
        && cells.len() == 3
        && cells[1].contains('.')
        && words::decimal(&cells[2]) == Some(0.0)
    {
        cells.pop();
    }
    let count = cells.len();
    if count > header.map_or(2, |header| header.names.len()) {
        return Err(format!(
            "the row has {count} cells: head the columns x and y, and keep decimal commas apart from separators"
        ));
    }
    let number = |column: usize| {
        let cell = cells.get(column).filter(|cell| !cell.is_empty());
        let cell = cell.ok_or("the row needs both x and y")?;
        let bare = words::decimal(cell.trim_end_matches('°')).map(|number| Measure {
            number,
            scale: None,
        });
        bare.or_else(|| Measure::read(cell, "mm").ok())
            .ok_or_else(|| {
                let shown: String = cell.chars().take(40).collect();
                let cure = if cell.starts_with('(') || cell.len() > 1 && cell.ends_with('-') {
                    ": if it is negative, write a minus sign in front, and no brackets"
                } else {
                    ""
                };
                format!("`{shown}` is not a finite number{cure}")
            })
    };
    Ok([number(x)?, number(y)?])
}

/// The units that the heads of the columns give, or else the one that the lines above them name.
fn stated_unit(
    table: &Table,
    first: usize,
    header: Option<&Heading>,
    places: [usize; 2],
) -> Stated {
    let above: Vec<String> = match (header, first.checked_sub(1)) {
        (Some(header), _) if header.below == first => Vec::new(),
        (Some(_), Some(row)) => cells(table, row),
        (None, Some(row)) => Some(cells(table, row))
            .filter(|labels| labels.len() == 2)
            .unwrap_or_default(),
        (_, None) => Vec::new(),
    };
    let of_column = |place: usize| {
        let name = header.and_then(|header| header.names.get(place));
        let mut labels = above.get(place).into_iter().chain(name);
        labels.find_map(|label| match units_named(label)[..] {
            [unit] => Some(unit),
            _ => None,
        })
    };
    let [x, y] = places.map(of_column);
    // With no header, a title that a comma splits is not two labels.
    let labels = x
        .or(y)
        .zip(y.or(x))
        .filter(|_| header.is_some() || x.and(y).is_some());
    if let Some((x, y)) = labels {
        return Stated::Units([x, y]);
    }
    let named: Vec<&str> = table
        .text_above(first)
        .lines()
        .flat_map(units_named)
        .collect();
    match (named.first(), named.iter().find(|&unit| *unit != named[0])) {
        (Some(&one), Some(&other)) => Stated::Both([one, other]),
        (Some(&unit), None) => Stated::Units([unit; 2]),
        (None, _) => Stated::Nothing,
    }
}

/// The units that a label gives to the points, and not to some other length as in `module 3 mm`.
fn units_named(label: &str) -> Vec<&'static str> {
    const OTHER_LENGTHS: [&str; 10] = [
        "module",
        "modul",
        "модуль",
        "m",
        "mn",
        "pitch",
        "diameter",
        "radius",
        "tolerance",
        "face",
    ];
    let label = label.to_lowercase();
    let is_gap = |c: char| !c.is_alphanumeric();
    let has_inch_mark = ["[\"]", "(\")", "[″]", "(″)"]
        .iter()
        .any(|mark| label.contains(mark));
    let mut found = Vec::from_iter(has_inch_mark.then_some("in"));
    let mut start = 0;
    for piece in label.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        let before = label[..start].trim_end();
        let after = label[start + word.len()..].trim_start();
        start += piece.len();
        let subject = before
            .rsplit(is_gap)
            .find(|word| !["", "in", "width"].contains(word));
        let is_others = before.ends_with(|c: char| c.is_ascii_digit())
            || subject.is_some_and(|word| OTHER_LENGTHS.contains(&word));
        let unit = match word {
            // If another word follows, `in` is the English word and not the inch.
            "in" if !after.is_empty() && !after.starts_with([')', ']', ',', ';', '.']) => None,
            "" | "module" => None,
            _ => ["modules", "mm", "in", "µm", "cm"]
                .into_iter()
                .find(|unit| Scale::between(word, unit) == Some(Scale::SAME)),
        };
        found.extend(unit.filter(|_| !is_others));
    }
    found
}

/// Finds the line that names two columns of numbers. A title may hold the same names, so several lines are compared.
fn header<'a>(table: &'a Table, heads: &Heads) -> Option<Header<'a>> {
    let first_point = |header: &Header| {
        let is_point = |&row: &usize| {
            let cells = cells(table, row);
            let is_number = |cell: &String| words::is_meant_as_number(cell);
            header
                .places
                .iter()
                .all(|&place| cells.get(place).is_some_and(is_number))
        };
        (header.heading.below..table.len()).find(is_point)
    };
    let candidates = table.headings().into_iter().filter_map(|heading| {
        let places = columns(&heading, heads)?;
        Some(Header { heading, places })
    });
    // Among the lines above the first point, a plain row is preferred to a comment, and then the lowest line.
    let (_, best) = candidates
        .take(MAX_HEADERS)
        .filter_map(|header| Some((first_point(&header)?, header)))
        .max_by_key(|(row, Header { heading, .. })| {
            (Reverse(*row), !heading.comment, heading.line)
        })?;
    Some(best)
}

/// The places of x and y, if this line names them. A unit or a word may follow each name.
fn columns(heading: &Heading, wanted: &Heads) -> Option<[usize; 2]> {
    let heads = &heading.names;
    let top = heading.below == 1 && !heading.comment;
    let place = |names: &[&str]| {
        let named = |head: &String| {
            let name = words::name(head);
            name.split(|c: char| !c.is_alphanumeric())
                .next()
                .is_some_and(|word| names.contains(&word))
        };
        heads.iter().position(named)
    };
    match heads.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        // pandas numbers the columns that have no names.
        ["0", "1"] if top => Some([0, 1]),
        ["", "0", "1"] if top => Some([1, 2]),
        _ => Some([place(wanted[0])?, place(wanted[1])?]),
    }
}

#[test]
fn a_polar_angle_is_in_the_unit_of_its_header() {
    for table in [
        "r [mm],phi [Grad]\n2,90\n3,90\n",
        "r,phi\nmm,Grad\n2,90\n3,90\n",
        "r [mm],phi [rad]\n2,1.5708\n3,1.5708\n",
    ] {
        let flank = of_any_columns(table.into(), Path::new("polar.csv")).unwrap();
        assert!((flank.points[0][1] - 2.0).abs() < 1e-6, "{table}");
    }
}
