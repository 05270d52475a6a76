//! The working side of one tooth, with all its modifications, as a table that is quick to evaluate.

use super::Deviation;
use crate::error::Result;
use evolute_profiles::{Frame, Tooth};
use evolute_solvers::Span;
use evolute_solvers::piecewise::{Local, Piecewise};
use evolute_solvers::uniform_spline::UniformSpline;
use std::sync::Arc;

/// The table's tolerance along the circumference.
const TOLERANCE: f64 = 2e-10;
/// The table stops this far above the root circle, where the side runs along that circle.
pub const ABOVE_ROOT: f64 = 0.02;
/// A depth is turned into an angle by the normal's lever arm, but by no less than this share of the radius. Beside a sharp
/// notch, the side runs along its circle, and the angle would have no bound.
pub(super) const LEAST_LEVER: f64 = 0.1;

/// A side, as the angle from the tooth's middle at each radius.
#[derive(Debug, Clone)]
pub struct Side {
    pub frame: Frame,
    half_angles: Arc<Piecewise>,
    /// The angles that this section has lost besides, by wear or by a deviation of its own.
    losses: Vec<UniformSpline>,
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
    /// The side of a `tooth` in the middle of the face, between the radii in `reach`.
    pub(super) fn new(tooth: &Tooth, deviation: &Deviation, reach: Span) -> Result<Self> {
        let tip = tooth.tip_radius().min(reach.end);
        let lowest = reach.start.max(tooth.root_radius() + ABOVE_ROOT);
        let reach = Span::new(lowest.min(tip - ABOVE_ROOT), tip);
        let flank_end = tip.min(tooth.edge_start_radius());
        let flank = Span::new(tooth.form_radius().min(flank_end), flank_end);
        let frame = tooth.frame();
        let mut breaks = tooth.breaks();
        breaks.retain(|&radius| flank.surrounds(radius));
        breaks.extend(deviation.breaks(flank));
        breaks.sort_by(f64::total_cmp);
        let inside = |radius: &f64| reach.surrounds(*radius);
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
            let on_flank = flank.clamp(radius);
            let modified = if on_flank == radius {
                point
            } else {
                tooth.at(on_flank)?
            };
            let depth = deviation.of_section(on_flank, 0.5);
            Ok(point.half_angle - depth / modified.lever().max(LEAST_LEVER * frame.arm(radius)))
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
            losses: Vec::new(),
            reach,
            flank,
            breaks,
        })
    }

    /// The same side, limited to the radii above `lowest`, which is as deep as the mate reaches.
    pub fn above(&self, lowest: f64) -> Self {
        Self {
            reach: Span::new(
                lowest
                    .min(self.reach.end - ABOVE_ROOT)
                    .max(self.reach.start),
                self.reach.end,
            ),
            ..self.clone()
        }
    }

    /// The same side, less this angle at each radius.
    pub fn lose(&mut self, angles: UniformSpline) {
        self.losses.push(angles);
    }

    /// The half angle at a radius, and its first two derivatives.
    #[inline(always)]
    fn local(&self, radius: f64) -> Local {
        let mut local = self.half_angles.at(self.reach.clamp(radius));
        for loss in &self.losses {
            let lost = loss.at(radius);
            local.value -= lost.value;
            local.slope -= lost.slope;
            local.bend -= lost.bend;
        }
        local
    }

    /// The depth along the normal for a unit of lost angle.
    pub fn lever(&self, radius: f64) -> f64 {
        self.frame.arm(radius) * self.at(radius).secant().recip().max(LEAST_LEVER)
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
}

impl SidePoint {
    /// The length along the side for a unit of radius.
    #[inline(always)]
    pub fn secant(&self) -> f64 {
        (1.0 + self.taper * self.taper).sqrt()
    }
}
