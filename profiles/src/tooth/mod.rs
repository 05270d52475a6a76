//! The tooth that a tool leaves: fillet, flank, undercut, relief and tip.

mod drawn;
mod rounding;

use crate::cutter::{Cutter, RackCutter, Rolling};
use crate::edge::Edge;
use crate::envelope::{Envelope, Run};
use crate::error::require;
use crate::{Blank, Error, Frame, Relief, Result, Shaper, Tool, ToothPoint};
use evolute_solvers::intervals::Intervals;
use evolute_solvers::{Span, root};
use std::f64::consts::PI;
use std::sync::Arc;

/// A cut tooth, in the transverse section. It has one width at each radius.
///
/// Its methods describe the side toward +x. The other side is the mirror image of that, or in an asymmetric tooth,
/// of the side that [`Tooth::flipped`] describes.
#[derive(Debug, Clone)]
pub struct Tooth {
    envelope: Envelope,
    /// The side, from root to tip. Each joint between two runs is a corner left by undercut.
    side: Vec<Run>,
    undercut: bool,
    pointed: bool,
    relief: Option<Relief>,
    /// The rounding that replaces the top of `side`.
    edge: Option<Edge>,
    /// The other side, if it differs. It has no back of its own.
    back: Option<Box<Tooth>>,
    drawing: Option<Arc<drawn::Drawing>>,
}

impl Tooth {
    /// Cuts an external gear or a rack with `tool`.
    pub fn cut(tool: Arc<Tool>, blank: Blank) -> Result<Self> {
        Self::cut_sides(tool, None, blank)
    }

    /// The same, for a tooth whose `back` side may have a tool of its own.
    pub fn cut_sides(tool: Arc<Tool>, back: Option<Arc<Tool>>, blank: Blank) -> Result<Self> {
        require(
            blank.teeth >= 0,
            "a ring gear needs a shaper: see Tooth::shaped",
        )?;
        let cutter = |tool| -> Arc<dyn Cutter> { Arc::new(RackCutter::new(tool, blank)) };
        let front = cutter(tool);
        let Rolling {
            pitch_radius, tool, ..
        } = front.rolling();
        let root_radius = pitch_radius + blank.shift - tool.depth();
        if blank.teeth > 0 && root_radius <= 0.0 {
            return Err(Error::NoCore { root_radius });
        }
        Self::between(front, back.map(cutter))
    }

    /// Cuts a ring gear with a `shaper`, so that it has the flank, the depth and the thickness that `tool` would give.
    pub fn shaped(
        tool: &Arc<Tool>,
        back: Option<&Arc<Tool>>,
        blank: Blank,
        shaper: Shaper,
    ) -> Result<Self> {
        let sides = shaper.sides(tool, back, blank)?;
        Self::between(sides[0].clone(), sides.get(1).cloned())
    }

    fn one_side(cutter: Arc<dyn Cutter>) -> Result<Self> {
        let tip = cutter.rolling().tip_radius();
        require(
            tip > cutter.at(cutter.root()).radius,
            "the tip circle must lie outside the root circle",
        )?;
        let envelope = Envelope::new(cutter);
        let side = envelope.trimmed(tip)?;
        let flank_end = envelope.cutter.flank()[1];
        Ok(Self {
            undercut: side.iter().filter(|run| run.ends[0] < flank_end).count() > 1,
            side,
            envelope,
            pointed: false,
            relief: None,
            edge: None,
            back: None,
            drawing: None,
        })
    }

    /// The tooth that two sides of a cutter leave. It ends where they meet.
    fn between(front: Arc<dyn Cutter>, back: Option<Arc<dyn Cutter>>) -> Result<Self> {
        Self::one_side(front)?.with_back_side(back.map(Self::one_side).transpose()?)
    }

    fn with_back_side(self, back: Option<Self>) -> Result<Self> {
        let mut tooth = self;
        tooth.back = back.map(Box::new);
        if let Some(parameter) = tooth.meeting_of_sides()? {
            let radius = tooth.radius_of(parameter);
            tooth.end_at(parameter);
            if let Some(back) = &mut tooth.back {
                back.end_at(back.parameter_at(radius)?);
            }
        }
        Ok(tooth)
    }

