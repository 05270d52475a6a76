//! An outline as a few lines, arcs and splines, fitted to closely spaced points.

use super::Body;
use crate::output::figure::Point;
use evolute_solvers::hermite::Cubic;

/// The share of the tolerance for the closely spaced points.
pub const POINTS_SHARE: f64 = 0.02;
/// The share by which a spline may miss those points. A small share costs little, because the spans shrink only with
/// its fourth root, and it improves the spline's curvature.
const SPLINE_SHARE: f64 = 0.05;
/// A turn between two chords, in radians, that is surely a corner.
const CORNER: f64 = 0.3;
/// In modules: a chord this long is a line, and no span of a spline is longer.
const LONG: f64 = 0.3;
/// A solid's uncertainty as a share of the tolerance, and its upper limit in modules.
const UNCERTAINTY_SHARE: f64 = 0.02;
const MAX_UNCERTAINTY: f64 = 2e-5;

/// The distance in mm within which a CAD program is to take two points for one.
pub fn uncertainty(tolerance: f64, module: f64) -> f64 {
    (UNCERTAINTY_SHARE * tolerance).min(MAX_UNCERTAINTY * module)
}

#[derive(Debug, Clone)]
pub enum Shape {
    Line,
    /// Along a circle about the body's center.
    Arc {
        is_counter_clockwise: bool,
    },
    Spline(Cubic),
}

#[derive(Debug, Clone)]
pub struct Curve {
    pub from: Point,
    pub to: Point,
    pub shape: Shape,
}

