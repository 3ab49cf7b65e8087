//! The polynomials of the two- and three-point bounds (spec/claims.md, "Polynomials").
//!
//! The three variables are the inner products u, v, t or, where stated, their elementary
//! symmetric polynomials e1, e2, e3.

use std::{array::from_fn, collections::BTreeMap};

use crate::prelude::*;

/// `r^(k/2) P_k^n(x / √r)` for k below `count`, where n ≥ 2.
fn scaled_gegenbauer(n: u32, x: &Polynomial, r: &Polynomial, count: usize) -> Vec<Polynomial> {
    let (n, mut p) = (n as usize, vec![Polynomial::constant(1), x.clone()]);
    for k in 2..count {
        let ratio = |numerator: usize| Number::from((numerator, k + n - 3));
        let (first, second) = (x * &ratio(2 * k + n - 4), r * &ratio(k - 1));
        p.push(&first * &p[k - 1] - &(&second * &p[k - 2]));
    }
    p.truncate(count);
    p
}

/// The Gegenbauer polynomials `P_k^dim` for k below `count`, with `P_k(1) = 1`. Needs dim ≥ 2.
pub fn gegenbauer(dim: u32, count: usize) -> Vec<Polynomial> {
    scaled_gegenbauer(dim, &Polynomial::variable(0), &Polynomial::constant(1), count)
}

/// The top left entries of `Y_k^dim` for k below `count`. Needs dim ≥ 3.
pub fn three_point_kernels(dim: u32, count: usize) -> Vec<Polynomial> {
    let [u, v, t] = from_fn(Polynomial::variable);
    let sine_squared = |x: &Polynomial| Polynomial::constant(1) - &(x * x);
    let norm = &sine_squared(&u) * &sine_squared(&v);
    scaled_gegenbauer(dim - 1, &(t - &(&u * &v)), &norm, count)
}

/// The average of `f` over the six orders of u, v, t, as a polynomial in e1, e2, e3.
pub fn symmetrize(f: &Polynomial) -> Polynomial {
    // With c the least exponent, u^(a+c) v^(b+c) t^c averages to e3^c (p_a p_b - p_(a+b)) / 6.
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (monomial, coefficient) in f.terms() {
        let mut exponents: [usize; 3] = from_fn(|variable| monomial.exponent(variable));
        exponents.sort_unstable();
        let [c, b, a] = exponents;
        let term = (Monomial::new([0, 0, c]), coefficient * &(1, 6).into());
        groups.entry((a - c, b - c)).or_default().push(term);
    }
    // The power sums p_k = u^k + v^k + t^k, by Newton's identities.
    let [e1, e2, e3] = from_fn(Polynomial::variable);
    let mut p = vec![Polynomial::constant(3), e1.clone(), &e1 * &e1 - &e2 - &e2];
    for k in 3..=f.degree() {
        p.push(&e1 * &p[k - 1] - &(&e2 * &p[k - 2]) + &(&e3 * &p[k - 3]));
    }
    let pair_sum = |(a, b): (usize, usize)| &p[a] * &p[b] - &p[a + b];
    groups.into_iter().map(|(ab, terms)| &pair_sum(ab) * &Polynomial::from_iter(terms)).sum()
}

/// `3 F(u, u, 1)`, where `F` is the average of `f` over the six orders of u, v, t.
pub fn on_pairs(f: &Polynomial) -> Polynomial {
    let terms = f.terms().iter().flat_map(|(monomial, coefficient)| {
        let [a, b, c] = from_fn(|variable| monomial.exponent(variable));
        [a + b, a + c, b + c].map(|power| (Monomial::new([power]), coefficient.clone()))
    });
    terms.collect()
}

/// `(1 + x)(cos - x)` in one of the variables: non-negative on [-1, cos].
pub fn interval_weight(variable: usize, cos: &Number) -> Polynomial {
    let x = Polynomial::variable(variable);
    &(Polynomial::constant(1) + &x) * &(Polynomial::constant(cos.clone()) - &x)
}

/// `s_0`, ..., `s_4` in e1, e2, e3: non-negative on triples with inner products at most `cos`.
pub fn triple_weights(cos: &Number) -> [Polynomial; 5] {
    let [u, v, t] = from_fn(Polynomial::variable);
    let [pu, pv, pt] = from_fn(|variable| interval_weight(variable, cos));
    let (one, uvt) = (Polynomial::constant(1), &(&u * &v) * &t);
    let determinant = one.clone() + &uvt + &uvt - &(&u * &u) - &(&v * &v) - &(&t * &t);
    let pairs = &pu * &pv + &(&pv * &pt) + &(&pu * &pt);
    [one, pu.clone() + &pv + &pt, pairs, &(&pu * &pv) * &pt, determinant].map(|s| symmetrize(&s))
}

/// The factors, in u, v, t, of the rows of a trivial, an alternating and a standard block.
pub fn block_generators() -> [Vec<Polynomial>; 3] {
    let [u, v, t] = from_fn(Polynomial::variable);
    let (u_v, u_t, v_t) = (u.clone() - &v, u - &t, v.clone() - &t);
    let second = Polynomial::default() - &(&t * &u_v) - &(&v * &u_t);
    [vec![Polynomial::constant(1)], vec![&(&u_v * &v_t) * &u_t], vec![u_v + &u_t, second]]
}

/// The monomials `e1^a e2^b e3^c`, by `a + 2b + 3c`, then by c, then by b.
pub fn invariant_monomials() -> impl Iterator<Item = Monomial> {
    let tails = |degree: usize| (0..=degree / 3).map(move |c| (degree - 3 * c, c));
    let with_tail = |(rest, c)| (0..=rest / 2).map(move |b| Monomial::new([rest - 2 * b, b, c]));
    (0..).flat_map(tails).flat_map(with_tail)
}
