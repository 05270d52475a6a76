//! `evolute best`.

use super::arguments::{Common, Search};
use super::progress::{doing, moving, progress_bar};
use super::{say, warn};
use clap::Args;
use evolute::{Contest, Design, Result, Verdict};
use std::path::PathBuf;

#[derive(Args)]
pub struct Best {
    #[command(flatten)]
    common: Common,
    /// The kinds of rack [default: involute,evolute,spline]. A formula, points or a tooth must be the design's own
    #[arg(long, value_name = "KIND,KIND", value_delimiter = ',')]
    kinds: Vec<String>,
    #[command(flatten)]
    search: Search,
    /// Drop the usual rule on a result; --require replaces it
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    waive: Vec<String>,
    /// The folder for each winner's design file, and the report
    #[arg(short, long, value_name = "FOLDER", default_value = "best")]
    output: PathBuf,
}

pub fn run(options: &Best, flags: &Design) -> Result<()> {
    let duty = options.common.design(flags, None)?;
    let contest = Contest::of_search(options.search.of(duty.clone())).kinds(&options.kinds);
    let contest = options
        .waive
        .iter()
        .fold(contest, |contest, key| contest.waive(key));
    warn(&contest.assumptions()?);
    // The folder is made only at the end, so that a contest that is stopped leaves nothing behind.
    Verdict::check_folder(&options.output, &contest.entered_kinds()?, &duty)?;

    let bar = progress_bar();
    let verdict = contest.on_progress(moving(&bar)).run();
    bar.finish_and_clear();
    let verdict = verdict?;
    let saved = doing("writing the report", || verdict.save(&options.output));
    let shown = &options.common.shown;
    shown.present_costly(&verdict, &verdict.warnings, saved, || verdict.figure())?;
    say(
        "note",
        &format!(
            "the winners' design files and the report are in {}",
            options.output.display()
        ),
    );
    Ok(())
}
