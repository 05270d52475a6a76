//! The uncertainty of pressure and life, for a rack that was fitted to points.
//!
//! Both depend on the flank's curvature, which is the second derivative of the points. So the pair is loaded again,
//! with rigid teeth, on other flanks that fit the same points. The greatest change is the uncertainty.

use super::Analysis;
use crate::design::key::Key;
use crate::design::{Design, Pair};
use crate::error::{Result, Warning};
use crate::per_gear::Role;

/// How many other flanks are tried.
const OTHER_FLANKS: usize = 24;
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

fn pressure_and_life(design: Design) -> Result<PressureAndLife> {
    let analysis = design.analysis()?;
    Ok(PressureAndLife {
        pressure: analysis.max_pressure()?,
        life: analysis.life()?,
    })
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
        // Rigid teeth need a conjugate pair, so this rack cuts both gears, and the shifts add up to zero.
        let mut rigid = pair
            .for_other_flanks()
            .cut_as(gear)
            .without_coast()
            .sharing("equal")
            .wear_model("local");
        rigid = rigid.x1(pair.geometry.shifts.pinion).shift_sum(0);
        rigid.clear(Key::MountedDistance);
        rigid.clear(Key::X2);
        rigid.clear(Key::Thickness);
        let Ok(own) = pressure_and_life(rigid.clone().with_rack(fitted.clone())) else {
            return Ok(None);
        };
        let rivals = fitted.rivals(OTHER_FLANKS);
        let count = rivals.len();
        let others: Vec<PressureAndLife> = rivals
            .into_iter()
            .filter_map(|rack| pressure_and_life(rigid.clone().with_rack(rack)).ok())
            .collect();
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
            let message = format!(
                "the points do not fix the flank's curvature: the peak pressure is uncertain by {:.0} %{}. More \
                 points, or more exact ones, would narrow that",
                100.0 * pressure,
                life.unwrap_or_default()
            );
            Warning::new("uncertain_curvature", message)
        })
    }
}
