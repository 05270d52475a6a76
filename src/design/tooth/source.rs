//! Finds the given gear among the lines of a table or a drawing, and gives it in mm about its center.

use super::Point;
use super::center::{self, TIP_SLACK};
use super::choice::{self, FEWEST, Line};
use super::gear::{Gear, TEETH};
use super::sides::Sides;
use crate::design::key::Key;
use crate::design::points::{Source, source};
use crate::design::reader::Reader;
use crate::error::{Result, Warning};
use crate::input::outline::{self, Circle, Outlines, Unit};
use crate::input::points::Stated;
use crate::input::units::Scale;
use crate::per_gear::Role;
use crate::value::Value;
use std::path::PathBuf;

const NO_MODULE: &str = "a tooth needs its module: give that";
/// The first series of ISO 54, in mm, with the smaller ones of DIN 780.
const USUAL_MODULES: [f64; 24] = [
    0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0,
    16.0, 20.0, 25.0, 32.0, 40.0, 50.0,
];

pub struct Found {
    /// The key that gave the points.
    pub key: Key,
    pub file: Option<PathBuf>,
    pub placed: Placed,
    pub warnings: Vec<Warning>,
}

/// One line of points, as the design's gear.
pub struct Placed {
    /// The gear, with its teeth counted.
    pub gear: Gear,
    /// Its center in the file, in mm.
    pub center: Point,
    /// One tooth or what is given of it, in mm about that center.
    pub points: Vec<Point>,
    pub is_whole: bool,
    /// Whether its flank is drawn with arcs or splines.
    pub is_curved: bool,
}

/// What is known of the center, in the unit of the points.
struct Centers<'a> {
    given: Option<Point>,
    circles: &'a [Circle],
}

/// The advice for a gear whose tips, at this radius in mm, do not suit the module.
fn module_advice(gear: &Gear, top: f64) -> String {
    let module = top / gear.full_tip_radius();
    let shift_key = ["x1", "x2"][gear.index];
    let shift_for = |usual: f64| gear.shift + top / usual - gear.full_tip_radius();
    let usual = USUAL_MODULES
        .into_iter()
        .min_by(|a, b| shift_for(*a).abs().total_cmp(&shift_for(*b).abs()));
    let shifted =
        usual.filter(|&usual| (0.005..TIP_SLACK).contains(&(shift_for(usual) - gear.shift).abs()));
    let other = shifted.map(|usual| {
        format!(
            ", or one of {usual} mm if {shift_key} = {:.3}",
            shift_for(usual)
        )
    });
    format!(
        "it has {} teeth and a tip diameter of {:.3} mm. With an addendum of {}, that suits a module of {module:.3} mm \
         if {shift_key} = {}{}: give the module, or points_unit",
        gear.teeth.abs(),
        2.0 * top.abs(),
        gear.addendum,
        gear.shift,
        other.unwrap_or_default()
    )
}

/// The gear with its teeth counted, or why this line is not that gear.
fn counted(line: &Line, mut gear: Gear) -> std::result::Result<Gear, String> {
    let count = TEETH[gear.index].name();
    let Some(whole) = line.whole else {
        let uncounted =
            || format!("it is no whole gear, so its teeth cannot be counted: give {count}");
        return gear.teeth.is_finite().then_some(gear).ok_or_else(uncounted);
    };
    let teeth = whole.teeth as f64;
    if line.is_ring && gear.index == Role::Pinion {
        return Err(format!(
            "it is a ring of {teeth} teeth, and only the wheel can be one: give tooth_of = wheel"
        ));
    } else if gear.teeth.is_finite() && gear.teeth.abs() != teeth {
        return Err(format!(
            "it has {teeth} teeth, and {count} is {}",
            gear.teeth
        ));
    }
    gear.teeth = if line.is_ring { -teeth } else { teeth };
    Ok(gear)
}

/// Reads one line of points as the design's gear, or says why it is not that gear. `unit` is the points' unit in mm.
fn place(
    line: &Line,
    unit: f64,
    centers: &Centers,
    gear: Gear,
) -> std::result::Result<Placed, String> {
    let gear = counted(line, gear)?;
    let in_mm = |point: &Point| point.map(|length| unit * length);
    let points: Vec<Point> = line.chain.points.iter().map(in_mm).collect();
    let known = line.whole.map(|whole| whole.center).or(centers.given);
    let center = match known {
        Some(center) => in_mm(&center),
        None if gear.module.is_nan() => return Err(NO_MODULE.into()),
        None => {
            let hints: Vec<Point> = centers
                .circles
                .iter()
                .map(|circle| in_mm(&circle.center))
                .collect();
            center::of_part(&points, &hints, &gear).ok_or_else(|| {
                format!(
                    "its center cannot be found: its top is not {:.3} mm from the origin, as the tip circle is. Check \
                     the module, {} and points_unit, or give tooth_center",
                    gear.module * gear.tip_radius().abs(),
                    TEETH[gear.index].name()
                )
            })?
        }
    };
    let top = center::top(&points, center, gear.frame());
    let is_at_tips = (top / gear.module - gear.tip_radius()).abs() < TIP_SLACK;
    if !is_at_tips {
        return Err(module_advice(&gear, top));
    }
    let mut points = center::about(&points, center);
    if line.whole.is_some() || points.len() > 2000 {
        points = Sides::new(&points, &gear).points(&gear);
    }
    let depth =
        |point: &Point| (top - center::top(&[in_mm(point)], center, gear.frame())) / gear.module;
    let is_on_flank = |point: &Point| (0.5..1.3).contains(&(depth(point) / gear.addendum));
    Ok(Placed {
        gear,
        center,
        points,
        is_whole: line.whole.is_some(),
        is_curved: line.chain.sampled.iter().any(is_on_flank),
    })
}

