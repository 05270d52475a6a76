//! A whole ring from one of its sectors.
//!
//! The sector's inside is eliminated, which leaves its two cuts. A load on one sector is a sum of waves
//! round the ring, and for each wave one cut moves as the other does, but for a change of phase.

use super::condense::Condensed;
use super::element::{Moduli, Variation};
use super::harmonics::harmonics;
use super::{Edge, Sector};
use crate::Result;
use crate::lanes::{add_scaled, dot, vectorized};
use crate::symmetric::{Eliminated, Four, Symmetric};
use std::f64::consts::TAU;

/// A displacement is neglected once it has decayed by the factor exp(−`DECAY`).
const DECAY: f64 = 8.0;

/// Weights on the unknowns (u, v, W) of some nodes. They serve as a load, or as a gauge that reads their sum.
pub type NodeWeights = Vec<(usize, [f64; 3])>;

/// The unknowns (u, v, W) at each node.
pub type Field = Vec<[f64; 3]>;

/// A ring with a Young's modulus of one.
pub struct Ring<'a> {
    sector: &'a Sector,
    moduli: Moduli,
    variation: Variation,
}

/// What gauges on the sectors near a loaded one read.
#[derive(Debug, Clone)]
pub struct Influence {
    reach: i32,
    loads: usize,
    gauges: usize,
    values: Vec<f64>,
}

impl Influence {
    /// Every gauge's reading under a load, on the sector this far `ahead` of it toward +x. Beyond the
    /// reach, it is that of the last sector within it.
    #[inline]
    pub fn readings(&self, ahead: i32, load: usize) -> &[f64] {
        let sector = (ahead.clamp(-self.reach, self.reach) + self.reach) as usize;
        &self.values[(sector * self.loads + load) * self.gauges..][..self.gauges]
    }

    /// Adds the readings under several loads of these sizes, from the one numbered `first` on, to some `sums`.
    #[inline(always)]
    pub fn add_under(&self, ahead: i32, first: usize, sizes: &[f64], sums: &mut [f64]) {
        for (load, &size) in (first..).zip(sizes) {
            add_scaled(sums, size, self.readings(ahead, load));
        }
    }
}

/// The stiffness of a cut in a wave of phase φ: `constant` + `by_cos` cos φ + `by_sin` sin φ.
///
/// A wave's system is Hermitian, A + iB, and is solved as the real one [A, −B; B, A].
struct WaveStiffness {
    constant: Symmetric,
    by_cos: Symmetric,
    by_sin: Symmetric,
}

impl WaveStiffness {
    /// From a condensed `matrix`, in which one cut has `size` unknowns.
    fn new(matrix: &Symmetric, size: usize) -> Self {
        let part = |entry: &dyn Fn(usize, usize, bool) -> f64| {
            let local = |index: usize| if index < size { index } else { index - size };
            Symmetric::new(2 * size, |row, column| {
                entry(local(row), local(column), (row < size) == (column < size))
            })
        };
        let constant = part(&|i, j, is_real| {
            if is_real {
                matrix.get(i, j) + matrix.get(size + i, size + j)
            } else {
                0.0
            }
        });
        let by_cos = part(&|i, j, is_real| {
            if is_real {
                matrix.get(i, size + j) + matrix.get(size + i, j)
            } else {
                0.0
            }
        });
        let by_sin = part(&|i, j, is_real| {
            if is_real {
                0.0
            } else {
                matrix.get(i, size + j) - matrix.get(size + i, j)
            }
        });
        Self {
            constant,
            by_cos,
            by_sin,
        }
    }

    fn factorised(&self, sin: f64, cos: f64) -> Result<Eliminated> {
        self.constant
            .clone()
            .plus(cos, &self.by_cos)
            .plus(sin, &self.by_sin)
            .factorise("the elastic ring")
    }
}

/// The displacements of the cuts under each of the first `loads` of a condensed `matrix`. The cuts follow each
/// other, from `reach` sectors behind the load to as many ahead. One cut has `size` unknowns.
fn cut_displacements(
    matrix: &Symmetric,
    size: usize,
    loads: usize,
    sectors: f64,
    reach: i32,
) -> Result<Vec<Vec<f64>>> {
    // Four loads are solved side by side.
    let forces = |group: usize| -> Vec<Four> {
        let force = |load: usize, row: usize| {
            if load < loads {
                matrix.get(2 * size + load, row)
            } else {
                0.0
            }
        };
        (0..2 * size)
            .map(|row| [0, 1, 2, 3].map(|lane| force(4 * group + lane, row)))
            .collect()
    };
    let groups: Vec<Vec<Four>> = (0..loads.div_ceil(4)).map(forces).collect();
    let mut moved = vec![vec![[0.0; 4]; (2 * reach as usize + 2) * size]; groups.len()];
    let stiffness = WaveStiffness::new(matrix, size);
    let mut wave = vec![[0.0; 4]; 2 * size];
    for harmonic in harmonics(sectors) {
        let (sin, cos) = harmonic.phase.sin_cos();
        let factors = stiffness.factorised(sin, cos)?;
        let turns: Vec<_> = (-reach..=reach + 1)
            .map(|cut| (harmonic.phase * f64::from(cut)).sin_cos())
            .collect();
        for (forces, moved) in groups.iter().zip(&mut moved) {
            let (near, far) = forces.as_flattened().split_at(4 * size);
            let (real, imaginary) = wave.as_flattened_mut().split_at_mut(4 * size);
            real.copy_from_slice(near);
            add_scaled(real, cos, far);
            imaginary.fill(0.0);
            add_scaled(imaginary, -sin, far);
            factors.solve(&mut wave);
            let (real, imaginary) = wave.as_flattened().split_at(4 * size);
            vectorized(
                #[inline(always)]
                || {
                    for (cut, (sin, cos)) in
                        moved.as_flattened_mut().chunks_mut(4 * size).zip(&turns)
                    {
                        add_scaled(cut, harmonic.weight * cos, real);
                        add_scaled(cut, -harmonic.weight * sin, imaginary);
                    }
                },
            );
        }
    }
    Ok((0..loads)
        .map(|load| moved[load / 4].iter().map(|four| four[load % 4]).collect())
        .collect())
}

