//! The warnings about a rack and its tools, with their cures.

use super::cure::{Lever, Outcome};
use super::key::Key;
use super::tooling::Tooling;
use crate::error::Warning;
use crate::per_gear::Role;
use crate::value::Value;

/// A tool tip this wide, in modules, can be made and can be rounded.
const SOUND_TOOL: f64 = 0.3;

impl Tooling {
    /// The warnings about the rack and its tools.
    pub fn warnings(&self) -> &[Warning] {
        self.advised.get_or_init(|| {
            let mut warnings = self.shape.warnings.clone();
            for warning in warnings
                .iter_mut()
                .filter(|warning| warning.code == "thin_tool")
            {
                warning.message += &format!(". {}", self.wider_tool());
            }
            warnings
        })
    }

    /// The changes that would give both tools a sound tip.
    fn wider_tool(&self) -> String {
        let narrower = Role::wheel_if(self.tools.wheel.tip_width() < self.tools.pinion.tip_width());
        let rack = self.rack_of(narrower);
        if rack.shape.tooth.is_some() {
            return "The given tooth shows only a part of its rack: a smaller clearance widens the tool's tip".into();
        }
        let design = self.as_given();
        let lever = |key: Key, step: f64, count: u32| {
            let from = rack
                .setting(key)
                .filter(|_| !rack.derived.contains(&key))
                .and_then(Value::as_number);
            let key = self.key_for(narrower, key);
            from.map_or_else(Lever::default, |from| Lever::steps(key, from, step, count))
        };
        let levers = [
            lever(Key::Thickness, 0.05, 30).or(lever(Key::Thickness, -0.05, 30)),
            lever(Key::PressureAngle, -1.0, 40),
            lever(Key::K, 0.5, 64).monotone(),
            lever(Key::RollingRadius, 0.25, 64).monotone(),
            lever(Key::Addendum, -0.05, 40),
        ];
        design.advice(&levers, |design| match design.tooling() {
            Ok(tooling)
                if tooling.tip_width() >= SOUND_TOOL
                    && (tooling.is_complementary() || !self.is_complementary()) =>
            {
                Outcome::Cures
            }
            _ => Outcome::Fails,
        })
    }
}
