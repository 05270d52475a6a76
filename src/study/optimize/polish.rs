//! The local refinement of a search's best design.

use super::meter::Meter;
use super::problem::{Space, nudged};
use crate::error::Result;
use crate::study::threads::Stage;
use evolute_solvers::search::{Member, polish};
use std::cell::OnceCell;

/// The first simplex of each round in turn, as a share of the ranges.
const SIZES: [f64; 3] = [0.02, 0.005, 0.001];
/// A round with the largest simplex is never the last.
const LEAST_ROUNDS: u64 = 2;
const MOST_ROUNDS: u64 = 9;
/// The most steps of the simplex method for each free number. A step takes about two designs.
const STEPS: u64 = 60;

impl Space<'_> {
    /// The coordinates that are free numbers, and not choices.
    fn smooth_axes(&self) -> Vec<usize> {
        let axes = self.axes().enumerate();
        axes.filter_map(|(axis, (_, step))| step.is_none().then_some(axis))
            .collect()
    }

    /// About how many designs one run of the simplex method takes.
    fn run_length(&self) -> u64 {
        1 + 2 * STEPS * self.smooth_axes().len() as u64
    }

    /// About how many designs the polish takes, if its second round gains nothing.
    pub fn polish_length(&self) -> u64 {
        let choices = self.axes().count() - self.smooth_axes().len();
        LEAST_ROUNDS * (1 + 2 * choices as u64) * self.run_length()
    }

    /// Polishes the free numbers, and tries each choice's neighbours, for as long as either gains.
    pub fn polished(&self, mut best: Member, meter: &Meter) -> Result<Member> {
        for (round, size) in (1..=MOST_ROUNDS).zip(SIZES.into_iter().cycle()) {
            let before = best.objective();
            let may_be_last = size < SIZES[0];
            let starts = self.with_neighbours(&best.point);
            let rounds_left = u64::from(!may_be_last && round < MOST_ROUNDS);
            let mut runs_left = (1 + rounds_left) * starts.len() as u64;
            for start in starts {
                runs_left -= 1;
                let length = self.run_length();
                meter.begin(Stage::Polish, length, runs_left * length);
                let found = self.refined(&start, size, meter)?;
                if !best.score.covers(&found.score) {
                    best = found;
                }
            }
            if may_be_last && before - best.objective() <= 1e-7 * before.abs() {
                break;
            }
        }
        Ok(best)
    }

    /// A point, and those that differ from it by one step of one choice.
    fn with_neighbours(&self, point: &[f64]) -> Vec<Vec<f64>> {
        let mut points = vec![point.to_vec()];
        for (axis, (_, step)) in self.axes().enumerate() {
            let moves = step.into_iter().flat_map(|step| [-step, step]);
            points.extend(moves.filter_map(|by| nudged(point, axis, by)));
        }
        points
    }

    /// One run of the simplex method on the free numbers.
    fn refined(&self, start: &[f64], size: f64, meter: &Meter) -> Result<Member> {
        let smooth = self.smooth_axes();
        let whole = |numbers: &[f64]| {
            let mut point = start.to_vec();
            for (&axis, &number) in smooth.iter().zip(numbers) {
                point[axis] = number;
            }
            point
        };
        // The method cannot be interrupted, so once the caller stops it, it runs out on designs that cost nothing.
        let stop = OnceCell::new();
        let cost = |numbers: &[f64]| {
            if stop.get().is_some() {
                return f64::INFINITY;
            }
            let score = self.score(&whole(numbers));
            if let Err(error) = meter.count() {
                stop.get_or_init(|| error);
            }
            if score.violation == 0.0 {
                score.objectives[0]
            } else {
                f64::INFINITY
            }
        };
        let numbers: Vec<f64> = smooth.iter().map(|&axis| start[axis]).collect();
        let found = if smooth.is_empty() || cost(&numbers).is_infinite() {
            Ok(numbers)
        } else {
            polish(cost, &numbers, size, STEPS * smooth.len() as u64)
        };
        if let Some(error) = stop.into_inner() {
            return Err(error);
        }
        let point = whole(&found?);
        let score = self.score(&point);
        meter.count().map(|()| Member { point, score })
    }
}
