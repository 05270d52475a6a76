//! The module, where it is needed before the pair is checked, and the lengths that are judged against it.

use super::given::Design;
use super::key::{Key, Property, Shaping};
use crate::error::Warning;

impl Design {
    /// The module in mm, if it or the diametral pitch is given.
    pub(crate) fn given_module(&self) -> Option<f64> {
        let number = |key: Key| self.value(key)?.as_number();
        let of_pitch = || number(Key::DiametralPitch).map(|pitch| 25.4 / pitch);
        number(Key::Module).or_else(of_pitch)
    }

    /// Whether a change of a key needs a new rack, while these keys are `varied`.
    ///
    /// Points may be in mm, so the module shapes a rack of points. A tooth's rack also follows its gear's setting.
    pub(crate) fn is_shaped_by(&self, key: Key, varied: &[Key]) -> bool {
        let has_points = Key::ALL
            .iter()
            .any(|key| key.gives_points() && (self.has(*key) || varied.contains(key)));
        let may_be_of_either_gear = self.has(Key::Coast(Shaping::ToothOf))
            || varied.iter().any(|key| {
                matches!(
                    key,
                    Key::Kind | Key::ToothOf | Key::Coast(Shaping::Kind | Shaping::ToothOf)
                )
            });
        let sets_gear = |gear: usize| self.sets_gear(key, gear);
        key.is_of_rack()
            || has_points && [Key::Module, Key::DiametralPitch].contains(&key)
            || has_points && may_be_of_either_gear && (0..2).any(sets_gear)
            || self.has_tooth() && sets_gear(self.given_gear())
    }
}

impl Key {
    /// Whether it gives a flank by points.
    fn gives_points(self) -> bool {
        self.is_path() || matches!(self, Self::Points | Self::Coast(Shaping::Points))
    }

    /// Whether it shapes a rack or its tools.
    pub fn is_of_rack(self) -> bool {
        ["rack", "coast"].contains(&self.spec().section)
            || matches!(
                self,
                Self::Gear(_, Property::Dedendum | Property::ToolRadius)
            )
    }
}

/// The warning that the module fell back to its default, for this reason.
pub(crate) fn default_module(reason: &str) -> Warning {
    let message = format!("{reason}, so module = 1 mm is used: give the module");
    Warning::new("default_module", message)
}

/// The warning about a face that is narrower than one module. Such a width was probably given in inches.
pub(super) fn narrow_face(width: f64, module: f64) -> Option<Warning> {
    (width < module).then(|| {
        let message = format!(
            "face_width = {width} is taken in mm, and is only {:.2} modules. If it is in inches, write \"{width} in\"",
            width / module
        );
        Warning::new("doubtful_unit", message)
    })
}

#[test]
fn a_coast_tooth_follows_its_own_gear() {
    let design = Design::new().with("coast.file", "tooth.csv");
    let is_shaped = |design: &Design, key: Key| design.is_shaped_by(key, &[key]);
    assert!(!is_shaped(&design, Key::Z1));
    assert!(is_shaped(
        &design.clone().with("coast.tooth_side", "left"),
        Key::Z1
    ));
    assert!(is_shaped(&design.with("coast.tooth_of", "wheel"), Key::Z2));
}
