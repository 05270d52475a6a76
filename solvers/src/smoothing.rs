//! Penalised cubic splines through noisy points.
//!
//! A spline f minimises the mean of (y − f)² over the points, plus (c/2π)⁶ times the mean of f‴² over their range. So it
//! keeps half of a wave of the *cut-off* length c, and 1/(1 + (c/l)⁶) of one of the length l. The third derivative is
//! penalised, so that a parabola passes unchanged and the curvature is not drawn to zero at the ends. With no cut-off it is
//! the not-a-knot spline through the points.

use crate::bspline::{BSpline, Basis};
use crate::{Error, Result, Span};
use std::f64::consts::TAU;

/// The basis functions that are not zero in one span.
const BAND: usize = 4;
/// No span is shorter than the range over this number.
const MOST_SPANS: f64 = 256.0;
/// Fewer points cannot tell noise from shape, so the spline goes through them.
const FEWEST_TO_SMOOTH: usize = 12;
/// The cut-offs that are tried grow by this factor, up to so many times the range.
const CUTOFF_STEP: f64 = 1.1;
const LONGEST_CUTOFF: f64 = 4.0;
/// A score is as good as the best within its standard error, but by no more than so many degrees of freedom would add.
/// With more, the ends of a long trace lose their shape.
const SPARE_FREEDOM: f64 = 10.0;
/// The cut-off is chosen from at most so many series.
const MOST_JUDGED: usize = 16;

/// Splines on one basis, with one cut-off.
#[derive(Debug, Clone)]
pub struct Smoothed {
    /// One for each series.
    pub splines: Vec<BSpline>,
    /// From the least abscissa to the greatest.
    pub range: Span,
    /// The length of the wave of which half is kept.
    pub cutoff: f64,
    /// The mean distance between two knots.
    pub spacing: f64,
}

/// Fits each series of points [x, y]. Points with one abscissa count as their mean.
///
/// Unless it is given, the `cutoff` is chosen by generalised cross-validation (Craven and Wahba, 1979): it is the longest
/// whose score is nearly the best. The best alone sometimes follows the noise.
pub fn smooth(series: &[Vec<[f64; 2]>], cutoff: Option<f64>) -> Result<Smoothed> {
    let series: Vec<_> = series.iter().map(|points| distinct(points)).collect();
    let range = Span::of(series.iter().flatten().map(|point| point[0]));
    let range = range.filter(|range| range.length() > 0.0);
    let range = range.ok_or(Error::Singular("a curve through one point"))?;
    let longest = series.iter().max_by_key(|points| points.len());
    let places = knot_places(longest.map_or(&[], Vec::as_slice), range);
    let spacing = range.length() / (places.len() - 1) as f64;
    let steps = places.windows(2).map(|two| two[1] - two[0]);
    let shortest = steps.fold(spacing, f64::min);
    let system = System::new(&places);
    let reduced: Vec<_> = series.iter().map(|points| system.reduce(points)).collect();
    let cutoff = match cutoff {
        Some(given) => given,
        None if longest.map_or(0, Vec::len) < FEWEST_TO_SMOOTH => 0.0,
        None => system.validated_cutoff(&reduced, shortest),
    };
    // The least cut-off changes no value, and still fixes the spline where a series has no points.
    let used = cutoff.clamp(0.01 * shortest, 100.0 * range.length());
    let spline = |data: &Reduced| {
        let controls = system.penalised(data, used).solve();
        let is_found = controls.iter().all(|control| control.is_finite());
        let basis = system.basis.clone();
        is_found.then_some(BSpline { basis, controls })
    };
    let splines = reduced.iter().map(spline).collect::<Option<_>>();
    Ok(Smoothed {
        splines: splines.ok_or(Error::Singular("a curve through so few points"))?,
        range,
        cutoff,
        spacing,
    })
}

/// The points in rising order, with the mean of those that have one abscissa.
fn distinct(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points = points.to_vec();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mean = |same: &[[f64; 2]]| {
        let sum: f64 = same.iter().map(|point| point[1]).sum();
        [same[0][0], sum / same.len() as f64]
    };
    points.chunk_by(|a, b| a[0] == b[0]).map(mean).collect()
}

/// The ends of the range, and the abscissas between them that are not too close to each other.
fn knot_places(points: &[[f64; 2]], range: Span) -> Vec<f64> {
    let least = range.length() / MOST_SPANS;
    let mut places = vec![range.start];
    let inner = points.iter().skip(1).take(points.len().saturating_sub(2));
    for &[x, _] in inner {
        if x - places[places.len() - 1] >= least && range.end - x >= least {
            places.push(x);
        }
    }
    places.push(range.end);
    places
}

