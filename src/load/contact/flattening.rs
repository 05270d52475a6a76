//! One pair of real flanks under a given force.
//!
//! A helical contact is solved in the transverse section. Across its contact line the gap is cos γ times, and
//! the lengths are 1/√G times, what they are there. That only changes Θ to Θ/(√G cos γ).

use super::half_plane::{Cell, Pressed, Refined};
use super::{Band, Elasticity, Strip};
use crate::error::{Error, Result};
use crate::load::Grids;
use crate::load::kinematics::{Approach, Flanks, Helix, Meeting, Place};
use crate::per_gear::{PerGear, Role};
use evolute_solvers::complementarity::Response;
use evolute_solvers::{Span, linspace};
use std::f64::consts::{FRAC_2_PI, PI};

/// Hertz's formulas are used while the even part of the gap is this near to a parabola, and its odd part is this
/// small. They are then right to a tenth of a per cent.
const PARABOLIC: f64 = 4e-3;
const SYMMETRIC: f64 = 0.04;
/// A band narrower than this is lost in the tables' rounding, and sees only the curvature at its middle.
const NARROWEST: f64 = 1e-5;
/// Cells first cover the gaps under this many times the load. Hertz's band ends at 0.64, and a corner's at 1.27.
const WINDOW: f64 = 1.5;
/// The cells over that window: enough for the approach, for wear, and as the start for a pressure.
const FEW_CELLS: usize = 10;
const WORN_CELLS: usize = 12;
const MANY_CELLS: usize = 24;
const MAX_CELLS: usize = 200;

/// The gap between two teeth, along their normal, against the distance along the flank from its narrowest point.
pub struct Gap<'a> {
    flanks: &'a Flanks,
    approach: &'a Approach,
    /// Distance for a unit of the pinion's radius, and gap for a unit of the wheel's lag.
    secant: f64,
    closing: f64,
    /// The load, as a length in modules, for each N/mm of force.
    load_per_force: f64,
    /// The pressure in MPa of a unit load on a unit width.
    pressure_unit: f64,
    /// mm across the contact line for a unit of distance.
    mm_across: f64,
    helix_factor: f64,
    grids: Grids,
}

/// What a force does to a pair of flanks.
#[derive(Debug, Clone)]
pub struct Flattening {
    /// The force in N/mm that it was found for.
    pub force: f64,
    /// How much narrower the gap is, in mm, than the scan of the flank had found. A worn flank can hide a dip.
    pub dip: f64,
    /// The approach in mm over that force, and the approach's derivative by the force.
    secant: f64,
    tangent: f64,
    /// The line through the center of the pressure.
    pub line: Line,
    /// The cells that touch. There are none if Hertz's formulas were used.
    pub spots: Vec<Spot>,
    /// How those cells share the force, and that force as the length that they share.
    pub sharing: Option<Response>,
    pub load: f64,
}

/// The line on which a force acts.
#[derive(Debug, Clone, Copy, Default)]
pub struct Line {
    /// Its point of contact, in each gear's frame.
    pub radii: PerGear<f64>,
    pub angles: PerGear<f64>,
    /// Its pressure angle θ.
    pub pressure_angle: f64,
}

impl Line {
    /// The normal where two flanks would first touch.
    pub fn of(approach: &Approach) -> Self {
        Self {
            radii: approach.nearest.radii,
            angles: approach.nearest.angles,
            pressure_angle: approach.pressure_angle(),
        }
    }

    /// Its lever arms, over the working radii.
    pub fn arms(&self, flanks: &Flanks) -> PerGear<f64> {
        flanks.arms(self.radii, self.angles, self.pressure_angle)
    }
}

/// A cell that touches.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub meeting: Meeting,
    /// Its width along the flank in mm, and its pressure in MPa.
    pub width: f64,
    pub pressure: f64,
    /// Its share of the force.
    pub share: f64,
}

impl Flattening {
    /// The approach over the force, at a force near the one that it was found for. This is exact for Hertz's.
    pub fn compliance(&self, force: f64) -> f64 {
        self.secant - (self.secant - self.tangent) * (force / self.force).ln().clamp(-6.0, 1.5)
    }

    /// The approach's derivative by the force, likewise.
    pub fn tangent(&self, force: f64) -> f64 {
        let is_near = (-6f64).exp() * self.force < force && force < 1.5f64.exp() * self.force;
        self.compliance(force)
            - if is_near {
                self.secant - self.tangent
            } else {
                0.0
            }
    }
}