    /// The first parameter at which the two sides meet, if they do.
    fn meeting_of_sides(&self) -> Result<Option<f64>> {
        let width = |parameter: f64| {
            let cut = self.envelope.at(parameter);
            self.with_back(cut.radius, cut.half_angle(self.frame()))
                .unwrap_or(f64::NAN)
        };
        let cutter = &self.envelope.cutter;
        require(width(cutter.root()) > 0.0, "the tool leaves no tooth")?;
        for run in &self.side {
            let [low, high] = run.ends;
            let parameters = [low]
                .into_iter()
                .chain(cutter.nodes(low, high))
                .chain([high]);
            let crossings = root::crossings(width, parameters.map(|t| (t, width(t))))?;
            if let Some(&parameter) = crossings.first() {
                return Ok(Some(parameter));
            }
        }
        Ok(None)
    }

    /// Ends the side in a point.
    fn end_at(&mut self, parameter: f64) {
        let index = self
            .side
            .iter()
            .take_while(|run| run.ends[1] < parameter)
            .count()
            .min(self.side.len() - 1);
        self.side[index] = self.envelope.run([self.side[index].ends[0], parameter]);
        self.side.truncate(index + 1);
        self.pointed = true;
    }

    /// The angle across the whole tooth at a radius where this side has this half angle.
    fn with_back(&self, radius: f64, half_angle: f64) -> Result<f64> {
        let back = self.back.as_ref().map(|back| back.at(radius)).transpose()?;
        Ok(half_angle + back.map_or(half_angle, |point| point.half_angle))
    }

    /// The angle across the whole tooth at a radius.
    pub fn width(&self, radius: f64) -> Result<f64> {
        self.with_back(radius, self.at(radius)?.half_angle)
    }

    /// The tooth's mirror image, whose side toward +x is this one's other side.
    #[must_use]
    pub fn flipped(&self) -> Self {
        let mut front = self.clone();
        match front.back.take() {
            Some(back) => Self {
                back: Some(Box::new(front)),
                ..*back
            },
            None => front,
        }
    }

    /// Whether its two sides are each other's mirror image.
    pub fn is_symmetric(&self) -> bool {
        self.back.is_none()
    }

    /// The same tooth with a hollow of this `depth` between two `radii`.
    pub fn relieved(mut self, radii: [f64; 2], depth: f64) -> Result<Self> {
        let edge_radius = self
            .edge
            .take()
            .and_then(|edge| Some(edge.round()?.radius))
            .unwrap_or(0.0);
        self.relief = Some(Relief { radii, depth });
        for radius in evolute_solvers::linspace(radii[0], radii[1].min(self.tip_radius()), 65) {
            let has_material = radius >= self.tip_radius() || self.width(radius)? > 0.0;
            require(has_material, "the relief cuts through the tooth")?;
        }
        self.rounded(edge_radius)
    }

    pub(crate) fn rolling(&self) -> &Rolling {
        self.envelope.cutter.rolling()
    }

    /// The blank that was cut.
    pub fn blank(&self) -> &Blank {
        &self.rolling().blank
    }

    /// How its radii and angles are measured.
    pub fn frame(&self) -> Frame {
        self.envelope.frame
    }

    /// The relief, if there is one.
    pub fn relief(&self) -> Option<Relief> {
        self.relief
    }

    /// The radius on which the tool rolled.
    pub fn reference_radius(&self) -> f64 {
        self.rolling().pitch_radius
    }

    /// The radius of the root circle.
    pub fn root_radius(&self) -> f64 {
        self.side[0].radii[0]
    }

    /// The radius of the tip: the blank's, or less if the tooth comes to a point.
    pub fn tip_radius(&self) -> f64 {
        self.side[self.side.len() - 1].radii[1]
    }

    /// The radius at which the flank ends and the rounding of the tip corner begins: the tip's, if that is sharp.
    pub fn edge_start_radius(&self) -> f64 {
        self.edge().map_or(self.tip_radius(), Edge::start_radius)
    }

    pub(crate) fn edge(&self) -> Option<&Edge> {
        self.edge.as_ref()
    }

