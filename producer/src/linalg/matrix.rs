//! Fixed-point matrices: their storage, and the conversion of entries.

use rayon::prelude::*;
use rug::integer::Order;
use rug::{Float, Integer};
use smallvec::SmallVec;

use super::doubles::{self, Doubles};
use super::kernel::vectorised;
use super::words::{self, HALF, LANES, Lanes, Rows};
use super::{LIMB_BITS, LIMB_MASK};

/// A matrix of doubles is scaled as if it had an entry of this size, so that the scale is finite.
const TINY: f64 = 1e-200;

/// A matrix whose entries are `2^exponent` times a fraction in [-1/2, 1/2) of `limbs` limbs.
///
/// All entries share the exponent, so the caller scales rows and columns to similar sizes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) limbs: usize,
    pub(super) exponent: i64,
    /// Sixteen columns each, in the layout that the product reads.
    pub(super) panels: Vec<Vec<Lanes>>,
}

/// An entry that is being written. It is zero unless set.
pub(crate) struct Entry<'a> {
    limbs: &'a mut [Lanes],
    stride: usize,
    lane: usize,
    matrix_exponent: i64,
}

impl Entry<'_> {
    /// Sets the entry to `value * 2^exponent`, within one unit of its last limb.
    pub fn set(self, value: &Integer, exponent: i64) {
        self.set_digits(value.is_negative(), value.as_limbs(), exponent);
    }

    /// The same for a sign and a magnitude, least significant digit first.
    #[inline]
    pub fn set_digits(self, negative: bool, digits: &[u64], exponent: i64) {
        let digit = |index: i64| digits.get(index as usize).copied().unwrap_or(0);
        let sign = if negative { LIMB_MASK } else { 0 };
        let (mut position, mut place) = (self.matrix_exponent - exponent, 0);
        while let Some(limb) = self.limbs.get_mut(place) {
            position -= LIMB_BITS;
            let (index, shift) = (position >> 6, position & 63);
            let bits = digit(index) >> shift | digit(index + 1) << 1 << (63 - shift);
            limb.0[self.lane % LANES] = (bits as i64 & LIMB_MASK) ^ sign;
            place += self.stride;
        }
        self.limbs[0].0[self.lane] ^= HALF;
    }

    #[inline]
    pub fn set_float(self, value: &Float) {
        if let Some((digits, exponent)) = value.get_significand().zip(value.get_exp()) {
            let digits = digits.as_limbs();
            self.set_digits(
                value.is_sign_negative(),
                digits,
                i64::from(exponent) - 64 * digits.len() as i64,
            );
        }
    }
}

/// The integer whose base-2^52 digits these are, top first, times `2^shift`. Negative numbers
/// are read in ones' complement, as [`Entry`] writes them.
pub(super) fn assemble(
    negative: bool,
    limbs: impl ExactSizeIterator<Item = i64>,
    shift: u32,
) -> Integer {
    // Gathering the digits on the stack leaves one allocation for all but very long numbers.
    let (sign, length) = (if negative { LIMB_MASK } else { 0 }, limbs.len() * LIMB_BITS as usize);
    let mut storage = SmallVec::<[u64; 24]>::from_elem(0, (shift as usize + length) / 64 + 2);
    let (digits, mut position) = (&mut storage[..], shift as usize + length);
    for limb in limbs {
        position -= LIMB_BITS as usize;
        let bits = ((limb & LIMB_MASK) ^ sign) as u64;
        digits[position / 64] |= bits << (position % 64);
        digits[position / 64 + 1] |= bits >> 1 >> (63 - position % 64);
    }
    let magnitude = Integer::from_digits(digits, Order::Lsf);
    if negative { -magnitude } else { magnitude }
}

fn zero_panel(rows: usize, limbs: usize) -> Vec<Lanes> {
    let mut panel = Vec::with_capacity(rows * limbs);
    panel.resize(rows, Lanes([HALF; LANES]));
    panel.resize(rows * limbs, Lanes::default());
    panel
}

/// The first rows of `source` become the lanes of `target`.
fn transpose_tile(source: &[Lanes], target: &mut [Lanes]) {
    for (lane, source) in source.iter().take(LANES).enumerate() {
        for (target, value) in target.iter_mut().zip(source.0) {
            target.0[lane] = value;
        }
    }
}

/// The greatest [`words::magnitude`] of a panel's rows.
fn magnitude(panel: &[Lanes], limbs: usize) -> i64 {
    vectorised(
        #[inline(always)]
        || {
            let mut greatest = -LIMB_BITS * limbs as i64;
            for words in panel.chunks_exact(limbs + 1) {
                greatest = greatest.max(words::magnitude(words));
            }
            greatest
        },
    )
}

impl Matrix {
    pub(super) fn zeros((rows, columns): (usize, usize), limbs: usize, exponent: i64) -> Self {
        let panels = (0..columns.div_ceil(LANES)).map(|_| zero_panel(rows, limbs)).collect();
        Self { rows, columns, limbs, exponent, panels }
    }

