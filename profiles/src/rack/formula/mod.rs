//! A flank from a formula: for its offset, for its pressure angle, or for its second derivative.

mod equation;

use super::{FlankPoint, Rack, Sides};
use crate::{Error, Result};
use equation::Solution;
pub use evolute_solvers::formula::Formula as Parsed;
use evolute_solvers::piecewise::Piecewise;
use evolute_solvers::{linspace, root};

/// The number of heights among which a formula's breaks are sought.
const SCANNED: usize = 513;
/// On a break itself a formula may mix its two branches, or have no derivative. It is read this far above.
const BESIDE_BREAK: f64 = 1e-13;
/// The tolerance of a table of slopes.
const TOLERANCE: f64 = 1e-12;

/// Which quantity the formula gives.
#[derive(Debug, Clone)]
enum Definition {
    /// The formula is y.
    Offset,
    /// The formula is θ in degrees, and y is the integral of these slopes.
    Angle(Piecewise),
    /// The formula is y″, and these are the slopes of its solution.
    Equation(Piecewise),
}

/// A flank that a formula gives. It passes through the origin, and goes on straight beyond its range.
#[derive(Debug, Clone)]
pub struct Written {
    formula: Parsed,
    definition: Definition,
    sides: Sides,
    /// The heights between which the formula holds, and those at which it changes its branch.
    range: [f64; 2],
    breaks: Vec<f64>,
    /// The offset on the datum line, before the flank is moved.
    origin: f64,
}

/// The heights of the formula that these sides use.
fn wanted(sides: Sides, reach: f64) -> [f64; 2] {
    [if sides == Sides::Two { 0.0 } else { -reach }, reach]
}

/// A `range` with the `breaks` that lie inside it, in rising order.
fn joints([low, high]: [f64; 2], breaks: &[f64]) -> Vec<f64> {
    let inner = breaks
        .iter()
        .filter(|&&x| low + 1e-9 < x && x < high - 1e-9);
    [low]
        .into_iter()
        .chain(inner.copied())
        .chain([high])
        .collect()
}

impl Written {
    /// The flank y(x), for heights within `reach` of the datum line.
    pub fn from_offset(formula: Parsed, sides: Sides, reach: f64) -> Result<Self> {
        Ok(Self::explicit(formula, sides, reach)?.centered())
    }

    /// The flank whose pressure angle in degrees is θ(x).
    pub fn from_angle(formula: Parsed, sides: Sides, reach: f64) -> Result<Self> {
        let mut flank = Self::explicit(formula, sides, reach)?;
        let degrees = |x: f64| flank.formula.at(&[flank.off_breaks(x)]).value;
        let is_wrong = |&x: &f64| !(0.0..=85.0).contains(&degrees(x));
        let wrong = linspace(flank.range[0], reach, SCANNED).filter(is_wrong);
        if let Some(height) = wrong.min_by(|a, b| a.abs().total_cmp(&b.abs())) {
            let fault = "has no pressure angle between 0 and 85°";
            return Err(Error::Flank { height, fault });
        }
        let slope = |x: f64| degrees(x).to_radians().tan();
        flank.definition = Definition::Angle(
            Piecewise::new(slope, &joints(flank.range, &flank.breaks), TOLERANCE)
                .map_err(Error::of_flank)?,
        );
        Ok(flank.centered())
    }

    /// The solution of y″ = f(x, y, y′) that crosses the datum line at this `pressure_angle`, in radians.
    pub fn from_equation(
        formula: Parsed,
        pressure_angle: f64,
        sides: Sides,
        reach: f64,
    ) -> Result<Self> {
        super::check_angle(pressure_angle)?;
        let solution = Solution::new(&formula, pressure_angle, wanted(sides, reach))?;
        let range = solution.range();
        let breaks = solution.breaks();
        let slopes = Piecewise::new(|x| solution.slope(x), &joints(range, &breaks), TOLERANCE)
            .map_err(Error::of_flank)?;
        let flank = Self {
            definition: Definition::Equation(slopes),
            formula,
            sides,
            range,
            breaks,
            origin: 0.0,
        };
        Ok(flank.centered())
    }

