//! The pressure and the wear on one block of strands.

use crate::design::Pair;
use crate::load::contact::Hertz;
use crate::load::kinematics::Site;
use crate::load::wear_law::Wear;
use crate::per_gear::Role;
use evolute_profiles::rack::FlankBlock;
use evolute_profiles::{Action, Touch};
use evolute_solvers::elementary::ln;
use evolute_solvers::lanes::{LANES, Lanes, each};

/// The samples in a strand, and the number of its last one.
pub const STRAND: usize = 8;
pub const LAST: f64 = (STRAND - 1) as f64;
/// The strands in a block.
pub const STRANDS: usize = LANES / STRAND;
/// How near to its travel a sample must be. At a window's edge it is the result, and so must be exact.
pub const EDGE_TOLERANCE: f64 = 3e-8;
/// Inside a window, the first pass only finds where the peaks are.
const INNER_TOLERANCE: f64 = 3e-3;
/// In a close look, a peak's value hardly depends on where the samples around it lie.
pub const CLOSE_TOLERANCE: f64 = 5e-4;
/// But contacts that share the load must belong to the same moment.
const SHARED_TOLERANCE: f64 = 3e-5;
const NEWTON_STEPS: usize = 8;

pub type Strand = [f64; STRAND];
pub type Block = [Strand; STRANDS];
pub const EMPTY: Block = [[0.0; STRAND]; STRANDS];

/// Travels from `start` to `end`, with this many contacts a pitch apart.
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub start: f64,
    pub end: f64,
    pub contacts: usize,
}

/// What one strand samples.
#[derive(Clone, Copy)]
pub struct Source {
    pub window: usize,
    pub contact: usize,
}

/// The work for one block.
pub struct Batch {
    /// Spare strands repeat the first.
    pub sources: [Source; STRANDS],
    pub used: usize,
    /// Whether these are close looks at peaks.
    pub is_close: bool,
    pub wants_wear: bool,
}

/// One pair, ready to be sampled.
pub struct Sampler<'a> {
    action: Action<'a>,
    hertz: &'a Hertz,
    wear: Option<&'a Wear>,
    curvatures: [f64; 2],
    pitch: f64,
    /// The path at even heights, from which a travel's height is first guessed.
    lowest: f64,
    step: f64,
    travels: Lanes,
    rates: Lanes,
}

/// A height of contact, and ds/dx there.
#[derive(Clone, Copy, Default)]
struct Guess {
    height: f64,
    rate: f64,
}

/// The parts of a [`Site`] at every sample.
struct Sites {
    cosines: Block,
    radii: Block,
    slidings: Block,
    speeds: [Block; 2],
}

impl Window {
    #[inline(always)]
    pub fn travel(&self, sample: f64) -> f64 {
        self.start + (self.end - self.start) * (sample * (1.0 / LAST))
    }
}

impl Batch {
    /// How near to its travel each sample of a strand must be.
    #[inline(always)]
    fn tolerances(&self) -> Strand {
        if !self.is_close {
            return each(|i| {
                if i % (STRAND - 1) == 0 {
                    EDGE_TOLERANCE
                } else {
                    INNER_TOLERANCE
                }
            });
        }
        let is_shared = self.sources.iter().any(|source| source.contact > 0);
        [if is_shared {
            SHARED_TOLERANCE
        } else {
            CLOSE_TOLERANCE
        }; STRAND]
    }
}

/// The cubic from 0 to 1 with these slopes at its ends.
#[inline(always)]
fn hermite(t: f64, leaving: f64, arriving: f64) -> f64 {
    t + t * (1.0 - t) * ((1.0 - t) * (leaving - 1.0) - t * (arriving - 1.0))
}

/// Fills the first `used` strands. Each stage is a loop of its own, so that strands overlap in the processor.
#[inline(always)]
fn stage(block: &mut Block, used: usize, mut lane: impl FnMut(usize, usize) -> f64) {
    for (strand, lanes) in block.iter_mut().enumerate().take(used) {
        *lanes = each(
            #[inline(always)]
            |i| lane(strand, i),
        );
    }
}

