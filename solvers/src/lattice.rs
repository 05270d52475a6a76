//! The greatest value of a costly function in a box.
//!
//! An even grid is sampled, and its highest peaks are refined by a compass search with ever shorter strides. Every
//! place is a point of one lattice, so searches of several functions mostly ask for the same places.

/// At most this many peaks of the grid are refined.
const MAX_PEAKS: usize = 3;
/// A peak is not refined if it lies under the highest by more than this share of the range of the grid's values.
const PEAK_MARGIN: f64 = 0.3;

/// The steps from the box's low corner, along each axis.
pub type Place = Vec<u32>;

/// A box, and how finely it is searched.
#[derive(Debug, Clone)]
pub struct Lattice {
    /// The steps along each axis.
    pub steps: Vec<u32>,
    /// The grid has so many intervals along each axis.
    pub intervals: u32,
    /// The refinement of a peak ends once it could gain only about this share of the value.
    pub tolerance: f64,
    /// Whether the values scatter by about that tolerance. Then a peak on the box's border is taken as it is, and so is
    /// a grid that is level within the tolerance.
    pub scatters: bool,
}

/// A place, with the function's value there.
#[derive(Debug, Clone)]
pub struct Sample {
    /// The place.
    pub place: Place,
    /// The value.
    pub value: f64,
}

/// The higher neighbour of a place along one axis.
struct Neighbour {
    sample: Sample,
    /// A bound on how much higher than the place a peak beside it can be.
    gain: f64,
}

impl Lattice {
    /// The grid's places along one axis.
    fn marks(&self, axis: usize) -> Vec<u32> {
        let mark = |i: u32| (i * self.steps[axis] + self.intervals / 2) / self.intervals;
        let mut marks: Vec<u32> = (0..=self.intervals).map(mark).collect();
        marks.dedup();
        marks
    }

    /// The grid's places. The last axis changes fastest.
    pub fn grid(&self) -> Vec<Place> {
        (0..self.steps.len()).fold(vec![Vec::new()], |places, axis| {
            let marks = self.marks(axis);
            let longer = |place: &Place| -> Vec<Place> {
                marks
                    .iter()
                    .map(|&mark| [&place[..], &[mark]].concat())
                    .collect()
            };
            places.iter().flat_map(longer).collect()
        })
    }

    /// The greatest value of `f`, which is −∞ where it has none. A narrow peak between grid points can be missed.
    pub fn greatest<E>(&self, mut f: impl FnMut(&[u32]) -> Result<f64, E>) -> Result<Sample, E> {
        let measure = |place: Place| f(&place).map(|value| Sample { place, value });
        let mut grid: Vec<Sample> = self
            .grid()
            .into_iter()
            .map(measure)
            .collect::<Result<_, E>>()?;
        grid.sort_by(|a, b| b.value.total_cmp(&a.value));
        let mut best = grid[0].clone();
        let lowest = grid.iter().rfind(|sample| sample.value.is_finite());
        let spread = lowest.map_or(0.0, |lowest| best.value - lowest.value);
        let level = if self.scatters { 1.0 } else { 1e-3 } * self.tolerance;
        if spread <= level * best.value.abs() {
            return Ok(best);
        }
        let strides: Vec<u32> = self
            .steps
            .iter()
            .map(|steps| steps.div_ceil(self.intervals))
            .collect();
        let is_beside = |a: &Sample, b: &Sample| {
            let apart = |axis: usize| a.place[axis].abs_diff(b.place[axis]);
            let axes = || 0..strides.len();
            axes().filter(|&axis| apart(axis) > 0).count() == 1
                && axes().all(|axis| apart(axis) <= strides[axis])
        };
        let peaks = grid
            .iter()
            .enumerate()
            .take_while(|(_, sample)| sample.value >= grid[0].value - PEAK_MARGIN * spread)
            .filter(|&(rank, sample)| !grid[..rank].iter().any(|higher| is_beside(higher, sample)));
        for (_, peak) in peaks.take(MAX_PEAKS) {
            let top = self.refine(peak.clone(), strides.clone(), &mut f)?;
            if top.value > best.value {
                best = top;
            }
        }
        Ok(best)
    }

