//! A drawn side in the place of a cutter. It takes nothing away: the rack only gives the flank its smooth form.

use super::{Cut, Cutter, Rolling};
use crate::drawn::{Drawn, Sample, Stretch};
use crate::{Error, Result, ToothPoint};
use evolute_solvers::{Span, root};

/// The flank's ends are searched this far beyond the heights at which its points were touched.
const SPARE_HEIGHT: f64 = 0.5;

#[derive(Debug)]
pub(crate) struct DrawnCutter {
    rolling: Rolling,
    /// The heights above the pitch line at which the rack touches the drawn flank, and the highest to which it could go on.
    pub flank: Span,
    pub highest: f64,
    /// What lies under the flank.
    pub foot: Option<Stretch>,
    /// What is added to the drawn arcs, where the design has another thickness.
    thickening: f64,
}

impl DrawnCutter {
    pub fn new(rolling: Rolling, side: &Drawn) -> Result<Self> {
        let shift = rolling.blank.shift;
        let touched = Span::new(side.heights.start + shift, side.heights.end + shift);
        let top = touched.end.max(rolling.tip_radius() - rolling.pitch_radius) + SPARE_HEIGHT;
        let shared = |ends: &[f64; 2]| touched.overlap(Span::from(*ends)).length();
        let stretches = rolling.rising_stretches(touched.start - SPARE_HEIGHT, top)?;
        let regular = stretches
            .into_iter()
            .max_by(|a, b| shared(a).total_cmp(&shared(b)));
        let regular = Span::from(regular.ok_or(Error::Parameter {
            need: "the drawn tooth has no flank",
        })?);
        let thickness = rolling.tool.thickness() - 2.0 * side.half_thickness;
        let mut cutter = Self {
            thickening: 0.5 * (thickness * rolling.stretch - rolling.blank.thinning),
            rolling,
            flank: regular,
            highest: regular.end,
            foot: None,
        };
        cutter.flank = Span::new(
            cutter.height_at(side.flank.start)?,
            cutter.height_at(side.flank.end)?,
        );
        let joint = cutter.on_flank(cutter.flank.start);
        let below = side
            .samples
            .iter()
            .filter(|sample| sample.radius < joint.radius - side.noise);
        let points: Vec<ToothPoint> = below
            .map(|sample| cutter.point(sample))
            .chain([joint])
            .collect();
        cutter.foot =
            (points.len() > 1).then(|| Stretch::through(&points, side.noise, cutter.flank.start));
        Ok(cutter)
    }

    /// The height at which the flank, or what the rack adds above it, has a radius. Beyond those, their nearer end.
    pub fn height_at(&self, radius: f64) -> Result<f64> {
        let excess = |height: f64| self.rolling.on_flank(height).radius - radius;
        Ok(if excess(self.flank.start) >= 0.0 {
            self.flank.start
        } else if excess(self.highest) <= 0.0 {
            self.highest
        } else {
            root::bracketed(excess, self.flank.start, self.highest)?
        })
    }

    pub fn on_flank(&self, height: f64) -> ToothPoint {
        self.rolling.on_flank(height).on_tooth(self.rolling.frame)
    }

    /// A drawn point on the tooth. It has no normal yet.
    pub fn point(&self, sample: &Sample) -> ToothPoint {
        ToothPoint {
            radius: sample.radius,
            half_angle: (sample.arc + self.thickening) / self.rolling.pitch_radius.abs(),
            normal_angle: 0.0,
            frame: self.rolling.frame,
        }
    }
}

impl Cutter for DrawnCutter {
    fn rolling(&self) -> &Rolling {
        &self.rolling
    }

    fn at(&self, parameter: f64) -> Cut {
        let Some(foot) = self.foot.as_ref().filter(|_| parameter < self.flank.start) else {
            return self.rolling.on_flank(parameter);
        };
        let (point, rise) = foot.at(parameter);
        let (sin, cos) = point.elevation().sin_cos();
        Cut {
            place: [0.0, point.radius],
            radius: point.radius,
            rise,
            turn: point.half_angle,
            normal: [cos, sin],
        }
    }

    fn root(&self) -> f64 {
        self.foot.as_ref().map_or(self.flank.start, Stretch::start)
    }

    fn flank(&self) -> [f64; 2] {
        [self.flank.start, f64::INFINITY]
    }

    fn nodes(&self, low: f64, high: f64) -> Vec<f64> {
        let foot = self.foot.iter().flat_map(Stretch::nodes);
        foot.filter(|&node| low < node && node < high)
            .chain(self.rolling.nodes(low.max(self.flank.start), high))
            .collect()
    }

    /// The stretches between the corners of the side, which rises all the way.
    fn rising_stretches(&self, tip_radius: f64) -> Result<Vec<[f64; 2]>> {
        let mut ends = vec![self.root()];
        ends.extend(self.foot.iter().flat_map(Stretch::corners));
        ends.extend([self.flank.start, self.height_at(tip_radius)?]);
        ends.dedup();
        Ok(ends.windows(2).map(|two| [two[0], two[1]]).collect())
    }
}
