//! Tables that are kept for the next design, if that has the same teeth.
//!
//! A sweep or a search often changes only the load, the mounting or one gear. So each thread keeps its latest tables.
//! A table is used again only if all its inputs are the same, so a result never depends on what was computed before.

use super::given_tooth::GivenTooth;
use super::pair::Pair;
use crate::error::Result;
use crate::per_gear::Role;
use evolute_profiles::{Blank, Shaper, Tool};
use std::any::Any;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

/// The tables that one thread keeps. The largest take half a megabyte.
const KEPT: usize = 64;

/// All that decides a tooth.
struct Cut {
    tool: Arc<Tool>,
    back_tool: Option<Arc<Tool>>,
    blank: Blank,
    shaper: Option<Shaper>,
    drawn: Option<Arc<GivenTooth>>,
}

impl PartialEq for Cut {
    fn eq(&self, other: &Self) -> bool {
        let tools = |cut: &Self| {
            (
                Arc::as_ptr(&cut.tool),
                cut.back_tool.as_ref().map(Arc::as_ptr),
                cut.drawn.as_ref().map(Arc::as_ptr),
            )
        };
        tools(self) == tools(other) && self.blank == other.blank && self.shaper == other.shaper
    }
}

struct Entry {
    cuts: Vec<Cut>,
    identity: Box<dyn Any>,
    table: Arc<dyn Any + Send + Sync>,
}

thread_local! {
    /// The latest first.
    static TABLES: RefCell<VecDeque<Entry>> = const { RefCell::new(VecDeque::new()) };
}

impl Pair {
    /// The table that `make` gives. It must depend only on the cut teeth of these `gears`, and on the `identity`.
    pub(crate) fn remembered<I: Any + PartialEq, T: Any + Send + Sync>(
        &self,
        gears: &[Role],
        identity: I,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let cut = |&gear: &Role| Cut {
            tool: self.tooling.tools[gear].clone(),
            back_tool: self.tooling.back_tool(gear).cloned(),
            blank: self.geometry.blank(gear),
            drawn: self.tooling.drawn(gear).cloned(),
            shaper: self
                .ring
                .as_ref()
                .filter(|_| gear == Role::Wheel)
                .and_then(|ring| ring.shaper),
        };
        let cuts: Vec<Cut> = gears.iter().map(cut).collect();
        let is_same = |entry: &Entry| {
            entry.table.is::<T>()
                && entry.identity.downcast_ref() == Some(&identity)
                && entry.cuts == cuts
        };
        let known =
            TABLES.with_borrow_mut(|tables| tables.remove(tables.iter().position(is_same)?));
        let table = match known.and_then(|entry| entry.table.downcast().ok()) {
            Some(table) => table,
            None => Arc::new(make()?),
        };
        TABLES.with_borrow_mut(|tables| {
            tables.truncate(KEPT - 1);
            tables.push_front(Entry {
                cuts,
                identity: Box::new(identity),
                table: table.clone(),
            });
        });
        Ok(table)
    }
}
