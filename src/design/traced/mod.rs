//! The line of action of any two flanks: the places at which they are tangent, traced from their own shapes.
//!
//! Conjugate flanks give the line that their rack gives. Where that folds, or has a cusp of curvature, the line of flanks
//! that are not conjugate may break. So it has *branches*, each with heights of its own.

mod flank;
mod tangency;

pub use flank::{GearFlank, RackCut};
pub use tangency::Tangency;

use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::Placement;
use evolute_profiles::Frame;
use evolute_solvers::intervals::Intervals;
use evolute_solvers::{Span, root};
use tangency::Mates;

/// The longest step of progress between two nodes, as in the table of a rack's flank.
const STEP: f64 = 0.02;
/// A step is halved if the line turns by more than this in it. Then the search between two nodes cannot stray to another line.
const MOST_TURN: f64 = 0.05;
/// So is one in which the condition's steepness changes by more than this share, so that it cannot leap over a fold.
const MOST_STEEPENING: f64 = 0.3;
/// A step this short may turn by any angle, as the line does where a flank's curvature jumps. If it fails, the branch ends.
const FINEST_STEP: f64 = 1e-8;
/// The greatest change of the offset in such a step.
const LONGEST_LEAP: f64 = 1e-6;
/// A branch is followed this far beyond a tip circle, and for so many nodes each way at most.
const BEYOND_TIP: f64 = 0.25;
const MOST_NODES: usize = 4000;
/// The steps of progress and of offset at which a start for a branch is looked for.
const SEED_STEP: f64 = 0.05;

/// A stretch of the line, as nodes of rising height.
type Branch = Vec<Tangency>;

/// How far a branch is followed.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Reach {
    /// While both points are on the real teeth.
    Teeth,
    /// Along the flanks' curves, past an undercut, a fillet or a tip.
    Curves,
}

/// The line on which two flanks are tangent.
#[derive(Debug)]
pub struct TracedLine {
    mates: Mates,
    tips: PerGear<f64>,
    /// In the order of their heights.
    branches: Vec<Branch>,
}

fn heights_of(branch: &Branch) -> Span {
    Span::new(
        branch[0].touch.height,
        branch[branch.len() - 1].touch.height,
    )
}

fn progresses_of(branch: &Branch) -> Span {
    Span::new(branch[0].progress(), branch[branch.len() - 1].progress())
}

impl TracedLine {
    /// The line of two flanks whose tips have these radii. `None` if they are nowhere tangent.
    pub fn new(
        flanks: PerGear<Box<dyn GearFlank>>,
        frames: PerGear<Frame>,
        tips: PerGear<f64>,
        placement: Placement,
    ) -> Option<Self> {
        let spans = flanks
            .each_ref()
            .map(|flank| flank.pieces().hull().unwrap_or_default());
        let mut line = Self {
            mates: Mates {
                flanks,
                frames,
                placement,
            },
            tips,
            branches: Vec::new(),
        };
        // The branch that is found first keeps its heights, so the search starts from the middle of the flanks.
        let whole = Span::new(
            0.5 * (spans.pinion.start - spans.wheel.end),
            0.5 * (spans.pinion.end - spans.wheel.start),
        );
        let mut progresses: Vec<f64> = whole
            .points(2 + (whole.length() / SEED_STEP) as usize)
            .collect();
        progresses.sort_by(|a, b| {
            (a - whole.middle())
                .abs()
                .total_cmp(&(b - whole.middle()).abs())
        });
        for progress in progresses {
            if line
                .branches
                .iter()
                .any(|branch| progresses_of(branch).holds(progress))
            {
                continue;
            }
            if let Some(seed) = line.seed(progress, spans) {
                line.add_branch(vec![seed], Reach::Teeth);
            }
        }
        // Only now may the branches go on over what is cut away, where they cannot take a real contact's heights.
        for place in 0..line.branches.len() {
            let branch = line.branches.remove(place);
            line.add_branch(branch, Reach::Curves);
        }
        (!line.branches.is_empty()).then_some(line)
    }

    /// A tangency of the two real flanks at this progress, and at a height that no branch has.
    fn seed(&self, progress: f64, spans: PerGear<Span>) -> Option<Tangency> {
        let on_pinion = Span::new(spans.pinion.start - progress, spans.pinion.end - progress);
        let offsets = on_pinion.overlap(Span::new(
            spans.wheel.start + progress,
            spans.wheel.end + progress,
        ));
        if offsets.length() <= 0.0 {
            return None;
        }
        let excess = |offset: f64| self.mates.excess(progress, offset);
        let samples = offsets.points(2 + (offsets.length() / SEED_STEP) as usize);
        // A radial point of a flank is a pole of the condition. The next progress is tried then.
        let roots = root::crossings(excess, samples.map(|offset| (offset, excess(offset)))).ok()?;
        let found = roots
            .into_iter()
            .filter_map(|offset| self.mates.sound_tangency(progress, offset));
        found
            .filter(|found| self.mates.is_real(found))
            .find(|found| !self.heights().holds(found.touch.height))
    }

    /// Follows the line both ways from some `known` nodes, and keeps it as a branch.
    fn add_branch(&mut self, known: Branch, reach: Reach) {
        let height = known[0].touch.height;
        let place = self
            .branches
            .partition_point(|branch| heights_of(branch).end < height);
        let free = Span::new(
            place
                .checked_sub(1)
                .map_or(f64::MIN, |below| heights_of(&self.branches[below]).end),
            self.branches
                .get(place)
                .map_or(f64::MAX, |above| heights_of(above).start),
        );
        let mut branch = self.follow(known[0], Role::Wheel, free, reach);
        let above = self.follow(known[known.len() - 1], Role::Pinion, free, reach);
        branch.reverse();
        branch.extend(known);
        branch.extend(above);
        if branch.len() > 1 {
            self.branches.insert(place, branch);
        }
    }

