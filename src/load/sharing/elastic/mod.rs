//! The cycle of elastic teeth, with every error and modification.

mod forces;
mod passage;
mod path;
mod peaks;
mod teeth;

pub use teeth::{Position, Spring, Teeth};

use crate::error::{Error, Problem, Result, Warning};
use crate::load::Grids;
use crate::load::body::Support;
use crate::load::contact::{Band, Gap, Hertz};
use crate::load::cycle::{Contact, Cycle, Lag, Patch, Peak};
use crate::load::kinematics::{Approach, Flanks, Meeting, Place, Site, Slice, Track};
use crate::per_gear::{PerGear, Role};
use evolute_solvers::{Span, linspace};
use forces::Forces;
use passage::Passage;
use path::{Scan, all_on_corners};
use std::f64::consts::PI;
use std::sync::OnceLock;

/// The face has this many sections at least, and as many for each pitch of advance or each 12 modules of width.
const SECTIONS: f64 = 20.0;
const MAX_SECTIONS: f64 = 96.0;
/// The greatest overlap ratio. Each pitch of it adds a contact line.
const MAX_OVERLAP: f64 = 40.0;
/// One pair of teeth bends by about this many times Θ for each N/mm.
const USUAL_BENDING: f64 = 8.0;
/// Where a relief has opened the gap by so many times that bending, the load has passed its peak, and is gone.
const PEAK_DEPTH: f64 = 0.35;
const UNLOADED_DEPTH: f64 = 2.0;
/// The steps beside each high peak along the path are halved this many times.
const PEAK_HALVINGS: usize = 4;
/// A band is wide against a tooth if it is wider than this many modules.
const WIDE_BAND: f64 = 0.4;
/// A flank with a radius under this many modules has a ridge.
const RIDGE_RADIUS: f64 = 1e-3;
/// The share of the work above which tips are said to hide load from the flanks' results.
const MUCH_ON_TIPS: f64 = 0.15;

impl Teeth {
    /// The middles of the sections, and the two faces if the load may differ there.
    fn places(&self) -> Vec<f64> {
        let faces = [0.0, 1.0].into_iter().filter(|_| self.sections.len() > 1);
        self.sections
            .iter()
            .map(Slice::middle)
            .chain(faces)
            .collect()
    }

    /// Cuts the helical contact lines to suit these `stretches` of the path, and finds the forces over a pitch.
    fn solve(&mut self, scan: &Scan, flanks: &Flanks, stretches: &[Span]) -> Result<Forces> {
        let mut near_peaks = Vec::new();
        if self.track.advance > 0.0 {
            let Hertz {
                compliance,
                tangential_load,
                module,
                ..
            } = self.hertz;
            let bending = USUAL_BENDING * compliance * tangential_load / module;
            near_peaks = scan.cuts_at_ends(stretches, bending, self.grids)?;
            let on_slopes = |depth: f64| scan.cuts_on_slopes(bending, depth, self.grids);
            let cuts = [&near_peaks[..], &on_slopes(UNLOADED_DEPTH)].concat();
            near_peaks.extend(on_slopes(PEAK_DEPTH));
            self.cuts = cuts;
            self.cuts.sort_by(f64::total_cmp);
        }
        Forces::new(self, flanks, stretches, &near_peaks)
    }

    /// The sections of a face, which crowd toward its sides. An aligned spur pair has one. `share` is their
    /// number over the usual one.
    pub fn sections(track: &Track, share: f64) -> Result<Vec<Slice>> {
        let sizes = &track.pair.geometry.sizes;
        if track.mounted()?.is_plane() {
            return Ok(vec![Slice::WHOLE]);
        }
        let overlap = track.advance / track.pitch;
        if overlap > MAX_OVERLAP {
            let message = format!(
                "gives an overlap ratio of {overlap:.0}, and elastic teeth take {MAX_OVERLAP} at most"
            );
            return Err(Problem::about("face_width", message)
                .with_value(sizes.face_width)
                .into());
        }
        let length = overlap.max(sizes.face_width / (12.0 * sizes.module));
        let usual = (SECTIONS * length)
            .clamp(SECTIONS, MAX_SECTIONS)
            .max(4.0 * overlap);
        let count = (share * usual).ceil();
        let edges = linspace(0.0, PI, count as usize + 1).map(|angle| 0.5 - 0.5 * angle.cos());
        Ok(edges
            .clone()
            .zip(edges.skip(1))
            .map(|(from, to)| Slice { from, to })
            .collect())
    }
}

