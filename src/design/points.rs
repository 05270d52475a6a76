//! The `points` kind of rack: where its points come from, and what may be wrong with them.

use super::key::{Key, MODULE_KEYS};
use super::points_unit::{self, InModules};
use super::reader::Reader;
use super::shape::{Shape, blame};
use crate::error::{Result, Warning};
use crate::input::points::Flank;
use crate::value::Value;
use evolute_profiles::rack::Points;
use std::path::Path;
use std::sync::Arc;

/// Where a design has its points.
pub enum Source<'a> {
    Listed(&'a [[f64; 2]]),
    File(&'a Path),
}

/// The source of the points, and its key.
pub fn source<'a>(reader: &mut Reader<'a>) -> Result<(Key, Source<'a>)> {
    reader.at_most_one(Key::File, Key::Points);
    let key = if reader.design.has(Key::Points) {
        Key::Points
    } else {
        Key::File
    };
    let given = reader.required(key);
    // A refused unit or module must end the reading here.
    for key in [Key::PointsUnit].into_iter().chain(MODULE_KEYS) {
        reader.given(key);
    }
    reader.finish()?;
    if let Some(Value::Points(points)) = given {
        return Ok((key, Source::Listed(points)));
    }
    let path = Path::new(given.and_then(Value::as_text).unwrap_or(""));
    std::fs::metadata(path)
        .map_err(|error| reader.fail(key, format!("cannot read the file: {error}")))?;
    Ok((key, Source::File(path)))
}

/// At this error of the fit, in modules, the points get a warning.
const ROUGH: f64 = 1e-3;
/// At this error they are refused, because they are not one flank.
const SCATTERED: f64 = 0.05;
/// Only a tip radius has a slope as steep as this.
const STEEP: f64 = 2.5;

/// Reads the points, checks that they cover the tool, and fits a flank to them.
pub fn build(reader: &mut Reader, reach: f64) -> Result<Shape> {
    let addendum = reader.number(Key::Addendum);
    let (key, source) = source(reader)?;
    let flank = match source {
        Source::Listed(points) => Flank::without_unit(points.to_vec()),
        Source::File(path) => crate::input::points::read(path)?,
    };
    let InModules {
        mut points,
        origin,
        warning,
    } = points_unit::convert(flank, reader, key)?;
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup();
    let [first, last] =
        [points.first(), points.last()].map(|point| point.copied().unwrap_or_default());
    let low = first[0];
    let high = last[0];
    let rise = last[1] - first[1];
    let extent = high.min(-low);
    let span = format!("the points run from x = {} to {}", low as f32, high as f32);
    let guess = points_unit::guess(reader.design, extent, addendum, reach);
    let doubtful = guess.fits_length || extent > 1.25 * reach;
    let is_stated = origin.is_some();
    let advice = origin.unwrap_or(guess.advice);
    let unit_question = format!("{span} modules, and the tool to ±{reach}. {advice}");
    const OF_TOOTH: &str = ". If they are a gear's tooth, give kind = tooth";
    if extent > 1.9 * reach {
        return Err(reader.fail(key, unit_question + OF_TOOTH));
    }
    if extent < 0.99 * addendum {
        let swapped = rise.abs() >= 1.98 * addendum;
        let advice = if swapped {
            "x is the height. Are the columns swapped?"
        } else {
            &advice
        };
        let message =
            format!("{span} modules, and must cover the addendum, ±{addendum}. {advice}{OF_TOOTH}");
        return Err(reader.fail(key, message));
    }
    let rack = Points::fit(&points, addendum).map_err(|error| blame(error, reader, key))?;
    let mut warnings = check_fit(&rack, &points).map_err(|message| reader.fail(key, message))?;
    if doubtful && !is_stated {
        warnings.push(Warning::new("doubtful_unit", unit_question));
    }
    if extent < 0.99 * reach {
        let message = format!("{span}: the flank is continued along its tangents to ±{reach}");
        warnings.push(Warning::new("short_points", message));
    }
    if rack.max_error() > ROUGH {
        let message = format!(
            "{} the smoothed flank, whose curvature is uncertain",
            worst_point(&rack)
        );
        warnings.push(Warning::new("rough_points", message));
    }
    warnings.extend(warning);
    reader.keep(Key::Points, points);
    // A stored result holds the points in modules. It states that unit, so that reading it again gives no warning
    // about the unit.
    if doubtful && is_stated {
        reader.keep(Key::PointsUnit, "modules");
    }
    Ok(Shape {
        warnings,
        ..Shape::of_points(Arc::new(rack))
    })
}

