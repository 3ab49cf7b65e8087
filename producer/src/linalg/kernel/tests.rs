//! Every back end that this processor has must give the integers of the portable one.

use std::io::Write;

use fastrand::Rng;

use super::*;
use crate::linalg::LIMB_MASK;
use crate::linalg::strip::{BATCH, PRIME_BITS};
use crate::linalg::words::{HALF, LANES, carry};

/// Limbs whose products are largest, or are ties for rounding.
const EXTREME_LIMBS: [i64; 8] = [0, 1, 2, 1 << 26, HALF - 1, HALF, HALF + 1, LIMB_MASK];

/// The carried words of a product of panels, each of which is given as its limbs and their number.
fn product(
    kernel: Kernel,
    [a, b]: &[(Vec<Lanes>, usize); 2],
    lanes: Range<usize>,
    limbs: usize,
) -> Vec<Lanes> {
    let count = a.0.len() / a.1;
    let [a, b] = [a, b].map(|(data, limbs)| Rows { data, stride: count, limbs: *limbs });
    let mut words = vec![Lanes::default(); lanes.len() * (limbs + 1)];
    kernel.multiply_limbs(a, lanes, b, count, &mut words);
    words.chunks_exact_mut(limbs + 1).for_each(carry);
    words
}

#[track_caller]
fn assert_same_products(panels: &[(Vec<Lanes>, usize); 2], lanes: Range<usize>, limbs: usize) {
    let expected = product(Kernel::PORTABLE, panels, lanes.clone(), limbs);
    for kernel in Kernel::available() {
        let found = product(kernel, panels, lanes.clone(), limbs);
        assert!(found == expected, "{}, lanes {lanes:?}, {limbs} limbs", kernel.name());
    }
}

#[test]
fn the_back_ends_that_are_not_compared_are_named() {
    for name in Kernel::NAMES {
        match Kernel::named(name) {
            Ok(kernel) => assert_eq!(kernel.name(), name),
            Err(error) => {
                assert!(error.to_string().contains("this processor cannot run"));
                // The test runner would swallow the output of `eprintln`.
                writeln!(std::io::stderr(), "NOT COMPARED: this processor lacks the {name} kernel")
                    .unwrap();
            }
        }
    }
}

#[test]
fn products_of_limbs_agree() {
    let mut rng = Rng::with_seed(3);
    for round in 0..600 {
        let limbs = 1 + round % 12;
        let count = rng.usize(1..=(TERMS_PER_CARRY / limbs).min(150));
        let extreme_share = rng.f64();
        let panels = [(); 2].map(|()| {
            let own = if rng.bool() { limbs } else { rng.usize(1..=limbs + 1) };
            let mut limb = || match rng.f64() < extreme_share {
                true => EXTREME_LIMBS[rng.usize(..EXTREME_LIMBS.len())],
                false => rng.i64(0..=LIMB_MASK),
            };
            ((0..own * count).map(|_| Lanes([0; LANES].map(|_| limb()))).collect(), own)
        });
        let first = rng.usize(..LANES);
        let lanes = [0..LANES, first..first + 1, first..LANES];
        assert_same_products(&panels, lanes[rng.usize(..3)].clone(), limbs);
    }
}

/// Equal rows make the errors of rounding add up, and limbs that go from one end of their range to
/// the other make the differences of limbs largest.
#[test]
fn the_longest_sums_of_the_largest_products_agree() {
    let mut rng = Rng::with_seed(4);
    for limbs in [1, 2, 4, 10, 40, TERMS_PER_CARRY + 1] {
        let count = (TERMS_PER_CARRY / limbs).max(1);
        let (all, lower, upper) = (0..limbs, 0..limbs / 2, limbs / 2..limbs);
        for large in [[&all, &all], [&lower, &upper], [&lower, &lower]] {
            let panels = large.map(|large| {
                let mut data = Vec::new();
                for limb in 0..limbs {
                    let flip = if large.contains(&limb) { LIMB_MASK } else { 0 };
                    let row = Lanes([0; LANES].map(|_| rng.i64(0..1 << 30) ^ flip));
                    data.extend(std::iter::repeat_n(row, count));
                }
                (data, limbs)
            });
            let lanes = if limbs > TERMS_PER_CARRY { 0..1 } else { 0..LANES };
            assert_same_products(&panels, lanes, limbs);
        }
    }
}

#[test]
fn sums_of_residues_agree() {
    let mut rng = Rng::with_seed(5);
    for round in 0..2000 {
        // Montgomery's reduction needs only an odd modulus.
        let prime = ((1 << PRIME_BITS) - rng.u64(1..100_000)) | 1;
        let modulus = Montgomery::new(prime);
        let mut residue = |limit: u64| {
            let extremes = [0, 1, 1 << 26, prime % limit, limit - 1];
            Residue::new(match round % 3 {
                0 => rng.u64(..limit),
                1 => limit - rng.u64(1..1 << 30),
                _ => extremes[rng.usize(..extremes.len())],
            })
        };
        let count = round % (3 * BATCH + 2);
        let factors: Vec<_> = (0..count).map(|_| residue(prime)).collect();
        let strips: Vec<_> =
            (0..count).map(|_| Strip(std::array::from_fn(|_| residue(2 * prime)))).collect();
        let results = |kernel: Kernel| {
            let (mut combined, mut dot) = (Strip::default(), Strip::default());
            kernel.combine(&modulus, factors.iter().copied().zip(&strips), &mut combined);
            kernel.dot(&modulus, strips.iter().zip(strips.iter().rev()).take(16), &mut dot);
            [combined, dot]
        };
        for kernel in Kernel::available() {
            assert!(results(kernel) == results(Kernel::PORTABLE), "{}: {round}", kernel.name());
        }
    }
}

#[test]
fn products_of_doubles_agree() {
    let mut rng = Rng::with_seed(6);
    for round in 0..200 {
        let (count, lanes) = (rng.usize(..250), rng.usize(1..=LANES));
        let is_exact = round % 2 == 0;
        let mut value = || match is_exact {
            true => f64::from(rng.i32(-(1 << 22)..1 << 22)),
            false => rng.f64() - 0.5,
        };
        let [a, b] = [(); 2].map(|()| -> Vec<_> {
            (0..count).map(|_| Doubles([0; LANES].map(|_| value()))).collect()
        });
        let mut expected = vec![Doubles::default(); lanes];
        for (x, y) in a.iter().zip(&b) {
            for (lane, sum) in expected.iter_mut().enumerate() {
                sum.add_multiple(x.0[lane], y);
            }
        }
        for kernel in Kernel::available() {
            let mut sums = vec![Doubles::default(); lanes];
            match is_exact {
                true => kernel.add_products::<true>(&a, &b, &mut sums),
                false => kernel.add_products::<false>(&a, &b, &mut sums),
            }
            assert!(sums == expected, "{}: {round}", kernel.name());
        }
    }
}
