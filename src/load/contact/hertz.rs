//! Hertz's line contact (Johnson, Contact Mechanics, section 4.2). The vector kernel inlines these formulas.

use super::Band;
use crate::design::Pair;
use crate::error::{Problem, Result};
use crate::load::kinematics::{Site, at_least};
use std::f64::consts::PI;

/// Hertz's pressure is infinite where a radius vanishes, as at a cycloid's pitch point. For rigid teeth it is
/// taken at this reduced radius there, in modules, with a warning.
pub const LEAST_RADIUS: f64 = 0.01;

/// The constants that turn a force into a pressure. Lengths are in mm and forces in N.
#[derive(Debug, Clone, Copy)]
pub struct Hertz {
    pub module: f64,
    /// The force along the pitch line for each mm of face width, with the dynamic factor.
    pub tangential_load: f64,
    /// Θ = Σ (1 − ν²)/E.
    pub compliance: f64,
}

/// The part of those that does not depend on the load.
#[derive(Debug, Clone, Copy)]
pub struct Elasticity {
    pub module: f64,
    /// Θ = Σ (1 − ν²)/E.
    pub compliance: f64,
}

impl Hertz {
    pub fn elasticity(&self) -> Elasticity {
        Elasticity {
            module: self.module,
            compliance: self.compliance,
        }
    }

    #[inline]
    pub fn new(pair: &Pair) -> Result<Self> {
        let duty = &pair.duty;
        let sizes = &pair.geometry.sizes;
        let torque = 1e3 * duty.required_torque()? * duty.dynamic_factor;
        let compliances = duty
            .bodies
            .iter()
            .map(|body| (1.0 - body.poisson * body.poisson) / body.youngs_modulus);
        Ok(Self {
            module: sizes.module,
            tangential_load: torque
                / (pair.geometry.radii.pinion * sizes.module * sizes.face_width),
            compliance: compliances.sum(),
        })
    }

    /// Fails if the teeth bend by less than the rounding error of their size, or by about as much as their size.
    pub fn check_bends(&self) -> Result<()> {
        if self.tangential_load * self.compliance < 1e-14 * self.module {
            let message =
                "the load is too light to bend the teeth beyond rounding error: check its unit";
            return Err(Problem::new(message).into());
        }
        if self.tangential_load * self.compliance > 0.05 * self.module {
            let message = "the teeth bend too far for a linear model: lower the load, or check the unit of youngs_modulus";
            return Err(Problem::new(message).into());
        }
        Ok(())
    }

    /// p = √(N′/(π Θ ρ)) at a reduced radius in modules, under one of these `parts` of a line load.
    /// It is Czerniec and Kiełbiński, eq. (1).
    #[inline(always)]
    pub fn pressure(&self, radius: f64, line_load: f64, parts: f64) -> f64 {
        (line_load / (parts * PI * self.compliance * self.module * at_least(radius, LEAST_RADIUS)))
            .sqrt()
    }

    /// The band's whole width, 2b = 4 Θ ρ p, from the same equation.
    #[inline(always)]
    pub fn width(&self, radius: f64, pressure: f64) -> f64 {
        4.0 * self.compliance * self.module * at_least(radius, LEAST_RADIUS) * pressure
    }

    /// The band under this transverse normal force for each mm of face width.
    #[inline]
    pub fn band(&self, site: &Site, force: f64) -> Band {
        let pressure = self.pressure(site.radius, force * site.helix_factor, 1.0);
        Band {
            pressure,
            width: self.width(site.radius, pressure),
            radius: self.module * site.radius,
            strips: None,
            is_bounded: true,
        }
    }
}