/// The units in which the points are tried. Many programs write a unit into a drawing without asking the user, so the
/// usual ones follow the stated one.
fn units(reader: &mut Reader, key: Key, outlines: &Outlines, module: f64) -> Result<Vec<Unit>> {
    let named = |name: &'static str| Unit {
        name,
        mm: Scale::between(name, "mm").map_or(module, |scale| scale.0),
    };
    let chosen = reader.given(Key::PointsUnit).and_then(Value::as_text);
    let chosen = ["modules", "mm", "in", "µm"]
        .into_iter()
        .find(|&name| Some(name) == chosen);
    let stated = match (chosen, outlines.stated) {
        (Some(name), _) => named(name),
        (None, Stated::Nothing) => outlines.unit.unwrap_or(named("mm")),
        (None, Stated::Units([x, y])) if x == y => named(x),
        (None, Stated::Units([one, other]) | Stated::Both([one, other])) => {
            return Err(reader.fail(
                key,
                format!("it names both {one} and {other}: give points_unit"),
            ));
        }
    };
    if stated.mm.is_nan() {
        return Err(reader.fail(key, NO_MODULE));
    }
    let others = ["mm", "in", "cm", "m", "µm"].into_iter();
    let others = others.filter(|&name| chosen.is_none() && name != stated.name);
    Ok([stated].into_iter().chain(others.map(named)).collect())
}

/// Leaves only the lines on the layer that `tooth_layer` names, if it is given.
fn keep_layer(reader: &mut Reader, outlines: &mut Outlines) -> Result<()> {
    let Some(layer) = reader.given(Key::ToothLayer).and_then(Value::as_text) else {
        return Ok(());
    };
    let layers: std::collections::BTreeSet<String> = outlines
        .chains
        .iter()
        .map(|chain| chain.layer.clone())
        .collect();
    outlines
        .chains
        .retain(|chain| chain.layer.to_uppercase() == layer.to_uppercase());
    if !outlines.chains.is_empty() {
        return Ok(());
    }
    let named: Vec<String> = layers
        .into_iter()
        .filter(|layer| !layer.is_empty())
        .take(20)
        .collect();
    let message = match named.is_empty() {
        true => "is for a drawing, and these points have no layers".into(),
        false => format!("shows no lines. These layers do: {}", named.join(", ")),
    };
    Err(reader.fail(Key::ToothLayer, message))
}

/// What the reader should know of how a `line` was chosen, and of the `unit` in which it was read.
fn notes(reader: &Reader, lines: &[Line], line: &Line, [stated, unit]: [Unit; 2]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if unit != stated {
        let message = format!(
            "the tooth is read in {}, since in {} it does not suit the module and the teeth",
            unit.name, stated.name
        );
        warnings.push(Warning::new("doubtful_unit", message));
    }
    if let Some(several) = choice::several(lines) {
        let taken = line.name().unwrap_or("a single tooth beside them".into());
        let message = format!(
            "{several}. The one that is taken has {taken}. To take another, give its number of teeth, tooth_layer or tooth_center"
        );
        warnings.push(Warning::new("several_gears", message));
    }
    if line.is_ring && !reader.design.has(Key::Z2) && !reader.design.has(Key::Ratio) {
        let message = "a circle lies round the teeth, so they are taken as a ring's. If they are not, give their number";
        warnings.push(Warning::new("taken_as_ring", message));
    }
    warnings
}

pub fn find(reader: &mut Reader) -> Result<Found> {
    let design = reader.design;
    let mut gear = Gear::read(reader, design.given_gear())?;
    let given = match reader.given(Key::ToothCenter) {
        Some(Value::List(center)) if center.len() == 2 => Some([center[0], center[1]]),
        Some(_) => return Err(reader.fail(Key::ToothCenter, "must be two numbers, x and y")),
        None => None,
    };
    let (key, source) = source(reader)?;
    let (file, mut outlines) = match source {
        Source::Listed(points) => (None, Outlines::of_points(points, Stated::Nothing)),
        Source::File(path) => (path.canonicalize().ok(), outline::read(path)?),
    };
    keep_layer(reader, &mut outlines)?;
    let units = units(reader, key, &outlines, gear.module)?;
    let mut lines = choice::lines(&mut outlines, given, design);
    let has_only_rings = lines.first().is_some_and(|line| line.is_ring)
        && lines
            .iter()
            .all(|line| line.is_ring || line.whole.is_none());
    if has_only_rings && !design.has(Key::ToothOf) {
        gear = Gear::read(reader, Role::Wheel)?;
    }
    choice::sort_for(gear.index, &mut lines);
    let centers = Centers {
        given,
        circles: &outlines.circles,
    };
    let mut faults = Vec::new();
    for &unit in &units {
        for line in &lines {
            match place(line, unit.mm, &centers, gear) {
                Ok(placed) => {
                    let warnings = notes(reader, &lines, line, [units[0], unit]);
                    return Ok(Found {
                        key,
                        file,
                        placed,
                        warnings,
                    });
                }
                // A gear with the right teeth has the most telling fault.
                Err(fault) => {
                    faults.push((line.whole.is_none() || counted(line, gear).is_err(), fault))
                }
            }
        }
    }
    let fault = faults.into_iter().min_by_key(|(is_another, _)| *is_another);
    let few = || format!("it shows no gear: a flank needs {FEWEST} points or more");
    let mut message = fault.map_or_else(few, |(_, fault)| fault);
    if let Some(several) = choice::several(&lines) {
        message += &format!(". Note that {several}");
    }
    if !outlines.passed_over.is_empty() {
        message += &format!(". These were not read: {}", outlines.passed_over.join("; "));
    }
    Err(reader.fail(key, message))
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