    /// The radius at which the tool's tip radius stops shaping the side.
    pub fn fillet_end_radius(&self) -> f64 {
        self.flank_heights()
            .first()
            .map_or(self.tip_radius(), |piece| self.radius_of(piece.start))
    }

    /// The radius at which the flank begins: its longest unbroken piece, if undercut leaves several.
    pub fn form_radius(&self) -> f64 {
        let pieces = self.flank_heights();
        let longest = pieces
            .iter()
            .max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or(self.tip_radius(), |piece| self.radius_of(piece.start))
    }

    /// The radii at which the side has a corner, in rising order.
    #[doc(hidden)]
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        self.side[1..].iter().map(|run| run.radii[0])
    }

    /// Whether the tool cuts away a part of the flank that it generates.
    pub fn is_undercut(&self) -> bool {
        self.undercut
    }

    /// The radius above which a ring's cutter takes more off the tips than the flank asks for, if it does.
    pub fn trimmed_from(&self) -> Option<f64> {
        let end = self.envelope.cutter.flank()[1];
        let trimming = self.side.iter().find(|run| run.ends[1] > end)?;
        Some(self.radius_of(trimming.ends[0].max(end)))
            .filter(|radius| *radius < self.tip_radius() - 1e-9)
    }

    /// How far the flank is from undercut: the least of 1 + (x/y′)(ds/dx)/r over the tool's flank. It passes
    /// through zero where undercut begins, and is negative beyond.
    pub fn undercut_margin(&self) -> f64 {
        let rolling = self.rolling();
        let start = self.envelope.cutter.flank()[0];
        let action = rolling.action();
        let inside = |touch: &crate::Touch| {
            touch.height <= 0.0 || rolling.of_touch(touch).radius <= self.tip_radius()
        };
        let touches = action
            .samples(start, start.max(self.tip_radius() - rolling.pitch_radius))
            .filter(inside);
        let margin = touches
            .map(|touch| touch.pace(rolling.curvature()))
            .fold(1.0, f64::min)
            .max(-1e3);
        // The table can miss a narrow loop that the cut itself has found.
        if self.undercut {
            margin.min(-1e-9)
        } else {
            margin.max(0.0)
        }
    }

    /// Whether the two sides meet below the blank's tip circle.
    pub fn is_pointed(&self) -> bool {
        self.pointed
    }

    /// The thickness of the tip, as an arc in the normal section, before its corners are rounded.
    pub fn tip_thickness(&self) -> Result<f64> {
        let tip = self.point(self.parameter_at(self.tip_radius())?);
        let arm = self.frame().arm(tip.radius);
        let lead = self.blank().helix_angle.tan() * arm / self.frame().arm(self.reference_radius());
        let back = match &self.back {
            Some(back) => back.point(back.parameter_at(tip.radius)?),
            None => tip,
        };
        let thickness = (tip.half_angle + back.half_angle) * arm / lead.hypot(1.0);
        Ok(if self.pointed { 0.0 } else { thickness })
    }

    /// The heights above the pitch line of the tool points whose flank is still on the tooth.
    #[doc(hidden)]
    pub fn flank_heights(&self) -> Intervals {
        let [start, end] = self.envelope.cutter.flank();
        self.runs()
            .map(|run| Span::from(run.ends).overlap(Span { start, end }))
            .collect()
    }

    /// The radii between which the tooth has its flank, less any relief.
    #[doc(hidden)]
    pub fn flank_radii(&self) -> Intervals {
        let radii = self.flank_heights().map(|height| self.radius_of(height));
        match self.relief {
            Some(relief) => radii.without(relief.radii.into()),
            None => radii,
        }
    }

    /// The side at this radius. Outside the tooth, its nearer end.
    pub fn at(&self, radius: f64) -> Result<ToothPoint> {
        match &self.edge {
            Some(edge) if radius > edge.start_radius() => edge.at(radius, self.tip_radius()),
            _ => Ok(self.point(self.parameter_at(radius)?)),
        }
    }

    /// The radii within the flank at which its curvature may jump, in rising order.
    #[doc(hidden)]
    pub fn breaks(&self) -> Vec<f64> {
        let action = self.rolling().action();
        let flank = self.flank_heights();
        let heights = action
            .flank
            .breaks()
            .iter()
            .map(|height| height + action.shift);
        let mut radii: Vec<f64> = heights
            .filter(|&height| flank.holds(height))
            .map(|height| self.radius_of(height))
            .chain(self.relief.into_iter().flat_map(|relief| relief.radii))
            .chain(self.trimmed_from())
            .collect();
        radii.sort_by(f64::total_cmp);
        radii
    }

    /// How far its rack had travelled when it cut the flank at this radius. Off the flank, that of its nearer end.
    #[doc(hidden)]
    pub fn generating_travel(&self, radius: f64) -> Result<f64> {
        Ok(self
            .rolling()
            .action()
            .at(self.generating_height(radius)?)
            .travel)
    }

    /// The height above the pitch line of the tool point that cut the flank at this radius, before any rounding.
    pub(crate) fn generating_height(&self, radius: f64) -> Result<f64> {
        let [flank_start, flank_end] = self.envelope.cutter.flank();
        let first_flank = self.side.iter().find(|run| run.ends[1] > flank_start);
        let lowest = first_flank.map_or(flank_start, |run| run.ends[0].max(flank_start));
        let last_flank = self.side.iter().rfind(|run| run.ends[0] < flank_end);
        let highest = last_flank.map_or(flank_end, |run| run.ends[1].min(flank_end));
        Ok(self.parameter_at(radius)?.min(highest).max(lowest))
    }

    /// The envelope's parameter at this radius of the side as it was cut.
    fn parameter_at(&self, radius: f64) -> Result<f64> {
        let run = self
            .side
            .iter()
            .find(|run| radius <= run.radii[1])
            .unwrap_or(&self.side[self.side.len() - 1]);
        self.envelope.parameter_at(run, radius)
    }

    /// The smooth stretches of the side, up to any rounding.
    fn runs(&self) -> impl Iterator<Item = Run> {
        self.side.iter().map(|&run| match &self.edge {
            Some(edge) if run.ends[1] > edge.parameter() => Run {
                ends: [run.ends[0], edge.parameter()],
                radii: [run.radii[0], edge.start_radius()],
            },
            _ => run,
        })
    }

    /// For each smooth stretch of the side, parameters close enough that no feature lies between two.
    pub(crate) fn seeds(&self) -> impl Iterator<Item = Vec<f64>> {
        self.runs().map(|run| {
            let hollow = self
                .relief
                .iter()
                .flat_map(|relief| evolute_solvers::linspace(relief.radii[0], relief.radii[1], 9));
            let hollow = hollow.filter_map(|radius| self.envelope.parameter_at(&run, radius).ok());
            let mut seeds: Vec<f64> = self
                .envelope
                .cutter
                .nodes(run.ends[0], run.ends[1])
                .into_iter()
                .chain(run.ends)
                .chain(hollow)
                .chain(
                    Some(self.envelope.cutter.flank()[0])
                        .filter(|start| (run.ends[0]..run.ends[1]).contains(start)),
                )
                .collect();
            seeds.sort_by(f64::total_cmp);
            seeds.dedup();
            seeds
        })
    }

    fn radius_of(&self, parameter: f64) -> f64 {
        self.envelope.at(parameter).radius
    }

    /// [`Tooth::point`], with the normal of the relief where there is one.
    fn true_point(&self, parameter: f64) -> ToothPoint {
        // A central difference over this step is good to about 1e-8.
        const STEP: f64 = 1e-6;
        let mut point = self.point(parameter);
        let in_relief = |relief: Relief| (relief.radii[0]..relief.radii[1]).contains(&point.radius);
        if self.relief.is_some_and(in_relief) {
            let [below, above] = [-STEP, STEP].map(|step| self.point(parameter + step).position());
            point.normal_angle = (below[0] - above[0]).atan2(above[1] - below[1]);
        }
        point
    }

    /// The side at a parameter of the envelope.
    pub(crate) fn point(&self, parameter: f64) -> ToothPoint {
        let mut point = self.envelope.at(parameter).on_tooth(self.frame());
        if let Some(Relief {
            radii: [low, high],
            depth,
        }) = self.relief
            && (low..high).contains(&point.radius)
        {
            point.half_angle -=
                depth * (PI * (point.radius - low) / (high - low)).sin().powi(2) / point.lever();
        }
        point
    }
}
