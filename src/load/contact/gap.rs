//! One pair of real flanks under a given force.
//!
//! A helical contact is solved in the transverse section. Across its contact line the gap is cos γ times, and
//! the lengths are 1/√G times, what they are there. That only changes Θ to Θ/(√G cos γ).

use super::flattening::{Flattening, Spot, Survey};
use super::half_plane::{Cell, Pressed, Refined};
use super::{Band, Elasticity, Strip};
use crate::error::{Error, Result};
use crate::load::Grids;
use crate::load::kinematics::{Approach, Flanks, Helix, Line, Meeting, Place};
use crate::per_gear::Role;
use evolute_solvers::{Span, linspace};
use std::f64::consts::{FRAC_2_PI, PI};
use std::sync::Arc;

/// Hertz's formulas are used while the even part of the gap is this near to a parabola, and its odd part is this
/// small. They are then right to a tenth of a per cent.
const PARABOLIC: f64 = 4e-3;
const SYMMETRIC: f64 = 0.04;
/// A band narrower than this is lost in the tables' rounding, and sees only the curvature at its middle.
const NARROWEST: f64 = 1e-5;
/// Cells first cover the gaps under this many times the load. Hertz's band ends at 0.64, and a corner's at 1.27.
const WINDOW: f64 = 1.5;
/// The cells over that window: enough for the approach, for wear, and as the start for a pressure.
const FEW_CELLS: usize = 14;
const WORN_CELLS: usize = 12;
const MANY_CELLS: usize = 24;
const MAX_CELLS: usize = 200;
/// The true peak is at most this many times that of the few cells, unless the curvature at the nearest point shows it.
/// It is an estimate. A smaller one could pass over the greatest pressure, and a larger one costs more solved bands.
const MISSED_PEAK: f64 = 1.05;

