//! The working side of one tooth, with all its modifications, as a table that is quick to evaluate.

use evolute_solvers::Span;
use crate::per_gear::Role;
use super::modification::Modifications;
use crate::design::Pair;
use crate::error::Result;
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::piecewise::{Local, Piecewise};
use evolute_solvers::uniform_spline::UniformSpline;
use std::sync::Arc;

/// The table's tolerance along the circumference.
const TOLERANCE: f64 = 2e-10;
/// The table stops this far above the root circle, where the side runs along that circle.
pub const ABOVE_ROOT: f64 = 0.02;
/// A kink would have no finite pressure, so the start of a tip relief is rounded over this radial length.
const RELIEF_BLEND: f64 = 0.2;

/// A side, as the angle from the tooth's middle at each radius.
#[derive(Debug, Clone)]
pub struct Side {
    pub frame: Frame,
    half_angles: Arc<Piecewise>,
    /// The angle that wear has taken off.
    pub(super) wear: Option<UniformSpline>,
    /// The lowest and the highest radius at which the mate can touch it.
    pub reach: Span,
    /// The radii between which it is flank. Below is the fillet, and above is the tip's rounding.
    pub flank: Span,
    /// The radii within the flank at which the curvature may jump.
    pub breaks: Vec<f64>,
}

/// A side at one radius R, where its half angle is A.
#[derive(Debug, Clone, Copy)]
pub struct SidePoint {
    pub half_angle: f64,
    /// −R dA/dR: the tangent of the angle between the side and the radius.
    pub taper: f64,
}

impl Side {
    /// The side of a gear's finished `tooth`, down to the radius `lowest`.
    pub fn new(
        pair: &Pair,
        gear: Role,
        tooth: &Tooth,
        modifications: &Modifications,
        lowest: f64,
    ) -> Result<Self> {
        let tip = tooth.tip_radius().min(pair.geometry.active_tip(gear));
        let reach = Span::new(
            lowest
                .max(tooth.root_radius() + ABOVE_ROOT)
                .min(tip - ABOVE_ROOT),
            tip,
        );
        let flank = Span::new(tooth.form_radius(), tip.min(tooth.edge_start_radius()));
        let frame = tooth.frame();
        let breaks = curvature_breaks(pair, gear, tooth, flank);
        let inside = |radius: &f64| reach.start < *radius && *radius < reach.end;
        let mut joints: Vec<f64> = breaks
            .iter()
            .copied()
            .chain(flank.ends())
            .filter(inside)
            .chain(reach.ends())
            .collect();
        joints.sort_by(f64::total_cmp);
        joints.dedup_by(|next, kept| *next - *kept < 1e-9);
        let half_angle = |radius: f64| -> Result<f64> {
            let point = tooth.at(radius)?;
            let on_flank = radius.clamp(flank.start.min(flank.end), flank.end);
            let modified = if on_flank == radius {
                point
            } else {
                tooth.at(on_flank)?
            };
            let depth = modifications.depth(gear, &modified, RELIEF_BLEND);
            Ok(point.half_angle - depth / modified.lever().max(0.1 * frame.arm(radius)))
        };
        let tolerance = (TOLERANCE + 1e-13 * frame.arm(tip)) / frame.arm(tip);
        let table = Piecewise::new(
            |radius| half_angle(radius).unwrap_or(f64::NAN),
            &joints,
            tolerance,
        )?;
        Ok(Self {
            frame,
            half_angles: Arc::new(table),
            wear: None,
            reach,
            flank,
            breaks,
        })
    }

    /// The same side, limited to the radii above `lowest`, which is as deep as the mate reaches.
    pub fn above(&self, lowest: f64) -> Self {
        Self {
            reach: Span::new(
                lowest.min(self.reach.end - ABOVE_ROOT).max(self.reach.start),
                self.reach.end,
            ),
            ..self.clone()
        }
    }

    /// The half angle at a radius and its first two derivatives, with the wear taken off.
    #[inline(always)]
    fn local(&self, radius: f64) -> Local {
        let unworn = self
            .half_angles
            .at(radius.clamp(self.reach.start, self.reach.end));
        let Some(wear) = &self.wear else {
            return unworn;
        };
        let lost = wear.at(radius);
        Local {
            value: unworn.value - lost.value,
            slope: unworn.slope - lost.slope,
            bend: unworn.bend - lost.bend,
        }
    }

    #[inline(always)]
    pub fn at(&self, radius: f64) -> SidePoint {
        let local = self.local(radius);
        SidePoint {
            half_angle: local.value,
            taper: -self.frame.arm(radius) * local.slope,
        }
    }

    /// The curvature at a radius, convex positive.
    pub fn curvature(&self, radius: f64) -> f64 {
        let Local { slope, bend, .. } = self.local(radius);
        let arm = self.frame.arm(radius);
        let leaning = self.frame.lean(slope);
        let secant_squared = 1.0 + (arm * slope).powi(2);
        -((leaning + arm * bend) / secant_squared + leaning) / secant_squared.sqrt()
    }

    /// The breaks toward which the curvature grows without bound, as at a cycloid's pitch point.
    pub fn cusps(&self) -> impl Iterator<Item = f64> {
        // Near a cusp the curvature doubles when the distance is quartered.
        let grows = |radius: f64, distance: f64| {
            self.curvature(radius + 0.25 * distance).abs()
                > 1.5 * self.curvature(radius + distance).abs()
        };
        let breaks = self.breaks.iter().copied();
        breaks.filter(move |&radius| grows(radius, -0.01) || grows(radius, 0.01))
    }

    /// The mean curvature over a length of the side about a radius.
    pub fn mean_curvature(&self, radius: f64, length: f64) -> f64 {
        let secant = self.at(radius).secant();
        let [low, high] = [-0.5, 0.5]
            .map(|part| (radius + part * length / secant).clamp(self.reach.start, self.reach.end));
        let normal = |radius: f64| {
            self.at(radius).taper.atan() - self.frame.lean(self.at(radius).half_angle)
        };
        (normal(high) - normal(low)) / ((high - low) * secant)
    }
}

/// The radii within a tooth's `flank` at which its curvature may jump, in rising order.
fn curvature_breaks(pair: &Pair, gear: Role, tooth: &Tooth, flank: Span) -> Vec<f64> {
    let action = pair.action();
    let heights = action
        .flank
        .breaks()
        .iter()
        .map(|height| height + action.shift);
    let tip = tooth.tip_radius().min(pair.geometry.active_tip(gear));
    let on_tooth = |height: &f64| (gear.sign() * height).abs() < tip - tooth.root_radius();
    let mut breaks: Vec<f64> = heights
        .filter(on_tooth)
        .map(|height| pair.radius_at(gear, &action.at(height)))
        .chain(tooth.relief().into_iter().flat_map(|relief| relief.radii))
        .chain(tooth.trimmed_from())
        .filter(|&radius| flank.start < radius && radius < flank.end)
        .collect();
    breaks.sort_by(f64::total_cmp);
    breaks
}

impl SidePoint {
    /// The length along the side for a unit of radius.
    #[inline(always)]
    pub fn secant(&self) -> f64 {
        (1.0 + self.taper * self.taper).sqrt()
    }
}
