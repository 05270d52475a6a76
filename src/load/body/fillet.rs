//! The stress that forces on a tooth and its two neighbours cause in its loaded fillet.

use super::face::{Applied, Face, PLATE, Push, Support};
use super::section::{Fineness, Section};
use super::stations::Stations;
use crate::design::Pair;
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::lanes::add_scaled;
use evolute_solvers::linspace;
use evolute_solvers::peak::vertex;
use evolute_solvers::plane::{Influence, Point};
use smallvec::SmallVec;
use std::sync::Arc;

/// The radii at which the flank is loaded.
const STATIONS: usize = 17;
/// Within this many modules of a point force, the elements show that force and not the root.
const CLEAR: f64 = 0.2;
/// The fillet is searched this far up the flank too, since a concave flank can carry the peak.
const MARGIN: f64 = 0.3;

/// One gear's table of stresses, for forces in N/mm and a module of 1 mm.
#[derive(Debug, Clone)]
pub struct Fillet {
    face: Face,
    stations: Stations,
    /// Where the stress is read, from the root upward.
    probes: Vec<Point>,
    frame: Frame,
    layers: Vec<Influence>,
    /// What the section's stress is multiplied by.
    scale: f64,
    pub elements: usize,
}

/// The greatest stress in a fillet at one moment.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    pub stress: f64,
    /// Where it is, in the gear's frame.
    pub place: Point,
    /// The push on whose tooth and slice it is.
    pub push: usize,
}

/// The usual elements, halved this many times. At −1 they are twice the usual size.
pub(super) fn fineness(halvings: i32) -> Fineness {
    let scale = if halvings < 0 { 2.0 } else { 1.0 };
    Fineness {
        fillet: 0.05 * scale,
        flank: 0.15 * scale,
        corner: 0.15 * scale,
        turn: 0.08 * scale,
        growth: 0.35 * scale,
        halvings: halvings.max(0) as u32,
    }
}

/// How far from the tooth's middle its root carries the tension of bending: at two thirds of the half thickness.
pub(super) fn tension_line(tooth: &Tooth) -> Result<f64> {
    let radius = 0.5 * (tooth.root_radius() + tooth.fillet_end_radius());
    Ok(tooth.frame().arm(radius) * tooth.width(radius)? / 3.0)
}

impl Fillet {
    /// The table of a gear, with the elements of the usual size halved this many times.
    pub fn new(pair: &Pair, gear: Role, support: Support, halvings: i32) -> Result<Arc<Self>> {
        pair.remembered(
            &[gear],
            super::setting(pair, gear, support, f64::from(halvings)),
            || Self::solve(pair, gear, support, halvings),
        )
    }

    fn solve(pair: &Pair, gear: Role, support: Support, halvings: i32) -> Result<Self> {
        let tooth = pair.cut(gear)?;
        let face = Face::new(pair, gear, &tooth, support, tension_line(&tooth)?)?;
        let section = Section::new(pair, gear, &tooth, face.cos_helix, fineness(halvings))?;
        let [lowest, tip] = section.loaded_radii();
        let stations = Stations(linspace(lowest, tip, STATIONS).collect());
        let forces: Vec<_> = stations
            .0
            .iter()
            .map(|&radius| section.forces_at(radius, 1.0))
            .collect();
        let in_fillet = section
            .side
            .iter()
            .filter(|edge| section.radius(edge, 0.0) < tooth.form_radius() + MARGIN);
        let probes: Vec<_> = in_fillet
            .flat_map(|edge| [-1.0, 1.0].map(|sign| (edge, sign / 3f64.sqrt())))
            .collect();
        let mut layers = Vec::new();
        for (layer, &variation) in face.variations.iter().enumerate() {
            let ring = section.ring(variation);
            let parts = forces
                .iter()
                .flat_map(|parts| &parts[..Face::loads_per_station(layer)]);
            let loads: Vec<_> = parts.cloned().collect();
            let gauges: Vec<_> = probes
                .iter()
                .map(|&(edge, place)| ring.stress_gauge(edge, place))
                .collect();
            layers.push(ring.influence(&loads, Some(&gauges), 1)?);
        }
        Ok(Self {
            // A helical tooth that is taken in its transverse section is really thinner by cos β.
            scale: (pair.geometry.sec_helix * face.cos_helix).powi(2),
            face,
            stations,
            probes: probes
                .iter()
                .map(|&(edge, place)| section.plane.on_gear(section.point(edge, place)))
                .collect(),
            frame: tooth.frame(),
            layers,
            elements: section.sector.grid.elements.len(),
        })
    }