/// Checks a `rack` against the sorted `points` that it was fitted to. It gives the warnings about their shape, or the
/// reason to refuse them.
fn check_fit(rack: &Points, points: &[[f64; 2]]) -> std::result::Result<Vec<Warning>, String> {
    let first = points[0];
    let last = points[points.len() - 1];
    let gap = gap(points);
    // A drawing gives a line by its two ends and an arc by many points. The arcs would then bend the fitted line.
    let is_steep = |two: &[[f64; 2]]| {
        two[1][0] > two[0][0] && two[1][1] - two[0][1] > STEEP * (two[1][0] - two[0][0])
    };
    if let Some([from, to]) = gap
        && to - from > 0.6
        && points.windows(2).any(is_steep)
    {
        return Err(gap_message([from, to]));
    }
    if rack.max_error() > SCATTERED {
        return Err(format!(
            "{} any smooth curve: check it, and give one flank only",
            worst_point(rack)
        ));
    }
    if last[1] - first[1] < 0.0 {
        return Err(
            "y falls as x rises, so this is the opposite flank: change the sign of y".into(),
        );
    }

    let mut warnings = Vec::new();
    let ends = rack.range().into_iter().zip([first[0], last[0]]);
    let cuts: Vec<String> = ends
        .filter(|(kept, given)| kept != given)
        .map(|(kept, _)| (kept as f32).to_string())
        .collect();
    if !cuts.is_empty() {
        let message = format!(
            "the points turn sharply beyond x = {}, as a tip radius or a chamfer does, and those are left out: the \
             flank is continued along its tangent, and tool_radius rounds the tool",
            cuts.join(" and ")
        );
        warnings.push(Warning::new("rounded_points", message));
    }
    warnings.extend(gap.map(|gap| Warning::new("sparse_points", gap_message(gap))));
    if let Some(height) = rack.corner_height() {
        let message = format!(
            "the points have a corner, or turn too sharply to follow, near x = {height:.3}: that is smoothed, so \
             curvature, pressure and life are unreliable"
        );
        warnings.push(Warning::new("cornered_points", message));
    }
    Ok(warnings)
}

/// The start of a sentence about the point that lies furthest from the fitted flank.
fn worst_point(rack: &Points) -> String {
    format!(
        "the point at x = {} lies {:.4} modules off",
        rack.max_error_height() as f32,
        rack.max_error()
    )
}

fn gap_message(gap: [f64; 2]) -> String {
    let [from, to] = gap.map(|x| x as f32);
    format!(
        "no point lies between x = {from} and {to}, so the curvature there is a guess: add some, even along a line"
    )
}

/// The widest step between sorted points, if it is wide and far wider than most.
fn gap(points: &[[f64; 2]]) -> Option<[f64; 2]> {
    let width = |step: &[f64; 2]| step[1] - step[0];
    let mut steps: Vec<_> = points
        .windows(2)
        .map(|two| [two[0][0], two[1][0]])
        .filter(|step| width(step) > 0.0)
        .collect();
    steps.sort_by(|a, b| width(a).total_cmp(&width(b)));
    steps
        .last()
        .copied()
        .filter(|widest| width(widest) > (4.0 * width(&steps[steps.len() / 2])).max(0.3))
}
