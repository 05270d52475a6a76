//! Tip relief and profile crowning: the microns that finishing takes off a flank.
//!
//! They are too shallow to move a contact far, so they open gaps and leave the outline as it is.

use crate::per_gear::{Role, PerGear};
use super::engagement::Engagement;
use super::path::Path;
use crate::design::Pair;
use crate::design::key::Key;
use crate::error::Result;
use evolute_profiles::{Tooth, ToothPoint};
use evolute_solvers::{Span, root};

/// The shortest tip relief that is chosen by default, in modules of radius.
const SHORTEST_RELIEF: f64 = 0.1;
/// Below the flank, the crowning's parabola runs on for this much more travel at most, in modules.
const RUN_OUT: f64 = 0.3;

/// The modifications of both gears' profiles. Lengths are in modules.
#[derive(Debug, Clone)]
pub struct Modifications {
    tip_reliefs: Option<PerGear<TipRelief>>,
    crowning: Option<ProfileCrowning>,
}

impl Modifications {
    /// Places the modifications on the finished `teeth`.
    pub fn new(pair: &Pair, engagement: &Engagement, teeth: &PerGear<Tooth>) -> Result<Self> {
        let sizes = &pair.geometry.sizes;
        sizes.check_depth(Key::TipRelief, sizes.tip_relief)?;
        sizes.check_depth(Key::ProfileCrowning, sizes.profile_crowning)?;
        let relief = |gear: Role| TipRelief::new(pair, engagement, gear, &teeth[gear]);
        let tip_reliefs = if sizes.tip_relief > 0.0 {
            Some(PerGear::try_from_fn(relief)?)
        } else {
            None
        };
        let crowning = if sizes.profile_crowning > 0.0 {
            ProfileCrowning::new(pair, teeth)?
        } else {
            None
        };
        Ok(Self {
            tip_reliefs,
            crowning,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.tip_reliefs.is_none() && self.crowning.is_none()
    }

    /// The depth taken off a gear's flank at this point, along the normal.
    ///
    /// A parabola rounds the kink at the tip relief's start over the radial length `blend`.
    pub fn depth(&self, gear: Role, point: &ToothPoint, blend: f64) -> f64 {
        let relief = self
            .tip_reliefs
            .map_or(0.0, |reliefs| reliefs[gear].depth(point.radius, blend));
        let crowning = self
            .crowning
            .as_ref()
            .map_or(0.0, |crowning| crowning.depth(gear, point.radius));
        relief + crowning
    }
}

/// A depth that rises linearly with the radius, up to the end of the flank and on over a rounded edge.
#[derive(Debug, Clone, Copy)]
struct TipRelief {
    start_radius: f64,
    length: f64,
    /// At the end of the flank.
    depth: f64,
}

impl TipRelief {
    fn new(pair: &Pair, engagement: &Engagement, gear: Role, tooth: &Tooth) -> Result<Self> {
        let geometry = &pair.geometry;
        let flank_end = tooth.edge_start_radius().min(geometry.active_tip(gear));
        let length = match geometry.sizes.tip_relief_length {
            Some(length) => length,
            None => extra_pair_radius(pair, engagement, gear)?
                .map_or(0.0, |radius| flank_end - radius)
                .max(SHORTEST_RELIEF),
        };
        Ok(Self {
            start_radius: flank_end - length,
            length,
            depth: 1e-3 * geometry.sizes.tip_relief / geometry.sizes.module,
        })
    }

    fn depth(&self, radius: f64, blend: f64) -> f64 {
        let blend = blend.min(self.length);
        let past_start = radius - self.start_radius;
        let ramp = if past_start.abs() < 0.5 * blend {
            (past_start + 0.5 * blend).powi(2) / (2.0 * blend)
        } else {
            past_start.max(0.0)
        };
        self.depth * ramp / self.length
    }
}

/// The radius above which a contact on a gear's flank shares the load with one more pair of teeth. `None` if there is
/// no such radius.
fn extra_pair_radius(pair: &Pair, engagement: &Engagement, gear: Role) -> Result<Option<f64>> {
    let Span { start, end } = engagement.travels.hull().unwrap_or_default();
    let pitch = pair.geometry.pitch();
    let whole_pitches = ((end - start) / pitch).floor() * pitch;
    let travel = [start + whole_pitches, end - whole_pitches][gear];
    let piece = engagement
        .pieces
        .iter()
        .find(|[from, to]| (from.travel - travel) * (to.travel - travel) < 0.0);
    let Some([low, high]) = piece.filter(|_| whole_pitches > 0.0) else {
        return Ok(None);
    };
    let action = pair.action();
    let height = root::bracketed(|x| action.at(x).travel - travel, low.height, high.height)?;
    Ok(Some(pair.radius_at(gear, &action.at(height))))
}

/// A depth that is a parabola in the rack's travel, over the path between the tip circles.
#[derive(Debug, Clone)]
struct ProfileCrowning {
    pair: Pair,
    teeth: PerGear<Tooth>,
    middle_travel: f64,
    half_length: f64,
    /// At both ends of the path.
    depth: f64,
}

impl ProfileCrowning {
    /// `None` if the tip circles leave no path.
    fn new(pair: &Pair, teeth: &PerGear<Tooth>) -> Result<Option<Self>> {
        let sizes = &pair.geometry.sizes;
        let Span { start, end } = Path::new(pair)?.travels();
        Ok((end > start).then(|| Self {
            pair: pair.clone(),
            teeth: teeth.clone(),
            middle_travel: 0.5 * (start + end),
            half_length: 0.5 * (end - start),
            depth: 1e-3 * sizes.profile_crowning / sizes.module,
        }))
    }

    /// The depth at a radius. It is NaN if the flank's point is not found, and the calling search then reports an
    /// error.
    fn depth(&self, gear: Role, radius: f64) -> f64 {
        let travel = self.travel(gear, radius).unwrap_or(f64::NAN);
        self.depth * ((travel - self.middle_travel) / self.half_length).powi(2)
    }

    /// The travel at which the flank touches at this radius. A rounded edge takes that of the flank it replaces.
    fn travel(&self, gear: Role, radius: f64) -> Result<f64> {
        let pair = &self.pair;
        let height = self.teeth[gear].generating_height(radius)?;
        let touch = pair.action().at(pair.working_height(gear, height));
        let flank_radius = pair.radius_at(gear, &touch);
        if radius >= flank_radius {
            return Ok(touch.travel);
        }
        // A fillet is not on the path of contact. Below the flank, the travel starts with the flank's slope and then
        // levels off.
        let arms = pair.geometry.frames[gear].arm(flank_radius) / pair.geometry.arm(gear);
        let slope = gear.sign() * touch.travel_rate * arms / pair.pace_at(gear, &touch);
        Ok(touch.travel + RUN_OUT * (slope * (radius - flank_radius) / RUN_OUT).tanh())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use evolute_solvers::linspace;

    /// The depth in µm on a gear of involutes with z = 20/40 and m = 1, by radius and blend.
    fn depths(design: Design) -> impl Fn(Role, f64, f64) -> f64 {
        let design = design.kind("involute").pressure_angle(20);
        let mesh = design.z1(20).z2(40).module(1).mesh().unwrap();
        let modifications = Modifications::new(&mesh.pair, &mesh.engagement, &mesh.teeth).unwrap();
        move |gear, radius, blend| {
            1e3 * modifications.depth(gear, &mesh.teeth[gear].at(radius).unwrap(), blend)
        }
    }

    #[test]
    fn a_blend_rounds_the_start_of_the_tip_relief_and_no_more() {
        let depth = depths(Design::new().tip_relief(20).tip_relief_length(0.4));
        for (radius, blend, expected) in [
            (10.6, 0.0, 0.0),
            (11.0, 0.0, 20.0),
            (10.55, 0.1, 0.0),
            (10.6, 0.1, 0.625),
            (10.65, 0.1, 2.5),
            (10.6, 9.0, 2.5),
            (11.0, 9.0, 20.0),
        ] {
            assert!(
                (depth(Role::Pinion, radius, blend) - expected).abs() < 1e-9,
                "{radius} {blend}"
            );
        }
    }

    #[test]
    fn profile_crowning_is_a_parabola_in_the_roll_length_and_leaves_the_flank_smoothly() {
        let design = Design::new().profile_crowning(5).edge_radius(0.2);
        let depth = depths(design.tool_radius(0.38).clearance(0.25));
        let (sin, cos) = 20f64.to_radians().sin_cos();
        let pitch_radii = [10.0, 20.0];
        let roll =
            |gear: Role, radius: f64| (radius.powi(2) - (pitch_radii[gear] * cos).powi(2)).sqrt();
        for gear in Role::BOTH {
            let base = pitch_radii[gear] * cos;
            let first = 30.0 * sin - roll(gear.mate(), pitch_radii[gear.mate()] + 1.0);
            let last = roll(gear, pitch_radii[gear] + 1.0);
            for place in linspace(-1.05, 1.0, 30) {
                let radius = base.hypot(0.5 * (first + last + place * (last - first)));
                assert!((depth(gear, radius, 0.0) - 5.0 * place * place).abs() < 1e-8);
            }
        }
        // The tool's flank ends 1.25 − 0.38 (1 − sin α) deep.
        let form = (20.0 * cos).hypot(20.0 * sin - (1.25 - 0.38 * (1.0 - sin)) / sin);
        let [below, at, above] = [-1e-5, 0.0, 1e-5].map(|step| depth(Role::Wheel, form + step, 0.0));
        assert!(((below - at) / (at - above) - 1.0).abs() < 1e-3);
    }
}
