//! What only a conjugate pair has: the rack that rolls between its gears, Protasov's equations for that rack, and the
//! kernel and the short cuts that rest on it.

pub(crate) mod codes;
mod kernel;
pub(super) mod protasov;
mod rack;
