//! A rack's flank, checked and sampled once so that every search on it starts from a table.

use crate::rack::FlankBlock;
use crate::{Error, FlankPoint, Rack, Result};
use evolute_solvers::lanes::{LANES, Lanes, each};
use evolute_solvers::{linspace, root};
use std::sync::Arc;

/// Samples over the flank, about 0.02 module apart. A lone wiggle narrower than that is missed unless the
/// rack names it as a break.
const NODES: usize = 129;
/// A wavy flank gets more samples, until it has this many for each extreme of y″. With fewer, the searches would
/// miss some of the folds that the waves cut.
const NODES_PER_EXTREME: usize = 8;
const MOST_NODES: usize = 4097;
/// A smaller swing of y″ is no wave. It bends the flank less than the pitch circle of 2000 teeth is bent.
const LEAST_SWING: f64 = 1e-3;
/// Where the flank is probed between two nodes. No wave is in step with both the nodes and this irrational share.
const PROBE_SHARE: f64 = 0.381_966_011_25;
/// How far to each side of a break its two one-sided values are taken.
const BESIDE_BREAK: f64 = 1e-11;
/// Stands in for a slope of zero, so that x/y′ takes its limit, 0, on the pitch line.
const LEAST_SLOPE: f64 = 1e-20;

/// One entry of a flank's table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub height: f64,
    pub point: FlankPoint,
}

/// A checked flank, or its mirror −y(−x).
#[derive(Debug, Clone)]
pub struct Flank {
    rack: Arc<dyn Rack>,
    /// −1 for the mirror.
    sign: f64,
    reach: f64,
    nodes: Vec<Node>,
    breaks: Vec<f64>,
    straight: bool,
    gentle: bool,
}

impl Flank {
    /// Checks `rack` for heights within `reach` of the datum line.
    pub fn new(rack: Arc<dyn Rack>, reach: f64) -> Result<Self> {
        let mut breaks = rack.breaks();
        breaks.retain(|x| x.abs() < reach);
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let nodes = checked_nodes(rack.as_ref(), reach, &breaks)?;
        let straight = nodes.iter().all(|node| node.point.bend == 0.0);
        let gentle = is_gentle(&nodes);
        Ok(Self {
            rack,
            sign: 1.0,
            reach,
            nodes,
            breaks,
            straight,
            gentle,
        })
    }

    /// The flank −y(−x), which cuts the mating gear.
    pub fn mirror(&self) -> Self {
        Self {
            rack: self.rack.clone(),
            sign: -self.sign,
            reach: self.reach,
            nodes: self
                .nodes
                .iter()
                .rev()
                .map(|node| Node {
                    height: -node.height,
                    point: node.point.mirrored(-1.0),
                })
                .collect(),
            breaks: self.breaks.iter().rev().map(|x| -x).collect(),
            straight: self.straight,
            gentle: self.gentle,
        }
    }

    /// The flank at this height above the datum line. Beyond the heights that were checked, it goes on straight.
    #[inline]
    pub fn at(&self, height: f64) -> FlankPoint {
        let known = height.clamp(-self.reach, self.reach);
        self.orient(self.rack.at(self.sign * known))
            .continued(height - known)
    }

    /// [`Flank::at`] for a block of heights.
    #[doc(hidden)]
    #[inline(always)]
    pub fn at_lanes(&self, heights: &Lanes, points: &mut FlankBlock<LANES>) {
        self.rack
            .at_lanes(&each(|i| self.sign * heights[i]), points);
        points.update(|_, point| self.orient(point));
    }

    #[inline(always)]
    fn orient(&self, point: FlankPoint) -> FlankPoint {
        let is_level = point.slope == 0.0;
        let slope = if is_level { LEAST_SLOPE } else { point.slope };
        let bend = if is_level { 0.0 } else { point.bend };
        FlankPoint::new(point.offset, slope, bend).mirrored(self.sign)
    }

    /// Whether the flank is a straight line, and so cuts involutes.
    pub fn is_straight(&self) -> bool {
        self.straight
    }

