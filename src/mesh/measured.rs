//! A measured deviation laid on its flank: its terms, and what is doubtful about it.

use super::gauge::Gauge;
use super::modifications::Finishing;
use crate::design::key::Modification;
use crate::error::{Error, Problem, Result, Warning};
use crate::input::trace_labels::Along;
use crate::input::units::Scale;
use crate::surface::Term;
use crate::surface::trace::{Direction, Reading, Trace};
use crate::value::Value;
use evolute_solvers::Span;
use std::sync::Arc;

/// A trace is refused if it covers less of the active flank than the first share, and warned of under the second. ISO
/// 1328-1 evaluates 95 % of a profile.
const LEAST_COVER: f64 = 0.5;
const FULL_COVER: f64 = 0.949;
/// Its length off the tooth, as a share of the tooth's, at which it is warned of, and at which it is refused.
const NOTABLE_SPILL: f64 = 0.25;
const MOST_SPILL: f64 = 1.0;
/// Points off the flank are left out, for the probe has fallen off the tip or run into the fillet. The nearest stays if
/// more than this share of the flank would otherwise have none.
const BARE_END: f64 = 0.02;
/// In modules: no gear is made as exactly as the first, and none as roughly as the second.
const FINEST_MADE: f64 = 1e-4;
const ROUGHEST_MADE: f64 = 0.1;

/// A fitted trace in µm, with the abscissas that it runs along.
#[derive(Debug, Clone)]
pub struct Measured {
    pub trace: Arc<Trace>,
    pub profile: Gauge,
    pub face: Gauge,
    pub warnings: Vec<Warning>,
}

/// The abscissas of a flank's parts, in one direction.
struct Extents {
    active: Span,
    flank: Span,
    tooth: Span,
}

impl Extents {
    /// The share of the active flank within a range.
    fn cover(&self, range: Span) -> f64 {
        if self.active.length() == 0.0 {
            return 1.0;
        }
        self.active.overlap(range).length().max(0.0) / self.active.length()
    }

    fn spill(&self, range: Span) -> f64 {
        (range.length() - self.tooth.overlap(range).length().max(0.0)) / self.tooth.length()
    }

    fn suits(&self, range: Span) -> bool {
        self.cover(range) > 0.8 && self.spill(range) < NOTABLE_SPILL
    }

    /// Leaves out the readings that are off the flank.
    fn trim(&self, readings: &mut Vec<Reading>, direction: Direction) {
        let flank = self.flank.widened(1e-4 * self.flank.length());
        let abscissas = || readings.iter().map(|reading| direction.of(reading));
        let Some(mut kept) = Span::of(abscissas().filter(|&x| flank.holds(x))) else {
            return;
        };
        let bare = BARE_END * flank.length();
        if kept.start - flank.start > bare {
            let below = abscissas().filter(|&x| x < flank.start);
            kept.start = below.reduce(f64::max).unwrap_or(kept.start);
        }
        if flank.end - kept.end > bare {
            let above = abscissas().filter(|&x| x > flank.end);
            kept.end = above.reduce(f64::min).unwrap_or(kept.end);
        }
        readings.retain(|reading| kept.holds(direction.of(reading)));
    }
}

