//! Outlines swept into true solids, as STEP.
//!
//! A solid has two flat faces, and a wall for each curve of its section. An arc's wall is a cylinder. Any other is a
//! spline surface, whose control points follow helices. The section's rotation is approximated by a spline, so
//! sweeping a spline curve with it gives a spline surface.

mod file;

use super::curves::{Curve, Shape, uncertainty};
use super::{Body, Drawing};
use crate::error::{Problem, Result};
use crate::output::figure::Point;
use evolute_solvers::hermite::{Cubic, Node};
use evolute_solvers::linspace;
use file::{File, Id, Place, list, real, string, truth};

/// The most control points in a solid. They make a file of about 400 MB.
const MAX_POINTS: usize = 5_000_000;
const UP: Place = [0.0, 0.0, 1.0];
const ALONG_X: Place = [1.0, 0.0, 0.0];

/// One body, as its section moves from z = 0 to the face width.
struct Solid<'a> {
    file: &'a mut File,
    body: &'a Body,
    width: f64,
    /// The cosine and the sine of the section's turn, as a spline of the share of the width.
    turn: Cubic,
}

/// The faces along one closed border of the section, and its edges on the two flat faces.
struct Wall {
    faces: Vec<Id>,
    bottom: Vec<Id>,
    top: Vec<Id>,
}

/// A spline of the cosine and the sine from 0 to `angle`, which stays within `error` on a circle of this `radius`.
/// A cubic that spans an angle δ has an error of Rδ⁴/384.
fn turn_spline(angle: f64, radius: f64, error: f64) -> Cubic {
    let spans = (angle.abs() / (384.0 * error / radius).powf(0.25))
        .ceil()
        .max(1.0);
    let node = |share: f64| {
        let (sin, cos) = (share * angle).sin_cos();
        Node {
            parameter: share,
            point: [cos, sin],
            rate: [-angle * sin, angle * cos],
        }
    };
    Cubic::through(
        &linspace(0.0, 1.0, spans as usize + 1)
            .map(node)
            .collect::<Vec<_>>(),
    )
}

/// A spline's degree and knots, with the two lists in STEP's text.
struct Knots {
    degree: u8,
    multiplicities: String,
    values: String,
}

impl Knots {
    fn of(spline: &Cubic) -> Self {
        Self {
            degree: 3,
            multiplicities: list(spline.multiplicities()),
            values: list(spline.knots.iter().copied().map(real)),
        }
    }

    /// The knots of a straight line between two control points.
    fn straight() -> Self {
        Self {
            degree: 1,
            multiplicities: "(2,2)".into(),
            values: "(0.,1.)".into(),
        }
    }
}

