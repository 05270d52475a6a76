//! One search, turned to another kind of rack.

use super::{Free, Optimization};
use crate::design::duty::Duty;
use crate::design::key::Key;
use crate::design::{Design, Pair, supersede};
use crate::error::{Problem, Result};
use crate::value::Value;

const ANGLES: &str = "12..35";
const SHIFTS: &str = "-0.6..1";
/// With more control angles, a spline gains little and takes far longer to find.
const SPLINE_ANGLES: usize = 5;

/// The keys that shape each kind, with their ranges. Other kinds have the shape that the design gives them.
const SHAPES: &[(&str, &[(Key, &str)])] = &[
    ("involute", &[(Key::PressureAngle, ANGLES)]),
    (
        "evolute",
        &[(Key::K, "1.5..300"), (Key::PressureAngle, "8..35")],
    ),
    ("spline", &[(Key::Angles, "")]),
    ("sine", &[(Key::PressureAngle, "8..25")]),
    ("cycloidal", &[(Key::RollingRadius, "1..40")]),
    ("polynomial", &[(Key::Coefficients, "-0.3..0.7")]),
];

impl Optimization {
    fn frees(&self, key: Key) -> bool {
        self.free.iter().any(|free| free.key == key)
    }

    /// Frees a key, unless the user has.
    pub(in crate::study) fn also_free(&mut self, key: Key, range: impl Into<String>) {
        if !self.frees(key) {
            self.free.push(Free {
                key,
                range: range.into(),
            });
        }
    }

    /// Frees x1, at the center distance of this `pair`.
    pub(in crate::study) fn free_shift(&mut self, pair: &Pair) {
        if self.frees(Key::X1) || self.frees(Key::X2) || self.design.has_tooth() {
            return;
        }
        let [x1, x2] = pair.geometry.shifts;
        self.design.replace(Key::X1, x1.into());
        self.design.clear(Key::X2);
        if x1 + x2 == 0.0 {
            self.design.replace(Key::ShiftSum, 0.into());
        } else if !self.design.has(Key::CenterDistance) {
            self.design
                .replace(Key::CenterDistance, pair.center_distance_mm(0.0).into());
        }
        self.also_free(Key::X1, SHIFTS);
    }

    /// The same search among racks of a kind, with their shape free and the tool that suits it.
    pub(in crate::study) fn among(&self, kind: &str) -> Result<Self> {
        let mut search = self.clone();
        let resolved = self.design.check()?.design();
        let is_own = resolved.value(Key::Kind).and_then(Value::as_text) == Some(kind);
        let is_foreign = |key: Key| {
            let key = if matches!(key, Key::Parameter(_)) {
                Key::Parameters
            } else {
                key
            };
            supersede::foreign_keys(kind)
                .chain([Key::Kind, Key::Relief])
                .any(|other| other == key)
        };
        let is_sum =
            |key: Key| kind != "involute" && [Key::ShiftSum, Key::CenterDistance].contains(&key);
        search
            .free
            .retain(|free| !is_foreign(free.key) && !is_sum(free.key));
        let design = search
            .design
            .kind(kind)
            .relief("none")
            .name(format!("best {kind}"));
        search.design = ["tool_radius", "thickness"]
            .into_iter()
            .fold(design, Design::without);
        search.design.drop_ranges(is_foreign);

        let shape = SHAPES
            .iter()
            .find(|shape| shape.0 == kind)
            .map(|shape| shape.1);
        if shape.is_none() && !is_own {
            let message =
                "needs the design's own rack to be of that kind, with its formula or its file";
            return Err(Problem::about("kinds", message).with_value(kind).into());
        }
        for &(key, range) in shape.unwrap_or_default() {
            search.also_free(key, range);
        }
        match kind {
            "spline" if !is_own => search
                .design
                .replace(Key::Angles, [20.0; SPLINE_ANGLES].into()),
            "polynomial" => {
                let own = resolved.value(Key::Coefficients).cloned();
                search
                    .design
                    .replace(Key::Coefficients, own.unwrap_or([0.36, 0.0, 0.0].into()));
            }
            "formula" => search.free_parameters(),
            _ => {}
        }
        Ok(search)
    }

    /// Frees each of a formula's parameters by half its value either way, and an equation's pressure angle.
    fn free_parameters(&mut self) {
        for key in self
            .design
            .parameters_of(false)
            .map(Key::Parameter)
            .collect::<Vec<_>>()
        {
            let value = self
                .design
                .value(key)
                .and_then(Value::as_number)
                .unwrap_or(0.0);
            let half = if value == 0.0 { 0.1 } else { 0.5 * value.abs() };
            self.also_free(key, format!("{}..{}", value - half, value + half));
        }
        if self.design.has(Key::Ode) {
            self.also_free(Key::PressureAngle, ANGLES);
        }
    }

    /// The same search among involutes: the fair rival of this design.
    ///
    /// The pressure angle is free in place of the rack's shape. With no free keys, x1 is free too, at the same
    /// center distance; with no objective, life is, or else the peak pressure.
    pub fn among_involutes(&self) -> Result<Self> {
        let mut search = self.among("involute")?;
        if self.free.is_empty() {
            let [x1, x2] = self.design.check()?.geometry.shifts;
            search.design = search.design.shift_sum(x1 + x2);
            search.free.insert(
                0,
                Free {
                    key: Key::X1,
                    range: SHIFTS.into(),
                },
            );
        }
        if self.design.has_coast() {
            search
                .free
                .retain(|free| !matches!(free.key, Key::Coast(_)));
            search.design = search.design.with("coast.kind", "involute");
            search = search.free_text("coast.pressure_angle", ANGLES);
        }
        Ok(match search.objectives.is_empty() {
            true if Duty::read(&self.design)?.wears() => search.maximize("life_h"),
            true => search.minimize("max_pressure_mpa"),
            false => search,
        })
    }
}
