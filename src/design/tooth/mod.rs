//! The `tooth` kind of rack: the one that cuts a given flank, tooth or gear.

mod center;
mod gear;
mod sides;
mod source;

use super::given::Design;
use super::given_tooth::GivenTooth;
use super::key::{Key, Property};
use super::reader::Reader;
use super::shape::Shape;
use super::words::Kind;
use crate::error::{Result, Warning};
use evolute_profiles::Rack;
use evolute_profiles::rack::tooth::{Recovered, Refusal};
use gear::Gear;
use sides::Sides;
use std::sync::Arc;

type Point = [f64; 2];

/// At this error of the fit, in modules, the points get a warning.
const ROUGH: f64 = 2e-3;
/// At this error they are refused, because they are not one flank.
const SCATTERED: f64 = 0.03;
/// Two sides that differ by more than this, in modules and beyond their scatter, are two flanks.
const ASYMMETRIC: f64 = 2e-3;
/// The least difference of height, in modules, that gets a warning.
const NOTABLE: f64 = 0.02;

impl Design {
    /// Whether a flank of it is recovered from a tooth.
    #[doc(hidden)]
    pub fn has_tooth(&self) -> bool {
        let tells_of_tooth = |key: Key| match key.unprefixed().1 {
            Key::Kind => self.value(key) == Some(&Kind::Tooth.into()),
            Key::ToothOf | Key::ToothSide | Key::ToothCenter => self.has(key),
            _ => false,
        };
        self.keys().any(tells_of_tooth)
    }
}

pub fn build(reader: &mut Reader) -> Result<Shape> {
    let side = usize::from(reader.take_word(Key::ToothSide) == "left");
    let expected = Gear::read(reader)?;
    let source::Found {
        key,
        gear,
        center,
        points,
        mut warnings,
    } = source::find(reader, &expected)?;
    let sides = Sides::new(&points, &gear);
    let recover = |side: usize| gear.setting().recover(sides.of(side));
    let refusal = |Refusal { radius, reason }| {
        format!(
            "no rack can cut this tooth: at a radius of {:.3} mm, its flank {reason}",
            gear.module * radius.abs()
        )
    };
    let found = recover(side).map_err(|fault| reader.fail(key, refusal(fault)))?;
    let other = sides.has_both().then(|| recover(1 - side).ok()).flatten();
    let tooth = GivenTooth {
        gear: gear.index,
        teeth: gear.teeth,
        center,
        thickness: other
            .as_ref()
            .map(|other| gear.pinion_thickness(found.half_thickness + other.half_thickness)),
        samples: sides.of(side).to_vec(),
        followed: found.followed.clone(),
        module: gear.module,
        reference_radius: gear.reference_radius(),
    };
    let rough =
        check_fit(&tooth, found.rack.max_error()).map_err(|message| reader.fail(key, message))?;
    warnings.extend(rough);
    warnings.extend(flank_warnings(&tooth, &found, &gear, sides.top));
    warnings.extend(tip_warning(reader.design, &gear, sides.top).filter(|_| sides.has_both()));
    let other = other.filter(|_| !reader.design.has_coast());
    warnings.extend(other.and_then(|other| asymmetry(&found, &other, &gear)));

    gear.keep(reader);
    reader.keep(Key::Points, points);
    reader.keep(Key::PointsUnit, "mm");
    reader.keep(Key::ToothCenter, [0.0; 2]);
    Ok(Shape {
        tooth: Some(Arc::new(tooth)),
        warnings,
        ..Shape::of_points(found.rack)
    })
}

/// Judges the greatest `error` of the fit, in modules. It gives a warning for rough points, or the reason to refuse
/// scattered ones.
fn check_fit(tooth: &GivenTooth, error: f64) -> std::result::Result<Option<Warning>, String> {
    let worst = tooth
        .followed
        .iter()
        .max_by(|a, b| a.excess.abs().total_cmp(&b.excess.abs()));
    let worst = worst.unwrap_or(&tooth.followed[0]);
    let miss = format!(
        "at a radius of {:.3} mm, a point lies {:.1} µm off",
        0.5 * tooth.diameter_mm(&worst.sample),
        1e3 * tooth.module * worst.excess.abs()
    );
    if error > SCATTERED {
        return Err(format!(
            "{miss} any flank that a rack can cut: check it, the center and the teeth"
        ));
    }
    Ok((error > ROUGH).then(|| {
        let message = format!("{miss} the smoothed flank, whose curvature is uncertain");
        Warning::new("rough_points", message)
    }))
}

/// Warnings about the parts of the tooth that the recovered flank does not cover, between the mate's deepest reach
/// and the `top`.
fn flank_warnings(tooth: &GivenTooth, found: &Recovered, gear: &Gear, top: f64) -> Vec<Warning> {
    let [low, high] = tooth.diameters_mm();
    let mut warnings = Vec::new();
    if top - tooth.followed[tooth.followed.len() - 1].sample.radius > 2.0 * NOTABLE {
        let message = format!(
            "the tooth turns away from its flank at a diameter of {high:.3} mm, as a rounded or chamfered tip does. \
             That part is left out, and the flank is continued: edge_radius rounds the tips"
        );
        warnings.push(Warning::new("rounded_points", message));
    }
    if found.depth < 0.8 * gear.addendum {
        let message = format!(
            "the flank begins at a diameter of {low:.3} mm, where the rack is only {:.2} modules deep. Beyond that the \
             rack is a guess, and so is any undercut",
            found.depth
        );
        warnings.push(Warning::new("short_points", message));
    }
    warnings
}

/// The warning that the tooth's `top` is not where the design has its tip.
fn tip_warning(design: &Design, gear: &Gear, top: f64) -> Option<Warning> {
    let higher = top - gear.tip_radius();
    let is_shortened = design.value(Key::TipShortening) == Some(&true.into());
    (higher.abs() > NOTABLE && !is_shortened).then(|| {
        let [given, used] = [top, gear.tip_radius()].map(|radius| 2.0 * gear.module * radius.abs());
        let message = format!(
            "the given {} has a tip diameter of {given:.3} mm, and the design one of {used:.3} mm, which is used. If the \
             gear is shifted, give x{} = {:.3} with shift_sum = 0, and otherwise {} = {given:.3}",
            gear.index.name(),
            gear.index as usize + 1,
            gear.shift + higher,
            Property::TipDiameter.of(gear.index).name()
        );
        Warning::new("tooth_sizes", message)
    })
}

/// The warning that the tooth's two sides differ by more than their scatter explains.
fn asymmetry(own: &Recovered, other: &Recovered, gear: &Gear) -> Option<Warning> {
    let [low, high] = other.rack.range();
    let shared = own
        .rack
        .misses()
        .map(|[height, _]| height)
        .filter(|height| (low..high).contains(height));
    let difference =
        |height: f64| (own.rack.at(height).offset - other.rack.at(height).offset).abs();
    let most = shared.map(difference).fold(0.0, f64::max);
    (most > ASYMMETRIC + 4.0 * own.rack.rms_error()).then(|| {
        let message = format!(
            "the tooth's two sides differ by up to {:.0} µm, and only one is used. For both, give coast.kind = tooth",
            1e3 * gear.module * most
        );
        Warning::new("asymmetric_tooth", message)
    })
}
