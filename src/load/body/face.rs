//! How the sections of a gear support each other across its face.
//!
//! A load is split into shapes across the face, and each shape is a problem of its own in the plane:
//!
//! | Shape | The section is |
//! |---|---|
//! | Even | In plane strain |
//! | Linear | Mindlin's plate. It also takes the axial force, which tilts the disc |
//! | The wave cos jπz/b, for j ≥ 2 | Held by the twisting and the bending of its neighbours |
//!
//! A few waves are solved, and the rest are interpolated in ln j. Each problem that is solved is a layer.

use super::stations::{Stations, Stencil};
use crate::design::Pair;
use crate::error::Result;
use crate::load::kinematics::Slice;
use crate::per_gear::Role;
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::lanes::{dot, each};
use evolute_solvers::linspace;
use evolute_solvers::plane::Variation;
use evolute_solvers::symmetric::Four;
use smallvec::SmallVec;
use std::f64::consts::{PI, SQRT_2};

/// Waves shorter than this, which is about a tooth's height, act as this one does. They are of the size of the
/// contact band's own surroundings, which the half-plane describes.
const SHORTEST_WAVE: f64 = 2.5;
const MAX_WAVES: f64 = 200.0;
/// The ratio between the orders of two solved waves is at most this: usually, and if the waves are [`Face::dense`].
const WAVE_RATIO: f64 = 2.2;
const DENSE_WAVE_RATIO: f64 = 1.3;
/// The layers that come before the waves: the even one and the plate.
pub const FIRST_WAVE: usize = 2;
pub const PLATE: usize = 1;

/// What a section's neighbours do for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Support {
    /// Nothing: each transverse section stands alone in plane strain. That is exact for an even load on
    /// spur teeth, and it is all that rigid teeth allow.
    Alone,
    /// The gear is one body.
    Together,
}

/// A unit transverse normal force on one tooth, spread evenly over a slice of the face.
#[derive(Debug, Clone, Copy)]
pub struct Push {
    /// The pair of teeth: the next one is a pitch of travel further on.
    pub tooth: i32,
    pub slice: Slice,
    pub radius: f64,
    /// The angle between the force and the circle through its point. It is positive if the force pushes inward.
    pub angle: f64,
}

/// A push, made ready for a gear's tables.
#[derive(Debug, Clone)]
pub struct Applied {
    /// The tooth's number in the direction in which the working side faces.
    pub(super) tooth: i32,
    pub(super) slice: Slice,
    pub(super) radius: f64,
    pub(super) stencil: Stencil,
    /// Its tangential and its inward part.
    pub(super) parts: [f64; 2],
    /// Those parts at each station of its stencil.
    pub(super) sizes: [f64; 8],
    /// The load that its axial part puts on the plate.
    axial: f64,
    /// The mean of each shape over its slice.
    linear: f64,
    waves: SmallVec<[f64; 8]>,
}

/// The layers of one gear.
#[derive(Debug, Clone)]
pub struct Face {
    pub variations: Vec<Variation>,
    /// cos β if the tooth is taken in its normal section, and otherwise one.
    pub cos_helix: f64,
    gear: Role,
    frame: Frame,
    /// The plate's load for a unit of torque.
    thrust: f64,
    /// The length of a tooth from face to face.
    length: f64,
    /// For each wave from j = 2, the weights of the solved ones.
    blends: Vec<Stencil>,
    /// At some radii, how far along the face a normal moves from the flank to the waves' line, as a share.
    radii: Stations,
    skews: [f64; 4],
}

impl Support {
    /// That of a face which is cut into these sections.
    pub fn of(sections: &[Slice]) -> Self {
        if sections.len() == 1 {
            Self::Alone
        } else {
            Self::Together
        }
    }
}

