//! The positions at which the worn teeth are solved in one pass over the mesh cycle.
//!
//! A band that moves by its own width from one position to the next would wear stripes into the flank. So the
//! positions crowd where a band is narrow and fast, as under a tip corner, and where the load changes teeth.

use crate::error::Result;
use crate::load::contact::Spot;

use crate::load::solve::{Position, Spring, Teeth};
use crate::per_gear::Role;

/// The even positions over one pitch, and how often a step between two of them may be halved.
const EVEN: usize = 96;
const HALVINGS: u32 = 2;
/// From one position to the next, a band may move by this share of its width.
const MOVE: f64 = 0.33;
/// And a force may change by this share of the load.
const CHANGE: f64 = 0.25;
/// A band with less than this share of the load wears too little to matter.
const SLIGHT: f64 = 0.05;

/// One pass over the mesh cycle: the worn teeth, their load, and how finely they are solved.
pub struct Pass<'a> {
    pub teeth: &'a Teeth,
    pub load: f64,
    /// The widest cell, in modules.
    pub cell: f64,
    /// The positions are this many times as many as usual.
    pub density: usize,
}

/// A position, and the travel that it stands for.
pub struct Weighted {
    pub position: Position,
    pub travel: f64,
}

impl Pass<'_> {
    fn solve(&self, phase: f64, start: Option<&Position>) -> Result<Position> {
        crate::interrupt::check()?;
        self.teeth.solve(phase, self.load, start)
    }

    /// Whether one slice of one pair of teeth changes too much between two positions.
    fn differs(&self, before: &Spring, after: Option<&Spring>) -> bool {
        let strictness = self.density as f64;
        let change = (before.force - after.map_or(0.0, |after| after.force)).abs();
        if change * strictness > CHANGE * self.load {
            return true;
        }
        let [Some(first), Some(second)] = [Some(before), after].map(|spring| {
            let loaded = spring.filter(|spring| spring.force > SLIGHT * self.load)?;
            loaded.flattening.as_ref()
        }) else {
            return false;
        };
        let width = |spots: &[Spot]| spots.iter().map(|spot| spot.width).sum::<f64>();
        let width = width(&first.spots).min(width(&second.spots)) / self.teeth.elasticity.module;
        let moved = |gear: Role| (first.line.radii[gear] - second.line.radii[gear]).abs();
        moved(Role::Pinion).max(moved(Role::Wheel)) * strictness > MOVE * width.max(3.0 * self.cell)
    }

    /// Whether two positions are too far apart. The second's teeth are numbered `renumbered` lower.
    fn is_far(&self, before: &Position, after: &Position, renumbered: i32) -> bool {
        let find = |spring: &Spring, among: &'_ Position, shift: i32| {
            let place = |other: &Spring| (other.tooth, other.section);
            among
                .springs
                .binary_search_by_key(&(spring.tooth + shift, spring.section), place)
                .ok()
        };
        let one_way = |from: &Position, to: &Position, shift: i32| {
            let differs = |spring: &Spring| {
                self.differs(
                    spring,
                    find(spring, to, shift).map(|found| &to.springs[found]),
                )
            };
            from.springs.iter().any(differs)
        };
        one_way(before, after, renumbered) || one_way(after, before, -renumbered)
    }

    /// The positions strictly between two others. The second counts as so many pitches later than it was solved.
    fn between(
        &self,
        before: &Position,
        after: &Position,
        pitches: i32,
        halvings: u32,
    ) -> Result<Vec<Position>> {
        if halvings == 0 || !self.is_far(before, after, pitches) {
            return Ok(Vec::new());
        }
        let end = after.lag.phase + f64::from(pitches) * self.teeth.mounted.placement.pitch;
        let middle = self.solve(0.5 * (before.lag.phase + end), Some(before))?;
        let mut positions = self.between(before, &middle, 0, halvings - 1)?;
        let later = self.between(&middle, after, pitches, halvings - 1)?;
        positions.push(middle);
        positions.extend(later);
        Ok(positions)
    }

    /// The positions over one pitch. They start at this `offset`, which is a share of the even ones' spacing.
    pub fn positions(&self, offset: f64) -> Result<Vec<Weighted>> {
        let pitch = self.teeth.mounted.placement.pitch;
        let count = EVEN * self.density;
        let mut positions: Vec<Position> = Vec::new();
        for number in 0..count {
            let phase = pitch * (number as f64 + offset) / count as f64;
            positions.push(self.solve(phase, positions.last())?);
        }
        for number in 0..count {
            let next = (number + 1) % count;
            let more = self.between(
                &positions[number],
                &positions[next],
                i32::from(next == 0),
                HALVINGS,
            )?;
            positions.extend(more);
        }
        positions.sort_by(|a, b| a.lag.phase.total_cmp(&b.lag.phase));
        let phases: Vec<f64> = positions
            .iter()
            .map(|position| position.lag.phase)
            .collect();
        let count = phases.len();
        let weighted = |(number, position): (usize, Position)| {
            let around = phases[(number + 1) % count] - phases[(number + count - 1) % count];
            Weighted {
                position,
                travel: 0.5 * around.rem_euclid(pitch),
            }
        };
        Ok(positions.into_iter().enumerate().map(weighted).collect())
    }
}
