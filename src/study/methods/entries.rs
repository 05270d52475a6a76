//! The library's own entries on the bench.

use super::{Cutting, Methods, PLACES};
use crate::design::key::Key;
use crate::design::{Design, shape};
use crate::error::Result;
use crate::value::Value;
use evolute_profiles::rack::{Evolute, Method, Polynomial, Sides};
use evolute_profiles::{Action, Blank, Tool, Tooth};
use evolute_solvers::root::{self, Classic};
use evolute_solvers::{Span, linspace};

/// The tool's own line of action on a blank.
pub fn cutting_action<'a>(tool: &'a Tool, blank: &Blank) -> Action<'a> {
    Action {
        flank: tool.flank(),
        shift: blank.shift,
        stretch: blank.helix_angle.cos().recip(),
    }
}

/// The parameters of an evolute rack.
struct EvoluteParameters {
    k: f64,
    /// The pressure angle on the datum line, in radians.
    alpha: f64,
    sides: Sides,
}

impl Methods {
    /// The bench with every algorithm that the library has.
    pub fn standard(design: &Design) -> Result<Self> {
        let mut methods = Self::new(design)?;
        methods.enter_racks();
        methods.enter_lines();
        methods.enter_teeth();
        methods.enter_root_finders();
        Ok(methods)
    }

    fn enter_teeth(&mut self) {
        self.tooth("profile normals", "", |&Cutting { tool, blank, radii }| {
            let tooth = Tooth::cut(tool.clone(), blank)?;
            radii
                .iter()
                .map(|&radius| Ok(tooth.at(radius)?.half_angle))
                .collect()
        });
        for samples in [10, 100, 1000] {
            self.tooth(
                "sweeping the tool",
                &format!("{samples} points"),
                |&Cutting { tool, blank, radii }| {
                    radii
                        .iter()
                        .map(|&radius| Ok(tool.swept_half_angle(&blank, radius, samples, false)?))
                        .collect()
                },
            );
        }
    }

    fn enter_root_finders(&mut self) {
        for (name, finder) in [
            ("Brent", Classic::Brent),
            ("Newton", Classic::Newton),
            ("secant", Classic::Secant),
            ("regula falsi", Classic::RegulaFalsi),
        ] {
            for tolerance in [1e-1, 1e-4, 1e-8, 1e-12] {
                self.tip_crossing(name, &format!("tolerance {tolerance:e}"), |bracket| {
                    Ok(finder.solve(bracket.function, bracket.low, bracket.high, tolerance)?)
                });
            }
        }
    }

    /// The rack's parameters, if it is an evolute.
    fn evolute(&self) -> Option<EvoluteParameters> {
        let design = self.pair().tooling.design();
        let number = |key: Key| design.value(key).and_then(Value::as_number);
        Some(EvoluteParameters {
            k: number(Key::K)?,
            alpha: number(Key::PressureAngle)?.to_radians(),
            sides: shape::sides(design.value(Key::Sides)?.as_text()?),
        })
    }

    /// Points of the true flank. An evolute's come straight from the closed form in θ, with no solver.
    pub(super) fn true_flank(&self) -> Vec<[f64; 2]> {
        let rack = self.pair().tooling.rack();
        let depth = self.pair().tooling.tools.pinion.reach();
        let on_rack = |x: f64| [x, rack.at(x).offset];
        let Some(EvoluteParameters { k, alpha, sides }) = self.evolute() else {
            return linspace(-depth, depth, PLACES).map(on_rack).collect();
        };
        let exact = |x: f64| {
            let is_mirrored = sides == Sides::ConcaveConvex || sides == Sides::Two && x < 0.0;
            let sign = if is_mirrored { -1.0 } else { 1.0 };
            let theta = rack.at(x).pressure_angle();
            let log = ((0.5 * theta).tan() / (0.5 * alpha).tan()).ln();
            [
                log * theta.sin(),
                (theta.tan() / alpha.tan()).ln() - log * theta.cos(),
            ]
            .map(|length| sign * k * length)
        };
        linspace(-depth, depth, PLACES).map(exact).collect()
    }

    fn enter_racks(&mut self) {
        let tooling = self.pair().tooling.clone();
        let depth = tooling.tools.pinion.reach();
        if let Some(EvoluteParameters { k, alpha, sides }) = self.evolute() {
            let steps =
                [2, 8, 32, 128].map(|steps| ("RK4", format!("{steps} steps"), Method::Rk4(steps)));
            let adaptive = [
                ("Dopri5", Method::Dopri5 as fn(f64) -> Method),
                ("Dop853", Method::Dop853),
            ]
            .into_iter()
            .flat_map(|(name, with)| {
                [1e-5, 1e-8, 1e-11, 1e-14]
                    .map(|tolerance| (name, format!("tolerance {tolerance:e}"), with(tolerance)))
            });
            for (name, setting, method) in steps.into_iter().chain(adaptive).chain([(
                "closed form",
                String::new(),
                Method::ClosedForm,
            )]) {
                self.rack(name, &setting, || {
                    let rack = Evolute::new(k, alpha, sides, method, depth)?;
                    let evaluations = rack.evaluations();
                    Ok((rack, evaluations))
                });
            }
        }
        for degree in [3, 5, 7, 11, 15, 21] {
            self.rack("polynomial fit", &format!("degree {degree}"), || {
                Ok((
                    Polynomial::fit(tooling.rack(), degree, depth)?.polynomial,
                    0,
                ))
            });
        }
    }

    fn enter_lines(&mut self) {
        let pitch_radius = self.mesh.teeth.pinion.reference_radius();
        let heights = self.mesh.teeth.pinion.flank_heights();
        let Span {
            start: low,
            end: high,
        } = heights.last().copied().unwrap_or_default();
        self.line_of_action(
            "eq. (5), from the rack",
            "",
            |&Cutting { tool, blank, radii }| {
                let action = cutting_action(tool, &blank);
                let place = |radius: &f64| {
                    let miss = |height: f64| {
                        let touch = action.at(height);
                        (
                            touch.radius_squared(pitch_radius) - radius * radius,
                            2.0 * touch.climb(pitch_radius),
                        )
                    };
                    let height = root::newton(miss, low, high, radius - pitch_radius)?;
                    Ok([action.at(height).along, height])
                };
                radii.iter().map(place).collect()
            },
        );
        for step in [Some(1e-2), Some(1e-4), None] {
            let setting = step.map_or("exact normals".into(), |step: f64| {
                format!("normals over {step:e}")
            });
            self.line_of_action(
                "eq. (4), from the tooth",
                &setting,
                |&Cutting { tool, blank, radii }| {
                    let tooth = Tooth::cut(tool.clone(), blank)?;
                    let place = |&radius: &f64| {
                        let mut point = tooth.at(radius)?;
                        if let Some(step) = step {
                            let below = tooth.at(radius - step)?.position();
                            let above = tooth.at(radius + step)?.position();
                            point.normal_angle = (below[0] - above[0]).atan2(above[1] - below[1]);
                        }
                        Ok(point.contact(pitch_radius).unwrap_or([f64::NAN; 2]))
                    };
                    radii.iter().map(place).collect()
                },
            );
        }
    }
}
