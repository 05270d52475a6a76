//! CMA-ES with negative weights: an evolution strategy that adapts its covariance to the shape of the cost.
//!
//! It needs a few hundred points where differential evolution needs thousands, and tolerates kinks. The equations
//! and constants are those of Hansen, The CMA Evolution Strategy: A Tutorial (2016), figure 6 and table 1. The
//! crate `cmaes` would bring a second `nalgebra`, and cannot let its caller rank a generation.

use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

/// The distribution from which points are drawn.
#[derive(Debug, Clone)]
pub struct Strategy {
    random: ChaCha8Rng,
    rates: Rates,
    mean: DVector<f64>,
    step: f64,
    covariance: DMatrix<f64>,
    /// The square root of the covariance matrix, and its inverse.
    root: DMatrix<f64>,
    inverse_root: DMatrix<f64>,
    /// The evolution paths of the step size and of the covariance.
    step_path: DVector<f64>,
    covariance_path: DVector<f64>,
}

/// The learning rates, under the tutorial's symbols.
#[derive(Debug, Clone)]
struct Rates {
    weights: Vec<f64>,
    mu_eff: f64,
    c_sigma: f64,
    d_sigma: f64,
    c_c: f64,
    c_1: f64,
    c_mu: f64,
}

impl Rates {
    /// Eq. (49) to (58), for `n` dimensions.
    fn new(n: f64, size: usize) -> Self {
        let raw: Vec<f64> = (1..=size)
            .map(|rank| (0.5 * (size + 1) as f64 / rank as f64).ln())
            .collect();
        let (good, bad) = raw.split_at(size / 2);
        let total = |part: &[f64]| part.iter().sum::<f64>().abs();
        let effective =
            |part: &[f64]| total(part).powi(2) / part.iter().map(|w| w * w).sum::<f64>();
        let mu_eff = effective(good);
        let c_sigma = (mu_eff + 2.0) / (n + mu_eff + 5.0);
        let c_1 = 2.0 / ((n + 1.3).powi(2) + mu_eff);
        let c_mu =
            (2.0 * (mu_eff - 1.75 + mu_eff.recip()) / ((n + 2.0).powi(2) + mu_eff)).min(1.0 - c_1);
        let negative = (1.0 + c_1 / c_mu)
            .min(1.0 + 2.0 * effective(bad) / (mu_eff + 2.0))
            .min((1.0 - c_1 - c_mu) / (n * c_mu));
        let scaled = |&w: &f64| {
            if w > 0.0 {
                w / total(good)
            } else {
                negative * w / total(bad)
            }
        };
        Self {
            weights: raw.iter().map(scaled).collect(),
            mu_eff,
            c_sigma,
            d_sigma: 1.0 + 2.0 * (((mu_eff - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0) + c_sigma,
            c_c: (4.0 + mu_eff / n) / (n + 4.0 + 2.0 * mu_eff / n),
            c_1,
            c_mu,
        }
    }
}

impl Strategy {
    /// An isotropic distribution about `start`, with the standard deviation `step`.
    pub fn new(start: &[f64], step: f64, seed: u64) -> Self {
        let n = start.len();
        // The population size is an even number, somewhat above that of eq. (48).
        let size = 2 * (3 + (1.5 * (n as f64).ln()) as usize);
        Self {
            random: ChaCha8Rng::seed_from_u64(seed),
            rates: Rates::new(n as f64, size),
            mean: DVector::from_column_slice(start),
            step,
            covariance: DMatrix::identity(n, n),
            root: DMatrix::identity(n, n),
            inverse_root: DMatrix::identity(n, n),
            step_path: DVector::zeros(n),
            covariance_path: DVector::zeros(n),
        }
    }

    /// The greatest standard deviation along an axis.
    pub fn spread(&self) -> f64 {
        self.step * self.covariance.diagonal().max().sqrt()
    }

    /// Raises the spread to this size if it is less, and keeps the shape that has been learnt.
    pub fn widen(&mut self, spread: f64) {
        self.step *= (spread / self.spread()).max(1.0);
    }

    /// The points of the next generation, by eq. (38) to (40).
    pub fn draw(&mut self) -> Vec<Vec<f64>> {
        let mut point = || {
            // Box and Muller's normal deviate.
            let normal = DVector::from_fn(self.mean.len(), |_, _| {
                let size: f64 = self.random.random();
                let turn: f64 = self.random.random();
                (-2.0 * (1.0 - size).ln()).sqrt() * (TAU * turn).cos()
            });
            (&self.mean + self.step * &self.root * normal)
                .as_slice()
                .to_vec()
        };
        (0..self.rates.weights.len()).map(|_| point()).collect()
    }

    /// Learns from that generation's points, best first, by eq. (41) to (47).
    pub fn learn(&mut self, ranked: &[Vec<f64>]) {
        let Rates {
            ref weights,
            mu_eff,
            c_sigma,
            d_sigma,
            c_c,
            c_1,
            c_mu,
        } = self.rates;
        let n = self.mean.len() as f64;
        let moves: Vec<DVector<f64>> = ranked
            .iter()
            .map(|point| (DVector::from_column_slice(point) - &self.mean) / self.step)
            .collect();
        let weighted = || moves.iter().zip(weights);
        let mean_move: DVector<f64> = weighted().map(|(y, w)| y * w.max(0.0)).sum();
        self.mean += self.step * &mean_move;

        let gain = |rate: f64| (rate * (2.0 - rate) * mu_eff).sqrt();
        self.step_path =
            (1.0 - c_sigma) * &self.step_path + gain(c_sigma) * &self.inverse_root * &mean_move;
        let expected_length = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let length = self.step_path.norm() / expected_length;
        self.step *= (c_sigma / d_sigma * (length - 1.0)).exp();

        let is_steady = f64::from(length < 1.4 + 2.0 / (n + 1.0));
        self.covariance_path =
            (1.0 - c_c) * &self.covariance_path + is_steady * gain(c_c) * &mean_move;
        self.covariance *= 1.0 + c_1 * ((1.0 - is_steady) * c_c * (2.0 - c_c) - 1.0)
            - c_mu * weights.iter().sum::<f64>();
        self.covariance += c_1 * &self.covariance_path * self.covariance_path.transpose();
        for (y, &w) in weighted() {
            let w = if w < 0.0 {
                w * n / (&self.inverse_root * y).norm_squared()
            } else {
                w
            };
            self.covariance += c_mu * w * y * y.transpose();
        }
        self.update_roots();
    }

    /// Computes the square root of the covariance and its inverse from the eigenvalues.
    fn update_roots(&mut self) {
        let eigen = self.covariance.clone().symmetric_eigen();
        let least = 1e-14 * eigen.eigenvalues.max();
        let power = |exponent: f64| {
            let values = eigen
                .eigenvalues
                .map(|value| value.max(least).powf(exponent));
            &eigen.eigenvectors * DMatrix::from_diagonal(&values) * eigen.eigenvectors.transpose()
        };
        self.root = power(0.5);
        self.inverse_root = power(-0.5);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_narrow_slanted_crease_to_its_end() {
        let cost = |x: &[f64]| {
            let crease: f64 = x.windows(2).map(|two| (two[0] - two[1]).abs()).sum();
            30.0 * crease + (x[0] - 0.8).abs()
        };
        for dimensions in [1, 2, 5] {
            let mut strategy = Strategy::new(&vec![0.2; dimensions], 0.2, 1);
            let mut best = f64::MAX;
            for _ in 0..60 * dimensions {
                let mut points = strategy.draw();
                points.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
                best = best.min(cost(&points[0]));
                strategy.learn(&points);
            }
            assert!(best < 1e-4, "{dimensions}: {best}");
        }
    }
}
