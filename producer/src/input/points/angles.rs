//! Tables of angles, which would pass for Cartesian points of different lengths.
//!
//! They are refused, since the conventions for the order, the origin and the unit of angles differ.

use std::collections::BTreeSet;

use crate::error::Error;
use crate::input::quoted;

const NAMES: &str = "theta phi vartheta varphi θ ϑ φ ϕ th ph az azi azim azimuth azimuthal el elev \
    elevation alt altitude polar zenith incl inclination lat latitude colat colatitude lon long \
    lng longitude ra dec declination yaw pitch angles deg degrees rad radians";
/// The names of the columns are looked for in this many characters at the head of a file.
const HEAD: usize = 2000;

/// The refusal for a text whose head names two angles, or one in a line without numbers.
pub(super) fn refusal(text: &str) -> Option<Error> {
    let head = text.chars().take(HEAD).collect::<String>().to_lowercase();
    let mut found = BTreeSet::new();
    for (number, line) in (1..).zip(head.lines()) {
        let words = line.split(|c: char| !c.is_alphabetic());
        let names: Vec<_> = words.filter(|word| NAMES.split(' ').any(|x| x == *word)).collect();
        let has_numbers = line.contains(|c: char| c.is_ascii_digit());
        // A title may give the code's own angle with its unit.
        let is_unit = |name: &&str| ["deg", "degrees", "rad", "radians"].contains(name);
        found.extend(names.iter().copied().filter(|name| !has_numbers || !is_unit(name)));
        if found.len() > 1 || !has_numbers && !names.is_empty() || names.contains(&"angles") {
            let names = quoted(&found.into_iter().collect::<Vec<_>>().join(", "));
            return Some(Error::Input(format!(
                "line {number}: the file names angles ({names}), and its rows have different \
                 lengths; give Cartesian coordinates alone, or remove the names if these are such"
            )));
        }
    }
    None
}
