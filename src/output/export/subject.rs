//! What is exported: a pair in mesh, or a gear or a tool by itself.

use super::Part;
use super::finished::Finished;
use crate::design::key::{Key, Property};
use crate::design::{Design, Pair};
use crate::error::{Error, Problem, Result, Warning};
use crate::mesh::Mesh;
use crate::per_gear::Role;
use crate::value::Value;
use evolute_profiles::Tooth;

const TEETH: [Key; 2] = [Key::Z1, Key::Z2];
const SHIFTS: [Key; 2] = [Key::X1, Key::X2];
/// The teeth of a stand-in: a gear that is added only to make the design complete. With so many teeth, its root
/// radius stays positive under any shift and any tool.
const STAND_IN_TEETH: f64 = 200.0;

/// A checked design. A gear that is not given and not exported is replaced by a stand-in.
pub(super) struct Subject {
    pub pair: Pair,
    /// The mesh, if the design has both gears.
    mesh: Option<Mesh>,
    /// The design with its defaults, and with nothing of a stand-in.
    pub design: Design,
}

impl Subject {
    pub fn new(design: &Design, part: Part) -> Result<Self> {
        let given = [
            design.has(Key::Z1),
            design.has(Key::Z2) || design.has(Key::Ratio),
        ];
        let stands_alone = match part {
            Part::Pinion => given == [true, false] && !needs_mate(design, Role::Pinion),
            Part::Wheel => given == [false, true] && !needs_mate(design, Role::Wheel),
            Part::Rack | Part::Tool | Part::WheelRack => given != [true, true],
            Part::Pair => false,
        };
        if stands_alone {
            let exported = Role::wheel_if(matches!(part, Part::Wheel | Part::WheelRack));
            // The mate's rack has no part in it.
            let design = &design.cut_as(exported);
            return Self::alone(design, Role::wheel_if(!given[0] && given[1]), given);
        }
        let mesh = design.mesh()?;
        Ok(Self {
            pair: mesh.pair.clone(),
            design: mesh.pair.design(),
            mesh: Some(mesh),
        })
    }

    /// One gear with a stand-in as its mate. Their shifts add up to zero, because every rack allows that.
    fn alone(design: &Design, gear: Role, given: [bool; 2]) -> Result<Self> {
        let mate = gear.mate();
        let number = |key| design.value(key).and_then(Value::as_number);
        let shifts = match (SHIFTS.map(number), number(Key::ShiftSum)) {
            ([x1, None], Some(sum)) => [x1, Some(sum - x1.unwrap_or(0.0))],
            ([None, Some(x2)], Some(sum)) => [Some(sum - x2), Some(x2)],
            (shifts, _) => shifts,
        };
        let mut filled = design.clone();
        // An invalid value is not replaced, so that the check reports it with the other problems.
        let mut replace = |key: Key, value: Option<f64>| match value {
            _ if design.has(key) && design.value(key).is_none() => {}
            Some(value) => _ = filled.put(key, value.into()),
            None => filled.clear(key),
        };
        replace(SHIFTS[gear], Some(shifts[gear].unwrap_or(0.0)));
        replace(SHIFTS[mate], None);
        replace(Key::ShiftSum, Some(0.0));
        replace(Key::CenterDistance, None);
        let missing = || Role::BOTH.into_iter().filter(|&index| !given[index]);
        // A ring needs a pinion that fits inside it, and a rack's default length is that of 20 teeth.
        let stand_in = match design.value(Key::Z2).map(Value::as_number) {
            Some(Some(ring)) if ring < 0.0 => (-ring - 1.0).min(STAND_IN_TEETH),
            Some(None) => 20.0,
            _ => STAND_IN_TEETH,
        };
        let own_keys = |index: Role| {
            [Property::Bore, Property::TipDiameter].map(|property| property.of(index))
        };
        for index in missing() {
            replace(TEETH[index], Some(stand_in));
            own_keys(index)
                .into_iter()
                .for_each(|key| replace(key, None));
        }
        if design
            .value(Key::Z2)
            .is_some_and(|z2| z2.as_text().is_some())
        {
            replace(Key::X2, None);
        }
        let pair = filled.check().map_err(|error| match number(Key::Z2) {
            Some(ring) if ring < 0.0 => blame_ring(error, ring),
            _ => error,
        })?;
        let mut resolved = pair.design();
        missing().for_each(|index| resolved.clear(TEETH[index]));
        if pair.tooling.is_straight() || shifts[mate].is_some() {
            resolved.put(SHIFTS[mate], shifts[mate].unwrap_or(0.0).into());
        }
        for key in missing().flat_map(own_keys) {
            if let Some(size) = design.value(key) {
                resolved.put(key, size.clone());
            }
        }
        Ok(Self {
            pair,
            mesh: None,
            design: resolved,
        })
    }

    pub fn tooth(&self, gear: Role) -> Result<Tooth> {
        match &self.mesh {
            Some(mesh) => Ok(mesh.teeth[gear].clone()),
            None => self.pair.lone_tooth(gear),
        }
    }

    /// A gear's flanks with their modifications, if it has any.
    pub fn finished(&self, gear: Role) -> Result<Option<Finished>> {
        match &self.mesh {
            _ if !self.pair.departures.modifies_flanks() => Ok(None),
            Some(mesh) => Finished::new(mesh, gear),
            None => {
                let message = "needs both z1 and z2, because modifications count from the active flank, which the mate sets";
                Err(Problem::about("modified", message).into())
            }
        }
    }

    pub fn title(&self) -> String {
        match self.mesh {
            Some(_) => self.pair.heading(),
            None => self.pair.title(),
        }
    }

    /// What is wrong with this gear, and with the pair if there is one.
    pub fn warnings(&self, gear: Role) -> Result<Vec<Warning>> {
        Ok(match &self.mesh {
            Some(mesh) => mesh.warnings(),
            None => self.pair.gear_warnings(gear, &self.tooth(gear)?),
        })
    }
}

/// Takes the stand-in pinion's teeth out of an error. They are too few only because the `ring` has too few.
fn blame_ring(mut error: Error, ring: f64) -> Error {
    if let Error::Input(problems) = &mut error {
        problems.retain(|problem| problem.key.as_deref() != Some(Key::Z1.name()));
        if problems.is_empty() {
            let message = "the ring has no room for a pinion: give it more teeth";
            problems.push(Problem::about(Key::Z2.name(), message).with_value(ring));
        }
    }
    error
}

/// Whether the gear's teeth, shift, tips or relief follow from its mate.
fn needs_mate(design: &Design, gear: Role) -> bool {
    let relief = design.value(Key::Relief);
    design.has(Key::Ratio)
        || design.has(Key::CenterDistance) && !design.has(SHIFTS[gear])
        || design.value(Key::TipShortening) == Some(&Value::Truth(true))
        || relief.is_some_and(|zone| zone.as_text() != Some("none"))
}
