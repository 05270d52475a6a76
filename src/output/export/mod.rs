//! Outlines and solids for CAD and for a cutter.

mod body;
mod curves;
mod drawing;
mod flat;
#[cfg(feature = "pictures")]
mod picture;
mod solid;
mod step;
mod subject;

pub use body::Body;
pub use drawing::Drawing;
use subject::Subject;

use super::file::{extension, protect_inputs, write_file};
use crate::design::key::Key;
use crate::design::{Design, Pair};
use crate::error::{Error, Problem, Result, Warning};
use crate::per_gear::Role;

use std::path::Path;

/// The default and the least tolerance, in modules.
const USUAL_TOLERANCE: f64 = 1e-3;
const LEAST_TOLERANCE: f64 = 1e-8;

/// What to export.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The pinion, with its centre at the origin and a tooth centred on +y.
    #[default]
    Pinion,
    /// The wheel, placed in the same way. A rack has its datum line on the x axis, and its teeth toward +y.
    Wheel,
    /// The pinion as above, and the wheel in mesh with it on +y.
    Pair,
    /// The same as [`Part::Tool`], unless the design has `z2 = "rack"`. It is then that mating rack.
    Rack,
    /// The wheel's tool, which differs from the pinion's only if the flank is not an odd function.
    WheelRack,
    /// The pinion's tool in the normal section, with its datum line on the x axis and its teeth toward −y.
    Tool,
}

impl Part {
    fn is_tool(self) -> bool {
        matches!(self, Self::Rack | Self::Tool | Self::WheelRack)
    }
}

impl std::str::FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match crate::input::words::name(text).as_str() {
            "pinion" => Ok(Self::Pinion),
            "wheel" => Ok(Self::Wheel),
            "pair" => Ok(Self::Pair),
            "rack" => Ok(Self::Rack),
            "wheel_rack" => Ok(Self::WheelRack),
            "tool" => Ok(Self::Tool),
            _ => Err(Problem::about(
                "gear",
                "must be pinion, wheel, pair, rack, tool or wheel-rack",
            )
            .with_value(text)
            .into()),
        }
    }
}

/// A request for an outline or a solid.
///
/// ```
/// use evolute::output::{Export, Part};
///
/// let design = evolute::Design::new().z1(20).z2(40).module(2);
/// let drawing = Export::new(Part::Wheel).tolerance(0.005).drawing(&design)?;
/// let top = drawing.bodies()[0].outline_mm.iter().map(|point| point[0].hypot(point[1])).fold(0.0, f64::max);
/// assert!((top - 42.0).abs() < 1e-9);
/// # Ok::<(), evolute::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Export {
    part: Part,
    tolerance: Option<f64>,
    one_tooth: bool,
    splines: bool,
}

impl Export {
    /// The whole part, to a thousandth of the module.
    pub fn new(part: Part) -> Self {
        Self {
            part,
            ..Self::default()
        }
    }

    /// Sets the greatest distance from the true curve, in mm.
    #[must_use]
    pub fn tolerance(self, mm: f64) -> Self {
        Self {
            tolerance: Some(mm),
            ..self
        }
    }

    /// Keeps one pitch: a gear's sector from its axis or its bore, or one tooth space of a tool.
    #[must_use]
    pub fn tooth(self, one_tooth: bool) -> Self {
        Self { one_tooth, ..self }
    }

    /// Gives a DXF file a few lines, arcs and splines for each tooth, in place of one polyline.
    #[must_use]
    pub fn splines(self, splines: bool) -> Self {
        Self { splines, ..self }
    }

    /// The outlines of a design, in the transverse section.
    pub fn drawing(&self, design: &Design) -> Result<Drawing> {
        let share = if self.splines {
            curves::POINTS_SHARE
        } else {
            1.0
        };
        Ok(Drawing {
            has_curves: self.splines,
            ..self.drawing_within(design, share)?
        })
    }

