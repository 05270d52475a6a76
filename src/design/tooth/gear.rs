//! What a design says of the gear whose tooth is given.

use crate::design::Design;
use crate::design::key::{Key, Property};
use crate::design::reader::Reader;
use crate::error::Result;
use crate::per_gear::Role;
use crate::value::Value;
use evolute_profiles::Frame;
use evolute_profiles::rack::tooth::Setting;
use std::f64::consts::PI;

pub const TEETH: [Key; 2] = [Key::Z1, Key::Z2];
const SHIFTS: [Key; 2] = [Key::X1, Key::X2];

/// Lengths are in normal modules, but for the module itself.
#[derive(Debug, Clone, Copy)]
pub struct Gear {
    pub index: Role,
    /// Negative for a ring, and NaN while they are not counted.
    pub teeth: f64,
    /// In mm, or NaN if it is not given.
    pub module: f64,
    pub shift: f64,
    pub addendum: f64,
    helix_degrees: f64,
    backlash_mm: f64,
    tip_diameter_mm: Option<f64>,
}

impl Design {
    /// The gear whose tooth is given, unless its file holds a ring.
    pub(crate) fn given_gear(&self) -> Role {
        Role::wheel_if(
            self.value(Key::ToothOf).and_then(Value::as_text) == Some(Role::Wheel.name()),
        )
    }

    /// Whether a key affects the position of the tool relative to a gear.
    pub(crate) fn sets_gear(&self, key: Key, gear: Role) -> bool {
        let own = [
            TEETH[gear],
            SHIFTS[gear],
            Key::HelixAngle,
            Key::Backlash,
            Key::TipShortening,
            Property::TipDiameter.of(gear),
        ];
        own.contains(&key)
            || gear == Role::Wheel && [Key::Z1, Key::Ratio].contains(&key) && !self.has(Key::Z2)
            || [SHIFTS[gear.mate()], Key::ShiftSum].contains(&key) && !self.has(SHIFTS[gear])
    }
}

impl Gear {
    pub fn read(reader: &mut Reader, index: Role) -> Result<Self> {
        let design = reader.design;
        reader.given(Key::ToothOf);
        let by_ratio = reader.optional(Key::Z1).zip(reader.optional(Key::Ratio));
        let by_ratio = by_ratio
            .filter(|_| index == Role::Wheel)
            .map(|(z1, ratio)| (z1 * ratio).round());
        if reader
            .given(TEETH[index])
            .is_some_and(|teeth| teeth.as_text().is_some())
        {
            reader.refuse(
                Key::ToothOf,
                "a rack's tooth is the rack itself: use kind = points",
            );
        }
        let shift = reader.optional(SHIFTS[index]);
        let mates_shift = reader.optional(SHIFTS[index.mate()]);
        if shift.is_none()
            && design.has(Key::CenterDistance)
            && (index == Role::Wheel || mates_shift.is_some())
        {
            reader.refuse(
                SHIFTS[index],
                "must be given for a given tooth, and cannot follow from center_distance",
            );
        }
        // If only the sum of the shifts is given, the wheel takes all of it.
        let by_sum = reader
            .optional(Key::ShiftSum)
            .filter(|_| index == Role::Wheel || mates_shift.is_some());
        let gear = Self {
            index,
            teeth: reader
                .optional(TEETH[index])
                .or(by_ratio)
                .unwrap_or(f64::NAN),
            module: design.given_module().unwrap_or(f64::NAN),
            shift: shift
                .or(by_sum.map(|sum| sum - mates_shift.unwrap_or(0.0)))
                .unwrap_or(0.0),
            addendum: reader.number(Key::Addendum),
            helix_degrees: reader.number(Key::HelixAngle),
            backlash_mm: reader.number(Key::Backlash),
            tip_diameter_mm: reader.optional(Property::TipDiameter.of(index)),
        };
        reader.finish().map(|()| gear)
    }

    /// Keeps the keys that were used to recover the rack, so that it can be recovered again without the rest of the
    /// pair.
    pub fn keep(&self, reader: &mut Reader) {
        reader.keep(Key::ToothOf, self.index.name());
        reader.keep(Key::Module, self.module);
        reader.keep(TEETH[self.index], self.teeth);
        reader.keep(SHIFTS[self.index], self.shift);
        reader.keep(Key::HelixAngle, self.helix_degrees);
        reader.keep(Key::Backlash, self.backlash_mm);
    }

    pub fn frame(&self) -> Frame {
        if self.teeth < 0.0 {
            Frame::Ring
        } else {
            Frame::External
        }
    }

    fn stretch(&self) -> f64 {
        self.helix_degrees.to_radians().cos().recip()
    }

    pub fn reference_radius(&self) -> f64 {
        0.5 * self.teeth * self.stretch()
    }

    /// The radius of its tips by the addendum and the shift.
    pub fn full_tip_radius(&self) -> f64 {
        self.reference_radius() + self.shift + self.addendum
    }

    pub fn tip_radius(&self) -> f64 {
        let own = |diameter: f64| self.frame().lean(0.5 * diameter / self.module);
        self.tip_diameter_mm.map_or(self.full_tip_radius(), own)
    }

    /// How a tool that reaches this `depth` stands to it, and the `tolerance` of its points.
    pub fn setting(&self, depth: f64, tolerance: f64) -> Setting {
        Setting {
            reference_radius: self.reference_radius(),
            stretch: self.stretch(),
            shift: self.shift,
            addendum: self.addendum,
            depth,
            is_wheel: self.index == Role::Wheel,
            tolerance,
        }
    }

    /// The design key `thickness`, for this gear's thickness on the datum line after its share of the backlash.
    pub fn pinion_thickness(&self, thinned: f64) -> f64 {
        let own = thinned + 0.5 * self.backlash_mm / (self.module * self.stretch());
        if self.index == Role::Pinion {
            own
        } else {
            PI - own
        }
    }
}