impl<'a> Gap<'a> {
    /// The gap of an `approach`.
    pub fn new(
        flanks: &'a Flanks,
        approach: &'a Approach,
        helix: Helix,
        elasticity: Elasticity,
        grids: Grids,
    ) -> Self {
        let nearest = &approach.nearest;
        let compliance = elasticity.compliance * helix.factor / helix.tilt_cos;
        Self {
            flanks,
            approach,
            secant: nearest.points.pinion.secant(),
            closing: approach.arms(flanks).wheel,
            load_per_force: compliance / elasticity.module,
            pressure_unit: compliance.recip(),
            mm_across: elasticity.module * helix.factor,
            helix_factor: helix.factor,
            grids,
        }
    }

    fn meeting(&self, distance: f64) -> Meeting {
        let radius = self.approach.nearest.radii.pinion + distance / self.secant;
        self.flanks.meeting(self.approach.travel, radius)
    }

    fn at(&self, distance: f64) -> f64 {
        self.closing * (self.meeting(distance).gap - self.approach.nearest.gap)
    }

    /// The least and the greatest distance at which the sides face each other.
    fn range(&self) -> Span {
        let nearest = self.approach.nearest.radii.pinion;
        let radii = self.approach.range();
        Span::new(
            (radii.start - nearest) * self.secant,
            (radii.end - nearest) * self.secant,
        )
    }

    /// The scanned points, as [distance, gap].
    fn samples(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        let nearest = &self.approach.nearest;
        self.approach.samples.iter().map(move |sample| {
            [
                (sample.radius - nearest.radii.pinion) * self.secant,
                self.closing * (sample.gap - nearest.gap),
            ]
        })
    }

    /// Hertz's half width for the curvature at the narrowest point, if the flanks part on both sides of it.
    fn parabolic_half_width(&self, load: f64) -> Option<f64> {
        let curvature =
            |gear: Role| self.flanks.sides[gear].curvature(self.approach.nearest.radii[gear]);
        let curvature = curvature(Role::Pinion) + curvature(Role::Wheel);
        (curvature > 0.0).then(|| (4.0 * load / (PI * curvature)).sqrt())
    }

    /// That half width, if the true gap is near enough to the parabola.
    fn hertz_half_width(&self, load: f64) -> Option<f64> {
        if matches!(self.approach.place, Place::Corner(_)) {
            return None;
        }
        let half_width = self.parabolic_half_width(load)?;
        if half_width < NARROWEST {
            return Some(half_width);
        }
        let Span {
            start: low,
            end: high,
        } = self.range();
        let at_edge = FRAC_2_PI * load;
        let fits = |share: f64| {
            let [before, after] = [-share, share]
                .map(|share| self.at(share * half_width) / (share * share * at_edge));
            (before + after - 2.0).abs() < 2.0 * PARABOLIC
                && (before - after).abs() < 2.0 * SYMMETRIC
        };
        // Far from the band, the surfaces have come together by this much.
        let is_clear = |[distance, gap]: [f64; 2]| {
            let far = distance.abs() / half_width;
            far < 1.5 || gap > at_edge * far * 2.0 || gap > at_edge * ((2.0 * far).ln() + 0.5)
        };
        let holds = -low.min(0.0) > half_width
            && high > half_width
            && fits(1.0)
            && fits(0.5)
            && self.samples().all(is_clear);
        holds.then_some(half_width)
    }

    /// Where the gap rises through a `level`, between a sample under it and one over it.
    fn crossing(&self, mut under: [f64; 2], mut over: [f64; 2], level: f64) -> f64 {
        // The root of the gap is nearly straight about a smooth least value, and the gap itself beside a corner.
        let mut distance = over[0];
        for step in 0..40 {
            let straight = |gap: f64| {
                if step % 2 == 0 {
                    gap.max(0.0).sqrt()
                } else {
                    gap
                }
            };
            let share =
                (straight(level) - straight(under[1])) / (straight(over[1]) - straight(under[1]));
            distance = under[0] + (over[0] - under[0]) * if step % 3 == 2 { 0.5 } else { share };
            let gap = self.at(distance);
            if (gap / level - 1.0).abs() < 0.01 {
                break;
            }
            if gap < level {
                under = [distance, gap];
            } else {
                over = [distance, gap];
            }
        }
        distance
    }

