//! The flank of a given tooth, and the rack that is conjugate to it.
//!
//! As the gear rolls, each point of its tooth traces a curve in the rack's frame, and the rack's flank touches all
//! those curves. With R the point's radius, w its distance from the tooth's middle along the reference circle r, and
//! ψ its angle from the line of centers, that curve is
//!
//! ```text
//! x = R cos ψ − r        y = r ψ − R sin ψ − w
//! ```
//!
//! Where it touches depends on the flank's slope, but an error in that slope only moves the point along the flank.
//! So rough slopes give nearly true points of the rack, their fit gives better slopes, and so on.
//!
//! The flank is what a mate touches: the rack's travel r ψ − w grows along it, and turns back on a fillet or a rounded
//! tip. Rough slopes show those turns roughly. Each end is then put where a simple rack stops following the points.

use super::Points;
use super::curve::{Curve, Form};
use crate::drawn::{Drawn, Sample};
use crate::{Error, Flank, Rack};
use evolute_solvers::Span;
use evolute_solvers::fit::least_squares;
use std::ops::Range;
use std::sync::Arc;

/// A rough slope is that of the points within this many modules. A smaller window would show their noise.
const WINDOW: f64 = 0.1;
/// An end of the flank is searched within this many modules of the travel's turn, which the window blurs.
const BLUR: f64 = 0.25;
/// A line and two points to spare.
const FEWEST: usize = 4;
/// The tolerance of points that are given with none, in modules. A fit gains nothing by missing less than a tenth of it.
const CLOSE: f64 = 2e-5;
/// A fit's cost is the logarithm of its greatest miss, and this much for each parameter. Within the tolerance, a closer fit
/// counts only this share, so that a parameter must gain a factor of e. Otherwise it would follow the ripples of a spline.
const PRICE: f64 = 0.2;
/// A tolerance is only a bound. So a flank that is no involute is fitted within this share of it.
const USUAL_SHARE: f64 = 0.25;
/// The tooth shows only a part of the rack. Beyond it, the curvature fades within this height.
const FADING: f64 = 0.5;

/// How the tool stands to the gear, and how good the points are.
#[derive(Debug, Clone, Copy)]
pub struct Setting {
    /// r, which is negative on a ring.
    pub reference_radius: f64,
    /// 1/cos β.
    pub stretch: f64,
    /// The profile shift.
    pub shift: f64,
    /// The rack's addendum.
    pub addendum: f64,
    /// How far the rack reaches below its datum line.
    pub depth: f64,
    /// Whether the gear is the wheel, whose tool has the mirror of the pair's flank.
    pub is_wheel: bool,
    /// How far the curves that the points lie on may be off the true flank. It is 0 if each point has its own error.
    pub tolerance: f64,
}

/// Why no rack cuts a tooth.
#[derive(Debug, Clone, PartialEq)]
pub struct Refusal {
    /// The tooth's radius there.
    pub radius: f64,
    /// What the flank does there.
    pub reason: String,
}

/// A point that the fit follows.
#[derive(Debug, Clone, Copy)]
pub struct Followed {
    /// The point.
    pub sample: Sample,
    /// How far it stands out of the fitted flank, along the normal.
    pub excess: f64,
    /// The fitted flank at its radius.
    pub fitted: Sample,
}

/// A tooth's side, and its rack.
#[derive(Debug, Clone)]
pub struct Recovered {
    /// The pair's flank.
    pub rack: Arc<Points>,
    /// The points of the working flank, from the root up.
    pub followed: Vec<Followed>,
    /// The whole side.
    pub side: Drawn,
}

/// A point of the tooth, and the point `[x, y]` of the rack that touches it.
#[derive(Clone, Copy)]
struct Touch {
    sample: Sample,
    psi: f64,
    point: [f64; 2],
    travel: f64,
    /// Whether it lies under the flank's singular point, as a radial line under a base circle does. No rack touches it.
    is_buried: bool,
}

/// A rack, and where it touches the points that it was fitted to.
struct Fit {
    is_involute: bool,
    curve: Curve,
    touches: Vec<Touch>,
    cost: f64,
}

fn refusal(sample: &Sample, reason: impl Into<String>) -> Refusal {
    Refusal {
        radius: sample.radius,
        reason: reason.into(),
    }
}

fn too_few(sample: &Sample) -> Refusal {
    refusal(
        sample,
        format!("has too few points: it needs {FEWEST} or more between the fillet and the tip"),
    )
}

fn rack_points(touches: &[Touch]) -> Vec<[f64; 2]> {
    touches.iter().map(|touch| touch.point).collect()
}

