//! The line of action of a conjugate pair, from the rack that both its gears could mesh with.

use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::{Action, Frame};

impl Pair {
    /// The rack that rolls on the working circles of a conjugate pair.
    #[inline]
    pub(crate) fn common_rack(&self) -> Action<'_> {
        self.action_for(Role::Pinion)
    }

    /// That rack as one gear sees it, with its own centre below the pitch line.
    #[inline]
    fn action_for(&self, gear: Role) -> Action<'_> {
        let geometry = &self.geometry;
        let shift = gear.sign() * geometry.shifts.pinion;
        Action {
            flank: self.tooling.tools[gear].flank(),
            shift,
            stretch: geometry.working_stretch,
        }
    }

    /// The height at which a flank point is in contact, given the height `cut_at` at which the gear's own tool cut
    /// it.
    #[inline]
    pub(crate) fn working_height(&self, gear: Role, cut_at: f64) -> f64 {
        let geometry = &self.geometry;
        if geometry.working_ratio == 1.0 {
            return gear.sign() * cut_at;
        }
        // The cutting rack and the working rack touch a point of an involute at the same distance from the base
        // circle.
        let sine =
            |stretch: f64| stretch * self.tooling.slope / (stretch * self.tooling.slope).hypot(1.0);
        let cutting = sine(geometry.sec_helix);
        let working = sine(geometry.working_stretch);
        let radius = geometry.radii[gear];
        gear.sign()
            * working
            * (radius / geometry.working_ratio * cutting + cut_at / cutting - radius * working)
    }

    /// The height at which the line of action first meets a gear's active tip circle.
    pub(in crate::mesh) fn tip_crossing(&self, gear: Role) -> Result<f64> {
        let action = self.action_for(gear);
        let radius = self.geometry.radii[gear];
        let tip = self.geometry.active_tip(gear);
        if self.geometry.frames[gear] != Frame::External {
            return self.inner_tip_crossing();
        }
        let lowest = if action.flank.is_straight() {
            -radius * action.at(0.0).slope.atan().sin().powi(2)
        } else {
            action.shift - self.tooling.tools[gear].depth()
        };
        let outside = tip > radius;
        let low = if outside { lowest.max(0.0) } else { lowest };
        let high = tip - radius + 1e-9;
        let found = action.crossings(low, high.max(low), |touch| {
            touch.radius_squared(radius) - tip * tip
        })?;
        let nearest = if outside { found.first() } else { found.last() };
        nearest
            .map(|height| gear.sign() * height)
            .ok_or_else(|| self.missed_tip(gear))
    }

    /// The tip crossing of a ring or a rack. The path reaches such tips at their own height or beyond it. If a ring's
    /// tips lie past its singular point, as they do inside an involute's base circle, the path ends at that point.
    fn inner_tip_crossing(&self) -> Result<f64> {
        /// The path is followed this many modules beyond the tips' height at most.
        const FARTHEST: f64 = 4.0;
        let action = self.common_rack();
        let tip = self.geometry.active_tip(Role::Wheel);
        let nearest = self.geometry.radii.wheel - tip + 1e-9;
        let regular = action.stretches(nearest - FARTHEST, nearest, |touch| {
            self.pace_at(Role::Wheel, touch)
        })?;
        let farthest = regular.last().map_or(nearest, |stretch| stretch.start);
        let found = action.crossings(farthest, nearest, |touch| {
            self.radius_at(Role::Wheel, touch) - tip
        })?;
        Ok(found.last().copied().unwrap_or(farthest))
    }

    /// Whether the travel is sure to rise along the whole path.
    #[inline]
    pub(in crate::mesh) fn is_unfolded(&self) -> bool {
        let [low, high] = self.tooling.tools.pinion.unfolded_shifts();
        self.geometry.is_ordinary
            && low < self.geometry.shifts.pinion
            && self.geometry.shifts.pinion < high
    }
}
