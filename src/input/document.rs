//! TOML and JSON documents as flat lists of entries, each with its line.

use super::text::line_of;
use super::words::{self, MINUS_SIGNS};
use crate::error::Problem;
use crate::value::Value;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use toml::de::{DeTable, DeValue};

/// One value of a document.
#[derive(Debug, Clone)]
pub struct Entry {
    /// The names of its tables, then its own.
    pub path: Vec<String>,
    pub line: usize,
    /// The value, or the reason why no key could take it. `None` stands for JSON's `null`.
    pub value: Option<Result<Value, String>>,
}

/// A document's tree. Unlike a map, it keeps a key that is given twice.
enum Node {
    Table(Vec<(String, Node)>),
    Array(Vec<Node>),
    Leaf(Value),
    Null,
}

/// The entries of a JSON document if it starts with a brace, and otherwise of a TOML one.
pub fn entries(text: &str) -> Result<Vec<Entry>, Problem> {
    let mut found = Vec::new();
    let json = strict_json(text);
    if json.trim_start().starts_with('{') {
        let root = serde_json::from_str(&json).map_err(|error| {
            let reason = format!("this is not valid JSON: {error}");
            unreadable(text, error.line().max(1), &reason)
        })?;
        flatten_json(
            root,
            &mut Vec::new(),
            &mut Cursor {
                rest: &json,
                line: 1,
            },
            &mut found,
        );
    } else {
        let text = repaired(text)?;
        let root = DeTable::parse(&text).map_err(|error| syntax(&text, &error))?;
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(place, _)| place).collect();
        flatten_toml(root.get_ref(), &[], &text, &line_ends, &mut found);
        found.sort_by_key(|entry| entry.line);
    }
    Ok(found)
}

/// Removes what people write but JSON does not allow: comments, and a comma after the last item.
fn strict_json(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            '/' if rest.starts_with("/*") => rest.find("*/").map_or(rest.len(), |end| end + 2),
            _ if first == '#' || rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        match first {
            '#' | '/' if token != "/" => strict.extend(token.matches('\n')),
            '\u{a0}' => strict.push(' '),
            '}' | ']' if strict.trim_end().ends_with(',') => {
                strict.remove(strict.trim_end().len() - 1);
                strict.push(first);
            }
            _ => strict.push_str(token),
        }
        rest = after;
    }
    strict
}

/// The bytes of the JSON string that a text starts with, quotes included.
fn string_length(text: &str) -> usize {
    let mut escaped = false;
    let closes = |byte: u8| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    };
    let end = text.bytes().skip(1).position(closes);
    end.map_or(text.len(), |end| end + 2)
}

fn syntax(text: &str, error: &toml::de::Error) -> Problem {
    let line = line_of(text, error.span().map_or(0, |span| span.start));
    unreadable(text, line, error.message())
}

fn unreadable(text: &str, line: usize, reason: &str) -> Problem {
    let source = Problem::default()
        .with_value(text.split('\n').nth(line - 1).unwrap_or("").trim())
        .value;
    let message = format!("cannot read `{}`: {reason}", source.unwrap_or_default());
    Problem {
        line: Some(line),
        ..Problem::new(message)
    }
}

/// Adds quotes where people leave them out but TOML needs them: `20°`, `2,5`, `kind = evolute`, `face width = 30`.
fn repaired(original: &str) -> Result<String, Problem> {
    // This is more than the number of keys in a design.
    const MOST_REPAIRS: usize = 100;
    let mut text = original.replace('\u{a0}', " ");
    let mut first_errors = Vec::<Problem>::new();
    for _ in 0..MOST_REPAIRS {
        let Err(error) = DeTable::parse(&text) else {
            break;
        };
        let problem = syntax(&text, &error);
        let earlier = first_errors
            .iter()
            .find(|earlier| earlier.line == problem.line)
            .cloned();
        let mut lines: Vec<&str> = text.split('\n').collect();
        let at = problem.line.unwrap_or(1) - 1;
        let better = repaired_line(lines[at]);
        if better == lines[at] {
            return Err(earlier.unwrap_or(problem));
        }
        first_errors.push(problem);
        lines[at] = &better;
        text = lines.join("\n");
    }
    Ok(text)
}

fn repaired_line(line: &str) -> String {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let Some((key, value)) = line.split_once('=') else {
        return line.replace(MINUS_SIGNS, "-");
    };
    let bare = value.split('#').next().unwrap_or("").trim();
    let key = if key.trim().contains(' ') && !key.contains('"') {
        quoted(key.trim())
    } else {
        key.to_owned()
    };
    let value = if DeTable::parse(&format!("key ={value}")).is_ok() {
        value.to_owned()
    } else if bare.starts_with('[') && !bare.ends_with(']') {
        value.replace(MINUS_SIGNS, "-")
    } else if let Some(inner) = bare.strip_prefix('"') {
        // A Windows path, whose backslashes are not escapes.
        inner
            .strip_suffix('"')
            .filter(|inner| !inner.contains('"'))
            .map_or_else(|| value.to_owned(), quoted)
    } else if bare.starts_with(['\'', '{']) {
        value.to_owned()
    } else {
        quoted(bare.trim_matches(['“', '”', '„', '‘', '’', '«', '»']))
    };
    format!("{key}={value}")
}

