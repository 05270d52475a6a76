//! Each result at its worst over a design's ranges.
//!
//! Every result has a search of its own, so its value does not depend on what else was asked for. The searches
//! share the pairs that they analyse.

mod across;

use super::Analysis;
use super::quantity::{Adverse, Quantity};
use super::threads::Observer;
use crate::design::key::Key;
use crate::design::ranges::Ranges;
use crate::design::words::WearModel;
use crate::error::{Error, Result, Warning};
use crate::value::Value;
use evolute_solvers::lattice::Lattice;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

/// A range is searched to this share of its length, and a value to about this share of itself.
const STEPS: u32 = 1024;
const TOLERANCE: f64 = 2e-3;
/// The intervals of the first grid along each range, for one range, two, three, and more.
const INTERVALS: [u32; 4] = [16, 8, 4, 2];
/// Evolving wear takes seconds, evens out the mounting, and scatters by half a per cent.
const WORN_INTERVALS: u32 = 2;
const WORN_TOLERANCE: f64 = 1e-2;
/// A pair that jams or breaks its drive anywhere does so where one of these is worst.
const MARGINS: [&str; 2] = ["backlash_mm", "mounted.contact_ratio"];

/// A value of each key that has a range.
pub type Spot = Vec<f64>;

/// What the searches of one design have found so far.
#[derive(Debug, Default)]
pub struct Samples {
    /// By their spots' bits: those with new flanks only, and those that are worn.
    pairs: [RefCell<HashMap<Vec<u64>, Result<Analysis>>>; 2],
    /// By the results' keys.
    worst: RefCell<HashMap<String, Spot>>,
    /// If there are any, only these spots are looked at: a search of many designs screens them so.
    pub screen: Vec<Spot>,
    /// The pairs that have been worn.
    worn: Cell<usize>,
}

/// An analysis that has ranges.
#[derive(Clone, Copy)]
pub struct Over<'a> {
    pub analysis: &'a Analysis,
    pub ranges: &'a Ranges,
    pub samples: &'a Samples,
}

