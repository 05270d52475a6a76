//! The teeth of a pair as they are cut, and as they are finished with a relief and rounded edges.

use super::engagement::{Engagement, relief_heights};
use super::path::Path;
use crate::design::{Pair, Relief};
use crate::error::{Problem, Result};
use crate::per_gear::{PerGear, Role};
use evolute_profiles::{Error, Tooth};
use evolute_solvers::Span;

impl Pair {
    /// Both teeth finished: with their relief cut, and their tip corners rounded.
    pub(crate) fn finished(
        &self,
        engagement: &Engagement,
        teeth: PerGear<Tooth>,
    ) -> Result<PerGear<Tooth>> {
        self.finished_between(engagement.relief, teeth)
    }

    /// The same, for a relief between these heights of contact.
    pub(super) fn finished_between(
        &self,
        relief: Option<Span>,
        PerGear { pinion, wheel }: PerGear<Tooth>,
    ) -> Result<PerGear<Tooth>> {
        let radius = self.geometry.sizes.edge_radius;
        let PerGear { pinion, wheel } = self.with_back_relief(PerGear::new(pinion, wheel))?;
        let pinion = self
            .with_relief(Role::Pinion, pinion, relief)?
            .rounded(radius);
        let wheel = self
            .with_relief(Role::Wheel, wheel, relief)?
            .rounded(radius);
        // If the rounding fits neither gear, the error names the narrower tip, so that the radius it offers fits
        // both.
        let room = |tooth: &evolute_profiles::Result<Tooth>| match tooth {
            Err(Error::EdgeRadius { largest, .. }) => *largest,
            _ => radius,
        };
        if room(&wheel) < room(&pinion) {
            self.edge_checked(Role::Wheel, wheel.clone())?;
        }
        Ok(PerGear::new(
            self.edge_checked(Role::Pinion, pinion)?,
            self.edge_checked(Role::Wheel, wheel)?,
        ))
    }

    /// The finished tooth of a gear that has no mate, and so no relief.
    pub(crate) fn lone_tooth(&self, gear: Role) -> Result<Tooth> {
        let rounded = self.cut(gear)?.rounded(self.geometry.sizes.edge_radius);
        self.edge_checked(gear, rounded)
    }

    /// Cuts the relief on the other flank of asymmetric teeth.
    fn with_back_relief(&self, teeth: PerGear<Tooth>) -> Result<PerGear<Tooth>> {
        if self.tooling.is_symmetric() || self.tooling.relief.is_none() {
            return Ok(teeth);
        }
        let other = self.flipped();
        let heights = relief_heights(&other, &Path::new(&other)?)?;
        let with_relief = |gear: Role| {
            Ok::<_, crate::Error>(
                other
                    .with_relief(gear, teeth[gear].flipped(), heights)?
                    .flipped(),
            )
        };
        PerGear::try_from_fn(with_relief)
    }

    /// Cuts the relief into a gear's flank, between two heights of contact.
    fn with_relief(&self, gear: Role, tooth: Tooth, heights: Option<Span>) -> Result<Tooth> {
        let Some((heights, Relief { depth, .. })) = heights.zip(self.tooling.relief) else {
            return Ok(tooth);
        };
        let [start, end] = heights
            .ends()
            .map(|height| self.radius_at(gear, &self.action().at(height)));
        let too_deep = |error| {
            Problem::about("relief_depth", format!("{error}: cut it less deep")).with_value(depth)
        };
        Ok(tooth
            .relieved([start.min(end), start.max(end)], depth)
            .map_err(too_deep)?)
    }

    /// Turns the error of a rounding that does not fit into a problem with the key `edge_radius`.
    fn edge_checked(&self, gear: Role, rounded: evolute_profiles::Result<Tooth>) -> Result<Tooth> {
        let Err(Error::EdgeRadius { largest, .. }) = rounded else {
            return Ok(rounded?);
        };
        let name = gear.name();
        let largest = (1e4 * largest).floor() / 1e4;
        let message = if largest > 0.0 {
            format!("does not fit on the {name}'s tips, which take at most {largest} modules")
        } else {
            format!("does not fit on the {name}'s tips, which have no room for a rounding: use 0")
        };
        Err(Problem::about("edge_radius", message)
            .with_value(self.geometry.sizes.edge_radius)
            .into())
    }
}
