//! One slice of one pair of teeth, as a contact spring.

use super::Teeth;
use crate::load::contact::{Flattening, Line};
use crate::load::cycle::Patch;
use crate::load::kinematics::{Approach, Flanks, Helix, Place, Slice};
use evolute_solvers::complementarity::Node;
use std::sync::Arc;

/// One slice of one pair of teeth.
#[derive(Debug, Clone)]
pub struct Spring {
    /// The pair's number: the next one is a pitch further on.
    pub tooth: i32,
    /// The number of the section that holds the slice.
    pub section: usize,
    pub slice: Slice,
    pub travel: f64,
    /// What would touch first.
    pub place: Place,
    pub helix: Helix,
    /// The transverse normal force, in N for each mm of the slice.
    pub force: f64,
    pub flattening: Option<Flattening>,
    pub(super) approach: Arc<Approach>,
    /// Where its force acts.
    pub(super) line: Line,
    /// The mean gap that misalignment and the modifications across the face open, in mm along the normal.
    pub(super) opening: f64,
    /// Its gap and its lever arms, for that line.
    pub(super) node: Node,
}

impl Teeth {
    /// The spring of a slice, with no force.
    pub(super) fn spring(
        &self,
        tooth: i32,
        section: usize,
        slice: Slice,
        approach: Arc<Approach>,
    ) -> Spring {
        let mut spring = Spring {
            tooth,
            section,
            slice,
            travel: approach.travel,
            place: approach.place,
            helix: self.helix.at(approach.travel),
            force: 0.0,
            flattening: None,
            line: Line::of(&approach),
            approach,
            opening: self.elasticity.module * self.mounted.mean_opening(slice.span()),
            node: Node::default(),
        };
        self.place_node(&mut spring);
        spring
    }

    /// Finds how a spring's flanks flatten under a force, and moves its line to the center of their pressure.
    pub(super) fn flatten(&self, spring: &mut Spring, force: f64) -> crate::Result<()> {
        let flattening = self.gap(spring).flatten(force, self.widest_cell)?;
        spring.line = flattening.line;
        spring.flattening = Some(flattening);
        self.place_node(spring);
        Ok(())
    }

    fn place_node(&self, spring: &mut Spring) {
        let arms = spring.line.arms(&self.mounted.flanks);
        let dip = spring.flattening.as_ref().map_or(0.0, |known| known.dip);
        spring.node = Node {
            gap: self.elasticity.module * spring.approach.nearest.gap * arms.wheel + spring.opening
                - dip,
            closing: arms.wheel,
            arm: arms.pinion,
            touches: false,
        };
    }
}

impl Spring {
    pub fn patch(&self) -> Patch {
        Patch {
            tooth: self.tooth,
            slice: self.slice,
            travel: self.travel,
            radii: self.line.radii,
            angles: self
                .line
                .angles
                .map(|angle| angle + self.line.pressure_angle),
            force: self.force,
        }
    }

    /// The lag at which it would touch, if nothing bent.
    pub(super) fn closes_at(&self) -> f64 {
        self.node.gap / self.node.closing
    }

    /// Its force for each mm of the whole face.
    pub fn carried(&self) -> f64 {
        self.force * self.slice.width()
    }

    /// Its sliding speed for a unit of travel.
    pub fn sliding(&self, flanks: &Flanks) -> f64 {
        let Line {
            radii,
            angles,
            pressure_angle,
        } = self.line;
        flanks.sliding(radii, angles, pressure_angle).abs()
    }
}
