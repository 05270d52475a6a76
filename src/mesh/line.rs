//! The line of action of any pair: that of its rack if it is conjugate, and otherwise traced from its two flanks.

use crate::design::Pair;
use crate::design::traced::{Tangency, TracedLine};
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::{Action, Touch};
use evolute_solvers::Span;

/// The places at which two flanks are tangent, by their height above the working pitch line.
#[derive(Debug, Clone, Copy)]
pub enum LineOfAction<'a> {
    Conjugate(Action<'a>),
    Traced(&'a TracedLine),
}

impl Pair {
    #[inline]
    pub(crate) fn action(&self) -> LineOfAction<'_> {
        match self.mismatch() {
            None => LineOfAction::Conjugate(self.common_rack()),
            Some(mismatch) => LineOfAction::Traced(&mismatch.line),
        }
    }

    /// Both flanks at a touch, if the pair is not conjugate.
    #[inline]
    pub(crate) fn tangency(&self, touch: &Touch) -> Option<Tangency> {
        self.mismatch()
            .map(|mismatch| mismatch.line.at(touch.height))
    }

    /// A gear's own rack, as it rolls on the reference circle.
    pub(super) fn cutting_rack(&self, gear: Role) -> Action<'_> {
        Action {
            flank: self.tooling.tools[gear].flank(),
            shift: self.geometry.shifts[gear],
            stretch: self.geometry.sec_helix,
        }
    }
}

impl LineOfAction<'_> {
    /// The touch at a height. Where a traced line has none, the nearest.
    #[inline]
    pub fn at(&self, height: f64) -> Touch {
        match self {
            Self::Conjugate(rack) => rack.at(height),
            Self::Traced(line) => line.at(height).touch,
        }
    }

    /// The heights from `low` to `high` at which a `measure` changes sign, in rising order.
    pub fn crossings(
        &self,
        low: f64,
        high: f64,
        measure: impl Fn(&Touch) -> f64,
    ) -> Result<Vec<f64>> {
        match self {
            Self::Conjugate(rack) => Ok(rack.crossings(low, high, measure)?),
            Self::Traced(line) => {
                line.crossings(Span::new(low, high), |found| measure(&found.touch))
            }
        }
    }

    /// The stretches from `low` to `high` on which a `measure` is not negative.
    pub fn stretches(
        &self,
        low: f64,
        high: f64,
        measure: impl Fn(&Touch) -> f64,
    ) -> Result<Vec<Span>> {
        match self {
            Self::Conjugate(rack) => Ok(rack.stretches(low, high, measure)?),
            Self::Traced(line) => {
                line.stretches(Span::new(low, high), |found| measure(&found.touch))
            }
        }
    }
}
