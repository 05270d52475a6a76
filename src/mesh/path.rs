//! The path of contact between the tip circles, and the results that follow from the rack alone. The module
//! `protasov` has the same results in the form in which the paper prints them.
//!
//! Heights are above the working pitch line, toward the wheel. The pinion's tip ends the path at a
//! positive height, and the wheel's starts it at a negative one.

use crate::design::Pair;
use crate::error::{Problem, Result};
use crate::per_gear::Role;
use evolute_profiles::{Action, Frame, Touch};
use evolute_solvers::Span;
use smallvec::SmallVec;

impl Pair {
    /// The rack that rolls on the working circles.
    #[inline]
    pub(crate) fn action(&self) -> Action<'_> {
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

    /// A touch in a gear's own frame.
    #[inline]
    fn place_at(&self, gear: Role, touch: &Touch) -> [f64; 2] {
        [
            gear.sign() * touch.along,
            self.geometry.radii[gear] + gear.sign() * touch.height,
        ]
    }

    /// The radius at which a gear is touched.
    #[inline]
    pub(crate) fn radius_at(&self, gear: Role, touch: &Touch) -> f64 {
        self.geometry.frames[gear].radius(self.place_at(gear, touch))
    }

    /// The angle between the normal at a touch and a gear's circle through it.
    pub(crate) fn elevation_at(&self, gear: Role, touch: &Touch) -> f64 {
        let frame = self.geometry.frames[gear];
        touch.slope.atan() + frame.lean(frame.angle(self.place_at(gear, touch)))
    }

    /// The speed of the contact point along a gear's flank, divided by its speed along the rack's flank.
    #[inline]
    pub(crate) fn pace_at(&self, gear: Role, touch: &Touch) -> f64 {
        touch.pace(gear.sign() * self.geometry.curvatures()[gear])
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
    fn tip_crossing(&self, gear: Role) -> Result<f64> {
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
        nearest.map(|height| gear.sign() * height).ok_or_else(|| {
            let message = format!(
                "the {}'s tip circle never meets the line of action: bring the shift nearer to 0",
                gear.name()
            );
            Problem::about(["x1", "x2"][gear], message)
                .with_value(self.geometry.shifts[gear])
                .into()
        })
    }

    /// The tip crossing of a ring or a rack. The path reaches such tips at their own height or beyond it. If a ring's
    /// tips lie past its singular point, as they do inside an involute's base circle, the path ends at that point.
    fn inner_tip_crossing(&self) -> Result<f64> {
        /// The path is followed this many modules beyond the tips' height at most.
        const FARTHEST: f64 = 4.0;
        let action = self.action();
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
    fn is_unfolded(&self) -> bool {
        let [low, high] = self.tooling.tools.pinion.unfolded_shifts();
        self.geometry.is_ordinary
            && low < self.geometry.shifts.pinion
            && self.geometry.shifts.pinion < high
    }
}

/// The path between the tip circles.
#[derive(Debug, Clone)]
pub struct Path {
    /// On the wheel's tip circle.
    pub start: Touch,
    /// On the pinion's.
    pub end: Touch,
    /// Where the travel turns back, in rising order of height.
    pub folds: SmallVec<[Touch; 1]>,
}

/// The angles of the pinion's rotation during contact, in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Psi {
    /// The polar angle of the path's end, on the pinion's tip circle.
    pub a: f64,
    /// The polar angle of its start, on the wheel's tip circle.
    pub p: f64,
    /// The angle between those two points on the pinion's tooth.
    pub z: f64,
    /// The sum of the three: the pinion's rotation from start to end.
    pub total: f64,
    /// The polar angle of the relief's lower edge; 0 with no relief.
    pub m1: f64,
    /// The polar angle of its upper edge.
    pub m2: f64,
}

impl Path {
    /// Finds the path by bracketed root-finding.
    pub fn new(pair: &Pair) -> Result<Self> {
        Self::between(
            pair,
            [
                pair.tip_crossing(Role::Wheel)?,
                pair.tip_crossing(Role::Pinion)?,
            ],
        )
    }

