//! The checked `[rack]` section: the flank and the two tools made from it.

use super::coast::Coast;

use super::given::Design;
use super::given_tooth::GivenTooth;
use super::key::{Cutting, Key, Property, Shaping};
use super::kinds;
use super::parameters::RackTable;
use super::reader::{Reader, Settings};
use super::shape::{Shape, blame};
use super::words::Kind;
use crate::error::{Error, Problem, Result, Warning};
use crate::per_gear::{PerGear, Role};
use crate::value::Value;
use evolute_profiles::{Error as Fault, Flank, Proportions, Rack, Tool, ToolSet};
use std::sync::{Arc, OnceLock};

/// A tool tip narrower than this, in modules, counts as a knife edge.
const THIN_TOOL: f64 = 0.05;
/// Where a relief lies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ReliefZone {
    DoubleConvex,
    /// Between two heights above the pitch line.
    Heights([f64; 2]),
}

/// A zone that is cut out of both flanks.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Relief {
    pub zone: ReliefZone,
    /// In modules.
    pub depth: f64,
}

/// The other flank of asymmetric teeth, with the same parts as [`Tooling`] has for its own.
#[derive(Debug, Clone)]
pub(crate) struct Back {
    kind: &'static str,
    pub(super) shape: Shape,
    pub(super) tools: PerGear<Arc<Tool>>,
    slope: f64,
}

/// A checked rack, and the tools that cut the pinion and the wheel. Of asymmetric teeth, it describes the drive flank.
///
/// If the gears have racks of their own, it has each gear's tool, and otherwise describes the pinion's rack.
#[derive(Debug, Clone)]
pub struct Tooling {
    /// Each gear's rack, if a gear has one of its own.
    pub(super) racks: Option<Arc<PerGear<Tooling>>>,
    /// Whether the wheel's flanks are the mirrors of the pinion's.
    pub(super) has_one_flank: bool,
    /// How much more than a pitch the two teeth are thick together, on their datum lines.
    pub(super) excess_thickness: f64,
    pub(crate) kind: &'static str,
    pub(crate) shape: Shape,
    pub(crate) tools: PerGear<Arc<Tool>>,
    pub(crate) relief: Option<Relief>,
    /// The slope on the datum line.
    pub(crate) slope: f64,
    pub(super) back: Option<Back>,
    /// Whether the two flanks have changed places, so that the coast flank is the one described.
    pub(crate) is_flipped: bool,
    /// Whether a gear has a dedendum, a tool radius or a rack of its own.
    pub(super) has_own_tools: bool,
    /// Whether the shared tool radius is the default.
    pub(super) has_usual_radius: bool,
    pub(super) settings: Settings,
    /// The keys that were not given, and whose defaults depend on other keys.
    pub(super) derived: Vec<Key>,
    /// The key that is blamed for a tool that comes to a point.
    pub(super) width_key: Key,
    /// The warnings with their cures, which are searched for when first asked for.
    pub(super) advised: OnceLock<Vec<Warning>>,
    /// The straight tooling of the same angle on the datum line, which a sweep needs in every row.
    pub(super) straight: Arc<OnceLock<Result<Arc<Tooling>>>>,
}

