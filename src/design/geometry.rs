//! Two blanks, and where they stand.
//!
//! A ring's teeth and radii are negative, as in ISO 21771. A rack has zero teeth, and its radii are heights above its
//! pitch line. Each gear's [`Frame`] lets one formula serve external gears, rings and racks.

use super::given::Design;
use super::key::{Key, Property};
use super::reader::{Reader, Settings};
pub use super::sizes::Sizes;
use super::tooling::Tooling;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::working::Involutes;
pub use evolute_profiles::working::{arc_inv, inv};
use evolute_profiles::{Blank, Frame};
use std::f64::consts::PI;

/// The pair in the transverse section, in normal modules.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Geometry {
    pub sizes: Sizes,
    pub frames: PerGear<Frame>,
    pub shifts: PerGear<f64>,
    /// 1/cos β.
    pub sec_helix: f64,
    /// Working radii over reference radii. It is 1 unless x1 + x2 moves two involutes apart.
    pub working_ratio: f64,
    /// Offsets of the rack that rolls on the working circles, over the tool's normal ones.
    pub working_stretch: f64,
    /// The working radii.
    pub radii: PerGear<f64>,
    /// The blanks' tip radii.
    pub tips: PerGear<f64>,
    /// How much each tip is shorter than the full addendum, through tip shortening or its own tip diameter.
    pub shortenings: PerGear<f64>,
    /// How much further out of mesh the gears are mounted, in mm.
    pub center_error: f64,
    /// Whether these are two external gears with symmetric teeth and the rack's own heights. Only for those is it
    /// known without cutting the teeth that each clears the other.
    pub is_ordinary: bool,
}

impl Geometry {
    /// Places the blanks of `sizes`, which were read from `design`, for this tooling.
    #[inline]
    pub fn new(design: &Design, sizes: Sizes, tooling: &Tooling) -> Result<Self> {
        let reader = &mut Reader::new(design);
        let stretch = if sizes.helix_degrees == 0.0 {
            1.0
        } else {
            sizes.helix_degrees.to_radians().cos().recip()
        };
        let references = sizes.teeth.map(|teeth| 0.5 * teeth * stretch);
        let frames = sizes.teeth.map(|teeth| Frame::of(teeth as i32));
        let involutes = Involutes {
            slopes: tooling.slopes(),
            stretch,
            teeth: sizes.teeth.pinion + sizes.teeth.wheel,
        };
        let shifts = match frames.wheel {
            Frame::Rack => rack_shifts(reader, &sizes, references.pinion)?,
            _ => read_shifts(reader, &sizes, tooling, &involutes)?,
        };
        let sum = shifts.pinion + shifts.wheel;
        let working_ratio = if sum == 0.0 {
            1.0
        } else {
            read_working_ratio(reader, &involutes, sum)?
        };
        // In a ring pair the same formula would lengthen the tips.
        let shortening = if sizes.tip_shortening {
            (sum - (working_ratio - 1.0) * (references.pinion + references.wheel)).max(0.0)
        } else {
            0.0
        };
        let addendum = tooling.tools.pinion.addendum();
        let mut shortenings = PerGear::both(shortening);
        for gear in Role::BOTH {
            let circles = Circles {
                gear,
                frame: frames[gear],
                reference: references[gear],
                shift: shifts[gear],
            };
            circles.check_axis(reader, tooling, stretch);
            if let Some(diameter) = sizes.tip_diameters[gear] {
                shortenings[gear] =
                    addendum - circles.own_tip_height(reader, &sizes, tooling, diameter);
            }
        }
        check_flank_remains(reader, &sizes, tooling, shortening);
        reader.finish()?;
        let mut geometry = Self {
            sizes,
            center_error: 0.0,
            frames,
            shifts,
            sec_helix: stretch,
            working_ratio,
            working_stretch: stretch,
            radii: references.map(|reference| reference * working_ratio),
            tips: PerGear::from_fn(|gear| {
                references[gear] + shifts[gear] + addendum - shortenings[gear]
            }),
            shortenings,
            is_ordinary: frames.wheel == Frame::External
                && tooling.is_symmetric()
                && !tooling.has_own_tools
                && sizes.tip_diameters == PerGear::both(None),
        };
        geometry.center_error = geometry.read_center_error(reader)?;
        Ok(geometry.for_flank(tooling.slope))
    }

