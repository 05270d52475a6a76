//! How far a force on one tooth moves the same tooth and its neighbours.
//!
//! The elements are loaded by patches of pressure along the flank. What a half-plane would do under the same
//! patches is taken out of the result. The rest varies smoothly, and the contact adds the half-plane's part
//! for its own, far narrower band. Both use the kernel (2(1 − ν²)/πE) ln(1 module/distance).

use super::face::{Applied, FIRST_WAVE, Face, PLATE, Push, Support};
use super::section::{Fineness, Section};
use super::stations::Stations;
use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::Role;
use evolute_solvers::lanes::{dot, each, vectorized};
use evolute_solvers::plane::{Edge, Influence, NodeWeights, Variation};
use evolute_solvers::quadrature::log_kernel;
use evolute_solvers::symmetric::{Four, Symmetric};
use std::f64::consts::PI;
use std::sync::Arc;

/// The patches' middles, as shares of the flank's length from the tip. They crowd toward the tip corner,
/// which is softer than a half-plane.
const PATCHES: [f64; 9] = [1.0, 0.86, 0.72, 0.58, 0.44, 0.3, 0.17, 0.07, 0.0];
/// A patch's half width, at most and at least, as such shares.
const WIDEST: f64 = 0.14;
const NARROWEST: f64 = 0.05;
/// A patch is summed from this many cells on each edge.
const CELLS_PER_EDGE: u32 = 4;
/// Teeth further apart than this act on each other as these do, through the disc alone.
const REACH: i32 = 3;
/// If the tip's compliance falls by more than this factor from one solved wave to the next, as on a thin neck or a thin
/// rim, then the waves between them cannot be interpolated.
const STEEPEST_FALL: f64 = 3.0;

/// Each patch is loaded along the circumference, and inward.
const LOADS: usize = 2 * PATCHES.len();

/// One gear's table, for a Young's modulus of one.
#[derive(Debug, Clone)]
pub struct Compliance {
    face: Face,
    /// The radii of the patches' centroids.
    stations: Stations,
    /// The lowest and the highest radius that the table holds for.
    radii: [f64; 2],
    /// The even layer and the waves, four side by side. For each distance between two teeth and each load, they
    /// give the movement along every load.
    layers: Vec<Vec<[Four; LOADS]>>,
    plate: Option<Influence>,
    /// The half-plane's compliance between each two patches.
    half_plane: Symmetric,
}

/// A short part of the working side.
struct Cell<'a> {
    edge: &'a Edge,
    place: f64,
    radius: f64,
    /// Its ends, as lengths along the side from the tip.
    ends: [f64; 2],
}

fn cells<'a>(section: &'a Section) -> Vec<Cell<'a>> {
    let mut cells = Vec::new();
    let mut reached = 0.0;
    for edge in section.side.iter().rev() {
        for number in 0..CELLS_PER_EDGE {
            let step = 2.0 / f64::from(CELLS_PER_EDGE);
            let place = 1.0 - step * (f64::from(number) + 0.5);
            let [dx, dy] = edge.rate(&section.sector.grid.nodes, place);
            let start = reached;
            reached += step * dx.hypot(dy);
            cells.push(Cell {
                edge,
                place,
                radius: section.radius(edge, place),
                ends: [start, reached],
            });
        }
    }
    cells
}

/// Each patch's share of a unit force in every cell. The pressure rises and falls as a triangle.
fn patches(cells: &[Cell], lowest_radius: f64) -> [Vec<f64>; PATCHES.len()] {
    let on_flank = cells.iter().take_while(|cell| cell.radius >= lowest_radius);
    let length = on_flank.last().unwrap_or(&cells[0]).ends[1];
    PATCHES.map(|middle| {
        let half_width = length * middle.clamp(NARROWEST, WIDEST);
        let force = |cell: &Cell| {
            let distance = (0.5 * (cell.ends[0] + cell.ends[1]) - middle * length).abs();
            (cell.ends[1] - cell.ends[0]) * (half_width - distance).max(0.0)
        };
        let total: f64 = cells.iter().map(force).sum();
        cells.iter().map(|cell| force(cell) / total).collect()
    })
}

