//! A drawing's three dimensions: the planes of its entities, and the one plane in which its curves lie.

use super::records::Record;

pub type Vector = [f64; 3];

/// Points lie in a plane if none is further from it than this share of their size. A tilt that small shortens them by 10⁻⁸.
const FLAT: f64 = 1e-4;

pub fn sum(a: Vector, factor: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] + factor * b[axis])
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn unit(vector: Vector) -> Vector {
    sum([0.0; 3], length(vector).recip(), vector)
}

/// Three axes and their origin.
#[derive(Clone, Copy)]
pub struct Axes {
    pub origin: Vector,
    pub axes: [Vector; 3],
}

impl Axes {
    pub const WORLD: Self = Self {
        origin: [0.0; 3],
        axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
    };

    /// The axes of the plane with this normal, by the "arbitrary axis algorithm" of the DXF Reference.
    fn across(normal: Vector) -> Self {
        if length(normal) == 0.0 {
            return Self::WORLD;
        }
        let z = unit(normal);
        let is_upright = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
        let x = unit(cross(Self::WORLD.axes[if is_upright { 1 } else { 2 }], z));
        Self {
            origin: [0.0; 3],
            axes: [x, cross(z, x), z],
        }
    }

    /// The axes of an entity's own plane.
    pub fn of(entity: &Record) -> Self {
        Self::across(entity.points(210).next().unwrap_or(Self::WORLD.axes[2]))
    }

    /// The point that has these coordinates.
    pub fn place(&self, point: Vector) -> Vector {
        (0..3).fold(self.origin, |place, axis| {
            sum(place, point[axis], self.axes[axis])
        })
    }

    /// The axes that are given as `inner` in the coordinates of these.
    pub fn around(&self, inner: &Self) -> Self {
        let directions = Self {
            origin: [0.0; 3],
            ..*self
        };
        Self {
            origin: self.place(inner.origin),
            axes: inner.axes.map(|axis| directions.place(axis)),
        }
    }

    /// A point as it is seen along the third axis.
    pub fn seen(&self, point: Vector) -> [f64; 2] {
        [0, 1].map(|axis| dot(point, self.axes[axis]))
    }

    /// Whether some points lie in one plane across the third axis.
    pub fn is_flat<'a>(&self, points: impl Iterator<Item = &'a Vector> + Clone) -> bool {
        let Some(&first) = points.clone().next() else {
            return true;
        };
        let chords = points.map(|&point| sum(point, -1.0, first));
        let size = chords.clone().map(length).fold(0.0, f64::max);
        chords
            .map(|chord| dot(chord, self.axes[2]).abs())
            .all(|height| height <= FLAT * size)
    }

    /// The axes in which a drawing's points are seen in their true shape: the world's, unless all lie in one tilted plane.
    pub fn facing<'a>(points: impl Iterator<Item = &'a Vector> + Clone) -> Self {
        if Self::WORLD.is_flat(points.clone()) {
            return Self::WORLD;
        }
        let first = points.clone().next().copied().unwrap_or_default();
        let chords = points.clone().map(|&point| sum(point, -1.0, first));
        let by_length = |a: &Vector, b: &Vector| length(*a).total_cmp(&length(*b));
        let longest = chords.clone().max_by(by_length).unwrap_or_default();
        let normals = chords.map(|chord| cross(longest, chord));
        let normal = normals.max_by(by_length).unwrap_or_default();
        let tilted = Self::across(normal.map(|part| part * normal[2].signum()));
        if tilted.is_flat(points) {
            tilted
        } else {
            Self::WORLD
        }
    }
}
