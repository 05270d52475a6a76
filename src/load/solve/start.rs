//! The forces of a solved position, as a first guess for another.

use super::{Position, Spring, Teeth};
use crate::load::cycle::Patch;

/// With this many pitches of advance, the load moves along with the contact lines more than it stays in place.
pub const SLANTED: f64 = 0.3;

/// All that the solve takes from a position nearby.
#[derive(Debug, Clone)]
pub struct Start {
    pub phase: f64,
    pub(super) load: f64,
    /// How far the wheel has lagged since the teeth first touched.
    pub(super) bending: f64,
    /// The forces, in the order of the teeth and then of the face.
    pub patches: Vec<Patch>,
    pitch: f64,
    advance: f64,
}

impl Teeth {
    pub fn start_from(&self, position: &Position) -> Start {
        Start {
            phase: position.lag.phase,
            load: position.load,
            bending: position.lag.loaded - position.lag.unloaded,
            patches: position.springs.iter().map(Spring::patch).collect(),
            pitch: self.mounted.placement.pitch,
            advance: self.mounted.placement.advance,
        }
    }
}

impl Start {
    /// Its force where a `spring` is at another phase. On a slanted line, the load moves along with the line's ends.
    pub(super) fn force_near(&self, phase: f64, spring: &Spring) -> f64 {
        let pitches = ((phase - self.phase) / self.pitch).round();
        let tooth = spring.tooth + pitches as i32;
        let travelled = phase - self.phase - pitches * self.pitch;
        let moved = if self.advance > SLANTED * self.pitch && self.advance > travelled.abs() {
            travelled / self.advance
        } else {
            0.0
        };
        let place = (spring.slice.middle() - moved).clamp(0.0, 1.0);
        let own = self
            .patches
            .partition_point(|patch| (patch.tooth, patch.slice.to) < (tooth, place));
        let own = self
            .patches
            .get(own)
            .filter(|patch| patch.tooth == tooth && patch.slice.from <= place);
        own.map_or(0.0, |patch| patch.force)
    }
}
