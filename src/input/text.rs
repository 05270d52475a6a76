//! A file's bytes as text with `\n` line ends.

use super::foreign;
use crate::error::{Problem, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// Reads a text file of at most `megabytes`.
pub fn read(path: &Path, megabytes: u64) -> Result<String> {
    of_bytes(read_bytes(path, megabytes)?, path)
}

/// Decodes a file's bytes. A file in another program's format is refused.
pub fn of_bytes(bytes: Vec<u8>, path: &Path) -> Result<String> {
    let problem = |message: String| Problem::new(message).in_file(path, None);
    if let Some(message) = foreign::refusal(&bytes, path) {
        return Err(problem(message).into());
    }
    let text = decode(bytes).map_err(|message| problem(message.into()))?;
    Ok(unfenced(text))
}

pub fn check_size(bytes: u64, megabytes: u64, path: &Path) -> Result<()> {
    if bytes <= megabytes * 1_000_000 {
        return Ok(());
    }
    let message = format!("the file is larger than the limit of {megabytes} MB");
    Err(Problem::new(message).in_file(path, None).into())
}

pub fn read_bytes(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let problem = |message: String| Problem::new(message).in_file(path, None);
    let unreadable = |error: std::io::Error| problem(format!("cannot read the file: {error}"));
    let limit = megabytes * 1_000_000;
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size, megabytes, path)?;
    // A pipe reports no size, so the limit is checked again while reading.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    let length = file
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    check_size(length as u64, megabytes, path)?;
    Ok(bytes)
}

/// Text that was pasted from Markdown, without the fences around it. Its lines keep their numbers.
fn unfenced(text: String) -> String {
    let inner = text.strip_prefix("```").and_then(|rest| {
        let start = rest.find('\n')?;
        rest[start..].trim_end().strip_suffix("```")
    });
    inner.map(str::to_owned).unwrap_or(text)
}

fn decode(bytes: Vec<u8>) -> std::result::Result<String, &'static str> {
    let strictly = |encoding: &'static Encoding, bytes: &[u8]| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.map(String::from)
            .ok_or("the text is damaged or cut short: save it again as UTF-8")
    };
    let text = match Encoding::for_bom(&bytes).or_else(|| Some((bare_utf16(&bytes)?, 0))) {
        Some((encoding, mark)) => strictly(encoding, &bytes[mark..])?,
        None => String::from_utf8(bytes)
            .or_else(|error| strictly(code_page(error.as_bytes()), error.as_bytes()))?,
    };
    if text.contains('\0') {
        return Err("this is not a text file: save it as UTF-8");
    }
    // Old DOS programs end a file with Ctrl-Z.
    let needs_tidying =
        text.contains('\r') || text.ends_with('\x1a') || text.starts_with('\u{feff}');
    Ok(if needs_tidying {
        text.trim_matches(['\x1a', '\u{feff}'])
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        text
    })
}

/// Detects UTF-16 with no byte-order mark, which `chardetng` does not. ASCII text in UTF-16 has a zero in every other
/// byte.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |first: usize| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, at)| zeros(at) > (4 * zeros(1 - at)).max(start.len() / 32))
        .map(|(encoding, _)| encoding)
}

/// Whether text that is not UTF-8 is Western European, Central European or Cyrillic.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    // Text in a code page seldom forms valid UTF-8 by chance. If most of it does, it is UTF-8 with a damaged byte.
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if valid > invalid {
        return encoding_rs::UTF_8;
    }
    let first = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(100);
    let sample = &bytes[first..bytes.len().min(first + 65_536)];
    if is_cyrillic(sample) {
        return WINDOWS_1251;
    }
    if has_power(sample) {
        return WINDOWS_1252;
    }
    // These are Ś Ť Ź ť ź Ł Ą Ż ł ą ľ. In Western text they are signs such as ³, which no letter follows.
    const CENTRAL: &[u8] = b"\x8C\x8D\x8F\x9D\x9F\xA3\xA5\xAF\xB3\xB9\xBE";
    let central = |two: &[u8]| match two[0] {
        // In Western text, the bytes of Č and č are È and è, which no vowel follows.
        0xC8 | 0xE8 => b"aeiouk".contains(&two[1]),
        byte => CENTRAL.contains(&byte) && two[1].is_ascii_alphabetic(),
    };
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
    if sample.windows(2).any(central) || [WINDOWS_1250, encoding_rs::ISO_8859_2].contains(&guess) {
        WINDOWS_1250
    } else {
        WINDOWS_1252
    }
}

/// Whether a unit or a variable is squared or cubed, as in kg/m³. Of the code pages, only the Western one has those
/// signs. The detector would read that ³ as a Polish ł.
fn has_power(bytes: &[u8]) -> bool {
    const BASES: [&[u8]; 9] = [b"m", b"mm", b"cm", b"dm", b"in", b"ft", b"x", b"y", b"p"];
    let mut words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    words.any(|word| matches!(word, [base @ .., 0xB2 | 0xB3] if BASES.contains(&base)))
}

/// Whether the text is Cyrillic. The detector is unreliable on a few letters, so this counts words: Cyrillic letters
/// fill whole words, while accented letters stand among ASCII ones.
fn is_cyrillic(bytes: &[u8]) -> bool {
    let is_high = |byte: &u8| *byte >= 0xC0;
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let mut score = 0;
    for word in words {
        let high = word.iter().filter(|byte| is_high(byte)).count() as i64;
        if word.iter().any(u8::is_ascii_alphabetic) {
            score -= high;
        } else if high > 1 {
            score += high;
        }
    }
    score > 0
}

/// The line, from 1, that holds this byte.
pub fn line_of(text: &str, byte: usize) -> usize {
    1 + text.as_bytes()[..byte.min(text.len())]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count()
}

/// The path of a file that another one names.
pub fn beside(file: &Path, name: &str) -> String {
    // On other systems, a Windows backslash would be part of the name. In a quoted string it may also have been read
    // as an escape, such as `\t`. Both become a slash.
    let escapes = [
        ('\\', "/"),
        ('\x08', "/b"),
        ('\x1b', "/e"),
        ('\x0c', "/f"),
        ('\n', "/n"),
        ('\r', "/r"),
        ('\t', "/t"),
    ];
    let name = escapes
        .into_iter()
        .fold(name.trim().to_owned(), |name, (mark, plain)| {
            name.replace(mark, plain)
        });
    file.parent()
        .unwrap_or(Path::new(""))
        .join(name)
        .to_string_lossy()
        .into_owned()
}
