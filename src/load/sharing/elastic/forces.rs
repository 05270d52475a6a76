//! The forces at solved positions over one pitch, and at any travel and place between them.

use super::teeth::{Position, Teeth};
use crate::error::{Error, Result};
use crate::load::cycle::{Lag, Patch};
use crate::load::kinematics::{Flanks, Track};
use evolute_solvers::{Span, linspace, periodic};

/// The even positions over one pitch that are halved at least once.
const POSITIONS: usize = 16;
/// A step is halved while its middle is further than this from the mean of its ends: in a share of the load,
/// and of the lag's swing. The middle is kept, which leaves a quarter of that.
const FORCE_TOLERANCE: f64 = 4e-3;
const LAG_TOLERANCE: f64 = 8e-3;
/// Two kinks can hide in one step and leave its middle on the line. So no force may change by this share in one.
const STEEPEST: f64 = 0.3;
/// No step is halved that is shorter than this many pitches. A helix rounds the kinks, and needs fewer.
const SHORTEST: f64 = 1e-4;
const SHORTEST_SLANTED: f64 = 0.01;
/// With this many pitches of advance, the load moves along with the contact lines more than it stays in place.
const SLANTED: f64 = 0.3;

/// What is kept of a position.
#[derive(Debug, Clone)]
pub struct Solved {
    pub lag: Lag,
    /// In the order of the teeth, and then of the face.
    pub patches: Vec<Patch>,
    /// The sum of normal force times sliding speed, for each mm of face and unit of travel.
    pub sliding_work: f64,
}

/// Positions from the start of contact to one pitch later.
#[derive(Debug)]
pub struct Forces {
    pub positions: Vec<Solved>,
    pitch: f64,
    advance: f64,
}

impl Solved {
    fn new(position: &Position, flanks: &Flanks) -> Self {
        let springs = position.springs.iter();
        let work = springs.clone().map(|spring| {
            spring.force * spring.slice.width() * spring.sliding(flanks) / spring.site.tilt_cos
        });
        Self {
            lag: position.lag,
            patches: springs.map(|spring| spring.patch()).collect(),
            sliding_work: work.sum(),
        }
    }

    fn line(&self, tooth: i32) -> &[Patch] {
        let start = self.patches.partition_point(|patch| patch.tooth < tooth);
        let end = self.patches.partition_point(|patch| patch.tooth <= tooth);
        &self.patches[start..end]
    }

    /// The force on a pair of teeth at a place across the face. It is taken as linear between the slices' middles,
    /// and on to the line's ends.
    fn force(&self, tooth: i32, place: f64) -> f64 {
        let line = self.line(tooth);
        let own = line.partition_point(|patch| patch.slice.to < place);
        let Some(patch) = line.get(own).filter(|patch| patch.slice.from <= place) else {
            return 0.0;
        };
        let [before, after] = [own.wrapping_sub(1), own + 1].map(|other| line.get(other));
        let neighbour = if place < patch.slice.middle() {
            before.or(after)
        } else {
            after.or(before)
        };
        neighbour.map_or(patch.force, |other| {
            let share =
                (place - patch.slice.middle()) / (other.slice.middle() - patch.slice.middle());
            patch.force + share * (other.force - patch.force)
        })
    }
}

impl Forces {
    /// Solves enough positions that all between them can be interpolated. Flank meets flank on `stretches`,
    /// and the load of a helical line may peak at the travels `near_peaks`.
    pub fn new(
        teeth: &Teeth,
        flanks: &Flanks,
        stretches: &[Span],
        near_peaks: &[f64],
    ) -> Result<Self> {
        let Track { pitch, advance, .. } = teeth.track;
        let start = stretches[0].start;
        let solve = |phase: f64| -> Result<Solved> {
            Ok(Solved::new(
                &teeth.position(phase, std::slice::from_ref(flanks), None)?,
                flanks,
            ))
        };
        // Where a flank's contact ends at a face, the force has a kink, and a tip's share of it jumps.
        let ends = stretches.iter().flat_map(
            |Span {
                 start: first,
                 end: last,
             }| [first - 1e-7, *first, *last, last + 1e-7],
        );
        let events: Vec<f64> = if advance == 0.0 {
            ends.collect()
        } else {
            // The load peaks on the short lines with which a pair enters at one face, and leaves at the other.
            let middle = 0.5 * (start + stretches[stretches.len() - 1].end);
            let short_line = |&cut: &f64| if cut < middle { cut } else { cut + advance };
            let at_faces = stretches
                .iter()
                .flat_map(|span| span.ends())
                .flat_map(|end| [end, end + advance]);
            at_faces.chain(near_peaks.iter().map(short_line)).collect()
        };
        let even = linspace(start, start + pitch, teeth.grids.count(POSITIONS) + 1);
        let phases = periodic::wrapped(even.chain(events), start, pitch);
        let mut open = phases
            .into_iter()
            .rev()
            .map(solve)
            .collect::<Result<Vec<_>>>()?;

        let lags = || open.iter().map(|solved| solved.lag.loaded);
        let swing = lags().fold(f64::MIN, f64::max) - lags().fold(f64::MAX, f64::min);
        let bending = open[0].lag.loaded - open[0].lag.unloaded;
        let density = teeth.grids.density();
        let strictness = density * density;
        let lag_tolerance = LAG_TOLERANCE * swing.max(0.05 * bending) / strictness;
        let force_tolerance = FORCE_TOLERANCE * teeth.hertz.tangential_load / strictness;
        let shortest = (advance / 16.0).clamp(SHORTEST * pitch, SHORTEST_SLANTED * pitch) / density;
        let is_slanted = advance > SLANTED * pitch;

        let mut positions = Vec::from_iter(open.pop());
        // Whether the step up to each open position is known to be short enough.
        let mut short_enough = vec![false; open.len()];
        while let Some((end, is_short)) = open.pop().zip(short_enough.pop()) {
            let last = &positions[positions.len() - 1];
            if is_short || end.lag.phase - last.lag.phase < shortest {
                positions.push(end);
                continue;
            }
            let middle = solve(0.5 * (last.lag.phase + end.lag.phase))?;
            let misses = |patch: &Patch| {
                let [before, after] =
                    [last, &end].map(|solved| solved.force(patch.tooth, patch.slice.middle()));
                let miss = (patch.force - 0.5 * (before + after)).abs();
                if advance > 0.0 {
                    return miss > 4.0 * force_tolerance;
                }
                miss > force_tolerance
                    || (after - before).abs() > STEEPEST * teeth.hertz.tangential_load
            };
            let lag_miss = middle.lag.loaded - 0.5 * (last.lag.loaded + end.lag.loaded);
            let is_straight = lag_miss.abs() < lag_tolerance
                && (is_slanted || !middle.patches.iter().any(misses));
            open.extend([end, middle]);
            short_enough.extend([is_straight; 2]);
        }
        let forces = Self {
            positions,
            pitch,
            advance,
        };
        forces.check(teeth)?;
        Ok(forces)
    }

