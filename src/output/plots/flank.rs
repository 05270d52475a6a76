//! The flanks themselves: their inspection chart, and their contact pattern.

use super::load::GEARS;
use crate::error::Result;
use crate::load::{FlankPattern, Load};
use crate::mesh::{FlankInspection, FlankTrace, Mesh};
use crate::output::figure::{Field, Figure, Ink, Panel, Point, Shape, grid_triangles};
use evolute_solvers::Span;

const FACE: &str = "From the leading face (mm)";
const MATERIAL: &str = "Extra material (µm)";
/// More measured points than this are drawn as a line, since their dots would merge.
const MOST_DOTS: usize = 40;
/// The least height of a chart in µm, so that rounding error does not fill it.
const LEAST_HEIGHT: f64 = 2.0;
/// A pattern ends at this share of its mean pressure. That is a sixteenth of the load, and less is only the interpolation
/// between a loaded slice of the face and an idle one.
const RIM: f64 = 0.25;

/// The part of a triangle in which its values exceed a level, as triangles.
fn part_above(corners: [(Point, f64); 3], level: f64) -> Vec<[(Point, f64); 3]> {
    let mut polygon = Vec::new();
    for (number, &own) in corners.iter().enumerate() {
        let next = corners[(number + 1) % 3];
        polygon.extend((own.1 > level).then_some(own));
        if (own.1 > level) != (next.1 > level) {
            // Both triangles on an edge must find the same point.
            let (low, high) = if own.1 < next.1 {
                (own, next)
            } else {
                (next, own)
            };
            let share = Span::new(low.1, high.1).share(level);
            polygon.push((
                [0, 1].map(|axis| Span::new(low.0[axis], high.0[axis]).at_share(share)),
                level,
            ));
        }
    }
    (2..polygon.len())
        .map(|last| [polygon[0], polygon[last - 1], polygon[last]])
        .collect()
}

fn axis_label(name: &str, unit: &str) -> String {
    format!("{}{} ({unit})", name[..1].to_uppercase(), &name[1..])
}

/// Adds traces with their measured points. If there are several, `place` names each.
fn add_traces(panel: &mut Panel, traces: &[FlankTrace], place: impl Fn(f64) -> String) {
    for trace in traces.iter().filter(|trace| !trace.measured.is_empty()) {
        let points = trace.measured.clone();
        let shape = if points.len() > MOST_DOTS {
            Shape::Line(points)
        } else {
            Shape::Dots(points)
        };
        panel.add("Measured", Ink::Faint, shape);
    }
    for (number, trace) in traces.iter().enumerate() {
        let label = match traces.len() {
            1 if panel.marks.is_empty() => String::new(),
            1 => "As analysed".into(),
            _ => place(trace.at),
        };
        panel.add(
            label,
            Ink::Series(number),
            Shape::Line(trace.points.clone()),
        );
    }
}

impl FlankInspection {
    /// From the least to the greatest value that its chart shows.
    fn values(&self) -> impl Iterator<Item = f64> {
        let traces = self.profiles.iter().chain(&self.helices);
        traces
            .flat_map(|trace| trace.points.iter().chain(&trace.measured))
            .map(|point| point[1])
    }

    /// Its profile and its helix, on this range of values.
    fn panels(&self, gear: &str, values: Span) -> [Panel; 2] {
        let mut profile = Panel::new(axis_label(self.abscissa, self.unit), MATERIAL)
            .titled(format!("{gear}'s profile"));
        profile.x.quantity = Some(profile.title.clone());
        add_traces(&mut profile, &self.profiles, |at| {
            format!("Face {at:.1} mm")
        });
        for (end, name) in self.active.into_iter().zip(["Root", "Tip"]) {
            let inside = Span::from(self.active).middle();
            let beside = [end + 0.16 * (inside - end), values.at_share(0.93)];
            profile.add(
                "",
                Ink::Guide,
                Shape::Line(vec![[end, values.start], [end, values.end]]),
            );
            profile.add("", Ink::Plain, Shape::Text(beside, name.into()));
        }
        let mut helix = Panel::new(FACE, MATERIAL).titled(format!("{gear}'s helix"));
        let [root, tip] = self.active;
        add_traces(&mut helix, &self.helices, |at| {
            let zones = ["Near the root", "At mid height", "Near the tip"];
            zones[((3.0 * (at - root) / (tip - root)) as usize).min(2)].into()
        });
        [profile, helix].map(|mut panel| {
            panel.y.range = Some(values.ends());
            panel
        })
    }
}