    /// The stretches on which the gap is under a `level`.
    fn windows(&self, level: f64) -> Vec<[f64; 2]> {
        let mut ends = Vec::new();
        let mut last = None::<[f64; 2]>;
        for sample in self.samples() {
            match last {
                None if sample[1] < level => ends.push(sample[0]),
                Some(last) if sample[1] < level && last[1] >= level => {
                    ends.push(self.crossing(sample, last, level))
                }
                Some(last) if sample[1] >= level && last[1] < level => {
                    ends.push(self.crossing(last, sample, level))
                }
                _ => {}
            }
            last = Some(sample);
        }
        ends.extend(last.filter(|last| last[1] < level).map(|last| last[0]));
        ends.as_chunks()
            .0
            .iter()
            .copied()
            .filter(|[from, to]| to - from > 1e-13)
            .collect()
    }

    /// The half-planes under a load, with at least `count` cells, of which none is wider than `widest`.
    fn press(
        &self,
        load: f64,
        count: usize,
        widest: f64,
        cell: impl Fn([f64; 2]) -> Cell,
    ) -> Result<Pressed> {
        let mut level = WINDOW * load;
        for _ in 0..20 {
            let windows = self.windows(level);
            let length: f64 = windows.iter().map(|[from, to]| to - from).sum();
            let width = (length / self.grids.count(count) as f64)
                .min(widest)
                .max(length / MAX_CELLS as f64);
            let mut cells = Vec::new();
            for &[from, to] in &windows {
                let edges = linspace(
                    from,
                    to,
                    1 + ((to - from) / width - 1e-6).ceil().max(1.0) as usize,
                );
                cells.extend(
                    edges
                        .clone()
                        .zip(edges.skip(1))
                        .map(|ends| cell(ends.into())),
                );
            }
            if !cells.is_empty() {
                cells
                    .iter_mut()
                    .for_each(|cell| cell.force = f64::from(cell.gap < 0.7 * load));
                let pressed = Pressed::new(cells, load)?;
                // Outside the windows the gap is at least the level, and the surfaces sink least where they are far.
                let outside = self
                    .samples()
                    .filter(|sample| sample[1] >= level && sample[1] < level + 8.0 * load);
                let edges = windows.as_flattened().iter().map(|&edge| [edge, level]);
                let Span {
                    start: low,
                    end: high,
                } = self.range();
                let mut open = outside.chain(edges.filter(|edge| low < edge[0] && edge[0] < high));
                if !open.any(|[distance, gap]| pressed.overlaps_at(distance, gap)) {
                    return Ok(pressed);
                }
            }
            level *= 1.6;
        }
        Err(Error::solver("the contact band has no edge"))
    }

    /// The flattening under a force in N/mm. With a `widest` cell in modules, the half-planes are always used.
    pub fn flatten(&self, force: f64, widest: Option<f64>) -> Result<Flattening> {
        let load = self.load_per_force * force;
        let nearest = &self.approach.nearest;
        // Distances across a helical contact line are shorter, and the kernel is the greater for it.
        let compliance =
            |of_load: f64| (of_load - FRAC_2_PI * self.helix_factor.ln()) / self.pressure_unit;
        let mut flattening = Flattening {
            force,
            dip: 0.0,
            secant: 0.0,
            tangent: 0.0,
            line: Line::of(self.approach),
            spots: Vec::new(),
            sharing: None,
            load,
        };
        if let Some(half_width) = self
            .hertz_half_width(load)
            .filter(|&half| widest.is_none() || half < NARROWEST)
        {
            // The approach of two cylinders, from Hertz's pressure on the half-plane's kernel.
            let log = (2.0 / half_width).ln();
            flattening.secant = compliance(FRAC_2_PI * (log + 0.5));
            flattening.tangent = compliance(FRAC_2_PI * log);
            flattening.spots.extend(widest.map(|_| Spot {
                meeting: *nearest,
                width: 2.0 * half_width * self.mm_across / self.helix_factor,
                pressure: 0.5 * self.pressure_unit * load / half_width,
                share: 1.0,
            }));
            return Ok(flattening);
        }
        let pressed = match widest {
            // Wear is taken off at a cell's middle, so its gap is read there.
            Some(widest) => self.press(load, WORN_CELLS, widest, |ends| Cell {
                ends,
                gap: self.at(0.5 * (ends[0] + ends[1])),
                force: 0.0,
            }),
            None => self.press(load, FEW_CELLS, f64::INFINITY, |ends| {
                Cell::new(ends, &|distance| self.at(distance), false)
            }),
        }?;
        let least = pressed
            .cells
            .iter()
            .fold(0.0, |least, cell| cell.gap.min(least));
        flattening.dip = -least * self.mm_across / self.helix_factor;
        flattening.secant = compliance((pressed.approach - least) / load);
        flattening.tangent = compliance(pressed.compliance);
        // If the pinion's tip corner touches, only the wheel has a normal there.
        let top = pressed.cells[pressed.cells.len() - 1];
        let at_tip =
            self.meeting(top.ends[1]).radii.pinion > self.flanks.sides.pinion.reach.end - 1e-9;
        let smooth_gear = Role::wheel_if(at_tip && top.force > 0.0);
        flattening.line = Line::default();
        for cell in pressed.touching() {
            let meeting = self.meeting(cell.middle());
            let share = cell.force / load;
            for gear in Role::BOTH {
                flattening.line.radii[gear] += share * meeting.radii[gear];
                flattening.line.angles[gear] += share * meeting.angles[gear];
            }
            flattening.line.pressure_angle += share * meeting.pressure_angle(smooth_gear);
            let stretch = meeting.points.pinion.secant() / self.secant;
            flattening.spots.push(Spot {
                meeting,
                width: stretch * cell.width() * self.mm_across / self.helix_factor,
                pressure: self.pressure_unit * cell.pressure() / stretch,
                share,
            });
        }
        flattening.sharing = Some(pressed.response);
        Ok(flattening)
    }

