//! The limits past which a certificate is declined. None of them bears on soundness.

use std::{cell::Cell, panic};

use crate::verdict::{Checked, Failure};

/// Bytes in a certificate.
pub const FILE_BYTES: usize = 1 << 32;
/// Bits in a stored numerator or denominator.
pub const INTEGER_BITS: usize = 1 << 20;
/// Degree of the number field.
pub const FIELD_DEGREE: usize = 20;
/// Bits in a numerator or denominator that describes the number field.
pub const FIELD_BITS: usize = 4096;
/// Degree `d` of a three-point function.
pub const THREE_POINT_DEGREE: usize = 48;
/// Degree of any other polynomial, and number of interpolation nodes.
pub const DEGREE: usize = 256;
/// Rows or columns of a matrix.
pub const BLOCK_SIZE: usize = 8192;
/// Variables of a polynomial to minimise.
pub const VARIABLES: usize = 64;
/// Bits of precision in ball arithmetic.
pub const BALL_BITS: u32 = 1 << 14;

/// Every file may cost `FREE_WORK + WORK_PER_BYTE * size`; a unit is a few nanoseconds.
const FREE_WORK: usize = 1 << 29;
const WORK_PER_BYTE: usize = 1 << 14;
/// The price of a new term or matrix entry, set so high that the allowance bounds memory too.
pub(crate) const STORED_ENTRY: usize = 1024;

thread_local! {
    static WORK_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct OutOfWork;

pub(crate) fn within(what: &str, value: usize, limit: usize) -> Checked<()> {
    if value > limit {
        return Err(Failure::Declined(format!("{what} is {value}, past the limit of {limit}")));
    }
    Ok(())
}

/// Runs a check on the work allowance of a file of this size.
pub(crate) fn metered<T>(bytes: usize, check: impl FnOnce() -> Checked<T>) -> Checked<T> {
    WORK_LEFT.set(WORK_PER_BYTE.saturating_mul(bytes).saturating_add(FREE_WORK));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(check));
    WORK_LEFT.set(usize::MAX);
    outcome.unwrap_or_else(|cause| {
        let reason = match cause.is::<OutOfWork>() {
            true => format!("the check is past the limit of work for a file of {bytes} bytes"),
            false => "internal error: please report this file".into(),
        };
        Err(Failure::Declined(reason))
    })
}

/// Pays for work in advance. Unwinding to `metered` keeps error paths out of the arithmetic.
pub(crate) fn spend(work: usize) {
    match WORK_LEFT.get().checked_sub(work) {
        Some(left) => WORK_LEFT.set(left),
        None => panic::resume_unwind(Box::new(OutOfWork)),
    }
}
