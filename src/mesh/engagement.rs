//! Where the two cut teeth really touch, and how many pairs do at once.

use super::path::{Path, nearest_to_pitch};
use crate::design::mismatch::Mismatch;
use crate::design::{Pair, ReliefZone};
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::{Tooth, Touch};
use evolute_solvers::Span;
use evolute_solvers::intervals::Intervals;
use smallvec::SmallVec;

/// Two phases that differ by less than this share of a pitch count as the same.
pub const INSTANT: f64 = 1e-10;

/// The parts of the path on which both teeth have their flank.
#[derive(Debug, Clone)]
pub struct Engagement {
    /// Stretches on which the travel is monotone, in rising order of height.
    pub pieces: SmallVec<[[Touch; 2]; 1]>,
    /// The travels at which one pair touches, in the section at one face.
    pub travels: Intervals,
    /// The heights that a relief takes out.
    pub relief: Option<Span>,
}

/// A part of the mesh cycle with one number of pairs in contact.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Phase {
    /// The rack's travel from the start of contact.
    pub from: f64,
    pub to: f64,
    pub pairs: u32,
}

impl Pair {
    /// The heights of contact at which a tooth still has its flank.
    pub(super) fn flank_heights(&self, gear: Role, tooth: &Tooth) -> Result<Intervals> {
        let cut_at = tooth.flank_heights();
        let Some(Mismatch { line, .. }) = self.mismatch() else {
            return Ok(cut_at.map(|height| self.working_height(gear, height)));
        };
        let mut heights = Vec::new();
        for piece in cut_at.iter() {
            heights.extend(line.stretches_where(|tangency| {
                let parameter = tangency.parameters[gear];
                (parameter - piece.start).min(piece.end - parameter)
            })?);
        }
        Ok(line.heights().intersect(&heights.into_iter().collect()))
    }
}

impl Engagement {
    /// Finds the contact. Cutting the teeth is slow, so it is done only if they may have lost a part of the path.
    #[inline]
    pub fn new(pair: &Pair, path: &Path) -> Result<Self> {
        let geometry = &pair.geometry;
        let keeps_flank = |gear: Role, top: &Touch, bottom: f64| {
            let tool = &pair.tooling.tools[gear];
            bottom + 1e-9 >= tool.flank_end() + geometry.shifts[gear]
                && tool.cuts_plainly(
                    &geometry.blank(gear),
                    geometry.radii[gear],
                    geometry.sec_helix,
                    top,
                )
        };
        let keeps_path = geometry.is_ordinary
            && geometry.working_ratio == 1.0
            && geometry.sizes.edge_radius == 0.0
            && keeps_flank(Role::Pinion, &path.end, path.start.height)
            && keeps_flank(Role::Wheel, &path.start.mirrored(), -path.end.height);
        if keeps_path {
            Self::on(pair, path, None, relief_heights(pair, path)?)
        } else {
            Self::of_teeth(pair, path, &PerGear::try_from_fn(|gear| pair.cut(gear))?)
        }
    }

    /// Finds the contact from teeth that are already cut.
    pub fn of_teeth(pair: &Pair, path: &Path, teeth: &PerGear<Tooth>) -> Result<Self> {
        let relief = relief_heights(pair, path)?;
        let shared = |teeth: &PerGear<Tooth>| -> Result<Intervals> {
            let heights = PerGear::try_from_fn(|gear| pair.flank_heights(gear, &teeth[gear]))?;
            Ok(heights.pinion.intersect(&heights.wheel))
        };
        let flanks = if pair.has_rounded_tips() {
            shared(&pair.finished_between(relief, teeth.clone())?)?
        } else {
            shared(teeth)?
        };
        Self::on(pair, path, Some(flanks), relief)
    }

