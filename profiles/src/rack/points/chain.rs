//! A curve of polynomials with free joints, at which the curvature may jump.

use super::curve::{Curve, Form, score};
use evolute_solvers::bspline::Basis;
use evolute_solvers::fit::least_squares;
use evolute_solvers::pieces::MAX_DEGREE;
use evolute_solvers::{linspace, peak};

/// How far a joint moves in one step, in modules.
const STRIDE: f64 = 0.15;

/// Polynomials that meet with one slope.
#[derive(Clone)]
pub struct Chain {
    /// The ends of the pieces, in rising order.
    pub ends: Vec<f64>,
    pub degrees: Vec<usize>,
}

/// One basis function: a power within its piece, constant below that piece, and straight above it.
#[derive(Clone, Copy)]
struct Term {
    piece: usize,
    power: usize,
}

/// A least-squares fit of a chain.
struct Fit<F> {
    /// The offset as a function of the height.
    offset: F,
    /// The sum of the squares of the residuals.
    squares: f64,
}

impl Chain {
    fn terms(&self) -> Vec<Term> {
        let bends = self
            .degrees
            .iter()
            .enumerate()
            .flat_map(|(piece, &degree)| (2..=degree).map(move |power| Term { piece, power }));
        let line = [0, 1].map(|power| Term { piece: 0, power });
        line.into_iter().chain(bends).collect()
    }

    fn term(&self, Term { piece, power }: Term, x: f64) -> f64 {
        let t = ((x - self.ends[piece]) / (self.ends[piece + 1] - self.ends[piece])).max(0.0);
        if t <= 1.0 {
            t.powi(power as i32)
        } else {
            1.0 + power as f64 * (t - 1.0)
        }
    }

    /// The fit to the points, unless a piece has too few points to determine it.
    fn fit(&self, points: &[[f64; 2]]) -> Option<Fit<impl Fn(f64) -> f64>> {
        let has_enough_points = |(ends, &degree): (&[f64], &usize)| {
            points
                .iter()
                .filter(|point| (ends[0]..=ends[1]).contains(&point[0]))
                .count()
                >= 2 * (degree - 1)
        };
        if !self
            .ends
            .windows(2)
            .zip(&self.degrees)
            .all(has_enough_points)
        {
            return None;
        }
        let terms = self.terms();
        let offsets = points.iter().map(|point| point[1]).collect::<Vec<_>>();
        let weights = least_squares(&offsets, terms.len(), |row, i| {
            self.term(terms[i], points[row][0])
        })
        .ok()?;
        let offset = move |x: f64| {
            terms
                .iter()
                .zip(&weights)
                .map(|(&term, w)| w * self.term(term, x))
                .sum::<f64>()
        };
        let squares = points
            .iter()
            .map(|point| (offset(point[0]) - point[1]).powi(2))
            .sum();
        Some(Fit { offset, squares })
    }

    /// The number of parameters in the score. A joint is free to move, and counts as two.
    fn parameters(&self) -> usize {
        self.terms().len() + 2 * (self.degrees.len() - 1)
    }

    fn score(&self, points: &[[f64; 2]]) -> f64 {
        self.fit(points).map_or(f64::INFINITY, |fit| {
            score(fit.squares, points, self.parameters())
        })
    }

    /// Moves the joints, changes the degrees and drops joints, for as long as the score improves.
    pub fn improved(mut self, points: &[[f64; 2]]) -> Self {
        let mut best = f64::INFINITY;
        for _ in 0..8 {
            (1..self.degrees.len()).for_each(|joint| self.move_joint(joint, points));
            let scored = self
                .neighbours()
                .into_iter()
                .map(|chain| (chain.score(points), chain));
            let Some((score, chain)) = scored.min_by(|(a, _), (b, _)| a.total_cmp(b)) else {
                break;
            };
            let gain = best - score;
            best = score;
            self = chain;
            if gain < 0.5 || gain.is_nan() {
                break;
            }
        }
        self
    }

    /// Itself, and the chains one change away.
    fn neighbours(&self) -> Vec<Self> {
        let mut chains = vec![self.clone()];
        for (piece, &degree) in self.degrees.iter().enumerate() {
            for other in [degree - 1, degree + 1, degree + 2]
                .into_iter()
                .filter(|d| (1..=MAX_DEGREE).contains(d))
            {
                let mut chain = self.clone();
                chain.degrees[piece] = other;
                chains.push(chain);
            }
            if piece > 0 {
                let mut chain = self.clone();
                chain.ends.remove(piece);
                chain.degrees[piece - 1] = chain.degrees.remove(piece).max(self.degrees[piece - 1]);
                chains.push(chain);
            }
        }
        chains
    }

    /// Moves one joint to its best place nearby.
    fn move_joint(&mut self, joint: usize, points: &[[f64; 2]]) {
        let current = self.ends[joint];
        let neighbours = [self.ends[joint - 1], self.ends[joint + 1]];
        let [low, high] =
            neighbours.map(|end| current + (0.5 * (end - current)).clamp(-STRIDE, STRIDE));
        let mut trial = self.clone();
        let mut gain = |x: f64| {
            trial.ends[joint] = x;
            -trial.fit(points).map_or(1e9, |fit| fit.squares)
        };
        let before = gain(current);
        let found = peak::greatest(gain, low, high, 7)
            .ok()
            .filter(|&(_, value)| value > before);
        self.ends[joint] = found.map_or(current, |(height, _)| height);
    }

    /// The fit as a spline, which represents it exactly.
    pub fn curve(&self, points: &[[f64; 2]]) -> Option<Curve> {
        let Fit { offset, squares } = self.fit(points)?;
        let degree = self.degrees.iter().copied().fold(2, usize::max);
        let last = self.degrees.len();
        let joints = self.ends[1..last].to_vec();
        let knots: Vec<f64> = joints
            .iter()
            .flat_map(|&joint| vec![joint; degree - 1])
            .collect();
        let heights = self
            .ends
            .windows(2)
            .flat_map(|ends| linspace(ends[0], ends[1], 2 * degree));
        let samples: Vec<_> = heights.map(|x| [x, offset(x)]).collect();
        let mut curve = Curve::fit(
            &samples,
            Form {
                basis: Basis::new(degree, self.ends[0], &knots, self.ends[last]),
                joints,
            },
        )?;
        curve.squares = squares;
        curve.parameters = self.parameters();
        Some(curve)
    }
}
