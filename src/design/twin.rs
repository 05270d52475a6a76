//! The involute twin of a pair, and the straight rack that cuts it.

use super::geometry::Geometry;
use super::given::Design;
use super::key::{Cutting, Key, Property};
use super::pair::Pair;
use super::ring::Ring;
use super::tooling::Tooling;
use crate::error::{Error, Result};
use crate::per_gear::{PerGear, Role};
use evolute_profiles::Tool;
use std::sync::Arc;

impl Pair {
    /// Whether the pair is the same as its involute twin.
    #[inline]
    pub(crate) fn is_own_twin(&self) -> bool {
        self.tooling.is_straight() && self.tooling.relief.is_none()
    }

    /// The involute twin: the same teeth, shifts and duty, and the same angle at the pitch point.
    ///
    /// The twin of a pair that is not conjugate has one rack, with the mean of the two angles, and stands at its own
    /// center distance unless `mounted_distance` is given.
    ///
    /// It fails if no involute tool has that angle, as for the cycloid.
    pub fn involute(&self) -> Result<Self> {
        if self.tooling.is_flipped {
            return self.flipped().involute();
        }
        let open = self.with_ring_defaults()?;
        let source = open.as_ref().unwrap_or(self);
        let shifts = self.geometry.written_shifts();
        let height = if self.tooling.is_straight() {
            0.0
        } else {
            0.5 * (shifts.wheel - shifts.pinion)
        };
        let mut tooling = if self.is_own_twin() {
            self.tooling.clone()
        } else {
            source.tooling.tangent_at(height)?
        };
        let geometry =
            if self.is_own_twin() || self.is_conjugate() && self.tooling.is_complementary() {
                source.geometry
            } else {
                Geometry::read(
                    &self.design(),
                    source.geometry.sizes.with_shifts(shifts),
                    &tooling,
                )?
            };
        Ok(Self {
            name: None,
            ring: Ring::of_pair(&mut tooling, &geometry)?,
            mismatch: None,
            tooling,
            geometry,
            departures: self.departures.clone(),
            duty: self.duty.clone(),
            ranges: self
                .ranges
                .as_ref()
                .map(|ranges| Arc::new(ranges.of_twin())),
            stale: None,
            module_fell_back: false,
        })
    }

    /// The same ring pair, without the cutter and the tool radii that are only its defaults. They were chosen for
    /// this flank, so the twin must choose its own. `None` if it gives no such key.
    fn with_ring_defaults(&self) -> Result<Option<Self>> {
        if self.ring.is_none() || self.is_own_twin() {
            return Ok(None);
        }
        if self.as_given().given_tool_keys().is_empty() {
            return Ok(None);
        }
        self.for_other_flanks().check().map(Some)
    }

    /// Its design as given, without the sizes of tools that only repeat their defaults, as a stored result's do.
    pub(crate) fn for_other_flanks(&self) -> Design {
        let given = self.as_given();
        given.without_defaults(&given.given_tool_keys(), &self.design(), |open| {
            Some(open.check().ok()?.design())
        })
    }
}

impl Tooling {
    /// The straight tooling with the angle that this flank has at a height.
    pub(crate) fn tangent_at(&self, height: f64) -> Result<Arc<Self>> {
        let build = || {
            let coast = self
                .back
                .as_ref()
                .map(|back| self.mean_angle(&back.tools, height));
            self.straightened(self.mean_angle(&self.tools, height), coast)
                .map(Arc::new)
        };
        if height == 0.0 {
            self.straight.get_or_init(build).clone()
        } else {
            build()
        }
    }

    /// The pressure angle of two tools in degrees, at a height of the pinion's.
    fn mean_angle(&self, tools: &PerGear<Arc<Tool>>, height: f64) -> f64 {
        let angle = |gear: Role| {
            tools[gear]
                .flank()
                .at(gear.sign() * height)
                .pressure_angle()
                .to_degrees()
        };
        if self.has_one_flank {
            angle(Role::Pinion)
        } else {
            0.5 * PerGear::from_fn(angle).sum()
        }
    }

    /// Takes from a gear's own rack in a design all but its heights, and a tool radius that was chosen.
    fn keep_own_sizes(&self, gear: Role, design: &mut Design) {
        let rack = self.rack_of(gear);
        for cutting in [Cutting::Addendum, Cutting::Clearance, Cutting::ToolRadius] {
            let own = Key::Rack(gear, cutting);
            let is_usual = cutting == Cutting::ToolRadius && rack.has_usual_radius;
            if let Some(size) = self.setting(own).filter(|_| !is_usual) {
                design.put(own, size.clone());
            }
        }
    }

    /// The straight tooling of this angle and the same heights. It keeps a tip radius that was chosen, if
    /// that fits, and otherwise has its own default.
    fn straightened(&self, degrees: f64, coast_degrees: Option<f64>) -> Result<Self> {
        if degrees.min(coast_degrees.unwrap_or(degrees)) < 1.0 {
            return Err(Error::input(
                "no involute has the pressure angle of this rack's pitch point, which is under 1°",
            ));
        }
        // The angle has been converted to a tangent and back. Rounding restores the value that the user typed.
        let typed = |degrees: f64| (degrees * 1e10).round() / 1e10;
        let mut design = self
            .design()
            .without_own_racks()
            .kind("involute")
            .pressure_angle(typed(degrees))
            .relief("none");
        design.clear(Key::Thickness);
        if let Some(degrees) = coast_degrees {
            design = design
                .with("coast.kind", "involute")
                .with("coast.pressure_angle", typed(degrees));
        }
        for &key in self
            .derived
            .iter()
            .filter(|key| matches!(key, Key::Gear(..)))
        {
            design.clear(key);
        }
        let is_usual = |gear: Role| {
            let rack = self.rack_of(gear);
            rack.has_usual_radius && rack.setting(Key::ToolRadius) == self.setting(Key::ToolRadius)
        };
        if Role::BOTH.into_iter().any(is_usual) {
            design.clear(Key::ToolRadius);
        }
        for gear in Role::BOTH {
            self.keep_own_sizes(gear, &mut design);
        }
        design.tooling().or_else(|_| {
            for key in [
                Key::ToolRadius,
                Property::ToolRadius.of(Role::Pinion),
                Property::ToolRadius.of(Role::Wheel),
                Key::Rack(Role::Pinion, Cutting::ToolRadius),
                Key::Rack(Role::Wheel, Cutting::ToolRadius),
            ] {
                design.clear(key);
            }
            design.tooling()
        })
    }
}
