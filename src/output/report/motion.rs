//! Two gears as SVG that the report's script turns. Lengths are in modules, from the pitch point.

use crate::error::Result;
use crate::output::figure::Point;
use crate::per_gear::Role;
use crate::study::Member;
use evolute_profiles::Frame;
use evolute_solvers::{Span, linspace};
use serde_json::json;

/// Points on each piece of the line of action.
const POINTS: usize = 80;

fn path(points: impl IntoIterator<Item = Point>) -> String {
    points
        .into_iter()
        .enumerate()
        .map(|(i, [x, y])| format!("{}{x:.4} {y:.4}", if i == 0 { "M" } else { "L" }))
        .collect()
}

/// The picture of one design, with what the script needs to move it.
pub fn stage(member: &Member) -> Result<String> {
    let mesh = member.analysis.mesh()?.working();
    let pair = &mesh.pair;
    let geometry = &pair.geometry;
    let Span { start, end } = mesh
        .engagement
        .travels
        .hull()
        .unwrap_or(Span::new(0.0, geometry.pitch()));
    let height = pair.tooling.tools.pinion.reach() + geometry.shifts.pinion.abs() + 0.6;
    let reach = (mesh.path.end.along.max(-mesh.path.start.along) + 1.8).max(2.2 * height);
    let rotation = |travel: f64| ((travel - start) / geometry.radii.pinion).to_degrees();
    let sample = |x: f64| {
        let touch = pair.action().at(x);
        [rotation(touch.travel), touch.along, touch.height].map(|x| (x * 1e5).round() / 1e5)
    };
    let pieces: Vec<Vec<[f64; 3]>> = mesh
        .engagement
        .pieces
        .iter()
        .map(|[a, b]| linspace(a.height, b.height, POINTS).map(sample).collect())
        .collect();
    // A gear's angles are in degrees, and a rack's in modules.
    let turning = |gear: Role| {
        let frame = geometry.frames[gear];
        let unit = |angle: f64| {
            if frame == Frame::Rack {
                angle
            } else {
                frame.lean(angle).to_degrees()
            }
        };
        let rate = gear.sign() * geometry.radii.pinion.to_radians() / geometry.arm(gear);
        json!({
            "slides": frame == Frame::Rack,
            "start": unit(pair.tooth_angle(gear, start)),
            "rate": unit(rate),
            "step": unit(mesh.teeth[gear].blank().pitch_angle()),
        })
    };
    let motion = json!({
        "pitch": 360.0 / geometry.sizes.teeth.pinion,
        "gears": (Role::BOTH.map(turning)),
        "end": rotation(end),
        "pieces": pieces,
    });
    let gear = |gear: Role| {
        let radius = geometry.radii[gear];
        let outline = path(mesh.sector(gear, 0.0, reach + height));
        let circle = mesh.circle(gear, radius, 1.5 * reach).into_iter();
        let circle = path(circle.map(|point| point.map(|mm| mm / geometry.sizes.module)));
        format!(
            "<g transform=\"rotate({}) translate(0 {})\"><path class=\"gear {}\" d=\"{outline}Z\"/></g><path class=\"pitch\" d=\"{circle}\"/>\n",
            180 * gear as u32,
            -radius,
            gear.name()
        )
    };
    let line: String = pieces
        .iter()
        .map(|piece| path(piece.iter().map(|point| [point[1], point[2]])))
        .collect();
    Ok(format!(
        "<svg class=\"stage\" role=\"img\" aria-label=\"The gears in mesh\" viewBox=\"{} {} {} {}\" data-motion='{motion}'>\n\
         <g transform=\"scale(1 -1)\">\n{}{}<path class=\"action\" d=\"{line}\"/><g class=\"contacts\"></g></g></svg>\n",
        -reach,
        -height,
        2.0 * reach,
        2.0 * height,
        gear(Role::Pinion),
        gear(Role::Wheel),
    ))
}
