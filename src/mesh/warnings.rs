//! Turns a pair's faults into warnings. Each warning offers cures, and each cure is first tried on the design.

use super::Mesh;
use super::faults::{Fault, Finding};
use crate::design::cure::{Lever, Outcome, power_of_ten_under};
use crate::design::key::{Key, Mate, Property};
use crate::design::{Design, Pair};
use crate::error::{Result, Warning};
use crate::per_gear::{PerGear, Role};
use crate::value::Value;
use evolute_profiles::{Frame, Tooth};

const SHIFTS: [Key; 2] = [Key::X1, Key::X2];
const TEETH: [Key; 2] = [Key::Z1, Key::Z2];

impl Mesh {
    /// The warnings about this mesh, each with its cures. The search for cures is slow, so do not call this in an
    /// inner loop.
    pub fn warnings(&self) -> Vec<Warning> {
        self.pair.advise(
            &self.findings(),
            |fault| self.levers(fault),
            |pair| Ok(pair.mesh()?.findings()),
        )
    }

    /// The same warnings with no cures, which is far quicker.
    pub(crate) fn causes(&self) -> Vec<Warning> {
        self.findings()
            .into_iter()
            .map(|finding| finding.warning)
            .collect()
    }

    /// Why some of the mesh's results have no value, where [`Mesh::warnings`] does not say.
    pub(crate) fn omissions(&self) -> Vec<Warning> {
        let mut gauges = self.gauge_findings();
        gauges.retain(|finding| !self.names_gauge(finding.fault));
        let mut warnings = self.pair.advise(
            &gauges,
            |fault| self.levers(fault),
            |pair| Ok(pair.mesh()?.gauge_findings()),
        );
        if self
            .mounting()
            .is_ok_and(|mounting| mounting.backlash_mm.is_none())
        {
            warnings.push(Warning::new(
                "left_out",
                "the transmission error and the backlash are left out, because the teeth can miss each other",
            ));
        }
        if self.mounted.working_pressure_angle_deg.is_none() {
            warnings.push(Warning::new(
                "left_out",
                "the pressure angle as mounted is left out, because the flanks never touch on the line of centers",
            ));
        }
        warnings
    }

    /// The changes that may cure a fault, the likeliest first.
    fn levers(&self, fault: Fault) -> Vec<Lever> {
        let pair = &self.pair;
        let sizes = &pair.geometry.sizes;

        let recenter = Lever::toward_zero(Key::CenterError, pair.geometry.center_error);
        let shorten = Lever::set(Key::TipShortening, true);
        // The cures that deepen a space take the gear that has it.
        let struck = match fault {
            Fault::FilletStruck(gear) => gear,
            Fault::StrikesRoot(gear) => gear.mate(),
            _ => Role::Pinion,
        };
        let tool = &pair.tooling.tools[struck];
        let clearance = Lever::steps(
            pair.rack_key(struck, Key::Clearance),
            tool.reach() - tool.addendum(),
            0.05,
            12,
        );
        let rematch = pair.rematch_lever();
        let rounding = if sizes.edge_radius > 0.0 {
            Lever::steps(Key::EdgeRadius, sizes.edge_radius, 0.05, 12)
        } else {
            Lever::steps(Key::TipRounding, sizes.tip_rounding, 0.05, 12)
        };
        match fault {
            Fault::Undercut(_) | Fault::ThinTip(_) | Fault::PointedTip(_) | Fault::Trimmed => {
                pair.tooth_levers(fault)
            }
            Fault::FilletStruck(gear) => vec![
                pair.tip_lever(gear.mate()),
                shorten,
                Lever::steps(
                    pair.own_or(
                        Property::ToolRadius.of(gear),
                        pair.tooling.key_for(gear, Key::ToolRadius),
                    ),
                    pair.tooling.tools[gear].corner_radius(),
                    -0.05,
                    12,
                ),
                clearance,
                rounding,
                pair.addendum_lever(gear.mate(), -0.05),
            ],
            Fault::StrikesRoot(gear) => vec![
                pair.tip_lever(gear),
                shorten,
                clearance,
                pair.addendum_lever(gear, -0.05),
            ],
            Fault::TipFouling | Fault::RadialFouling => vec![
                pair.teeth_lever(Role::Wheel),
                pair.tip_lever(Role::Wheel),
                pair.addendum_lever(Role::Wheel, -0.05),
            ],
            Fault::NoSpan(gear) | Fault::NoPins(gear) => self.gauge_levers(fault, gear),
            Fault::OutOfReach | Fault::EdgeContact => vec![recenter, rematch],
            Fault::Jamming => vec![self.backlash_lever(), recenter, clearance],
            Fault::BrokenDrive | Fault::LowRatio => {
                [vec![recenter, rematch], pair.ratio_levers()].concat()
            }
            Fault::Noted(_) => Vec::new(),
        }
    }

