//! What the paper states, against what is computed.

use super::*;
use crate::study::reproduce::{greatest_of, least_of, list, missing, rounded, span};
use evolute_profiles::Rack;
use evolute_profiles::rack::{Evolute, Method, Sides};
use evolute_solvers::linspace;

pub fn all() -> Result<Vec<Claim>> {
    Ok([
        two_sided_claims()?,
        one_sided_claims()?,
        relief_claims()?,
        equation_claims()?,
    ]
    .concat())
}

fn two_sided_claims() -> Result<Vec<Claim>> {
    let mut ratios = Vec::new();
    let mut involutes = Vec::new();
    let mut examples = Vec::new();
    for design in TWO_SIDED.map(two_sided) {
        examples.push(design.mesh()?.contact_ratio.regular);
        let sweep = Sweep::new(design)
            .vary("ratio", GEAR_RATIOS)
            .vary("z1", PINIONS);
        ratios.extend(results(sweep.clone(), REGULAR)?);
        involutes.extend(results(sweep, INVOLUTE)?);
    }
    let [least, most] = span(ratios.iter().copied());
    let [nearest, furthest] = span(
        involutes
            .iter()
            .zip(&ratios)
            .map(|(involute, own)| involute - own),
    );
    Ok(vec![
        Claim::new(
            "Two-sided racks of eq. (7): εα",
            "between 1 and 1.5",
            format!(
                "{least:.3} to {most:.3}; in the example {}",
                rounded(examples, 3)
            ),
            1.0 < least && most < 1.5,
        ),
        Claim::new(
            "Two-sided racks: εα against the involute's",
            "lower",
            format!("lower by {nearest:.2} to {furthest:.2}"),
            nearest > 0.0,
        ),
    ])
}

fn one_sided_claims() -> Result<Vec<Claim>> {
    let [(_, convex), (_, concave)] = one_sided();
    let equal = convex.clone().ratio(1);
    let ratios = by_teeth(&equal, REGULAR)?;
    let involutes = by_teeth(&equal, INVOLUTE)?;
    let (past_two, _) = PINIONS
        .zip(&ratios)
        .find(|(_, ratio)| **ratio > 2.0)
        .ok_or_else(|| missing("εα above 2"))?;
    let overtakes = PINIONS
        .zip(ratios.iter().zip(&involutes))
        .find(|(_, (own, twin))| own > twin)
        .map(|(z1, _)| z1);
    let [least, most] = span(ratios.iter().copied());
    let mesh = convex.mesh()?;
    let first = mesh.contact_ratio;
    let second = concave.mesh()?.contact_ratio;
    let at_one = [
        equal.mesh()?.contact_ratio.regular,
        concave.ratio(1).mesh()?.contact_ratio.regular,
    ];
    let angle = mesh.working_pressure_angle_deg;
    Ok(vec![
        Claim::new(
            "One-sided rack of eq. (6): pressure angle",
            "15.9°",
            format!("{angle:.2}°"),
            (angle - 15.9).abs() < 0.05,
        ),
        Claim::new(
            "One-sided, u = 1: z1 at which εα passes 2, to ten teeth",
            "120",
            past_two.to_string(),
            (past_two - 120).abs() < 10,
        ),
        Claim::new(
            "One-sided: εα",
            "above 1",
            format!("{least:.3} or more; in the example {:.3}", first.regular),
            least > 1.0,
        ),
        Claim::new(
            "One-sided: εα of the example's cut teeth",
            "above 1",
            format!("{:.3}", first.transverse),
            first.transverse > 1.0,
        )
        .or_because(format!(
            "The tool undercuts the pinion, which takes {:.3} off the ratio.",
            first.regular - first.transverse
        )),
        Claim::new(
            "One-sided, u = 1: εα against the involute's",
            "lower",
            overtakes.map_or("lower".into(), |z1| format!("higher from z1 = {z1}")),
            overtakes.is_none(),
        )
        .or_because(format!(
            "On a large pinion no singular point cuts the path short, and εα reaches {most:.3} against \
             {:.3}.",
            greatest_of(involutes)
        )),
        gear_ratio_claim()?,
        Claim::new(
            "Convex-concave against concave-convex: εα between the tip circles",
            "higher",
            format!("{:.3} against {:.3}", first.nominal, second.nominal),
            first.nominal > second.nominal,
        ),
        Claim::new(
            "Convex-concave against concave-convex: εα",
            "higher",
            format!(
                "{:.3} against {:.3}; at u = 1, {:.3} against {:.3}",
                first.regular, second.regular, at_one[0], at_one[1]
            ),
            first.regular > second.regular,
        )
        .or_because(format!(
            "Singular points take {:.3} off the first ratio and {:.3} off the second.",
            first.nominal - first.regular,
            second.nominal - second.regular
        )),
    ])
}

