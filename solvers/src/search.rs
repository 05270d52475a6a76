//! Minimisation in the unit cube: a global search under constraints, and a local polish through `argmin`.
//!
//! The global search is differential evolution. `argmin`'s swarm has one number for a cost, and this needs
//! feasibility ranked before the objective, whole generations to compute at once, and two objectives.

use crate::{Error, Result};
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A population whose objective varies by less than this share has converged.
const CONVERGED: f64 = 1e-5;

/// How good a point is. Any feasible one beats any that is not.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Score {
    /// How far it is from feasible: zero if it is.
    pub violation: f64,
    /// What is minimised. With one objective, both are the same.
    pub objectives: [f64; 2],
}

/// A point of the unit cube, and its score.
#[derive(Debug, Clone)]
pub struct Member {
    /// Its coordinates, each from 0 to 1.
    pub point: Vec<f64>,
    /// How good it is.
    pub score: Score,
}

impl Member {
    /// Each of some points with its score.
    pub fn all(points: Vec<Vec<f64>>, scores: impl IntoIterator<Item = Score>) -> Vec<Self> {
        let member = |(point, score)| Self { point, score };
        points.into_iter().zip(scores).map(member).collect()
    }

    /// Its first objective.
    pub fn objective(&self) -> f64 {
        self.score.objectives[0]
    }
}

impl Score {
    /// Whether it is at least as good in every way.
    pub fn covers(&self, other: &Self) -> bool {
        if self.violation > 0.0 || other.violation > 0.0 {
            return self.violation <= other.violation;
        }
        self.objectives[0] <= other.objectives[0] && self.objectives[1] <= other.objectives[1]
    }
}

/// Random points that spread evenly along every axis: a Latin hypercube.
pub fn scatter(dimensions: usize, count: usize, seed: u64) -> Vec<Vec<f64>> {
    hypercube(dimensions, count, &mut ChaCha8Rng::seed_from_u64(seed))
}

fn hypercube(dimensions: usize, count: usize, random: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
    let mut points = vec![Vec::new(); count];
    for _ in 0..dimensions {
        let mut strata: Vec<usize> = (0..count).collect();
        for point in &mut points {
            let stratum = strata.swap_remove(random.random_range(0..strata.len()));
            point.push((stratum as f64 + random.random::<f64>()) / count as f64);
        }
    }
    points
}

/// Evolves `size` points (at least four) for at most so many generations. The result is best first.
///
/// `starts` join the first generation. `score` takes a generation at a time.
pub fn evolve<E>(
    dimensions: usize,
    [size, generations]: [usize; 2],
    seed: u64,
    starts: &[Vec<f64>],
    mut score: impl FnMut(&[Vec<f64>]) -> std::result::Result<Vec<Score>, E>,
) -> std::result::Result<Vec<Member>, E> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let size = size.max(4);
    // The first generation is three times as large, so that a small feasible region is found.
    let mut points = hypercube(dimensions, 3 * size, &mut random);
    points.extend_from_slice(starts);
    let scores = score(&points)?;
    let mut members = fittest(Member::all(points, scores), size);
    for _ in 0..generations {
        if has_converged(&members) {
            break;
        }
        let trials: Vec<Vec<f64>> = members
            .iter()
            .map(|parent| trial(&parent.point, &members, &mut random))
            .collect();
        let scores = score(&trials)?;
        for (index, child) in Member::all(trials, scores).into_iter().enumerate() {
            let parent = members[index].score;
            if child.score.covers(&parent) {
                members[index] = child;
            } else if !parent.covers(&child.score) {
                members.push(child);
            }
        }
        members = fittest(members, size);
    }
    Ok(members)
}

/// Whether all members are feasible, and have nearly the objectives of the first.
fn has_converged(members: &[Member]) -> bool {
    let best = members[0].score;
    let is_near_best = |score: &Score| {
        (0..2).all(|i| {
            (score.objectives[i] - best.objectives[i]).abs() <= CONVERGED * best.objectives[i].abs()
        })
    };
    members
        .iter()
        .all(|member| member.score.violation == 0.0 && is_near_best(&member.score))
}

/// A child of `parent`. Half the trials explore from a random member, and half move toward one of the best.
fn trial(parent: &[f64], members: &[Member], random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut pick_among_best = |count: usize| &members[random.random_range(0..count)].point;
    let [a, b, c] = [members.len(); 3].map(&mut pick_among_best);
    let leader = pick_among_best(members.len().div_ceil(5));
    let scale = random.random_range(0.4..0.9);
    let is_greedy = random.random_bool(0.5);
    let forced_axis = random.random_range(0..parent.len());
    let coordinate = |i: usize| {
        let base = if is_greedy {
            parent[i] + scale * (leader[i] - parent[i])
        } else {
            a[i]
        };
        let moved = base + scale * (b[i] - c[i]);
        let inside = if (0.0..=1.0).contains(&moved) {
            moved
        } else {
            0.5 * (parent[i] + moved.clamp(0.0, 1.0))
        };
        if i == forced_axis || random.random_bool(0.9) {
            inside
        } else {
            parent[i]
        }
    };
    (0..parent.len()).map(coordinate).collect()
}

/// A member with its Pareto rank: the number of members that beat it.
struct Ranked {
    rank: usize,
    point: Vec<f64>,
    score: Score,
}

