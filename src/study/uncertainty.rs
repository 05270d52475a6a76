//! The uncertainty of pressure and life, for a rack that was fitted to points.
//!
//! Both depend on the flank's curvature, which is the second derivative of the points. So the pair is loaded again,
//! with rigid teeth, on other flanks that fit the same points. The greatest change is the uncertainty.

use super::Analysis;
use crate::design::key::Key;
use crate::design::{Design, Pair};
use crate::error::{Result, Warning};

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
    /// `None` unless the working flank was fitted to points.
    pub fn of(pair: &Pair) -> Result<Option<Self>> {
        let pair = pair.working();
        let Some(fitted) = &pair.tooling.shape.fitted else {
            return Ok(None);
        };
        let mut rigid = pair
            .for_other_flanks()
            .without_coast()
            .sharing("equal")
            .wear_model("local");
        // The other flanks are curved, and only a straight rack allows a sum of shifts other than zero.
        rigid = rigid.x1(pair.geometry.shifts.pinion).shift_sum(0);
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
