//! The closed shape of a gear, a tooth or a tool.

use super::Export;
use super::finished::ToothOutlines;
use super::loft::Section;
use crate::design::Pair;
use crate::error::{Error, Problem, Result};
use crate::per_gear::Role;

use crate::output::figure::Point;
use evolute_profiles::{Frame, Tooth, arc};
use std::f64::consts::{PI, TAU};

/// The most points in an outline. CAD programs stall long before this.
const MAX_POINTS: f64 = 5e6;
/// The most in all the sections of a solid together.
const MAX_LOFTED_POINTS: f64 = 2e7;
/// The tooth spaces of an exported tool, and the thickness of its back in modules.
const RACK_SPACES: i32 = 5;
const RACK_BACK: f64 = 1.0;

/// One closed shape.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// `pinion`, `wheel`, `rack` or `wheel-rack`.
    pub name: &'static str,
    /// A simple polygon, counter-clockwise. Its last point joins its first. A ring's is the toothed hole.
    pub outline_mm: Vec<[f64; 2]>,
    /// The gear's axis.
    pub center_mm: [f64; 2],
    /// The diameter of a hole on that axis.
    pub bore_mm: Option<f64>,
    /// A ring's outer diameter, unless the outline is one pitch of it.
    pub rim_mm: Option<f64>,
    /// How far the section turns counter-clockwise from one face to the other, in radians.
    pub(super) twist: f64,
    /// How far a rack's section moves along x from one face to the other.
    pub(super) slant_mm: f64,
    /// Whether it has an axis. A rack has none.
    pub(super) is_round: bool,
    /// The outline in mm from one face to the other, before its twist or its slant. None if it is the same throughout.
    pub(super) sections: Vec<Section>,
}

impl Export {
    /// A gear in its own frame, in which a ring's tooth is at −y, and a rack's pitch line is the x axis.
    pub(super) fn gear(
        &self,
        pair: &Pair,
        gear: Role,
        tooth: &Tooth,
        ToothOutlines { middle, sections }: ToothOutlines,
        tolerance: f64,
    ) -> Result<Body> {
        let sizes = &pair.geometry.sizes;
        let frame = tooth.frame();
        let held_radius = pair.held_radius(gear);
        let pitch = tooth.blank().pitch_angle();
        let length = pair
            .duty
            .rack_length
            .map_or(pitch * sizes.teeth.pinion, |length| length / sizes.module);
        let teeth = if frame == Frame::Rack {
            (length / pitch).ceil()
        } else {
            sizes.teeth[gear].abs()
        };
        let mut bore_mm = pair.duty.bodies[gear].bore;
        let mut rim_mm =
            (frame == Frame::Ring).then(|| pair.geometry.diameter_mm(gear, held_radius));
        let shares: Vec<f64> = sections.iter().map(|section| section.share).collect();
        let one_tooth = [middle]
            .into_iter()
            .chain(sections.into_iter().map(|section| section.outline));
        let one_tooth: Vec<Vec<Point>> = one_tooth.collect();
        let mut outlines: Vec<Vec<Point>> = if self.one_tooth {
            if frame != Frame::Rack && teeth < 3.0 {
                return Err(Error::input(
                    "one tooth's sector needs a gear of 3 teeth or more",
                ));
            }
            let is_solid = frame == Frame::External && bore_mm.is_none();
            bore_mm = None;
            rim_mm = None;
            let floor = Some(held_radius).filter(|_| !is_solid);
            one_tooth
                .into_iter()
                .map(|points| sector(tooth, points, floor, tolerance))
                .collect()
        } else {
            let points = tooth.row_of(one_tooth[0].clone(), 0..1, tolerance).len() as f64 * teeth;
            check_points(points, MAX_POINTS)?;
            check_points(points * shares.len() as f64, MAX_LOFTED_POINTS)?;
            let row = |points| tooth.row_of(points, 0..teeth as i32, tolerance);
            match frame {
                Frame::Rack => rack_outlines(tooth, one_tooth, length, held_radius, tolerance),
                _ => one_tooth.into_iter().map(row).collect(),
            }
        };
        if rim_mm.is_some() {
            outlines.iter_mut().for_each(|outline| outline.reverse());
        }
        let mut outlines = outlines
            .into_iter()
            .map(|outline| scaled(outline, sizes.module));
        let section = |(share, outline)| Section { share, outline };
        let advance = tooth.blank().helix_angle.tan() * sizes.face_width;
        Ok(Body {
            name: gear.name(),
            outline_mm: outlines.next().unwrap_or_default(),
            sections: shares.into_iter().zip(outlines).map(section).collect(),
            center_mm: [0.0; 2],
            bore_mm,
            rim_mm,
            twist: advance * frame.curvature(tooth.reference_radius()) / sizes.module,
            slant_mm: if frame == Frame::Rack { -advance } else { 0.0 },
            is_round: frame != Frame::Rack,
        })
    }

