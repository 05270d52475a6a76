//! A gear's flank as the search for a tangency sees it.

use evolute_profiles::{Action, Frame, Tool, Tooth};
use evolute_solvers::intervals::Intervals;
use std::sync::Arc;

/// A point of a flank, in its gear's own frame. With the outward normal n, and the tangent t toward the tip, it lies at
/// `lever`·t + `roll`·n.
#[derive(Debug, Clone, Copy)]
pub struct FlankPoint {
    /// The normal's distance from the gear's center. An involute's is its base radius.
    pub lever: f64,
    /// The length along the normal, from the foot of that lever. An involute's is its roll length.
    pub roll: f64,
    /// The angle of the normal above the x axis, while the gear is at rest.
    pub normal: f64,
    /// The length along the flank for a unit of its parameter. It is negative past a singular point.
    pub arc_rate: f64,
    /// The normal's turn for a unit of the parameter.
    pub turn_rate: f64,
}

impl FlankPoint {
    /// Convex positive.
    pub fn curvature(&self) -> f64 {
        self.turn_rate / self.arc_rate
    }

    /// The lever's derivative by the parameter, from Frenet's formulas.
    pub(super) fn lever_rate(&self) -> f64 {
        self.arc_rate - self.roll * self.turn_rate
    }

    pub(super) fn roll_rate(&self) -> f64 {
        self.lever * self.turn_rate
    }

    /// The point, once its gear has turned so that the normal has this angle.
    pub(super) fn place(&self, normal: f64) -> [f64; 2] {
        let (sin, cos) = normal.sin_cos();
        [
            self.roll * cos - self.lever * sin,
            self.roll * sin + self.lever * cos,
        ]
    }
}

/// One gear's flank, by a parameter that grows toward the tip, by about one for each module of height.
pub trait GearFlank: std::fmt::Debug + Send + Sync {
    /// The flank's curve at a parameter. It goes on beyond the ends of the real flank, and past an undercut.
    fn at(&self, parameter: f64) -> FlankPoint;

    /// The parameters of the real flank, which undercut may leave in pieces.
    fn pieces(&self) -> &Intervals;
}

/// The flank that a rack cuts. Its parameter is the height of the cutting point above the reference circle's tangent.
#[derive(Debug)]
pub struct RackCut {
    tool: Arc<Tool>,
    shift: f64,
    /// 1/cos β.
    stretch: f64,
    frame: Frame,
    reference_radius: f64,
    pieces: Intervals,
}

impl RackCut {
    /// The flank of a `tooth` that this tool has cut.
    pub fn new(tool: Arc<Tool>, tooth: &Tooth) -> Self {
        Self {
            tool,
            shift: tooth.blank().shift,
            stretch: tooth.blank().helix_angle.cos().recip(),
            frame: tooth.frame(),
            reference_radius: tooth.reference_radius(),
            pieces: tooth.flank_heights(),
        }
    }
}

impl GearFlank for RackCut {
    fn at(&self, height: f64) -> FlankPoint {
        let action = Action {
            flank: self.tool.flank(),
            shift: self.shift,
            stretch: self.stretch,
        };
        let touch = action.at(height);
        let angle = touch.slope.atan();
        let secant = touch.slope.hypot(1.0);
        let curvature = self.frame.curvature(self.reference_radius);
        // A gear's point lies on the line of action while it is cut. A rack is a copy of the tool, and stays at rest.
        let along = match self.frame {
            Frame::Rack => -self.stretch * action.flank.at(height - self.shift).offset,
            _ => touch.along,
        };
        let up = self.reference_radius + height;
        FlankPoint {
            lever: (up - along * touch.slope) / secant,
            roll: (along + up * touch.slope) / secant,
            normal: angle + curvature * touch.travel,
            arc_rate: secant * touch.pace(curvature),
            turn_rate: touch.bend / (secant * secant) + curvature * touch.travel_rate,
        }
    }

    fn pieces(&self) -> &Intervals {
        &self.pieces
    }
}
