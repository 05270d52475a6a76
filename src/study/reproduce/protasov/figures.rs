//! The paper's figures.

use super::*;
use crate::per_gear::Role;
use crate::study::reproduce::chart::{Chart, Curve, Measure, Plot, RATIO, TEETH};
use evolute_profiles::turned;

const PLANE: [Measure; 2] = [
    Measure {
        key: "along_mm",
        label: "Along the pitch line (mm)",
    },
    Measure {
        key: "height_mm",
        label: "Toward the wheel (mm)",
    },
];

pub fn all() -> Result<Vec<Chart>> {
    Ok([shapes()?, ratios()?].concat())
}

fn curve(name: impl Into<String>, design: &Design, key: &str) -> Result<Curve> {
    Ok(Curve::new(
        name,
        PINIONS
            .zip(by_teeth(design, key)?)
            .map(|(z1, ratio)| [z1.into(), ratio])
            .collect(),
    ))
}

/// Figures 1 to 4.
fn shapes() -> Result<Vec<Chart>> {
    let teeth = |(title, design): (&str, Design)| {
        let mesh = design.mesh()?;
        let geometry = &mesh.pair.geometry;
        let tooth = |gear: Role| {
            let angle = mesh.pair.tooth_angle(gear, 0.0);
            let scale = gear.sign() * geometry.sizes.module;
            let outline = mesh.teeth[gear]
                .outline(4e-4)
                .into_iter()
                .map(|point| turned(point, -angle));
            outline
                .map(|[x, y]| [scale * x, scale * (y - geometry.radii[gear])])
                .collect()
        };
        Ok(Plot::new(
            title,
            vec![
                Curve::new("Pinion", tooth(Role::Pinion)),
                Curve::new("Wheel", tooth(Role::Wheel)),
            ],
        ))
    };
    let action = |(title, design): (&str, Design)| {
        let mesh = design.mesh()?;
        let lines = [("Evolute", &mesh), ("Involute", &mesh.involute()?)]
            .map(|(name, mesh)| Curve::new(name, mesh.whole_line(241)));
        Ok(Plot::new(title, lines.into()))
    };
    let kinds = [("Two-sided, k = 3, α = 15°", two_sided(TWO_SIDED[0]))]
        .into_iter()
        .chain(one_sided());
    let mut charts = vec![Chart::new(
        1,
        "Teeth at the pitch point",
        PLANE,
        kinds.map(teeth).collect::<Result<_>>()?,
    )];
    let at = |angle| {
        [
            ("k = 3", two_sided(TwoSided { k: 3, angle })),
            ("k = 5", two_sided(TwoSided { k: 5, angle })),
        ]
    };
    let racks = [
        ("one-sided, α = 15.9°", one_sided()),
        ("two-sided, α = 15°", at(15)),
        ("two-sided, α = 20°", at(20)),
    ];
    for (number, (kind, racks)) in (2..).zip(racks) {
        let plots = racks.into_iter().map(action).collect::<Result<_>>()?;
        charts.push(Chart::new(
            number,
            format!("Line of action, {kind}"),
            PLANE,
            plots,
        ));
    }
    Ok(charts)
}

/// Figures 8 to 13.
fn ratios() -> Result<Vec<Chart>> {
    let chart = |number, title: &str, plots| Chart::new(number, title, [TEETH, RATIO], plots);
    let beside_involute = |(title, design): (&str, Design)| {
        let keys = [
            ("Up to singular points", REGULAR),
            ("Involute", INVOLUTE),
            ("On the cut teeth", CUT),
        ];
        let curves = keys
            .into_iter()
            .map(|(name, key)| curve(name, &design, key));
        Ok(Plot::new(title, curves.collect::<Result<_>>()?))
    };
    let by_ratio = |(title, design): (&str, Design)| {
        let curves = GEAR_RATIOS
            .into_iter()
            .map(|u| curve(format!("u = {u}"), &design.clone().ratio(u), REGULAR));
        Ok(Plot::new(title, curves.collect::<Result<_>>()?))
    };
    let [(_, convex), _] = one_sided();
    let [k3, k5] = [3, 5].map(|k| two_sided(TwoSided { k, angle: 15 }));
    let both = vec![
        curve("k = 3", &k3, REGULAR)?,
        curve("Involute", &k3, INVOLUTE)?,
        curve("k = 5", &k5, REGULAR)?,
    ];
    let modified = vec![
        curve("Whole flank", &k3, CUT)?,
        curve(
            "Relieved, by eq. (17)",
            &relieved(),
            "contact_ratio.as_published",
        )?,
        curve("Relieved, on the cut teeth", &relieved(), CUT)?,
    ];
    Ok(vec![
        chart(
            8,
            "One-sided, u = 1",
            vec![beside_involute(("", convex.ratio(1)))?],
        ),
        chart(
            9,
            "One-sided, u = 2",
            one_sided()
                .into_iter()
                .map(beside_involute)
                .collect::<Result<_>>()?,
        ),
        chart(
            10,
            "One-sided, by gear ratio",
            one_sided()
                .into_iter()
                .map(by_ratio)
                .collect::<Result<_>>()?,
        ),
        chart(11, "Two-sided, α = 15°, u = 2", vec![Plot::new("", both)]),
        chart(
            12,
            "Two-sided, α = 15°, by gear ratio",
            vec![by_ratio(("k = 3", k3))?, by_ratio(("k = 5", k5))?],
        ),
        chart(
            13,
            "Two-sided with relief, k = 3, α = 15°, u = 2",
            vec![Plot::new("", modified)],
        ),
    ])
}