    /// The center error in mm, from whichever key gives it.
    #[inline]
    fn read_center_error(&self, reader: &mut Reader) -> Result<f64> {
        let Some(mounted) = reader.optional(Key::MountedDistance) else {
            let error = reader.number(Key::CenterError);
            return reader.finish().map(|()| error);
        };
        let nominal = self.center_distance_mm(0.0);
        // A pinion leaves the mesh with a ring by coming nearer to its axis.
        let outward = if self.frames.wheel == Frame::Ring {
            -1.0
        } else {
            1.0
        };
        let error = outward * (mounted - nominal);
        if error.abs() > self.sizes.module {
            let message = format!(
                "must be within one module of the center distance, which is {nominal:.4} mm"
            );
            return Err(reader.fail(Key::MountedDistance, message));
        }
        let is_rounding = error.abs() < 1e-12 * nominal;
        Ok(if is_rounding { 0.0 } else { error })
    }

    /// The sum of the working radii. It is the center distance of external gears, and minus that of a ring pair.
    /// A center error that opens the backlash adds to it.
    #[inline]
    pub fn distance(&self) -> f64 {
        self.radii.sum()
    }

    /// The center distance in mm with a center `error` in mm. A rack's is that of its datum line.
    pub fn center_distance_mm(&self, error: f64) -> f64 {
        let is_rack = self.frames.wheel == Frame::Rack;
        let to_datum = if is_rack { self.shifts.pinion } else { 0.0 };
        ((self.distance() + to_datum) * self.sizes.module + error).abs()
    }

    /// The same pair for a flank of this slope, which on the working circles has cos αw = cos α/working_ratio.
    #[inline]
    pub fn for_flank(mut self, slope: f64) -> Self {
        if self.working_ratio != 1.0 {
            let working = ((slope * self.sec_helix).atan().cos() / self.working_ratio).acos();
            self.working_stretch = working.tan() / slope;
        }
        self
    }

    /// A gear's reference radius.
    #[inline]
    pub fn reference(&self, gear: Role) -> f64 {
        self.radii[gear] / self.working_ratio
    }

    /// The travel for a unit of a gear's angle: the size of its working radius, or one for a rack.
    #[inline]
    pub fn arm(&self, gear: Role) -> f64 {
        self.frames[gear].arm(self.radii[gear])
    }

    /// The curvatures of the working circles: negative for a ring, and zero for a rack.
    #[inline]
    pub fn curvatures(&self) -> PerGear<f64> {
        PerGear::from_fn(|gear| self.frames[gear].curvature(self.radii[gear]))
    }

    /// The diameter in mm at one of a gear's radii. A rack's is infinite.
    #[inline]
    pub fn diameter_mm(&self, gear: Role, radius: f64) -> f64 {
        match self.frames[gear] {
            Frame::Rack => f64::INFINITY,
            _ => 2.0 * self.sizes.module * radius.abs(),
        }
    }

    /// One of a gear's radii in words, for a message.
    pub fn place(&self, gear: Role, radius: f64) -> String {
        match self.frames[gear] {
            Frame::Rack => format!(
                "a height of {:.3} mm over its datum line",
                self.sizes.module * (radius - self.shifts[gear])
            ),
            _ => format!("a diameter of {:.3} mm", self.diameter_mm(gear, radius)),
        }
    }

    /// The pitch on the working circles.
    #[inline]
    pub fn pitch(&self) -> f64 {
        PI * self.sec_helix * self.working_ratio
    }

