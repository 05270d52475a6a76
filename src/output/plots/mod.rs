//! What each result's picture shows.

mod band;
pub(super) mod comparison;
pub(super) mod load;
mod mesh;
mod methods;
mod optimum;
mod rack;
mod range;
mod stress;
mod sweep;
mod wear;

/// Points on a drawn curve: enough that it looks smooth in print.
const SMOOTH: usize = 241;
/// The tolerance of a drawn outline, in modules.
const DRAWN: f64 = 4e-4;
const TWIN_LABEL: &str = "Involute twin";
