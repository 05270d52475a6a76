//! A rack or a pair in a few words, for tables and pictures.

use super::given::Design;
use super::key::Key;
use super::pair::Pair;
use super::tooling::Tooling;
use super::words::Sharing;
use crate::per_gear::{PerGear, Role};
use crate::value::Value;
use evolute_profiles::Frame;

fn in_words(sharing: Sharing) -> &'static str {
    match sharing {
        Sharing::Equal => "rigid teeth",
        Sharing::Chernets => "sharing after Chernets",
        Sharing::Elastic => "elastic teeth",
    }
}

impl Design {
    /// The helix and the mounting, and if it `is_loaded` the sharing, of a study that changes the `varied` keys.
    pub(crate) fn fixed_conditions(&self, varied: &[Key], is_loaded: bool) -> Vec<String> {
        let fixed = |key: Key| self.value(key).filter(|_| !varied.contains(&key));
        let mut parts = Vec::new();
        for key in [
            Key::HelixAngle,
            Key::CenterError,
            Key::MountedDistance,
            Key::Misalignment,
        ] {
            let value = fixed(key).filter(|value| value.as_number() != Some(0.0));
            parts.extend(value.map(|value| key.with_value(value)));
        }
        if is_loaded {
            let sharing = fixed(Key::Sharing).and_then(|word| word.to_string().parse().ok());
            parts.extend(sharing.map(|sharing| in_words(sharing).to_owned()));
        }
        parts.extend(fixed(Key::Over).map(|ranges| format!("worst over {ranges}")));
        parts
    }
}

impl Tooling {
    /// A short description of the rack, such as "involute 20°".
    pub(crate) fn title(&self) -> String {
        if let Some(racks) = &self.racks {
            let titles = racks.each_ref().map(Self::title);
            return if titles.pinion == titles.wheel && self.has_one_flank {
                titles.pinion
            } else {
                format!("pinion {}; wheel {}", titles.pinion, titles.wheel)
            };
        }
        match self.coast() {
            None => self.flank_title(),
            Some(coast) => format!(
                "{}, coast {}",
                coast.flipped().flank_title(),
                coast.flank_title()
            ),
        }
    }

    pub(crate) fn flank_title(&self) -> String {
        let setting = |key: Key| {
            let key = key.of_coast().filter(|_| self.is_flipped).unwrap_or(key);
            self.rack_of(Role::Pinion).setting(key)
        };
        let short = |number: f64| (number * 100.0).round() / 100.0;
        let k = setting(Key::K)
            .and_then(Value::as_number)
            .map(|k| format!(" k = {},", short(k)));
        let sides = setting(Key::Sides)
            .and_then(Value::as_text)
            .filter(|&sides| sides != if k.is_some() { "two" } else { "convex-concave" });
        let k = k.unwrap_or_default();
        let sides = sides.map(|sides| format!(", {sides}")).unwrap_or_default();
        format!(
            "{}{k} {}°{sides}",
            self.kind,
            short(self.slope.atan().to_degrees())
        )
    }
}

impl Pair {
    /// Its name, or a few words on its rack.
    pub fn title(&self) -> String {
        self.name
            .as_deref()
            .map_or_else(|| self.tooling.title(), str::to_owned)
    }

    /// Its title, and its [`Pair::conditions`] with no load.
    pub(crate) fn heading(&self) -> String {
        format!("{}, {}", self.full_title(), self.conditions(false))
    }

    pub(crate) fn loaded_heading(&self) -> String {
        format!("{}, {}", self.full_title(), self.conditions(true))
    }

    /// The heading of evolving wear, whose teeth are elastic whatever the `sharing` is.
    pub(crate) fn worn_heading(&self) -> String {
        let conditions = self.conditions_with(Some(Sharing::Elastic));
        format!("{}, {conditions}", self.full_title())
    }

    /// The name with a description of the rack beside it, because the keys may have changed since the name was given.
    fn full_title(&self) -> String {
        match &self.name {
            Some(name) => format!("{name} ({})", self.tooling.title()),
            None => self.title(),
        }
    }

    /// Its teeth, module, shifts, helix and mounting, and if it `is_loaded` its sharing.
    pub(crate) fn conditions(&self, is_loaded: bool) -> String {
        self.conditions_with(is_loaded.then_some(self.duty.sharing))
    }

    fn conditions_with(&self, sharing: Option<Sharing>) -> String {
        let sizes = &self.geometry.sizes;
        let short = |number: f64| (number * 1e4).round() / 1e4 + 0.0;
        let mut parts = vec![
            format!("z = {}/{}", sizes.teeth.pinion, sizes.wheel_teeth()),
            format!("m = {} mm", short(sizes.module)),
        ];
        let PerGear {
            pinion: x1,
            wheel: x2,
        } = self.geometry.written_shifts().map(short);
        if x1 != 0.0 || x2 != 0.0 {
            parts.push(format!("x1 = {x1}"));
            if self.geometry.frames.wheel != Frame::Rack {
                parts.push(format!("x2 = {x2}"));
            }
        }
        if sizes.helix_degrees != 0.0 {
            parts.push(format!("β = {}°", short(sizes.helix_degrees)));
        }
        if self.geometry.center_error != 0.0 {
            parts.push(format!(
                "{} mm off center",
                self.geometry.center_error as f32
            ));
        }
        if let Some(sharing) = sharing {
            let misalignment = self.departures.number(Key::Misalignment);
            if misalignment != 0.0 {
                parts.push(format!("{} µm misaligned", short(misalignment)));
            }
            parts.push(in_words(sharing).into());
        }
        if self.tooling.is_flipped {
            parts.push("on the coast flank".into());
        }
        parts.join(", ")
    }
}
