//! The product of two panels of doubles: one source, which each back end compiles for itself.

use crate::linalg::doubles::Doubles;
use crate::linalg::words::LANES;

/// The rows of both panels that stay in the first-level cache while all lanes pass over them.
const CHUNK: usize = 96;

/// [`super::Backend::add_products`], with the sums of `GROUP` lanes of `a` in the registers.
#[inline(always)]
pub(super) fn add_products<const GROUP: usize, const FUSED: bool>(
    a: &[Doubles],
    b: &[Doubles],
    sums: &mut [Doubles],
) {
    for (a, b) in a.chunks(CHUNK).zip(b.chunks(CHUNK)) {
        let (groups, rest) = sums.as_chunks_mut::<GROUP>();
        let grouped = GROUP * groups.len();
        for (index, group) in groups.iter_mut().enumerate() {
            add_to_group::<GROUP, FUSED>(a, GROUP * index, b, group);
        }
        for (index, sum) in rest.iter_mut().enumerate() {
            add_to_group::<1, FUSED>(a, grouped + index, b, std::array::from_mut(sum));
        }
    }
}

#[inline(always)]
fn add_to_group<const GROUP: usize, const FUSED: bool>(
    a: &[Doubles],
    first_lane: usize,
    b: &[Doubles],
    stored: &mut [Doubles; GROUP],
) {
    assert!(first_lane <= LANES - GROUP);
    let mut sums = *stored;
    for (x, y) in a.iter().zip(b) {
        for (row, sum) in sums.iter_mut().enumerate() {
            let x = x.0[first_lane + row];
            for (sum, y) in sum.0.iter_mut().zip(&y.0) {
                *sum = if FUSED { x.mul_add(*y, *sum) } else { x * y + *sum };
            }
        }
    }
    *stored = sums;
}
