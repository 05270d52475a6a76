//! The abscissas in which a measuring machine gives a place on a flank.

use crate::design::Pair;
use crate::input::trace_labels::Along;
use crate::per_gear::Role;
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::Span;

/// Turns a radius in modules, or a place across the face, into one abscissa.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gauge {
    pub along: Along,
    /// The mm in a module, or in the whole face.
    scale: f64,
    /// The base radius for a roll, and the datum line for a height.
    origin: f64,
}

impl Gauge {
    /// `None` if the gear has no such abscissa.
    pub fn new(pair: &Pair, gear: Role, tooth: &Tooth, along: Along) -> Option<Self> {
        let is_rack = tooth.frame() == Frame::Rack;
        let origin = match along {
            Along::Face => return Some(Self::of_face(pair)),
            Along::Diameter | Along::Radius if !is_rack => 0.0,
            Along::RollLength | Along::RollAngle if !is_rack => base_radius(tooth)?,
            Along::Height if is_rack => pair.geometry.shifts[gear],
            _ => return None,
        };
        let scale = pair.geometry.sizes.module;
        Some(Self {
            along,
            scale,
            origin,
        })
    }

    /// The diameter, or a rack's height over its datum line.
    pub fn usual(pair: &Pair, gear: Role) -> Self {
        let (along, origin) = match pair.geometry.frames[gear] {
            Frame::Rack => (Along::Height, pair.geometry.shifts[gear]),
            _ => (Along::Diameter, 0.0),
        };
        let scale = pair.geometry.sizes.module;
        Self {
            along,
            scale,
            origin,
        }
    }

    /// The distance from the leading face.
    pub fn of_face(pair: &Pair) -> Self {
        Self {
            along: Along::Face,
            scale: pair.geometry.sizes.face_width,
            origin: 0.0,
        }
    }

    /// The abscissa at a radius or a place.
    pub fn at(&self, x: f64) -> f64 {
        let roll = || (x * x - self.origin * self.origin).max(0.0).sqrt();
        match self.along {
            Along::Diameter => 2.0 * self.scale * x.abs(),
            Along::Radius => self.scale * x.abs(),
            Along::Height | Along::Face => self.scale * (x - self.origin),
            Along::RollLength => self.scale * roll(),
            Along::RollAngle => (roll() / self.origin).to_degrees(),
        }
    }

    /// The radius or the place at an abscissa. It is on the side of the axis on which `near` is.
    pub fn back(&self, abscissa: f64, near: f64) -> f64 {
        let length = abscissa * self.mm_per_unit() / self.scale;
        match self.along {
            Along::Diameter | Along::Radius => length.copysign(near),
            Along::Height | Along::Face => self.origin + length,
            Along::RollLength | Along::RollAngle => length.hypot(self.origin).copysign(near),
        }
    }

    pub fn over(&self, span: Span) -> Span {
        Span::between(self.at(span.start), self.at(span.end))
    }

    /// The mm of radius, of roll length or of face in a unit of the abscissa.
    pub fn mm_per_unit(&self) -> f64 {
        match self.along {
            Along::Diameter => 0.5,
            Along::RollAngle => (self.scale * self.origin).to_radians(),
            _ => 1.0,
        }
    }

    /// The abscissa's name, for a message or an axis.
    pub fn name(&self) -> &'static str {
        match self.along {
            Along::Diameter => "diameter",
            Along::Radius => "radius",
            Along::Height => "height over the datum line",
            Along::RollLength => "roll length",
            Along::RollAngle => "roll angle",
            Along::Face => "distance from the leading face",
        }
    }
}

/// The radius of the circle that all the flank's normals touch, if it is an involute.
fn base_radius(tooth: &Tooth) -> Option<f64> {
    let flank = Span::new(tooth.form_radius(), tooth.edge_start_radius());
    let lever = |share: f64| Some(tooth.at(flank.at_share(share)).ok()?.lever());
    let levers = Span::of([lever(0.2)?, lever(0.5)?, lever(0.7)?])?;
    (levers.length() < 1e-7 * levers.end).then_some(levers.middle())
}
