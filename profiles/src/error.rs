//! Why a rack, a tool or a tooth cannot be made.

/// What is wrong, with the values that show it. Lengths are in modules.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is outside its range.
    #[error("{need}")]
    #[non_exhaustive]
    Parameter {
        /// What is needed.
        need: &'static str,
    },
    /// The rack's flank is unusable at this height.
    #[error("the flank {fault} at height {height:.4}")]
    #[non_exhaustive]
    Flank {
        /// Where.
        height: f64,
        /// What the flank does there.
        fault: &'static str,
    },
    /// The tool ends too soon: its flanks meet near the datum line, or a sine wave is too shallow.
    #[error("the tool comes to a point at a depth of {depth:.4} modules, and needs {needed:.4}")]
    #[non_exhaustive]
    PointedTool {
        /// Where they meet, below the datum line.
        depth: f64,
        /// The tool's full depth.
        needed: f64,
    },
    /// The corner radius does not fit on the tool.
    #[error("the radius does not fit on the tool's tip, which takes at most {:.4}", (.largest * 1e4).floor() / 1e4)]
    #[non_exhaustive]
    CornerRadius {
        /// The largest that fits.
        largest: f64,
        /// The gear whose own radius it is, if it is not the shared one.
        own: Option<usize>,
    },
    /// The rounding does not fit on the tooth's tip.
    #[error("the radius does not fit on the tooth's tip, which takes at most {:.4}", (.largest * 1e4).floor() / 1e4)]
    #[non_exhaustive]
    EdgeRadius {
        /// The largest that fits.
        largest: f64,
    },
    /// The tool reaches the gear's axis.
    #[error("the tool reaches the gear's axis (root radius {root_radius:.3} modules)")]
    #[non_exhaustive]
    NoCore {
        /// What would be left.
        root_radius: f64,
    },
    /// A solver failed.
    #[error(transparent)]
    Solver(SolverError),
}

/// A numerical method's failure. It prints as its cause.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error(transparent)]
pub struct SolverError(evolute_solvers::Error);

#[doc(hidden)]
impl From<evolute_solvers::Error> for Error {
    fn from(error: evolute_solvers::Error) -> Self {
        Self::Solver(SolverError(error))
    }
}

impl Error {
    /// The failure of a solver that worked along a flank's height. A value that is not finite is the flank's fault.
    pub(crate) fn of_flank(error: evolute_solvers::Error) -> Self {
        match error {
            evolute_solvers::Error::NotFinite(height) => Self::Flank {
                height,
                fault: "is not finite",
            },
            other => other.into(),
        }
    }
}

/// A value, or why it cannot be made.
pub type Result<T> = std::result::Result<T, Error>;

/// Fails with `need` unless the condition holds.
pub(crate) fn require(holds: bool, need: &'static str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::Parameter { need })
    }
}