    /// The nodes after the `last` toward one gear's tip, as far as the line is sound and within the `free` heights.
    fn follow(&self, mut last: Tangency, toward: Role, free: Span, reach: Reach) -> Branch {
        let is_open = |next: &Tangency| {
            free.surrounds(next.touch.height)
                && (reach == Reach::Curves || self.mates.is_real(next))
        };
        let mut nodes = Vec::new();
        let mut step = STEP;
        while last.radii[toward] < self.tips[toward] + BEYOND_TIP && nodes.len() < MOST_NODES {
            let next = self.step(&last, toward.sign() * step);
            match next.filter(is_open) {
                Some(next) => {
                    nodes.push(next);
                    last = next;
                    step = STEP.min(2.0 * step);
                }
                None if step > FINEST_STEP => step *= 0.5,
                None => break,
            }
        }
        nodes
    }

    /// The node that lies a step of progress from the `last`, if the line runs smoothly to it.
    fn step(&self, last: &Tangency, step: f64) -> Option<Tangency> {
        let next = self.mates.sound_tangency(
            last.progress() + step,
            last.offset() + step * last.offset_rate,
        )?;
        let change = next.offset() - last.offset();
        let turn_to = |rate: f64| (rate.atan() - last.offset_rate.atan()).abs();
        let is_smooth = if step.abs() > FINEST_STEP {
            turn_to(next.offset_rate).max(turn_to(change / step)) < MOST_TURN
                && (next.steepness / last.steepness - 1.0).abs() < MOST_STEEPENING
        } else {
            change.abs() < LONGEST_LEAP
        };
        let goes_on = (next.touch.height - last.touch.height) * step > 0.0;
        (is_smooth && goes_on).then_some(next)
    }

    /// The heights at which the flanks are tangent.
    pub fn heights(&self) -> Intervals {
        self.branches.iter().map(heights_of).collect()
    }

    /// The tangency at a height, or at the nearest one that has any. Its travel is NaN if a search fails.
    pub fn at(&self, height: f64) -> Tangency {
        let away = |branch: &&Branch| (heights_of(branch).clamp(height) - height).abs();
        let nearest = self
            .branches
            .iter()
            .min_by(|a, b| away(a).total_cmp(&away(b)));
        let branch = nearest.unwrap_or(&self.branches[0]);
        let above = branch
            .partition_point(|node| node.touch.height < height)
            .clamp(1, branch.len() - 1);
        let low = &branch[above - 1];
        let high = &branch[above];
        if height <= low.touch.height {
            return *low;
        } else if height >= high.touch.height {
            return *high;
        }
        self.between(low, high, height).unwrap_or_else(|| {
            let mut failed = *low;
            failed.touch.travel = f64::NAN;
            failed
        })
    }

    /// The tangency at a height between two neighbouring nodes.
    fn between(&self, low: &Tangency, high: &Tangency, height: f64) -> Option<Tangency> {
        let progresses = Span::new(low.progress(), high.progress());
        let offsets = Span::new(low.offset(), high.offset());
        let mut found = None;
        let miss = |progress: f64| {
            found = self
                .mates
                .tangency(progress, offsets.at_share(progresses.share(progress)));
            found.map_or((f64::NAN, f64::NAN), |found| {
                let miss = found.touch.height - height;
                // A height is the difference of two radii, and is no more exact than they are.
                let is_rounding = miss.abs() < 8.0 * f64::EPSILON * (found.radii.pinion + 10.0);
                (if is_rounding { 0.0 } else { miss }, found.height_rate)
            })
        };
        let share = Span::new(low.touch.height, high.touch.height).share(height);
        root::newton(
            miss,
            progresses.start,
            progresses.end,
            progresses.at_share(share),
        )
        .ok()?;
        let mut found = found?;
        found.touch.height = height;
        Some(found)
    }

    /// The heights in a span at which a `measure` changes sign, in rising order.
    pub fn crossings(&self, heights: Span, measure: impl Fn(&Tangency) -> f64) -> Result<Vec<f64>> {
        let at = |height: f64| measure(&self.at(height));
        let nodes = self
            .branches
            .iter()
            .flatten()
            .filter(|node| heights.surrounds(node.touch.height));
        let samples = [(heights.start, at(heights.start))]
            .into_iter()
            .chain(nodes.map(|node| (node.touch.height, measure(node))))
            .chain([(heights.end, at(heights.end))]);
        Ok(root::crossings(at, samples)?.to_vec())
    }

    /// The stretches of a span of heights on which a `measure` is not negative.
    pub fn stretches(
        &self,
        heights: Span,
        measure: impl Fn(&Tangency) -> f64,
    ) -> Result<Vec<Span>> {
        let mut cuts = self.crossings(heights, &measure)?;
        if measure(&self.at(heights.start)) >= 0.0 {
            cuts.insert(0, heights.start);
        }
        cuts.push(heights.end);
        Ok(cuts
            .as_chunks()
            .0
            .iter()
            .map(|&ends| Span::from(ends))
            .collect())
    }

    /// The same over the whole line, from its lowest height to its greatest. A stretch may span the gap between two branches.
    pub fn stretches_where(&self, measure: impl Fn(&Tangency) -> f64) -> Result<Vec<Span>> {
        self.stretches(self.heights().hull().unwrap_or_default(), measure)
    }
}
