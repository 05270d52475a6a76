//! The nominal distance of a pair that is not conjugate: where its teeth, without `backlash`, have no play.
//!
//! It has no closed form, so the cut teeth are put on their axes and moved until their least play is zero.

use super::geometry::Geometry;
use super::given::Design;
use super::reader::Reader;
use super::ring::Ring;
use super::sizes::Sizes;
use super::standing::{self, Standing};
use super::tooling::Tooling;
use crate::error::{Error, Problem, Result};
use crate::per_gear::{PerGear, Role};
use crate::surface::{Deviation, Surface};
use crate::unloaded::{Mounted, SAME_GAP};
use evolute_profiles::Shaper;
use evolute_solvers::{Span, root};
use std::sync::Arc;

/// The error to which a distance or a shift is found, in modules.
const TOLERANCE: f64 = 2e-10;
/// The search for a change of sign takes steps of at most this many modules, and at most so many.
const LONGEST_STEP: f64 = 0.2;
const MOST_STEPS: usize = 24;
/// Its first step is this much longer than the estimate, so that it usually passes the root.
const OVERSHOOT: f64 = 1.2;

impl Geometry {
    /// Places the blanks of `sizes`, which were read from `design`, for this tooling.
    #[inline]
    pub(super) fn read(design: &Design, sizes: Sizes, tooling: &Arc<Tooling>) -> Result<Self> {
        let mut standing = Standing::read(design, &sizes, tooling)?;
        if !standing.is_conjugate {
            standing = settled(design, sizes, tooling, standing)?;
        }
        Self::new(design, sizes, tooling, standing)?.mounted_as(design)
    }

    /// The angles of the teeth's middles at a travel of zero, in a pair that is not conjugate: those at which each
    /// gear's own rack has not moved yet. The wheel's lag is then small.
    pub(super) fn angles_at_rest(&self, tooling: &Tooling) -> PerGear<f64> {
        PerGear::from_fn(|gear| {
            let thickness =
                tooling.tools[gear].thickness() * self.sec_helix - self.blank(gear).thinning;
            -0.5 * thickness / self.frames[gear].arm(self.reference(gear))
        })
    }

    /// The two flanks with no modification, on their axes at the nominal distance.
    ///
    /// They end at their form radii, so that a tip in a fillet counts as interference and not as contact. An undercut
    /// is kept, since it is the room that such a tip passes through.
    pub(super) fn bare_flanks(&self, tooling: &Tooling, shaper: Option<Shaper>) -> Result<Mounted> {
        let surfaces = PerGear::try_from_fn(|gear| {
            let sharp = tooling.cut(gear, self.blank(gear), shaper)?;
            // The mesh reports a rounding that does not fit.
            let tooth = sharp
                .clone()
                .rounded(self.sizes.edge_radius)
                .unwrap_or(sharp);
            let lowest = if tooth.is_undercut() {
                tooth.root_radius()
            } else {
                tooth.form_radius()
            };
            Surface::new(
                tooth,
                Deviation::default(),
                Span::new(lowest, self.active_tip(gear)),
            )
        })?;
        Mounted::new(
            Arc::new(surfaces),
            self.placement(self.angles_at_rest(tooling), 0.0),
        )
    }
}

/// The standing with no play, from an `estimate` of it.
///
/// A ring's default cutter and tool radii depend on where it stands. The last search has those that it ends up with, so
/// that a stored design, which names them, repeats that search to the last digit.
#[cold]
fn settled(
    design: &Design,
    sizes: Sizes,
    tooling: &Arc<Tooling>,
    estimate: Standing,
) -> Result<Standing> {
    let first = Search::near(design, sizes, tooling, estimate)?;
    let found = first.settle(estimate)?;
    let second = Search::near(design, sizes, tooling, found)?;
    if second.shaper == first.shaper && second.tooling.settings == first.tooling.settings {
        return Ok(found);
    }
    second.settle(estimate)
}

/// The gears whose standing is searched, and what cuts them.
struct Search<'a> {
    design: &'a Design,
    sizes: Sizes,
    tooling: Arc<Tooling>,
    shaper: Option<Shaper>,
    /// Whether that shaper's shift is the opposite of the ring's by default, and so follows it.
    is_balanced: bool,
}

impl<'a> Search<'a> {
    /// The search with the tools that the gears get at a `standing`.
    fn near(
        design: &'a Design,
        sizes: Sizes,
        tooling: &Arc<Tooling>,
        standing: Standing,
    ) -> Result<Self> {
        let geometry = Geometry::new(design, sizes, tooling, standing)?;
        let mut tooling = tooling.clone();
        let shaper = Ring::of_pair(&mut tooling, &geometry)?.and_then(|ring| ring.shaper);
        let balances = |shaper: Shaper| shaper.shift == -geometry.blank(Role::Wheel).shift;
        Ok(Self {
            design,
            sizes,
            tooling,
            shaper,
            is_balanced: sizes.cutter_shift.is_none() && shaper.is_some_and(balances),
        })
    }