    /// The change that gives jammed teeth enough backlash.
    fn backlash_lever(&self) -> Lever {
        match self.mounting().map(|mounting| mounting.backlash_mm) {
            Ok(Some(as_mounted)) if as_mounted < 0.0 => {
                let least = self.pair.geometry.sizes.backlash - as_mounted;
                Lever::steps(
                    Key::Backlash,
                    least,
                    power_of_ten_under(-0.5 * as_mounted),
                    8,
                )
            }
            _ => Lever::default(),
        }
    }

    /// The changes that may make a span or a size over pins measurable.
    fn gauge_levers(&self, fault: Fault, gear: Role) -> Vec<Lever> {
        let Some(measures) = [&self.pinion, &self.wheel][gear].measures else {
            return Vec::new();
        };
        if fault == Fault::NoPins(gear) {
            let key = Property::PinDiameter.of(gear);
            let module = self.pair.geometry.sizes.module;
            let step = power_of_ten_under(0.5 * module);
            return vec![Lever::steps(key, 1.4 * module, step, 40)];
        }
        let key = Property::SpanTeeth.of(gear);
        let teeth = f64::from(measures.spanned_teeth);
        let mut levers =
            vec![Lever::steps(key, teeth, -1.0, 40).or(Lever::steps(key, teeth, 1.0, 40))];
        levers.extend(
            measures
                .needed_face_mm
                .map(|face| Lever::steps(Key::FaceWidth, face, power_of_ten_under(0.1 * face), 2)),
        );
        levers
    }
}

impl Pair {
    /// The warnings of one gear that has no mate.
    pub(crate) fn gear_warnings(&self, gear: Role, tooth: &Tooth) -> Vec<Warning> {
        let findings = |pair: &Self, tooth: &Tooth| {
            [pair.design_findings(), pair.tooth_findings(gear, tooth)].concat()
        };
        self.advise(
            &findings(self, tooth),
            |fault| self.tooth_levers(fault),
            |pair| Ok(findings(pair, &pair.lone_tooth(gear)?)),
        )
    }

    /// Makes a warning of each finding, and adds its cures. A change counts as a cure if `examine` does not find the
    /// fault in the changed pair.
    fn advise(
        &self,
        findings: &[Finding],
        levers: impl Fn(Fault) -> Vec<Lever>,
        examine: impl Fn(&Self) -> Result<Vec<Finding>>,
    ) -> Vec<Warning> {
        let is_new = |finding: &&Finding| findings.iter().all(|old| !old.is_like(finding));
        let judge = |finding: &Finding, design: &Design| {
            // No cure may cost a pair its conjugate flanks.
            let changed = self
                .changed_to(design)
                .ok()
                .filter(|pair| pair.is_conjugate() || !self.is_conjugate());
            let Some(Ok(after)) = changed.map(|pair| examine(&pair)) else {
                return Outcome::Fails;
            };
            let new = || after.iter().filter(is_new);
            if after.iter().any(|left| left.is_like(finding)) {
                Outcome::Fails
            } else if new().any(|finding| finding.fault.stops_the_pair()) {
                Outcome::Harms
            } else if new().next().is_some() {
                Outcome::Trades
            } else {
                Outcome::Cures
            }
        };
        let advised = |finding: &Finding| {
            let Finding { fault, warning, .. } = finding;
            if let Fault::Noted(_) = fault {
                // The rack's own warnings come with their cures from the tooling.
                let mut of_rack = self.tooling.warnings().iter();
                let with_cures = of_rack.find(|other| other.message.starts_with(&warning.message));
                return with_cures.unwrap_or(warning).clone();
            }
            let advice = self
                .as_given()
                .advice(&levers(*fault), |design| judge(finding, design));
            Warning::new(warning.code, format!("{warning}. {advice}"))
        };
        findings.iter().map(advised).collect()
    }