/// The gap between two teeth, along their normal, against the distance along the flank from its narrowest point.
pub struct Gap<'a> {
    flanks: &'a Flanks,
    approach: &'a Approach,
    /// Distance for a unit of the pinion's radius, and gap for a unit of the wheel's lag.
    secant: f64,
    closing: f64,
    helix: Helix,
    elasticity: Elasticity,
    grids: Grids,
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

        Self {
            flanks,
            approach,
            secant: nearest.points.pinion.secant(),
            closing: flanks.arms(&Line::of(approach)).wheel,
            helix,
            elasticity,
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
        mut cell: impl FnMut([f64; 2]) -> Cell,
    ) -> Result<Pressed> {
        let mut level = WINDOW * load;
        for _ in 0..20 {
            let windows = self.windows(level);
            let length: f64 = windows.iter().map(|[from, to]| to - from).sum();
            let width = (length / self.grids.count(count) as f64)
                .min(widest)
                .max(length / MAX_CELLS as f64);
            let mut cells = Vec::with_capacity(2 + (length / width) as usize + windows.len());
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

    /// Hertz's band under a load, in pure numbers.
    fn ellipse(&self, load: f64, half_width: f64) -> Survey {
        // The approach of two cylinders, from Hertz's pressure on the half-plane's kernel.
        let log = (2.0 / half_width).ln();
        Survey {
            secant: FRAC_2_PI * (log + 0.5),
            tangent: FRAC_2_PI * log,
            dip: 0.0,
            line: Line::of(self.approach),
            peak: FRAC_2_PI * load.sqrt() / half_width,
            width: 2.0 * half_width / load.sqrt(),
        }
    }

    /// The same for a band of cells, each of which has its `meeting`.
    fn of_cells(&self, pressed: &Pressed, mut meeting: impl FnMut(usize) -> Meeting) -> Survey {
        let Pressed { cells, load, .. } = pressed;
        let least = cells.iter().fold(0.0, |least, cell| cell.gap.min(least));
        // If the pinion's tip corner touches, only the wheel has a normal there.
        let top = cells[cells.len() - 1];
        let top_radius = self.approach.nearest.radii.pinion + top.ends[1] / self.secant;
        let smooth_gear = Role::wheel_if(
            top.force > 0.0 && top_radius > self.flanks.sides.pinion.reach.end - 1e-9,
        );
        let mut line = Line::default();
        for &number in pressed.response.touching() {
            let meeting = meeting(number);
            let share = cells[number].force / load;
            for gear in Role::BOTH {
                line.radii[gear] += share * meeting.radii[gear];
                line.angles[gear] += share * meeting.angles[gear];
            }
            line.pressure_angle += share * meeting.pressure_angle(smooth_gear);
        }
        Survey {
            secant: (pressed.approach - least) / load,
            tangent: pressed.compliance,
            dip: -least,
            line,
            peak: pressed.touching().map(Cell::pressure).fold(0.0, f64::max) / load.sqrt(),
            width: pressed.touching().map(Cell::width).sum::<f64>() / load.sqrt(),
        }
    }

    /// What a `load` does to new flanks, and a bound on the pressure that [`Gap::band`] would give.
    pub fn survey(&self, load: f64) -> Result<Survey> {
        if let Some(half_width) = self.hertz_half_width(load) {
            return Ok(self.ellipse(load, half_width));
        }
        let cell = |ends| Cell::new(ends, &|distance| self.at(distance), false);
        let pressed = self.press(load, FEW_CELLS, f64::INFINITY, cell)?;
        let of_cells = self.of_cells(&pressed, |number| {
            self.meeting(pressed.cells[number].middle())
        });
        let of_curvature = self
            .parabolic_half_width(load)
            .map(|half_width| self.ellipse(load, half_width));
        let shown = match of_curvature {
            Some(ellipse) if self.half_width_over_end(load).is_some() => ellipse,
            _ if matches!(self.approach.place, Place::Corner(_)) => Survey {
                peak: 0.0,
                width: 0.0,
                ..of_cells
            },
            ellipse => Survey {
                peak: (MISSED_PEAK * of_cells.peak)
                    .max(ellipse.map_or(0.0, |ellipse| ellipse.peak)),
                ..of_cells
            },
        };
        Ok(Survey {
            peak: shown.peak,
            width: shown.width,
            ..of_cells
        })
    }

    /// The flattening of new flanks under a force in N/mm.
    pub fn flatten(&self, force: f64) -> Result<Flattening> {
        let survey = self.survey(self.elasticity.load(self.helix, force))?;
        Ok(self.elasticity.flattening(self.helix, force, &survey))
    }

    /// That of worn flanks, with the cells that touch. None is wider than `widest`, in modules.
    pub fn flatten_worn(&self, force: f64, widest: f64) -> Result<Flattening> {
        let Self {
            elasticity, helix, ..
        } = *self;
        let load = elasticity.load(helix, force);
        let spot = |meeting: Meeting, width: f64, share: f64| Spot {
            meeting,
            width: elasticity.module * width,
            pressure: share * load / (width * elasticity.transverse(helix)),
            share,
        };
        let narrow = self
            .parabolic_half_width(load)
            .filter(|&half_width| half_width < NARROWEST);
        if let Some(half_width) = narrow.and_then(|_| self.hertz_half_width(load)) {
            return Ok(Flattening {
                spots: vec![spot(self.approach.nearest, 2.0 * half_width, 1.0)],
                ..elasticity.flattening(helix, force, &self.ellipse(load, half_width))
            });
        }
        // Wear is taken off at a cell's middle, so its gap is read there.
        let mut meetings = Vec::with_capacity(4 * WORN_CELLS);
        let pressed = self.press(load, WORN_CELLS, widest, |ends| {
            let meeting = self.meeting(ends[0].midpoint(ends[1]));
            meetings.push(meeting);
            Cell {
                ends,
                gap: self.closing * (meeting.gap - self.approach.nearest.gap),
                force: 0.0,
            }
        })?;
        let meetings = &meetings[meetings.len() - pressed.cells.len()..];
        let of_cell = |&number: &usize| {
            let cell = &pressed.cells[number];
            let width = cell.width() * meetings[number].points.pinion.secant() / self.secant;
            spot(meetings[number], width, cell.force / load)
        };
        let survey = self.of_cells(&pressed, |number| meetings[number]);
        Ok(Flattening {
            spots: pressed.response.touching().iter().map(of_cell).collect(),
            sharing: Some(Arc::new(pressed.response)),
            ..elasticity.flattening(helix, force, &survey)
        })
    }

    /// Hertz's half width, if the band has its middle on the flanks and reaches past the end of one.
    fn half_width_over_end(&self, load: f64) -> Option<f64> {
        let reaches_over = |&half: &f64| {
            self.approach.place == Place::Flank && self.leaves_flanks(1.1 * half) && half < 0.5
        };
        self.parabolic_half_width(load).filter(reaches_over)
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
        let load = self.elasticity.load(self.helix, force);
        let pressure_unit = self.elasticity.transverse(self.helix).recip();
        let mm_across = self.elasticity.module * self.helix.factor;
        let band = |pressure: f64, half_width: f64, strips| Band {
            pressure: pressure_unit * pressure,
            width: 2.0 * mm_across * half_width,
            radius: PI * (mm_across * half_width).powi(2)
                / (4.0 * self.helix.factor * force.max(f64::MIN_POSITIVE))
                * pressure_unit,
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
        if let Some(half_width) = self
            .half_width_over_end(load)
            .or_else(|| self.hertz_half_width(load))
        {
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
            return Ok(self.parabolic_half_width(load).map(ellipse));
        }
        let strip = |cell: &Cell| Strip {
            ends: cell.ends.map(|end| mm_across * end),
            pressure: pressure_unit * cell.pressure(),
        };
        let half_width = 0.5 * pressed.touching().map(Cell::width).sum::<f64>();
        let strips = Some(pressed.touching().map(strip).collect());
        Ok(Some(Band {
            is_bounded,
            ..band(peak, half_width, strips)
        }))
    }
}
