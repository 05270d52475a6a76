//! Measured deviations: how they are read, smoothed, and laid on a flank.

use crate::common::*;
use evolute::{Design, FlankTrace, Sweep, Value};
use std::f64::consts::TAU;

fn pair() -> Design {
    Design::new()
        .z1(26)
        .z2(41)
        .module(3)
        .face_width(30)
        .backlash(0.12)
}

fn elastic() -> Design {
    pair()
        .torque(300)
        .sharing("elastic")
        .tip_relief(25)
        .with("tip_relief_shape", "parabolic")
}

fn spaced(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| from + (to - from) * i as f64 / (count - 1) as f64)
}

fn table(from: f64, to: f64, count: usize, mut f: impl FnMut(f64) -> f64) -> Vec<[f64; 2]> {
    spaced(from, to, count).map(|x| [x, f(x)]).collect()
}

/// A hollow and a hump over the pinion's diameter, in µm.
fn form(diameter: f64) -> f64 {
    3.0 * (0.6 * (diameter - 74.0)).sin()
}

fn profile(design: &Design) -> FlankTrace {
    design
        .mesh()
        .unwrap()
        .inspection()
        .unwrap()
        .pinion
        .profiles
        .remove(0)
}

/// The greatest distance of a trace from a function, from one abscissa on.
fn miss(trace: &FlankTrace, from: f64, f: impl Fn(f64) -> f64) -> f64 {
    let points = trace.points.iter().filter(|point| point[0] >= from);
    assert!(points.clone().count() > 300);
    points.map(|&[x, y]| (y - f(x)).abs()).fold(0.0, f64::max)
}

