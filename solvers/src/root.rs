//! Roots of a function of one variable.

use crate::peak::{self, Point};
use crate::{Error, Result};
use smallvec::SmallVec;
use std::cell::Cell;

/// Bisection alone needs about 50 steps to reach the tolerance, and Brent's method twice that at worst.
const MAX_STEPS: usize = 200;

/// A few units in the last place of a value of order one. With a tighter tolerance, rounding stalls the iteration.
fn tolerance(x: f64) -> f64 {
    4.0 * f64::EPSILON * x.abs().max(1.0)
}

/// Stops on the error in x alone: the default of `roots` applies one epsilon to both x and y.
struct ConvergenceInX<'a> {
    /// Set by the function when it needs no further step.
    is_done: &'a Cell<bool>,
}

impl roots::Convergency<f64> for ConvergenceInX<'_> {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0 || self.is_done.get()
    }
    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= tolerance(a)
    }
    fn is_iteration_limit_reached(&mut self, steps: usize) -> bool {
        steps >= MAX_STEPS
    }
}

/// The root between `a` and `b`, by Brent's method, to rounding error.
///
/// A jump across zero counts as a root; a pole does not.
pub fn bracketed(mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Result<f64> {
    // The ends of the bracket, by sign. `roots` asks for one of them again at every step.
    let mut ends = [Point { x: a, y: f(a) }, Point { x: b, y: f(b) }];
    if let Some(end) = ends.iter().find(|end| end.y.is_nan()) {
        return Err(Error::NotFinite(end.x));
    }
    if let Some(end) = ends.iter().find(|end| end.y == 0.0) {
        return Ok(end.x);
    }
    if (ends[0].y > 0.0) == (ends[1].y > 0.0) {
        return Err(Error::NoBracket(a, b));
    }
    let largest = ends[0].y.abs().max(ends[1].y.abs());
    let is_done = Cell::new(false);
    let mut last = ends[1];
    let cached = |x: f64| {
        if let Some(end) = ends.iter().find(|end| end.x == x) {
            return end.y;
        }
        if last.y == 0.0 {
            // After an exact root, `roots` asks for an end that is already dropped. It does not use the value.
            return largest;
        }
        let y = f(x);
        let dx = x - last.x;
        let dy = y - last.y;
        // The secant through two close points tells how far the root still is.
        is_done.set(y.is_nan() || (dx.abs() < 1e-7 && (y * dx).abs() < tolerance(x) * dy.abs()));
        last = Point { x, y };
        ends[usize::from((y > 0.0) == (ends[1].y > 0.0))] = last;
        y
    };
    roots::find_root_brent(a, b, cached, &mut ConvergenceInX { is_done: &is_done })
        .map_err(|_| Error::NotConverged("Brent's method"))?;
    let best = if ends[0].y.abs() <= ends[1].y.abs() {
        ends[0]
    } else {
        ends[1]
    };
    // A value far above both first values shows a pole. The factor allows for rounding noise between two tiny ends.
    if last.y.is_nan() || best.y.abs() > 1e6 * largest {
        Err(Error::NotFinite(last.x))
    } else {
        Ok(best.x)
    }
}

/// The root of a function that is negative at `below` and positive at `above`, by Newton's method
/// from `guess`, bisecting whenever a step leaves the bracket or stalls.
///
/// `f` returns the value and the derivative. The ends are never evaluated: the caller must know their signs.
pub fn newton(
    mut f: impl FnMut(f64) -> (f64, f64),
    mut below: f64,
    mut above: f64,
    guess: f64,
) -> Result<f64> {
    let mut x = if (guess - below) * (guess - above) <= 0.0 {
        guess
    } else {
        0.5 * (below + above)
    };
    let mut last_step = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let (y, slope) = f(x);
        if y.is_nan() {
            return Err(Error::NotFinite(x));
        }
        if y == 0.0 {
            return Ok(x);
        }
        if y < 0.0 {
            below = x;
        } else {
            above = x;
        }
        let mut next = x - y / slope;
        // A tiny first step may only mean a vertical tangent.
        let trusted = (next - x).abs() > tolerance(x) || last_step < 1e-6 || y.abs() < 1e-13;
        if !(trusted
            && (next - below) * (next - above) <= 0.0
            && (next - x).abs() <= 0.5 * last_step)
        {
            next = 0.5 * (below + above);
        }
        last_step = (next - x).abs();
        x = next;
        if last_step <= tolerance(x) {
            return Ok(x);
        }
    }
    Err(Error::NotConverged("Newton's method"))
}

