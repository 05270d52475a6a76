//! Numbers, lists and names as people type them.

/// The dashes that word processors put for a minus sign.
pub const MINUS_SIGNS: [char; 5] = ['−', '–', '‐', '‑', '﹣'];

/// The text with ASCII in place of the full-width forms that East Asian keyboards type.
fn without_full_width(text: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        _ => c,
    };
    text.chars().map(narrow).collect()
}

/// The standard spelling of a key or a word: lower case, `_` between words, and `center` for `centre`.
pub fn name(text: &str) -> String {
    let lower = without_full_width(text)
        .to_lowercase()
        .replace("centre", "center")
        .replace(['\'', '’'], "");
    let separates = |c: char| c.is_whitespace() || c == '-' || c == '_' || MINUS_SIGNS.contains(&c);
    let part = |part: &str| {
        part.split(separates)
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join("_")
    };
    lower.split('.').map(part).collect::<Vec<_>>().join(".")
}

/// Whether a mark in this number could as well group thousands, as in `1,500`.
pub fn may_group(text: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text
        .trim()
        .trim_start_matches(|c| c == '-' || c == '+' || MINUS_SIGNS.contains(&c));
    unsigned.split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && digits(whole)
            && digits(rest)
    })
}

/// A finite number in which a comma is the decimal mark.
#[inline]
pub fn decimal(text: &str) -> Option<f64> {
    let tidied = || {
        without_full_width(text.trim())
            .replace(MINUS_SIGNS, "-")
            .replace(',', ".")
            .parse()
            .ok()
    };
    text.parse()
        .ok()
        .or_else(tidied)
        .filter(|number: &f64| number.is_finite())
}

/// Whether what reads as one number could as well be a list, as `50,100,150`, `50 100` or `750,1500`.
pub fn may_be_list(text: &str) -> bool {
    let unsigned = text
        .trim()
        .trim_start_matches(|c| c == '-' || c == '+' || MINUS_SIGNS.contains(&c));
    let Some(mark) = unsigned
        .chars()
        .find(|c| !c.is_ascii_digit())
        .filter(|c| [',', ' '].contains(c))
    else {
        return false;
    };
    let items: Vec<&str> = unsigned.split(mark).collect();
    // Nobody writes an item as 000 or 050.
    if items.iter().any(|item| item.starts_with('0')) {
        return false;
    }
    let &[first, second] = &items[..] else {
        return true;
    };
    if decimal(text).is_some() {
        // Decimals seldom end in a zero. Those of 2,50 and 124,50 are too short for a list's second item.
        first.len() >= 2 && second.len() >= first.len().min(3) && second.ends_with('0')
    } else {
        // Two items are of a like size, which the groups of 1 500 are not.
        let sizes = decimal(first).zip(decimal(second));
        sizes.is_some_and(|(first, second)| second <= 10.0 * first)
    }
}

/// A finite number, with a decimal point or comma, and perhaps with marks between its thousands.
pub fn number(text: &str) -> Result<f64, String> {
    let narrow = without_full_width(text);
    if may_group(&narrow, ',') {
        let text = text.trim();
        return Err(format!(
            "the comma is ambiguous: write {} or {}",
            text.replace(',', "."),
            text.replace(',', "")
        ));
    }
    let number = any_number(text).ok_or("must be a finite number")?;
    if may_be_list(&narrow) {
        return Err(format!(
            "may be a list, and only one number is taken here: write {number} if you mean that. A sweep varies a key \
             over a list"
        ));
    }
    Ok(number)
}

/// What [`number`] reads, without its doubts.
pub fn any_number(text: &str) -> Option<f64> {
    decimal(text).or_else(|| Some(grouped(text)?.number))
}

/// A number with marks between its thousands.
pub struct Grouped {
    pub number: f64,
    pub group_mark: char,
}

