//! The evolute rack: the solution of y″ = y′(1 + y′²)/(x + k y′), which is eq. (1) in this frame.

mod closed;
mod ode;

use super::{FlankBlock, FlankPoint, Rack, at_from_fill, check_angle};
use crate::Result;
use crate::error::require;
use closed::ClosedForm;
use evolute_solvers::lanes::each;
use evolute_solvers::ode::Integrator;
use ode::Integrated;

/// The solution turns parallel to the pitch line at a finite height. No tool is this steep, so it is
/// followed only to this pressure angle (85°).
pub(in crate::rack) const STEEPEST: f64 = 1.483_529_864_195_18;

/// Which parts of the solution make the flank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sides {
    /// The half above the datum line, continued as an odd function. One tool cuts both gears.
    Two,
    /// The whole solution: a convex pinion and a concave wheel.
    ConvexConcave,
    /// Its mirror: a concave pinion and a convex wheel.
    ConcaveConvex,
}

/// How the equation is solved.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// By the classic Runge–Kutta method of order 4, in this many equal steps.
    Rk4(u32),
    /// By Dormand–Prince of order 5, to this relative and absolute tolerance a step.
    Dopri5(f64),
    /// By Dormand–Prince of order 8, likewise. It is the default, at 1e-14.
    Dop853(f64),
    /// By its closed form.
    ClosedForm,
}

impl Default for Method {
    fn default() -> Self {
        Self::Dop853(1e-14)
    }
}

/// y and y′, at one height or at a block of heights.
#[derive(Clone, Copy)]
struct OffsetAndSlope<T> {
    offset: T,
    slope: T,
}

#[derive(Debug, Clone)]
enum Solution {
    Integrated(Integrated),
    Closed(ClosedForm),
}

/// The evolute flank. Past its cusp it continues along its tangent.
#[derive(Debug, Clone)]
pub struct Evolute {
    k: f64,
    sides: Sides,
    solution: Solution,
    cusp: f64,
    /// The heights between which the solution is known.
    range: [f64; 2],
}

impl Evolute {
    /// Solves the equation for the variety coefficient `k` and the `pressure_angle` on the datum line
    /// (in radians), for heights within `reach` of that line.
    ///
    /// The default method agrees with the closed form to 1e-10, for `k` from 0.05 to 10⁶.
    pub fn new(
        k: f64,
        pressure_angle: f64,
        sides: Sides,
        method: Method,
        reach: f64,
    ) -> Result<Self> {
        check_angle(pressure_angle)?;
        require(k > 0.0 && k.is_finite(), "k must be positive")?;
        require(
            reach > 0.0 && reach.is_finite(),
            "the reach must be positive",
        )?;
        let wanted = [if sides == Sides::Two { 0.0 } else { -reach }, reach];
        let integrator = match method {
            Method::Rk4(steps) => Some(Integrator::Rk4(steps)),
            Method::Dopri5(tolerance) => Some(Integrator::Dopri5(tolerance)),
            Method::Dop853(tolerance) => Some(Integrator::Dop853(tolerance)),
            Method::ClosedForm => None,
        };
        let solution = match integrator {
            Some(integrator) => {
                Solution::Integrated(Integrated::new(k, pressure_angle, integrator, wanted)?)
            }
            None => Solution::Closed(ClosedForm::new(k, pressure_angle)?),
        };
        let range = match &solution {
            Solution::Integrated(solution) => solution.range,
            Solution::Closed(solution) => solution.range(),
        };
        let cusp = match &solution {
            Solution::Integrated(solution) => solution.cusp,
            Solution::Closed(_) => range[0],
        };
        Ok(Self {
            k,
            sides,
            solution,
            cusp,
            range,
        })
    }

    /// The height at which the flank ends in a cusp. A two-sided rack does not use that half.
    pub fn cusp_height(&self) -> Option<f64> {
        match self.sides {
            Sides::Two => None,
            Sides::ConvexConcave => Some(self.cusp),
            Sides::ConcaveConvex => Some(-self.cusp),
        }
    }

    /// How often its method evaluates the equation in one pass, from the datum line to the flank's ends; 0 for the
    /// closed form. Building the flank takes a pass to each of some forty points.
    pub fn evaluations(&self) -> u64 {
        if let Solution::Integrated(solution) = &self.solution {
            solution.evaluations
        } else {
            0
        }
    }

    #[inline(always)]
    fn fill<const N: usize>(&self, heights: &[f64; N], points: &mut FlankBlock<N>) {
        // The signs that mirror a height above the datum line, and one below it, onto the solution.
        let above = if self.sides == Sides::ConcaveConvex {
            -1.0
        } else {
            1.0
        };
        let below = if self.sides == Sides::ConvexConcave {
            1.0
        } else {
            -1.0
        };
        let sign: [f64; N] = each(|i| if heights[i] < 0.0 { below } else { above });
        let x: [f64; N] = each(|i| (sign[i] * heights[i]).max(self.range[0]).min(self.range[1]));
        let OffsetAndSlope { offset, slope } = match &self.solution {
            Solution::Integrated(solution) => solution.block(&x),
            Solution::Closed(solution) => {
                let points = x.map(|x| solution.at(x));
                OffsetAndSlope {
                    offset: points.map(|point| point.offset),
                    slope: points.map(|point| point.slope),
                }
            }
        };
        points.update(
            #[inline(always)]
            |i, _| {
                // Eq. (1). At the cusp its denominator is zero, apart from rounding error.
                let bend =
                    slope[i] * (1.0 + slope[i] * slope[i]) / (x[i] + self.k * slope[i]).max(1e-12);
                FlankPoint::new(offset[i], slope[i], bend)
                    .continued(sign[i] * heights[i] - x[i])
                    .mirrored(sign[i])
            },
        )
    }
}

impl Rack for Evolute {
    at_from_fill!();

    fn breaks(&self) -> Vec<f64> {
        vec![self.cusp_height().unwrap_or(0.0)]
    }
}
