//! Two elastic bodies that are pressed together at a set of nodes.
//!
//! The forces f and the approach λ satisfy
//!
//! ```text
//! f ≥ 0      C f + gap − closing λ ≥ 0      one of the two is 0 at each node      Σ arm f = load
//! ```
//!
//! The method is block principal pivoting. Where it stops making progress it exchanges one node at a
//! time, by Murty's rule, which cannot cycle.

use crate::lanes::dot;
use crate::symmetric::{Eliminated, Symmetric};
use crate::{Error, Result};

/// After this many passes that do not lower the count of wrong nodes, only one node is exchanged in a pass.
const MAX_STALLED_PASSES: u32 = 3;
/// An overlap under this share of the deflection is rounding error.
const ROUNDING: f64 = 1e-10;

/// One place at which the bodies may touch.
#[derive(Debug, Clone, Copy, Default)]
pub struct Node {
    /// The gap with no force and no approach.
    pub gap: f64,
    /// The part of the gap that a unit approach closes.
    pub closing: f64,
    /// How much of the load a unit force carries.
    pub arm: f64,
    /// A first guess at whether the node touches. A good guess saves passes.
    pub touches: bool,
}

/// The state in which the bodies carry the load.
#[derive(Debug, Clone)]
pub struct Solution {
    /// The force at each node.
    pub forces: Vec<f64>,
    /// The approach λ.
    pub approach: f64,
    /// Its derivative by the load, while the same nodes touch.
    pub compliance: f64,
    /// How many sets of touching nodes were tried.
    pub pivots: usize,
    /// How the forces would change.
    pub response: Response,
}

/// The linear response of the forces to small changes, while the same nodes touch. Its vectors have only those nodes.
#[derive(Debug, Clone)]
pub struct Response {
    touching: Vec<usize>,
    factors: Eliminated,
    arms: Vec<f64>,
    by_load: Vec<f64>,
    compliance: f64,
}

impl Response {
    /// The numbers of the nodes that touch.
    pub fn touching(&self) -> &[usize] {
        &self.touching
    }

    /// The change of the forces for a unit more of load.
    pub fn to_load(&self) -> &[f64] {
        &self.by_load
    }

    /// Replaces a `change` of the gaps by the change of the forces at the same load.
    /// Returns the change of the approach.
    pub fn to_gaps(&self, change: &mut [f64]) -> f64 {
        self.factors.solve(change.as_chunks_mut::<1>().0);
        let lost_load = dot(&self.arms, change);
        for (force, by_load) in change.iter_mut().zip(&self.by_load) {
            *force = lost_load * by_load - *force;
        }
        lost_load * self.compliance
    }
}

