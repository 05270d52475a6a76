//! Evolving wear: the worn profiles, and the pair over time.

use super::load::{GEARS, scaled};
use crate::error::Result;
use crate::load::{Load, Moment};
use crate::output::figure::{Figure, Ink, Panel, Shape};
use crate::per_gear::Role;

impl Load {
    /// For each gear, the depth of wear along its flank at several times.
    fn profile_panels(&self) -> Result<Vec<Panel>> {
        let worn = self.required_worn()?;
        let depths = worn.profiles_mm.iter().flatten().map(|[_, depth]| *depth);
        let deepest = depths.fold(0.0, f64::max);
        let panel = |gear: Role| {
            let mut panel =
                Panel::new("Height above the working circle (mm)", "Wear (mm)").titled(gear.name());

            for (ink, stage) in worn.stages.iter().rev().enumerate() {
                let points = stage.heights_mm[gear].iter().zip(&stage.profiles_mm[gear]);
                let points = points.map(|(&height, &[_, depth])| [height, depth]);
                let decimals = (2.0 - stage.hours.log10()).clamp(0.0, 9.0) as usize;
                panel.add(
                    format!("{:.decimals$} h", stage.hours),
                    Ink::Series(ink),
                    Shape::Line(points.collect()),
                );
            }
            panel.y.range = Some([0.0, 1.06 * deepest]);
            panel
        };
        Ok(vec![panel(Role::Pinion), panel(Role::Wheel)])
    }

    /// The worn profiles of both gears at several times.
    pub fn profiles_figure(&self) -> Result<Figure> {
        Ok(Figure::new(
            self.pair().worn_heading(),
            2,
            self.profile_panels()?,
        ))
    }

    /// The worn profiles, and the wear, the pressure, the transmission error and the backlash over time.
    pub fn wear_figure(&self) -> Result<Figure> {
        let history = &self.required_worn()?.history;
        let line = |measure: &dyn Fn(&Moment) -> f64| {
            Shape::Line(
                history
                    .iter()
                    .map(|moment| [moment.hours, measure(moment)])
                    .collect(),
            )
        };
        let over_time = |label: &str| Panel::new("Running time (h)", label);
        let single = |label: &str, measure: fn(&Moment) -> f64| {
            let mut panel = over_time(label);
            panel.add("", Ink::Solid(6), line(&measure));
            panel
        };
        let mut depths = over_time("Greatest wear (mm)");
        for (gear, name) in Role::BOTH.into_iter().zip(GEARS) {
            depths.add(
                name,
                Ink::Gear(gear as usize),
                line(&|moment| moment.wear_mm[gear]),
            );
        }
        let in_time = [
            depths,
            single("Peak pressure (MPa)", |moment| moment.max_pressure_mpa),
            single("Transmission error, peak to peak (µm)", |moment| {
                moment.transmission_error_um
            }),
        ];
        let mut panels = self.profile_panels()?;
        panels.extend(in_time.into_iter().filter_map(|panel| scaled(panel, true)));
        panels.push(single("Least backlash (mm)", |moment| moment.backlash_mm));
        Ok(Figure::new(self.pair().worn_heading(), 2, panels))
    }
}
