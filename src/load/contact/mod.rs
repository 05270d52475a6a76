//! How two flanks flatten each other: by Hertz's formulas where they hold, and elsewhere as half-planes.

mod band;
mod flattening;
mod half_plane;
mod hertz;

pub use band::{Band, Strip};
pub use flattening::{Flattening, Gap, Line, Spot};
pub use hertz::{Elasticity, Hertz, LEAST_RADIUS};