/// The root between two `ends` of known, opposite sign, to about this `tolerance`, by the secant method within the
/// bracket. `f` returns its value and any other result. The other result at the root is returned with the root.
///
/// It serves the innermost loops, where [`bracketed`] would spend three more steps on digits that are not needed.
#[inline]
pub fn between<T>(
    mut f: impl FnMut(f64) -> (f64, T),
    ends: [peak::Sample; 2],
    tolerance: f64,
) -> Result<(f64, T)> {
    /// After so many steps, every other one is a bisection.
    const SECANT_STEPS: usize = 6;
    let secant = |[a, b]: [Point; 2]| b.x - b.y * (b.x - a.x) / (b.y - a.y);
    let mut ends = [Point::from(ends[0]), Point::from(ends[1])];
    let mut latest = ends;
    let mut x = secant(ends);
    for step in 0..MAX_STEPS {
        let is_inside = (x - ends[0].x) * (x - ends[1].x) <= 0.0;
        if !is_inside || step >= SECANT_STEPS && step % 2 == 0 {
            x = ends[0].x.midpoint(ends[1].x);
        }
        let (y, found) = f(x);
        if y.is_nan() {
            return Err(Error::NotFinite(x));
        }
        ends[usize::from((y < 0.0) == (ends[1].y < 0.0))] = Point { x, y };
        // The first step keeps the nearer end for the next secant. Later steps keep the point before.
        let keeps_first = step == 0 && (x - latest[0].x).abs() < (x - latest[1].x).abs();
        let kept = if keeps_first { latest[0] } else { latest[1] };
        latest = [kept, Point { x, y }];
        let next = secant(latest);
        if y == 0.0 || (next - x).abs() <= tolerance || (ends[1].x - ends[0].x).abs() <= tolerance {
            return Ok((x, found));
        }
        x = next;
    }
    Err(Error::NotConverged("the secant method"))
}

/// The textbook methods as `roots` has them, with no safeguard, for comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Classic {
    /// Brent's method.
    Brent,
    /// Newton's method, from the upper end.
    Newton,
    /// The secant method.
    Secant,
    /// Regula falsi, in its Illinois form.
    RegulaFalsi,
}

impl Classic {
    /// A root of `f`, which gives its value and its derivative, to this tolerance on x or on the value.
    pub fn solve(
        self,
        f: &dyn Fn(f64) -> (f64, f64),
        low: f64,
        high: f64,
        tolerance: f64,
    ) -> Result<f64> {
        let stop = &mut roots::SimpleConvergency {
            eps: tolerance,
            max_iter: MAX_STEPS,
        };
        // Newton's method asks for the derivative where it has just asked for the value.
        let last_slope = Cell::new(f64::NAN);
        let value = |x: f64| {
            let (value, slope) = f(x);
            last_slope.set(slope);
            value
        };
        let found = match self {
            Self::Brent => roots::find_root_brent(low, high, value, stop),
            Self::Newton => {
                roots::find_root_newton_raphson(high, value, |_| last_slope.get(), stop)
            }
            Self::Secant => roots::find_root_secant(low, high, value, stop),
            Self::RegulaFalsi => roots::find_root_regula_falsi(low, high, value, stop),
        };
        found
            .ok()
            .filter(|root| root.is_finite())
            .ok_or(Error::NotConverged("the root finder"))
    }
}

