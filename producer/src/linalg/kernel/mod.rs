//! The inner loops, in one back end for each kind of processor, and the choice among them.

#[allow(unsafe_code)]
mod fma;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod ifma;
mod portable;
#[cfg(test)]
mod tests;
mod tile;

use std::ops::Range;
use std::sync::LazyLock;

use super::doubles::Doubles;
use super::strip::{Montgomery, Residue, Strip};
use super::words::{Lanes, Rows};
use crate::error::{Error, Result};

/// The most rows times limbs in one call of [`Backend::multiply_limbs`]. More could overflow a word.
pub(super) const TERMS_PER_CARRY: usize = 1000;

/// The inner loops. Their results are the same from every back end.
pub(super) trait Backend: Copy {
    /// Runs plain loops with this back end's vectors. Only what is inlined gets them, so mark the
    /// closure `#[inline(always)]`.
    fn vectorised<T>(self, loops: impl FnOnce() -> T) -> T;

    /// Adds to `sums[lane]` the products of that lane of `a` with the lanes of `b`, row after row.
    /// Each product is rounded on its own. If the caller knows that nothing needs rounding, `EXACT`
    /// lets a back end fuse the product with the sum.
    fn add_products<const EXACT: bool>(self, a: &[Doubles], b: &[Doubles], sums: &mut [Doubles]);

    /// For each of these lanes of `a`, adds its products with all lanes of `b` over `count` rows to
    /// a run of words. Limb products below the last word are dropped, and each that straddles it
    /// loses its low half. Back ends may differ in the carries that they leave in the words.
    fn multiply_limbs(
        self,
        a: Rows<'_>,
        lanes: Range<usize>,
        b: Rows<'_>,
        count: usize,
        words: &mut [Lanes],
    );

    /// Sets `out` to the reduced sum of factors times strips. After every `BATCH` terms the sum so
    /// far is reduced, and enters the next batch times R.
    fn combine<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (Residue, &'a Strip)> + Clone,
        out: &mut Strip,
    );

    /// Sets `out` to the reduced sum of at most 16 lane-wise products.
    fn dot<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)> + Clone,
        out: &mut Strip,
    );
}

/// A back end that this processor can run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Kernel(Choice);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Choice {
    #[cfg(target_arch = "x86_64")]
    Ifma(ifma::Ifma),
    Fma(fma::Fma),
    Portable(portable::Portable),
}

/// Evaluates an expression with the kernel's back end.
macro_rules! dispatch {
    ($kernel:expr, $backend:ident => $call:expr) => {
        match $kernel.0 {
            #[cfg(target_arch = "x86_64")]
            Choice::Ifma($backend) => $call,
            Choice::Fma($backend) => $call,
            Choice::Portable($backend) => $call,
        }
    };
}

static REQUESTED: LazyLock<Result<Kernel>> = LazyLock::new(|| {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let name = variable("SHARPBOUND_KERNEL");
    if !name.is_empty() {
        Kernel::named(&name.to_string_lossy())
    } else if !variable("SHARPBOUND_PORTABLE").is_empty() {
        Ok(Kernel::PORTABLE)
    } else {
        Ok(Kernel::available()[0])
    }
});

impl Kernel {
    /// The back ends of all processors.
    const NAMES: [&str; 4] = ["ifma", "avx2", "neon", "portable"];
    const PORTABLE: Self = Self(Choice::Portable(portable::Portable));

    /// The back ends of this processor, the fastest first.
    fn available() -> Vec<Self> {
        let mut choices = Vec::new();
        #[cfg(target_arch = "x86_64")]
        choices.extend(ifma::Ifma::detect().map(Choice::Ifma));
        choices.extend(fma::Fma::detect().map(Choice::Fma));
        choices.push(Self::PORTABLE.0);
        choices.into_iter().map(Self).collect()
    }

    /// The one that the environment asks for, or else the fastest.
    pub fn requested() -> Result<Self> {
        REQUESTED.clone()
    }

    /// The one in use. A request that cannot be met is reported before any work starts.
    pub fn current() -> Self {
        *REQUESTED.as_ref().unwrap_or(&Self::PORTABLE)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Choice::Ifma(_) => "ifma",
            Choice::Fma(_) => fma::NAME,
            Choice::Portable(_) => "portable",
        }
    }

    fn named(name: &str) -> Result<Self> {
        let available = Self::available();
        if let Some(kernel) = available.iter().find(|kernel| kernel.name() == name) {
            return Ok(*kernel);
        }
        let fault = if Self::NAMES.contains(&name) {
            "which this processor cannot run"
        } else {
            "which is not the name of a kernel"
        };
        let names: Vec<_> = available.into_iter().map(Self::name).collect();
        let names = names.join(", ");
        Err(Error::Input(format!("SHARPBOUND_KERNEL is {name:?}, {fault}; choose from: {names}")))
    }
}

/// [`Backend::vectorised`] with the kernel in use.
#[inline(always)]
pub(crate) fn vectorised<T>(loops: impl FnOnce() -> T) -> T {
    Kernel::current().vectorised(loops)
}

/// [`Backend::add_products`] with the kernel in use, for any doubles.
pub(crate) fn add_products(a: &[Doubles], b: &[Doubles], sums: &mut [Doubles]) {
    Kernel::current().add_products::<false>(a, b, sums);
}

impl Backend for Kernel {
    #[inline(always)]
    fn vectorised<T>(self, loops: impl FnOnce() -> T) -> T {
        dispatch!(self, backend => backend.vectorised(loops))
    }

    #[inline(never)]
    fn add_products<const EXACT: bool>(self, a: &[Doubles], b: &[Doubles], sums: &mut [Doubles]) {
        dispatch!(self, backend => backend.add_products::<EXACT>(a, b, sums));
    }

    fn multiply_limbs(
        self,
        a: Rows<'_>,
        lanes: Range<usize>,
        b: Rows<'_>,
        count: usize,
        words: &mut [Lanes],
    ) {
        dispatch!(self, backend => backend.multiply_limbs(a, lanes, b, count, words));
    }

    #[inline(always)]
    fn combine<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (Residue, &'a Strip)> + Clone,
        out: &mut Strip,
    ) {
        dispatch!(self, backend => backend.combine(modulus, terms, out));
    }

    #[inline(always)]
    fn dot<'a>(
        self,
        modulus: &Montgomery,
        terms: impl Iterator<Item = (&'a Strip, &'a Strip)> + Clone,
        out: &mut Strip,
    ) {
        dispatch!(self, backend => backend.dot(modulus, terms, out));
    }
}
