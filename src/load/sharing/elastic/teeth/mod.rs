//! The elastic teeth at one position: the wheel lags until the slices that then touch carry the torque.
//!
//! Each slice of each pair of teeth is a contact spring. The gears' tables say how its force moves every other,
//! and its own flattening comes on top. That depends on the force, so the two are solved in turn.

#[cfg(test)]
mod tests;

use crate::design::key::Key;
use crate::error::{Error, Result};
use crate::load::Grids;
use crate::load::body::{Compliance, Support};
use crate::load::contact::{Flattening, Gap, Hertz};
use crate::load::cycle::{Lag, Patch};
use crate::load::kinematics::{Approach, Flanks, Place, Site, Slice, Track};
use crate::per_gear::{PerGear, Role};
use evolute_solvers::Span;
const OVERRUN: f64 = 0.75;
use evolute_solvers::complementarity::{self, Node, Response, Solution};
use evolute_solvers::symmetric::Symmetric;
use std::rc::Rc;
use std::sync::Arc;

/// A flattening is found again once its force has changed by this share.
const STALE_FORCE: f64 = 0.1;
/// The bodies' compliance is read again once a force has moved this many modules along its flank.
const STALE_PLACE: f64 = 2e-3;
/// The forces have settled when none changes by more than this share of the greatest. Newton's method then leaves
/// an error of about its square.
const SETTLED: f64 = 1e-2;
const MAX_PASSES: usize = 60;
/// A flank's flattening for each N/mm is about this many times Θ, until it is known.
const USUAL_FLATTENING: f64 = 2.8;
/// Across a face, a force counts as spread over two modules of flank at most, which flattens it by this many times Θ.
/// A wider band would leave a thin slice no compliance at all.
const LEAST_FLATTENING: f64 = 0.5;
/// Slices are first looked at if their gap is under this many times Θ times the load: three times what one
/// pair would bend.
const USUAL_REACH: f64 = 24.0;

/// Two elastic gears, ready to be pressed together at any position.
#[derive(Debug)]
pub struct Teeth {
    pub track: Track,
    pub hertz: Hertz,
    pub support: Support,
    mounted: Arc<crate::unloaded::Mounted>,
    bodies: PerGear<Arc<Compliance>>,
    /// Teeth are looked at this far beyond each end of their path.
    overrun: f64,
    /// The site of every spring of a spur pair, which has no helix to take from it.
    spur_site: Option<Site>,
    /// The fixed sections of the face.
    pub sections: Vec<Slice>,
    /// Travels at which a helical contact line is cut as well, because its load changes fast there.
    pub cuts: Vec<f64>,
    pub grids: Grids,
}

/// One slice of one pair of teeth.
#[derive(Debug, Clone)]
pub struct Spring {
    pub tooth: i32,
    pub section: usize,
    pub slice: Slice,
    pub approach: Rc<Approach>,
    /// The perfect pair's site, for the helix's factors.
    pub site: Site,
    /// The gap that misalignment and crowning open, in mm along the normal.
    opening: f64,
    /// The transverse normal force, in N for each mm of the slice.
    pub force: f64,
    pub flattening: Option<Flattening>,
    /// Its gap and its lever arms, for the line on which its force acts.
    node: Node,
}

/// The pair at one phase.
#[derive(Debug, Clone)]
pub struct Position {
    pub lag: Lag,
    /// The slices that touch or nearly do, in the order of the teeth and then of the face.
    pub springs: Vec<Spring>,
    /// How they share the torque.
    pub sharing: Response,
}

/// Where a spring's force acts.
struct Line {
    radii: PerGear<f64>,
    angles: PerGear<f64>,
    pressure_angle: f64,
}

impl Spring {
    fn line(&self) -> Line {
        match &self.flattening {
            Some(flattening) => Line {
                radii: flattening.radii,
                angles: flattening.angles,
                pressure_angle: flattening.pressure_angle,
            },
            None => Line {
                radii: self.approach.nearest.radii,
                angles: self.approach.nearest.angles,
                pressure_angle: self.approach.pressure_angle(),
            },
        }
    }

    pub fn patch(&self) -> Patch {
        let line = self.line();
        Patch {
            tooth: self.tooth,
            slice: self.slice,
            travel: self.approach.travel,
            radii: line.radii,
            angles: line.angles.map(|angle| angle + line.pressure_angle),
            force: self.force,
        }
    }

