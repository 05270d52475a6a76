//! Measured points of a flank as a smooth function, in the units of their own table.

use evolute_solvers::bspline::{BSpline, Basis};
use evolute_solvers::smoothing::{Smoothed, smooth};
use evolute_solvers::{Error, Result, Span};
use std::cell::RefCell;
use std::sync::Arc;

/// The fits that one thread keeps.
const KEPT: usize = 8;
/// Points lie on one line of a grid if they are within this share of its width.
const SAME_LINE: f64 = 2e-3;
/// Beyond its ends, a trace rises by at most this share of its own height from valley to peak.
const MOST_RISE: f64 = 0.25;

/// One measured point. A trace along one direction has the same number for the other in every point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub profile: f64,
    pub face: f64,
    /// The extra material.
    pub value: f64,
}

/// One of the two directions of a flank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Profile,
    Face,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Profile, Self::Face];

    pub fn of(self, reading: &Reading) -> f64 {
        match self {
            Self::Profile => reading.profile,
            Self::Face => reading.face,
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Profile => Self::Face,
            Self::Face => Self::Profile,
        }
    }

    /// From the least of the readings' abscissas to the greatest.
    pub fn range(self, readings: &[Reading]) -> Span {
        Span::of(readings.iter().map(|reading| self.of(reading))).unwrap_or_default()
    }
}

/// How a fit runs along one direction.
#[derive(Debug, Clone)]
pub struct Axis {
    basis: Basis,
    pub range: Span,
    /// The length of the wave of which half is kept.
    pub cutoff: f64,
    /// The mean distance between two knots.
    pub spacing: f64,
}

/// A spline along the profile, across the face, or over both.
#[derive(Debug)]
pub struct Fit {
    pub profile: Option<Axis>,
    pub face: Option<Axis>,
    /// For each basis function of the face, one for each of the profile.
    controls: Vec<Vec<f64>>,
    most_rise: f64,
    /// The reading that counts as no extra material.
    zero: f64,
}

/// A whole measurement, which is the sum of its fits.
#[derive(Debug)]
pub struct Trace {
    pub readings: Vec<Reading>,
    given_cutoff: Option<f64>,
    /// One, or a profile trace and then a helix trace.
    pub fits: Vec<Arc<Fit>>,
}

thread_local! {
    /// The latest first.
    static TRACES: RefCell<Vec<Arc<Trace>>> = const { RefCell::new(Vec::new()) };
}

impl Trace {
    /// The fit of some readings, which is kept for the next design that has the same. A given `cutoff` holds along the
    /// profile, or across the face if they have no profile.
    pub fn fitted(readings: Vec<Reading>, cutoff: Option<f64>) -> Result<Arc<Self>> {
        let is_same =
            |known: &&Arc<Self>| known.given_cutoff == cutoff && known.readings == readings;
        if let Some(known) = TRACES.with_borrow(|kept| kept.iter().find(is_same).cloned()) {
            return Ok(known);
        }
        let trace = Arc::new(Self {
            fits: fits(&readings, cutoff)?.into_iter().map(Arc::new).collect(),
            given_cutoff: cutoff,
            readings,
        });
        TRACES.with_borrow_mut(|kept| {
            kept.truncate(KEPT - 1);
            kept.insert(0, trace.clone());
        });
        Ok(trace)
    }

    /// How far a reading on a line along this direction lies above its fit.
    pub fn residual(&self, reading: &Reading, direction: Direction) -> f64 {
        let fit = self.fits.iter().find(|fit| fit.axis(direction).is_some());
        fit.map_or(0.0, |fit| {
            reading.value - fit.zero - fit.at(reading.profile, reading.face)
        })
    }

    pub fn axis(&self, direction: Direction) -> Option<&Axis> {
        self.fits.iter().find_map(|fit| fit.axis(direction))
    }

