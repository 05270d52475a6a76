//! The center distance, the pressure angle and the contact ratio of a pair as it is mounted.
//!
//! Only involutes stay conjugate when the center distance changes. With rigid teeth that are not conjugate, one pair drives at a time,
//! and the neighbouring pairs have a small gap. So a pair counts as in contact if it would touch flank on flank, not
//! on a corner, and its gap is small enough for a working load to close.

use super::engagement::{Engagement, phases};
use crate::per_gear::{PerGear, Role};

use crate::design::Pair;
use crate::error::Result;
use crate::unloaded::{Mounted, Place, SAME_GAP};
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::intervals::Intervals;
use evolute_solvers::{Span, linspace, root};

/// The gap that a working load closes, in modules along the working circle. Steel teeth with a stiffness of 14
/// N/(mm·µm) deflect this much under 28 N/mm for each mm of module.
const CLOSED_GAP: f64 = 0.002;
/// Samples in each pitch of travel. A corner contact that is shorter than one step is missed, unless the nominal path
/// has it too.
const PITCH_SAMPLES: f64 = 16.0;
/// Bisections of one such step. They leave an error of 2e-7 pitch; the search for the contact itself leaves 2e-5.
const BISECTIONS: u32 = 18;
/// A contact this near to the end of a flank, in modules of radius, is on its corner.
const CORNER: f64 = 1e-7;
/// Samples along the line of centers.
const CENTER_LINE_SAMPLES: usize = 64;

/// The mesh at the center distance that `center_error` gives. For a conjugate pair with no error, these are the nominal values.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct AsMounted {
    /// The nominal distance plus the error.
    pub center_distance_mm: f64,
    /// The transverse pressure angle where the flanks touch on the line of centers. `None` if they never do.
    pub working_pressure_angle_deg: Option<f64>,
    /// The transverse contact ratio: the pitches during which one pair is in contact, flank on flank. Flanks
    /// that are not conjugate count while they stand within 0.002 module of the pair that drives.
    pub contact_ratio: f64,
    /// The least number of such pairs at any moment, across the face width.
    pub min_pairs: u32,
    /// The share of each pitch that has none.
    pub(super) idle_share: f64,
}

impl AsMounted {
    pub(super) fn new(
        pair: &Pair,
        engagement: &Engagement,
        teeth: &PerGear<Tooth>,
        nominal_angle_deg: f64,
    ) -> Result<Self> {
        let sizes = &pair.geometry.sizes;
        let center_error = pair.geometry.center_error;
        let distance = pair.geometry.distance() + center_error / sizes.module;
        let flanks = PerGear::from_fn(|gear| {
            let active = Intervals::between(f64::MIN, pair.geometry.active_tip(gear));
            teeth[gear].flank_radii().intersect(&active)
        });
        let (angle_deg, travels) = if pair.runs_true() {
            (Some(nominal_angle_deg), engagement.travels.clone())
        } else if pair.is_conjugate() && pair.tooling.flank().is_straight() {
            involute_contact(pair, &flanks, distance)
        } else {
            // Like the nominal ratios, this one leaves out the modifications.
            let mounted = pair.unmodified().mounted(engagement, center_error)?;
            (
                angle_on_center_line(pair, &flanks, distance)?,
                flank_travels(pair, engagement, &mounted, &flanks)?,
            )
        };
        let pitch = pair.geometry.pitch();
        let phases = phases(pair, &travels);
        let idle = phases.iter().filter(|phase| phase.pairs == 0);
        Ok(Self {
            center_distance_mm: pair.geometry.center_distance_mm(center_error),
            working_pressure_angle_deg: angle_deg,
            contact_ratio: travels.length() / pitch,
            min_pairs: phases.iter().map(|phase| phase.pairs).min().unwrap_or(0),
            idle_share: idle.map(|phase| phase.to - phase.from).sum::<f64>() / pitch,
        })
    }
}

