//! A pair under its load, as a reader gets it.

use super::Grids;
use super::cycle::{Contact, Cycle};
use super::effects::deflection::Deflection;
use super::effects::rack::RackLoad;
use super::effects::sliding::greatest_specific_sliding;
use super::effects::zones::{Zones, least_line_length};
use super::effects::{oil, shear};
use super::evolving::{Life, Worn};
use super::extremes::Extremes;
use super::kinematics::Place;
use super::point::NamedPoints;
use crate::design::words::WearModel;
use crate::design::{Design, Pair};
use crate::error::{Error, Result};
use crate::per_gear::Role;
use std::sync::Arc;

/// A pair under its load.
///
/// Peaks are those of the new flanks. They leave out the tips, but for the line load and the edge pressure.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Load {
    /// The greatest pressure.
    pub max_pressure_mpa: f64,
    /// The pinion's rotation from A at which it is.
    pub max_pressure_rotation_deg: f64,
    /// The greatest pressure on a tip that `edge_radius` has rounded. `None` if no such tip carries load.
    pub edge_pressure_mpa: Option<f64>,
    /// The greatest principal shear stress under the surface, from the pressure alone.
    pub max_subsurface_shear_mpa: f64,
    /// The depth at which it is.
    pub subsurface_depth_mm: f64,
    /// The greatest normal force for each mm of contact line.
    pub max_line_load_n_mm: f64,
    /// The hours until either gear reaches the wear limit. `None` without wear data, speed or friction.
    ///
    /// Unless the wear model is `evolving`, it is the limit over the new flanks' rate, which can misrank profiles.
    pub life_h: Option<f64>,
    /// The gear that reaches it: `pinion` or `wheel`.
    pub life_gear: Option<&'static str>,
    /// The rotation from A of the point that reaches it.
    pub life_rotation_deg: Option<f64>,
    /// The most, the least and again the most pairs in contact, as `2-1-2`.
    pub zones: String,
    /// The rotations from A at which that count changes while one pair is engaged.
    pub zone_changes_deg: Vec<f64>,
    /// The least summed length of the contact lines.
    pub min_contact_length_mm: f64,
    /// The mean friction power over the friction coefficient times the input power.
    pub loss_factor: f64,
    /// The mesh's efficiency, from sliding friction alone.
    pub efficiency: f64,
    /// The thinnest oil film. `None` without a viscosity and a speed, as is the next.
    pub min_film_um: Option<f64>,
    /// That film over the flanks' combined roughness.
    pub min_film_ratio: Option<f64>,
    /// The greatest flash temperature, with oil or without. `None` without a speed.
    pub max_flash_temperature_k: Option<f64>,
    /// The points A to E.
    pub points: NamedPoints,
    /// The pinion's sliding and wear.
    pub pinion: FlankWear,
    /// The wheel's sliding and wear.
    pub wheel: FlankWear,
    /// The force on a rack, its speed and its wear.
    pub rack: Option<RackLoad>,
    /// Stiffness and loaded transmission error, under elastic sharing.
    pub deflection: Option<Deflection>,
    /// The flanks as they wear, under the evolving model.
    pub worn: Option<Worn>,
    pub(crate) cycle: Arc<dyn Cycle>,
    /// The contact that has the greatest pressure.
    pub(super) worst: Contact,
}

/// One gear's sliding and wear.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FlankWear {
    /// The greatest size of its specific sliding, which is that of the unmodified flanks.
    pub max_specific_sliding: f64,
    /// The greatest wear of its new flank in an hour.
    pub max_wear_um_h: Option<f64>,
    /// Its greatest wear after the design's `hours`.
    pub wear_mm: Option<f64>,
}

impl Design {
    /// Checks the design, and puts the pair under its load.
    pub fn load(&self) -> Result<Load> {
        self.check()?.load().map_err(|error| self.locate(error))
    }
}

impl Pair {
    /// Puts the pair under its load. It fails if there is none, or if the drive is broken.
    pub fn load(&self) -> Result<Load> {
        Load::new(self.cycle()?, Grids::Usual, &|_| Ok(()))
    }
}

/// The life at the new flanks' rate.
fn first_rate_life(pair: &Pair, extremes: &Extremes) -> Option<Life> {
    let rates = extremes.wear.as_ref()?;
    let gear = Role::wheel_if(rates.wheel.value > rates.pinion.value);
    Some(Life {
        hours: pair.duty.life(rates[gear].value)?,
        gear,
        travel: rates[gear].contact.travel,
    })
}

