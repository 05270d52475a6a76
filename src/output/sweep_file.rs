//! A sweep streamed as CSV, and an interrupted one finished.

use super::checkpoint::Checkpoint;
use super::destination::Destination;
use super::draft::if_supported;
use super::file::protect_inputs;
use super::{csv, resume};
use crate::error::{Error, Problem, Result};
use crate::study::{Plan, Sweep, SweepResults};
use std::cell::LazyCell;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

/// The time between checkpoints. A resumed sweep repeats at most about this much work.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(2);

impl Sweep {
    /// Streams the rows as CSV: the varied keys, the columns, and `error`.
    pub fn write_csv(&self, mut out: impl Write) -> Result<SweepResults> {
        let plan = Plan::new(self)?;
        out.write_all(&csv::header(&plan.header()))
            .map_err(Error::output)?;
        let tally = plan.run(plan.rows.clone(), csv::push_sweep_row, |text, _| {
            out.write_all(&text).map_err(Error::output)
        })?;
        out.flush().map_err(Error::output)?;
        Ok(plan.results(tally, None))
    }

    /// Streams the rows to a CSV file. If the sweep is interrupted, the file keeps its whole rows, and a
    /// hidden record beside it tells [`Sweep::resume_csv`] how far they are known to be right.
    pub fn save_csv(&self, path: impl AsRef<Path>) -> Result<SweepResults> {
        let path = path.as_ref();
        let (plan, destination) = self.plan_for(path)?;
        let start = Checkpoint::empty(plan.rows.start);
        append(plan, path, &destination, start, CHECKPOINT_INTERVAL)
    }

    /// Finishes the file of an interrupted [`Sweep::save_csv`], or starts it if there is none. A file from
    /// another sweep is refused, and left as it is. The counts are those of the rows that are added.
    ///
    /// Stored rows that the hidden record does not cover are computed again, and compared.
    pub fn resume_csv(&self, path: impl AsRef<Path>) -> Result<SweepResults> {
        let path = path.as_ref();
        let filled = |found: std::fs::Metadata| found.is_file() && found.len() > 0;
        if !path.metadata().is_ok_and(filled) {
            return self.save_csv(path);
        }
        let (plan, destination) = self.plan_for(path)?;
        let Destination::File(file) = &destination else {
            let problem = Problem::new("cannot resume a stream: give the file's own name");
            return Err(problem.in_file(path, None).into());
        };
        let trusted = Checkpoint::find(file, || self.fingerprint())
            .unwrap_or(Checkpoint::empty(plan.rows.start));
        let known = resume::matching_part(&plan, path, trusted)?;
        append(plan, path, &destination, known, CHECKPOINT_INTERVAL)
    }

    fn plan_for(&self, output: &Path) -> Result<(Plan<'_>, Destination)> {
        protect_inputs(self.files(), [output])?;
        let plan = Plan::new(self)?;
        let destination =
            Destination::of(output).map_err(|error| Error::writing(output, &error))?;
        Ok((plan, destination))
    }
}

/// Writes the rows that follow those already `written`, with a checkpoint after each `interval`.
fn append(
    plan: Plan,
    path: &Path,
    destination: &Destination,
    mut written: Checkpoint,
    interval: Duration,
) -> Result<SweepResults> {
    let failed = |error| Error::writing(path, &error);
    let mut out = destination.open_at(written.bytes).map_err(failed)?;
    let file = match destination {
        Destination::File(file) => Some(file),
        Destination::Stream(_) => None,
    };
    let is_new = written.bytes == 0;
    let rows = written.next..plan.rows.end;
    let fingerprint = LazyCell::new(|| plan.sweep.fingerprint());
    let mut saved_at = Instant::now();
    let mut write = |text: Vec<u8>, next: u64| {
        if let Err(error) = out.write_all(&text) {
            // A full disk may have taken half a row, so that is cut off. If this fails too, resuming cuts it off.
            let _ = file.map(|_| out.set_len(written.bytes));
            return Err(failed(error));
        }
        written.extend(&text);
        written.next = next;
        if let Some(file) = file.filter(|_| saved_at.elapsed() >= interval) {
            if_supported(out.sync_data()).map_err(failed)?;
            written.save(file, *fingerprint);
            saved_at = Instant::now();
        }
        Ok(())
    };
    if is_new {
        write(csv::header(&plan.header()), rows.start)?;
    }
    let tally = plan.run(rows, csv::push_sweep_row, write)?;
    if let Some(file) = file {
        if_supported(out.sync_all()).map_err(failed)?;
        Checkpoint::remove(file);
    }
    Ok(plan.results(tally, None))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use std::ops::ControlFlow;

    #[test]
    fn a_checkpoint_serves_only_its_own_sweep_and_its_own_bytes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("rows.csv");
        let sweep = |least: u32| {
            Sweep::new(Design::new().z2(40))
                .vary("z1", 20..400)
                .require(&format!("z1>={least}"))
                .threads(1)
        };
        let interrupted = sweep(30).on_progress(|progress| match progress.done {
            ..40 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        });
        let (plan, destination) = interrupted.plan_for(&path).unwrap();
        let start = Checkpoint::empty(0);
        let outcome = append(plan, &path, &destination, start, Duration::ZERO);
        assert_eq!(outcome.unwrap_err(), Error::Stopped);

        let find = |sweep: Sweep| Checkpoint::find(&path, || sweep.fingerprint());
        let part = std::fs::read_to_string(&path).unwrap();
        assert_eq!(find(sweep(30).threads(2)).unwrap().bytes, part.len() as u64);
        assert!(find(sweep(22)).is_none() && sweep(22).resume_csv(&path).is_err());
        std::fs::write(&path, part.replace("\n35,", "\n53,")).unwrap();
        assert!(find(sweep(30)).is_none() && sweep(30).resume_csv(&path).is_err());

        std::fs::write(&path, part).unwrap();
        sweep(30).resume_csv(&path).unwrap();
        let whole = sweep(30).table().unwrap().to_csv();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), whole);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
