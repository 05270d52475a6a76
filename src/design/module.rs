//! The module, where it is needed before the pair is checked.

use super::given::Design;
use super::key::Key;
use crate::error::Warning;

impl Design {
    /// The module in mm, if it or the diametral pitch is given.
    pub(crate) fn given_module(&self) -> Option<f64> {
        let number = |key: Key| self.value(key)?.as_number();
        let of_pitch = || number(Key::DiametralPitch).map(|pitch| 25.4 / pitch);
        number(Key::Module).or_else(of_pitch)
    }
}

/// The warning that the module fell back to its default, for this reason.
pub(crate) fn default_module(reason: &str) -> Warning {
    let message = format!("{reason}, so module = 1 mm is used: give the module");
    Warning::new("default_module", message)
}
