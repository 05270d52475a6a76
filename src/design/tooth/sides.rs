//! The points of any number of teeth, laid over each other as the two sides of one.

use super::Point;
use super::gear::Gear;
use evolute_profiles::Sample;
use evolute_solvers::Span;
use std::f64::consts::{PI, TAU};

/// Points that are further under the tip than two addenda and this many modules belong to no tooth.
const DEEPEST: f64 = 1.2;
/// Radii that differ by less than this may be those of one land.
const SAME_RADIUS: f64 = 3e-3;
/// One point of several teeth may lie this far apart across the radius, as pitch errors leave it.
const SAME_ARC: f64 = 0.02;
/// The most points of a side. Denser ones are replaced by their means.
const MOST_POINTS: usize = 300;

pub struct Sides {
    /// The right side and the left, from the root up. A lone flank counts as the right one.
    samples: [Vec<Sample>; 2],
    /// The least and the greatest radius.
    pub radii: Span,
    /// Whether the points are a sector that is cut out through the middles of two spaces.
    pub is_sector: bool,
}

/// Replaces the samples that are within this height of each other by their mean. They must be sorted by radius.
fn merged(mut rest: &[Sample], height: f64) -> Vec<Sample> {
    let mut means = Vec::new();
    while let Some(first) = rest.first() {
        let is_same = |other: &&Sample| {
            other.radius - first.radius < height
                && (other.arc - first.arc).abs() < SAME_ARC.max(height)
        };
        let group;
        (group, rest) = rest.split_at(rest.iter().take_while(is_same).count().max(1));
        let mean =
            |part: fn(&Sample) -> f64| group.iter().map(part).sum::<f64>() / group.len() as f64;
        means.push(Sample {
            radius: mean(|sample| sample.radius),
            arc: mean(|sample| sample.arc),
        });
    }
    means
}

/// Of the samples near a land at this radius, those that lead to it from the flank, each nearer than the last.
/// The `direction` is 1 toward the tip, and −1 toward the root.
fn toward_land(samples: &[Sample], land: f64, direction: f64) -> Vec<Sample> {
    let mut near = samples.to_vec();
    near.retain(|sample| (sample.radius - land).abs() < SAME_RADIUS);
    near.sort_by(|a, b| (direction * b.arc).total_cmp(&(direction * a.arc)));
    near.dedup_by(|next, kept| direction * (next.radius - kept.radius) < 0.01 * SAME_RADIUS);
    // Both sides of a tooth end on one circle.
    near.iter_mut()
        .rev()
        .take(1)
        .for_each(|last| last.radius = land);
    near
}

/// One side from those of so many `teeth`, from the root up, without the lands that bound these `radii`.
fn side(mut samples: Vec<Sample>, radii: Span, teeth: usize) -> Vec<Sample> {
    let mut side = toward_land(&samples, radii.start, -1.0);
    side.reverse();
    let top = toward_land(&samples, radii.end, 1.0);
    samples.retain(|sample| radii.widened(-SAME_RADIUS).holds(sample.radius));
    samples.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let most = MOST_POINTS.min(1 + samples.len() / teeth);
    let mut height = 0.01 * SAME_RADIUS;
    let mut means = merged(&samples, height);
    while means.len() > most && (height < SAME_RADIUS || means.len() > MOST_POINTS) {
        height *= 2.0;
        means = merged(&samples, height);
    }
    side.extend(means.into_iter().chain(top));
    side.dedup_by(|next, kept| next.radius <= kept.radius);
    side
}

/// The mean direction of some angles.
fn mean_angle(angles: impl Iterator<Item = f64> + Clone) -> f64 {
    f64::atan2(
        angles.clone().map(f64::sin).sum(),
        angles.map(f64::cos).sum(),
    )
}

/// The angle that is a whole number of turns from this one, and within the turn that ends at `end`.
fn wrapped(angle: f64, end: f64) -> f64 {
    end - (end - angle).rem_euclid(TAU)
}

/// A point by its radius and its phase, which is its angle times the number of teeth. So all teeth have the same phases.
#[derive(Clone, Copy)]
struct Polar {
    radius: f64,
    phase: f64,
}

/// The radius at which the two cuts of a sector leave the root. What lies deeper is its bore.
fn sector_root(points: &[Polar], teeth: f64) -> Option<f64> {
    const ON_CUT: f64 = 5e-3;
    let phases = Span::of(points.iter().map(|point| point.phase))?;
    let pitches = (phases.length() / TAU).round();
    let is_sector =
        (1.0..0.75 * teeth).contains(&pitches) && (phases.length() - pitches * TAU).abs() < ON_CUT;
    let on_cuts = points
        .iter()
        .filter(|point| !phases.widened(-ON_CUT).holds(point.phase));
    let root = on_cuts.map(|point| point.radius).reduce(f64::max);
    root.filter(|_| is_sector)
}

