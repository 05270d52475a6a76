//! Points on a spline, which is given by its control points or by the points that it passes through.

use super::curves::Curve;
use super::records::Record;
use super::space::{Vector, dot, length, sum, unit};
use evolute_solvers::bspline::{BSpline, Basis, MAX_DEGREE};
use evolute_solvers::linspace;

/// A spline gets about this many points in all, but no fewer and no more than these in a span.
const ON_SPLINE: usize = 80;
const ON_SPAN: [usize; 2] = [3, 16];
/// Fit points are exact, and the curve between them is not. So they are used alone if there are this many,
/// and their chords turn by less than this many radians. Fewer would not show a flank's shape.
const ENOUGH_FIT_POINTS: usize = 5;
const FIT_TURN: f64 = 0.3;
/// As many as this are used alone however they turn.
const MANY_FIT_POINTS: usize = 15;

pub fn read(entity: &Record) -> Result<Curve, &'static str> {
    const CLOSED: i32 = 1;
    let controls: Vec<Vector> = entity.points(10).collect();
    let mut fitted: Vec<Vector> = entity.points(11).collect();
    if entity.has_flag(CLOSED) {
        fitted.extend(fitted.first().copied());
    }
    fitted.dedup();
    if show_their_curve(&fitted) || controls.is_empty() && fitted.len() < 2 {
        return Ok(Curve::of_vertices(fitted));
    }
    if controls.is_empty() {
        let tangents = [12, 13].map(|code| entity.points(code).find(|&end| length(end) > 0.0));
        return Ok(Curve::smooth(interpolated(&fitted, tangents)));
    }
    of_controls(entity, &controls)
}

fn show_their_curve(points: &[Vector]) -> bool {
    let turns_little = |three: &[Vector]| {
        let before = unit(sum(three[1], -1.0, three[0]));
        let after = unit(sum(three[2], -1.0, three[1]));
        dot(before, after) > FIT_TURN.cos()
    };
    points.len() >= MANY_FIT_POINTS
        || points.len() >= ENOUGH_FIT_POINTS && points.windows(3).all(turns_little)
}

fn steps_in_span(spans: usize) -> usize {
    ON_SPLINE
        .div_ceil(spans.max(1))
        .clamp(ON_SPAN[0], ON_SPAN[1])
}

/// The cubic spline that AutoCAD draws through fit points. Its parameter is the length along the chords, and an end with no
/// given tangent has no curvature.
fn interpolated(points: &[Vector], tangents: [Option<Vector>; 2]) -> Vec<Vector> {
    let chords: Vec<Vector> = points
        .windows(2)
        .map(|ends| sum(ends[1], -1.0, ends[0]))
        .collect();
    let rates = rates_at_points(&chords, tangents);
    let mut curve = vec![points[0]];
    for (span, &chord) in chords.iter().enumerate() {
        for t in linspace(0.0, 1.0, steps_in_span(chords.len()) + 1).skip(1) {
            // Hermite's cubic.
            let bow = length(chord) * t * (1.0 - t);
            let mut point = sum(points[span], t * t * (3.0 - 2.0 * t), chord);
            point = sum(point, bow * (1.0 - t), rates[span]);
            curve.push(sum(point, -bow * t, rates[span + 1]));
        }
    }
    curve
}

/// The derivatives at the ends of the `chords` that make the curvature continuous, by Thomas's tridiagonal elimination.
fn rates_at_points(chords: &[Vector], tangents: [Option<Vector>; 2]) -> Vec<Vector> {
    let last = chords.len();
    let mut rates: Vec<Vector> = Vec::new();
    // How much of the next rate is still to be taken off each.
    let mut couplings: Vec<f64> = Vec::new();
    for point in 0..=last {
        let given = tangents[usize::from(point == last)].filter(|_| point == 0 || point == last);
        if let Some(tangent) = given {
            rates.push(unit(tangent));
            couplings.push(0.0);
            continue;
        }
        let mut diagonal = 0.0;
        let mut right = [0.0; 3];
        let mut ahead = 0.0;
        if point > 0 {
            let weight = length(chords[point - 1]).recip();
            diagonal += weight * (2.0 - couplings[point - 1]);
            right = sum(right, 3.0 * weight, unit(chords[point - 1]));
            right = sum(right, -weight, rates[point - 1]);
        }
        if point < last {
            ahead = length(chords[point]).recip();
            diagonal += 2.0 * ahead;
            right = sum(right, 3.0 * ahead, unit(chords[point]));
        }
        rates.push(right.map(|part| part / diagonal));
        couplings.push(ahead / diagonal);
    }
    for point in (0..last).rev() {
        rates[point] = sum(rates[point], -couplings[point], rates[point + 1]);
    }
    rates
}

fn of_controls(entity: &Record, controls: &[Vector]) -> Result<Curve, &'static str> {
    let degree = entity.number(71, 3.0) as usize;
    let knots: Vec<f64> = entity.numbers(40).collect();
    let is_sound = (1..=MAX_DEGREE).contains(&degree)
        && controls.len() > degree
        && knots.len() == controls.len() + degree + 1;
    if !is_sound || !knots.is_sorted() {
        return Err("the drawing is damaged: this spline's knots do not suit its control points");
    }
    if degree == 1 {
        return Ok(Curve::of_vertices(controls.to_vec()));
    }
    let weights: Vec<f64> = entity
        .numbers(41)
        .chain(std::iter::repeat(1.0))
        .take(controls.len())
        .collect();
    let [x, y, z, weight] = [0, 1, 2, 3].map(|axis| BSpline {
        basis: Basis::of_knots(degree, knots.clone()),
        controls: controls
            .iter()
            .zip(&weights)
            .map(|(point, weight)| weight * point.get(axis).unwrap_or(&1.0))
            .collect(),
    });
    let mut ends = knots[degree..=controls.len()].to_vec();
    ends.dedup();
    let steps = steps_in_span(ends.len() - 1);
    let parameters = ends
        .windows(2)
        .flat_map(|span| linspace(span[0], span[1], steps + 1).skip(1));
    let point = |t: f64| [&x, &y, &z].map(|coordinate| coordinate.at(t) / weight.at(t));
    let points = [ends[0]].into_iter().chain(parameters).map(point);
    Ok(Curve::smooth(points.collect()))
}

#[test]
fn the_spline_through_three_points_is_the_natural_one() {
    // With chords of one length, the natural spline is y = (3 x − x³)/2 up to the middle point.
    let points = [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [2.0, 0.0, 0.0]];
    let curve = interpolated(&points, [None; 2]);
    assert_eq!(curve.len(), 33);
    for [x, y, _] in curve {
        let x = x.min(2.0 - x);
        assert!((y - 0.5 * (3.0 * x - x.powi(3))).abs() < 1e-12, "{x} {y}");
    }
}
