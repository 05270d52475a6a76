//! What the load does. Each effect reads a cycle, and knows nothing of how the load was shared.

pub mod deflection;
mod iso;
pub mod oil;
pub mod rack;
pub mod root_stress;
pub mod shear;
pub mod sliding;

pub mod zones;
