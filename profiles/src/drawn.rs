//! One side of a tooth as it is drawn, and the smooth curves through its points.

use crate::{Tooth, ToothPoint};
use evolute_solvers::polyline::distance_to_segment;
use evolute_solvers::{Span, linspace, root};

/// Two chords that differ by more than this many radians meet in a corner. A fillet of four chords is still round.
pub(crate) const CORNER: f64 = 0.45;
/// A chord that is this many times as long as its neighbour is a straight line, and the curve leaves it along it.
const LINE: f64 = 4.0;
/// The points that are taken from a cut root, where a drawing has none.
const CUT_POINTS: usize = 60;

/// A point of a tooth's side, in normal modules.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// R, which is negative on a ring.
    pub radius: f64,
    /// w, its distance from the tooth's middle along the reference circle.
    pub arc: f64,
}

/// One side of a drawn tooth. Its flank is smoothed by the fit of a rack, and the rest follows its points.
#[derive(Debug, Clone, PartialEq)]
pub struct Drawn {
    /// From the root to the tip, at rising radii.
    pub samples: Vec<Sample>,
    /// The radii between which it is flank.
    pub flank: Span,
    /// About the heights above the datum line at which the gear's own rack touches the flank.
    pub heights: Span,
    /// Half the tooth's thickness on the datum line, if w counts from its middle.
    pub half_thickness: f64,
    /// How far its points lie off the flank.
    pub noise: f64,
    /// How far the curves that they lie on may be off the true tooth.
    pub tolerance: f64,
}

impl Drawn {
    /// The radius of its lowest point.
    pub fn root_radius(&self) -> f64 {
        self.samples[0].radius
    }

    /// The radius of its highest point.
    pub fn tip_radius(&self) -> f64 {
        self.samples[self.samples.len() - 1].radius
    }

    /// How far the true side may be from this one.
    pub fn accuracy(&self) -> f64 {
        2.0 * self.noise + self.tolerance
    }

    /// Whether its tip is rounded or chamfered.
    pub fn has_rounded_tip(&self) -> bool {
        self.tip_radius() - self.flank.end > 2.0 * self.accuracy()
    }

    /// The same side, carried on from its lowest point down to the root of a `cut` tooth, and parallel to that tooth.
    pub fn with_root_of(&self, cut: &Tooth) -> crate::Result<Self> {
        let lowest = self.samples[0];
        let depth = lowest.radius - cut.root_radius();
        let arm = cut.reference_radius().abs();
        let offset = lowest.arc - arm * cut.at(lowest.radius)?.half_angle;
        let mut samples = Vec::new();
        for share in linspace(0.0, 1.0, CUT_POINTS + 1)
            .take(CUT_POINTS)
            .filter(|_| depth > 0.0)
        {
            // A fillet leaves the root circle slowly.
            let radius = cut.root_radius() + depth * share * share;
            let arc = arm * cut.at(radius)?.half_angle + offset;
            samples.push(Sample { radius, arc });
        }
        samples.extend(&self.samples);
        Ok(Self {
            samples,
            ..self.clone()
        })
    }
}

/// A cubic between two points of a side, by the length along its chord.
#[derive(Debug, Clone)]
struct Segment {
    parameters: Span,
    ends: [ToothPoint; 2],
}

/// A part of a side that is no flank: a curve through points of rising radius, smooth but for its corners.
#[derive(Debug, Clone)]
pub(crate) struct Stretch {
    segments: Vec<Segment>,
}

/// The straight line between two points.
#[derive(Clone, Copy)]
struct Chord {
    length: f64,
    normal_angle: f64,
}

impl Chord {
    fn between(from: &ToothPoint, to: &ToothPoint) -> Self {
        let [x, y] = [0, 1].map(|axis| to.position()[axis] - from.position()[axis]);
        Self {
            length: x.hypot(y),
            normal_angle: (-x).atan2(y),
        }
    }

    /// The normal's angle where it meets the `next`, unless they meet in a corner.
    fn joint(self, next: Self) -> Option<f64> {
        let turn = next.normal_angle - self.normal_angle;
        let share = match self.length / next.length {
            ratio if ratio > LINE => 0.0,
            ratio if ratio < LINE.recip() => 1.0,
            ratio => ratio / (1.0 + ratio),
        };
        (turn.abs() < CORNER).then_some(self.normal_angle + share * turn)
    }
}

/// The points without those that a chord passes within their `noise`, which would show as curvature.
fn thinned(points: &[ToothPoint], noise: f64) -> Vec<ToothPoint> {
    let places: Vec<[f64; 2]> = points.iter().map(ToothPoint::position).collect();
    let is_passed = |from: usize, to: usize| {
        let is_near =
            |&place: &[f64; 2]| distance_to_segment(place, places[from], places[to]) < noise;
        places[from + 1..to].iter().all(is_near)
    };
    let mut kept = vec![points[0]];
    let mut from = 0;
    while from + 1 < points.len() {
        let reached = (from + 2..points.len()).take_while(|&to| is_passed(from, to));
        from = reached.last().unwrap_or(from + 1);
        kept.push(points[from]);
    }
    kept
}