    fn apply(&self, push: &Push) -> Applied {
        let radius = push
            .radius
            .clamp(self.stations.0[0], self.stations.0[STATIONS - 1]);
        self.face.apply(push, self.stations.around(radius, 2))
    }

    /// The greatest stress under the `pushes`, which have these `forces` for each mm of the whole face.
    /// `None` if each of them is too near the root.
    pub fn greatest(&self, pushes: &[Push], forces: &[f64]) -> Option<Peak> {
        let pushes: Vec<Applied> = pushes.iter().map(|push| self.apply(push)).collect();
        let spacing = self.stations.0[1] - self.stations.0[0];
        // For each push, each layer's stresses on the tooth behind it, on its own and on the one ahead.
        let on_teeth = |push: &Applied| {
            [-1, 0, 1].map(|ahead| {
                let of_layer = |(layer, influence): (usize, &Influence)| {
                    let loads = push.loads(layer);
                    let mut stresses = vec![0.0; self.probes.len()];
                    influence.add_under(ahead, loads.first, loads.sizes(), &mut stresses);
                    stresses
                };
                self.layers
                    .iter()
                    .enumerate()
                    .map(of_layer)
                    .collect::<Vec<_>>()
            })
        };
        let caused: Vec<_> = pushes.iter().map(on_teeth).collect();
        let mut stresses = vec![0.0; self.probes.len()];
        let mut greatest = None::<Peak>;
        let mut blends: Vec<_> = (0..self.layers.len().div_ceil(4))
            .map(|group| self.face.blend(group))
            .collect();
        for (index, own) in pushes.iter().enumerate() {
            stresses.fill(0.0);
            blends.iter_mut().for_each(|blend| blend.start(own));
            for ((other, force), caused) in pushes.iter().zip(forces).zip(&caused) {
                let ahead = own.tooth - other.tooth;
                if ahead.abs() > 1 {
                    continue;
                }
                let weights: SmallVec<[_; 3]> = blends
                    .iter()
                    .map(|blend| blend.weights(own, other))
                    .collect();
                for (layer, caused) in caused[(ahead + 1) as usize].iter().enumerate() {
                    // The blend of the waves is for movements, which are along the normal and so longer.
                    let weight = match layer {
                        0 | PLATE => own.shape(layer),
                        _ => self.face.cos_helix * weights.as_flattened()[layer - 1],
                    };
                    add_scaled(&mut stresses, force * weight, caused);
                }
            }
            let in_section = |other: &&Applied| {
                other.tooth == own.tooth && own.slice.likeness(&other.slice) > 0.0
            };
            let lowest_push = pushes
                .iter()
                .filter(in_section)
                .fold(own.radius, |lowest, other| lowest.min(other.radius));
            let is_clear =
                |probe: &&Point| self.frame.radius(**probe) < lowest_push - CLEAR - spacing;
            let clear = self.probes.iter().take_while(is_clear).count();
            let peak = self.peak(&stresses[..clear], index);
            greatest = greatest
                .into_iter()
                .chain(peak)
                .max_by(|a, b| a.stress.total_cmp(&b.stress));
        }
        greatest
    }

    /// The top of the parabola through the greatest of the probes' stresses and its two neighbours.
    fn peak(&self, stresses: &[f64], push: usize) -> Option<Peak> {
        let top = (0..stresses.len()).max_by(|&a, &b| stresses[a].total_cmp(&stresses[b]))?;
        let place = self.probes[top];
        let sample = |probe: usize| {
            let [x, y] = self.probes[probe];
            (
                (x - place[0])
                    .hypot(y - place[1])
                    .copysign(probe as f64 - top as f64),
                stresses[probe],
            )
        };
        let has_neighbours = top > 0 && top + 1 < stresses.len();
        let between = has_neighbours.then(|| vertex([top - 1, top, top + 1].map(sample)).1);
        Some(Peak {
            stress: self.scale
                * between
                    .filter(|stress| stress.is_finite())
                    .unwrap_or(stresses[top]),
            place,
            push,
        })
    }
}
