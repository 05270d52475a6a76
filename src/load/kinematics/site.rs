//! One point of contact: its curvatures and speeds.
//!
//! This is the only statement of those formulas. The scalar searches and the vector kernel both inline it.
//! With q = (x/y′)(ds/dx), the contact runs along the flanks at v₁ = v₀(1 + q/r₁) and v₂ = v₀(1 − q/r₂) per
//! unit of travel (1/r₂ is negative for a ring, and zero for a rack), where v₀ = 1/(cos θ · ds/dx).

use crate::design::traced::Tangency;
use crate::per_gear::PerGear;
use evolute_profiles::Touch;

/// Where the path folds, the flanks osculate. This radius stands in for infinity.
const GREATEST_RADIUS: f64 = 1e6;
/// The contact is never taken as slower on a flank than this share of v₀, so that wear stays finite.
const LEAST_PACE: f64 = 1e-3;

/// The geometry at one point of contact, in modules and per unit of the rack's travel.
#[derive(Debug, Clone, Copy)]
pub struct Site {
    /// cos θ: the normal's lever arm over the working radius.
    pub cos: f64,
    /// Each flank's transverse curvature, convex positive.
    pub curvatures: PerGear<f64>,
    /// The reduced radius across the contact line.
    pub radius: f64,
    /// The contact's speed along each flank.
    pub speeds: PerGear<f64>,
    pub sliding: f64,
    /// The load for a unit of contact line over the force for a unit of face width, written 1/√G. A helical line
    /// is longer than the face is wide, so this is under one.
    pub helix_factor: f64,
    /// cos γ, of the normal's angle to the transverse plane.
    pub tilt_cos: f64,
}

/// Whichever is the greater; unlike `f64::max` it is one instruction, and passes on a NaN in `x`.
#[inline(always)]
pub fn at_least(x: f64, floor: f64) -> f64 {
    if x < floor { floor } else { x }
}

impl Site {
    /// (v₁ − v₂)/v₁ and (v₂ − v₁)/v₂.
    pub fn specific_sliding(&self) -> PerGear<f64> {
        let speeds = self.speeds;
        PerGear::from_fn(|gear| (speeds[gear] - speeds[gear.mate()]) / speeds[gear])
    }

    /// The site of a touch between two gears whose working circles have these curvatures, 1/r₁ and 1/r₂.
    #[inline(always)]
    pub fn new(touch: &Touch, PerGear { pinion, wheel }: PerGear<f64>, tan_helix: f64) -> Self {
        let secant = (1.0 + touch.slope * touch.slope).sqrt();
        let rate = at_least(touch.travel_rate.abs(), 1e-9).copysign(touch.travel_rate);
        // Divisions are what the vector kernel waits for, so one serves for two.
        let inverse = 1.0 / (secant * rate);
        let cos = rate * inverse;
        let v0 = secant * secant * inverse;
        let sin = touch.slope * cos;
        let q = touch.along * rate;
        let paces = PerGear::new(
            at_least(1.0 + q * pinion, LEAST_PACE),
            at_least(1.0 - q * wheel, LEAST_PACE),
        );
        let speeds = PerGear::new(v0 * paces.pinion, v0 * paces.wheel);
        let turning = touch.bend * cos * cos / rate;
        let mut helix_factor = 1.0;
        let mut tilt_cos = 1.0;
        if tan_helix != 0.0 {
            tilt_cos = 1.0 / (1.0 + (tan_helix * cos).powi(2)).sqrt();
            helix_factor = 1.0 / (1.0 + (tan_helix * tilt_cos * (v0 - sin)).powi(2)).sqrt();
        }
        let both = pinion + wheel;
        let radius = speeds.pinion
            * speeds.wheel
            * secant
            * (1.0 / touch.slope)
            * (helix_factor * helix_factor / (both * tilt_cos));
        Self {
            cos,
            curvatures: PerGear::new(
                (pinion + turning) / speeds.pinion,
                (wheel - turning) / speeds.wheel,
            ),
            radius: -at_least(-radius, -GREATEST_RADIUS),
            speeds,
            sliding: both * secant * touch.along.abs(),
            helix_factor,
            tilt_cos,
        }
    }

    /// The site of two flanks that are tangent, whether or not they are conjugate. The helix's factors are the pinion's.
    pub fn traced(tangency: &Tangency, tan_helix: f64) -> Self {
        let point = tangency.points.pinion;
        let curvatures = tangency.points.map(|point| point.curvature());
        let cos = point.lever * tangency.pinion_rotation;
        let spur = Self {
            cos,
            curvatures,
            radius: 0.0,
            speeds: PerGear::both(0.0),
            sliding: 0.0,
            helix_factor: 1.0,
            tilt_cos: 1.0,
        };
        let spur = spur.between(curvatures, tangency.sliding(), tangency.rotation);
        // The speed of the contact along the common tangent, as the housing sees it.
        let drift = spur.speeds.pinion - point.roll * tangency.pinion_rotation;
        let tilt_cos = (tan_helix * cos).hypot(1.0).recip();
        let helix_factor = (tan_helix * tilt_cos * drift).hypot(1.0).recip();
        Self {
            helix_factor,
            tilt_cos,
            ..spur
        }
        .between(curvatures, tangency.sliding(), tangency.rotation)
    }

