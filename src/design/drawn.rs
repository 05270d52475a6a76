//! The gears of a pair that are used as they are drawn.

use super::given::Design;
use super::given_tooth::GivenTooth;
use super::shape::Shape;
use super::tooling::Tooling;
use super::words::ToothOutline;
use crate::error::Warning;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::{Blank, Shaper, Tooth};
use evolute_solvers::Span;
use evolute_solvers::fit::least_squares;
use std::sync::Arc;

/// A flank that is off an involute by these many µm is probably a modified or a measured one, and no other profile.
const NEAR_INVOLUTE: Span = Span {
    start: 1.0,
    end: 60.0,
};

impl Shape {
    /// Its tooth, if that is this gear's and is not cut again.
    fn drawn(&self, gear: Role) -> Option<&Arc<GivenTooth>> {
        let tooth = self.tooth.as_ref();
        tooth.filter(|tooth| tooth.gear == gear && tooth.outline != ToothOutline::Cut)
    }
}

impl Tooling {
    /// A gear's tooth, if it is used as it is drawn. Asymmetric teeth are only if both their sides are.
    #[inline]
    pub(crate) fn drawn(&self, gear: Role) -> Option<&Arc<GivenTooth>> {
        let rack = self.rack_of(gear);
        let front = rack.shape.drawn(gear)?;
        let is_whole = rack.is_symmetric()
            || self
                .drawn_back(gear)
                .is_some_and(|back| back.outline == front.outline);
        is_whole.then_some(front)
    }

    fn drawn_back(&self, gear: Role) -> Option<&Arc<GivenTooth>> {
        self.rack_of(gear).back.as_ref()?.shape.drawn(gear)
    }

    /// The drawn teeth of both gears.
    #[inline]
    pub(crate) fn drawn_teeth(&self) -> impl Iterator<Item = &Arc<GivenTooth>> {
        Role::BOTH.into_iter().filter_map(|gear| self.drawn(gear))
    }

    /// Whether a gear's root is the drawn one, so that no tool has a part in it.
    pub(crate) fn has_drawn_root(&self, gear: Role) -> bool {
        self.drawn(gear)
            .is_some_and(|tooth| tooth.outline == ToothOutline::Drawn)
    }

    /// A gear's tooth with sharp corners. A ring needs its `shaper`, unless its root is drawn.
    pub(super) fn cut(
        &self,
        gear: Role,
        blank: Blank,
        shaper: Option<Shaper>,
    ) -> evolute_profiles::Result<Tooth> {
        let tool = &self.tools[gear];
        let back_tool = self.back_tool(gear);
        let by_tool = || match shaper.filter(|_| gear == Role::Wheel) {
            Some(shaper) => Tooth::shaped(tool, back_tool, blank, shaper),
            None => Tooth::cut_sides(tool.clone(), back_tool.cloned(), blank),
        };
        let Some(drawn) = self.drawn(gear) else {
            return by_tool();
        };
        let mut front = drawn.side.clone();
        let mut back = self.drawn_back(gear).map(|back| back.side.clone());
        if drawn.outline == ToothOutline::Flank {
            let cut = by_tool()?;
            front = front.with_root_of(&cut)?;
            back = back
                .map(|back| back.with_root_of(&cut.flipped()))
                .transpose()?;
        }
        Tooth::drawn(
            (tool.clone(), &front),
            back_tool.cloned().zip(back.as_ref()),
            blank,
        )
    }

    /// The design with one more of the values that its given teeth show. `None` if it lacks none.
    #[inline]
    pub(super) fn filled_in(&self, design: &Design) -> Option<Design> {
        self.given_teeth()
            .find_map(|tooth| tooth.filled_in(design))
            .or_else(|| {
                let teeth = PerGear::new(&**self.drawn(Role::Pinion)?, &**self.drawn(Role::Wheel)?);
                GivenTooth::mounted_in(teeth, design)
            })
    }

    /// The warning that a mate is generated from a tooth that is nearly an involute, and so has its deviations too.
    pub(super) fn cancelled_deviations(&self) -> Option<Warning> {
        let tooth = self
            .given_teeth()
            .next()
            .filter(|_| self.has_one_flank && !self.is_straight())?;
        let flank = self.tools[tooth.gear].flank();
        let heights: Vec<f64> = tooth.side.heights.points(41).collect();
        let offsets: Vec<f64> = heights
            .iter()
            .map(|&height| flank.at(height).offset)
            .collect();
        let slope = least_squares(&offsets, 2, |row, term| heights[row].powi(term as i32)).ok()?[1];
        let misses = Span::of(
            heights
                .iter()
                .zip(&offsets)
                .map(|(height, offset)| offset - slope * height),
        )?;
        let microns = 1e3 * tooth.module * misses.length() / slope.hypot(1.0);
        let mate = tooth.gear.mate().name();
        NEAR_INVOLUTE.holds(microns).then(|| {
            let message = format!(
                "the given flank is within {microns:.0} µm of an involute of {:.2}°. The {mate} is generated from it, and so \
                 cancels those deviations: they cause no transmission error. To mesh it with a nominal {mate}, give \
                 {mate}.rack.kind = involute and {mate}.rack.pressure_angle",
                slope.atan().to_degrees()
            );
            Warning::new("cancelled_deviations", message)
        })
    }
}