    /// Whether a band of this half width would run off a flank, over a tip or into the fillet.
    fn leaves_flanks(&self, half_width: f64) -> bool {
        let nearest = &self.approach.nearest;
        Role::BOTH.into_iter().any(|gear| {
            let Span {
                start: low,
                end: high,
            } = self.flanks.sides[gear].flank;
            let reach = half_width / nearest.points[gear].secant();
            nearest.radii[gear] - reach < low || nearest.radii[gear] + reach > high
        })
    }

    /// The pressure under a force in N/mm. A sharp corner has none.
    ///
    /// A band whose middle is on the flanks may reach past the end of one. Its pressure is that of flanks that
    /// go on, since what happens at the end belongs to the tip.
    pub fn band(&self, force: f64) -> Result<Option<Band>> {
        if matches!(self.approach.place, Place::Corner(_)) {
            return Ok(None);
        }
        let load = self.load_per_force * force;
        let band = |pressure: f64, half_width: f64, strips| Band {
            pressure: self.pressure_unit * pressure,
            width: 2.0 * self.mm_across * half_width,
            radius: PI * (self.mm_across * half_width).powi(2)
                / (4.0 * self.helix_factor * force.max(f64::MIN_POSITIVE))
                * self.pressure_unit,
            strips,
            is_bounded: true,
        };
        let ellipse = |half_width: f64| {
            band(
                FRAC_2_PI * load / half_width.max(f64::MIN_POSITIVE),
                half_width,
                None,
            )
        };
        let parabolic = self.parabolic_half_width(load);
        let beyond = parabolic.filter(|&half| {
            self.approach.place == Place::Flank && self.leaves_flanks(1.1 * half) && half < 0.5
        });
        if let Some(half_width) = beyond.or_else(|| self.hertz_half_width(load)) {
            return Ok(Some(ellipse(half_width)));
        }
        if load <= 0.0 {
            return Ok(Some(ellipse(0.0)));
        }
        let gap = |distance: f64| self.at(distance);
        let coarse = self.press(load, MANY_CELLS, f64::INFINITY, |ends| {
            Cell::new(ends, &gap, true)
        })?;
        let reach = |cell: &Cell| cell.middle().abs() + cell.width();
        let runs_off = self.leaves_flanks(coarse.touching().map(reach).fold(0.0, f64::max));
        let Refined {
            pressed,
            peak,
            is_bounded,
        } = coarse.refined(&gap)?;
        if runs_off && !is_bounded {
            // That peak is the tip corner's.
            return Ok(parabolic.map(ellipse));
        }
        let strip = |cell: &Cell| Strip {
            ends: cell.ends.map(|end| self.mm_across * end),
            pressure: self.pressure_unit * cell.pressure(),
        };
        let half_width = 0.5 * pressed.touching().map(Cell::width).sum::<f64>();
        let strips = Some(pressed.touching().map(strip).collect());
        Ok(Some(Band {
            is_bounded,
            ..band(peak, half_width, strips)
        }))
    }
}