/// The one of `count` choices that costs least, by ever finer steps.
fn cheapest(count: usize, mut cost: impl FnMut(usize) -> f64) -> usize {
    let mut costs = vec![None; count];
    let mut best = 0;
    let mut reach = count;
    while reach > 1 {
        let step = reach.div_ceil(4);
        let near = best.max(reach) - reach..count.min(best + reach + 1);
        let mut cost_of = |choice: usize| *costs[choice].get_or_insert_with(|| cost(choice));
        for choice in near.step_by(step).chain([count - 1]) {
            if cost_of(choice) < cost_of(best) {
                best = choice;
            }
        }
        reach = step;
    }
    best
}

impl Setting {
    fn touch(&self, sample: Sample, psi: f64) -> Touch {
        let r = self.reference_radius;
        let (sin, cos) = psi.sin_cos();
        let travel = r * psi - sample.arc;
        let height = sample.radius * cos - r - self.shift;
        Touch {
            sample,
            psi,
            point: [height, (travel - sample.radius * sin) / self.stretch],
            travel,
            is_buried: false,
        }
    }

    /// The touch of a sample by the slope of its neighbours. With tan φ = −R dA/dR, it has cos θ = R cos φ/r.
    fn rough_touch(&self, samples: &[Sample], own: Sample) -> Result<Touch, Refusal> {
        let distance = |other: &Sample| (other.radius - own.radius).abs();
        let mut near = samples.to_vec();
        near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        near.truncate(
            near.partition_point(|other| distance(other) < WINDOW)
                .max(3),
        );
        let arcs: Vec<f64> = near.iter().map(|other| other.arc).collect();
        let power = |row: usize, term: usize| (near[row].radius - own.radius).powi(term as i32);
        let parabola = least_squares(&arcs, 3, power).map_err(|_| too_few(&own))?;
        let ratio = own.radius / self.reference_radius;
        let phi = (-ratio * parabola[1]).atan();
        let cos_theta = ratio * phi.cos();
        // A cycloid's pitch point has exactly 1, and rough slopes must not refuse it.
        if cos_theta > 1.002 {
            let reason =
                "has a normal that misses the reference circle, so that it never meshes there";
            return Err(refusal(&own, reason));
        }
        Ok(self.touch(own, phi - cos_theta.min(1.0).acos()))
    }

    /// Moves a touch to where its trace is tangent to a `curve`: to the root of the gap's derivative by ψ, taken as a
    /// parabola. At a singular point that root is double, and under it there is none, so the parabola's vertex is taken.
    fn touch_on(&self, curve: &Curve, touch: &Touch) -> Touch {
        let r = self.reference_radius;
        let (sin, cos) = touch.psi.sin_cos();
        let along = touch.sample.radius * sin;
        let up = touch.sample.radius * cos;
        let rack = curve.at(touch.point[0]);
        let slope = self.stretch * rack.slope;
        let bend = self.stretch * rack.bend;
        let first = r.signum() * (r - up + slope * along);
        let second = r.signum() * (along + slope * up - bend * along * along);
        let third = r.signum() * (up - slope * along - 3.0 * bend * along * up);
        let square = second * second - 2.0 * first * third;
        let step = if square > 0.0 && second > 0.0 {
            -2.0 * first / (second + square.sqrt())
        } else {
            (square.max(0.0).sqrt() - second) / third
        };
        // A poor fit must not throw the touch further than one module of travel.
        let step = step.clamp(-1.0 / r.abs(), 1.0 / r.abs());
        Touch {
            is_buried: square < 0.0 && first > WINDOW * WINDOW,
            ..self.touch(touch.sample, touch.psi + step)
        }
    }

    /// The rough touch of every sample, and the samples from the least travel to the greatest.
    fn touched(&self, samples: &[Sample]) -> Result<(Vec<Touch>, Range<usize>), Refusal> {
        let top = samples.last().map_or(0.0, |top| top.radius);
        let under_tip = samples.partition_point(|sample| sample.radius < top - BLUR);
        let mut rough: Vec<_> = samples
            .iter()
            .map(|&own| self.rough_touch(samples, own))
            .collect();
        let is_flank = |touch: &Result<Touch, Refusal>| {
            touch
                .as_ref()
                .is_ok_and(|touch| touch.point[0] > -self.depth)
        };
        let start = rough[..under_tip]
            .iter()
            .rposition(|touch| !is_flank(touch));
        if let Some(Err(refusal)) = start.map(|start| &rough[start])
            && refusal.radius > self.reference_radius + self.shift.min(0.0)
        {
            return Err(refusal.clone());
        }
        let start = start.map_or(0, |start| start + 1);
        let end = under_tip
            + rough[under_tip..]
                .iter()
                .take_while(|touch| is_flank(touch))
                .count();
        let run: Vec<Touch> = rough.drain(start..end).flatten().collect();
        let by_travel = |a: &usize, b: &usize| run[*a].travel.total_cmp(&run[*b].travel);
        let least = (0..under_tip - start).min_by(by_travel);
        let least = least.ok_or_else(|| too_few(&samples[0]))?;
        let greatest = (least..run.len()).max_by(by_travel).unwrap_or(least);
        // Beyond the turns, each point starts from the angle of the nearest one within them.
        let touch = |(index, &sample): (usize, &Sample)| {
            let nearest = index.clamp(start + least, start + greatest) - start;
            self.touch(sample, run[nearest].psi)
        };
        let touches = samples.iter().enumerate().map(touch).collect();
        Ok((touches, start + least..start + greatest + 1))
    }

