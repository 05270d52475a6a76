//! Design files: reading TOML and JSON, and writing them.

use super::form;
use super::given::{Design, FORMAT, Origin, Slot};
use super::key::{Key, SECTIONS};
use crate::error::{Problem, Result, suggestion};
use crate::input::document::{self, Entry};
use crate::input::{text, words};
use crate::per_gear::Role;
use crate::value::Value;
use std::path::Path;
use std::sync::Arc;

/// The largest design file or stored result.
const MAX_MEGABYTES: u64 = 16;
/// The most unknown or repeated keys in a file. This is far more than a design has keys.
const MAX_STRAYS: usize = 200;
/// A file with at least this many keys, none of them known, is taken for another program's file.
const FEWEST_FOREIGN: usize = 4;

impl Design {
    /// Reads a design file in TOML or JSON. A result stored with `--json` opens as its design.
    ///
    /// Only a file that cannot be parsed is an error here: [`Design::check`] reports on its keys.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let is_table = path
            .as_ref()
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("csv") || end.eq_ignore_ascii_case("tsv"));
        let design = match Self::parse(&text::read(path.as_ref(), MAX_MEGABYTES)?, path.as_ref()) {
            Err(_) if is_table => {
                let message = "a table is no design file: give points as a design's file key, and designs as a sweep's cases";
                return Err(Problem::new(message).in_file(path.as_ref(), None).into());
            }
            design => design?,
        };
        Ok(Self {
            sources: vec![path.as_ref().into()],
            ..design
        })
    }

    /// Reads the text of a design file. A `file` key in it is relative to the working directory.
    pub fn from_text(text: &str) -> Result<Self> {
        Self::parse(text.trim_start_matches('\u{feff}'), Path::new("design"))
    }

    fn parse(text: &str, path: &Path) -> Result<Self> {
        let mut entries = document::entries(text).map_err(|problem| Problem {
            file: Some(path.into()),
            ..problem
        })?;
        let is_format =
            |entry: &Entry| matches!(&entry.path[..], [name] if words::name(name) == "format");
        let check_formats = |entries: &[Entry]| {
            let mut formats = entries.iter().filter(|entry| is_format(entry));
            formats.try_for_each(|entry| {
                check_format(entry).map_err(|problem| problem.in_file(path, Some(entry.line)))
            })
        };
        check_formats(&entries)?;
        let has = |name: &str| entries.iter().any(|entry| entry.path[0] == name);
        let is_result = has("version") && (has("design") || has("format") && !has("pair"));
        if is_result {
            entries.retain_mut(|entry| entry.path.len() > 1 && entry.path.remove(0) == "design");
            if entries.is_empty() {
                return Err(Problem::new("this result holds no design")
                    .in_file(path, None)
                    .into());
            }
            check_formats(&entries)?;
        }
        let is_foreign = entries.len() >= FEWEST_FOREIGN
            && entries.iter().all(|entry| is_foreign_path(&entry.path));
        let mut design = Self::new();
        let file = Arc::<Path>::from(path);
        for entry in entries
            .into_iter()
            .filter(|entry| !is_format(entry) && entry.path != ["$schema"])
        {
            let line = entry.line;
            if let Err(problem) = design.enter(entry, &file) {
                design.strays.push(problem.in_file(path, Some(line)));
            }
            if design.strays.len() > MAX_STRAYS {
                let message =
                    format!("has over {MAX_STRAYS} unknown or repeated keys. Is it a design file?");
                return Err(Problem::new(message).in_file(path, None).into());
            }
        }
        if is_foreign {
            let message = "has no design key. If it is another program's model, copy its module, teeth, angles \
                           and shifts into a design file";
            return Err(Problem::new(message).in_file(path, None).into());
        }
        design.stored = is_result.then(|| Arc::new(design.clone()));
        Ok(design)
    }

    /// Stores one entry of a file, and notes its line.
    fn enter(&mut self, entry: Entry, file: &Arc<Path>) -> std::result::Result<(), Problem> {
        let Some(value) = entry.value else {
            self.module_left_open |= key_at(&entry.path) == Ok(Key::Module);
            return Ok(());
        };
        if let Some(ranged) = super::span::in_table(&entry.path) {
            let ends = match value.map_err(|message| Problem::about("over", message))? {
                Value::List(ends) if ends.len() == 2 => format!("{}..{}", ends[0], ends[1]),
                other => other.to_string(),
            };
            self.add_ranges(&format!("{ranged}={ends}").into());
            return Ok(());
        }
        let key = key_at(&entry.path)?;
        if let Some(origin) = self.origins.iter().find(|origin| origin.key == key) {
            return Err(Problem::about(
                key.name(),
                format!("is given twice; it is also on line {}", origin.line),
            ));
        }
        self.origins.push(Origin {
            key,
            file: file.clone(),
            line: entry.line,
        });
        match value {
            Ok(value) => {
                let path = key.path_in(&value).map(|name| text::beside(file, name));
                self.put(key, path.map_or(value, Value::from));
            }
            Err(message) => self.set(
                key,
                Slot::Refused(Problem::about(key.name(), message).into()),
            ),
        }
        Ok(())
    }

    /// The text of a design file with the keys that were given.
    pub fn to_toml(&self) -> String {
        let mut text = format!("format = {FORMAT}\n");
        for (section, entries) in self.sections() {
            if !section.is_empty() {
                text += &format!("\n[{section}]\n");
            }
            for (name, value) in entries {
                // TOML takes a Greek letter only in quotes.
                let name = match name.rsplit_once('.').filter(|_| !name.is_ascii()) {
                    Some((table, own)) => format!("{table}.\"{own}\""),
                    None => name.into(),
                };
                text += &match value {
                    Value::Text(word) => format!("{name} = {}\n", toml::Value::from(word.as_str())),
                    Value::Points(_) | Value::Rows(_) => {
                        format!("{name} = {}\n", value.to_string().replace("], ", "],\n  "))
                    }
                    _ => format!("{name} = {value}\n"),
                };
            }
        }
        text
    }

    /// The sections that have a key, each with its keys' own names and values.
    fn sections(&self) -> impl Iterator<Item = (&'static str, Vec<(&'static str, &Value)>)> {
        let entries = |section: &str| {
            let keys = self.keys().filter(|key| key.spec().section == section);
            let own_name =
                |name: &'static str| name.strip_prefix(&format!("{section}.")).unwrap_or(name);
            keys.filter_map(|key| Some((own_name(key.name()), self.value(key)?)))
                .collect::<Vec<_>>()
        };
        SECTIONS
            .into_iter()
            .map(move |section| (section, entries(section)))
            .filter(|(_, entries)| !entries.is_empty())
    }
}