    /// Saves a design's part as DXF, SVG, CSV, STL or STEP, as the path's extension says.
    pub fn save(&self, design: &Design, path: impl AsRef<Path>) -> Result<Drawing> {
        let format = extension(path.as_ref(), &["dxf", "svg", "csv", "stl", "step", "stp"])?;
        protect_inputs(design.files(), [&path])?;
        let mut drawing = match format {
            "step" | "stp" => self.clone().splines(true).drawing(design)?,
            "svg" | "csv" | "stl" if self.splines => {
                return Err(
                    Problem::about("splines", "only DXF and STEP files hold splines").into(),
                );
            }
            "stl" => self.drawing_within(design, solid::OUTLINE_SHARE)?,
            _ => self.drawing(design)?,
        };
        drawing.saved = true;
        drawing
            .warnings
            .extend(drawing.csv_warning().filter(|_| format == "csv"));
        let contents = match format {
            "dxf" => drawing.to_dxf()?,
            "svg" => drawing.to_svg().into_bytes(),
            "csv" => drawing.to_csv().into_bytes(),
            "stl" => drawing.to_stl()?,
            _ => drawing.to_step()?,
        };
        write_file(path, contents).map(|()| drawing)
    }

    /// The outlines, using this share of the tolerance.
    fn drawing_within(&self, design: &Design, share: f64) -> Result<Drawing> {
        let has_rack = design
            .value(Key::Z2)
            .is_some_and(|z2| z2.as_text().is_some());
        let part = if self.part == Part::Rack && has_rack {
            Part::Wheel
        } else {
            self.part
        };
        let subject = Subject::new(design, part)?;
        let pair = &subject.pair;
        let sizes = &pair.geometry.sizes;
        let tolerance = self.tolerance.unwrap_or(USUAL_TOLERANCE * sizes.module);
        if !(tolerance.is_finite() && tolerance >= LEAST_TOLERANCE * sizes.module) {
            let least = format!(
                "must be a length of at least {:e} mm",
                (LEAST_TOLERANCE * sizes.module) as f32
            );
            return Err(Problem::about("tolerance", least)
                .with_value(tolerance)
                .into());
        }
        let tolerance_modules = share * tolerance / sizes.module;
        let gear = |index: Role| self.gear(pair, index, &subject.tooth(index)?, tolerance_modules);
        let bodies = match part {
            Part::Pinion => vec![gear(Role::Pinion)?],
            Part::Wheel => vec![gear(Role::Wheel)?.alone(pair)],
            Part::Pair => vec![gear(Role::Pinion)?, gear(Role::Wheel)?.mounted(pair)],
            Part::Rack | Part::Tool => vec![self.tool(pair, Role::Pinion, tolerance_modules)],
            Part::WheelRack => vec![self.tool(pair, Role::Wheel, tolerance_modules)],
        };
        let mut warnings = if part.is_tool() {
            pair.tooling.warnings().to_vec()
        } else {
            subject.warnings(Role::wheel_if(part == Part::Wheel))?
        };
        warnings.extend(omissions(pair, part));
        Ok(Drawing {
            title: subject.title(),
            design: subject.design.clone(),
            bodies,
            tolerance,
            face_width: sizes.face_width,
            module: sizes.module,
            has_curves: false,
            warnings,
            saved: false,
        })
    }
}

/// The warnings on what the design has and the exported outline does not.
fn omissions(pair: &Pair, part: Part) -> Vec<Warning> {
    let sizes = &pair.geometry.sizes;
    let mut warnings = Vec::new();
    if (sizes.tip_rounding > 0.0 || pair.departures.modifies_flanks()) && !part.is_tool() {
        warnings.push(Warning::new(
            "not_exported",
            "tip_rounding, tip_relief, profile_crowning and crowning are finishing work, and are not in the outline",
        ));
    }
    if part.is_tool() && (sizes.backlash > 0.0 || pair.tooling.relief.is_some()) {
        warnings.push(Warning::new(
            "not_exported",
            "a tool's outline has neither the backlash nor the relief",
        ));
    }
    if part == Part::Rack && sizes.helix_degrees != 0.0 {
        let message = format!(
            "this is the cutting tool in the normal section, with straight teeth at a pitch of {:.4} mm. A rack that mates with the helical pinion has slanted teeth at {:.4} mm: for that, give z2 = rack",
            std::f64::consts::PI * sizes.module,
            std::f64::consts::PI * sizes.module * pair.geometry.sec_helix
        );
        warnings.push(Warning::new("not_exported", message));
    }
    warnings
}