impl Tooling {
    /// The tooling of a design whose gears have no racks of their own. Its flank is built unless it is `known`.
    pub(super) fn of_one_rack(design: &Design, known: Option<&Shape>) -> Result<Self> {
        let reader = &mut Reader::new(design);
        let kind = kinds::choose(reader);
        let mut sizes = read_proportions(reader);
        let relief = read_relief(reader);
        let own_depths = sizes.own_depths.into_iter().flatten();
        let reach = own_depths.fold(sizes.addendum + sizes.clearance, f64::max);
        let mut shape = match known {
            Some(shape) => shape.clone(),
            None => kind.build(reader, reach)?,
        };
        let flank =
            Flank::new(shape.rack.clone(), reach).map_err(|fault| explain(fault, reader, kind))?;
        let coast = design
            .has_coast()
            .then(|| Coast::read(design, reach))
            .transpose()?;
        let flanks: Vec<Flank> = [flank]
            .into_iter()
            .chain(coast.iter().map(|coast| coast.flank.clone()))
            .collect();
        sizes.thickness = sizes
            .thickness
            .or(shape.tooth.as_ref().and_then(|tooth| tooth.thickness));
        let set = ToolSet::new(&flanks, sizes).map_err(|fault| explain(fault, reader, kind))?;
        let sides: Vec<PerGear<Arc<Tool>>> = set
            .sides
            .into_iter()
            .map(|tools| tools.map(Arc::new).into())
            .collect();
        reader.keep(Key::ToolRadius, set.corner_radius);
        reader.keep(Key::Thickness, set.thickness);
        let back = coast.map(|mut coast| {
            reader.settings.append(&mut coast.settings);
            shape.warnings.append(&mut coast.shape.warnings);
            Back {
                kind: coast.kind,
                shape: coast.shape,
                tools: sides[1].clone(),
                slope: coast.flank.at(0.0).slope,
            }
        });
        shape
            .warnings
            .extend(thin_tool(&sides[0], tip_width(&sides[0], back.as_ref())));
        Ok(Self {
            racks: None,
            has_one_flank: true,
            excess_thickness: 0.0,
            kind: kind.as_str(),
            shape,
            tools: sides[0].clone(),
            relief,
            slope: flanks[0].at(0.0).slope,
            back,
            is_flipped: false,
            has_own_tools: [sizes.own_depths, sizes.own_corner_radii]
                .as_flattened()
                .iter()
                .any(Option::is_some),
            has_usual_radius: set.corner_radius == set.usual_corner_radius,
            settings: std::mem::take(&mut reader.settings),
            derived: [
                Key::ToolRadius,
                Key::Thickness,
                Key::Sides,
                Key::Coast(Shaping::Sides),
            ]
            .into_iter()
            .filter(|&key| !design.has(key))
            .collect(),
            width_key: width_key(design, kind),
            advised: OnceLock::new(),
            straight: Arc::default(),
        })
    }

    /// The same tools, seen from the other flank of the teeth.
    pub(crate) fn flipped(&self) -> Self {
        let mut flipped = self.clone();
        if let Some(back) = &mut flipped.back {
            std::mem::swap(&mut flipped.kind, &mut back.kind);
            std::mem::swap(&mut flipped.shape, &mut back.shape);
            // The warnings are those of both flanks.
            std::mem::swap(&mut flipped.shape.warnings, &mut back.shape.warnings);
            std::mem::swap(&mut flipped.tools, &mut back.tools);
            std::mem::swap(&mut flipped.slope, &mut back.slope);
            flipped.is_flipped = !self.is_flipped;
            flipped.racks = self
                .racks
                .as_ref()
                .map(|racks| Arc::new(racks.each_ref().map(Self::flipped)));
        }
        flipped
    }

    /// Whether a gear's tool radius is left to its default.
    pub(super) fn has_open_radius(&self, gear: Role) -> bool {
        let own = Property::ToolRadius.of(gear);
        self.rack_of(gear).derived.contains(&Key::ToolRadius)
            && self.settings.iter().all(|&(key, _)| key != own)
    }

    /// The same with a smaller radius on one gear's tool, as that gear's default.
    pub(super) fn sharpened(&self, gear: Role, radius: f64) -> Result<Self> {
        let mut tooling = self.clone();
        let back = tooling.back.iter_mut().map(|back| &mut back.tools);
        for tools in [&mut tooling.tools].into_iter().chain(back) {
            tools[gear] = Arc::new(tools[gear].sharpened(radius)?);
        }
        tooling
            .settings
            .push((Property::ToolRadius.of(gear), radius.into()));
        tooling.derived.push(Property::ToolRadius.of(gear));
        tooling.straight = Arc::default();
        Ok(tooling)
    }

    /// Whether a ring pair has lowered one of its tool radii. Such a tooling cannot be used for another pair.
    pub(super) fn is_sharpened(&self) -> bool {
        self.derived.iter().any(|key| matches!(key, Key::Gear(..)))
    }

    /// The tooling of the coast flank, if the teeth are asymmetric.
    pub fn coast(&self) -> Option<Self> {
        self.back.as_ref().map(|_| {
            if self.is_flipped {
                self.clone()
            } else {
                self.flipped()
            }
        })
    }

    #[inline]
    pub(crate) fn is_symmetric(&self) -> bool {
        self.back.is_none()
    }

    /// A gear's tool for the other flank of asymmetric teeth.
    pub(crate) fn back_tool(&self, gear: Role) -> Option<&Arc<Tool>> {
        self.back.as_ref().map(|back| &back.tools[gear])
    }

