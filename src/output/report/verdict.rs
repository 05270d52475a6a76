//! A contest's report, its picture and its folder.

use super::{section, table};
use crate::error::{Error, Result};
use crate::output::figure::Figure;
use crate::output::file::write_file;
use crate::output::text::markup;
use crate::output::verdict::Term;
use crate::study::Verdict;
use std::path::{Path, PathBuf};

const REPORT: &str = "report.html";

impl Verdict {
    /// The winners' main results across the ranges.
    pub fn figure(&self) -> Result<Figure> {
        self.comparison.range_figure()
    }

    /// The report: the verdict and its terms, and then the winners as [`Comparison::to_html`](crate::Comparison::to_html) has them.
    pub fn to_html(&self) -> Result<String> {
        let term = |Term { heading, text }: &Term| {
            format!("<dt>{}</dt><dd>{}</dd>\n", markup(heading), markup(text))
        };
        let body = format!(
            "<p><strong>{}</strong></p>\n{}<dl>\n{}</dl>\n",
            markup(&self.summary()),
            table(&self.free_grid()),
            self.terms().iter().map(term).collect::<String>()
        );
        self.comparison.page(
            "The best rack",
            &section("The winners", &body),
            &self.warnings,
        )
    }

    /// The files that [`Verdict::save`] writes for these kinds.
    pub fn files(folder: impl AsRef<Path>, kinds: &[String]) -> Vec<PathBuf> {
        let names = kinds
            .iter()
            .map(|kind| format!("{kind}.toml"))
            .chain([REPORT.into()]);
        names.map(|name| folder.as_ref().join(name)).collect()
    }

    /// Saves each winner as a design file that is named after its kind, and the report. The folder is made if need be.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        std::fs::create_dir_all(folder).map_err(|error| Error::writing(folder, &error))?;
        for winner in &self.winners {
            winner
                .brief
                .save(folder.join(format!("{}.toml", winner.kind)))?;
        }
        write_file(folder.join(REPORT), self.to_html()?)
    }
}
