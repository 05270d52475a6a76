//! Where the center of a given gear or tooth lies.

use super::Point;
use super::gear::Gear;
use super::sides::Sides;
use crate::input::outline::Circle;
use evolute_profiles::{Frame, turned};
use evolute_solvers::fit::least_squares;
use evolute_solvers::peak;
use evolute_solvers::polyline::distance_to_segment;
use std::f64::consts::PI;

/// The tips may be this many modules from where the design has them, since their shift may be unknown.
pub const TIP_SLACK: f64 = 1.2;
/// About its true center, a symmetric tooth leans by less than this.
const MAX_LEAN: f64 = 2e-3;
/// A tooth's mirror image lies within this many modules of it, on average.
const SYMMETRIC: f64 = 0.02;
/// The most points that are mirrored.
const MIRRORED: usize = 200;

/// A whole gear.
#[derive(Clone, Copy)]
pub struct Whole {
    pub center: Point,
    pub teeth: usize,
    /// The distance of its outermost points.
    radius: f64,
}

impl Whole {
    /// Whether a circle about its center lies round it, with a module or more between them.
    pub fn is_inside(&self, circle: &Circle) -> bool {
        let module = 2.0 * self.radius / self.teeth as f64;
        length(minus(circle.center, self.center)) < 0.1 * module
            && circle.radius > self.radius + module
    }
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn length([x, y]: Point) -> f64 {
    x.hypot(y)
}

pub fn about(points: &[Point], center: Point) -> Vec<Point> {
    points.iter().map(|&point| minus(point, center)).collect()
}

/// The greatest radius of some points about a center.
pub fn top(points: &[Point], center: Point, frame: Frame) -> f64 {
    points
        .iter()
        .map(|&point| frame.radius(minus(point, center)))
        .fold(f64::MIN, f64::max)
}

fn mean(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

/// The center of the circle that fits some points best, by Kåsa's method.
fn circle_center(points: &[Point]) -> Option<Point> {
    let middle = mean(points);
    let near = about(points, middle);
    let squares: Vec<f64> = near.iter().map(|&point| length(point).powi(2)).collect();
    let found = least_squares(&squares, 3, |row, term| {
        *near[row].get(term).unwrap_or(&0.5)
    })
    .ok()?;
    Some([middle[0] + 0.5 * found[0], middle[1] + 0.5 * found[1]])
}

/// The highest point of each tooth, if the points go right round this center.
fn tips(points: &[Point], center: Point) -> Option<Vec<Point>> {
    let frame = Frame::External;
    let angle = |point: &Point| frame.angle(minus(*point, center));
    let radius = |point: &Point| frame.radius(minus(*point, center));
    let mut sorted = points.to_vec();
    // These bits are in the order of the angles.
    sorted.sort_by_cached_key(|point| (angle(point) + 2.0 * PI).to_bits());
    let closing = angle(&sorted[0]) + 2.0 * PI - angle(&sorted[sorted.len() - 1]);
    let widest_gap = sorted
        .windows(2)
        .map(|ends| angle(&ends[1]) - angle(&ends[0]))
        .fold(closing, f64::max);
    let lowest =
        (0..sorted.len()).min_by(|&a, &b| radius(&sorted[a]).total_cmp(&radius(&sorted[b])))?;
    let root = radius(&sorted[lowest]);
    let height = top(points, center, frame) - root;
    sorted.rotate_left(lowest);
    // A tooth begins above one level and ends below a lower one, so that an overhang does not count twice.
    let teeth = sorted.split(|point| radius(point) < root + 0.4 * height);
    let highest =
        teeth.filter_map(|tooth| tooth.iter().max_by(|a, b| radius(a).total_cmp(&radius(b))));
    let tips: Vec<Point> = highest
        .filter(|point| radius(point) > root + 0.75 * height)
        .copied()
        .collect();
    // A tooth is about 0.7 of its pitch high. The ripples of a bore that is drawn with splines are far lower.
    let pitch = 2.0 * PI * root / tips.len() as f64;
    (widest_gap < 0.6 && tips.len() >= 4 && height > 0.15 * pitch).then_some(tips)
}

/// The center and the teeth of a whole gear, from the circle through its tips, or through a ring's roots.
pub fn of_whole(points: &[Point], given: Option<Point>) -> Option<Whole> {
    let mut center = given.or_else(|| circle_center(points))?;
    for _ in 0..if given.is_some() { 0 } else { 8 } {
        center = circle_center(&tips(points, center)?)?;
    }
    Some(Whole {
        center,
        teeth: tips(points, center)?.len(),
        radius: top(points, center, Frame::External),
    })
}

/// Where the two longest chords meet, as the two cuts of a sector do at its center.
fn apex(points: &[Point]) -> Option<Point> {
    let next = points.iter().cycle().skip(1);
    let mut chords: Vec<[Point; 2]> = points
        .iter()
        .zip(next)
        .map(|(&from, &to)| [from, minus(to, from)])
        .collect();
    chords.sort_by(|a, b| length(b[1]).total_cmp(&length(a[1])));
    let &[[first, along], [second, other], ..] = &chords[..] else {
        return None;
    };
    let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
    let share = cross(minus(second, first), other) / cross(along, other);
    let is_sector = share.is_finite() && (length(along) / length(other) - 1.0).abs() < 1e-3;
    is_sector.then(|| [first[0] + share * along[0], first[1] + share * along[1]])
}

/// A point, and the square of its distance from another.
#[derive(Clone, Copy)]
struct Neighbour {
    point: Point,
    square: f64,
}

/// The mean distance of some points from their mirror image in the line x = `offset`, after they are turned.
fn asymmetry(points: &[Point], turn: f64, offset: f64) -> f64 {
    let rotated: Vec<Point> = points.iter().map(|&point| turned(point, turn)).collect();
    let miss = |&[x, y]: &Point| {
        let image = [2.0 * offset - x, y];
        let mut nearest = [Neighbour {
            point: image,
            square: f64::INFINITY,
        }; 2];
        for &point in &rotated {
            let square = (point[0] - image[0]).powi(2) + (point[1] - image[1]).powi(2);
            if square < nearest[1].square {
                nearest[1] = Neighbour { point, square };
                nearest.sort_by(|a, b| a.square.total_cmp(&b.square));
            }
        }
        distance_to_segment(image, nearest[0].point, nearest[1].point)
    };
    rotated.iter().map(miss).sum::<f64>() / rotated.len() as f64
}

/// The least and the greatest coordinate on an `axis` of the points that are turned by `turn` and then pass a `filter`.
fn extent(points: &[Point], turn: f64, axis: usize, filter: impl Fn(Point) -> bool) -> [f64; 2] {
    let places = points
        .iter()
        .map(|&point| turned(point, turn))
        .filter(|&point| filter(point));
    places.fold([f64::MAX, f64::MIN], |[low, high], point| {
        [low.min(point[axis]), high.max(point[axis])]
    })
}

/// A line of symmetry. After the points are turned by `turn`, it is the line x = `offset`.
struct MirrorLine {
    turn: f64,
    offset: f64,
}

/// The line about which some points are most nearly symmetric. A coarse scan of all directions is refined three times.
fn mirror_line(points: &[Point], module: f64) -> Option<MirrorLine> {
    let middle = |turn: f64| extent(points, turn, 0, |_| true).iter().sum::<f64>() / 2.0;
    let scan = evolute_solvers::linspace(0.0, PI, 91)
        .map(|turn| (asymmetry(points, turn, middle(turn)), turn));
    let (_, mut turn) = scan.min_by(|(one, _), (other, _)| one.total_cmp(other))?;
    let mut offset = middle(turn);
    for reach in [0.04, 0.02, 0.005] {
        let by_turn = |turn| -asymmetry(points, turn, offset);
        (turn, _) = peak::greatest(by_turn, turn - reach, turn + reach, 5).ok()?;
        let step = reach * module;
        let by_offset = |offset| -asymmetry(points, turn, offset);
        (offset, _) = peak::greatest(by_offset, offset - step, offset + step, 5).ok()?;
    }
    Some(MirrorLine { turn, offset })
}

/// The center of a symmetric tooth: on its line of symmetry, at the design's tip radius from its top.
fn on_mirror_line(points: &[Point], gear: &Gear) -> Option<Point> {
    let middle = mean(points);
    let few: Vec<Point> = about(points, middle)
        .into_iter()
        .step_by(points.len().div_ceil(MIRRORED))
        .collect();
    let MirrorLine { turn, offset } = mirror_line(&few, gear.module)?;
    let [bottom, highest] = extent(&few, turn, 1, |_| true);
    // A single flank is nearly symmetric too. But it is flat, so it fails the test of height.
    if asymmetry(&few, turn, offset) > SYMMETRIC * gear.module || highest - bottom < gear.module {
        return None;
    }
    let width = |level: f64| {
        let [left, right] = extent(&few, turn, 0, |point| {
            (point[1] - level).abs() < 0.3 * (highest - bottom)
        });
        right - left
    };
    let (tip, outward) = if width(highest) < width(bottom) {
        (highest, 1.0)
    } else {
        (bottom, -1.0)
    };
    let radius = gear.tip_radius() * gear.module;
    let center = |distance: f64| {
        let [x, y] = turned([offset, tip - outward * distance], -turn);
        [middle[0] + x, middle[1] + y]
    };
    let distance = (0..3).fold(radius, |distance, _| {
        distance + radius - top(points, center(distance), gear.frame())
    });
    Some(center(distance))
}

/// The center of one tooth or one flank. `hints` are the centers of the drawing's circles.
pub fn of_part(points: &[Point], hints: &[Point], gear: &Gear) -> Option<Point> {
    let has_tips = |center: &Point| {
        (top(points, *center, gear.frame()) / gear.module - gear.tip_radius()).abs() < TIP_SLACK
    };
    let all = hints.iter().copied().chain([[0.0; 2]]).chain(apex(points));
    let likely: Vec<Point> = all.filter(has_tips).collect();
    let has_no_lean =
        |center: &Point| Sides::new(&about(points, *center), gear).lean().abs() < MAX_LEAN;
    let symmetric = likely.iter().copied().find(has_no_lean);
    symmetric
        .or_else(|| on_mirror_line(points, gear))
        .or(likely.first().copied())
}
