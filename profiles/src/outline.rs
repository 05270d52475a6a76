//! Teeth, gears and tools as polygons, within a tolerance of the true curve.
//!
//! Every point lies on the true curve, and every corner of that curve is a point.

use crate::{Frame, Tool, Tooth};
use evolute_solvers::linspace;
use evolute_solvers::polyline::{flatten, flatten_within};
use std::f64::consts::{FRAC_PI_2, PI};

/// The range of tolerances, in modules. A finer one is lost in rounding error. A coarser one could let chords cross.
const TOLERANCES: [f64; 2] = [1e-9, 0.05];

/// A gear's side gets the points that a radius of this many modules would need, however flat it is. With fewer, a
/// reader of the outline could not tell the flank's curvature.
const FLATTEST: f64 = 0.5;
const FLATTEST_INVOLUTE: f64 = 5.0;

fn clamped(tolerance: f64) -> f64 {
    if tolerance.is_nan() {
        TOLERANCES[1]
    } else {
        tolerance.clamp(TOLERANCES[0], TOLERANCES[1])
    }
}

/// A point turned counter-clockwise about the origin.
pub fn turned([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// The points strictly inside an arc about the origin, from `start` through `angle` counter-clockwise.
pub fn arc(start: [f64; 2], angle: f64, tolerance: f64) -> impl Iterator<Item = [f64; 2]> {
    let widest = 4.0
        * (0.5 * clamped(tolerance) / start[0].hypot(start[1]))
            .sqrt()
            .min(0.25)
            .asin();
    let chords = (angle.abs() / widest).ceil();
    (1..chords as usize).map(move |i| turned(start, angle * i as f64 / chords))
}

/// Drops each point that is too near the one before it for CAD to tell them apart.
fn drop_close_points(points: &mut Vec<[f64; 2]>, tolerance: f64) {
    points.dedup_by(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.01 * clamped(tolerance));
}

impl Tooth {
    /// The side toward +x of a tooth that stands on the y axis, from the root circle to the tip.
    pub fn side(&self, tolerance: f64) -> Vec<[f64; 2]> {
        let curve = |parameter| self.point(parameter).position();
        let flattest = match self.frame() {
            Frame::Rack => f64::INFINITY,
            _ if self.rolling().tool.flank().is_straight() => FLATTEST_INVOLUTE,
            _ => FLATTEST,
        };
        let longest = (8.0 * flattest * clamped(tolerance)).sqrt();
        let flank_start = self
            .flank_heights()
            .first()
            .map_or(f64::MAX, |piece| piece.start);
        let mut points = Vec::new();
        for seeds in self.seeds() {
            // The flank's first point is kept too, since the curvature jumps there.
            let joint = seeds
                .partition_point(|&seed| seed < flank_start)
                .min(seeds.len() - 1);
            for part in [&seeds[..=joint], &seeds[joint..]] {
                points.extend(flatten_within(curve, part, clamped(tolerance), longest));
            }
        }
        if let Some(edge) = self.edge() {
            points.extend(edge.points(self.tip_radius(), clamped(tolerance)));
        }
        drop_close_points(&mut points, tolerance);
        points
    }

    /// The points strictly inside an arc of the gear, from `start` through this angle toward −x.
    fn land(
        &self,
        start: [f64; 2],
        angle: f64,
        tolerance: f64,
    ) -> impl Iterator<Item = [f64; 2]> + use<> {
        arc(start, self.frame().lean(angle.max(0.0)), tolerance)
    }

    /// One tooth from the root circle to the root circle, over its tip toward −x. That is counter-clockwise about
    /// an external gear's centre.
    pub fn outline(&self, tolerance: f64) -> Vec<[f64; 2]> {
        let mut points = self.side(tolerance);
        let back = if self.is_symmetric() {
            points.clone()
        } else {
            self.flipped().side(tolerance)
        };
        let mut back: Vec<_> = back.into_iter().rev().map(|[x, y]| [0.0 - x, y]).collect();
        let last = points.len() - 1;
        if self.is_pointed() || points[last][0] - back[0][0] < 0.01 * clamped(tolerance) {
            points[last] = [0, 1].map(|axis| 0.5 * (points[last][axis] + back[0][axis]));
            back[0] = points[last];
        }
        let tip = points[last];
        let width = self.frame().angle(tip) - self.frame().angle(back[0]);
        points.extend(self.land(tip, width, tolerance).chain(back));
        points.dedup();
        points
    }

    /// The whole gear, counter-clockwise, with a tooth centred on +y. The last point joins the first. Of a ring, it is
    /// the toothed hole. A rack has no end: see [`Tooth::row`].
    pub fn gear_outline(&self, tolerance: f64) -> Vec<[f64; 2]> {
        let row = self.row(0..self.blank().teeth.abs(), tolerance);
        match self.frame() {
            Frame::Ring => row.into_iter().rev().map(|[x, y]| [-x, -y]).collect(),
            _ => row,
        }
    }

    /// The teeth of these `numbers`, each with the root that follows it. Number zero is on the y axis, and the
    /// numbers rise toward −x.
    pub fn row(&self, numbers: std::ops::Range<i32>, tolerance: f64) -> Vec<[f64; 2]> {
        self.row_of(self.outline(tolerance), numbers, tolerance)
    }

    /// The same for another `outline` of one tooth, which has the same feet on the root circle.
    #[doc(hidden)]
    pub fn row_of(
        &self,
        outline: Vec<[f64; 2]>,
        numbers: std::ops::Range<i32>,
        tolerance: f64,
    ) -> Vec<[f64; 2]> {
        let pitch = self.with_root(outline, tolerance);
        let copy = |number: i32| {
            let angle = -f64::from(number) * self.blank().pitch_angle();
            pitch
                .iter()
                .map(move |&point| self.frame().moved(point, angle))
        };
        numbers.flat_map(copy).collect()
    }

    /// One tooth and the root that follows it, up to the next tooth's first point, which is left out.
    pub fn pitch_outline(&self, tolerance: f64) -> Vec<[f64; 2]> {
        self.with_root(self.outline(tolerance), tolerance)
    }

    fn with_root(&self, mut points: Vec<[f64; 2]>, tolerance: f64) -> Vec<[f64; 2]> {
        let frame = self.frame();
        let last = points[points.len() - 1];
        let land = self.blank().pitch_angle() - frame.angle(points[0]) + frame.angle(last);
        if land * frame.arm(self.root_radius()) < 0.01 * clamped(tolerance) {
            points.pop();
        } else {
            points.extend(self.land(last, land, tolerance));
        }
        points
    }
}

impl Tool {
    /// One pitch of the cutting edge in the normal section, from the middle of one tip to the middle of the
    /// next, toward −x. The tooth that it cuts stands on the y axis, and the datum line is y = 0.
    pub fn outline(&self, tolerance: f64) -> Vec<[f64; 2]> {
        self.outline_with(self, tolerance)
    }

    /// The same for an asymmetric tooth, whose side toward −x is cut by `back`.
    pub fn outline_with(&self, back: &Self, tolerance: f64) -> Vec<[f64; 2]> {
        let mut points = self.half_outline(back, tolerance);
        let other = back.half_outline(self, tolerance);
        points.extend(other.into_iter().rev().map(|[x, y]| [-x, y]));
        drop_close_points(&mut points, tolerance);
        points
    }

    fn half_outline(&self, back: &Self, tolerance: f64) -> Vec<[f64; 2]> {
        let flank = self.flank();
        let half = 0.5 * self.thickness();
        let end = self.flank().at(self.flank_end());
        let on_radius = |angle: f64| {
            let point = self.on_tip_radius(angle.sin(), angle.cos(), end);
            [half - point.offset, point.height]
        };
        // A thin tooth's flanks may meet before the tool's full depth.
        let meeting = flank.crossings(self.flank_end(), self.reach(), |x, point| {
            half - point.offset + 0.5 * back.thickness() - back.flank().at(x).offset
        });
        let top = meeting
            .ok()
            .and_then(|found| found.first().copied())
            .unwrap_or(self.reach());
        let nodes = flank
            .nodes(self.flank_end(), top)
            .iter()
            .map(|node| node.height);
        let heights: Vec<f64> = [self.flank_end()]
            .into_iter()
            .chain(nodes)
            .chain([top])
            .collect();
        let mut points = vec![[0.5 * PI, -self.depth()]];
        points.extend(flatten(
            on_radius,
            &linspace(FRAC_PI_2, end.pressure_angle(), 4).collect::<Vec<_>>(),
            clamped(tolerance),
        ));
        points.extend(flatten(
            |x| [half - flank.at(x).offset, x],
            &heights,
            clamped(tolerance),
        ));
        drop_close_points(&mut points, tolerance);
        points
    }
}
