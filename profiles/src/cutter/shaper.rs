//! A shaper cutter: a gear that the mating rack generates, and that rolls inside a ring to cut it.
//!
//! | Part of the cutter | Cuts on the ring |
//! |---|---|
//! | Its rounded tip | The fillet |
//! | Its flank | The rack's own flank |
//! | Below the last point that the rack can generate, that point's tangent | Whatever it trims off the tips |
//! | Its tip again, on the way out of the tooth space | The same |

use super::{Cut, Cutter, Rolling, rising};
use crate::edge::Edge;
use crate::error::require;
use crate::working::Involutes;
use crate::{Blank, Error, Frame, Result, Tool, Tooth, ToothPoint};
use evolute_solvers::Span;
use evolute_solvers::intervals::Intervals;
use evolute_solvers::{linspace, root};
use std::f64::consts::PI;
use std::sync::Arc;

/// Samples on each part but the flank.
const NODES: usize = 17;
/// The longest tangent below the flank, in modules.
const LONGEST_TANGENT: f64 = 10.0;
/// The radius's derivative is a central difference over this step of the parameter. It only guides searches.
const STEP: f64 = 1e-5;
/// The tip's way out starts on the flank itself, so this first share of the way is left out.
const CLEAR_OF_FLANK: f64 = 0.03;

/// The cutter of a ring gear.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Shaper {
    /// Its number of teeth.
    pub teeth: i32,
    /// Its profile shift. Unless the flanks are involutes, that must be the opposite of the ring's.
    pub shift: f64,
}

/// Where a cutter stands in a ring.
#[derive(Debug, Clone, Copy)]
struct Setting {
    /// The radii of the circles that roll on each other: the cutter's, and the ring's, which is negative.
    cutter_radius: f64,
    ring_radius: f64,
    /// The ratio of these radii to the reference radii.
    spread: f64,
}

impl Shaper {
    /// A cutter of this many teeth and this shift.
    pub fn new(teeth: i32, shift: f64) -> Self {
        Self { teeth, shift }
    }

    /// The cutter's two sides for a ring that these tools describe. The second is the back of an asymmetric tooth.
    ///
    /// The cutter reaches as deep as the tool, and has its tip radius, or the largest that fits.
    pub(crate) fn sides(
        &self,
        front: &Arc<Tool>,
        back: Option<&Arc<Tool>>,
        ring: Blank,
    ) -> Result<Vec<Arc<dyn Cutter>>> {
        require(
            self.teeth > 0 && self.teeth < -ring.teeth,
            "the cutter must have fewer teeth than the ring",
        )?;
        let rolling = Rolling::new(front.clone(), ring);
        let setting = self.setting([front, back.unwrap_or(front)], &rolling)?;
        let root = rolling.pitch_radius + ring.shift - front.depth();
        let tip = setting.cutter_radius + setting.ring_radius - root;
        let mut blank = Blank::new(self.teeth);
        blank.shift = self.shift;
        blank.helix_angle = ring.helix_angle;
        blank.thinning = -ring.thinning;
        blank.tip_shortening =
            setting.cutter_radius / setting.spread + self.shift + front.depth() - tip;
        let mate = |tool: &Arc<Tool>| Arc::new(tool.mate());
        let sharp = Tooth::cut_sides(mate(front), back.map(mate), blank)?;
        let tooth = match sharp.clone().rounded(front.corner_radius()) {
            Err(Error::EdgeRadius { largest }) => sharp.rounded(largest)?,
            rounded => rounded?,
        };
        let side = |tool: &Arc<Tool>, tooth: &Tooth| -> Result<Arc<dyn Cutter>> {
            Ok(Arc::new(ShaperSide::new(
                Rolling::new(tool.clone(), ring),
                tooth,
                setting,
            )?))
        };
        let back = back.map(|tool| side(tool, &tooth.flipped()));
        [side(front, &tooth)].into_iter().chain(back).collect()
    }

    fn setting(&self, tools: [&Arc<Tool>; 2], ring: &Rolling) -> Result<Setting> {
        let sum = self.shift + ring.blank.shift;
        let mut spread = 1.0;
        if sum.abs() > 1e-12 {
            require(
                tools.iter().all(|tool| tool.flank().is_straight()),
                "only an involute can be cut with another shift than the opposite of the ring's",
            )?;
            let involutes = Involutes {
                slopes: tools.map(|tool| tool.flank().at(0.0).slope),
                stretch: ring.stretch,
                teeth: f64::from(self.teeth + ring.blank.teeth),
            };
            let need = "the cutter's shift leaves no pressure angle to cut at: lower it";
            spread = involutes.spread(sum)?.ok_or(Error::Parameter { need })?;
        }
        Ok(Setting {
            cutter_radius: 0.5 * f64::from(self.teeth) * ring.stretch * spread,
            ring_radius: ring.pitch_radius * spread,
            spread,
        })
    }
}