    /// The path between two heights. If the tip circles do not overlap, the path is a single point.
    #[inline]
    pub fn between(pair: &Pair, [low, high]: [f64; 2]) -> Result<Self> {
        let action = pair.action();
        let mut folds = SmallVec::new();
        if !pair.is_unfolded() && low < high {
            folds.extend(
                action
                    .crossings(low, high, |touch| touch.travel_rate)?
                    .into_iter()
                    .map(|x| action.at(x)),
            );
        }
        Ok(Self {
            start: action.at(low),
            end: action.at(high.max(low)),
            folds,
        })
    }

    /// The least and the greatest travel.
    pub fn travels(&self) -> Span {
        self.travels_between(&self.start, &self.end)
    }

    #[inline]
    fn travels_between(&self, start: &Touch, end: &Touch) -> Span {
        let inner = self
            .folds
            .iter()
            .filter(|fold| start.height < fold.height && fold.height < end.height);
        let widen = |span: Span, touch: &Touch| span.including(touch.travel);
        inner.chain([end]).fold(Span::at(start.travel), widen)
    }

    /// The contact ratio of the path between two touches: the range of its travels, in pitches.
    #[inline]
    fn ratio(&self, pair: &Pair, start: &Touch, end: &Touch) -> f64 {
        let Span {
            start: least,
            end: most,
        } = self.travels_between(start, end);
        (most - least) / pair.geometry.pitch()
    }

    /// The contact ratio of the whole path.
    #[inline]
    pub fn nominal_ratio(&self, pair: &Pair) -> f64 {
        self.ratio(pair, &self.start, &self.end)
    }

    /// The heights of the part around the pitch point that has no singular point.
    pub fn regular(&self, pair: &Pair) -> Result<Span> {
        let least_pace = |touch: &Touch| {
            pair.pace_at(Role::Pinion, touch)
                .min(pair.pace_at(Role::Wheel, touch))
        };
        Ok(nearest_to_pitch(pair.action().stretches(
            self.start.height,
            self.end.height,
            least_pace,
        )?)
        .unwrap_or(Span::at(0.0)))
    }

    /// The contact ratio of the part that [`Path::regular`] gives.
    pub fn regular_ratio(&self, pair: &Pair) -> Result<f64> {
        let [start, end] = self
            .regular(pair)?
            .ends()
            .map(|height| pair.action().at(height));
        Ok(self.ratio(pair, &start, &end))
    }

    /// The angles of the pinion's rotation, with a relief between these heights if there is one.
    pub fn psi(&self, pair: &Pair, relief: Option<Span>) -> Psi {
        let polar = |touch: &Touch| touch.polar_angle(pair.geometry.radii.pinion).to_degrees();
        let a = polar(&self.end);
        let p = -polar(&self.start);
        let z = (tooth_angle(pair, &self.end) - tooth_angle(pair, &self.start)).to_degrees();
        let [low, high] = relief.map_or([0.0; 2], |heights| {
            heights.ends().map(|x| polar(&pair.action().at(x)))
        });
        Psi {
            a,
            p,
            z,
            total: a + p + z,
            m1: 0.0 - low,
            m2: high,
        }
    }
}

/// The angle of a flank point on the pinion's tooth, rising toward the tip.
fn tooth_angle(pair: &Pair, touch: &Touch) -> f64 {
    touch.travel / pair.geometry.radii.pinion - touch.polar_angle(pair.geometry.radii.pinion)
}

/// The stretch of heights that holds the pitch point, or lies nearest to it.
pub fn nearest_to_pitch(stretches: Vec<Span>) -> Option<Span> {
    let distance = |stretch: &Span| stretch.start.max(-stretch.end);
    stretches
        .into_iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
