//! How two flanks flatten each other: by Hertz's formulas where they hold, and elsewhere as half-planes.

mod band;
mod flattening;
mod gap;
mod half_plane;
mod hertz;

pub use band::{Band, Strip};
pub use flattening::{Flattening, Spot, Survey};
pub use gap::Gap;
pub use hertz::{Elasticity, Hertz, LEAST_RADIUS};
