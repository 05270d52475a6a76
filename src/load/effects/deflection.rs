//! The loaded transmission error and the mesh stiffness.

use crate::load::cycle::{Cycle, Lag};
use std::f64::consts::TAU;

/// The harmonics of the mesh frequency that are reported.
const HARMONICS: u32 = 5;

/// The least, mean and greatest value over the mesh cycle.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub min: f64,
    /// The mean.
    pub mean: f64,
    /// The greatest.
    pub max: f64,
}

/// The deflection of the elastic pair under its load.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Deflection {
    /// The wheel's lag from peak to peak, along its reference circle.
    pub loaded_transmission_error_um: f64,
    /// That lag's amplitudes at the first five multiples of the mesh frequency.
    pub harmonics_um: Vec<f64>,
    /// The normal force for each mm of face over the approach along it, from first touch.
    pub mesh_stiffness_n_mm_um: Spread,
    /// The greatest share of the force that tips carry, sharp or rounded.
    pub edge_load_share: f64,
    /// The pair over one pitch.
    pub(crate) cycle: Vec<CyclePoint>,
}

/// The elastic pair at one rotation from A.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct CyclePoint {
    pub rotation_deg: f64,
    pub lag_um: f64,
    /// The normal force over the approach along it, and the derivative of the one by the other.
    pub stiffness_n_mm_um: f64,
    pub tangent_stiffness_n_mm_um: f64,
}

impl Deflection {
    /// `None` for rigid teeth.
    pub(crate) fn of(cycle: &dyn Cycle) -> Option<Self> {
        let lags = cycle.lags();
        let edge_load_share = lags
            .iter()
            .map(|lag| lag.on_tips / lag.force)
            .reduce(f64::max)?;
        let point = |lag: &Lag| {
            // The approach along the normal is the lag times drive/force, which is cos θ.
            let approach = (lag.loaded - lag.unloaded) * cycle.hertz().tangential_load / lag.force;
            CyclePoint {
                rotation_deg: cycle.rotation(lag.phase),
                lag_um: 1e3 * lag.loaded / cycle.track().pair.geometry.working_ratio,
                stiffness_n_mm_um: 1e-3 * lag.force / approach,
                tangent_stiffness_n_mm_um: 1e-3
                    * lag.stiffness
                    * (lag.force / cycle.hertz().tangential_load).powi(2),
            }
        };
        let points: Vec<CyclePoint> = lags.iter().map(point).collect();
        let lag = spread(&points, |point| point.lag_um);
        Some(Self {
            loaded_transmission_error_um: lag.max - lag.min,
            harmonics_um: (1..=HARMONICS)
                .map(|order| amplitude(&points, order))
                .collect(),
            mesh_stiffness_n_mm_um: spread(&points, |point| point.stiffness_n_mm_um),
            edge_load_share,
            cycle: points,
        })
    }
}

fn period(points: &[CyclePoint]) -> f64 {
    points[points.len() - 1].rotation_deg - points[0].rotation_deg
}

fn spread(points: &[CyclePoint], value: fn(&CyclePoint) -> f64) -> Spread {
    let area = |ends: &[CyclePoint]| {
        0.5 * (ends[1].rotation_deg - ends[0].rotation_deg) * (value(&ends[0]) + value(&ends[1]))
    };
    Spread {
        min: points.iter().map(value).fold(f64::INFINITY, f64::min),
        mean: points.windows(2).map(area).sum::<f64>() / period(points),
        max: points.iter().map(value).fold(f64::NEG_INFINITY, f64::max),
    }
}

/// A Fourier amplitude of the lag, which is straight between the points. It is found from the lag's steps.
fn amplitude(points: &[CyclePoint], order: u32) -> f64 {
    let frequency = TAU * f64::from(order) / period(points);
    let mut sum = [0.0; 2];
    for ends in points.windows(2) {
        let half = (0.5 * frequency * (ends[1].rotation_deg - ends[0].rotation_deg)).max(1e-9);
        let size = (ends[1].lag_um - ends[0].lag_um) * half.sin() / half;
        let (sin, cos) = (frequency * ends[0].rotation_deg + half).sin_cos();
        sum = [sum[0] + size * cos, sum[1] + size * sin];
    }
    2.0 * sum[0].hypot(sum[1]) / (TAU * f64::from(order))
}
