//! The terms on which every kind of rack competes.

use super::Contest;
use crate::design::key::Key;
use crate::design::span::{KeyRange, Origin, written};
use crate::design::{Design, Pair};
use crate::error::{Problem, Result, Warning, refuse};
use crate::study::optimize::Objective;
use crate::study::quantity::Column;
use crate::study::{Optimization, Requirement};
use crate::value::Value;

const KINDS: [&str; 3] = ["involute", "evolute", "spline"];

const RULES: [&str; 7] = [
    "pinion.undercut==false",
    "wheel.undercut==false",
    "pinion.tip_thickness_modules>=0.3",
    "wheel.tip_thickness_modules>=0.3",
    // That leaves room for a tip radius, without which the tool cuts a notch.
    "tool_tip_width_modules>=0.3",
    "contact_ratio.transverse>=1.2",
    // The load on a tip corner is in no pressure, so a design could gain by putting it there.
    "edge_load_share<=0.05",
];

/// The center error that is assumed either way, in modules.
const CENTER_ERROR: f64 = 0.01;
/// Gears that stand closer by e lose a backlash of 2e tan θ. This factor serves up to θ = 51°.
const BACKLASH: f64 = 2.5;
/// One pair of steel teeth has about 14 N/(mm·µm), which is this share of Young's modulus.
const PAIR_STIFFNESS: f64 = 0.068;
/// The deepest tip relief is this many times the bending of one pair, plus this share of the center error.
const RELIEF_PER_BENDING: f64 = 2.5;
const RELIEF_PER_ERROR: f64 = 0.5;
/// The control angles of the spline that is searched first.
const COARSE_ANGLES: usize = 2;
/// That search and the one that refines it take these shares of the usual budget for the whole spline.
const COARSE_BUDGET: f64 = 0.42;
const FINE_BUDGET: f64 = 1.1;
const RELIEF_LENGTHS: &str = "0.1..0.9";

/// What all the searches share.
pub struct Terms {
    /// The search with no rack's shape free yet.
    search: Optimization,
    pair: Pair,
    pub kinds: Vec<String>,
    /// The objective that ranks the winners.
    pub objective: Objective,
    /// Whether the winners are worn for real.
    pub wears: bool,
    pub warnings: Vec<Warning>,
}

/// The rules for the flank that carries the load. Those on the whole tooth serve for either flank.
fn usual_rules(is_coast: bool) -> Vec<Requirement> {
    let on_flank = |rule: &&str| {
        let of_coast = format!("coast.{rule}").parse().ok().filter(|_| is_coast);
        of_coast.or_else(|| rule.parse().ok())
    };
    RULES.iter().filter_map(on_flank).collect()
}

fn rounded(number: f64) -> f64 {
    format!("{number:.3e}").parse().unwrap_or(number)
}

/// Gives the duty a range of center error if it has no ranges, and the backlash that its range needs.
fn tolerate(duty: &mut Design, pair: &Pair) -> Option<Warning> {
    let sizes = &pair.geometry.sizes;
    let mut assumed = Vec::new();
    let mut closest = pair.geometry.center_error;
    if let Some(ranges) = &pair.ranges {
        let of_center = ranges
            .spans
            .iter()
            .find(|span| span.key == Key::CenterError);
        closest = of_center.map_or(closest, |span| span.ends[0]);
    } else {
        let ends = [-1.0, 1.0]
            .map(|sign| rounded(pair.geometry.center_error + sign * CENTER_ERROR * sizes.module));
        let span = written(&[KeyRange {
            key: Key::CenterError,
            ends,
            origin: Origin::Zero,
        }]);
        assumed.push(format!(
            "over = \"{span}\", which is {CENTER_ERROR} module either way"
        ));
        duty.add_ranges(&span);
        closest = ends[0];
    }
    let needed = rounded(-BACKLASH * closest);
    let is_open = pair.ranges.is_none() || sizes.backlash == 0.0;
    if is_open
        && sizes.backlash < needed
        && duty.spans().iter().all(|span| span.key != Key::Backlash)
    {
        assumed.push(format!("backlash = {needed} mm, so that no pair jams"));
        duty.replace(Key::Backlash, needed.into());
    }
    let message = format!("the search assumes {}", assumed.join(", and "));
    (!assumed.is_empty()).then(|| Warning::new("assumed_tolerance", message))
}

