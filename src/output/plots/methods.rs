//! The bench of algorithms.

use crate::output::figure::{Figure, Ink, Panel, Shape};
use crate::study::{Methods, Task, Trial};

/// An error of zero is drawn here, at the rounding of a number near one.
const ROUNDING: f64 = 1e-16;

impl Methods {
    /// Each task's error against time and against evaluations, and the racks' effect on the contact ratio.
    pub fn figure(&self) -> Figure {
        let panel = |task: Task, [x, y]: [&str; 2], point: fn(&Trial) -> Option<[f64; 2]>| {
            let mut panel = Panel::new(x, y).titled(format!("The {}", task.name()));
            panel.x.logarithmic = true;
            panel.y.logarithmic = true;
            let mut names: Vec<&str> = Vec::new();
            for trial in self.trials().iter().filter(|trial| trial.task == task) {
                names.extend(Some(trial.method.as_str()).filter(|name| !names.contains(name)));
            }
            for (ink, name) in names.iter().enumerate() {
                let trials = self
                    .trials()
                    .iter()
                    .filter(|trial| trial.task == task && trial.method == *name);
                let points: Vec<_> = trials
                    .filter_map(point)
                    .filter(|point| point[0] > 0.0)
                    .map(|[x, y]| [x, y.abs().max(ROUNDING)])
                    .collect();
                if !points.is_empty() {
                    panel.add(*name, Ink::Series(ink), Shape::DottedLine(points));
                }
            }
            panel
        };
        let both = Task::ALL.into_iter().flat_map(|task| {
            let row = [
                panel(task, ["Time (µs)", "Error (modules)"], |trial| {
                    Some([trial.time_us, *trial.error_modules.as_ref().ok()?])
                }),
                panel(task, ["Evaluations", "Error (modules)"], |trial| {
                    Some([
                        trial.evaluations as f64,
                        *trial.error_modules.as_ref().ok()?,
                    ])
                }),
            ];
            // An empty panel keeps its place, so that each row is one task.
            let is_tried = !row[0].marks.is_empty();
            row.into_iter().filter(move |_| is_tried)
        });
        let ratio = panel(
            Task::Rack,
            ["The rack's error (modules)", "Error of εα"],
            |trial| {
                Some([
                    trial.error_modules.as_ref().ok()?.max(ROUNDING),
                    trial.contact_ratio_error?,
                ])
            },
        );
        let panels = both.chain(Some(ratio).filter(|panel| !panel.marks.is_empty()));
        Figure::new(self.pair().heading(), 2, panels.collect()).with_row_legends()
    }
}