impl Sides {
    /// The sides of some points in mm about a gear's center. There must be at least one.
    pub fn new(points: &[Point], gear: &Gear) -> Self {
        let frame = gear.frame();
        let teeth = gear.teeth.abs();
        let highest = points
            .iter()
            .max_by(|a, b| frame.radius(**a).total_cmp(&frame.radius(**b)));
        let highest = *highest.unwrap_or(&points[0]);
        let top = frame.radius(highest) / gear.module;
        let polar = |&point: &Point| Polar {
            radius: frame.radius(point) / gear.module,
            phase: teeth * wrapped(frame.angle(point) - frame.angle(highest), PI),
        };
        let mut all: Vec<Polar> = points.iter().map(polar).collect();
        // The apex of a sector has no angle.
        all.retain(|point| point.radius.abs() >= 0.01 * top.abs());
        let sector = sector_root(&all, teeth).filter(|&root| root < top - 1.5 * gear.addendum);
        let deepest = sector.map_or(top - 2.0 * gear.addendum - DEEPEST, |root| {
            root - SAME_RADIUS
        });
        all.retain(|point| point.radius > deepest);
        let radii = Span::of(all.iter().map(|point| point.radius)).unwrap_or(Span::new(top, top));

        let phases_in = |low: f64, high: f64| {
            let band = all
                .iter()
                .filter(move |point| (low..=high).contains(&point.radius));
            band.map(|point| point.phase)
        };
        let middle = mean_angle(phases_in(top - 0.1, top));
        let has_side = [1.0, -1.0].map(|sign| {
            phases_in(top - 1.2, top - 0.3).any(|phase| sign * wrapped(phase - middle, PI) > 0.06)
        });
        let has_both = has_side == [true; 2];
        // The sides part in the middle of the root, which an asymmetric tooth has off to one side.
        let root = mean_angle(phases_in(radii.start, radii.start + SAME_RADIUS)) - middle;
        let parting = Some(wrapped(root, TAU)).filter(|root| has_both && (root - PI).abs() < 1.0);
        let pitches = Span::of(all.iter().map(|point| point.phase / TAU)).map_or(1.0, Span::length);
        let of_sign = |sign: f64| {
            let sample = |point: &Polar| Sample {
                radius: point.radius,
                arc: sign
                    * wrapped(point.phase - middle, parting.unwrap_or(PI))
                    * gear.reference_radius()
                    / gear.teeth,
            };
            let samples = all.iter().map(sample);
            side(
                samples
                    .filter(|sample| !has_both || sample.arc >= 0.0)
                    .collect(),
                radii,
                (pitches.round() as usize).max(1),
            )
        };
        let samples = match has_side {
            [true, true] => [of_sign(1.0), of_sign(-1.0)],
            [_, is_left] => [of_sign(if is_left { -1.0 } else { 1.0 }), Vec::new()],
        };
        Self {
            samples,
            radii,
            is_sector: sector.is_some(),
        }
    }

    pub fn has_both(&self) -> bool {
        !self.samples[1].is_empty()
    }

    /// The right side, or the left. A lone flank serves as either.
    pub fn of(&self, side: usize) -> &[Sample] {
        &self.samples[if self.has_both() { side } else { 0 }]
    }

    /// How much the tooth leans to one side, in modules over a module of its height.
    pub fn lean(&self) -> f64 {
        let arc = |side: usize, depth: f64| {
            let radius = self.radii.end - depth;
            let ends = self
                .of(side)
                .windows(2)
                .find(|ends| ends[0].radius <= radius && radius < ends[1].radius)?;
            let share = (radius - ends[0].radius) / (ends[1].radius - ends[0].radius);
            Some(ends[0].arc + share * (ends[1].arc - ends[0].arc))
        };
        let middle = |depth: f64| Some(0.5 * (arc(0, depth)? - arc(1, depth)?));
        middle(0.3)
            .zip(middle(1.3))
            .map_or(0.0, |(high, low)| high - low)
    }

    /// One tooth, as points in mm about the center.
    pub fn points(&self, gear: &Gear) -> Vec<Point> {
        let place = |sample: &Sample, sign: f64| {
            let angle = sign * sample.arc / gear.reference_radius().abs();
            gear.frame()
                .position(sample.radius, angle)
                .map(|length| gear.module * length)
        };
        let right = self.samples[0].iter().map(|sample| place(sample, 1.0));
        right
            .chain(
                self.samples[1]
                    .iter()
                    .rev()
                    .map(|sample| place(sample, -1.0)),
            )
            .collect()
    }
}