/// An equation for four neighbouring unknowns.
#[derive(Debug, Clone, Copy, Default)]
struct Row {
    factors: [f64; BAND],
    right: f64,
}

/// The triangle R of a banded least-squares problem. Row i starts on the diagonal.
struct Triangle(Vec<Row>);

impl Triangle {
    /// Takes in an equation that starts at the unknown `first`, by Givens's rotations, and returns its residual. No
    /// earlier equation may start later. Normal equations would lose all digits at a long cut-off.
    fn add(&mut self, first: usize, mut row: Row) -> f64 {
        for own in self.0.iter_mut().skip(first).take(BAND) {
            let size = (own.factors[0].powi(2) + row.factors[0].powi(2)).sqrt();
            if size > 0.0 {
                let cos = own.factors[0] / size;
                let sin = row.factors[0] / size;
                let rotate = |a: &mut f64, b: &mut f64| {
                    (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a)
                };
                for (a, b) in own.factors.iter_mut().zip(&mut row.factors) {
                    rotate(a, b);
                }
                rotate(&mut own.right, &mut row.right);
            }
            row.factors.rotate_left(1);
            row.factors[BAND - 1] = 0.0;
        }
        row.right
    }

    fn solve(&self) -> Vec<f64> {
        let mut unknowns = vec![0.0; self.0.len()];
        for (i, row) in self.0.iter().enumerate().rev() {
            unknowns[i] = (row.right - dot(&row.factors[1..], &unknowns[i + 1..])) / row.factors[0];
        }
        unknowns
    }

