//! The folder that holds the papers' figures.

use super::page;
use crate::error::Result;
use crate::output::figure::{Figure, Ink, Panel, Shape};
use crate::output::folder::{Entry, Folder};
use crate::study::Reproduction;
use crate::study::reproduce::{Chart, Curve, Paper, Plot};
use std::path::Path;

impl Reproduction {
    /// Saves each figure as SVG and CSV, the tables, `claims.csv` and `index.html`, and creates the folder
    /// if need be. It refuses to replace a file that it did not write, or that has been edited.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        let mut entries = Vec::new();
        for paper in &self.papers {
            for chart in &paper.charts {
                let stem = paper.figure_stem(chart);
                entries.push(Entry::new(
                    format!("{stem}.svg"),
                    paper.figure(chart).to_svg()?,
                ));
                entries.push(Entry::new(format!("{stem}.csv"), chart.table().to_csv()));
            }
            for (number, table) in (1..).zip(&paper.tables) {
                entries.push(Entry::new(paper.table_file(number), table.to_csv()));
            }
        }
        entries.push(Entry::new("claims.csv", self.table().to_csv()));
        // The index is written last, so that it never links to a file that is not there.
        entries.push(Entry::new("index.html", page::index(self)));
        Folder::open(folder.as_ref(), "reproduce").save(&entries, &[])
    }
}

impl Paper {
    pub(super) fn figure_stem(&self, chart: &Chart) -> String {
        format!("{}-figure-{:02}", self.stem, chart.number)
    }

    pub(super) fn table_file(&self, number: usize) -> String {
        format!("{}-table-{number}.csv", self.stem)
    }

    fn figure(&self, chart: &Chart) -> Figure {
        // The panels share a legend, so each name needs an ink of its own.
        let names = || {
            chart
                .plots
                .iter()
                .flat_map(|plot| &plot.curves)
                .map(|curve| &curve.name)
        };
        let panel = |plot: &Plot| {
            let mut panel =
                Panel::new(chart.axes[0].label, chart.axes[1].label).titled(&plot.title);
            panel.equal = chart.is_geometry();
            for Curve { name, points } in &plot.curves {
                let ink = names().take_while(|&other| other != name).count();
                let gear = ["Pinion", "Wheel"].iter().position(|gear| gear == name);
                panel.add(
                    name,
                    gear.map_or(Ink::Series(ink), Ink::Gear),
                    Shape::Line(points.clone()),
                );
            }
            panel
        };
        let title = format!(
            "After {}, figure {}: {}{}",
            self.name, chart.number, chart.title, self.racks
        );
        Figure::new(
            title,
            chart.plots.len(),
            chart.plots.iter().map(panel).collect(),
        )
    }
}
