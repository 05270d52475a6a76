//! Outlines swept into watertight solids, as STL.

use super::loft::{Loft, divided};
use super::{Body, Drawing};
use crate::error::{Error, Problem, Result};
use crate::output::figure::Point;
use evolute_profiles::turned;
use evolute_solvers::triangulate::fill;
use stl_io::{Normal, Triangle, Vertex};

/// The share of the tolerance that the section takes. The helix and STL's rounding have the rest.
pub const OUTLINE_SHARE: f64 = 0.5;
const HELIX_SHARE: f64 = 0.4;
/// The part of the helix's share that a loft takes.
pub const LOFT_SHARE: f64 = 0.2;
/// The most triangles in a body. They make a file of 500 MB.
const MAX_TRIANGLES: f64 = 1e7;

impl Drawing {
    /// STL has single precision. Points closer than this would merge, and leave a hole in the mesh.
    fn stl_resolution(&self) -> f64 {
        let bounds = self.bounds();
        let coordinates = bounds.as_flattened().iter();
        2.0 * f64::from(f32::EPSILON) * coordinates.fold(0.0, |most, x| x.abs().max(most))
    }

    /// The finest tolerance that an STL file of this size can keep.
    pub(super) fn least_stl_tolerance(&self) -> f64 {
        self.stl_resolution() / (1.0 - OUTLINE_SHARE - HELIX_SHARE)
    }

    /// A binary STL file in mm, from z = 0 to the face width.
    pub(super) fn to_stl(&self) -> Result<Vec<u8>> {
        let resolution = self.stl_resolution();
        let least = self.least_stl_tolerance();
        if self.tolerance < least {
            let message = format!(
                "STL's numbers are too coarse for that at this size: use {:.1e} mm or more",
                1.1 * least
            );
            return Err(Problem::about("tolerance", message)
                .with_value(self.tolerance)
                .into());
        }
        let mut triangles = Vec::new();
        for body in &self.bodies {
            self.sweep(body, resolution, &mut triangles)?;
        }
        let mut bytes = Vec::new();
        stl_io::write_stl(&mut bytes, triangles.iter()).map_err(Error::output)?;
        Ok(bytes)
    }

    /// Adds the triangles of one body: its bottom face, its walls layer by layer, and its top face.
    fn sweep(&self, body: &Body, resolution: f64, triangles: &mut Vec<Triangle>) -> Result<()> {
        let borders = section_borders(body, &body.outline_mm, self.tolerance, resolution);
        let loops: Vec<&[Point]> = borders.iter().map(Vec::as_slice).collect();
        let helix_share = HELIX_SHARE
            - if body.sections.is_empty() {
                0.0
            } else {
                LOFT_SHARE
            };
        let layers = borders
            .iter()
            .map(|border| layer_count(border, body.twist, helix_share * self.tolerance))
            .fold(1.0, f64::max);
        let count = 2.0 * (layers + 1.0 + body.sections.len() as f64) * loops.concat().len() as f64;
        if count > MAX_TRIANGLES {
            return Err(Problem::about(
                "tolerance",
                format!("would take {count} triangles, and the limit is {MAX_TRIANGLES}: raise it"),
            )
            .into());
        }
        let points =
            |outline: &[Point]| section_borders(body, outline, self.tolerance, resolution).concat();
        let sections: Vec<Vec<Point>> = match body.sections.is_empty() {
            true => vec![loops.concat(); 2],
            false => body
                .sections
                .iter()
                .map(|section| points(&section.outline))
                .collect(),
        };
        let shares = body.shares();
        let layer = |share: f64| {
            let place = |number: usize| {
                let lofted = |axis: usize| {
                    Loft::Straight
                        .at(&shares, |section| sections[section][number][axis], share)
                        .value
                };
                let [x, y] = turned([lofted(0), lofted(1)], share * body.twist);
                [
                    x + body.center_mm[0] + share * body.slant_mm,
                    y + body.center_mm[1],
                    share * self.face_width,
                ]
            };
            (0..sections[0].len()).map(place).collect::<Vec<_>>()
        };
        let mut below = layer(0.0);
        let bottom = face(&loops, &sections[0])?;
        triangles.extend(
            bottom
                .iter()
                .map(|&[a, b, c]| facet([below[a], below[c], below[b]])),
        );
        for share in divided(&shares, layers).into_iter().skip(1) {
            let above = layer(share);
            add_walls(&loops, &below, &above, body.twist, triangles);
            below = above;
        }
        let top = if body.sections.is_empty() {
            bottom
        } else {
            face(&loops, &sections[sections.len() - 1])?
        };
        triangles.extend(
            top.iter()
                .map(|corners| facet(corners.map(|corner| below[corner]))),
        );
        Ok(())
    }
}