impl Mesh {
    pub(in crate::output) fn inspection_panels(&self) -> Result<Vec<Panel>> {
        let inspection = self.inspection()?;
        let flanks = [&inspection.pinion, &inspection.wheel];
        let values = flanks
            .into_iter()
            .flat_map(FlankInspection::values)
            .fold(Span::at(0.0), Span::including);
        let values = values.widened(0.5 * (LEAST_HEIGHT - values.length()).max(0.0));
        // The names of the profile's ends stand above the traces.
        let values = Span::new(values.at_share(-0.06), values.at_share(1.2));
        let panels = flanks
            .into_iter()
            .zip(GEARS)
            .flat_map(|(flank, gear)| flank.panels(gear, values));
        Ok(panels.collect())
    }

    /// The profile and helix traces of both working flanks, as a measuring machine draws them.
    pub fn inspection_figure(&self) -> Result<Figure> {
        Ok(Figure::new(self.pair.heading(), 2, self.inspection_panels()?).with_row_legends())
    }
}

impl FlankPattern {
    fn panel(&self, gear: &str) -> Panel {
        let mut panel = Panel::new(FACE, axis_label(self.abscissa, "mm")).titled(gear);
        let pressure = |place: usize, level: usize| self.pressures_mpa[level][place].unwrap_or(0.0);
        let touched = self.pressures_mpa.iter().flatten().flatten().copied();
        let greatest = touched.clone().fold(0.0, f64::max);
        let mean = touched.clone().sum::<f64>() / touched.count() as f64;
        let triangles = grid_triangles(&self.places_mm, &self.levels_mm, pressure).into_iter();
        let triangles = triangles
            .flat_map(|triangle| part_above(triangle, RIM * mean))
            .collect();
        panel.field = Some(Field {
            range: Some([0.0, greatest]),
            ..Field::new("Greatest pressure (MPa)", triangles)
        });
        let width = self.places_mm[self.places_mm.len() - 1];
        let levels = Span::new(self.levels_mm[0], self.levels_mm[self.levels_mm.len() - 1]);
        let Span {
            start: root,
            end: tip,
        } = levels;
        let outline = vec![
            [0.0, root],
            [width, root],
            [width, tip],
            [0.0, tip],
            [0.0, root],
        ];
        panel.add("", Ink::Plain, Shape::Line(outline));
        panel.add(
            "",
            Ink::Plain,
            Shape::Text([0.5 * width, levels.at_share(1.07)], "Tip".into()),
        );
        panel.x.range = Some([-0.03 * width, 1.03 * width]);
        panel.y.range = Some(Span::between(levels.at_share(-0.04), levels.at_share(1.14)).ends());
        panel.y.quantity = Some(gear.into());
        panel
    }
}

impl Load {
    pub(in crate::output) fn pattern_panels(&self) -> Result<Vec<Panel>> {
        let pattern = self.pattern()?;
        let flanks = [&pattern.pinion, &pattern.wheel].into_iter().zip(GEARS);
        Ok(flanks.map(|(flank, gear)| flank.panel(gear)).collect())
    }

    /// The contact pattern on both flanks: the greatest pressure at each point, and blank where there is no contact.
    pub fn pattern_figure(&self) -> Result<Figure> {
        Ok(Figure::new(
            self.pair().loaded_heading(),
            2,
            self.pattern_panels()?,
        ))
    }
}
