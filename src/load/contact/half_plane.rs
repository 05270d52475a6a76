//! Two elastic half-planes, pressed together over any gap (Johnson, Contact Mechanics, section 2.4).
//!
//! A line force F closes the two surfaces by (2Θ/π) F ln(1/distance). Forces here are multiplied by Θ, which
//! makes them lengths, and pressures are then pure numbers. The pressure is even within each cell.

use crate::error::Result;
use evolute_solvers::complementarity::{self, Node, Response};
use evolute_solvers::quadrature::{log_kernel, mean_log_distance};
use std::f64::consts::FRAC_2_PI;

/// The cells at the peak are halved until its neighbours' pressures are this near to it.
const SETTLED: f64 = 1.5e-3;
/// No cell is halved below this width in modules, where the error of the flanks' tables would show.
const FINEST: f64 = 1e-5;
/// A peak that still rose by this share in the last two halvings stands on a corner, and has no bound.
const UNBOUNDED: f64 = 0.05;
/// The cells at the band's edges are halved this many times, for the sake of its width.
const EDGE_HALVINGS: u32 = 3;

/// A part of the surface.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub ends: [f64; 2],
    /// The mean gap with no load.
    pub gap: f64,
    /// The force. Before the cells are pressed, only whether it is positive counts, as a guess.
    pub force: f64,
}

/// Cells under their load.
#[derive(Debug, Clone)]
pub struct Pressed {
    pub cells: Vec<Cell>,
    pub load: f64,
    /// How far the two bodies have come together, at a unit's depth.
    pub approach: f64,
    /// That approach's derivative by the load.
    pub compliance: f64,
    pub response: Response,
}

/// A contact on cells that are fine at its edges and its peak.
#[derive(Debug, Clone)]
pub struct Refined {
    pub pressed: Pressed,
    /// The greatest pressure, as ever finer cells would give it.
    pub peak: f64,
    /// Whether they would give any. On a corner they rise without end.
    pub is_bounded: bool,
}

impl Cell {
    /// A cell of a `gap` that is known everywhere. Its mean is taken by Gauss's rule of two points.
    pub fn new(ends: [f64; 2], gap: &impl Fn(f64) -> f64, touches: bool) -> Self {
        let at =
            |sign: f64| gap(0.5 * (ends[0] + ends[1] + sign * (ends[1] - ends[0]) / 3f64.sqrt()));
        Self {
            ends,
            gap: 0.5 * (at(-1.0) + at(1.0)),
            force: f64::from(touches),
        }
    }

    pub fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    pub fn middle(&self) -> f64 {
        0.5 * (self.ends[0] + self.ends[1])
    }

    pub fn pressure(&self) -> f64 {
        self.force / self.width()
    }
}

impl Pressed {
    /// Shares a load among cells that lie in rising order.
    pub fn new(mut cells: Vec<Cell>, load: f64) -> Result<Self> {
        // The kernel is positive definite only if its unit of length is longer than the band.
        let unit = 2.0 * (cells[cells.len() - 1].ends[1] - cells[0].ends[0]);
        let log_unit = unit.ln();
        let ends: Vec<[f64; 2]> = cells.iter().map(|cell| cell.ends).collect();
        let node = |cell: &Cell| Node {
            gap: cell.gap,
            closing: 1.0,
            arm: 1.0,
            touches: cell.force > 0.0,
        };
        let nodes: Vec<Node> = cells.iter().map(node).collect();
        let solution = complementarity::solve(&log_kernel(&ends, unit, FRAC_2_PI), &nodes, load)?;
        for (cell, force) in cells.iter_mut().zip(solution.forces) {
            cell.force = force;
        }
        Ok(Self {
            cells,
            load,
            approach: solution.approach - FRAC_2_PI * log_unit * load,
            compliance: solution.compliance - FRAC_2_PI * log_unit,
            response: solution.response,
        })
    }

    pub fn touching(&self) -> impl Iterator<Item = &Cell> {
        self.response
            .touching()
            .iter()
            .map(|&cell| &self.cells[cell])
    }

    /// Whether the bodies would overlap at a place outside the cells, where this was the gap.
    pub fn overlaps_at(&self, place: f64, gap: f64) -> bool {
        let sunk = |cell: &Cell| -FRAC_2_PI * cell.force * mean_log_distance(cell.ends, [place; 2]);
        gap + self.touching().map(sunk).sum::<f64>() < self.approach
    }

    /// The cell with the greatest pressure.
    fn peak(&self) -> usize {
        let pressure = |cell: usize| self.cells[cell].pressure();
        (0..self.cells.len())
            .max_by(|&a, &b| pressure(a).total_cmp(&pressure(b)))
            .unwrap_or(0)
    }