    /// Its sliding speed for a unit of travel.
    pub fn sliding(&self, flanks: &Flanks) -> f64 {
        let line = self.line();
        flanks
            .sliding(line.radii, line.angles, line.pressure_angle)
            .abs()
    }

    fn place_node(&mut self, flanks: &Flanks, module: f64) {
        let line = self.line();
        let PerGear {
            pinion: arm,
            wheel: closing,
        } = flanks.arms(line.radii, line.angles, line.pressure_angle);
        self.node = Node {
            gap: module * self.approach.nearest.gap * closing + self.opening
                - self.flattening.as_ref().map_or(0.0, |known| known.dip),
            closing,
            arm,
            touches: false,
        };
    }
}

impl Teeth {
    /// The pair with its face cut into these `sections`.
    pub fn new(track: Track, hertz: Hertz, sections: Vec<Slice>, grids: Grids) -> Result<Self> {
        hertz.check_bends()?;
        // A mate's tip can graze the edge of an undercut long before its path begins.
        let is_undercut = track.pair.cut(Role::Pinion)?.is_undercut()
            || track.pair.cut(Role::Wheel)?.is_undercut();
        let overrun = if is_undercut { 2.0 * OVERRUN } else { OVERRUN };
        let support = if sections.len() == 1 {
            Support::Alone
        } else {
            Support::Together
        };
        let body = |gear: Role| Compliance::new(&track.pair, gear, support, grids.halvings());
        Ok(Self {
            bodies: PerGear::try_from_fn(body)?,
            spur_site: (track.advance == 0.0).then(|| track.site(&track.engagement.pieces[0][0])),
            overrun: overrun * track.pitch,
            mounted: track.mounted()?,
            track,
            hertz,
            support,
            sections,
            cuts: Vec::new(),
            grids,
        })
    }

    /// The first and the last travel at which teeth are looked at.
    pub fn reach(&self) -> Span {
        Span::new(
            self.track.span.start - self.overrun,
            self.track.span.end + self.overrun,
        )
    }

    /// The mean gap in mm that misalignment and crowning open in a slice.
    fn opening(&self, slice: &Slice) -> f64 {
        let mounted = &self.mounted;
        self.hertz.module
            * if slice.width() > 0.0 {
                mounted.mean_opening(Span::new(slice.from, slice.to))
            } else {
                mounted.opening(slice.from)
            }
    }
    fn spring(
        &self,
        flanks: &Flanks,
        tooth: i32,
        section: usize,
        slice: Slice,
        approach: Rc<Approach>,
    ) -> Spring {
        let mut spring = Spring {
            tooth,
            section,
            slice,
            site: self
                .spur_site
                .unwrap_or_else(|| self.track.site_near(approach.travel)),
            approach,
            opening: self.opening(&slice),
            force: 0.0,
            flattening: None,
            node: Node::default(),
        };
        spring.place_node(flanks, self.hertz.module);
        spring
    }

    /// Every slice whose teeth face each other at a phase. `flanks` has one entry, or one for each section.
    fn springs(&self, phase: f64, flanks: &[Flanks]) -> Result<Vec<Spring>> {
        let Track { pitch, advance, .. } = self.track;
        let Span {
            start: first,
            end: last,
        } = self.reach();
        let mut springs = Vec::new();
        for tooth in ((first - phase) / pitch).ceil() as i32
            ..=((last + advance - phase) / pitch).floor() as i32
        {
            let front = phase + f64::from(tooth) * pitch;
            let mut shared = None;
            for (section, whole) in self.sections.iter().enumerate() {
                let cuts = self.cuts.iter().rev().map(|cut| (front - cut) / advance);
                let mut from = whole.from;
                for to in cuts
                    .filter(|&cut| whole.from < cut && cut < whole.to)
                    .chain([whole.to])
                {
                    let slice = Slice { from, to };
                    from = to;
                    let travel = front - slice.middle() * advance;
                    if slice.width() < 1e-7 || travel < first || travel > last {
                        continue;
                    }
                    if shared.is_none() || advance > 0.0 || flanks.len() > 1 {
                        shared = Some(
                            flanks[section % flanks.len()]
                                .approach(travel)?
                                .map(Rc::new),
                        );
                    }
                    let approach = shared.clone().flatten();
                    springs.extend(
                        approach.map(|approach| {
                            self.spring(&flanks[0], tooth, section, slice, approach)
                        }),
                    );
                }
            }
        }
        Ok(springs)
    }

