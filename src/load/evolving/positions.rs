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
/// The pitch is cut into this many parts, which threads can solve side by side.
pub const PARTS: usize = 12;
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
    /// The share of the even positions' spacing at which they start.
    pub offset: f64,
}

impl Pass<'_> {
    fn solve(&self, phase: f64, near: Option<&Position>) -> Result<Position> {
        crate::interrupt::check()?;
        let start = near.map(|near| self.teeth.start_from(near));
        self.teeth.solve(phase, self.load, start.as_ref())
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
        let one_way = |from: &Position, to: &Position, shift: i32| {
            let differs = |spring: &Spring| {
                let same = to
                    .springs
                    .binary_search_by_key(&(spring.tooth + shift, spring.section), |other| {
                        (other.tooth, other.section)
                    });
                self.differs(spring, same.ok().map(|found| &to.springs[found]))
            };
            from.springs.iter().any(differs)
        };
        one_way(before, after, renumbered) || one_way(after, before, -renumbered)
    }

    /// Adds the positions that are needed between the last of some `positions` and a `later` one, which counts as so many `pitches`
    /// later than it was solved.
    fn add_before(
        &self,
        positions: &mut Vec<Position>,
        later: &Position,
        pitches: i32,
        halvings: u32,
    ) -> Result<()> {
        let last = &positions[positions.len() - 1];
        if halvings == 0 || !self.is_far(last, later, pitches) {
            return Ok(());
        }
        let end = later.lag.phase + f64::from(pitches) * self.teeth.mounted.placement.pitch;
        let middle = self.solve(last.lag.phase.midpoint(end), Some(last))?;
        self.add_before(positions, &middle, 0, halvings - 1)?;
        positions.push(middle);
        self.add_before(positions, later, pitches, halvings - 1)
    }

    /// The even positions of each part.
    fn evens(&self) -> usize {
        EVEN * self.density / PARTS
    }

    /// The phase of one of a part's even positions.
    fn phase(&self, part: usize, number: usize) -> f64 {
        let count = self.evens() * PARTS;
        self.teeth.mounted.placement.pitch * ((part * self.evens() + number) as f64 + self.offset)
            / count as f64
    }

    /// The first position of a part.
    pub fn first(&self, part: usize) -> Result<Position> {
        self.solve(self.phase(part, 0), None)
    }

    /// The positions of a part, from its own among the `firsts` up to the next part's.
    pub fn part(&self, firsts: &[Position], part: usize) -> Result<Vec<Position>> {
        let mut positions = Vec::with_capacity(2 * self.evens());
        positions.push(firsts[part].clone());
        for number in 1..self.evens() {
            let next = self.solve(self.phase(part, number), positions.last())?;
            self.add_before(&mut positions, &next, 0, HALVINGS)?;
            positions.push(next);
        }
        self.add_before(
            &mut positions,
            &firsts[(part + 1) % PARTS],
            i32::from(part + 1 == PARTS),
            HALVINGS,
        )?;
        Ok(positions)
    }
}
