//! How the wear rates change if the flanks lose a little more, while the same cells touch.
//!
//! Lost material opens the gaps. The pressure then shifts within each band, and the force among the bands.
//! This is the rates' derivative by the state, which lets a step be far longer than a ripple takes to wear off.

use crate::per_gear::PerGear;
use evolute_solvers::complementarity::Response;
use evolute_solvers::lanes::{add_scaled, dot};
use std::sync::Arc;

/// One cell of a band, on one gear's spline.
#[derive(Debug, Clone, Copy)]
pub struct WearingCell {
    /// Where in the state its four coefficients start, and their weights.
    pub first: usize,
    pub weights: [f64; 4],
    /// The gap that a unit of lost angle opens, in modules.
    pub lever: f64,
    /// The lost angle times its length, in an hour, for a unit more of the band's whole force.
    pub wear_per_force: f64,
}

/// One band of one position.
#[derive(Debug, Clone)]
pub struct WearingBand {
    /// The cells that touch, each on both gears.
    pub cells: Vec<PerGear<WearingCell>>,
    /// How those cells share the force. A band too narrow for cells has none.
    pub sharing: Option<Arc<Response>>,
    /// Its force in the units of that sharing, and in those of the position's.
    pub load: f64,
    pub carried: f64,
}

/// One position of the cycle.
#[derive(Debug, Clone)]
pub struct WearingPosition {
    /// The bands, in the order of the nodes that touch in `sharing`.
    pub bands: Vec<WearingBand>,
    pub sharing: Response,
}

impl WearingPosition {
    /// Adds to `rates` what a `change` of the state changes in this position's wear. `forces` is room to work in.
    pub fn respond(&self, change: &[f64], module: f64, rates: &mut [f64], forces: &mut Vec<f64>) {
        let opened =
            |side: &WearingCell| side.lever * dot(&side.weights, &change[side.first..][..4]);
        let cells = self.bands.iter().flat_map(|band| &band.cells);
        forces.clear();
        forces.extend(cells.map(|PerGear { pinion, wheel }| opened(pinion) + opened(wheel)));
        let cell_count = forces.len();
        forces.resize(cell_count + self.bands.len(), 0.0);
        let (of_cells, of_bands) = forces.split_at_mut(cell_count);

        let mut rest = &mut *of_cells;
        for (band, gap_mm) in self.bands.iter().zip(&mut *of_bands) {
            let own;
            (own, rest) = rest.split_at_mut(band.cells.len());
            let gap = match &band.sharing {
                Some(sharing) => sharing.to_gaps(own),
                None => own.iter_mut().map(std::mem::take).sum(),
            };
            *gap_mm = module * gap;
        }
        self.sharing.to_gaps(of_bands);

        let mut shifted = of_cells.iter();
        for (band, more) in self.bands.iter().zip(of_bands) {
            let shares = band
                .sharing
                .as_deref()
                .map_or(&[1.0][..], Response::to_load);
            for ((cell, share), shifted) in band.cells.iter().zip(shares).zip(&mut shifted) {
                let force = shifted / band.load + share * *more / band.carried;
                for side in cell.iter() {
                    let rates = &mut rates[side.first..][..4];
                    add_scaled(rates, force * side.wear_per_force, &side.weights);
                }
            }
        }
    }
}
