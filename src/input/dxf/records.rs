//! A drawing's text as records of tags.

use crate::error::Problem;
use encoding_rs::Encoding;
use std::borrow::Cow;

pub type Result<T> = std::result::Result<T, Problem>;

/// A tag of code 0, and those that follow it.
pub struct Record<'a> {
    pub kind: &'a str,
    pub line: usize,
    tags: Vec<Tag<'a>>,
}

/// A group code and its value.
pub struct Tag<'a> {
    pub code: i32,
    pub value: &'a str,
}

#[cfg(test)]
thread_local! {
    /// The tags that have been looked at, by which a test holds the reader to linear time.
    pub static LOOKS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

impl<'a> Record<'a> {
    pub fn tags(&self) -> impl Iterator<Item = &Tag<'a>> {
        let tags = self.tags.iter();
        #[cfg(test)]
        let tags = tags.inspect(|_| LOOKS.set(LOOKS.get() + 1));
        tags
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.tags()
            .find(|tag| tag.code == code)
            .map(|tag| tag.value)
    }

    /// Every number of a code. Those of coordinates were checked when the file was read.
    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> {
        self.tags()
            .filter(move |tag| tag.code == code)
            .filter_map(|tag| tag.value.parse().ok())
    }

    pub fn number(&self, code: i32, default: f64) -> f64 {
        self.numbers(code).next().unwrap_or(default)
    }

    /// The points whose x has this code. Their y has the one ten higher, and their z, if any, the next such.
    pub fn points(&self, code: i32) -> impl Iterator<Item = [f64; 3]> {
        let heights = self.numbers(code + 20).chain(std::iter::repeat(0.0));
        self.numbers(code)
            .zip(self.numbers(code + 10))
            .zip(heights)
            .map(|((x, y), z)| [x, y, z])
    }

    pub fn point(&self, code: i32) -> [f64; 3] {
        self.points(code).next().unwrap_or_default()
    }

    pub fn has_flag(&self, flag: i32) -> bool {
        self.number(70, 0.0) as i32 & flag != 0
    }

    /// The value of one of the header's variables.
    pub fn variable(&self, name: &str) -> Option<&'a str> {
        let mut from_name = self.tags().skip_while(|tag| tag.value != name);
        from_name.nth(1).map(|tag| tag.value)
    }
}

pub fn problem(line: usize, message: impl Into<String>) -> Problem {
    Problem {
        line: Some(line),
        ..Problem::new(message)
    }
}

/// A drawing's bytes as text. Before AutoCAD 2007, they are in the code page that the header names.
pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_uppercase();
    let page = head
        .split("ANSI_")
        .nth(1)
        .and_then(|rest| rest.lines().next());
    let label = match page.map(str::trim) {
        Some("932") => "shift_jis".into(),
        Some("936") => "gbk".into(),
        Some("949") => "euc-kr".into(),
        Some("950") => "big5".into(),
        page => format!("windows-{}", page.unwrap_or_default()),
    };
    let encoding = Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::WINDOWS_1252);
    encoding.decode(bytes).0
}

/// A name as a CAD program shows it. A letter that its code page lacks is written as `\U+041A`.
pub fn shown(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let mut shown = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let code = part
            .get(..4)
            .and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32) {
            Some(letter) => shown.extend([letter].into_iter().chain(part[4..].chars())),
            None => shown.extend(["\\U+", part]),
        }
    }
    shown
}

/// What two names of one block or layer have in common. Letter case does not count.
pub fn folded(name: &str) -> String {
    shown(name).to_uppercase()
}

pub fn records(text: &str) -> Result<Vec<Record<'_>>> {
    let mut records = Vec::<Record>::new();
    let mut lines = (1..)
        .zip(text.trim_start_matches('\u{feff}').lines().map(str::trim))
        .skip_while(|(_, text)| text.is_empty());
    while let Some(((line, code), (_, value))) = lines.next().zip(lines.next()) {
        let code: i32 = code
            .parse()
            .map_err(|_| problem(line, "the drawing is damaged: this is no group code"))?;
        let is_coordinate = (10..60).contains(&code) || (210..240).contains(&code);
        if is_coordinate && !value.parse().is_ok_and(f64::is_finite) {
            return Err(problem(
                line + 1,
                "the drawing is damaged: this is no finite number",
            ));
        }
        match (code, records.last_mut()) {
            (0, _) if value == "EOF" => return Ok(records),
            (0, _) => records.push(Record {
                kind: value,
                line,
                tags: Vec::new(),
            }),
            (_, Some(record)) => record.tags.push(Tag { code, value }),
            (_, None) => {}
        }
    }
    match records.last() {
        Some(last) if last.kind == "ENDSEC" => Ok(records),
        _ => Err(Problem::new("the drawing is cut short: save it again")),
    }
}
