//! A pair's two surfaces, and the two on their axes. Each is kept for the next design that has the same.

use super::engagement::Engagement;
use super::landmarks::Landmarks;
use super::modifications::Finishing;
use crate::design::Pair;
use crate::design::geometry::Geometry;
use crate::design::key::Key;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::surface::{Deviation, Surface};
use crate::unloaded::{Mounted, Placement};
use evolute_solvers::Span;
use std::sync::Arc;

/// The sides' tables reach up to this much deeper than needed, so that one table serves many center errors.
const SPARE_DEPTH: f64 = 0.05;

impl Pair {
    /// Both surfaces with all their modifications, as deep as a mate reaches that stands off by this center error in mm.
    pub(crate) fn surfaces(
        &self,
        engagement: &Engagement,
        center_error: f64,
    ) -> Result<Arc<PerGear<Surface>>> {
        let geometry = Geometry {
            center_error: 0.0,
            ..self.geometry
        };
        let module = geometry.sizes.module;
        self.departures.check_depths(module)?;
        let spare = SPARE_DEPTH * (-center_error / module / SPARE_DEPTH).ceil().max(1.0);
        let identity = (
            geometry,
            self.tooling.relief,
            self.departures.of_flanks(),
            spare,
        );
        self.remembered(&Role::BOTH, identity, || {
            let teeth = self.finished(engagement, PerGear::try_from_fn(|gear| self.cut(gear))?)?;
            PerGear::try_from_fn(|gear| {
                let tooth = teeth[gear].clone();
                let deviation = if self.departures.modifies_flanks() {
                    let landmarks = Landmarks::new(self, engagement, gear, &tooth)?;
                    Finishing {
                        pair: self,
                        gear,
                        tooth: &tooth,
                        landmarks,
                    }
                    .deviation()?
                } else {
                    Deviation::default()
                };
                let deepest = geometry.distance() - teeth[gear.mate()].tip_radius() - spare;
                Surface::new(
                    tooth,
                    deviation,
                    Span::new(deepest, geometry.active_tip(gear)),
                )
            })
        })
    }

    /// Both surfaces on their axes, with the pair's misalignment and this center error in mm.
    pub(crate) fn mounted(
        &self,
        engagement: &Engagement,
        center_error: f64,
    ) -> Result<Arc<Mounted>> {
        let surfaces = self.surfaces(engagement, center_error)?;
        let placement = Placement {
            misalignment: 1e-3 * self.departures.number(Key::Misalignment)
                / self.geometry.sizes.module,
            ..self.placement(center_error)
        };
        // The kept pair holds its surfaces, so no others can get their address.
        let identity = (Arc::as_ptr(&surfaces), placement);
        self.remembered(&[], identity, || Mounted::new(surfaces, placement))
    }
}