/// The working pressure angle of two involutes, in degrees, and the travels at which their flanks touch.
///
/// cos αw = (rb1 + rb2)/a, and the two roll lengths √(r² − rb²) of a contact add up to a sin αw.
fn involute_contact(
    pair: &Pair,
    flanks: &PerGear<Intervals>,
    distance: f64,
) -> (Option<f64>, Intervals) {
    let nominal_cos = pair.action().at(0.0).slope.atan().cos();
    let frames = pair.geometry.frames;
    // A rack keeps its angle at any distance.
    let working_ratio = if frames.wheel == Frame::Rack {
        1.0
    } else {
        distance / pair.geometry.distance()
    };
    let angle = (nominal_cos / working_ratio).acos();
    if angle.is_nan() || working_ratio < 0.0 {
        return (None, Intervals::default());
    }
    let roll = |gear: Role, radius: f64| {
        let base = pair.geometry.radii[gear] * nominal_cos;
        frames[gear].lean((radius * radius - base * base).max(0.0).sqrt())
    };
    let on_pinion = flanks.pinion.map(|radius| roll(Role::Pinion, radius));
    let on_wheel = flanks.wheel.map(|radius| match frames.wheel {
        Frame::Rack => {
            pair.geometry.radii.pinion * angle.sin()
                + (distance - pair.geometry.distance() - radius) / angle.sin()
        }
        _ => distance * angle.sin() - roll(Role::Wheel, radius),
    });
    let travels = on_pinion
        .intersect(&on_wheel)
        .map(|roll| roll / nominal_cos);
    (Some(angle.to_degrees()), travels)
}

/// The pressure angle, in degrees, at which both flanks have one normal on the line of centers.
fn angle_on_center_line(
    pair: &Pair,
    flanks: &PerGear<Intervals>,
    distance: f64,
) -> Result<Option<f64>> {
    // Like the nominal angle, this one is that of the flanks before any relief is cut.
    let teeth = PerGear::try_from_fn(|gear| pair.cut(gear))?;
    let facing = flanks.wheel.map(|radius| distance - radius);
    let (Some(pinion), Some(wheel)) = (flanks.pinion.hull(), facing.hull()) else {
        return Ok(None);
    };
    let low = pinion.start.max(wheel.start);
    let high = pinion.end.min(wheel.end);
    let cos = |gear: Role, radius: f64| {
        teeth[gear]
            .at(radius)
            .map_or(f64::NAN, |side| side.elevation().cos())
    };
    let mismatch = |radius: f64| cos(Role::Pinion, radius) - cos(Role::Wheel, distance - radius);
    // The contact is near the two nominal working circles, where a flank's curvature may jump.
    let circles = [
        pair.geometry.radii.pinion,
        distance - pair.geometry.radii.wheel,
    ];
    let mut radii: Vec<f64> = linspace(low, high, CENTER_LINE_SAMPLES)
        .chain(circles)
        .filter(|radius| (low..=high).contains(radius))
        .collect();
    radii.sort_by(f64::total_cmp);
    let found = root::crossings(
        mismatch,
        radii.into_iter().map(|radius| (radius, mismatch(radius))),
    )?;
    let away = |radius: &f64| (2.0 * radius - circles[0] - circles[1]).abs();
    let nearest = found.into_iter().min_by(|a, b| away(a).total_cmp(&away(b)));
    Ok(nearest.map(|radius| cos(Role::Pinion, radius).min(1.0).acos().to_degrees()))
}

/// The range of one pair's gap along the path of contact at the nominal distance, with room for what lies between its
/// samples. A conjugate pair has no gap there.
fn nominal_gaps(pair: &Pair, engagement: &Engagement) -> Span {
    let Some(mismatch) = pair.mismatch() else {
        return Span::at(0.0);
    };
    let travels = engagement
        .travels
        .iter()
        .flat_map(|span| span.points(2 * PITCH_SAMPLES as usize));
    let nodes = travels.filter_map(|travel| mismatch.flanks.path.at(travel));
    let gaps = Span::of(nodes.map(|node| node.gap)).unwrap_or_default();
    gaps.widened(0.5 * gaps.length() + mismatch.touching)
}

