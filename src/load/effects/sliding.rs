//! The greatest specific sliding. It belongs to the unmodified flanks at their nominal distance, whatever the load.

use crate::error::Result;
use crate::load::kinematics::Track;
use crate::load::sharing::stretches;
use crate::per_gear::Role;
use evolute_solvers::peak;

/// Samples for each module of height.
const DENSITY: f64 = 24.0;

/// The greatest size of a gear's specific sliding along the path.
pub fn greatest_specific_sliding(track: &Track, gear: Role) -> Result<f64> {
    let size = |height: f64| {
        track
            .site(&track.pair.action().at(height))
            .specific_sliding()[gear]
            .abs()
    };
    let mut greatest: f64 = 0.0;
    for stretch in stretches(track, &[]) {
        let samples = 3 + (DENSITY * stretch.length()) as usize;
        let (_, found) = peak::greatest(size, stretch.heights.start, stretch.heights.end, samples)?;
        greatest = greatest.max(found);
    }
    Ok(greatest)
}
