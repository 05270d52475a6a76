//! Outlines swept into true solids, as STEP.
//!
//! A solid has two flat faces, and a wall for each curve of its section. An arc's wall is a cylinder. Any other is a
//! spline surface, whose control points follow helices. Each helix is approximated by a spline, so sweeping a spline
//! curve along them gives a spline surface. If the teeth change across the face, each control point passes through its
//! place in every section.

mod file;

use super::curves::{Curve, Shape, uncertainty};
use super::loft::{Loft, divided};
use super::{Body, Drawing};
use crate::error::{Problem, Result};
use crate::output::figure::Point;
use evolute_profiles::turned;
use evolute_solvers::hermite::{Cubic, Node};
use file::{File, Id, Place, list, real, string, truth};

/// The most control points in a solid. They make a file of about 400 MB.
const MAX_POINTS: usize = 5_000_000;
/// The share of the tolerance that a loft takes.
pub const LOFT_SHARE: f64 = 0.4;
const UP: Place = [0.0, 0.0, 1.0];
const ALONG_X: Place = [1.0, 0.0, 0.0];

/// One body, as its section moves from z = 0 to the face width.
struct Solid<'a> {
    file: &'a mut File,
    body: &'a Body,
    width: f64,
    /// The shares of the width at which the body has its sections, and at which each path has its knots.
    shares: Vec<f64>,
    knots: Vec<f64>,
}

/// One curve in each of the body's sections, or once if it has none.
type Sheaf = Vec<Curve>;

/// A curve, and the path of each of its control points from one face to the other.
struct Swept<'a> {
    curve: &'a Curve,
    paths: Vec<Vec<Place>>,
    /// Whether it is the same in all sections.
    is_even: bool,
}

impl Swept<'_> {
    /// Its control points on the bottom face, or on the top one.
    fn on_face(&self, is_top: bool) -> Vec<Place> {
        let end = |path: &Vec<Place>| path[if is_top { path.len() - 1 } else { 0 }];
        self.paths.iter().map(end).collect()
    }
}

/// The faces along one closed border of the section, and its edges on the two flat faces.
struct Wall {
    faces: Vec<Id>,
    bottom: Vec<Id>,
    top: Vec<Id>,
}

/// The spans of a spline that follows a turn by this `angle` within `error`, on a circle of this `radius`. A cubic that
/// spans an angle δ has an error of Rδ⁴/384.
fn turn_spans(angle: f64, radius: f64, error: f64) -> f64 {
    (angle.abs() / (384.0 * error / radius).powf(0.25))
        .ceil()
        .max(1.0)
}

/// A spline's degree and knots, with the two lists in STEP's text.
struct Knots {
    degree: u8,
    multiplicities: String,
    values: String,
}

impl Knots {
    /// Those of a [`Cubic`].
    fn of(knots: &[f64]) -> Self {
        let last = knots.len() - 1;
        Self {
            degree: 3,
            multiplicities: list((0..=last).map(|knot| if knot % last == 0 { 4 } else { 2 })),
            values: list(knots.iter().copied().map(real)),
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
    /// The control points of the path through a point of each section: two if that is straight.
    fn path(&self, points: &[Point]) -> Vec<Place> {
        let Body {
            center_mm: center,
            slant_mm,
            twist,
            ..
        } = *self.body;
        if let (&[[x, y]], true) = (points, twist == 0.0) {
            return vec![[x, y, 0.0], [x + slant_mm, y, self.width]];
        }
        let node = |&share: &f64| {
            let [x, y] = [0, 1].map(|axis| {
                let coordinate =
                    |section: usize| points[section.min(points.len() - 1)][axis] - center[axis];
                Loft::Smooth.at(&self.shares, coordinate, share)
            });
            let point = turned([x.value, y.value], share * twist);
            let rate = turned(
                [x.rate - twist * y.value, y.rate + twist * x.value],
                share * twist,
            );
            Node {
                parameter: share,
                point: [
                    center[0] + point[0] + share * slant_mm,
                    center[1] + point[1],
                ],
                rate: [rate[0] + slant_mm, rate[1]],
            }
        };
        let path = Cubic::through(&self.knots.iter().map(node).collect::<Vec<_>>());
        let thirds = self
            .knots
            .windows(2)
            .flat_map(|ends| [1.0, 2.0].map(|k| ends[0] + k * (ends[1] - ends[0]) / 3.0));
        let shares = [0.0].into_iter().chain(thirds).chain([1.0]);
        let place = |([x, y], share): (Point, f64)| [x, y, share * self.width];
        path.controls.into_iter().zip(shares).map(place).collect()
    }

    fn swept<'a>(&self, sheaf: &'a Sheaf) -> Swept<'a> {
        let controls: Vec<Vec<Point>> = sheaf.iter().map(Curve::controls).collect();
        let path =
            |number: usize| self.path(&controls.iter().map(|own| own[number]).collect::<Vec<_>>());
        Swept {
            curve: &sheaf[0],
            paths: (0..controls[0].len()).map(path).collect(),
            is_even: controls.iter().all(|own| *own == controls[0]),
        }
    }

