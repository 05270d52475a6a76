//! The search for the greatest pressure along the path. The table of the flanks bounds the pressure at each travel, so only a few
//! bands need to be solved.

use super::contacts::Sample;
use super::{Elastic, all_on_corners};
use crate::error::Result;
use crate::load::kinematics::Place;
use evolute_solvers::peak::vertex;

/// The steps beside each high peak along the path are halved this many times at most.
const HALVINGS: usize = 6;
/// Between two travels, a peak may rise by this factor over its bound. So it is looked at if it then passes the highest.
const HIDDEN_RISE: f64 = 1.02;
/// The same if no table bounds it.
const UNBOUNDED_RISE: f64 = 1.18;
/// A peak is found once a parabola through it and its neighbours rises by less than this share of it.
const LEVEL: f64 = 1e-3;
/// A parabola says nothing of a peak whose first neighbours have less than this share of it.
const STEEP: f64 = 0.95;

/// What the search finds on one kind of place.
#[derive(Debug)]
pub struct Found {
    /// Every travel that it looked at, and those that it did not need to.
    pub travels: Vec<f64>,
    /// The contact with the greatest pressure, and the widest one, if any is loaded.
    pub highest: Option<Sample>,
    pub widest: Option<Widest>,
}

/// About the greatest width of a band, in mm.
#[derive(Debug, Clone, Copy)]
pub struct Widest {
    pub travel: f64,
    pub width: f64,
}

/// One travel of the search.
struct Probe {
    travel: f64,
    /// The most that the pressure can be, in MPa.
    bound: f64,
    /// The pressure, once it is solved.
    pressure: Option<f64>,
}

struct Search<'a> {
    elastic: &'a Elastic,
    place: Place,
    probes: Vec<Probe>,
    found: Found,
}

impl Search<'_> {
    fn note_width(&mut self, travel: f64, width: f64) {
        if self.found.widest.is_none_or(|widest| width > widest.width) {
            self.found.widest = Some(Widest { travel, width });
        }
    }

    fn highest(&self) -> f64 {
        self.found
            .highest
            .as_ref()
            .map_or(0.0, |sample| sample.pressure_on(self.place))
    }

    /// A probe with the table's bound, if there is a table.
    fn bounded(&mut self, travel: f64) -> Result<Probe> {
        let Elastic { teeth, hertz, .. } = self.elastic;
        let mut probe = Probe {
            travel,
            bound: f64::INFINITY,
            pressure: None,
        };
        if let Some(table) = teeth.table(hertz.tangential_load) {
            let is_there = teeth
                .mounted
                .path
                .at(travel)
                .is_some_and(|node| node.place == self.place);
            let force = if is_there {
                self.elastic.heaviest(travel).force
            } else {
                0.0
            };
            probe.bound = 0.0;
            if force > 0.0 {
                let helix = teeth.helix.at(travel);
                let load = teeth.elasticity.load(helix, force);
                let survey = table.at(travel, load)?;
                probe.bound = survey.peak * load.sqrt() / teeth.elasticity.transverse(helix);
                self.note_width(
                    travel,
                    survey.width * load.sqrt() * hertz.module * helix.factor,
                );
            }
        }
        Ok(probe)
    }

    /// The pressure of the probe with this number.
    fn solve(&mut self, number: usize) -> Result<f64> {
        if let Some(pressure) = self.probes[number].pressure {
            return Ok(pressure);
        }
        let travel = self.probes[number].travel;
        let sample = self
            .elastic
            .sample(travel)?
            .filter(|sample| sample.contact.place == self.place);
        let pressure = sample
            .as_ref()
            .map_or(0.0, |sample| sample.pressure_on(self.place));
        if let Some(band) = sample
            .as_ref()
            .and_then(|sample| sample.contact.band.as_ref())
        {
            self.note_width(travel, band.width);
        }
        if pressure > self.highest() {
            self.found.highest = sample;
        }
        self.probes[number].pressure = Some(pressure);
        Ok(pressure)
    }

    /// Solves every probe that could have the greatest pressure, the likeliest first.
    fn solve_contenders(&mut self) -> Result<()> {
        let mut order: Vec<usize> = (0..self.probes.len())
            .filter(|&number| self.probes[number].bound > 0.0)
            .collect();
        order.sort_unstable_by(|&a, &b| self.probes[b].bound.total_cmp(&self.probes[a].bound));
        for number in order {
            if self.probes[number].bound < self.highest() {
                break;
            }
            self.solve(number)?;
        }
        Ok(())
    }

    /// Halves the steps beside each high peak that is not yet found. Returns whether there was any.
    fn halve_beside_peaks(&mut self, is_first: bool) -> Result<bool> {
        let mut middles = Vec::new();
        for number in 1..self.probes.len().saturating_sub(1) {
            let Probe {
                bound, pressure, ..
            } = self.probes[number];
            let rise = if bound.is_finite() {
                HIDDEN_RISE
            } else {
                UNBOUNDED_RISE
            };
            let Some(own) = pressure.filter(|pressure| rise * pressure > self.highest()) else {
                continue;
            };
            let is_higher = |other: usize| {
                self.probes[other]
                    .pressure
                    .is_some_and(|pressure| pressure > own)
            };
            if is_higher(number - 1) || is_higher(number + 1) {
                continue;
            }
            let pressures = [self.solve(number - 1)?, own, self.solve(number + 1)?];
            let travels = [number - 1, number, number + 1].map(|near| self.probes[near].travel);
            let (at, top) = vertex([0, 1, 2].map(|side| (travels[side], pressures[side])));
            let beside = |side: usize| travels[side].midpoint(travels[1]);
            if is_first && pressures[0].min(pressures[2]) < STEEP * own {
                middles.extend([beside(0), beside(2)]);
            } else if top - own > LEVEL * own {
                middles.push(beside(if at < travels[1] { 0 } else { 2 }));
            }
        }
        for &travel in &middles {
            let number = self.probes.partition_point(|probe| probe.travel < travel);
            self.probes.insert(
                number,
                Probe {
                    travel,
                    bound: self.probes[number].bound,
                    pressure: None,
                },
            );
            self.solve(number)?;
        }
        Ok(!middles.is_empty())
    }
}

impl Elastic {
    /// Finds the greatest pressure on one kind of place.
    pub(super) fn search_pressure(&self, place: Place) -> Result<Found> {
        let found = Found {
            travels: Vec::new(),
            highest: None,
            widest: None,
        };
        let mut search = Search {
            elastic: self,
            place,
            probes: Vec::new(),
            found,
        };
        let breaks = self.breaks()?;
        for travel in self.first_travels(&breaks) {
            let probe = search.bounded(travel)?;
            search.probes.push(probe);
            // A spike between two jumps in curvature can be narrower than a step of the table.
            if breaks.contains(&travel) {
                search.solve(search.probes.len() - 1)?;
            }
        }
        search.solve_contenders()?;
        for round in 0..HALVINGS {
            if !search.halve_beside_peaks(round == 0)? {
                break;
            }
        }
        if place == Place::Flank && search.found.highest.is_none() {
            return Err(all_on_corners());
        }
        search.found.travels = search.probes.iter().map(|probe| probe.travel).collect();
        Ok(search.found)
    }
}
