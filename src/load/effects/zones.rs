//! How many pairs are in contact, and how long their lines are, by the geometry of the perfect pair.

use crate::error::Result;
use crate::load::cycle::Cycle;
use crate::load::kinematics::{PHASE_SAMPLES, SIDE, Track};
use evolute_solvers::periodic::Peaks;

pub struct Zones {
    /// The most, the least and again the most pairs in contact, as `2-1-2`.
    pub counts: String,
    /// The rotations from A at which that count changes while one pair is engaged.
    pub changes_deg: Vec<f64>,
}

impl Zones {
    pub fn of(cycle: &dyn Cycle) -> Self {
        let track = cycle.track();
        if let Some(zone) = cycle.zone() {
            return Self {
                counts: format!("{0}-{1}-{0}", zone.pairs + 1, zone.pairs),
                changes_deg: zone.edges.ends().map(|edge| track.rotation(edge)).into(),
            };
        }
        let phases = track.engagement.phases(&track.pair);
        let least = phases.iter().map(|phase| phase.pairs).min().unwrap_or(0);
        let most = phases.iter().map(|phase| phase.pairs).max().unwrap_or(0);
        let changes = phases
            .iter()
            .zip(phases.iter().cycle().skip(1))
            .filter(|(this, next)| this.pairs != next.pairs);
        let engaged = track.span.end - track.span.start + track.advance;
        let in_pitch = |pitches: u32| {
            changes
                .clone()
                .map(move |(phase, _)| phase.to + f64::from(pitches) * track.pitch)
        };
        let travels = (0..=(engaged / track.pitch) as u32)
            .flat_map(in_pitch)
            .filter(|&travel| travel < engaged - SIDE);
        Self {
            counts: format!("{most}-{least}-{most}"),
            changes_deg: travels
                .map(|travel| track.rotation(track.span.start + travel))
                .collect(),
        }
    }
}

/// The least length of the contact lines, over the face width.
pub fn least_line_length(track: &Track) -> Result<f64> {
    let events = track.events();
    if track.advance == 0.0 {
        let counts = events
            .windows(2)
            .map(|ends| track.count(0.5 * (ends[0] + ends[1])));
        return Ok(counts.fold(f64::INFINITY, f64::min));
    }
    let shortness = |phase: f64| -track.line_length(phase);
    let (_, shortest) =
        Peaks::new(shortness, &events, PHASE_SAMPLES)?.greatest(shortness, 0.0, track.pitch);
    Ok(-shortest)
}
