//! The shear stress under a band of pressure, in the plane across the contact line. Friction is left out.

use crate::load::contact::{Band, Strip};
use evolute_solvers::linspace;
use std::f64::consts::PI;

/// The greatest principal shear stress in MPa, and where it is in mm.
#[derive(Debug, Clone, Copy)]
pub struct Shear {
    pub stress: f64,
    pub across: f64,
    pub depth: f64,
}

/// The principal shear stress at a point under strips of pressure. It is the sum of Flamant's solution
/// (Johnson, Contact Mechanics, section 2.2), with the deviator as a complex number.
pub fn at(strips: &[Strip], across: f64, depth: f64) -> f64 {
    let mut sum = [0.0; 2];
    for strip in strips {
        for (end, sign) in strip.ends.into_iter().zip([-1.0, 1.0]) {
            let offset = across - end;
            let size = sign * strip.pressure / (depth * depth + offset * offset);
            sum = [sum[0] + size * depth, sum[1] + size * offset];
        }
    }
    depth / PI * sum[0].hypot(sum[1])
}

pub fn greatest(band: &Band) -> Shear {
    let Some(strips) = &band.strips else {
        // On the axis of Hertz's ellipse, τ = p (ζ − ζ²/√(1 + ζ²)) at ζ half widths.
        let zeta = (0.5 * (5f64.sqrt() - 1.0)).sqrt();
        return Shear {
            stress: band.pressure * (zeta - zeta * zeta / zeta.hypot(1.0)),
            across: 0.0,
            depth: 0.5 * band.width * zeta,
        };
    };
    greatest_under(strips, band.width)
}

/// A search over a grid, and then by ever shorter steps.
fn greatest_under(strips: &[Strip], width: f64) -> Shear {
    let shear = |across: f64, depth: f64| Shear {
        stress: at(strips, across, depth),
        across,
        depth,
    };
    let greater = |a: Shear, b: Shear| if b.stress > a.stress { b } else { a };
    let peak = strips
        .iter()
        .max_by(|a, b| a.pressure.total_cmp(&b.pressure));
    let columns = linspace(strips[0].middle(), strips[strips.len() - 1].middle(), 9)
        .chain(peak.map(Strip::middle));
    let depths = [0.01, 0.03, 0.1, 0.2, 0.4].map(|share| share * width);
    let grid = columns.flat_map(|across| depths.map(|depth| shear(across, depth)));
    let mut best = grid.fold(shear(0.0, width), greater);
    let mut step = 0.4;
    while step > 2e-3 {
        let Shear { across, depth, .. } = best;
        let moves = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]];
        // The depth has a lower limit. Nearer to the surface, the steps between the strips would cause false peaks.
        let tried = moves.map(|[by, down]| {
            shear(
                across + by * step * depth,
                (depth * (1.0 + down * step)).max(1e-3 * width),
            )
        });
        let next = tried.into_iter().fold(best, greater);
        step *= if next.stress > best.stress * (1.0 + 1e-9) {
            1.0
        } else {
            0.5
        };
        best = next;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_under_hertzs_ellipse_finds_johnsons_figures() {
        let band = Band {
            pressure: 1000.0,
            width: 0.2,
            radius: 1.0,
            strips: None,
            is_bounded: true,
        };
        for found in [
            greatest(&band),
            greatest_under(&band.to_strips(48), band.width),
        ] {
            assert!((found.stress - 300.0).abs() < 1.0, "{found:?}");
            assert!(
                (found.depth - 0.078).abs() < 1e-3 && found.across.abs() < 1e-3,
                "{found:?}"
            );
        }
    }
}
