//! A comparison as a table, in words, and as JSON.

use super::json::stamped;
use super::text::{Grid, cell, factor, number, printable, write_grid, write_ranges};
use crate::study::{Comparison, Difference, Line, Member, Table};
use crate::value::Value;
use serde_json::json;
use std::fmt;

/// How the first design stands against one other, in words.
pub(super) struct Standing<'a> {
    /// The other design's title.
    pub other: &'a str,
    pub better: String,
    pub worse: String,
}

impl Difference {
    /// The difference in per cent, or as a factor if it is large. There is none if the other value is zero, or has
    /// the other sign.
    fn relative(&self) -> Option<String> {
        let percent = self.percent.filter(|_| self.value * self.other >= 0.0)?;
        Some(match factor(self.value, self.other) {
            Some(factor) => format!("{factor} times"),
            None if percent.abs() < 0.05 => "0.0 %".into(),
            None => format!("{percent:+.1} %"),
        })
    }

    /// The relative difference, or else both values.
    fn change(&self) -> String {
        match self.relative() {
            Some(times) if times.ends_with("times") => return format!("{times} as high"),
            Some(percent) => return percent,
            None => {}
        }
        let own = format!("{} {}", number(self.value, self.unit), self.unit);
        format!(
            "{} against {}",
            own.trim_end(),
            number(self.other, self.unit)
        )
    }
}

impl Comparison {
    /// How the first design stands against each of the others.
    pub(super) fn standings(&self) -> impl Iterator<Item = Standing<'_>> {
        (1..self.members.len()).map(|other| self.standing(other))
    }

    fn standing(&self, other: usize) -> Standing<'_> {
        let differences = self.differences(other);
        let [mut better, mut worse] = [true, false].map(|is_better| {
            differences
                .iter()
                .filter(|difference| difference.better == Some(is_better))
                .map(|difference| format!("{} {}", difference.words, difference.change()))
                .collect::<Vec<_>>()
        });
        let meshes = |member: usize| {
            self.members[member].results.get("workable") == Some(&Value::Truth(true))
        };
        if meshes(0) && !meshes(other) {
            better.insert(0, "it meshes, and the other does not".into());
        } else if !meshes(0) && meshes(other) {
            worse.insert(0, "it cannot work".into());
        }
        let listed = |words: Vec<String>| {
            if words.is_empty() {
                "nothing".into()
            } else {
                words.join("; ")
            }
        };
        Standing {
            other: &self.members[other].title,
            better: listed(better),
            worse: listed(worse),
        }
    }

    /// The table of results. Each design after the first also has a column that says how the first differs.
    pub(super) fn grid(&self) -> Grid {
        let heads = self.members.iter().enumerate().flat_map(|(i, member)| {
            [printable(&member.title)]
                .into_iter()
                .chain((i > 0).then(|| "first is".into()))
        });
        let rows = self.lines.iter().map(|line| {
            let cells = line.values.iter().enumerate().flat_map(|(i, value)| {
                // A shift counts from an arbitrary zero, so a percentage of it would mean nothing.
                let difference = line
                    .difference(i)
                    .filter(|_| !line.key.ends_with("profile_shift"));
                let change = difference.map(|difference| {
                    let word = difference
                        .better
                        .map_or("", |better| if better { "better" } else { "worse" });
                    format!("{} {word:<6}", difference.relative().unwrap_or_default())
                });
                [cell(value.as_ref(), line.caption.unit)]
                    .into_iter()
                    .chain((i > 0).then(|| change.unwrap_or_default()))
            });
            [line.caption.full()].into_iter().chain(cells).collect()
        });
        [[String::new()].into_iter().chain(heads).collect()]
            .into_iter()
            .chain(rows)
            .collect()
    }

    /// Where in its ranges each design's results are worst. It is `None` if no range makes any result worse.
    pub(super) fn worst_grid(&self) -> Option<Grid> {
        let row = |line: &Line| {
            let place = |member: &Member| {
                let entry = member
                    .results
                    .entries
                    .iter()
                    .find(|entry| entry.key == line.key && entry.is_worse)?;
                let named = entry.worst_at.iter().map(|(key, value)| {
                    format!("{} = {}", key.name(), cell(Some(value), key.spec().unit))
                });
                Some(named.collect::<Vec<_>>().join(", "))
            };
            let places: Vec<Option<String>> = self.members.iter().map(place).collect();
            let cells = places
                .iter()
                .map(|place| place.clone().unwrap_or("–".into()));
            places
                .iter()
                .any(Option::is_some)
                .then(|| [line.caption.full()].into_iter().chain(cells).collect())
        };
        let titles = self.members.iter().map(|member| printable(&member.title));
        let head = ["Worst at".into()].into_iter().chain(titles).collect();
        let grid: Grid = [head]
            .into_iter()
            .chain(self.lines.iter().filter_map(row))
            .collect();
        (grid.len() > 1).then_some(grid)
    }

    /// One row for each design, with its name and the compared results.
    pub fn table(&self) -> Table {
        let row = |(i, member): (usize, &Member)| {
            [Some(member.title.as_str().into())]
                .into_iter()
                .chain(self.lines.iter().map(move |line| line.values[i].clone()))
                .collect::<Vec<_>>()
        };
        Table::from_rows(
            ["name"]
                .into_iter()
                .chain(self.lines.iter().map(|line| line.key)),
            self.members.iter().enumerate().map(row),
        )
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_ranges(f, self.members[0].results.design())?;
        write_grid(f, &self.grid())?;
        self.worst_grid()
            .iter()
            .try_for_each(|grid| writeln!(f).and_then(|()| write_grid(f, grid)))?;
        let first = printable(&self.members[0].title);
        for Standing {
            other,
            better,
            worse,
        } in self.standings()
        {
            let other = printable(other);
            writeln!(
                f,
                "\n{first}, against {other}\n  better: {better}\n  worse:  {worse}"
            )?;
        }
        Ok(())
    }
}

impl serde::Serialize for Comparison {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let member = |(i, (title, results)): (usize, (&str, &crate::study::Results))| {
            let mut member = json!({ "name": title });
            super::json::merge(&mut member, results.members());
            for difference in self.differences(i).into_iter().filter(|_| i > 0) {
                member["first_differs"][difference.key] =
                    json!({ "percent": difference.percent, "better": difference.better });
            }
            member
        };
        let designs: Vec<_> = self.designs().enumerate().map(member).collect();
        stamped(json!({
            "design": self.members[0].results.design(),
            "warnings": self.warnings(),
            "designs": designs,
        }))
        .serialize(serializer)
    }
}
