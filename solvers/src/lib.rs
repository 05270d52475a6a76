//! The numerical methods behind `evolute`. Nothing here knows of gears.
//!
//! This crate is internal: its interface may change in any release.
//!
//! Every solver returns [`Error`] when it does not converge, and treats a NaN from the function
//! that it is given as a failure. The known traps of the crates underneath are contained here.

pub mod adaptation;
pub mod bspline;
pub mod chebyshev;
pub mod complementarity;
pub mod elementary;
mod error;
pub mod exponential;
pub mod fit;
pub mod formula;
pub mod hermite;
pub mod intervals;
pub mod lanes;
pub mod lattice;
pub mod ode;
pub mod peak;
pub mod periodic;
pub mod pieces;
pub mod piecewise;
pub mod plane;
pub mod polyline;
pub mod quadrature;
pub mod root;
pub mod search;
pub mod smoothing;
mod span;
pub mod symmetric;
pub mod triangulate;
pub mod uniform_spline;

pub use error::{Error, Result};
pub use span::Span;

/// `count` evenly spaced values from `start` to `end`, both included exactly.
pub fn linspace(
    start: f64,
    end: f64,
    count: usize,
) -> impl DoubleEndedIterator<Item = f64> + Clone {
    let last = count.saturating_sub(1).max(1);
    (0..count).map(move |i| {
        if i == last {
            end
        } else {
            start + (end - start) * i as f64 / last as f64
        }
    })
}
