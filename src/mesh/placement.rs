//! Where the teeth of a pair stand as the gears turn.

use crate::design::Pair;
use crate::design::geometry::inv;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::{Placement, TOUCHING};
use evolute_profiles::Tooth;

/// A face advance under this many modules is a spur gear's: differences across the face would be rounding.
const LEAST_ADVANCE: f64 = 1e-7;

impl Pair {
    /// The angle of a tooth's middle when the rack has this travel and the flanks are in contact.
    pub(crate) fn tooth_angle(&self, gear: Role, travel: f64) -> f64 {
        let geometry = &self.geometry;
        let tool = &self.tooling.tools[gear];
        let [cutting, working] = [geometry.sec_helix, geometry.working_stretch]
            .map(|stretch| (stretch * self.tooling.slope).atan());
        // The tooth's half angle at the pitch point.
        let thickness = tool.thickness() - 2.0 * tool.flank().at(-geometry.shifts[gear]).offset;
        let on_reference = 0.5
            * (thickness * geometry.sec_helix - geometry.blank(gear).thinning)
            * geometry.working_ratio;
        let turned = gear.sign() * (travel - self.action().at(0.0).travel);
        (turned - on_reference) / geometry.arm(gear)
            + geometry.frames[gear].lean(inv(working) - inv(cutting))
    }

    #[inline]
    pub(crate) fn is_spur(&self) -> bool {
        self.geometry.face_advance() < LEAST_ADVANCE
    }

    /// Where the gears stand with a center error in mm, if they are aligned.
    pub(crate) fn placement(&self, center_error: f64) -> Placement {
        let geometry = &self.geometry;
        Placement {
            arms: PerGear::from_fn(|gear| geometry.arm(gear)),
            distance: geometry.distance() + center_error / geometry.sizes.module,
            at_rest: PerGear::from_fn(|gear| self.tooth_angle(gear, 0.0)),
            pitch: geometry.pitch(),
            advance: if self.is_spur() {
                0.0
            } else {
                geometry.face_advance()
            },
            misalignment: 0.0,
        }
    }

    /// The gap between a gear's tip circle and the other's root circle.
    pub(crate) fn root_clearance(&self, gear: Role, tooth: &Tooth) -> f64 {
        self.geometry.distance() - tooth.tip_radius() - self.root_radius(gear.mate())
    }

    pub(super) fn clears_root(&self, gear: Role, tooth: &Tooth) -> bool {
        self.root_clearance(gear, tooth) > -TOUCHING
    }
}
