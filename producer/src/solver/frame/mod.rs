//! One block in the coordinates in which `Z` is the identity and `X` is near `μ I`.
//!
//! Only the way into and out of these coordinates can need high precision. Inside them doubles
//! suffice, because an error there is small beside the distance to the cone's boundary.

mod doubles;
mod factor;
mod limbs;

use rug::Integer;

use super::data::{BlockData, Image, Slack};
use super::precision::Precision;
use super::rough::Rough;
use crate::linalg::{Dense, DenseFactor, Dyadic, Matrix, to_double, triangle, triangle_index};
use doubles::InDoubles;
pub(super) use factor::Factor;
use limbs::{Factored, InLimbs};

/// A guess at a condition number may be this many bits too high, after a step that took μ far down.
const PESSIMISM: i64 = 22;
/// Past this shift, products without the scaling could leave the range of doubles.
const LARGEST_SHIFT: i64 = 100;
/// The bits of `y` below what the least eigenvalue of `Z` would notice.
const DUAL_MARGIN: i64 = 80;

/// `Z[i][i]` is about `2^(2 shifts[i])`. All matrices of a frame have that scaling removed.
struct Scaling {
    shifts: Vec<i64>,
}

impl Scaling {
    fn new(z: &Slack<'_>) -> Self {
        let size = z.diagonal.values.len();
        Self { shifts: (0..size).map(|i| (z.diagonal.magnitude_of(i) + 1) >> 1).collect() }
    }

    fn largest_shift(&self) -> i64 {
        self.shifts.iter().copied().max().unwrap_or(0)
    }

    /// The exponent in which a scaled primal matrix is handed on.
    fn unit(&self, matrix: &Matrix) -> i64 {
        matrix.unit() - 2 * self.largest_shift()
    }

    /// The entries of a scaled primal matrix without the scaling, in multiples of [`Self::unit`].
    fn unscaled_entries<'a>(&'a self, matrix: &'a Matrix) -> impl Fn(usize, usize) -> Integer + 'a {
        let top = 2 * self.largest_shift();
        move |i, j| matrix.integer(i, j, (top - self.shifts[i] - self.shifts[j]) as u32)
    }

    /// Their lower triangle.
    fn unscaled(&self, matrix: &Matrix) -> Dyadic {
        let entry = self.unscaled_entries(matrix);
        let values = triangle(self.shifts.len()).map(|(i, j)| entry(i, j));
        Dyadic { values: values.collect(), exponent: self.unit(matrix) }
    }

    /// Each `2^-shift`, unless one is too large or too small for products in doubles.
    fn factors(&self) -> Option<Vec<f64>> {
        let factor =
            |shift: &i64| (shift.abs() <= LARGEST_SHIFT).then(|| libm::ldexp(1.0, -*shift as i32));
        self.shifts.iter().map(factor).collect()
    }

    /// An entry of `Z` or of a change of it, scaled, as an integer and its exponent.
    fn dual<'a>(&self, z: &'a Slack<'_>, i: usize, j: usize) -> (&'a Integer, i64) {
        (z.entry(i, j), z.diagonal.exponent - self.shifts[i] - self.shifts[j])
    }

    /// The same for `X`.
    fn primal<'a>(&self, x: &'a Dyadic, i: usize, j: usize) -> (&'a Integer, i64) {
        (&x.values[triangle_index(i, j)], x.exponent + self.shifts[i] + self.shifts[j])
    }
}

/// The lower triangle of `Z⁻¹`, and the condition number of the scaled `Z`. `None` unless `Z` is
/// positive definite, with a condition number not far above the guess.
pub(super) fn inverse_of_slack(z: &Slack<'_>, guess: i64) -> Option<(Dyadic, i64)> {
    let scaling = Scaling::new(z);
    let factored = Factored::new(&scaling, z, guess, Precision::STEPPING.frame_margin())?;
    Some((scaling.unscaled(&factored.inverse()), factored.condition))
}

/// `R` with `R Z Rᵀ = I`.
enum Way<'a> {
    /// The whole iteration is in doubles, so the data and the scaling's factors are too.
    AllDoubles(InDoubles, Rough<'a>, Vec<f64>),
    Doubles(InDoubles),
    Limbs(InLimbs),
}

/// The way into a frame, the binary logarithm of the scaled `Z`'s condition number, and `X` there.
type Entrance<'a> = (Way<'a>, i64, Dense);

pub(super) struct Frame<'a> {
    pub data: &'a BlockData<'a>,
    scaling: Scaling,
    way: Way<'a>,
    pub condition: i64,
    /// `X` in these coordinates, in multiples of `2^scale`, and its Cholesky factor.
    pub x: Dense,
    pub x_factor: DenseFactor,
    pub scale: i64,
}

