//! Where two sides would touch: at one point of the pinion's, and at the nearest of all.

use crate::per_gear::{PerGear, Role};
use crate::surface::SidePoint;
use evolute_solvers::Span;

/// A point of the pinion's side, and the point of the wheel's that would touch it if the wheel lagged.
#[derive(Debug, Clone, Copy)]
pub struct Meeting {
    pub radii: PerGear<f64>,
    /// The angle by which each gear's circle is tilted there, against the pitch line.
    pub angles: PerGear<f64>,
    pub points: PerGear<SidePoint>,
    /// The gap: how far the wheel would have to lag to touch, along its working circle.
    pub gap: f64,
    /// The gap's derivative with respect to the pinion's radius.
    pub slope: f64,
}

/// What touches.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Flank on flank.
    Flank,
    /// A tip that `edge_radius` has rounded.
    RoundedTip,
    /// A sharp corner of this gear, at its tip or where undercut ends its flank.
    Corner(Role),
}

/// The gap at one radius of the pinion.
#[derive(Debug, Clone, Copy)]
pub struct GapSample {
    pub radius: f64,
    pub gap: f64,
    pub(super) slope: f64,
}

/// One pair of teeth at one travel, before it is loaded.
#[derive(Debug, Clone)]
pub struct Approach {
    pub travel: f64,
    /// Where it would touch first.
    pub nearest: Meeting,
    pub place: Place,
    /// The gap over the part of the pinion's side that faces the wheel's side. It includes both ends and every local
    /// minimum.
    pub samples: Vec<GapSample>,
}

impl Meeting {
    /// The pressure angle θ there, by the normal of one gear's side.
    #[inline]
    pub fn pressure_angle(&self, gear: Role) -> f64 {
        self.points[gear].taper.atan() - self.angles[gear]
    }

    #[inline(always)]
    pub(super) fn sample(&self) -> GapSample {
        GapSample {
            radius: self.radii.pinion,
            gap: self.gap,
            slope: self.slope,
        }
    }
}

impl Approach {
    /// The pressure angle at the nearest point. A corner has no normal of its own.
    pub fn pressure_angle(&self) -> f64 {
        self.nearest
            .pressure_angle(Role::wheel_if(self.place == Place::Corner(Role::Pinion)))
    }

    /// The lowest and the highest radius of the pinion that face the wheel's side.
    pub fn range(&self) -> Span {
        Span::new(
            self.samples[0].radius,
            self.samples[self.samples.len() - 1].radius,
        )
    }
}

/// A common normal, along which a force may act.
#[derive(Debug, Clone, Copy, Default)]
pub struct Line {
    /// Its point of contact, in each gear's frame.
    pub radii: PerGear<f64>,
    pub angles: PerGear<f64>,
    /// Its pressure angle θ.
    pub pressure_angle: f64,
}

impl Line {
    /// The normal where two flanks would first touch.
    pub fn of(approach: &Approach) -> Self {
        Self {
            radii: approach.nearest.radii,
            angles: approach.nearest.angles,
            pressure_angle: approach.pressure_angle(),
        }
    }

    /// The line that lies this share of the way to another.
    #[inline]
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let straight = |from: f64, to: f64| from + share * (to - from);
        Self {
            radii: PerGear::from_fn(|gear| straight(self.radii[gear], other.radii[gear])),
            angles: PerGear::from_fn(|gear| straight(self.angles[gear], other.angles[gear])),
            pressure_angle: straight(self.pressure_angle, other.pressure_angle),
        }
    }
}