    /// tan β on the working cylinders, whatever the hand.
    #[inline]
    pub fn tan_helix(&self) -> f64 {
        if self.sizes.helix_degrees == 0.0 {
            0.0
        } else {
            self.sizes.helix_degrees.to_radians().tan().abs() * self.working_ratio
        }
    }

    /// The rack's travel from the moment that one face touches until the other does.
    #[inline]
    pub fn face_advance(&self) -> f64 {
        self.tan_helix() * self.sizes.face_width / self.sizes.module
    }

    /// The tip circle that ends the nominal path: the blank's, less `tip_rounding`.
    #[inline]
    pub fn active_tip(&self, gear: Role) -> f64 {
        self.tips[gear] - self.sizes.tip_rounding
    }

    #[inline]
    pub fn blank(&self, gear: Role) -> Blank {
        let mut blank = Blank::new(self.sizes.teeth[gear] as i32);
        blank.shift = self.shifts[gear];
        blank.helix_angle =
            self.sizes.helix_degrees.to_radians() * if gear == Role::Pinion { 1.0 } else { -1.0 };
        blank.tip_shortening = self.shortenings[gear];
        blank.thinning = 0.5 * self.sizes.backlash / (self.sizes.module * self.working_ratio);
        blank
    }

    pub fn settings(&self, is_symmetric: bool) -> Settings {
        let sizes = &self.sizes;
        let numbers = [
            (Key::Module, sizes.module),
            (Key::Z1, sizes.teeth.pinion),
            (Key::X1, self.shifts.pinion),
            (Key::HelixAngle, sizes.helix_degrees),
            (Key::FaceWidth, sizes.face_width),
            (Key::TipRounding, sizes.tip_rounding),
            (Key::EdgeRadius, sizes.edge_radius),
            (Key::Backlash, sizes.backlash),
        ];
        let optional = [
            (
                Key::X2,
                Some(self.shifts.wheel).filter(|_| self.frames.wheel != Frame::Rack),
            ),
            (
                Property::TipDiameter.of(Role::Pinion),
                sizes.tip_diameters.pinion,
            ),
            (
                Property::TipDiameter.of(Role::Wheel),
                sizes.tip_diameters.wheel,
            ),
        ];
        let optional = optional
            .into_iter()
            .filter_map(|(key, number)| Some((key, number?)));
        let flank = if sizes.works_on_coast {
            "coast"
        } else {
            "drive"
        };
        let numbers = numbers
            .into_iter()
            .chain(optional)
            .map(|(key, number)| (key, number.into()));
        numbers
            .chain([
                (Key::Z2, sizes.wheel_teeth()),
                (Key::TipShortening, sizes.tip_shortening.into()),
            ])
            .chain((!is_symmetric).then(|| (Key::WorkingFlank, flank.into())))
            .collect()
    }
}

/// One gear's reference circle, and the shift from it to the datum line of its tool.
struct Circles {
    gear: Role,
    frame: Frame,
    reference: f64,
    shift: f64,
}

impl Circles {
    #[inline]
    fn datum(&self) -> f64 {
        self.reference + self.shift
    }

    /// Refuses a gear whose spaces, or a ring whose teeth, would reach its axis.
    #[inline]
    fn check_axis(&self, reader: &mut Reader, tooling: &Tooling, stretch: f64) {
        let key = [Key::Z1, Key::Z2][self.gear];
        let depth = tooling.tools[self.gear].depth();
        if self.frame == Frame::External && self.datum() <= depth {
            let least = (2.0 * (depth - self.shift) / stretch).floor() + 1.0;
            let message = format!(
                "the tool would reach the {}'s axis: use {least} teeth or more",
                self.gear.name()
            );
            reader.refuse(key, message);
        } else if self.frame == Frame::Ring && self.datum() + tooling.tools.pinion.addendum() >= 0.0
        {
            reader.refuse(key, "the ring's teeth would reach its axis: give it more");
        }
    }