    pub(super) fn entry(&mut self, i: usize, j: usize) -> Entry<'_> {
        let limbs = &mut self.panels[j / LANES][i..];
        Entry { limbs, stride: self.rows, lane: j % LANES, matrix_exponent: self.exponent }
    }

    /// Calls `fill` for every entry. Each value must be below `2^(exponent - 1)` in size.
    pub fn build(
        (rows, columns): (usize, usize),
        limbs: usize,
        exponent: i64,
        fill: impl Fn(usize, usize, Entry<'_>) + Sync,
    ) -> Self {
        let panel = |index: usize| {
            let mut panel = zero_panel(rows, limbs);
            for i in 0..rows {
                for j in index * LANES..columns.min((index + 1) * LANES) {
                    let (limbs, lane) = (&mut panel[i..], j % LANES);
                    fill(i, j, Entry { limbs, stride: rows, lane, matrix_exponent: exponent });
                }
            }
            panel
        };
        let panels =
            (0..columns.div_ceil(LANES)).into_par_iter().with_max_len(1).map(panel).collect();
        Self { rows, columns, limbs, exponent, panels }
    }

    /// A square matrix from its panels of finite entries, times `2^exponent`.
    pub(super) fn from_doubles(size: usize, rows: &[Doubles], exponent: i64) -> Self {
        let top = libm::frexp(doubles::largest(rows).max(TINY)).1 + 1;
        let (scale, base) = (libm::ldexp(1.0, LIMB_BITS as i32 - top), (1u64 << LIMB_BITS) as f64);
        let panel = |rows: &[Doubles]| {
            let mut panel = zero_panel(size, 2);
            for (i, row) in rows.iter().enumerate() {
                for (lane, x) in row.0.iter().take(size).enumerate() {
                    let whole = (x * scale) as i64;
                    let rest = ((x * scale - whole as f64) * base) as i64;
                    panel[i].0[lane] = HALF + whole + (rest >> 63);
                    panel[size + i].0[lane] = rest & LIMB_MASK;
                }
            }
            panel
        };
        let panels = rows.chunks_exact(size).map(panel).collect();
        Self { rows: size, columns: size, limbs: 2, exponent: exponent + i64::from(top), panels }
    }

    pub(super) fn panel(&self, index: usize) -> Rows<'_> {
        Rows { data: &self.panels[index], stride: self.rows, limbs: self.limbs }
    }

    /// All entries are below `2^exponent()` in size, and after a product the largest is near it.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The exponent of a unit in the last limb.
    pub fn unit(&self) -> i64 {
        self.exponent - LIMB_BITS * self.limbs as i64
    }

    /// An entry in multiples of `2^(unit() - shift)`.
    pub fn integer(&self, i: usize, j: usize, shift: u32) -> Integer {
        let (limbs, lane) = (&self.panels[j / LANES][i..], j % LANES);
        let limb = |l: usize| limbs[l * self.rows].0[lane] ^ if l == 0 { HALF } else { 0 };
        assemble(limb(0) >= HALF, (0..self.limbs).map(limb), shift)
    }

    pub fn float(&self, i: usize, j: usize) -> Float {
        let bits = LIMB_BITS as u32 * self.limbs as u32;
        Float::with_val(bits, self.integer(i, j, 0)) << self.unit() as isize
    }

    /// An entry in multiples of `2^exponent()`, from its first two limbs.
    pub fn fraction(&self, i: usize, j: usize) -> f64 {
        let (limbs, lane) = (&self.panels[j / LANES][i..], j % LANES);
        let below = if self.limbs > 1 { limbs[self.rows].0[lane] } else { 0 };
        let unit = 1.0 / (1u64 << LIMB_BITS) as f64;
        ((limbs[0].0[lane] - HALF) as f64 + below as f64 * unit) * unit
    }

    pub fn transposed(&self) -> Self {
        let (rows, columns) = (self.columns, self.rows);
        let panel = |index: usize| {
            let mut panel = zero_panel(rows, self.limbs);
            for (limb, target) in panel.chunks_exact_mut(rows).enumerate() {
                for (source, target) in self.panels.iter().zip(target.chunks_mut(LANES)) {
                    transpose_tile(&source[limb * columns..][index * LANES..columns], target);
                }
            }
            panel
        };
        let panels = (0..columns.div_ceil(LANES)).into_par_iter().map(panel).collect();
        Self { rows, columns, panels, ..*self }
    }

    /// Overwrites the tiles below the diagonal ones of a square matrix with those above, transposed.
    pub(super) fn mirror_upper_blocks(&mut self) {
        let size = self.rows;
        for index in 0..self.panels.len() {
            let (panel, later) = self.panels[index..].split_first_mut().expect("it has this panel");
            panel.par_chunks_exact_mut(size).enumerate().for_each(|(limb, target)| {
                for (source, target) in later.iter().zip(target.chunks_mut(LANES).skip(index + 1)) {
                    transpose_tile(&source[limb * size + index * LANES..], target);
                }
            });
        }
    }

    /// The matrix of these carried words times `2^exponent`, shifted so that no limb is wasted.
    /// Each panel's rows follow one another, with `limbs + 1` words each.
    pub(super) fn from_words(
        size: (usize, usize),
        limbs: usize,
        exponent: i64,
        words: Vec<Vec<Lanes>>,
    ) -> Self {
        let (rows, columns) = size;
        let shift = -1 - words.iter().map(|panel| magnitude(panel, limbs)).max().unwrap_or(0);
        let panel = |words: Vec<Lanes>| {
            let mut panel = vec![Lanes::default(); rows * limbs];
            vectorised(
                #[inline(always)]
                || {
                    for (i, words) in words.chunks_exact(limbs + 1).enumerate() {
                        words::store(words, shift, &mut panel[i..], rows, limbs);
                    }
                },
            );
            panel
        };
        let panels = words.into_par_iter().map(panel).collect();
        Self { rows, columns, limbs, exponent: exponent - shift, panels }
    }
}
