//! The forces of a set of springs.
//!
//! The gears' tables say how each force moves every other slice, and its own flattening comes on top. That depends on the force,
//! so the two are found in turn, by Newton's method.

use super::{Spring, Teeth, Work};
use crate::error::{Error, Result};
use crate::load::body::Support;
use crate::load::cycle::Patch;
use evolute_solvers::complementarity::{self, Node, Solution};

/// A flattening is found again once its force has changed by this share.
const STALE_FORCE: f64 = 0.1;
/// A force under this share of the load may change by that share of it, and is never flattened as less than the next.
const SLIGHT_FORCE: f64 = 1e-2;
const LEAST_FORCE: f64 = 1e-4;
/// The bodies' compliance is read again once a force as great as the load has moved this many modules along its flank. A lesser
/// one may move further.
const STALE_PLACE: f64 = 2e-3;
/// The forces have settled when none changes by more than this share of the greatest. Newton's method then leaves an error of
/// about its square.
const SETTLED: f64 = 1e-2;
/// After this many passes, a flattening is moved only this share of the way to its new force. A band on a worn flank may else hop
/// between two places for ever.
const UNDAMPED_PASSES: usize = 6;
const DAMPING: f64 = 0.25;
const MAX_PASSES: usize = 80;
/// A flank's flattening for each N/mm is about this many times Θ, until it is known.
const USUAL_FLATTENING: f64 = 2.8;
/// Across a face, a force counts as spread over two modules of flank at most, which flattens it by this many times Θ. A wider
/// band would leave a thin slice no compliance at all.
const LEAST_FLATTENING: f64 = 0.5;

/// A flattening, replaced by its tangent at the latest force.
struct Linear {
    node: Node,
    compliance: f64,
}

impl Teeth {
    /// Finds the springs' forces, starting from those that they have. The solution's approach is the lag.
    pub(super) fn settle(
        &self,
        springs: &mut [Spring],
        load: f64,
        is_near: bool,
        work: &mut Work,
    ) -> Result<Solution> {
        if is_near {
            self.refresh(springs, load, 1.0, work)?;
        }
        let mut patches: Vec<Patch> = springs.iter().map(Spring::patch).collect();
        let mut bodies = self.bodies(&patches);
        work.compliances += springs.len().pow(2);
        let mut nodes = Vec::with_capacity(springs.len());
        for pass in 0..MAX_PASSES {
            let mut matrix = bodies.clone();
            nodes.clear();
            for (index, spring) in springs.iter().enumerate() {
                let Linear { node, compliance } = self.linear(spring);
                *matrix.at(index, index) += compliance / spring.slice.width();
                nodes.push(node);
            }
            let solution = complementarity::solve(&matrix, &nodes, load)
                .map_err(|error| self.explained(error.into()))?;
            work.passes += 1;
            work.pivots += solution.pivots;

            let mut change: f64 = 0.0;
            let mut greatest: f64 = 0.0;
            for (spring, carried) in springs.iter_mut().zip(&solution.forces) {
                let force = carried / spring.slice.width();
                change = change.max((force - spring.force).abs());
                greatest = greatest.max(force);
                spring.force = force;
            }
            let damping = if pass < UNDAMPED_PASSES { 1.0 } else { DAMPING };
            let is_fresh = self.refresh(springs, load, damping, work)?;
            if !is_fresh && change < SETTLED * greatest {
                return Ok(solution);
            }
            let has_moved = |(spring, patch): (&Spring, &Patch)| {
                (spring.line.radii.pinion - patch.radii.pinion).abs() * spring.force
                    > STALE_PLACE * load
            };
            if is_fresh && springs.iter().zip(&patches).any(has_moved) {
                patches = springs.iter().map(Spring::patch).collect();
                bodies = self.bodies(&patches);
                work.compliances += springs.len().pow(2);
            }
        }
        Err(Error::solver(
            "the forces on the elastic teeth did not settle",
        ))
    }

    fn linear(&self, spring: &Spring) -> Linear {
        let unit = self.elasticity.compliance;
        let least = match self.support() {
            Support::Alone => f64::NEG_INFINITY,
            Support::Together => LEAST_FLATTENING * unit * self.helix.sec_helix,
        };
        let mut node = Node {
            touches: spring.force > 0.0,
            ..spring.node
        };
        let Some(known) = &spring.flattening else {
            return Linear {
                node,
                compliance: USUAL_FLATTENING * unit,
            };
        };
        let compliance = known.tangent(spring.force).max(least);
        node.gap += (known.compliance(spring.force).max(least) - compliance) * spring.force;
        Linear { node, compliance }
    }

    /// Flattens each spring whose force has left that of its flattening, at this share of the way to the new one. Returns
    /// whether there was any.
    fn refresh(
        &self,
        springs: &mut [Spring],
        load: f64,
        damping: f64,
        work: &mut Work,
    ) -> Result<bool> {
        let before = work.flattenings;
        for spring in springs.iter_mut().filter(|spring| spring.force > 0.0) {
            let force = match spring.flattening.as_ref().map(|known| known.force) {
                None => spring.force,
                Some(known)
                    if (spring.force - known).abs()
                        <= STALE_FORCE * (known + SLIGHT_FORCE * load) =>
                {
                    continue;
                }
                Some(known) => known + damping * (spring.force - known),
            };
            self.flatten(spring, force.max(LEAST_FORCE * load))?;
            work.flattenings += 1;
        }
        Ok(work.flattenings > before)
    }
}
