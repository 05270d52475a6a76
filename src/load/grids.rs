//! How finely elastic teeth are divided: in positions, sections, cells of the band and finite elements.

/// The fineness of every grid of the elastic model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grids {
    /// For a search to screen its designs. No result is reported from these.
    Coarse,
    Usual,
    Double,
}

impl Grids {
    /// How many times the usual steps are halved. At −1 they are doubled.
    pub fn halvings(self) -> i32 {
        match self {
            Self::Coarse => -1,
            Self::Usual => 0,
            Self::Double => 1,
        }
    }

    /// The number of steps over the usual number.
    pub fn density(self) -> f64 {
        2f64.powi(self.halvings())
    }

    /// The number of steps in place of this `usual` number.
    pub fn count(self, usual: usize) -> usize {
        (self.density() * usual as f64) as usize
    }
}
