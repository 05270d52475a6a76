//! Points on each kind of curve that a drawing has.
//!
//! A line gives only its two ends, because it is usually a chord of the true curve.

use super::records::{Record, Tag};
use super::space::{Axes, Vector, cross, sum};
use super::spline;
use evolute_solvers::linspace;
use std::f64::consts::TAU;

/// An arc gets a chord each time that it turns by this many radians, within these limits.
const TURN: f64 = 0.01;
const FEWEST_ON_ARC: usize = 8;
const MOST_ON_ARC: usize = 40;

/// The points of one entity.
#[derive(Default)]
pub struct Curve {
    pub points: Vec<Vector>,
    /// Those that were taken from inside an arc or a spline, and that the drawing does not list.
    pub sampled: Vec<Vector>,
}

impl Curve {
    pub fn of_vertices(points: Vec<Vector>) -> Self {
        Self {
            points,
            sampled: Vec::new(),
        }
    }

    pub fn smooth(points: Vec<Vector>) -> Self {
        let inner = points.get(1..points.len() - 1).unwrap_or_default();
        Self {
            sampled: inner.to_vec(),
            points,
        }
    }

    pub fn placed(mut self, axes: &Axes) -> Self {
        for point in self.points.iter_mut().chain(&mut self.sampled) {
            *point = axes.place(*point);
        }
        self
    }
}

/// The parameters of an arc's points, between two angles.
fn angles(from: f64, to: f64) -> impl Iterator<Item = f64> {
    linspace(
        from,
        to,
        1 + (((to - from).abs() / TURN) as usize).clamp(FEWEST_ON_ARC, MOST_ON_ARC),
    )
}

/// The points inside a chord with a bulge, which is the tangent of a quarter of its arc's angle.
fn bulged(from: Vector, to: Vector, bulge: f64) -> Vec<Vector> {
    if bulge.abs() < 1e-9 {
        return Vec::new();
    }
    let half_angle = 2.0 * bulge.atan();
    let half = [0, 1].map(|axis| 0.5 * (to[axis] - from[axis]));
    let point = |angle: f64| {
        let along = 1.0 + angle.sin() / half_angle.sin();
        let right = (angle.cos() - half_angle.cos()) / half_angle.sin();
        [
            from[0] + along * half[0] + right * half[1],
            from[1] + along * half[1] - right * half[0],
            from[2],
        ]
    };
    let mut points: Vec<Vector> = angles(-half_angle, half_angle).skip(1).map(point).collect();
    points.pop();
    points
}

/// A polyline's corner, with the bulge of the chord that leaves it.
struct Vertex {
    point: Vector,
    bulge: f64,
}

fn polyline(vertices: &[Vertex], is_closed: bool) -> Curve {
    let mut curve = Curve::default();
    curve
        .points
        .extend(vertices.first().map(|first| first.point));
    let next = vertices
        .iter()
        .skip(1)
        .chain(vertices.first().filter(|_| is_closed));
    for (from, to) in vertices.iter().zip(next) {
        let inner = bulged(from.point, to.point, from.bulge);
        curve.points.extend(inner.iter().chain([&to.point]));
        curve.sampled.extend(inner);
    }
    curve
}

/// The vertices of a light polyline, in which a bulge follows its own vertex and may be left out.
fn light_vertices(entity: &Record) -> Vec<Vertex> {
    let elevation = entity.number(38, 0.0);
    let vertex = |[x, y, _]: Vector| Vertex {
        point: [x, y, elevation],
        bulge: 0.0,
    };
    let mut vertices: Vec<Vertex> = entity.points(10).map(vertex).collect();
    let mut count = 0usize;
    for Tag { code, value } in entity.tags() {
        count += usize::from(*code == 10);
        if let (42, Some(vertex)) = (code, vertices.get_mut(count.wrapping_sub(1))) {
            vertex.bulge = value.parse().unwrap_or(0.0);
        }
    }
    vertices
}

/// An old polyline, whose vertices are the records that `follow` it.
fn old_polyline(entity: &Record, follow: &[Record]) -> Curve {
    const SPATIAL: i32 = 8;
    const CONTROL_POINT: i32 = 16;
    let is_spatial = entity.has_flag(SPATIAL);
    let elevation = entity.point(10)[2];
    let vertex = |record: &Record| {
        let [x, y, z] = record.point(10);
        Vertex {
            point: [x, y, if is_spatial { z } else { elevation }],
            bulge: record.number(42, 0.0),
        }
    };
    let records = follow.iter().take_while(|record| record.kind == "VERTEX");
    let vertices: Vec<Vertex> = records
        .filter(|record| !record.has_flag(CONTROL_POINT))
        .map(vertex)
        .collect();
    let axes = if is_spatial {
        Axes::WORLD
    } else {
        Axes::of(entity)
    };
    polyline(&vertices, entity.has_flag(CLOSED)).placed(&axes)
}

/// The arc of an ellipse with these half axes, from one angle counter-clockwise to another.
fn arc(center: Vector, [major, minor]: [Vector; 2], [from, to]: [f64; 2]) -> Curve {
    let point = |angle: f64| sum(sum(center, angle.cos(), major), angle.sin(), minor);
    let end = from + TAU - (from - to).rem_euclid(TAU);
    Curve::smooth(angles(from, end).map(point).collect())
}

const CLOSED: i32 = 1;

/// The points of an entity, or none if it is no curve. Arcs and polylines are given in their own plane, and the
/// others in the axes of their block.
pub fn read(entity: &Record, follow: &[Record]) -> Result<Curve, &'static str> {
    Ok(match entity.kind {
        "POINT" => Curve::of_vertices(vec![entity.point(10)]),
        "LINE" => Curve::of_vertices(vec![entity.point(10), entity.point(11)]),
        "ARC" => {
            let radius = entity.number(40, 0.0);
            let ends = [50, 51].map(|code| entity.number(code, 0.0).to_radians());
            let half_axes = [[radius, 0.0, 0.0], [0.0, radius, 0.0]];
            arc(entity.point(10), half_axes, ends).placed(&Axes::of(entity))
        }
        "ELLIPSE" => {
            let major = entity.point(11);
            let ratio = entity.number(40, 1.0);
            let minor = cross(Axes::of(entity).axes[2], major).map(|part| ratio * part);
            let ends = [entity.number(41, 0.0), entity.number(42, TAU)];
            arc(entity.point(10), [major, minor], ends)
        }
        "LWPOLYLINE" => {
            polyline(&light_vertices(entity), entity.has_flag(CLOSED)).placed(&Axes::of(entity))
        }
        "POLYLINE" => old_polyline(entity, follow),
        "SPLINE" => spline::read(entity)?,
        _ => Curve::default(),
    })
}
