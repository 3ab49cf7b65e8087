//! A finished plane in six bytes an entry. All primes' planes are held until the lift.

use crate::linalg::{STRIP, Strip};

/// Integers below 2^48, which holds the sum of two residues.
struct PackedStrip {
    low: [u32; STRIP],
    high: [u16; STRIP],
}

pub(super) struct PackedPlane(Vec<Vec<PackedStrip>>);

impl PackedStrip {
    fn new(strip: &Strip) -> Self {
        let mut packed = Self { low: [0; STRIP], high: [0; STRIP] };
        for (lane, residue) in strip.0.iter().enumerate() {
            packed.low[lane] = residue.get() as u32;
            packed.high[lane] = (residue.get() >> u32::BITS) as u16;
        }
        packed
    }
}

impl PackedPlane {
    pub fn new(plane: Vec<Vec<Strip>>) -> Self {
        let pack = |column: Vec<Strip>| column.iter().map(PackedStrip::new).collect();
        Self(plane.into_iter().map(pack).collect())
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> u64 {
        let strip = &self.0[j / STRIP][i];
        u64::from(strip.high[j % STRIP]) << u32::BITS | u64::from(strip.low[j % STRIP])
    }
}