impl Stretch {
    /// The curve through two or more `points`, whose normals are not read. Its parameter ends at `last`.
    pub fn through(points: &[ToothPoint], noise: f64, last: f64) -> Self {
        let points = thinned(points, noise);
        let chords: Vec<Chord> = points
            .windows(2)
            .map(|ends| Chord::between(&ends[0], &ends[1]))
            .collect();
        let joint = |point: usize| {
            chords
                .get(point.wrapping_sub(1))?
                .joint(*chords.get(point)?)
        };
        let mut segments = Vec::new();
        let mut end = last;
        for (index, chord) in chords.iter().enumerate().rev() {
            // At a corner, the segment ends as an arc of a circle would.
            let angle = |own: usize, other: usize| {
                let mirrored = joint(other).map(|angle| 2.0 * chord.normal_angle - angle);
                joint(own).or(mirrored).unwrap_or(chord.normal_angle)
            };
            let ends = [(index, index + 1), (index + 1, index)].map(|(own, other)| ToothPoint {
                normal_angle: angle(own, other),
                ..points[own]
            });
            let parameters = Span::new(end - chord.length, end);
            segments.push(Segment { parameters, ends });
            end = parameters.start;
        }
        segments.reverse();
        Self { segments }
    }

    /// The parameters of its points.
    pub fn nodes(&self) -> impl Iterator<Item = f64> {
        let ends = self.segments.iter().map(|segment| segment.parameters.end);
        [self.start()].into_iter().chain(ends)
    }

    pub fn start(&self) -> f64 {
        self.segments[0].parameters.start
    }

    /// The parameters of its corners.
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        let is_corner =
            |two: &&[Segment]| two[0].ends[1].normal_angle != two[1].ends[0].normal_angle;
        self.segments
            .windows(2)
            .filter(is_corner)
            .map(|two| two[0].parameters.end)
    }

    /// Its highest chord, as that chord's upper end with its normal.
    pub fn last_chord(&self) -> ToothPoint {
        let [from, to] = &self.segments[self.segments.len() - 1].ends;
        ToothPoint {
            normal_angle: Chord::between(from, to).normal_angle,
            ..*to
        }
    }

    /// The point at a parameter, and the derivative of its radius.
    pub fn at(&self, parameter: f64) -> (ToothPoint, f64) {
        let index = self
            .segments
            .partition_point(|segment| segment.parameters.end < parameter);
        self.segments[index.min(self.segments.len() - 1)].at(parameter)
    }

    /// The parameter at a radius, or at its nearer end.
    pub fn parameter_at(&self, radius: f64) -> crate::Result<f64> {
        let index = self
            .segments
            .partition_point(|segment| segment.ends[1].radius < radius);
        let segment = &self.segments[index.min(self.segments.len() - 1)];
        let Span { start, end } = segment.parameters;
        let share = Span::new(segment.ends[0].radius, segment.ends[1].radius).share(radius);
        if share <= 0.0 || share >= 1.0 {
            return Ok(if share <= 0.0 { start } else { end });
        }
        let miss = |parameter: f64| {
            let (point, rise) = segment.at(parameter);
            (point.radius - radius, rise)
        };
        Ok(root::newton(
            miss,
            start,
            end,
            segment.parameters.at_share(share),
        )?)
    }
}

/// Hermite's cubic from 0 to `change` and its derivative, at a share of the way. The `rates` are those at both ends.
fn hermite(change: f64, rates: [f64; 2], share: f64) -> [f64; 2] {
    let square = 3.0 * change - 2.0 * rates[0] - rates[1];
    let cube = rates[0] + rates[1] - 2.0 * change;
    [
        share * (rates[0] + share * (square + share * cube)),
        rates[0] + share * (2.0 * square + 3.0 * share * cube),
    ]
}

impl Segment {
    fn at(&self, parameter: f64) -> (ToothPoint, f64) {
        let [from, to] = self.ends;
        let frame = from.frame;
        let length = self.parameters.length();
        let share = self.parameters.share(parameter).clamp(0.0, 1.0);
        let height = to.radius - from.radius;
        // These bounds keep the radius rising (Fritsch and Carlson, 1980).
        let rises = self
            .ends
            .map(|end| (length * end.elevation().cos()).min(2.9 * height).max(0.0));
        let turns = self
            .ends
            .map(|end| -length * end.elevation().sin() / frame.arm(end.radius));
        let [risen, rise] = hermite(height, rises, share);
        let [turned, turn] = hermite(to.half_angle - from.half_angle, turns, share);
        let radius = from.radius + risen;
        let half_angle = from.half_angle + turned;
        let elevation = (-turn * frame.arm(radius)).atan2(rise);
        let point = ToothPoint {
            radius,
            half_angle,
            normal_angle: elevation - frame.lean(half_angle),
            frame,
        };
        (point, rise / length)
    }
}