fn flatten_toml(
    table: &DeTable,
    parents: &[String],
    text: &str,
    line_ends: &[usize],
    found: &mut Vec<Entry>,
) {
    for (key, value) in table {
        let path = [parents, &[key.get_ref().to_string()]].concat();
        if let DeValue::Table(inner) = value.get_ref() {
            flatten_toml(inner, &path, text, line_ends, found);
            continue;
        }
        let line = 1 + line_ends.partition_point(|&end| end < key.span().start);
        let commas = if value.get_ref().is_array() {
            words::check_commas(&text[value.span()])
        } else {
            Ok(())
        };
        found.push(Entry {
            path,
            line,
            value: Some(commas.and_then(|()| of_toml(value.get_ref()).into_value())),
        });
    }
}

fn of_toml(value: &DeValue) -> Node {
    let number =
        |parsed: Option<Value>, text: &str| Node::Leaf(parsed.unwrap_or_else(|| text.into()));
    match value {
        DeValue::String(text) => Node::Leaf(text.as_ref().into()),
        DeValue::Integer(whole) => number(
            i64::from_str_radix(whole.as_str(), whole.radix())
                .ok()
                .map(Value::Whole),
            whole.as_str(),
        ),
        DeValue::Float(float) => number(
            float.as_str().parse().ok().map(Value::Number),
            float.as_str(),
        ),
        DeValue::Boolean(truth) => Node::Leaf((*truth).into()),
        DeValue::Datetime(date) => Node::Leaf(date.to_string().into()),
        DeValue::Array(items) => {
            Node::Array(items.iter().map(|item| of_toml(item.get_ref())).collect())
        }
        DeValue::Table(_) => Node::Null,
    }
}

/// Follows the keys of a JSON text in order, because its parser gives no places.
struct Cursor<'a> {
    rest: &'a str,
    line: usize,
}

impl Cursor<'_> {
    /// Moves past the next key: a string with a colon after it.
    fn next_key(&mut self) {
        let mut inside = false;
        let mut escaped = false;
        for (at, byte) in self.rest.bytes().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => inside = !inside,
                b'\n' => self.line += 1,
                b':' if !inside => {
                    self.rest = &self.rest[at + 1..];
                    return;
                }
                _ => {}
            }
        }
    }

    /// Moves past the keys inside a node.
    fn skip(&mut self, node: &Node) {
        match node {
            Node::Table(members) => members.iter().for_each(|(_, member)| {
                self.next_key();
                self.skip(member);
            }),
            Node::Array(items) => items.iter().for_each(|item| self.skip(item)),
            Node::Leaf(_) | Node::Null => {}
        }
    }
}

fn flatten_json(node: Node, path: &mut Vec<String>, cursor: &mut Cursor, found: &mut Vec<Entry>) {
    match node {
        Node::Table(members) => {
            for (key, member) in members {
                cursor.next_key();
                path.push(key);
                flatten_json(member, path, cursor, found);
                path.pop();
            }
        }
        leaf => {
            let line = cursor.line;
            cursor.skip(&leaf);
            found.push(Entry {
                path: path.clone(),
                line,
                value: (!matches!(leaf, Node::Null)).then(|| leaf.into_value()),
            });
        }
    }
}

impl Node {
    fn into_value(self) -> Result<Value, String> {
        let number = |node: &Node| match node {
            Node::Leaf(Value::Text(text)) => words::number(text.trim_end_matches('°')).ok(),
            Node::Leaf(Value::Truth(_)) => None,
            Node::Leaf(value) => value.as_number(),
            _ => None,
        };
        let row = |node: &Node| match node {
            Node::Array(cells) if cells.len() >= 2 => {
                cells.iter().map(number).collect::<Option<Vec<_>>>()
            }
            _ => None,
        };
        let range = |node: &Node| match node {
            Node::Leaf(Value::Text(text)) if text.contains('=') => Some(text.clone()),
            _ => None,
        };
        match self {
            Self::Leaf(value) => Some(value),
            Self::Array(items) => {
                let numbers: Option<Vec<_>> = items.iter().map(number).collect();
                let rows = || items.iter().map(row).collect::<Option<Vec<_>>>();
                let ranges = || items.iter().map(range).collect::<Option<Vec<_>>>();
                numbers
                    .map(Value::List)
                    .or_else(|| rows().map(Value::from))
                    .or_else(|| Some(ranges()?.join(", ").into()))
            }
            Self::Table(_) | Self::Null => None,
        }
        .ok_or_else(|| "a list must hold numbers, or pairs of numbers".into())
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a JSON value")
    }
    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Null)
    }
    fn visit_bool<E>(self, truth: bool) -> Result<Node, E> {
        Ok(Node::Leaf(truth.into()))
    }
    fn visit_i64<E>(self, whole: i64) -> Result<Node, E> {
        Ok(Node::Leaf(whole.into()))
    }
    fn visit_u64<E>(self, whole: u64) -> Result<Node, E> {
        Ok(Node::Leaf(
            i64::try_from(whole).map_or(Value::Number(whole as f64), Value::Whole),
        ))
    }
    fn visit_f64<E>(self, number: f64) -> Result<Node, E> {
        Ok(Node::Leaf(number.into()))
    }
    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Leaf(text.into()))
    }
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Node::Array)
    }
    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Node::Table)
    }
}