    /// The slopes of both flanks on the datum line.
    pub(crate) fn slopes(&self) -> [f64; 2] {
        [
            self.slope,
            self.back.as_ref().map_or(self.slope, |back| back.slope),
        ]
    }

    /// Whether both of a gear's flanks are involutes.
    #[inline]
    pub(crate) fn cuts_involutes(&self, gear: Role) -> bool {
        self.tools[gear].flank().is_straight()
            && self
                .back_tool(gear)
                .is_none_or(|tool| tool.flank().is_straight())
    }

    /// Whether it cuts two involutes that are conjugate, which they are at any distance.
    #[inline]
    pub(crate) fn is_straight(&self) -> bool {
        self.has_one_flank && self.cuts_involutes(Role::Pinion)
    }

    /// Whether each gear's tool would fill the other's spaces, as a rack and its mirror do.
    #[inline]
    pub(crate) fn is_complementary(&self) -> bool {
        self.has_one_flank && self.excess_thickness == 0.0
    }

    /// The rack that cuts a gear.
    #[inline]
    pub(crate) fn rack_of(&self, gear: Role) -> &Self {
        self.racks.as_ref().map_or(self, |racks| &racks[gear])
    }

    /// The teeth that the gears' racks were recovered from. One that both share comes twice.
    #[inline]
    pub(crate) fn given_teeth(&self) -> impl Iterator<Item = &GivenTooth> {
        Role::BOTH
            .into_iter()
            .filter_map(|gear| self.rack_of(gear).shape.tooth.as_deref())
    }

    /// The tooling that a design would have whose `[rack]` is the wheel's. `None` unless a gear has its own rack.
    pub fn wheel_rack(&self) -> Option<&Self> {
        self.racks.as_ref().map(|racks| &racks.wheel)
    }

    /// A gear's own key for this key of `[rack]` if that gear has a rack of its own, and otherwise the key itself.
    pub(crate) fn key_for(&self, gear: Role, key: Key) -> Key {
        let has_own_rack = self.setting(Key::Rack(gear, Cutting::Kind)).is_some();
        key.within(RackTable::Own(gear))
            .filter(|_| has_own_rack)
            .unwrap_or(key)
    }

    /// The value that a key ended up with.
    pub(crate) fn setting(&self, key: Key) -> Option<&Value> {
        let found = self.settings.iter().find(|(own, _)| *own == key);
        found.map(|(_, value)| value)
    }

    /// The flank.
    pub fn rack(&self) -> &dyn Rack {
        self.shape.rack.as_ref()
    }

    /// The tool that cuts the pinion.
    pub fn pinion_tool(&self) -> &Tool {
        &self.tools.pinion
    }

    /// The tool that cuts the wheel. Its flank is the mirror of its rack's.
    pub fn wheel_tool(&self) -> &Tool {
        &self.tools.wheel
    }

    /// The height at which an evolute flank ends in a cusp, in modules.
    pub fn cusp_height(&self) -> Option<f64> {
        self.shape.cusp
    }

    /// Refuses a tool that comes to a point. A search calls this to keep away from such designs.
    pub(crate) fn require_tip(&self) -> Result<()> {
        if self.tools.iter().any(|tool| tool.is_pointed()) {
            let message = "the tool comes to a point, and a search keeps away from that";
            return Err(Problem::about(self.width_key.name(), message).into());
        }
        Ok(())
    }

    /// Its keys, without the defaults that depend on other keys.
    pub(super) fn as_given(&self) -> Design {
        let mut design = self.design();
        self.open_defaults(&mut design);
        design
    }

    /// Removes from a design the defaults that depend on other keys, so that they are computed again.
    pub(super) fn open_defaults(&self, design: &mut Design) {
        self.derived.iter().for_each(|&key| design.clear(key));
    }

    /// Its keys, with every default filled in.
    pub fn design(&self) -> Design {
        let mut design = Design::new();
        self.settings
            .iter()
            .for_each(|(key, value)| _ = design.put(*key, value.clone()));
        let back = self.back.iter().map(|back| (back.kind, &back.shape));
        let custom = [(self.kind, &self.shape)]
            .into_iter()
            .chain(back)
            .find(|(kind, _)| *kind == Kind::Custom.as_str());
        design.custom = custom.map(|(_, shape)| shape.rack.clone());
        if let (None, Some(wheel)) = (&design.custom, self.wheel_rack()) {
            design.custom = wheel.design().custom;
        }
        design
    }