    /// The rack that follows some touches at the least cost. They are tried from the straight one up, each from the
    /// touches of the best so far.
    fn fit(&self, touches: &[Touch]) -> Option<Fit> {
        let tolerance = self.tolerance.max(CLOSE);

        let cost_of = |miss: f64| {
            miss.max(tolerance).ln() + PRICE * (miss.max(0.1 * CLOSE) / tolerance).ln().min(0.0)
        };
        let mut found = None::<Fit>;
        for form in Curve::polynomials(&rack_points(touches)) {
            let parameters = form.basis.terms();
            // A fit with few points to spare can be close by chance.
            let price = PRICE * parameters as f64 + 2.0 / (touches.len() - parameters) as f64;
            let best = found.as_ref().map_or(f64::INFINITY, |best| best.cost);
            if price + cost_of(0.0) >= best {
                break;
            }
            let mut touches = found
                .as_ref()
                .map_or(touches, |best| &best.touches)
                .to_vec();
            let Some(curve) = self.settled(&form, &mut touches) else {
                continue;
            };
            let miss = curve.greatest_miss(&rack_points(&touches));
            let cost = price + cost_of(miss);
            if miss.is_finite() && cost < best {
                found = Some(Fit {
                    curve,
                    touches,
                    cost,
                    is_involute: parameters == 2,
                });
            }
            // A flank that is within its tolerance of an involute is one.
            if parameters == 2 && miss < tolerance {
                break;
            }
        }
        found
    }

    /// Fits a rack of this form to the touches and moves them to it, in turn. Each round squares their error.
    fn settled(&self, form: &Form, touches: &mut [Touch]) -> Option<Curve> {
        let mut curve = None;
        for _ in 0..4 {
            let fitted = Curve::fit(&rack_points(touches), form.clone())?;
            touches
                .iter_mut()
                .for_each(|touch| *touch = self.touch_on(&fitted, touch));
            curve = Some(fitted);
        }
        curve
    }

    /// The cost of taking these points as the flank: that of their fit, less what they show of the flank. That is their
    /// travel and their height, of which a module of an involute has about three of travel.
    fn cost(&self, touches: &[Touch]) -> f64 {
        let Some(fit) = self.fit(touches) else {
            return f64::INFINITY;
        };
        // One far point shows little of the flank on the way to it.
        let shown = |ends: &[Touch]| {
            let height = ends[1].sample.radius - ends[0].sample.radius;
            (ends[1].travel - ends[0].travel + 3.0 * height).min(4.0 * WINDOW)
        };
        let steps = fit.touches.windows(2).filter(|ends| !ends[0].is_buried);
        fit.cost - steps.map(shown).sum::<f64>()
    }

