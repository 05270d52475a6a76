//! A tooth with all its modifications, as an outline in each section of the face.
//!
//! Each point of the cut side turns about the axis, by the angle that its depth takes off.

use super::loft::{Loft, Section};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::output::figure::Point;
use crate::per_gear::Role;
use crate::surface::Surface;
use evolute_profiles::{Tooth, arc};
use evolute_solvers::Span;

/// The shares of an outline's tolerance for the cut side, for the depth along it, and for a wall's warp between two
/// sections.
const CUT_SHARE: f64 = 0.5;
const DEPTH_SHARE: f64 = 0.25;
const WARP_SHARE: f64 = 0.25;
/// No chord is halved that is shorter than this, in modules of radius.
const SHORTEST_CHORD: f64 = 1e-5;
/// A depth under this many modules is rounding error.
const NO_DEPTH: f64 = 1e-8;

/// One tooth from root circle to root circle, as [`Tooth::outline`] gives it.
pub struct ToothOutlines {
    pub middle: Vec<Point>,
    /// None if the tooth is the same all across the face.
    pub sections: Vec<Section>,
}

impl ToothOutlines {
    pub fn as_cut(tooth: &Tooth, tolerance: f64) -> Self {
        Self {
            middle: tooth.outline(tolerance),
            sections: Vec::new(),
        }
    }
}

/// Both flanks of one gear.
pub struct Finished {
    /// The side toward +x, and the other one in a mirror.
    sides: [Surface; 2],
    /// Whether the leading face is at z = 0.
    leads_at_bottom: bool,
}

/// A point of the cut side.
#[derive(Clone, Copy)]
struct Station {
    point: Point,
    radius: f64,
    angle_per_depth: f64,
}

impl Station {
    fn new(surface: &Surface, point: Point) -> Result<Self> {
        let radius = surface.tooth.frame().radius(point);
        Ok(Self {
            point,
            radius,
            angle_per_depth: surface.angle_per_depth(radius)?,
        })
    }

    fn lost_angle(&self, surface: &Surface, place: f64) -> f64 {
        self.angle_per_depth * surface.depth(self.radius, place)
    }
}

impl Finished {
    /// `None` if the gear has no modification.
    pub fn new(mesh: &Mesh, gear: Role) -> Result<Option<Self>> {
        let drive = mesh.surfaces()?[gear].clone();
        if drive.deviation.is_empty() {
            return Ok(None);
        }
        let coast = mesh.coast().unwrap_or(mesh).surfaces()?[gear].clone();
        // The pinion drives with its side toward +x, so it turns clockwise as seen from +z. A right-hand helix winds
        // counter-clockwise as z grows, and so comes into mesh first at z = 0. On the coast flanks the pair turns back.
        let helix = mesh.pair.geometry.sizes.helix_degrees;
        let turns_back = mesh.working().pair.tooling.is_flipped;
        Ok(Some(Self {
            sides: [drive, coast],
            leads_at_bottom: helix == 0.0 || (helix > 0.0) != turns_back,
        }))
    }

    pub fn is_even(&self) -> bool {
        self.sides[0].deviation.is_even()
    }

    /// The least of its greatest depth, its change along the profile, and its change across the face, in modules.
    pub fn least_feature(&self) -> f64 {
        let surface = &self.sides[0];
        let height =
            |depths: &mut dyn Iterator<Item = f64>| Span::of(depths).map_or(0.0, Span::length);
        let places = Span::new(0.0, 1.0).points(33);
        let radii = surface.probed_radii();
        let along =
            |place: f64| height(&mut radii.clone().map(|radius| surface.depth(radius, place)));
        let across =
            |radius: f64| height(&mut places.clone().map(|place| surface.depth(radius, place)));
        let along = places.clone().map(along).fold(0.0, f64::max);
        let across = radii.clone().map(across).fold(0.0, f64::max);
        let deepest = surface
            .depth(surface.side.flank.end, 0.5)
            .abs()
            .max(along)
            .max(across);
        let features = [along, across, deepest]
            .into_iter()
            .filter(|&size| size > NO_DEPTH);
        features.fold(f64::INFINITY, f64::min)
    }

    fn place_at(&self, share: f64) -> f64 {
        if self.leads_at_bottom {
            share
        } else {
            1.0 - share
        }
    }

    /// The shares of the width at which a loft needs sections, to stay within a tolerance.
    pub fn shares(&self, loft: Loft, tolerance: f64) -> Result<Vec<f64>> {
        if self.is_even() {
            return Ok(Vec::new());
        }
        let depths = |share: f64| {
            let place = self.place_at(share);
            let sides = self.sides.iter();
            sides
                .flat_map(|side| {
                    side.probed_radii()
                        .map(move |radius| side.depth(radius, place))
                })
                .collect()
        };
        loft.shares(depths, tolerance)
    }

