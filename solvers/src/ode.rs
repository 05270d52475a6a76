//! Initial value problems, through `ode_solvers`.
//!
//! Only autonomous systems are offered: that crate's Dop853 is wrong when the equation depends on its
//! variable, so carry the variable in the state. Every span is mapped onto 0..1, with sparse output,
//! because its dense output and its backward spans are unsound too.

use crate::{Error, Result};
use ode_solvers::dop_shared::OutputType;
use ode_solvers::{Dop853, Dopri5, Rk4, SVector, System};

/// A Runge–Kutta method and its accuracy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Integrator {
    /// The classic method of order 4, in this many equal steps.
    Rk4(u32),
    /// Dormand–Prince of order 5, to this relative and absolute tolerance a step.
    Dopri5(f64),
    /// Dormand–Prince of order 8, to this relative and absolute tolerance a step.
    Dop853(f64),
}

/// An equation whose variable is scaled so that the `span` has a length of one.
struct Scaled<F> {
    rate: F,
    span: f64,
}

impl<const N: usize, F: Fn([f64; N]) -> [f64; N]> System<f64, SVector<f64, N>> for Scaled<F> {
    fn system(&self, _: f64, state: &SVector<f64, N>, rate: &mut SVector<f64, N>) {
        *rate = SVector::from((self.rate)((*state).into())) * self.span;
    }
}

impl Integrator {
    /// The state after `span` (of either sign) from `start`, where `rate` gives the state's derivative.
    pub fn integrate<const N: usize>(
        self,
        rate: impl Fn([f64; N]) -> [f64; N],
        start: [f64; N],
        span: f64,
    ) -> Result<[f64; N]> {
        let system = Scaled { rate, span };
        let start = SVector::from(start);
        macro_rules! end_of {
            ($solver:expr) => {{
                let mut solver = $solver;
                solver
                    .integrate()
                    .ok()
                    .and_then(|_| solver.y_out().last().copied())
            }};
        }
        // The step control is each method's own default; its stiffness test is off.
        macro_rules! adaptive {
            ($method:ident, $tolerance:expr, $beta:expr, $shrink:expr, $grow:expr) => {
                end_of!($method::from_param(
                    system,
                    0.0, // The start.
                    1.0, // The end.
                    1.0, // The step of dense output, which is not used.
                    start,
                    $tolerance,
                    $tolerance,
                    0.9, // The safety factor of the step control.
                    $beta,
                    $shrink,
                    $grow,
                    1.0,      // The longest step.
                    0.0,      // The first step is chosen by the method.
                    100_000,  // The most steps.
                    u32::MAX, // The steps between two tests for stiffness.
                    OutputType::Sparse,
                ))
            };
        }
        let end = match self {
            Self::Rk4(steps) => {
                // Unit steps, so that rounding cannot add one.
                let steps = f64::from(steps.max(1));
                end_of!(Rk4::new(
                    Scaled {
                        span: span / steps,
                        ..system
                    },
                    0.0,
                    start,
                    steps,
                    1.0
                ))
            }
            Self::Dopri5(tolerance) => adaptive!(Dopri5, tolerance, 0.04, 0.2, 10.0),
            Self::Dop853(tolerance) => adaptive!(Dop853, tolerance, 0.0, 0.333, 6.0),
        };
        end.filter(|state| state.iter().all(|value| value.is_finite()))
            .map(Into::into)
            .ok_or(Error::NotConverged("the integration"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// y' = y cos t, whose solution is exp(sin t).
    fn error(integrator: Integrator, span: f64) -> f64 {
        let [_, y] = integrator
            .integrate(|[t, y]| [1.0, y * t.cos()], [0.0, 1.0], span)
            .unwrap();
        (y - span.sin().exp()).abs()
    }

    #[test]
    fn adaptive_methods_meet_their_tolerance_in_both_directions() {
        for tolerance in [1e-6, 1e-8, 1e-10, 1e-12] {
            for span in [3.0, -3.0, 0.0] {
                assert!(error(Integrator::Dop853(tolerance), span) < 20.0 * tolerance);
                assert!(error(Integrator::Dopri5(tolerance), span) < 20.0 * tolerance);
            }
        }
    }

    #[test]
    fn rk4_is_of_fourth_order() {
        let gain = error(Integrator::Rk4(49), 2.0) / error(Integrator::Rk4(98), 2.0);
        assert!((14.0..18.0).contains(&gain), "{gain}");
    }

    #[test]
    fn a_blow_up_is_an_error() {
        assert!(
            Integrator::Dop853(1e-10)
                .integrate(|[y]| [y * y], [1.0], 2.0)
                .is_err()
        );
    }
}
