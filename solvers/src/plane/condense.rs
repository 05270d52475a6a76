//! A sector with its inside eliminated, which leaves a matrix among its two cuts and some loads.
//!
//! A load counts as one more unknown, whose row holds its nodal forces. With K the stiffness and F the loads, the
//! elimination then leaves −FᵀK⁻¹F among the loads, which is the sector's compliance with its cuts held. Between a
//! load and the cuts, it leaves the forces that the load passes on to them.

use super::dissection::Part;
use super::element::Moduli;
use super::{Field, NodeWeights, Sector};
use crate::Result;
use crate::symmetric::{Eliminated, Symmetric};
use std::ops::Range;

/// One part's matrix: among its nodes' unknowns, and then the `loads` that act within it.
struct Front {
    matrix: Eliminated,
    loads: Vec<usize>,
}

pub(super) struct Condensed<'a> {
    sector: &'a Sector,
    /// The unknowns at a node.
    unknowns: usize,
    /// The front of every part if the inside is kept, and otherwise only that of the last part.
    fronts: Vec<Front>,
}

/// One load's force at a node.
#[derive(Clone, Copy)]
struct Force {
    node: usize,
    load: usize,
    parts: [f64; 3],
}

/// The nodal forces of all loads, sorted by node.
struct Forces {
    sorted: Vec<Force>,
    is_loaded: Vec<bool>,
}

impl Forces {
    fn new(loads: &[&NodeWeights], node_count: usize) -> Self {
        let mut sorted = Vec::new();
        for (load, weights) in loads.iter().enumerate() {
            sorted.extend(
                weights
                    .iter()
                    .map(|&(node, parts)| Force { node, load, parts }),
            );
        }
        sorted.sort_by_key(|force| force.node);
        let mut is_loaded = vec![false; node_count];
        for force in &sorted {
            is_loaded[force.node] = true;
        }
        Self { sorted, is_loaded }
    }

    /// The forces at some nodes, in the order of those nodes.
    fn at(&self, nodes: &[usize]) -> impl Iterator<Item = &Force> + Clone {
        let loaded = nodes.iter().filter(|&&node| self.is_loaded[node]);
        loaded.flat_map(|&node| {
            let first = self.sorted.partition_point(|force| force.node < node);
            self.sorted[first..]
                .iter()
                .take_while(move |force| force.node == node)
        })
    }
}

/// Adds the stiffness of a part's elements. `places` gives each node's place in the part.
fn add_elements(
    matrix: &mut Symmetric,
    sector: &Sector,
    part: &Part,
    moduli: &Moduli,
    places: &[Option<usize>],
) -> Result<()> {
    let unknowns = moduli.unknowns;
    for &element in &part.elements {
        let nodes = sector.grid.elements[element];
        let stiffness = moduli.stiffness(&nodes.map(|node| sector.grid.nodes[node]))?;
        let places = nodes.map(|node| places[node]);
        for (i, row) in places.into_iter().enumerate() {
            for (j, column) in places.into_iter().enumerate() {
                let Some((row, column)) = row.zip(column).filter(|(row, column)| row >= column)
                else {
                    continue;
                };
                for (p, of_unknown) in stiffness[..unknowns].iter().enumerate() {
                    let columns = if row == column { p + 1 } else { unknowns };
                    for (q, between) in of_unknown[..columns].iter().enumerate() {
                        *matrix.at(unknowns * row + p, unknowns * column + q) += between[i][j];
                    }
                }
            }
        }
    }
    Ok(())
}

/// A part that is already eliminated, and is one half of a larger part.
#[derive(Clone, Copy)]
struct Half<'a> {
    part: &'a Part,
    front: &'a Front,
}

/// The rows of one part's matrix: its nodes' unknowns, and then its loads.
struct Rows<'a> {
    /// The unknowns at a node.
    unknowns: usize,
    /// Each node's place in the part.
    places: &'a [Option<usize>],
    first_load_row: usize,
    /// The part's loads, in rising order.
    loads: &'a [usize],
}

