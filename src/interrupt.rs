//! Stops long work from outside, on all the threads that it runs on.
//!
//! Python sees Ctrl-C only when its own thread asks. So the calling thread asks wherever it computes or waits, and a
//! shared flag passes the answer on to its workers.

use crate::error::{Error, Result};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The caller is asked at most this often, since Python must take its lock to answer.
const PERIOD: Duration = Duration::from_millis(50);

/// What one thread knows of the work that it takes part in.
struct Watch {
    is_stopped: Arc<AtomicBool>,
    /// Only the calling thread has this.
    wants_stop: Option<Box<dyn Fn() -> bool>>,
    last_asked: Cell<Instant>,
}

thread_local! {
    static WATCH: RefCell<Option<Rc<Watch>>> = const { RefCell::new(None) };
}

fn watch() -> Option<Rc<Watch>> {
    WATCH.with_borrow(Clone::clone)
}

/// Puts back the watch of an outer call, also after a panic.
struct Outer(Option<Rc<Watch>>);

impl Drop for Outer {
    fn drop(&mut self) {
        WATCH.set(self.0.take());
    }
}

/// Runs `work`, and asks `wants_stop` now and then on this thread. Once it says so, the work ends soon, and its
/// result is not to be used.
pub fn interruptible<T>(wants_stop: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    let _outer = Outer(WATCH.replace(Some(Rc::new(Watch {
        is_stopped: Arc::default(),
        wants_stop: Some(Box::new(wants_stop)),
        last_asked: Cell::new(Instant::now()),
    }))));
    work()
}

/// A function that makes the thread that calls it stop together with this one.
pub(crate) fn for_workers() -> impl Fn() + Send + Sync {
    let is_stopped = watch().map(|watch| watch.is_stopped.clone());
    move || {
        let watch = is_stopped.clone().map(|is_stopped| Watch {
            is_stopped,
            wants_stop: None,
            last_asked: Cell::new(Instant::now()),
        });
        WATCH.set(watch.map(Rc::new));
    }
}

/// Stops the work on all its threads, and gives the error to return.
pub(crate) fn stop() -> Error {
    if let Some(watch) = watch() {
        watch.is_stopped.store(true, Relaxed);
    }
    Error::Stopped
}

/// Fails if the work is to stop.
pub(crate) fn check() -> Result<()> {
    let Some(watch) = watch() else {
        return Ok(());
    };
    if watch.is_stopped.load(Relaxed) {
        return Err(Error::Stopped);
    }
    if let Some(wants_stop) = &watch.wants_stop
        && watch.last_asked.get().elapsed() >= PERIOD
    {
        watch.last_asked.set(Instant::now());
        if wants_stop() {
            return Err(stop());
        }
    }
    Ok(())
}

/// Waits for a worker's next message, unless the work is to stop. `None` if no more can come.
pub(crate) fn receive<T>(receiver: &Receiver<T>) -> Result<Option<T>> {
    loop {
        let received = receiver.recv_timeout(PERIOD);
        check()?;
        match received {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}
