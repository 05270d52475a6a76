//! The rounding of a tooth's tip corners.

use super::Tooth;
use crate::edge::{Edge, RoundEdge};
use crate::error::require;
use crate::{Error, Result};

/// A smaller edge radius, in modules, is lost in the rounding error of a large gear's radius.
const SHARP: f64 = 1e-8;
/// Bisections for the largest rounding that fits. Their error is a billionth of the radius that was asked for.
const FIT_BISECTIONS: u32 = 30;

impl Tooth {
    /// The same tooth with both tip corners rounded by arcs of this `radius` in the transverse section. Each is
    /// tangent to the flank and to the tip circle. A radius of 0 leaves the corners sharp, or as a drawn tooth has them.
    pub fn rounded(mut self, radius: f64) -> Result<Self> {
        require(
            radius >= 0.0 && radius.is_finite(),
            "the edge radius must be 0 or more",
        )?;
        self.set_edges(None);
        if radius < SHARP {
            self.take_drawn_edge();
            self.back.iter_mut().for_each(|back| back.take_drawn_edge());
            return Ok(self);
        }
        let fit = |radius: f64| -> Result<Option<[RoundEdge; 2]>> {
            let own = self.fit_edge(radius)?;
            let other = self
                .back
                .as_ref()
                .map_or(Ok(own), |back| back.fit_edge(radius))?;
            let do_not_cross = |[own, other]: &[RoundEdge; 2]| {
                own.center().half_angle + other.center().half_angle >= 0.0
            };
            Ok(own.zip(other).map(Into::into).filter(do_not_cross))
        };
        if let edges @ Some(_) = fit(radius)? {
            self.set_edges(edges);
            return Ok(self);
        }
        let mut largest = 0.0;
        let mut too_large = radius.min(self.tip_radius() - self.root_radius());
        for _ in 0..FIT_BISECTIONS {
            let middle = 0.5 * (largest + too_large);
            if fit(middle)?.is_some() {
                largest = middle;
            } else {
                too_large = middle;
            }
        }
        Err(Error::EdgeRadius { largest })
    }

    fn take_drawn_edge(&mut self) {
        let edge = self
            .drawing
            .as_ref()
            .and_then(|drawing| drawing.edge.clone());
        self.edge = edge.filter(|edge| edge.start_radius() < self.tip_radius());
    }

    fn fit_edge(&self, radius: f64) -> Result<Option<RoundEdge>> {
        let mut seeds = self.seeds().last().unwrap_or_default();
        seeds.retain(|&parameter| parameter >= self.envelope.cutter.flank()[0]);
        RoundEdge::fit(|t| self.true_point(t), &seeds, self.tip_radius(), radius)
    }

    fn set_edges(&mut self, edges: Option<[RoundEdge; 2]>) {
        self.edge = edges.map(|[own, _]| Edge::Round(own));
        if let Some(back) = &mut self.back {
            back.edge = edges.map(|[_, other]| Edge::Round(other));
        }
    }
}
