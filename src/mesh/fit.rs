//! How two cut gears fit each other. That is far quicker to find than how they run off center.

use super::engagement::Engagement;
use super::gear::Gear;
use super::interference::Interference;
use super::path::Path;
use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::Tooth;

/// The finished teeth of one side, where they touch, and where they strike each other.
pub(super) struct Fit {
    pub engagement: Engagement,
    pub teeth: PerGear<Tooth>,
    pub interference: Interference,
    pub gears: PerGear<Gear>,
}

impl Fit {
    pub fn new(pair: &Pair, path: &Path) -> Result<Self> {
        let as_cut = PerGear::try_from_fn(|gear| pair.cut(gear))?;
        let engagement = Engagement::of_teeth(pair, path, &as_cut)?;
        let teeth = pair.finished(&engagement, as_cut.clone())?;
        let interference = Interference::new(pair, &as_cut, &teeth)?;
        let gear =
            |gear: Role| Gear::new(pair, &engagement, &teeth, gear, interference.fillets[gear]);
        Ok(Self {
            gears: PerGear::try_from_fn(gear)?,
            engagement,
            teeth,
            interference,
        })
    }
}

impl Pair {
    /// The pinion and the wheel of the mesh on this `path`, without the rest of that mesh.
    pub(crate) fn gears(&self, path: &Path) -> Result<PerGear<Gear>> {
        let mut gears = Fit::new(self, path)?.gears;
        if !self.tooling.is_symmetric() {
            let flipped = self.flipped();
            let coast = Fit::new(&flipped, &Path::new(&flipped)?)?;
            for gear in Role::BOTH {
                gears[gear].take_worse(&coast.gears[gear]);
            }
        }
        Ok(gears)
    }
}
