//! The path of contact between the tip circles, and the results that follow from it alone. The module
//! `conjugate::protasov` has the same results in the form in which the paper prints them.
//!
//! Heights are above the working pitch line, toward the wheel. The pinion's tip ends the path at a
//! positive height, and the wheel's starts it at a negative one.

use super::conjugate::protasov;
use crate::design::Pair;
use crate::design::traced::TracedLine;
use crate::error::{Error, Problem, Result};
use crate::per_gear::Role;
use evolute_profiles::{Frame, Touch};
use evolute_solvers::Span;
use evolute_solvers::intervals::Intervals;
use smallvec::SmallVec;

impl Pair {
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

    /// The speed of the contact point along a gear's flank, divided by its speed along the rack's flank. It is zero at a
    /// singular point.
    #[inline]
    pub(crate) fn pace_at(&self, gear: Role, touch: &Touch) -> f64 {
        match self.tangency(touch) {
            None => touch.pace(gear.sign() * self.geometry.curvatures()[gear]),
            Some(tangency) => tangency.points[gear].arc_rate / touch.slope.hypot(1.0),
        }
    }

    /// The error of a gear whose tip circle is not on the path.
    pub(super) fn missed_tip(&self, gear: Role) -> Error {
        let message = format!(
            "the {}'s tip circle never meets the line of action: bring the shift nearer to 0",
            gear.name()
        );
        Problem::about(["x1", "x2"][gear], message)
            .with_value(self.geometry.shifts[gear])
            .into()
    }

    /// The height at which a traced line leaves a gear's active tip circle, or at which it ends before that. As on a
    /// conjugate path, a ring's singular point ends it too.
    fn traced_end(&self, line: &TracedLine, gear: Role) -> Result<f64> {
        let tip = self.geometry.active_tip(gear);
        let is_ring = self.geometry.frames[gear] == Frame::Ring;
        let inside = line.stretches_where(|tangency| {
            let room = tip - tangency.radii[gear];
            if is_ring {
                room.min(tangency.points[gear].arc_rate)
            } else {
                room
            }
        })?;
        let on_line = |stretch: Span| {
            line.heights()
                .intersect(&Intervals::between(stretch.start, stretch.end))
                .hull()
        };
        let stretch = nearest_to_pitch(inside)
            .and_then(on_line)
            .ok_or_else(|| self.missed_tip(gear))?;
        Ok(if gear == Role::Pinion {
            stretch.end
        } else {
            stretch.start
        })
    }
}

/// The path between the tip circles.
#[derive(Debug, Clone)]
pub struct Path {
    /// On the wheel's tip circle.
    pub start: Touch,
    /// On the pinion's.
    pub end: Touch,
    /// Where the travel turns back, or leaps at a break of a traced line, in rising order of height.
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
        let end = |gear: Role| match pair.mismatch() {
            None => pair.tip_crossing(gear),
            Some(mismatch) => pair.traced_end(&mismatch.line, gear),
        };
        Self::between(pair, [end(Role::Wheel)?, end(Role::Pinion)?])
    }

    /// The path between two heights. If the tip circles do not overlap, the path is a single point.
    #[inline]
    pub fn between(pair: &Pair, [low, high]: [f64; 2]) -> Result<Self> {
        let action = pair.action();
        let mut folds = SmallVec::<[Touch; 1]>::new();
        if !pair.is_unfolded() && low < high {
            folds.extend(
                action
                    .crossings(low, high, |touch| touch.travel_rate)?
                    .into_iter()
                    .map(|x| action.at(x)),
            );
        }
        if let Some(mismatch) = pair.mismatch() {
            let branches = mismatch.line.heights();
            let ends = branches.iter().flat_map(|branch| branch.ends());
            folds.extend(
                ends.filter(|&end| low < end && end < high)
                    .map(|end| action.at(end)),
            );
            folds.sort_by(|a, b| a.height.total_cmp(&b.height));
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

    /// εα as the paper finds it, with a relief between these heights if there is one.
    pub fn published_ratio(&self, pair: &Pair, relief: Option<Span>) -> f64 {
        if pair.is_conjugate() {
            return protasov::published_ratio(pair, self, relief);
        }
        // The paper's ψz ends at the point that the rack cuts at the height of the tip, and not on the tip circle.
        let geometry = &pair.geometry;
        let reference = geometry.reference(Role::Pinion);
        let top = pair
            .cutting_rack(Role::Pinion)
            .at(geometry.tips.pinion - reference);
        let beyond_tip =
            tooth_angle(reference, &top) - tooth_angle(geometry.radii.pinion, &self.end);
        let psi = self.psi(pair, relief);
        let rotation = psi.total.to_radians() + beyond_tip;
        protasov::relieved_contact_ratio(
            rotation,
            psi.m1.to_radians(),
            psi.m2.to_radians(),
            geometry.sizes.teeth.pinion,
        )
    }

    /// The angles of the pinion's rotation, with a relief between these heights if there is one.
    pub fn psi(&self, pair: &Pair, relief: Option<Span>) -> Psi {
        let radius = pair.geometry.radii.pinion;
        let polar = |touch: &Touch| touch.polar_angle(radius).to_degrees();
        let a = polar(&self.end);
        let p = -polar(&self.start);
        let z = (tooth_angle(radius, &self.end) - tooth_angle(radius, &self.start)).to_degrees();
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

/// The angle of a flank point on the pinion's tooth, rising toward the tip. The travel counts on this `radius`.
fn tooth_angle(radius: f64, touch: &Touch) -> f64 {
    touch.travel / radius - touch.polar_angle(radius)
}

/// The stretch of heights that holds the pitch point, or lies nearest to it.
pub fn nearest_to_pitch(stretches: Vec<Span>) -> Option<Span> {
    let distance = |stretch: &Span| stretch.start.max(-stretch.end);
    stretches
        .into_iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
