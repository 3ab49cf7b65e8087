//! The basis of a face on which a block is rounded, and the block's entries there.
//!
//! It is the echelon basis, unless that is tall. Then its first few vectors, the *window*, are
//! mixed until they are short, and each later one gets the combination of them that makes it short.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rug::Float;
use sharpbound_check::exact::{Field, Number};

use crate::algebra::{Clearing, Sparse, gathered, height, solve, to_float};
use crate::linalg::Symmetric;
use crate::program::{Face, combination};

/// An entry of more bits makes a face tall. Digits seldom show such a face, and a code does.
const TALL_BITS: u32 = 256;
/// The window has this many vectors past the last index that the face does not keep. More of them
/// make `B` shorter but denser, and the core larger.
const WINDOW_MARGIN: usize = 8;
/// Lattice reduction is slow on a larger window.
const LARGEST_WINDOW: usize = 24;
/// As real numbers the window's weights are about `2^-FLAT_BITS`, so that the basis is as well
/// conditioned as the echelon one.
const FLAT_BITS: u32 = 8;

pub(super) fn is_tall(face: &Face) -> bool {
    let entries = face.vectors.iter().flatten().flat_map(|(_, value)| value.coefficients());
    height(entries) > TALL_BITS
}

pub(super) struct Basis<'a> {
    pub face: &'a Face,
    /// Past the window, vector k is 1 at the face's kept index k, and 0 at the later ones.
    pub vectors: Cow<'a, [Sparse]>,
    /// The numerical block, on all indices.
    x: &'a Symmetric,
    /// The window's rows of the block on this basis. The other entries are those of `x`.
    head: Vec<Vec<Float>>,
}

/// The weights on the window's echelon vectors, for each vector of the short basis.
fn short_weights(face: &Face, window: usize, dropped: &[usize], field: &Field) -> Vec<Vec<Number>> {
    let on_dropped = |vector: &Sparse| {
        let mut entries = vec![Number::default(); dropped.len()];
        for (index, value) in vector {
            if let Ok(place) = dropped.binary_search(index) {
                entries[place] = value.clone();
            }
        }
        entries
    };
    let tall: Vec<_> = face.vectors.iter().map(on_dropped).collect();
    let mut clearing = Clearing::new(&tall[..window], field);
    clearing.flatten(FLAT_BITS);
    [clearing.integral_combinations(), clearing.clear(&tall[window..])].concat()
}

/// The window's rows of the matrix that takes coordinates on the echelon basis to the short one.
fn inverse_rows(weights: &[Vec<Number>], window: usize, field: &Field) -> Vec<Vec<Number>> {
    let row = |l: usize| {
        let unit: Vec<_> = (0..window).map(|k| u8::from(k == l).into()).collect();
        let mut row = solve(&weights[..window], &unit, field).expect("the window has a basis");
        for later in &weights[window..] {
            let overlap: Number = row.iter().zip(later).map(|(a, b)| a * b).sum();
            row.push(-&overlap);
        }
        row
    };
    (0..window).map(row).collect()
}

impl<'a> Basis<'a> {
    pub fn echelon(face: &'a Face, x: &'a Symmetric) -> Self {
        Self { face, vectors: Cow::Borrowed(&face.vectors), x, head: Vec::new() }
    }

    pub fn short(face: &'a Face, x: &'a Symmetric, field: &Field) -> Self {
        let echelon = Self::echelon(face, x);
        let used: BTreeSet<_> = face.vectors.iter().flatten().map(|term| term.0).collect();
        let is_dropped = |index: &usize| face.kept.binary_search(index).is_err();
        let dropped: Vec<_> = used.into_iter().filter(is_dropped).collect();
        let Some(last) = dropped.last() else { return echelon };
        let window = face.kept.partition_point(|kept| kept < last) + WINDOW_MARGIN;
        let window = window.min(LARGEST_WINDOW).min(face.kept.len());

        let weights = short_weights(face, window, &dropped, field);
        let mut vectors = Vec::new();
        for (k, weights) in weights.iter().enumerate() {
            let own = (k >= window).then(|| (k, 1.into()));
            let weights = gathered(weights.iter().cloned().enumerate().chain(own));
            vectors.push(combination(&weights, &face.vectors));
        }
        let head = echelon.head_under(&inverse_rows(&weights, window, field));
        Self { vectors: Cow::Owned(vectors), head, ..echelon }
    }

    /// The first rows of `S X Sᵀ`, where `S` has these first rows and is the identity below them.
    fn head_under(&self, rows: &[Vec<Number>]) -> Vec<Vec<Float>> {
        let (bits, rank) = (self.precision(), self.vectors.len());
        let floats = |row: &Vec<Number>| row.iter().map(|x| to_float(x, bits)).collect();
        let rows: Vec<Vec<_>> = rows.iter().map(floats).collect();
        let mut head = Vec::new();
        for row in &rows {
            let entry = |j: usize| {
                let terms = row.iter().enumerate().map(|(i, s)| (s, self.entry(i, j)));
                Float::with_val(bits, Float::dot(terms))
            };
            let half: Vec<_> = (0..rank).map(entry).collect();
            let in_window =
                rows.iter().map(|row| Float::with_val(bits, Float::dot(row.iter().zip(&half))));
            head.push(in_window.chain(half[rows.len()..].iter().cloned()).collect());
        }
        head
    }

    /// How many vectors are mixed with each other.
    pub fn window(&self) -> usize {
        self.head.len()
    }

    /// An entry of the numerical block on this basis.
    pub fn entry(&self, i: usize, j: usize) -> &Float {
        match self.head.get(i.min(j)) {
            Some(row) => &row[i.max(j)],
            None => self.x.at(self.face.kept[i], self.face.kept[j]),
        }
    }

    pub fn precision(&self) -> u32 {
        self.x.entries.first().map_or(64, Float::prec)
    }
}
