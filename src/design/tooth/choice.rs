//! The gears that a drawing holds, and the order in which its lines are tried.

use super::Point;
use super::center::{self, Whole};
use crate::design::Design;
use crate::design::key::Key;
use crate::input::outline::{Chain, Outlines};
use crate::per_gear::Role;
use crate::value::Value;
use std::cmp::Reverse;

/// The fewest points that can show a flank.
pub const FEWEST: usize = 4;
/// The most lines of a drawing that are tried beside its whole gears, and the most gears that a message names.
const TRIED: usize = 6;

/// A line that may be the gear.
pub struct Line {
    pub chain: Chain,
    /// In the unit of the points.
    pub whole: Option<Whole>,
    /// Whether it is the toothed hole of a ring.
    pub is_ring: bool,
}

impl Line {
    /// A ring has the teeth that a negative `z2` gives. With no wheel given, it is known by its rim: a circle round it.
    fn new(chain: Chain, outlines: &Outlines, center: Option<Point>, design: &Design) -> Self {
        let number = |key: Key| design.value(key).and_then(Value::as_number);
        // The four corners of one tooth can pass for a gear.
        let has_four = [Key::Z1, Key::Z2].map(number).contains(&Some(4.0));
        let whole =
            center::of_whole(&chain.points, center).filter(|whole| whole.teeth > 4 || has_four);
        let is_ring = whole.is_some_and(|whole| {
            let teeth = whole.teeth as f64;
            let by_ratio = number(Key::Z1)
                .zip(number(Key::Ratio))
                .map(|(z1, ratio)| (z1 * ratio).round());
            let is_open =
                !design.has(Key::Z2) && !design.has(Key::Ratio) && number(Key::Z1) != Some(teeth);
            let has_rim = outlines
                .circles
                .iter()
                .any(|circle| whole.is_inside(circle));
            number(Key::Z2).or(by_ratio) == Some(-teeth) || is_open && has_rim
        });
        Self {
            chain,
            whole,
            is_ring,
        }
    }

    /// A whole gear in words.
    pub fn name(&self) -> Option<String> {
        let Whole { center, teeth, .. } = self.whole?;
        let [x, y] = center.map(|length| (1e3 * length).round() / 1e3 + 0.0);
        let ring = if self.is_ring { "a ring of " } else { "" };
        let layer = match self.chain.layer.as_str() {
            "" | "0" => String::new(),
            layer => format!(" on the layer \"{layer}\""),
        };
        Some(format!("{ring}{teeth} teeth at ({x}, {y}){layer}"))
    }
}

/// The lines that may be the gear: the whole gears, and then the longest others. If there is no whole gear, the loose
/// pieces are tried as one line first, without the center lines and the pitch arcs among them.
pub fn lines(outlines: &mut Outlines, center: Option<Point>, design: &Design) -> Vec<Line> {
    let mut chains = std::mem::take(&mut outlines.chains);
    chains.retain(|chain| !chain.is_plain);
    chains.sort_by_key(|chain| Reverse(chain.points.len()));
    let is_in_pieces =
        chains.len() > 1 && (chains[0].points.len() < FEWEST || !chains[0].is_closed());
    let all = is_in_pieces.then(|| Chain {
        points: chains
            .iter()
            .flat_map(|chain| &chain.points)
            .copied()
            .collect(),
        sampled: chains
            .iter()
            .flat_map(|chain| &chain.sampled)
            .copied()
            .collect(),
        ..Chain::default()
    });
    let line = |chain: Chain| {
        (chain.points.len() >= FEWEST).then(|| Line::new(chain, outlines, center, design))
    };
    let (mut lines, others): (Vec<Line>, Vec<Line>) = chains
        .into_iter()
        .filter_map(line)
        .partition(|line| line.whole.is_some());
    if lines.is_empty() {
        lines.extend(all.and_then(line));
    }
    lines.extend(others.into_iter().take(TRIED));
    lines
}

/// Puts the likeliest line for a gear first: a whole gear, on a layer with that gear's name, and with the fewest teeth
/// for a pinion or the most for a wheel.
pub fn sort_for(gear: Role, lines: &mut [Line]) {
    let wholes = lines.iter().take_while(|line| line.whole.is_some()).count();
    lines[..wholes].sort_by_key(|line| line.whole.map(|whole| whole.teeth));
    if gear == Role::Wheel {
        lines[..wholes].reverse();
    }
    lines.sort_by_key(|line| {
        (
            line.whole.is_none(),
            !line.chain.layer.eq_ignore_ascii_case(gear.name()),
        )
    });
}

/// The whole gears in words, if there are several.
pub fn several(lines: &[Line]) -> Option<String> {
    let names: Vec<String> = lines.iter().filter_map(Line::name).collect();
    let more = if names.len() > TRIED {
        "; and others"
    } else {
        ""
    };
    let listed = names[..names.len().min(TRIED)].join("; ");
    (names.len() > 1).then(|| format!("the drawing has {} gears: {listed}{more}", names.len()))
}
