//! What cuts one side of a tooth: a rack-shaped tool, or a shaper for a ring. A drawn side stands in for one.

mod drawn;
mod rack;
mod shaper;

pub(crate) use drawn::DrawnCutter;
pub(crate) use rack::{RackCutter, Rolling};
pub use shaper::Shaper;

use crate::action::positive_stretches;
use crate::{Frame, Result, ToothPoint};

/// A point of a cutter at the moment when it cuts, in the gear's frame with the cutter's axis on the y axis.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cut {
    pub place: [f64; 2],
    pub radius: f64,
    /// The radius's derivative by the cutter's parameter.
    pub rise: f64,
    /// The angle from the tooth's middle to the y axis at that moment.
    pub turn: f64,
    /// The direction of the tooth's outward normal.
    pub normal: [f64; 2],
}

impl Cut {
    pub fn half_angle(&self, frame: Frame) -> f64 {
        frame.angle(self.place) + self.turn
    }

    /// The point that it leaves on the tooth.
    pub fn on_tooth(&self, frame: Frame) -> ToothPoint {
        ToothPoint {
            radius: self.radius,
            half_angle: self.half_angle(frame),
            normal_angle: self.normal[1].atan2(self.normal[0]) - frame.lean(self.turn),
            frame,
        }
    }
}

/// One side of a cutter's tooth, as it rolls on a blank.
///
/// A parameter runs along it from the tooth's root upward. Where the cutter generates the rack's own flank, the
/// parameter is the height above the pitch line at which the rack would touch.
pub(crate) trait Cutter: std::fmt::Debug + Send + Sync {
    /// The rack whose flank it generates.
    fn rolling(&self) -> &Rolling;

    /// The cut that the cutter's point at this parameter makes.
    fn at(&self, parameter: f64) -> Cut;

    /// The parameter at the root circle.
    fn root(&self) -> f64;

    /// The parameters between which it generates the flank. Below them is the fillet, and above them it trims.
    fn flank(&self) -> [f64; 2];

    /// Parameters strictly between two others, close enough that no feature lies between them.
    fn nodes(&self, low: f64, high: f64) -> Vec<f64>;

    /// The stretches of the parameter on which the radius rises, in rising order. Those that lie
    /// outside the tip circle may be left out.
    fn rising_stretches(&self, tip_radius: f64) -> Result<Vec<[f64; 2]>>;
}

/// The stretches between two `ends` on which the derivative `rise` is positive. Its sign changes are sought among
/// the `samples`, which are in rising order.
fn rising(
    rise: impl Fn(f64) -> f64,
    ends: [f64; 2],
    samples: impl Iterator<Item = f64> + Clone,
) -> Result<Vec<[f64; 2]>> {
    let turns = evolute_solvers::root::crossings(&rise, samples.clone().map(|t| (t, rise(t))))?;
    let falls_first = samples.take(1).any(|first| rise(first) < 0.0);
    Ok(positive_stretches(ends, turns, falls_first))
}