/// As a design file in JSON has it.
impl serde::Serialize for Design {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        let mut root = serde_json::json!({ "format": FORMAT });
        for (section, entries) in self.sections() {
            let table = if section.is_empty() {
                &mut root
            } else {
                &mut root[section]
            };
            for (name, value) in entries {
                *name
                    .split('.')
                    .fold(&mut *table, |table, part| &mut table[part]) = serde_json::json!(value);
            }
        }
        root.serialize(serializer)
    }
}

/// From the members of a design file, or of a stored result. As with a file, faulty keys are reported when it is checked.
impl<'de> serde::Deserialize<'de> for Design {
    fn deserialize<D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> std::result::Result<Self, D::Error> {
        let members = serde_json::Map::deserialize(deserializer)?;
        let mut design = Self::from_text(&serde_json::Value::Object(members).to_string())
            .map_err(serde::de::Error::custom)?;
        // The line numbers refer to a text that the caller never saw, so they are dropped.
        design.origins.clear();
        Ok(design)
    }
}

fn check_format(entry: &Entry) -> std::result::Result<(), Problem> {
    let Some(value) = entry.value.clone() else {
        return Ok(());
    };
    let value = value.map_err(|message| Problem::about("format", message))?;
    let message = match form::number(&value, "") {
        Ok(format) if format == f64::from(FORMAT) => return Ok(()),
        Ok(format) if format > f64::from(FORMAT) => {
            format!(
                "format {value} is newer than this program, which reads format {FORMAT}: upgrade evolute"
            )
        }
        _ => format!("must be {FORMAT}"),
    };
    Err(Problem::about("format", message).with_value(value))
}

/// Whether a path has nothing of a design: it is in no known section, and is not a known key under a wrong section.
fn is_foreign_path(path: &[String]) -> bool {
    let is_key = |name: &String| Key::named(name).is_some_and(|key| key != Key::Name);
    !SECTIONS.contains(&words::name(&path[0]).as_str()) && !path.iter().take(2).any(is_key)
}

/// The key at a path of a document: under its own section, or under none.
fn key_at(path: &[String]) -> std::result::Result<Key, Problem> {
    let whole = words::name(&path.join("."));
    let in_section = whole.split_once('.');
    let Some((section, name)) = in_section.filter(|(first, _)| *first != "parameters") else {
        return Key::find(&whole);
    };
    if !SECTIONS[1..].contains(&section) {
        let hint = suggestion(section, SECTIONS)
            .unwrap_or_else(|| format!("the sections are {}", SECTIONS[1..].join(", ")));
        return Err(Problem::about(
            &whole,
            format!("unknown section [{section}]; {hint}"),
        ));
    }
    Key::find(&whole).map_err(
        |unknown| match Key::find(name).map(|key| key.spec().section) {
            Ok("") => Problem::about(
                name,
                format!("belongs above the first section, not in [{section}]"),
            ),
            Ok("rack")
                if Role::NAMES.contains(&section)
                    && Key::named(&format!("{section}.rack.{name}")).is_some() =>
            {
                Problem::about(
                    name,
                    format!("belongs in [rack], or for this gear alone in [{section}.rack]"),
                )
            }
            Ok(own) => Problem::about(name, format!("belongs in [{own}], not in [{section}]")),
            Err(_) if Role::NAMES.contains(&section) || section == "coast" => unknown,
            Err(bare) => bare,
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One key's own name begins with that of its section: `load_diameter`.
    #[test]
    fn every_key_is_found_in_its_own_section() {
        for &key in Key::ALL.iter().filter(|key| !key.spec().section.is_empty()) {
            let section = key.spec().section;
            let name = key
                .name()
                .strip_prefix(&format!("{section}."))
                .unwrap_or(key.name());
            assert_eq!(key_at(&[section.into(), name.into()]).ok(), Some(key));
        }
    }
}
