//! The profile shifts of a pair, and the distance that they give.
//!
//! That of a conjugate pair has a closed form. For any other pair, this is only the start of the search in `distance`.

use super::given::Design;
use super::key::Key;
use super::reader::Reader;
use super::sizes::Sizes;
use super::tooling::Tooling;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::Tool;
use evolute_profiles::working::Involutes;

/// A center distance is usually printed to a micrometre.
const PRINTED: f64 = 5e-4;
/// A shift that is given beside a sum or a distance may differ from what that asks for by this much.
pub const SHIFT_SLACK: f64 = 1e-4;
pub const MOST_SHIFT: f64 = 10.0;

/// Where two gears stand with no backlash.
#[derive(Debug, Clone, Copy)]
pub struct Standing {
    pub shifts: PerGear<f64>,
    /// The working radii over the reference radii.
    pub working_ratio: f64,
    pub is_conjugate: bool,
}

impl Standing {
    #[inline]
    pub fn read(design: &Design, sizes: &Sizes, tooling: &Tooling) -> Result<Self> {
        let reader = &mut Reader::new(design);
        if sizes.has_rack() {
            return Ok(Self {
                shifts: rack_shifts(reader, sizes, tooling)?,
                working_ratio: 1.0,
                is_conjugate: tooling.is_complementary() || tooling.is_straight(),
            });
        }
        let shifts = read_shifts(reader, sizes, tooling)?;
        let sum = shifts.sum() + thickness_shift(tooling);
        // Such a distance is not the standard one, although the estimate of its shifts may add up to zero.
        let is_at_standard = shifts.sum() == 0.0 && !is_off_standard(sizes, PRINTED);
        let is_conjugate = tooling.is_complementary() && is_at_standard || tooling.is_straight();
        let working_ratio = if sum == 0.0 {
            1.0
        } else if is_conjugate {
            read_working_ratio(reader, &involutes(sizes, tooling), sum)?
        } else {
            let apart_by_sum = 1.0 + sum / sizes.references().sum();
            involutes(sizes, tooling)
                .spread(sum)?
                .unwrap_or(apart_by_sum)
        };
        Ok(Self {
            shifts,
            working_ratio,
            is_conjugate,
        })
    }
}

/// The slopes of the two flanks of a tooth. Those of curved racks are the means over both gears' working depth.
pub fn mean_slopes(tooling: &Tooling) -> [f64; 2] {
    if tooling.is_straight() {
        return tooling.slopes();
    }
    let slope = |tool: &Tool| {
        let height = tool.addendum();
        0.5 * (tool.flank().at(height).offset - tool.flank().at(-height).offset) / height
    };
    let front = PerGear::from_fn(|gear| slope(&tooling.tools[gear]));
    let back = PerGear::from_fn(|gear| {
        tooling
            .back_tool(gear)
            .map_or(front[gear], |tool| slope(tool))
    });
    [0.5 * front.sum(), 0.5 * back.sum()]
}

/// The two involutes that the gears are, or that are most like them.
fn involutes(sizes: &Sizes, tooling: &Tooling) -> Involutes {
    Involutes {
        slopes: mean_slopes(tooling),
        stretch: sizes.sec_helix,
        teeth: sizes.teeth.sum(),
    }
}

/// The shift that would thicken a tooth of those involutes as much as the two racks together do.
#[inline]
fn thickness_shift(tooling: &Tooling) -> f64 {
    if tooling.excess_thickness == 0.0 {
        return 0.0;
    }
    let [front, back] = mean_slopes(tooling);
    tooling.excess_thickness / (front + back)
}

/// The center distance of gears with no shifts, in mm.
#[inline]
fn standard_distance(sizes: &Sizes) -> f64 {
    0.5 * sizes.teeth.sum().abs() * sizes.sec_helix * sizes.module
}