impl<'a> Sampler<'a> {
    /// The sampler for the path between two heights of contact.
    #[inline(always)]
    pub fn new(
        pair: &'a Pair,
        hertz: &'a Hertz,
        wear: Option<&'a Wear>,
        [lowest, highest]: [f64; 2],
        points: &mut FlankBlock<LANES>,
    ) -> Self {
        let action = pair.common_rack();
        let step = (highest - lowest) * (1.0 / (LANES - 1) as f64);
        let heights: Lanes = each(|i| lowest + step * i as f64);
        action
            .flank
            .at_lanes(&each(|i| heights[i] - action.shift), points);
        let mut travels = [0.0; LANES];
        let mut rates = [0.0; LANES];
        for i in 0..LANES {
            let touch = Touch::new(heights[i], points.get(i), action.stretch);
            travels[i] = touch.travel;
            rates[i] = touch.travel_rate;
        }
        Self {
            action,
            hertz,
            wear,
            curvatures: pair.geometry.curvatures().into(),
            pitch: pair.geometry.pitch(),
            lowest,
            step,
            travels,
            rates,
        }
    }

    #[inline(always)]
    pub fn wears(&self) -> bool {
        self.wear.is_some()
    }

    /// Fills in the pressure and each gear's wear at every sample. `None` if a height of contact is not found.
    #[inline(always)]
    pub fn measure(
        &self,
        windows: &[Window],
        batch: &Batch,
        points: &mut FlankBlock<LANES>,
        [pressures, pinion, wheel]: &mut [Block; 3],
    ) -> Option<()> {
        let mut sites = Sites {
            cosines: EMPTY,
            radii: EMPTY,
            slidings: EMPTY,
            speeds: [EMPTY; 2],
        };
        self.locate(windows, batch, points, &mut sites)?;
        let used = batch.used;
        let mut arms = EMPTY;
        for (s, source) in batch.sources.iter().enumerate().take(used) {
            for other in &sites.cosines[s - source.contact..][..windows[source.window].contacts] {
                arms[s] = each(|i| arms[s][i] + other[i]);
            }
        }
        let hertz = *self.hertz;
        stage(
            pressures,
            used,
            #[inline(always)]
            |s, i| hertz.pressure(sites.radii[s][i], hertz.tangential_load, arms[s][i]),
        );
        let Some(&wear) = self.wear.filter(|_| batch.wants_wear) else {
            return Some(());
        };
        let mut logs = arms;
        stage(
            &mut logs,
            used,
            #[inline(always)]
            |s, i| ln(pressures[s][i]),
        );
        let mut rubs = arms;
        stage(
            &mut rubs,
            used,
            #[inline(always)]
            |s, i| sites.slidings[s][i] * hertz.width(sites.radii[s][i], pressures[s][i]),
        );
        stage(
            pinion,
            used,
            #[inline(always)]
            |s, i| wear.under_ellipse(Role::Pinion, rubs[s][i], sites.speeds[0][s][i], logs[s][i]),
        );
        stage(
            wheel,
            used,
            #[inline(always)]
            |s, i| wear.under_ellipse(Role::Wheel, rubs[s][i], sites.speeds[1][s][i], logs[s][i]),
        );
        Some(())
    }