impl Rows<'_> {
    fn count(&self) -> usize {
        self.first_load_row + self.loads.len()
    }

    fn of_node(&self, node: usize) -> Range<usize> {
        let first = self.unknowns * self.places[node].unwrap_or(0);
        first..first + self.unknowns
    }

    fn of_load(&self, load: usize) -> usize {
        self.first_load_row + self.loads.partition_point(|&other| other < load)
    }

    /// Replaces `numbers` by the rows of all that remains of a half: the nodes on its border, and its loads.
    fn of_remainder(&self, Half { part, front }: Half, numbers: &mut Vec<usize>) {
        numbers.clear();
        for &node in &part.nodes[part.eliminated..] {
            numbers.extend(self.of_node(node));
        }
        numbers.extend(front.loads.iter().map(|&load| self.of_load(load)));
    }
}

/// Makes the fronts of a sector's parts, one after another.
struct Assembly<'a> {
    sector: &'a Sector,
    moduli: &'a Moduli,
    forces: Forces,
    load_count: usize,
    /// Each node's place in the current part.
    places: Vec<Option<usize>>,
    /// Room for [`Rows::of_remainder`], which is kept from one part to the next.
    numbers: Vec<usize>,
}

impl<'a> Assembly<'a> {
    fn new(sector: &'a Sector, moduli: &'a Moduli, loads: &[&NodeWeights]) -> Self {
        let node_count = sector.grid.nodes.len();
        Self {
            sector,
            moduli,
            forces: Forces::new(loads, node_count),
            load_count: loads.len(),
            places: vec![None; node_count],
            numbers: Vec::new(),
        }
    }

    /// Adds up a part's matrix from its elements, its forces and its `halves`, and eliminates its inner nodes.
    fn front<'h>(
        &mut self,
        part: &Part,
        halves: impl Iterator<Item = Half<'h>> + Clone,
        is_last: bool,
    ) -> Result<Front> {
        let unknowns = self.moduli.unknowns;
        // A force is entered where its node is eliminated, or at the end if that is on a cut.
        let entered_nodes = if is_last {
            part.nodes.len()
        } else {
            part.eliminated
        };
        let entered = self.forces.at(&part.nodes[..entered_nodes]);
        let loads = if is_last {
            (0..self.load_count).collect()
        } else {
            loads_within(entered.clone(), halves.clone())
        };
        for (place, &node) in part.nodes.iter().enumerate() {
            self.places[node] = Some(place);
        }
        let rows = Rows {
            unknowns,
            places: &self.places,
            first_load_row: unknowns * part.nodes.len(),
            loads: &loads,
        };

        let mut matrix = Symmetric::zeros(rows.count());
        add_elements(&mut matrix, self.sector, part, self.moduli, &self.places)?;
        for force in entered {
            for (column, size) in rows.of_node(force.node).zip(force.parts) {
                *matrix.at(rows.of_load(force.load), column) += size;
            }
        }
        for half in halves {
            rows.of_remainder(half, &mut self.numbers);
            matrix.add_remainder(&half.front.matrix, &self.numbers);
        }
        Ok(Front {
            matrix: matrix.eliminate(unknowns * part.eliminated, "the elastic body")?,
            loads,
        })
    }
}

/// The loads that act within a part, in rising order: those of its own `forces`, and those of its `halves`.
fn loads_within<'f, 'h>(
    forces: impl Iterator<Item = &'f Force>,
    halves: impl Iterator<Item = Half<'h>>,
) -> Vec<usize> {
    let mut loads: Vec<usize> = forces.map(|force| force.load).collect();
    loads.extend(halves.flat_map(|half| &half.front.loads));
    loads.sort_unstable();
    loads.dedup();
    loads
}