/// The deepest tip relief that can be of use, in µm.
fn deepest_relief(pair: &Pair) -> Result<f64> {
    let mut pairs = vec![pair.clone()];
    if let Some(ranges) = &pair.ranges {
        pairs.extend(ranges.pairs_at_ends());
    }
    let mut deepest: f64 = 0.0;
    for pair in pairs {
        let sizes = &pair.geometry.sizes;
        let duty = &pair.duty;
        let torque = 1e3 * duty.required_torque()? * duty.dynamic_factor;
        let line_load = torque / (pair.geometry.radii.pinion * sizes.module * sizes.face_width);
        let modulus = 2.0
            / duty
                .bodies
                .iter()
                .map(|body| body.youngs_modulus.recip())
                .sum::<f64>();
        let bending = line_load / (PAIR_STIFFNESS * modulus);
        let depth =
            RELIEF_PER_BENDING * bending + RELIEF_PER_ERROR * pair.geometry.center_error.abs();
        deepest = deepest.max(1e3 * depth + pair.departures.number(Key::Misalignment).abs());
    }
    Ok(deepest.ceil().min(1e4))
}

impl Terms {
    pub fn new(contest: &Contest) -> Result<Self> {
        let mut search = contest.search.clone();
        let mut problems = search.problems.clone();
        if search.objectives.len() > 1 {
            problems.push(Problem::new("name one result to maximize or to minimize"));
        }
        let is_coast = search.design.loads_coast();
        let usual = usual_rules(is_coast);
        let is_about = |rule: &Requirement, column: Column| rule.column.name() == column.name();
        for &column in contest
            .waived
            .iter()
            .filter(|&&column| !usual.iter().any(|rule| is_about(rule, column)))
        {
            let message = format!(
                "has no usual rule to waive. The rules are {}",
                usual
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
            problems.push(Problem::about(column.name(), message));
        }
        refuse(problems)?;
        let replaced: Vec<Column> = search
            .requirements
            .iter()
            .map(|rule| rule.column)
            .chain(contest.waived.clone())
            .collect();
        let kept = usual
            .into_iter()
            .filter(|rule| !replaced.iter().any(|&column| is_about(rule, column)));
        search.requirements.splice(0..0, kept);
        if search.objectives.is_empty() {
            search = search.minimize("max_pressure_mpa");
        }
        let objective = search.objectives[0];

        // Real wear takes a second or more, so the search goes by the new flanks.
        search.design = search.design.sharing("elastic").wear_model("local");
        search.design.complete_shape();
        let pair = search.design.check()?;
        pair.duty.required_torque()?;
        let mut warnings = Vec::from_iter(tolerate(&mut search.design, &pair));
        let pair = search.design.check()?;
        let columns = search
            .requirements
            .iter()
            .map(|rule| rule.column)
            .chain([objective.column]);
        for quantity in columns
            .filter_map(Column::quantity)
            .filter(|quantity| quantity.follows_wear())
        {
            if quantity.key.starts_with("worn.") || !pair.duty.wears() {
                let message = if pair.duty.wears() {
                    "would take real wear for every design that is tried, so it can be no objective or rule here"
                } else {
                    quantity.absent
                };
                return Err(Problem::about(&quantity.key, message).into());
            }
            let message = format!(
                "the search goes by {} at the new flanks' rate, and only the winners are worn for real. So a \
                 design that wears in better may have been passed over",
                quantity.key
            );
            warnings.push(Warning::new("first_rate", message));
        }
        search.also_free(Key::TipRelief, format!("0..{}", deepest_relief(&pair)?));
        search.also_free(Key::TipReliefLength, RELIEF_LENGTHS);

        let mut kinds = contest.kinds.clone();
        if kinds.is_empty() {
            kinds = KINDS.map(String::from).into();
        }
        // The involute goes first, because its winner is the others' start.
        kinds.sort_by_key(|kind| kind != "involute");
        Ok(Self {
            search,
            wears: pair.duty.wears(),
            pair,
            kinds,
            objective,
            warnings,
        })
    }

    /// The warning that the user's budget is under the usual one for some kind.
    pub fn budget_warning(&self) -> Result<Option<Warning>> {
        let mut usual = 0;
        for kind in &self.kinds {
            let mut search = self.search(kind)?;
            search.budget = None;
            usual = usual.max(search.length()?);
        }
        let small = self.search.budget.filter(|&budget| budget < usual);
        Ok(small.map(|budget| {
            let message = format!(
                "a budget of {budget} designs is less than the usual one, which is up to {usual} here. So the \
                 winners may be far from the best, and a lead may be only an error of the search"
            );
            Warning::new("small_budget", message)
        }))
    }

    pub fn duty(&self) -> &Design {
        &self.search.design
    }

    pub fn rules(&self) -> Vec<String> {
        self.search
            .requirements
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// The searches among one kind of rack, each of which starts from the winner before it.
    ///
    /// A spline of many angles has many local optima. One of few angles finds the best two, and both are
    /// then refined: a short relief may win only once the shape is free.
    pub fn searches(&self, kind: &str) -> Result<Vec<Optimization>> {
        let mut search = self.search(kind)?;
        let key = Key::Angles.on_flank(search.design.loads_coast());
        let Some(Value::List(angles)) = search.design.value(key) else {
            return Ok(vec![search]);
        };
        if angles.len() <= COARSE_ANGLES {
            return Ok(vec![search]);
        }
        let mut coarse = search.clone();
        coarse
            .design
            .put(key, resampled(angles, COARSE_ANGLES).into());
        let whole = search.length()?;
        coarse.budget = Some((COARSE_BUDGET * whole as f64) as u64);
        search.budget = Some((FINE_BUDGET * whole as f64) as u64);
        Ok(vec![coarse, search])
    }

    fn search(&self, kind: &str) -> Result<Optimization> {
        let mut search = self.search.among(kind, self.duty().loads_coast())?;
        search.free_shift(&self.pair);
        search
            .free
            .sort_by_key(|free| (!free.key.is_of_rack(), free.key.index()));
        Ok(search)
    }
}

/// So many control angles of about the same spline. That is exact for a straight line.
fn resampled(angles: &[f64], count: usize) -> Vec<f64> {
    // A control value belongs to the mean of its knots: Greville's abscissa.
    let places = |count: usize| -> Vec<f64> {
        let degree = (count - 1).clamp(1, 3);
        let knot = |number: usize| {
            (number.saturating_sub(degree) as f64 / (count - degree).max(1) as f64).min(1.0)
        };
        (0..count)
            .map(|control| (1..=degree).map(|k| knot(control + k)).sum::<f64>() / degree as f64)
            .collect()
    };
    let known = places(angles.len());
    let at = |place: f64| {
        let after = known
            .partition_point(|&known| known < place)
            .min(angles.len() - 1);
        let before = after.saturating_sub(1);
        let share = (place - known[before]) / (known[after] - known[before]).max(f64::MIN_POSITIVE);
        angles[before] + share.clamp(0.0, 1.0) * (angles[after] - angles[before])
    };
    places(count).into_iter().map(at).collect()
}

/// A search's design, with the rack that is nearest to an `earlier` winner's, and with its shift and its relief.
pub fn nearest_to(search: &Optimization, earlier: &Design) -> Design {
    let mut design = search.design.clone();
    let is_coast = design.loads_coast();
    let angles = match (
        earlier.value(Key::Angles.on_flank(is_coast)),
        earlier.value(Key::PressureAngle.on_flank(is_coast)),
    ) {
        (Some(Value::List(angles)), _) => angles.clone(),
        (_, Some(Value::Number(angle))) => vec![*angle],
        _ => return design,
    };
    for key in search.free.iter().map(|free| free.key) {
        let shaping = key.as_of_drive();
        let start = match (shaping, search.design.value(key)) {
            _ if shaping.on_flank(is_coast) != key => earlier.value(key).cloned(),
            (Key::K, _) => Some(1e9.into()),
            (Key::Angles, Some(Value::List(own))) => Some(resampled(&angles, own.len()).into()),
            (Key::Coefficients, Some(Value::List(terms))) => {
                let term = |power: usize| {
                    if power == 0 {
                        angles[0].to_radians().tan()
                    } else {
                        0.0
                    }
                };
                Some((0..terms.len()).map(term).collect::<Vec<_>>().into())
            }
            _ => earlier.value(key).cloned(),
        };
        if let Some(start) = start {
            design.put(key, start);
        }
    }
    design
}
