//! The real roots of a polynomial over a number field.

use rug::Integer;
use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};

use super::enclose::enclose_roots;
use super::extension::Extension;
use super::flint::{self, Ball};
use super::linear::multiples;
use super::numbers::{common_denominator, generator, height, integral, scaled};
use super::real_root::RealRoot;

fn dense(p: &Polynomial) -> Vec<Number> {
    assert!(p.terms().keys().all(|monomial| monomial.exponents().len() <= 1));
    let coefficient = |k| p.terms().get(&Monomial::new([k])).cloned().unwrap_or_default();
    (0..=p.degree()).map(coefficient).collect()
}

/// The product of the conjugates of p, up to a constant.
fn norm(p: &[Number], field: &Field) -> Vec<Integer> {
    if let Some(rational) = p.iter().map(Number::rational).collect::<Option<Vec<_>>>() {
        return integral(&rational);
    }
    let (degree, a) = (field.degree(), generator(field));
    let matrices: Vec<_> = p.iter().map(|c| multiples(c, &a, degree)).collect();
    let scale = common_denominator(matrices.iter().flatten().flatten());
    let entry = |i: usize, j: usize| {
        scaled(&matrices.iter().map(|matrix| matrix[i][j].clone()).collect::<Vec<_>>(), &scale)
    };
    let rows: Vec<_> = (0..degree).map(|i| (0..degree).map(|j| entry(i, j)).collect()).collect();
    flint::determinant(&rows)
}

/// Every real root of a non-zero p in the range. A root of a conjugate of p, or one outside the
/// range, is among them only if intervals of twice the data's length cannot rule it out.
fn candidates(p: &[Number], range: Option<[&Number; 2]>, field: &Field) -> Vec<RealRoot> {
    let data = p.iter().chain(range.into_iter().flatten());
    let enough = 2 * height(data.flat_map(Number::coefficients)) + 512;
    let ends_height = height(range.into_iter().flatten().flat_map(Number::coefficients));
    let plausible = |polynomial: &[Integer], bits: u32| -> Vec<usize> {
        let coefficients: Vec<_> = p.iter().map(|c| Ball::of_number(c, bits)).collect();
        let ends = range.map(|ends| ends.map(|end| Ball::of_number(end, bits)));
        let mut indices = Vec::new();
        for (index, root) in enclose_roots(polynomial, bits).iter().enumerate() {
            let is_outside = |[low, high]: &[Ball; 2]| root.is_below(low) || high.is_below(root);
            if !ends.as_ref().is_some_and(is_outside)
                && root.horner(&coefficients, bits).holds_zero()
            {
                indices.push(index);
            }
        }
        indices
    };
    let mut found = Vec::new();
    // Factoring is the dear step, and a tall part with no root here is spared it.
    for part in flint::squarefree_parts(&norm(p, field)) {
        if plausible(&part, 128).is_empty() {
            continue;
        }
        for minimal in flint::factors(&part) {
            if !plausible(&minimal, 128).is_empty() {
                // Liouville's inequality keeps the root about this far from a rational end.
                let size = minimal.iter().map(Integer::significant_bits).max().unwrap_or(0);
                let enough = enough.max(2 * size + minimal.len() as u32 * ends_height);
                let root = |index| RealRoot { minimal: minimal.clone(), index };
                found.extend(plausible(&minimal, enough).into_iter().map(root));
            }
        }
    }
    found
}

/// The distinct real roots of a non-zero univariate p, in the closed range if one is given, in no
/// particular order. Balls chose them, so test one exactly after adjoining it.
pub(crate) fn isolate_roots(
    p: &Polynomial,
    range: Option<[&Number; 2]>,
    field: &Field,
) -> Vec<RealRoot> {
    candidates(&dense(p), range, field)
}

/// Divides by `x - root` as often as possible, and says whether it could.
fn remove_root(p: &mut Vec<Number>, root: &Number) -> bool {
    let length = p.len();
    loop {
        let mut quotient = p.clone();
        for k in (1..quotient.len()).rev() {
            let carry = &quotient[k] * root;
            quotient[k - 1] += &carry;
        }
        if !quotient.remove(0).is_zero() {
            return p.len() < length;
        }
        *p = quotient;
    }
}

/// The distinct roots of a univariate p in the closed interval, ascending, in a field that holds
/// them all. `None` if that field is past the checker's limits, or if p is zero.
pub(crate) fn real_roots(
    p: &Polynomial,
    low: &Number,
    high: &Number,
    field: &Field,
) -> Option<(Extension, Vec<Number>)> {
    if p.is_zero() {
        return None;
    }
    let (mut p, mut extension) = (dense(p), Extension::trivial(field));
    let mut roots: Vec<_> = [low, high].into_iter().cloned().collect();
    roots.retain(|end| low <= high && remove_root(&mut p, end));
    for candidate in candidates(&p, Some([low, high]), field) {
        let root = extension.absorb(&candidate, &mut roots)?;
        let value =
            p.iter().rev().fold(Number::default(), |sum, c| &sum * &root + &extension.embed(c));
        if value.is_zero() && extension.embed(low) < root && root < extension.embed(high) {
            roots.push(root);
        }
    }
    roots.sort();
    Some((extension, roots))
}