    /// The band of (RᵀR)⁻¹ from its diagonal on, as in Hutchinson and de Hoog (1985).
    fn inverse_band(&self) -> Vec<[f64; BAND]> {
        let mut band = vec![[0.0; BAND]; self.0.len() + BAND];
        for (i, row) in self.0.iter().enumerate().rev() {
            let pivot = row.factors[0];
            for j in (0..BAND).rev() {
                let term = |k: usize| row.factors[k] * band[i + k.min(j)][k.abs_diff(j)];
                let own = if j == 0 { pivot.recip() } else { 0.0 };
                band[i][j] = (own - (1..BAND).map(term).sum::<f64>()) / pivot;
            }
        }
        band
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// One series, as few equations.
struct Reduced {
    triangle: Triangle,
    /// The sum of squares that no spline on the basis can follow.
    remainder: f64,
    count: f64,
}

/// A basis and its penalty.
struct System {
    basis: Basis,
    length: f64,
    /// For each span, the third derivative times the root of its length.
    penalty: Vec<[f64; BAND]>,
}

impl System {
    /// The basis with one function for each place. Two places give a line, and three a parabola.
    fn new(places: &[f64]) -> Self {
        let last = places.len() - 1;
        let inner = places.get(2..last - 1).unwrap_or_default();
        let basis = Basis::new(last.min(3), places[0], inner, places[last]);
        let knots = [&places[..1], inner, &places[last..]].concat();
        // A cubic's third difference is exact.
        let third = |ends: &[f64]| {
            let length = ends[1] - ends[0];
            let step = 0.25 * length;
            let [a, b, c, d] = [0.5, 1.5, 2.5, 3.5].map(|k| basis.at(ends[0] + k * step).values);
            let scale = length.sqrt() / step.powi(3);
            std::array::from_fn(|i| scale * (d[i] - a[i] + 3.0 * (b[i] - c[i])))
        };
        Self {
            penalty: knots.windows(2).filter(|_| last >= 3).map(third).collect(),
            length: places[last] - places[0],
            basis,
        }
    }

    fn empty(&self) -> Triangle {
        Triangle(vec![Row::default(); self.basis.terms()])
    }

    fn reduce(&self, points: &[[f64; 2]]) -> Reduced {
        let mut triangle = self.empty();
        let mut remainder = 0.0;
        for &[x, right] in points {
            let near = self.basis.at(x);
            let factors = std::array::from_fn(|i| near.values[i]);
            remainder += triangle.add(near.first, Row { factors, right }).powi(2);
        }
        Reduced {
            triangle,
            remainder,
            count: points.len() as f64,
        }
    }

    fn penalised(&self, data: &Reduced, cutoff: f64) -> Triangle {
        let weight = (cutoff / TAU).powi(3) * (data.count / self.length).sqrt();
        let mut triangle = self.empty();
        for (first, &row) in data.triangle.0.iter().enumerate() {
            triangle.add(first, row);
            if let Some(third) = self.penalty.get(first) {
                let factors = third.map(|factor| weight * factor);
                triangle.add(
                    first,
                    Row {
                        factors,
                        right: 0.0,
                    },
                );
            }
        }
        triangle
    }

    /// The sum of squared residuals, over the square of the degrees of freedom that are left.
    fn score(&self, series: &[&Reduced], cutoff: f64) -> f64 {
        let mut squares = 0.0;
        let mut freedom = 0.0;
        for data in series {
            let triangle = self.penalised(data, cutoff);
            let controls = triangle.solve();
            let inverse = triangle.inverse_band();
            squares += data.remainder;
            freedom += data.count;
            for (i, Row { factors, right }) in data.triangle.0.iter().enumerate() {
                squares += (right - dot(factors, &controls[i..])).powi(2);
                for j in 0..BAND {
                    let term = |k: usize| factors[k] * inverse[i + k.min(j)][k.abs_diff(j)];
                    freedom -= factors[j] * (0..BAND).map(term).sum::<f64>();
                }
            }
        }
        squares / (freedom * freedom)
    }

    fn validated_cutoff(&self, series: &[Reduced], shortest: f64) -> f64 {
        let stride = series.len().div_ceil(MOST_JUDGED);
        let judged: Vec<&Reduced> = series.iter().step_by(stride).collect();
        let cutoffs = std::iter::successors(Some(shortest), |cutoff| Some(CUTOFF_STEP * cutoff));
        let cutoffs: Vec<f64> = cutoffs
            .take_while(|&cutoff| cutoff < LONGEST_CUTOFF * self.length)
            .collect();
        let scores: Vec<f64> = cutoffs
            .iter()
            .map(|&cutoff| self.score(&judged, cutoff))
            .collect();
        let best = scores.iter().copied().fold(f64::INFINITY, f64::min);
        let count: f64 = judged.iter().map(|data| data.count).sum();
        let bearable = best * (1.0 + (2.0 / count).sqrt().min(SPARE_FREEDOM / count));
        let longest = scores.iter().rposition(|&score| score <= bearable);
        longest.map_or(0.0, |place| cutoffs[place])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linspace;
    use rand::{RngExt, SeedableRng};

    fn fitted(f: impl FnMut(f64) -> [f64; 2], count: usize, cutoff: Option<f64>) -> BSpline {
        let points = linspace(0.0, 1.0, count).map(f).collect();
        smooth(&[points], cutoff).unwrap().splines.remove(0)
    }

    fn worst(spline: &BSpline, f: impl Fn(f64) -> f64) -> f64 {
        let misses = linspace(0.0, 1.0, 997).map(|x| (spline.at(x) - f(x)).abs());
        misses.fold(0.0, f64::max)
    }

    #[test]
    fn exact_points_give_the_spline_through_them() {
        for (count, degree) in [(2, 1), (3, 2), (4, 3), (7, 3), (40, 3), (3000, 3)] {
            let power = |x: f64| (2.0 * x - 0.7).powi(degree);
            let spline = fitted(|x| [x * x, power(x * x)], count, None);
            assert!(worst(&spline, power) < 1e-5, "{count}");
        }
        // A cubic spline's error is under h⁴ f⁗/30, also at its ends.
        let spline = fitted(|x| [x, (9.0 * x).sin()], 81, None);
        assert!(worst(&spline, |x| (9.0 * x).sin()) < (9.0f64 / 80.0).powi(4) / 30.0);
    }

    #[test]
    fn half_of_a_wave_of_the_cut_off_length_is_kept() {
        for (length, kept) in [(0.1, 0.5), (0.05, 1.0 / 65.0), (0.2, 64.0 / 65.0)] {
            let wave = |x: f64| [x, (TAU * (x - 0.5) / length).cos()];
            assert!((fitted(wave, 2001, Some(0.1)).at(0.5) - kept).abs() < 2e-3);
        }
    }

    #[test]
    fn noise_is_taken_out() {
        let mut dice = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for count in [60, 500, 20_000] {
            for _ in 0..10 {
                let noisy = |x: f64| [x, (6.0 * x).sin() + dice.random_range(-0.1..0.1)];
                let spline = fitted(noisy, count, None);
                assert!(worst(&spline, |x| (6.0 * x).sin()) < 1.2 / (count as f64).powf(0.4));
                let bend = spline.derivative().derivative().at(0.26);
                assert!((bend / -36.0 - 1.0).abs() < 0.25, "{count}: {bend}");
            }
        }
    }
}
