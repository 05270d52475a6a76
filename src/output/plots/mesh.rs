//! The teeth in mesh, and the line of action.

use super::load::GEARS;
use super::{DRAWN, SMOOTH};
use crate::mesh::Mesh;
use crate::output::figure::{Figure, Ink, Panel, Point, Shape, TWIN};
use crate::per_gear::Role;
use evolute_profiles::{Frame, turned};
use evolute_solvers::{Span, linspace};
use std::f64::consts::PI;

/// A rectangle in modules from the pitch point.
struct Window {
    left: f64,
    right: f64,
    bottom: f64,
    top: f64,
}

pub(super) fn plane() -> Panel {
    Panel {
        equal: true,
        ..Panel::new("Along the pitch line (mm)", "Toward the wheel (mm)")
    }
}

impl Mesh {
    /// A point of a gear's own frame, in mm from the pitch point.
    pub(in crate::output) fn placed(&self, gear: Role, [x, y]: Point) -> Point {
        let scale = gear.sign() * self.pair.geometry.sizes.module;
        let radius = self.pair.geometry.radii[gear];
        [scale * x, scale * (y - radius)]
    }

    /// The teeth within `reach` modules of the pitch point, as a closed shape in the gear's own frame, with
    /// one tooth on the y axis moved by `angle` toward +x.
    pub(in crate::output) fn sector(&self, gear: Role, angle: f64, reach: f64) -> Vec<Point> {
        let tooth = &self.teeth[gear];
        let frame = tooth.frame();
        let teeth = tooth.blank().teeth.abs();
        let count = (reach / PI).ceil() as i32 + 2;
        let is_whole = frame != Frame::Rack && 4 * count >= teeth;
        let numbers = if is_whole {
            -teeth / 2..teeth - teeth / 2
        } else {
            -count..count + 1
        };
        let mut points = tooth.row(numbers.clone(), DRAWN);
        let step = tooth.blank().pitch_angle();
        if !(is_whole && frame == Frame::External) {
            // The shape is closed far behind the roots, and a whole ring's has a slit on the far side.
            let floor = tooth.root_radius() - 3.0 * reach;
            let floor = if frame == Frame::External {
                floor.max(0.0)
            } else {
                floor
            };
            let start = frame.angle(tooth.outline(DRAWN)[0]);
            let [first, last] =
                [numbers.start, numbers.end].map(|number| start - f64::from(number) * step);
            points.push(frame.position(tooth.root_radius(), last));
            points.extend(linspace(last, first, 24).map(|angle| frame.position(floor, angle)));
        }
        let angle = angle - (angle / step).round() * step;
        points
            .into_iter()
            .map(|point| frame.moved(point, angle))
            .collect()
    }

    /// A gear's circle of a radius, as far as `reach` modules to each side of the line of centres.
    pub(in crate::output) fn circle(&self, gear: Role, radius: f64, reach: f64) -> Vec<Point> {
        let frame = self.pair.geometry.frames[gear];
        let span = if frame == Frame::Rack {
            reach
        } else {
            (reach / radius.abs()).min(PI)
        };
        self.arc(gear, radius, -span, span)
    }

    /// The parts of the line of action on which the tips would allow contact, and the flanks do not.
    pub(super) fn draw_lost(&self, panel: &mut Panel) {
        let touching = self
            .engagement
            .pieces
            .iter()
            .flat_map(|piece| piece.map(|end| end.height));
        let ends: Vec<f64> = [self.path.start.height]
            .into_iter()
            .chain(touching)
            .chain([self.path.end.height])
            .collect();
        let lost = if self.pair.has_rounded_tips() {
            "Lost to rounding, undercut or fillet"
        } else {
            "Lost to undercut or fillet"
        };
        for gap in ends.chunks(2).filter(|gap| gap[1] - gap[0] > 1e-8) {
            let middle = gap[0].midpoint(gap[1]);
            let is_relief = self.engagement.relief.is_some_and(
                |Span {
                     start: low,
                     end: high,
                 }| (low..=high).contains(&middle),
            );
            let line = Shape::Line(self.line_between(gap[0], gap[1], SMOOTH));
            if is_relief {
                panel.add("Relief: no contact", Ink::Bold(3), line);
            } else {
                panel.add(lost, Ink::Series(3), line);
            }
        }
    }

