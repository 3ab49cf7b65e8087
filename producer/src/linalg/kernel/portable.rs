//! The inner loops on plain integers. They define the results that the other back ends must give.

use std::ops::Range;

use super::{Backend, tile};
use crate::linalg::doubles::Doubles;
use crate::linalg::strip::{BATCH, Montgomery, Residue, STRIP, Strip};
use crate::linalg::words::{LANES, Lanes, Rows, limbs_on_diagonal};
use crate::linalg::{LIMB_BITS, LIMB_MASK};

/// The lanes whose sums fit in the registers of a processor without wide vectors.
const GROUP: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Portable;

impl Backend for Portable {
    #[inline(always)]
    fn vectorised<T>(self, loops: impl FnOnce() -> T) -> T {
        loops()
    }

    fn add_products<const EXACT: bool>(self, a: &[Doubles], b: &[Doubles], sums: &mut [Doubles]) {
        self.vectorised(
            #[inline(always)]
            || tile::add_products::<1, false>(a, b, sums),
        );
    }

    fn multiply_limbs(
        self,
        a: Rows<'_>,
        lanes: Range<usize>,
        b: Rows<'_>,
        count: usize,
        words: &mut [Lanes],
    ) {
        let length = words.len() / lanes.len();
        for (lane, words) in lanes.zip(words.chunks_exact_mut(length)) {
            multiply_lane(a, lane, b, count, words);
        }
    }

    // Out of line, like the others, to keep the loops that choose a back end small.
    #[inline(never)]
    fn combine<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (Residue, &'a Strip)>,
        out: &mut Strip,
    ) {
        let (mut sums, mut pending) = ([0; STRIP], 0);
        for (factor, strip) in terms {
            if pending == BATCH {
                for sum in &mut sums {
                    *sum = product(modulus.one, Residue::new(modulus.reduce(*sum)));
                }
                pending = 0;
            }
            for (sum, value) in sums.iter_mut().zip(&strip.0) {
                *sum += product(factor, *value);
            }
            pending += 1;
        }
        reduce(modulus, &sums, out);
    }

    #[inline(never)]
    fn dot<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)>,
        out: &mut Strip,
    ) {
        let mut sums = [0; STRIP];
        for (left, right) in terms {
            for (lane, sum) in sums.iter_mut().enumerate() {
                *sum += product(left.0[lane], right.0[lane]);
            }
        }
        reduce(modulus, &sums, out);
    }
}

fn multiply_lane(a: Rows<'_>, lane: usize, b: Rows<'_>, count: usize, words: &mut [Lanes]) {
    let last = words.len() - 2;
    for diagonal in 0..=last {
        for group in 0..LANES / GROUP {
            let mut sums = [0; GROUP];
            for i in limbs_on_diagonal(a, b, diagonal) {
                let (x, y) = (a.limb(i, count), b.limb(diagonal - i, count));
                sums = if diagonal < last {
                    add_products::<0>(sums, x, lane, y, group)
                } else {
                    add_products::<{ LIMB_MASK as u128 }>(sums, x, lane, y, group)
                };
            }
            for (lane, sum) in (GROUP * group..).zip(sums) {
                words[diagonal + 1].0[lane] += (sum >> LIMB_BITS) as i64;
                if diagonal < last {
                    words[diagonal + 2].0[lane] += sum as i64 & LIMB_MASK;
                }
            }
        }
    }
}

/// Out of line, so that the sums stay in registers.
#[inline(never)]
fn add_products<const DROPPED: u128>(
    mut sums: [u128; GROUP],
    x: &[Lanes],
    lane: usize,
    y: &[Lanes],
    group: usize,
) -> [u128; GROUP] {
    for (x, y) in x.iter().zip(y) {
        let x = x.0[lane % LANES] as u64;
        let y = &y.0.as_chunks::<GROUP>().0[group % (LANES / GROUP)];
        for k in 0..GROUP {
            sums[k] += (u128::from(x) * u128::from(y[k] as u64)) & !DROPPED;
        }
    }
    sums
}

#[inline(always)]
fn product(x: Residue, y: Residue) -> u128 {
    u128::from(x.get()) * u128::from(y.get())
}

#[inline(always)]
fn reduce(modulus: &Montgomery, sums: &[u128; STRIP], out: &mut Strip) {
    for (residue, sum) in out.0.iter_mut().zip(sums) {
        *residue = Residue::new(modulus.reduce(*sum));
    }
}
