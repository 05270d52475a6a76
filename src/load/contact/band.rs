//! The pressure across a contact line.

use std::sync::Arc;

/// The band in which two flanks touch. Lengths are in mm, across the contact line, and pressures in MPa.
#[derive(Debug, Clone)]
pub struct Band {
    /// The greatest pressure.
    pub pressure: f64,
    /// The whole width that touches.
    pub width: f64,
    /// The reduced radius of the two cylinders that would touch over that width under the same load.
    pub radius: f64,
    /// The pressure strip by strip. `None` if it is Hertz's half ellipse.
    pub strips: Option<Arc<[Strip]>>,
    /// Whether the pressure has a greatest value. On a ridge it has none, and `pressure` is that of the finest cell.
    pub is_bounded: bool,
}

/// A part of a band with an even pressure.
#[derive(Debug, Clone, Copy)]
pub struct Strip {
    /// Its edges, from the point of first touch toward the pinion's tip.
    pub ends: [f64; 2],
    pub pressure: f64,
}

impl Strip {
    pub fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    pub fn middle(&self) -> f64 {
        0.5 * (self.ends[0] + self.ends[1])
    }
}

impl Band {
    /// The strips. Hertz's half ellipse is cut into this many, which crowd toward its edges.
    pub fn to_strips(&self, count: usize) -> Arc<[Strip]> {
        self.strips.clone().unwrap_or_else(|| {
            let angle = |edge: usize| std::f64::consts::PI * edge as f64 / count as f64;
            let strip = |number: usize| {
                let angles = [number, number + 1].map(angle);
                let ends = angles.map(|angle| -angle.cos());
                // The area under the unit circle.
                let [from, to] = angles.map(|angle| 0.5 * angle - 0.25 * (2.0 * angle).sin());
                Strip {
                    ends: ends.map(|end| 0.5 * self.width * end),
                    pressure: self.pressure * (to - from) / (ends[1] - ends[0]),
                }
            };
            (0..count).map(strip).collect()
        })
    }
}
