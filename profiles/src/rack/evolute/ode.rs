//! The evolute equation, integrated numerically.
//!
//! With θ as the variable, dx/dθ = x cot θ + k and dy/dθ = x + k tan θ, which is regular at the cusp.
//! The result is stored as series in w = √(x − x_cusp), in which the flank is smooth up to the cusp, so
//! that a point costs about as much as a polynomial's.

use super::{OffsetAndSlope, STEEPEST};
use evolute_solvers::chebyshev::Chebyshev;
use evolute_solvers::lanes::each;
use evolute_solvers::ode::Integrator;
use evolute_solvers::{Result, root};
use std::cell::Cell;

#[derive(Debug, Clone)]
pub(super) struct Integrated {
    pub cusp: f64,
    pub range: [f64; 2],
    pub evaluations: u64,
    /// The height at which w is zero.
    origin: f64,
    offset: Chebyshev,
    slope: Chebyshev,
}

/// The equation with the turn θ − α as its variable, which keeps its digits when k is large.
struct Equation {
    k: f64,
    alpha: f64,
    integrator: Integrator,
    /// The unit of length in the integration. A small k shrinks the whole solution, so the unit is then k.
    unit: f64,
    evaluations: Cell<u64>,
}

impl Equation {
    /// The point [x, y] at a turn, in the integration's unit.
    fn scaled_point(&self, turn: f64) -> Result<[f64; 2]> {
        let Self { k, alpha, unit, .. } = *self;
        let rate = |[turn, x, _]: [f64; 3]| {
            self.evaluations.set(self.evaluations.get() + 1);
            let slope = (alpha + turn).tan();
            [1.0, x / slope + k / unit, x + k / unit * slope]
        };
        self.integrator
            .integrate(rate, [0.0; 3], turn)
            .map(|[_, x, y]| [x, y])
    }

    /// x at a turn. It is NaN if the integration fails.
    fn height(&self, turn: f64) -> f64 {
        self.scaled_point(turn)
            .map_or(f64::NAN, |[x, _]| self.unit * x)
    }

    /// The turn at the cusp, where x + k y′ = 0. There θ lies between α/e and α.
    fn cusp_turn(&self) -> Result<f64> {
        root::bracketed(
            |turn| self.height(turn) + self.k * (self.alpha + turn).tan(),
            -0.7 * self.alpha,
            0.0,
        )
    }

    /// The turn at which the solution has this height, or the turn `limit` if that comes first.
    fn turn_toward(&self, height: f64, limit: f64) -> Result<f64> {
        if self.height(limit).abs() <= height.abs() {
            return Ok(limit);
        }
        root::bracketed(|turn| self.height(turn) - height, 0.0, limit)
    }
}

impl Integrated {
    /// Covers the `wanted` heights, as far as the solution goes.
    pub fn new(k: f64, alpha: f64, integrator: Integrator, wanted: [f64; 2]) -> Result<Self> {
        let equation = Equation {
            k,
            alpha,
            integrator,
            unit: k.min(1.0),
            evaluations: Cell::new(0),
        };
        let cusp_turn = equation.cusp_turn()?;
        // A margin keeps the wanted ends inside the range, whatever the rounding.
        let [low, high] = wanted.map(|x| 1.001 * x);
        let turns = [
            equation.turn_toward(low, cusp_turn)?,
            equation.turn_toward(high, (STEEPEST - alpha).min(high / k))?,
        ];

        // A series cannot be smoother than the integrator's own step-to-step noise.
        let noise = match integrator {
            Integrator::Dopri5(tolerance) | Integrator::Dop853(tolerance) => tolerance.max(1e-14),
            Integrator::Rk4(_) => 1e-14,
        };
        // The evaluations of the longest integration below the datum line, and of that above it.
        let longest = [Cell::new(0), Cell::new(0)];
        let point = |turn: f64| {
            equation.evaluations.set(0);
            let point = equation.scaled_point(turn);
            let side = &longest[usize::from(low == 0.0 || turn > 0.0)];
            side.set(side.get().max(equation.evaluations.get()));
            point
        };
        let [x, y] = Chebyshev::approximate(point, turns[0], turns[1], noise)?
            .map(|series| series.times(equation.unit));
        let reaches_cusp = turns[0] == cusp_turn;
        let range = [
            if low == 0.0 { 0.0 } else { x.at(turns[0]) },
            x.at(turns[1]),
        ];
        let cusp = if reaches_cusp {
            range[0]
        } else {
            equation.height(cusp_turn)
        };
        // A distant cusp does not disturb the series. As the origin it would lose digits, so a nearer one is taken.
        let origin = cusp.max(-4.0 * high);
        // dx/dθ.
        let rise = |turn: f64| x.at(turn) / (alpha + turn).tan() + k;
        // dx/dθ must be exactly zero at the cusp, where the square root magnifies any error. So its error is removed.
        let residual_rise = if reaches_cusp { rise(cusp_turn) } else { 0.0 };
        let above_origin = |turn: f64| match turn - cusp_turn {
            // So near the cusp a difference of heights is mostly rounding, and Simpson's rule is exact.
            from_cusp if reaches_cusp && from_cusp < 2e-3 * alpha => {
                from_cusp * (4.0 * rise(turn - 0.5 * from_cusp) + rise(turn) - 5.0 * residual_rise)
                    / 6.0
            }
            _ => x.at(turn) - origin,
        };
        // y and y′ as functions of w.
        let at_root = |w: f64| {
            // Scaled to order one, because the root's tolerance is absolute.
            let size = turns[1] - turns[0];
            let residual = |t: f64| (above_origin(t * size) - w * w, rise(t * size) * size);
            let turn = size * root::newton(residual, turns[0] / size, turns[1] / size, f64::NAN)?;
            Ok([y.at(turn), (alpha + turn).tan()])
        };
        let [start, end] = range.map(|x| (x - origin).sqrt());
        let [offset, slope] = Chebyshev::approximate(at_root, start, end, 50.0 * noise)?;
        Ok(Self {
            cusp,
            range,
            evaluations: longest.iter().map(Cell::get).sum(),
            origin,
            offset,
            slope,
        })
    }

    /// y and y′ at heights within the range.
    #[inline(always)]
    pub fn block<const N: usize>(&self, heights: &[f64; N]) -> OffsetAndSlope<[f64; N]> {
        let w: [f64; N] = each(|i| (heights[i] - self.origin).sqrt());
        OffsetAndSlope {
            offset: self.offset.at_each(&w),
            slope: self.slope.at_each(&w),
        }
    }
}
