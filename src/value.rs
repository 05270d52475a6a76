//! The value of a design key or of a result.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// The value of a design key or of a result.
///
/// Numbers, words, truth values and lists convert into it with [`From`]. A design reads text as its key
/// requires, so `"20°"` serves as an angle.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A measure.
    Number(f64),
    /// A count.
    Whole(i64),
    /// Yes or no.
    Truth(bool),
    /// A word or a name.
    Text(String),
    /// Several numbers.
    List(Vec<f64>),
    /// Several pairs of numbers.
    Points(Vec<[f64; 2]>),
    /// Rows of numbers that are not all pairs. A copy shares them.
    Rows(Arc<[Vec<f64>]>),
}

impl Value {
    /// A measure or a count as a number; a truth value as 1 or 0.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Whole(count) => Some(count as f64),
            Self::Truth(truth) => Some(f64::from(u8::from(truth))),
            _ => None,
        }
    }

    /// The text, if it is text.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// Whether it holds no NaN and no infinity.
    #[inline]
    pub(crate) fn is_finite(&self) -> bool {
        match self {
            Self::Number(number) => number.is_finite(),
            Self::List(numbers) => numbers.iter().all(|number| number.is_finite()),
            Self::Points(points) => points
                .as_flattened()
                .iter()
                .all(|number| number.is_finite()),
            Self::Rows(rows) => rows.iter().flatten().all(|number| number.is_finite()),
            _ => true,
        }
    }
}

/// The shortest text that reads back as the same number.
#[inline]
pub(crate) fn exact(number: f64, buffer: &mut zmij::Buffer) -> &str {
    let text = buffer.format(number + 0.0);
    text.strip_suffix(".0").unwrap_or(text)
}

/// Text that a design reads back as the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list = |items: Vec<Value>| {
            items
                .iter()
                .map(Value::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Self::Number(number) => f.write_str(exact(*number, &mut zmij::Buffer::new())),
            Self::Whole(count) => write!(f, "{count}"),
            Self::Truth(truth) => write!(f, "{truth}"),
            Self::Text(text) => f.write_str(text),
            Self::List(numbers) => {
                write!(f, "[{}]", list(numbers.iter().map(|&x| x.into()).collect()))
            }
            Self::Rows(rows) => {
                write!(
                    f,
                    "[{}]",
                    list(rows.iter().map(|row| row[..].into()).collect())
                )
            }
            Self::Points(points) => {
                write!(f, "[{}]", list(points.iter().map(|&p| p.into()).collect()))
            }
        }
    }
}

impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => (number + 0.0).serialize(serializer),
            Self::Whole(count) => count.serialize(serializer),
            Self::Truth(truth) => truth.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::List(numbers) => numbers.serialize(serializer),
            Self::Points(points) => points.serialize(serializer),
            Self::Rows(rows) => rows[..].serialize(serializer),
        }
    }
}

macro_rules! conversions {
    ($($source:ty => $convert:expr,)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(value: $source) -> Self {
                ($convert)(value)
            }
        }
    )*};
}

conversions! {
    f64 => Self::Number,
    i64 => Self::Whole,
    i32 => |count| Self::Whole(i64::from(count)),
    u32 => |count| Self::Whole(i64::from(count)),
    u64 => |count| Self::Whole(i64::try_from(count).unwrap_or(i64::MAX)),
    usize => |count| Self::Whole(i64::try_from(count).unwrap_or(i64::MAX)),
    bool => Self::Truth,
    String => Self::Text,
    &str => |text| Self::Text(String::from(text)),
    &String => |text| Self::Text(String::clone(text)),
    &Path => |path| Self::Text(Path::to_string_lossy(path).into_owned()),
    &Value => Self::clone,
    Vec<f64> => Self::List,
    &[f64] => |numbers| Self::List(Vec::from(numbers)),
    Vec<[f64; 2]> => Self::Points,
    Vec<[f64; 3]> => |rows: Vec<[f64; 3]>| Self::Rows(rows.into_iter().map(Vec::from).collect()),
}

impl<const N: usize> From<[f64; N]> for Value {
    fn from(numbers: [f64; N]) -> Self {
        Self::List(numbers.to_vec())
    }
}

/// Pairs become [`Value::Points`], and any other rows [`Value::Rows`].
impl From<Vec<Vec<f64>>> for Value {
    fn from(rows: Vec<Vec<f64>>) -> Self {
        let pairs = rows.iter().map(|row| row[..].try_into().ok());
        let pairs = pairs.collect::<Option<_>>();
        pairs.map_or_else(|| Self::Rows(rows.into()), Self::Points)
    }
}
