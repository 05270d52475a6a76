//! Finds the given gear among the lines of a table or a drawing, and gives it in mm about its center.

use super::Point;
use super::center::{self, TIP_SLACK};
use super::gear::{Gear, TEETH};
use super::sides::Sides;
use crate::design::key::Key;
use crate::design::points::{Source, source};
use crate::design::reader::Reader;
use crate::error::{Result, Warning};
use crate::input::outline::{self, Chain, Outlines};
use crate::input::points::Stated;
use crate::input::units::Scale;
use crate::per_gear::Role;
use crate::value::Value;

/// The fewest points that can show a flank.
const FEWEST: usize = 8;
/// The most lines of a drawing that are tried.
const TRIED: usize = 6;
const NO_MODULE: &str = "a tooth needs its module: give that";

pub struct Found {
    /// The key that gave the points.
    pub key: Key,
    /// The gear, with its teeth counted.
    pub gear: Gear,
    /// Its center in the file, in mm.
    pub center: Point,
    /// One tooth or what is given of it, in mm about that center.
    pub points: Vec<Point>,
    pub warnings: Vec<Warning>,
}

/// What is known of the center, in the unit of the points.
struct Centers<'a> {
    given: Option<Point>,
    circles: &'a [Point],
}

/// Reads one line of points as the design's gear, or says why it is not that gear. `unit` is the points' unit in mm.
fn place(
    key: Key,
    points: &[Point],
    unit: f64,
    centers: &Centers,
    mut gear: Gear,
) -> std::result::Result<Found, String> {
    let in_mm = |point: &Point| point.map(|length| unit * length);
    let points: Vec<Point> = points.iter().map(in_mm).collect();
    let given = centers.given.as_ref().map(in_mm);
    let count = TEETH[gear.index].name();
    // The four corners of one tooth can pass for a gear.
    let whole = center::of_whole(&points, given, gear.frame());
    let whole = whole.filter(|whole| whole.teeth > 4 || gear.teeth.abs() == 4.0);
    if let Some(whole) = &whole {
        if gear.teeth.is_finite() && gear.teeth.abs() != whole.teeth as f64 {
            return Err(format!(
                "it has {} teeth, and {count} is {}",
                whole.teeth, gear.teeth
            ));
        }
        gear.teeth = gear.frame().lean(whole.teeth as f64);
    } else if gear.teeth.is_nan() {
        return Err(format!(
            "it is no whole gear, so its teeth cannot be counted: give {count}"
        ));
    }
    let hints: Vec<Point> = centers.circles.iter().map(in_mm).collect();
    let of_part = || {
        gear.module
            .is_finite()
            .then(|| center::of_part(&points, &hints, &gear))?
    };
    let Some(center) = whole
        .as_ref()
        .map(|whole| whole.center)
        .or(given)
        .or_else(of_part)
    else {
        return Err(match gear.module.is_finite() {
            true => format!(
                "its center cannot be found: its top is not {:.3} mm from the origin, as the tip circle is. Check \
                 the module, {count} and points_unit, or give tooth_center",
                gear.module * gear.tip_radius().abs()
            ),
            false => NO_MODULE.into(),
        });
    };
    let top = center::top(&points, center, gear.frame());
    let is_at_tips = (top / gear.module - gear.tip_radius()).abs() < TIP_SLACK;
    if !is_at_tips {
        return Err(format!(
            "its tip diameter is {:.3} mm, which suits a module of {:.3} mm: give the module, or points_unit",
            2.0 * top.abs(),
            top / gear.full_tip_radius()
        ));
    }
    let mut points = center::about(&points, center);
    if whole.is_some() || points.len() > 2000 {
        points = Sides::new(&points, &gear).points(&gear);
    }
    Ok(Found {
        key,
        gear,
        center,
        points,
        warnings: Vec::new(),
    })
}

/// The lines that may be the gear, the likeliest first. A drawing in loose pieces is tried as a whole too.
fn candidates(chains: &[Chain], gear: Role) -> Vec<Vec<Point>> {
    let mut lines: Vec<&Chain> = chains
        .iter()
        .filter(|chain| chain.points.len() >= FEWEST)
        .collect();
    lines.sort_by_key(|chain| {
        (
            !chain.layer.eq_ignore_ascii_case(gear.name()),
            std::cmp::Reverse(chain.points.len()),
        )
    });
    let all: Vec<Point> = chains
        .iter()
        .flat_map(|chain| &chain.points)
        .copied()
        .collect();
    let is_in_pieces = lines.first().is_none_or(|line| !line.is_closed());
    let all = Some(all).filter(|all| all.len() >= FEWEST && chains.len() > 1 && is_in_pieces);
    all.into_iter()
        .chain(
            lines
                .into_iter()
                .take(TRIED)
                .map(|line| line.points.clone()),
        )
        .collect()
}

pub fn find(reader: &mut Reader, gear: &Gear) -> Result<Found> {
    let given = match reader.given(Key::ToothCenter) {
        Some(Value::List(center)) if center.len() == 2 => Some([center[0], center[1]]),
        Some(_) => return Err(reader.fail(Key::ToothCenter, "must be two numbers, x and y")),
        None => None,
    };
    let (key, source) = source(reader)?;
    let Outlines {
        chains,
        circles,
        unit,
    } = match source {
        Source::Listed(points) => Outlines::of_points(points, Stated::Nothing),
        Source::File(path) => outline::read(path)?,
    };
    let chosen = reader.given(Key::PointsUnit).and_then(Value::as_text);
    let stated = match (chosen, unit) {
        (Some(unit), _) => unit,
        (None, Stated::Nothing) => "mm",
        (None, Stated::Units([x, y])) if x == y => x,
        (None, Stated::Units([one, other]) | Stated::Both([one, other])) => {
            return Err(reader.fail(
                key,
                format!("it names both {one} and {other}: give points_unit"),
            ));
        }
    };
    if stated == "modules" && gear.module.is_nan() {
        return Err(reader.fail(key, NO_MODULE));
    }
    let centers = Centers {
        given,
        circles: &circles,
    };
    // Many programs write a unit into a drawing without asking the user. So if the stated unit does not suit the
    // gear, the others are tried.
    let others = ["mm", "in", "cm", "m", "µm"]
        .into_iter()
        .filter(|&unit| chosen.is_none() && unit != stated);
    let lines = candidates(&chains, gear.index);
    let mut faults = Vec::new();
    for unit in [stated].into_iter().chain(others) {
        let in_mm = Scale::between(unit, "mm").map_or(gear.module, |scale| scale.0);
        for line in &lines {
            match place(key, line, in_mm, &centers, *gear) {
                Ok(mut found) => {
                    found.warnings.extend((unit != stated).then(|| {
                        let message = format!(
                            "the tooth is read in {unit}, since in {stated} it does not suit the module and the teeth"
                        );
                        Warning::new("doubtful_unit", message)
                    }));
                    return Ok(found);
                }
                Err(fault) => faults.push(fault),
            }
        }
    }
    let few = format!("a flank needs {FEWEST} points or more");
    Err(reader.fail(key, faults.into_iter().next().unwrap_or(few)))
}

#[test]
fn a_tooth_in_modules_needs_the_module() {
    let points: Vec<Point> = (0..10)
        .map(|step| [0.5, 9.0 + 0.2 * f64::from(step)])
        .collect();
    let design = crate::Design::new()
        .kind("tooth")
        .z1(20)
        .points(points)
        .points_unit("modules")
        .tooth_center([0.0; 2]);
    assert!(
        design
            .tooling()
            .unwrap_err()
            .to_string()
            .ends_with(NO_MODULE)
    );
}
