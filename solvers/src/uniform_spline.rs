//! A cubic B-spline on evenly spaced knots.

use crate::piecewise::Local;

/// A spline over a range. Beyond it, it keeps the values of its ends.
#[derive(Debug, Clone)]
pub struct UniformSpline {
    start: f64,
    steps_per_unit: f64,
    coefficients: Vec<f64>,
}

/// The four basis functions that are not zero at a place.
#[derive(Debug, Clone, Copy)]
pub struct Basis {
    /// The number of the first.
    pub first: usize,
    /// Their values, which add up to one.
    pub weights: [f64; 4],
}

/// A place among the knots.
struct Location {
    /// The index of the step that holds it.
    step: usize,
    /// The share of that step which lies before it.
    share: f64,
}

impl UniformSpline {
    /// The spline that is zero over a range, with knots at most `step` apart.
    pub fn zero([start, end]: [f64; 2], step: f64) -> Self {
        let steps = ((end - start) / step).ceil().max(3.0);
        Self {
            start,
            steps_per_unit: steps / (end - start),
            coefficients: vec![0.0; steps as usize + 3],
        }
    }

    /// The spline that follows a smooth function over a range, with an error of the fourth order in the `step`.
    ///
    /// It is the quasi-interpolant of de Boor and Fix, and reads `f` up to two steps beyond the range.
    pub fn of(f: impl Fn(f64) -> f64, range: [f64; 2], step: f64) -> Self {
        let mut spline = Self::zero(range, step);
        let knot = |number: usize| spline.start + (number as f64 - 2.0) / spline.steps_per_unit;
        let values: Vec<f64> = (0..spline.coefficients.len() + 2)
            .map(knot)
            .map(f)
            .collect();
        let coefficient = |near: &[f64]| (8.0 * near[1] - near[0] - near[2]) / 6.0;
        spline.coefficients = values.windows(3).map(coefficient).collect();
        spline
    }

    /// The spline on the same knots with these coefficients.
    pub fn with(&self, coefficients: &[f64]) -> Self {
        Self {
            coefficients: coefficients.to_vec(),
            ..*self
        }
    }

    /// The area under each basis function, within the range.
    pub fn areas(&self) -> Vec<f64> {
        let count = self.coefficients.len();
        let area = |index: usize| [1.0, 12.0, 23.0, 24.0][index.min(count - 1 - index).min(3)];
        (0..count)
            .map(|index| area(index) / (24.0 * self.steps_per_unit))
            .collect()
    }

    #[inline(always)]
    fn locate(&self, x: f64) -> Location {
        let steps = self.coefficients.len() - 3;
        let place = ((x - self.start) * self.steps_per_unit).clamp(0.0, steps as f64);
        let step = (place as usize).min(steps - 1);
        Location {
            step,
            share: place - step as f64,
        }
    }

    /// The basis at `x`.
    #[inline]
    pub fn basis(&self, x: f64) -> Basis {
        let Location {
            step: first,
            share: t,
        } = self.locate(x);
        let inner = |t: f64| 4.0 + t * t * (3.0 * t - 6.0);
        let weights = [(1.0 - t).powi(3), inner(t), inner(1.0 - t), t.powi(3)];
        Basis {
            first,
            weights: weights.map(|weight| weight * (1.0 / 6.0)),
        }
    }

    /// The spline at `x`.
    #[inline(always)]
    pub fn at(&self, x: f64) -> Local {
        let Location {
            step: first,
            share: t,
        } = self.locate(x);
        let near = &self.coefficients[first..first + 4];
        let [a, b, c, d] = [near[0], near[1], near[2], near[3]];
        let slope = 0.5 * (c - a);
        let bend = a - 2.0 * b + c;
        let third = d - a + 3.0 * (b - c);
        Local {
            value: b
                + bend * (1.0 / 6.0)
                + t * (slope + t * (0.5 * bend + t * third * (1.0 / 6.0))),
            slope: self.steps_per_unit * (slope + t * (bend + 0.5 * t * third)),
            bend: self.steps_per_unit.powi(2) * (bend + t * third),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_a_cubic_exactly() {
        let cubic = |x: f64| 1.0 + x * (0.5 - x * x);
        let spline = UniformSpline::of(cubic, [1.0, 2.0], 0.2);
        assert!(
            crate::linspace(1.0, 2.0, 17).all(|x| (spline.at(x).value - cubic(x)).abs() < 1e-12)
        );
    }

    #[test]
    fn its_basis_its_derivatives_and_its_areas_agree_with_its_values() {
        let coefficients = [0.3, -1.0, 2.0, 0.5, 0.1, 4.0, -2.0, 1.0];
        let spline = UniformSpline::zero([1.0, 2.0], 0.2).with(&coefficients);
        for x in crate::linspace(1.01, 1.99, 20) {
            let basis = spline.basis(x);
            let [before, here, after] = [x - 1e-6, x, x + 1e-6].map(|x| spline.at(x));
            assert!(
                (crate::lanes::dot(&basis.weights, &coefficients[basis.first..][..4]) - here.value)
                    .abs()
                    < 1e-12
            );
            assert!(((after.value - before.value) / 2e-6 - here.slope).abs() < 1e-6);
            assert!(((after.slope - before.slope) / 2e-6 - here.bend).abs() < 1e-5);
        }
        let area = crate::quadrature::integral(|x| spline.at(x).value, 1.0, 2.0, 5);
        assert!((crate::lanes::dot(&spline.areas(), &coefficients) - area).abs() < 1e-12);
    }
}
