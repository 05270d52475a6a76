//! The tip crossings of many designs at once, in vector instructions.
//!
//! Newton's method runs on the same [`Touch`] as the scalar path. It is trusted only where the rack is
//! proved free of folds, so that there is one crossing; any other design takes the bracketed search.

use crate::design::form::MAX_TEETH;
use crate::design::{Pair, Tooling};
use crate::error::{Error, Result};
use crate::mesh::path::Path;
use crate::per_gear::PerGear;
use evolute_profiles::rack::FlankBlock;
use evolute_profiles::{FlankPoint, Tool, Touch};
use evolute_solvers::lanes::{LANES, Lanes, each, vectorized};
use std::f64::consts::PI;
use std::sync::Arc;

/// Newton's method stops at a step this small in height and in travel. The last linear correction then leaves an
/// error of about its square.
const SETTLED: f64 = 3e-7;
/// The most Newton steps. Ordinary gears need two or three.
const MAX_STEPS: usize = 8;

/// Gears that one tool cuts, each in its own frame.
struct Gears {
    radius: Lanes,
    tip: Lanes,
    shift: Lanes,
    stretch: Lanes,
}

/// One step of Newton's method: the touch that it starts from, and the change of height.
struct NewtonStep {
    touch: Touch,
    change: f64,
}

/// The tip crossing of each gear of a block. Both parts are NaN where the kernel's result cannot be trusted.
struct Crossings {
    heights: Lanes,
    travels: Lanes,
}

impl Gears {
    /// Newton's step toward the tip circle, from a flank point at this height.
    #[inline(always)]
    fn step(&self, i: usize, height: f64, point: FlankPoint) -> NewtonStep {
        let touch = Touch::new(height, point, self.stretch[i]);
        let radius = self.radius[i];
        let change =
            0.5 * (self.tip[i] * self.tip[i] - touch.radius_squared(radius)) / touch.climb(radius);
        NewtonStep { touch, change }
    }

    /// Limits a height to the range from the pitch line to the tip.
    #[inline(always)]
    fn clamped(&self, i: usize, height: f64) -> f64 {
        let top = self.tip[i] - self.radius[i];
        let height = if height > 0.0 { height } else { 0.0 };
        if height < top { height } else { top }
    }
}

/// Finds where the line of action crosses each gear's tip circle.
#[inline(always)]
fn tip_crossings(tool: &Tool, gears: &Gears) -> Crossings {
    let Gears {
        radius, tip, shift, ..
    } = gears;
    // The first step starts from one flank point for all, just under the tip.
    let start = 0.95 * tool.addendum();
    let shared = tool.flank().at(start);
    let mut height: Lanes = each(|i| {
        gears.clamped(
            i,
            start + shift[i] + gears.step(i, start + shift[i], shared).change,
        )
    });
    let mut steps = [0.0; LANES];
    let mut step_sizes = [0.0; LANES];
    let mut travel = [0.0; LANES];
    let mut points = FlankBlock::ZERO;
    for _ in 0..MAX_STEPS {
        tool.flank()
            .at_lanes(&each(|i| height[i] - shift[i]), &mut points);
        let mut moving = 0;
        for i in 0..LANES {
            let NewtonStep { touch, change } = gears.step(i, height[i], points.get(i));
            steps[i] = change;
            travel[i] = touch.travel + touch.travel_rate * change;
            step_sizes[i] = change.abs() * (1.0 + touch.travel_rate.abs());
            // A lane that has converged is not moved again, so that its result does not depend on the other lanes.
            let moves = step_sizes[i] > SETTLED;
            height[i] = if moves {
                gears.clamped(i, height[i] + change)
            } else {
                height[i]
            };
            moving += u64::from(moves);
        }
        if moving == 0 {
            break;
        }
    }
    let [low, high] = tool.unfolded_shifts();
    let zero_or_nan: Lanes = each(|i| {
        let sound = (step_sizes[i] <= SETTLED)
            & (low < shift[i])
            & (shift[i] < high)
            & (tip[i] > radius[i]);
        if sound { 0.0 } else { f64::NAN }
    });
    Crossings {
        heights: each(|i| height[i] + steps[i] + zero_or_nan[i]),
        travels: each(|i| travel[i] + zero_or_nan[i]),
    }
}