    /// The tool that cuts a gear, in the normal section.
    pub(super) fn tool(&self, pair: &Pair, gear: Role, tolerance: f64) -> Body {
        let tool = &pair.tooling.tools[gear];
        let half = if self.one_tooth { 0 } else { RACK_SPACES / 2 };
        let edge = tool.outline_with(pair.tooling.back_tool(gear).unwrap_or(tool), tolerance);
        let space = |k: i32| {
            edge.iter()
                .rev()
                .skip(usize::from(k > -half))
                .map(move |[x, y]| [x + f64::from(k) * PI, *y])
        };
        let end = (f64::from(half) + 0.5) * PI;
        let back = tool.reach() + RACK_BACK;
        let outline = (-half..=half)
            .flat_map(space)
            .chain([[end, back], [-end, back]])
            .collect();
        Body {
            name: ["rack", "wheel-rack"][gear],
            outline_mm: scaled(outline, pair.geometry.sizes.module),
            center_mm: [0.0; 2],
            bore_mm: None,
            rim_mm: None,
            twist: 0.0,
            slant_mm: 0.0,
            is_round: false,
            sections: Vec::new(),
        }
    }
}

fn check_points(points: f64, most: f64) -> Result<()> {
    if points <= most {
        return Ok(());
    }
    let message = format!(
        "would take {points} points, and the limit is {most}: raise it, or export one tooth"
    );
    Err(Problem::about("tolerance", message).into())
}

fn scaled(points: Vec<Point>, module: f64) -> Vec<Point> {
    points
        .into_iter()
        .map(|point| point.map(|length| module * length))
        .collect()
}

/// The points from one angle of a gear's circle to another, without the last.
fn along_circle(
    frame: Frame,
    radius: f64,
    [from, to]: [f64; 2],
    tolerance: f64,
) -> impl Iterator<Item = Point> {
    let start = frame.position(radius, from);
    [start]
        .into_iter()
        .chain(arc(start, frame.lean(from - to), tolerance))
}

/// One tooth and half of each root land beside it, closed along the circle of the radius `floor`, or through the axis.
fn sector(tooth: &Tooth, mut points: Vec<Point>, floor: Option<f64>, tolerance: f64) -> Vec<Point> {
    let frame = tooth.frame();
    let root = tooth.root_radius();

    let feet = [points[0], points[points.len() - 1]].map(|foot| frame.angle(foot));
    let land = 0.5 * (tooth.blank().pitch_angle() - feet[0] + feet[1]);
    let cuts = [feet[0] + land, feet[1] - land];
    if land * frame.arm(root) > 0.01 * tolerance.min(0.05) {
        points.splice(
            ..0,
            along_circle(frame, root, [cuts[0], feet[0]], tolerance),
        );
        points.extend(along_circle(frame, root, [feet[1], cuts[1]], tolerance).skip(1));
        points.push(frame.position(root, cuts[1]));
    }
    points.extend(
        floor
            .into_iter()
            .flat_map(|floor| along_circle(frame, floor, [cuts[1], cuts[0]], tolerance)),
    );
    points.push(floor.map_or([0.0; 2], |floor| frame.position(floor, cuts[0])));
    points
}

