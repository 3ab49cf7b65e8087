//! Positive semidefinite matrices (spec/claims.md, "Matrices").

use std::{cmp::Ordering, collections::BTreeMap};

use crate::{flint::Ball, prelude::*, singular};

/// A matrix proved positive semidefinite. Only [`Factored::verify`] makes one.
pub(crate) struct PositiveSemidefinite {
    /// The non-zero entries (i, j) with i ≤ j.
    upper: BTreeMap<(usize, usize), Number>,
}

impl Factored {
    /// Proves `X` positive definite and multiplies out `B X Bᵀ`.
    pub(crate) fn verify(&self, field: &Field) -> Checked<PositiveSemidefinite> {
        within("the block size", self.b.len().max(self.x.len()), limits::BLOCK_SIZE)?;
        let mut x = Vec::new();
        for (i, row) in self.x.iter().enumerate() {
            require!(row.len() == i + 1, "row {i} of X has {} entries", row.len());
            x.push(field.numbers(row).at(format_args!("row {i} of X"))?);
        }
        let mut b = Vec::new();
        for (i, row) in self.b.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            let ordered = row.is_sorted_by(|left, right| left.0 < right.0);
            let inside = row.iter().all(|entry| (entry.0 as usize) < x.len());
            require!(ordered && inside, "row {i} of B has a column out of order or out of range");
            let entries = row.iter().map(|(k, value)| Ok((*k as usize, field.number(value)?)));
            b.push((i, entries.collect::<Checked<Vec<_>>>().at(format_args!("row {i} of B"))?));
        }
        prove_positive_definite(&x)?;

        let mut upper = BTreeMap::new();
        for (place, (i, row)) in b.iter().enumerate() {
            let times_x = |l| Number::dot(row.iter().map(|(k, c)| (c, &x[*k.max(&l)][*k.min(&l)])));
            let row_of_bx: Vec<_> = (0..x.len()).map(times_x).collect();
            for (j, other) in &b[place..] {
                spend(limits::STORED_ENTRY);
                upper.insert((*i, *j), Number::dot(other.iter().map(|(k, c)| (c, &row_of_bx[*k]))));
            }
        }
        upper.retain(|_, entry| !entry.is_zero());
        Ok(PositiveSemidefinite { upper })
    }
}

impl PositiveSemidefinite {
    pub fn upper(&self) -> &BTreeMap<(usize, usize), Number> {
        &self.upper
    }

    /// The sum of `M[i][j] monomial(i, j)` over all (i, j) that are given a monomial.
    pub fn form(&self, monomial: impl Fn(usize, usize) -> Option<Monomial>) -> Polynomial {
        let terms = self.upper.iter().flat_map(|(&(i, j), entry)| {
            let mirrored = if i == j { None } else { monomial(j, i) };
            monomial(i, j).into_iter().chain(mirrored).map(|monomial| (monomial, entry.clone()))
        });
        terms.collect()
    }
}

fn prove_positive_definite(x: &[Vec<Number>]) -> Checked<()> {
    let mut bits = 128;
    while let Err((pivot, sign)) = cholesky(x, bits) {
        require!(sign.is_none(), "X is not positive definite at pivot {pivot}");
        if bits >= limits::BALL_BITS {
            return Err(singular::explain(x, pivot));
        }
        bits *= 2;
    }
    Ok(())
}

/// Cholesky's factorisation `L D Lᵀ` in balls. Gives the first pivot that is not proved positive.
fn cholesky(x: &[Vec<Number>], bits: u32) -> Result<(), (usize, Option<Ordering>)> {
    let words = bits as usize / 64;
    let (mut l, mut d): (Vec<Vec<Ball>>, Vec<Ball>) = (Vec::new(), Vec::new());
    for (i, row) in x.iter().enumerate() {
        spend(i * i * words * words.isqrt() / 4);
        let mut row_of_ld = Vec::new();
        for j in 0..i {
            row_of_ld.push(row[j].ball(bits).minus_dot(&row_of_ld, &l[j], bits));
        }
        l.push((0..i).map(|j| row_of_ld[j].div(&d[j], bits)).collect());
        d.push(row[i].ball(bits).minus_dot(&row_of_ld, &l[i], bits));
        if d[i].sign() != Some(Ordering::Greater) {
            return Err((i, d[i].sign()));
        }
    }
    Ok(())
}