    pub(super) fn draw_contact(&self, panel: &mut Panel, label: &str, ink: Ink) {
        for [a, b] in &self.engagement.pieces {
            panel.add(
                label,
                ink,
                Shape::Line(self.line_between(a.height, b.height, SMOOTH)),
            );
        }
    }

    /// The line of action of the coast flanks, which slopes the other way.
    fn draw_coast(&self, panel: &mut Panel) {
        let Some(coast) = self.coast() else { return };
        let label = format!("Coast flank: εα = {:.3}", coast.contact_ratio.transverse);
        for [a, b] in &coast.engagement.pieces {
            let line = coast.line_between(a.height, b.height, SMOOTH).into_iter();
            panel.add(
                &label,
                Ink::Series(5),
                Shape::Line(line.map(|[x, y]| [-x, y]).collect()),
            );
        }
    }

    /// An arc about a gear's centre, between two angles from the line of centres.
    fn arc(&self, gear: Role, radius: f64, from: f64, to: f64) -> Vec<Point> {
        linspace(from, to, SMOOTH)
            .map(|angle| {
                self.placed(
                    gear,
                    self.pair.geometry.frames[gear].position(radius, angle),
                )
            })
            .collect()
    }

    /// The rays that bound the angles ψp, ψa and ψz, in radians from the line of centres.
    fn psi_rays(&self) -> [f64; 4] {
        let psi = self.psi_deg;
        [-psi.p, 0.0, psi.a, psi.a + psi.z].map(f64::to_radians)
    }

    /// The radius of the arc on which the ψ angles are marked, a little inside the pinion's root circle.
    fn psi_arc_radius(&self) -> f64 {
        let root = self.teeth.pinion.root_radius();
        (root - 0.7).max(0.6 * root)
    }

    /// The part of the plane that holds the teeth, the lines of action and the ψ angles.
    fn window(&self) -> Window {
        let geometry = &self.pair.geometry;
        let radius = geometry.radii.pinion;
        let rays = self.psi_rays();
        let arc_radius = self.psi_arc_radius();
        let [coast_left, coast_right] = self.coast().map_or([0.0; 2], |coast| {
            [-coast.path.end.along, -coast.path.start.along]
        });
        let left = self.path.start.along.min(radius * rays[0].sin());
        let right = self.path.end.along.max(radius * rays[3].sin());
        let arc_heights = rays.iter().map(|ray| arc_radius * ray.cos());
        Window {
            left: left.min(coast_left) - 1.2,
            right: right.max(coast_right) + 1.2,
            bottom: arc_heights.fold(arc_radius, f64::min) - radius - 0.8,
            top: self.pair.tooling.tools.pinion.reach() + geometry.shifts.pinion.abs(),
        }
    }

    /// Both gears and their working circles, within `reach` modules of the pitch point, as a pair leaves contact.
    fn draw_gears(&self, panel: &mut Panel, reach: f64) {
        for (gear, label) in Role::BOTH.into_iter().zip(GEARS) {
            let angle = self.pair.tooth_angle(gear, self.path.end.travel);
            let outline = self.sector(gear, angle, reach).into_iter();
            let placed = outline.map(|point| self.placed(gear, point)).collect();
            panel.add(label, Ink::GearOutline(gear as usize), Shape::Area(placed));
        }
        for (gear, &radius) in Role::BOTH.into_iter().zip(self.pair.geometry.radii.iter()) {
            let circle = self.circle(gear, radius, reach);
            panel.add("Working circles", Ink::Guide, Shape::Line(circle));
        }
    }