    /// Whether its curvature is moderate and turns only a few times, so that few samples show all of it.
    #[doc(hidden)]
    #[inline]
    pub fn is_gentle(&self) -> bool {
        self.gentle
    }

    /// The heights at which the curvature jumps, in rising order.
    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The table's nodes strictly between two heights.
    pub(crate) fn nodes(&self, low: f64, high: f64) -> &[Node] {
        let first = self.nodes.partition_point(|node| node.height <= low);
        &self.nodes[first
            ..self
                .nodes
                .partition_point(|node| node.height < high)
                .max(first)]
    }

    /// The heights from `low` to `high` at which `f` of the height and the flank changes sign.
    pub(crate) fn crossings(
        &self,
        low: f64,
        high: f64,
        f: impl Fn(f64, FlankPoint) -> f64,
    ) -> Result<Vec<f64>> {
        let at = |x: f64| f(x, self.at(x));
        // A pole at a break is taken as a jump between its two sides.
        let between = |x: f64| {
            let near = self
                .breaks
                .iter()
                .find(|&&at| (x - at).abs() < BESIDE_BREAK && low < at && at < high);
            at(near.map_or(x, |at| {
                (at + BESIDE_BREAK.copysign(x - at)).clamp(low, high)
            }))
        };
        let inner = self
            .nodes(low, high)
            .iter()
            .map(|node| (node.height, f(node.height, node.point)));
        Ok(root::crossings(
            between,
            [(low, at(low))]
                .into_iter()
                .chain(inner)
                .chain([(high, at(high))]),
        )?
        .to_vec())
    }
}

impl Node {
    fn of(rack: &dyn Rack, height: f64) -> Self {
        Self {
            height,
            point: rack.at(height),
        }
    }
}

/// So many even nodes, and one on each side of each break.
fn sampled(rack: &dyn Rack, reach: f64, breaks: &[f64], count: usize) -> Vec<Node> {
    let mut heights: Vec<f64> = linspace(-reach, reach, count).collect();
    heights.retain(|x| breaks.iter().all(|at| (x - at).abs() > 1e-6));
    heights.extend(
        breaks
            .iter()
            .flat_map(|x| [x - BESIDE_BREAK, x + BESIDE_BREAK]),
    );
    heights.sort_by(f64::total_cmp);
    heights
        .into_iter()
        .map(|height| Node::of(rack, height))
        .collect()
}

/// A table that is fine enough to follow the flank, if that is sound.
fn checked_nodes(rack: &dyn Rack, reach: f64, breaks: &[f64]) -> Result<Vec<Node>> {
    let mut count = NODES;
    while count <= MOST_NODES {
        let nodes = sampled(rack, reach, breaks, count);
        let probe =
            |ends: &[Node]| ends[0].height + PROBE_SHARE * (ends[1].height - ends[0].height);
        let probes: Vec<Node> = nodes
            .windows(2)
            .map(|ends| Node::of(rack, probe(ends)))
            .collect();
        check_values(rack, &nodes)?;
        check_pressure_angle(rack, &nodes)?;
        let bends = nodes
            .iter()
            .zip(&probes)
            .flat_map(|(node, probe)| [node.point.bend, probe.point.bend]);
        if NODES_PER_EXTREME * count_extremes(bends) <= nodes.len() {
            check_derivatives(&nodes, &probes)?;
            return Ok(nodes);
        }
        count = 2 * count - 1;
    }
    Err(Error::Parameter {
        need: "the flank is too wavy to follow: it may have about 250 waves over the tool's whole height",
    })
}

/// How often y″ turns back by more than [`LEAST_SWING`].
fn count_extremes(mut bends: impl Iterator<Item = f64>) -> usize {
    let mut extremes = 0;
    let mut direction = 1.0;
    let mut furthest = bends.next().unwrap_or(0.0);
    for bend in bends {
        let advance = direction * (bend - furthest);
        if advance < -LEAST_SWING {
            extremes += 1;
            direction = -direction;
            furthest = bend;
        } else if advance > 0.0 {
            furthest = bend;
        }
    }
    extremes
}

