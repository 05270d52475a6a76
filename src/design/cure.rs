//! Cures for a fault: changes to the design's keys, each tried before it is offered.

use super::given::Design;
use super::key::Key;
use crate::value::Value;

/// More cures than this make a message hard to read.
const MOST_CURES: usize = 3;

/// New values for one or two keys.
type Change = Vec<(Key, Value)>;

/// What a change does to the design.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// The fault stays, or the design is refused.
    Fails,
    /// The fault goes, but a new one stops the pair from working.
    Harms,
    /// The fault goes, but a lesser one appears.
    Trades,
    /// The fault goes, and no new one appears.
    Cures,
}

/// One way to change a design, such as more teeth on the pinion. It lists the changes from the smallest to the
/// largest.
#[derive(Debug, Clone, Default)]
pub struct Lever {
    changes: Vec<Change>,
    /// Whether every step beyond one that removes the fault removes it too.
    monotone: bool,
}

impl Lever {
    /// One value of a key.
    pub fn set(key: Key, value: impl Into<Value>) -> Self {
        Self {
            changes: vec![vec![(key, value.into())]],
            monotone: false,
        }
    }

    /// The next `count` multiples of `step` beyond `from`, as far as the key takes them. A negative step
    /// goes down.
    pub fn steps(key: Key, from: f64, step: f64, count: u32) -> Self {
        let passed = (from / step + 1e-9).floor();
        let changes = (1..=count)
            .map(|more| rounded((passed + f64::from(more)) * step))
            .map_while(|number| key.accept(number.into()).ok())
            .map(|value| vec![(key, value)])
            .collect();
        Self {
            changes,
            monotone: false,
        }
    }

    /// Round values from `from` to zero, in ten steps or fewer.
    pub fn toward_zero(key: Key, from: f64) -> Self {
        if from == 0.0 {
            return Self::default();
        }
        let step = power_of_ten_under(from.abs());
        let count = (from.abs() / step - 1e-9).ceil() as u32;
        Self::steps(key, from, -step.copysign(from), count)
    }

    /// Also sets a second key at each step, to a function of the first.
    pub fn with(mut self, key: Key, follows: impl Fn(f64) -> f64) -> Self {
        for change in &mut self.changes {
            let second = change[0].1.as_number().map(&follows);
            change.extend(second.map(|number| (key, rounded(number).into())));
        }
        self
    }

    /// Goes on with another lever's steps if its own do not help.
    pub fn or(mut self, other: Self) -> Self {
        self.changes.extend(other.changes);
        self
    }

    /// Lets its many steps be searched by bisection.
    pub fn monotone(self) -> Self {
        Self {
            monotone: true,
            ..self
        }
    }

    /// The least change that cures, or else the least that trades the fault for a lesser one.
    fn search(&self, outcome: impl Fn(&Change) -> Outcome) -> Option<&Change> {
        let mut changes = &self.changes[..];
        if self.monotone {
            let first = first_good(changes.len(), |i| outcome(&changes[i]) != Outcome::Fails)?;
            changes = &changes[first..=first];
        }
        let mut trade = None;
        for change in changes {
            match outcome(change) {
                Outcome::Cures => return Some(change),
                Outcome::Trades => trade = trade.or(Some(change)),
                Outcome::Harms | Outcome::Fails => {}
            }
        }
        trade
    }
}

impl Design {
    /// A sentence with the cures that these levers offer. Each is set as a flag would set it, and `judge`
    /// says what it does.
    pub(crate) fn advice(&self, levers: &[Lever], judge: impl Fn(&Self) -> Outcome) -> String {
        let outcome = |change: &Change| {
            let mut flags = Self::new();
            for (key, value) in change {
                flags.put(*key, value.clone());
            }
            judge(&self.clone().with_overrides(&flags))
        };
        let in_words = |change: &Change| {
            let settings = change
                .iter()
                .map(|(key, value)| format!("{} = {value}", key.name()));
            settings.collect::<Vec<_>>().join(" with ")
        };
        let cures: Vec<String> = levers
            .iter()
            .filter_map(|lever| lever.search(outcome))
            .take(MOST_CURES)
            .map(in_words)
            .collect();
        if cures.is_empty() {
            return "No small change of one key was found that avoids that".into();
        }
        format!("{} would avoid that", cures.join(" or "))
    }
}

/// The greatest power of ten that is less than a positive number.
pub fn power_of_ten_under(number: f64) -> f64 {
    10f64.powf((number.log10() - 1e-9).floor())
}

/// Rounds a number to ten digits, as a user would type it. This removes the rounding errors of arithmetic.
fn rounded(number: f64) -> f64 {
    format!("{number:.9e}").parse().unwrap_or(number) + 0.0
}

/// An index under `count` that is good while the one before it is not, by doubling and bisection. `count` should be a
/// power of two: the indices beyond the last such power are not tried.
fn first_good(count: usize, good: impl Fn(usize) -> bool) -> Option<usize> {
    let mut high = (0..=count.checked_ilog2()?)
        .map(|power| 1 << power)
        .find(|&steps| good(steps - 1))?;
    let mut low = high / 2;
    while high - low > 1 {
        let middle = (low + high) / 2;
        if good(middle - 1) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(high - 1)
}