fn falls_steeply(layers: &[Influence]) -> bool {
    let across_tip = LOADS - 2;
    let compliance = |wave: &Influence| wave.readings(0, across_tip)[across_tip];
    let mut neighbours = layers.windows(2).skip(FIRST_WAVE);
    neighbours.any(|waves| compliance(&waves[0]) > STEEPEST_FALL * compliance(&waves[1]))
}

fn side_by_side(layers: &[Influence]) -> Vec<[Four; LOADS]> {
    let under = |ahead: i32, load: usize| {
        std::array::from_fn(|along| {
            each(|lane| {
                layers
                    .get(lane)
                    .map_or(0.0, |layer| layer.readings(ahead, load)[along])
            })
        })
    };
    (-REACH..=REACH)
        .flat_map(|ahead| (0..LOADS).map(move |load| under(ahead, load)))
        .collect()
}

impl Compliance {
    /// The table of a gear, with the elements of the usual size halved this many times. Those for −1 are twice as large.
    pub fn new(pair: &Pair, gear: Role, support: Support, halvings: i32) -> Result<Arc<Self>> {
        pair.remembered(
            &[gear],
            super::setting(pair, gear, support, f64::from(halvings)),
            || Self::solve(pair, gear, support, halvings),
        )
    }

    fn solve(pair: &Pair, gear: Role, support: Support, halvings: i32) -> Result<Self> {
        let tooth = pair.cut(gear)?;
        let mut face = Face::new(pair, gear, &tooth, support, 0.0)?;
        let height = tooth.tip_radius() - tooth.root_radius();
        let scale = if halvings < 0 { 2.0 } else { 1.0 };
        // Half as many elements would make a tooth 0.3 % too stiff, and a crowned pair's transmission error 1.6 % too great.
        let fineness = Fineness {
            fillet: 0.16 * height * scale,
            flank: 0.06 * height * scale,
            // A helical line always ends on a tip, where a coarser corner costs 1 % of the life.
            corner: 0.005 * height * scale * scale,
            turn: 0.8,
            growth: 0.5 * scale,
            halvings: halvings.max(0) as u32,
        };
        let section = Section::new(pair, gear, &tooth, face.cos_helix, fineness)?;
        let cells = cells(&section);
        let radii = section.loaded_radii();
        let patches = patches(&cells, radii[0]);
        let loaded = |patch: usize| {
            cells
                .iter()
                .zip(&patches[patch])
                .filter(|(_, share)| **share > 0.0)
        };
        let forces = |patch: usize| {
            let mut sums: [NodeWeights; 3] = Default::default();
            for (cell, &share) in loaded(patch) {
                let parts = section.forces(cell.edge, cell.place, share);
                sums.iter_mut()
                    .zip(parts)
                    .for_each(|(sum, part)| sum.extend(part));
            }
            sums
        };
        let forces: Vec<_> = (0..PATCHES.len()).map(forces).collect();
        let solve_layers = |face: &Face| -> Result<Vec<Influence>> {
            let solve = |(layer, &variation): (usize, &Variation)| {
                let parts = forces
                    .iter()
                    .flat_map(|parts| &parts[..Face::loads_per_station(layer)]);
                let loads: Vec<_> = parts.cloned().collect();
                Ok(section.ring(variation).influence(&loads, None, REACH)?)
            };
            face.variations.iter().enumerate().map(solve).collect()
        };
        let mut layers = solve_layers(&face)?;
        if falls_steeply(&layers) {
            face = face.dense();
            layers = solve_layers(&face)?;
        }
        let plate = (layers.len() > 1).then(|| layers.remove(PLATE));
        let ends: Vec<[f64; 2]> = cells.iter().map(|cell| cell.ends).collect();
        let kernel = log_kernel(&ends, 1.0, 2.0 / PI * (1.0 - section.poisson.powi(2)));
        let shares = |patch: usize| {
            patches[patch]
                .iter()
                .enumerate()
                .filter(|(_, share)| **share > 0.0)
        };
        let between = |a: usize, b: usize| {
            let from = |(i, own): (usize, &f64)| {
                own * shares(b)
                    .map(|(j, other)| other * kernel.get(i, j))
                    .sum::<f64>()
            };
            shares(a).map(from).sum::<f64>()
        };
        let centroid = |patch: usize| loaded(patch).map(|(cell, share)| share * cell.radius).sum();
        Ok(Self {
            face,
            stations: Stations((0..PATCHES.len()).map(centroid).collect()),
            radii,
            layers: layers.chunks(4).map(side_by_side).collect(),
            plate,
            half_plane: Symmetric::new(PATCHES.len(), between),
        })
    }

