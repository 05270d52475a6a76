//! The gap between two real teeth in one section, as they are mounted.

use super::meeting::{Approach, GapSample, Line, Meeting, Place};
use super::placement::Placement;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::surface::{Side, SidePoint, Surface};
use evolute_profiles::Frame;
use evolute_solvers::elementary::{polar_angle, sin_cos};
use evolute_solvers::uniform_spline::UniformSpline;
use evolute_solvers::{Span, linspace, root};

/// The radial step at which a pinion's side is scanned for its nearest points.
const SCAN_STEP: f64 = 0.08;
/// Beside a cusp of curvature, the scan's step is halved this many times.
const CUSP_HALVINGS: i32 = 8;
/// A step that may hide a dip is halved down to this length.
const NARROWEST_DIP: f64 = 1e-3;
/// The error in radius to which a nearest point, and the crossing of the mate's tip circle, are found.
const PLACE_ERROR: f64 = 1e-10;
/// Gaps that differ by less than this are equal, within the error of the tables.
pub const SAME_GAP: f64 = 1e-9;

/// The working sides of the two gears, on their axes.
#[derive(Debug, Clone)]
pub struct Flanks {
    pub sides: PerGear<Side>,
    placement: Placement,
    /// The radial step of the scan.
    scan_step: f64,
    /// The pinion's side at rising radii, from which the search for a nearest point starts.
    scanned: Vec<Turned>,
}

/// A point of the pinion's side, at an angle from the line of centres.
#[derive(Debug, Clone, Copy)]
struct Turned {
    radius: f64,
    point: SidePoint,
    angle: f64,
    sin: f64,
    cos: f64,
}

impl Flanks {
    /// The sides in the middle of two surfaces' face.
    pub(super) fn new(surfaces: &PerGear<Surface>, placement: &Placement) -> Self {
        let deepest = |gear: Role| placement.distance - surfaces[gear.mate()].side.reach.end;
        let finest = PerGear::from_fn(|gear| surfaces[gear].deviation.finest()).min();
        let flanks = Self {
            sides: PerGear::from_fn(|gear| surfaces[gear].side.above(deepest(gear))),
            placement: *placement,
            // A wave hides between two samples unless it holds several.
            scan_step: SCAN_STEP.min(0.25 * finest),
            scanned: Vec::new(),
        };
        flanks.scanned_again()
    }

    /// Samples the pinion's side, after that has changed.
    pub(super) fn scanned_again(mut self) -> Self {
        let step = self.scan_step;
        let Span {
            start: low,
            end: tip,
        } = self.sides.pinion.reach;
        let mut radii: Vec<f64> = linspace(low, tip, 2 + ((tip - low) / step) as usize).collect();
        // Beside a cusp, the gap's least and greatest values lie so close together that an even step would miss both.
        for cusp in self.sides.pinion.cusps() {
            let distances = (0..=CUSP_HALVINGS).map(|halvings| step * 0.5f64.powi(halvings));
            let beside = distances.flat_map(|distance| [cusp - distance, cusp + distance]);
            radii.extend(beside.filter(|radius| low < *radius && *radius < tip));
            radii.sort_by(f64::total_cmp);
            radii.dedup();
        }
        self.scanned = radii
            .into_iter()
            .map(|radius| self.turned(0.0, radius))
            .collect();
        self
    }

    /// These flanks after `wear`, which gives the angle lost at each radius. The wear must have no detail finer than
    /// `scan_step`.
    pub fn worn(&self, wear: PerGear<UniformSpline>, scan_step: f64) -> Self {
        let mut worn = self.clone();
        worn.sides.pinion.lose(wear.pinion);
        worn.sides.wheel.lose(wear.wheel);
        worn.scan_step = scan_step.min(self.scan_step);
        worn.scanned_again()
    }

    /// The travel at which the pinion's tip corner is on the line of centers, and so deepest in the wheel.
    pub(super) fn deepest_travel(&self) -> f64 {
        let side = &self.sides.pinion;
        let corner = self.placement.at_rest.pinion + side.at(side.reach.end).half_angle;
        -corner * self.placement.arms.pinion
    }

    /// The pinion's side at a radius, while its tooth's middle is at an angle.
    #[inline(always)]
    fn turned(&self, middle: f64, radius: f64) -> Turned {
        let point = self.sides.pinion.at(radius);
        let angle = middle + point.half_angle;
        let (sin, cos) = sin_cos(angle);
        Turned {
            radius,
            point,
            angle,
            sin,
            cos,
        }
    }

    /// How far a point of the pinion lies inside the wheel's tip circle.
    #[inline(always)]
    fn inside(&self, own: &Turned) -> f64 {
        let place = [
            -own.radius * own.sin,
            self.placement.distance - own.radius * own.cos,
        ];
        self.sides.wheel.reach.end - self.sides.wheel.frame.radius(place)
    }