impl Finishing<'_> {
    /// The gear's measured deviation, if it has one.
    pub fn measured(&self) -> Result<Option<Measured>> {
        let Some(table) = self.value(Modification::Trace) else {
            return Ok(None);
        };
        let along = self.word(Modification::TraceAlong).and_then(Along::named);
        let profile = self.profile_gauge(along, table)?;
        let face = Gauge::of_face(self.pair);
        let mut readings = self.readings(table, along == Some(Along::Face));
        let mut warnings = Vec::new();
        let mut leading = None;
        for (direction, gauge) in Direction::BOTH.into_iter().zip([profile, face]) {
            let range = direction.range(&readings);
            if range.length() > 0.0 {
                warnings.extend(self.check_range(range, gauge)?);
                self.extents(gauge).trim(&mut readings, direction);
                leading = leading.or(Some(gauge));
            }
        }
        let leading = leading.ok_or_else(|| self.refusal("all its points lie at one place"))?;
        warnings.extend(self.check_values(&readings)?);
        let cutoff = self.number(Modification::TraceSmoothing);
        let cutoff = cutoff.map(|mm| mm / leading.mm_per_unit());
        let trace = Trace::fitted(readings, cutoff).map_err(|_| {
            self.refusal(
                "too few of its points lie on the flank, or they form no grid: they must lie on lines along the \
                 profile or across the face, each over most of its length",
            )
        })?;
        Ok(Some(Measured {
            trace,
            profile,
            face,
            warnings,
        }))
    }

    fn key_name(&self) -> &'static str {
        Modification::Trace.of(self.gear).name()
    }

    fn refusal(&self, message: impl Into<String>) -> Error {
        Problem::about(self.key_name(), message).into()
    }

    fn gauge(&self, along: Along) -> Option<Gauge> {
        Gauge::new(self.pair, self.gear, self.tooth, along)
    }

    fn profile_gauge(&self, along: Option<Along>, table: &Value) -> Result<Gauge> {
        let usual = Gauge::usual(self.pair, self.gear);
        match along {
            Some(Along::Face) if matches!(table, Value::Rows(_)) => Err(self.refusal(
                "a grid has the face in its second column, so deviation_along names the first",
            )),
            None | Some(Along::Face) => Ok(usual),
            Some(along) => self.gauge(along).ok_or_else(|| {
                let owner = match along {
                    Along::Height => "a rack",
                    Along::RollLength | Along::RollAngle => "an involute gear",
                    _ => "a round gear",
                };
                let [word, usual] = [along.word(), usual.name()];
                self.refusal(format!(
                    "only {owner} is measured by {word}: give the trace by {usual}"
                ))
            }),
        }
    }

    /// The table's rows in µm, with places from the leading face.
    fn readings(&self, table: &Value, is_of_face: bool) -> Vec<Reading> {
        let unit = self.word(Modification::TraceUnit).unwrap_or("µm");
        let scale = Scale::between(unit, "µm").unwrap_or(Scale::SAME).0;
        let reading = |profile: f64, face: f64, value: f64| Reading {
            profile,
            face,
            value: scale * value,
        };
        let width = self.pair.geometry.sizes.face_width;

        let mut readings: Vec<Reading> = match table {
            Value::Points(rows) if is_of_face => rows
                .iter()
                .map(|row| reading(0.0, row[0], row[1]))
                .collect(),
            Value::Points(rows) => rows
                .iter()
                .map(|row| reading(row[0], 0.0, row[1]))
                .collect(),
            Value::Rows(rows) => rows
                .iter()
                .map(|row| reading(row[0], row[1], row[2]))
                .collect(),
            _ => Vec::new(),
        };
        // Some machines count from the middle of the face.
        let places = Direction::Face.range(&readings);
        if places.middle().abs() < 0.1 * places.length() {
            readings
                .iter_mut()
                .for_each(|reading| reading.face += 0.5 * width);
        }
        readings
    }

    fn extents(&self, gauge: Gauge) -> Extents {
        let tooth = self.tooth;
        let over = |radii: Span| match gauge.along {
            Along::Face => gauge.over(Span::new(0.0, 1.0)),
            _ => gauge.over(radii),
        };
        Extents {
            active: over(self.landmarks.active),
            flank: over(Span::new(tooth.form_radius(), tooth.edge_start_radius())),
            tooth: over(Span::new(tooth.root_radius(), tooth.tip_radius())),
        }
    }

    /// Refuses a trace that is far from its flank, and warns of one that is too short or too long.
    fn check_range(&self, range: Span, gauge: Gauge) -> Result<Option<Warning>> {
        let extents = self.extents(gauge);
        let cover = extents.cover(range);
        let spill = extents.spill(range);
        if cover >= FULL_COVER && spill < NOTABLE_SPILL {
            return Ok(None);
        }
        let facts = format!(
            "its {} runs from {:.3} to {:.3}, and that of the active flank from {:.3} to {:.3} {}",
            gauge.name(),
            range.start,
            range.end,
            extents.active.start,
            extents.active.end,
            gauge.along.unit()
        );
        let hint = if extents.suits(range) {
            String::new()
        } else {
            self.hint(range, gauge)
        };
        if cover < LEAST_COVER || spill > MOST_SPILL {
            return Err(self.refusal(format!("does not fit the gear: {facts}{hint}")));
        }
        let key = self.key_name();
        Ok(Some(if cover < FULL_COVER {
            let message = format!(
                "{key} covers only {:.0} % of the active flank, and is continued from its ends: {facts}{hint}",
                (100.0 * cover).floor()
            );
            Warning::new("short_trace", message)
        } else {
            let message = format!(
                "{key} runs well off the tooth, and those points are left out: {facts}{hint}"
            );
            Warning::new("long_trace", message)
        }))
    }

    /// The other ways to read a range, in which it would suit the flank.
    fn hint(&self, range: Span, gauge: Gauge) -> String {
        let others = Along::all()
            .filter(|&along| along != gauge.along)
            .filter_map(|along| self.gauge(along));
        let others = others.filter(|&other| self.extents(other).suits(range));
        let words: Vec<&str> = others.map(|other| other.along.word()).collect();
        let in_inches = Span::new(25.4 * range.start, 25.4 * range.end);
        if !words.is_empty() {
            format!(
                ". It would fit with {}_along = {}",
                self.key_name(),
                words.join(" or ")
            )
        } else if self.extents(gauge).suits(in_inches) {
            ". If it is in inches, write [in] in the header of its file".into()
        } else {
            String::new()
        }
    }

    /// Refuses or questions deviations that seem to be in another unit.
    fn check_values(&self, readings: &[Reading]) -> Result<Option<Warning>> {
        let greatest = readings
            .iter()
            .map(|reading| reading.value.abs())
            .fold(0.0, f64::max);
        let modules = self.modules(greatest);
        let key = self.key_name();
        let size = format!("reaches {} µm", greatest as f32);
        if modules > 1.0 {
            return Err(self.refusal(format!(
                "{size}, and must be at most one module: check its unit"
            )));
        }
        let is_stated = self.word(Modification::TraceUnit).is_some();
        let message = if modules > ROUGHEST_MADE {
            format!("{key} {size}, which is {modules:.2} modules: check its unit")
        } else if modules > 0.0 && modules < FINEST_MADE && !is_stated {
            format!("{key} is taken in µm, and only {size}. If it is in mm, give {key}_unit = mm")
        } else {
            return Ok(None);
        };
        Ok(Some(Warning::new("doubtful_unit", message)))
    }

    /// The terms of the measured deviation.
    pub(super) fn measured_terms(&self) -> Result<Vec<Term>> {
        let Some(Measured {
            trace,
            profile,
            face,
            ..
        }) = self.measured()?
        else {
            return Ok(Vec::new());
        };
        let depth_per_um = -self.modules(1.0);
        let mut terms = Vec::new();
        for fit in &trace.fits {
            let own = fit.clone();
            let depth = move |radius: f64, place: f64| {
                depth_per_um * own.at(profile.at(radius), face.at(place))
            };
            let Some(axis) = &fit.profile else {
                terms.push(Term::across_face(move |place| depth(0.0, place)));
                continue;
            };
            let term = match fit.face {
                Some(_) => Term::over_flank(depth),
                None => Term::along_profile(move |radius| depth(radius, 0.5)),
            };
            let ends = axis
                .range
                .ends()
                .map(|end| profile.back(end, self.landmarks.active.end));
            let radius_per_unit = (ends[1] - ends[0]).abs() / axis.range.length();
            terms.push(
                term.with_breaks(ends)
                    .with_waves(radius_per_unit * axis.finest()),
            );
        }
        Ok(terms)
    }
}

impl Measured {
    /// The cut-off length in mm that `deviation_smoothing` would replace. The points' spacing bounds it from below.
    pub fn cutoff_mm(&self) -> f64 {
        let of = |direction: Direction, gauge: Gauge| {
            let axis = self.trace.axis(direction)?;
            Some(axis.cutoff.max(axis.spacing) * gauge.mm_per_unit())
        };
        of(Direction::Profile, self.profile)
            .or(of(Direction::Face, self.face))
            .unwrap_or(0.0)
    }
}
