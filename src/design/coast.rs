//! The `[coast]` section: the other flank of an asymmetric tooth, whose keys are laid over those of `[rack]`.

use super::given::Design;
use super::key::{Key, Shaping};
use super::kinds;
use super::reader::{Reader, Settings};
use super::shape::{Shape, blame};
use super::supersede::foreign_keys;
use crate::error::{Error, Result};
use evolute_profiles::Flank;

/// The coast flank as it is read.
pub(super) struct Coast {
    pub kind: &'static str,
    pub shape: Shape,
    pub flank: Flank,
    pub settings: Settings,
}

impl Design {
    /// The same design with symmetric teeth.
    pub(crate) fn without_coast(mut self) -> Self {
        Shaping::ALL
            .iter()
            .for_each(|&shaping| self.clear(Key::Coast(shaping)));
        self.clear(Key::WorkingFlank);
        self
    }

    /// The design whose rack is this one's coast flank.
    fn coast_as_rack(&self) -> Self {
        let mut own = Self::new();
        for &shaping in Shaping::ALL {
            own.set(shaping.key(), self.slot(Key::Coast(shaping)).clone());
        }
        for parameter in self.parameters_of(true) {
            own.set_parameter(
                parameter.of_flank(false),
                self.slot(Key::Parameter(parameter)).clone(),
            );
        }
        // Keys that the drive flank's kind does not take imply a kind of their own.
        let drive = kinds::choose(&mut Reader::new(self));
        if !own.has(Key::Kind) && foreign_keys(drive.as_str()).any(|key| own.has(key)) {
            let implied = kinds::choose(&mut Reader::new(&own));
            own.put(Key::Kind, implied.into());
        }
        let mut coast = self.clone().with_overrides(&own);
        if coast.has_tooth() && !own.has(Key::ToothSide) {
            let is_left = self.value(Key::ToothSide) == Some(&"left".into());
            coast.put(
                Key::ToothSide,
                if is_left { "right" } else { "left" }.into(),
            );
        }
        coast
    }
}

impl Coast {
    /// Builds the flank for heights within `reach` of the datum line.
    pub fn read(design: &Design, reach: f64) -> Result<Self> {
        Self::of_rack(&design.coast_as_rack(), reach).map_err(renamed)
    }

    fn of_rack(design: &Design, reach: f64) -> Result<Self> {
        let reader = &mut Reader::new(design);
        let kind = kinds::choose(reader);
        let mut shape = kind.build(reader, reach)?;
        let flank = Flank::new(shape.rack.clone(), reach)
            .map_err(|fault| blame(fault, reader, kind.shaping_key(design)))?;
        for warning in &mut shape.warnings {
            warning.message.insert_str(0, "on the coast flank, ");
        }
        let settings = reader
            .settings
            .drain(..)
            .filter_map(|(key, value)| Some((key.of_coast()?, value)));
        Ok(Self {
            kind: kind.as_str(),
            settings: settings.collect(),
            shape,
            flank,
        })
    }
}

/// Renames the keys in an error from those of `[rack]` to those of `[coast]`.
fn renamed(mut error: Error) -> Error {
    if let Error::Input(problems) = &mut error {
        for problem in problems {
            let own = problem
                .key
                .as_deref()
                .and_then(Key::named)
                .and_then(Key::of_coast);
            problem.key = own.map(|key| key.name().into()).or(problem.key.take());
        }
    }
    error
}
