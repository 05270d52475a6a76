//! The key `over` as it is given: ranges within which other keys may lie.

use super::given::Design;
use super::key::Key;
use super::span::{KeyRange, spans, written};
use crate::error::Problem;
use crate::value::Value;
use std::borrow::Cow;

impl Design {
    pub(crate) fn spans(&self) -> Vec<KeyRange> {
        let text = self.value(Key::Over).and_then(Value::as_text);
        text.and_then(|text| spans(text).ok()).unwrap_or_default()
    }

    /// Drops the ranges of these keys.
    pub(crate) fn drop_ranges(&mut self, is_dropped: impl Fn(Key) -> bool) {
        let mut spans = self.spans();
        if spans.extract_if(.., |span| is_dropped(span.key)).count() > 0 {
            self.clear(Key::Over);
            if !spans.is_empty() {
                self.put(Key::Over, written(&spans));
            }
        }
    }

    /// The value that a key of a gear's own rack takes from `[rack]`, if it has none itself.
    pub(super) fn inherited(&self, key: Key) -> Option<&Value> {
        let (_, shared) = key.unprefixed();
        let value = self.value(shared).or(shared.spec().default.as_ref());
        value.filter(|_| key.is_of_own_rack())
    }

    /// The design with each key that has a range moved into it. One with no value takes the middle.
    pub(crate) fn within_ranges(&self) -> Cow<'_, Self> {
        let mut design = Cow::Borrowed(self);
        for span in self.spans().iter().filter(|span| !span.is_relative()) {
            let key = span.key;
            if self.has(key) && self.value(key).is_none() {
                continue;
            }
            let is_open = !self.has(key) && key.alternatives().any(|other| self.has(other));
            let own = self
                .value(key)
                .or(self.inherited(key))
                .or(key.spec().default.as_ref())
                .filter(|_| !is_open)
                .and_then(Value::as_number);
            let inside = own.map_or(span.at(0.5), |own| own.clamp(span.ends[0], span.ends[1]));
            if self.value(key).and_then(Value::as_number) != Some(inside) {
                design.to_mut().replace(key, inside.into());
            }
        }
        design
    }

    /// The problems of keys that have a fixed range, and are also `changed` by a sweep or a search. `verb` names that
    /// change in the message.
    pub(crate) fn range_conflicts(&self, changed: &[Key], verb: &str) -> Vec<Problem> {
        let is_changed = |key: Key| {
            changed.contains(&key) || key.alternatives().any(|other| changed.contains(&other))
        };
        let conflicts = self
            .spans()
            .into_iter()
            .filter(|span| !span.is_relative() && is_changed(span.key));
        let problem = |span: KeyRange| {
            let name = span.key.name();
            Problem::about(
                name,
                format!("is {verb}, so its range must follow it: write that as {name}=±SIZE"),
            )
        };
        conflicts.map(problem).collect()
    }
}