    /// The meeting at a radius of the pinion, for the pair of teeth at this travel.
    pub fn meeting(&self, travel: f64, radius: f64) -> Meeting {
        self.meeting_of(
            travel,
            &self.turned(self.placement.tooth_angle(Role::Pinion, travel), radius),
        )
    }

    #[inline(always)]
    fn meeting_of(&self, travel: f64, turned: &Turned) -> Meeting {
        let Turned {
            radius,
            point: own,
            angle,
            sin,
            cos,
        } = *turned;
        let wheel_arm = self.placement.arms.wheel;
        // The point in the wheel's frame, and its derivative by the pinion's radius.
        let across = -radius * sin;
        let along = self.placement.distance - radius * cos;
        let across_rate = own.taper * cos - sin;
        let along_rate = -cos - own.taper * sin;
        let frame = self.sides.wheel.frame;
        let mate_radius = frame.radius([across, along]);
        let arm = frame.arm(mate_radius);
        let (mate_angle, [sin, cos]) = match frame {
            Frame::Rack => (across, [0.0, 1.0]),
            _ => (
                polar_angle(frame.lean(along), across, arm),
                [across / mate_radius, along / mate_radius],
            ),
        };
        let mate = self.sides.wheel.at(mate_radius);
        let outward = sin * across_rate + cos * along_rate;
        let tangential = cos * across_rate - sin * along_rate;
        Meeting {
            radii: PerGear::new(radius, mate_radius),
            angles: PerGear::new(angle, frame.lean(mate_angle)),
            points: PerGear::new(own, mate),
            gap: wheel_arm * (mate_angle - self.placement.at_rest.wheel - mate.half_angle) + travel,
            slope: wheel_arm * (tangential + mate.taper * outward) / arm,
        }
    }

    /// The speed of a gear's circle of this radius, for a unit of travel.
    #[inline]
    fn speed(&self, gear: Role, radius: f64) -> f64 {
        self.sides[gear].frame.arm(radius) / self.placement.arms[gear]
    }

    /// The lever arm of a normal about each gear's center, divided by that gear's working radius.
    pub fn arms(
        &self,
        &Line {
            radii,
            angles,
            pressure_angle,
        }: &Line,
    ) -> PerGear<f64> {
        PerGear::from_fn(|gear| {
            self.speed(gear, radii[gear]) * sin_cos(pressure_angle + angles[gear]).1
        })
    }

    /// At its point of contact, the speed of the pinion's surface less the wheel's, for a unit of travel.
    pub fn sliding(
        &self,
        &Line {
            radii,
            angles,
            pressure_angle,
        }: &Line,
    ) -> f64 {
        let speed =
            |gear: Role| self.speed(gear, radii[gear]) * sin_cos(pressure_angle + angles[gear]).0;
        speed(Role::Pinion) - speed(Role::Wheel)
    }

    /// The pair of teeth at this travel, if the tip circles let them meet.
    pub fn approach(&self, travel: f64) -> Result<Option<Approach>> {
        let middle = self.placement.tooth_angle(Role::Pinion, travel);
        let (sin, cos) = sin_cos(middle);
        let rotated = |own: &Turned| Turned {
            angle: middle + own.angle,
            sin: sin * own.cos + cos * own.sin,
            cos: cos * own.cos - sin * own.sin,
            ..*own
        };
        let is_inside = |own: &Turned| self.inside(&rotated(own)) >= 0.0;
        let Some(lowest) = self.scanned.iter().position(is_inside) else {
            return Ok(None);
        };
        let past_highest = lowest
            + self.scanned[lowest..]
                .iter()
                .take_while(|own| is_inside(own))
                .count();
        // Finds where the side crosses the wheel's tip circle, between the scanned point `after` and the next.
        let crossing = |after: usize| -> Result<Meeting> {
            let ends = [after, after + 1].map(|index| {
                (
                    self.scanned[index].radius,
                    self.inside(&rotated(&self.scanned[index])),
                )
            });
            let inside = |radius: f64| {
                let turned = self.turned(middle, radius);
                (self.inside(&turned), turned)
            };
            let (_, on_circle) = root::between(inside, ends, PLACE_ERROR)?;
            Ok(self.meeting_of(travel, &on_circle))
        };
        let low_end = lowest.checked_sub(1).map(crossing).transpose()?;
        let high_end = (past_highest < self.scanned.len())
            .then(|| crossing(past_highest - 1))
            .transpose()?;
        let mut scanned = Vec::with_capacity(past_highest - lowest + 8);
        scanned.extend(low_end.map(|end| end.sample()));
        scanned.extend(
            self.scanned[lowest..past_highest]
                .iter()
                .map(|own| self.meeting_of(travel, &rotated(own)).sample()),
        );
        scanned.extend(high_end.map(|end| end.sample()));

        self.uncover_dips(travel, &mut scanned);
        self.refine(travel, scanned, [low_end, high_end]).map(Some)
    }