/// The least oil film in µm, if there is an oil and a speed.
fn thinnest_film(cycle: &dyn Cycle) -> Result<Option<f64>> {
    let pair = &cycle.track().pair;
    if pair.duty.oil.is_none() || pair.duty.speed.is_none() {
        return Ok(None);
    }
    // A contact with no force has no film, and must not count as the thinnest.
    let thinnest = cycle.greatest_on(Place::Flank, &|contact, band| {
        -oil::film(pair, cycle.hertz(), contact, band).unwrap_or(1e9)
    })?;
    Ok(Some(-thinnest.value))
}

/// The greatest flash temperature in K, if there is a speed.
fn hottest_flash(cycle: &dyn Cycle) -> Result<Option<f64>> {
    let pair = &cycle.track().pair;
    if pair.duty.speed.is_none() {
        return Ok(None);
    }
    let hottest = cycle.greatest_on(Place::Flank, &|contact, band| {
        oil::flash_temperature(pair, contact, band).unwrap_or(0.0)
    })?;
    Ok(Some(hottest.value))
}

impl Load {
    /// Reads a cycle. Evolving wear takes these `grids`, and tells `progress` the share of its work that is done.
    pub(crate) fn new(
        shared: Arc<dyn Cycle>,
        grids: Grids,
        progress: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let cycle = &*shared;
        let track = cycle.track();
        let pair = &track.pair;
        let duty = &pair.duty;
        let extremes = Extremes::of(cycle)?;
        let first_rate = first_rate_life(pair, &extremes);
        let evolves = duty.wear_model == WearModel::Evolving && first_rate.is_some();
        let worn = evolves
            .then(|| Worn::new(track, grids, progress))
            .transpose()?;
        let life = worn.as_ref().map(|worn| worn.life).or(first_rate);
        let flank = |gear: Role| -> Result<FlankWear> {
            let rates = extremes
                .wear
                .as_ref()
                .filter(|_| gear == Role::Pinion || !pair.has_endless_rack());
            let rate = rates.map(|rates| rates[gear].value);
            Ok(FlankWear {
                max_specific_sliding: greatest_specific_sliding(track, gear)?,
                max_wear_um_h: rate.map(|rate| 1e3 * rate),
                wear_mm: match &worn {
                    Some(worn) => rate.and(worn.after_hours).map(|depths| depths[gear]),
                    None => rate.zip(duty.hours).map(|(rate, hours)| rate * hours),
                },
            })
        };

        let film = thinnest_film(cycle)?;
        let sheared = cycle.greatest_on(Place::Flank, &|_, band| shear::greatest(band).stress)?;
        let on_tips = cycle.greatest_on(Place::RoundedTip, &|_, band| band.pressure)?;
        let loss_factor = cycle.sliding_work()?;
        let zones = Zones::of(cycle);
        Ok(Self {
            max_pressure_mpa: extremes.pressure.value,
            max_pressure_rotation_deg: cycle.rotation(extremes.pressure.contact.travel),
            edge_pressure_mpa: Some(on_tips.value).filter(|&pressure| pressure > 0.0),
            max_subsurface_shear_mpa: sheared.value,
            subsurface_depth_mm: sheared
                .contact
                .band
                .as_ref()
                .map_or(f64::NAN, |band| shear::greatest(band).depth),
            max_line_load_n_mm: cycle.greatest(&|contact| contact.line_load())?.value,
            life_h: life.map(|life| life.hours),
            life_gear: life.map(|life| life.gear.name()),
            life_rotation_deg: life.map(|life| cycle.rotation(life.travel)),
            zones: zones.counts,
            zone_changes_deg: zones.changes_deg,
            min_contact_length_mm: pair.geometry.sizes.face_width * least_line_length(track)?,
            loss_factor,
            efficiency: (1.0 - duty.friction * loss_factor).max(0.0),
            min_film_um: film,
            min_film_ratio: film.map(|film| {
                film / duty
                    .bodies
                    .pinion
                    .roughness
                    .hypot(duty.bodies.wheel.roughness)
            }),
            max_flash_temperature_k: hottest_flash(cycle)?,
            points: NamedPoints::of(cycle)?,
            pinion: flank(Role::Pinion)?,
            wheel: flank(Role::Wheel)?,
            rack: RackLoad::of(cycle)?,
            deflection: Deflection::of(cycle),
            worn,
            worst: extremes.pressure.contact,
            cycle: shared,
        })
    }

    pub(crate) fn required_worn(&self) -> Result<&Worn> {
        let missing =
            || Error::input("wear over time needs wear_model = evolving, and the wear data");
        self.worn.as_ref().ok_or_else(missing)
    }

    /// The pair that is under load.
    pub fn pair(&self) -> &Pair {
        &self.cycle.track().pair
    }
}