    /// The changes that may cure a fault of one tooth, the likeliest first.
    fn tooth_levers(&self, fault: Fault) -> Vec<Lever> {
        let (gear, shift_step) = match fault {
            Fault::Undercut(gear) => (gear, 0.01),
            Fault::ThinTip(gear) | Fault::PointedTip(gear) => (gear, -0.01),
            Fault::Trimmed => {
                return vec![
                    self.cutter_lever(),
                    self.tip_lever(Role::Wheel),
                    self.teeth_lever(Role::Wheel),
                    self.addendum_lever(Role::Wheel, -0.05),
                ];
            }
            _ => return Vec::new(),
        };
        // Two rolling circles are easily given the wrong way round.
        let rolling = self.rack_key(gear, Key::RollingRadius);
        let swapped = match self.as_given().value(rolling) {
            Some(Value::List(radii)) => Lever::set(rolling, [radii[1], radii[0]]),
            _ => Lever::default(),
        };
        vec![
            swapped,
            self.shift_lever(gear, shift_step, 256).monotone(),
            self.teeth_lever(gear),
            self.addendum_lever(gear, -0.05),
            if shift_step < 0.0 {
                self.tip_lever(gear)
            } else {
                Lever::default()
            },
        ]
    }

    /// The change that gives a gear more teeth. There is none for a rack.
    fn teeth_lever(&self, gear: Role) -> Lever {
        match self.geometry.sizes.teeth[gear] {
            0.0 => Lever::default(),
            teeth => Lever::steps(TEETH[gear], teeth, teeth.signum(), 1024).monotone(),
        }
    }

    /// The change that shortens a gear's tips. It is offered only for a ring, or for a gear that has its own tip
    /// diameter.
    fn tip_lever(&self, gear: Role) -> Lever {
        let geometry = &self.geometry;
        let frame = geometry.frames[gear];
        if geometry.sizes.tip_diameters[gear].is_none() && frame != Frame::Ring {
            return Lever::default();
        }
        let step = -frame.lean(power_of_ten_under(0.2 * geometry.sizes.module));
        let diameter = geometry.diameter_mm(gear, geometry.tips[gear]);
        Lever::steps(
            Property::TipDiameter.of(gear),
            diameter,
            step,
            (1.5 * geometry.sizes.module / step.abs()) as u32,
        )
        .monotone()
    }

    /// The change of the number of teeth on a ring's cutter, if the design gives that number.
    fn cutter_lever(&self) -> Lever {
        let steps =
            |teeth: f64, step: f64| Lever::steps(Key::Wheel(Mate::CutterTeeth), teeth, step, 24);
        let given = self.geometry.sizes.cutter_teeth;
        given.map_or_else(Lever::default, |teeth| {
            steps(teeth, -1.0).or(steps(teeth, 1.0))
        })
    }

    /// A gear's own key if the design has it, and otherwise the shared one.
    fn own_or(&self, own: Key, shared: Key) -> Key {
        if self.design().has(own) { own } else { shared }
    }

