//! Two blanks, and where they stand.
//!
//! A ring's teeth and radii are negative, as in ISO 21771. A rack has zero teeth, and its radii are heights above its
//! pitch line. Each gear's [`Frame`] lets one formula serve external gears, rings and racks.

use super::given::Design;
use super::key::{Key, Property};
use super::reader::{Reader, Settings};
pub use super::sizes::Sizes;
use super::standing::Standing;
use super::tooling::Tooling;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use crate::unloaded::Placement;
pub use evolute_profiles::working::{arc_inv, inv};
use evolute_profiles::{Blank, Frame};
use std::f64::consts::PI;

/// A face advance under this many modules is a spur gear's: differences across the face would be rounding.
const LEAST_ADVANCE: f64 = 1e-7;

/// The pair in the transverse section, in normal modules.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Geometry {
    pub sizes: Sizes,
    pub frames: PerGear<Frame>,
    /// A rack's is the height of its datum line above the line that rolls on the pinion.
    pub shifts: PerGear<f64>,
    /// Whether the flanks turn the wheel at a constant ratio, so that one rack rolls between them.
    pub is_conjugate: bool,
    /// 1/cos β.
    pub sec_helix: f64,
    /// Working radii over reference radii. It is 1 if the gears stand at the sum of those.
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
    /// Whether these are two conjugate external gears with symmetric teeth and the rack's own heights. Only for those is it
    /// known without cutting the teeth that each clears the other.
    pub is_ordinary: bool,
}

impl Geometry {
    /// Places the blanks of `sizes`, which were read from `design`, for this tooling. It has no center error yet.
    #[inline]
    pub fn new(
        design: &Design,
        sizes: Sizes,
        tooling: &Tooling,
        standing: Standing,
    ) -> Result<Self> {
        let reader = &mut Reader::new(design);
        let Standing {
            shifts,
            working_ratio,
            is_conjugate,
        } = standing;
        let stretch = sizes.sec_helix;
        let references = sizes.references();
        let frames = sizes.teeth.map(|teeth| Frame::of(teeth as i32));
        let sum = shifts.sum();
        // In a ring pair the same formula would lengthen the tips.
        let shortening = if sizes.tip_shortening {
            (sum - (working_ratio - 1.0) * (references.pinion + references.wheel)).max(0.0)
        } else {
            0.0
        };
        let addenda = tooling.tools.each_ref().map(|tool| tool.addendum());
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
                    addenda[gear] - circles.own_tip_height(reader, &sizes, tooling, diameter);
            }
        }
        check_flank_remains(reader, &sizes, tooling, shortening);
        reader.finish()?;
        let geometry = Self {
            is_conjugate,
            sizes,
            center_error: 0.0,
            frames,
            shifts,
            sec_helix: stretch,
            working_ratio,
            working_stretch: stretch,
            radii: references.map(|reference| reference * working_ratio),
            tips: PerGear::from_fn(|gear| {
                references[gear] + shifts[gear] + addenda[gear] - shortenings[gear]
            }),
            shortenings,
            is_ordinary: is_conjugate
                && frames.wheel == Frame::External
                && tooling.is_symmetric()
                && !tooling.has_own_tools
                && tooling.drawn_teeth().next().is_none()
                && sizes.tip_diameters == PerGear::both(None),
        };
        Ok(geometry.for_flank(tooling.slope))
    }

    /// The same gears, with the center error that a design gives them.
    #[inline]
    pub fn mounted_as(mut self, design: &Design) -> Result<Self> {
        self.center_error = self.read_center_error(&mut Reader::new(design))?;
        Ok(self)
    }

    /// The shifts as a design gives them. A rack's is then −x1, wherever it stands.
    pub fn written_shifts(&self) -> PerGear<f64> {
        match self.frames.wheel {
            Frame::Rack => PerGear::new(self.shifts.pinion, 0.0 - self.shifts.pinion),
            _ => self.shifts,
        }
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
        let to_datum = if is_rack { -self.shifts.wheel } else { 0.0 };
        ((self.distance() + to_datum) * self.sizes.module + error).abs()
    }

    /// The same pair for a flank of this slope, which on the working circles has cos αw = cos α/working_ratio.
    #[inline]
    pub fn for_flank(mut self, slope: f64) -> Self {
        if self.working_ratio != 1.0 && self.is_conjugate {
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

    #[inline]
    pub fn is_spur(&self) -> bool {
        self.face_advance() < LEAST_ADVANCE
    }

    /// Where the aligned gears stand with a center error in mm, if their teeth have these angles at a travel of zero.
    pub fn placement(&self, at_rest: PerGear<f64>, center_error: f64) -> Placement {
        Placement {
            arms: PerGear::from_fn(|gear| self.arm(gear)),
            distance: self.distance() + center_error / self.sizes.module,
            at_rest,
            pitch: self.pitch(),
            advance: if self.is_spur() {
                0.0
            } else {
                self.face_advance()
            },
            misalignment: 0.0,
        }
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
        } else if self.frame == Frame::Ring && self.datum() + tooling.tools.wheel.addendum() >= 0.0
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
        let addendum = tooling.tools[self.gear].addendum();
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
    let addendum = tooling.tools.each_ref().map(|tool| tool.addendum()).min();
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
