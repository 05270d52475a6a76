//! The warnings that checking a design gives, before any analysis.

use super::departures::Departures;
use super::module::default_module;
use super::pair::Pair;
use super::sizes::Sizes;
use crate::error::Warning;
use crate::per_gear::{PerGear, Role};

impl Pair {
    /// What was found while the design was checked. [`Tooling::warnings`] adds the cures to its own.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let sizes = &self.geometry.sizes;
        let mut warnings = self.tooling.shape.warnings.clone();
        if let Some(ratio) = sizes.rounded_ratio {
            let PerGear {
                pinion: z1,
                wheel: z2,
            } = sizes.teeth;
            let message = format!(
                "ratio = {ratio} gives no whole wheel: z2 = {z2} is used, a ratio of {:.4}",
                z2 / z1
            );
            warnings.push(Warning::new("rounded_ratio", message));
        }
        warnings.extend(self.not_conjugate());
        warnings.extend(self.tooling.cancelled_deviations());
        warnings.extend(doubtful_units(sizes, &self.departures));
        warnings.extend(self.doubtful_ring_shift());
        warnings.extend(self.pointed_cutter());
        warnings.extend(narrow_face(sizes.face_width, sizes.module));
        warnings.extend(
            self.module_fell_back
                .then(|| default_module("the module is null")),
        );
        warnings.extend(self.stale.as_deref().cloned());
        warnings
    }

    /// The warning that the flanks are not conjugate, and what the results then mean.
    fn not_conjugate(&self) -> Option<Warning> {
        if self.is_conjugate() {
            return None;
        }
        let cause = if self.tooling.is_complementary() {
            let sum = self.geometry.shifts.sum() as f32;
            format!("x1 + x2 = {sum}, and only involutes stay conjugate unless shift_sum = 0")
        } else if self.tooling.has_one_flank {
            "the gears' racks differ in thickness, and only involutes then stay conjugate".into()
        } else {
            "the gears' racks differ, so the flanks are not conjugate".into()
        };
        let message = format!(
            "{cause}. The wheel turns unevenly, and with no load one pair drives at a time. The path, the ψ angles and \
             the contact ratios are those of one pair of teeth alone: see the transmission error and εα as mounted{}",
            self.helix_for_distance().unwrap_or_default()
        );
        Some(Warning::new("not_conjugate", message))
    }

    /// A sentence with the helix angle at which one rack would give the design's center distance with no sum of shifts.
    fn helix_for_distance(&self) -> Option<String> {
        let sizes = &self.geometry.sizes;
        let spur_distance = 0.5 * sizes.teeth.sum().abs() * sizes.module;
        let helix = (spur_distance / sizes.center_distance?).acos().to_degrees();
        let helps =
            self.tooling.is_complementary() && sizes.transverse_module.is_none() && helix <= 60.0;
        let helix = helix.copysign(sizes.helix_degrees);
        helps.then(|| {
            format!(". With helix_angle = {helix:.7} the pair would be conjugate at this distance")
        })
    }

    /// The warning that a ring is shifted toward its pinion, which is seldom meant.
    fn doubtful_ring_shift(&self) -> Option<Warning> {
        let PerGear {
            pinion: x1,
            wheel: x2,
        } = self.geometry.shifts;
        (self.ring.is_some() && x2 > 0.0 && x1 + x2 > 0.0)
            .then(|| Warning::new("doubtful_sign", ring_sign_hint(x2)))
    }

    /// The warning that a ring's cutter comes to a point before it reaches its full depth.
    fn pointed_cutter(&self) -> Option<Warning> {
        let shaper = self.ring.as_ref()?.shaper?;
        let full_depth_radius = self.geometry.reference(Role::Wheel) + self.geometry.shifts.wheel
            - self.tooling.tools.wheel.depth();
        let missed = self.root_radius(Role::Wheel) - full_depth_radius;
        let message = format!(
            "the ring's cutter of {} teeth comes to a point, and cuts {missed:.3} modules less deep than it should",
            shaper.teeth
        );
        (missed > 1e-6).then(|| Warning::new("pointed_cutter", message))
    }
}

pub(super) fn ring_sign_hint(x2: f64) -> String {
    format!(
        "a positive x2 moves a ring's teeth toward its axis, as in ISO 21771. Many catalogues use the opposite \
         sign: if yours does, write x2 = {}",
        -x2 as f32
    )
}

/// Warnings about sizes that are so small that they were probably given in another unit.
fn doubtful_units(sizes: &Sizes, departures: &Departures) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if sizes.helix_degrees != 0.0 && sizes.helix_degrees.abs() < 0.8 {
        let given = sizes.helix_degrees;
        let degrees = given.to_degrees();
        let message = format!(
            "helix_angle = {given} is taken in degrees. If it is in radians, write {degrees:.2}"
        );
        warnings.push(Warning::new("doubtful_unit", message));
    }
    for (key, microns) in departures.depths_um() {
        let key = key.name();
        // No gear is made to a ten-thousandth of its module.
        if microns.abs() < 0.1 * sizes.module {
            let message = format!(
                "{key} = {microns} is taken in µm. If it is in mm, write {}",
                (1e3 * microns) as f32
            );
            warnings.push(Warning::new("doubtful_unit", message));
        }
    }
    warnings
}

/// The warning about a face that is narrower than one module. Such a width was probably given in inches.
fn narrow_face(width: f64, module: f64) -> Option<Warning> {
    (width < module).then(|| {
        let message = format!(
            "face_width = {width} is taken in mm, and is only {:.2} modules. If it is in inches, write \"{width} in\"",
            width / module
        );
        Warning::new("doubtful_unit", message)
    })
}
