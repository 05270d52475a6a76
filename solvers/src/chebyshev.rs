//! A smooth function on an interval, held as a Chebyshev series.

use crate::lanes::each;
use crate::{Error, Result};
use std::f64::consts::PI;

/// A Chebyshev series on an interval.
#[derive(Debug, Clone, PartialEq)]
pub struct Chebyshev {
    middle: f64,
    /// The reciprocal of half the interval's length.
    scale: f64,
    coefficients: Vec<f64>,
}

impl Chebyshev {
    /// Series for the `K` values of `f` from `start` to `end`. The ends themselves are never evaluated.
    ///
    /// The last terms must fall under `tolerance`, relative to the largest if that exceeds one.
    /// For an analytic function this is about the error; it is not a rigorous bound.
    pub fn approximate<const K: usize>(
        mut f: impl FnMut(f64) -> Result<[f64; K]>,
        start: f64,
        end: f64,
        tolerance: f64,
    ) -> Result<[Self; K]> {
        let middle = 0.5 * (start + end);
        let half = 0.5 * (end - start);
        for count in [24, 48, 96, 192, 384] {
            let cosines: Vec<f64> = (0..4 * count)
                .map(|i| (PI * i as f64 / (2 * count) as f64).cos())
                .collect();
            let values = (0..count)
                .map(|j| f(middle + half * cosines[2 * j + 1]))
                .collect::<Result<Vec<_>>>()?;
            if values.iter().flatten().any(|value| !value.is_finite()) {
                return Err(Error::NotFinite(middle));
            }
            let mut has_converged = true;
            let series: [Self; K] = std::array::from_fn(|k| {
                let term = |n: usize| {
                    let sum: f64 = (0..count)
                        .map(|j| values[j][k] * cosines[n * (2 * j + 1) % (4 * count)])
                        .sum();
                    sum * if n == 0 { 1.0 } else { 2.0 } / count as f64
                };
                let mut coefficients: Vec<f64> = (0..count).map(term).collect();
                let largest = coefficients.iter().fold(1.0, |most, c| c.abs().max(most));
                let needed = |floor: f64| {
                    coefficients
                        .iter()
                        .rposition(|c| c.abs() > floor * largest)
                        .unwrap_or(0)
                        + 1
                };
                has_converged &= needed(tolerance) + 4 <= count;
                // A loose tolerance allows for noise in `f`, and should add no error of its own.
                coefficients.truncate(needed(tolerance.min(1e-12)));
                Self {
                    middle,
                    scale: half.recip(),
                    coefficients,
                }
            });
            if has_converged {
                return Ok(series);
            }
        }
        Err(Error::NotConverged("the Chebyshev series"))
    }

    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.at_each(&[x])[0]
    }

    /// The values at a block of places, by Clenshaw's recurrence.
    #[inline(always)]
    pub fn at_each<const N: usize>(&self, x: &[f64; N]) -> [f64; N] {
        let twice: [f64; N] = each(|i| 2.0 * self.scale * (x[i] - self.middle));
        let mut latest = [0.0; N];
        let mut previous = [0.0; N];
        for &c in self.coefficients[1..].iter().rev() {
            let next = each(|i| twice[i] * latest[i] + (c - previous[i]));
            previous = latest;
            latest = next;
        }
        each(|i| 0.5 * twice[i] * latest[i] + (self.coefficients[0] - previous[i]))
    }

    /// The values at `x` of several series on one interval. Their recurrences run side by side, which is quicker.
    #[inline]
    pub fn all_at<const K: usize>(series: &[Self; K], x: f64) -> [f64; K] {
        let twice = 2.0 * series[0].scale * (x - series[0].middle);
        let lengths = series.iter().map(|one| one.coefficients.len());
        let term = |k: usize, n: usize| series[k].coefficients.get(n).copied().unwrap_or(0.0);
        let mut latest = [0.0; K];
        let mut previous = [0.0; K];
        for n in (1..lengths.max().unwrap_or(0)).rev() {
            let next = each(|k| twice * latest[k] + (term(k, n) - previous[k]));
            previous = latest;
            latest = next;
        }
        each(|k| 0.5 * twice * latest[k] + (term(k, 0) - previous[k]))
    }

    /// The series multiplied by a factor.
    pub fn times(&self, factor: f64) -> Self {
        Self {
            coefficients: self.coefficients.iter().map(|c| factor * c).collect(),
            ..*self
        }
    }

    /// The series of the integral that has this `value` at `x`.
    pub fn integral(&self, x: f64, value: f64) -> Self {
        let c = |n: usize| {
            self.coefficients
                .get(n)
                .map_or(0.0, |&c| if n == 0 { 2.0 * c } else { c })
        };
        let terms = (1..=self.coefficients.len())
            .map(|n| (c(n - 1) - c(n + 1)) / (2.0 * n as f64 * self.scale));
        let mut series = Self {
            coefficients: [0.0].into_iter().chain(terms).collect(),
            ..*self
        };
        series.coefficients[0] = value - series.at(x);
        series
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn value_and_integral_follow_the_tolerance() {
        for tolerance in [1e-6, 1e-10, 1e-14] {
            let [series] = Chebyshev::approximate(|x| Ok([x.ln()]), 0.5, 3.0, tolerance).unwrap();
            for x in crate::linspace(0.5, 3.0, 50) {
                assert!((series.at(x) - x.ln()).abs() < 5.0 * tolerance);
                assert!(
                    (series.integral(1.0, -1.0).at(x) - (x * x.ln() - x)).abs() < 5.0 * tolerance
                );
            }
        }
    }

    #[test]
    fn a_kink_does_not_converge() {
        assert!(Chebyshev::approximate(|x| Ok([x.abs()]), -1.0, 2.0, 1e-12).is_err());
    }
}
