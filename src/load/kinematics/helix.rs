//! What a helix does to a contact that is solved in the transverse section.

use super::{Site, Track};
use evolute_solvers::Span;

/// The travels in the table. The factors enter a spring's flattening only by their logarithm.
const STATIONS: usize = 65;

/// The helix's factors at one contact: see [`Site`].
#[derive(Debug, Clone, Copy)]
pub struct Helix {
    pub factor: f64,
    pub tilt_cos: f64,
}

/// Those factors along the path of the unmodified flanks.
#[derive(Debug, Clone)]
pub struct HelixTable {
    travels: Span,
    /// Evenly spaced. A spur pair has none.
    stations: Vec<Helix>,
    /// 1/cos β.
    pub sec_helix: f64,
}

impl Site {
    pub fn helix(&self) -> Helix {
        Helix {
            factor: self.helix_factor,
            tilt_cos: self.tilt_cos,
        }
    }
}

impl HelixTable {
    pub fn new(track: &Track) -> Self {
        let count = if track.advance == 0.0 { 0 } else { STATIONS };
        Self {
            travels: track.span,
            stations: track
                .span
                .points(count)
                .map(|travel| track.site_near(travel).helix())
                .collect(),
            sec_helix: track.pair.geometry.sec_helix,
        }
    }

    /// The factors at a travel, or at the path's nearer end.
    pub fn at(&self, travel: f64) -> Helix {
        if self.stations.is_empty() {
            return Helix {
                factor: 1.0,
                tilt_cos: 1.0,
            };
        }
        let place = self.travels.share(travel).clamp(0.0, 1.0) * (STATIONS - 1) as f64;
        let step = (place as usize).min(STATIONS - 2);
        let share = place - step as f64;
        let before = self.stations[step];
        let after = self.stations[step + 1];
        Helix {
            factor: before.factor + share * (after.factor - before.factor),
            tilt_cos: before.tilt_cos + share * (after.tilt_cos - before.tilt_cos),
        }
    }
}
