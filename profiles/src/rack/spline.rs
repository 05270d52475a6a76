//! The free-form rack: its pressure angle is a spline of the height.

use super::{FlankPoint, Rack, check_angle};
use crate::Result;
use crate::error::require;
use evolute_solvers::bspline::{BSpline, Basis};
use evolute_solvers::chebyshev::Chebyshev;
use evolute_solvers::linspace;

/// A flank whose pressure angle is a cubic B-spline with even knots; with under four values, a Bézier curve.
///
/// The angle starts at the first control value, ends at the last, and never leaves their range.
#[derive(Debug, Clone)]
pub struct Spline {
    reach: f64,
    /// y, y′ and y″ between each two knots, from the lowest up.
    spans: Vec<[Chebyshev; 3]>,
}

impl Spline {
    /// The most control values.
    const MAX_ANGLES: usize = 40;

    /// The flank with these control angles (in radians), from the height −`reach` up to `reach`.
    pub fn new(angles: &[f64], reach: f64) -> Result<Self> {
        require(
            (1..=Self::MAX_ANGLES).contains(&angles.len()),
            "a spline takes 1 to 40 angles",
        )?;
        require(
            reach > 0.0 && reach.is_finite(),
            "the reach must be positive",
        )?;
        angles.iter().try_for_each(|&angle| check_angle(angle))?;
        let degree = (angles.len() - 1).min(3);
        let knots: Vec<f64> = linspace(-reach, reach, angles.len() - degree + 1).collect();
        let angle = BSpline {
            basis: Basis::new(degree, -reach, &knots[1..knots.len() - 1], reach),
            controls: angles.to_vec(),
        };
        let turning = angle.derivative();
        let derivatives = |x: f64| {
            let slope = angle.at(x).tan();
            Ok([slope, (1.0 + slope * slope) * turning.at(x)])
        };
        let mut spans = Vec::new();
        let mut offset = 0.0;
        for ends in knots.windows(2) {
            let [slope, bend] = Chebyshev::approximate(derivatives, ends[0], ends[1], 1e-14)?;
            spans.push([slope.integral(ends[0], offset), slope, bend]);
            offset = spans[spans.len() - 1][0].at(ends[1]);
        }
        let mut spline = Self { reach, spans };
        let origin = spline.at(0.0).offset;
        for (span, &start) in spline.spans.iter_mut().zip(&knots) {
            span[0] = span[1].integral(start, span[0].at(start) - origin);
        }
        Ok(spline)
    }
}

impl Rack for Spline {
    fn at(&self, height: f64) -> FlankPoint {
        let x = height.clamp(-self.reach, self.reach);
        let span = (0.5 * (x / self.reach + 1.0) * self.spans.len() as f64) as usize;
        let series = &self.spans[span.min(self.spans.len() - 1)];
        let [offset, slope, bend] = Chebyshev::all_at(series, x);
        FlankPoint::new(offset, slope, bend).continued(height - x)
    }
}
