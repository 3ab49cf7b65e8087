//! A finished plane in six bytes an entry. All primes' planes are held until the lift.

use crate::linalg::{Modulus, STRIP, Strip};

/// Integers below 2^48.
struct PackedStrip {
    low: [u32; STRIP],
    high: [u16; STRIP],
}

pub(super) struct PackedPlane(Vec<Vec<PackedStrip>>);

impl PackedStrip {
    fn new(strip: &Strip, modulus: &Modulus) -> Self {
        let mut packed = Self { low: [0; STRIP], high: [0; STRIP] };
        for (lane, residue) in strip.0.iter().enumerate() {
            let below_twice = residue.get().min(residue.get().wrapping_sub(2 * modulus.prime()));
            let least = modulus.least(below_twice);
            packed.low[lane] = least as u32;
            packed.high[lane] = (least >> u32::BITS) as u16;
        }
        packed
    }
}

impl PackedPlane {
    /// Each entry is the sum of two residues. The least residue is kept, so that the last digits of
    /// the lift do not depend on how the plane was computed.
    pub fn new(plane: Vec<Vec<Strip>>, modulus: &Modulus) -> Self {
        let pack = |column: Vec<Strip>| {
            column.iter().map(|strip| PackedStrip::new(strip, modulus)).collect()
        };
        Self(plane.into_iter().map(pack).collect())
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> u64 {
        let strip = &self.0[j / STRIP][i];
        u64::from(strip.high[j % STRIP]) << u32::BITS | u64::from(strip.low[j % STRIP])
    }
}
