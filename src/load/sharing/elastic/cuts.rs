//! The travels at which a helical contact line is cut, besides the fixed sections, because its load changes fast there.

use crate::load::Grids;
use crate::load::kinematics::Place;
use crate::unloaded::MountedPath;
use evolute_solvers::Span;

/// The slices of a line's part on a tip.
const TIP_SLICES: usize = 8;
/// The slices over which a relief's gap grows by as much as the teeth bend.
const SLOPE_SLICES: usize = 8;
/// Where a relief has opened the gap by so many times the bending, the load has passed its peak, and is gone. Each cut up to
/// the first gets a position of its own. A peak that lay deeper would be read between two positions, and come out too low.
const PEAK_DEPTH: f64 = 0.35;
const UNLOADED_DEPTH: f64 = 2.0;

/// The cuts for one path and one load.
#[derive(Debug, Default)]
pub struct Cuts {
    /// All of them, in rising order.
    pub travels: Vec<f64>,
    /// Those at which the load may peak.
    pub near_peaks: Vec<f64>,
}

impl Cuts {
    /// The cuts for flanks that meet over these `travels`, and teeth that bend by about so many modules.
    pub fn new(path: &MountedPath, travels: Span, bending: f64, grids: Grids) -> Self {
        let at_ends = at_ends(path, travels, bending, grids);
        let with_slopes =
            |depth: f64| [&at_ends[..], &on_slopes(path, bending, depth, grids)].concat();
        let mut travels = with_slopes(UNLOADED_DEPTH);
        travels.extend(at_digging_tip(path, bending));
        travels.sort_by(f64::total_cmp);
        Self {
            travels,
            near_peaks: with_slopes(PEAK_DEPTH),
        }
    }
}

/// The load peaks where the flank ends, so these cuts crowd toward there from both sides.
fn at_ends(path: &MountedPath, travels: Span, bending: f64, grids: Grids) -> Vec<f64> {
    let count = grids.count(TIP_SLICES) as i32;
    let mut cuts = Vec::new();
    for (end, outward) in [(travels.start, -1.0), (travels.end, 1.0)] {
        let length = extension(path, end, outward, bending);
        let steps = (-count / 2..=count).map(|step| f64::from(step) / f64::from(count));
        cuts.extend(steps.map(|step| end + outward * step * step.abs() * length));
    }
    cuts
}

/// Cuts about the travel at which a tip digs in deepest, if it is then further ahead of the flanks than the teeth bend.
fn at_digging_tip(path: &MountedPath, bending: f64) -> Vec<f64> {
    let deepest = path.nodes().min_by(|a, b| a.gap.total_cmp(&b.gap));
    let Some(deepest) = deepest.filter(|node| node.gap + bending < least_on_flanks(path)) else {
        return Vec::new();
    };
    let beside = |share: f64| {
        deepest.travel + share * extension(path, deepest.travel, share.signum(), bending)
    };
    [-1.0, -0.3, 0.3, 1.0].map(beside).into()
}

fn least_on_flanks(path: &MountedPath) -> f64 {
    let on_flanks = path.nodes().filter(|node| node.place == Place::Flank);
    on_flanks.map(|node| node.gap).fold(f64::INFINITY, f64::min)
}

/// How far beyond a flank's `end` the gap has grown by this `depth`.
fn extension(path: &MountedPath, end: f64, outward: f64, depth: f64) -> f64 {
    /// The gap of a tip grows with the square of the travel, so it is read once, this far out.
    const TRIAL: f64 = 0.2;
    let both = path.at(end + outward * TRIAL).zip(path.at(end));
    let grown = both.map_or(depth, |(far, near)| far.gap - near.gap);
    TRIAL * (depth / grown.max(0.1 * depth)).sqrt()
}

/// Cuts at even steps of the gap between two flanks, until that has opened by this `depth`, as a share of the bending.
fn on_slopes(path: &MountedPath, bending: f64, depth: f64, grids: Grids) -> Vec<f64> {
    let least = least_on_flanks(path);
    let count = grids.count(SLOPE_SLICES) as f64;
    let mut cuts = Vec::new();
    for step in 0..(depth * count).ceil() as usize {
        // The first level is where a relief begins.
        let level = least + bending * (step as f64).max(0.05) / count;
        let crossings = path.crossings(|node| node.gap - level).into_iter();
        let is_on_flanks = |travel: &f64| {
            path.at(*travel)
                .is_some_and(|node| node.place == Place::Flank)
        };
        cuts.extend(
            crossings
                .map(|crossing| crossing.travel)
                .filter(is_on_flanks),
        );
    }
    cuts
}