/// Whether y″ stays moderate, and has at most four extremes.
fn is_gentle(nodes: &[Node]) -> bool {
    let changes: Vec<f64> = nodes
        .windows(2)
        .map(|pair| pair[1].point.bend - pair[0].point.bend)
        .filter(|change| change.abs() > 1e-9)
        .collect();
    let extremes = changes
        .windows(2)
        .filter(|pair| pair[0] * pair[1] < 0.0)
        .count();
    extremes <= 4 && nodes.iter().all(|node| node.point.bend.abs() < 10.0)
}

fn refuse(height: f64, fault: &'static str) -> Result<()> {
    // A root that is found just under the datum line would be printed as −0.0000.
    let height = if height.abs() < 5e-5 { 0.0 } else { height };
    Err(Error::Flank { height, fault })
}

/// Checks that the flank is finite, and passes through the origin. The error names the fault that is nearest to the
/// datum line.
fn check_values(rack: &dyn Rack, nodes: &[Node]) -> Result<()> {
    let is_finite = |point: FlankPoint| (point.offset + point.slope + point.bend).is_finite();
    let not_finite = nodes
        .iter()
        .filter(|node| !is_finite(node.point))
        .map(|node| node.height);
    if let Some(height) = not_finite.min_by(|a, b| a.abs().total_cmp(&b.abs())) {
        return refuse(height, "is not finite");
    }
    if rack.at(0.0).offset.abs() > 1e-3 {
        return refuse(0.0, "does not pass through the origin");
    }
    Ok(())
}

/// Checks that the pressure angle is positive. The error names the fault that is nearest to the datum line.
fn check_pressure_angle(rack: &dyn Rack, nodes: &[Node]) -> Result<()> {
    let sign_changes = root::crossings(
        |x| rack.at(x).slope,
        nodes.iter().map(|node| (node.height, node.point.slope)),
    )
    .map_err(Error::of_flank)?;
    let not_positive = nodes
        .iter()
        .filter(|node| node.point.slope <= 0.0)
        .map(|node| node.height);
    let nearest = sign_changes
        .into_iter()
        .chain(not_positive)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()));
    match nearest {
        Some(height) => refuse(
            height,
            "has no positive pressure angle, so that the tool would overhang,",
        ),
        None => Ok(()),
    }
}

/// Checks that y′ and y″ are the derivatives of y, and that y′ does not jump at a break.
fn check_derivatives(nodes: &[Node], probes: &[Node]) -> Result<()> {
    // Between two nodes, the mean of a derivative lies near the values that it takes there.
    let agrees = |mean: f64, values: [f64; 3]| {
        let least = values[0].min(values[1]).min(values[2]);
        let most = values[0].max(values[1]).max(values[2]);
        let slack = most - least + 1e-3 * (1.0 + most.abs());
        (least - slack..=most + slack).contains(&mean)
    };
    for (pair, probe) in nodes.windows(2).zip(probes) {
        let height = pair[0].height;
        let step = pair[1].height - height;
        let below = pair[0].point;
        let middle = probe.point;
        let above = pair[1].point;
        if step < 1e-6 {
            if (below.slope - above.slope).abs() > 1e-3 {
                return refuse(height, "has a corner");
            }
            continue;
        }
        let mean_slope = (above.offset - below.offset) / step;
        let mean_bend = (above.slope - below.slope) / step;
        // The slopes are positive, so only a pole can lower the flank. Near one they are steep enough to agree with anything.
        if mean_slope < -1e-3 {
            return refuse(height, "has a pole or a step");
        }
        if !agrees(mean_slope, [below.slope, middle.slope, above.slope])
            || !agrees(mean_bend, [below.bend, middle.bend, above.bend])
        {
            return refuse(
                height,
                "turns too sharply to follow, or does not match its own derivatives,",
            );
        }
    }
    Ok(())
}