/// Solves the problem for a full, positive definite `compliance` and a positive `load`.
pub fn solve(compliance: &Symmetric, nodes: &[Node], load: f64) -> Result<Solution> {
    let closes_at = |node: &Node| node.gap / node.closing;
    let first = (0..nodes.len())
        .min_by(|&a, &b| closes_at(&nodes[a]).total_cmp(&closes_at(&nodes[b])))
        .ok_or(Error::Singular("a contact with no nodes"))?;
    // Gaps count from the first touch, so that a light load's deflection is not lost in their rounding error.
    let first_touch = closes_at(&nodes[first]);
    let gap = |node: usize| nodes[node].gap - nodes[node].closing * first_touch;
    let mut touches: Vec<bool> = nodes.iter().map(|node| node.touches).collect();
    let mut fewest_wrong = usize::MAX;
    let mut passes_left = MAX_STALLED_PASSES;
    for pivots in 1..=50 + 20 * nodes.len() {
        touches[first] |= !touches.contains(&true);
        let mut active = Vec::with_capacity(nodes.len());
        active.extend((0..nodes.len()).filter(|&node| touches[node]));
        let factors = compliance.among(&active).factorise("the contact")?;
        // The forces for a unit of approach, and those that would close the gaps.
        let mut solved: Vec<[f64; 2]> = active
            .iter()
            .map(|&node| [nodes[node].closing, gap(node)])
            .collect();
        factors.solve(&mut solved);
        let carried = |part: usize| -> f64 {
            active
                .iter()
                .zip(&solved)
                .map(|(&node, forces)| nodes[node].arm * forces[part])
                .sum()
        };
        let stiffness = carried(0);
        let approach = (load + carried(1)) / stiffness;
        if !approach.is_finite() {
            return Err(Error::NotFinite(load));
        }
        let mut forces = vec![0.0; nodes.len()];
        for (&node, [by_approach, by_gaps]) in active.iter().zip(&solved) {
            forces[node] = approach * by_approach - by_gaps;
        }
        let is_wrong = |&node: &usize| {
            if touches[node] {
                return forces[node] < 0.0;
            }
            let deflection_by = |&other: &usize| compliance.get(node, other) * forces[other];
            let deflection: f64 = active.iter().map(deflection_by).sum();
            deflection + gap(node) - nodes[node].closing * approach < -ROUNDING * approach.abs()
        };
        let wrong: Vec<usize> = (0..nodes.len()).filter(is_wrong).collect();
        if wrong.is_empty() {
            return Ok(Solution {
                forces,
                pivots,
                approach: first_touch + approach,
                compliance: stiffness.recip(),
                response: Response {
                    arms: active.iter().map(|&node| nodes[node].arm).collect(),
                    touching: active,
                    factors,
                    by_load: solved
                        .iter()
                        .map(|[by_approach, _]| by_approach / stiffness)
                        .collect(),
                    compliance: stiffness.recip(),
                },
            });
        }
        if wrong.len() < fewest_wrong {
            fewest_wrong = wrong.len();
            passes_left = MAX_STALLED_PASSES;
        } else {
            passes_left = passes_left.saturating_sub(1);
        }
        let exchanged = if passes_left > 0 { wrong.len() } else { 1 };
        for &node in &wrong[..exchanged] {
            touches[node] = !touches[node];
        }
    }
    Err(Error::NotConverged("the contact"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn random_problems_meet_every_condition() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for size in 1..40 {
            let mut real = |low: f64, high: f64| random.random_range(low..high);
            let shapes: Vec<[f64; 3]> =
                (0..size).map(|_| [0; 3].map(|_| real(-1.0, 1.0))).collect();
            let compliance = Symmetric::new(size, |a, b| {
                crate::lanes::dot(&shapes[a], &shapes[b]) + if a == b { 0.1 } else { 0.0 }
            });
            let node = |_| {
                let closing = real(0.7, 1.0);
                Node {
                    gap: real(-1.0, 1.0),
                    closing,
                    arm: closing * real(0.98, 1.02),
                    touches: real(0.0, 1.0) > 0.5,
                }
            };
            let nodes: Vec<Node> = (0..size).map(node).collect();
            let found = solve(&compliance, &nodes, 2.0).unwrap();
            let mut carried = 0.0;
            for (i, node) in nodes.iter().enumerate() {
                let moved: f64 = (0..size)
                    .map(|j| compliance.get(i, j) * found.forces[j])
                    .sum();
                let gap = moved + node.gap - node.closing * found.approach;
                assert!(found.forces[i] >= 0.0 && gap > -1e-9);
                assert!((found.forces[i] * gap).abs() < 1e-9);
                carried += node.arm * found.forces[i];
            }
            assert!((carried - 2.0).abs() < 1e-10);

            let touching = found.response.touching();
            let mut change: Vec<f64> = touching.iter().map(|_| real(-1e-7, 1e-7)).collect();
            let mut opened = nodes.clone();
            for (&node, change) in touching.iter().zip(&change) {
                opened[node].gap += change;
            }
            let again = solve(&compliance, &opened, 2.0).unwrap();
            let approach = found.response.to_gaps(&mut change);
            assert!((again.approach - found.approach - approach).abs() < 1e-12);
            for (&node, change) in touching.iter().zip(change) {
                assert!((again.forces[node] - found.forces[node] - change).abs() < 1e-12);
            }
        }
    }
}
