//! One key's range, and the text that gives several.

use super::form::{self, Form};
use super::key::Key;
use crate::error::Problem;
use crate::input::{units, words};
use crate::value::Value;

/// The most ranges in a design. The first grid over five has 243 points.
const MAX_RANGES: usize = 5;
const FORM: &str = "write KEY=FROM..TO, as in center_error=-0.03..0.03, or KEY=±SIZE, or KEY=±10%";

/// One key's range, in its unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KeyRange {
    pub key: Key,
    pub ends: [f64; 2],
    pub origin: Origin,
}

/// What the ends of a range count from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Origin {
    /// They are values of the key.
    Zero,
    /// They are added to the design's own value.
    Own,
    /// They are in per cent of the design's own value, and are added to it.
    OwnInPercent,
}

impl KeyRange {
    fn read(name: &str, text: &str) -> Result<Self, String> {
        let key =
            Key::find(name).map_err(|problem| format!("{}: {}", name.trim(), problem.message))?;
        let fault = |message: String| format!("{}: {message}", key.name());
        if !key.is_numeric() {
            return Err(fault("takes no number, so it has no range".into()));
        }
        let unit = key.spec().unit;
        let text = text.trim();
        if let Some(size) = ["±", "+-", "+/-"]
            .iter()
            .find_map(|sign| text.strip_prefix(sign))
        {
            let percent = size.strip_suffix('%');
            let unit = if percent.is_some() { "" } else { unit };
            let size = form::number(&percent.unwrap_or(size).into(), unit)
                .map_err(fault)?
                .abs();
            return Ok(Self {
                key,
                ends: [-size, size],
                origin: percent.map_or(Origin::Own, |_| Origin::OwnInPercent),
            });
        }
        let (low, high) = text.split_once("..").ok_or_else(|| fault(FORM.into()))?;
        let (ends, scale) = units::range(&[low, high], unit)
            .map_err(|message| fault(format!("{message}; {FORM}")))?;
        let [low, high] = [scale.apply(ends[0]), scale.apply(ends[1])];
        if low > high {
            return Err(fault("the range must rise".into()));
        }
        let span = Self {
            key,
            ends: [low, high],
            origin: Origin::Zero,
        };
        span.check_ends().map(|()| span)
    }

    /// Whether its ends follow the design's own value.
    pub fn is_relative(&self) -> bool {
        self.origin != Origin::Zero
    }

    /// The same range, with ends that are values of the key, for a design that has this `own` value.
    pub(super) fn about(self, own: f64) -> Self {
        let ends = self.ends.map(|end| match self.origin {
            Origin::Zero => end,
            Origin::Own => own + end,
            Origin::OwnInPercent => own + own.abs() * end / 100.0,
        });
        Self {
            ends,
            origin: Origin::Zero,
            ..self
        }
    }

    pub(super) fn check_ends(&self) -> Result<(), String> {
        let refusal = |problem: Problem| {
            format!(
                "each end of the range of {} {}",
                self.key.name(),
                problem.message
            )
        };
        self.ends
            .into_iter()
            .try_for_each(|end| self.key.accept(end.into()).map(drop).map_err(refusal))
    }

    /// Whether its key takes whole numbers only.
    pub fn is_whole(&self) -> bool {
        matches!(self.key.spec().form, Form::Teeth | Form::TeethOrRack)
    }

    /// The share of the way from its low end to its high one at which a value lies.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.ends[0]) / (self.ends[1] - self.ends[0]).max(f64::MIN_POSITIVE)
    }

    /// The value at a share of the way from its low end to its high one.
    pub fn at(&self, share: f64) -> f64 {
        let value = (1.0 - share) * self.ends[0] + share * self.ends[1];
        // Twelve digits keep a round number round, so that a reader can type it.
        let value = format!("{value:.11e}").parse().unwrap_or(value) + 0.0;
        if self.is_whole() {
            value.round()
        } else {
            value.clamp(self.ends[0], self.ends[1])
        }
    }
}

/// The ranges in a text such as `center_error=-0.03..0.03, torque=50..80`.
pub fn spans(text: &str) -> Result<Vec<KeyRange>, String> {
    let mut spans = Vec::<KeyRange>::new();
    for (name, range) in words::assignments(text).ok_or(FORM)? {
        let span = KeyRange::read(name, range)?;
        let is_same = |other: &KeyRange| {
            other.key == span.key || span.key.alternatives().any(|key| key == other.key)
        };
        if spans.iter().any(is_same) {
            return Err(format!("gives {} two ranges", span.key.name()));
        }
        spans.push(span);
    }
    if spans.len() > MAX_RANGES {
        return Err(format!("takes at most {MAX_RANGES} ranges"));
    }
    Ok(spans)
}

/// Ranges as the value of `over`.
pub fn written(spans: &[KeyRange]) -> Value {
    let write = |span: &KeyRange| {
        let [low, high] = span.ends.map(Value::Number);
        let name = span.key.name();
        match span.origin {
            Origin::Zero => format!("{name}={low}..{high}"),
            Origin::Own => format!("{name}=±{high}"),
            Origin::OwnInPercent => format!("{name}=±{high}%"),
        }
    };
    spans
        .iter()
        .map(write)
        .collect::<Vec<_>>()
        .join(", ")
        .into()
}

/// The key that a path of a document gives a range, if that path is in a table `over`.
pub(super) fn in_table(path: &[String]) -> Option<String> {
    let whole = words::name(&path.join("."));
    let key = whole
        .strip_prefix("load.")
        .unwrap_or(&whole)
        .strip_prefix("over.")?;
    Some(key.into())
}
