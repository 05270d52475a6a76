//! The lines of a drawing or of a table, as chains of points.

pub use super::dxf::{Chain, Circle, Unit};
use super::points::{self, Stated};
use super::{dxf, foreign, text};
use crate::error::{Problem, Result};
use std::collections::{HashMap, HashSet};
use std::path::Path;

type Point = [f64; 2];

/// Two ends are one point if they are within this share of the drawing's size.
const JOINED: f64 = 1e-5;
/// Of more ends than this at one place, the rest are not joined, so that the work stays linear.
const MOST_ENDS: usize = 8;
/// Points with a coordinate beyond this are dropped. No real drawing has one, and the square of this is still finite.
const LARGEST: f64 = 1e12;

pub struct Outlines {
    pub chains: Vec<Chain>,
    /// Whole circles, which are in no chain.
    pub circles: Vec<Circle>,
    /// The unit that a table states, and the one that a drawing does.
    pub stated: Stated,
    pub unit: Option<Unit>,
    /// What was not read of a drawing, and could hold a gear.
    pub passed_over: Vec<&'static str>,
}

impl Chain {
    fn ends(&self) -> [Point; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    pub fn is_closed(&self) -> bool {
        let [first, last] = self.ends();
        distance(first, last) <= JOINED * size(self.points.iter())
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn size<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> f64 {
    let extent = |axis: usize| {
        let places = points.clone().map(|point| point[axis]);
        places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min)
    };
    extent(0).max(extent(1))
}

impl Outlines {
    /// The rows of a table. Where its first point comes again, an outline ends and the next begins.
    pub fn of_points(mut rows: &[Point], stated: Stated) -> Self {
        let mut chains = Vec::new();
        while let Some(first) = rows.first() {
            let again = rows.iter().skip(20).position(|point| point == first);
            let own;
            (own, rows) = rows.split_at(again.map_or(rows.len(), |place| place + 21));
            chains.push(Chain {
                points: own.to_vec(),
                ..Chain::default()
            });
        }
        Self {
            chains: within_range(chains),
            circles: Vec::new(),
            stated,
            unit: None,
            passed_over: Vec::new(),
        }
    }
}

fn within_range(mut chains: Vec<Chain>) -> Vec<Chain> {
    for chain in &mut chains {
        chain
            .points
            .retain(|point| point.iter().all(|length| length.abs() < LARGEST));
    }
    chains.retain(|chain| !chain.points.is_empty());
    chains
}

/// The pieces, each only once. One that is drawn twice would lead a chain back along itself.
fn distinct(mut pieces: Vec<Chain>) -> Vec<Chain> {
    let mut seen = HashSet::new();
    pieces.retain(|piece| {
        let mut points: Vec<[u64; 2]> = piece
            .points
            .iter()
            .map(|point| point.map(f64::to_bits))
            .collect();
        if points.first() > points.last() {
            points.reverse();
        }
        seen.insert(points)
    });
    pieces
}

/// The pieces that are not yet in a chain, by the cells of a grid in which they end.
struct Loose {
    pieces: Vec<Option<Chain>>,
    ending_in: HashMap<[i64; 2], Vec<usize>>,
    reach: f64,
}

impl Loose {
    fn new(pieces: Vec<Chain>) -> Self {
        let size = size(pieces.iter().flat_map(|piece| &piece.points));
        let mut loose = Self {
            pieces: Vec::new(),
            ending_in: HashMap::new(),
            reach: (JOINED * size).max(f64::MIN_POSITIVE),
        };
        for (number, piece) in pieces.into_iter().enumerate() {
            for end in piece.ends() {
                let numbers = loose.ending_in.entry(loose.cell(end)).or_default();
                if numbers.len() < MOST_ENDS {
                    numbers.push(number);
                }
            }

            loose.pieces.push(Some(piece));
        }
        loose
    }

    fn cell(&self, point: Point) -> [i64; 2] {
        point.map(|length| (length / self.reach).floor().clamp(-1e18, 1e18) as i64)
    }

    /// Takes the piece that goes on from the end of a chain, and turns it to start there. One on its own layer comes
    /// first, since two gears in mesh touch each other.
    fn take_next(&mut self, chain: &Chain) -> Option<Chain> {
        let [_, end] = chain.ends();
        let [x, y] = self.cell(end);
        let around = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| [x + dx, y + dy]));
        let ranked = |&number: &usize| {
            let piece = self.pieces[number].as_ref()?;
            let [first, last] = piece.ends().map(|own| distance(own, end));
            let rank = (piece.layer != chain.layer, first.min(last).to_bits());
            Some((rank, number, last < first))
        };
        let near = around
            .filter_map(|cell| self.ending_in.get(&cell))
            .flatten();
        let (_, number, is_reversed) = near.filter_map(ranked).min()?;
        let mut next = self.pieces[number].take()?;
        if is_reversed {
            next.points.reverse();
        }
        Some(next)
    }
}

/// Joins the pieces that meet end to end.
fn joined(pieces: Vec<Chain>) -> Vec<Chain> {
    let mut loose = Loose::new(distinct(pieces));
    let mut chains = Vec::new();
    for first in 0..loose.pieces.len() {
        let Some(mut chain) = loose.pieces[first].take() else {
            continue;
        };
        for _both_ends in 0..2 {
            while let Some(next) = loose.take_next(&chain) {
                chain.points.extend(&next.points[1..]);
                chain.sampled.extend(next.sampled);
                chain.is_plain = false;
            }
            chain.points.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// Reads a DXF drawing, or a table with columns x and y, or with a radius and an angle.
pub fn read(path: &Path) -> Result<Outlines> {
    let bytes = text::read_bytes(path, dxf::MAX_MEGABYTES)?;
    if foreign::is_dxf(&bytes) {
        return of_drawing(&dxf::decoded(&bytes), path);
    }
    text::check_size(bytes.len() as u64, points::MAX_MEGABYTES, path)?;
    let table = points::of_any_columns(text::of_bytes(bytes, path)?, path)?;
    Ok(Outlines::of_points(&table.points, table.unit))
}

fn of_drawing(text: &str, path: &Path) -> Result<Outlines> {
    let drawing = dxf::read(&foreign::with_line_feeds(text)).map_err(|problem| Problem {
        file: Some(path.into()),
        ..problem
    })?;
    Ok(Outlines {
        chains: joined(within_range(drawing.pieces)),
        circles: drawing.circles,
        stated: Stated::Nothing,
        unit: drawing.unit,
        passed_over: drawing.passed_over.into_iter().collect(),
    })
}