    /// The readings on the line along a `direction` that lies nearest to this place of the other one. Only lines with
    /// nearly as many readings as the fullest count.
    pub fn line_near(&self, direction: Direction, place: f64) -> Vec<Reading> {
        let mut lines = lines(&self.readings, direction);
        let most = lines.iter().map(Vec::len).max().unwrap_or(0);
        lines.retain(|line| 2 * line.len() > most);
        let distance = |line: &Vec<Reading>| (place_of(line, direction) - place).abs();
        let nearest = lines
            .into_iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.unwrap_or_default()
    }
}

/// The readings as lines along a direction, one beside the other.
fn lines(readings: &[Reading], direction: Direction) -> Vec<Vec<Reading>> {
    let across = direction.other();
    let width = SAME_LINE * across.range(readings).length();
    let mut sorted = readings.to_vec();
    sorted.sort_by(|a, b| across.of(a).total_cmp(&across.of(b)));
    let mut lines: Vec<Vec<Reading>> = Vec::new();
    for reading in sorted {
        match lines.last_mut() {
            Some(line) if across.of(&reading) - across.of(&line[0]) <= width => line.push(reading),
            _ => lines.push(vec![reading]),
        }
    }
    lines
}

/// Where a line along a direction lies in the other one.
pub fn place_of(line: &[Reading], direction: Direction) -> f64 {
    direction.other().of(&line[line.len() / 2])
}

fn fits(readings: &[Reading], cutoff: Option<f64>) -> Result<Vec<Fit>> {
    let [profiles, helices] = Direction::BOTH.map(|direction| lines(readings, direction));
    if profiles.len() == 1 {
        return Ok(vec![Fit::of_line(readings, Direction::Profile, cutoff)?]);
    }
    if helices.len() == 1 {
        return Ok(vec![Fit::of_line(readings, Direction::Face, cutoff)?]);
    }
    if let Some([profile, helix]) = cross(readings, &profiles, &helices) {
        let mut across = Fit::of_line(&helix, Direction::Face, None)?;
        // Each trace has a zero of its own. That of the profile is kept.
        across.zero = across.at(0.0, place_of(&profile, Direction::Profile));
        return Ok(vec![
            Fit::of_line(&profile, Direction::Profile, cutoff)?,
            across,
        ]);
    }
    let grid = if profiles.len() <= helices.len() {
        Fit::of_grid(&profiles, Direction::Profile, [cutoff, None])
    } else {
        Fit::of_grid(&helices, Direction::Face, [None, cutoff])
    };
    Ok(vec![grid?])
}

/// One trace along the profile and one across the face, if the readings are no more than that. Those at the crossing
/// are left out, since they could be of either.
fn cross(
    readings: &[Reading],
    profiles: &[Vec<Reading>],
    helices: &[Vec<Reading>],
) -> Option<[Vec<Reading>; 2]> {
    let faces = Direction::Face.range(profiles.iter().max_by_key(|line| line.len())?);
    let levels = Direction::Profile.range(helices.iter().max_by_key(|line| line.len())?);
    let mut profile = Vec::new();
    let mut helix = Vec::new();
    for &reading in readings {
        match (faces.holds(reading.face), levels.holds(reading.profile)) {
            (true, false) => profile.push(reading),
            (false, true) => helix.push(reading),
            (true, true) => {}
            (false, false) => return None,
        }
    }
    (profile.len() > 2 && helix.len() > 2).then_some([profile, helix])
}

fn series(line: &[Reading], direction: Direction) -> Vec<[f64; 2]> {
    line.iter()
        .map(|reading| [direction.of(reading), reading.value])
        .collect()
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let column = |place: usize| rows.iter().map(|row| row[place]).collect();
    (0..rows[0].len()).map(column).collect()
}

/// The axis of some splines, and the control values of each.
fn parted(smoothed: Smoothed) -> (Axis, Vec<Vec<f64>>) {
    let axis = Axis {
        basis: smoothed.splines[0].basis.clone(),
        range: smoothed.range,
        cutoff: smoothed.cutoff,
        spacing: smoothed.spacing,
    };
    let controls = |spline: BSpline| spline.controls;
    (axis, smoothed.splines.into_iter().map(controls).collect())
}