/// Reads `1 250,5`, `1'250.5`, `1,250.5` or `1.250.000`. Call [`decimal`] first, so that `1,250` is read as 1.25.
pub fn grouped(text: &str) -> Option<Grouped> {
    let text = text.trim().replace(MINUS_SIGNS, "-");
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let group_mark = unsigned.chars().find(|c| !c.is_ascii_digit())?;
    let is_decimal_mark = |c: char| c != group_mark && ",.".contains(c);
    let (whole, decimals) = unsigned
        .split_once(is_decimal_mark)
        .unwrap_or((unsigned, ""));
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (first, rest) = whole.split_once(group_mark)?;
    let sound = (group_mark.is_whitespace() || "'’,.".contains(group_mark))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest
            .split(group_mark)
            .all(|group| group.len() == 3 && digits(group))
        && digits(decimals);
    let number = decimal(&text.replace(group_mark, "")).filter(|_| sound)?;
    Some(Grouped { number, group_mark })
}

/// A fraction as inches are given: `3/8` or `1 1/2`.
pub fn fraction(text: &str) -> Option<f64> {
    let count = |digits: &str| digits.trim().parse::<u16>().ok().map(f64::from);
    let (numerator, denominator) = text.trim().split_once('/')?;
    let (whole, numerator) = numerator.split_once(' ').unwrap_or(("0", numerator));
    Some(count(whole)? + count(numerator)? / count(denominator)?)
        .filter(|number| number.is_finite())
}

/// Whether a cell is meant as a number, though it may not be a good one: `(1.5)`, `1.5-` or `#N/A`.
pub fn is_meant_as_number(cell: &str) -> bool {
    let bare = cell.trim_start_matches(|c| "([-+.,".contains(c) || MINUS_SIGNS.contains(&c));
    let per_unit = bare
        .strip_prefix("1/")
        .is_some_and(|unit| unit.starts_with(char::is_alphabetic));
    !per_unit && bare.starts_with(|c: char| c.is_numeric() || c == '#')
        || ["NA", "N/A"].contains(&cell)
        || cell.parse::<f64>().is_ok()
}

/// Fails if the commas of a list may be decimal marks, as in `0,5, 1,2`.
pub fn check_commas(list: &str) -> Result<(), String> {
    let has_comma_between_digits = list
        .as_bytes()
        .windows(3)
        .any(|three| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit());
    let inner = list.trim_matches(|c: char| c.is_whitespace() || c == '[' || c == ']');
    if has_comma_between_digits && inner.contains(char::is_whitespace) && !list.contains('.') {
        return Err(
            "the commas are ambiguous: use decimal points, or semicolons between the numbers"
                .into(),
        );
    }
    Ok(())
}

/// The items of a list, between semicolons, commas or spaces, in optional brackets.
pub fn items(text: &str) -> Result<Vec<&str>, String> {
    let semicolons = text.contains(';');
    if !semicolons {
        check_commas(text)?;
    }
    let inner = text
        .trim()
        .trim_start_matches(['[', '('])
        .trim_end_matches([']', ')'])
        .trim();
    let inner = inner.strip_suffix([',', ';']).unwrap_or(inner);
    let items: Vec<&str> = match (semicolons, inner.contains(',')) {
        (true, _) => inner.split(';').map(str::trim).collect(),
        (false, true) => inner.split(',').map(str::trim).collect(),
        (false, false) => inner.split_whitespace().collect(),
    };
    let has_leading_zero = |item: &&str| {
        item.len() > 1 && item.starts_with('0') && item.bytes().all(|b| b.is_ascii_digit())
    };
    if !semicolons && inner.contains(',') && items[1..].iter().any(has_leading_zero) {
        return Err(
            "a comma seems to lie inside a number: use decimal points, and no mark for thousands"
                .into(),
        );
    }
    if items.contains(&"") {
        Err("the list has an empty item".into())
    } else {
        Ok(items)
    }
}

/// A truth value.
pub fn truth(text: &str) -> Option<bool> {
    match name(text).as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// The names and the values in a text such as `a=0.3, b=0.06`, each as it is written.
pub fn assignments(text: &str) -> Option<Vec<(&str, &str)>> {
    let separates = |c: char| c.is_whitespace() || ",;".contains(c);
    let mut parts = text.trim().trim_matches(['{', '}']).split('=').peekable();
    let mut name = parts.next()?;
    let mut found = Vec::new();
    while let Some(part) = parts.next() {
        let (value, next) = match parts.peek() {
            Some(_) => part.trim().rsplit_once(separates)?,
            None => (part, ""),
        };
        found.push((name, value.trim_matches(separates)));
        name = next;
    }
    (!found.is_empty()).then_some(found)
}