/// The travels at which a pair would touch flank on flank, within [`CLOSED_GAP`] of the pair that drives.
fn flank_travels(
    pair: &Pair,
    engagement: &Engagement,
    mounted: &Mounted,
    flanks: &PerGear<Intervals>,
) -> Result<Intervals> {
    let pitch = pair.geometry.pitch();
    let error = pair.geometry.center_error / pair.geometry.sizes.module;
    let nominal_gaps = nominal_gaps(pair, engagement);
    // The limit is no wider than the gap that the error and the flanks' mismatch can open, or than rounding. A pair with
    // a wider gap is off the path of contact at the nominal distance too.
    let closed_gap = (2.0 * error.abs() + nominal_gaps.length()).clamp(SAME_GAP, CLOSED_GAP);
    // Gears that stand too close press a corner in by up to the error. That is edge contact, not a broken drive.
    let corner_gap = closed_gap + (-error).max(0.0);
    // The center error e makes the wheel lag by e tan θ, and tan 80° is 5.7. A greater lag comes from a gap in the
    // nominal path, where flanks may touch without being conjugate.
    let most_lag = nominal_gaps.end + 5.7 * error.abs() + SAME_GAP;
    let are_on_flanks = |radii: PerGear<f64>| {
        let is_inside = |gear: Role| {
            flanks[gear].holds(radii[gear] - CORNER) && flanks[gear].holds(radii[gear] + CORNER)
        };
        Role::BOTH.into_iter().all(is_inside)
    };
    let table = mounted.path.span();
    let in_contact = |travel: f64| -> Result<bool> {
        let own = mounted
            .flanks
            .approach(travel)?
            .map(|approach| approach.nearest);
        let Some(own) = own.filter(|own| are_on_flanks(own.radii) && own.gap <= most_lag) else {
            return Ok(false);
        };
        let behind = ((travel - table.start) / pitch) as i32;
        let ahead = ((table.end - travel) / pitch) as i32;
        let others = (-behind..=ahead).filter(|&pitches| pitches != 0);
        let mut others =
            others.filter_map(|pitches| mounted.path.at(travel + f64::from(pitches) * pitch));
        Ok(others.all(|other| {
            let is_on_flanks = other.place == Place::Flank && are_on_flanks(other.line.radii);
            own.gap - other.gap <= if is_on_flanks { closed_gap } else { corner_gap }
        }))
    };
    let ends = mounted.path.on_flanks().into_iter().flat_map(Span::ends);
    let Some(on_flanks) = Span::of(ends) else {
        return Ok(Intervals::default());
    };
    let Span {
        start: first,
        end: last,
    } = on_flanks.widened(pitch / PITCH_SAMPLES);
    let count = (PITCH_SAMPLES * (last - first) / pitch).ceil() as usize;
    let nominal_ends: Vec<f64> = engagement
        .travels
        .iter()
        .flat_map(|span| span.ends())
        .collect();
    let middles = nominal_ends
        .windows(2)
        .map(|ends| 0.5 * (ends[0] + ends[1]));
    let mut samples: Vec<f64> = linspace(first, last, count).chain(middles).collect();
    samples.sort_by(f64::total_cmp);

    intervals_where(in_contact, &samples, [first, last])
}

/// The intervals from `first` to `last` on which a pair is `in_contact`. Each change between two of the sorted
/// `samples` is found by bisection.
fn intervals_where(
    in_contact: impl Fn(f64) -> Result<bool>,
    samples: &[f64],
    [first, last]: [f64; 2],
) -> Result<Intervals> {
    let mut touching = in_contact(first)?;
    let mut interval_start = first;
    let mut intervals = Vec::new();
    for step in samples.windows(2) {
        if in_contact(step[1])? == touching {
            continue;
        }
        let mut before = step[0];
        let mut after = step[1];
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (before + after);
            if in_contact(middle)? == touching {
                before = middle;
            } else {
                after = middle;
            }
        }
        // Each interval includes the last bisection step. Then there is no gap where one pair takes over from
        // another.
        intervals.extend(touching.then_some([interval_start, after]));
        interval_start = before;
        touching = !touching;
    }
    intervals.extend(touching.then_some([interval_start, last]));
    Ok(intervals.into_iter().map(Span::from).collect())
}
