//! The nominal root stress of an involute gear by method B of ISO 6336-3 (2006), for comparison.

use crate::design::Pair;
use crate::design::geometry::inv;
use crate::per_gear::Role;
use evolute_profiles::Frame;
use evolute_solvers::root;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, PI};

/// σF0 = Ft/(b m) · YF YS Yβ in MPa, for this force along the working circle for each mm of face.
///
/// The pair must be a plain involute. Outside the method's range, the error says why.
pub fn root_stress(
    pair: &Pair,
    gear: Role,
    tip_radius: f64,
    contact_ratio: f64,
    tangential_load: f64,
) -> Result<f64, String> {
    if !pair.tooling.is_symmetric() {
        return Err("method B is for symmetric teeth".into());
    }
    if pair.tooling.has_drawn_root(gear) {
        return Err(format!(
            "method B needs the tool that cut the {}'s fillet, which is drawn",
            gear.name()
        ));
    }
    if pair.geometry.frames[gear] != Frame::External {
        return Err("its form factor is given here for external gears only".into());
    }
    let geometry = &pair.geometry;
    let tool = &pair.tooling.tools[gear];
    let tan = pair.tooling.slope;
    let angle = tan.atan();
    let helix = geometry.sizes.helix_degrees.abs();
    let rho = tool.corner_radius();
    // The virtual spur gear of the normal section: zn = z/(cos²βb cos β), and εαn = εα/cos²βb.
    let base_cos_squared = 1.0 - (helix.to_radians().sin() * angle.cos()).powi(2);
    let teeth = geometry.sizes.teeth[gear] * geometry.sec_helix / base_cos_squared;
    let ratio = contact_ratio / base_cos_squared;
    if !(1.0..=2.5).contains(&ratio) {
        return Err(format!(
            "method B holds for a virtual contact ratio from 1 to 2.5, and this pair has {ratio:.3}"
        ));
    }
    let no_section = || {
        format!(
            "method B finds no critical section in the {}'s fillet",
            gear.name()
        )
    };
    // A thinner tooth is the standard's with less shift and a shallower tool.
    let extra = 0.5
        * (tool.thickness() - FRAC_PI_2 - geometry.blank(gear).thinning / geometry.sec_helix)
        / tan;
    let shift = geometry.shifts[gear] + extra;
    let depth = tool.depth() + extra;
    // The standard's E, G, H and θ give the root's chord sFn and the fillet's radius ρF at the 30° tangent.
    let e = 0.25 * PI - depth * tan - (1.0 - angle.sin()) * rho / angle.cos();
    let g = rho - depth + shift;
    let h = 2.0 / teeth * (FRAC_PI_2 - e) - FRAC_PI_3;
    let theta = root::bracketed(|theta| 2.0 * g / teeth * theta.tan() - h - theta, 0.0, 1.3)
        .map_err(|_| no_section())?;
    let chord = teeth * (FRAC_PI_3 - theta).sin() + 3f64.sqrt() * (g / theta.cos() - rho);
    let fillet = rho + 2.0 * g * g / (theta.cos() * (teeth * theta.cos().powi(2) - 2.0 * g));

    // The force acts at the outer point of single contact, with the bending arm hFe.
    let base = 0.5 * teeth * angle.cos();
    let tip = 0.5 * teeth + tip_radius - geometry.radii[gear] / geometry.working_ratio;
    let loaded = base.hypot((tip * tip - base * base).sqrt() - PI * angle.cos() * (ratio - 1.0));
    let at_load = (base / loaded).acos();
    let half = (FRAC_PI_2 + 2.0 * shift * tan) / teeth + inv(angle) - inv(at_load);
    let arm = (half.cos() - half.sin() * (at_load - half).tan()) * loaded
        - 0.5 * (teeth * (FRAC_PI_3 - theta).cos() + g / theta.cos() - rho);
    let notch_parameter = 0.5 * chord / fillet;
    if notch_parameter > 0.0 && !(1.0..8.0).contains(&notch_parameter) {
        return Err(format!(
            "its factor YS holds for a notch parameter from 1 to 8, and the {} has {notch_parameter:.2}",
            gear.name()
        ));
    }

    // YF, YS and Yβ.
    let form = 6.0 * arm * (at_load - half).cos() / (chord * chord * angle.cos());
    let notch = (1.2 + 0.13 * chord / arm) * notch_parameter.powf(1.0 / (1.21 + 2.3 * arm / chord));
    let helical = 1.0 - pair.overlap_ratio().min(1.0) * helix.min(30.0) / 120.0;
    Some(tangential_load * geometry.working_ratio / geometry.sizes.module * form * notch * helical)
        .filter(|stress| stress.is_finite() && *stress > 0.0)
        .ok_or_else(no_section)
}