    fn explicit(formula: Parsed, sides: Sides, reach: f64) -> Result<Self> {
        let range = wanted(sides, reach);
        let heights = linspace(range[0], range[1], SCANNED);
        let switches: Vec<Vec<f64>> = heights.clone().map(|x| formula.switches(&[x])).collect();
        // Two sides meet on the datum line, whatever the formula.
        let mut breaks = Vec::from_iter((sides == Sides::Two).then_some(0.0));
        for switch in 0..switches[0].len() {
            let samples = heights
                .clone()
                .zip(switches.iter().map(|values| values[switch]));
            breaks.extend(
                root::crossings(|x| formula.switches(&[x])[switch], samples)
                    .map_err(Error::of_flank)?,
            );
        }
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept < 1e-9);
        Ok(Self {
            formula,
            definition: Definition::Offset,
            sides,
            range,
            breaks,
            origin: 0.0,
        })
    }

    fn centered(mut self) -> Self {
        self.origin = self.as_written(0.0).offset;
        self
    }

    /// The heights at which the solution of an equation ends within `reach` of the datum line.
    pub fn ends(&self, reach: f64) -> Vec<f64> {
        let [low, high] = self.range;
        let ends = match self.sides {
            Sides::Two => [-high, high],
            Sides::ConvexConcave => [low, high],
            Sides::ConcaveConvex => [-high, -low],
        };
        ends.into_iter().filter(|end| end.abs() < reach).collect()
    }

    /// The height, moved just above a break if it lies on one.
    fn off_breaks(&self, height: f64) -> f64 {
        let near = self
            .breaks
            .iter()
            .find(|&&at| (height - at).abs() < BESIDE_BREAK);
        near.map_or(height, |at| at + BESIDE_BREAK)
    }

    /// The flank before it is mirrored.
    fn as_written(&self, height: f64) -> FlankPoint {
        let known = height.clamp(self.range[0], self.range[1]);
        let x = self.off_breaks(known);
        let point = match &self.definition {
            Definition::Offset => {
                let found = self.formula.at(&[x]);
                FlankPoint::new(found.value - self.origin, found.slope, found.bend)
            }
            Definition::Angle(slopes) => {
                let angle = self.formula.at(&[x]);
                let slope = angle.value.to_radians().tan();
                let bend = (1.0 + slope * slope) * angle.slope.to_radians();
                FlankPoint::new(slopes.integral(x) - self.origin, slope, bend)
            }
            Definition::Equation(slopes) => {
                let offset = slopes.integral(x) - self.origin;
                let slope = slopes.at(x);
                // Beside a cusp the equation has a pole, and rounding can change its sign. The table gives y″ there.
                let bend = Some(self.formula.at(&[x, offset, slope.value]).value)
                    .filter(|bend| bend.abs() < equation::NEAR_CUSP);
                FlankPoint::new(offset, slope.value, bend.unwrap_or(slope.slope))
            }
        };
        let offset = point.offset + point.slope * (known - x);
        FlankPoint { offset, ..point }.continued(height - known)
    }
}

impl Rack for Written {
    fn at(&self, height: f64) -> FlankPoint {
        let is_mirrored = match self.sides {
            Sides::Two => height < 0.0,
            Sides::ConvexConcave => false,
            Sides::ConcaveConvex => true,
        };
        let sign = if is_mirrored { -1.0 } else { 1.0 };
        self.as_written(sign * height).mirrored(sign)
    }

    fn breaks(&self) -> Vec<f64> {
        let own = self.breaks.iter().chain(&self.range).copied();
        match self.sides {
            Sides::Two => own.flat_map(|x| [x, 0.0 - x]).collect(),
            Sides::ConvexConcave => own.collect(),
            Sides::ConcaveConvex => own.map(|x| -x).collect(),
        }
    }
}
