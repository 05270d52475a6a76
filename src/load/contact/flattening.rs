//! What a force does to two flanks: how far they come together, and where the force then acts.

use super::Elasticity;
use crate::load::kinematics::{Helix, Line, Meeting};
use evolute_solvers::complementarity::Response;
use std::f64::consts::FRAC_2_PI;
use std::sync::Arc;

/// The same in pure numbers, which serve for any material, module and helix. The *load* is the force times Θ/(√G cos γ), as a length in
/// modules.
#[derive(Debug, Clone, Copy)]
pub struct Survey {
    /// The approach over the load, and the approach's derivative by the load.
    pub secant: f64,
    pub tangent: f64,
    /// See [`Flattening::dip`], but in modules.
    pub dip: f64,
    pub line: Line,
    /// The band's peak pressure is at most about this, times the root of the load, over Θ/(√G cos γ).
    pub peak: f64,
    /// Its width in modules along the flank is about this, times the root of the load.
    pub width: f64,
}

impl Survey {
    /// The one that lies this share of the way to another.
    #[inline]
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let straight = |from: f64, to: f64| from + share * (to - from);
        Self {
            secant: straight(self.secant, other.secant),
            tangent: straight(self.tangent, other.tangent),
            dip: straight(self.dip, other.dip),
            line: self.line.toward(&other.line, share),
            peak: self.peak.max(other.peak),
            width: straight(self.width, other.width),
        }
    }
}

impl Elasticity {
    /// Θ/(√G cos γ), in 1/MPa: what a helical contact has for Θ in its transverse section.
    #[inline]
    pub fn transverse(&self, helix: Helix) -> f64 {
        self.compliance * helix.factor / helix.tilt_cos
    }

    /// The load of a force in N/mm.
    #[inline]
    pub fn load(&self, helix: Helix, force: f64) -> f64 {
        self.transverse(helix) * force / self.module
    }

    /// The flattening under a force, from the survey at its load.
    #[inline]
    pub fn flattening(&self, helix: Helix, force: f64, survey: &Survey) -> Flattening {
        // Distances across a helical contact line are shorter, and the kernel is the greater for it.
        let shortened = if helix.factor < 1.0 {
            -FRAC_2_PI * helix.factor.ln()
        } else {
            0.0
        };
        Flattening {
            force,
            dip: self.module * survey.dip,
            secant: self.transverse(helix) * (survey.secant + shortened),
            tangent: self.transverse(helix) * (survey.tangent + shortened),
            line: survey.line,
            spots: Vec::new(),
            sharing: None,
            load: self.load(helix, force),
        }
    }
}

/// What a force does to a pair of flanks.
#[derive(Debug, Clone)]
pub struct Flattening {
    /// The force in N/mm that it was found for.
    pub force: f64,
    /// How much narrower the gap is, in mm, than the scan of the flank had found. A worn flank can hide a dip.
    pub dip: f64,
    /// The approach in mm over that force, and the approach's derivative by the force.
    pub(super) secant: f64,
    pub(super) tangent: f64,
    /// The line through the center of the pressure.
    pub line: Line,
    /// The cells that touch. There are none if Hertz's formulas were used.
    pub spots: Vec<Spot>,
    /// How those cells share the force, and that force as the length that they share.
    pub sharing: Option<Arc<Response>>,
    pub load: f64,
}

/// A cell that touches.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub meeting: Meeting,
    /// Its width along the flank in mm, and its pressure in MPa.
    pub width: f64,
    pub pressure: f64,
    /// Its share of the force.
    pub share: f64,
}

impl Flattening {
    /// The approach over the force, at a force near the one that it was found for. This is exact for Hertz's.
    pub fn compliance(&self, force: f64) -> f64 {
        self.secant - (self.secant - self.tangent) * (force / self.force).ln().clamp(-6.0, 1.5)
    }

    /// The approach's derivative by the force, likewise.
    pub fn tangent(&self, force: f64) -> f64 {
        let is_near = (-6f64).exp() * self.force < force && force < 1.5f64.exp() * self.force;
        self.compliance(force)
            - if is_near {
                self.secant - self.tangent
            } else {
                0.0
            }
    }
}