    /// The height of the gear's own tip circle over the datum line. One that is far from the usual height is refused.
    #[cold]
    fn own_tip_height(
        &self,
        reader: &mut Reader,
        sizes: &Sizes,
        tooling: &Tooling,
        diameter_mm: f64,
    ) -> f64 {
        let key = Property::TipDiameter.of(self.gear);
        let addendum = tooling.tools.pinion.addendum();
        let lowest = sizes.tip_rounding - 0.9 * tooling.tools[self.gear].depth().min(addendum);
        let highest = 2.0 * addendum + 1.0;
        let height = self.frame.lean(0.5 * diameter_mm / sizes.module) - self.datum();
        let diameter_at = |height: f64| 2.0 * sizes.module * (self.datum() + height).abs();
        if self.frame == Frame::Rack {
            reader.refuse(key, "a rack has no diameter: its tips follow the addendum");
        } else if !(lowest..=highest).contains(&height)
            || diameter_at(height) < 1e-3 * diameter_at(0.0)
        {
            let [one, other] = [lowest, highest].map(diameter_at);
            let message = format!(
                "must be from {:.3} to {:.3} mm for these teeth and this shift",
                one.min(other),
                one.max(other)
            );
            reader.refuse(key, message);
        }
        height
    }
}

/// Refuses a tip `shortening` and a tip rounding that together take the whole flank.
#[inline]
fn check_flank_remains(reader: &mut Reader, sizes: &Sizes, tooling: &Tooling, shortening: f64) {
    let addendum = tooling.tools.pinion.addendum();
    let depth = tooling
        .tools
        .pinion
        .depth()
        .min(tooling.tools.wheel.depth());
    let flank_height = addendum + depth.min(addendum);
    if shortening + sizes.tip_rounding >= flank_height {
        let key = if sizes.tip_rounding > shortening {
            Key::TipRounding
        } else {
            Key::TipShortening
        };
        let message = format!(
            "leaves nothing of a flank that is {} modules high",
            flank_height as f32
        );
        reader.refuse(key, message);
    }
}

/// The working radii over the reference radii of two involutes whose shifts have this `sum`.
fn read_working_ratio(reader: &mut Reader, involutes: &Involutes, sum: f64) -> Result<f64> {
    involutes.spread(sum)?.ok_or_else(|| {
        let limit = 1e4 * involutes.shift_sum(involutes.least_spread()) * (1.0 - 2e-6);
        let (limit, side) = if involutes.teeth > 0.0 {
            (limit.ceil(), "more")
        } else {
            (limit.floor(), "less")
        };
        let message = format!(
            "x1 + x2 = {sum:.4} leaves no working pressure angle: keep it at {:.4} or {side}",
            limit / 1e4
        );
        reader.fail(sum_key(reader.design), message)
    })
}

/// The shifts of a pinion and a rack. The rack stands off by the pinion's shift, which keeps any flank conjugate.
/// The center distance is that of the rack's datum line.
fn rack_shifts(reader: &mut Reader, sizes: &Sizes, radius: f64) -> Result<PerGear<f64>> {
    let of_distance = sizes
        .center_distance
        .map(|distance| distance / sizes.module - radius);
    let x1 = of_distance.or(sizes.shifts.pinion).unwrap_or(0.0);
    if x1.abs() > 10.0
        || sizes
            .shifts
            .pinion
            .is_some_and(|given| (given - x1).abs() > 1e-4)
    {
        let message = format!(
            "puts the rack's datum line where x1 = {x1:.6} would: give one of the two, with x1 within ±10"
        );
        return Err(reader.fail(Key::CenterDistance, message));
    }
    for (key, given) in [
        (Key::X2, sizes.shifts.wheel),
        (Key::ShiftSum, sizes.shift_sum),
    ] {
        if given.is_some_and(|shift| {
            shift != 0.0 && (key == Key::ShiftSum || (shift + x1).abs() > 1e-9)
        }) {
            return Err(reader.fail(
                key,
                "a rack has no shift of its own: it stands off by x1. Leave this out",
            ));
        }
    }
    Ok(PerGear::new(x1, 0.0 - x1))
}