    /// Halves each step of the `scanned` samples that could hide the narrowest gap, though the gap slopes the same way at both its
    /// ends. That happens beside a jump in curvature, as where a tip sweeps close over a fillet.
    fn uncover_dips(&self, travel: f64, scanned: &mut Vec<GapSample>) {
        let mut least = scanned
            .iter()
            .map(|sample| sample.gap)
            .fold(f64::INFINITY, f64::min);
        let mut step = 1;
        while step < scanned.len() {
            let below = scanned[step - 1];
            let above = scanned[step];
            let length = above.radius - below.radius;
            let steeper = if below.slope.abs() > above.slope.abs() {
                below.slope
            } else {
                above.slope
            };
            // If the slope runs straight down to zero and straight back, its mean is under half the steeper end's.
            let is_sagging = (above.gap - below.gap) * steeper < 0.5 * length * steeper * steeper;
            let may_be_least = below.gap.min(above.gap) - length * steeper.abs() < least;
            if below.slope * above.slope > 0.0
                && is_sagging
                && may_be_least
                && length > NARROWEST_DIP
            {
                let middle = self
                    .meeting(travel, below.radius.midpoint(above.radius))
                    .sample();
                least = least.min(middle.gap);
                scanned.insert(step, middle);
            } else {
                step += 1;
            }
        }
    }

    /// Adds each local minimum of the gap to the `scanned` samples, and picks the nearest point. The two meetings are
    /// those at the ends of the samples, where the side crosses the wheel's tip circle.
    #[inline(always)]
    fn refine(
        &self,
        travel: f64,
        mut scanned: Vec<GapSample>,
        [low_end, high_end]: [Option<Meeting>; 2],
    ) -> Result<Approach> {
        let first = scanned[0];
        let last = scanned[scanned.len() - 1];
        let (end, known) = if first.gap < last.gap {
            (first, low_end)
        } else {
            (last, high_end)
        };
        let mut nearest = None::<Meeting>;
        for step in (1..scanned.len()).rev() {
            let below = scanned[step - 1];
            let above = scanned[step];
            if below.slope < 0.0 && above.slope >= 0.0 {
                let slope = |radius: f64| {
                    let meeting = self.meeting(travel, radius);
                    (meeting.slope, meeting)
                };
                let ends = [below, above].map(|sample| (sample.radius, sample.slope));
                let (_, least) = root::between(slope, ends, PLACE_ERROR)?;
                scanned.insert(step, least.sample());
                // Beside an end, the two gaps differ only by rounding.
                if least.gap < nearest.map_or(end.gap + 1e-11, |nearest| nearest.gap) {
                    nearest = Some(least);
                }
            }
        }
        let at_end = nearest.is_none();
        let nearest = nearest
            .or(known)
            .unwrap_or_else(|| self.meeting(travel, end.radius));
        Ok(Approach {
            travel,
            nearest,
            place: self.place(&nearest, at_end),
            samples: scanned,
        })
    }

    /// Tells what touches at the nearest point. `at_end` is whether that is an end of the facing part of the sides.
    fn place(&self, nearest: &Meeting, at_end: bool) -> Place {
        let above = |gear: Role, radius: f64| nearest.radii[gear] - radius;
        let rounded = |gear: Role| {
            let side = &self.sides[gear];
            side.flank.end < side.reach.end && above(gear, side.flank.end) > 0.0
        };
        if at_end {
            Place::Corner(Role::wheel_if(
                above(Role::Pinion, self.sides.pinion.reach.end) < 0.0,
            ))
        } else if rounded(Role::Pinion) || rounded(Role::Wheel) {
            Place::RoundedTip
        } else {
            let on_fillet = |&gear: &Role| above(gear, self.sides[gear].flank.start) < 1e-6;
            Role::BOTH
                .into_iter()
                .find(on_fillet)
                .map_or(Place::Flank, Place::Corner)
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Design;

    /// The tips of a ring or a rack sweep close over the pinion's fillet, where the gap has a second least value.
    #[test]
    fn the_nearest_point_is_the_one_that_brute_force_finds() {
        let pinion = Design::new().z1(31);
        for design in [
            pinion.clone().z2(-65),
            pinion.clone().z2("rack"),
            pinion.k(6).z2(-90).tip_relief(8),
        ] {
            let mounted = design.mesh().unwrap().as_mounted().unwrap();
            let mut compared = 0;
            for travel in mounted.path.span().points(2000) {
                let Some(approach) = mounted.flanks.approach(travel).unwrap() else {
                    continue;
                };
                let gaps = approach
                    .range()
                    .points(300)
                    .map(|radius| mounted.flanks.meeting(travel, radius).gap);
                let least = gaps.fold(f64::INFINITY, f64::min);
                assert!(
                    approach.nearest.gap < least + 1e-9,
                    "{travel}: {} against {least}",
                    approach.nearest.gap
                );
                compared += 1;
            }
            assert!(compared > 1000);
        }
    }
}