impl<'a> Ring<'a> {
    /// The ring of a sector, for one variation along its axis.
    pub fn new(sector: &'a Sector, poisson: f64, variation: Variation) -> Self {
        Self {
            sector,
            moduli: Moduli::new(poisson, variation),
            variation,
        }
    }

    /// The number of sectors of the ring, or of a smaller ring with the same result within this `reach` of a load.
    fn sectors(&self, reach: i32) -> f64 {
        let all = TAU / self.sector.angle.abs();
        let Variation::Wave { twist, .. } = self.variation else {
            return all;
        };
        // A wave along the axis dies out in the plane at least as exp(−distance √twist).
        let decay_sectors = DECAY / (self.sector.width * twist.sqrt());
        let enough = (f64::from(reach) + decay_sectors.max(f64::from(reach + 1))).ceil();
        all.min(enough)
    }

    /// What `gauges` read under each of the `loads`, on the loaded sector and on `reach` others to each side.
    /// With no gauges, the loads also serve as gauges. The harmonics are accurate up to a reach of three.
    pub fn influence(
        &self,
        loads: &[NodeWeights],
        gauges: Option<&[NodeWeights]>,
        reach: i32,
    ) -> Result<Influence> {
        let all: Vec<&NodeWeights> = loads.iter().chain(gauges.unwrap_or_default()).collect();
        let first_gauge = if gauges.is_some() { loads.len() } else { 0 };
        let gauges = first_gauge..all.len();
        let condensed = Condensed::new(self.sector, &self.moduli, &all, false)?;
        let size = condensed.cut_size();
        let matrix = condensed.matrix();
        let moved = cut_displacements(&matrix, size, loads.len(), self.sectors(reach), reach)?;
        let on_cuts = |gauge: usize| {
            (0..2 * size)
                .map(|row| matrix.get(2 * size + gauge, row))
                .collect()
        };
        let on_cuts: Vec<Vec<f64>> = gauges.clone().map(on_cuts).collect();
        let mut values = Vec::with_capacity((2 * reach as usize + 1) * loads.len() * gauges.len());
        vectorized(
            #[inline(always)]
            || {
                for ahead in -reach..=reach {
                    for (load, moved) in moved.iter().enumerate() {
                        let cuts = &moved[(ahead + reach) as usize * size..][..2 * size];
                        for (gauge, on_cuts) in gauges.clone().zip(&on_cuts) {
                            let with_cuts_held = if ahead == 0 {
                                -matrix.get(2 * size + gauge, 2 * size + load)
                            } else {
                                0.0
                            };
                            values.push(with_cuts_held + dot(on_cuts, cuts));
                        }
                    }
                }
            },
        );
        Ok(Influence {
            reach,
            loads: loads.len(),
            gauges: gauges.len(),
            values,
        })
    }

    /// The displacements of a row of sectors toward +x, each in its own frame, under a load on each.
    pub fn fields(&self, loads: &[NodeWeights]) -> Result<Vec<Field>> {
        let condensed = Condensed::new(
            self.sector,
            &self.moduli,
            &loads.iter().collect::<Vec<_>>(),
            true,
        )?;
        let size = condensed.cut_size();
        let reach = loads.len() - 1;
        let moved = cut_displacements(
            &condensed.matrix(),
            size,
            loads.len(),
            self.sectors(reach as i32),
            reach as i32,
        )?;
        let field = |sector: usize| {
            let mut cuts = vec![0.0; 2 * size];
            for (loaded, moved) in moved.iter().enumerate() {
                add_scaled(&mut cuts, 1.0, &moved[(reach + sector - loaded) * size..]);
            }
            condensed.field(sector, &cuts)
        };
        Ok((0..loads.len()).map(field).collect())
    }

    /// A gauge for the stress along an unloaded border, at a place from −1 to 1 on an edge. That is a
    /// principal stress, and most exact at ±1/√3.
    pub fn stress_gauge(&self, edge: &Edge, place: f64) -> NodeWeights {
        let [x, y] = edge.rate(&self.sector.grid.nodes, place);
        let scale = self.moduli.along_border() / (x * x + y * y);
        let weights = Edge::rates(place).map(|rate| [scale * rate * x, scale * rate * y, 0.0]);
        edge.nodes.into_iter().zip(weights).collect()
    }

    /// σxx, σyy and σxy at each node: the mean over its elements.
    pub fn stresses(&self, field: &Field) -> Vec<[f64; 3]> {
        let grid = &self.sector.grid;
        let mut sums = vec![[0.0; 3]; field.len()];
        let mut counts = vec![0.0; field.len()];
        for element in &grid.elements {
            let points = element.map(|node| grid.nodes[node]);
            let stresses = self
                .moduli
                .stresses(&points, &element.map(|node| field[node]));
            for (&node, stress) in element.iter().zip(stresses) {
                (0..3).for_each(|i| sums[node][i] += stress[i]);
                counts[node] += 1.0;
            }
        }
        sums.into_iter()
            .zip(counts)
            .map(|(sum, count)| sum.map(|part| part / count))
            .collect()
    }
}