    /// Fails if the teeth bend so far that the model's range is left.
    fn check(&self, teeth: &Teeth) -> Result<()> {
        let Span {
            start: first,
            end: last,
        } = teeth.reach();
        let margin = 0.1 * self.pitch;
        let is_far = |patch: &Patch| {
            patch.force > 0.0 && (patch.travel < first + margin || patch.travel > last - margin)
        };
        let bends_far =
            |solved: &Solved| solved.lag.loaded - solved.lag.unloaded > teeth.hertz.module;
        if self
            .positions
            .iter()
            .any(|solved| bends_far(solved) || solved.patches.iter().any(is_far))
        {
            return Err(Error::input(
                "the teeth bend too far, or touch too far from their path, for a linear model: lower the load, \
                 or check center_error and the unit of youngs_modulus",
            ));
        }
        let yields = |solved: &Solved| solved.lag.loaded > solved.lag.unloaded;
        if !self.positions.iter().all(yields) {
            return Err(teeth.explained(Error::solver("the teeth do not yield to their load")));
        }
        Ok(())
    }

    /// Whether the flanks carry nothing at any position.
    pub fn is_all_on_tips(&self) -> bool {
        let mut lags = self.positions.iter().map(|solved| solved.lag);
        lags.all(|lag| lag.on_tips >= lag.force)
    }

    /// Whether any pair carries load between two travels.
    pub fn presses_between(&self, first: f64, last: f64) -> bool {
        let mut patches = self.positions.iter().flat_map(|solved| &solved.patches);
        patches.any(|patch| patch.force > 0.0 && (first..=last).contains(&patch.travel))
    }

    /// The pair that is at a travel in the section at a place, and the two positions on either side of that moment.
    fn around(&self, travel: f64, place: f64) -> Between<'_> {
        let start = self.positions[0].lag.phase;
        let front = travel + place * self.advance;
        let tooth = ((front - start) / self.pitch).floor();
        let phase = front - tooth * self.pitch;
        let after = self
            .positions
            .partition_point(|solved| solved.lag.phase < phase);
        let after = after.clamp(1, self.positions.len() - 1);
        let ends = [&self.positions[after - 1], &self.positions[after]];
        let share = (phase - ends[0].lag.phase) / (ends[1].lag.phase - ends[0].lag.phase);
        Between {
            tooth: tooth as i32,
            phase,
            ends,
            weights: [1.0 - share, share],
        }
    }

    /// The force in N/mm at a travel, in the section at a place across the face.
    pub fn at(&self, travel: f64, place: f64) -> f64 {
        let between = self.around(travel, place);
        // A slanted line is read where it has the same travel, so that the peak at its end is not smeared.
        // Beside a face, it is followed only as far as the face allows.
        let [before, after] = between
            .ends
            .map(|solved| (solved.lag.phase - between.phase).abs());
        let slant = if self.advance > SLANTED * self.pitch {
            let room = (place / before.max(1e-12)).min((1.0 - place) / after.max(1e-12));
            room.min(self.advance.recip())
        } else {
            0.0
        };
        let force = |solved: &Solved| {
            let moved = slant * (solved.lag.phase - between.phase);
            solved.force(between.tooth, (place + moved).clamp(0.0, 1.0))
        };
        between.mean(force).max(0.0)
    }

    /// The sum of all the forces at that moment, for each mm of the whole face.
    pub fn total(&self, travel: f64, place: f64) -> f64 {
        self.around(travel, place).mean(|solved| solved.lag.force)
    }

    /// The pairs that carry load when the middle of the face is at this travel.
    pub fn pairs(&self, travel: f64) -> u32 {
        let between = self.around(travel, 0.5);
        let nearer = between.ends[usize::from(between.weights[1] > 0.5)];
        let lines = nearer.patches.chunk_by(|a, b| a.tooth == b.tooth);
        lines
            .filter(|line| line.iter().any(|patch| patch.force > 0.0))
            .count() as u32
    }
}

/// A moment between two positions.
struct Between<'a> {
    tooth: i32,
    phase: f64,
    ends: [&'a Solved; 2],
    weights: [f64; 2],
}

impl Between<'_> {
    fn mean(&self, value: impl Fn(&Solved) -> f64) -> f64 {
        self.weights[0] * value(self.ends[0]) + self.weights[1] * value(self.ends[1])
    }
}