    /// Finds every sample's height of contact by Newton's method, and fills in its site.
    #[inline(always)]
    fn locate(
        &self,
        windows: &[Window],
        batch: &Batch,
        points: &mut FlankBlock<LANES>,
        sites: &mut Sites,
    ) -> Option<()> {
        let Action {
            flank,
            shift,
            stretch,
        } = self.action;
        let tolerances = batch.tolerances();
        let mut travels = EMPTY;
        let mut heights = EMPTY;
        self.guess_block(windows, batch, &mut travels, &mut heights);
        let mut misses = EMPTY;
        for round in 0..NEWTON_STEPS {
            flank.at_lanes(&each(|i| heights.as_flattened()[i] - shift), points);
            // The first pass's guesses are never good enough at the edges.
            if round > 0 || batch.is_close {
                for s in 0..batch.used.min(STRANDS) {
                    for i in 0..STRAND {
                        let touch = Touch::new(heights[s][i], points.get(STRAND * s + i), stretch);
                        let site = Site::new(&touch, self.curvatures.into(), 0.0);
                        misses[s][i] = travels[s][i] - touch.travel;
                        sites.cosines[s][i] = site.cos;
                        sites.radii[s][i] = site.radius;
                        sites.slidings[s][i] = site.sliding;
                        sites.speeds[0][s][i] = site.speeds.pinion;
                        sites.speeds[1][s][i] = site.speeds.wheel;
                    }
                }
                let is_near = |misses: &Strand| {
                    misses
                        .iter()
                        .zip(tolerances)
                        .fold(true, |near, (miss, allowed)| near & (miss.abs() < allowed))
                };
                if misses.iter().all(is_near) {
                    return Some(());
                }
            }
            let samples = heights
                .as_flattened_mut()
                .iter_mut()
                .zip(travels.as_flattened());
            for (i, (height, travel)) in samples.enumerate() {
                let touch = Touch::new(*height, points.get(i), stretch);
                *height += (travel - touch.travel) / touch.travel_rate;
            }
        }
        None
    }

    /// Fills in every sample's travel, and a guess of its height from those at the two ends of its strand.
    #[inline(always)]
    fn guess_block(
        &self,
        windows: &[Window],
        batch: &Batch,
        travels: &mut Block,
        heights: &mut Block,
    ) {
        let mut ends = [0.0; 2 * STRANDS];
        for (ends, source) in ends.as_chunks_mut().0.iter_mut().zip(&batch.sources) {
            let window = &windows[source.window];
            *ends = [window.start, window.end].map(|end| end + source.contact as f64 * self.pitch);
        }
        let below = self.nodes_below(&ends);
        let mut guesses = [Guess::default(); 2 * STRANDS];
        for i in 0..2 * STRANDS {
            guesses[i] = self.guess(ends[i], below[i].min(LANES - 2));
        }
        let shares: Strand = each(|i| i as f64 / LAST);
        for s in 0..STRANDS {
            let low = guesses[2 * s];
            let high = guesses[2 * s + 1];
            let length = ends[2 * s + 1] - ends[2 * s];
            let rise = high.height - low.height;
            let scale = length / (rise * low.rate * high.rate);
            travels[s] = each(|i| ends[2 * s] + length * shares[i]);
            heights[s] = each(|i| {
                low.height + rise * hermite(shares[i], scale * high.rate, scale * low.rate)
            });
        }
    }

    /// The table's last node at or below each travel. The bisections go in step, so that they overlap in the processor.
    #[inline(always)]
    fn nodes_below<const N: usize>(&self, travels: &[f64; N]) -> [usize; N] {
        let mut below = [0; N];
        for level in (0..LANES.ilog2()).rev() {
            for i in 0..N {
                below[i] |= usize::from(self.travels[below[i] | 1 << level] <= travels[i]) << level;
            }
        }
        below
    }

    /// The contact at this travel, by interpolation from the node `below` it.
    #[inline(always)]
    fn guess(&self, travel: f64, below: usize) -> Guess {
        let width = self.travels[below + 1] - self.travels[below];
        let leaving = self.rates[below];
        let arriving = self.rates[below + 1];
        let t = (travel - self.travels[below]) / width;
        let scale = width / (leaving * arriving * self.step);
        let place = f64::from(below as i32) + hermite(t, scale * arriving, scale * leaving);
        Guess {
            height: self.lowest + self.step * place,
            rate: leaving + t * (arriving - leaving),
        }
    }
}