    /// The outline in the middle of the face, and at these shares of its width.
    pub fn outlines(&self, shares: &[f64], tolerance: f64) -> Result<ToothOutlines> {
        let mut places: Vec<f64> = shares.iter().map(|&share| self.place_at(share)).collect();
        let [drive, coast] = self
            .sides
            .each_ref()
            .map(|side| stations(side, &places, tolerance));
        let stations = [drive?, coast?];
        places.push(0.5);
        let frame = self.sides[0].tooth.frame();
        let side = |number: usize, place: f64| {
            let surface = &self.sides[number];
            let moved =
                |station: &Station| frame.moved(station.point, -station.lost_angle(surface, place));
            stations[number].iter().map(moved).collect::<Vec<Point>>()
        };
        let halves: Vec<[Vec<Point>; 2]> = places
            .iter()
            .map(|&place| [side(0, place), side(1, place)])
            .collect();
        let mut outlines = joined(&self.sides[0].tooth, halves, tolerance)?;
        let section = |(&share, outline)| Section { share, outline };
        Ok(ToothOutlines {
            middle: outlines.pop().unwrap_or_default(),
            sections: shares.iter().zip(outlines).map(section).collect(),
        })
    }
}

/// Points of the cut side, so close that their chords follow the depth in the middle of the face and at these places.
fn stations(surface: &Surface, places: &[f64], tolerance: f64) -> Result<Vec<Station>> {
    let cut = surface.tooth.side(CUT_SHARE * tolerance).into_iter().rev();
    let mut ahead: Vec<Station> = cut
        .map(|point| Station::new(surface, point))
        .collect::<Result<_>>()?;
    let mut kept = Vec::from_iter(ahead.pop());
    while let Some(&to) = ahead.last() {
        let from = kept[kept.len() - 1];
        if is_chord_close(surface, [from, to], places, tolerance)? {
            kept.extend(ahead.pop());
        } else {
            let middle = surface.tooth.at(from.radius.midpoint(to.radius))?;
            ahead.push(Station::new(surface, middle.position())?);
        }
    }
    Ok(kept)
}

fn is_chord_close(
    surface: &Surface,
    [from, to]: [Station; 2],
    places: &[f64],
    tolerance: f64,
) -> Result<bool> {
    let radii = Span::new(from.radius, to.radius);
    if radii.length() < SHORTEST_CHORD {
        return Ok(true);
    }
    if radii.length() > 0.5 * surface.deviation.finest() {
        return Ok(false);
    }
    let tolerance = tolerance / surface.tooth.frame().arm(to.radius);
    let ends = |place: f64| {
        Span::new(
            from.lost_angle(surface, place),
            to.lost_angle(surface, place),
        )
    };
    // A wall between two sections is two flat triangles, which miss its middle by a quarter of its warp.
    let rises: Vec<f64> = places.iter().map(|&place| ends(place).length()).collect();
    if rises
        .windows(2)
        .any(|two| 0.25 * (two[1] - two[0]).abs() > WARP_SHARE * tolerance)
    {
        return Ok(false);
    }
    // A short relief can hide between even steps.
    let at_breaks = surface
        .deviation
        .breaks(radii)
        .map(|radius| radii.share(radius));
    for share in [0.25, 0.5, 0.75].into_iter().chain(at_breaks) {
        let radius = radii.at_share(share);
        let angle_per_depth = surface.angle_per_depth(radius)?;
        let miss = |&place: &f64| {
            angle_per_depth * surface.depth(radius, place) - ends(place).at_share(share)
        };
        if places
            .iter()
            .chain(&[0.5])
            .any(|place| miss(place).abs() > DEPTH_SHARE * tolerance)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Each section's outline from its two sides, with as many points on the tip in all.
fn joined(tooth: &Tooth, halves: Vec<[Vec<Point>; 2]>, tolerance: f64) -> Result<Vec<Vec<Point>>> {
    let frame = tooth.frame();
    let corner = |side: &[Point]| side[side.len() - 1];
    let width =
        |[drive, coast]: &[Vec<Point>; 2]| frame.angle(corner(drive)) + frame.angle(corner(coast));
    let widths = Span::of(halves.iter().map(width)).unwrap_or_default();
    let least = 0.01 * tolerance.min(0.05) / frame.arm(tooth.tip_radius());
    let is_pointed = Span::new(-least, least).overlap(widths) == widths;
    if widths.start < least && !is_pointed {
        return Err(Error::input(
            "the modifications leave the teeth no land at their tips: lower the tips, or take less off",
        ));
    }
    let steps = arc(corner(&halves[0][0]), frame.lean(widths.end), tolerance).count() + 1;
    let outline = |half: [Vec<Point>; 2]| {
        let step = width(&half) / steps as f64;
        let [mut points, coast] = half;
        let start = corner(&points);
        points.extend((1..steps).map(|number| frame.moved(start, -step * number as f64)));
        let back = coast.into_iter().rev().skip(usize::from(is_pointed));
        points.extend(back.map(|[x, y]| [0.0 - x, y]));
        points
    };
    Ok(halves.into_iter().map(outline).collect())
}
