//! What a pair that is not conjugate has in place of a rack that rolls between its gears.

use super::distance::unmatched;
use super::geometry::Geometry;
use super::given::Design;
use super::ring::Ring;
use super::tooling::Tooling;
use super::traced::{GearFlank, RackCut, TracedLine};
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::Mounted;
use evolute_solvers::intervals::Intervals;
use evolute_solvers::{Span, peak};
use std::sync::Arc;

/// Samples of the wheel's lag over one pitch.
const LAG_SAMPLES: usize = 20;
/// A default tool radius ends the flank just where the tip of a conjugate rack or ring arrives, so the least mismatch
/// brings that tip into the fillet, by nanometres. An overlap under this many modules is no interference and no jam.
const NEGLIGIBLE: f64 = 1e-5;
/// The table of a mounted path gives a lag to within this share of its range.
const LAG_ERROR: f64 = 1e-4;
/// Steps toward the pinion's travel at a given rotation of the wheel. Each gains a digit or more.
const CATCH_UP_STEPS: usize = 8;

/// How the unmodified flanks of one side run at the nominal distance.
#[derive(Debug)]
pub struct Mismatch {
    /// Where they are tangent.
    pub line: TracedLine,
    /// Where they really touch, tips included.
    pub flanks: Mounted,
    /// The most that the wheel ever lags.
    greatest_lag: f64,
    /// Teeth that overlap by less than this only touch.
    pub touching: f64,
    /// The same for the coast flanks of asymmetric teeth.
    pub(super) coast: Option<Box<Mismatch>>,
}

impl Mismatch {
    /// That of a pair on its drive flanks, unless it is conjugate.
    #[inline]
    pub(super) fn of_pair(
        design: &Design,
        tooling: &Tooling,
        geometry: &Geometry,
        ring: Option<&Ring>,
    ) -> Result<Option<Arc<Self>>> {
        if geometry.is_conjugate {
            return Ok(None);
        }
        let mut drive = Self::new(design, tooling, geometry, ring)?;
        if let Some(coast) = tooling.coast() {
            drive.coast = Some(Box::new(Self::new(design, &coast, geometry, ring)?));
        }
        Ok(Some(Arc::new(drive)))
    }

    fn new(
        design: &Design,
        tooling: &Tooling,
        geometry: &Geometry,
        ring: Option<&Ring>,
    ) -> Result<Self> {
        let flanks = geometry.bare_flanks(tooling, ring.and_then(|ring| ring.shaper))?;
        let flank = |gear: Role| -> Box<dyn GearFlank> {
            Box::new(RackCut::new(
                tooling.tools[gear].clone(),
                &flanks.surfaces[gear].tooth,
            ))
        };
        let tips = PerGear::from_fn(|gear| geometry.active_tip(gear));
        let Some(line) = TracedLine::new(
            PerGear::from_fn(flank),
            geometry.frames,
            tips,
            flanks.placement,
        ) else {
            let which = if tooling.is_flipped {
                "coast flanks"
            } else {
                "flanks"
            };
            let cause = format!(
                "the pair is not conjugate, and its {which} are nowhere tangent to each other, so that only tip corners could touch"
            );
            return Err(unmatched(design, tooling, cause));
        };
        let (_, greatest_lag) = peak::greatest(
            |phase| flanks.lag(phase),
            0.0,
            geometry.pitch(),
            LAG_SAMPLES,
        )?;
        let mut mismatch = Self {
            line,
            flanks,
            greatest_lag,
            touching: NEGLIGIBLE,
            coast: None,
        };
        let travels = Span::new(0.0, geometry.pitch()).points(LAG_SAMPLES);
        let lags = Span::of(travels.filter_map(|travel| mismatch.least_gap(travel)));
        mismatch.touching += LAG_ERROR * lags.map_or(0.0, Span::length);
        Ok(mismatch)
    }

    /// The narrowest gap among the teeth of a section that has this travel, if any can touch.
    fn least_gap(&self, travel: f64) -> Option<f64> {
        let path = &self.flanks.path;
        let pitch = self.flanks.placement.pitch;
        let [first, last] = path.span().ends().map(|end| (end - travel) / pitch);
        let teeth = first.ceil() as i32..=last.floor() as i32;
        let nodes = teeth.filter_map(|tooth| path.at(travel + f64::from(tooth) * pitch));
        nodes.map(|node| node.gap).reduce(f64::min)
    }

    /// The most that the wheel lags while a section has this travel. On a helical pair, another section may hold it further ahead.
    pub fn lag(&self, travel: f64) -> f64 {
        self.least_gap(travel)
            .map_or(0.0, |gap| gap.min(self.greatest_lag))
    }

    /// The `travels` of the traced line, and those between them at which flank touches flank all the same. There the path
    /// runs level or falls, as beside a cycloid's pitch point, so that it has no heights of its own.
    pub fn bridged(&self, travels: Intervals) -> Intervals {
        let whole = travels.hull().unwrap_or_default();
        let touching = self.flanks.path.on_flanks().into_iter();
        let within = touching
            .map(|span| span.overlap(whole))
            .filter(|span| span.length() > 0.0);
        travels.iter().copied().chain(within).collect()
    }

    /// The pinion's travel at the moment when the wheel has turned as far as it would at this travel with no lag.
    pub fn caught_up(&self, wheels_travel: f64) -> f64 {
        (0..CATCH_UP_STEPS).fold(wheels_travel, |travel, _| wheels_travel + self.lag(travel))
    }
}