impl<'a> Frame<'a> {
    /// `guess` is at the condition number. `None` if the block is not positive definite, or needs
    /// more than the precision allows.
    pub fn new(
        data: &'a BlockData<'a>,
        (x, y): (&Dyadic, &Dyadic),
        scale: i64,
        guess: i64,
        precision: Precision,
    ) -> Option<Self> {
        let z = data.slack(y);
        let scaling = Scaling::new(&z);

        let (limit, mut entrance) = (precision.blocks_in_doubles, None);
        if limit >= 0 && guess <= limit + PESSIMISM {
            entrance = InDoubles::entrance(&scaling, x, &z, scale, limit);
        }
        if entrance.is_none() && !precision.all_in_doubles {
            entrance = InLimbs::entrance(&scaling, x, &z, scale, guess, precision.frame_margin());
        }
        let (way, condition, x) = entrance?;
        let x_factor = x.clone().cholesky()?;
        let way = match way {
            Way::Doubles(way) if precision.all_in_doubles => {
                Way::AllDoubles(way, Rough::new(data)?, scaling.factors()?)
            }
            way => way,
        };
        Some(Self { data, scaling, way, condition, x, x_factor, scale })
    }

    pub fn size(&self) -> usize {
        self.x.size
    }

    /// The change of `Z` that a change of `y` makes, in multiples of `2^exponent`.
    pub fn enter(&self, dy: &Dyadic, exponent: i64) -> Dense {
        match &self.way {
            Way::AllDoubles(way, data, factors) => {
                way.enter_scaled(&data.slack(dy, exponent, factors))
            }
            Way::Doubles(way) => way.enter(&self.scaling, &self.data.slack(dy), exponent),
            Way::Limbs(way) => way.enter(&self.scaling, &self.data.slack(dy), exponent),
        }
    }

    /// A primal matrix times `2^exponent` outside the frame, but still scaled, as a lower triangle.
    fn outside(&self, x: &Dense, exponent: i64) -> Matrix {
        match &self.way {
            Way::AllDoubles(way, ..) | Way::Doubles(way) => way.leave(x).to_matrix(exponent),
            Way::Limbs(way) => way.leave(&x.to_matrix(exponent)),
        }
    }

    /// The lower triangle, in the program's coordinates, of a primal matrix times `2^exponent`.
    pub fn leave(&self, x: &Dense, exponent: i64) -> Dyadic {
        self.scaling.unscaled(&self.outside(x, exponent))
    }

    /// `<A_r, X>` for a primal matrix in the frame's unit.
    pub fn image(&self, x: &Dense) -> Image {
        match &self.way {
            Way::AllDoubles(way, data, factors) => data.image(&way.leave(x), self.scale, factors),
            Way::Doubles(_) | Way::Limbs(_) => self.exact_image(x),
        }
    }

    /// The same, with no rounding outside the frame.
    pub fn exact_image(&self, x: &Dense) -> Image {
        let matrix = self.outside(x, self.scale);
        self.data.apply(self.scaling.unit(&matrix), self.scaling.unscaled_entries(&matrix))
    }

    /// `X` and `Z⁻¹`, to `margin` bits below their least eigenvalues.
    pub fn schur_operands(&self, x: &Dyadic, margin: i64) -> [Dyadic; 2] {
        let inverse = match &self.way {
            Way::AllDoubles(way, ..) | Way::Doubles(way) => way.inverse().to_matrix(0),
            Way::Limbs(way) => way.inverse(),
        };
        let unit = -2 * self.scaling.largest_shift() - margin;
        [x.at_exponent(unit + self.scale), self.scaling.unscaled(&inverse).at_exponent(unit)]
    }

    /// `X` in the frame's unit and `Z⁻¹`, if the whole iteration is in doubles.
    pub fn operands_in_doubles(&self, x: &Dyadic) -> Option<[Dense; 2]> {
        let Way::AllDoubles(way, _, factors) = &self.way else { return None };
        let inverse = way.inverse();
        let of_x = |i, j| to_double(&x.values[triangle_index(i, j)], x.exponent - self.scale);
        let of_inverse = |i: usize, j: usize| inverse.at(i, j) * factors[i] * factors[j];
        Some([Dense::symmetric(self.size(), of_x), Dense::symmetric(self.size(), of_inverse)])
    }

    /// A change of `y` by `2^unit` is far below the least eigenvalue of `Z`.
    pub fn dual_unit(&self) -> i64 {
        let smallest = self.scaling.shifts.iter().copied().min().unwrap_or(0);
        2 * smallest - self.condition - self.data.norm.max(0) - DUAL_MARGIN
    }
}
