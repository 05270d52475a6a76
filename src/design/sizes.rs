//! The keys of the `[pair]` section, and the blanks' own, checked among themselves.

use super::form::{MAX_TEETH, RACK};
use super::given::Design;
use super::key::{Key, MODULE_KEYS, Mate, Property};
use super::reader::Reader;
use crate::error::Result;
use crate::per_gear::PerGear;
use crate::value::Value;

/// The `[pair]` keys, resolved among themselves.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sizes {
    pub module: f64,
    /// A ring's are negative, and a rack has zero.
    pub teeth: PerGear<f64>,
    /// The `ratio` asked for, if z2 had to be rounded.
    pub rounded_ratio: Option<f64>,
    pub helix_degrees: f64,
    /// 1/cos β.
    pub(super) sec_helix: f64,
    pub face_width: f64,
    pub tip_rounding: f64,
    pub edge_radius: f64,
    pub tip_shortening: bool,
    pub backlash: f64,
    pub works_on_coast: bool,
    pub tip_diameters: PerGear<Option<f64>>,
    pub cutter_teeth: Option<f64>,
    pub cutter_shift: Option<f64>,
    ratio: Option<f64>,
    pub(super) transverse_module: Option<f64>,
    pub(super) shifts: PerGear<Option<f64>>,
    pub(super) shift_sum: Option<f64>,
    pub(super) center_distance: Option<f64>,
}

impl Sizes {
    #[inline]
    pub fn read(design: &Design) -> Result<Self> {
        let reader = &mut Reader::new(design);
        let module = read_module(reader);
        reader.at_most_one(Key::Z2, Key::Ratio);
        reader.at_most_one(Key::ShiftSum, Key::CenterDistance);
        let z1 = reader.number(Key::Z1);
        let ratio = reader.optional(Key::Ratio);
        let z2 = read_wheel(reader, z1, ratio);
        let helix_degrees = reader.number(Key::HelixAngle);
        let sizes = Self {
            module,
            teeth: PerGear::new(z1, z2),
            rounded_ratio: ratio.filter(|ratio| (z1 * ratio - z2).abs() > 1e-6),
            helix_degrees,
            sec_helix: if helix_degrees == 0.0 {
                1.0
            } else {
                helix_degrees.to_radians().cos().recip()
            },
            face_width: reader.optional(Key::FaceWidth).unwrap_or(10.0 * module),
            tip_rounding: reader.number(Key::TipRounding),
            edge_radius: reader.number(Key::EdgeRadius),
            tip_shortening: reader.number(Key::TipShortening) == 1.0,
            backlash: reader.number(Key::Backlash),
            works_on_coast: reader.given(Key::WorkingFlank).and_then(Value::as_text)
                == Some("coast"),
            tip_diameters: PerGear::from_fn(|gear| reader.optional(Property::TipDiameter.of(gear))),
            cutter_teeth: reader.optional(Key::Wheel(Mate::CutterTeeth)),
            cutter_shift: reader.optional(Key::Wheel(Mate::CutterShift)),
            ratio,
            transverse_module: reader.optional(Key::TransverseModule),
            shifts: PerGear::new(reader.optional(Key::X1), reader.optional(Key::X2)),
            shift_sum: reader.optional(Key::ShiftSum),
            center_distance: reader.optional(Key::CenterDistance),
        };
        reader.at_most_one(Key::CenterError, Key::MountedDistance);
        let center_error = reader.number(Key::CenterError);
        if sizes.edge_radius > 0.0 && sizes.tip_rounding > 0.0 {
            reader.refuse(
                Key::EdgeRadius,
                "rounds the tips, and tip_rounding stands in for such a rounding: set one of them to 0",
            );
        }
        // These lengths are in mm, but their limits are multiples of the module.
        for (key, length, modules) in [
            (Key::FaceWidth, sizes.face_width, 2000.0),
            (Key::Backlash, sizes.backlash, 1.0),
            (Key::CenterError, center_error.abs(), 1.0),
        ] {
            if length > modules * module {
                let most = modules * module;
                reader.refuse(
                    key,
                    format!(
                        "must be at most {most} mm, which is {modules} × the module. Is it in µm?"
                    ),
                );
            }
        }
        reader.finish().map(|()| sizes)
    }

    /// The reference radii in modules. A ring's is negative, and a rack's is zero.
    #[inline]
    pub(super) fn references(&self) -> PerGear<f64> {
        self.teeth.map(|teeth| 0.5 * teeth * self.sec_helix)
    }

    #[inline]
    pub(super) fn has_rack(&self) -> bool {
        self.teeth.wheel == 0.0
    }

    /// The same sizes with these shifts given, and no sum or distance. A rack's own is left out.
    pub(super) fn with_shifts(self, shifts: PerGear<f64>) -> Self {
        Self {
            shifts: PerGear::new(
                Some(shifts.pinion),
                Some(shifts.wheel).filter(|_| !self.has_rack()),
            ),
            shift_sum: None,
            center_distance: None,
            ..self
        }
    }

    /// The wheel's teeth as they are written.
    pub fn wheel_teeth(&self) -> Value {
        if self.teeth.wheel == 0.0 {
            RACK.into()
        } else {
            self.teeth.wheel.into()
        }
    }

    /// Puts the module, the teeth and the shifts of a resolved design back as they were given.
    pub(super) fn open_defaults(&self, design: &mut Design) {
        if self.ratio.is_some() {
            design.clear(Key::Z2);
        }
        if let Some(module) = self.transverse_module {
            design.replace(Key::TransverseModule, module.into());
        }
        let given = [
            (Key::Wheel(Mate::CutterTeeth), self.cutter_teeth),
            (Key::Wheel(Mate::CutterShift), self.cutter_shift),
            (Key::Ratio, self.ratio),
            (Key::X1, self.shifts.pinion),
            (Key::X2, self.shifts.wheel),
            (Key::ShiftSum, self.shift_sum),
            (Key::CenterDistance, self.center_distance),
        ];
        for (key, number) in given {
            match number {
                Some(number) => _ = design.put(key, number.into()),
                None => design.clear(key),
            }
        }
    }
}

/// The normal module, from whichever key gives it.
#[inline]
fn read_module(reader: &mut Reader) -> f64 {
    let design = reader.design;
    let mut given = MODULE_KEYS.into_iter().filter(|&key| design.has(key));
    let key = given.next().unwrap_or(Key::Module);
    given.for_each(|other| reader.at_most_one(key, other));
    // This is the default if no key is given, and NaN if the value was refused.
    let number = reader.number(key);
    design.given_module().unwrap_or(number)
}

/// The wheel's teeth, from `z2` or from the ratio.
#[inline]
fn read_wheel(reader: &mut Reader, z1: f64, ratio: Option<f64>) -> f64 {
    let (key, z2) = if reader.design.has(Key::Ratio) {
        (Key::Ratio, (z1 * ratio.unwrap_or(f64::NAN)).round())
    } else {
        match reader.required(Key::Z2) {
            Some(Value::Text(_)) => return 0.0,
            count => (
                Key::Z2,
                count.and_then(Value::as_number).unwrap_or(f64::NAN),
            ),
        }
    };
    if z2 == 0.0 || z2.abs() > MAX_TEETH {
        reader.refuse(
            key,
            format!(
                "gives z2 = {z2}, which must be from 1 to {MAX_TEETH}, or minus that for a ring"
            ),
        );
    } else if z2 < 0.0 && -z2 <= z1 {
        reader.refuse(
            key,
            format!("a ring needs more teeth than its pinion, which has {z1}"),
        );
    }
    z2
}
