//! A contest's verdict as text and JSON.

use super::json::{merge, stamped};
use super::text::{Grid, cell, factor, number, printable, write_grid};
use crate::study::{Binding, Lead, Objective, Verdict, Winner};
use serde_json::json;
use std::fmt;

/// A condition under which the winners were found, in words.
pub(super) struct Term {
    pub heading: String,
    pub text: String,
}

impl Verdict {
    /// The verdict in a few sentences.
    pub fn summary(&self) -> String {
        let Objective { column, sign } = self.objective;
        let first = &self.winners[0];
        let caption = column
            .quantity()
            .map(|quantity| quantity.caption_for(&first.design));
        let what = caption.map_or(column.name(), |caption| {
            crate::study::quantity::Caption {
                unit: "",
                ..caption
            }
            .full()
            .to_lowercase()
        });
        let value = format!(
            "{} {}",
            number(first.objective, column.unit()),
            column.unit()
        );
        let extreme = if sign > 0.0 { "lowest" } else { "highest" };
        let warns = |code: &str| self.warnings.iter().any(|warning| warning.code == code);
        let kind = &first.kind;
        let value = value.trim();
        let mut text = if self.leads.is_empty() && warns("kind_left_out") {
            format!("Only the {kind} can keep the rules. Its {extreme} {what} is {value}.")
        } else {
            format!("The {kind} has the {extreme} {what}: {value}.")
        };
        for (lead, other) in self.leads.iter().zip(&self.winners[1..]) {
            let margin = factor(first.objective, other.objective).map_or_else(
                || format!("{:.1} %", lead.stated_percent()),
                |factor| format!("a factor of {factor}"),
            );
            text += &format!(
                " It leads the {} by {margin}, which is {} the model's own error of {} %.",
                lead.over,
                if lead.is_clear() {
                    "more than"
                } else {
                    "within"
                },
                lead.error_percent
            );
        }
        if self
            .leads
            .iter()
            .any(|lead| lead.over == "involute" && !lead.is_clear())
        {
            text += " The involute is as good.";
        }
        if !self.leads.is_empty() && warns("small_budget") {
            text += " The budget was small, so do not trust this ranking.";
        }
        text
    }

    /// Each free key's value in each winner.
    pub(super) fn free_grid(&self) -> Grid {
        let mut keys = Vec::<&str>::new();
        for (key, _) in self.winners.iter().flat_map(|winner| &winner.free) {
            if !keys.contains(&key.as_str()) {
                keys.push(key);
            }
        }
        keys.sort_by_key(|key| {
            super::KeyInfo::find(key)
                .is_ok_and(|key| !["rack", "coast"].contains(&key.group) && !key.is_of_own_rack())
        });
        let row = |key: &str| {
            let unit = super::KeyInfo::find(key).map_or("", |key| key.unit);
            let name = if unit.is_empty() {
                key.into()
            } else {
                format!("{key} ({unit})")
            };
            let values = self
                .winners
                .iter()
                .map(|winner| cell(winner.design.get(key), unit));
            [name].into_iter().chain(values).collect()
        };
        let kinds = self.winners.iter().map(|winner| winner.kind.clone());
        let head = [String::new()].into_iter().chain(kinds).collect();
        [head]
            .into_iter()
            .chain(keys.into_iter().map(row))
            .collect()
    }

    /// The rules, and what holds each winner back, each under a heading.
    pub(super) fn terms(&self) -> Vec<Term> {
        let binding = |winner: &Winner| Term {
            heading: format!("The {} is held back by", winner.kind),
            text: Binding::listed(&winner.binding),
        };
        let rules = Term {
            heading: "The rules".into(),
            text: self.rules.join(", "),
        };
        [rules]
            .into_iter()
            .chain(self.winners.iter().map(binding))
            .collect()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}\n", self.summary())?;
        write_grid(f, &self.free_grid())?;
        writeln!(f)?;
        for Term { heading, text } in self.terms() {
            writeln!(f, "{heading}: {}", printable(&text))?;
        }
        write!(f, "\n{}", self.comparison)
    }
}

impl serde::Serialize for Verdict {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        let winner = |winner: &Winner| {
            let free: serde_json::Map<_, _> = winner
                .free
                .iter()
                .map(|(key, range)| (key.clone(), json!(range)))
                .collect();
            let mut members = json!({
                "kind": winner.kind,
                "objective": winner.objective,
                "free": free,
                "binding": winner.binding,
                "evaluations": winner.evaluations,
            });
            merge(&mut members, winner.results.members());
            members
        };
        let lead = |lead: &Lead| {
            json!({
                "over": lead.over,
                "percent": lead.percent,
                "error_percent": lead.error_percent,
                "clear": lead.is_clear(),
            })
        };
        stamped(json!({
            "design": self.winners[0].design,
            "warnings": self.warnings,
            "verdict": self.summary(),
            "objective": self.winners[0].objective,
            "objectives": [self.objective],
            "rules": self.rules,
            "winners": self.winners.iter().map(winner).collect::<Vec<_>>(),
            "leads": self.leads.iter().map(lead).collect::<Vec<_>>(),
            "seed": self.seed,
        }))
        .serialize(serializer)
    }
}
