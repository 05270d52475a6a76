//! A tooth that is its drawn outline, and is not cut again.

use super::Tooth;
use crate::cutter::{Cutter, DrawnCutter, Rolling};
use crate::drawn::{Drawn, Stretch};
use crate::edge::{DrawnEdge, Edge};
use crate::envelope::Envelope;
use crate::error::require;
use crate::{Blank, Result, Tool, ToothPoint};
use std::sync::Arc;

/// A side that overhangs by more than this many radians under a corner of as many is undercut. A radial line is not.
const UNDERCUT: f64 = 0.02;

/// What a drawn tooth has beside its side.
#[derive(Debug, Clone)]
pub(super) struct Drawing {
    /// The rounding or the chamfer of its tip.
    pub edge: Option<Edge>,
    accuracy: f64,
    /// The radii of the concave corners under its flank.
    notches: Vec<f64>,
}

impl Tooth {
    /// The tooth with this side, and perhaps another at its `back`. Each has the tool whose rack was fitted to its flank.
    ///
    /// The blank gives its tip circle and its thickness. Its corners are sharp until it is [`Tooth::rounded`].
    #[doc(hidden)]
    pub fn drawn(
        front: (Arc<Tool>, &Drawn),
        back: Option<(Arc<Tool>, &Drawn)>,
        blank: Blank,
    ) -> Result<Self> {
        let side = |(tool, drawn)| Self::drawn_side(Rolling::new(tool, blank), drawn);
        side(front)?.with_back_side(back.map(side).transpose()?)
    }

    fn drawn_side(rolling: Rolling, drawn: &Drawn) -> Result<Self> {
        let tip = rolling.tip_radius();
        let cutter = Arc::new(DrawnCutter::new(rolling, drawn)?);
        let joint = cutter.on_flank(cutter.flank.start);
        require(
            tip > joint.radius,
            "the tip circle must lie above the foot of the drawn flank",
        )?;
        let envelope = Envelope::new(cutter.clone());
        let stretches = cutter.rising_stretches(tip)?;
        let mut side: Vec<_> = stretches
            .into_iter()
            .map(|ends| envelope.run(ends))
            .collect();
        if let Some(last) = side.last_mut().filter(|last| last.ends[1] < cutter.highest) {
            last.radii[1] = tip;
        }
        let under = cutter.foot.as_ref().map(Stretch::last_chord);
        let is_undercut =
            |under: ToothPoint| under.elevation() < joint.elevation().min(0.0) - UNDERCUT;
        Ok(Self {
            undercut: under.is_some_and(is_undercut),
            drawing: Some(Arc::new(Drawing {
                edge: drawn_edge(&cutter, drawn, tip),
                accuracy: drawn.accuracy(),
                notches: notches(&envelope, side.iter().map(|run| run.ends[0])),
            })),
            side,
            envelope,
            pointed: false,
            relief: None,
            edge: None,
            back: None,
        })
    }

    /// How far the true tooth may be from this one: 0 unless it is drawn.
    #[doc(hidden)]
    pub fn accuracy(&self) -> f64 {
        self.drawing
            .as_ref()
            .map_or(0.0, |drawing| drawing.accuracy)
    }

    /// The radii at which the root of a drawn tooth has a sharp inner corner, where no stress is finite.
    #[doc(hidden)]
    pub fn notches(&self) -> &[f64] {
        self.drawing
            .as_ref()
            .map_or(&[], |drawing| &drawing.notches)
    }
}

/// The radii of the concave corners among these rising `parameters`, of which the first is on the root circle.
fn notches(envelope: &Envelope, parameters: impl Iterator<Item = f64>) -> Vec<f64> {
    const BESIDE: f64 = 1e-9;
    let at = |parameter: f64| envelope.at(parameter).on_tooth(envelope.frame);
    let mut radii = Vec::new();
    for (number, parameter) in parameters.enumerate() {
        let below = match number {
            0 => std::f64::consts::FRAC_PI_2,
            _ => at(parameter - BESIDE).elevation(),
        };
        if below - at(parameter + BESIDE).elevation() > crate::drawn::CORNER {
            radii.push(at(parameter).radius);
        }
    }
    radii
}

/// What is drawn above the flank. A tip circle that lies higher than the drawn one carries the flank on instead.
fn drawn_edge(cutter: &DrawnCutter, drawn: &Drawn, tip: f64) -> Option<Edge> {
    let start = cutter.on_flank(cutter.flank.end);
    let is_drawn_tip = (tip - drawn.tip_radius()).abs() < 2.0 * drawn.accuracy();
    if !drawn.has_rounded_tip() || tip <= start.radius || tip > drawn.tip_radius() && !is_drawn_tip
    {
        return None;
    }
    let top = if is_drawn_tip {
        tip
    } else {
        drawn.tip_radius()
    };
    let (last, others) = drawn.samples.split_last()?;
    let between = others
        .iter()
        .filter(|sample| start.radius + drawn.noise < sample.radius && sample.radius < top);
    let mut points = vec![start];
    points.extend(between.map(|sample| cutter.point(sample)));
    points.push(ToothPoint {
        radius: top,
        ..cutter.point(last)
    });
    Some(Edge::Drawn(DrawnEdge {
        parameter: cutter.flank.end,
        start,
        curve: Arc::new(Stretch::through(&points, drawn.noise, 0.0)),
    }))
}
