//! The threads that share one long analysis.
//!
//! The work is always cut into the same parts, and their results are joined in order. So no result depends on the number of threads.

use crate::interrupt;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

thread_local! {
    /// The threads that an analysis on this thread may use; 0 is one for each core.
    static ALLOWED: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, and lets each of its analyses use so many threads.
pub fn allowing<T>(threads: usize, work: impl FnOnce() -> T) -> T {
    let outer = ALLOWED.replace(threads);
    let result = work();
    ALLOWED.set(outer);
    result
}

/// The calling thread, and its helpers if it may have any.
pub struct Crew {
    helpers: Option<ThreadPool>,
}

impl Crew {
    /// A crew of at most so many. A worker of a sweep or a search gets no helpers, since the other cores have designs of their own.
    pub fn new(most: usize) -> Self {
        let threads = match ALLOWED.get() {
            _ if rayon::current_thread_index().is_some() => 1,
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            allowed => allowed,
        };
        let join_work = interrupt::for_workers();
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads.min(most) - 1)
            .start_handler(move |_| join_work());
        Self {
            // If the system has no more threads, this one does all the work.
            helpers: (threads.min(most) > 1).then(|| pool.build().ok()).flatten(),
        }
    }

    /// The results of so many parts of a job, in their order.
    pub fn map<R: Send>(&self, parts: usize, job: impl Fn(usize) -> R + Sync) -> Vec<R> {
        let Some(helpers) = &self.helpers else {
            return (0..parts).map(job).collect();
        };
        let next = AtomicUsize::new(0);
        let done = Mutex::new(Vec::with_capacity(parts));
        let work = || {
            while let Some(part) = Some(next.fetch_add(1, Relaxed)).filter(|&part| part < parts) {
                let result = job(part);
                done.lock()
                    .unwrap_or_else(std::sync::PoisonError::into_inner)
                    .push((part, result));
            }
        };
        // The calling thread works too, and so goes on watching for Ctrl-C.
        helpers.in_place_scope(|scope| {
            for _ in 0..helpers.current_num_threads() {
                scope.spawn(|_| work());
            }
            work();
        });
        let mut done = done
            .into_inner()
            .unwrap_or_else(std::sync::PoisonError::into_inner);
        done.sort_unstable_by_key(|&(part, _)| part);
        done.into_iter().map(|(_, result)| result).collect()
    }
}
