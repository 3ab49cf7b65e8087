//! Positive semidefinite matrices (spec/claims.md, "Matrices").

use std::{cmp::Ordering, collections::BTreeMap};

use crate::exact::{Field, Monomial, Number, Polynomial};
use crate::limits::{BALL_BITS, BLOCK_SIZE};
use crate::stored::{Element, Factored};
use crate::verdict::{Checked, Failure, Located, require, within};
use crate::{flint::Ball, price, work::spend};

/// A matrix proved positive semidefinite. Only `verify` makes one.
pub(crate) struct PositiveSemidefinite {
    upper: BTreeMap<(usize, usize), Number>,
}

impl PositiveSemidefinite {
    /// Proves `X` positive definite and multiplies out `B X Bᵀ`.
    pub fn verify(stored: &Factored, field: &Field) -> Checked<Self> {
        within("the block size", stored.b.len().max(stored.x.len()), BLOCK_SIZE)?;
        let x = read_x(&stored.x, field)?;
        let b = read_b(&stored.b, x.len(), field)?;
        prove_positive_definite(&x)?;
        Ok(Self { upper: multiply_out(&b, &x) })
    }

    /// The non-zero entries (i, j) with i ≤ j.
    pub fn upper(&self) -> &BTreeMap<(usize, usize), Number> {
        &self.upper
    }

    /// The non-zero entries of the whole matrix, as (i, j, value).
    pub fn entries(&self) -> Vec<(usize, usize, &Number)> {
        let mut entries = Vec::new();
        for (&(i, j), value) in &self.upper {
            entries.push((i, j, value));
            if i != j {
                entries.push((j, i, value));
            }
        }
        entries
    }

    /// The sum of `M_ij monomial(i, j)` over all i and j.
    pub fn form(&self, monomial: impl Fn(usize, usize) -> Monomial) -> Polynomial {
        self.entries().into_iter().map(|(i, j, value)| (monomial(i, j), value.clone())).collect()
    }
}

/// A symmetric matrix, as its rows up to the diagonal.
type Triangle = Vec<Vec<Number>>;
/// The rows of a matrix that are not empty, by their index, each as a list of (column, value).
type SparseRows = BTreeMap<usize, Vec<(usize, Number)>>;

/// Step 2.
fn read_x(stored: &[Vec<Element>], field: &Field) -> Checked<Triangle> {
    let mut x = Vec::new();
    for (i, row) in stored.iter().enumerate() {
        require!(row.len() == i + 1, "row {i} of X has {} entries", row.len());
        x.push(field.numbers(row).at(format_args!("row {i} of X"))?);
    }
    Ok(x)
}

/// Step 3.
fn read_b(stored: &[Vec<(u32, Element)>], columns: usize, field: &Field) -> Checked<SparseRows> {
    let mut b = SparseRows::new();
    for (i, row) in stored.iter().enumerate() {
        let ascending = row.is_sorted_by(|(left, _), (right, _)| left < right);
        let inside = row.iter().all(|(column, _)| (*column as usize) < columns);
        require!(ascending && inside, "row {i} of B has a column out of order or out of range");
        for (column, value) in row {
            let value = field.number(value).at(format_args!("row {i} of B"))?;
            b.entry(i).or_default().push((*column as usize, value));
        }
    }
    Ok(b)
}

/// The non-zero entries (i, j) of `B X Bᵀ` with i ≤ j.
fn multiply_out(b: &SparseRows, x: &Triangle) -> BTreeMap<(usize, usize), Number> {
    let x_at = |k: usize, l: usize| &x[k.max(l)][k.min(l)];
    let mut upper = BTreeMap::new();
    for (&i, row_i) in b {
        // Entry (i, j) is row i of B X times row j of B.
        let mut row_of_bx = Vec::new();
        for l in 0..x.len() {
            row_of_bx.push(Number::dot(row_i.iter().map(|(k, b_ik)| (b_ik, x_at(*k, l)))));
        }
        for (&j, row_j) in b.range(i..) {
            spend(price::NEW_ENTRY);
            let entry = Number::dot(row_j.iter().map(|(l, b_jl)| (b_jl, &row_of_bx[*l])));
            if !entry.is_zero() {
                upper.insert((i, j), entry);
            }
        }
    }
    upper
}

/// What a factorisation in balls shows. A pivot is named by its index.
enum Pivots {
    AllPositive,
    Negative(usize),
    Undecided(usize),
}

/// Step 4.
fn prove_positive_definite(x: &Triangle) -> Checked<()> {
    let mut bits = 128;
    let bad_pivot = loop {
        match ldl_in_balls(x, bits) {
            Pivots::AllPositive => return Ok(()),
            Pivots::Undecided(_) if bits < BALL_BITS => bits *= 2,
            // The remaining arms only choose how to refuse the matrix.
            Pivots::Negative(i) => break i,
            Pivots::Undecided(i) if exact_pivot(x, i).is_zero() => break i,
            Pivots::Undecided(i) => {
                let limit = format!("the limit of {BALL_BITS} bits of precision");
                return Err(Failure::Declined(format!("pivot {i} of X is past {limit}")));
            }
        }
    };
    Err(Failure::Rejected(format!("X is not positive definite at pivot {bad_pivot}")))
}

/// Factors `X = L D Lᵀ` in balls, a row at a time, up to the first pivot not proved positive.
fn ldl_in_balls(x: &Triangle, bits: u32) -> Pivots {
    // `l[i]` is row i of L without its diagonal 1, and `d[i]` is pivot i.
    let (mut l, mut d): (Vec<Vec<Ball>>, Vec<Ball>) = (Vec::new(), Vec::new());
    for (i, row) in x.iter().enumerate() {
        spend(price::cholesky_row(i, bits));
        // (L D)_ij = X_ij - Σ (L D)_ik L_jk, with the sum over k < j. For j = i this is D_i.
        let mut row_of_ld = Vec::new();
        for j in 0..i {
            row_of_ld.push(row[j].ball(bits).minus_dot(&row_of_ld, &l[j], bits));
        }
        // L_ij = (L D)_ij / D_j.
        l.push((0..i).map(|j| row_of_ld[j].div(&d[j], bits)).collect());
        let pivot = row[i].ball(bits).minus_dot(&row_of_ld, &l[i], bits);
        match pivot.sign() {
            Some(Ordering::Greater) => d.push(pivot),
            Some(_) => return Pivots::Negative(i),
            None => return Pivots::Undecided(i),
        }
    }
    Pivots::AllPositive
}

/// One pivot by exact elimination, where those before it are known to be positive.
fn exact_pivot(x: &Triangle, last: usize) -> Number {
    let mut x = x[..=last].to_vec();
    for k in 0..last {
        // Column k from the diagonal down, so that X_jk is `column[j - k]`.
        let column: Vec<Number> = x[k..].iter().map(|row| row[k].clone()).collect();
        for i in k + 1..=last {
            let factor = -&(&x[i][k] / &x[k][k]);
            for j in k + 1..=i {
                x[i][j] += &(&factor * &column[j - k]);
            }
        }
    }
    x[last][last].clone()
}
