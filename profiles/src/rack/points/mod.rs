//! A measured or drawn flank: a curve fitted to points.

mod chain;
mod curve;
mod pieces;
pub mod tooth;

use super::{FlankPoint, Rack};
use crate::Result;
use crate::error::require;
use curve::{Curve, DECISIVE};
use pieces::Pieces;

/// A smooth curve that misses by less than this many modules leaves no joint or tip radius to be found.
const CLOSE: f64 = 1e-7;
/// Other flanks that the points allow have up to this many more parameters than the chosen one.
const MORE_PARAMETERS: usize = 4;

/// A flank fitted to points. Beyond them it continues along its tangents.
#[derive(Debug, Clone)]
pub struct Points {
    curve: Curve,
    /// The points that it follows, from the lowest up.
    points: Vec<[f64; 2]>,
    /// The curve's offset on the datum line.
    origin: f64,
    corner_height: Option<f64>,
    /// Beyond the points, the curvature falls to 1/e of its last value within this height.
    fading: f64,
    /// How far the curves that the points lie on may be off the true flank.
    tolerance: f64,
}

fn sorted(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points = points.to_vec();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup();
    points
}

fn count_heights(sorted: &[[f64; 2]]) -> usize {
    sorted.chunk_by(|a, b| a[0] == b[0]).count()
}

impl Points {
    /// The greatest number of points.
    const MAX_POINTS: usize = 20_000;

    /// Fits points `[x, y]` in any order, on both sides of the datum line. The flank is moved along that line
    /// to pass through the origin.
    ///
    /// An end that turns sharply beyond nine tenths of the `addendum` is a tip radius or a chamfer, and is left out.
    pub fn fit(points: &[[f64; 2]], addendum: f64) -> Result<Self> {
        Self::fit_to(points, addendum, CLOSE)
    }

    /// The same, where a smooth curve that comes this `close` is good enough.
    fn fit_to(points: &[[f64; 2]], addendum: f64, close: f64) -> Result<Self> {
        require(
            points.as_flattened().iter().all(|value| value.is_finite()),
            "every point must be finite",
        )?;
        let points = sorted(points);
        require(
            points.len() <= Self::MAX_POINTS,
            "a flank takes at most 20000 points",
        )?;
        require(
            count_heights(&points) >= 4,
            "a flank needs points at 4 heights or more",
        )?;
        require(
            points[0][0] < 0.0 && points[points.len() - 1][0] > 0.0,
            "the points must lie on both sides of the datum line, x = 0",
        )?;
        let smooth = Curve::smooth(&points)?;
        let is_close = smooth.squares <= close * close * points.len() as f64;
        let Some(pieces) = (!is_close).then(|| Pieces::find(&points)).flatten() else {
            return Ok(Self::of(smooth, points));
        };
        let [low, high] = [-1.0, 1.0].map(|side| pieces.rounded_end(side, 0.9 * addendum));
        let flank = low.unwrap_or(f64::MIN)..=high.unwrap_or(f64::MAX);
        let mut inner = points.clone();
        inner.retain(|point| flank.contains(&point[0]));
        if inner.len() < points.len()
            && let Ok(trimmed) = Self::fit(&inner, f64::INFINITY)
        {
            return Ok(trimmed);
        }
        let is_better = |joined: &Curve| joined.score(&points) + DECISIVE < smooth.score(&points);
        let curve = pieces.joined(&points).filter(is_better).unwrap_or(smooth);
        Ok(Self {
            corner_height: pieces.corner(&curve),
            ..Self::of(curve, points)
        })
    }

    fn of(curve: Curve, points: Vec<[f64; 2]>) -> Self {
        Self {
            origin: curve.at(0.0).offset,
            curve,
            points,
            corner_height: None,
            fading: 0.0,
            tolerance: 0.0,
        }
    }

    /// Other flanks that the same points allow: fits with as many parameters or a few more, and simpler ones within
    /// the tolerance of a drawing's curves. Each is fitted after noise of the points' own size is added.
    /// A result that differs among them is not determined by the points.
    #[doc(hidden)]
    pub fn rivals(&self, count: usize) -> Vec<Self> {
        let points = &self.points;
        let parameters = self.curve.parameters;
        // Each parameter that does not improve the fit raises the score by ln(number of points).
        let worst = self.curve.score(points)
            + DECISIVE
            + MORE_PARAMETERS as f64 * (points.len() as f64).ln();
        let mut curves = Curve::candidates(points);
        curves.retain(|curve| match curve.parameters.checked_sub(parameters) {
            Some(more) => more <= MORE_PARAMETERS && curve.score(points) <= worst,
            None => curve.greatest_miss(points) <= self.tolerance,
        });
        curves.insert(0, self.curve.clone());
        let deviation = self.curve.noise(points);
        let rival = |(seed, curve): (u64, &Curve)| {
            let perturbed: Vec<[f64; 2]> = points
                .iter()
                .zip(evolute_solvers::fit::noise(seed))
                .map(|(&[x, y], noise)| [x, y + deviation * noise])
                .collect();
            Some(Self {
                fading: self.fading,
                ..Self::of(curve.refitted(&perturbed)?, perturbed)
            })
        };
        (0..)
            .zip(curves.iter().cycle())
            .take(count)
            .filter_map(rival)
            .collect()
    }

    /// The height of a corner, or of a turn too sharp to follow. The flank's curvature is then unreliable.
    pub fn corner_height(&self) -> Option<f64> {
        self.corner_height
    }

    /// The heights of the lowest and the highest point that it follows.
    pub fn range(&self) -> [f64; 2] {
        [self.points[0][0], self.points[self.points.len() - 1][0]]
    }

    /// For each point that it follows, its height and how far it lies off the flank, along the datum line.
    pub fn misses(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points
            .iter()
            .map(|&[x, y]| [x, y - self.curve.at(x).offset])
    }

    fn worst(&self) -> [f64; 2] {
        let worst = self
            .misses()
            .max_by(|a, b| a[1].abs().total_cmp(&b[1].abs()));
        worst.unwrap_or_default()
    }

    /// The greatest distance of a point from the flank, along the datum line.
    pub fn max_error(&self) -> f64 {
        self.worst()[1].abs()
    }

    /// The height of that point.
    pub fn max_error_height(&self) -> f64 {
        self.worst()[0]
    }

    /// The root mean square of those distances.
    pub fn rms_error(&self) -> f64 {
        (self.curve.squares / self.points.len() as f64).sqrt()
    }
}

impl Rack for Points {
    fn at(&self, height: f64) -> FlankPoint {
        let [low, high] = self.range();
        let x = height.clamp(low, high);
        let beyond = height - x;
        let mut end = self.curve.at(x);
        end.offset -= self.origin;
        if beyond == 0.0 || self.fading == 0.0 || end.bend == 0.0 {
            return end.continued(beyond);
        }
        // The fading is cut short if it would change the slope by more than half.
        let length = self
            .fading
            .min(0.5 * end.slope.abs() / end.bend.abs())
            .max(1e-6)
            .copysign(beyond);
        let remaining = (-beyond / length).exp();
        let turn = end.bend * length;
        FlankPoint::new(
            end.offset + (end.slope + turn) * beyond - turn * length * (1.0 - remaining),
            end.slope + turn * (1.0 - remaining),
            end.bend * remaining,
        )
    }

    fn breaks(&self) -> Vec<f64> {
        // A curvature that fades does not jump at the ends.
        let ends = self.range().into_iter().filter(|_| self.fading == 0.0);
        ends.chain(self.curve.joints.iter().copied()).collect()
    }
}