fn gear_ratio_claim() -> Result<Claim> {
    let changes = |design: Design| -> Result<Vec<f64>> {
        let [equal, wide] = [1, 5].map(|u| by_teeth(&design.clone().ratio(u), REGULAR));
        Ok(wide?
            .iter()
            .zip(equal?)
            .map(|(wide, equal)| 100.0 * (wide / equal - 1.0).abs())
            .collect())
    };
    let [convex, concave] = one_sided().map(|(_, design)| changes(design));
    let convex = convex?;
    let concave = concave?;
    let unchanged_below =
        PINIONS.start() + convex.iter().take_while(|&&change| change < 0.01).count() as i32;
    let [convex, concave] = [convex, concave].map(greatest_of);
    Ok(Claim::new(
        "One-sided: change of εα from u = 1 to 5, to 10 %",
        "slight",
        format!("up to {convex:.0} % if convex-concave, {concave:.0} % if concave-convex"),
        convex.max(concave) < 10.0,
    )
    .or_because(format!(
        "The convex gear's singular point sets εα. If that gear is the pinion, u changes nothing below z1 = \
         {unchanged_below}. If it is the wheel, it grows with u."
    )))
}

fn relief_claims() -> Result<Vec<Claim>> {
    let TwoSided { k, angle } = TWO_SIDED[0];
    let mesh = relieved().mesh()?;
    let exact = example()
        .k(k)
        .pressure_angle(angle)
        .relief("double-convex")
        .mesh()?;
    let zone = |relief: Option<[f64; 2]>| {
        relief.map_or("none".into(), |[low, high]| {
            format!("from {low:.3} to {high:.3} module").replace('-', "−")
        })
    };
    let least_k = 0.5 * mesh.pair.geometry.radii.pinion * f64::from(2 * angle).to_radians().sin();
    let most = greatest_of(by_teeth(&relieved(), CUT)?);
    let pairs = greatest_of(by_teeth(&relieved(), "min_pairs")?);
    let ratio = mesh.contact_ratio;
    let lost = ratio.regular - ratio.transverse;
    let single = 2.0 - ratio.regular;
    let polar = mesh.psi_deg.m1 + mesh.psi_deg.m2;
    let turn = lost * 360.0 / mesh.pair.geometry.sizes.teeth.pinion;
    let helices = Sweep::new(relieved())
        .vary_text("helix_angle", "0..15:0.05")
        .require("min_pairs >= 1");
    let total = least_of(results(helices, "contact_ratio.total")?);
    Ok(vec![
        Claim::new(
            "Double-convex zone of the first rack of eq. (7)",
            "present",
            zone(mesh.engagement.relief.map(Into::into)),
            mesh.engagement.relief.is_some(),
        ),
        Claim::new(
            "Double-convex zone of the exact rack of eq. (1)",
            "present",
            zone(exact.engagement.relief.map(Into::into)),
            exact.engagement.relief.is_some(),
        )
        .or_because(format!(
            "The polynomial's flat spot on the pitch line makes the zone. The exact rack has one only for k \
             > r1 sin α cos α = {least_k:.1}, and here k = {k}."
        )),
        Claim::new(
            "A spur pair with that zone relieved",
            "cannot work",
            format!(
                "εα = {:.3} in the example; up to {most:.3} on larger gears, with {pairs} pairs in contact \
                 at worst",
                ratio.transverse
            ),
            !mesh.workable && pairs == 0.0,
        ),
        Claim::new(
            "The relief's share of the zone of single contact",
            "nearly all",
            format!("{:.0} %", 100.0 * lost / single),
            lost > 0.8 * single,
        )
        .or_because(format!(
            "The relief lasts {lost:.3} of a pitch, and single contact {single:.3}. Any gap there breaks \
             the drive."
        )),
        Claim::new(
            "Least εγ at which a helix mends the relieved pair",
            "1.1 to 1.2",
            format!("{total:.2}"),
            (1.1..=1.2).contains(&total),
        ),
        Claim::new(
            "Eq. (16): the pinion's rotation over the relief",
            format!("ψm1 + ψm2, or {polar:.3}°"),
            format!("{turn:.3}°"),
            (polar - turn).abs() < 1e-3,
        )
        .or_because(format!(
            "These are polar angles of the contact point. They leave out its travel along the tooth, {:.3}°.",
            turn - polar
        )),
    ])
}