#[derive(Debug)]
pub struct Elastic {
    teeth: Teeth,
    flanks: Flanks,
    /// The travels on which flank meets flank, and those at which a curvature jumps.
    stretches: Vec<Span>,
    breaks: Vec<f64>,
    forces: Forces,
    /// The places across the face among which a travel's greatest force is sought.
    places: Vec<f64>,
    /// Contacts all along the loaded path, among them each peak of pressure and wear.
    contacts: OnceLock<Result<Vec<Contact>>>,
}

impl Elastic {
    pub fn new(track: Track, hertz: Hertz, grids: Grids) -> Result<Self> {
        let flanks = track.flanks()?;
        let sections = Teeth::sections(&track, grids.density())?;
        let mut teeth = Teeth::new(track, hertz, sections, grids)?;
        let scan = Scan::new(&flanks, teeth.reach().into(), teeth.track.pitch)?;
        let mut stretches = scan.on_flanks()?;
        let mut forces = teeth.solve(&scan, &flanks, &stretches)?;
        // Two cycloids also come near each other far outside their path. That counts only if they press there.
        let span = teeth.track.span;
        let is_path = |&Span {
                           start: first,
                           end: last,
                       }: &Span| {
            first < span.end && last > span.start || forces.presses_between(first, last)
        };
        let path: Vec<Span> = stretches.iter().copied().filter(is_path).collect();
        if !path.is_empty() && path.len() < stretches.len() {
            // The positions and the cuts start from the ends of the path, which have now moved.
            stretches = path;
            forces = teeth.solve(&scan, &flanks, &stretches)?;
        }
        // The lag and the root stress are refused too, though they need no contact's pressure.
        if forces.is_all_on_tips() {
            return Err(all_on_corners());
        }
        Ok(Self {
            breaks: scan.breaks()?,
            places: teeth.places(),
            teeth,
            flanks,
            stretches,
            forces,
            contacts: OnceLock::new(),
        })
    }

    fn gap<'a>(&'a self, approach: &'a Approach) -> Gap<'a> {
        let site = self.track().site_near(approach.travel);
        Gap::new(
            &self.flanks,
            approach,
            &site,
            self.hertz(),
            self.teeth.grids,
        )
    }

    /// The curvatures and the speeds of the real flanks, where this `band` presses them together.
    fn site(&self, approach: &Approach, band: &Band) -> Result<Site> {
        let Meeting { radii, angles, .. } = approach.nearest;
        let perfect = self.track().site_near(approach.travel);
        let rotation = self.track().pair.geometry.curvatures().iter().sum();
        let sliding = self
            .flanks
            .sliding(radii, angles, approach.pressure_angle());
        let between = |curvatures| perfect.between(curvatures, sliding, rotation);
        let sides = &self.flanks.sides;
        let mut site = between(PerGear::from_fn(|gear| sides[gear].curvature(radii[gear])));
        let length = band.width / (self.hertz().module * perfect.helix_factor);
        if approach.place == Place::Flank {
            // A band that carries nothing has no width. So it counts as at least Hertz's under the whole load.
            let hertz = self.hertz();
            let load = hertz.compliance * hertz.tangential_load / hertz.module;
            let passage = Passage {
                flanks: &self.flanks,
                approach,
                half_width: (0.5 * length).max((4.0 * load * perfect.radius / PI).sqrt()),
            };
            for gear in Role::BOTH {
                site.speeds[gear] = passage.speed(gear, site.speeds[gear], perfect.speeds[gear])?;
            }
        }
        Ok(site)
    }

    fn contact(&self, travel: f64) -> Result<Option<Contact>> {
        let Some(approach) = self.flanks.approach(travel)? else {
            return Ok(None);
        };
        let mut place = 0.5;
        let mut force = 0.0;
        for &other in &self.places {
            let there = self.forces.at(travel, other);
            if there > force {
                place = other;
                force = there;
            }
        }
        let band = self.gap(&approach).band(force)?;
        let site = match &band {
            Some(band) => self.site(&approach, band)?,
            None => self.track().site_near(travel),
        };
        Ok(Some(Contact {
            travel,
            side: travel,
            radii: approach.nearest.radii,
            site,
            place: approach.place,
            force,
            share: force / self.forces.total(travel, place),
            band,
        }))
    }