impl Over<'_> {
    fn lattice(&self, intervals: u32) -> Lattice {
        let steps = self
            .ranges
            .spans
            .iter()
            .map(|span| match span.ends[1] - span.ends[0] {
                length if span.is_whole() || length == 0.0 => length as u32,
                _ => STEPS,
            });
        Lattice {
            steps: steps.collect(),
            intervals,
            tolerance: TOLERANCE,
            scatters: false,
        }
    }

    fn spot(&self, lattice: &Lattice, place: &[u32]) -> Spot {
        let shares = place
            .iter()
            .zip(&lattice.steps)
            .map(|(&at, &steps)| f64::from(at) / f64::from(steps.max(1)));
        self.ranges
            .spans
            .iter()
            .zip(shares)
            .map(|(span, share)| span.at(share))
            .collect()
    }

    /// An even grid over the ranges. With one interval, it is their corners.
    pub fn grid(&self, intervals: u32) -> Vec<Spot> {
        let lattice = self.lattice(intervals);
        lattice
            .grid()
            .iter()
            .map(|place| self.spot(&lattice, place))
            .collect()
    }

    fn wears_for(&self, quantity: &Quantity) -> bool {
        quantity.follows_wear() && self.analysis.pair.duty.wear_model == WearModel::Evolving
    }

    /// The observer of the next pair to be worn, as its part of the whole.
    pub fn next_observer(&self, whole: &Observer) -> Observer {
        let expected = self.grid(WORN_INTERVALS).len();
        let done = self.samples.worn.replace(self.samples.worn.get() + 1);
        if done < expected {
            whole.part(done, expected)
        } else {
            whole.finished()
        }
    }

    /// Reads the pair at a spot. Evolving wear is slow, so it is skipped unless the reader `needs_wear`.
    fn read<T>(
        &self,
        spot: &[f64],
        needs_wear: bool,
        read: impl FnOnce(&Analysis) -> Result<T>,
    ) -> Result<T> {
        let own = self.analysis;
        let skips_wear = own.pair.duty.wear_model == WearModel::Evolving && !needs_wear;
        if spot == self.ranges.nominal && !skips_wear {
            return read(own);
        }
        let make = || {
            let pair = self.ranges.pair(spot)?;
            Ok(match (skips_wear, needs_wear) {
                (true, _) => own.sibling(pair.with_duty(|duty| duty.wear_model = WearModel::Local)),
                (_, true) => own
                    .sibling(pair)
                    .observed(self.next_observer(own.observer())),
                _ => own.sibling(pair),
            })
        };
        let bits = spot.iter().map(|value| value.to_bits()).collect();
        let mut pairs = self.samples.pairs[usize::from(needs_wear)].borrow_mut();
        let analysis = pairs.entry(bits).or_insert_with(make);
        analysis
            .as_ref()
            .map_err(Clone::clone)
            .and_then(read)
            .map_err(|error| self.ranges.locate(error, spot))
    }

    /// A result at a spot. A pair that cannot work there may have none.
    fn value(&self, quantity: &Quantity, spot: &[f64]) -> Result<Option<Value>> {
        self.read(spot, self.wears_for(quantity), |analysis| {
            match quantity.nominal(analysis) {
                Err(Error::Input(_))
                    if spot != self.ranges.nominal && !analysis.mesh()?.workable =>
                {
                    Ok(None)
                }
                found => found,
            }
        })
    }

    /// A result at a spot, with the sign that makes more worse.
    fn badness(&self, quantity: &Quantity, spot: &[f64]) -> Result<f64> {
        let sign = if quantity.adverse == Adverse::Low {
            -1.0
        } else {
            1.0
        };
        let number = self
            .value(quantity, spot)?
            .and_then(|value| value.as_number());
        Ok(number.map_or(f64::NEG_INFINITY, |number| sign * number))
    }

    /// The spots of the whole ranges at which a result may be worst.
    fn candidates(&self, quantity: &Quantity) -> Result<Vec<Spot>> {
        let lattice = if !self.wears_for(quantity) {
            self.lattice(INTERVALS[self.ranges.spans.len().min(INTERVALS.len()) - 1])
        } else if quantity.key.starts_with("worn.") {
            // These describe one moment of the worn flanks. A finer search would only chase their scatter.
            return Ok(self.grid(WORN_INTERVALS));
        } else {
            Lattice {
                tolerance: WORN_TOLERANCE,
                scatters: true,
                ..self.lattice(WORN_INTERVALS)
            }
        };
        let found =
            lattice.greatest(|place| self.badness(quantity, &self.spot(&lattice, place)))?;
        Ok(vec![self.spot(&lattice, &found.place)])
    }

    fn search(&self, quantity: &Quantity) -> Result<Spot> {
        let mut spots = self.samples.screen.clone();
        if spots.is_empty() {
            spots.push(self.ranges.nominal.clone());
            if ["workable", "jams"].contains(&quantity.key.as_str()) {
                for margin in MARGINS.into_iter().filter_map(Quantity::named) {
                    spots.push(self.worst_spot(margin)?);
                }
            }
            spots.extend(self.candidates(quantity)?);
        }
        let mut worst = spots[0].clone();
        let mut most = self.badness(quantity, &worst)?;
        for spot in spots {
            let badness = self.badness(quantity, &spot)?;
            // A result that the ranges do not touch stays at the design's own values.
            if badness - most > 1e-10 * badness.abs() {
                most = badness;
                worst = spot;
            }
        }
        Ok(worst)
    }

    /// Where a result is taken.
    pub fn worst_spot(&self, quantity: &Quantity) -> Result<Spot> {
        let leader = match quantity.adverse {
            Adverse::High | Adverse::Low => Some(quantity),
            Adverse::Neither => None,
            Adverse::With(key) => {
                let part = quantity.key.rsplit_once('.').map_or("", |(part, _)| part);
                Quantity::named(&format!("{part}.{key}")).or(Quantity::named(key))
            }
        };
        let Some(leader) = leader else {
            return Ok(self.ranges.nominal.clone());
        };
        if let Some(known) = self.samples.worst.borrow().get(&leader.key) {
            return Ok(known.clone());
        }
        let spot = self.search(leader)?;
        self.samples
            .worst
            .borrow_mut()
            .insert(leader.key.clone(), spot.clone());
        Ok(spot)
    }

    pub fn worst(&self, quantity: &Quantity) -> Result<Option<Value>> {
        if quantity.adverse == Adverse::Neither {
            return quantity.nominal(self.analysis);
        }
        self.value(quantity, &self.worst_spot(quantity)?)
    }

    /// The value of one key where a result is worst, if the design has that result and that range.
    pub fn worst_at(&self, quantity: &Quantity, key: Key) -> Result<Option<Value>> {
        let place = self.ranges.spans.iter().position(|span| span.key == key);
        let spot = self.worst_spot(quantity)?;
        Ok(self
            .worst(quantity)?
            .and(place)
            .and_then(|place| key.accept(spot[place].into()).ok()))
    }

    /// Adds the warnings of the ranges' ends and middles, and of a pair that cannot work, if their codes are new.
    pub fn add_warnings(&self, warnings: &mut Vec<Warning>, is_loaded: bool) -> Result<()> {
        let mut spots = Vec::new();
        for workable in Quantity::named("workable").iter() {
            spots.push(self.worst_spot(workable)?);
        }
        spots.extend(self.grid(2));
        for spot in spots.iter().filter(|&spot| *spot != self.ranges.nominal) {
            for warning in self.read(spot, false, |analysis| analysis.all_warnings(is_loaded))? {
                if warnings.iter().all(|known| known.code != warning.code) {
                    let message = format!("at {}, {}", self.ranges.describe(spot), warning.message);
                    warnings.push(Warning::new(warning.code, message));
                }
            }
        }
        Ok(())
    }
}
