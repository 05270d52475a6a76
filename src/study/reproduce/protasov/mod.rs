//! Protasov, Ustinenko and Serikov: the contact ratio of evolute gears.

mod claims;
mod figures;

use super::{Claim, Paper, results};
use crate::design::Design;
use crate::error::Result;
use crate::study::Sweep;
use evolute_profiles::rack::PRESETS;
use std::ops::RangeInclusive;

const PINIONS: RangeInclusive<i32> = 20..=200;
const GEAR_RATIOS: [i32; 4] = [1, 2, 3, 5];
/// The four racks of eq. (7).
const TWO_SIDED: [TwoSided; 4] = [
    TwoSided { k: 3, angle: 15 },
    TwoSided { k: 5, angle: 15 },
    TwoSided { k: 3, angle: 20 },
    TwoSided { k: 5, angle: 20 },
];
const REGULAR: &str = "contact_ratio.regular";
const CUT: &str = "contact_ratio.transverse";
const INVOLUTE: &str = "involute.contact_ratio.nominal";

/// A two-sided rack of eq. (7).
#[derive(Clone, Copy)]
struct TwoSided {
    k: i32,
    /// The pressure angle in degrees.
    angle: i32,
}

pub(super) fn reproduce() -> Result<(Paper, Vec<Claim>)> {
    let paper = Paper {
        name: "Protasov",
        stem: "protasov",
        citation: "R. V. Protasov, A. V. Ustinenko and V. I. Serikov, “Исследование коэффициента перекрытия эволютных \
                   передач” (A study of the contact ratio of evolute gears), National Technical University “KhPI”, Kharkiv, received 30 May 2011",
        racks: ". The racks are the printed polynomials, eq. (6) and (7), not the exact solutions of eq. (1)",
        basis: "The example has z1 = 40, u = 2 and m = 10 mm. Unless a row says otherwise, εα is the \
                regular ratio: the path ends at the tip circles or at singular points. The ranges, z1 = 20 \
                to 200 and u = 1, 2, 3, 5, are assumed, and so are the racks and ratios of figures 9, 10, \
                12 and 13.",
        charts: figures::all()?,
        tables: Vec::new(),
    };
    Ok((paper, claims::all()?))
}

fn example() -> Design {
    Design::new().module(10).z1(40).ratio(2)
}

fn two_sided(TwoSided { k, angle }: TwoSided) -> Design {
    example().preset(format!("protasov-k{k}-{angle}"))
}

fn relieved() -> Design {
    two_sided(TWO_SIDED[0]).relief("double-convex")
}

/// The coefficients of eq. (6), from x¹ up.
fn equation_6() -> &'static [f64] {
    PRESETS[0].1
}

/// The rack of eq. (6), and its mirror −y(−x).
fn one_sided() -> [(&'static str, Design); 2] {
    let mirror: Vec<f64> = equation_6()
        .iter()
        .zip([1.0, -1.0].iter().cycle())
        .map(|(c, sign)| c * sign)
        .collect();
    [
        ("Convex-concave", example().coefficients(equation_6())),
        ("Concave-convex", example().coefficients(mirror)),
    ]
}

/// One result for each of `PINIONS`.
fn by_teeth(design: &Design, key: &str) -> Result<Vec<f64>> {
    results(Sweep::new(design.clone()).vary("z1", PINIONS), key)
}
