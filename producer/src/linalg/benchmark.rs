//! Times the matrix product beside FLINT's, for `make benchmark`.

use std::mem::MaybeUninit;

use cpu_time::ProcessTime;
use flint3_sys as ffi;
use rug::Float;
use serde_json::{Value, json};

use super::{Dyadic, Kernel, Matrix, exponent_of, limbs_for};

/// The shortest of some runs, in nanoseconds of CPU time for each multiply-add.
fn time(size: usize, mut product: impl FnMut()) -> f64 {
    let run = |_| {
        let start = ProcessTime::now();
        product();
        start.elapsed().as_secs_f64()
    };
    1e9 * (0..9).map(run).fold(f64::INFINITY, f64::min) / size.pow(3) as f64
}

/// The time from the solver's own numbers and back, and the bits that are correct.
fn ours(size: usize, bits: u32) -> (f64, i64) {
    let floats: Vec<_> = (0..size * size).map(|k| Float::with_val(bits, k + 2).sqrt()).collect();
    let top = floats.iter().map(exponent_of).max().unwrap_or(0);
    let (entries, limbs) =
        (Dyadic::rounded(&floats, top - i64::from(bits)), limbs_for(bits.into()));
    let mut square = Dyadic::default();
    let nanoseconds = time(size, || {
        let [a, b] = [(); 2].map(|()| {
            Matrix::build((size, size), limbs, entries.magnitude() + 1, |i, j, entry| {
                entry.set(&entries.values[i * size + j], entries.exponent);
            })
        });
        let product = a.transposed().transposed_times(&b, limbs);
        square.exponent = product.unit();
        square.values.clear();
        for i in 0..size {
            square.values.extend((0..size).map(|j| product.integer(i, j, 0)));
        }
    });
    let error = |i: usize| {
        let term = |k| entries.float(i * size + k, 3 * bits) * entries.float(k * size + i, bits);
        exponent_of(&(0..size).fold(square.float(i * size + i, 3 * bits), |rest, k| rest - term(k)))
    };
    (nanoseconds, square.magnitude() - (0..size).map(error).max().unwrap_or(0))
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
    let (kernel, flint) = (Kernel::current().name(), flint(size, bits));
    json!({"kernel": kernel, "ours": ours, "correct_bits": correct_bits, "flint": flint})
}
