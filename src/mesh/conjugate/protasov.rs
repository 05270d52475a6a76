//! Eq. (3) to (17) of Protasov, Ustinenko and Serikov (2011) as they are printed, a function each.
//!
//! Points are [x, y] about the pinion's center, with y toward the wheel, and angles are in radians. The paper's x₀
//! is our height, and y(x₀) our offset. The rest of the crate uses shorter forms, which are tested against these.

use crate::design::Pair;
use crate::mesh::path::Path;
use crate::per_gear::Role;
use evolute_profiles::Touch;
use evolute_solvers::Span;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

type Point = [f64; 2];

/// Eq. (3): the point of the tooth that the rack's point (x, y) cuts, once the rack has moved by `a` and the pinion
/// has turned by φ₁ = a/r₁.
pub fn tooth_point([x, y]: Point, a: f64, r1: f64) -> Point {
    let (sin, cos) = (a / r1).sin_cos();
    [
        (x - a) * cos + (y + r1) * sin,
        -(x - a) * sin + (y + r1) * cos,
    ]
}

/// Eq. (4): where a point of a tooth touches its mate, from the `tangent` there and the pitch radius.
#[cfg_attr(
    not(test),
    expect(dead_code, reason = "eq. (5) is the paper's own shorter way")
)]
pub fn contact_of_tooth([x, y]: Point, tangent: Point, r: f64) -> Point {
    let gamma = (tangent[1] / tangent[0]).atan();
    let psi = ((x * gamma.cos() + y * gamma.sin()) / r).acos();
    let (sin, cos) = (FRAC_PI_2 - (gamma + psi)).sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// Eq. (5): how far along the pitch line the rack touches at the height x₀, where its slope is y′.
pub fn line_of_action(x0: f64, slope: f64) -> f64 {
    // A cycloid has no slope on the pitch line.
    if x0 == 0.0 { 0.0 } else { x0 / slope }
}

// Eq. (6) and (7) are the racks of `evolute_profiles::rack::PRESETS`.

/// Eq. (8): εα = ψε/P, with the angular pitch P = 2π/z₁.
pub fn contact_ratio(psi: f64, z1: f64) -> f64 {
    psi / (TAU / z1)
}

/// Eq. (9): ψε, the pinion's rotation during one pair's contact.
pub fn rotation(psi_z: f64, psi_a: f64, psi_p: f64) -> f64 {
    psi_z + psi_a + psi_p
}

/// Eq. (10), as its left side less its right: zero on the pinion's tip circle. Lengths are in modules.
#[cfg_attr(not(test), expect(dead_code, reason = "Path::new finds its root"))]
pub fn off_pinion_tip([x, y]: Point, r1: f64, addendum: f64) -> f64 {
    x * x + y * y - (r1 + addendum).powi(2)
}

/// Eq. (11): ψa, from the point at which the line of action meets that circle.
pub fn psi_a([x, y]: Point) -> f64 {
    x.atan2(y)
}

/// Eq. (12): the same for the wheel's tip circle, and a point about the wheel's center.
#[cfg_attr(not(test), expect(dead_code, reason = "Path::new finds its root"))]
pub fn off_wheel_tip([x, y]: Point, r2: f64, addendum: f64) -> f64 {
    x * x + y * y - (r2 + addendum).powi(2)
}

/// Eq. (13): ψp, from the point at which the line of action meets that circle. It counts backward from the line
/// of centers.
pub fn psi_p([x, y]: Point) -> f64 {
    (-x).atan2(y)
}

/// Eq. (14): ψza, from the tooth's point for x₀ = hₐ*.
pub fn psi_za([x, y]: Point) -> f64 {
    x.atan2(y)
}

/// Eq. (15): ψzp, from the tooth's point at which contact begins.
pub fn psi_zp([x, y]: Point) -> f64 {
    x.atan2(y)
}

/// Eq. (16): ψm, from an end of the part of the line of action that a relief takes out.
pub fn psi_m([x, y]: Point) -> f64 {
    x.atan2(y)
}

/// Eq. (17): εα of relieved flanks.
pub fn relieved_contact_ratio(psi: f64, psi_m1: f64, psi_m2: f64, z1: f64) -> f64 {
    contact_ratio(psi - (psi_m1 + psi_m2), z1)
}

/// The point of the line of action for a touch, about the pinion's center.
fn on_line(touch: &Touch, r1: f64) -> Point {
    [line_of_action(touch.height, touch.slope), r1 + touch.height]
}

/// The tooth's point for a touch. As in the paper, the rack stands π/4 aside, so that the tooth's middle is on y.
fn on_tooth(touch: &Touch, r1: f64) -> Point {
    let offset = touch.travel - touch.along;
    let x = offset - FRAC_PI_4;
    tooth_point(
        [x, touch.height],
        x + line_of_action(touch.height, touch.slope),
        r1,
    )
}

/// εα by the paper's steps, on a `path` whose ends solve eq. (10) and (12), and with a relief between two heights.
pub fn published_ratio(pair: &Pair, path: &Path, relief: Option<Span>) -> f64 {
    let geometry = &pair.geometry;
    let r1 = geometry.radii.pinion;
    let addendum =
        pair.tooling.tools.pinion.addendum() + geometry.shifts.pinion - geometry.shortenings.pinion;
    let top = pair
        .action()
        .at(pair.working_height(Role::Pinion, addendum));
    let psi_z = psi_za(on_tooth(&top, r1)) - psi_zp(on_tooth(&path.start, r1));
    let psi = rotation(
        psi_z,
        psi_a(on_line(&path.end, r1)),
        psi_p(on_line(&path.start, r1)),
    );
    let [before, after] = relief.map_or([0.0; 2], |heights| {
        heights
            .ends()
            .map(|x0| psi_m(on_line(&pair.action().at(x0), r1)))
    });
    relieved_contact_ratio(psi, -before, after, geometry.sizes.teeth.pinion)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use evolute_solvers::{linspace, root};

    fn assert_close(found: f64, expected: f64, tolerance: f64) {
        assert!(
            (found - expected).abs() < tolerance,
            "{found} against {expected}"
        );
    }

    #[test]
    fn the_printed_equations_give_what_the_fast_path_does() {
        let racks = [
            Design::new(),
            Design::new().k(3).pressure_angle(15),
            Design::new().preset("protasov-k5-20"),
        ];
        for (rack, z1) in racks
            .iter()
            .flat_map(|rack| [(rack, 25.0), (rack, 40.0), (rack, 120.0)])
        {
            let mesh = rack.clone().z1(z1).z2(2.0 * z1).mesh().unwrap();
            let r1 = 0.5 * z1;
            let r2 = z1;
            let at = |x0: f64| mesh.pair.action().at(x0);
            for x0 in linspace(-0.7, 0.8, 9) {
                let [x, y] = on_tooth(&at(x0), r1);
                assert_close(
                    -x.atan2(y),
                    mesh.teeth.pinion.at(x.hypot(y)).unwrap().half_angle,
                    1e-10,
                );
                let [before, after] = [x0 - 1e-5, x0 + 1e-5].map(|x0| on_tooth(&at(x0), r1));
                let engagement = contact_of_tooth([x, y], [0, 1].map(|k| after[k] - before[k]), r1);
                assert_close(-engagement[0], at(x0).along, 1e-6);
                assert_close(engagement[1], r1 + x0, 1e-6);
            }
            let about_wheel = |[x, y]: Point| [x, r1 + r2 - y];
            let end = root::bracketed(|x0| off_pinion_tip(on_line(&at(x0), r1), r1, 1.0), 0.1, 1.0);
            let start = root::bracketed(
                |x0| off_wheel_tip(about_wheel(on_line(&at(x0), r1)), r2, 1.0),
                -1.0,
                -0.1,
            );
            let [start, end] = [start, end].map(|x0| at(x0.unwrap()));
            let a = psi_a(on_line(&end, r1));
            let p = psi_p(on_line(&start, r1));
            let z = psi_za(on_tooth(&end, r1)) - psi_zp(on_tooth(&start, r1));
            for (printed, fast) in [
                (a, mesh.psi_deg.a),
                (p, mesh.psi_deg.p),
                (z, mesh.psi_deg.z),
            ] {
                assert_close(printed.to_degrees(), fast, 1e-9);
            }
            assert_close(
                contact_ratio(rotation(z, a, p), z1),
                mesh.contact_ratio.nominal,
                1e-10,
            );
        }
    }
}
