//! Racks, the tools made from them, and the teeth that those tools cut. One gear, never a pair.
//!
//! # Frame and notation
//!
//! Lengths are in normal modules and angles in radians. The pitch point is the origin, and the gear's
//! centre is at height −r. [`Frame`] says how that serves a ring and a rack too.
//!
//! | Symbol | Name | Meaning |
//! |---|---|---|
//! | x | `height` | distance from the pitch line (for a bare rack, the datum line), away from the centre |
//! | y | `offset` | the flank's place along the pitch line, zero on the datum line |
//! | y′ = tan θ | `slope` | θ is the local pressure angle |
//! | y″ | `bend` | |
//! | x/y′ | `along` | the contact point's place along the pitch line |
//! | s = y + x/y′ | `travel` | how far the rack has moved when that flank point touches |
//!
//! Equation numbers are those of Protasov, Ustinenko and Serikov (2011).

mod action;
mod blank;
mod cutter;
mod drawn;
mod edge;
mod envelope;
mod error;
mod flank;
mod frame;
mod outline;
pub mod rack;
mod regime;
mod swept;
mod tool;
mod tool_set;
mod tooth;
#[doc(hidden)]
pub mod working;

pub use blank::{Blank, Relief, ToothPoint};
pub use cutter::Shaper;
pub use error::{Error, Result, SolverError};
pub use flank::Flank;
pub use frame::Frame;
pub use rack::{FlankPoint, Rack};
pub use tool::Tool;
pub use tool_set::Proportions;
pub use tooth::Tooth;

// For the crate `evolute`. They are not promised to stay.
#[doc(hidden)]
pub use action::{Action, Touch};
#[doc(hidden)]
pub use drawn::{Drawn, Sample};
#[doc(hidden)]
pub use outline::{arc, turned};
#[doc(hidden)]
pub use tool_set::ToolSet;