    /// The knots of a path with these control points.
    fn rising_knots(&self, path: &[Place]) -> Knots {
        if path.len() == 2 {
            Knots::straight()
        } else {
            Knots::of(&self.knots)
        }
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
    fn flat_edge(&mut self, swept: &Swept, is_top: bool, vertices: [Id; 2]) -> Id {
        let curve = swept.curve;
        let controls = swept.on_face(is_top);
        let [from, to] = [controls[0], controls[controls.len() - 1]];
        let geometry = match &curve.shape {
            Shape::Line => self.line(from, to),
            Shape::Arc { .. } => {
                let circle = self.circle_through(curve.from, from[2]);
                self.file.add(format!("CIRCLE('',{circle})"))
            }
            Shape::Spline(spline) => self.spline(controls, Knots::of(&spline.knots)),
        };
        self.edge(vertices, geometry, curve.runs_along())
    }

    /// The edge that a point of the section sweeps.
    fn rising_edge(&mut self, path: &[Place], vertices: [Id; 2]) -> Id {
        let geometry = match *path {
            [from, to] => self.line(from, to),
            _ => self.spline(path.to_vec(), self.rising_knots(path)),
        };
        self.edge(vertices, geometry, true)
    }

    /// The surface that a curve sweeps. If the curve runs along it, its normal is to the curve's right.
    fn surface(&mut self, swept: &Swept) -> Id {
        let curve = swept.curve;
        let across = match &curve.shape {
            Shape::Arc { .. } => {
                let circle = self.circle_through(curve.from, 0.0);
                return self.file.add(format!("CYLINDRICAL_SURFACE('',{circle})"));
            }
            Shape::Line if self.body.twist == 0.0 && swept.is_even => {
                let start = swept.paths[0][0];
                let [x, y, _] = minus(swept.paths[1][0], start);
                let normal = [y * self.width, -x * self.width, -y * self.body.slant_mm];
                let axes = self.file.axes(start, normal, [x, y, 0.0]);
                return self.file.add(format!("PLANE('',{axes})"));
            }
            Shape::Line => Knots::straight(),
            Shape::Spline(spline) => Knots::of(&spline.knots),
        };
        let rising = self.rising_knots(&swept.paths[0]);
        let net = list(
            swept
                .paths
                .iter()
                .map(|path| self.points(path.iter().copied())),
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
    fn wall(&mut self, border: &[Sheaf]) -> Wall {
        let border: Vec<Swept> = border.iter().map(|sheaf| self.swept(sheaf)).collect();
        let vertices = [false, true].map(|is_top| {
            let vertex = |swept: &Swept| {
                let point = self.file.point(swept.on_face(is_top)[0]);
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
        let rising =
            |n: usize| self.rising_edge(&border[n].paths[0], [vertices[0][n], vertices[1][n]]);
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
            self.face(&[bound], surface, border[n].curve.runs_along())
        };
        Wall {
            faces: numbers.map(face).collect(),
            bottom,
            top,
        }
    }

    /// The solid within its borders, of which the outer one comes first.
    fn add(mut self, borders: &[Vec<Sheaf>]) -> Id {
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
    /// A spline's control points, or else its two ends.
    fn controls(&self) -> Vec<Point> {
        match &self.shape {
            Shape::Spline(spline) => spline.controls.clone(),
            _ => vec![self.from, self.to],
        }
    }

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
            let sections = body.lofted_curves(self.tolerance, self.module);
            let sheaf = |number: usize| {
                sections
                    .iter()
                    .map(|curves| curves[number].clone())
                    .collect()
            };
            let mut borders: Vec<Vec<Sheaf>> = vec![(0..sections[0].len()).map(sheaf).collect()];
            let halves = body.half_circles();
            borders
                .extend(halves.map(|halves| halves.into_iter().map(|half| vec![half]).collect()));
            // The outer border comes first, counter-clockwise, and the hole is clockwise.
            if body.rim_mm.is_some() {
                borders.reverse();
            }
            if let Some(hole) = borders.get_mut(1) {
                let reversed = |sheaf: Sheaf| sheaf.into_iter().map(Curve::reversed).collect();
                *hole = hole.drain(..).rev().map(reversed).collect();
            }
            let from_axis = |sheaf: &Sheaf| {
                (sheaf[0].from[0] - body.center_mm[0]).hypot(sheaf[0].from[1] - body.center_mm[1])
            };
            let radius = borders[0].iter().map(from_axis).fold(0.0, f64::max);
            let shares = body.shares();
            let knots = divided(&shares, turn_spans(body.twist, radius, 0.5 * uncertainty));
            let controls = borders
                .iter()
                .flatten()
                .map(|sheaf| sheaf[0].controls().len());
            let count = 2 * knots.len() * controls.sum::<usize>();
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
                shares,
                knots,
            };
            solids.push(solid.add(&borders));
        }
        Ok(file.finish(&self.title, &solids, uncertainty).into_bytes())
    }
}
