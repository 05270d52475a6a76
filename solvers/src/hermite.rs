//! A smooth curve through close points, as a cubic B-spline of few spans.

use crate::polyline::distance_to_segment;

type Point = [f64; 2];

/// A cubic B-spline in the plane. Its knots are fourfold at the ends, and double between them.
#[derive(Debug, Clone, PartialEq)]
pub struct Cubic {
    /// The distinct knots.
    pub knots: Vec<f64>,
    /// The control points: both ends, and two in each span.
    pub controls: Vec<Point>,
}

/// A point of a curve, with its parameter and its derivative by that.
#[derive(Debug, Clone, Copy)]
pub struct Node {
    /// The parameter.
    pub parameter: f64,
    /// The point.
    pub point: Point,
    /// The derivative.
    pub rate: Point,
}

/// The four Bézier points of the cubic between two nodes.
fn bezier(from: &Node, to: &Node) -> [Point; 4] {
    let third = (to.parameter - from.parameter) / 3.0;
    let along =
        |node: &Node, step: f64| [0, 1].map(|axis| node.point[axis] + step * node.rate[axis]);
    [from.point, along(from, third), along(to, -third), to.point]
}

/// The length along the chords at each point.
fn lengths(points: &[Point]) -> Vec<f64> {
    let mut lengths = vec![0.0];
    for ends in points.windows(2) {
        lengths.push(
            lengths[lengths.len() - 1] + (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]),
        );
    }
    lengths
}

/// The points as nodes with these parameters. The derivative is that of the parabola through the point and its two
/// neighbours.
fn nodes(points: &[Point], lengths: &[f64]) -> Vec<Node> {
    let node = |own: usize| {
        let middle = own.clamp(1, points.len() - 2);
        let [a, b, c] = [middle - 1, middle, middle + 1].map(|index| lengths[index]);
        let rate = |axis: usize| {
            let before = (points[middle][axis] - points[middle - 1][axis]) / (b - a);
            let after = (points[middle + 1][axis] - points[middle][axis]) / (c - b);
            before + (after - before) * (2.0 * lengths[own] - a - b) / (c - a)
        };
        Node {
            parameter: lengths[own],
            point: points[own],
            rate: [rate(0), rate(1)],
        }
    };
    (0..points.len()).map(node).collect()
}

/// Whether the cubic between the first and the last of some nodes stays within a tolerance of their chords.
fn follows(nodes: &[Node], tolerance: f64) -> bool {
    let first = &nodes[0];
    let last = &nodes[nodes.len() - 1];
    let controls = bezier(first, last);
    let at = |parameter: f64| {
        let t = (parameter - first.parameter) / (last.parameter - first.parameter);
        let u = 1.0 - t;
        let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
        [0, 1].map(|axis| (0..4).map(|i| weights[i] * controls[i][axis]).sum::<f64>())
    };
    nodes.windows(2).all(|ends| {
        let middle = ends[0].parameter.midpoint(ends[1].parameter);
        [ends[0].parameter, middle].into_iter().all(|parameter| {
            distance_to_segment(at(parameter), ends[0].point, ends[1].point) <= tolerance
        })
    })
}

impl Cubic {
    /// The spline with these points and derivatives.
    pub fn through(nodes: &[Node]) -> Self {
        let inner = nodes.windows(2).flat_map(|ends| {
            let [_, leaving, arriving, _] = bezier(&ends[0], &ends[1]);
            [leaving, arriving]
        });
        Self {
            knots: nodes.iter().map(|node| node.parameter).collect(),
            controls: [nodes[0].point]
                .into_iter()
                .chain(inner)
                .chain([nodes[nodes.len() - 1].point])
                .collect(),
        }
    }

    /// The spline within a `tolerance` of the chords between three or more distinct `points`, with spans of at most
    /// the `longest` length. If a chord is too long for its bend, as beside a corner, the error is its index.
    pub fn fit(points: &[Point], tolerance: f64, longest: f64) -> Result<Self, usize> {
        Ok(Self::fit_alike(&[points], tolerance, longest)?.remove(0))
    }

    /// The same for several `curves` of as many points, which lie close to each other. Their splines have the same knots.
    pub fn fit_alike(
        curves: &[&[Point]],
        tolerance: f64,
        longest: f64,
    ) -> Result<Vec<Self>, usize> {
        let all = lengths(curves[0]);
        let curves: Vec<Vec<Node>> = curves.iter().map(|points| nodes(points, &all)).collect();
        let mut kept = vec![0];
        let mut from = 0;
        while from + 1 < all.len() {
            let fits = |to: usize| {
                (to == from + 1 || all[to] - all[from] <= longest)
                    && curves
                        .iter()
                        .all(|nodes| follows(&nodes[from..=to], tolerance))
            };
            let mut reached = from + 1;
            if !fits(reached) {
                return Err(from);
            }
            // A binary search finds how far this span can reach.
            let mut stride = (all.len() - from).next_power_of_two();
            while stride > 0 {
                if reached + stride < all.len() && fits(reached + stride) {
                    reached += stride;
                }
                stride /= 2;
            }
            kept.push(reached);
            from = reached;
        }
        let spline = |nodes: &Vec<Node>| {
            Self::through(&kept.iter().map(|&own| nodes[own]).collect::<Vec<_>>())
        };
        Ok(curves.iter().map(spline).collect())
    }

    /// The multiplicity of each knot.
    pub fn multiplicities(&self) -> impl Iterator<Item = usize> {
        let last = self.knots.len() - 1;
        (0..=last).map(move |knot| if knot % last == 0 { 4 } else { 2 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bspline::{BSpline, Basis};

    #[test]
    fn a_circle_is_followed_by_few_spans() {
        for tolerance in [1e-3, 1e-5, 1e-7] {
            let points =
                crate::polyline::flatten(|t| [t.cos(), t.sin()], &[0.0, 3.0], 0.1 * tolerance);
            let cubic = Cubic::fit(&points, tolerance, 9.0).unwrap();
            let last = cubic.knots.len() - 1;
            let inner: Vec<f64> = cubic.knots[1..last]
                .iter()
                .flat_map(|&knot| [knot; 2])
                .collect();
            let [x, y] = [0, 1].map(|axis| BSpline {
                basis: Basis::new(3, 0.0, &inner, cubic.knots[last]),
                controls: cubic.controls.iter().map(|point| point[axis]).collect(),
            });
            for t in crate::linspace(0.0, cubic.knots[last], 1000) {
                assert!((x.at(t).hypot(y.at(t)) - 1.0).abs() < 1.2 * tolerance);
            }
            // Hermite's error is the fourth power of the span over 384.
            assert!(
                (last as f64) < 2.0 + 4.0 / (384.0 * tolerance).powf(0.25),
                "{last}"
            );
        }
    }
}