    /// The site of two flanks with these curvatures, whose surfaces move along their common tangent at speeds
    /// that differ by `sliding`. The helix's factors stay.
    ///
    /// The normal turns alike on both flanks, so κ₁v₁ + κ₂v₂ is the gears' relative `rotation`, 1/r₁ + 1/r₂.
    pub fn between(&self, curvatures: PerGear<f64>, sliding: f64, rotation: f64) -> Self {
        let both = at_least(curvatures.pinion + curvatures.wheel, 1.0 / GREATEST_RADIUS);
        let speeds = PerGear::new(
            rotation + curvatures.wheel * sliding,
            rotation - curvatures.pinion * sliding,
        );
        Self {
            curvatures,
            radius: self.helix_factor * self.helix_factor / (both * self.tilt_cos),
            speeds: speeds.map(|speed| at_least((speed / both).abs(), LEAST_PACE).copysign(speed)),
            sliding: sliding.abs(),
            ..*self
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Design;
    use crate::load::kinematics::Track;
    use crate::per_gear::Role;
    use crate::unloaded::Place;
    use evolute_solvers::Span;

    fn track(design: &Design) -> Track {
        let mesh = design.mesh().unwrap();
        Track::new(&mesh.pair, &mesh.engagement)
    }

    fn mates() -> [Design; 3] {
        let pinion = Design::new().k(6).z1(27).x1(0.2).shift_sum(0);
        [
            pinion.clone().z2(58),
            pinion.clone().z2(-85),
            pinion.z2("rack"),
        ]
    }

    #[track_caller]
    fn assert_close(found: f64, expected: f64, tolerance: f64) {
        assert!(
            (found - expected).abs() < tolerance,
            "{found} against {expected}"
        );
    }

    /// The mounted flanks are tables of the cut teeth, and their nearest point is searched with no line of action.
    #[test]
    fn a_traced_site_is_where_the_mounted_flanks_touch_and_moves_as_they_do() {
        const STEP: f64 = 1e-3;
        for design in mates() {
            let track = track(
                &design
                    .with("wheel.rack.k", 7)
                    .with("wheel.rack.pressure_angle", 20.5),
            );
            let mounted = track.mounted().unwrap();
            let approach = |travel: f64| mounted.flanks.approach(travel).unwrap().unwrap();
            for travel in Span::new(0.05, 0.95)
                .points(8)
                .map(|share| track.span.at_share(share))
            {
                let touch = track.touch(track.piece_at(travel).unwrap(), travel);
                let site = track.site(&touch);
                let [before, found, after] = [-STEP, 0.0, STEP].map(|step| approach(travel + step));
                assert_eq!(found.place, Place::Flank);
                assert_close(touch.slope.atan(), found.pressure_angle(), 1e-6);
                for gear in Role::BOTH {
                    let radius = found.nearest.radii[gear];
                    let rise =
                        (after.nearest.radii[gear] - before.nearest.radii[gear]) / (2.0 * STEP);
                    let speed = gear.sign() * rise * found.nearest.points[gear].secant();
                    assert_close(track.pair.radius_at(gear, &touch), radius, 1e-5);
                    assert_close(
                        site.curvatures[gear],
                        mounted.flanks.sides[gear].curvature(radius),
                        1e-4,
                    );
                    assert_close(site.speeds[gear], speed, 1e-3);
                }
                assert_close(
                    site.sliding,
                    (site.speeds.pinion - site.speeds.wheel).abs(),
                    1e-9,
                );
            }
        }
    }

    #[test]
    fn a_traced_site_tends_to_the_conjugate_one_on_a_helical_pair() {
        for design in mates().map(|design| design.helix_angle(25)) {
            let conjugate = track(&design);
            let traced = track(&design.with("wheel.rack.k", 6.00001));
            assert!(!traced.pair.is_conjugate());
            let numbers = |track: &Track, height: f64| {
                let site = track.site(&track.pair.action().at(height));
                [
                    site.cos,
                    site.radius,
                    site.speeds.pinion,
                    site.speeds.wheel,
                    site.sliding,
                    site.helix_factor,
                    site.tilt_cos,
                ]
            };
            for height in [-0.6, -0.1, 0.3, 0.8] {
                for (found, expected) in numbers(&traced, height)
                    .into_iter()
                    .zip(numbers(&conjugate, height))
                {
                    assert_close(found, expected, 1e-4 * expected);
                }
            }
        }
    }
}
