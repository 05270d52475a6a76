//! The `[coast]` section: the other flank of an asymmetric tooth, whose keys are laid over those of `[rack]`.

use super::given::Design;
use super::key::{Key, Shaping};
use super::kinds;
use super::overlay::renamed;
use super::parameters::RackTable;
use super::reader::{Reader, Settings};
use super::shape::{Shape, blame};
use crate::error::Result;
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
        let own = self.overlay(RackTable::Coast);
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
        Self::of_rack(&design.coast_as_rack(), reach)
            .map_err(|error| renamed(error, RackTable::Coast))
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
