//! A closed interval of real numbers.

/// The numbers from `start` to `end`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Span {
    /// The least.
    pub start: f64,
    /// The greatest.
    pub end: f64,
}

impl Span {
    /// From `start` to `end`.
    #[inline(always)]
    pub const fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    /// The span of one number.
    #[inline(always)]
    pub const fn at(x: f64) -> Self {
        Self::new(x, x)
    }

    /// Between two numbers in either order.
    #[inline(always)]
    pub fn between(a: f64, b: f64) -> Self {
        Self::new(a.min(b), a.max(b))
    }

    /// From the least to the greatest of some numbers, if there are any.
    pub fn of(numbers: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut numbers = numbers.into_iter();
        let first = Self::at(numbers.next()?);
        Some(numbers.fold(first, Self::including))
    }

    /// Its length, which is negative if it is empty.
    #[inline(always)]
    pub fn length(self) -> f64 {
        self.end - self.start
    }

    /// The number halfway.
    #[inline(always)]
    pub fn middle(self) -> f64 {
        0.5 * (self.start + self.end)
    }

    /// Whether `x` is in it, or on an end.
    #[inline(always)]
    pub fn holds(self, x: f64) -> bool {
        self.start <= x && x <= self.end
    }

    /// Whether `x` is in it, and on no end.
    #[inline(always)]
    pub fn surrounds(self, x: f64) -> bool {
        self.start < x && x < self.end
    }

    /// Its nearest number to `x`.
    #[inline(always)]
    pub fn clamp(self, x: f64) -> f64 {
        if x < self.start {
            self.start
        } else if x > self.end {
            self.end
        } else {
            x
        }
    }

    /// The share of its length that lies before `x`.
    #[inline(always)]
    pub fn share(self, x: f64) -> f64 {
        (x - self.start) / self.length()
    }

    /// The number that has this share of its length before it.
    #[inline(always)]
    pub fn at_share(self, share: f64) -> f64 {
        self.start + share * self.length()
    }

    /// The least span that holds both it and `x`.
    #[inline(always)]
    #[must_use]
    pub fn including(self, x: f64) -> Self {
        Self::new(self.start.min(x), self.end.max(x))
    }

    /// The same, longer by `margin` at each end.
    #[inline(always)]
    #[must_use]
    pub fn widened(self, margin: f64) -> Self {
        Self::new(self.start - margin, self.end + margin)
    }

    /// The numbers in both. Its length is negative if there are none.
    #[inline(always)]
    #[must_use]
    pub fn overlap(self, other: Self) -> Self {
        Self::new(self.start.max(other.start), self.end.min(other.end))
    }

    /// Both ends.
    #[inline(always)]
    pub fn ends(self) -> [f64; 2] {
        [self.start, self.end]
    }

    /// So many evenly spaced numbers, with both ends among them.
    pub fn points(self, count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
        crate::linspace(self.start, self.end, count)
    }
}

impl From<[f64; 2]> for Span {
    #[inline(always)]
    fn from([start, end]: [f64; 2]) -> Self {
        Self { start, end }
    }
}

impl From<Span> for [f64; 2] {
    #[inline(always)]
    fn from(span: Span) -> Self {
        span.ends()
    }
}
