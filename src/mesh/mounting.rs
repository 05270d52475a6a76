//! Tooth contact analysis: where the two cut teeth really meet when they are mounted off centre.
//!
//! At each turn of the pinion, the wheel lags until the narrowest gap between any pair of teeth is closed. Nothing
//! here uses the rack or the line of action.

use crate::per_gear::{PerGear, Role};
use super::engagement::Engagement;
use super::gap::{Flanks, SAME_GAP};
use super::modification::Modifications;
use super::placement::TOUCHING;
use crate::design::Pair;
use crate::error::Result;
use evolute_profiles::Tooth;
use evolute_solvers::{Span, peak};
use evolute_solvers::periodic::{Peaks, wrapped};
use std::cell::RefCell;

/// Samples over one pitch.
const PHASE_SAMPLES: usize = 20;
/// A pair may touch up to this many pitches beyond its nominal path.
pub const OVERRUN: f64 = 0.75;
/// The lead, in modules, of a pair that cannot touch.
const APART: f64 = -10.0;

/// How the unloaded pair runs as it is mounted.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Mounting {
    /// The wheel's error from peak to peak, along its reference circle. `None` if the teeth can miss each other.
    pub transmission_error_um: Option<f64>,
    /// The least play, on the wheel's working circle. Negative if the teeth jam.
    pub backlash_mm: Option<f64>,
    /// Whether a tip corner, sharp or rounded, or a relief's edge ever drives.
    pub edge_contact: bool,
    /// Whether both flanks bind, or a tip meets the root.
    pub jams: bool,
}

/// Two teeth on their axes.
#[derive(Debug, Clone)]
pub(crate) struct Mounted {
    pair: Pair,
    teeth: PerGear<Tooth>,
    distance: f64,
    /// The teeth's angles at a travel of zero.
    at_rest: PerGear<f64>,
    /// The travels of the nominal path.
    span: Span,
    /// The sides with no modifications. Those are added where the sides touch.
    flanks: Flanks,
    modifications: Modifications,
    /// The driving meetings found so far. They are kept because several searches ask for the same phases.
    known: RefCell<Vec<KnownPhase>>,
}

/// A phase, and the meeting that drives there if any does.
#[derive(Debug, Clone, Copy)]
struct KnownPhase {
    phase: f64,
    meeting: Option<Meeting>,
}

/// The wheel's lead, and the phase at which it occurs.
#[derive(Debug, Clone, Copy)]
struct LeadAt {
    lead: f64,
    phase: f64,
}

/// Where one pair of teeth meets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Meeting {
    /// How far the wheel is pushed past its ideal place, along its working circle.
    pub lead: f64,
    pub radii: PerGear<f64>,
    /// Whether it is a tip corner, sharp or rounded, a fillet or a relief's edge that touches.
    pub edge: bool,
}

impl Mounted {
    pub fn new(
        pair: &Pair,
        engagement: &Engagement,
        teeth: PerGear<Tooth>,
        center_error: f64,
    ) -> Result<Self> {
        let geometry = &pair.geometry;
        let mut unmodified = pair.clone();
        unmodified.geometry.sizes.tip_relief = 0.0;
        unmodified.geometry.sizes.profile_crowning = 0.0;
        unmodified.geometry.sizes.center_error = center_error;
        Ok(Self {
            pair: pair.clone(),
            distance: pair.distance() + center_error / geometry.sizes.module,
            at_rest: PerGear::from_fn(|gear| pair.tooth_angle(gear, 0.0)),
            span: engagement.travels.hull().unwrap_or_default(),
            flanks: Flanks::new(&unmodified, engagement, &teeth)?,
            modifications: Modifications::new(pair, engagement, &teeth)?,
            teeth,
            known: RefCell::default(),
        })
    }

    /// The gap that the modifications open along the normal, in modules, between flank points at these radii.
    pub fn modification_gap(&self, radii: PerGear<f64>) -> Result<f64> {
        let mut gap = 0.0;
        for (gear, tooth) in Role::BOTH.into_iter().zip(self.teeth.iter()) {
            gap += self.modifications.depth(gear, &tooth.at(radii[gear])?, 0.0);
        }
        Ok(gap)
    }

    /// The meeting of the pair whose pinion tooth is at this travel, if the tip circles let it meet.
    pub fn meet(&self, travel: f64) -> Result<Option<Meeting>> {
        let Some(approach) = self.flanks.approach(travel)? else {
            return Ok(None);
        };
        let radii = approach.nearest.radii;
        let off_flank = |gear: Role| {
            let radius = radii[gear];
            let Span { start: low, end: high } = self.flanks.sides[gear].flank;
            let in_relief = self.teeth[gear]
                .relief()
                .is_some_and(|relief| relief.radii[0] < radius && radius < relief.radii[1]);
            in_relief || radius > high - 1e-9 || radius < low + 1e-6
        };
        let mut lead = -approach.nearest.gap;
        if !self.modifications.is_empty() {
            let arm = self.pair.geometry.arm(Role::Pinion);
            lead -= self.modification_gap(radii)? * arm
                / self.teeth.pinion.at(radii.pinion)?.lever().max(0.1 * arm);
        }
        Ok(Some(Meeting {
            lead,
            radii,
            edge: off_flank(Role::Pinion) || off_flank(Role::Wheel),
        }))
    }