    /// The same contact with finer cells at its edges and its peak.
    pub fn refined(mut self, gap: &impl Fn(f64) -> f64) -> Result<Refined> {
        let mut peaks = Vec::new();
        for halvings in 0.. {
            let cells = &self.cells;
            let peak = self.peak();
            let near = |cell: usize, reach: usize| {
                &cells[cell.saturating_sub(reach)..cells.len().min(cell + reach + 1)]
            };
            let is_level = |cell: &Cell| cell.pressure() > (1.0 - SETTLED) * cells[peak].pressure();
            let is_settled = near(peak, 1).iter().all(is_level);
            peaks.push(cells[peak].pressure());
            if halvings >= EDGE_HALVINGS {
                if is_settled {
                    return Ok(Refined {
                        peak: cells[peak].pressure(),
                        is_bounded: true,
                        pressed: self,
                    });
                }
                if cells[peak].width() < FINEST {
                    break;
                }
            }
            let mut finer = Vec::with_capacity(cells.len() + 12);
            for (index, cell) in cells.iter().enumerate() {
                let touches = cell.force > 0.0;
                let at_edge = near(index, 1)
                    .iter()
                    .any(|other| (other.force > 0.0) != touches);
                // Cells far from any that touch are dropped.
                if (at_edge && halvings < EDGE_HALVINGS)
                    || (!is_settled && index.abs_diff(peak) <= 2)
                {
                    let halves = [[cell.ends[0], cell.middle()], [cell.middle(), cell.ends[1]]];
                    finer.extend(halves.map(|ends| Cell::new(ends, gap, touches)));
                } else if near(index, 2).iter().any(|other| other.force > 0.0) {
                    finer.push(*cell);
                }
            }
            self = Self::new(finer, self.load)?;
        }
        let [earliest, earlier, last] =
            [5, 3, 1].map(|back| peaks[peaks.len().saturating_sub(back)]);
        let rise = last - earlier;
        // At a cusp the rises fall as a geometric series, which is summed. A cycloid's halves in two halvings.
        let ratio = (rise / (earlier - earliest).max(rise)).min(0.5);
        let peak = if rise > 0.0 {
            last + rise * ratio / (1.0 - ratio)
        } else {
            last
        };
        Ok(Refined {
            peak,
            is_bounded: rise < UNBOUNDED * last,
            pressed: self,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use evolute_solvers::quadrature::integral;
    use std::f64::consts::{FRAC_PI_2, PI};

    fn pressed(gap: &impl Fn(f64) -> f64, reach: [f64; 2], load: f64) -> Option<Refined> {
        let edges: Vec<f64> = evolute_solvers::linspace(reach[0], reach[1], 33).collect();
        let cells = edges
            .windows(2)
            .map(|ends| Cell::new([ends[0], ends[1]], gap, true));
        let pressed = Pressed::new(cells.collect(), load).unwrap();
        Some(pressed.refined(gap).unwrap()).filter(|found| found.is_bounded)
    }

    #[test]
    fn a_gap_that_is_a_power_has_its_closed_form() {
        let half_width: f64 = 0.03;
        for n in [2.0, 1.5] {
            // ∫₀¹ uᵏ/√(1 − u²) du, with u = sin t² to take out the pole at zero.
            let moment = |k: f64| {
                integral(
                    |t| 2.0 * t * (t * t).sin().powf(k),
                    0.0,
                    FRAC_PI_2.sqrt(),
                    8,
                )
            };
            let load = 0.2 * n * half_width.powf(n) * moment(n);
            let peak = 0.2 / PI * n * half_width.powf(n - 1.0) * moment(n - 2.0);
            let found = pressed(&|s: f64| 0.2 * s.abs().powf(n), [-0.047, 0.044], load).unwrap();
            let width: f64 = found.pressed.touching().map(Cell::width).sum();
            let pressure = found.peak;
            assert!(
                (pressure / peak - 1.0).abs() < 5e-3,
                "{n}: {pressure} against {peak}"
            );
            assert!(
                (0.5 * width / half_width - 1.0).abs() < 5e-3,
                "{n}: {width}"
            );
        }
    }

    #[test]
    fn a_parabola_sinks_as_weber_found() {
        let half_width: f64 = 0.03;
        let load = FRAC_PI_2 * 0.2 * half_width * half_width;
        let found = pressed(&|s: f64| 0.2 * s * s, [-0.047, 0.044], load).unwrap();
        let exact = FRAC_2_PI * load * ((2.0 / half_width).ln() + 0.5);
        assert!((found.pressed.approach / exact - 1.0).abs() < 1e-3);
    }

    #[test]
    fn a_corner_has_no_greatest_pressure() {
        assert!(pressed(&|s: f64| 0.01 * s.abs(), [-0.04, 0.05], 3e-4).is_none());
        assert!(pressed(&|s: f64| 0.01 * s, [0.0, 0.05], 3e-4).is_none());
    }
}