    /// The contact on the heights of a `path` at which the teeth have `flanks`, less the `relief`.
    #[inline]
    fn on(
        pair: &Pair,
        path: &Path,
        flanks: Option<Intervals>,
        relief: Option<Span>,
    ) -> Result<Self> {
        let ends = [&path.start, &path.end];
        // An end of the path may be found twice, on the path and on a tooth, with a tiny difference. The path's value
        // is used.
        let touch = |height: f64| {
            ends.into_iter()
                .find(|end| (end.height - height).abs() < 1e-9)
                .map_or_else(|| pair.action().at(height), |end| *end)
        };
        let mut heights = Intervals::between(path.start.height, path.end.height);
        if let Some(flanks) = flanks {
            heights = heights.intersect(&flanks);
        }
        if let Some(relief) = relief {
            heights = heights.without(relief);
        }
        let mut pieces = SmallVec::<[[Touch; 2]; 1]>::new();
        for &Span {
            start: low,
            end: high,
        } in heights.iter().filter(
            |Span {
                 start: low,
                 end: high,
             }| high - low > 1e-8,
        ) {
            let mut from = touch(low);
            for &to in path
                .folds
                .iter()
                .filter(|fold| low < fold.height && fold.height < high)
                .chain([&touch(high)])
            {
                pieces.push([std::mem::replace(&mut from, to), to]);
            }
        }
        let mut travels = pieces
            .iter()
            .map(|[from, to]| Span::between(from.travel, to.travel))
            .collect();
        if let Some(mismatch) = pair.mismatch().filter(|_| relief.is_none()) {
            travels = mismatch.bridged(travels);
        }
        Ok(Self {
            pieces,
            travels,
            relief,
        })
    }

    /// The touch at a gear's active root, if the teeth touch at all.
    pub fn lowest_touch(&self, pair: &Pair, gear: Role) -> Option<&Touch> {
        let radius = |touch: &Touch| pair.radius_at(gear, touch);
        let ends = self.pieces.as_flattened().iter();
        ends.min_by(|a, b| radius(a).total_cmp(&radius(b)))
    }

    #[inline]
    pub fn ratio(&self, pair: &Pair) -> f64 {
        self.travels.length() / pair.geometry.pitch()
    }

    /// One pitch of the mesh cycle, cut wherever the number of pairs in contact across the face changes.
    pub fn phases(&self, pair: &Pair) -> SmallVec<[Phase; 4]> {
        phases(pair, &self.travels)
    }

    pub fn min_pairs(&self, pair: &Pair) -> u32 {
        self.phases(pair)
            .iter()
            .map(|phase| phase.pairs)
            .min()
            .unwrap_or(0)
    }
}

/// The phases of one pitch, if each pair touches at these travels.
pub(super) fn phases(pair: &Pair, travels: &Intervals) -> SmallVec<[Phase; 4]> {
    let pitch = pair.geometry.pitch();
    let advance = pair.geometry.face_advance();
    let start = travels.hull().map_or(0.0, |hull| hull.start);
    let engaged: Intervals = travels
        .iter()
        .map(|own| {
            Span::new(
                (own.start - start) / pitch,
                (own.end - start + advance) / pitch,
            )
        })
        .collect();
    let mut cuts: SmallVec<[f64; 8]> = engaged
        .iter()
        .flat_map(|span| span.ends())
        .map(f64::fract)
        .chain([0.0, 1.0])
        .collect();
    cuts.sort_unstable_by(f64::total_cmp);
    let mut phases = SmallVec::<[Phase; 4]>::new();
    for ends in cuts.windows(2).filter(|ends| ends[1] - ends[0] > INSTANT) {
        let middle = 0.5 * (ends[0] + ends[1]);
        let pairs = engaged
            .iter()
            .map(
                |Span {
                     start: from,
                     end: to,
                 }| (to - middle).floor() - (from - middle).floor(),
            )
            .sum::<f64>() as u32;
        match phases.last_mut() {
            Some(last) if last.pairs == pairs => last.to = ends[1] * pitch,
            _ => phases.push(Phase {
                from: ends[0] * pitch,
                to: ends[1] * pitch,
                pairs,
            }),
        }
    }
    phases
}

/// The part of the path that a relief takes out, if any.
#[inline]
pub(super) fn relief_heights(pair: &Pair, path: &Path) -> Result<Option<Span>> {
    let Some(relief) = pair.tooling.relief else {
        return Ok(None);
    };
    let Span {
        start: low,
        end: high,
    } = path.regular(pair)?;
    let found = match relief.zone {
        ReliefZone::Heights(heights) => Some(Span::from(heights).overlap(Span::new(low, high))),
        ReliefZone::DoubleConvex => {
            let PerGear { pinion, wheel } = pair.geometry.curvatures();
            // Between singular points, these have the signs of the two curvatures.
            let convex = |touch: &Touch| {
                if let Some(tangency) = pair.tangency(touch) {
                    return tangency.points.map(|point| point.turn_rate).min();
                }
                let turning = touch.bend / (1.0 + touch.slope * touch.slope);
                (pinion * touch.travel_rate + turning).min(wheel * touch.travel_rate - turning)
            };
            nearest_to_pitch(pair.action().stretches(low, high, convex)?)
        }
    };
    Ok(found.filter(
        |Span {
             start: low,
             end: high,
         }| high - low > 1e-8,
    ))
}
