//! The solutions of a sparse homogeneous linear system over a number field.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;
use sharpbound_check::exact::{Field, Number};

use super::flint;
use super::lattice::Rows;
use super::linear::{multiples, working_degree};
use super::numbers::{element, generator, integral};

/// A vector as its (index, value) pairs, ascending and not zero.
pub(crate) type Sparse = Vec<(usize, Number)>;

/// The entries past which a tall system is first made square.
const DENSE_ENTRIES: usize = 1 << 21;

/// The greatest prime below 2^28, so that the product of two residues fits a word.
const PRIME: u32 = (1 << 28) - 57;

/// Adds up the terms that share an index.
pub(crate) fn gathered(terms: impl IntoIterator<Item = (usize, Number)>) -> Sparse {
    let mut sums = BTreeMap::<usize, Number>::new();
    terms.into_iter().for_each(|(index, value)| *sums.entry(index).or_default() += &value);
    sums.into_iter().filter(|(_, value)| !value.is_zero()).collect()
}

/// A basis in echelon form. Each vector ends in a 1, at an index where all the others are 0, and
/// these indices ascend.
pub(crate) fn null_space(
    mut equations: Vec<Sparse>,
    unknowns: usize,
    field: &Field,
) -> Vec<Sparse> {
    let mut settled = remove_forced_zeros(&mut equations, unknowns);
    let coupled: BTreeSet<_> = equations.iter().flatten().map(|term| term.0).collect();
    let coupled: Vec<_> = coupled.into_iter().collect();
    for (index, _) in equations.iter_mut().flatten() {
        settled[*index] = true;
        *index = coupled.partition_point(|other| other < index);
    }
    let mut basis = Vec::new();
    if !shows_full_rank(&equations, coupled.len()) {
        if equations.len() > 2 * coupled.len() && equations.len() * coupled.len() > DENSE_ENTRIES {
            equations = normal_equations(&equations, coupled.len());
        }
        basis = dense_null_space(&equations, coupled.len(), field);
    }
    basis.iter_mut().flatten().for_each(|(index, _)| *index = coupled[*index]);
    basis.extend((0..unknowns).filter(|k| !settled[*k]).map(|k| vec![(k, 1.into())]));
    basis.sort_by_key(|vector| vector.last().map(|term| term.0));
    basis
}

/// An equation with one term makes its unknown zero. Says which unknowns went that way.
fn remove_forced_zeros(equations: &mut Vec<Sparse>, unknowns: usize) -> Vec<bool> {
    let (mut zero, mut before) = (vec![false; unknowns], usize::MAX);
    while equations.len() < before {
        before = equations.len();
        equations.retain_mut(|equation| {
            equation.retain(|term| !zero[term.0]);
            if let [(index, _)] = equation[..] {
                zero[index] = true;
            }
            equation.len() > 1
        });
    }
    zero
}

/// Whether `AᵀA` is regular modulo a prime. If so, only zero solves the equations.
fn shows_full_rank(equations: &[Sparse], unknowns: usize) -> bool {
    if equations.len() < unknowns {
        return false;
    }
    let mut normal = vec![0; unknowns * unknowns];
    for equation in equations {
        let terms = equation.iter().map(|(index, value)| Some((*index, residue(value)?)));
        let Some(terms) = terms.collect::<Option<Vec<_>>>() else { return false };
        for (i, a) in &terms {
            for (j, b) in &terms {
                let sum = &mut normal[i * unknowns + j];
                *sum = (*sum + a * b) % u64::from(PRIME);
            }
        }
    }
    flint::rank_modulo(unknowns, &normal, PRIME.into()) == unknowns
}

/// `None` for an irrational number, and if the prime divides the denominator.
fn residue(value: &Number) -> Option<u64> {
    let [rational] = value.coefficients() else { return None };
    let inverse = rational.denom().clone().invert(&PRIME.into()).ok()?;
    Some((inverse * rational.numer()).mod_u(PRIME).into())
}

/// `AᵀA`, which over a real field has the null space of `A`.
fn normal_equations(equations: &[Sparse], unknowns: usize) -> Vec<Sparse> {
    let mut rows = vec![BTreeMap::<usize, Number>::new(); unknowns];
    for equation in equations {
        for (i, a) in equation {
            equation.iter().for_each(|(j, b)| *rows[*i].entry(*j).or_default() += &(a * b));
        }
    }
    rows.into_iter().map(gathered).collect()
}

/// Works over Q, with an unknown for each power of the generator.
fn dense_null_space(equations: &[Sparse], unknowns: usize, field: &Field) -> Vec<Sparse> {
    let degree = working_degree(equations.iter().flatten().map(|term| &term.1), field);
    let a = generator(field);
    let expand = |equation: &Sparse| -> Rows {
        let mut rows = vec![vec![Rational::new(); unknowns * degree]; degree];
        for (index, value) in equation {
            for (column, multiple) in (index * degree..).zip(multiples(value, &a, degree)) {
                rows.iter_mut().zip(multiple).for_each(|(row, c)| row[column] = c);
            }
        }
        rows.iter().map(|row| integral(row)).collect()
    };
    let (form, scale) = flint::echelon_form(&equations.iter().flat_map(expand).collect::<Rows>());
    let pivot = |rows: &[Vec<_>]| Some(rows[0].iter().position(|x| *x != 0)? / degree);
    let pivots: Vec<_> = form.chunks(degree).filter_map(pivot).collect();
    let solution = |free: usize| {
        let entries = form.chunks(degree).map(|rows| {
            let coordinate = |row: &Vec<_>| -Rational::from((&row[free * degree], &scale));
            element(&rows.iter().map(coordinate).collect::<Vec<_>>(), field)
        });
        gathered(pivots.iter().copied().zip(entries).chain([(free, 1.into())]))
    };
    (0..unknowns).filter(|k| pivots.binary_search(k).is_err()).map(solution).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forced_coupled_and_absent_unknowns_are_told_apart() {
        let (field, numbers) = crate::input::numbers(&["sqrt(2)", "2"]).unwrap();
        let (one, root, two) = (Number::from(1), numbers[0].clone(), numbers[1].clone());
        let equations = vec![
            vec![(0, one.clone()), (1, one.clone()), (3, root.clone())],
            vec![(0, two.clone())],
            vec![(1, root.clone()), (3, two)],
        ];
        let expected = vec![vec![(2, one.clone())], vec![(1, -&root), (3, one)]];
        assert_eq!(null_space(normal_equations(&equations, 4), 4, &field), expected);
        assert_eq!(null_space(equations, 4, &field), expected);
    }

    #[test]
    fn the_prime_shows_only_a_rank_that_is_full() {
        let field = crate::algebra::rationals();
        let system = |last: Number| {
            vec![vec![(0, 1.into()), (1, (1, 3).into())], vec![(0, 3.into()), (1, last)]]
        };
        assert!(shows_full_rank(&system(2.into()), 2));
        assert_eq!(null_space(system(1.into()), 2, &field).len(), 1);
        for unlucky in [Number::from(PRIME + 1), (1, PRIME).into()] {
            assert!(!shows_full_rank(&system(unlucky.clone()), 2));
            assert!(null_space(system(unlucky), 2, &field).is_empty());
        }
    }
}
