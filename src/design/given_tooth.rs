//! What is kept of a tooth that a rack was recovered from.

use super::given::Design;
use super::key::Key;
use crate::per_gear::Role;
use evolute_profiles::Frame;
use evolute_profiles::rack::tooth::{Followed, Sample};

type Point = [f64; 2];

/// The tooth that a rack was recovered from.
#[derive(Debug)]
pub struct GivenTooth {
    /// Whose it is: the pinion's or the wheel's.
    pub gear: Role,
    /// That gear's teeth, which are negative for a ring.
    pub teeth: f64,
    /// Its center in the file, in mm.
    pub center: Point,
    /// The pinion's thickness on the datum line with no backlash, if both sides of the tooth are given.
    pub thickness: Option<f64>,
    /// All the points of its side, and those of its working flank.
    pub samples: Vec<Sample>,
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

    /// The design with this gear's counted teeth filled in. `None` if the design already gives them.
    pub(super) fn counted_in(&self, design: &Design) -> Option<Design> {
        let key = [Key::Z1, Key::Z2][self.gear];
        let is_given = design.has(key) || self.gear == Role::Wheel && design.has(Key::Ratio);
        (!is_given).then(|| design.clone().with(key.name(), self.teeth))
    }
}
