//! The uncertainty of pressure and life, for a rack that was fitted to points.
//!
//! Both depend on the flank's curvature, which is the second derivative of the points. So the pair is loaded again,
//! on other flanks that fit the same points. The greatest change is the uncertainty.

use super::Analysis;
use crate::design::key::Key;
use crate::design::shape::Shape;
use crate::design::{Design, Pair, Tooling};
use crate::error::{Result, Warning};
use crate::per_gear::{PerGear, Role};
use evolute_profiles::rack::Points;
use std::sync::Arc;

/// How many other flanks are tried.
const OTHER_FLANKS: usize = 24;
/// As many are tried against a mate with a flank of its own, which needs elastic teeth.
const FEW_FLANKS: usize = 8;
/// An uncertainty of the pressure or of the life that is worth a warning.
const NOTABLE_PRESSURE: f64 = 0.02;
const NOTABLE_LIFE: f64 = 0.1;

/// The relative uncertainties of the peak pressure and of the life.
#[derive(Debug, Clone, Copy)]
pub struct Uncertainty {
    pub pressure: f64,
    pub life: Option<f64>,
}

struct PressureAndLife {
    pressure: f64,
    life: Option<f64>,
}

/// The pair in which other flanks are tried for one gear's.
struct Trial<'a> {
    pair: &'a Pair,
    gear: Role,
    design: Design,
    /// Whether the mate of a given tooth keeps its own flank. It then cancels none of the tooth's errors.
    has_own_mate: bool,
}

impl<'a> Trial<'a> {
    fn new(pair: &'a Pair, gear: Role) -> Self {
        let tooth = pair.tooling.rack_of(gear).shape.tooth.as_deref();
        let has_own_mate = tooth.is_some() && pair.tooling.wheel_rack().is_some();
        let mut design = pair.for_other_flanks().without_coast().wear_model("local");
        if !has_own_mate {
            // Rigid teeth need a conjugate pair, so this rack cuts both gears, and the shifts add up to zero.
            let shifts = pair.geometry.written_shifts();
            let is_wheels = tooth.is_some_and(|tooth| tooth.gear == Role::Wheel);
            let x1 = if is_wheels {
                -shifts.wheel
            } else {
                shifts.pinion
            };
            design = design.cut_as(gear).sharing("equal").x1(x1).shift_sum(0);
            for key in [Key::MountedDistance, Key::X2, Key::Thickness] {
                design.clear(key);
            }
        }
        Self {
            pair,
            gear,
            design,
            has_own_mate,
        }
    }

    fn with(&self, rack: Arc<Points>) -> Result<PressureAndLife> {
        let shape_of = |gear: Role| &self.pair.tooling.rack_of(gear).shape;
        let other = Shape {
            tooth: shape_of(self.gear).tooth.clone(),
            ..Shape::of_points(rack)
        };
        let mut known = PerGear::both(Some(&other));
        if self.has_own_mate {
            known[self.gear.mate()] = Some(shape_of(self.gear.mate()));
        }
        let tooling = Arc::new(Tooling::with_shapes(&self.design, known)?);
        let analysis = Analysis::new(self.design.check_with(&tooling)?);
        Ok(PressureAndLife {
            pressure: analysis.max_pressure()?,
            life: analysis.life()?,
        })
    }
}

impl Uncertainty {
    /// `None` unless a working flank was fitted to points. Of two racks that were, it is the less certain one's.
    pub fn of(pair: &Pair) -> Result<Option<Self>> {
        let pair = pair.working();
        let pinions = Self::of_rack(&pair, Role::Pinion)?;
        if pair.tooling.wheel_rack().is_none() {
            return Ok(pinions);
        }
        let both = pinions
            .into_iter()
            .chain(Self::of_rack(&pair, Role::Wheel)?);
        Ok(both.max_by(|a, b| a.pressure.total_cmp(&b.pressure)))
    }

    /// That of the rack that cuts one gear.
    fn of_rack(pair: &Pair, gear: Role) -> Result<Option<Self>> {
        let Some(fitted) = &pair.tooling.rack_of(gear).shape.fitted else {
            return Ok(None);
        };
        let trial = Trial::new(pair, gear);
        let Ok(own) = trial.with(fitted.clone()) else {
            return Ok(None);
        };
        let rivals = fitted.rivals(if trial.has_own_mate {
            FEW_FLANKS
        } else {
            OTHER_FLANKS
        });
        let count = rivals.len();
        let others: Vec<PressureAndLife> = rivals
            .into_iter()
            .filter_map(|rack| trial.with(Arc::new(rack)).ok())
            .collect();
        crate::interrupt::check()?;
        // If most of the other flanks fail under load, the uncertainty is at least 100 %.
        let least = if 2 * others.len() < count { 1.0 } else { 0.0 };
        let spread = |own: f64, part: fn(&PressureAndLife) -> Option<f64>| {
            others
                .iter()
                .filter_map(part)
                .map(|other| (other / own - 1.0).abs())
                .fold(least, f64::max)
        };
        Ok(Some(Self {
            pressure: spread(own.pressure, |other| Some(other.pressure)),
            life: own.life.map(|life| spread(life, |other| other.life)),
        }))
    }
}

impl Analysis {
    pub(super) fn uncertainty_warning(&self) -> Option<Warning> {
        let Uncertainty { pressure, life } = self.uncertainty().ok()??;
        (pressure > NOTABLE_PRESSURE || life.is_some_and(|life| life > NOTABLE_LIFE)).then(|| {
            let life = life.map(|life| format!(", and the life by {:.0} %", 100.0 * life));
            let is_curved = self.pair.tooling.given_teeth().any(|tooth| tooth.side.tolerance > 0.0);
            let [cause, cure] = match is_curved {
                true => [
                    "the flank's curvature is that of the drawing's arcs or splines, which only come near the true one",
                    "Exact points would narrow that, and so does tooth_tolerance if the curves are closer than it says",
                ],
                false => [
                    "the points do not fix the flank's curvature",
                    "More points, or more exact ones, would narrow that",
                ],
            };
            let message = format!(
                "{cause}: the peak pressure is uncertain by {:.0} %{}. {cure}",
                100.0 * pressure,
                life.unwrap_or_default()
            );
            Warning::new("uncertain_curvature", message)
        })
    }
}