/// Every place where `f` passes between negative and not negative, in order.
///
/// `samples` are values `(x, f(x))` in rising order. Two roots between neighbouring samples are found
/// when the samples show a dip toward zero; a feature that shows in no sample is missed.
pub fn crossings(
    mut f: impl FnMut(f64) -> f64,
    samples: impl IntoIterator<Item = (f64, f64)>,
) -> Result<SmallVec<[f64; 4]>> {
    let mut found = SmallVec::new();
    let mut older = None::<Point>;
    let mut previous = None::<Point>;
    for current in samples.into_iter().map(Point::from) {
        if current.y.is_nan() {
            return Err(Error::NotFinite(current.x));
        }
        match (older, previous) {
            (_, Some(before)) if (before.y < 0.0) != (current.y < 0.0) => {
                found.push(bracketed(&mut f, before.x, current.x)?);
            }
            (Some(left), Some(middle)) if dips(left.y, middle.y, current.y) => {
                // With this sign, the dip toward zero is a peak.
                let sign = -middle.y.signum();
                let nearest = peak::refine(
                    |x| sign * f(x),
                    [left, middle, current].map(|Point { x, y }| Point { x, y: sign * y }),
                )?;
                if nearest.y > 0.0 {
                    found.push(bracketed(&mut f, left.x, nearest.x)?);
                    found.push(bracketed(&mut f, nearest.x, current.x)?);
                }
            }
            _ => {}
        }
        older = previous;
        previous = Some(current);
    }
    Ok(found)
}

/// Whether three values of one sign turn close enough to zero that the curve may cross it between them.
fn dips(left: f64, middle: f64, right: f64) -> bool {
    let rise_left = left.abs() - middle.abs();
    let rise_right = right.abs() - middle.abs();
    rise_left > 0.0
        && rise_right >= 0.0
        && left * middle > 0.0
        && middle.abs() < rise_left + rise_right
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brent_ignores_the_scale_of_y_and_evaluates_once_a_step() {
        for scale in [1e-20, 1.0, 1e20] {
            let mut evaluations = 0;
            let f = |x: f64| {
                evaluations += 1;
                scale * (x * x - 2.0)
            };
            assert!((bracketed(f, 0.0, 2.0).unwrap() - 2f64.sqrt()).abs() < 1e-15);
            assert!(evaluations <= 12, "{evaluations}");
        }
    }

    #[test]
    fn brent_keeps_a_root_that_it_hits_exactly() {
        for (a, b) in [(-0.25, 0.75), (-0.75, 0.25), (0.75, -0.25)] {
            assert_eq!(
                (bracketed(|x| x, a, b), bracketed(|x| -x, a, b)),
                (Ok(0.0), Ok(0.0))
            );
        }
    }

    #[test]
    fn brent_refuses_a_pole_a_nan_and_a_bad_bracket() {
        assert!(matches!(
            bracketed(|x| 1.0 / (x - 0.3), 0.0, 1.0),
            Err(Error::NotFinite(_))
        ));
        let holed = |x: f64| {
            if (0.1..0.9).contains(&x) {
                f64::NAN
            } else {
                x - 0.5
            }
        };
        assert!(matches!(
            bracketed(holed, 0.0, 1.0),
            Err(Error::NotFinite(_))
        ));
        assert_eq!(bracketed(|x| x, 1.0, 2.0), Err(Error::NoBracket(1.0, 2.0)));
    }

    #[test]
    fn newton_survives_a_vertical_tangent_and_a_flat_one() {
        let steep = newton(|x| (x.sqrt() - 0.5, 0.5 / x.sqrt()), 0.0, 1.0, 0.0).unwrap();
        let flat = newton(|x| (x * x - 0.25, 2.0 * x), 0.0, 1.0, 0.0).unwrap();
        assert!((steep - 0.25).abs() < 1e-15 && (flat - 0.5).abs() < 1e-15);
    }

    #[test]
    fn crossings_finds_two_roots_between_samples() {
        let f = |x: f64| (x - 0.52).powi(2) - 1e-6;
        let found = crossings(f, crate::linspace(0.0, 1.0, 11).map(|x| (x, f(x)))).unwrap();
        assert_eq!(found.len(), 2);
        assert!((found[0] - 0.519).abs() < 1e-12 && (found[1] - 0.521).abs() < 1e-12);
    }
}
