//! The condition that two points of two flanks are tangent, and their motion where they are.
//!
//! With both normals at the angle θ, the two points add up to the line of centers. So the levers b and the rolls ρ have
//! (b₁ + b₂) cos θ + (ρ₁ + ρ₂) sin θ = a, where tan θ = (ρ₁ + ρ₂)/(b₁ + b₂). A rack cannot turn, so its own normal gives θ.
//!
//! The two parameters p₁ and p₂ are searched as a *progress* (p₁ − p₂)/2 and an *offset* (p₁ + p₂)/2. The offset of
//! conjugate flanks is constant.

use super::flank::{FlankPoint, GearFlank};
use crate::per_gear::{PerGear, Role};
use crate::unloaded::Placement;
use evolute_profiles::{Frame, Touch};

/// Newton's steps on the offset. From the next node it needs two or three.
const MOST_STEPS: usize = 12;
/// The rounding error of the condition, as a share of the center distance.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Two flanks on their axes.
#[derive(Debug)]
pub(super) struct Mates {
    pub flanks: PerGear<Box<dyn GearFlank>>,
    pub frames: PerGear<Frame>,
    pub placement: Placement,
}

/// Two points whose normals are turned to one angle.
struct Aligned {
    points: PerGear<FlankPoint>,
    /// θ, and its derivatives by the two parameters.
    angle: f64,
    angle_rates: PerGear<f64>,
    /// How much further apart the gears would have to stand for the two to touch, and its derivatives.
    excess: f64,
    excess_rates: PerGear<f64>,
}

/// Two flanks where they are tangent. Lengths are in modules.
#[derive(Debug, Clone, Copy)]
pub struct Tangency {
    /// The place, the normal and the travel. Its height is above the pinion's working circle, on the line of centers.
    pub touch: Touch,
    /// Each flank's parameter, and its point.
    pub parameters: PerGear<f64>,
    pub points: PerGear<FlankPoint>,
    pub radii: PerGear<f64>,
    /// The pinion's rotation for a unit of travel, and the sum of both gears' rotations.
    pub pinion_rotation: f64,
    pub rotation: f64,
    /// The offset's and the height's derivatives by the progress.
    pub(super) offset_rate: f64,
    pub(super) height_rate: f64,
    /// The condition's derivative by the offset. It is small where another line passes close by, and has the other sign there.
    pub(super) steepness: f64,
}

impl Tangency {
    pub(super) fn progress(&self) -> f64 {
        0.5 * (self.parameters.pinion - self.parameters.wheel)
    }

    pub(super) fn offset(&self) -> f64 {
        0.5 * self.parameters.sum()
    }

    /// The speed of the contact along the pinion's flank, less that along the wheel's, for a unit of travel. The gears turn
    /// about the point at which the normal crosses the line of centers.
    pub fn sliding(&self) -> f64 {
        self.rotation * self.touch.along * self.touch.slope.hypot(1.0)
    }

    /// Whether the flanks touch there and do not cross, and the path rises.
    fn is_sound(&self) -> bool {
        let PerGear { pinion, wheel } = self.points;
        // This is κ₁ + κ₂ times both arc rates, which keeps its sign past an undercut.
        let opening = pinion.turn_rate * wheel.arc_rate + wheel.turn_rate * pinion.arc_rate;
        opening > 0.0
            && self.height_rate > 0.0
            && (self.touch.travel_rate + self.offset_rate + self.rotation).is_finite()
    }
}

fn parameters(progress: f64, offset: f64) -> PerGear<f64> {
    PerGear::new(offset + progress, offset - progress)
}