    /// The pair at a phase. With a `widest` cell, every band is solved on cells no wider than that.
    pub fn position(&self, phase: f64, flanks: &[Flanks], widest: Option<f64>) -> Result<Position> {
        let mut all = self.springs(phase, flanks)?;
        // Far from the line of action, a corner may face a flank that it could not drive.
        all.retain(|spring| spring.node.closing > 0.05 && spring.node.arm > 0.05);
        let closes_at: Vec<f64> = all
            .iter()
            .map(|spring| spring.node.gap / spring.node.closing)
            .collect();
        let first_touch = closes_at.iter().copied().fold(f64::INFINITY, f64::min);
        if !first_touch.is_finite() {
            return Err(Error::input(
                "as mounted, the teeth can miss each other: bring center_error nearer to 0",
            ));
        }
        let mut reach = USUAL_REACH * self.hertz.compliance * self.hertz.tangential_load;
        loop {
            let near = all
                .iter()
                .zip(&closes_at)
                .filter(|(_, lag)| **lag - first_touch < reach);
            let start = |(spring, lag): (&Spring, &f64)| Spring {
                force: if lag - first_touch < 0.2 * reach {
                    self.hertz.tangential_load
                } else {
                    0.0
                },
                ..spring.clone()
            };
            let mut springs: Vec<Spring> = near.map(start).collect();
            let solution = self.settle(&mut springs, flanks, widest)?;
            let loaded = solution.approach;
            if loaded - first_touch > 0.8 * reach && springs.len() < all.len() {
                reach = 2.0 * (loaded - first_touch);
                continue;
            }
            let carried = |spring: &Spring| spring.force * spring.slice.width();
            let on_tips = springs
                .iter()
                .filter(|spring| spring.approach.place != Place::Flank);
            // A band may have found a narrower gap than the scan did, as where a tip digs into a fillet.
            let closes = springs
                .iter()
                .map(|spring| spring.node.gap / spring.node.closing);
            let scanned = first_touch - self.touch_ahead(&all, &closes_at, first_touch);
            let lag = Lag {
                phase,
                loaded,
                unloaded: closes.fold(scanned, f64::min),
                force: springs.iter().map(carried).sum(),
                on_tips: on_tips.map(carried).sum(),
            };
            return Ok(Position {
                lag,
                springs,
                sharing: solution.response,
            });
        }
    }

    /// A slice's gap is a mean over its width. This is how much sooner the first slice touches with its edge.
    fn touch_ahead(&self, springs: &[Spring], closes_at: &[f64], first_touch: f64) -> f64 {
        let mut first = springs
            .iter()
            .zip(closes_at)
            .filter(|(_, lag)| **lag == first_touch);
        first.next().map_or(0.0, |(spring, _)| {
            let Slice { from, to } = spring.slice;
            let at = |place: f64| {
                self.opening(&Slice {
                    from: place,
                    to: place,
                })
            };
            let least = evolute_solvers::linspace(from, to, 5)
                .map(at)
                .fold(f64::INFINITY, f64::min);
            (spring.opening - least) / spring.site.cos
        })
    }

    /// The compliance of the two gears between each two springs, for forces on a unit of the whole face. The
    /// flattening is left out.
    fn bodies(&self, patches: &[Patch]) -> Symmetric {
        let mut matrix = Symmetric::zeros(patches.len());
        for (gear, body) in Role::BOTH.into_iter().zip(self.bodies.iter()) {
            let pushes: Vec<_> = patches
                .iter()
                .map(|patch| body.apply(&patch.push(gear)))
                .collect();
            body.add_to(
                &mut matrix,
                &pushes,
                self.track.pair.duty.bodies[gear].youngs_modulus,
            );
        }
        matrix
    }

