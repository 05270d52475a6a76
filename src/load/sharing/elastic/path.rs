//! The path of contact as the mounted teeth really run it, before they are loaded.

use crate::error::{Error, Result};
use crate::load::Grids;
use crate::load::kinematics::{Approach, Flanks, Place};
use crate::per_gear::Role;
use evolute_solvers::{Span, linspace};

/// Travels scanned in one pitch.
const PER_PITCH: f64 = 16.0;
/// The slices of a helical contact line's part on a tip.
const TIP_SLICES: usize = 8;
/// The slices over which a relief's gap grows by as much as the teeth bend.
const SLOPE_SLICES: usize = 8;

pub fn all_on_corners() -> Error {
    Error::input(
        "the tip corners carry the whole load, and the flanks none. The mesh's warnings show the \
         interference or the mounting error behind that",
    )
}

/// The unloaded teeth at even travels.
pub struct Scan<'a> {
    flanks: &'a Flanks,
    travels: Vec<f64>,
    approaches: Vec<Option<Approach>>,
}

impl<'a> Scan<'a> {
    pub fn new(flanks: &'a Flanks, [first, last]: [f64; 2], pitch: f64) -> Result<Self> {
        let travels: Vec<f64> =
            linspace(first, last, (PER_PITCH * (last - first) / pitch) as usize).collect();
        let approaches = travels
            .iter()
            .map(|&travel| flanks.approach(travel))
            .collect::<Result<_>>()?;
        Ok(Self {
            flanks,
            travels,
            approaches,
        })
    }

    /// The stretches of travel on which a condition holds, each found to within a `tolerance` on its inside.
    fn stretches(&self, holds: impl Fn(&Approach) -> bool, tolerance: f64) -> Result<Vec<Span>> {
        let mut ends = Vec::new();
        let mut inside = false;
        for (index, approach) in self.approaches.iter().enumerate() {
            if approach.as_ref().is_some_and(&holds) == inside {
                continue;
            }
            let mut before = self.travels[index.saturating_sub(1)];
            let mut after = self.travels[index];
            while after - before > tolerance {
                let middle = 0.5 * (before + after);
                let is_unchanged =
                    self.flanks.approach(middle)?.as_ref().is_some_and(&holds) == inside;
                if is_unchanged {
                    before = middle;
                } else {
                    after = middle;
                }
            }
            ends.push(if inside { before } else { after });
            inside = !inside;
        }
        ends.extend(self.travels.last().filter(|_| inside));
        Ok(ends.as_chunks().0.iter().copied().map(Span::from).collect())
    }

    /// The stretches on which flank meets flank.
    pub fn on_flanks(&self) -> Result<Vec<Span>> {
        let stretches = self.stretches(|approach| approach.place == Place::Flank, 1e-8)?;
        if stretches.is_empty() {
            return Err(all_on_corners());
        }
        Ok(stretches)
    }

    /// The travels at which the contact passes a jump in either flank's curvature.
    pub fn breaks(&self) -> Result<Vec<f64>> {
        let mut travels = Vec::new();
        for (gear, side) in Role::BOTH.into_iter().zip(self.flanks.sides.iter()) {
            for &radius in &side.breaks {
                let above =
                    self.stretches(|approach| approach.nearest.radii[gear] > radius, 1e-5)?;
                travels.extend(above.iter().flat_map(|span| span.ends()));
            }
        }
        Ok(travels)
    }

    /// Travels at which to cut a helical line near the path's two ends. The load peaks where the flank ends, so
    /// they crowd toward there from both sides. The teeth bend by about `bending`, in modules.
    pub fn cuts_at_ends(&self, stretches: &[Span], bending: f64, grids: Grids) -> Result<Vec<f64>> {
        let count = grids.count(TIP_SLICES) as i32;
        let steps = (-count / 2..=count).map(|step| f64::from(step) / f64::from(count));
        let mut cuts = Vec::new();
        for (end, sign) in [
            (stretches[0].start, -1.0),
            (stretches[stretches.len() - 1].end, 1.0),
        ] {
            let length = self.extension(end, sign, bending)?;
            cuts.extend(
                steps
                    .clone()
                    .map(|step| end + sign * step * step.abs() * length),
            );
        }
        Ok(cuts)
    }

    /// More such travels, where the gap between two flanks opens so fast that the load changes within a section.
    /// They go on until the gap has opened by this `depth`, as a share of the bending.
    pub fn cuts_on_slopes(&self, bending: f64, depth: f64, grids: Grids) -> Vec<f64> {
        let on_flanks = |approach: &Option<Approach>| {
            let approach = approach
                .as_ref()
                .filter(|approach| approach.place == Place::Flank);
            approach.map(|approach| approach.nearest.gap)
        };
        let gaps: Vec<Option<f64>> = self.approaches.iter().map(on_flanks).collect();
        let least = gaps.iter().flatten().copied().fold(f64::INFINITY, f64::min);
        let count = grids.count(SLOPE_SLICES);
        // The first level is where a relief begins.
        let levels = (0..(depth * count as f64).ceil() as usize)
            .map(|level| least + bending * (level as f64).max(0.05) / count as f64);
        let mut cuts = Vec::new();
        for (travels, gaps) in self.travels.windows(2).zip(gaps.windows(2)) {
            let [Some(from), Some(to)] = [gaps[0], gaps[1]] else {
                continue;
            };
            let shares = levels.clone().map(|level| (level - from) / (to - from));
            let crossed = shares.filter(|share| (0.0..1.0).contains(share));
            cuts.extend(crossed.map(|share| travels[0] + share * (travels[1] - travels[0])));
        }
        cuts
    }

    /// How far beyond a flank's `end` the gap has grown by this `depth`, going in the direction of `sign`.
    fn extension(&self, end: f64, sign: f64, depth: f64) -> Result<f64> {
        let gap = |travel: f64| {
            Ok::<_, Error>(
                self.flanks
                    .approach(travel)?
                    .map(|approach| approach.nearest.gap),
            )
        };
        // The gap of a tip grows with the square of the travel.
        let trial = 0.2;
        let grown = gap(end + sign * trial)?
            .zip(gap(end)?)
            .map_or(depth, |(far, near)| far - near);
        Ok(trial * (depth / grown.max(0.1 * depth)).sqrt())
    }
}
