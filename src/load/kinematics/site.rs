//! One point of contact: its curvatures and speeds.
//!
//! This is the only statement of those formulas. The scalar searches and the vector kernel both inline it.
//! With q = (x/y′)(ds/dx), the contact runs along the flanks at v₁ = v₀(1 + q/r₁) and v₂ = v₀(1 − q/r₂) per
//! unit of travel (1/r₂ is negative for a ring, and zero for a rack), where v₀ = 1/(cos θ · ds/dx).

use crate::per_gear::PerGear;
use evolute_profiles::Touch;

/// Where the path folds, the flanks osculate. This radius stands in for infinity.
const GREATEST_RADIUS: f64 = 1e6;
/// The contact is never taken as slower on a flank than this share of v₀, so that wear stays finite.
const LEAST_PACE: f64 = 1e-3;

/// The geometry at one point of contact, in modules and per unit of the rack's travel.
#[derive(Debug, Clone, Copy)]
pub struct Site {
    /// cos θ: the normal's lever arm over the working radius.
    pub cos: f64,
    /// Each flank's transverse curvature, convex positive.
    pub curvatures: PerGear<f64>,
    /// The reduced radius across the contact line.
    pub radius: f64,
    /// The contact's speed along each flank.
    pub speeds: PerGear<f64>,
    pub sliding: f64,
    /// The load for a unit of contact line over the force for a unit of face width, written 1/√G. A helical line
    /// is longer than the face is wide, so this is under one.
    pub helix_factor: f64,
    /// cos γ, of the normal's angle to the transverse plane.
    pub tilt_cos: f64,
}

/// Whichever is the greater; unlike `f64::max` it is one instruction, and passes on a NaN in `x`.
#[inline(always)]
pub fn at_least(x: f64, floor: f64) -> f64 {
    if x < floor { floor } else { x }
}

impl Site {
    /// (v₁ − v₂)/v₁ and (v₂ − v₁)/v₂.
    pub fn specific_sliding(&self) -> PerGear<f64> {
        let speeds = self.speeds;
        PerGear::from_fn(|gear| (speeds[gear] - speeds[gear.mate()]) / speeds[gear])
    }

    /// The site of a touch between two gears whose working circles have these curvatures, 1/r₁ and 1/r₂.
    #[inline(always)]
    pub fn new(touch: &Touch, PerGear { pinion, wheel }: PerGear<f64>, tan_helix: f64) -> Self {
        let secant = (1.0 + touch.slope * touch.slope).sqrt();
        let rate = at_least(touch.travel_rate.abs(), 1e-9).copysign(touch.travel_rate);
        // Divisions are what the vector kernel waits for, so one serves for two.
        let inverse = 1.0 / (secant * rate);
        let cos = rate * inverse;
        let v0 = secant * secant * inverse;
        let sin = touch.slope * cos;
        let q = touch.along * rate;
        let paces = PerGear::new(
            at_least(1.0 + q * pinion, LEAST_PACE),
            at_least(1.0 - q * wheel, LEAST_PACE),
        );
        let speeds = PerGear::new(v0 * paces.pinion, v0 * paces.wheel);
        let turning = touch.bend * cos * cos / rate;
        let mut helix_factor = 1.0;
        let mut tilt_cos = 1.0;
        if tan_helix != 0.0 {
            tilt_cos = 1.0 / (1.0 + (tan_helix * cos).powi(2)).sqrt();
            helix_factor = 1.0 / (1.0 + (tan_helix * tilt_cos * (v0 - sin)).powi(2)).sqrt();
        }
        let both = pinion + wheel;
        let radius = speeds.pinion
            * speeds.wheel
            * secant
            * (1.0 / touch.slope)
            * (helix_factor * helix_factor / (both * tilt_cos));
        Self {
            cos,
            curvatures: PerGear::new(
                (pinion + turning) / speeds.pinion,
                (wheel - turning) / speeds.wheel,
            ),
            radius: -at_least(-radius, -GREATEST_RADIUS),
            speeds,
            sliding: both * secant * touch.along.abs(),
            helix_factor,
            tilt_cos,
        }
    }

    /// The site of two flanks with these curvatures, whose surfaces move along their common tangent at speeds
    /// that differ by `sliding`. The helix's factors stay.
    ///
    /// The normal turns alike on both flanks, so κ₁v₁ + κ₂v₂ is the gears' relative `rotation`, 1/r₁ + 1/r₂.
    pub fn between(&self, curvatures: PerGear<f64>, sliding: f64, rotation: f64) -> Self {
        let both = at_least(curvatures.pinion + curvatures.wheel, 1.0 / GREATEST_RADIUS);
        let speeds = PerGear::new(
            rotation + curvatures.wheel * sliding,
            rotation - curvatures.pinion * sliding,
        );
        Self {
            curvatures,
            radius: self.helix_factor * self.helix_factor / (both * self.tilt_cos),
            speeds: speeds.map(|speed| at_least((speed / both).abs(), LEAST_PACE).copysign(speed)),
            sliding: sliding.abs(),
            ..*self
        }
    }
}