    /// The ψ angles: their rays from the pinion's centre, an arc across those, and their values.
    fn draw_psi_angles(&self, panel: &mut Panel) {
        let geometry = &self.pair.geometry;
        let rays = self.psi_rays();
        let arc_radius = self.psi_arc_radius();
        let on_ray = |ray: f64, radius: f64| self.placed(Role::Pinion, turned([0.0, radius], -ray));
        let start = self.pair.radius_at(Role::Pinion, &self.path.start);
        let lengths = [
            start,
            geometry.radii.pinion,
            geometry.active_tip(Role::Pinion),
            start,
        ];
        for (ray, length) in rays.into_iter().zip(lengths) {
            let ends = [(arc_radius - 0.2).max(0.0), length].map(|radius| on_ray(ray, radius));
            panel.add("", Ink::Plain, Shape::Line(ends.into()));
        }
        let arc = self.arc(Role::Pinion, arc_radius, rays[0], rays[3]);
        panel.add("", Ink::Plain, Shape::Line(arc));
        let psi = self.psi_deg;
        let angles = [("ψp", psi.p), ("ψa", psi.a), ("ψz", psi.z)];
        for (ends, (name, degrees)) in rays.windows(2).zip(angles) {
            let place = on_ray(0.5 * (ends[0] + ends[1]), arc_radius - 0.35);
            let text = format!("{name} {degrees:.2}°");
            panel.add("", Ink::Plain, Shape::Text(place, text));
        }
    }

    /// The teeth at the moment when a pair leaves contact, with the line of action and the ψ angles.
    pub fn figure(&self) -> Figure {
        let module = self.pair.geometry.sizes.module;
        let Window {
            left,
            right,
            bottom,
            top,
        } = self.window();
        let mut panel = plane();
        panel.x.range = Some([module * left, module * right]);
        panel.y.range = Some([
            module * bottom.min(self.path.start.height - 0.8),
            module * (top + 0.4),
        ]);
        self.draw_gears(&mut panel, 1.5 * (right - left).max(top - bottom));
        self.draw_psi_angles(&mut panel);
        self.draw_contact(&mut panel, "Line of action", Ink::Series(0));
        self.draw_coast(&mut panel);
        self.draw_lost(&mut panel);
        panel.add("", Ink::Series(0), Shape::Dots(self.whole_line(2)));
        let mut title = format!(
            "{}: εα = {:.3}",
            self.pair.heading(),
            self.contact_ratio.transverse
        );
        if !self.pair.runs_true() {
            title += &format!(" as drawn, {:.3} as mounted", self.mounted.contact_ratio);
        }
        Figure::new(title, 1, vec![panel])
    }

    /// The line of action beside the involute twin's, between the tip circles.
    pub fn action_figure(&self) -> Figure {
        let mut panel = plane();
        let twin = self.involute().ok().filter(|_| !self.pair.is_own_twin());
        let mut reach: f64 = 1.0;
        for (mesh, ink) in [self].into_iter().chain(&twin).zip([Ink::Series(0), TWIN]) {
            mesh.draw_contact(
                &mut panel,
                &format!(
                    "{}: εα = {:.3}",
                    mesh.pair.title(),
                    mesh.contact_ratio.transverse
                ),
                ink,
            );
            panel.add("", ink, Shape::Dots(mesh.whole_line(2)));
            reach = reach.max(mesh.path.end.along).max(-mesh.path.start.along);
        }
        self.draw_coast(&mut panel);
        // Last, since near the pitch point the two lines lie on each other.
        twin.iter()
            .chain([self])
            .for_each(|mesh| mesh.draw_lost(&mut panel));
        for gear in Role::BOTH {
            let tip = self.pair.geometry.active_tip(gear);
            panel.add(
                "Tip circles",
                Ink::Plain,
                Shape::Line(self.circle(gear, tip, 1.2 * reach)),
            );
        }
        Figure::new(
            format!("Line of action: {}", self.pair.heading()),
            1,
            vec![panel],
        )
    }
}
