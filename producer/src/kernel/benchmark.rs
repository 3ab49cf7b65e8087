//! Times the matrix product beside FLINT's, for `make benchmark`.

use std::mem::MaybeUninit;
use std::time::Instant;

use flint3_sys as ffi;
use rug::Float;
use serde_json::{Value, json};

use super::{Matrix, exponent_of, limbs_for, path_name};

/// The shortest of some runs, in nanoseconds for each multiply-add.
fn time(size: usize, mut product: impl FnMut()) -> f64 {
    let run = |_| {
        let start = Instant::now();
        product();
        start.elapsed().as_secs_f64()
    };
    1e9 * (0..9).map(run).fold(f64::INFINITY, f64::min) / size.pow(3) as f64
}

/// The time from floats to floats, so with all conversions, and the bits that are correct.
fn ours(size: usize, bits: u32) -> (f64, i64) {
    let entries: Vec<_> = (0..size * size).map(|k| Float::with_val(bits, k + 2).sqrt()).collect();
    let (limbs, mut square) = (limbs_for(bits.into()), Vec::new());
    let nanoseconds = time(size, || {
        let [a, b] = [[1, size], [size, 1]].map(|[down, across]| {
            let top = entries.iter().map(exponent_of).max().unwrap_or(0) + 1;
            Matrix::build((size, size), limbs, top, |i, j, entry| {
                entry.set_float(&entries[i * down + j * across]);
            })
        });
        let product = a.transposed_times(&b, limbs);
        square = (0..size * size).map(|k| product.float(k / size, k % size)).collect();
    });
    let error = |i: usize| {
        let terms = (0..size).map(|k| &entries[i * size + k] * &entries[k * size + i]);
        exponent_of(
            &terms.fold(Float::with_val(3 * bits, &square[i * size + i]), |rest, term| rest - term),
        )
    };
    let largest = square.iter().map(exponent_of).max().unwrap_or(0);
    (nanoseconds, largest - (0..size).map(error).max().unwrap_or(0))
}

fn flint(size: usize, bits: u32) -> f64 {
    let (mut a, mut product) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (a, product, n) = (a.as_mut_ptr(), product.as_mut_ptr(), size as ffi::slong);
    // SAFETY: both matrices are initialised first and cleared last, and have n² entries in a row.
    unsafe {
        ffi::arb_mat_init(a, n, n);
        ffi::arb_mat_init(product, n, n);
        for k in 0..size * size {
            ffi::arb_sqrt_ui((*a).entries.add(k), k as ffi::ulong + 2, bits.into());
        }
        let nanoseconds = time(size, || ffi::arb_mat_approx_mul(product, a, a, bits.into()));
        ffi::arb_mat_clear(a);
        ffi::arb_mat_clear(product);
        nanoseconds
    }
}

/// Nanoseconds for each multiply-add in the square of one matrix, by both kernels.
pub(crate) fn compare_with_flint(size: usize, bits: u32) -> Value {
    let (ours, correct_bits) = ours(size, bits);
    json!({"path": path_name(), "ours": ours, "correct_bits": correct_bits, "flint": flint(size, bits)})
}