impl Face {
    /// The waves run along a line that is `axis` away from the tooth's middle, toward its working side.
    pub fn new(
        pair: &Pair,
        gear: Role,
        tooth: &Tooth,
        support: Support,
        axis: f64,
    ) -> Result<Self> {
        let geometry = &pair.geometry;
        let width = geometry.sizes.face_width / geometry.sizes.module;
        let mut face = Self {
            variations: vec![Variation::Even],
            cos_helix: 1.0,
            gear,
            frame: tooth.frame(),
            thrust: 0.0,
            length: width * geometry.sec_helix,
            blends: Vec::new(),
            radii: Stations(
                linspace(
                    tooth.form_radius().min(tooth.tip_radius() - 0.1),
                    tooth.tip_radius(),
                    4,
                )
                .collect(),
            ),
            skews: [0.0; 4],
        };
        if support == Support::Alone {
            return Ok(face);
        }
        face.cos_helix = geometry.sec_helix.recip();
        // The plate moves along the axis by W φ′, with φ′ = √12/b. The two gears have opposite hands.
        face.thrust =
            -gear.sign() * geometry.tan_helix() / geometry.arm(gear) * 12f64.sqrt() / width;
        face.variations.push(Variation::Linear { thickness: width });

        // The faces cut a helical tooth at a slant, so a normal moves along the face on its way to that line.
        // That makes the tooth's blunt end stiffer than its sharp one.
        for (skew, &radius) in face.skews.iter_mut().zip(&face.radii.0) {
            let arm = face.frame.arm(radius);
            let half_thickness = 0.5 * arm * tooth.width(radius)?;
            let tan_helix = geometry.tan_helix() * arm / geometry.arm(gear);
            *skew = -gear.sign() * (half_thickness - axis) * tan_helix
                / ((1.0 + tan_helix * tan_helix) * width);
        }
        Ok(face.with_waves(WAVE_RATIO))
    }

    /// The same face with more of its waves solved, for a tooth whose compliance falls steeply from one to the next.
    pub fn dense(self) -> Self {
        self.with_waves(DENSE_WAVE_RATIO)
    }

    /// Chooses the waves to solve, with at most this `ratio` between their orders.
    fn with_waves(mut self, ratio: f64) -> Self {
        let length = self.length;
        let highest = (2.0 * length / SHORTEST_WAVE).clamp(2.0, MAX_WAVES);
        let steps = ((0.5 * highest).ln() / ratio.ln() - 1e-3).ceil();
        let solved = Stations(linspace(2f64.ln(), highest.ln(), steps as usize + 1).collect());
        // The least stiffness that the j-th shape of a strip with free ends can have: that of a string in
        // twisting, and that of a free beam in bending.
        let wave = |log_order: &f64| Variation::Wave {
            twist: (log_order.exp() * PI / length).powi(2),
            bend: ((log_order.exp() - 0.5) * PI / length).powi(4),
        };
        self.variations.truncate(FIRST_WAVE);
        self.variations.extend(solved.0.iter().map(wave));
        self.blends = (2..=highest as u32)
            .map(|order| solved.around(f64::from(order).ln(), 3))
            .collect();
        self
    }

    /// The loads at each station of a layer's table: tangential and inward, and on the plate axial too.
    pub fn loads_per_station(layer: usize) -> usize {
        if layer == PLATE { 3 } else { 2 }
    }

    /// A push on a table whose stations are interpolated by this stencil.
    pub fn apply(&self, push: &Push, stencil: Stencil) -> Applied {
        let (sin, cos) = push.angle.sin_cos();
        let linear = |place: f64| 12f64.sqrt() * (place - 0.5);
        let mut waves = SmallVec::new();
        if !self.blends.is_empty() {
            let skew = self.radii.around(push.radius.max(self.radii.0[0]), 4);
            let middle = push.slice.middle() + dot(&skew.weights, &self.skews);
            let half = (0.5 * PI * push.slice.width()).max(1e-9);
            // cos jπz and sin jπw/2, by Chebyshev's recurrence.
            let twice = [2.0 * (PI * middle).cos(), 2.0 * half.cos()];
            let mut before = [1.0, 0.0];
            let mut now = [0.5 * twice[0], half.sin()];
            for order in 2..self.blends.len() + 2 {
                let next = [0, 1].map(|i| twice[i] * now[i] - before[i]);
                before = now;
                now = next;
                // Each wave is made orthogonal to the linear shape, which has a layer of its own.
                let overlap = if order % 2 == 1 {
                    -96f64.sqrt() / (PI * order as f64).powi(2)
                } else {
                    0.0
                };
                waves.push(
                    SQRT_2 * now[0] * now[1] / (order as f64 * half) - overlap * linear(middle),
                );
            }
        }
        let parts = [cos, self.cos_helix * sin];
        Applied {
            tooth: self.gear.sign() as i32 * push.tooth,
            slice: push.slice,
            radius: push.radius,
            stencil,
            parts,
            sizes: each(|load| stencil.weights[load / 2] * parts[load % 2]),
            axial: self.thrust * cos * self.frame.arm(push.radius),
            linear: linear(push.slice.middle()),
            waves,
        }
    }