    /// Contacts at every solved position and every break, and more closely about the peaks of pressure and wear.
    fn sample(&self) -> Result<Vec<Contact>> {
        let Span {
            start: first,
            end: last,
        } = self.loaded_span();
        let pitch = self.track().pitch;
        let at_faces = |solved: &forces::Solved| {
            [0.0, self.track().advance].map(|behind| solved.lag.phase - behind)
        };
        let phases = self.forces.positions.iter().flat_map(at_faces);
        let repeated = |phase: f64| {
            (((first - phase) / pitch).ceil() as i32..=((last - phase) / pitch).floor() as i32)
                .map(move |tooth| phase + f64::from(tooth) * pitch)
        };
        let mut travels: Vec<f64> = phases
            .flat_map(repeated)
            .chain(self.breaks.iter().copied())
            .collect();
        // The flanks' very ends are taken from their own search, which knows that they are on the flanks.
        let ends: Vec<f64> = self.stretches.iter().flat_map(|span| span.ends()).collect();
        travels.retain(|travel| {
            (first..=last).contains(travel) && ends.iter().all(|end| (travel - end).abs() > 1e-9)
        });
        travels.extend(ends.iter().chain(&[first, last]));
        travels.sort_by(f64::total_cmp);
        travels.dedup();
        let mut contacts = Vec::new();
        for _ in 0..=PEAK_HALVINGS {
            for &travel in &travels {
                contacts.extend(self.contact(travel)?);
            }
            contacts.sort_by(|a: &Contact, b| a.travel.total_cmp(&b.travel));
            contacts.dedup_by(|next, kept| next.travel - kept.travel < 1e-11);
            travels = peaks::steps_to_halve(&contacts);
        }
        let presses_flank =
            |contact: &Contact| contact.place == Place::Flank && contact.force > 0.0;
        if !contacts.iter().any(presses_flank) {
            return Err(all_on_corners());
        }
        Ok(contacts)
    }

    /// A warning if the peak pressure is on a corner within a flank, which a rack that folds can leave there.
    fn ridge_warning(&self) -> Result<Option<Warning>> {
        let peak = self.greatest_on(Place::Flank, &|_, band| band.pressure)?;
        let hertz = self.hertz();
        // By Hertz, a band's width is 4 Θ p ρ.
        let is_sharp = |band: &Band| {
            band.width < 4.0 * hertz.compliance * band.pressure * RIDGE_RADIUS * hertz.module
        };
        Ok(peak.contact.band.as_ref().is_some_and(is_sharp).then(|| {
            let message = format!(
                "at {:.2}° from A, the contact is on a sharp ridge within a flank. A ridge has no finite pressure, \
                 so the pressure and the wear rate only show that it is severe",
                self.rotation(peak.contact.travel)
            );
            Warning::new("sharp_flank", message)
        }))
    }

    fn contacts(&self) -> Result<&[Contact]> {
        self.contacts
            .get_or_init(|| self.sample())
            .as_deref()
            .map_err(Clone::clone)
    }

    /// The mean of a value over the cycle.
    fn mean(&self, value: impl Fn(&forces::Solved) -> f64) -> f64 {
        let step = |ends: &[forces::Solved]| {
            0.5 * (ends[1].lag.phase - ends[0].lag.phase) * (value(&ends[0]) + value(&ends[1]))
        };
        self.forces.positions.windows(2).map(step).sum::<f64>() / self.track().pitch
    }
}

impl Cycle for Elastic {
    fn track(&self) -> &Track {
        &self.teeth.track
    }

    fn hertz(&self) -> &Hertz {
        &self.teeth.hertz
    }

    fn span(&self) -> Span {
        Span::new(
            self.stretches[0].start,
            self.stretches[self.stretches.len() - 1].end,
        )
    }

    fn loaded_span(&self) -> Span {
        let patches = self
            .forces
            .positions
            .iter()
            .flat_map(|solved| &solved.patches);
        let loaded = patches.filter(|patch| patch.force > 0.0);
        loaded.fold(
            self.span(),
            |Span {
                 start: first,
                 end: last,
             },
             patch| { Span::new(first.min(patch.travel), last.max(patch.travel)) },
        )
    }

    fn at(&self, travel: f64, _side: f64) -> Result<Option<Contact>> {
        self.contact(travel)
    }

