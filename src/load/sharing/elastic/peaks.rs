//! Where the path needs more contacts, because a peak of pressure, wear or sliding may lie between two of them.

use crate::load::cycle::Contact;
use crate::load::kinematics::Place;
use crate::per_gear::Role;

/// A peak counts if it has this share of the highest.
const HIGH: f64 = 0.85;
/// A peak is found once its neighbours have this share of it.
const LEVEL: f64 = 0.999;

/// The middles of the steps on both sides of each high peak. The contacts are in the order of their travels.
pub fn steps_to_halve(contacts: &[Contact]) -> Vec<f64> {
    let mut travels = Vec::new();
    for place in [Place::Flank, Place::RoundedTip] {
        travels.extend(beside_peaks(contacts, |contact| {
            Some(pressure(contact, place))
        }));
    }
    for gear in Role::BOTH {
        let sliding =
            |contact: &Contact| (contact.place == Place::Flank).then(|| contact.rubbing(gear));
        // This is the wear rate under a law with the exponent 2. Other laws have their peaks near its own.
        let wear = |contact: &Contact| {
            Some(sliding(contact)? * contact.force * pressure(contact, Place::Flank))
        };
        travels.extend(beside_peaks(contacts, sliding));
        travels.extend(beside_peaks(contacts, wear));
    }
    travels.sort_by(f64::total_cmp);
    travels.dedup();
    travels
}

fn pressure(contact: &Contact, place: Place) -> f64 {
    let band = contact.band.as_ref().filter(|_| contact.place == place);
    band.map_or(0.0, |band| band.pressure)
}

/// The same for one `measure`. A peak beside a contact that has no value is at the end of a flank, and so is exact.
fn beside_peaks(contacts: &[Contact], measure: impl Fn(&Contact) -> Option<f64>) -> Vec<f64> {
    let values: Vec<Option<f64>> = contacts.iter().map(measure).collect();
    let high = HIGH * values.iter().flatten().copied().fold(0.0, f64::max);
    let mut travels = Vec::new();
    for (three, values) in contacts.windows(3).zip(values.windows(3)) {
        if let [Some(before), Some(own), Some(after)] = *values
            && own > high
            && own >= before.max(after)
            && before.min(after) < LEVEL * own
        {
            travels.extend([0, 2].map(|side| 0.5 * (three[side].travel + three[1].travel)));
        }
    }
    travels
}
