//! The face of the cone in which an optimal block lies, read from the block on the other side.

use rayon::prelude::*;
use rug::{Float, Integer};
use sharpbound_check::exact::{Field, Number};

use super::Setback;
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

/// The kernels of the limit of one side, over as large a field as their entries show.
pub(crate) fn kernels(
    side: &Trajectory,
    rate: Rate,
    tower: &mut Tower,
) -> Result<Vec<Face>, Setback> {
    loop {
        let blocks = side.latest.par_iter().zip(&side.earlier).with_max_len(1);
        let faces: Vec<_> = blocks
            .map(|(latest, earlier)| {
                kernel_of_limit(latest, earlier, side.fall, rate, &tower.field)
            })
            .collect();
        let unrecognised = faces.iter().filter_map(|face| face.as_ref().err());
        let Some(clearest) = unrecognised.max_by_key(|entry| entry.accuracy) else {
            return Ok(faces.into_iter().flatten().collect());
        };
        match extend(&tower.field, &clearest.value, clearest.accuracy) {
            Some(step) if step.field.degree() > tower.field.degree() => tower.push(step),
            _ => return Err(Setback::Unrecognised),
        }
    }
}

/// The kernel of the limit of a block, from two iterates between which μ fell by `2^fall`.
/// It is in echelon form with the pivots on the lowest indices.
fn kernel_of_limit(
    latest: &Symmetric,
    earlier: &Symmetric,
    fall: i64,
    rate: Rate,
    field: &Field,
) -> Result<Face, Unrecognised> {
    let mut face = Face { size: latest.size, kept: Vec::new(), vectors: Vec::new() };
    let mut pivots = Vec::new();
    let (mut latest_factors, mut earlier_factors) = (Ldl::default(), Ldl::default());
    let mut denominator = Integer::from(1);
    for index in 0..latest.size {
        let reduce = |matrix: &Symmetric, factors: &Ldl| {
            let column = pivots.iter().map(|pivot| matrix.at(index, *pivot));
            factors.reduce(column, matrix.at(index, index))
        };
        let now = reduce(latest, &latest_factors);
        let then = reduce(earlier, &earlier_factors);
        if !rate.is_met(&now.pivot, &then.pivot, fall) {
            pivots.push(index);
            latest_factors.take(now);
            earlier_factors.take(then);
            continue;
        }
        let weights = latest_factors.combination(now.row);
        let old_weights = earlier_factors.combination(then.row);
        let mut vector = Vec::new();
        for ((pivot, weight), old_weight) in pivots.iter().zip(weights).zip(old_weights) {
            let value = limit(-weight, &-old_weight, fall, &mut denominator, field)?;
            if !value.is_zero() {
                vector.push((*pivot, value));
            }
        }
        vector.push((index, 1.into()));
        face.kept.push(index);
        face.vectors.push(vector);
    }
    Ok(face)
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
