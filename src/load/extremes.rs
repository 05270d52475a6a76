//! The peaks of pressure and wear, which are all that most sweeps ask for.

use super::contact::Hertz;
use super::cycle::{Cycle, Peak};
use super::kernel;

use super::wear_law::Wear;
use crate::design::Pair;
use crate::error::Result;
use crate::mesh::engagement::Engagement;
use crate::per_gear::PerGear;

/// The peaks on the new flanks.
#[derive(Debug, Clone)]
pub struct Extremes {
    pub pressure: Peak,
    /// Each gear's wear in mm an hour, if the design has the data for it.
    pub wear: Option<PerGear<Peak>>,
}

/// The peak pressure in MPa, and the greater of the two gears' wear in mm an hour.
#[derive(Debug, Clone, Copy)]
pub struct Worst {
    pub pressure: f64,
    pub wear: f64,
}

/// Each gear's greatest wear in mm an hour, if the design has the data for it.
fn wear_peaks(cycle: &dyn Cycle) -> Result<Option<PerGear<Peak>>> {
    let on_both = |wear: Wear| PerGear::try_from_fn(|gear| cycle.greatest_wear(&wear, gear));
    Wear::new(&cycle.track().pair)?.map(on_both).transpose()
}

impl Extremes {
    pub fn of(cycle: &dyn Cycle) -> Result<Self> {
        Ok(Self {
            wear: wear_peaks(cycle)?,
            pressure: cycle.greatest_pressure()?,
        })
    }

    /// The greater of the two gears' wear in mm an hour, or zero with no data for it.
    pub fn greatest_wear(cycle: &dyn Cycle) -> Result<f64> {
        Ok(wear_peaks(cycle)?.map_or(0.0, |peaks| peaks.map(|peak| peak.value).max()))
    }

    /// The peaks by the vector kernel, if it serves this pair.
    #[inline]
    pub fn quickly(pair: &Pair, contact: &Engagement) -> Result<Option<Worst>> {
        let wear = Wear::new(pair)?;
        let peaks = kernel::peaks(pair, contact, &Hertz::new(pair)?, wear.as_ref());
        Ok(peaks.map(|[pressure, wear]| Worst { pressure, wear }))
    }
}