/// One side of a shaper's tooth. Its parameter runs over these parts, where `flank` is `[start, end]`:
///
/// | Parameter | Part |
/// |---|---|
/// | start − 1 to start | The rounded tip |
/// | start to end | The flank |
/// | end to end + 1 | The tangent |
/// | end + 2 to end + 3 | The tip on its way out |
#[derive(Debug, Clone)]
struct ShaperSide {
    rolling: Rolling,
    setting: Setting,
    flank: [f64; 2],
    /// The tip's rounding: its radius, and its centre on the cutter.
    corner_radius: f64,
    center: ToothPoint,
    /// The angle of that centre from the line of centres, when the rounding stops cutting and the flank begins.
    flank_start_angle: f64,
    /// The same angle when the tip has left the ring's teeth.
    exit_angle: f64,
    /// The flank's last point on the cutter, and the length of its tangent.
    last: ToothPoint,
    tangent_length: f64,
    /// The ring's angle of rotation when that of the cutter is zero.
    turn_offset: f64,
}

impl ShaperSide {
    fn new(rolling: Rolling, tooth: &Tooth, setting: Setting) -> Result<Self> {
        let own = tooth.rolling();
        let tip = tooth.at(tooth.tip_radius())?;
        let edge = tooth.edge().and_then(Edge::round);
        let corner_radius = edge.map_or(0.0, |edge| edge.radius);
        let center = edge.map_or(tip, |edge| edge.center());
        let top = match edge {
            Some(edge) => edge.parameter,
            None => tooth.generating_height(tip.radius)?,
        };
        require(
            center.radius > setting.cutter_radius,
            "the cutter's tips do not reach past its pitch circle: raise its shift",
        )?;
        // An involute goes on to its base circle. Any other flank is known only as deep as the tool.
        let deepest = if own.tool.flank().is_straight() {
            -own.pitch_radius
        } else {
            own.blank.shift - own.tool.reach()
        };
        let lowest = own
            .rising_stretches(deepest, top)?
            .last()
            .map_or(top, |stretch| stretch[0]);
        let [first, last] =
            [top, lowest].map(|height| own.on_flank(height).on_tooth(Frame::External));

        let height_offset = setting.height_offset(own, &rolling);
        let mut side = Self {
            flank: [height_offset - top, height_offset - lowest],
            corner_radius,
            center,
            flank_start_angle: center.half_angle + setting.cutting_turn(&first),
            exit_angle: PI,
            last,
            tangent_length: last.lever().min(LONGEST_TANGENT),
            turn_offset: 0.0,
            rolling,
            setting,
        };
        side.turn_offset = side.rolling.on_flank(side.flank[0]).half_angle(Frame::Ring)
            - side.of_tip(side.flank_start_angle).half_angle(Frame::Ring);
        let beyond_tips = |angle: f64| side.of_tip(angle).radius - side.rolling.tip_radius() - 1e-6;
        require(
            beyond_tips(PI) > 0.0,
            "the cutter is too large to leave the ring's teeth: give it fewer",
        )?;
        side.exit_angle = if beyond_tips(side.flank_start_angle) < 0.0 {
            root::bracketed(beyond_tips, side.flank_start_angle, PI)?
        } else {
            side.flank_start_angle
        };
        Ok(side)
    }

    /// The cut of a point at this place in the cutter's frame, while the cutter's tooth is at the angle `turn`.
    fn cut(&self, [x, y]: [f64; 2], normal: [f64; 2], turn: f64) -> Cut {
        let Setting {
            cutter_radius,
            ring_radius,
            ..
        } = self.setting;
        let place = [-x, cutter_radius + ring_radius - y];
        Cut {
            place,
            radius: Frame::Ring.radius(place),
            rise: 0.0,
            turn: self.turn_offset - turn * cutter_radius / ring_radius,
            normal,
        }
    }

