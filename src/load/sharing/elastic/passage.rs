//! How fast a band of contact passes over a flank.
//!
//! Wear and specific sliding divide by the contact's speed along the flank. On a short tip relief the contact slows
//! down, and can turn back. Its speed is then zero for a moment, but the band still leaves each point in a finite
//! time. So a slow contact takes its mean speed over that time.

use crate::error::Result;
use crate::load::kinematics::{Approach, Flanks};
use crate::per_gear::Role;

/// A contact is slow if it has less than this share of the perfect pair's speed.
const SLOW: f64 = 0.9;
/// The longest travel, in modules, for which it is followed each way.
const LONGEST: f64 = 0.5;

/// A band on its way over the flanks.
pub struct Passage<'a> {
    pub flanks: &'a Flanks,
    pub approach: &'a Approach,
    /// Half the band's length along the flank, in modules.
    pub half_width: f64,
}

impl Passage<'_> {
    /// The speed over a gear's flank, from the `momentary` one and that of the `perfect` pair.
    pub fn speed(&self, gear: Role, momentary: f64, perfect: f64) -> Result<f64> {
        let slow = SLOW * perfect.abs();
        if momentary.abs() >= slow {
            return Ok(momentary);
        }
        let guess = (self.half_width / slow).min(LONGEST);
        // At a turning point the distance grows with the square of the travel, and this mean is then exact.
        let travel = (guess * self.half_width / self.mean_speed(gear, guess)?).sqrt();
        let mean = self.mean_speed(gear, travel.min(LONGEST))?;
        Ok(mean.min(slow).max(momentary.abs()).copysign(momentary))
    }

    /// The mean speed over this `travel` before the present moment, and as much after it.
    fn mean_speed(&self, gear: Role, travel: f64) -> Result<f64> {
        let now = &self.approach.nearest;
        let mut distance = 0.0;
        for offset in [-travel, travel] {
            let other = self.flanks.approach(self.approach.travel + offset)?;
            distance += other.map_or(0.0, |other| {
                (other.nearest.radii[gear] - now.radii[gear]).abs()
            });
        }
        Ok(distance * now.points[gear].secant() / (2.0 * travel))
    }
}