    /// Finds the springs' forces. The solution's approach is the lag.
    fn settle(
        &self,
        springs: &mut [Spring],
        flanks: &[Flanks],
        widest: Option<f64>,
    ) -> Result<Solution> {
        let Hertz {
            tangential_load,
            compliance,
            ..
        } = self.hertz;
        let least = match self.support {
            Support::Alone => f64::NEG_INFINITY,
            Support::Together => LEAST_FLATTENING * compliance * self.track.pair.geometry.sec_helix,
        };
        let mut patches: Vec<Patch> = springs.iter().map(Spring::patch).collect();
        let mut bodies = self.bodies(&patches);
        for pass in 0..MAX_PASSES {
            let mut matrix = bodies.clone();
            let mut nodes = Vec::with_capacity(springs.len());
            for (index, spring) in springs.iter().enumerate() {
                // Newton's method: the flattening is replaced by its tangent at the latest force.
                let mut node = spring.node;
                let mut own = USUAL_FLATTENING * compliance;
                if let Some(known) = &spring.flattening {
                    own = known.tangent(spring.force).max(least);
                    node.gap += (known.compliance(spring.force).max(least) - own) * spring.force;
                }
                node.touches = spring.force > 0.0;
                *matrix.at(index, index) += own / spring.slice.width();
                nodes.push(node);
            }
            let solution = complementarity::solve(&matrix, &nodes, tangential_load)
                .map_err(|error| self.explained(error.into()))?;

            let mut change: f64 = 0.0;
            let mut is_fresh = false;
            for (spring, carried) in springs.iter_mut().zip(&solution.forces) {
                let force = carried / spring.slice.width();
                change = change.max((force - spring.force).abs());
                spring.force = force;
                // A band that hops between two places of a worn flank is left at the later one.
                let allowed = STALE_FORCE * f64::from(1 << (pass / 6));
                let is_stale = |known: &Flattening| {
                    (force - known.force).abs() > allowed * (known.force + 1e-2 * tangential_load)
                };
                if force > 0.0 && spring.flattening.as_ref().is_none_or(is_stale) {
                    let flanks = &flanks[spring.section % flanks.len()];
                    let gap = Gap::new(
                        flanks,
                        &spring.approach,
                        &spring.site,
                        &self.hertz,
                        self.grids,
                    );
                    spring.flattening =
                        Some(gap.flatten(force.max(1e-4 * tangential_load), widest)?);
                    spring.place_node(flanks, self.hertz.module);
                    is_fresh = true;
                }
            }
            let greatest = springs
                .iter()
                .map(|spring| spring.force)
                .fold(0.0, f64::max);
            if !is_fresh && change < SETTLED * greatest {
                return Ok(solution);
            }
            let has_moved = |(spring, patch): (&Spring, &Patch)| {
                (spring.line().radii.pinion - patch.radii.pinion).abs() > STALE_PLACE
            };
            if is_fresh && springs.iter().zip(&patches).any(has_moved) {
                patches = springs.iter().map(Spring::patch).collect();
                bodies = self.bodies(&patches);
            }
        }
        Err(Error::solver(
            "the forces on the elastic teeth did not settle",
        ))
    }

    /// The gears' tables hold for a tip with some thickness. If a gear has none, that is the cause of a `failure`.
    pub fn explained(&self, failure: Error) -> Error {
        let pair = &self.track.pair;
        let sizes = &pair.geometry.sizes;
        let taken_off = 1e-3 * 0.0 / sizes.module;
        let has_no_tip = |&gear: &Role| {
            pair.cut(gear).is_ok_and(|tooth| {
                tooth.is_pointed() || tooth.tip_thickness().is_ok_and(|tip| tip <= taken_off)
            })
        };
        Role::BOTH.into_iter().find(has_no_tip).map_or(failure, |gear| {
            Error::input(format!(
                "the {}'s teeth come to a point, or their modifications cut through their tips, and the elastic \
                 model has no solution for them: give the tips some thickness, or use sharing = equal",
                gear.name()
            ))
        })
    }

    /// The stiffness in N/mm² of one pair that carries the whole load evenly across the face, in plane strain.
    pub fn pair_stiffness(&self, flanks: &Flanks, approach: Approach) -> Result<f64> {
        let mut spring = self.spring(flanks, 0, 0, Slice::WHOLE, Rc::new(approach));
        let force = self.hertz.tangential_load / spring.node.arm;
        let gap = Gap::new(
            flanks,
            &spring.approach,
            &spring.site,
            &self.hertz,
            self.grids,
        );
        let flattening = gap.flatten(force, None)?;
        let own = flattening.compliance(force);
        spring.flattening = Some(flattening);
        Ok((self.bodies(&[spring.patch()]).get(0, 0) + own).recip())
    }
}
