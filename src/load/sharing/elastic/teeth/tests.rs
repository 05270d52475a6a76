//! Tests that solved teeth meet the conditions of contact, with every flattening found again at its own force.

use super::*;
use crate::design::Design;
use crate::mesh::engagement::Engagement;
use crate::mesh::path::Path;
use rand::{RngExt, SeedableRng};

fn random_teeth(dice: &mut rand_chacha::ChaCha8Rng) -> Option<Teeth> {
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
        .with("edge_radius", sometimes(0.02, 0.15));
    let pair = design.check().ok()?;
    let track = Track::new(
        &pair,
        &Engagement::new(&pair, &Path::new(&pair).ok()?).ok()?,
    );
    let sections = Teeth::sections(&track, 1.0).unwrap();
    Teeth::new(track, Hertz::new(&pair).unwrap(), sections, Grids::Usual).ok()
}

#[test]
fn forces_balance_the_torque_none_pulls_and_no_gap_is_negative() {
    let mut dice = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    let all: Vec<Teeth> = (0..30).filter_map(|_| random_teeth(&mut dice)).collect();
    assert!(all.len() > 25);
    for teeth in &all {
        let flanks = [teeth.track.flanks().unwrap()];
        let tangential_load = teeth.hertz.tangential_load;
        for _ in 0..6 {
            let phase = teeth.track.span.start + dice.random_range(0.0..teeth.track.pitch);
            let position = teeth.position(phase, &flanks, None).unwrap();
            // The slices that the solver left out as too far are checked too.
            let mut springs = teeth.springs(phase, &flanks).unwrap();
            for spring in &mut springs {
                let is_same = |solved: &&Spring| {
                    (solved.tooth, solved.section) == (spring.tooth, spring.section)
                };
                if let Some(solved) = position.springs.iter().find(is_same) {
                    *spring = solved.clone();
                }
            }
            let patches: Vec<Patch> = springs.iter().map(Spring::patch).collect();
            let bodies = teeth.bodies(&patches);
            let bending = position.lag.loaded - position.lag.unloaded;
            let mut torque = 0.0;
            for (row, spring) in springs.iter().enumerate() {
                let moved = |(column, other): (usize, &Patch)| {
                    bodies.get(row, column) * other.force * other.slice.width()
                };
                let node = spring.node;
                let mut gap = node.gap - node.closing * position.lag.loaded;
                gap += patches.iter().enumerate().map(moved).sum::<f64>();
                assert!(spring.force >= 0.0);
                if spring.force > 0.0 {
                    let fine = Gap::new(
                        &flanks[0],
                        &spring.approach,
                        &spring.site,
                        &teeth.hertz,
                        Grids::Double,
                    );
                    gap += spring.force
                        * fine
                            .flatten(spring.force, None)
                            .unwrap()
                            .compliance(spring.force);
                    assert!(gap < 3e-3 * bending, "{gap} of {bending}");
                }
                assert!(gap > -3e-3 * bending, "{gap} of {bending}");
                let patch = &patches[row];
                torque += patch.force
                    * patch.slice.width()
                    * patch.radii.pinion
                    * patch.angles.pinion.cos();
            }
            assert!(
                (torque / (tangential_load * teeth.track.pair.geometry.radii.pinion) - 1.0).abs()
                    < 1e-9
            );
        }
    }
}
