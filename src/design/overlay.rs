//! The tables whose keys are laid over those of `[rack]`: the coast flank's, and each gear's own rack.

use super::given::Design;
use super::key::Key;
use super::kinds;
use super::parameters::RackTable;
use super::reader::Reader;
use super::supersede::foreign_keys;
use super::words::Kind;
use crate::error::Error;
use crate::per_gear::Role;

impl Design {
    /// The keys that it gives in a table other than `[rack]`.
    fn keys_in(&self, table: RackTable) -> impl Iterator<Item = Key> {
        self.keys()
            .filter(move |&key| key.unprefixed().0 == table && self.has(key))
    }

    pub(crate) fn has_own_rack(&self, gear: Role) -> bool {
        self.keys_in(RackTable::Own(gear)).next().is_some()
    }

    /// Whether either gear has a rack of its own.
    pub(crate) fn has_own_racks(&self) -> bool {
        Role::BOTH.into_iter().any(|gear| self.has_own_rack(gear))
    }

    /// The same design with only `[rack]`, and without the ranges of the gears' own racks.
    pub(crate) fn without_own_racks(mut self) -> Self {
        let own: Vec<Key> = self.keys().filter(|key| key.is_of_own_rack()).collect();
        own.into_iter().for_each(|key| self.clear(key));
        self.drop_ranges(Key::is_of_own_rack);
        self
    }

    /// A table's keys as those of `[rack]`, ready to be laid over it.
    pub(super) fn overlay(&self, table: RackTable) -> Self {
        let mut own = Self::new();
        for key in self.keys_in(table) {
            own.set(key.unprefixed().1, self.slot(key).clone());
        }
        // Keys that the kind of `[rack]` does not take imply a kind of their own.
        let shared = kinds::choose(&mut Reader::new(self));
        if !own.has(Key::Kind) && foreign_keys(shared.as_str()).any(|key| own.has(key)) {
            let implied = kinds::choose(&mut Reader::new(&own));
            own.put(Key::Kind, implied.into());
        }
        own
    }

    /// The design whose `[rack]` is the rack that cuts one gear of this one.
    pub(crate) fn cut_as(&self, gear: Role) -> Self {
        let own = self.overlay(RackTable::Own(gear));
        let mut design = self.clone().without_own_racks().with_overrides(&own);
        // A tooth that is given under a gear is that gear's.
        let is_tooth = kinds::choose(&mut Reader::new(&design)) == Kind::Tooth;
        if is_tooth && (own.has(Key::File) || own.has(Key::Points)) && !own.has(Key::ToothOf) {
            design.put(Key::ToothOf, gear.name().into());
        }
        design
    }
}

/// Renames the keys in an error from those of `[rack]` to those of another table.
pub(super) fn renamed(mut error: Error, table: RackTable) -> Error {
    if let Error::Input(problems) = &mut error {
        for problem in problems {
            let key = problem.key.as_deref().and_then(Key::named);
            let shared = key.filter(|key| key.unprefixed().0 == RackTable::Shared);
            if let Some(own) = shared.and_then(|key| key.within(table)) {
                problem.key = Some(own.name().into());
            }
        }
    }
    error
}