    /// The changes that may raise the contact ratio. The addendum is tried in both directions: a longer one lengthens
    /// a path that ends at the tip circles, but shortens a path that ends at an undercut.
    fn ratio_levers(&self) -> Vec<Lever> {
        let sizes = &self.geometry.sizes;
        let PerGear {
            pinion: x1,
            wheel: x2,
        } = self.geometry.shifts;
        let raise_both = Lever::steps(Key::X1, x1, 0.05, 12);
        let lower_both = Lever::steps(Key::X1, x1, -0.05, 12);
        let mut shifts =
            self.shift_lever(Role::Pinion, 0.1, 8)
                .or(self.shift_lever(Role::Pinion, -0.1, 8));
        if self.tooling.is_straight() && self.geometry.frames.wheel != Frame::Rack {
            let follow = |new: f64| (100.0 * (x2 + new - x1)).round() / 100.0;
            shifts = shifts.or(raise_both.or(lower_both).with(Key::X2, follow));
        }
        let helix_step = 1f64.copysign(sizes.helix_degrees);
        let face_step = power_of_ten_under(sizes.face_width);
        let mut levers = vec![
            Lever::toward_zero(Key::TipRounding, sizes.tip_rounding),
            Lever::toward_zero(Key::EdgeRadius, sizes.edge_radius),
            self.addendum_lever(Role::Pinion, 0.05)
                .or(self.addendum_lever(Role::Pinion, -0.05)),
            shifts,
            Lever::steps(Key::HelixAngle, sizes.helix_degrees, helix_step, 30),
        ];
        if sizes.helix_degrees != 0.0 {
            levers.push(Lever::steps(
                Key::FaceWidth,
                sizes.face_width,
                face_step,
                20,
            ));
        }
        levers
    }

    /// The key that shapes a gear's tool: that of its own rack if the design has it, and otherwise that of `[rack]`.
    fn rack_key(&self, gear: Role, shared: Key) -> Key {
        self.own_or(self.tooling.key_for(gear, shared), shared)
    }

    fn addendum_lever(&self, gear: Role, step: f64) -> Lever {
        Lever::steps(
            self.rack_key(gear, Key::Addendum),
            self.tooling.tools[gear].addendum(),
            step,
            12,
        )
    }

    /// The changes that may make the flanks conjugate: no sum of shifts, or the mate's value in a gear's own rack.
    fn rematch_lever(&self) -> Lever {
        if self.is_conjugate() {
            return Lever::default();
        }
        if self.tooling.is_complementary() {
            return Lever::set(Key::ShiftSum, 0);
        }
        let mut lever = Lever::default();
        for gear in [Role::Wheel, Role::Pinion] {
            for key in [Key::K, Key::PressureAngle, Key::RollingRadius] {
                let own = self.tooling.key_for(gear, key);
                let mates = self.tooling.rack_of(gear.mate()).setting(key);
                if let Some(value) =
                    mates.filter(|_| own != key && mates != self.tooling.rack_of(gear).setting(key))
                {
                    lever = lever.or(Lever::set(own, value.clone()));
                }
            }
        }
        lever
    }

    /// The change of one gear's profile shift. If only x1 + x2 = 0 keeps the flanks conjugate, the mate's shift changes by
    /// the opposite amount.
    fn shift_lever(&self, gear: Role, step: f64, count: u32) -> Lever {
        let lever = Lever::steps(SHIFTS[gear], self.geometry.shifts[gear], step, count);
        let given = self.as_given();
        let follows = given.has(Key::ShiftSum) && !given.has(SHIFTS[gear.mate()]);
        if self.geometry.frames.wheel == Frame::Rack {
            if gear == Role::Pinion {
                lever
            } else {
                Lever::default()
            }
        } else if self.tooling.is_straight() || !self.is_conjugate() || follows {
            lever
        } else {
            lever.with(SHIFTS[gear.mate()], |shift| -shift)
        }
    }
}