impl Path {
    /// The paths of pairs, found a block at a time while neighbours share their tooling.
    pub fn of_each<'a>(pairs: &'a [&'a Pair]) -> impl Iterator<Item = Result<Self>> + 'a {
        let runs = pairs.chunk_by(|a, b| Arc::ptr_eq(&a.tooling, &b.tooling));
        runs.flat_map(|run| run.chunks(LANES)).flat_map(|block| {
            let lane = |i: usize| &block[i.min(block.len() - 1)].geometry;
            let PerGear {
                pinion: ends,
                wheel: starts,
            } = PerGear::from_fn(|gear| {
                let gears = Gears {
                    radius: each(|i| lane(i).radii[gear]),
                    tip: each(|i| lane(i).active_tip(gear)),
                    shift: each(|i| gear.sign() * lane(i).shifts.pinion),
                    stretch: each(|i| lane(i).working_stretch),
                };
                vectorized(
                    #[inline(always)]
                    || tip_crossings(&block[0].tooling.tools[gear], &gears).heights,
                )
            });
            block.iter().enumerate().map(move |(i, pair)| {
                if (starts[i] + ends[i]).is_nan() || !pair.geometry.is_ordinary {
                    Self::new(pair)
                } else {
                    Self::between(pair, [-starts[i], ends[i]])
                }
            })
        })
    }
}

impl Tooling {
    /// The nominal contact ratios of many spur pairs with x2 = −x1, at some tens of nanoseconds each.
    ///
    /// The slices have one length. The first pair that is not a valid design ends the work with its error.
    ///
    /// ```
    /// let tooling = evolute::Design::new().preset("protasov-k3-15").tooling()?;
    /// let mut ratios = [0.0; 2];
    /// tooling.nominal_ratios(&[40.0, 60.0], &[80.0, 90.0], &[0.0, 0.1], &mut ratios)?;
    /// assert!((ratios[0] - 1.170).abs() < 5e-4);
    /// # Ok::<(), evolute::Error>(())
    /// ```
    pub fn nominal_ratios(
        &self,
        z1: &[f64],
        z2: &[f64],
        x1: &[f64],
        ratios: &mut [f64],
    ) -> Result<()> {
        if [z1, z2, x1]
            .iter()
            .any(|column| column.len() != ratios.len())
        {
            return Err(Error::input(
                "z1, z2, x1 and the ratios must have one length",
            ));
        }
        let mut shared = None;
        for (first, block) in (0..).step_by(LANES).zip(ratios.chunks_mut(LANES)) {
            let rows = first..first + block.len();
            let (found, sound) = vectorized(
                #[inline(always)]
                || {
                    let shift = padded(&x1[rows.clone()]);
                    let pinion =
                        spur_travels(&self.tools.pinion, &padded(&z1[rows.clone()]), shift);
                    let wheel = spur_travels(
                        &self.tools.wheel,
                        &padded(&z2[rows.clone()]),
                        each(|i| -shift[i]),
                    );
                    let found: Lanes = each(|i| (pinion[i] + wheel[i]) * PI.recip());
                    (
                        found,
                        found
                            .iter()
                            .fold(true, |sound, ratio| sound & !ratio.is_nan()),
                    )
                },
            );
            block.copy_from_slice(&found[..block.len()]);
            for (row, ratio) in rows
                .zip(block)
                .filter(|(_, ratio)| !sound && ratio.is_nan() || !self.is_complementary())
            {
                let (design, tooling) =
                    shared.get_or_insert_with(|| (self.design(), Arc::new(self.clone())));
                let pair = design
                    .clone()
                    .z1(z1[row])
                    .z2(z2[row])
                    .x1(x1[row])
                    .shift_sum(0)
                    .check_with(tooling)?;
                *ratio = Path::new(&pair)?.nominal_ratio(&pair);
            }
        }
        Ok(())
    }
}

/// The travel to each spur gear's tip, or NaN for a gear that needs the full checks.
#[inline(always)]
fn spur_travels(tool: &Tool, teeth: &Lanes, shift: Lanes) -> Lanes {
    // Adding 2⁵² rounds to a whole number with any instruction set.
    const TWO_TO_THE_52: f64 = 4_503_599_627_370_496.0;
    let radius: Lanes = each(|i| {
        let whole =
            ((teeth[i] + TWO_TO_THE_52) - TWO_TO_THE_52 == teeth[i]) & (teeth[i] <= MAX_TEETH);
        let ordinary = whole
            & (shift[i].abs() < tool.addendum())
            & (0.5 * teeth[i] - shift[i].abs() > tool.depth());
        if ordinary { 0.5 * teeth[i] } else { f64::NAN }
    });
    let tip = each(|i| radius[i] + shift[i] + tool.addendum());
    tip_crossings(
        tool,
        &Gears {
            radius,
            tip,
            shift,
            stretch: [1.0; LANES],
        },
    )
    .travels
}

/// A full block from a slice of at most that length. The last number is repeated to fill it.
#[inline(always)]
fn padded(column: &[f64]) -> Lanes {
    Lanes::try_from(column).unwrap_or_else(|_| each(|i| column[i.min(column.len() - 1)]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;

    /// The scalar search takes over wherever the kernel gives NaN. So a test from outside would pass even if the
    /// kernel never gave a result.
    #[test]
    fn the_kernel_itself_serves_ordinary_gears() {
        let teeth: Lanes = each(|i| 25.0 + 7.0 * i as f64);
        let shifts: Lanes = each(|i| 0.1 * (i % 4) as f64 - 0.1);
        for rack in [
            Design::new(),
            Design::new().preset("protasov-k3-15"),
            Design::new().k(5),
        ] {
            let travels = spur_travels(&rack.tooling().unwrap().tools.pinion, &teeth, shifts);
            for (lane, travel) in travels.into_iter().enumerate() {
                let design = rack.clone().z1(teeth[lane]).z2(90).x1(shifts[lane]);
                let path = Path::new(&design.shift_sum(0).check().unwrap()).unwrap();
                let searched = path.end.travel;
                assert!((travel - searched).abs() < 1e-11, "{travel} {searched}");
            }
        }
    }
}