    /// The meeting that drives a section at this phase.
    fn driving(&self, phase: f64) -> Result<Option<Meeting>> {
        if let Some(known) = self
            .known
            .borrow()
            .iter()
            .find(|known| known.phase == phase)
        {
            return Ok(known.meeting);
        }
        let pitch = self.pair.geometry.pitch();
        let [first, last] = [
            self.span.start - OVERRUN * pitch,
            self.span.end + OVERRUN * pitch,
        ]
        .map(|end| (end - phase) / pitch);
        let mut best = None::<Meeting>;
        for ahead in first.ceil() as i32..=last.floor() as i32 {
            // If two pairs have the same lead, the one that touches on its flanks drives.
            let rank = |meeting: &Meeting| meeting.lead - if meeting.edge { SAME_GAP } else { 0.0 };
            best = best
                .into_iter()
                .chain(self.meet(phase + f64::from(ahead) * pitch)?)
                .max_by(|a, b| rank(a).total_cmp(&rank(b)));
        }
        self.known.borrow_mut().push(KnownPhase {
            phase,
            meeting: best,
        });
        Ok(best)
    }

    /// The wheel's lead across the whole face, as a function of the phase. The result also has the phase of the
    /// section that drives.
    fn lead_curve(&self) -> Result<impl Fn(f64) -> LeadAt> {
        let pitch = self.pair.geometry.pitch();
        let advance = self.pair.geometry.face_advance();
        let lead = |phase: f64| {
            self.driving(phase).map_or(f64::NAN, |meeting| {
                meeting.map_or(APART, |meeting| meeting.lead)
            })
        };
        let peaks = (advance > 0.0)
            .then(|| Peaks::new(lead, &wrapped([], self.span.start, pitch), PHASE_SAMPLES))
            .transpose()?;
        Ok(move |phase: f64| {
            let across = peaks
                .as_ref()
                .map(|peaks| peaks.greatest(lead, phase - advance, advance));
            let (phase, lead) = across.unwrap_or_else(|| (phase, lead(phase)));
            LeadAt { lead, phase }
        })
    }

    /// The least and the greatest lead over the cycle, each with its phase.
    fn extremes(&self, curve: &impl Fn(f64) -> LeadAt) -> Result<[LeadAt; 2]> {
        let start = self.span.start;
        let end = self.span.start + self.pair.geometry.pitch();
        let (phase, lag) = peak::greatest(|phase| -curve(phase).lead, start, end, PHASE_SAMPLES)?;
        let least = LeadAt { lead: -lag, phase };
        let (phase, lead) = peak::greatest(|phase| curve(phase).lead, start, end, PHASE_SAMPLES)?;
        Ok([least, LeadAt { lead, phase }])
    }

    /// The transmission error in µm between two extremes of the lead. `None` if the teeth can miss each other.
    fn peak_to_peak(&self, [least, most]: [LeadAt; 2]) -> Option<f64> {
        let geometry = &self.pair.geometry;
        let swing = most.lead - least.lead;
        let swing = if swing > SAME_GAP { swing } else { 0.0 };
        (least.lead > APART).then(|| 1e3 * geometry.sizes.module * swing / geometry.working_ratio)
    }

    pub fn transmission_error(&self) -> Result<Option<f64>> {
        Ok(self.peak_to_peak(self.extremes(&self.lead_curve()?)?))
    }

    /// The least backlash over the cycle, in modules. `curve` is the lead of the driving flanks, and `back` is the same
    /// pair on its other flanks, if those differ.
    fn least_backlash(&self, curve: &impl Fn(f64) -> LeadAt, back: Option<&Self>) -> Result<f64> {
        let geometry = &self.pair.geometry;
        let coasting = back.map(Self::lead_curve).transpose()?;
        let coast_lead = |phase: f64| {
            coasting
                .as_ref()
                .map_or_else(|| curve(phase).lead, |curve| curve(phase).lead)
        };
        // The coast flanks are seen in a mirror, with the two faces swapped.
        let mirror = geometry.face_advance()
            - (self.at_rest.pinion + back.unwrap_or(self).at_rest.pinion) * geometry.radii.pinion;
        // For symmetric teeth, it is enough to search half a pitch.
        let halves = 1 + usize::from(back.is_some());
        let (_, tightest) = peak::greatest(
            |phase| curve(phase).lead + coast_lead(mirror - phase),
            0.5 * mirror,
            0.5 * (mirror + halves as f64 * geometry.pitch()),
            halves * PHASE_SAMPLES,
        )?;
        Ok(geometry.sizes.backlash / geometry.sizes.module - tightest)
    }

    /// Finds how the pair runs. `back` is the same pair on its other flanks, if those differ.
    pub fn analyse(&self, back: Option<&Self>) -> Result<Mounting> {
        let module = self.pair.geometry.sizes.module;
        let pitch = self.pair.geometry.pitch();
        let curve = self.lead_curve()?;
        let extremes = self.extremes(&curve)?;
        let backlash = self.least_backlash(&curve, back)?;
        let phases = peak::places(self.span.start, self.span.start + pitch, PHASE_SAMPLES)
            .chain(extremes.map(|extreme| extreme.phase));
        let mut edge_contact = false;
        for phase in phases {
            edge_contact |= self
                .driving(curve(phase).phase)?
                .is_some_and(|meeting| meeting.edge);
        }
        let strikes_root = Role::BOTH.into_iter().any(|gear| {
            self.distance - self.teeth[gear].tip_radius() - self.teeth[gear.mate()].root_radius()
                < -TOUCHING
        });
        let transmission_error_um = self.peak_to_peak(extremes);
        let backlash_mm = transmission_error_um.map(|_| {
            if backlash.abs() < 2.0 * SAME_GAP {
                0.0
            } else {
                module * backlash
            }
        });
        Ok(Mounting {
            transmission_error_um,
            backlash_mm,
            edge_contact,
            jams: strikes_root || backlash < -TOUCHING,
        })
    }
}
