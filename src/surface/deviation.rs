//! What finishing takes off a cut flank, and what a measurement finds on it, as a sum of terms.

use evolute_solvers::Span;
use std::fmt;
use std::sync::Arc;

/// What a term depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Extent {
    Profile,
    Face,
    Both,
}

/// One modification or measured deviation: the depth that it takes off along the transverse normal. Extra material is a
/// negative depth. A depth that cannot be found is NaN, which the search that reads it reports.
#[derive(Clone)]
pub struct Term {
    extent: Extent,
    /// By the radius and the place across the face.
    depth: Arc<dyn Fn(f64, f64) -> f64 + Send + Sync>,
    /// The radii at which its slope or its curvature jumps.
    breaks: Vec<f64>,
    /// The radial length of its finest wave.
    finest: f64,
}

impl Term {
    /// A depth that depends on the radius alone.
    pub fn along_profile(depth: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            extent: Extent::Profile,
            ..Self::over_flank(move |radius, _| depth(radius))
        }
    }

    /// A depth that depends on the place across the face alone.
    pub fn across_face(depth: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            extent: Extent::Face,
            ..Self::over_flank(move |_, place| depth(place))
        }
    }

    /// A depth that depends on the radius and the place.
    pub fn over_flank(depth: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            extent: Extent::Both,
            depth: Arc::new(depth),
            breaks: Vec::new(),
            finest: f64::INFINITY,
        }
    }

    /// The same term, whose slope or curvature jumps at these radii.
    pub fn with_breaks(self, radii: impl IntoIterator<Item = f64>) -> Self {
        Self {
            breaks: radii.into_iter().collect(),
            ..self
        }
    }

    /// The same term, which has waves as short as this along the radius.
    pub fn with_waves(self, finest: f64) -> Self {
        Self { finest, ..self }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Term({:?})", self.extent)
    }
}

/// All the terms of one flank.
#[derive(Debug, Clone, Default)]
pub struct Deviation {
    terms: Vec<Term>,
}

impl FromIterator<Term> for Deviation {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Self {
            terms: terms.into_iter().collect(),
        }
    }
}

impl Deviation {
    fn sum(&self, counts: impl Fn(Extent) -> bool, radius: f64, place: f64) -> f64 {
        let terms = self.terms.iter().filter(|term| counts(term.extent));
        terms.fold(0.0, |sum, term| sum + (term.depth)(radius, place))
    }

    /// The whole depth at a point of the flank.
    pub fn depth(&self, radius: f64, place: f64) -> f64 {
        self.sum(|_| true, radius, place)
    }

    /// The part of it that shapes a section's profile.
    pub fn of_section(&self, radius: f64, place: f64) -> f64 {
        self.sum(|extent| extent != Extent::Face, radius, place)
    }

    /// The rest, which the whole section loses alike.
    pub fn of_face(&self, place: f64) -> f64 {
        self.sum(|extent| extent == Extent::Face, f64::NAN, place)
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether it is the same all across the face.
    pub fn is_even(&self) -> bool {
        self.terms.iter().all(|term| term.extent == Extent::Profile)
    }

    /// Whether the sections differ in their profile.
    pub fn has_own_sections(&self) -> bool {
        self.terms.iter().any(|term| term.extent == Extent::Both)
    }

    /// The radii within a span at which a slope or a curvature jumps.
    pub fn breaks(&self, within: Span) -> impl Iterator<Item = f64> {
        let all = self.terms.iter().flat_map(|term| &term.breaks).copied();
        all.filter(move |&radius| within.surrounds(radius))
    }

    /// The radial length of its finest wave. It is infinite if it has none.
    pub fn finest(&self) -> f64 {
        let lengths = self.terms.iter().map(|term| term.finest);
        lengths.fold(f64::INFINITY, f64::min)
    }
}
