//! The face of the cone in which an optimal block lies, read from the block on the other side.

use rug::{Float, Integer};
use sharpbound_check::exact::{Field, Number};

use crate::algebra::recognise;
use crate::kernel::exponent_of;
use crate::solver::Symmetric;

/// A basis of the space that the block spans. Vector k is 1 at `kept[k]` and 0 at the other kept
/// indices, so in this basis the block is its own submatrix on them.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub size: usize,
    pub kept: Vec<usize>,
    /// The (index, value) pairs of each vector, ascending.
    pub vectors: Vec<Vec<(usize, Number)>>,
}

/// An entry of the kernel that is no simple element of the field, with its accuracy in bits.
pub(crate) struct Unrecognised {
    pub value: Float,
    pub accuracy: i32,
}

/// `L D Lᵀ` on the pivots chosen so far.
#[derive(Default)]
struct Elimination {
    l: Vec<Vec<Float>>,
    d: Vec<Float>,
}

impl Elimination {
    /// The row of `L` for an index, and what remains of its diagonal entry.
    fn reduce(&self, matrix: &Symmetric, pivots: &[usize], index: usize) -> (Vec<Float>, Float) {
        let less_dot = |first: &Float, a: &[Float], b: &[Float]| {
            a.iter().zip(b).fold(first.clone(), |rest, (a, b)| rest - a * b)
        };
        let mut times_d = Vec::new();
        for (pivot, row) in pivots.iter().zip(&self.l) {
            times_d.push(less_dot(matrix.at(index, *pivot), &times_d, row));
        }
        let row: Vec<_> = times_d.iter().zip(&self.d).map(|(x, d)| x.clone() / d).collect();
        let rest = less_dot(matrix.at(index, index), &times_d, &row);
        (row, rest)
    }

    /// The combination of the pivots' columns that gives the column with this row of `L`.
    fn combination(&self, mut row: Vec<Float>) -> Vec<Float> {
        for k in (1..row.len()).rev() {
            let (lower, upper) = row.split_at_mut(k);
            lower.iter_mut().zip(&self.l[k]).for_each(|(x, l)| *x -= l * &upper[0]);
        }
        row
    }
}

impl Face {
    /// The whole cone.
    pub fn whole(size: usize) -> Self {
        Self {
            size,
            kept: (0..size).collect(),
            vectors: (0..size).map(|i| vec![(i, 1.into())]).collect(),
        }
    }

    /// The kernel of the limit of a block, from two iterates between which μ fell by `2^fall`.
    /// It is in echelon form with the pivots on the lowest indices.
    pub fn kernel_of(
        latest: &Symmetric,
        earlier: &Symmetric,
        fall: i64,
        field: &Field,
    ) -> Result<Self, Unrecognised> {
        let mut face = Self { size: latest.size, kept: Vec::new(), vectors: Vec::new() };
        let (mut pivots, mut now, mut then) =
            (Vec::new(), Elimination::default(), Elimination::default());
        let mut denominator = Integer::from(1);
        for index in 0..latest.size {
            let (row, rest) = now.reduce(latest, &pivots, index);
            let (old_row, old_rest) = then.reduce(earlier, &pivots, index);
            // Without strict complementarity a pivot shrinks like √μ, on both sides at once.
            if 4 * (exponent_of(&old_rest) - exponent_of(&rest)) < 3 * fall {
                pivots.push(index);
                for (elimination, row, rest) in
                    [(&mut now, row, rest), (&mut then, old_row, old_rest)]
                {
                    elimination.l.push(row);
                    elimination.d.push(rest);
                }
                continue;
            }
            let mut vector = Vec::new();
            for ((pivot, x), old) in
                pivots.iter().zip(now.combination(row)).zip(then.combination(old_row))
            {
                let value = limit(-x, &-old, fall, &mut denominator, field)?;
                vector.extend((!value.is_zero()).then_some((*pivot, value)));
            }
            vector.push((index, 1.into()));
            face.kept.push(index);
            face.vectors.push(vector);
        }
        Ok(face)
    }
}

/// The number that an entry tends to. Entries share most of their denominators, and knowing the
/// common one halves the digits needed.
fn limit(
    value: Float,
    earlier: &Float,
    fall: i64,
    denominator: &mut Integer,
    field: &Field,
) -> Result<Number, Unrecognised> {
    let noise = exponent_of(&value).max(0) + 96 - i64::from(value.prec());
    let moved = exponent_of(&(value.clone() - earlier));
    // The error falls at least like √μ; the second guess allows for a difference small by chance.
    let accuracies = [moved - fall / 2 + 2, moved + 6].map(|error| -error.max(noise) as i32);
    let with_common = |accuracy: i32| {
        let multiple = recognise(
            &(value.clone() * &*denominator),
            accuracy - denominator.significant_bits() as i32,
            field,
        )?;
        Some(&multiple * &(1, &*denominator).into())
    };
    let alone =
        |accuracy| (*denominator != 1).then(|| recognise(&value, accuracy, field)).flatten();
    let found = accuracies
        .into_iter()
        .find_map(|accuracy| with_common(accuracy).or_else(|| alone(accuracy)));
    let found = found.ok_or(Unrecognised { value, accuracy: accuracies[0] })?;
    found.coefficients().iter().for_each(|c| denominator.lcm_mut(c.denom()));
    Ok(found)
}
