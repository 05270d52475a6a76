//! The design keys and the results, described for help texts and tools.

use crate::design::form::{Form, MAX_TEETH, RACK};
use crate::design::key::Key;
use crate::study::quantities::QUANTITIES;
use crate::value::Value;

/// A design key or a result, described.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct KeyInfo {
    /// The key.
    pub name: &'static str,
    /// A design key's section, or the command that gives a result.
    pub group: &'static str,
    /// Its type in JSON Schema's words.
    pub kind: &'static str,
    /// Its unit; empty if it has none.
    pub unit: &'static str,
    /// What it means.
    pub description: String,
    /// The words that it takes.
    pub choices: &'static [&'static str],
    /// The least and the greatest number that it takes.
    pub range: Option<[f64; 2]>,
    /// Its default, where that depends on no other key.
    pub default: Option<Value>,
    /// Whether a design may be without it.
    pub optional: bool,
}

impl KeyInfo {
    /// The design key of this name, however it is spelt.
    pub fn find(name: &str) -> crate::Result<Self> {
        Ok(Self::of(Key::find(name)?))
    }

    fn of(key: Key) -> Self {
        let spec = key.spec();
        let (kind, choices, range): (_, &[&str], _) = match spec.form {
            Form::Number(range) => ("number", &[], Some([range.low, range.high])),
            Form::Teeth => ("integer", &[], Some([1.0, MAX_TEETH])),
            Form::NumberOrPair(range) => ("number", &[], Some([range.low, range.high])),
            Form::TeethOrRack => ("integer", &[RACK], Some([-MAX_TEETH, MAX_TEETH])),
            Form::Truth => ("boolean", &[], None),
            Form::Text | Form::Ranges => ("string", &[], None),
            Form::Table => ("object", &[], None),
            Form::Word(choices) => ("string", choices, None),
            Form::List | Form::Pairs | Form::Rows => ("array", &[], None),
            Form::WordOrPair(choices) => ("array", choices, None),
        };
        Self {
            name: key.name(),
            group: spec.section,
            kind,
            unit: spec.unit,
            description: spec.help.into(),
            choices,
            range,
            default: spec.default.clone(),
            optional: key != Key::Z1,
        }
    }
}

/// Every design key, in the order of a design file.
pub fn design_keys() -> impl Iterator<Item = KeyInfo> {
    Key::ALL.iter().map(|&key| KeyInfo::of(key))
}

/// Every result. Each is also there for the involute twin, under `involute.`.
pub fn result_keys() -> impl Iterator<Item = KeyInfo> {
    QUANTITIES.iter().map(|quantity| KeyInfo {
        name: &quantity.key,
        group: quantity.topic.name(),
        kind: quantity.kind,
        unit: quantity.caption.unit,
        description: match quantity.worn_label {
            Some(worn) => format!(
                "{}. With wear_model = evolving: {}",
                quantity.caption.label,
                worn.to_lowercase()
            ),
            None => quantity.caption.label.into(),
        },
        choices: &[],
        range: None,
        default: None,
        optional: !quantity.absent.is_empty(),
    })
}
