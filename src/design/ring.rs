//! A ring gear's cutter, and the tooth that it leaves.

use super::geometry::Geometry;
use super::given::Design;
use super::key::{Key, Mate};
use super::reader::{Reader, Settings};
use super::tooling::Tooling;
use crate::error::Result;
use crate::per_gear::{PerGear, Role};
use evolute_profiles::{Error as Fault, Frame, Shaper, Tooth};
use std::sync::Arc;

/// The first default cutter that is tried has this share of the ring's teeth, and at least `USUAL_DIFFERENCE` fewer
/// than the ring. A smaller cutter leaves a larger fillet, and has less flank below its pitch circle. A larger cutter
/// trims the tips.
const USUAL_SHARE: f64 = 0.7;
const USUAL_DIFFERENCE: f64 = 20.0;
/// Other cutters are then tried in steps of this share of the ring's teeth.
const STEP_SHARE: f64 = 0.05;

/// A ring as it is cut.
#[derive(Debug, Clone)]
pub struct Ring {
    /// A ring whose root is drawn has none.
    pub shaper: Option<Shaper>,
    /// With its drive flank toward +x.
    pub tooth: Tooth,
}

/// A ring's tips reach deeper into the pinion's spaces than a rack's would, and a shaper leaves a higher fillet. So
/// the default tool radii of a ring pair are lowered in steps of this many modules, but not under the least.
const RADIUS_STEP: f64 = 0.05;
const LEAST_RADIUS: f64 = 0.1;

/// The radius at which a gear is touched by the top of its mate's flank.
fn touched_by(mate: &Tooth, geometry: &Geometry, gear: Role) -> Result<Option<f64>> {
    let top = mate
        .trimmed_from()
        .unwrap_or(mate.tip_radius())
        .min(geometry.active_tip(gear.mate()));
    let contact = mate.at(top)?.contact(geometry.radii[gear.mate()]);
    Ok(contact.map(|[along, height]| {
        geometry.frames[gear].radius([along, geometry.radii[gear] - height])
    }))
}

/// Whether both flanks of a gear's `tooth` go as deep as its mate touches.
fn has_whole_flank(tooth: &Tooth, mate: &Tooth, geometry: &Geometry, gear: Role) -> Result<bool> {
    let reaches = |tooth: &Tooth, mate: &Tooth| {
        Ok::<_, crate::Error>(
            touched_by(mate, geometry, gear)?.is_some_and(|radius| tooth.form_radius() <= radius),
        )
    };
    Ok(reaches(tooth, mate)?
        && (tooth.is_symmetric() || reaches(&tooth.flipped(), &mate.flipped())?))
}

impl Ring {
    /// The cut ring, if the wheel is one. This may change the `tooling`, as [`Ring::keeping_flanks`] says.
    #[inline]
    pub fn of_pair(tooling: &mut Arc<Tooling>, geometry: &Geometry) -> Result<Option<Arc<Self>>> {
        let is_ring = geometry.frames.wheel == Frame::Ring;
        is_ring
            .then(|| Self::keeping_flanks(tooling, geometry).map(Arc::new))
            .transpose()
    }

    /// Cuts the ring. If a default tool radius removes a part of either gear's working flank, and a smaller radius
    /// does not, the `tooling` is changed to the smaller one.
    fn keeping_flanks(tooling: &mut Arc<Tooling>, geometry: &Geometry) -> Result<Self> {
        let mut ring = Self::new(tooling, geometry)?;
        let shaper = ring.shaper;
        let cut = |tooling: &Tooling, gear: Role| tooling.cut(gear, geometry.blank(gear), shaper);
        let mut teeth = PerGear::new(cut(tooling, Role::Pinion)?, ring.tooth);
        for gear in Role::BOTH {
            if !tooling.has_open_radius(gear)
                || tooling.drawn(gear).is_some()
                || has_whole_flank(&teeth[gear], &teeth[gear.mate()], geometry, gear)?
            {
                continue;
            }
            let steps = (LEAST_RADIUS / RADIUS_STEP) as u32
                ..(tooling.tools[gear].corner_radius() / RADIUS_STEP).ceil() as u32;
            for step in steps.rev() {
                let sharper = tooling.sharpened(gear, f64::from(step) / RADIUS_STEP.recip())?;
                if let Ok(tooth) = cut(&sharper, gear)
                    && has_whole_flank(&tooth, &teeth[gear.mate()], geometry, gear)?
                {
                    *tooling = Arc::new(sharper);
                    teeth[gear] = tooth;
                    break;
                }
            }
        }
        ring.tooth = teeth.wheel;
        Ok(ring)
    }

