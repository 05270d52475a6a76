//! What the heads of a measured trace's columns mean.

use super::units::Scale;
use super::words;

/// What a trace runs along.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Along {
    Diameter,
    Radius,
    Height,
    RollLength,
    RollAngle,
    Face,
}

impl Along {
    /// If a table has several of these, the first is read.
    pub const OF_PROFILE: [Self; 5] = [
        Self::Diameter,
        Self::Radius,
        Self::RollLength,
        Self::RollAngle,
        Self::Height,
    ];
    pub const WORDS: &[&str] = &[
        "diameter",
        "radius",
        "height",
        "roll-length",
        "roll-angle",
        "face",
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::OF_PROFILE.into_iter().chain([Self::Face])
    }

    pub fn named(word: &str) -> Option<Self> {
        Self::all().find(|along| along.word() == word)
    }

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    pub fn unit(self) -> &'static str {
        if self == Self::RollAngle { "°" } else { "mm" }
    }
}

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Abscissa(Along),
    Deviation,
    /// The points' numbers.
    Count,
    Unknown,
}

/// Each meaning with parts of the words that give it, and with the symbols that give it at the start of a label. The
/// first that fits counts, so `helix deviation` is no place across the face.
#[rustfmt::skip]
const LABELS: [(Label, &str, &str); 8] = [
    (Label::Deviation, "deviation abweich error fehler odchy отклон", "dev delta value wert f e"),
    (Label::Abscissa(Along::RollAngle), "angle winkel kąt угол", "xi ξ"),
    (Label::Abscissa(Along::RollLength), "roll wälz waelz walz odtacz разв", "l ly rho ρ"),
    (Label::Abscissa(Along::Diameter), "diam durchm średnic диаметр", "d dy dia ø"),
    (Label::Abscissa(Along::Radius), "radius promie радиус", "r ry"),
    (Label::Abscissa(Along::Height), "height höhe hoehe wysoko высот", "h"),
    (Label::Abscissa(Along::Face), "face width axial breite szeroko ширин", "z b place"),
    (Label::Count, "index unnamed", "no nr n i id point punkt"),
];

fn tokens(label: &str) -> impl DoubleEndedIterator<Item = &str> {
    let parts = label.split(|c: char| !c.is_alphabetic() && !"°\"″".contains(c));
    parts.filter(|part| !part.is_empty())
}

impl Label {
    pub fn of(label: &str) -> Self {
        let name = words::name(label);
        let Some(first) = tokens(&name).next() else {
            return Self::Count;
        };
        let has_part = |parts: &str| parts.split(' ').any(|part| name.contains(part));
        let by_word = LABELS.iter().find(|(_, parts, _)| has_part(parts));
        let by_symbol = LABELS
            .iter()
            .find(|(_, _, symbols)| symbols.split(' ').any(|symbol| symbol == first));
        // No abscissa is given in µm.
        let by_unit = (scale_in(label, "µm") == Some(Scale::SAME)).then_some(Self::Deviation);
        by_unit
            .or(by_word.or(by_symbol).map(|found| found.0))
            .unwrap_or(Self::Unknown)
    }

    pub fn along(self) -> Option<Along> {
        match self {
            Self::Abscissa(along) => Some(along),
            _ => None,
        }
    }
}

/// The scale to the `wanted` unit from the last one that a label names.
pub fn scale_in(label: &str, wanted: &str) -> Option<Scale> {
    let last = tokens(label).next_back();
    // Before another word, `in` is the English word and not the inch.
    let mut units = tokens(label)
        .rev()
        .filter(|&token| token != "in" || last == Some("in"));
    units.find_map(|token| Scale::between(token, wanted))
}
