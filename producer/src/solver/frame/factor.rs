//! A block as `L Lᵀ` plus a fixed diagonal, with the changes of `L` that Newton's method makes.

use rug::{Float, Integer};

use super::limbs::InLimbs;
use super::{Frame, Way};
use crate::linalg::{Dyadic, LIMB_BITS, Matrix, limbs_for, triangle_index};

/// The bits of `L` below its resolution, beyond those that the condition of `Z` magnifies. They
/// must exceed the bits to which Newton's method goes below it.
const MARGIN: i64 = 140;

/// `L` is held with the frame's scaling removed, as all matrices of a frame are.
pub(in crate::solver) struct Factor<'f> {
    frame: &'f Frame<'f>,
    way: &'f InLimbs,
    rank: usize,
    /// Row by row.
    entries: Dyadic,
    /// The indices at which the scaled block has `2^floor` on its diagonal besides.
    reserve: &'f [usize],
    floor: i64,
}

impl<'f> Factor<'f> {
    /// From the columns of a factor of the block in the frame. `condition` is the greatest of any
    /// block, since the error of one reaches them all. `None` unless the frame works in limbs.
    pub fn new(
        frame: &'f Frame<'f>,
        columns: &[Vec<f64>],
        reserve: &'f [usize],
        condition: i64,
    ) -> Option<Self> {
        let Way::Limbs(way) = &frame.way else { return None };
        // A floor below μ adds less to the gap than the directions that are dropped did.
        let (size, rank, floor) = (frame.size(), columns.len(), frame.scale - 1);
        let mut factor = Self { frame, way, rank, entries: Dyadic::default(), reserve, floor };
        if rank > 0 {
            let root = (Float::with_val(f64::MANTISSA_DIGITS, 1) << frame.scale as isize).sqrt();
            let largest = columns.iter().flatten().fold(0.0, |top: f64, x| top.max(x.abs()));
            let top = i64::from(libm::frexp(largest).1) + frame.scale / 2 + 3;
            let inside = Matrix::build((size, rank), 2, top, |i, k, entry| {
                entry.set_float(&(root.clone() * columns[k][i]));
            });
            let outside = way.leave_factor(&inside);
            let unit = floor - outside.exponent() - condition - MARGIN;
            factor.entries = factor.read(&outside).at_exponent(unit);
        }
        Some(factor)
    }

    fn read(&self, matrix: &Matrix) -> Dyadic {
        let places = 0..self.frame.size() * self.rank;
        let values = places.map(|place| matrix.integer(place / self.rank, place % self.rank, 0));
        Dyadic { values: values.collect(), exponent: matrix.unit() }
    }

    fn limbs(&self) -> usize {
        limbs_for(self.entries.magnitude() - self.entries.exponent + MARGIN / 2)
    }

    fn matrix(&self) -> Matrix {
        let (shape, top) = ((self.frame.size(), self.rank), self.entries.magnitude() + 1);
        Matrix::build(shape, self.limbs(), top, |i, k, entry| {
            entry.set(&self.entries.values[i * self.rank + k], self.entries.exponent);
        })
    }

    /// A change of the scaled `L` by `2^resolution` changes the block by about its floor.
    fn resolution(&self) -> i64 {
        self.floor - self.entries.magnitude()
    }

    /// The lower triangle of `L Lᵀ`.
    pub fn product(&self) -> Dyadic {
        let (size, scaling) = (self.frame.size(), &self.frame.scaling);
        if self.rank == 0 {
            let exponent = self.floor - 2 * scaling.largest_shift();
            return Dyadic { exponent, ..Dyadic::zeros(size * (size + 1) / 2) };
        }
        let rows = self.matrix().transposed();
        scaling.unscaled(&rows.transposed_times(&rows, self.limbs()))
    }

    /// The lower triangle of the block.
    pub fn block(&self) -> Dyadic {
        let mut block = self.product();
        for &i in self.reserve {
            let places = self.floor_at(i) - block.exponent;
            block.values[triangle_index(i, i)] += Integer::from(1) << places as isize;
        }
        block
    }

    /// The exponent of the fixed diagonal's entry at a reserved index.
    pub fn floor_at(&self, index: usize) -> i64 {
        self.floor - 2 * self.frame.scaling.shifts[index]
    }

    /// Makes the change of `L` that goes with a change of `y`, and gives the bits by which that is
    /// above the resolution.
    pub fn update(&mut self, dy: &Dyadic) -> i64 {
        if self.rank == 0 {
            return i64::MIN;
        }
        let dz = self.frame.data.slack(dy);
        let mut change =
            self.read(&self.way.inverse_times(&self.frame.scaling, &dz, &self.matrix()));
        // The block is to change by -(X dZ Z⁻¹ + Z⁻¹ dZ X) / 2, so L changes by -Z⁻¹ dZ L / 2.
        change.values.iter_mut().for_each(|value| *value *= -1);
        change.exponent -= 1;
        self.entries = self.entries.plus(&change.at_exponent(self.entries.exponent));
        change.magnitude() - self.resolution()
    }

    /// The rows of `L` without the scaling, and the resolution that serves them all.
    pub fn unscaled(&self) -> (Vec<Vec<Float>>, i64) {
        let (scaling, bits) = (&self.frame.scaling, (LIMB_BITS as usize * self.limbs()) as u32);
        let entry = |i: usize, k: usize| {
            self.entries.float(i * self.rank + k, bits) >> scaling.shifts[i] as isize
        };
        let row = |i| (0..self.rank).map(|k| entry(i, k)).collect();
        ((0..self.frame.size()).map(row).collect(), self.resolution() - scaling.largest_shift())
    }
}