/// A rack of this length with a tooth in its middle, down to the height `back`, for each outline of one tooth.
fn rack_outlines(
    tooth: &Tooth,
    one_tooth: Vec<Vec<Point>>,
    length: f64,
    back: f64,
    tolerance: f64,
) -> Vec<Vec<Point>> {
    let end = 0.5 * length;
    let count = (end / tooth.blank().pitch_angle()).ceil() as i32 + 1;
    let row = |points| tooth.row_of(points, -count..count + 1, tolerance);
    let rows: Vec<Vec<Point>> = one_tooth.into_iter().map(row).collect();
    let row = &rows[0];
    // The row runs toward −x, and is cut where it passes each end.
    let margin = 0.01 * tolerance.min(end);
    let first = row
        .iter()
        .position(|point| point[0] < end - margin)
        .unwrap_or(1);
    let last = row
        .iter()
        .rposition(|point| point[0] > margin - end)
        .unwrap_or(first);
    // All sections are cut at the same point of their flank, so that they have as many points.
    let cut = |own: &[Point], after: usize, x: f64| {
        let share = ((x - row[after - 1][0]) / (row[after][0] - row[after - 1][0])).clamp(0.0, 1.0);
        let at = |row: &[Point], axis: usize| {
            row[after - 1][axis] + share * (row[after][axis] - row[after - 1][axis])
        };
        [x + (at(own, 0) - at(row, 0)), at(own, 1)]
    };
    let outline = |own: &Vec<Point>| {
        let mut points = vec![[end, back], cut(own, first, end)];
        points.extend(&own[first..=last]);
        points.extend([cut(own, last + 1, -end), [-end, back]]);
        points
    };
    rows.iter().map(outline).collect()
}

impl Body {
    fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        let sections = self
            .sections
            .iter_mut()
            .flat_map(|section| &mut section.outline);
        for point in self.outline_mm.iter_mut().chain(sections) {
            *point = map(*point);
        }
        self
    }

    /// The shares of the width at which it has a section: at least its two faces.
    pub(super) fn shares(&self) -> Vec<f64> {
        match self.sections.is_empty() {
            true => vec![0.0, 1.0],
            false => self.sections.iter().map(|section| section.share).collect(),
        }
    }

    /// The wheel by itself: a ring with a tooth on +y as other gears have, and a rack with its datum line on the x axis.
    pub(super) fn alone(self, pair: &Pair) -> Self {
        let geometry = &pair.geometry;
        match geometry.frames.wheel {
            Frame::Ring => self.mapped(|[x, y]| [-x, -y]),
            Frame::Rack => {
                self.mapped(|[x, y]| [x, y - geometry.shifts.wheel * geometry.sizes.module])
            }
            _ => self,
        }
    }

    /// The wheel in mesh with a pinion that has a tooth on +y, in the middle of its backlash.
    pub(super) fn mounted(self, pair: &Pair) -> Self {
        let geometry = &pair.geometry;
        let sizes = &geometry.sizes;
        let frame = geometry.frames.wheel;
        let travel = -pair.tooth_angle(Role::Pinion, 0.0) * geometry.radii.pinion;
        let angle = pair.tooth_angle(Role::Wheel, travel)
            - 0.5 * sizes.backlash / (sizes.module * geometry.arm(Role::Wheel));
        // A rack's angle is a travel in modules, and the outline is in mm.
        let angle = if frame == Frame::Rack {
            angle * sizes.module
        } else {
            angle
        };
        let distance = pair.geometry.distance() * sizes.module + pair.geometry.center_error;
        let placed = self.mapped(|point| {
            let [x, y] = frame.moved(point, angle);
            [-x, distance - y]
        });
        Self {
            center_mm: [0.0, distance],
            slant_mm: -placed.slant_mm,
            ..placed
        }
    }

    /// The diameter of its bore or of its rim.
    pub(super) fn circle_mm(&self) -> Option<f64> {
        self.bore_mm.or(self.rim_mm)
    }

    /// That circle as a polygon, counter-clockwise.
    pub(super) fn circle(&self, tolerance: f64) -> Option<Vec<Point>> {
        let top = [0.0, 0.5 * self.circle_mm()?];
        let points = [top].into_iter().chain(arc(top, TAU, tolerance));
        Some(
            points
                .map(|[x, y]| [self.center_mm[0] + x, self.center_mm[1] + y])
                .collect(),
        )
    }
}
