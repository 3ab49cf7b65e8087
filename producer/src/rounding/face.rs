//! The face of the cone in which an optimal block lies, read from the block on the other side.

use rayon::prelude::*;
use rug::{Float, Integer};
use sharpbound_check::exact::{Field, Number};

use super::{KnownSlack, Setback};
use crate::algebra::{Tower, extend, recognise};
use crate::linalg::{Ldl, Symmetric, exponent_of};
use crate::program::Face;
use crate::solver::Trajectory;

/// The bits of the solver's floats that the elimination may use up.
const LOST_BITS: i64 = 96;
/// The error of an entry is first taken to have fallen like √μ since the earlier iterate, and then,
/// in case the two were close by chance, not at all. These are the bits added to each guess.
const HOPEFUL_MARGIN: i64 = 2;
const CAUTIOUS_MARGIN: i64 = 6;

/// How fast a pivot must shrink to count as vanishing. One that shrinks like μ belongs to the other
/// side's face. Without strict complementarity some shrink more slowly on both sides at once, and
/// must not count.
#[derive(Clone, Copy)]
pub(crate) enum Rate {
    /// Like μ^(3/4): halfway to the √μ of the commonest such case, and safe against noise.
    Usual,
    /// Like μ itself, up to noise. A flat minimum has pivots at many rates just below that.
    Strict,
}

impl Rate {
    /// The bits by which a pivot that follows μ may lag, as the iterates leave the central path.
    const NOISE: i64 = 2;

    fn is_met(self, latest: &Float, earlier: &Float, fall: i64) -> bool {
        let shrinkage = exponent_of(earlier) - exponent_of(latest);
        match self {
            Self::Usual => 4 * shrinkage >= 3 * fall,
            Self::Strict => shrinkage >= fall - Self::NOISE,
        }
    }
}

/// An entry of the kernel that is no simple element of the field, with its accuracy in bits.
struct Unrecognised {
    value: Float,
    accuracy: i32,
}

/// Where the blocks of one side are heading.
pub(crate) struct Limit {
    blocks: Vec<Elimination>,
    /// The binary logarithm of the factor by which μ fell between the two iterates.
    fall: i64,
}

impl Limit {
    pub fn new(side: &Trajectory, rate: Rate) -> Self {
        let pairs = side.latest.par_iter().zip(&side.earlier).with_max_len(1);
        let blocks =
            pairs.map(|(latest, earlier)| Elimination::new([latest, earlier], side.fall, rate));
        Self { blocks: blocks.collect(), fall: side.fall }
    }

    pub fn ranks(&self) -> Vec<usize> {
        self.blocks.iter().map(|block| block.pivots.len()).collect()
    }

    /// The kernels, over as large a field as their entries show. Those that the digits do not show
    /// are taken from what is known.
    pub fn kernels(
        &self,
        known: Option<KnownSlack<'_>>,
        tower: &mut Tower,
    ) -> Result<Vec<Face>, Setback> {
        loop {
            let blocks = self.blocks.par_iter().with_max_len(1);
            let faces: Vec<_> = blocks.map(|block| block.kernel(self.fall, &tower.field)).collect();
            let unrecognised = faces.iter().filter_map(|face| face.as_ref().err());
            let Some(clearest) = unrecognised.max_by_key(|entry| entry.accuracy) else {
                return Ok(faces.into_iter().flatten().collect());
            };
            let wanted = (0..faces.len()).filter(|index| faces[*index].is_err());
            let wanted: Vec<_> =
                wanted.map(|index| (index, &self.blocks[index].pivots[..])).collect();
            if let Some(found) = known.and_then(|slack| slack.kernels(&wanted, tower)) {
                let mut found = found.into_iter();
                let either = |face: Result<Face, _>| face.ok().or_else(|| found.next());
                return Ok(faces.into_iter().filter_map(either).collect());
            }
            match extend(&tower.field, &clearest.value, clearest.accuracy) {
                Some(step) if step.field.degree() > tower.field.degree() => tower.push(step),
                _ => return Err(Setback::Unrecognised),
            }
        }
    }
}

/// A block eliminated in the order of its indices, at the latest iterate and at an earlier one.
struct Elimination {
    /// The indices whose pivots stay.
    pivots: Vec<usize>,
    /// Each other index, with the weights at both iterates of the pivots' columns in its own.
    vanishing: Vec<(usize, [Vec<Float>; 2])>,
}

impl Elimination {
    /// Between the iterates μ fell by `2^fall`.
    fn new([latest, earlier]: [&Symmetric; 2], fall: i64, rate: Rate) -> Self {
        let (mut pivots, mut vanishing) = (Vec::new(), Vec::new());
        let (mut latest_factors, mut earlier_factors) = (Ldl::default(), Ldl::default());
        for index in 0..latest.size {
            let reduce = |matrix: &Symmetric, factors: &Ldl| {
                let column = pivots.iter().map(|pivot| matrix.at(index, *pivot));
                factors.reduce(column, matrix.at(index, index))
            };
            let now = reduce(latest, &latest_factors);
            let then = reduce(earlier, &earlier_factors);
            if rate.is_met(&now.pivot, &then.pivot, fall) {
                let weights =
                    [latest_factors.combination(now.row), earlier_factors.combination(then.row)];
                vanishing.push((index, weights));
            } else {
                pivots.push(index);
                latest_factors.take(now);
                earlier_factors.take(then);
            }
        }
        Self { pivots, vanishing }
    }

    /// The kernel of the limit, in echelon form with the pivots on the lowest indices.
    fn kernel(&self, fall: i64, field: &Field) -> Result<Face, Unrecognised> {
        let size = self.pivots.len() + self.vanishing.len();
        let mut face = Face { size, kept: Vec::new(), vectors: Vec::new() };
        let mut denominator = Integer::from(1);
        for (index, [weights, old_weights]) in &self.vanishing {
            let mut vector = Vec::new();
            for ((pivot, weight), old_weight) in self.pivots.iter().zip(weights).zip(old_weights) {
                let [weight, old_weight] = [weight, old_weight].map(|x| -x.clone());
                let value = limit(weight, &old_weight, fall, &mut denominator, field)?;
                if !value.is_zero() {
                    vector.push((*pivot, value));
                }
            }
            vector.push((*index, 1.into()));
            face.kept.push(*index);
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
    let noise = exponent_of(&value).max(0) + LOST_BITS - i64::from(value.prec());
    let moved = exponent_of(&(value.clone() - earlier));
    let errors = [moved - fall / 2 + HOPEFUL_MARGIN, moved + CAUTIOUS_MARGIN];
    let accuracies = errors.map(|error| -error.max(noise) as i32);
    for accuracy in accuracies {
        if let Some(found) = recognise_over(denominator, &value, accuracy, field) {
            for coefficient in found.coefficients() {
                denominator.lcm_mut(coefficient.denom());
            }
            return Ok(found);
        }
    }
    Err(Unrecognised { value, accuracy: accuracies[0] })
}

/// Recognises the value as a simple number over this denominator, or else by itself.
fn recognise_over(
    denominator: &Integer,
    value: &Float,
    accuracy: i32,
    field: &Field,
) -> Option<Number> {
    let scaled_accuracy = accuracy - denominator.significant_bits() as i32;
    match recognise(&(value.clone() * denominator), scaled_accuracy, field) {
        Some(multiple) => Some(&multiple * &(1, denominator).into()),
        None if *denominator == 1 => None,
        None => recognise(value, accuracy, field),
    }
}
