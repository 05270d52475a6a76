//! Least-squares curves through a flank's points, and the score that picks among them.
//!
//! Curvature needs two derivatives, which interpolation would fill with noise. So curves of rising freedom
//! are fitted, and the Bayesian information criterion picks the one that the points justify.

use crate::FlankPoint;
use evolute_solvers::bspline::{BSpline, Basis};
use evolute_solvers::fit::least_squares;

/// Errors under this many modules count as equal, because more parameters would only fit rounding error.
const EXACT: f64 = 1e-11;
/// The penalty for few spare points, 4 ln 100. It puts the variance near its 99 % bound,
/// if half the points are independent.
const CHANCE_PENALTY: f64 = 18.4;
/// A difference of scores that is too large to be chance.
pub const DECISIVE: f64 = 10.0;

/// A sort of curve: its basis, and the heights at which its curvature may jump.
#[derive(Clone)]
pub struct Form {
    pub basis: Basis,
    pub joints: Vec<f64>,
}

/// A spline that meets the points as well as its basis can.
#[derive(Debug, Clone)]
pub struct Curve {
    /// y, y′ and y″.
    splines: [BSpline; 3],
    /// The heights at which the curvature may jump.
    pub joints: Vec<f64>,
    /// The sum of the squares of the residuals.
    pub squares: f64,
    pub parameters: usize,
}

/// The unit of the last decimal to which the offsets are given.
pub fn resolution(points: &[[f64; 2]]) -> f64 {
    let whole = |scale: &f64| {
        points
            .iter()
            .all(|point| (point[1] * scale - (point[1] * scale).round()).abs() < 1e-15 * scale)
    };
    (2..=10)
        .map(|decimals| 10f64.powi(decimals))
        .find(whole)
        .map_or(EXACT, f64::recip)
}

/// The information criterion for a fit to these points. Lower is better.
///
/// A fit with few points to spare can be close by chance, especially as a flank's two halves often mirror each
/// other. It gets a penalty for that. An error below the points' resolution does not improve the score.
pub fn score(squares: f64, points: &[[f64; 2]], parameters: usize) -> f64 {
    let count = points.len() as f64;
    let terms = parameters as f64;
    if count - terms < (0.25 * count).max(2.0) {
        return f64::INFINITY;
    }
    let variance = (squares / (count - terms)).max(resolution(points).powi(2) / 12.0);
    count * variance.ln() + terms * count.ln() + CHANCE_PENALTY * terms / (count - terms)
}

/// The distinct heights of some points, in rising order.
fn heights(points: &[[f64; 2]]) -> Vec<f64> {
    let mut heights: Vec<f64> = points.iter().map(|point| point[0]).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    heights
}

/// The spline over these `heights`, if they determine it. If its curvature `jumps`, it does so on the datum line, as a
/// two-sided rack's does.
fn form(heights: &[f64], degree: usize, spans: usize, jumps: bool) -> Option<Form> {
    let low = *heights.first()?;
    let high = *heights.last()?;
    let mut knots: Vec<f64> = (1..spans)
        .map(|i| heights[i * (heights.len() - 1) / spans])
        .collect();
    if jumps {
        knots.retain(|knot| knot.abs() > 0.02);
        knots.extend(vec![0.0; degree - 1]);
        knots.sort_by(f64::total_cmp);
    }
    let basis = Basis::new(degree, low, &knots, high);
    let is_determined = basis.terms() + 2 <= heights.len() && (!jumps || low * high < 0.0);
    is_determined.then(|| Form {
        basis,
        joints: Vec::from_iter(jumps.then_some(0.0)),
    })
}

impl Curve {
    /// The fit of a form to some points.
    pub fn fit(points: &[[f64; 2]], Form { basis, joints }: Form) -> Option<Self> {
        let rows: Vec<_> = points.iter().map(|point| basis.at(point[0])).collect();
        let term = |row: usize, term: usize| {
            rows[row]
                .values
                .get(term.wrapping_sub(rows[row].first))
                .copied()
                .unwrap_or(0.0)
        };
        let offsets = points.iter().map(|point| point[1]).collect::<Vec<_>>();
        let terms = basis.terms();
        let spline = BSpline {
            controls: least_squares(&offsets, terms, term).ok()?,
            basis,
        };
        let squares = points
            .iter()
            .map(|point| (spline.at(point[0]) - point[1]).powi(2))
            .sum();
        let slope = spline.derivative();
        let splines = [spline, slope.clone(), slope.derivative()];
        Some(Self {
            splines,
            joints,
            squares,
            parameters: terms,
        })
    }

    /// Its score, if it was fitted to these points.
    pub fn score(&self, points: &[[f64; 2]]) -> f64 {
        score(self.squares, points, self.parameters)
    }

    /// The polynomials, whole or joined on the datum line, that these points determine. The simplest come first.
    pub fn polynomials(points: &[[f64; 2]]) -> Vec<Form> {
        let heights = heights(points);
        let whole = (1..=13).map(|degree| form(&heights, degree, 1, false));
        let joined = (2..=9).map(|degree| form(&heights, degree, 1, true));
        let mut forms: Vec<Form> = whole.chain(joined).flatten().collect();
        forms.sort_by_key(|form| form.basis.terms());
        forms
    }

    /// The fits of those polynomials, and of quintic splines.
    pub fn candidates(points: &[[f64; 2]]) -> Vec<Self> {
        let heights = heights(points);
        let spans = [3, 4, 6, 8, 12, 16, 24, 32].into_iter();
        let splines =
            spans.flat_map(|spans| [false, true].map(|jumps| form(&heights, 5, spans, jumps)));
        let forms = Self::polynomials(points)
            .into_iter()
            .chain(splines.flatten());
        forms.filter_map(|form| Self::fit(points, form)).collect()
    }

    /// The best of the candidates.
    pub fn smooth(points: &[[f64; 2]]) -> crate::Result<Self> {
        let best = Self::candidates(points)
            .into_iter()
            .min_by(|a, b| a.score(points).total_cmp(&b.score(points)));
        Ok(best.ok_or(evolute_solvers::Error::Singular("the fit to the points"))?)
    }

    /// The same kind of curve through other points.
    pub fn refitted(&self, points: &[[f64; 2]]) -> Option<Self> {
        let basis = self.splines[0].basis.clone();
        Self::fit(
            points,
            Form {
                basis,
                joints: self.joints.clone(),
            },
        )
    }

    /// The curve −y(−x) if `sign` is −1, or the same curve if it is 1.
    pub fn mirrored(&self, sign: f64) -> Self {
        if sign > 0.0 {
            return self.clone();
        }
        let spline = self.splines[0].half_turned();
        let slope = spline.derivative();
        Self {
            splines: [spline, slope.clone(), slope.derivative()],
            joints: self.joints.iter().rev().map(|joint| -joint).collect(),
            ..*self
        }
    }

    /// The greatest distance of these points from it, along the datum line.
    pub fn greatest_miss(&self, points: &[[f64; 2]]) -> f64 {
        let misses = points
            .iter()
            .map(|&[x, y]| (self.splines[0].at(x) - y).abs());
        misses.max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// The standard deviation of the noise in the points that it was fitted to.
    pub fn noise(&self, points: &[[f64; 2]]) -> f64 {
        let spare = points.len().saturating_sub(self.parameters).max(1);
        (self.squares / spare as f64)
            .sqrt()
            .max(resolution(points) / 12f64.sqrt())
    }

    pub fn at(&self, x: f64) -> FlankPoint {
        let [offset, slope, bend] = self.splines.each_ref().map(|spline| spline.at(x));
        FlankPoint::new(offset, slope, bend)
    }
}