impl Mates {
    fn aligned(&self, parameters: PerGear<f64>) -> Aligned {
        let points = PerGear::from_fn(|gear| self.flanks[gear].at(parameters[gear]));
        let distance = self.placement.distance;
        let lever = points.pinion.lever + points.wheel.lever;
        let roll = points.pinion.roll + points.wheel.roll;
        let (angle, angle_rates) = if self.frames.wheel == Frame::Rack {
            (
                points.wheel.normal,
                PerGear::new(0.0, points.wheel.turn_rate),
            )
        } else {
            let rate = |point: FlankPoint| {
                (lever * point.roll_rate() - roll * point.lever_rate())
                    / (lever * lever + roll * roll)
            };
            ((roll / lever).atan(), points.map(rate))
        };
        let (sin, cos) = angle.sin_cos();
        let excess_rate = |gear: Role| {
            let point = points[gear];
            point.lever_rate() * cos
                + point.roll_rate() * sin
                + (roll * cos - lever * sin) * angle_rates[gear]
        };
        Aligned {
            points,
            angle,
            angle_rates,
            excess: lever * cos + roll * sin - distance,
            excess_rates: PerGear::from_fn(excess_rate),
        }
    }

    /// Whether both points are on the teeth, and not on a part of a flank's curve that is cut away.
    pub fn is_real(&self, tangency: &Tangency) -> bool {
        let is_on_tooth = |gear: Role| self.flanks[gear].pieces().holds(tangency.parameters[gear]);
        Role::BOTH.into_iter().all(is_on_tooth)
    }

    /// The condition, which is zero where the flanks are tangent.
    pub fn excess(&self, progress: f64, offset: f64) -> f64 {
        self.aligned(parameters(progress, offset)).excess
    }

    /// The tangency at a progress, by Newton's method from an offset near it. `None` if there is none.
    pub fn tangency(&self, progress: f64, mut offset: f64) -> Option<Tangency> {
        let tolerance =
            ROUNDING * (self.placement.distance.abs() + self.placement.arms.sum() + 100.0);
        for _ in 0..MOST_STEPS {
            let aligned = self.aligned(parameters(progress, offset));
            if aligned.excess.abs() < tolerance {
                return Some(self.moving(parameters(progress, offset), &aligned));
            }
            offset -= aligned.excess / aligned.excess_rates.sum();
            if !offset.is_finite() {
                break;
            }
        }
        None
    }

    /// The same, if it can be a part of the path of contact.
    pub fn sound_tangency(&self, progress: f64, offset: f64) -> Option<Tangency> {
        self.tangency(progress, offset).filter(Tangency::is_sound)
    }

    /// The place and the motion of two points that touch.
    fn moving(&self, parameters: PerGear<f64>, aligned: &Aligned) -> Tangency {
        let Aligned {
            points,
            angle,
            angle_rates,
            excess_rates,
            ..
        } = *aligned;
        let radius = self.placement.arms.pinion;
        let [along, up] = points.pinion.place(angle);
        // All these rates are by the progress.
        let offset_rate = (excess_rates.wheel - excess_rates.pinion) / excess_rates.sum();
        let rates = PerGear::new(offset_rate + 1.0, offset_rate - 1.0);
        let angle_rate = angle_rates.pinion * rates.pinion + angle_rates.wheel * rates.wheel;
        let turn_rate = points.pinion.turn_rate * rates.pinion - angle_rate;
        let height_rate = points.pinion.arc_rate * rates.pinion * angle.cos() - along * turn_rate;

        let slope = angle.tan();
        let bend = (1.0 + slope * slope) * angle_rate / height_rate;
        let mut touch = Touch::new(
            up - radius,
            evolute_profiles::FlankPoint::new(0.0, slope, bend),
            1.0,
        );
        touch.along = along;
        touch.travel = radius * (points.pinion.normal - angle);
        touch.travel_rate = radius * turn_rate / height_rate;
        // The wheel follows the pinion in the ratio of their levers.
        let wheels_share = match self.frames.wheel {
            Frame::Rack => 0.0,
            _ => points.pinion.lever / points.wheel.lever,
        };
        Tangency {
            touch,
            parameters,
            points,
            radii: PerGear::from_fn(|gear| self.frames[gear].radius(points[gear].place(angle))),
            pinion_rotation: radius.recip(),
            rotation: (1.0 + wheels_share) / radius,
            offset_rate,
            height_rate,
            steepness: excess_rates.sum(),
        }
    }
}