/// Whether the design gives a center distance that differs from that one by more than this many mm.
#[inline]
fn is_off_standard(sizes: &Sizes, tolerance: f64) -> bool {
    sizes
        .center_distance
        .is_some_and(|distance| (distance - standard_distance(sizes)).abs() > tolerance)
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
fn rack_shifts(reader: &mut Reader, sizes: &Sizes, tooling: &Tooling) -> Result<PerGear<f64>> {
    let stand_off = thickness_shift(tooling);
    let of_distance = sizes
        .center_distance
        .map(|distance| distance / sizes.module - sizes.references().pinion - stand_off);
    let x1 = of_distance.or(sizes.shifts.pinion).unwrap_or(0.0);
    if tooling.is_complementary() || tooling.is_straight() || x1.abs() > MOST_SHIFT {
        check_rack_shift(reader, sizes, x1)?;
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
    Ok(PerGear::new(x1, 0.0 - x1 - stand_off))
}

/// Refuses the `x1` that a rack's center distance asks for, if the design gives another.
pub fn check_rack_shift(reader: &mut Reader, sizes: &Sizes, x1: f64) -> Result<()> {
    let differs = |given: f64| (given - x1).abs() > SHIFT_SLACK;
    if x1.abs() > MOST_SHIFT || sizes.shifts.pinion.is_some_and(differs) {
        let message = format!(
            "puts the rack's datum line where x1 = {x1:.6} would: give one of the two, with x1 within ±10"
        );
        return Err(reader.fail(Key::CenterDistance, message));
    }
    Ok(())
}

/// The key that sets x1 + x2.
pub fn sum_key(design: &Design) -> Key {
    [Key::CenterDistance, Key::ShiftSum, Key::X2]
        .into_iter()
        .find(|&key| design.has(key))
        .unwrap_or(Key::X1)
}

/// The shifts x1 and x2 of a pair whose wheel is no rack.
#[inline]
fn read_shifts(reader: &mut Reader, sizes: &Sizes, tooling: &Tooling) -> Result<PerGear<f64>> {
    let Some(distance) = sizes.center_distance else {
        return shifts_of_sum(reader, sizes, sizes.shift_sum);
    };
    let standard = standard_distance(sizes);
    let tolerance = if tooling.is_straight() {
        1e-12 * standard
    } else {
        PRINTED
    };
    if tooling.is_complementary() && !is_off_standard(sizes, tolerance) {
        return shifts_of_sum(reader, sizes, Some(0.0));
    }
    let sum = involutes(sizes, tooling).shift_sum(distance / standard) - thickness_shift(tooling);
    if sum.is_nan() || sum.abs() > 2.0 * MOST_SHIFT {
        let message =
            format!("no shift gives that; with none, these gears stand {standard:.4} mm apart");
        return Err(reader.fail(Key::CenterDistance, message));
    }
    let mut sizes = *sizes;
    if !tooling.is_straight() && sizes.shifts.pinion.is_some() {
        // The sum is only an estimate, so a given x2 cannot be compared with it yet.
        sizes.shifts.wheel = None;
    }
    shifts_of_sum(reader, &sizes, Some(sum))
}

/// The gear whose shift follows from a sum or from a center distance.
pub fn following_gear(sizes: &Sizes) -> Role {
    let has_only_x2 = sizes.shifts.pinion.is_none() && sizes.shifts.wheel.is_some();
    Role::wheel_if(!has_only_x2 && !sizes.has_rack())
}

/// The shifts from those that are given, and from their `sum` if that is known.
#[inline]
pub fn shifts_of_sum(reader: &mut Reader, sizes: &Sizes, sum: Option<f64>) -> Result<PerGear<f64>> {
    let design = reader.design;
    let [x1, x2] = match (sizes.shifts.into_array(), sum) {
        ([x1, x2], None) => [x1.unwrap_or(0.0), x2.unwrap_or(0.0)],
        ([x1, None], Some(sum)) => [x1.unwrap_or(0.0), sum - x1.unwrap_or(0.0)],
        ([None, Some(x2)], Some(sum)) => [sum - x2, x2],
        ([Some(x1), Some(x2)], Some(sum)) if (x1 + x2 - sum).abs() < SHIFT_SLACK => [x1, sum - x1],
        (_, Some(sum)) => {
            return Err(reader.fail(
                sum_key(design),
                format!("needs x1 + x2 = {sum:.6}: leave out one of the shifts"),
            ));
        }
    };
    if x1.abs().max(x2.abs()) > MOST_SHIFT {
        return Err(reader.fail(
            sum_key(design),
            format!("gives shifts of {x1:.3} and {x2:.3}; each must be within ±10"),
        ));
    }
    if (x1 + x2).abs() < 1e-12 {
        return Ok(PerGear::new(x1, -x1));
    }
    Ok(PerGear::new(x1, x2))
}