    /// The radius at which the side leaves a fitted flank, between its `last` point and the first of two `beyond` it.
    /// A fillet leaves it with the square of the distance, so the roots of their misses point at that place.
    fn departure<'a>(
        &self,
        curve: &Curve,
        last: &Touch,
        beyond: impl Iterator<Item = &'a Touch>,
    ) -> f64 {
        let root_of_miss = |touch: &Touch| {
            let start = self.touch(touch.sample, last.psi);
            let touch = (0..4).fold(start, |touch, _| self.touch_on(curve, &touch));
            let miss = touch.point[1] - curve.at(touch.point[0]).offset;
            (touch.sample.radius, miss.abs().sqrt())
        };
        let own = last.sample.radius;
        let [(near, less), (far, more)] = beyond.take(2).map(root_of_miss).collect::<Vec<_>>()[..]
        else {
            return own;
        };
        let radius = near - (far - near) * less / (more - less);
        if more > less {
            Span::between(own, near).clamp(radius)
        } else {
            own
        }
    }

    /// The samples of the flank, whose ends are near those of the `rough` range.
    fn flank(&self, touches: &[Touch], rough: Range<usize>) -> Range<usize> {
        let index = |radius: f64| touches.partition_point(|touch| touch.sample.radius < radius);
        let low = touches[rough.start].sample.radius;
        let high = touches[rough.end - 1].sample.radius;
        let lowest = index(low - BLUR).min(rough.start.saturating_sub(1));
        let highest = index(high + BLUR).max(rough.end + 1).min(touches.len());
        let spare = rough.len().saturating_sub(FEWEST) / 2;
        let sure =
            index(low + BLUR).min(rough.start + spare)..index(high - BLUR).max(rough.end - spare);
        let start = lowest
            + cheapest(sure.start + 1 - lowest, |more| {
                self.cost(&touches[lowest + more..sure.end])
            });
        let end = highest
            - cheapest(highest + 1 - sure.end, |fewer| {
                self.cost(&touches[start..highest - fewer])
            });
        start..end
    }

    /// The rack of one side of a tooth, whose samples rise from the root to the tip.
    pub fn recover(&self, samples: &[Sample]) -> Result<Recovered, Refusal> {
        let (touches, rough) = self.touched(samples)?;
        let mut flank = self.flank(&touches, rough.clone());
        let mut fit = self.fit(&touches[flank.clone()]);
        if self.tolerance > 0.0 && fit.as_ref().is_some_and(|fit| !fit.is_involute) {
            let closer = Self {
                tolerance: USUAL_SHARE * self.tolerance,
                ..*self
            };
            flank = closer.flank(&touches, rough);
            fit = closer.fit(&touches[flank.clone()]);
        }
        let few = || too_few(&samples[flank.start]);
        let mut fit = fit.ok_or_else(few)?;
        let radii = Span::new(
            self.departure(
                &fit.curve,
                &fit.touches[0],
                touches[..flank.start].iter().rev(),
            ),
            self.departure(
                &fit.curve,
                &fit.touches[flank.len() - 1],
                touches[flank.end..].iter(),
            ),
        );
        fit.touches.retain(|touch| !touch.is_buried);
        if fit.touches.len() < FEWEST {
            return Err(few());
        }
        let rack = self.rack(&mut fit)?;
        Ok(self.measured(rack, &fit.touches, samples, radii))
    }

    /// The pair's flank. Points that each have their own error are fitted again, as closely as they justify.
    fn rack(&self, fit: &mut Fit) -> Result<Points, Refusal> {
        if self.tolerance == 0.0 {
            for _ in 0..2 {
                let points = Points::fit_to(&rack_points(&fit.touches), f64::INFINITY, 0.5 * CLOSE);
                fit.curve = points
                    .map_err(|error| self.explained(&error, &fit.touches))?
                    .curve;
                fit.touches
                    .iter_mut()
                    .for_each(|touch| *touch = self.touch_on(&fit.curve, touch));
            }
        }
        let sign = self.sign();
        let points: Vec<_> = fit
            .touches
            .iter()
            .map(|touch| touch.point.map(|part| sign * part))
            .collect();
        let rack = Points {
            fading: FADING,
            tolerance: self.tolerance,
            ..Points::of(fit.curve.mirrored(sign), super::sorted(&points))
        };
        Flank::new(Arc::new(rack.clone()), self.addendum)
            .map_err(|error| self.explained(&error, &fit.touches))?;
        Ok(rack)
    }

    /// −1 if the pair's flank is the mirror of this gear's tool.
    fn sign(&self) -> f64 {
        if self.is_wheel { -1.0 } else { 1.0 }
    }

    /// A fault of the pair's flank, at the radius that it would cut.
    fn explained(&self, error: &Error, touches: &[Touch]) -> Refusal {
        let (height, reason) = match error {
            Error::Flank { height, fault } => (
                self.sign() * height,
                format!("needs a rack that {}", fault.trim_end_matches(',')),
            ),
            _ => (
                0.0,
                "does not cross the datum line: check the module, the teeth and the shift".into(),
            ),
        };
        let distance = |touch: &&Touch| (touch.point[0] - height).abs();
        let nearest = touches
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let radius = nearest.map_or(self.reference_radius, |touch| touch.sample.radius);
        Refusal { radius, reason }
    }

    /// Measures each point of the flank against the `rack`.
    fn measured(
        &self,
        rack: Points,
        touches: &[Touch],
        samples: &[Sample],
        flank: Span,
    ) -> Recovered {
        let sign = self.sign();
        let followed = |touch: &Touch| {
            let fitted = rack.at(sign * touch.point[0]);
            let arc_error = self.stretch * (touch.point[1] - sign * (fitted.offset + rack.origin));
            Followed {
                sample: touch.sample,
                excess: -arc_error / (self.stretch * fitted.slope).hypot(1.0),
                fitted: Sample {
                    arc: touch.sample.arc + arc_error,
                    ..touch.sample
                },
            }
        };
        Recovered {
            followed: touches.iter().map(followed).collect(),
            side: Drawn {
                samples: samples.to_vec(),
                flank,
                heights: Span::of(touches.iter().map(|touch| touch.point[0])).unwrap_or_default(),
                half_thickness: -sign * rack.origin,
                noise: rack.max_error().max(CLOSE),
                tolerance: self.tolerance,
            },
            rack: Arc::new(rack),
        }
    }
}
