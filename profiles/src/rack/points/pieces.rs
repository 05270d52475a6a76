//! Flanks that are made of pieces: lines and arcs, a tip radius, a chamfer.
//!
//! If the curvature jumps, one smooth curve oscillates all along the flank. So the points are first divided
//! into polynomials that need not meet, which shows where the jumps are.

use super::chain::Chain;
use super::curve::{Curve, DECISIVE, Form, resolution, score};
use evolute_solvers::bspline::Basis;
use evolute_solvers::linspace;
use evolute_solvers::pieces::{Piece, Runs};
use std::ops::Range;

/// The most points that are searched for joints, and the most pieces.
const SAMPLES: usize = 256;
const MAX_PIECES: usize = 7;
/// A tip radius is measured at points within these distances from its start, in modules.
const ROUNDING_DISTANCES: Range<f64> = 0.1..0.4;
/// The greatest radius that counts as a tip radius, in modules.
const MAX_TIP_RADIUS: f64 = 1.25;
/// At a distance d beyond its points, a polynomial may deviate from the flank by this factor times d².
const EXTRAPOLATION_ERROR: f64 = 0.003;
/// The least length of a piece that counts as flank before a tip radius, in modules.
const MIN_FLANK_LENGTH: f64 = 0.5;
/// The least turn that counts as a corner, in radians.
const MIN_CORNER_ANGLE: f64 = 0.01;
/// The least error of the fit that a corner must cause, in modules.
const MIN_CORNER_ERROR: f64 = 1e-5;

/// A sample of the points, divided into polynomial pieces.
pub struct Pieces {
    points: Vec<[f64; 2]>,
    pieces: Vec<Piece>,
    score: f64,
    /// The long pieces of every division. A tip radius may take more pieces than the best one has.
    flanks: Vec<Piece>,
}

impl Pieces {
    /// The best division of points in rising order.
    pub fn find(points: &[[f64; 2]]) -> Option<Self> {
        let mean = |same: &[[f64; 2]]| {
            [
                same[0][0],
                same.iter().map(|point| point[1]).sum::<f64>() / same.len() as f64,
            ]
        };
        let all: Vec<_> = points.chunk_by(|a, b| a[0] == b[0]).map(mean).collect();
        let places = linspace(0.0, (all.len() - 1) as f64, all.len().min(SAMPLES));
        let points: Vec<_> = places.map(|place| all[place.round() as usize]).collect();
        let runs = Runs::new(&points);
        // The noise is unknown, so every price of a parameter is tried, down to that of the rounding error.
        let step = resolution(&points);
        let prices = (2..44).map(|level| 10f64.powf(-0.5 * f64::from(level)));
        let prices = prices.take_while(|&price| price >= 0.2 * step * step);
        let divisions: Vec<_> = prices.map(|price| runs.divide(price)).collect();
        let score_of = |pieces: &Vec<Piece>| {
            let parameters = pieces
                .iter()
                .map(|piece| piece.degree + 2)
                .sum::<usize>()
                .saturating_sub(1);
            score(
                pieces.iter().map(|piece| piece.squares).sum(),
                &points,
                parameters,
            )
        };
        let few = divisions
            .iter()
            .take_while(|pieces| pieces.len() <= MAX_PIECES);
        let pieces = few
            .min_by(|a, b| score_of(a).total_cmp(&score_of(b)))?
            .clone();
        let is_long = |piece: &Piece| {
            let Range { start, end } = piece.points;
            end - start > 2 * piece.degree
                && points[end - 1][0] - points[start][0] > MIN_FLANK_LENGTH
        };
        let mut flanks: Vec<_> = divisions.into_iter().flatten().filter(is_long).collect();
        flanks.sort_by_key(|piece| (piece.points.start, piece.points.end, piece.degree));
        flanks.dedup();
        Some(Self {
            score: score_of(&pieces),
            points,
            pieces,
            flanks,
        })
    }

    /// A piece's own polynomial, if it has points to spare.
    fn polynomial(&self, piece: &Piece) -> Option<Curve> {
        let degree = piece.degree.max(1);
        let points = self
            .points
            .get(piece.points.clone())
            .filter(|points| points.len() > degree + 2)?;
        let basis = Basis::new(degree, points[0][0], &[], points[points.len() - 1][0]);
        Curve::fit(
            points,
            Form {
                basis,
                joints: Vec::new(),
            },
        )
    }

