//! The path of contact as mounted: where one pair of teeth alone would touch at each travel, and after what lag.
//!
//! It is a table. Between two nodes the gap is Hermite's cubic, since its rate is known: the wheel follows the pinion in the
//! ratio of the two lever arms of their common normal.

use super::gap::Flanks;
use super::meeting::{Line, Place};
use crate::error::{Error, Result};

use evolute_solvers::Span;

/// A corner that faces a flank with a smaller lever arm than this, as a share of the working radius, could not drive it.
pub const LEAST_ARM: f64 = 0.05;
/// The steps in one pitch while the teeth nearly touch. A contact of another kind that is shorter than half a step can be
/// missed, unless it changes the gap.
const STEPS: f64 = 8.0;
/// The table ends where the gap is this much wider than its least, or after so many pitches each way.
const WIDEST_GAP: f64 = 1.5;
const MOST_PITCHES: f64 = 64.0;
/// The gap's error is about a sixteenth of this, plus the share below of how much wider it is than its least.
const TOLERANCE: f64 = 2e-9;
const RELATIVE_TOLERANCE: f64 = 1e-4;
/// A change in what touches is found to this travel. Where the gap is wider than its least by `FAR`, no load can close it,
/// and the second suffices.
const FINEST_STEP: f64 = 1e-8;
const FINEST_FAR_STEP: f64 = 1e-3;
const FAR: f64 = 0.2;
/// A shorter step with one kind of contact is not halved. What it still misses is the error of the sides' tables: at an undercut's
/// edge they can have two least gaps a nanometre apart, and the search finds either.
const FINEST_EVEN_STEP: f64 = 1e-4;
/// Smooth flanks need a few hundred samples, and a measured one some thousands.
const MOST_SAMPLES: usize = 200_000;

/// One pair of teeth at one travel.
#[derive(Debug, Clone, Copy)]
pub struct PathNode {
    pub travel: f64,
    /// How far the wheel would have to lag to touch, along its working circle.
    pub gap: f64,
    /// The gap's derivative by the travel.
    rate: f64,
    /// The gap along the normal that a unit of lag closes.
    pub closing: f64,
    /// The common normal there.
    pub line: Line,
    pub place: Place,
}

/// A travel, and the teeth there if one can drive the other.
#[derive(Debug, Clone, Copy)]
struct Sample {
    travel: f64,
    node: Option<PathNode>,
}

/// The table, in the order of travel.
#[derive(Debug, Clone)]
pub struct MountedPath {
    samples: Vec<Sample>,
}

impl Sample {
    fn new(flanks: &Flanks, travel: f64) -> Result<Self> {
        let node = flanks.approach(travel)?.and_then(|approach| {
            let line = Line::of(&approach);
            let arms = flanks.arms(&line);
            (arms.min() > LEAST_ARM).then_some(PathNode {
                travel,
                gap: approach.nearest.gap,
                rate: 1.0 - arms.pinion / arms.wheel,
                closing: arms.wheel,
                line,
                place: approach.place,
            })
        });
        Ok(Self { travel, node })
    }

    fn gap(&self) -> f64 {
        self.node.map_or(f64::INFINITY, |node| node.gap)
    }

    fn place(&self) -> Option<Place> {
        self.node.map(|node| node.place)
    }
}

impl PathNode {
    /// The teeth at a travel between this node and the `next`. All but the gap is taken as straight.
    #[inline]
    fn toward(&self, next: &Self, travel: f64) -> Self {
        let step = next.travel - self.travel;
        let share = (travel - self.travel) / step;
        let straight = |from: f64, to: f64| from + share * (to - from);
        let rise = next.gap - self.gap;
        let bow = (1.0 - share) * (step * self.rate - rise) - share * (step * next.rate - rise);
        Self {
            travel,
            gap: self.gap + share * (rise + (1.0 - share) * bow),
            rate: straight(self.rate, next.rate),
            closing: straight(self.closing, next.closing),
            line: self.line.toward(&next.line, share),
            place: if share < 1.0 { self.place } else { next.place },
        }
    }
}

impl MountedPath {
    /// Follows two flanks from their deepest mesh outward, both ways.
    pub(super) fn new(flanks: &Flanks, pitch: f64) -> Result<Self> {
        let first = Sample::new(flanks, flanks.deepest_travel())?;
        let mut least = first.gap();
        let mut coarse = vec![first];
        for direction in [-1.0, 1.0] {
            let mut last = first;
            loop {
                let excess = (last.gap() - least).max(0.0);
                let steps = (STEPS / (1.0 + 10.0 * excess)).max(2.0);
                last = Sample::new(flanks, last.travel + direction * pitch / steps)?;
                coarse.push(last);
                least = least.min(last.gap());
                let pitches = (last.travel - first.travel).abs() / pitch;
                let is_apart = last.node.is_none() || last.gap() > least + WIDEST_GAP;
                // Within the first pitch, a corner may pass a place at which it cannot drive.
                if is_apart && pitches > 1.0 || pitches > MOST_PITCHES {
                    break;
                }
            }
        }
        coarse.sort_by(|a, b| a.travel.total_cmp(&b.travel));
        let mut path = Self {
            samples: vec![coarse[0]],
        };
        for ends in coarse.windows(2) {
            path.add_up_to(flanks, ends[0], ends[1], least)?;
        }
        Ok(path)
    }