    pub fn apply(&self, push: &Push) -> Applied {
        let radius = push.radius.clamp(self.radii[0], self.radii[1]);
        self.face.apply(push, self.stations.around(radius, 4))
    }

    /// Adds to a `matrix` how far each push moves every other along that one's normal, in mm for each N/mm.
    pub fn add_to(&self, matrix: &mut Symmetric, pushes: &[Applied], youngs_modulus: f64) {
        let scale = youngs_modulus.recip();
        vectorized(
            #[inline(always)]
            || {
                for group in 0..self.layers.len() {
                    self.add_layers(matrix, pushes, group, scale);
                }
                if let Some(plate) = &self.plate {
                    add_plate(matrix, pushes, plate, scale);
                }
            },
        );
        for (row, push) in pushes.iter().enumerate() {
            *matrix.at(row, row) -=
                scale * self.flattening(push) / (self.face.cos_helix * push.slice.width());
        }
    }

    /// Adds the part of one group of four layers.
    #[inline(always)]
    fn add_layers(&self, matrix: &mut Symmetric, pushes: &[Applied], group: usize, scale: f64) {
        let mut blend = self.face.blend(group);
        let mut moved = [[0.0; 4]; LOADS];
        for (row, own) in pushes.iter().enumerate() {
            blend.start(own);
            let mut known_ahead = None;
            for (column, other) in pushes[..=row].iter().enumerate() {
                // The pushes come tooth by tooth, so one reading of a whole tooth serves many.
                let ahead = (other.tooth - own.tooth).clamp(-REACH, REACH);
                if known_ahead.replace(ahead) != Some(ahead) {
                    let first = (ahead + REACH) as usize * LOADS + 2 * own.stencil.first;
                    let under = &self.layers[group][first..first + 8];
                    for (along, moved) in moved.iter_mut().enumerate() {
                        *moved = [0.0; 4];
                        for (under, size) in under.iter().zip(own.sizes) {
                            *moved = each(|lane| moved[lane] + size * under[along][lane]);
                        }
                    }
                }
                let mut work = [0.0; 4];
                for (moved, size) in moved[2 * other.stencil.first..][..8]
                    .iter()
                    .zip(other.sizes)
                {
                    work = each(|lane| work[lane] + size * moved[lane]);
                }
                *matrix.at(row, column) += scale * dot(&work, &blend.weights(own, other));
            }
        }
    }

    /// The part of a push's own compliance that the half-plane accounts for.
    fn flattening(&self, push: &Applied) -> f64 {
        let stations = || (push.stencil.first..).zip(push.stencil.weights);
        let from = |(i, own): (usize, f64)| {
            own * stations()
                .map(|(j, other)| other * self.half_plane.get(i, j))
                .sum::<f64>()
        };
        dot(&push.parts, &push.parts) * stations().map(from).sum::<f64>()
    }
}

/// The plate's part in how far each push moves every other.
#[inline(always)]
fn add_plate(matrix: &mut Symmetric, pushes: &[Applied], plate: &Influence, scale: f64) {
    let loads: Vec<_> = pushes.iter().map(|push| push.loads(PLATE)).collect();
    let mut moved = [0.0; 3 * PATCHES.len()];
    for (row, own) in pushes.iter().enumerate() {
        let mut known_ahead = None;
        for (column, other) in pushes[..=row].iter().enumerate() {
            let ahead = other.tooth - own.tooth;
            if known_ahead.replace(ahead) != Some(ahead) {
                moved.fill(0.0);
                plate.add_under(ahead, loads[row].first, &loads[row].sizes, &mut moved);
            }
            *matrix.at(row, column) +=
                scale * dot(&loads[column].sizes, &moved[loads[column].first..][..12]);
        }
    }
}
