//! How the face is cut into sections, and which slices of the contact lines can touch at a phase.

use super::{Spring, Teeth, Work};
use crate::error::{Error, Problem, Result};
use crate::load::kinematics::{Approach, Slice};
use crate::per_gear::{PerGear, Role};
use crate::unloaded::{LEAST_ARM, Mounted};
use evolute_solvers::linspace;
use std::f64::consts::PI;
use std::sync::Arc;

/// The face has this many sections at least, and as many for each pitch of advance or each 12 modules of width.
const SECTIONS: f64 = 20.0;
const MAX_SECTIONS: f64 = 96.0;
/// The greatest overlap ratio. Each pitch of it adds a contact line.
const MAX_OVERLAP: f64 = 40.0;
/// A narrower slice, as a share of the face, carries nothing that counts.
const NARROWEST: f64 = 1e-7;

/// The sections of a face, which crowd toward its sides. A pair that is the same all across has one. `share` is their number
/// over the usual one.
pub fn sections(
    mounted: &Mounted,
    face_width_mm: f64,
    module: f64,
    share: f64,
) -> Result<Vec<Slice>> {
    if mounted.is_plane() {
        return Ok(vec![Slice::WHOLE]);
    }
    let overlap = mounted.placement.advance / mounted.placement.pitch;
    if overlap > MAX_OVERLAP {
        let message = format!(
            "gives an overlap ratio of {overlap:.0}, and elastic teeth take {MAX_OVERLAP} at most"
        );
        return Err(Problem::about("face_width", message)
            .with_value(face_width_mm)
            .into());
    }
    let length = overlap.max(face_width_mm / (12.0 * module));
    let usual = (SECTIONS * length)
        .clamp(SECTIONS, MAX_SECTIONS)
        .max(4.0 * overlap);
    let count = (share * usual).ceil() as usize;
    let edges = linspace(0.0, PI, count + 1).map(|angle| 0.5 - 0.5 * angle.cos());
    Ok(edges
        .clone()
        .zip(edges.skip(1))
        .map(|(from, to)| Slice { from, to })
        .collect())
}

/// A slice whose teeth face each other.
pub(super) struct Candidate {
    tooth: i32,
    section: usize,
    slice: Slice,
    travel: f64,
    /// The lag at which it would close, by the table of the path. Wear can only add to that.
    closes_from: f64,
    state: State,
}

enum State {
    Unseen,
    /// Its real flanks could not drive each other.
    Idle,
    Seen(Spring),
}

impl Candidate {
    pub fn spring(&self) -> Option<&Spring> {
        match &self.state {
            State::Seen(spring) => Some(spring),
            _ => None,
        }
    }
}

impl Teeth {
    /// The slices at a phase, in the order of the teeth and then of the face.
    pub(super) fn candidates(&self, phase: f64) -> Vec<Candidate> {
        let pitch = self.mounted.placement.pitch;
        let advance = self.mounted.placement.advance;
        let travels = self.mounted.path.span();
        let first = ((travels.start - phase) / pitch).ceil() as i32;
        let last = ((travels.end + advance - phase) / pitch).floor() as i32;
        let mut candidates = Vec::new();
        for tooth in first..=last {
            let front = phase + f64::from(tooth) * pitch;
            for (section, whole) in self.sections.iter().enumerate() {
                let cuts = self.cuts.iter().rev().map(|cut| (front - cut) / advance);
                let mut from = whole.from;
                for to in cuts
                    .filter(|&cut| whole.span().surrounds(cut))
                    .chain([whole.to])
                {
                    let slice = Slice { from, to };
                    from = to;
                    let travel = front - slice.middle() * advance;
                    if slice.width() >= NARROWEST
                        && let Some(closes_from) = self.tabulated_lag(section, slice, travel)
                    {
                        candidates.push(Candidate {
                            tooth,
                            section,
                            slice,
                            travel,
                            closes_from,
                            state: State::Unseen,
                        });
                    }
                }
            }
        }
        candidates
    }

    /// The lag at which a slice of new flanks closes, if its teeth can drive each other.
    fn tabulated_lag(&self, section: usize, slice: Slice, travel: f64) -> Option<f64> {
        let mounted = &self.mounted;
        let node = mounted.path.at(travel)?;
        let mut opening = mounted.mean_opening(slice.span());
        if mounted.has_own_sections() {
            let place = self.sections[section].middle();
            let own = |gear: Role| mounted.surfaces[gear].beyond_middle(node.radii[gear], place);
            opening += PerGear::from_fn(own).sum();
        }
        Some(self.elasticity.module * (node.gap + opening / node.closing))
    }

    /// Makes the spring of every candidate that may close within this `reach` of the first. Returns the lag of that first.
    pub(super) fn look_within(
        &self,
        candidates: &mut [Candidate],
        reach: f64,
        work: &mut Work,
    ) -> Result<f64> {
        // The sections of a spur pair have one travel, and mostly the same flanks.
        let mut shared = None::<Arc<Approach>>;
        loop {
            let springs = candidates.iter().filter_map(Candidate::spring);
            let first_touch = springs.map(Spring::closes_at).fold(f64::INFINITY, f64::min);
            let unseen = candidates
                .iter()
                .filter(|candidate| matches!(candidate.state, State::Unseen));
            let next = unseen
                .map(|candidate| candidate.closes_from)
                .fold(f64::INFINITY, f64::min);
            if next >= first_touch + reach {
                return first_touch.is_finite().then_some(first_touch).ok_or_else(|| {
                    Error::input("as mounted, the teeth can miss each other: bring center_error nearer to 0")
                });
            }
            let level = next.min(first_touch) + reach;
            for candidate in candidates.iter_mut() {
                if !matches!(candidate.state, State::Unseen) || candidate.closes_from > level {
                    continue;
                }
                let Candidate {
                    tooth,
                    section,
                    slice,
                    travel,
                    ..
                } = *candidate;
                shared =
                    shared.filter(|known| known.travel == travel && self.own_flanks.is_empty());
                if shared.is_none() {
                    shared = self.flanks(section).approach(travel)?.map(Arc::new);
                    work.approaches += 1;
                }
                let spring = shared
                    .clone()
                    .map(|approach| self.spring(tooth, section, slice, approach));
                let spring =
                    spring.filter(|spring| spring.node.closing.min(spring.node.arm) > LEAST_ARM);
                candidate.state = spring.map_or(State::Idle, State::Seen);
            }
        }
    }
}
