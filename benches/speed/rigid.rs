//! Rigid spur pairs, against NumPy.

use crate::{PROGRAM, Result, best, evolute, memory};
use evolute::Design;
use rand::{RngExt, SeedableRng};
use std::hint::black_box;
use std::process::Command;

const POLYNOMIAL: &str = "--preset protasov-k3-15";
const INTEGRATED: &str = "--k 3 --pressure-angle 15";
const ROWS: usize = 100_000;

/// z1, z2 and x1, drawn as the baseline draws them.
fn designs(count: usize) -> [Vec<f64>; 3] {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let [z1, z2] = [30..120, 60..400].map(|teeth| {
        (0..count)
            .map(|_| f64::from(random.random_range(teeth.clone())))
            .collect()
    });
    [
        z1,
        z2,
        (0..count).map(|_| random.random_range(-0.1..0.1)).collect(),
    ]
}

/// NumPy's nanoseconds a design, for the `ratio` and the `load` workload.
fn baseline() -> Result<[f64; 2]> {
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    let run = Command::new(python)
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline.py"))
        .output()?;
    let times: Vec<f64> = String::from_utf8(run.stdout)?
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    times.try_into().map_err(|_| {
        format!(
            "the baseline needs NumPy: {}",
            String::from_utf8_lossy(&run.stderr)
        )
        .into()
    })
}

fn ratio_workload(rack: &Design) -> Result<f64> {
    let [z1, z2, x1] = designs(1_000_000);
    let tooling = rack.tooling()?;
    let mut ratios = vec![0.0; z1.len()];
    Ok(
        best(|| Ok(tooling.nominal_ratios(&z1, &z2, &x1, black_box(&mut ratios))?))? * 1e9
            / z1.len() as f64,
    )
}

/// The `load` workload as a whole process: a table of cases in, and a CSV file out.
struct Sweeps {
    folder: tempfile::TempDir,
}

impl Sweeps {
    const DUTY: &str = "--shift-sum 0 --module 3 --face-width 30 --power 6 --speed 750 --dynamic-factor 1.6 \
                        --pinion.material 38HMJA --wheel.material 40H --columns max_pressure_mpa,life_h";

    fn new() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        for rows in [ROWS, 10 * ROWS] {
            let [z1, z2, x1] = designs(rows);
            let lines: String = (0..rows)
                .map(|i| format!("{},{},{}\n", z1[i], z2[i], x1[i]))
                .collect();
            std::fs::write(
                folder.path().join(format!("{rows}.csv")),
                format!("z1,z2,x1\n{lines}"),
            )?;
        }
        Ok(Self { folder })
    }

    fn line(rack: &str, rows: usize, threads: usize) -> String {
        format!(
            "sweep {rack} {} --cases {rows}.csv --threads {threads} -o out-{threads}.csv",
            Self::DUTY
        )
    }

    fn seconds(&self, rack: &str, rows: usize, threads: usize) -> Result<f64> {
        best(|| {
            evolute(
                PROGRAM,
                self.folder.path(),
                &Self::line(rack, rows, threads),
            )
        })
    }

    fn output(&self, threads: usize) -> Result<String> {
        Ok(std::fs::read_to_string(
            self.folder.path().join(format!("out-{threads}.csv")),
        )?)
    }

    /// The greatest relative error of the latest output's first rows, against the scalar search.
    fn error(&self) -> Result<f64> {
        let duty = Design::from_file(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/examples/designs/loaded-evolute.toml"
        ))?;
        let design = duty
            .kind("polynomial")
            .preset("protasov-k3-15")
            .shift_sum(0);
        self.output(1)?
            .lines()
            .skip(1)
            .take(2000)
            .try_fold(0.0, |worst: f64, line| {
                let cells = line
                    .split(',')
                    .take(5)
                    .map(str::parse)
                    .collect::<std::result::Result<Vec<f64>, _>>()?;
                let load = design
                    .clone()
                    .z1(cells[0])
                    .z2(cells[1])
                    .x1(cells[2])
                    .load()?;
                let errors = [
                    cells[3] / load.max_pressure_mpa,
                    cells[4] / load.life_h.ok_or("no life")?,
                ]
                .map(|ratio| (ratio - 1.0).abs());
                Ok(worst.max(errors[0]).max(errors[1]))
            })
    }
}

pub fn run() -> Result<()> {
    let sweeps = Sweeps::new()?;
    let load_seconds = against_numpy(&sweeps)?;
    scaling(&sweeps, load_seconds)?;
    single_commands(&sweeps)
}

/// Prints both workloads' times against NumPy's. Returns the seconds of the `load` workload on the polynomial rack.
fn against_numpy(sweeps: &Sweeps) -> Result<f64> {
    // The jobs take turns, so that all see the same machine load.
    let mut least = [f64::INFINITY; 6];
    for _ in 0..3 {
        let [numpy_ratio, numpy_load] = baseline()?;
        let times = [
            numpy_ratio,
            ratio_workload(&Design::new().preset("protasov-k3-15"))?,
            ratio_workload(&Design::new().k(3).pressure_angle(15))?,
            numpy_load,
            sweeps.seconds(INTEGRATED, ROWS, 1)?,
            sweeps.seconds(POLYNOMIAL, ROWS, 1)?,
        ];
        least = std::array::from_fn(|job| least[job].min(times[job]));
    }
    let [
        numpy_ratio,
        ratio,
        integrated,
        numpy_load,
        integrated_load,
        load,
    ] = least;
    println!(
        "ratio workload: {:.1} × NumPy ({ratio:.1} ns a design, against {numpy_ratio:.1})",
        numpy_ratio / ratio
    );
    println!(
        "  on an ODE rack: {:.2} × the polynomial's time",
        integrated / ratio
    );

    let each = load * 1e9 / ROWS as f64;
    println!(
        "rigid spur pressure and life: {:.1} × NumPy, target 8 ({each:.0} ns a design, against {numpy_load:.0})",
        numpy_load / each
    );
    println!("  its peaks are right to {:.0e}", sweeps.error()?);
    println!(
        "  on an ODE rack: {:.2} × the polynomial's time",
        integrated_load / load
    );
    Ok(load)
}

/// Prints how the time of the `load` workload changes with two threads, and with ten times the rows.
fn scaling(sweeps: &Sweeps, load_seconds: f64) -> Result<()> {
    let one_thread = sweeps.seconds(POLYNOMIAL, 10 * ROWS, 1)?;
    let two_threads = sweeps.seconds(POLYNOMIAL, 10 * ROWS, 2)?;
    let same = if sweeps.output(1)? == sweeps.output(2)? {
        "identical"
    } else {
        "DIFFERENT"
    };
    println!(
        "  two threads: {:.2} × one, with {same} output",
        one_thread / two_threads
    );
    let memory = memory(
        sweeps.folder.path(),
        &Sweeps::line(POLYNOMIAL, 10 * ROWS, 2),
    )?;
    println!(
        "  ten times the rows: {:.1} × the time, in {memory}",
        one_thread / load_seconds
    );
    Ok(())
}

/// Prints the times of three whole commands.
fn single_commands(sweeps: &Sweeps) -> Result<()> {
    let pair = format!("{INTEGRATED} --z1 40 --z2 80");
    for line in [
        format!("mesh {pair}"),
        format!("stress {pair} --torque 1"),
        "reproduce -o papers".into(),
    ] {
        println!(
            "evolute {}: {:.1} ms",
            line.split(' ').next().unwrap_or(""),
            1e3 * best(|| evolute(PROGRAM, sweeps.folder.path(), &line))?
        );
    }
    Ok(())
}
