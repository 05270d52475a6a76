//! Where the teeth stand as the gears turn.
//!
//! Each gear has its own polar frame: angles run from the line of centres toward the side of its tooth
//! that carries the load. The two frames are half a turn apart.

use crate::per_gear::Role;
use crate::design::Pair;
use crate::design::geometry::inv;
use evolute_profiles::{Frame, Tooth};

/// An overlap of less than this many modules is a rounding error, and the teeth only touch.
pub const TOUCHING: f64 = 1e-7;

impl Pair {
    /// The angle of a tooth's middle when the rack has this travel and the flanks are in contact.
    pub(crate) fn tooth_angle(&self, gear: Role, travel: f64) -> f64 {
        let geometry = &self.geometry;
        let tool = &self.tooling.tools[gear];
        let [cutting, working] = [geometry.sec_helix, geometry.working_stretch]
            .map(|stretch| (stretch * self.tooling.slope).atan());
        // The tooth's half angle at the pitch point.
        let thickness = tool.thickness() - 2.0 * tool.flank().at(-geometry.shifts[gear]).offset;
        let on_reference =
            0.5 * (thickness * geometry.sec_helix - geometry.blank(gear).thinning) * geometry.working_ratio;
        let turned = gear.sign() * (travel - self.action().at(0.0).travel);
        (turned - on_reference) / geometry.arm(gear)
            + geometry.frames[gear].lean(inv(working) - inv(cutting))
    }

    /// The sum of the working radii. It is the center distance of external gears, and minus that of a ring pair.
    /// A mounting error that opens the backlash adds to it.
    pub(crate) fn distance(&self) -> f64 {
        self.geometry.radii.pinion + self.geometry.radii.wheel
    }

    /// The center distance in mm with a mounting `error` in mm. A rack's is that of its datum line.
    pub(crate) fn center_distance_mm(&self, error: f64) -> f64 {
        let geometry = &self.geometry;
        let to_datum = if geometry.frames.wheel == Frame::Rack {
            geometry.shifts.pinion
        } else {
            0.0
        };
        ((self.distance() + to_datum) * geometry.sizes.module + error).abs()
    }

    pub(crate) fn is_off_center(&self) -> bool {
        self.geometry.sizes.center_error != 0.0
    }

    /// The gap between a gear's tip circle and the other's root circle.
    pub(crate) fn root_clearance(&self, gear: Role, tooth: &Tooth) -> f64 {
        self.distance() - tooth.tip_radius() - self.root_radius(gear.mate())
    }

    pub(super) fn clears_root(&self, gear: Role, tooth: &Tooth) -> bool {
        self.root_clearance(gear, tooth) > -TOUCHING
    }
}

/// The position of a gear relative to its mate. It converts points from the gear's frame to the mate's.
#[derive(Debug, Clone, Copy)]
pub struct Facing {
    pub own: Frame,
    pub mate: Frame,
    /// See [`Pair::distance`].
    pub distance: f64,
}

/// A place in a gear's frame.
#[derive(Debug, Clone, Copy)]
pub struct Polar {
    pub radius: f64,
    pub angle: f64,
}

impl Facing {
    /// A gear of a pair, and its mate at this distance.
    pub fn new(pair: &Pair, gear: Role, distance: f64) -> Self {
        Self {
            own: pair.geometry.frames[gear],
            mate: pair.geometry.frames[gear.mate()],
            distance,
        }
    }

    /// Converts a point from the gear's polar frame to the mate's.
    pub fn in_mate_frame(&self, radius: f64, angle: f64) -> Polar {
        let [x, y] = self.own.position(radius, angle);
        let point = [-x, self.distance - y];
        Polar {
            radius: self.mate.radius(point),
            angle: self.mate.angle(point),
        }
    }

    /// The angle, in the gear's frame, at which its circle of radius `own` crosses the mate's circle of radius
    /// `other`.
    pub fn meeting_angle(&self, own: f64, other: f64) -> f64 {
        let distance = self.distance;
        let height = match (self.own, self.mate) {
            (Frame::Rack, _) => return (other * other - (distance - own).powi(2)).max(0.0).sqrt(),
            (_, Frame::Rack) => distance - other,
            _ => (distance * distance + own * own - other * other) / (2.0 * distance),
        };
        (height / own).clamp(-1.0, 1.0).acos()
    }
}
