//! The module, where it is needed before the pair is checked.

use super::given::Design;
use super::key::{Key, MODULE_KEYS};
use crate::error::Warning;

impl Design {
    /// The normal module in mm, if any key gives it.
    #[inline]
    pub(crate) fn given_module(&self) -> Option<f64> {
        let number = |key: Key| self.value(key)?.as_number();
        let helix_degrees = || number(Key::HelixAngle).unwrap_or(0.0);
        number(Key::Module)
            .or_else(|| Some(25.4 / number(Key::DiametralPitch)?))
            .or_else(|| Some(number(Key::CircularPitch)? / std::f64::consts::PI))
            .or_else(|| {
                Some(normal_module(
                    number(Key::TransverseModule)?,
                    helix_degrees(),
                ))
            })
    }

    /// Whether a change of a key changes the normal module, while these keys are `varied`.
    pub(super) fn sets_module(&self, key: Key, varied: &[Key]) -> bool {
        let is_transverse =
            self.has(Key::TransverseModule) || varied.contains(&Key::TransverseModule);
        MODULE_KEYS.contains(&key) || key == Key::HelixAngle && is_transverse
    }
}

/// mn = mt cos β.
pub(crate) fn normal_module(transverse_module: f64, helix_degrees: f64) -> f64 {
    transverse_module * helix_degrees.to_radians().cos()
}

/// The warning that the module fell back to its default, for this reason.
pub(crate) fn default_module(reason: &str) -> Warning {
    let message = format!("{reason}, so module = 1 mm is used: give the module");
    Warning::new("default_module", message)
}
