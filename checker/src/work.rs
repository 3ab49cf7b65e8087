//! The allowance of work (spec/format.md, "Limits"). Each step pays with `spend`.
//!
//! Running out declines the certificate, so nothing here bears on soundness.

use std::{cell::Cell, panic};

use crate::verdict::{Checked, Failure};

/// Every file may cost `FREE_WORK + WORK_PER_BYTE * size`; a unit is a few nanoseconds.
const FREE_WORK: usize = 1 << 29;
const WORK_PER_BYTE: usize = 1 << 14;

thread_local! {
    /// Outside a check, as in a program that writes certificates, work is not limited.
    static WORK_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct OutOfWork;

/// Pays for work. With too little left it unwinds to `with_allowance`, which keeps error paths
/// out of the arithmetic.
pub(crate) fn spend(price: usize) {
    match WORK_LEFT.get().checked_sub(price) {
        Some(left) => WORK_LEFT.set(left),
        None => panic::resume_unwind(Box::new(OutOfWork)),
    }
}

/// Runs a check on the allowance of a file of this size. Any panic declines the file.
pub(crate) fn with_allowance<T>(bytes: usize, check: impl FnOnce() -> Checked<T>) -> Checked<T> {
    WORK_LEFT.set(WORK_PER_BYTE.saturating_mul(bytes).saturating_add(FREE_WORK));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(check));
    WORK_LEFT.set(usize::MAX);
    let reason = match outcome {
        Ok(verdict) => return verdict,
        Err(cause) if cause.is::<OutOfWork>() => {
            format!("the check is past the limit of work for a file of {bytes} bytes")
        }
        Err(_) => "internal error: please report this file".into(),
    };
    Err(Failure::Declined(reason))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_spend_its_allowance_and_no_more() {
        let check = |price| {
            with_allowance(3, || {
                spend(price);
                Ok(())
            })
        };
        let allowance = (1 << 29) + 3 * (1 << 14);
        assert_eq!(check(allowance), Ok(()));
        let reason = "the check is past the limit of work for a file of 3 bytes";
        assert_eq!(check(allowance + 1), Err(Failure::Declined(reason.into())));
    }

    #[test]
    fn a_panic_declines_the_file() {
        let outcome: Checked<()> = with_allowance(0, || panic!("a fault in the checker"));
        let reason = "internal error: please report this file";
        assert_eq!(outcome, Err(Failure::Declined(reason.into())));
    }
}
