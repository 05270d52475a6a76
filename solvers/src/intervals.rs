//! Sets of real numbers made of a few closed intervals.

use crate::Span;
use smallvec::SmallVec;

/// Disjoint spans of positive length, in rising order.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Intervals(SmallVec<[Span; 3]>);

impl Intervals {
    /// The set from `start` to `end`: empty unless `start < end`.
    #[inline]
    pub fn between(start: f64, end: f64) -> Self {
        let mut set = Self::default();
        if start < end {
            set.0.push(Span { start, end });
        }
        set
    }

    /// The numbers in both sets.
    pub fn intersect(&self, other: &Self) -> Self {
        self.iter()
            .flat_map(|a| other.iter().map(move |&b| a.overlap(b)))
            .collect()
    }

    /// The set without one interval.
    pub fn without(&self, hole: Span) -> Self {
        self.iter()
            .flat_map(|a| {
                [
                    Span::new(a.start, a.end.min(hole.start)),
                    Span::new(a.start.max(hole.end), a.end),
                ]
            })
            .collect()
    }

    /// The image under a function that is monotone on each interval.
    pub fn map(&self, mut f: impl FnMut(f64) -> f64) -> Self {
        self.iter()
            .map(|a| Span::between(f(a.start), f(a.end)))
            .collect()
    }

    /// The summed length.
    pub fn length(&self) -> f64 {
        self.iter().fold(0.0, |sum, a| sum + a.length())
    }

    /// The least and the greatest member.
    pub fn hull(&self) -> Option<Span> {
        Some(Span::new(self.first()?.start, self.last()?.end))
    }

    /// Whether `x` is a member.
    pub fn holds(&self, x: f64) -> bool {
        self.iter().any(|a| a.holds(x))
    }
}

impl std::ops::Deref for Intervals {
    type Target = [Span];

    #[inline]
    fn deref(&self) -> &[Span] {
        &self.0
    }
}

/// The union of any intervals. Empty and reversed ones are dropped.
impl FromIterator<Span> for Intervals {
    fn from_iter<I: IntoIterator<Item = Span>>(intervals: I) -> Self {
        let mut all: SmallVec<[Span; 3]> =
            intervals.into_iter().filter(|a| a.start < a.end).collect();
        all.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
        all.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        Self(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn set_operations() {
        let set: Intervals = [
            Span::new(4.0, 6.0),
            Span::new(0.0, 2.0),
            Span::new(1.0, 3.0),
            Span::new(9.0, 8.0),
        ]
        .into_iter()
        .collect();
        assert_eq!(*set, [Span::new(0.0, 3.0), Span::new(4.0, 6.0)]);
        assert_eq!(
            *set.intersect(&Intervals::between(2.0, 5.0)),
            [Span::new(2.0, 3.0), Span::new(4.0, 5.0)]
        );
        assert_eq!(set.without(Span::new(1.0, 2.0)).length(), 4.0);
        assert_eq!(set.map(|x| -x).hull(), Some(Span::new(-6.0, 0.0)));
        assert!(set.holds(3.0) && !set.holds(3.5));
    }
}
