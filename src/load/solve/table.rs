//! How new flanks flatten, as a table by travel and load.
//!
//! That depends on the two surfaces alone, so one table serves every load, material and slice. An entry is solved when it is first
//! read. Its place is fixed beforehand, so no result depends on what was asked before.

use crate::error::{Error, Result};
use crate::load::Grids;
use crate::load::contact::{Elasticity, Gap, Survey};
use crate::load::kinematics::{Approach, Helix};
use crate::unloaded::Mounted;
use evolute_solvers::Span;
use std::sync::{Arc, OnceLock};

/// The stations in one pitch, at least. The nodes of the path are stations too.
const STATIONS: f64 = 32.0;
/// The same within so many pitches of a flank's end. The flattening has a kink there, where the band reaches the tip.
const STATIONS_AT_ENDS: f64 = 128.0;
const NEAR_END: f64 = 0.1;
/// The loads rise from the lightest in so many levels, each by the factor e^`LEVEL_STEP`. Hertz's flattening is straight in the
/// logarithm of the load, so long steps serve.
const LIGHTEST: f64 = 1e-10;
const LEVELS: usize = 14;
const LEVEL_STEP: f64 = 1.6;
/// Under a lighter whole load, the teeth bend by little more than the error of the path's gaps.
const LIGHTEST_WHOLE_LOAD: f64 = 1e-7;

/// A load in pure numbers needs neither a material nor a helix.
const NO_HELIX: Helix = Helix {
    factor: 1.0,
    tilt_cos: 1.0,
};
const UNIT: Elasticity = Elasticity {
    module: 1.0,
    compliance: 1.0,
};

#[derive(Debug)]
pub struct FlatteningTable {
    pub(super) mounted: Arc<Mounted>,
    pub(super) grids: Grids,
    /// In rising order.
    travels: Vec<f64>,
    stations: Vec<OnceLock<Result<Box<Station>>>>,
}

/// The teeth at one travel.
#[derive(Debug)]
struct Station {
    approach: Approach,
    levels: [OnceLock<Result<Box<Survey>>>; LEVELS],
}

impl FlatteningTable {
    pub fn new(mounted: Arc<Mounted>, grids: Grids) -> Self {
        let pitch = mounted.placement.pitch;
        let stretches = mounted.path.on_flanks();
        let mut travels: Vec<f64> = Vec::new();
        for step in mounted.path.steps() {
            let around = step.widened(NEAR_END * pitch);
            let is_near_end = stretches
                .iter()
                .flat_map(|stretch| stretch.ends())
                .any(|end| around.holds(end));
            let per_pitch = if is_near_end {
                STATIONS_AT_ENDS
            } else {
                STATIONS
            };
            let parts = per_pitch * grids.density() * step.length() / pitch;
            travels.extend(step.points(1 + (parts - 1e-6).ceil().max(1.0) as usize));
        }
        travels.dedup();
        Self {
            stations: travels.iter().map(|_| OnceLock::new()).collect(),
            mounted,
            grids,
            travels,
        }
    }

    /// Whether it is exact enough for teeth that carry this load together.
    pub fn serves(whole_load: f64) -> bool {
        whole_load > LIGHTEST_WHOLE_LOAD
    }

    fn station(&self, number: usize) -> Result<&Station> {
        let solve = || {
            let approach = self.mounted.flanks.approach(self.travels[number])?;
            let approach = approach
                .ok_or_else(|| Error::solver("the teeth part within a step of their path"))?;
            Ok(Box::new(Station {
                approach,
                levels: Default::default(),
            }))
        };
        self.stations[number]
            .get_or_init(solve)
            .as_deref()
            .map_err(Clone::clone)
    }

    fn level<'a>(&self, station: &'a Station, level: usize) -> Result<&'a Survey> {
        let solve = || {
            let gap = Gap::new(
                &self.mounted.flanks,
                &station.approach,
                NO_HELIX,
                UNIT,
                self.grids,
            );
            gap.survey(LIGHTEST * (LEVEL_STEP * level as f64).exp())
                .map(Box::new)
        };
        station.levels[level]
            .get_or_init(solve)
            .as_deref()
            .map_err(Clone::clone)
    }

    /// The survey at a station, under the load at a `place` among the levels.
    fn at_station(&self, number: usize, place: f64) -> Result<Survey> {
        let station = self.station(number)?;
        let level = (place as usize).min(LEVELS - 2);
        let lighter = self.level(station, level)?;
        let heavier = self.level(station, level + 1)?;
        let share = (place - level as f64).clamp(0.0, 1.0);
        let mut survey = lighter.toward(heavier, share);
        // The secant's slope by the load's logarithm is the tangent less the secant, which gives Hermite's cubic.
        let rise = heavier.secant - lighter.secant;
        let [from, to] =
            [lighter, heavier].map(|end| LEVEL_STEP * (end.tangent - end.secant) - rise);
        let bow = share * (1.0 - share) * ((1.0 - share) * from - share * to);
        let beyond = LEVEL_STEP * (place - level as f64 - share) * (survey.tangent - survey.secant);
        survey.secant += bow + beyond;
        survey.tangent += bow + beyond;
        Ok(survey)
    }

    /// What a load does at a travel of the path.
    pub fn at(&self, travel: f64, load: f64) -> Result<Survey> {
        let place = (load / LIGHTEST).ln() / LEVEL_STEP;
        let after = self
            .travels
            .partition_point(|&station| station <= travel)
            .clamp(1, self.travels.len() - 1);
        let share = Span::new(self.travels[after - 1], self.travels[after]).share(travel);
        Ok(self
            .at_station(after - 1, place)?
            .toward(&self.at_station(after, place)?, share))
    }
}
