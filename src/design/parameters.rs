//! A formula's parameters, which are keys with names of the user's own.

use super::form::{Form, Range};
use super::spec::Spec;
use crate::input::words;
use crate::per_gear::Role;
use crate::value::Value;
use std::sync::{PoisonError, RwLock};

const LONGEST_NAME: usize = 40;

const ANY: Form = Form::Number(Range {
    low: -1e300,
    high: 1e300,
    open: false,
});

/// Every parameter name that this process has seen. The names are never freed, so that a key can be a small index
/// into this list.
static SPECS: RwLock<Vec<&'static Spec>> = RwLock::new(Vec::new());

/// A table that holds the keys of a rack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum RackTable {
    /// `[rack]`.
    Shared,
    /// `[coast]`.
    Coast,
    /// `pinion.rack` or `wheel.rack`.
    Own(Role),
}

impl RackTable {
    pub const ALL: [Self; 4] = [
        Self::Shared,
        Self::Coast,
        Self::Own(Role::Pinion),
        Self::Own(Role::Wheel),
    ];

    /// How the names of its parameters begin.
    fn prefix(self) -> &'static str {
        match self {
            Self::Shared => "parameters.",
            Self::Coast => "coast.parameters.",
            Self::Own(Role::Pinion) => "pinion.rack.parameters.",
            Self::Own(Role::Wheel) => "wheel.rack.parameters.",
        }
    }

    fn section(self) -> &'static str {
        match self {
            Self::Shared => "rack",
            Self::Coast => "coast",
            Self::Own(gear) => gear.name(),
        }
    }
}

/// A key such as `parameters.a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Parameter {
    number: u32,
    table: RackTable,
}

impl Parameter {
    /// The parameter with this key name, which must be in the standard spelling.
    pub fn named(key: &str) -> Option<Self> {
        let key = key.strip_prefix("rack.").unwrap_or(key);
        let in_table = |table: RackTable| Some((table, key.strip_prefix(table.prefix())?));
        let (table, name) = RackTable::ALL.into_iter().find_map(in_table)?;
        let is_one_name = evolute_solvers::formula::names(name).next()? == name;
        (is_one_name && name.len() <= LONGEST_NAME).then(|| Self::new(name, table))
    }

    fn new(name: &str, table: RackTable) -> Self {
        let key = format!("{}{name}", table.prefix());
        let mut specs = SPECS.write().unwrap_or_else(PoisonError::into_inner);
        let number = specs
            .iter()
            .position(|spec| spec.name == key)
            .unwrap_or_else(|| {
                let section = table.section();
                let spec = Spec::new(key, section, ANY, "", "", "A number that the formula names");
                specs.push(Box::leak(Box::new(spec)));
                specs.len() - 1
            });
        Self {
            number: number as u32,
            table,
        }
    }

    pub fn spec(self) -> &'static Spec {
        SPECS.read().unwrap_or_else(PoisonError::into_inner)[self.number as usize]
    }

    /// The name that a formula calls it by.
    pub fn name(self) -> &'static str {
        self.spec().name.rsplit('.').next().unwrap_or_default()
    }

    pub fn table(self) -> RackTable {
        self.table
    }

    /// The parameter of the same name in another table.
    pub fn within(self, table: RackTable) -> Self {
        if table == self.table {
            self
        } else {
            Self::new(self.name(), table)
        }
    }

    pub fn is_named_in(self, formula: &str) -> bool {
        evolute_solvers::formula::names(formula).any(|name| words::name(&name) == self.name())
    }
}

/// The drive flank's parameters in a text such as `a=0.3, b=0.06`, each with its number as it is written.
pub(super) fn assignments(text: &str) -> Result<Vec<(Parameter, Value)>, String> {
    let wrong = || "must be names with their numbers, as in a=0.3,b=0.06".to_owned();
    let mut found = Vec::new();
    for (name, number) in words::assignments(text).ok_or_else(wrong)? {
        let parameter = Parameter::named(&format!(
            "{}{}",
            RackTable::Shared.prefix(),
            words::name(name)
        ))
        .ok_or_else(wrong)?;
        if found.iter().any(|(other, _)| *other == parameter) {
            return Err(format!("names {} twice", parameter.name()));
        }
        found.push((parameter, number.into()));
    }
    Ok(found)
}
