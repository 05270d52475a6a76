//! Brings each gear's measured deviation into its settings as a table, so that a checked design needs no other file.

use super::key::{Key, Property};
use super::reader::Reader;
use crate::error::Result;
use crate::input::trace;
use crate::per_gear::Role;
use crate::value::Value;

/// The most points of one trace or grid.
const MAX_POINTS: usize = 100_000;

pub fn put_in_place(reader: &mut Reader) -> Result<()> {
    for gear in Role::BOTH {
        let key = Property::Trace.of(gear);
        let Some(given) = reader.design.value(key) else {
            continue;
        };
        let Value::Text(source) = given else {
            check_table(reader, key, given);
            continue;
        };
        if let Some(Err(error)) = key.path_in(given).map(std::fs::metadata) {
            reader.refuse(key, format!("cannot read the file: {error}"));
            continue;
        }
        let measured = trace::read(source)?;
        check_table(reader, key, &measured.rows);
        reader.settings.retain(|(kept, _)| *kept != key);
        reader.keep(key, measured.rows.clone());
        if let Some(along) = measured.along {
            keep_from_header(reader, Property::TraceAlong.of(gear), along.word());
        }
        if measured.has_unit {
            let key = Property::TraceUnit.of(gear);
            // The header's unit has been converted.
            reader.settings.retain(|(kept, _)| *kept != key);
            reader.keep(key, "µm");
        }
    }
    Ok(())
}

/// Keeps what a header says, and refuses a key that says otherwise.
fn keep_from_header(reader: &mut Reader, key: Key, word: &str) {
    match reader.design.value(key).and_then(Value::as_text) {
        None => reader.keep(key, word),
        Some(given) if given == word => {}
        Some(_) => reader.refuse(key, format!("the table's header says {word}")),
    }
}

fn check_table(reader: &mut Reader, key: Key, table: &Value) {
    let (count, is_shaped) = match table {
        Value::Points(points) => (points.len(), true),
        Value::Rows(rows) => (rows.len(), rows.iter().all(|row| row.len() == 3)),
        _ => (0, true),
    };
    if !is_shaped {
        reader.refuse(
            key,
            "each row must be [diameter, µm], or for a grid [diameter, face, µm]",
        );
    } else if !(2..=MAX_POINTS).contains(&count) {
        reader.refuse(
            key,
            format!("must have from 2 to {MAX_POINTS} points, and has {count}"),
        );
    }
}
