//! What is kept of a given tooth.

use super::given::Design;
use super::key::{Key, Property};
use super::words::ToothOutline;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::rack::tooth::Followed;
use evolute_profiles::{Drawn, Frame, Sample};
use std::path::PathBuf;

type Point = [f64; 2];

/// A given tooth, which a rack was recovered from.
#[derive(Debug)]
pub struct GivenTooth {
    /// Whose it is: the pinion's or the wheel's.
    pub gear: Role,
    /// That gear's teeth, which are negative for a ring.
    pub teeth: f64,
    pub(super) file: Option<PathBuf>,
    /// Its center in the file, in mm.
    pub center: Point,
    /// The pinion's thickness on the datum line with no backlash, if both sides of the tooth are given.
    pub thickness: Option<f64>,
    /// The tip diameter in mm that the design takes from it, if any.
    pub(super) tip_diameter: Option<f64>,
    pub outline: ToothOutline,
    /// Its side, and the points of the working flank.
    pub side: Drawn,
    pub followed: Vec<Followed>,
    pub module: f64,
    pub(super) reference_radius: f64,
}

impl GivenTooth {
    pub fn diameter_mm(&self, sample: &Sample) -> f64 {
        2.0 * self.module * sample.radius.abs()
    }

    /// The diameters at which the working flank begins and ends.
    pub fn diameters_mm(&self) -> [f64; 2] {
        [0, self.followed.len() - 1].map(|end| self.diameter_mm(&self.followed[end].sample))
    }

    /// A point in mm, on a tooth that points toward +y.
    pub fn place_mm(&self, sample: &Sample) -> Point {
        let angle = sample.arc / self.reference_radius.abs();
        Frame::of(self.teeth as i32)
            .position(sample.radius, angle)
            .map(|length| self.module * length)
    }

    /// The design with this gear's counted teeth and drawn tips filled in. `None` if the design lacks neither.
    pub(super) fn filled_in(&self, design: &Design) -> Option<Design> {
        let key = [Key::Z1, Key::Z2][self.gear];
        let is_counted = design.has(key) || self.gear == Role::Wheel && design.has(Key::Ratio);
        if !is_counted {
            return Some(design.clone().with(key.name(), self.teeth));
        }
        let key = Property::TipDiameter.of(self.gear);
        let diameter = self.tip_diameter.filter(|_| !design.has(key))?;
        Some(design.clone().with(key.name(), diameter))
    }

    /// The design mounted as two `teeth` are drawn. `None` unless they are in mesh in one drawing, and no key sets the distance.
    pub(super) fn mounted_in(teeth: PerGear<&Self>, design: &Design) -> Option<Design> {
        let PerGear { pinion, wheel } = teeth;
        let keys = [Key::CenterDistance, Key::MountedDistance, Key::CenterError];
        if pinion.file.is_none()
            || pinion.file != wheel.file
            || keys.iter().any(|&key| design.has(key))
        {
            return None;
        }
        let distance =
            (pinion.center[0] - wheel.center[0]).hypot(pinion.center[1] - wheel.center[1]);
        let signed = distance.copysign(wheel.teeth) / pinion.module;
        // Teeth in mesh reach about two modules into each other.
        let overlap = pinion.side.tip_radius() + wheel.side.tip_radius() - signed;
        let is_in_mesh = (1.2..3.0).contains(&overlap);
        is_in_mesh.then(|| design.clone().with(Key::MountedDistance.name(), distance))
    }
}
