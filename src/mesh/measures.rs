//! How an involute gear is checked in the shop: the span over some teeth, and the size over two pins.

use crate::design::Pair;
use crate::design::geometry::{arc_inv, inv};
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::Tooth;
use std::f64::consts::PI;

/// The usual pins for external gears and for rings, in modules.
const USUAL_PINS: [f64; 2] = [1.728, 1.68];

/// The shop measures of an involute gear, with its backlash allowance taken off.
///
/// A ring's spaces have the shape of an external gear's teeth, so its span is taken over spaces, and its pins are
/// measured between.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The circle that the involute unwinds from.
    pub base_diameter_mm: f64,
    /// The number of teeth that the span is taken over.
    pub spanned_teeth: u32,
    /// The base tangent length over those teeth. `None` if the anvils would miss the flanks or the face.
    pub span_mm: Option<f64>,
    /// The diameter of the pins; for a helical gear, of the balls.
    pub pin_diameter_mm: f64,
    /// The size over two of them. `None` if they would miss the flanks, or sink under the tips.
    pub over_pins_mm: Option<f64>,
    /// The face width that the span needs, W sin βb, if the face is all that it lacks.
    pub(super) needed_face_mm: Option<f64>,
    /// Whether the pins would touch the flanks, even if they cannot be measured over.
    pub(super) pins_touch: bool,
}

/// An involute gear, as far as its shop measures depend on it. Lengths are in modules.
struct InvoluteGear<'a> {
    tooth: &'a Tooth,
    /// The number of teeth, which is positive for a ring too.
    teeth: f64,
    /// −1 for a ring, and otherwise 1.
    sign: f64,
    shift: f64,
    reference_radius: f64,
    base_radius: f64,
    base_helix_angle: f64,
    /// The half angle on the base circle of the tooth, or of a ring's space.
    base_half_angle: f64,
}

impl<'a> InvoluteGear<'a> {
    fn new(pair: &Pair, gear: Role, tooth: &'a Tooth) -> Self {
        let geometry = &pair.geometry;
        let teeth = geometry.sizes.teeth[gear].abs();
        let reference_radius = tooth.reference_radius().abs();
        let sign = tooth.frame().lean(1.0);
        let slope = pair.tooling.rack_of(gear).slope;
        let pressure_angle = (slope * geometry.sec_helix).atan();
        let thickness = (pair.tooling.tools[gear].thickness()
            + 2.0 * geometry.shifts[gear] * slope)
            * geometry.sec_helix;
        let of_tooth = 0.5 * (thickness - tooth.blank().thinning) / reference_radius;
        let on_reference = if sign < 0.0 {
            PI / teeth - of_tooth
        } else {
            of_tooth
        };
        Self {
            tooth,
            teeth,
            sign,
            shift: geometry.shifts[gear],
            reference_radius,
            base_radius: reference_radius * pressure_angle.cos(),
            base_helix_angle: (tooth.blank().helix_angle.tan() * pressure_angle.cos())
                .atan()
                .abs(),
            base_half_angle: inv(pressure_angle) + on_reference,
        }
    }

    fn is_ring(&self) -> bool {
        self.sign < 0.0
    }

    /// Whether the involute's point with this roll length is on the finished flank.
    fn is_on_flank(&self, roll: f64) -> bool {
        let tooth = self.tooth;
        let radius = self.sign * self.base_radius.hypot(roll);
        let top = tooth
            .trimmed_from()
            .unwrap_or(f64::MAX)
            .min(tooth.edge_start_radius());
        let in_relief = tooth
            .relief()
            .is_some_and(|relief| (relief.radii[0]..relief.radii[1]).contains(&radius));
        roll > 0.0 && (tooth.form_radius()..=top).contains(&radius) && !in_relief
    }

    /// The number of spanned teeth that puts the anvils near the middle of the flank.
    fn usual_spanned_teeth(&self) -> f64 {
        let cos = self.base_helix_angle.cos();
        let reference = self.sign * self.reference_radius;
        let middle = (reference + self.shift)
            .max(0.5 * (self.tooth.form_radius() + reference))
            .abs()
            .max(self.base_radius);
        let roll_angle = ((middle / self.base_radius).powi(2) - 1.0).sqrt();
        let count = 1.0 + (roll_angle / (cos * cos) - self.base_half_angle) * self.teeth / PI;
        (count - 1e-9).round().max(1.0)
    }

    /// The base tangent length over this number of teeth.
    fn span(&self, spanned: f64) -> f64 {
        2.0 * self.base_radius
            * (self.base_half_angle + (spanned - 1.0) * PI / self.teeth)
            * self.base_helix_angle.cos()
    }

    /// The distance from the gear's axis to the center of a pin with this diameter. `None` if the pin misses the flanks.
    fn pin_center_radius(&self, pin: f64) -> Result<Option<f64>> {
        let base = self.base_radius;
        let cos = self.base_helix_angle.cos();
        let half_pitch = if self.is_ring() { 0.0 } else { PI / self.teeth };
        // This is inv α of the pressure angle α at the pin's center.
        let involute = self.base_half_angle + self.sign * 0.5 * pin / (base * cos) - half_pitch;
        let angle = (involute > 0.0).then(|| arc_inv(involute)).transpose()?;
        Ok(angle
            .filter(|angle| self.is_on_flank(base * angle.tan() - self.sign * 0.5 * pin * cos))
            .map(|angle| base / angle.cos()))
    }

    /// The size over two pins whose centers are at this radius. `None` if they sink under the tips or rest on the root.
    fn over_pins(&self, pin: f64, center: f64) -> Option<f64> {
        let stands_clear = self.sign * center + 0.5 * pin > self.tooth.tip_radius()
            && self.sign * center - 0.5 * pin > self.tooth.root_radius();
        // With an odd number of teeth, no space lies opposite another.
        let across = if self.teeth % 2.0 == 0.0 {
            2.0
        } else {
            2.0 * (0.5 * PI / self.teeth).cos()
        };
        stands_clear.then_some(across * center + self.sign * pin)
    }
}

impl Measures {
    /// The measures of one gear of a pair, if it has any.
    pub(super) fn new(pair: &Pair, gear: Role, tooth: &Tooth) -> Result<Option<Self>> {
        if !pair.has_measures(gear) {
            return Ok(None);
        }
        let sizes = &pair.geometry.sizes;
        let module = sizes.module;
        let body = &pair.duty.bodies[gear];
        let involute = InvoluteGear::new(pair, gear, tooth);

        let spanned = body
            .span_teeth
            .unwrap_or_else(|| involute.usual_spanned_teeth());
        let span = involute.span(spanned);
        let anvils_touch = involute.is_on_flank(0.5 * span * involute.base_helix_angle.cos());
        let needed_face = span * involute.base_helix_angle.sin() * module;
        let fits = anvils_touch && needed_face < sizes.face_width;

        let usual_pin = USUAL_PINS[usize::from(involute.is_ring())];
        let pin = body.pin_diameter.map_or(usual_pin, |pin| pin / module);
        let pin_center = involute.pin_center_radius(pin)?;
        let over_pins = pin_center.and_then(|center| involute.over_pins(pin, center));

        Ok(Some(Self {
            base_diameter_mm: 2.0 * module * involute.base_radius,
            spanned_teeth: spanned as u32,
            span_mm: fits.then_some(module * span),
            pin_diameter_mm: body.pin_diameter.unwrap_or(module * pin),
            over_pins_mm: over_pins.map(|size| module * size),
            needed_face_mm: (anvils_touch && !fits).then_some(needed_face),
            pins_touch: pin_center.is_some(),
        }))
    }
}
