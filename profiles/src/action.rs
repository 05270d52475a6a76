//! The line of action of a rack that rolls on a pitch line: eq. (5).

use crate::{Flank, FlankPoint, Result};
use evolute_solvers::Span;

/// A flank in the transverse section, placed against a pitch line.
#[derive(Debug, Clone, Copy)]
pub struct Action<'a> {
    /// The flank, in the normal section.
    pub flank: &'a Flank,
    /// The height of its datum line above the pitch line.
    pub shift: f64,
    /// The ratio of transverse offsets to normal ones: 1/cos β.
    pub stretch: f64,
}

/// A flank point at the moment when it touches: its normal then passes through the pitch point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Touch {
    /// x, above the pitch line.
    pub height: f64,
    /// x/y′, along the pitch line.
    pub along: f64,
    /// The rack's travel s.
    pub travel: f64,
    /// ds/dx. It is negative where the path folds back.
    pub travel_rate: f64,
    /// The transverse y′.
    pub slope: f64,
    /// The transverse y″.
    pub bend: f64,
}

impl Touch {
    /// The touch of the normal-section `point`, lying at this `height` above the pitch line.
    #[inline(always)]
    pub fn new(height: f64, point: FlankPoint, stretch: f64) -> Self {
        let slope = stretch * point.slope;
        let bend = stretch * point.bend;
        let cot = 1.0 / slope;
        let along = height * cot;
        let travel_rate = slope + cot * (1.0 - along * bend);
        Self {
            height,
            along,
            travel: stretch * point.offset + along,
            travel_rate,
            slope,
            bend,
        }
    }

    /// The same touch in the frame of the mating gear's tool, which is turned by 180°.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        Self {
            height: -self.height,
            along: -self.along,
            travel: -self.travel,
            bend: -self.bend,
            ..*self
        }
    }

    /// The squared distance from the centre of a gear of this pitch radius. A negative radius puts the
    /// centre above the pitch line.
    #[inline(always)]
    pub fn radius_squared(&self, pitch_radius: f64) -> f64 {
        self.along * self.along + (pitch_radius + self.height) * (pitch_radius + self.height)
    }

    /// Half the derivative of [`Touch::radius_squared`] by height. It is zero at a singular point of
    /// that gear's tooth, where the contact stands still on the flank.
    #[inline(always)]
    pub fn climb(&self, pitch_radius: f64) -> f64 {
        pitch_radius + self.along * self.travel_rate
    }

    /// The ratio of the contact's speed along a gear's flank to its speed along the rack's flank. The gear's pitch
    /// circle has this `curvature`. The ratio is zero at a singular point.
    #[inline(always)]
    pub fn pace(&self, curvature: f64) -> f64 {
        1.0 + curvature * self.along * self.travel_rate
    }

    /// The polar angle about that gear's centre, from the line of centres.
    pub fn polar_angle(&self, pitch_radius: f64) -> f64 {
        self.along.atan2(pitch_radius + self.height)
    }
}

impl Action<'_> {
    /// The touch at this height above the pitch line.
    #[inline]
    pub fn at(&self, height: f64) -> Touch {
        Touch::new(height, self.flank.at(height - self.shift), self.stretch)
    }

    /// The touches at `low`, at each node of the flank's table above it, and at `high`.
    pub fn samples(&self, low: f64, high: f64) -> impl DoubleEndedIterator<Item = Touch> {
        let nodes = self.flank.nodes(low - self.shift, high - self.shift);
        let inner = nodes
            .iter()
            .map(|node| Touch::new(node.height + self.shift, node.point, self.stretch));
        [self.at(low)]
            .into_iter()
            .chain(inner)
            .chain([self.at(high)])
    }

    /// The heights from `low` to `high` at which `f` changes sign, in rising order.
    pub fn crossings(&self, low: f64, high: f64, f: impl Fn(&Touch) -> f64) -> Result<Vec<f64>> {
        let of_point = |x: f64, point| f(&Touch::new(x + self.shift, point, self.stretch));
        let found = self
            .flank
            .crossings(low - self.shift, high - self.shift, of_point)?;
        Ok(found
            .into_iter()
            .map(|x| (x + self.shift).clamp(low, high))
            .collect())
    }

    /// The stretches from `low` to `high` on which `f` is not negative.
    pub fn stretches(&self, low: f64, high: f64, f: impl Fn(&Touch) -> f64) -> Result<Vec<Span>> {
        let crossings = self.crossings(low, high, &f)?;
        let starts_negative = f(&self.at(low)) < 0.0;
        Ok(positive_stretches([low, high], crossings, starts_negative)
            .into_iter()
            .map(Span::from)
            .collect())
    }
}

/// The stretches from `low` to `high` on which a function is not negative, from the places where it changes sign.
pub(crate) fn positive_stretches(
    [low, high]: [f64; 2],
    crossings: impl IntoIterator<Item = f64>,
    starts_negative: bool,
) -> Vec<[f64; 2]> {
    let cuts: Vec<f64> = [low].into_iter().chain(crossings).chain([high]).collect();
    cuts.windows(2)
        .skip(usize::from(starts_negative))
        .step_by(2)
        .map(|ends| [ends[0], ends[1]])
        .collect()
}
