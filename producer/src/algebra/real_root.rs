//! One real root of an irreducible integer polynomial.

use rug::{Float, Integer, Rational};

use super::enclose::enclose_roots;
use super::flint::{Ball, doubling};

/// A real algebraic number that is in no field yet.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    /// Irreducible over Q.
    pub(super) minimal: Vec<Integer>,
    /// The number of smaller real roots.
    pub(super) index: usize,
}

impl RealRoot {
    /// The root of one of these distinct irreducible polynomials that `enclose` converges to.
    pub(super) fn select(factors: &[Vec<Integer>], enclose: impl Fn(u32) -> Ball) -> Self {
        let only_match = |bits| {
            let (target, mut matches) = (enclose(bits), Vec::new());
            for minimal in factors {
                let roots = enclose_roots(minimal, bits).into_iter().enumerate();
                let near = roots.filter(|(_, root)| root.meets(&target));
                matches.extend(near.map(|(index, _)| Self { minimal: minimal.clone(), index }));
            }
            assert!(!matches.is_empty(), "the number is a root");
            matches.pop().filter(|_| matches.is_empty())
        };
        doubling(64).find_map(only_match).expect("the roots differ")
    }

    pub(super) fn enclose(&self, bits: u32) -> Ball {
        enclose_roots(&self.minimal, bits).swap_remove(self.index)
    }

    /// The degree of the minimal polynomial, and the bits in its longest coefficient.
    pub fn size(&self) -> (usize, usize) {
        let bits = self.minimal.iter().map(Integer::significant_bits).max().unwrap_or(0);
        (self.minimal.len() - 1, bits as usize)
    }

    pub fn to_float(&self, bits: u32) -> Float {
        self.enclose(bits).middle(bits)
    }

    /// The widest interval `[m, m + 1] / 2^k` that holds this irrational root and no other.
    pub(super) fn short_interval(&self) -> [Rational; 2] {
        let attempt = |bits: u32| {
            let roots: Vec<_> = enclose_roots(&self.minimal, bits).iter().map(Ball::ends).collect();
            let [own_low, own_high] = &roots[self.index];
            for k in 0..bits / 2 {
                let start = (own_low.clone() << k).floor();
                let (low, high) = (start.clone() >> k, (start + 1u32) >> k);
                let inside = roots.iter().filter(|[from, to]| *to >= low && *from <= high);
                if *own_high <= high && inside.count() == 1 {
                    return Some([low, high]);
                }
            }
            None
        };
        doubling(64).find_map(attempt).expect("the roots differ")
    }
}
