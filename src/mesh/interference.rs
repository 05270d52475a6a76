//! Where a tip strikes the other gear: in its fillet, and in a ring pair also on its tips.

use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::Facing;
use evolute_profiles::{Frame, Tooth, ToothPoint};
use evolute_solvers::peak;
use std::f64::consts::FRAC_PI_2;

/// Samples along a rounded tip corner.
const EDGE_SAMPLES: usize = 8;
/// Samples along the trace of a corner through the mesh.
const TRACE_SAMPLES: usize = 48;

/// How deep a pair's tips run into the other gear, in modules around its circle. Zero where they clear.
#[derive(Debug, Clone, Copy, Default)]
pub struct Interference {
    /// Into each gear's fillets.
    pub fillets: PerGear<f64>,
    /// Into a ring pair's tips, away from the line of action.
    pub tips: f64,
    /// Into a ring's tips, if the pinion is pushed into mesh along the line of centres.
    pub radial: f64,
}

/// The part of a tooth that is struck.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Zone {
    Fillet,
    Tip,
}

/// The teeth as they are cut, and as they are finished.
struct Teeth<'a> {
    pair: &'a Pair,
    cut: &'a PerGear<Tooth>,
    finished: &'a PerGear<Tooth>,
}

impl Interference {
    pub fn new(pair: &Pair, cut: &PerGear<Tooth>, finished: &PerGear<Tooth>) -> Result<Self> {
        let teeth = Teeth {
            pair,
            cut,
            finished,
        };
        let mut found = Self {
            fillets: PerGear::new(
                teeth.deepest(Role::Pinion, Zone::Fillet)?,
                teeth.deepest(Role::Wheel, Zone::Fillet)?,
            ),
            ..Self::default()
        };
        if pair.geometry.frames.wheel == Frame::Ring {
            found.tips = teeth.deepest(Role::Wheel, Zone::Tip)?;
            found.radial = teeth.radial()?;
        }
        Ok(found)
    }
}

impl Teeth<'_> {
    /// How deep the other gear's tip corner, sharp or rounded, runs into a zone of this gear's tooth.
    ///
    /// The corner is traced, because it can strike a large fillet even when the path ends on the flank.
    fn deepest(&self, gear: Role, zone: Zone) -> Result<f64> {
        let mate = gear.mate();
        let geometry = &self.pair.geometry;
        // The mate's tip stays within its own rack. If the tool's flank reaches as deep as that rack, the tool has
        // already cut the room for it.
        let tool = &self.pair.tooling.tools[gear];
        if geometry.is_ordinary
            && geometry.working_ratio == 1.0
            && tool.flank_end() + tool.addendum() < geometry.sizes.tip_rounding + 1e-9
        {
            return Ok(0.0);
        }
        let corner = self.cut[mate].at(geometry.active_tip(mate))?;
        let mut deepest = self.strike(gear, zone, &self.cut[gear], &corner)?;
        // A rounding lies inside the sharp corner, so it clears if the corner does. On a trimmed tip, any part may
        // strike.
        let rounded = &self.finished[mate];
        let trimmed = rounded.trimmed_from();
        if trimmed.is_some()
            || (deepest > self.pair.touching()
                && rounded.edge_start_radius() < rounded.tip_radius())
        {
            let depth =
                |radius: f64| self.strike(gear, zone, &self.finished[gear], &rounded.at(radius)?);
            let high = rounded.tip_radius().min(geometry.active_tip(mate));
            let low = rounded
                .edge_start_radius()
                .min(trimmed.unwrap_or(high))
                .min(high - 1e-9);
            (_, deepest) = peak::greatest(
                |radius| depth(radius).unwrap_or(f64::NAN),
                low,
                high,
                EDGE_SAMPLES,
            )?;
        }
        Ok(if deepest > self.pair.touching() {
            deepest
        } else {
            0.0
        })
    }

    /// The angle of a gear's tooth's middle while its mate's `corner` is at this angle. The wheel has its real lag.
    fn middle(&self, gear: Role, corner: &ToothPoint, angle: f64) -> f64 {
        let pair = self.pair;
        if let Some(mismatch) = pair.mismatch() {
            let mate = gear.mate();
            let placement = &mismatch.flanks.placement;
            let turned = angle - corner.half_angle - placement.at_rest[mate];
            let travel = mate.sign() * turned * placement.arms[mate];
            let travel = if mate == Role::Wheel {
                mismatch.caught_up(travel)
            } else {
                travel
            };
            return pair.tooth_angle(gear, travel);
        }
        let turned = angle - corner.half_angle - pair.tooth_angle(gear.mate(), 0.0);
        pair.tooth_angle(gear, 0.0)
            - turned * pair.geometry.arm(gear.mate()) / pair.geometry.arm(gear)
    }

    /// How deep a point of the other gear's side runs into a zone of this gear's `tooth`. Negative if it clears.
    fn strike(&self, gear: Role, zone: Zone, tooth: &Tooth, corner: &ToothPoint) -> Result<f64> {
        let geometry = &self.pair.geometry;
        let facing = Facing::new(geometry.frames, gear.mate(), geometry.distance());
        let depth = |angle: f64| {
            let point = facing.in_mate_frame(corner.radius, angle);
            let side = tooth
                .at(point.radius)
                .map_or(f64::NAN, |side| side.half_angle);
            (self.middle(gear, corner, angle) + side - point.angle) * facing.mate.arm(point.radius)
        };
        let meets = |radius: f64| facing.meeting_angle(corner.radius, radius);
        // The upper half of a tooth can be struck away from the line of action only in a ring pair.
        let top = tooth.tip_radius().min(geometry.active_tip(gear));
        let is_ring = geometry.frames.wheel == Frame::Ring;
        let upper = if is_ring {
            0.5 * (tooth.form_radius().min(top) + top)
        } else {
            tooth.tip_radius()
        };
        // The fillet is searched by itself too, so that the contact on the flank cannot hide a shallow strike.
        let angle_ranges = match zone {
            Zone::Fillet => [tooth.form_radius(), upper]
                .map(|radius| [-meets(radius), meets(radius)])
                .to_vec(),
            Zone::Tip => vec![[meets(upper), meets(top)]],
        };
        let mut deepest = -1f64;
        for [from, to] in angle_ranges.into_iter().filter(|[from, to]| from < to) {
            let (_, greatest) = peak::greatest(depth, from, to, TRACE_SAMPLES)?;
            deepest = greatest.max(deepest);
        }
        Ok(deepest)
    }

    /// How far a pinion's tip stands out sideways beyond the ring's tip that it must pass, at the worst rotation.
    /// For involutes this is the trimming interference of KHK's gear reference.
    fn radial(&self) -> Result<f64> {
        let geometry = &self.pair.geometry;
        let corner = |gear: Role| {
            let tooth = &self.finished[gear];
            tooth.at(tooth.edge_start_radius().min(geometry.active_tip(gear)))
        };
        let own = corner(Role::Pinion)?;
        let ring = corner(Role::Wheel)?;
        let overlap = |angle: f64| {
            let ring_angle = self.middle(Role::Wheel, &own, angle) + ring.half_angle;
            own.radius * angle.sin() + Frame::Ring.position(ring.radius, ring_angle)[0]
        };
        let in_mesh = Facing::new(geometry.frames, Role::Pinion, geometry.distance())
            .meeting_angle(own.radius, ring.radius);
        let (_, deepest) = peak::greatest(overlap, 0.0, in_mesh.min(FRAC_PI_2), TRACE_SAMPLES)?;
        Ok(if deepest > self.pair.touching() {
            deepest
        } else {
            0.0
        })
    }
}