/// The greatest distance in modules between a flank and the solution of eq. (1), at heights from 0 to 1.
fn distance(flank: &dyn Rack, k: f64) -> Result<f64> {
    let exact = Evolute::new(
        k,
        flank.at(0.0).pressure_angle(),
        Sides::Two,
        Method::default(),
        1.0,
    )?;
    Ok(greatest_of(
        linspace(0.0, 1.0, 101).map(|x| (flank.at(x).offset - exact.at(x).offset).abs()),
    ))
}

fn equation_claims() -> Result<Vec<Claim>> {
    Ok(vec![
        equation_7_claim()?,
        equation_6_claim()?,
        equation_14_claim()?,
        equation_2_claim(),
    ])
}

/// Whether the printed two-sided polynomials solve eq. (1).
fn equation_7_claim() -> Result<Claim> {
    let apart = TWO_SIDED
        .into_iter()
        .map(|rack| distance(two_sided(rack).tooling()?.rack(), rack.k.into()));
    let apart = apart.collect::<Result<Vec<_>>>()?;
    let TwoSided { k, angle } = TWO_SIDED[0];
    let bend = |design: Design| design.tooling().map(|tooling| tooling.rack().at(1e-9).bend);
    let bends = [
        bend(two_sided(TWO_SIDED[0]))?,
        bend(example().k(k).pressure_angle(angle))?,
    ];
    Ok(Claim::new(
        "Eq. (7) against eq. (1), to 0.001 module",
        format!("solutions for k = {}", list(TWO_SIDED.map(|rack| rack.k))),
        format!("up to {} module apart", rounded(apart.iter().copied(), 3)),
        greatest_of(apart) < 1e-3,
    )
    .or_because(format!(
        "An odd polynomial has no curvature on the pitch line: the first has y″ = {:.3} there, and the \
         solution {:.3}.",
        bends[0], bends[1]
    )))
}

/// Which k fits the printed one-sided polynomial best.
fn equation_6_claim() -> Result<Claim> {
    let tooling = example().coefficients(equation_6()).tooling()?;
    let fits = linspace(0.5, 3.0, 26)
        .map(|k| Ok((k, distance(tooling.rack(), k)?)))
        .collect::<Result<Vec<_>>>()?;
    let (best, error) = fits
        .into_iter()
        .min_by(|(_, one), (_, other)| one.total_cmp(other))
        .ok_or_else(|| missing("k"))?;
    let solution = example()
        .k(best)
        .pressure_angle(tooling.slope.atan().to_degrees())
        .sides("convex-concave");
    let cusp = solution
        .tooling()?
        .cusp_height()
        .ok_or_else(|| missing("cusp"))?;
    Ok(Claim::new(
        "k of the one-sided rack of eq. (6)",
        "below 1",
        format!("{best:.1}, which fits one side to {error:.3} module"),
        best < 1.0,
    )
    .or_because(format!(
        "With lengths in modules, k does not set the sides. On the other side the solution ends in a \
         cusp, {:.3} module from the pitch line.",
        cusp.abs()
    )))
}

/// How far the published contact ratio is from the one between the tip circles.
fn equation_14_claim() -> Result<Claim> {
    let own = two_sided(TWO_SIDED[0]).mesh()?.contact_ratio;
    let involute = example().mesh()?.contact_ratio;
    let excess = [own, involute].map(|ratio| 100.0 * (ratio.as_published / ratio.nominal - 1.0));
    Ok(Claim::new(
        "Eq. (14): εα of the example",
        format!("x0 = ha*, which gives {:.3}", own.as_published),
        format!("{:.3}", own.nominal),
        excess[0].abs() < 0.05,
    )
    .or_because(format!(
        "That point lies outside the tip circle. εα comes out {:.1} % high, and {:.1} % for the 20° \
         involute.",
        excess[0], excess[1]
    )))
}

fn equation_2_claim() -> Claim {
    let square = equation_6()[1];
    let cube = equation_6()[2];
    Claim::new(
        "Eq. (2): the coefficients of x² and x³",
        "both C2",
        format!("{square} and {cube} in eq. (6)"),
        square == cube,
    )
    .or_because("A misprint: the second is C3.")
}
