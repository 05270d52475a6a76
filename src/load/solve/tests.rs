//! Tests that solved teeth meet the conditions of contact, with every flattening found again at its own force.

use super::*;
use crate::design::Design;
use crate::load::contact::Hertz;
use crate::load::kinematics::Track;
use crate::mesh::engagement::Engagement;
use crate::mesh::path::Path;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Elastic teeth, and their tangential load.
fn random_teeth(dice: &mut ChaCha8Rng) -> Option<(Teeth, f64)> {
    let mut sometimes = |low: f64, high: f64| {
        let size = dice.random_range(low..high);
        if dice.random_bool(0.5) { size } else { 0.0 }
    };
    let rack = match sometimes(3.0, 9.0) {
        0.0 => Design::new(),
        k => Design::new().k(k),
    };
    let design = rack
        .module(3)
        .z1(20.0 + sometimes(0.0, 40.0).round())
        .z2(40.0 + sometimes(0.0, 90.0).round())
        .torque(20.0 + sometimes(0.0, 400.0))
        .helix_angle(sometimes(3.0, 30.0))
        .backlash(0.1)
        .center_error(sometimes(-0.03, 0.05))
        .misalignment(sometimes(-20.0, 20.0))
        .crowning(sometimes(0.0, 10.0))
        .tip_relief(sometimes(0.0, 20.0))
        .with("wheel.twist", sometimes(-10.0, 10.0))
        .with("edge_radius", sometimes(0.02, 0.15));
    let pair = design.check().ok()?;
    let track = Track::new(
        &pair,
        &Engagement::new(&pair, &Path::new(&pair).ok()?).ok()?,
    );
    let hertz = Hertz::new(&pair).unwrap();
    Some((
        track.teeth(&hertz, Grids::Usual, 1.0).ok()?,
        hertz.tangential_load,
    ))
}

/// Runs a check on random teeth, at random phases.
fn on_random_teeth(check: impl Fn(&Teeth, f64, f64)) {
    let mut dice = ChaCha8Rng::seed_from_u64(3);
    let all: Vec<_> = (0..30).filter_map(|_| random_teeth(&mut dice)).collect();
    assert!(all.len() > 25);
    for (teeth, load) in &all {
        for _ in 0..6 {
            check(
                teeth,
                *load,
                dice.random_range(0.0..teeth.mounted.placement.pitch),
            );
        }
    }
}

#[test]
fn forces_balance_the_torque_none_pulls_and_no_gap_is_negative() {
    on_random_teeth(|teeth, load, phase| {
        let teeth = &Teeth {
            table: None,
            ..teeth.clone()
        };
        let position = teeth.solve(phase, load, None).unwrap();
        // The slices that the solver left out as too far are checked too.
        let everything = teeth.near(&teeth.candidates(phase), 1e9, load, &mut Work::default());
        let mut springs = everything.unwrap().springs;
        for spring in &mut springs {
            let is_same =
                |solved: &&Spring| (solved.tooth, solved.section) == (spring.tooth, spring.section);
            if let Some(solved) = position.springs.iter().find(is_same) {
                *spring = solved.clone();
            }
        }
        let patches: Vec<Patch> = springs.iter().map(Spring::patch).collect();
        let bodies = teeth.bodies(&patches);
        let bending = position.lag.loaded - position.lag.unloaded;
        let fine = Teeth {
            grids: Grids::Double,
            ..teeth.clone()
        };
        let mut torque = 0.0;
        for (row, spring) in springs.iter().enumerate() {
            let moved =
                |(column, other): (usize, &Spring)| bodies.get(row, column) * other.carried();
            let mut gap = spring.node.gap - spring.node.closing * position.lag.loaded;
            gap += springs.iter().enumerate().map(moved).sum::<f64>();
            assert!(spring.force >= 0.0);
            if spring.force > 0.0 {
                let mut again = spring.clone();
                fine.flatten(&mut again, spring.force).unwrap();
                gap += spring.force * again.flattening.unwrap().compliance(spring.force);
                assert!(gap < 3e-3 * bending, "{gap} of {bending}");
            }
            assert!(gap > -3e-3 * bending, "{gap} of {bending}");
            let patch = &patches[row];
            torque += spring.carried() * patch.radii.pinion * patch.angles.pinion.cos();
        }
        assert!((torque / (load * teeth.mounted.placement.arms.pinion) - 1.0).abs() < 1e-9);
    });
}

#[test]
fn a_start_saves_work_and_changes_no_result() {
    let passes = std::cell::Cell::new([0, 0]);
    on_random_teeth(|teeth, load, phase| {
        let start = teeth.start_from(&teeth.solve(phase - 0.02, 0.9 * load, None).unwrap());
        let cold = teeth.solve(phase, load, None).unwrap();
        let warm = teeth.solve(phase, load, Some(&start)).unwrap();
        let bending = cold.lag.loaded - cold.lag.unloaded;
        assert!((warm.lag.loaded - cold.lag.loaded).abs() < 1e-3 * bending);
        let [of_cold, of_warm] = passes.get();
        passes.set([of_cold + cold.work.pivots, of_warm + warm.work.pivots]);
    });
    let [cold, warm] = passes.get();
    assert!(warm < cold, "{warm} against {cold}");
}

#[test]
fn the_tangent_stiffness_is_the_slope_of_the_load_against_the_lag() {
    on_random_teeth(|teeth, load, phase| {
        let [less, more] =
            [0.98, 1.02].map(|share| teeth.solve(phase, share * load, None).unwrap().lag);
        let slope = 0.04 * load / (more.loaded - less.loaded);
        // A slice may begin to touch between the two.
        let tangents = evolute_solvers::Span::between(less.stiffness, more.stiffness);
        assert!(
            tangents.widened(0.02 * slope).holds(slope),
            "{slope} against {tangents:?}"
        );
    });
}

#[test]
fn the_tables_give_the_forces_of_the_direct_solve() {
    on_random_teeth(|teeth, load, phase| {
        let direct = Teeth {
            table: None,
            ..teeth.clone()
        }
        .solve(phase, load, None)
        .unwrap();
        let tabulated = teeth.solve(phase, load, None).unwrap();
        assert_eq!(
            tabulated.work.approaches == 0,
            !teeth.mounted.has_own_sections()
        );
        let bending = direct.lag.loaded - direct.lag.unloaded;
        assert!(
            (tabulated.lag.loaded - direct.lag.loaded).abs() < 3e-3 * bending,
            "{:?} {:?}",
            tabulated.lag,
            direct.lag
        );
        let greatest = direct
            .springs
            .iter()
            .map(|spring| spring.force)
            .fold(0.0, f64::max);
        for spring in &tabulated.springs {
            let expected = teeth.start_from(&direct).force_near(phase, spring);
            assert!(
                (spring.force - expected).abs() < 0.01 * greatest,
                "{} against {expected}",
                spring.force
            );
        }
    });
}