fn minus(a: Place, b: Place) -> Place {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

impl Solid<'_> {
    /// The control points of the path of a point of the section: two if that is straight.
    fn path(&self, [x, y]: Point) -> Vec<Place> {
        let Body {
            center_mm: center,
            slant_mm,
            twist,
            ..
        } = *self.body;
        if twist == 0.0 {
            return vec![[x, y, 0.0], [x + slant_mm, y, self.width]];
        }
        let thirds = self
            .turn
            .knots
            .windows(2)
            .flat_map(|ends| [1.0, 2.0].map(|k| ends[0] + k * (ends[1] - ends[0]) / 3.0));
        let shares = [0.0].into_iter().chain(thirds).chain([1.0]);
        let [x, y] = [x - center[0], y - center[1]];
        let place = |(&[cos, sin], share): (&Point, f64)| {
            [
                center[0] + x * cos - y * sin,
                center[1] + x * sin + y * cos,
                share * self.width,
            ]
        };
        self.turn.controls.iter().zip(shares).map(place).collect()
    }

    /// A point of the section on the bottom face, or on the top one.
    fn on_face(&self, point: Point, is_top: bool) -> Place {
        let path = self.path(point);
        path[if is_top { path.len() - 1 } else { 0 }]
    }

    fn points(&mut self, places: impl IntoIterator<Item = Place>) -> String {
        list(places.into_iter().map(|place| self.file.point(place)))
    }

    fn line(&mut self, from: Place, to: Place) -> Id {
        let start = self.file.point(from);
        let direction = self.file.direction(minus(to, from));
        let vector = self.file.add(format!("VECTOR('',{direction},1.)"));
        self.file.add(format!("LINE('',{start},{vector})"))
    }

    fn spline(&mut self, controls: Vec<Place>, knots: Knots) -> Id {
        let Knots {
            degree,
            multiplicities,
            values,
        } = knots;
        let controls = self.points(controls);
        self.file.add(format!("B_SPLINE_CURVE_WITH_KNOTS('',{degree},{controls},.UNSPECIFIED.,.F.,.F.,{multiplicities},{values},.UNSPECIFIED.)"))
    }

    /// The frame and the radius of the circle about the axis through a point, at a height.
    fn circle_through(&mut self, point: Point, z: f64) -> String {
        let [x, y] = self.body.center_mm;
        let axes = self.file.axes([x, y, z], UP, ALONG_X);
        format!("{axes},{}", real((point[0] - x).hypot(point[1] - y)))
    }

    fn edge(&mut self, [from, to]: [Id; 2], curve: Id, runs_along: bool) -> Id {
        self.file.add(format!(
            "EDGE_CURVE('',{from},{to},{curve},{})",
            truth(runs_along)
        ))
    }

    /// A curve of the section as an edge of one flat face, between these vertices.
    fn flat_edge(&mut self, curve: &Curve, is_top: bool, vertices: [Id; 2]) -> Id {
        let [from, to] = [curve.from, curve.to].map(|point| self.on_face(point, is_top));
        let geometry = match &curve.shape {
            Shape::Line => self.line(from, to),
            Shape::Arc { .. } => {
                let circle = self.circle_through(curve.from, from[2]);
                self.file.add(format!("CIRCLE('',{circle})"))
            }
            Shape::Spline(spline) => {
                let controls = spline
                    .controls
                    .iter()
                    .map(|&point| self.on_face(point, is_top))
                    .collect();
                self.spline(controls, Knots::of(spline))
            }
        };
        self.edge(vertices, geometry, curve.runs_along())
    }

    /// The edge that a point of the section sweeps.
    fn rising_edge(&mut self, point: Point, vertices: [Id; 2]) -> Id {
        let geometry = match self.path(point)[..] {
            [from, to] => self.line(from, to),
            ref controls => self.spline(controls.to_vec(), Knots::of(&self.turn)),
        };
        self.edge(vertices, geometry, true)
    }

    /// The surface that a curve sweeps. If the curve runs along it, its normal is to the curve's right.
    fn surface(&mut self, curve: &Curve) -> Id {
        let is_twisted = self.body.twist != 0.0;
        let (controls, across) = match &curve.shape {
            Shape::Arc { .. } => {
                let circle = self.circle_through(curve.from, 0.0);
                return self.file.add(format!("CYLINDRICAL_SURFACE('',{circle})"));
            }
            Shape::Line if !is_twisted => {
                let start = self.on_face(curve.from, false);
                let [x, y, _] = minus(self.on_face(curve.to, false), start);
                let normal = [y * self.width, -x * self.width, -y * self.body.slant_mm];
                let axes = self.file.axes(start, normal, [x, y, 0.0]);
                return self.file.add(format!("PLANE('',{axes})"));
            }
            Shape::Line => (vec![curve.from, curve.to], Knots::straight()),
            Shape::Spline(spline) => (spline.controls.clone(), Knots::of(spline)),
        };
        let rising = if is_twisted {
            Knots::of(&self.turn)
        } else {
            Knots::straight()
        };
        let net = list(
            controls
                .into_iter()
                .map(|point| self.points(self.path(point))),
        );
        self.file.add(format!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',{},{},{net},.UNSPECIFIED.,.F.,.F.,.F.,\
             {},{},{},{},.UNSPECIFIED.)",
            across.degree,
            rising.degree,
            across.multiplicities,
            rising.multiplicities,
            across.values,
            rising.values
        ))
    }

    /// A border of a face, from its edges and whether it runs along each.
    fn bound(&mut self, kind: &str, edges: impl IntoIterator<Item = (Id, bool)>) -> Id {
        let oriented = |(edge, along)| {
            self.file
                .add(format!("ORIENTED_EDGE('',*,*,{edge},{})", truth(along)))
        };
        let edges = list(edges.into_iter().map(oriented));
        let border = self.file.add(format!("EDGE_LOOP('',{edges})"));
        self.file.add(format!("{kind}('',{border},.T.)"))
    }

    fn face(&mut self, bounds: &[Id], surface: Id, faces_along: bool) -> Id {
        self.file.add(format!(
            "ADVANCED_FACE('',{},{surface},{})",
            list(bounds),
            truth(faces_along)
        ))
    }

    /// The wall of a closed border that has the material on its left.
    fn wall(&mut self, border: &[Curve]) -> Wall {
        let vertices = [false, true].map(|is_top| {
            let vertex = |curve: &Curve| {
                let point = self.file.point(self.on_face(curve.from, is_top));
                self.file.add(format!("VERTEX_POINT('',{point})"))
            };
            border.iter().map(vertex).collect::<Vec<Id>>()
        });
        let numbers = 0..border.len();
        let next = |number: usize| (number + 1) % border.len();
        let [bottom, top] = [0, 1].map(|face| {
            let edge = |n: usize| {
                self.flat_edge(
                    &border[n],
                    face == 1,
                    [vertices[face][n], vertices[face][next(n)]],
                )
            };
            numbers.clone().map(edge).collect::<Vec<Id>>()
        });
        let rising = |n: usize| self.rising_edge(border[n].from, [vertices[0][n], vertices[1][n]]);
        let rising: Vec<Id> = numbers.clone().map(rising).collect();
        let face = |n: usize| {
            let edges = [
                (bottom[n], true),
                (rising[next(n)], true),
                (top[n], false),
                (rising[n], false),
            ];
            let bound = self.bound("FACE_OUTER_BOUND", edges);
            let surface = self.surface(&border[n]);
            self.face(&[bound], surface, border[n].runs_along())
        };
        Wall {
            faces: numbers.map(face).collect(),
            bottom,
            top,
        }
    }

    /// The solid within its borders, of which the outer one comes first.
    fn add(mut self, borders: &[Vec<Curve>]) -> Id {
        let walls: Vec<Wall> = borders.iter().map(|border| self.wall(border)).collect();
        let mut faces: Vec<Id> = walls.iter().flat_map(|wall| wall.faces.clone()).collect();
        for is_top in [false, true] {
            let bound = |(wall, kind): (&Wall, &str)| match is_top {
                true => self.bound(kind, wall.top.iter().map(|&edge| (edge, true))),
                false => self.bound(kind, wall.bottom.iter().rev().map(|&edge| (edge, false))),
            };
            let bounds: Vec<Id> = walls
                .iter()
                .zip(["FACE_OUTER_BOUND", "FACE_BOUND"])
                .map(bound)
                .collect();
            let axes = self.file.axes(
                [0.0, 0.0, if is_top { self.width } else { 0.0 }],
                UP,
                ALONG_X,
            );
            let plane = self.file.add(format!("PLANE('',{axes})"));
            faces.push(self.face(&bounds, plane, is_top));
        }
        let shell = self.file.add(format!("CLOSED_SHELL('',{})", list(faces)));
        self.file.add(format!(
            "MANIFOLD_SOLID_BREP({},{shell})",
            string(self.body.name)
        ))
    }
}