    /// Adds as many samples after `from` as the tolerances ask for, and then `to`.
    fn add_up_to(&mut self, flanks: &Flanks, from: Sample, to: Sample, least: f64) -> Result<()> {
        if self.samples.len() > MOST_SAMPLES {
            return Err(Error::solver(
                "the gap between the flanks is too rough to follow",
            ));
        }
        let excess = (from.gap().min(to.gap()) - least).max(0.0);
        let finest = if excess < FAR {
            FINEST_STEP
        } else {
            FINEST_FAR_STEP
        };
        if to.travel - from.travel < finest || from.node.is_none() && to.node.is_none() {
            self.samples.push(to);
            return Ok(());
        }
        let middle = Sample::new(flanks, from.travel.midpoint(to.travel))?;
        let tolerance =
            TOLERANCE + 1e-12 * flanks.sides.pinion.reach.end + RELATIVE_TOLERANCE * excess;
        let is_smooth = match (from.node, middle.node, to.node) {
            (Some(before), Some(found), Some(after)) => {
                let expected = before.toward(&after, middle.travel);
                before.place == found.place
                    && found.place == after.place
                    && ((found.gap - expected.gap).abs() < tolerance
                        || to.travel - from.travel < FINEST_EVEN_STEP)
            }
            _ => false,
        };
        if is_smooth {
            self.samples.extend([middle, to]);
            return Ok(());
        }
        for (start, end) in [(from, middle), (middle, to)] {
            // While a change of place is closed in on, the half beside it soon needs no test of its own.
            let is_slight = |(before, after): (PathNode, PathNode)| {
                before.place == after.place
                    && (after.rate - before.rate).abs() * (after.travel - before.travel) < tolerance
            };
            if from.place() != to.place() && start.node.zip(end.node).is_some_and(is_slight) {
                self.samples.push(end);
            } else {
                self.add_up_to(flanks, start, end, least)?;
            }
        }
        Ok(())
    }

    /// The travels that the table covers.
    pub fn span(&self) -> Span {
        Span::new(
            self.samples[0].travel,
            self.samples[self.samples.len() - 1].travel,
        )
    }

    pub fn nodes(&self) -> impl Iterator<Item = &PathNode> {
        self.samples
            .iter()
            .filter_map(|sample| sample.node.as_ref())
    }

    /// The steps from each node to the next, where the teeth can drive each other all along.
    pub fn steps(&self) -> impl Iterator<Item = Span> {
        let steps = self.samples.array_windows();
        steps.filter_map(|[from, to]| Some(Span::new(from.node?.travel, to.node?.travel)))
    }

    /// The teeth at a travel, if one can drive the other there.
    #[inline]
    pub fn at(&self, travel: f64) -> Option<PathNode> {
        let after = self
            .samples
            .partition_point(|sample| sample.travel <= travel);
        let before = self.samples.get(after.checked_sub(1)?)?.node.as_ref()?;
        Some(before.toward(self.samples.get(after)?.node.as_ref()?, travel))
    }

    /// The stretches of travel on which flank meets flank.
    pub fn on_flanks(&self) -> Vec<Span> {
        let runs = self.samples.chunk_by(|a, b| a.place() == b.place());
        runs.filter(|run| run.len() > 1 && run[0].place() == Some(Place::Flank))
            .map(|run| Span::new(run[0].travel, run[run.len() - 1].travel))
            .collect()
    }

    /// The travels at which a `measure` of the teeth passes through zero, if it is straight between the nodes.
    pub fn crossings(&self, measure: impl Fn(&PathNode) -> f64) -> Vec<Crossing> {
        let crossing = |ends: &[Sample]| {
            let before = measure(ends[0].node.as_ref()?);
            let after = measure(ends[1].node.as_ref()?);
            let step = Span::new(ends[0].travel, ends[1].travel);
            ((before < 0.0) != (after < 0.0)).then(|| Crossing {
                travel: step.at_share(before / (before - after)),
                step,
            })
        };
        self.samples.windows(2).filter_map(crossing).collect()
    }
}

/// Where a measure passes through zero.
#[derive(Debug, Clone, Copy)]
pub struct Crossing {
    pub travel: f64,
    /// The step of the table that holds it.
    pub step: Span,
}
