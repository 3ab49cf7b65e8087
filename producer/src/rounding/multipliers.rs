//! The other side of a program: exact multipliers `y` whose slack `Z` lies on given faces.
//!
//! The `y` with `Z` on the faces form an affine space, which is found exactly. The free
//! coordinates are then rounded, ever more finely, until `Z` is definite on the faces.

use rayon::prelude::*;
use rug::{Float, Rational};
use sharpbound_check::exact::Number;

use crate::algebra::{Sparse, gathered, magnitude, null_space, to_float};
use crate::linalg::{exponent_of, slack_exponents, triangle, triangle_index};
use crate::program::{Block, ExactBlock, Face, Program, combination};

/// The bits with which a matrix is converted, beyond those of its test for definiteness.
const GUARD_BITS: u32 = 96;
/// Each try rounds to this many more binary places, and an eighth more again. Finer steps give
/// shorter multipliers, and cost more tests.
const PLACES_STEP: u32 = 2;

/// A basis of the vectors that are orthogonal to the face: one for each index that is not kept.
fn normals(face: &Face) -> Vec<Sparse> {
    let mut normals: Vec<Sparse> = (0..face.size).map(|i| vec![(i, 1.into())]).collect();
    for (vector, kept) in face.vectors.iter().zip(&face.kept) {
        for (i, value) in vector {
            normals[*i].push((*kept, -value));
        }
        normals[*kept].clear();
    }
    normals.retain(|normal| !normal.is_empty());
    normals
}

/// `Z w = 0` for every `w` orthogonal to the face, as equations in the weights of the rows.
fn face_equations(block: &Block, face: &Face) -> Vec<Sparse> {
    let mut equations = Vec::new();
    for normal in normals(face) {
        for i in 0..face.size {
            let mut terms = Vec::new();
            for (j, weight) in &normal {
                terms.extend(block.values(i, *j).map(|(row, value)| (row, value * weight)));
            }
            equations.push(gathered(terms));
        }
    }
    equations
}

/// A basis of the combinations of rows that lie on the faces. Each ends in a row that the others
/// lack, and for the first that is row 0. `None` if no combination has row 0.
pub(crate) fn rows_on_faces(program: &Program, faces: &[Face]) -> Option<Vec<Sparse>> {
    let rows = program.rhs.len();
    let blocks = program.blocks.par_iter().zip(faces);
    let equations = blocks.flat_map_iter(|(block, face)| face_equations(block, face));
    // The last unknown is free if any solution has it, so row 0 goes there.
    let rotated = |terms: Sparse| {
        gathered(terms.into_iter().map(|(row, value)| ((row + rows - 1) % rows, value)))
    };
    let mut basis = null_space(equations.map(rotated).collect(), rows, &program.field);
    for (row, _) in basis.iter_mut().flatten() {
        *row = (*row + 1) % rows;
    }
    let (last_free_row, _) = basis.last()?.last()?;
    if *last_free_row != 0 {
        return None;
    }
    basis.rotate_right(1);
    Some(basis)
}

/// Whether a matrix is positive definite, with a condition number far from that of noise.
fn is_definite(size: usize, lower: &[Number], bits: u32) -> bool {
    let bits = bits + lower.iter().map(magnitude).fold(0, i64::max) as u32;
    let entry = |i, j| to_float(&lower[triangle_index(i, j)], bits + GUARD_BITS);
    let sound = |(i, r): (usize, &i64)| 2 * r > exponent_of(&entry(i, i)) - i64::from(bits);
    slack_exponents(size, bits, entry).is_some_and(|r| r.iter().enumerate().all(sound))
}

/// `Z = -Σ y_r A_r`, which must lie on the faces, if it is definite there.
pub(crate) fn slack_on_faces(
    program: &Program,
    faces: &[Face],
    y: &[(usize, Number)],
    bits: u32,
) -> Option<Vec<ExactBlock>> {
    let mut weights = vec![Number::default(); program.rhs.len()];
    for (row, value) in y {
        weights[*row] = -value;
    }
    let slack = |(block, face): (&Block, &Face)| {
        let entry = |(i, j): (usize, usize)| {
            block.values(face.kept[i], face.kept[j]).map(|(row, a)| a * &weights[row]).sum()
        };
        let lower: Vec<Number> = triangle(face.kept.len()).map(entry).collect();
        is_definite(face.kept.len(), &lower, bits)
            .then(|| ExactBlock::new(face.size, face.vectors.iter().cloned(), lower))
    };
    program.blocks.par_iter().zip(faces).map(slack).collect()
}

/// Short multipliers near `y`, with -1 in row 0, whose objective is acceptable; and their slack.
pub(crate) fn round_multipliers(
    program: &Program,
    faces: &[Face],
    y: &[Float],
    acceptable: impl Fn(&Number) -> bool,
) -> Option<(Sparse, Vec<ExactBlock>)> {
    let basis = rows_on_faces(program, faces)?;
    let precision = y.iter().map(Float::prec).max().unwrap_or(64);
    let mut places = 0;
    let mut previous = None;
    while places <= precision {
        let candidate = rounded_combination(&basis, y, places);
        if previous.as_ref() != Some(&candidate)
            && acceptable(&program.rhs_of(&candidate))
            && let Some(slack) = slack_on_faces(program, faces, &candidate, precision)
        {
            return Some((candidate, slack));
        }
        previous = Some(candidate);
        places += PLACES_STEP + places / 8;
    }
    None
}

/// The combination of the basis that is -1 in row 0, and `y` to so many places in the free rows.
fn rounded_combination(basis: &[Sparse], y: &[Float], places: u32) -> Sparse {
    let mut weights = vec![(0, Number::from(-1))];
    for (index, vector) in basis.iter().enumerate().skip(1) {
        let (free_row, _) = vector.last().expect("a basis vector is not zero");
        let units = (y[free_row - 1].clone() << places).to_integer().unwrap_or_default();
        weights.push((index, Number::from(Rational::from(units) >> places)));
    }
    combination(&weights, basis)
}
