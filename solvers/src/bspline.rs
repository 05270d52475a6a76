//! Splines in the B-spline basis.

/// The highest degree.
pub const MAX_DEGREE: usize = 15;

/// The knots and degree of a spline that starts at its first control value and ends at its last.
#[derive(Debug, Clone, PartialEq)]
pub struct Basis {
    degree: usize,
    knots: Vec<f64>,
}

/// The basis functions that are not zero at one place.
#[derive(Debug, Clone, Copy)]
pub struct BasisValues {
    /// The index of the first such function.
    pub first: usize,
    /// The values of that function and of those after it.
    pub values: [f64; MAX_DEGREE + 1],
}

/// A spline.
#[derive(Debug, Clone, PartialEq)]
pub struct BSpline {
    /// Its basis.
    pub basis: Basis,
    /// One control value for each function of the basis.
    pub controls: Vec<f64>,
}

impl Basis {
    /// The basis from `start` to `end`, with `inner` knots in rising order. A repeated one lowers the smoothness.
    pub fn new(degree: usize, start: f64, inner: &[f64], end: f64) -> Self {
        let degree = degree.min(MAX_DEGREE);
        Self {
            degree,
            knots: [&vec![start; degree + 1], inner, &vec![end; degree + 1]].concat(),
        }
    }

    /// The basis of these rising knots, whose ends need not be repeated. The degree is at most [`MAX_DEGREE`].
    pub fn of_knots(degree: usize, knots: Vec<f64>) -> Self {
        Self { degree, knots }
    }

    /// The number of its functions.
    pub fn terms(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The functions that are not zero at `x`, by the recurrence of Cox and de Boor.
    pub fn at(&self, x: f64) -> BasisValues {
        let span = self
            .knots
            .partition_point(|&knot| knot <= x)
            .clamp(self.degree + 1, self.terms())
            - 1;
        let mut values = [0.0; MAX_DEGREE + 1];
        values[0] = 1.0;
        for order in 1..=self.degree {
            let mut carried = 0.0;
            for (i, value) in values[..order].iter_mut().enumerate() {
                let left = x - self.knots[span + 1 + i - order];
                let right = self.knots[span + 1 + i] - x;
                let share = *value / (left + right);
                *value = carried + right * share;
                carried = left * share;
            }
            values[order] = carried;
        }
        BasisValues {
            first: span - self.degree,
            values,
        }
    }
}

impl BSpline {
    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        let BasisValues { first, values } = self.basis.at(x);
        self.controls[first..=first + self.basis.degree]
            .iter()
            .zip(values)
            .map(|(control, value)| control * value)
            .sum()
    }

    /// The spline −y(−x).
    pub fn half_turned(&self) -> Self {
        let negated = |numbers: &[f64]| numbers.iter().rev().map(|number| -number).collect();
        Self {
            basis: Basis::of_knots(self.basis.degree, negated(&self.basis.knots)),
            controls: negated(&self.controls),
        }
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let Basis { degree, ref knots } = self.basis;
        if degree == 0 {
            return Self {
                basis: self.basis.clone(),
                controls: vec![0.0; self.controls.len()],
            };
        }
        let slope = |(i, pair): (usize, &[f64])| {
            degree as f64 * (pair[1] - pair[0]) / (knots[i + degree + 1] - knots[i + 1])
        };
        let basis = Basis {
            degree: degree - 1,
            knots: knots[1..knots.len() - 1].to_vec(),
        };
        Self {
            basis,
            controls: self.controls.windows(2).enumerate().map(slope).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_with_a_knot_reproduces_a_parabola() {
        // The control values of x² are its blossom at each three neighbouring knots.
        let blossom = |k: &[f64]| (k[0] * k[1] + k[0] * k[2] + k[1] * k[2]) / 3.0;
        let controls = [0.0, 0.0, 0.0, 0.7, 2.0, 2.0, 2.0]
            .windows(3)
            .map(blossom)
            .collect();
        let spline = BSpline {
            basis: Basis::new(3, 0.0, &[0.7], 2.0),
            controls,
        };
        for x in crate::linspace(0.0, 2.0, 21) {
            assert!(
                (spline.at(x) - x * x).abs() < 1e-14
                    && (spline.derivative().at(x) - 2.0 * x).abs() < 1e-14
            );
        }
    }
}
