//! How two cut gears fit each other. That is far quicker to find than how they run off center.

use super::contact::Contact;
use super::gear::Gear;
use super::interference::Interference;
use super::path::Path;
use crate::design::Pair;
use crate::error::Result;
use evolute_profiles::Tooth;

/// The finished teeth of one side, where they touch, and where they strike each other.
pub(super) struct Fit {
    pub contact: Contact,
    pub teeth: [Tooth; 2],
    pub interference: Interference,
    pub gears: [Gear; 2],
}

impl Fit {
    pub fn new(pair: &Pair, path: &Path) -> Result<Self> {
        let as_cut = [pair.cut(0)?, pair.cut(1)?];
        let contact = Contact::of_teeth(pair, path, &as_cut)?;
        let teeth = pair.finished(&contact, as_cut.clone())?;
        let interference = Interference::new(pair, &as_cut, &teeth)?;
        let gear =
            |gear: usize| Gear::new(pair, &contact, &teeth, gear, interference.fillets[gear]);
        Ok(Self {
            gears: [gear(0)?, gear(1)?],
            contact,
            teeth,
            interference,
        })
    }
}

impl Pair {
    /// The pinion and the wheel of the mesh on this `path`, without the rest of that mesh.
    pub(crate) fn gears(&self, path: &Path) -> Result<[Gear; 2]> {
        let mut gears = Fit::new(self, path)?.gears;
        if !self.tooling.is_symmetric() {
            let flipped = self.flipped();
            let coast = Fit::new(&flipped, &Path::new(&flipped)?)?;
            for (gear, other) in gears.iter_mut().zip(&coast.gears) {
                gear.take_worse(other);
            }
        }
        Ok(gears)
    }
}
