//! The keys' names as a reader says them, for axes and legends.

use super::key::Key;
use crate::value::Value;

/// The keys that are symbols, or that say too little by themselves.
const LABELS: [(Key, &str); 12] = [
    (Key::K, "Variety coefficient k"),
    (Key::Z1, "Pinion's teeth z₁"),
    (Key::Z2, "Wheel's teeth z₂"),
    (Key::Ratio, "Gear ratio u"),
    (Key::X1, "Pinion's profile shift x₁"),
    (Key::X2, "Wheel's profile shift x₂"),
    (Key::ShiftSum, "Sum of the shifts x₁ + x₂"),
    (Key::Thickness, "Tooth thickness"),
    (Key::Speed, "Pinion's speed"),
    (Key::Friction, "Coefficient of friction"),
    (Key::Hours, "Running time"),
    (Key::Crowning, "Lead crowning"),
];

impl Key {
    /// Such as "Center error", or "Pinion's bore".
    pub fn label(self) -> String {
        if let Some((_, label)) = LABELS.iter().find(|(key, _)| *key == self) {
            return (*label).into();
        }
        let words = self
            .name()
            .replace("coast.", "coast flank's ")
            .replace("rack.", "rack, ")
            .replace("parameters.", "parameter ")
            .replace('.', "'s ")
            .replace("youngs_", "Young's ")
            .replace("poisson", "Poisson's ratio")
            .replace('_', " ");
        let (first, rest) = words.split_at(1);
        first.to_uppercase() + rest
    }

    /// Such as "k = 3", or "Center error = 0.03 mm".
    pub fn with_value(self, value: &Value) -> String {
        let label = self.label();
        let name = match self {
            Self::K | Self::Z1 | Self::Z2 | Self::Ratio | Self::X1 | Self::X2 => {
                label.rsplit(' ').next().unwrap_or_default()
            }
            Self::Parameter(parameter) if !self.is_of_own_rack() => parameter.name(),
            _ => &label,
        };
        match self.spec().unit {
            "°" => format!("{name} = {value}°"),
            "" | "modules" => format!("{name} = {value}"),
            unit => format!("{name} = {value} {unit}"),
        }
    }
}

#[test]
fn a_parameter_keeps_its_whole_name() {
    let key = Key::named("parameters.tip_a").unwrap();
    assert_eq!(key.with_value(&0.3.into()), "tip_a = 0.3");
}