    /// Cuts the ring with the design's cutter. If none is given, it picks the one that trims least and cuts deepest.
    fn new(tooling: &Tooling, geometry: &Geometry) -> Result<Self> {
        let sizes = &geometry.sizes;
        let blank = geometry.blank(Role::Wheel);
        if tooling.has_drawn_root(Role::Wheel) {
            let tooth = tooling.cut(Role::Wheel, blank, None)?;
            return Ok(Self {
                shaper: None,
                tooth,
            });
        }
        let balanced = 0.0 - blank.shift;
        let shifts = match sizes.cutter_shift {
            Some(shift) => vec![shift],
            None if tooling.cuts_involutes(Role::Wheel) && balanced != 0.0 => vec![balanced, 0.0],
            None => vec![balanced],
        };
        let counts = sizes
            .cutter_teeth
            .map_or_else(|| usual_counts(-sizes.teeth.wheel), |teeth| vec![teeth]);
        let full_depth =
            geometry.reference(Role::Wheel) + blank.shift - tooling.tools.wheel.depth();
        // What a cutter fails to do, in modules: the height that it trims off, and the depth that it misses.
        let shortfall = |tooth: &Tooth| {
            let trimmed = |side: &Tooth| {
                side.trimmed_from()
                    .map_or(0.0, |radius| side.tip_radius() - radius)
            };
            trimmed(tooth).max(trimmed(&tooth.flipped()))
                + (tooth.root_radius() - full_depth - 1e-9).max(0.0)
        };
        let mut best = None::<Self>;
        let mut first_fault = None;
        for shaper in shifts.iter().flat_map(|&shift| {
            counts
                .iter()
                .map(move |&teeth| Some(Shaper::new(teeth as i32, shift)))
        }) {
            match tooling.cut(Role::Wheel, blank, shaper) {
                Ok(tooth) if shortfall(&tooth) == 0.0 => return Ok(Self { shaper, tooth }),
                Ok(tooth)
                    if best
                        .as_ref()
                        .is_none_or(|best| shortfall(&tooth) < shortfall(&best.tooth) - 1e-6) =>
                {
                    best = Some(Self { shaper, tooth })
                }
                Ok(_) => {}
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        best.ok_or_else(|| refusal(first_fault, geometry))
    }

    pub fn settings(&self) -> Settings {
        let Some(shaper) = self.shaper else {
            return Vec::new();
        };
        vec![
            (
                Key::Wheel(Mate::CutterTeeth),
                f64::from(shaper.teeth).into(),
            ),
            (Key::Wheel(Mate::CutterShift), shaper.shift.into()),
        ]
    }
}

/// The cutters' teeth to try for a ring with so many, the likeliest first.
fn usual_counts(ring: f64) -> Vec<f64> {
    let first = (USUAL_SHARE * ring)
        .min(ring - USUAL_DIFFERENCE)
        .max(0.5 * ring)
        .round();
    let step = (STEP_SHARE * ring).ceil();
    let around =
        (1..=6).flat_map(|steps| [1.0, -1.0].map(|sign| first + sign * f64::from(steps) * step));
    [first]
        .into_iter()
        .chain(around.filter(|teeth| (4.0..ring).contains(teeth)))
        .collect()
}

/// Reports why no cutter can cut the ring, as a problem with the key that would mend it.
fn refusal(fault: Option<Fault>, geometry: &Geometry) -> crate::Error {
    let sizes = &geometry.sizes;
    let cause = match fault {
        Some(fault @ Fault::Solver(_)) => return fault.into(),
        Some(Fault::NoCore { .. }) | None => "the cutter has too few teeth to have a core".into(),
        Some(fault) => fault.to_string(),
    };
    let given = [
        (
            Key::Wheel(Mate::CutterShift),
            sizes.cutter_shift.filter(|_| cause.contains("shift")),
        ),
        (Key::Wheel(Mate::CutterTeeth), sizes.cutter_teeth),
    ];
    let (key, number) = given
        .into_iter()
        .find_map(|(key, number)| Some((key, number?)))
        .unwrap_or((Key::Z2, sizes.teeth.wheel));
    let mut design = Design::new();
    design.put(key, number.into());
    Reader::new(&design).fail(key, format!("the ring cannot be cut: {cause}"))
}