    /// Moves from `top` to higher neighbours, and halves the `strides` whenever none is higher.
    fn refine<E>(
        &self,
        mut top: Sample,
        mut strides: Vec<u32>,
        f: &mut impl FnMut(&[u32]) -> Result<f64, E>,
    ) -> Result<Sample, E> {
        let is_on_border =
            |axis: usize, top: &Sample| [0, self.steps[axis]].contains(&top.place[axis]);
        if self.scatters && (0..strides.len()).all(|axis| is_on_border(axis, &top)) {
            return Ok(top);
        }
        while strides.iter().any(|&stride| stride > 1) {
            strides
                .iter_mut()
                .for_each(|stride| *stride = stride.div_ceil(2));
            let mut possible_gain: f64 = 0.0;
            let mut axis = 0;
            while axis < strides.len() {
                let neighbour = self.higher_neighbour(&top, axis, strides[axis], f)?;
                possible_gain = possible_gain.max(neighbour.gain);
                axis += 1;
                if neighbour.sample.value > top.value {
                    top = neighbour.sample;
                    possible_gain = 0.0;
                    axis = 0;
                }
            }
            if possible_gain <= self.tolerance * top.value.abs() {
                break;
            }
        }
        Ok(top)
    }

    fn higher_neighbour<E>(
        &self,
        top: &Sample,
        axis: usize,
        stride: u32,
        f: &mut impl FnMut(&[u32]) -> Result<f64, E>,
    ) -> Result<Neighbour, E> {
        let mut beside = |count: i64| -> Result<Option<Sample>, E> {
            let moved = i64::from(top.place[axis]) + count * i64::from(stride);
            let mut place = top.place.clone();
            place[axis] = moved.clamp(0, self.steps[axis].into()) as u32;
            (place != top.place)
                .then(|| f(&place).map(|value| Sample { place, value }))
                .transpose()
        };
        Ok(match (beside(-1)?, beside(1)?) {
            // A peak between two neighbours stays under the line from either neighbour through the middle.
            (Some(below), Some(above)) => Neighbour {
                gain: top.value - below.value.min(above.value),
                sample: if below.value > above.value {
                    below
                } else {
                    above
                },
            },
            // On the border, it stays under the line through the next two places.
            (Some(near), None) | (None, Some(near)) => {
                let far = beside(if top.place[axis] == 0 { 2 } else { -2 })?;
                Neighbour {
                    gain: far.map_or(0.0, |far| 2.0 * near.value - far.value - top.value),
                    sample: near,
                }
            }
            (None, None) => Neighbour {
                sample: top.clone(),
                gain: 0.0,
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Found {
        value: f64,
        places_asked: usize,
    }

    fn search(steps: &[u32], f: impl Fn(&[f64]) -> f64) -> Found {
        let lattice = Lattice {
            steps: steps.into(),
            intervals: 8,
            tolerance: 1e-3,
            scatters: false,
        };
        let mut asked = std::collections::HashSet::new();
        let found = lattice.greatest::<()>(|place| {
            asked.insert(place.to_vec());
            let shares = place
                .iter()
                .zip(steps)
                .map(|(&at, &steps)| f64::from(at) / f64::from(steps));
            Ok(f(&shares.collect::<Vec<_>>()))
        });
        Found {
            value: found.unwrap().value,
            places_asked: asked.len(),
        }
    }

    #[test]
    fn finds_a_kink_a_jump_and_the_higher_of_two_peaks() {
        assert!(search(&[1024], |x| 1.0 - (x[0] - 0.31).abs()).value > 0.999);
        assert!(search(&[1024], |x| if x[0] < 0.7 { 0.3 + x[0] } else { 0.1 }).value > 0.999);
        let two = |x: &[f64]| (1.0 - 3.0 * (x[0] - 0.19).abs()).max(0.95 - (x[0] - 0.75).abs());
        assert!(search(&[1024], two).value > 0.998);
        let bowl = |x: &[f64]| 1.0 - (x[0] - 0.3).powi(2) - (x[1] - 0.04).abs();
        assert!(search(&[1024, 1024], bowl).value > 0.999);
        assert_eq!(search(&[20], |x| -(20.0 * x[0] - 7.0).abs()).value, 0.0);
    }

    #[test]
    fn a_slope_costs_one_place_beyond_the_grid() {
        let found = search(&[1024], |x| 1.0 + x[0]);
        assert_eq!(found.value, 2.0);
        assert_eq!(found.places_asked, 10);
    }
}
