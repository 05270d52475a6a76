//! The sections of a solid whose teeth change across the face, and what lies between them.

use crate::error::{Problem, Result};
use crate::output::figure::Point;
use evolute_solvers::Span;

/// The sections to start from, and the most that a solid may have.
const FEWEST_SECTIONS: usize = 5;
const MAX_SECTIONS: usize = 500;
/// The places between two sections at which the loft is compared with the surface.
const CHECKS: usize = 7;

/// An outline at a share of the face width from z = 0. All sections of a body have as many points.
#[derive(Debug, Clone, PartialEq)]
pub struct Section {
    pub share: f64,
    pub outline: Vec<Point>,
}

/// How a solid goes from one section to the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Loft {
    Straight,
    /// By cubics, whose slope at each section is that of the parabola through it and its neighbours.
    Smooth,
}

/// A lofted number, and its derivative by the share of the width.
#[derive(Debug, Clone, Copy)]
pub struct Lofted {
    pub value: f64,
    pub rate: f64,
}

impl Loft {
    /// What lies at a `share`, if each of the sections at `shares` has this `value`.
    pub fn at(self, shares: &[f64], value: impl Fn(usize) -> f64, share: f64) -> Lofted {
        let last = shares.len() - 1;
        let from = shares
            .partition_point(|&known| known <= share)
            .clamp(1, last)
            - 1;
        let chord =
            |from: usize| (value(from + 1) - value(from)) / (shares[from + 1] - shares[from]);
        let slope = |own: usize| {
            if self == Self::Straight || last < 2 {
                return chord(from);
            }
            let middle = own.clamp(1, last - 1);
            let [a, b, c] = [middle - 1, middle, middle + 1].map(|section| shares[section]);
            chord(middle - 1)
                + (chord(middle) - chord(middle - 1)) * (2.0 * shares[own] - a - b) / (c - a)
        };
        // Hermite's cubic is the chord, plus what the slopes at its ends add to that.
        let leaving = slope(from) - chord(from);
        let arriving = slope(from + 1) - chord(from);
        let length = shares[from + 1] - shares[from];
        let t = (share - shares[from]) / length;
        let u = 1.0 - t;
        Lofted {
            value: value(from) + length * t * (chord(from) + u * (leaving * u - arriving * t)),
            rate: chord(from) + leaving * u * (u - 2.0 * t) + arriving * t * (t - 2.0 * u),
        }
    }

    /// The shares of sections between which it follows some `depths` within a tolerance. Those are given for any share.
    pub fn shares(self, depths: impl Fn(f64) -> Vec<f64>, tolerance: f64) -> Result<Vec<f64>> {
        let mut shares: Vec<f64> = Span::new(0.0, 1.0).points(FEWEST_SECTIONS).collect();
        while shares.len() <= MAX_SECTIONS {
            let known: Vec<Vec<f64>> = shares.iter().map(|&share| depths(share)).collect();
            let is_missed = |share: f64| {
                let lofted = |probe: usize| {
                    self.at(&shares, |section| known[section][probe], share)
                        .value
                };
                let mut found = depths(share).into_iter().enumerate();
                found.any(|(probe, depth)| (lofted(probe) - depth).abs() > tolerance)
            };
            let steps = shares.windows(2).map(|ends| Span::new(ends[0], ends[1]));
            let coarse =
                steps.filter(|step| step.points(CHECKS + 2).skip(1).take(CHECKS).any(is_missed));
            let middles: Vec<f64> = coarse.map(Span::middle).collect();
            if middles.is_empty() {
                return Ok(shares);
            }
            shares.extend(middles);
            shares.sort_by(f64::total_cmp);
        }
        let message = format!("would take over {MAX_SECTIONS} sections across the face: raise it");
        Err(Problem::about("tolerance", message).into())
    }
}

/// These shares, with enough between them that the whole width would have at least `count` steps.
pub fn divided(shares: &[f64], count: f64) -> Vec<f64> {
    let mut all = vec![shares[0]];
    for ends in shares.windows(2) {
        let step = Span::new(ends[0], ends[1]);
        all.extend(
            step.points((count * step.length()).ceil() as usize + 1)
                .skip(1),
        );
    }
    all
}
