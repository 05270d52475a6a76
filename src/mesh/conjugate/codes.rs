//! The codes of a pair's warnings, without messages or cures. They are quick enough to find for every row of a sweep.
//!
//! The faults are defined in `faults`. This file has the short cuts that avoid building a whole mesh for a row.

use crate::design::Pair;
use crate::mesh::engagement::Engagement;
use crate::mesh::faults::{Fault, Finding};
use crate::mesh::path::Path;
use crate::mesh::{Mesh, THIN_TIP};
use crate::per_gear::Role;
use evolute_profiles::Touch;
use smallvec::SmallVec;

/// Warning codes, in no order. One may come twice.
pub type Codes = SmallVec<[&'static str; 4]>;

impl Pair {
    /// The codes of [`Mesh::warnings`], if a quick check shows that the teeth have no fault. The teeth are not cut.
    #[inline]
    pub(crate) fn plain_codes(&self, path: &Path, engagement: &Engagement) -> Option<Codes> {
        let geometry = &self.geometry;
        let is_sound = |gear: Role, tip: &Touch| {
            let tool = &self.tooling.tools[gear];
            // If the tooth is not pointed even when it is this much thinner, its tip is not thin.
            let mut blank = geometry.blank(gear);
            blank.thinning += THIN_TIP * geometry.sec_helix;
            let clears_mate = tool.flank_end() + tool.addendum() < 1e-9;
            clears_mate
                && tip.height > 0.0
                && tool.cuts_plainly(&blank, geometry.radii[gear], geometry.sec_helix, tip)
        };
        let is_plain = self.has_only_common_faults()
            && geometry.working_ratio == 1.0
            && geometry.sizes.tip_rounding == 0.0
            && is_sound(Role::Pinion, &path.end)
            && is_sound(Role::Wheel, &path.start.mirrored());
        is_plain.then(|| self.codes_apart_from_teeth(engagement))
    }

    /// The codes of [`Mesh::warnings`] from the cut teeth alone, if they keep the whole path of contact. A tip
    /// then seldom strikes a fillet, and the slow search for that is left out.
    pub(crate) fn untraced_codes(&self, path: &Path, engagement: &Engagement) -> Option<Codes> {
        let is_whole = engagement.ratio(self) > path.nominal_ratio(self) - 1e-9;
        if !is_whole || !self.has_only_common_faults() {
            return None;
        }
        let mut codes = self.codes_apart_from_teeth(engagement);
        for gear in Role::BOTH {
            let tooth = self.cut(gear).ok()?;
            codes.extend(self.tooth_findings(gear, &tooth).iter().map(Finding::code));
            codes.extend(self.root_finding(gear, &tooth).iter().map(Finding::code));
        }
        Some(codes)
    }

    /// Whether the teeth and the contact ratio are all that can be at fault.
    #[inline]
    fn has_only_common_faults(&self) -> bool {
        let sizes = &self.geometry.sizes;
        let mut bodies = self.duty.bodies.iter();
        self.geometry.is_ordinary
            && self.is_perfect()
            && sizes.edge_radius == 0.0
            && self.tooling.relief.is_none()
            && bodies.all(|body| body.span_teeth.is_none() && body.pin_diameter.is_none())
    }

    #[inline]
    fn codes_apart_from_teeth(&self, engagement: &Engagement) -> Codes {
        let mut codes: Codes = self.warnings().iter().map(|found| found.code).collect();
        let ratio = engagement.ratio(self) + self.overlap_ratio();
        let is_unbroken = engagement.pieces.len() == 1 && ratio > 1.0;
        let is_broken = !is_unbroken && engagement.min_pairs(self) == 0;
        codes.extend(Fault::of_drive(is_broken, ratio).map(Fault::code));
        codes
    }
}

impl Mesh {
    /// The codes of [`Mesh::warnings`].
    pub(crate) fn codes(&self) -> Codes {
        self.findings().iter().map(Finding::code).collect()
    }
}
