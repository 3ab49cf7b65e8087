//! Matrices modulo a prime of one word.

use std::mem::MaybeUninit;

use flint3_sys as ffi;

/// The rank of a square matrix, whose entries are given row by row and lie below the prime.
pub fn rank_modulo(size: usize, entries: &[u64], prime: u64) -> usize {
    assert!(entries.len() == size * size && entries.iter().all(|entry| *entry < prime));
    let (mut matrix, n) = (MaybeUninit::uninit(), size as ffi::slong);
    let matrix = matrix.as_mut_ptr();
    // SAFETY: the matrix is initialised first and cleared last, and every (i, j) is inside it.
    unsafe {
        ffi::nmod_mat_init(matrix, n, n, prime);
        for (place, entry) in (0..).zip(entries) {
            ffi::nmod_mat_set_entry(matrix, place / n, place % n, *entry);
        }
        let rank = ffi::nmod_mat_rank(matrix);
        ffi::nmod_mat_clear(matrix);
        rank as usize
    }
}