impl Curve {
    /// Whether the curve has the same direction as its STEP geometry. A STEP circle runs counter-clockwise.
    fn runs_along(&self) -> bool {
        !matches!(
            self.shape,
            Shape::Arc {
                is_counter_clockwise: false
            }
        )
    }
}

impl Drawing {
    /// A STEP file in mm, from z = 0 to the face width.
    pub(super) fn to_step(&self) -> Result<Vec<u8>> {
        let uncertainty = uncertainty(self.tolerance, self.module);
        let mut file = File::default();
        let mut solids = Vec::new();
        for body in &self.bodies {
            let mut borders = vec![body.curves(self.tolerance, self.module)];
            borders.extend(body.half_circles());
            // The outer border comes first, counter-clockwise, and the hole is clockwise.
            if body.rim_mm.is_some() {
                borders.reverse();
            }
            if let Some(hole) = borders.get_mut(1) {
                *hole = hole.drain(..).rev().map(Curve::reversed).collect();
            }
            let from_axis = |curve: &Curve| {
                (curve.from[0] - body.center_mm[0]).hypot(curve.from[1] - body.center_mm[1])
            };
            let turn = turn_spline(
                body.twist,
                borders[0].iter().map(from_axis).fold(0.0, f64::max),
                0.5 * uncertainty,
            );
            let controls = |curve: &Curve| match &curve.shape {
                Shape::Spline(spline) => spline.controls.len(),
                _ => 2,
            };
            let count = turn.controls.len() * borders.iter().flatten().map(controls).sum::<usize>();
            if count > MAX_POINTS {
                let message = format!(
                    "would take {count} points, and the limit is {MAX_POINTS}: raise it, or export one tooth"
                );
                return Err(Problem::about("tolerance", message).into());
            }
            let solid = Solid {
                file: &mut file,
                body,
                width: self.face_width,
                turn,
            };
            solids.push(solid.add(&borders));
        }
        Ok(file.finish(&self.title, &solids, uncertainty).into_bytes())
    }
}