#[test]
fn the_reference_pair_with_measured_traces_agrees() {
    let mut cases = cases("own.json");
    cases.retain(|case| case["name"] == "measured traces");
    assert_eq!(cases.len(), 3);
    let misses: Vec<String> = cases.iter().flat_map(crate::reference::misses).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

/// Elastic pairs with external wheels, rings and racks. Some are helical, and some lightly loaded.
fn random_pairs(seed: u64, count: usize) -> Vec<Design> {
    let mut dice = Dice::new(seed);
    let mut found = Vec::new();
    while found.len() < count {
        let working = dice.working().sharing("elastic");
        let torque = key(&working, "torque") * dice.pick(&[0.03, 1.0, 3.0]);
        let design = match found.len() % 3 {
            2 => working,
            sort => dice.of_sort(working, sort),
        };
        let helix = if found.len() % 4 == 1 { 14 } else { 0 };
        let design = design.torque(torque).helix_angle(helix);
        if design
            .mesh()
            .is_ok_and(|mesh| mesh.workable && mesh.warnings().is_empty())
        {
            found.push(design);
        }
    }
    found
}

#[track_caller]
fn assert_alike(traced: &Design, keyed: &Design, depth: f64) {
    let [traced_results, keyed_results] = [traced, keyed].map(|design| design.analysis().unwrap());
    for (name, share, floor) in [
        ("transmission_error_um", 0.0, 0.005 * depth),
        ("backlash_mm", 0.0, 1e-5 * depth),
        ("loaded_transmission_error_um", 0.01, 0.005 * depth),
        ("max_pressure_mpa", 0.015, 0.0),
    ] {
        let [found, expected] = [&traced_results, &keyed_results]
            .map(|results| results.get(name).unwrap().unwrap().as_number().unwrap());
        assert!(
            (found - expected).abs() <= share * expected + floor,
            "{name}: {found}, not {expected}, for {}",
            flags(keyed)
        );
    }
}

#[test]
fn a_relief_given_as_a_trace_is_that_relief() {
    for (number, design) in random_pairs(241, 12).into_iter().enumerate() {
        let module = key(&design, "module");
        let mesh = design.mesh().unwrap();
        let (name, gear) = if number % 5 == 4 {
            ("pinion", &mesh.pinion)
        } else {
            ("wheel", &mesh.wheel)
        };
        let depth = 3.0 * module;
        // A rack's abscissa is a height, of which the relief takes half as much as of a diameter.
        let (root, tip, length) = match gear.tip_diameter_mm.is_finite() {
            true => (gear.root_diameter_mm, gear.tip_diameter_mm, module),
            false => (
                -1.25 * module,
                module * key(&mesh.pair().design(), "addendum"),
                0.5 * module,
            ),
        };
        let relief = |x: f64| -depth * (1.0 - (tip - x).abs() / length).max(0.0).powi(2);
        let keyed = design
            .clone()
            .with(&format!("{name}.tip_relief"), depth)
            .with(&format!("{name}.tip_relief_length"), 0.5)
            .with(&format!("{name}.tip_relief_shape"), "parabolic");
        let traced = design.with(&format!("{name}.deviation"), table(root, tip, 200, relief));
        assert_alike(&traced, &keyed, depth);
    }
}

#[test]
fn a_trace_across_the_face_is_that_crowning() {
    for design in random_pairs(242, 4) {
        let width = key(&design.check().unwrap().design(), "face_width");
        let depth = key(&design, "module");
        let gap =
            |z: f64| -depth * (2.0 * z / width - 1.0).powi(2) - 0.5 * depth * (1.0 - z / width);
        let keyed = design
            .clone()
            .with("wheel.crowning", depth)
            .with("wheel.helix_slope", 0.5 * depth);
        let traced = design
            .with("wheel.deviation", table(width, 0.0, 31, gap))
            .with("wheel.deviation_along", "face");
        assert_alike(&traced, &keyed, depth);
    }
}

#[test]
fn a_grid_is_that_twist() {
    for (z2, helix, torque) in [
        (Value::from(41), 0, 200),
        ((-80).into(), 15, 200),
        ("rack".into(), 0, 10),
    ] {
        let design = pair()
            .z2(z2)
            .helix_angle(helix)
            .torque(torque)
            .sharing("elastic")
            .tip_relief(15);
        let gear = design.mesh().unwrap().pinion;
        let angle = (20f64.to_radians().tan() / f64::from(helix).to_radians().cos()).atan();
        let base = gear.reference_diameter_mm * angle.cos();
        let roll = |diameter: f64| 0.5 * (diameter * diameter - base * base).sqrt();
        let [root, tip] = [gear.active_root_diameter_mm, gear.tip_diameter_mm].map(roll);
        let point = |length: f64, z: f64| {
            [
                length,
                z,
                12.0 * ((length - root) / (tip - root) - 0.5) * (z / 30.0 - 0.5) - 3.0,
            ]
        };
        let line = |z: f64| {
            spaced(roll(gear.form_diameter_mm), tip, 15).map(move |length| point(length, z))
        };
        let grid: Vec<[f64; 3]> = spaced(0.0, 30.0, 5).flat_map(line).collect();
        let traced = design
            .clone()
            .with("pinion.deviation", grid)
            .with("pinion.deviation_along", "roll length");
        let keyed = design.clone().with("pinion.twist", 12);
        assert_alike(&traced, &keyed, 12.0);
        let [traced, keyed, untwisted] =
            [&traced, &keyed, &design].map(|design| result(design, "max_pressure_mpa"));
        assert!(
            (traced - keyed).abs() < 0.05 * (keyed - untwisted).abs(),
            "{traced} {keyed} {untwisted}"
        );
    }
}

#[test]
fn noise_is_smoothed_and_the_pressure_is_that_of_the_form() {
    let mut dice = Dice::new(243);
    let exact = elastic().with("pinion.deviation", table(73.5, 84.0, 81, form));
    assert!(miss(&profile(&exact.clone().tip_relief(0)), 74.0, form) < 1e-4);
    assert!(!codes(&exact.load().unwrap().warnings().unwrap()).contains(&"uncertain_smoothing"));
    // The probe falls off the tip at the end.
    let noisy = table(73.5, 84.4, 3000, |d| {
        form(d) + dice.real(-0.5, 0.5) - 900.0 * (d - 84.0).max(0.0)
    });
    let noisy = elastic().with("pinion.deviation", noisy);
    let smoothed = profile(&noisy.clone().tip_relief(0));
    assert!(miss(&smoothed, 74.0, form) < 0.15);
    assert!(
        smoothed
            .measured
            .iter()
            .any(|&[d, raw]| (raw - form(d)).abs() > 0.45)
    );
    near(
        result(&noisy, "max_pressure_mpa"),
        result(&exact, "max_pressure_mpa"),
        0.015,
    );
}

#[test]
fn a_cut_off_keeps_half_of_its_own_wave_and_the_pressure_that_rests_on_it_is_questioned() {
    // The wave is 1 mm of radius long.
    let wavy = elastic().with(
        "pinion.deviation",
        table(73.5, 84.0, 500, |d| 1.5 * (0.5 * TAU * d).cos()),
    );
    let halved = profile(
        &wavy
            .clone()
            .tip_relief(0)
            .with("pinion.deviation_smoothing", 1),
    );
    let middle = halved
        .points
        .iter()
        .filter(|point| (77.0..81.0).contains(&point[0]));
    near(middle.map(|point| point[1]).fold(0.0, f64::max), 0.75, 0.02);
    let warned = |cutoff: f64| {
        let load = wavy
            .clone()
            .with("pinion.deviation_smoothing", cutoff)
            .load()
            .unwrap();
        codes(&load.warnings().unwrap()).contains(&"uncertain_smoothing")
    };
    assert!(warned(0.7) && !warned(4.0));
}

#[test]
fn a_short_trace_goes_on_with_no_kink_and_no_ridge() {
    for sign in [1.0, -1.0] {
        let design = pair().with(
            "pinion.deviation",
            table(73.5, 81.0, 40, |d| sign * (d - 73.5)),
        );
        assert_eq!(codes(&design.mesh().unwrap().warnings())[0], "short_trace");
        let points = profile(&design).points;
        let slopes: Vec<f64> = points
            .windows(2)
            .map(|two| (two[1][1] - two[0][1]) / (two[1][0] - two[0][0]))
            .collect();
        assert!(slopes.windows(2).all(|two| (two[1] - two[0]).abs() < 0.02));
        let at_tip = points[points.len() - 1][1];
        assert!(
            if sign > 0.0 {
                (7.5..9.4).contains(&at_tip)
            } else {
                (at_tip + 10.5).abs() < 1e-3
            },
            "{at_tip}"
        );
    }
}

const PAIR: &str = "--z1 26 --z2 41 --module 3 --face-width 30 --backlash 0.12";

#[test]
fn a_trace_is_the_same_however_it_is_written() {
    let folder = Folder::new();
    let expected = result(
        &pair().with("pinion.deviation", table(74.0, 84.0, 101, form)),
        "transmission_error_um",
    );
    let base = 39.0 * 20f64.to_radians().cos();
    let roll = |d: f64| (0.25 * d * d - base * base).sqrt();
    let rows = |row: &dyn Fn(f64, f64) -> String| {
        spaced(84.0, 74.0, 101)
            .map(|d| row(d, form(d)) + "\n")
            .collect::<String>()
    };
    let plain = rows(&|d, f| format!("{d},{f}"));
    for (text, keys) in [
        (plain.clone(), ""),
        (
            format!("Diameter,Deviation\n{plain}Diameter,Deviation\n{plain}Mean,0.5\n"),
            "",
        ),
        (
            "Zähne;26;Modul;3\n\nNr;Abweichung [mm];Durchmesser [mm]\n".to_owned()
                + &rows(&|d, f| format!("1;{};{d}", 1e-3 * f).replace('.', ",")),
            "",
        ),
        (
            "# r (in) dev (um)\n".to_owned() + &rows(&|d, f| format!("{} {f}", d / 50.8)),
            "",
        ),
        (
            "Roll length\tLeft\nmm\tµm\n".to_owned() + &rows(&|d, f| format!("{}\t{f}", roll(d))),
            "",
        ),
        (
            "roll_angle_rad,deviation_um\n".to_owned()
                + &rows(&|d, f| format!("{},{f}", roll(d) / base)),
            "",
        ),
        (
            rows(&|d, f| format!("{},{}", (roll(d) / base).to_degrees(), 1e-3 * f)),
            "--pinion.deviation-along roll-angle --pinion.deviation-unit mm",
        ),
    ] {
        folder.write("trace.csv", &text);
        let found = folder.json(&format!("mesh {PAIR} --pinion.deviation trace.csv {keys}"));
        close(number(&found, "transmission_error_um"), expected, 2e-3);
        // The stored result needs no file.
        std::fs::remove_file(folder.path("trace.csv")).unwrap();
        folder.write("stored.json", found.to_string());
        assert_eq!(folder.json("mesh stored.json"), found, "{text}");
    }
}

#[test]
fn a_grid_is_the_same_in_long_form_and_as_a_matrix() {
    let folder = Folder::new();
    let value = |d: f64, z: f64| form(d) * (1.0 + z / 30.0) - 0.01 * (z - 12.0).powi(2);
    let diameters = spaced(73.5, 84.0, 36);
    let places = spaced(0.0, 30.0, 5);
    let joined = |numbers: &mut dyn Iterator<Item = f64>| {
        numbers.map(|x| format!(",{x}")).collect::<String>() + "\n"
    };
    let long: String = diameters
        .clone()
        .flat_map(|d| {
            places
                .clone()
                .map(move |z| format!("{},{d},{}\n", z - 15.0, value(d, z)))
        })
        .collect();
    let by_diameter: String = diameters
        .clone()
        .map(|d| d.to_string() + &joined(&mut places.clone().map(|z| value(d, z))))
        .collect();
    let by_face: String = places
        .clone()
        .map(|z| z.to_string() + &joined(&mut diameters.clone().map(|d| 1e-3 * value(d, z))))
        .collect();
    for text in [
        format!("z [mm],d [mm],f [µm]\n{long}"),
        joined(&mut places.clone()) + &by_diameter,
        format!("Deviation [µm]{}{by_diameter}", joined(&mut places.clone())),
        format!(
            "Deviation in mm\nface \\ diameter{}{by_face}",
            joined(&mut diameters.clone())
        ),
    ] {
        folder.write("grid.csv", &text).write(
            "pair.toml",
            pair().with("pinion.deviation", "grid.csv").to_toml(),
        );
        let design = Design::from_file(folder.path("pair.toml")).unwrap();
        let stored = Design::from_text(&design.check().unwrap().design().to_toml()).unwrap();
        let found = stored.mesh().unwrap().inspection().unwrap().pinion;
        assert_eq!(
            found
                .profiles
                .iter()
                .map(|trace| trace.at)
                .collect::<Vec<_>>(),
            [15.0, 0.0, 30.0]
        );
        assert!(
            found
                .profiles
                .iter()
                .all(|trace| miss(trace, 74.0, |d| value(d, trace.at)) < 1e-3),
            "{text}"
        );
        assert!(
            found
                .helices
                .iter()
                .all(|trace| miss(trace, 0.0, |z| value(trace.at, z)) < 1e-3),
            "{text}"
        );
    }
}

#[test]
fn a_profile_trace_and_a_helix_trace_add_up() {
    let crown = |z: f64| -0.02 * (z - 15.0).powi(2);
    let along = spaced(73.5, 84.0, 60).map(|d| [d, 15.0, form(d)]);
    let across = spaced(0.0, 30.0, 31).map(|z| [78.0, z, 7.0 + crown(z)]);
    let design = pair().with("pinion.deviation", along.chain(across).collect::<Vec<_>>());
    let found = design.mesh().unwrap().inspection().unwrap().pinion;
    let helix = &found.helices[0];
    assert!(miss(&found.profiles[0], 74.0, form) < 1e-3);
    assert!(miss(helix, 0.0, |z| form(helix.at) + crown(z)) < 1e-3);
}

#[test]
fn a_sweep_takes_each_file_and_a_changed_file_is_read_again() {
    let folder = Folder::new();
    let write = |name: &str, slope: u32| _ = folder.write(name, format!("d,f\n73,0\n84,{slope}\n"));
    let error = |design: &Design| result(design, "transmission_error_um");
    let in_place =
        |slope: f64| error(&pair().with("pinion.deviation", vec![[73.0, 0.0], [84.0, slope]]));
    let design = pair().with("pinion.deviation", &*folder.path("a.csv"));
    for slope in [3, 5] {
        write("a.csv", slope);
        assert_eq!(error(&design), in_place(slope.into()));
    }
    write("b.csv", 8);
    let files = ["a.csv", "b.csv"].map(|name| Value::from(&*folder.path(name)));
    let sweep = Sweep::new(pair())
        .vary("pinion.deviation", files)
        .columns(["transmission_error_um"]);
    assert_eq!(
        sweep
            .table()
            .unwrap()
            .numbers("transmission_error_um")
            .unwrap(),
        [in_place(5.0), in_place(8.0)]
    );
}

#[test]
fn a_trace_that_does_not_fit_is_refused_or_questioned() {
    let folder = Folder::new();
    folder.write("two.csv", "d,left [µm],right [µm]\n74,0,0\n84,1,2\n");
    folder.write("bad.csv", "d,f\n74,0\n7x9,1\n84,1\n");
    folder.write("roll.csv", "roll length,f\n5,0\n20,1\n");
    folder.write("first.csv", "d,f\n74,(1)\n79,1\n84,1\n");
    folder.write("heads.csv", "d,0,NaN,30\n74,0,0,0\n84,1,2,3\n");
    folder.write("none.csv", "d,face\n74,0\n84,30\n");
    let line = |rest: &str| format!("mesh {PAIR} --pinion.deviation {rest}");
    for (rest, says) in [
        ("'[[37,0],[42,3]]'", "deviation_along = radius"),
        ("'[[2.9,0],[3.31,3]]'", "inches"),
        ("'[[74,0],[76,3]]'", "does not fit the gear"),
        ("'[[74,0],[84,4000]]'", "at most one module"),
        ("'[[74,0]]'", "from 2 to 100000 points"),
        ("'[[74,0],[74,1]]'", "at one place"),
        ("'[[74,0,1,2],[84,0,1,2]]'", "each row must be"),
        ("'[[74,0,1],[76,30,1],[80,9,2],[84,20,1]]'", "no grid"),
        ("5", "cannot read the file"),
        ("two.csv", "keep only the column"),
        ("bad.csv", "bad.csv:3"),
        ("first.csv", "first.csv:2"),
        ("heads.csv", "must all be numbers"),
        ("none.csv", "holds no trace"),
        ("roll.csv --k 5", "only an involute"),
        (
            "roll.csv --pinion.deviation-along face",
            "header says roll-length",
        ),
    ] {
        folder.refuses(&line(rest), &[says]);
    }
    folder.refuses(
        &format!("mesh {PAIR} --wheel.deviation-unit mm"),
        &["there is no deviation"],
    );
    for (rest, says) in [
        ("'[[74,0],[84,0.004]]'", "deviation_unit = mm"),
        ("'[[74,0],[84,-400]]'", "check its unit"),
        ("'[[74,0],[82,3]]'", "covers only"),
        ("'[[74,0],[90,3]]'", "off the tooth"),
    ] {
        let run = folder.run(&line(rest));
        assert!(run.code == 0 && run.err.contains(says), "{rest}: {run:?}");
    }
}

#[test]
fn the_pattern_of_rigid_spur_teeth_is_hertzs_pressure_on_the_active_flank() {
    let design = pair().torque(300);
    let gear = design.mesh().unwrap().pinion;
    let load = design.load().unwrap();
    let pattern = load.pattern().unwrap().pinion;
    let (sin, cos) = 20f64.to_radians().sin_cos();
    let mut compared = 0;
    for (&diameter, row) in pattern.levels_mm.iter().zip(&pattern.pressures_mpa) {
        if diameter < gear.active_root_diameter_mm - 0.2 {
            assert!(row.iter().all(Option::is_none));
        } else if (77.6..78.4).contains(&diameter) {
            // One pair carries the whole load here.
            let own = (0.25 * diameter * diameter - (39.0 * cos).powi(2)).sqrt();
            let curvature = 1.0 / own + 1.0 / (100.5 * sin - own);
            let line_load = 300e3 / (39.0 * cos * 30.0);
            let hertz = (line_load * curvature * 206e3 / (TAU * 0.91)).sqrt();
            row.iter()
                .for_each(|pressure| near(pressure.unwrap(), hertz, 1e-3));
            compared += 1;
        }
    }
    assert!(compared > 10 && pattern.levels_mm[0] < gear.active_root_diameter_mm - 0.2);
}

#[test]
fn the_pattern_lies_where_the_flank_has_more_material() {
    for z2 in [41.into(), (-80).into(), Value::from("rack")] {
        let design = elastic()
            .z2(z2)
            .torque(60)
            .with("wheel.crowning", 15)
            .with("pinion.helix_slope", 25);
        let load = design.load().unwrap();
        let pattern = load.pattern().unwrap();
        for flank in [pattern.pinion, pattern.wheel] {
            let greatest = |place: usize| {
                flank
                    .pressures_mpa
                    .iter()
                    .filter_map(|row| row[place])
                    .fold(0.0, f64::max)
            };
            let peaks: Vec<f64> = (0..flank.places_mm.len()).map(greatest).collect();
            let top = (0..peaks.len())
                .max_by(|&a, &b| peaks[a].total_cmp(&peaks[b]))
                .unwrap();
            // The gap 15 (2p − 1)² − 25 p is least at p = 17/24.
            close(flank.places_mm[top], 30.0 * 17.0 / 24.0, 1.5);
            near(peaks[top], load.max_pressure_mpa, 0.02);
            assert_eq!(peaks[0], 0.0);
        }
    }
}

#[test]
fn the_report_has_the_flanks() {
    let design = elastic().with("pinion.deviation", table(73.5, 84.0, 30, form));
    let html = evolute::Comparison::new(&[design])
        .unwrap()
        .to_html()
        .unwrap();
    assert!(
        ["<h2>Flanks", "Measured", "Greatest pressure"]
            .iter()
            .all(|words| html.contains(words))
    );
}