    /// The blend of a `group` of four layers. They are counted without the plate, so the first is the even one.
    pub fn blend(&self, group: usize) -> Blend {
        let only = |layer: usize| -> Four { each(|lane| f64::from(4 * group + lane == layer)) };
        let has_waves = !self.blends.is_empty();
        // A helical tooth is longer than the face is wide, and a unit of transverse force is more along its normal.
        let oblique = self.cos_helix.recip();
        // All the shapes together leave a load on its own slice. The last layer takes what the others do not.
        let last = if has_waves {
            only(self.variations.len() - FIRST_WAVE).map(|is_last| oblique * is_last)
        } else {
            [0.0; 4]
        };
        let of_wave = |blend: &Stencil| {
            let share = |layer: usize| {
                blend
                    .weights
                    .get(layer.wrapping_sub(1 + blend.first))
                    .copied()
                    .unwrap_or(0.0)
            };
            each(|lane| oblique * share(4 * group + lane) - last[lane])
        };
        let waves: Vec<Four> = self.blends.iter().map(of_wave).collect();
        Blend {
            even: only(0),
            last,
            started: waves.clone(),
            waves,
        }
    }
}

/// How much each of four layers passes from one push's slice to another's.
pub struct Blend {
    even: Four,
    last: Four,
    /// Each wave's share in the layers, and that times the wave of the push that was started with.
    waves: Vec<Four>,
    started: Vec<Four>,
}

impl Blend {
    #[inline(always)]
    pub fn start(&mut self, own: &Applied) {
        for ((started, shares), wave) in self.started.iter_mut().zip(&self.waves).zip(&own.waves) {
            *started = each(|lane| wave * shares[lane]);
        }
    }

    /// The weights between the push that was started with and another.
    #[inline(always)]
    pub fn weights(&self, own: &Applied, other: &Applied) -> Four {
        let rest = own.slice.likeness(&other.slice) - 1.0 - own.linear * other.linear;
        let mut weights = each(|lane| self.even[lane] + rest * self.last[lane]);
        for (started, wave) in self.started.iter().zip(&other.waves) {
            weights = each(|lane| weights[lane] + wave * started[lane]);
        }
        weights
    }
}

impl Applied {
    /// What a layer's response is multiplied by at this push's slice, besides its [`Blend`].
    pub(super) fn shape(&self, layer: usize) -> f64 {
        if layer == PLATE { self.linear } else { 1.0 }
    }

    /// The number of its first load in a layer's table, and the sizes of that load and the next ones.
    #[inline]
    pub(super) fn loads(&self, layer: usize) -> Loads {
        let count = Face::loads_per_station(layer);
        let shape = self.shape(layer);
        let parts = [shape * self.parts[0], shape * self.parts[1], self.axial];
        let mut sizes = [0.0; 12];
        for (sizes, weight) in sizes.chunks_mut(count).zip(self.stencil.weights) {
            sizes
                .iter_mut()
                .zip(parts)
                .for_each(|(size, part)| *size = weight * part);
        }
        Loads {
            first: count * self.stencil.first,
            count: count * self.stencil.count,
            sizes,
        }
    }
}

/// A run of a table's loads, which together stand for a push.
#[derive(Debug, Clone, Copy)]
pub(super) struct Loads {
    pub first: usize,
    count: usize,
    pub sizes: [f64; 12],
}

impl Loads {
    #[inline]
    pub fn sizes(&self) -> &[f64] {
        &self.sizes[..self.count]
    }
}