/// The key that sets x1 + x2.
fn sum_key(design: &Design) -> Key {
    [Key::CenterDistance, Key::ShiftSum, Key::X2]
        .into_iter()
        .find(|&key| design.has(key))
        .unwrap_or(Key::X1)
}

/// The sum x1 + x2, if the design gives it directly or through the center distance.
#[inline]
fn read_shift_sum(
    reader: &mut Reader,
    sizes: &Sizes,
    tooling: &Tooling,
    involutes: &Involutes,
) -> Result<Option<f64>> {
    // A center distance is usually printed to a micrometre.
    const PRINTED: f64 = 5e-4;
    let straight = tooling.is_straight();
    let stretch = involutes.stretch;
    let standard = 0.5 * involutes.teeth.abs() * stretch * sizes.module;
    Ok(match sizes.center_distance {
        None => sizes.shift_sum,
        Some(distance)
            if (distance - standard).abs() <= if straight { 1e-12 * standard } else { PRINTED } =>
        {
            Some(0.0)
        }
        Some(distance) if !straight => {
            let helix = (standard / stretch / distance).acos().to_degrees();
            let by_helix = if helix <= 60.0 && sizes.transverse_module.is_none() {
                format!(
                    "Use helix_angle = {:.7}, change",
                    helix.copysign(sizes.helix_degrees)
                )
            } else {
                "Change".into()
            };
            let message = format!(
                "only an involute stays conjugate at another center distance than {standard:.4} mm. \
                 {by_helix} the teeth, or study the difference with center_error in its place"
            );
            return Err(reader.fail(Key::CenterDistance, message));
        }
        Some(distance) => {
            let sum = involutes.shift_sum(distance / standard);
            if sum.is_nan() || sum.abs() > 20.0 {
                let message = format!(
                    "no shift gives that; with none, these gears stand {standard:.4} mm apart"
                );
                return Err(reader.fail(Key::CenterDistance, message));
            }
            Some(sum)
        }
    })
}

/// The shifts x1 and x2 of a pair whose wheel is no rack.
#[inline]
fn read_shifts(
    reader: &mut Reader,
    sizes: &Sizes,
    tooling: &Tooling,
    involutes: &Involutes,
) -> Result<PerGear<f64>> {
    let design = reader.design;
    let sum = read_shift_sum(reader, sizes, tooling, involutes)?;
    let [x1, x2] = match (sizes.shifts.into_array(), sum) {
        ([x1, x2], None) => [x1.unwrap_or(0.0), x2.unwrap_or(0.0)],
        ([x1, None], Some(sum)) => [x1.unwrap_or(0.0), sum - x1.unwrap_or(0.0)],
        ([None, Some(x2)], Some(sum)) => [sum - x2, x2],
        ([Some(x1), Some(x2)], Some(sum)) if (x1 + x2 - sum).abs() < 1e-4 => [x1, sum - x1],
        (_, Some(sum)) => {
            return Err(reader.fail(
                sum_key(design),
                format!("needs x1 + x2 = {sum:.6}: leave out one of the shifts"),
            ));
        }
    };
    if x1.abs().max(x2.abs()) > 10.0 {
        return Err(reader.fail(
            sum_key(design),
            format!("gives shifts of {x1:.3} and {x2:.3}; each must be within ±10"),
        ));
    }
    if (x1 + x2).abs() < 1e-12 {
        return Ok(PerGear::new(x1, -x1));
    }
    if !tooling.is_straight() {
        let message = format!(
            "x1 + x2 = {:.6}, and only an involute stays conjugate unless it is 0: use x2 = {}, or shift_sum = 0 with one shift only",
            x1 + x2,
            0.0 - x1
        );
        return Err(reader.fail(sum_key(design), message));
    }
    Ok(PerGear::new(x1, x2))
}
