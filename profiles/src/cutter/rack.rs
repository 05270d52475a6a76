//! A rack-shaped tool that rolls on a blank: the method of profile normals, eq. (3).

use super::{Cut, Cutter, rising};
use crate::{Action, Blank, FlankPoint, Frame, Result, Tool, Touch};
use evolute_solvers::Span;
use evolute_solvers::intervals::Intervals;
use evolute_solvers::linspace;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// Samples on the tool's tip radius.
const FILLET_NODES: usize = 13;

/// A tool's flank on the reference circle of a blank.
#[derive(Debug, Clone)]
pub(crate) struct Rolling {
    pub tool: Arc<Tool>,
    pub blank: Blank,
    pub frame: Frame,
    pub pitch_radius: f64,
    pub stretch: f64,
}

/// A tool point when its normal passes through the pitch point.
struct ToolContact {
    height: f64,
    along: f64,
    travel: f64,
    /// The cotangent of the transverse pressure angle.
    cot: f64,
    /// The radius's derivative by the parameter, times the ratio of the radius to the pitch radius.
    scaled_rise: f64,
}

impl Rolling {
    pub fn new(tool: Arc<Tool>, blank: Blank) -> Self {
        let stretch = blank.helix_angle.cos().recip();
        Self {
            tool,
            blank,
            frame: Frame::of(blank.teeth),
            pitch_radius: 0.5 * f64::from(blank.teeth) * stretch,
            stretch,
        }
    }

    pub fn action(&self) -> Action<'_> {
        Action {
            flank: self.tool.flank(),
            shift: self.blank.shift,
            stretch: self.stretch,
        }
    }

    pub fn curvature(&self) -> f64 {
        self.frame.curvature(self.pitch_radius)
    }

    /// The blank's tip radius.
    pub fn tip_radius(&self) -> f64 {
        self.pitch_radius + self.blank.shift + self.tool.addendum() - self.blank.tip_shortening
    }

    pub fn of_touch(&self, touch: &Touch) -> Cut {
        self.cut(ToolContact {
            height: touch.height,
            along: touch.along,
            travel: touch.travel,
            cot: touch.slope.recip(),
            scaled_rise: touch.pace(self.curvature()),
        })
    }

    /// What the flank cuts at this height above the pitch line.
    pub fn on_flank(&self, height: f64) -> Cut {
        if self.frame != Frame::Rack {
            return self.of_touch(&self.action().at(height));
        }
        // A rack is a copy of the tool. It even has a radial point of a shifted flank, which touches at infinity.
        let point = self.tool.flank().at(height - self.blank.shift);
        self.cut(ToolContact {
            height,
            along: 0.0,
            travel: self.stretch * point.offset,
            cot: (self.stretch * point.slope).abs().recip(),
            scaled_rise: 1.0,
        })
    }

    /// The heights of the flank's table that lie strictly between two others.
    pub fn nodes(&self, low: f64, high: f64) -> impl Iterator<Item = f64> {
        let shift = self.blank.shift;
        let nodes = self.tool.flank().nodes(low - shift, high - shift);
        nodes.iter().map(move |node| node.height + shift)
    }

    /// The stretches between two heights on which the flank's radius rises.
    pub fn rising_stretches(&self, low: f64, high: f64) -> Result<Vec<[f64; 2]>> {
        let stretches = self
            .action()
            .stretches(low, high, |touch| touch.pace(self.curvature()))?;
        Ok(stretches.into_iter().map(Span::ends).collect())
    }

    fn cut(&self, contact: ToolContact) -> Cut {
        let half_thickness = 0.5 * (self.tool.thickness() * self.stretch - self.blank.thinning);
        let arm = self.frame.arm(self.pitch_radius);
        let place = [contact.along, self.pitch_radius + contact.height];
        let radius = self.frame.radius(place);
        Cut {
            place,
            radius,
            rise: contact.scaled_rise * arm / self.frame.arm(radius),
            turn: (half_thickness - contact.travel) / arm,
            normal: [contact.cot, 1.0],
        }
    }
}

/// The whole side of a rack-shaped tool. Below the flank, its parameter falls by the angle turned on the tip radius.
#[derive(Debug, Clone)]
pub(crate) struct RackCutter {
    rolling: Rolling,
    /// The parameters at the root circle, and where the tip radius joins the flank.
    root: f64,
    flank_start: f64,
    /// The flank's point at that joint.
    flank_end: FlankPoint,
}

impl RackCutter {
    pub fn new(tool: Arc<Tool>, blank: Blank) -> Self {
        let flank_start = tool.flank_end() + blank.shift;
        let flank_end = tool.flank().at(tool.flank_end());
        Self {
            rolling: Rolling::new(tool, blank),
            root: flank_start - (FRAC_PI_2 - flank_end.pressure_angle()),
            flank_start,
            flank_end,
        }
    }
}

impl Cutter for RackCutter {
    fn rolling(&self) -> &Rolling {
        &self.rolling
    }

    fn at(&self, parameter: f64) -> Cut {
        let rolling = &self.rolling;
        if parameter >= self.flank_start {
            return rolling.on_flank(parameter);
        }
        // The parameter turns the normal from the radial direction, so the pressure angle is its complement.
        let (cos, sin) = (parameter - self.root).sin_cos();
        let point = rolling.tool.on_tip_radius(sin, cos, self.flank_end);
        let height = point.height + rolling.blank.shift;
        let height_rate = rolling.tool.corner_radius() * cos;
        let cot = cos / (sin * rolling.stretch);
        let along = height * cot;
        let along_rate = height_rate * cot + height / (sin * sin * rolling.stretch);
        rolling.cut(ToolContact {
            height,
            along,
            travel: rolling.stretch * point.offset + along,
            cot,
            scaled_rise: height_rate
                + rolling.curvature() * (height * height_rate + along * along_rate),
        })
    }

    fn root(&self) -> f64 {
        self.root
    }

    fn flank(&self) -> [f64; 2] {
        [self.flank_start, f64::INFINITY]
    }

    fn nodes(&self, low: f64, high: f64) -> Vec<f64> {
        let fillet =
            linspace(self.root, self.flank_start, FILLET_NODES).filter(|&t| low < t && t < high);
        fillet
            .chain(self.rolling.nodes(low.max(self.flank_start), high))
            .collect()
    }

    fn rising_stretches(&self, tip_radius: f64) -> Result<Vec<[f64; 2]>> {
        // The rise is zero at the root itself, and jumps where the flank begins.
        let samples = linspace(self.root + 1e-9, self.flank_start - 1e-12, FILLET_NODES);
        let fillet = rising(|t| self.at(t).rise, [self.root, self.flank_start], samples)?;
        // No tool point higher than this comes inside the tip circle.
        let top = (tip_radius - self.rolling.pitch_radius).max(self.flank_start) + 1e-6;
        let flank = self.rolling.rising_stretches(self.flank_start, top)?;
        Ok(fillet
            .into_iter()
            .chain(flank)
            .map(Span::from)
            .collect::<Intervals>()
            .iter()
            .map(|span| span.ends())
            .collect())
    }
}