    /// What the tip's rounding cuts while its centre is at this angle from the line of centres.
    fn of_tip(&self, angle: f64) -> Cut {
        let [x, y] = Frame::External.position(self.center.radius, angle);
        let from_pitch_point = [x, y - self.setting.cutter_radius];
        let normal =
            from_pitch_point.map(|part| part / from_pitch_point[0].hypot(from_pitch_point[1]));
        let place = [
            x + self.corner_radius * normal[0],
            y + self.corner_radius * normal[1],
        ];
        self.cut(place, normal, angle - self.center.half_angle)
    }

    /// What the tangent cuts at this length below the flank.
    fn of_tangent(&self, length: f64) -> Cut {
        let (sin, cos) = self.last.normal_angle.sin_cos();
        let [x, y] = self.last.position();
        let place = [x + length * sin, y - length * cos];
        let point = ToothPoint {
            radius: Frame::External.radius(place),
            half_angle: Frame::External.angle(place),
            ..self.last
        };
        let turn = self.setting.cutting_turn(&point);
        let (sin, cos) = (point.normal_angle - turn).sin_cos();
        self.cut(Frame::External.moved(place, turn), [cos, sin], turn)
    }

    /// The parameters of the tip's way out.
    fn way_out(&self) -> [f64; 2] {
        [self.flank[1] + 2.0 + CLEAR_OF_FLANK, self.flank[1] + 3.0]
    }
}

impl Setting {
    /// The sum of the heights at which the rack generates two mating points of the `cutter` and the `ring`. It is
    /// zero if their shifts are opposite.
    ///
    /// Two involutes meet where their roll lengths differ by the line of action's length between the base circles.
    fn height_offset(&self, cutter: &Rolling, ring: &Rolling) -> f64 {
        if self.spread == 1.0 {
            return 0.0;
        }
        let angle = cutter.action().at(0.0).slope.atan();
        let working_angle = (angle.cos() / self.spread).min(1.0).acos();
        let distance = -(cutter.pitch_radius + ring.pitch_radius);
        distance * angle.sin() * (angle.sin() - self.spread * working_angle.sin())
    }

    /// The turn of the cutter's tooth at which a point's normal passes through the pitch point.
    fn cutting_turn(&self, point: &ToothPoint) -> f64 {
        point.normal_angle - (point.lever() / self.cutter_radius).min(1.0).acos()
    }
}

impl Cutter for ShaperSide {
    fn rolling(&self) -> &Rolling {
        &self.rolling
    }

    fn at(&self, parameter: f64) -> Cut {
        let [start, end] = self.flank;
        if (start..=end).contains(&parameter) {
            return self.rolling.on_flank(parameter);
        }
        let of_part = |step: f64| {
            let beyond = parameter + step - end;
            if parameter < start {
                self.of_tip((parameter + step - self.root()) * self.flank_start_angle)
            } else if parameter < end + 1.5 {
                self.of_tangent(beyond * self.tangent_length)
            } else {
                self.of_tip(
                    self.flank_start_angle
                        + (beyond - 2.0) * (self.exit_angle - self.flank_start_angle),
                )
            }
        };
        Cut {
            rise: (of_part(STEP).radius - of_part(-STEP).radius) / (2.0 * STEP),
            ..of_part(0.0)
        }
    }

    fn root(&self) -> f64 {
        self.flank[0] - 1.0
    }

    fn flank(&self) -> [f64; 2] {
        self.flank
    }

    fn nodes(&self, low: f64, high: f64) -> Vec<f64> {
        let [start, end] = self.flank;
        let part = |from: f64| linspace(from, from + 1.0, NODES);
        let on_flank = self.rolling.nodes(start, end);
        let all = part(self.root())
            .chain(on_flank)
            .chain(part(end))
            .chain(part(end + 2.0));
        all.filter(|&t| low < t && t < high).collect()
    }

    fn rising_stretches(&self, _tip_radius: f64) -> Result<Vec<[f64; 2]>> {
        let [start, end] = self.flank;
        let samples = linspace(end + 2.0 * STEP, end + 1.0, NODES);
        let tangent = rising(|t| self.at(t).rise, [end, end + 1.0], samples)?;
        let parts = [[self.root(), start]]
            .into_iter()
            .chain(self.rolling.rising_stretches(start, end)?)
            .chain(tangent);
        let way_out = (self.exit_angle > self.flank_start_angle).then(|| self.way_out());
        let joined: Intervals = parts.chain(way_out).map(Span::from).collect();
        Ok(joined.iter().map(|span| span.ends()).collect())
    }
}
