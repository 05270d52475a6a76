//! The rounding of a tip corner in the transverse section, by an arc or as it is drawn.
//!
//! A circle of radius ρ touches the tip circle from inside if its centre lies at ra − ρ from the gear's, and
//! touches the flank if its centre lies ρ behind a flank point, along the normal. One point does both.

use crate::drawn::Stretch;
use crate::{Frame, Result, ToothPoint};
use evolute_solvers::linspace;
use evolute_solvers::polyline::flatten;
use evolute_solvers::root;
use std::sync::Arc;

/// What replaces the top of a side.
#[derive(Debug, Clone)]
pub(crate) enum Edge {
    Round(RoundEdge),
    Drawn(DrawnEdge),
}

/// The rounding or the chamfer that a drawing shows.
#[derive(Debug, Clone)]
pub(crate) struct DrawnEdge {
    /// The envelope's parameter where it leaves the flank, and the point there.
    pub parameter: f64,
    pub start: ToothPoint,
    pub curve: Arc<Stretch>,
}

impl Edge {
    pub fn round(&self) -> Option<&RoundEdge> {
        match self {
            Self::Round(edge) => Some(edge),
            Self::Drawn(_) => None,
        }
    }

    /// The envelope's parameter where it leaves the flank.
    pub fn parameter(&self) -> f64 {
        match self {
            Self::Round(edge) => edge.parameter,
            Self::Drawn(edge) => edge.parameter,
        }
    }

    /// The radius there.
    pub fn start_radius(&self) -> f64 {
        match self {
            Self::Round(edge) => edge.start.radius,
            Self::Drawn(edge) => edge.start.radius,
        }
    }

    /// Its point at a radius, or its end on the tip circle.
    pub fn at(&self, radius: f64, tip_radius: f64) -> Result<ToothPoint> {
        Ok(match self {
            Self::Round(edge) => edge.at(radius),
            Self::Drawn(edge) => {
                edge.curve
                    .at(edge.curve.parameter_at(radius.min(tip_radius))?)
                    .0
            }
        })
    }

    /// Its points up to the tip circle, whose chords stay within a `tolerance` of it.
    pub fn points(&self, tip_radius: f64, tolerance: f64) -> Vec<[f64; 2]> {
        match self {
            Self::Round(edge) => {
                let [first, last] = edge.normal_angles();
                let seeds: Vec<f64> = linspace(first, last, 3).collect();
                flatten(|angle| edge.position(angle), &seeds, tolerance)
            }
            Self::Drawn(DrawnEdge { curve, .. }) => {
                let last = curve.parameter_at(tip_radius).unwrap_or(0.0);
                let seeds: Vec<f64> = curve
                    .nodes()
                    .filter(|&node| node < last)
                    .chain([last])
                    .collect();
                flatten(
                    |parameter| curve.at(parameter).0.position(),
                    &seeds,
                    tolerance,
                )
            }
        }
    }
}

/// An arc that is tangent to the flank and to the tip circle.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RoundEdge {
    /// The arc's own radius, ρ.
    pub radius: f64,
    /// The envelope's parameter where the arc leaves the flank, and the point there.
    pub parameter: f64,
    pub start: ToothPoint,
    /// The arc's centre: its distance from the gear's, and its angle from the tooth's middle.
    center_radius: f64,
    center_angle: f64,
}

impl RoundEdge {
    /// The arc on a smooth `flank`. The `seeds` are rising parameters, so close that no feature lies between two.
    ///
    /// `None` if it would run off the flank.
    pub fn fit(
        flank: impl Fn(f64) -> ToothPoint,
        seeds: &[f64],
        tip_radius: f64,
        radius: f64,
    ) -> Result<Option<Self>> {
        let touching = |parameter: f64| {
            let start = flank(parameter);
            let (sin, cos) = start.elevation().sin_cos();
            let center = [-radius * cos, start.radius - radius * sin];
            Self {
                radius,
                parameter,
                start,
                center_radius: start.frame.radius(center),
                center_angle: start.half_angle + start.frame.angle(center),
            }
        };
        let overshoot = |parameter: f64| touching(parameter).center_radius + radius - tip_radius;
        let found = root::crossings(overshoot, seeds.iter().map(|&t| (t, overshoot(t))))?;
        // On a wavy flank several arcs touch, and only the innermost lies wholly within the tooth.
        Ok(found
            .into_iter()
            .map(touching)
            .min_by(|a, b| a.center_angle.total_cmp(&b.center_angle)))
    }

    /// The arc's centre.
    pub fn center(&self) -> ToothPoint {
        ToothPoint {
            radius: self.center_radius,
            half_angle: self.center_angle,
            ..self.start
        }
    }

    /// The point at this distance from the gear's centre, from the triangle of the two centres and the point.
    pub fn at(&self, radius: f64) -> ToothPoint {
        let rise = (radius - self.center_radius).min(self.radius);
        let radius = self.center_radius + rise;
        let chord_squared = (self.radius - rise) * (self.radius + rise);
        let frame = self.start.frame;
        let half_sine = 0.5
            * (chord_squared.max(0.0) / (frame.arm(radius) * frame.arm(self.center_radius))).sqrt();
        // The angle from the arc's centre to the point, and the direction of the point's normal.
        let from_center;
        let sideways;
        let outward;
        if frame == Frame::Rack {
            from_center = 2.0 * half_sine;
            sideways = 2.0 * half_sine;
            outward = rise;
        } else {
            from_center = 2.0 * half_sine.asin();
            sideways = self.center_radius.abs() * from_center.sin();
            outward = rise + 2.0 * self.center_radius * half_sine * half_sine;
        }
        let half_angle = self.center_angle + from_center;
        ToothPoint {
            radius,
            half_angle,
            normal_angle: outward.atan2(sideways) - frame.lean(half_angle),
            frame,
        }
    }

    /// The angles of the normal at the arc's two ends: on the flank, and on the tip circle.
    fn normal_angles(&self) -> [f64; 2] {
        [
            self.start.normal_angle,
            std::f64::consts::FRAC_PI_2 - self.start.frame.lean(self.center_angle),
        ]
    }

    /// The coordinates of the point whose normal has this angle.
    fn position(&self, normal_angle: f64) -> [f64; 2] {
        let [x, y] = self.center().position();
        [
            x + self.radius * normal_angle.cos(),
            y + self.radius * normal_angle.sin(),
        ]
    }
}
