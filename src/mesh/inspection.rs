//! What a measuring machine would find on each flank.

use super::Mesh;
use super::gauge::Gauge;
use super::landmarks::Landmarks;
use super::measured::Measured;
use super::modifications::Finishing;
use crate::design::key::Modification;
use crate::error::{Result, Warning};
use crate::per_gear::{PerGear, Role};
use crate::surface::Surface;
use crate::surface::trace::{Direction, Reading, place_of};
use evolute_solvers::Span;
use std::sync::Arc;

/// The points of a trace. There are more than a fit has knots.
const POINTS: usize = 601;
/// Where a machine takes its further traces of a twisted flank, as shares of the face and of the active flank.
const OUTER_LINES: [f64; 2] = [0.1, 0.9];

/// The deviations of both working flanks from the flanks as they are cut.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// The pinion's.
    pub pinion: FlankInspection,
    /// The wheel's.
    pub wheel: FlankInspection,
}

/// The traces of one flank, with all its modifications and its measured deviation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlankInspection {
    /// What the profile traces run along: that of the measured trace, or else the diameter, or a rack's height.
    pub abscissa: &'static str,
    /// Its unit.
    pub unit: &'static str,
    /// Its values at the active root and at the tip.
    pub active: [f64; 2],
    /// Traces along the profile. The first is nearest the middle. There are more if the sections differ.
    pub profiles: Vec<FlankTrace>,
    /// Traces across the face, by the distance in mm from the leading face, in the same order.
    pub helices: Vec<FlankTrace>,
}

/// One line on a flank.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlankTrace {
    /// Where it lies, in the abscissa of the other direction.
    pub at: f64,
    /// Points [abscissa, µm of extra material].
    pub points: Vec<[f64; 2]>,
    /// The measured points on it, with the gear's modifications added. There may be none.
    pub measured: Vec<[f64; 2]>,
}

impl Mesh {
    /// The two surfaces of the flanks that this mesh describes.
    pub(crate) fn surfaces(&self) -> Result<Arc<PerGear<Surface>>> {
        self.pair
            .surfaces(&self.engagement, self.pair.geometry.center_error)
    }

    fn finishing(&self, gear: Role) -> Result<Finishing<'_>> {
        let tooth = &self.teeth[gear];
        Ok(Finishing {
            pair: &self.pair,
            gear,
            tooth,
            landmarks: Landmarks::new(&self.pair, &self.engagement, gear, tooth)?,
        })
    }

    /// A gear's measured deviation, if it has one.
    pub(crate) fn measured(&self, gear: Role) -> Result<Option<Measured>> {
        match self.pair.departures.of_flank(gear, Modification::Trace) {
            Some(_) => self.finishing(gear)?.measured(),
            None => Ok(None),
        }
    }

    /// What is doubtful about the measured deviations. One that is refused fails wherever it is needed.
    pub(super) fn trace_warnings(&self) -> impl Iterator<Item = Warning> {
        let measured = Role::BOTH
            .into_iter()
            .filter_map(|gear| self.working().measured(gear).ok()?);
        measured.flat_map(|measured| measured.warnings)
    }

    /// The profile and helix traces of the working flanks.
    pub fn inspection(&self) -> Result<Inspection> {
        let mesh = self.working();
        let surfaces = mesh.surfaces()?;
        let PerGear { pinion, wheel } = PerGear::try_from_fn(|gear| {
            let finishing = mesh.finishing(gear)?;
            let measured = finishing.measured()?;
            let usual = Gauge::usual(&mesh.pair, gear);
            let probe = Probe {
                surface: &surfaces[gear],
                profile: measured.as_ref().map_or(usual, |measured| measured.profile),
                face: Gauge::of_face(&mesh.pair),
                active: finishing.landmarks.active,
                um_per_depth: -1e3 * mesh.pair.geometry.sizes.module,
                measured,
            };
            Result::Ok(probe.inspect())
        })?;
        Ok(Inspection { pinion, wheel })
    }
}

/// One flank on the machine.
struct Probe<'a> {
    surface: &'a Surface,
    measured: Option<Measured>,
    profile: Gauge,
    face: Gauge,
    active: Span,
    um_per_depth: f64,
}

impl Probe<'_> {
    fn inspect(&self) -> FlankInspection {
        let has_own_sections = self.surface.deviation.has_own_sections();
        let outer = OUTER_LINES.into_iter().filter(|_| has_own_sections);
        let traces = |direction: Direction| {
            let shares = [0.5].into_iter().chain(outer.clone());
            let mut traces: Vec<FlankTrace> = Vec::new();
            for trace in shares.map(|share| self.trace(direction, share)) {
                if traces.iter().all(|known| known.at != trace.at) {
                    traces.push(trace);
                }
            }
            traces
        };
        FlankInspection {
            abscissa: self.profile.name(),
            unit: self.profile.along.unit(),
            active: self.active.ends().map(|radius| self.profile.at(radius)),
            profiles: traces(Direction::Profile),
            helices: traces(Direction::Face),
        }
    }

    /// The extra material in µm, at a point that is given by its abscissas.
    fn at(&self, profile: f64, face: f64) -> f64 {
        let radius = self.profile.back(profile, self.active.end);
        self.um_per_depth * self.surface.depth(radius, self.face.back(face, 1.0)) + 0.0
    }

    /// The trace along a direction, at this share of the other one or on the nearest line of a measured grid.
    fn trace(&self, direction: Direction, share: f64) -> FlankTrace {
        let (range, mut at) = match direction {
            Direction::Profile => (
                self.profile.over(self.surface.side.flank),
                self.face.at(share),
            ),
            Direction::Face => (
                self.face.over(Span::new(0.0, 1.0)),
                self.profile.at(self.active.at_share(share)),
            ),
        };
        let trace = self.measured.as_ref().map(|measured| &*measured.trace);
        let trace = trace.filter(|trace| trace.axis(direction).is_some());
        let mut line = trace.map_or(Vec::new(), |trace| trace.line_near(direction, at));
        if trace
            .is_some_and(|trace| trace.fits[0].profile.is_some() && trace.fits[0].face.is_some())
        {
            at = place_of(&line, direction);
        } else if share != 0.5 {
            line.clear();
        }
        let point = |x: f64| match direction {
            Direction::Profile => [x, self.at(x, at)],
            Direction::Face => [x, self.at(at, x)],
        };
        line.retain(|reading| {
            range
                .widened(1e-4 * range.length())
                .holds(direction.of(reading))
        });
        line.sort_by(|a, b| direction.of(a).total_cmp(&direction.of(b)));
        let raw = |reading: &Reading| {
            let [x, smoothed] = point(direction.of(reading));
            [
                x,
                smoothed + trace.map_or(0.0, |trace| trace.residual(reading, direction)),
            ]
        };
        FlankTrace {
            at,
            points: range.points(POINTS).map(point).collect(),
            measured: line.iter().map(raw).collect(),
        }
    }
}
