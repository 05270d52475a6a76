//! Where the flanks are: the contacts at each moment, their curvatures and their speeds. The gap between two real
//! flanks comes from `unloaded`.
//!
//! Lengths are in modules. The travel is the rack's, along the pitch line: one pitch of it is one mesh cycle.

mod helix;
mod site;
mod track;

pub use crate::unloaded::{Approach, Flanks, Line, Meeting, Place};
pub use helix::{Helix, HelixTable};
pub use site::{Site, at_least};
pub use track::{PHASE_SAMPLES, Piece, SIDE, Slice, Track, travels};