/// The best `size` members by Pareto rank. Within the last rank, those in the most crowded places are dropped first.
fn fittest(members: Vec<Member>, size: usize) -> Vec<Member> {
    let rank = |score: &Score| {
        members
            .iter()
            .filter(|other| other.score.covers(score) && !score.covers(&other.score))
            .count()
    };
    let mut ranked: Vec<Ranked> = members
        .iter()
        .map(|Member { point, score }| Ranked {
            rank: rank(score),
            point: point.clone(),
            score: *score,
        })
        .collect();
    ranked.sort_by(|a, b| {
        a.rank
            .cmp(&b.rank)
            .then(a.score.objectives[0].total_cmp(&b.score.objectives[0]))
    });
    while ranked.len() > size {
        let last = ranked.len() - 1;
        let first = ranked.partition_point(|member| member.rank < ranked[last].rank);
        let apart = |a: usize, b: usize, i: usize| {
            (ranked[a].score.objectives[i] - ranked[b].score.objectives[i]).abs()
        };
        let crowding_distance = |at: usize| {
            (0..2)
                .map(|i| apart(at - 1, at + 1, i) / apart(first, last, i).max(f64::MIN_POSITIVE))
                .sum::<f64>()
        };
        let crowded = (first + 1..last)
            .min_by(|&a, &b| crowding_distance(a).total_cmp(&crowding_distance(b)))
            .unwrap_or(last);
        ranked.remove(crowded);
    }
    ranked
        .into_iter()
        .map(|Ranked { point, score, .. }| Member { point, score })
        .collect()
}

/// A cost function for `argmin`. A point outside the unit cube has the cost of the nearest point inside.
struct CostInCube<F>(F);

impl<F: Fn(&[f64]) -> f64> CostFunction for CostInCube<F> {
    type Param = Vec<f64>;
    type Output = f64;

    /// This never fails, because `argmin` panics on an error in its first simplex.
    fn cost(&self, point: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        let cost = self.0(&inside(point));
        Ok(if cost.is_nan() {
            FORBIDDEN
        } else {
            cost.min(FORBIDDEN)
        })
    }
}

/// The cost of a point that is not allowed. The method's own statistics overflow on infinity.
const FORBIDDEN: f64 = 1e100;

fn inside(point: &[f64]) -> Vec<f64> {
    point.iter().map(|x| x.clamp(0.0, 1.0)).collect()
}

/// The best point that Nelder and Mead's method finds from `start` in so many steps, with a first simplex of
/// this `size`. It is never worse than `start`; a cost of infinity forbids a point.
pub fn polish(
    cost: impl Fn(&[f64]) -> f64,
    start: &[f64],
    size: f64,
    steps: u64,
) -> Result<Vec<f64>> {
    let corner = |axis: usize| {
        start
            .iter()
            .enumerate()
            .map(|(i, &x)| {
                if i == axis {
                    x + size.copysign(0.5 - x)
                } else {
                    x
                }
            })
            .collect()
    };
    let simplex = [start.to_vec()]
        .into_iter()
        .chain((0..start.len()).map(corner))
        .collect();
    let solver = NelderMead::new(simplex).with_sd_tolerance(1e-11 * cost(start).abs());
    let run = solver.and_then(|solver| {
        Executor::new(CostInCube(&cost), solver)
            .configure(|state| state.max_iters(steps))
            .timer(false)
            .run()
    });
    let best = run
        .ok()
        .and_then(|run| run.state().get_best_param().map(|best| inside(best)));
    best.ok_or(Error::NotConverged("the simplex method"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The last generation's points, best first.
    fn search(score: fn(&[f64]) -> Score) -> Vec<Vec<f64>> {
        let members = evolve::<()>(2, [30, 120], 1, &[], |points| {
            Ok(points.iter().map(|point| score(point)).collect())
        });
        members
            .unwrap()
            .into_iter()
            .map(|member| member.point)
            .collect()
    }

    #[test]
    fn finds_the_deepest_of_many_wells_that_is_allowed() {
        let best = search(|p| {
            let depth: f64 = p
                .iter()
                .map(|x| 10.0 * (x - 0.3))
                .map(|x| x * x - 10.0 * (std::f64::consts::TAU * x).cos())
                .sum();
            Score {
                violation: (0.45 - p[0]).max(0.0),
                objectives: [depth; 2],
            }
        });
        assert!(
            (best[0][0] - 0.499).abs() < 1e-3 && (best[0][1] - 0.3).abs() < 1e-3,
            "{:?}",
            best[0]
        );
    }

    #[test]
    fn two_objectives_spread_along_the_true_front() {
        let front = search(|p| Score {
            violation: 0.0,
            objectives: [p[0], 1.0 - p[0].sqrt() + (p[1] - 0.5).abs()],
        });
        assert!(front.iter().all(|point| (point[1] - 0.5).abs() < 0.02));
        assert!(front[0][0] < 0.01 && front.windows(2).all(|pair| pair[1][0] - pair[0][0] < 0.1));
    }

    #[test]
    fn the_polish_stops_at_a_wall_and_at_the_cube() {
        let best = polish(
            |p| if p[0] > 0.7 { f64::INFINITY } else { -p[0] },
            &[0.6],
            0.01,
            200,
        )
        .unwrap();
        assert!(
            (best[0] - 0.7).abs() < 1e-9 && polish(|p| -p[0], &[0.6], 0.01, 200).unwrap() == [1.0]
        );
    }
}