    fn settle(&self, mut estimate: Standing) -> Result<Standing> {
        if let Some(distance) = self.sizes.center_distance {
            // The distance is then found again from the shifts, as it will be for the stored design.
            let shifts = self.shifts_at(distance, estimate)?;
            estimate = Standing::read(self.design, &self.sizes.with_shifts(shifts), &self.tooling)?;
            if estimate.is_conjugate {
                return Ok(estimate);
            }
        }
        self.without_play(|outward| {
            let mut standing = estimate;
            if self.sizes.has_rack() {
                standing.shifts.wheel -= outward;
            } else {
                standing.working_ratio += outward / self.sizes.references().sum();
            }
            standing
        })
    }

    /// The shifts that leave no play at a center distance in mm.
    fn shifts_at(&self, distance: f64, mut estimate: Standing) -> Result<PerGear<f64>> {
        let sizes = &self.sizes;
        if !sizes.has_rack() {
            estimate.working_ratio = distance / sizes.module / sizes.references().sum().abs();
        }
        let found = self.without_play(|thinner| {
            let mut standing = estimate;
            standing.shifts[standing::following_gear(sizes)] -= thinner;
            standing
        })?;
        let reader = &mut Reader::new(self.design);
        if sizes.has_rack() {
            standing::check_rack_shift(reader, sizes, found.shifts.pinion)?;
            return Ok(found.shifts);
        }
        standing::shifts_of_sum(reader, sizes, Some(found.shifts.sum()))
    }

    /// The standing that has no play, among those that are `loosened` by some modules.
    fn without_play(&self, loosened: impl Fn(f64) -> Standing) -> Result<Standing> {
        let play = |by: f64| self.play(loosened(by));
        let mut last = (0.0, play(0.0)?);
        if last.1.abs() < SAME_GAP {
            return Ok(loosened(0.0));
        }
        // Each flank opens by its slope.
        let rate: f64 = standing::mean_slopes(&self.tooling).iter().sum();
        let mut step = -OVERSHOOT * last.1 / rate;
        for _ in 0..MOST_STEPS {
            let by = last.0 + step.clamp(-LONGEST_STEP, LONGEST_STEP);
            let next = (by, play(by)?);
            if (next.1 < 0.0) != (last.1 < 0.0) {
                return root_between(play, [last, next]).map(loosened);
            }
            last = next;
            step *= 2.0;
        }
        let state = if last.1 < 0.0 { "jam" } else { "have play" };
        Err(self.refusal(format!(
            "the pair is not conjugate, and its teeth {state} at every distance near their own"
        )))
    }

    /// The least play of the teeth without their `backlash`, in modules.
    fn play(&self, standing: Standing) -> Result<f64> {
        if standing.working_ratio <= 0.0 {
            return Err(self.refusal(
                "the pair is not conjugate, and no center distance lets its teeth turn".into(),
            ));
        }
        let mut geometry = Geometry::new(self.design, self.sizes, &self.tooling, standing)?;
        geometry.sizes.backlash = 0.0;
        let mut shaper = self.shaper;
        if let Some(shaper) = shaper.as_mut().filter(|_| self.is_balanced) {
            shaper.shift = 0.0 - geometry.blank(Role::Wheel).shift;
        }
        let front = geometry.bare_flanks(&self.tooling, shaper)?;
        if self.tooling.is_symmetric() {
            return front.least_play(&front);
        }
        front.least_play(&geometry.bare_flanks(&self.tooling.flipped(), shaper)?)
    }

    fn refusal(&self, message: String) -> Error {
        unmatched(self.design, &self.tooling, message)
    }
}

/// The root of a function that can fail, between two places at which it has opposite signs.
fn root_between(function: impl Fn(f64) -> Result<f64>, ends: [(f64, f64); 2]) -> Result<f64> {
    let mut failure = None;
    let value = |x: f64| {
        (
            function(x)
                .map_err(|error| failure = Some(error))
                .unwrap_or(f64::NAN),
            (),
        )
    };
    let found = root::between(value, ends, TOLERANCE);
    failure.map_or_else(|| Ok(found?.0), Err)
}

/// The error of a pair whose flanks are too far from conjugate to run.
pub(super) fn unmatched(design: &Design, tooling: &Tooling, cause: String) -> Error {
    if tooling.is_complementary() {
        let message = format!("{cause}. Bring x1 + x2 nearer to 0");
        Reader::new(design).fail(standing::sum_key(design), message)
    } else {
        Problem::new(format!("{cause}. Give the gears racks that are more alike")).into()
    }
}