    /// The width of the narrower tool's tip, before rounding.
    pub(crate) fn tip_width(&self) -> f64 {
        tip_width(&self.tools, self.back.as_ref())
    }

    #[inline]
    pub(crate) fn flank(&self) -> &Flank {
        self.tools.pinion.flank()
    }
}

/// The width of the narrower of the two tool tips. The tool of each flank is symmetric, so the width of an asymmetric
/// tool is the mean of the two.
fn tip_width(tools: &PerGear<Arc<Tool>>, back: Option<&Back>) -> f64 {
    let other = back.map_or(tools, |back| &back.tools);
    let width = |gear: Role| 0.5 * (tools[gear].tip_width() + other[gear].tip_width());
    width(Role::Pinion).min(width(Role::Wheel))
}

/// The warning for tools whose tips are a knife edge, or that end in a point.
pub(super) fn thin_tool(tools: &PerGear<Arc<Tool>>, tip_width: f64) -> Option<Warning> {
    const HARM: &str = "such a cutter is frail, and leaves a notch that raises the root stress";
    let missing_depth = |gear: Role| tools[gear].reach() - tools[gear].depth();
    let shallower = Role::wheel_if(missing_depth(Role::Wheel) > missing_depth(Role::Pinion));
    let tool = &tools[shallower];
    let message = if tool.is_pointed() {
        let alike = (tools.pinion.depth() - tools.wheel.depth()).abs() < 1e-9;
        let whose = if alike {
            String::new()
        } else {
            format!("{}'s ", shallower.name())
        };
        format!(
            "the {whose}tool comes to a point at a depth of {:.4} modules, short of {:.4}, and cuts a V \
             root there: {HARM}",
            tool.depth(),
            tool.reach()
        )
    } else if tip_width < THIN_TOOL {
        format!(
            "the tool's tips are under {THIN_TOOL} modules wide, with a radius of {:.3}: {HARM}",
            tool.corner_radius()
        )
    } else {
        return None;
    };
    Some(Warning::new("thin_tool", message))
}

/// Reads the tools' heights, tip radii and thickness.
fn read_proportions(reader: &mut Reader) -> Proportions {
    let mut sizes = Proportions::default();
    sizes.addendum = reader.take_number(Key::Addendum);
    sizes.clearance = reader.take_number(Key::Clearance);
    sizes.corner_radius = reader.optional(Key::ToolRadius);
    sizes.thickness = reader.optional(Key::Thickness);
    sizes.own_depths = Role::BOTH.map(|gear| reader.take_optional(Property::Dedendum.of(gear)));
    sizes.own_corner_radii =
        Role::BOTH.map(|gear| reader.take_optional(Property::ToolRadius.of(gear)));
    sizes
}

fn read_relief(reader: &mut Reader) -> Option<Relief> {
    let zone = match reader.take(Key::Relief)? {
        Value::List(heights) => ReliefZone::Heights([heights[0], heights[1]]),
        word if word.as_text() == Some("double-convex") => ReliefZone::DoubleConvex,
        _ => {
            if reader.design.has(Key::ReliefDepth) {
                reader.refuse(
                    Key::ReliefDepth,
                    "there is no relief to cut: give relief too",
                );
            }
            return None;
        }
    };
    let depth = reader.take_number(Key::ReliefDepth);
    Some(Relief { zone, depth })
}

/// The key that sets the width of the tool's tip.
fn width_key(design: &Design, kind: Kind) -> Key {
    [Key::Thickness, Key::Addendum]
        .into_iter()
        .find(|&key| design.has(key))
        .unwrap_or(kind.shaping_key(design))
}

/// Reports a tool's fault as a problem with the key that would mend it.
fn explain(fault: Fault, reader: &mut Reader, kind: Kind) -> Error {
    let design = reader.design;
    match fault {
        Fault::CornerRadius { own, .. } => reader.fail(
            own.map_or(Key::ToolRadius, |gear| {
                Property::ToolRadius.of(Role::BOTH[gear])
            }),
            fault.to_string(),
        ),
        Fault::PointedTool { .. } if design.has(Key::Thickness) => reader.fail(
            Key::Thickness,
            "leaves one gear no tooth spaces: leave it out",
        ),
        other => blame(other, reader, kind.shaping_key(design)),
    }
}
