//! Safety factors: the user's stress limits divided by this model's stresses.

use super::Analysis;
use crate::error::{Error, Result, Warning};
use crate::per_gear::Role;

/// The relative tolerance of the greatest torque.
const TOLERANCE: f64 = 3e-4;
const MAX_STEPS: usize = 40;
/// The greatest change of the torque's natural logarithm in one step.
const LONGEST_STEP: f64 = 3.0;

/// A torque that was tried, as its logarithm, and [`Analysis::reserve`] under it.
#[derive(Clone, Copy)]
struct Trial {
    log_torque: f64,
    reserve: f64,
}

impl Analysis {
    pub(super) fn contact_safety(&self, gear: Role) -> Result<Option<f64>> {
        let limit = self.pair.duty.bodies[gear].contact_limit;
        limit
            .map(|limit| Ok(limit / self.max_pressure()?))
            .transpose()
    }

    pub(super) fn root_safety(&self, gear: Role) -> Result<Option<f64>> {
        let limit = self.pair.duty.bodies[gear].root_limit;
        limit
            .map(|limit| Ok(limit / self.root_stress(gear)?.root_stress_mpa))
            .transpose()
    }

    /// The logarithm of the factor by which the torque could grow on rigid teeth. Their pressure is proportional
    /// to the square root of the torque, and their root stress to the torque.
    fn reserve(&self) -> Result<Option<f64>> {
        let mut factors = Vec::new();
        for gear in Role::BOTH {
            factors.extend(self.contact_safety(gear)?.map(|safety| safety * safety));
            factors.extend(self.root_safety(gear)?);
        }
        Ok(factors.into_iter().reduce(f64::min).map(f64::ln))
    }

    /// The torque, before the dynamic factor, at which the least safety factor is one.
    ///
    /// Elastic teeth share each torque differently, so they are solved again at each step of a secant method.
    /// There is none if the elastic model ends before a limit is reached.
    pub(super) fn max_torque(&self) -> Result<Option<f64>> {
        let Some(reserve) = self.reserve()? else {
            return Ok(None);
        };
        let mut latest = Trial {
            log_torque: self.pair.duty.required_torque()?.ln(),
            reserve,
        };
        let mut slope: f64 = -1.0;
        let mut safe = f64::NEG_INFINITY;
        let mut too_high = f64::INFINITY;
        // The least torque under which the teeth bend too far for the model.
        let mut refused = f64::INFINITY;
        for _ in 0..MAX_STEPS {
            if latest.reserve >= 0.0 {
                safe = latest.log_torque;
            } else {
                too_high = latest.log_torque;
            }
            let mut log_torque =
                latest.log_torque - (latest.reserve / slope).clamp(-LONGEST_STEP, LONGEST_STEP);
            if latest.reserve.abs() < TOLERANCE {
                return Ok(Some(log_torque.exp()));
            }
            // The pressure jumps where a band of contact splits in two, so the reserve may never come near zero.
            if too_high - safe < TOLERANCE {
                return Ok((too_high < refused).then(|| safe.exp()));
            }
            if log_torque <= safe || log_torque >= too_high {
                log_torque = safe.midpoint(too_high);
            }
            let pair = self
                .pair
                .with_duty(|duty| duty.torque = Some(log_torque.exp()));
            let reserve = match self.sibling(pair).reserve() {
                Ok(reserve) => reserve.unwrap_or(f64::NAN),
                Err(Error::Input(_)) if latest.reserve > 0.0 => {
                    refused = log_torque;
                    too_high = log_torque;
                    continue;
                }
                Err(Error::Input(_)) => return Ok(None),
                Err(error) => return Err(error),
            };
            slope =
                ((reserve - latest.reserve) / (log_torque - latest.log_torque)).clamp(-5.0, -0.2);
            latest = Trial {
                log_torque,
                reserve,
            };
        }
        Err(Error::solver(
            "the search for the greatest torque did not settle",
        ))
    }

    /// The warnings on the safety factors, and on a greatest torque that was not found.
    pub(super) fn strength_warnings(&self, has_max_torque: bool) -> Vec<Warning> {
        let mut bodies = self.pair.duty.bodies.iter();
        if !bodies.any(|body| body.contact_limit.or(body.root_limit).is_some()) {
            return Vec::new();
        }
        let message = "the safety factors are your limits over this model's peak stresses. They are no rating to \
                       ISO 6336 or any other standard, whose limits belong to its own nominal stresses";
        let mut warnings = vec![Warning::new("no_rating", message)];
        if !has_max_torque {
            let message = "the greatest torque is left out, because the elastic model does not hold for the load \
                           at which a limit would be reached";
            warnings.push(Warning::new("left_out", message));
        }
        warnings
    }
}
