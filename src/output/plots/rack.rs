//! The rack.

use super::{DRAWN, SMOOTH};
use crate::design::Tooling;
use crate::output::figure::{Figure, Ink, Panel, Shape};
use crate::per_gear::Role;
use evolute_solvers::linspace;
use std::f64::consts::PI;

impl Tooling {
    /// The pinion's tool, and the pressure angle over its height. If a gear has a rack of its own, the wheel's too.
    pub fn figure(&self) -> Figure {
        let mut panels = self.panels(Role::Pinion);
        panels.extend(
            self.wheel_rack()
                .into_iter()
                .flat_map(|rack| rack.panels(Role::Wheel)),
        );
        Figure::new(format!("Rack: {}", self.title()), 2, panels)
    }

    /// The panels of one gear's tool. The wheel's flank is the mirror of the rack's.
    fn panels(&self, gear: Role) -> Vec<Panel> {
        let tool = &*self.tools[gear];
        let depth = tool.reach();
        let mut shape = Panel::new("Along the datum line (modules)", "Height x (modules)")
            .titled(format!("The {}'s tool", gear.name()));
        shape.equal = true;
        shape.x.range = Some([-1.0, PI + 1.0]);
        shape.y.range = Some([-1.15 * depth, 1.15 * depth]);
        let edge = tool.outline_with(self.back_tool(gear).map_or(tool, AsRef::as_ref), DRAWN);
        let teeth = (-4..=5).rev().flat_map(|pitch| {
            edge.iter()
                .map(move |[x, y]| [x + f64::from(pitch) * PI, *y])
        });
        shape.add(
            "Tool",
            Ink::Solid(0),
            Shape::Area(
                teeth
                    .chain([[-4.5 * PI, 9.0 * depth], [5.5 * PI, 9.0 * depth]])
                    .collect(),
            ),
        );
        shape.add(
            "Datum line",
            Ink::Guide,
            Shape::Line(vec![[-4.5 * PI, 0.0], [5.5 * PI, 0.0]]),
        );
        let place = |offset: f64, x: f64| [0.5 * tool.thickness() - offset, x];

        let mut angles =
            Panel::new("Height x (modules)", "Pressure angle θ (°)").titled("Pressure angle");
        let angle = |x: f64| [x, tool.flank().at(x).pressure_angle().to_degrees()];
        angles.add(
            "Flank",
            Ink::Solid(0),
            Shape::Line(linspace(-depth, depth, SMOOTH).map(angle).collect()),
        );
        if let Some(back) = self.back_tool(gear) {
            let angle = |x: f64| [x, back.flank().at(x).pressure_angle().to_degrees()];
            angles.add(
                "Other flank",
                Ink::Series(3),
                Shape::Line(linspace(-depth, depth, SMOOTH).map(angle).collect()),
            );
        }
        if !self.flank().is_straight() {
            let label = "Straight flank of the same angle";
            shape.add(
                label,
                Ink::Series(1),
                Shape::Line([-depth, depth].map(|x| place(self.slope * x, x)).into()),
            );
            angles.add(
                label,
                Ink::Series(1),
                Shape::Line([-depth, depth].map(|x| [x, angle(0.0)[1]]).into()),
            );
        }
        if let Some(cusp) = self
            .cusp_height()
            .map(|cusp| gear.sign() * cusp)
            .filter(|cusp| cusp.abs() < depth)
        {
            shape.add(
                "Cusp",
                Ink::Series(2),
                Shape::Dots(vec![place(tool.flank().at(cusp).offset, cusp)]),
            );
            angles.add("Cusp", Ink::Series(2), Shape::Dots(vec![angle(cusp)]));
        }
        [shape, angles]
            .into_iter()
            .chain(self.fit_panels().into_iter().flatten())
            .collect()
    }

    /// The points that the flank was fitted to over that fit, and their deviation from it.
    fn fit_panels(&self) -> Option<[Panel; 2]> {
        let rack = self.shape.fitted.as_ref()?;
        let mut over;
        let mut deviation;
        if let Some(tooth) = &self.shape.tooth {
            over = Panel::new("x (mm)", "y (mm)");
            deviation = Panel::new("Diameter (mm)", "Point outside the fit (µm)");
            let followed = tooth.followed.iter();
            let is_left_out = |sample: &&_| followed.clone().all(|point| point.sample != **sample);
            let left_out = tooth
                .side
                .samples
                .iter()
                .filter(is_left_out)
                .map(|sample| tooth.place_mm(sample));
            let points = followed.clone().map(|point| tooth.place_mm(&point.sample));
            let fit = followed.clone().map(|point| tooth.place_mm(&point.fitted));
            over.add("Root and tip", Ink::Guide, Shape::Dots(left_out.collect()));
            over.add("Points", Ink::Series(1), Shape::Dots(points.collect()));
            over.add("Fit", Ink::Solid(5), Shape::Line(fit.collect()));
            let misses = followed.map(|point| {
                [
                    tooth.diameter_mm(&point.sample),
                    1e3 * tooth.module * point.excess,
                ]
            });
            deviation.add("", Ink::Series(1), Shape::Dots(misses.collect()));
        } else {
            over = Panel::new("Offset y (modules)", "Height x (modules)");
            deviation = Panel::new("Height x (modules)", "Point's y less the fit's (modules)");
            let [low, high] = rack.range();
            let place = |[x, miss]: [f64; 2]| [self.rack().at(x).offset + miss, x];
            let fit = linspace(low, high, SMOOTH).map(|x| place([x, 0.0]));
            over.add(
                "Points",
                Ink::Series(1),
                Shape::Dots(rack.misses().map(place).collect()),
            );
            over.add("Fit", Ink::Solid(5), Shape::Line(fit.collect()));
            deviation.add("", Ink::Series(1), Shape::Dots(rack.misses().collect()));
        }
        over.equal = true;
        Some([
            over.titled("The points and their fit"),
            deviation.titled("Their deviation"),
        ])
    }
}