/// The triangles that fill a section. It has the `points` of borders as long as these, one border after another.
fn face(borders: &[&[Point]], mut points: &[Point]) -> Result<Vec<[usize; 3]>> {
    let loops: Vec<&[Point]> = borders
        .iter()
        .filter_map(|border| points.split_off(..border.len()))
        .collect();
    fill(&loops).map_err(|_| {
        Error::input(
            "the section touches itself within the tolerance: use a smaller tolerance or bore",
        )
    })
}

/// The numbers of a closed border's points, less those that are closer than `resolution` to the one before.
fn distinct(points: &[Point], resolution: f64) -> Vec<usize> {
    let close = |a: usize, b: usize| {
        (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]) < resolution
    };
    let mut numbers: Vec<usize> = (0..points.len()).collect();
    numbers.dedup_by(|a, b| close(*a, *b));
    numbers.pop_if(|last| close(0, *last));
    numbers
}

/// The borders of the section with this `outline`, about the body's axis. The outer one comes first, counter-clockwise,
/// and a hole is clockwise. Points are merged that are closer than `resolution` in the middle of the face.
fn section_borders(
    body: &Body,
    outline: &[Point],
    tolerance: f64,
    resolution: f64,
) -> Vec<Vec<Point>> {
    let centered = |points: &[Point], middle: &[Point]| {
        let kept = distinct(middle, resolution)
            .into_iter()
            .map(|number| points[number]);
        kept.map(|[x, y]| [x - body.center_mm[0], y - body.center_mm[1]])
            .collect::<Vec<Point>>()
    };
    let mut borders = vec![centered(outline, &body.outline_mm)];
    borders.extend(
        body.circle(OUTLINE_SHARE * tolerance)
            .map(|circle| centered(&circle, &circle)),
    );
    if body.rim_mm.is_some() {
        borders.reverse();
    }
    borders[1..].iter_mut().for_each(|hole| hole.reverse());
    borders
}

/// Adds the walls between two sections. Each section has the points of all the `borders`, one border after another.
fn add_walls(
    borders: &[&[Point]],
    below: &[[f64; 3]],
    above: &[[f64; 3]],
    twist: f64,
    triangles: &mut Vec<Triangle>,
) {
    let mut first = 0;
    for border in borders {
        for index in 0..border.len() {
            let from = first + index;
            let to = first + (index + 1) % border.len();
            // Each quadrilateral is split along its shorter diagonal, which follows the helix best.
            let halves = if twist >= 0.0 {
                [
                    [below[from], below[to], above[from]],
                    [below[to], above[to], above[from]],
                ]
            } else {
                [
                    [below[from], below[to], above[to]],
                    [below[from], above[to], above[from]],
                ]
            };
            triangles.extend(halves.map(facet));
        }
        first += border.len();
    }
}

/// The number of layers that keeps a twisted wall within `tolerance`. In a turn δ, a chord of the helix sags by Rδ²/8,
/// and a quadrilateral whose edge changes its radius by L warps by Lδ/4.
fn layer_count(outline: &[Point], twist: f64, tolerance: f64) -> f64 {
    let radii: Vec<f64> = outline
        .iter()
        .map(|point| point[0].hypot(point[1]))
        .collect();
    let sag = radii.iter().fold(0.0, |most, radius| radius.max(most)) / 8.0;
    let warp = radii
        .windows(2)
        .map(|ends| (ends[1] - ends[0]).abs())
        .fold(0.0, f64::max)
        / 4.0;
    let turn = 2.0 * tolerance / (warp + (warp * warp + 4.0 * sag * tolerance).sqrt());
    (twist.abs() / turn.min(0.1)).ceil().max(1.0)
}

fn facet(corners: [[f64; 3]; 3]) -> Triangle {
    let [u, v] =
        [1, 2].map(|corner| [0, 1, 2].map(|axis| corners[corner][axis] - corners[0][axis]));
    let normal = [0, 1, 2]
        .map(|axis| u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]);
    let length = normal
        .iter()
        .map(|part| part * part)
        .sum::<f64>()
        .sqrt()
        .max(f64::MIN_POSITIVE);
    Triangle {
        normal: Normal::new(normal.map(|part| (part / length) as f32)),
        vertices: corners.map(|corner| Vertex::new(corner.map(|x| x as f32))),
    }
}