    /// The flank's last height before a tip radius or a chamfer, on the side of this sign, where that starts
    /// beyond `from`.
    pub fn rounded_end(&self, side: f64, from: f64) -> Option<f64> {
        let turns_after = |piece: &Piece| {
            let flank = self.polynomial(piece)?;
            let Range { start, end } = piece.points.clone();
            let outward: Vec<_> = match side > 0.0 {
                true => self.points[end - 1..].to_vec(),
                false => self.points[..=start].iter().rev().copied().collect(),
            };
            // The next piece may have taken points that this one follows too.
            let noise = 3.0 * (piece.squares / (end - start) as f64).sqrt() + 1e-12;
            let slack = |x: f64| noise + EXTRAPOLATION_ERROR * (x - outward[0][0]).powi(2);
            let follows =
                |point: &&[f64; 2]| (flank.at(point[0]).offset - point[1]).abs() <= slack(point[0]);
            let (kept, beyond) =
                outward.split_at(1 + outward[1..].iter().take_while(follows).count());
            let x = kept.last()?[0];
            let last = beyond.last().filter(|_| side * beyond[0][0] > from)?;
            let end = flank.at(x);
            let length = end.slope.hypot(1.0);
            // The curvature of the circle that leaves the flank along its tangent, and passes through a point.
            let curvature = |point: &[f64; 2]| {
                let run = point[0] - x;
                let rise = point[1] - end.offset;
                2.0 * (rise - end.slope * run).abs() / length / (run * run + rise * rise)
            };
            let shown = beyond
                .iter()
                .filter(|point| ROUNDING_DISTANCES.contains(&(point[0] - x).abs()));
            let sharpest = shown.map(curvature).fold(curvature(last), f64::max);
            let flank_curvature = end.bend.abs() / length.powi(3);
            (side * x > 0.7 * from && sharpest > 1.0 / MAX_TIP_RADIUS + 2.0 * flank_curvature)
                .then_some(x)
        };
        self.flanks
            .iter()
            .filter_map(turns_after)
            .min_by(|a, b| a.abs().total_cmp(&b.abs()))
    }

    /// The height of a corner that keeps `curve` from following the points.
    pub fn corner(&self, curve: &Curve) -> Option<f64> {
        let squares: f64 = self
            .points
            .iter()
            .map(|point| (curve.at(point[0]).offset - point[1]).powi(2))
            .sum();
        let fits_badly = squares > MIN_CORNER_ERROR * MIN_CORNER_ERROR
            && self.score + DECISIVE < score(squares, &self.points, curve.parameters);
        let turn = |pair: &[Piece]| {
            let gap =
                [pair[0].points.end - 1, pair[1].points.start].map(|place| self.points[place][0]);
            let below = self.polynomial(&pair[0])?;
            let above = self.polynomial(&pair[1])?;
            let [a, b] = gap.map(|x| above.at(x).pressure_angle() - below.at(x).pressure_angle());
            (a * b > 0.0 && a.abs().min(b.abs()) > MIN_CORNER_ANGLE)
                .then_some(0.5 * (gap[0] + gap[1]))
        };
        self.pieces.windows(2).filter(|_| fits_badly).find_map(turn)
    }

    /// The pieces joined with one slope, and fitted to all the points.
    pub fn joined(&self, points: &[[f64; 2]]) -> Option<Curve> {
        if self.pieces.len() <= 1 {
            return None;
        }
        let inner = self.pieces[1..].iter().map(|piece| {
            0.5 * (self.points[piece.points.start - 1][0] + self.points[piece.points.start][0])
        });
        let ends = [points[0][0]]
            .into_iter()
            .chain(inner)
            .chain([points[points.len() - 1][0]])
            .collect();
        let degrees = self
            .pieces
            .iter()
            .map(|piece| piece.degree.min(piece.points.len() / 2 + 1).max(1))
            .collect();
        Chain { ends, degrees }.improved(&self.points).curve(points)
    }
}
