//! Where the teeth of a pair stand as the gears turn.

use crate::design::Pair;
use crate::design::geometry::inv;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::{Placement, TOUCHING};
use evolute_profiles::Tooth;

impl Pair {
    /// The angle of a tooth's middle at a travel, when the unmodified flanks are in contact at the nominal distance.
    pub(crate) fn tooth_angle(&self, gear: Role, travel: f64) -> f64 {
        if let Some(mismatch) = self.mismatch() {
            let lag = if gear == Role::Wheel {
                mismatch.lag(travel)
            } else {
                0.0
            };
            return mismatch.flanks.placement.tooth_angle(gear, travel - lag);
        }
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
        self.geometry.is_spur()
    }

    /// Where the gears stand with a center error in mm, if they are aligned.
    pub(crate) fn placement(&self, center_error: f64) -> Placement {
        let at_rest = match self.mismatch() {
            None => PerGear::from_fn(|gear| self.tooth_angle(gear, 0.0)),
            Some(mismatch) => mismatch.flanks.placement.at_rest,
        };
        self.geometry.placement(at_rest, center_error)
    }

    /// Teeth that overlap by less than this many modules only touch.
    pub(super) fn touching(&self) -> f64 {
        self.mismatch()
            .map_or(TOUCHING, |mismatch| mismatch.touching)
            + self.drawn_accuracy()
    }

    /// How far its drawn teeth may be off the true ones, together.
    pub(super) fn drawn_accuracy(&self) -> f64 {
        self.tooling
            .drawn_teeth()
            .map(|tooth| tooth.side.accuracy())
            .sum()
    }

    /// The gap between a gear's tip circle and the other's root circle.
    pub(crate) fn root_clearance(&self, gear: Role, tooth: &Tooth) -> f64 {
        self.geometry.distance() - tooth.tip_radius() - self.root_radius(gear.mate())
    }

    pub(super) fn clears_root(&self, gear: Role, tooth: &Tooth) -> bool {
        self.root_clearance(gear, tooth) > -TOUCHING
    }
}