impl Fit {
    /// The fit with these `controls`: for each basis function `across`, one for each `along` the direction.
    fn new(
        direction: Direction,
        along: Axis,
        across: Option<Axis>,
        controls: Vec<Vec<f64>>,
    ) -> Self {
        let height = Span::of(controls.iter().flatten().copied()).map_or(0.0, Span::length);
        let (profile, face, controls) = match direction {
            Direction::Profile => (Some(along), across, controls),
            Direction::Face => (across, Some(along), transposed(&controls)),
        };
        Self {
            profile,
            face,
            controls,
            most_rise: MOST_RISE * height,
            zero: 0.0,
        }
    }

    fn of_line(line: &[Reading], direction: Direction, cutoff: Option<f64>) -> Result<Self> {
        let (along, controls) = parted(smooth(&[series(line, direction)], cutoff)?);
        Ok(Self::new(direction, along, None, controls))
    }

    /// Smooths each line, and then their control values from line to line. The `cutoffs` are for those two steps.
    fn of_grid(
        lines: &[Vec<Reading>],
        direction: Direction,
        cutoffs: [Option<f64>; 2],
    ) -> Result<Self> {
        let whole = direction.range(&lines.concat()).length();
        if lines
            .iter()
            .any(|line| direction.range(line).length() < 0.5 * whole)
        {
            return Err(Error::Singular("a surface through scattered points"));
        }
        let along: Vec<_> = lines.iter().map(|line| series(line, direction)).collect();
        let (along, controls) = parted(smooth(&along, cutoffs[0])?);
        let across_lines = |values: Vec<f64>| {
            let places = lines.iter().map(|line| place_of(line, direction));
            places
                .zip(values)
                .map(|(place, value)| [place, value])
                .collect()
        };
        let across: Vec<_> = transposed(&controls)
            .into_iter()
            .map(across_lines)
            .collect();
        let (across, controls) = parted(smooth(&across, cutoffs[1])?);
        Ok(Self::new(
            direction,
            along,
            Some(across),
            transposed(&controls),
        ))
    }

    fn axis(&self, direction: Direction) -> Option<&Axis> {
        match direction {
            Direction::Profile => self.profile.as_ref(),
            Direction::Face => self.face.as_ref(),
        }
    }

    /// The extra material at a point.
    pub fn at(&self, profile: f64, face: f64) -> f64 {
        self.continued(self.face.as_ref(), face, |face| {
            self.continued(self.profile.as_ref(), profile, |profile| {
                self.within(profile, face)
            })
        }) - self.zero
    }

    fn within(&self, profile: f64, face: f64) -> f64 {
        Axis::sum(self.face.as_ref(), face, |row| {
            Axis::sum(self.profile.as_ref(), profile, |column| {
                self.controls[row][column]
            })
        })
    }

    /// A function along an axis, which goes on beyond its ends along its tangent. Held at its last value, it would
    /// have a kink, under which the pressure has no bound. A tangent that rises levels off, since nobody measured that
    /// material.
    fn continued(&self, axis: Option<&Axis>, x: f64, f: impl Fn(f64) -> f64) -> f64 {
        let Some(axis) = axis.filter(|axis| !axis.range.holds(x)) else {
            return f(x);
        };
        let end = axis.range.clamp(x);
        let step = (1e-5 * axis.spacing).copysign(x - end);
        let at_end = f(end);
        let rise = (at_end - f(end - step)) / step * (x - end);
        if rise > 0.0 {
            at_end + self.most_rise * (rise / self.most_rise).tanh()
        } else {
            at_end + rise
        }
    }
}

impl Axis {
    /// The sum of the basis functions at `x`, each times its `control`. With no axis there is one control.
    fn sum(axis: Option<&Self>, x: f64, control: impl Fn(usize) -> f64) -> f64 {
        let Some(Self { basis, .. }) = axis else {
            return control(0);
        };
        let near = basis.at(x);
        let numbers = (near.first..basis.terms()).take(4);
        numbers
            .zip(near.values)
            .map(|(number, weight)| weight * control(number))
            .sum()
    }

    /// The length of the shortest wave that is left.
    pub fn finest(&self) -> f64 {
        self.cutoff.max(2.0 * self.spacing)
    }
}