fn chord(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn length([x, y]: Point) -> f64 {
    x.hypot(y)
}

/// The size of the turn at the middle one of three points.
fn turn(three: &[Point]) -> f64 {
    let [a, b] = [chord(three[0], three[1]), chord(three[1], three[2])];
    cross(a, b).atan2(a[0] * b[0] + a[1] * b[1]).abs()
}

/// Adds a curve of each of these shapes to its section's border. It joins the ends of that section's run.
fn push(runs: &[&[Point]], shapes: Vec<Shape>, borders: &mut [Vec<Curve>]) {
    for ((run, shape), border) in runs.iter().zip(shapes).zip(borders) {
        border.push(Curve {
            from: run[0],
            to: run[run.len() - 1],
            shape,
        });
    }
}

/// Adds the curves through a run of points with no obvious corner, alike in each section. If no spline fits, the run
/// is split at the sharpest turn near the misfit.
fn fit(runs: &[&[Point]], tolerance: f64, longest: f64, borders: &mut [Vec<Curve>]) {
    let points = runs[0];
    let last = points.len() - 1;
    let is_straight = |run: &&[Point]| {
        let distance = |&point: &Point| {
            evolute_solvers::polyline::distance_to_segment(point, run[0], run[last])
        };
        run[1..last]
            .iter()
            .all(|point| distance(point) < 1e-3 * tolerance)
    };
    let shapes = match runs.iter().all(is_straight) {
        true => Ok(vec![Shape::Line; runs.len()]),
        false => Cubic::fit_alike(runs, tolerance, longest)
            .map(|splines| splines.into_iter().map(Shape::Spline).collect()),
    };
    match shapes {
        Ok(shapes) => push(runs, shapes, borders),
        Err(beside_corner) => {
            let near = beside_corner.saturating_sub(1).max(1)..(beside_corner + 3).min(last);
            let sharpness = |middle: &usize| turn(&points[middle - 1..]);
            let corner = near
                .max_by(|a, b| sharpness(a).total_cmp(&sharpness(b)))
                .unwrap_or(1);
            for part in [0..corner + 1, corner..last + 1] {
                let parts: Vec<&[Point]> = runs.iter().map(|run| &run[part.clone()]).collect();
                fit(&parts, tolerance, longest, borders);
            }
        }
    }
}

/// The numbers of a closed border's curves, less those that are shorter than `least`, such as the land between two
/// fillets that almost meet.
fn without_slivers(curves: &[Curve], least: f64) -> Vec<usize> {
    let is_long = |curve: &Curve| length(chord(curve.from, curve.to)) >= least;
    let Some(first) = curves.iter().position(is_long) else {
        return (0..curves.len()).collect();
    };
    let mut kept: Vec<usize> = Vec::new();
    for number in (first..curves.len()).chain(0..first) {
        // Measured from the last curve that is kept, so that many slivers cannot add up to a wide gap.
        let start = kept
            .last()
            .map_or(curves[number].from, |&last| curves[last].to);
        if length(chord(start, curves[number].to)) >= least {
            kept.push(number);
        }
    }
    kept
}

/// The curves of these `numbers`, which close the gaps that the others leave.
fn closed(curves: &[Curve], numbers: &[usize]) -> Vec<Curve> {
    let mut kept: Vec<Curve> = numbers
        .iter()
        .map(|&number| curves[number].clone())
        .collect();
    for before in 0..kept.len() {
        let after = (before + 1) % kept.len();
        // An arc must stay on its circle, so the other curve gives way.
        let joint = match kept[after].shape {
            Shape::Arc { .. } => kept[after].from,
            _ => kept[before].to,
        };
        kept[before].end_at(joint);
        kept[after].start_at(joint);
    }
    kept
}

/// Moves a spline's end. It takes two control points, so that the spline keeps its direction there.
fn shift(controls: &mut [Point], step: Point) {
    for control in controls {
        *control = [control[0] + step[0], control[1] + step[1]];
    }
}

impl Body {
    /// Its outline, counter-clockwise and end to end.
    pub(super) fn curves(&self, tolerance: f64, module: f64) -> Vec<Curve> {
        self.borders(&[&self.outline_mm], tolerance, module)
            .remove(0)
    }

    /// The same in each of its sections, or once if it has none. They all have curves of the same sorts and knots.
    pub(super) fn lofted_curves(&self, tolerance: f64, module: f64) -> Vec<Vec<Curve>> {
        let sections = self.sections.iter().map(|section| &section.outline[..]);
        let outlines: Vec<&[Point]> = [&self.outline_mm[..]].into_iter().chain(sections).collect();
        let mut borders = self.borders(&outlines, tolerance, module);
        borders.drain(..usize::from(!self.sections.is_empty()));
        borders
    }

    /// The curves of some outlines, which are divided as the body's own is.
    fn borders(&self, outlines: &[&[Point]], tolerance: f64, module: f64) -> Vec<Vec<Curve>> {
        let count = self.outline_mm.len();
        let point = |number: usize| self.outline_mm[number % count];
        let from_center = |number: usize| chord(self.center_mm, point(number));
        let is_long =
            |number: usize| length(chord(point(number), point(number + 1))) > LONG * module;
        let is_arc = |number: usize| {
            let [from, to] = [number, number + 1].map(|number| length(from_center(number)));
            self.is_round && (from - to).abs() < 1e-13 * from
        };
        let is_joint = |&number: &usize| {
            let before = number + count - 1;
            is_arc(before) != is_arc(number)
                || !is_arc(number) && (is_long(before) || is_long(number))
                || turn(&[point(before), point(number), point(number + 1)]) > CORNER
        };
        let mut joints: Vec<usize> = (0..count).filter(is_joint).collect();
        // Even a smooth outline needs two joints, because no curve may close on itself.
        if joints.len() < 2 {
            joints = vec![0, count / 2];
        }
        joints.push(joints[0] + count);
        let mut borders = vec![Vec::new(); outlines.len()];
        for ends in joints.windows(2) {
            let run = |outline: &&[Point]| {
                (ends[0]..=ends[1])
                    .map(|number| outline[number % count])
                    .collect()
            };
            let runs: Vec<Vec<Point>> = outlines.iter().map(run).collect();
            let runs: Vec<&[Point]> = runs.iter().map(Vec::as_slice).collect();
            if (ends[0]..ends[1]).all(is_arc) {
                let is_counter_clockwise =
                    cross(from_center(ends[0]), from_center(ends[0] + 1)) > 0.0;
                push(
                    &runs,
                    vec![
                        Shape::Arc {
                            is_counter_clockwise
                        };
                        runs.len()
                    ],
                    &mut borders,
                );
            } else {
                fit(&runs, SPLINE_SHARE * tolerance, LONG * module, &mut borders);
            }
        }
        // Each end of an edge may be off by the uncertainty, so an edge needs twice that length.
        let kept = without_slivers(&borders[0], 2.0 * uncertainty(tolerance, module));
        borders.iter().map(|curves| closed(curves, &kept)).collect()
    }

    /// Its bore or its rim as two half circles, counter-clockwise.
    pub(super) fn half_circles(&self) -> Option<Vec<Curve>> {
        let radius = 0.5 * self.circle_mm()?;
        let side = |sign: f64| [self.center_mm[0] + sign * radius, self.center_mm[1]];
        let half = |sign: f64| Curve {
            from: side(sign),
            to: side(-sign),
            shape: Shape::Arc {
                is_counter_clockwise: true,
            },
        };
        Some(vec![half(1.0), half(-1.0)])
    }
}

impl Curve {
    fn start_at(&mut self, point: Point) {
        if let Shape::Spline(Cubic { controls, .. }) = &mut self.shape {
            shift(&mut controls[..2], chord(self.from, point));
        }
        self.from = point;
    }

    fn end_at(&mut self, point: Point) {
        if let Shape::Spline(Cubic { controls, .. }) = &mut self.shape {
            let count = controls.len();
            shift(&mut controls[count - 2..], chord(self.to, point));
        }
        self.to = point;
    }

    pub fn reversed(mut self) -> Self {
        std::mem::swap(&mut self.from, &mut self.to);
        match &mut self.shape {
            Shape::Line => {}
            Shape::Arc {
                is_counter_clockwise,
            } => *is_counter_clockwise ^= true,
            Shape::Spline(Cubic { knots, controls }) => {
                let whole = knots[knots.len() - 1];
                *knots = knots.iter().rev().map(|knot| whole - knot).collect();
                controls.reverse();
            }
        }
        self
    }
}
