//! The places on a flank from which its modifications count: its active root and tip, and its roll between them.

use super::engagement::Engagement;
use super::path::Path;
use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::Tooth;
use evolute_solvers::{Span, root};

/// The shortest relief that is chosen by default, in modules of radius.
const SHORTEST_RELIEF: f64 = 0.1;

/// The landmarks of one gear's flank, in modules.
#[derive(Debug, Clone)]
pub struct Landmarks {
    /// From the lowest radius of contact to the end of the flank.
    pub active: Span,
    /// The radial lengths at the tip and at the root over which an extra pair of teeth shares the load.
    pub shared_at_tip: f64,
    pub shared_at_root: f64,
    pub roll: Roll,
}

/// How far a gear has rolled when a radius of its flank is in contact. For an involute, it grows with the roll length.
#[derive(Debug, Clone)]
pub struct Roll {
    tooth: Tooth,
    /// The travels of the gear's own rack, at the ends of the path between the tip circles and of the active flank.
    path: Span,
    active: Span,
}

impl Roll {
    fn share(&self, span: Span, radius: f64) -> f64 {
        let travel = self.tooth.generating_travel(radius).unwrap_or(f64::NAN);
        if span.length() == 0.0 {
            0.5
        } else {
            span.share(travel)
        }
    }

    /// From 0 where the mate's tip circle crosses the path of contact, to 1 at the gear's own.
    pub fn of_path(&self, radius: f64) -> f64 {
        self.share(self.path, radius)
    }

    /// From 0 at the active root to 1 at the end of the flank.
    pub fn of_active_flank(&self, radius: f64) -> f64 {
        self.share(self.active, radius)
    }
}

impl Landmarks {
    /// Those of a gear's finished `tooth`.
    pub fn new(pair: &Pair, engagement: &Engagement, gear: Role, tooth: &Tooth) -> Result<Self> {
        let geometry = &pair.geometry;
        let flank_end = tooth.edge_start_radius().min(geometry.active_tip(gear));
        let lowest = engagement.lowest_touch(pair, gear);
        let active_root = lowest.map_or(flank_end, |touch| pair.radius_at(gear, touch));
        let travels = engagement.travels.hull().unwrap_or_default();
        let whole_pitches = (travels.length() / geometry.pitch()).floor() * geometry.pitch();
        // An extra pair is in contact until the first of these travels, and again from the second.
        let zone_edges = [travels.end - whole_pitches, travels.start + whole_pitches];
        let [at_root, at_tip] = match gear {
            Role::Pinion => zone_edges,
            Role::Wheel => [zone_edges[1], zone_edges[0]],
        };
        let length = |travel: f64, end: f64| -> Result<f64> {
            let radius =
                radius_at_travel(pair, engagement, gear, travel)?.filter(|_| whole_pitches > 0.0);
            Ok(radius
                .map_or(0.0, |radius| (end - radius).abs())
                .max(SHORTEST_RELIEF))
        };

        let rolled_at_root = tooth.generating_travel(active_root)?;
        let rolled = |travel: f64| {
            let since_root = lowest.map_or(0.0, |touch| travel - touch.travel);
            rolled_at_root + gear.sign() * since_root / geometry.working_ratio
        };
        let path = Path::new(pair)?;
        let [first, last] = match pair.mismatch() {
            None => path.travels().ends().map(rolled),
            Some(mismatch) => [path.start, path.end].map(|end| {
                let cut_at = mismatch.line.at(end.height).parameters[gear];
                pair.cutting_rack(gear).at(cut_at).travel
            }),
        };
        Ok(Self {
            active: Span::new(active_root, flank_end),
            shared_at_tip: length(at_tip, flank_end)?,
            shared_at_root: length(at_root, active_root)?,
            roll: Roll {
                path: Span::between(first, last),
                active: Span::new(rolled_at_root, tooth.generating_travel(flank_end)?),
                tooth: tooth.clone(),
            },
        })
    }
}

/// The radius at which a gear is touched at a travel, if it is.
fn radius_at_travel(
    pair: &Pair,
    engagement: &Engagement,
    gear: Role,
    travel: f64,
) -> Result<Option<f64>> {
    let mut pieces = engagement.pieces.iter();
    let Some([low, high]) =
        pieces.find(|[from, to]| Span::between(from.travel, to.travel).surrounds(travel))
    else {
        return Ok(None);
    };
    let action = pair.action();
    let height = root::bracketed(|x| action.at(x).travel - travel, low.height, high.height)?;
    Ok(Some(pair.radius_at(gear, &action.at(height))))
}
