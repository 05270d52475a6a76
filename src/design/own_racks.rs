//! The tooling of gears that have racks of their own. Each gear gets the tool that a design with its rack would give it.

use super::given::Design;
use super::key::{Cutting, Key, Property};
use super::overlay::renamed;
use super::parameters::RackTable;
use super::reader::Settings;
use super::shape::Shape;
use super::tooling::{Tooling, thin_tool};
use crate::error::{Error, Result, Warning};
use crate::per_gear::{PerGear, Role};
use crate::value::Value;
use evolute_profiles::Tool;
use evolute_solvers::linspace;
use std::f64::consts::PI;
use std::sync::Arc;

/// Two flanks, or two thicknesses, that differ by less than this many modules are one. Tables of one flank differ as much.
const SAME: f64 = 1e-9;
/// The heights at which two flanks are compared.
const COMPARED_HEIGHTS: usize = 257;

impl Design {
    /// Checks the rack alone. It needs no tooth counts.
    pub fn tooling(&self) -> Result<Tooling> {
        self.gather(Tooling::read(&self.within_ranges()))
    }
}

impl Tooling {
    pub(crate) fn read(design: &Design) -> Result<Self> {
        Self::with_shapes(design, PerGear::both(None))
    }

    /// The same, where the flanks of some racks are `known` and are not built from their keys.
    pub(crate) fn with_shapes(design: &Design, known: PerGear<Option<&Shape>>) -> Result<Self> {
        if !design.has_own_racks() {
            return Self::of_one_rack(design, known.pinion);
        }
        match (
            read_rack(design, Role::Pinion, known.pinion),
            read_rack(design, Role::Wheel, known.wheel),
        ) {
            (Ok(pinion), Ok(wheel)) => Ok(Self::of_racks(design, PerGear::new(pinion, wheel))),
            (Err(Error::Input(mut problems)), Err(Error::Input(mut more))) => {
                // A fault that a gear takes from `[rack]` is told once.
                more.retain(|new| problems.iter().all(|old| old.message != new.message));
                problems.append(&mut more);
                Err(Error::Input(problems))
            }
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }

    /// The pinion's tool from the first rack, and the wheel's from the second.
    fn of_racks(design: &Design, racks: PerGear<Self>) -> Self {
        let mut tooling = racks.pinion.clone();
        tooling.tools.wheel = racks.wheel.tools.wheel.clone();
        if let (Some(back), Some(tool)) = (&mut tooling.back, racks.wheel.back_tool(Role::Wheel)) {
            back.tools.wheel = tool.clone();
        }
        let backs = tooling.back.iter().map(|back| &back.tools);
        let sides: Vec<&PerGear<Arc<Tool>>> = [&tooling.tools].into_iter().chain(backs).collect();
        let excess =
            |tools: &&PerGear<Arc<Tool>>| tools.pinion.thickness() + tools.wheel.thickness() - PI;
        let excess = sides.iter().map(excess).sum::<f64>() / sides.len() as f64;
        tooling.has_one_flank = sides.into_iter().all(are_mirrors);
        tooling.excess_thickness = if excess.abs() < SAME { 0.0 } else { excess };
        tooling.has_own_tools |= racks.pinion.settings != racks.wheel.settings;
        tooling.shape.warnings = warnings_of(design, &racks);
        let thin = thin_tool(&tooling.tools, tooling.tip_width());
        tooling.shape.warnings.extend(thin);
        tooling.settings = settings_of(design, &racks);
        tooling.derived = derived_keys(design, &racks);
        let blamed = Role::wheel_if(tooling.tools.wheel.is_pointed());
        tooling.width_key = tooling.key_for(blamed, racks[blamed].width_key);
        tooling.straight = Arc::default();
        tooling.racks = Some(Arc::new(racks));
        tooling
    }
}

/// The tooling of the design whose `[rack]` is the one that cuts this gear.
fn read_rack(design: &Design, gear: Role, known: Option<&Shape>) -> Result<Tooling> {
    let mut own = design.cut_as(gear);
    let mates_sizes = [Property::Dedendum, Property::ToolRadius].map(|size| size.of(gear.mate()));
    let mut rack = Tooling::of_one_rack(&own, known);
    if rack.is_err() && mates_sizes.iter().any(|&key| own.has(key)) {
        // The mate's sizes are meant for another rack, and need not suit this one.
        mates_sizes.into_iter().for_each(|key| own.clear(key));
        rack = Tooling::of_one_rack(&own, known);
    }
    if design.has_own_rack(gear) {
        rack.map_err(|error| renamed(error, RackTable::Own(gear)))
    } else {
        rack
    }
}

/// Whether the wheel's flank is the mirror −y(−x) of the pinion's, as far as both tools reach.
fn are_mirrors(tools: &PerGear<Arc<Tool>>) -> bool {
    let reach = tools.pinion.reach().min(tools.wheel.reach());
    linspace(-reach, reach, COMPARED_HEIGHTS).all(|height| {
        let pinion = tools.pinion.flank().at(height);
        let wheel = tools.wheel.flank().at(-height);
        (pinion.offset + wheel.offset).abs() < SAME
    })
}

/// The warnings about both flanks. One that only a gear's own rack has says so.
fn warnings_of(design: &Design, racks: &PerGear<Tooling>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for gear in Role::BOTH {
        let of_flank = racks[gear].shape.warnings.iter();
        for warning in of_flank.filter(|warning| warning.code != "thin_tool") {
            let mut warning = warning.clone();
            if design.has_own_rack(gear) && !racks[gear.mate()].shape.warnings.contains(&warning) {
                let whose = format!("on the {}'s rack, ", gear.name());
                warning.message.insert_str(0, &whose);
            }
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    warnings
}

/// Whether it is a key of `[rack]` that a gear may have of its own.
fn is_inherited(key: Key) -> bool {
    key.unprefixed().0 == RackTable::Shared && key.within(RackTable::Own(Role::Pinion)).is_some()
}

/// The keys of a stored design. A gear's own rack leaves out what it takes from `[rack]`, so that it still follows a
/// flag or a range there.
fn settings_of(design: &Design, racks: &PerGear<Tooling>) -> Settings {
    let shared = shared_settings(design, racks);
    let mut settings = shared.clone();
    for gear in Role::BOTH {
        let rack = &racks[gear];
        for (key, value) in &rack.settings {
            let setting = (*key, value.clone());
            let is_kept = match key.unprefixed().0 {
                // Where the gears' coast flanks differ, each follows its own rack again.
                RackTable::Coast => racks[gear.mate()].settings.contains(&setting),
                _ => !is_inherited(*key),
            };
            if is_kept && !settings.contains(&setting) {
                settings.push(setting);
            }
        }
        if design.has_own_rack(gear) {
            settings.extend(own_settings(design, gear, rack, &shared));
        }
    }
    settings
}

/// The stored keys of `[rack]`. If it cuts neither gear, they are those that a gear takes from it.
fn shared_settings(design: &Design, racks: &PerGear<Tooling>) -> Settings {
    let plain = Role::BOTH
        .into_iter()
        .find(|&gear| !design.has_own_rack(gear));
    let mut settings = match plain {
        Some(gear) => racks[gear].settings.clone(),
        None => {
            let is_taken = |(key, value): &(Key, Value)| {
                racks.iter().any(|rack| rack.setting(*key) == Some(value))
            };
            let given_or_default = |key: Key| {
                let is_height = [Key::Addendum, Key::Clearance].contains(&key);
                let default = key.spec().default.as_ref().filter(|_| is_height);
                Some((key, design.value(key).or(default)?.clone()))
            };
            design
                .keys()
                .filter_map(given_or_default)
                .filter(is_taken)
                .collect()
        }
    };
    settings.retain(|(key, _)| is_inherited(*key));
    settings
}

/// The stored keys of a gear's own `rack`, beside these `shared` ones.
fn own_settings(design: &Design, gear: Role, rack: &Tooling, shared: &Settings) -> Settings {
    let mut settings = Vec::new();
    for setting @ (key, value) in rack.settings.iter().filter(|(key, _)| is_inherited(*key)) {
        let own = key.within(RackTable::Own(gear)).unwrap_or(*key);
        let is_always_stored = [Key::Kind, Key::ToothOf].contains(key);
        if is_always_stored || design.has(own) || !shared.contains(setting) {
            settings.push((own, value.clone()));
        }
    }
    // Stored points of a rack are in modules, whatever unit `[rack]` names.
    let lacks_unit = rack.setting(Key::Points).is_some() && rack.setting(Key::PointsUnit).is_none();
    if lacks_unit && shared.iter().any(|(key, _)| *key == Key::PointsUnit) {
        settings.push((Key::Rack(gear, Cutting::PointsUnit), "modules".into()));
    }
    settings
}

/// The keys that were not given, and whose defaults depend on other keys.
fn derived_keys(design: &Design, racks: &PerGear<Tooling>) -> Vec<Key> {
    let mut keys = Vec::new();
    for gear in Role::BOTH {
        for &key in &racks[gear].derived {
            keys.push(key);
            keys.extend(key.within(RackTable::Own(gear)));
        }
    }
    keys.retain(|&key| !design.has(key));
    keys
}
