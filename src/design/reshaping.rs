//! Which keys change the rack. A study that varies none of them builds its rack only once.

use super::given::Design;
use super::key::{Key, Property, Shaping};
use crate::per_gear::Role;
use crate::value::Value;

impl Design {
    /// Whether a change of a key needs a new rack, while these keys are `varied`.
    ///
    /// Points may be in mm, so the module shapes a rack of points. A tooth's rack also follows its gear's setting.
    pub(crate) fn is_shaped_by(&self, key: Key, varied: &[Key]) -> bool {
        let has_points = Key::ALL
            .iter()
            .any(|key| key.gives_points() && (self.has(*key) || varied.contains(key)));
        let is_negative = |key: Key| {
            self.value(key)
                .and_then(Value::as_number)
                .is_some_and(|teeth| teeth < 0.0)
        };
        let may_be_ring =
            !self.has(Key::ToothOf) && (is_negative(Key::Z2) || is_negative(Key::Ratio));
        let may_be_of_either_gear = self.has(Key::Coast(Shaping::ToothOf))
            || (self.has_own_racks() || may_be_ring) && self.has_tooth()
            || varied.iter().any(|key| {
                key.is_of_own_rack() && self.has_tooth()
                    || matches!(key.unprefixed().1, Key::Kind | Key::ToothOf)
            });
        let sets_gear = |gear: Role| self.sets_gear(key, gear);
        key.is_of_rack()
            || has_points && self.sets_module(key, varied)
            || has_points && may_be_of_either_gear && Role::BOTH.into_iter().any(sets_gear)
            || self.has_tooth() && sets_gear(self.given_gear())
    }
}

impl Key {
    /// Whether it gives a flank by points.
    fn gives_points(self) -> bool {
        matches!(self.unprefixed().1, Self::File | Self::Points)
    }

    /// Whether it shapes a rack or its tools.
    pub fn is_of_rack(self) -> bool {
        ["rack", "coast"].contains(&self.spec().section)
            || self.is_of_own_rack()
            || matches!(
                self,
                Self::Gear(_, Property::Dedendum | Property::ToolRadius)
            )
    }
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