impl<'a> Condensed<'a> {
    /// Eliminates a sector's inside. Only if it `keeps_inside` can it give a [`Condensed::field`].
    pub fn new(
        sector: &'a Sector,
        moduli: &Moduli,
        loads: &[&NodeWeights],
        keeps_inside: bool,
    ) -> Result<Self> {
        let mut assembly = Assembly::new(sector, moduli, loads);
        let mut fronts = Vec::<Option<Front>>::new();
        // The parts that are not yet joined into a larger one.
        let mut waiting = Vec::<usize>::new();
        for (index, part) in sector.parts.iter().enumerate() {
            // A part with no elements of its own joins the last two that wait.
            let first_half = waiting.len() - if part.elements.is_empty() { 2 } else { 0 };
            let halves = waiting[first_half..].iter().filter_map(|&half| {
                Some(Half {
                    part: &sector.parts[half],
                    front: fronts[half].as_ref()?,
                })
            });
            let front = assembly.front(part, halves, index + 1 == sector.parts.len())?;
            if !keeps_inside {
                for &half in &waiting[first_half..] {
                    fronts[half] = None;
                }
            }
            fronts.push(Some(front));
            waiting.truncate(first_half);
            waiting.push(index);
        }
        Ok(Self {
            sector,
            unknowns: moduli.unknowns,
            fronts: fronts.into_iter().flatten().collect(),
        })
    }

    /// The number of unknowns on one cut.
    pub fn cut_size(&self) -> usize {
        self.unknowns * self.sector.cut_nodes / 2
    }

    /// The matrix among the cut on the −x side, that on the +x side in the next sector's frame, and the loads.
    pub fn matrix(&self) -> Symmetric {
        let front = &self.fronts[self.fronts.len() - 1];
        let size = self.cut_size();
        let [cos, sin] = self.sector.turn();
        // An unknown of the turned frame is a sum of two of the sector's own unknowns, each with a factor.
        let parts = |index: usize| match (size..2 * size)
            .contains(&index)
            .then_some(index % self.unknowns)
        {
            Some(0) => [(index, cos), (index + 1, -sin)],
            Some(1) => [(index, cos), (index - 1, sin)],
            _ => [(index, 1.0), (index, 0.0)],
        };
        Symmetric::new(2 * size + front.loads.len(), |row, column| {
            let of_row = |(row, factor): (usize, f64)| {
                let [first, second] = parts(column)
                    .map(|(column, other)| other * front.matrix.remainder(row, column));
                factor * (first + second)
            };
            parts(row).into_iter().map(of_row).sum()
        })
    }

    /// The displacements under one load, for the given displacements of the `cuts`.
    pub fn field(&self, load: usize, cuts: &[f64]) -> Field {
        let parts = &self.sector.parts;
        let mut field = vec![[0.0; 3]; self.sector.grid.nodes.len()];
        let whole = &parts[parts.len() - 1];
        let on_cuts = whole.nodes[whole.eliminated..]
            .iter()
            .zip(cuts.chunks(self.unknowns));
        let [cos, sin] = self.sector.turn();
        for (place, (&node, moved)) in on_cuts.enumerate() {
            field[node][..self.unknowns].copy_from_slice(moved);
            if 2 * place >= self.sector.cut_nodes {
                field[node][0] = cos * moved[0] + sin * moved[1];
                field[node][1] = cos * moved[1] - sin * moved[0];
            }
        }
        for (part, front) in parts.iter().zip(&self.fronts).rev() {
            let of_nodes = part
                .nodes
                .iter()
                .flat_map(|&node| &field[node][..self.unknowns]);
            let of_loads = front.loads.iter().map(|&other| -f64::from(other == load));
            let mut values: Vec<[f64; 1]> = of_nodes
                .copied()
                .chain(of_loads)
                .map(|value| [value])
                .collect();
            front.matrix.backward(&mut values);
            for (&node, moved) in part.nodes[..part.eliminated]
                .iter()
                .zip(values.as_flattened().chunks(self.unknowns))
            {
                field[node][..self.unknowns].copy_from_slice(moved);
            }
        }
        field
    }
}