    fn at_pitch_point(&self) -> Result<Option<Contact>> {
        let contact = self.contact(self.track().pair.action().at(0.0).travel)?;
        Ok(contact.filter(|contact| contact.place == Place::Flank))
    }

    fn runs(&self, count: usize) -> Result<Vec<Vec<Contact>>> {
        let Span {
            start: first,
            end: last,
        } = self.loaded_span();
        let mut contacts = self.contacts()?.to_vec();
        for travel in linspace(first, last, count) {
            contacts.extend(self.contact(travel)?);
        }
        contacts.sort_by(|a, b| a.travel.total_cmp(&b.travel));
        Ok(vec![contacts])
    }

    fn greatest(&self, measure: &dyn Fn(&Contact) -> f64) -> Result<Peak> {
        let measured = self
            .contacts()?
            .iter()
            .map(|contact| (measure(contact), contact));
        let greatest = measured.max_by(|(a, _), (b, _)| a.total_cmp(b));
        let (value, contact) =
            greatest.ok_or_else(|| Error::solver("the teeth have no contact"))?;
        Ok(Peak {
            value,
            contact: contact.clone(),
        })
    }

    fn pressures(&self, travel: f64, places: &[f64]) -> Result<Vec<Option<f64>>> {
        let Some(approach) = self.flanks.approach(travel)? else {
            return Ok(vec![None; places.len()]);
        };
        let gap = self.gap(&approach);
        let pressure = |place: f64| {
            Ok(gap
                .band(self.forces.at(travel, place))?
                .map(|band| band.pressure))
        };
        if self.teeth.support == Support::Alone {
            return Ok(vec![pressure(0.5)?; places.len()]);
        }
        places.iter().copied().map(pressure).collect()
    }

    fn pairs(&self, travel: f64) -> u32 {
        self.forces.pairs(travel)
    }

    fn loadings(&self) -> Vec<Vec<Patch>> {
        let loaded = |solved: &forces::Solved| {
            solved
                .patches
                .iter()
                .filter(|patch| patch.force > 0.0)
                .copied()
                .collect()
        };
        self.forces.positions.iter().map(loaded).collect()
    }

    fn support(&self) -> Support {
        self.teeth.support
    }

    fn sliding_work(&self) -> Result<f64> {
        Ok(self.mean(|solved| solved.sliding_work) / self.hertz().tangential_load)
    }

    fn lags(&self) -> Vec<Lag> {
        self.forces
            .positions
            .iter()
            .map(|solved| solved.lag)
            .collect()
    }

    fn pair_stiffness(&self, travel: f64) -> Result<Option<f64>> {
        let approach = self.flanks.approach(travel)?;
        approach
            .map(|approach| self.teeth.pair_stiffness(&self.flanks, approach))
            .transpose()
    }

    fn warnings(&self) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        let widest = self.greatest_on(Place::Flank, &|_, band| band.width)?;
        if widest.value > WIDE_BAND * self.hertz().module {
            let message = format!(
                "the contact at {:.2}° from A is {:.2} mm wide, which is much for a tooth, so the pressure of \
                 two half-planes is only rough there",
                self.rotation(widest.contact.travel),
                widest.value
            );
            warnings.push(Warning::new("hertz_width", message));
        }
        warnings.extend(self.ridge_warning()?);
        let share = |solved: &forces::Solved| solved.lag.on_tips / solved.lag.force;
        let most = 100.0 * self.forces.positions.iter().map(share).fold(0.0, f64::max);
        let is_sharp = |contact: &Contact| contact.force > 0.0 && contact.band.is_none();
        if most > 0.0 && self.contacts()?.iter().any(is_sharp) {
            let message = format!(
                "under load a tip corner carries up to {most:.0} % of the force. A sharp corner has no finite \
                 pressure, so that load is in no pressure or wear rate. tip_relief eases it, and with \
                 edge_radius it gets a pressure"
            );
            warnings.push(Warning::new("edge_contact", message));
        }
        let mean = self.mean(share);
        if mean > MUCH_ON_TIPS || most > 60.0 {
            let message = format!(
                "the tips carry {:.0} % of the load over the cycle, and up to {most:.0} % at times. The new flanks' \
                 pressure and wear rate, and a life at that rate, leave that load out, so they look better than \
                 the pair is. Do not rank designs by them: add tip_relief",
                100.0 * mean
            );
            warnings.push(Warning::new("load_on_tips", message));
        }
        Ok(warnings)
    }
}
