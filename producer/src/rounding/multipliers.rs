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

/// `Z w = 0` for every `w` orthogonal to the face, as equations in the weights of the rows.
fn face_equations(block: &Block, face: &Face) -> Vec<Sparse> {
    let mut normals: Vec<Sparse> = (0..face.size).map(|i| vec![(i, 1.into())]).collect();
    for (vector, kept) in face.vectors.iter().zip(&face.kept) {
        vector.iter().for_each(|(i, value)| normals[*i].push((*kept, -value)));
        normals[*kept].clear();
    }
    let equation = |w: &Sparse, i: usize| {
        gathered(w.iter().flat_map(|(j, w)| block.values(i, *j).map(move |(row, a)| (row, a * w))))
    };
    let normals = normals.iter().filter(|w| !w.is_empty());
    normals.flat_map(|w| (0..face.size).map(move |i| equation(w, i))).collect()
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
    basis.iter_mut().flatten().for_each(|(row, _)| *row = (*row + 1) % rows);
    basis.last()?.last().filter(|(row, _)| *row == 0)?;
    basis.rotate_right(1);
    Some(basis)
}

/// Whether a matrix is positive definite, with a condition number far from that of noise.
fn is_definite(size: usize, lower: &[Number], bits: u32) -> bool {
    let bits = bits + lower.iter().map(magnitude).fold(0, i64::max) as u32;
    let entry = |i, j| to_float(&lower[triangle_index(i, j)], bits + 96);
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
    y.iter().for_each(|(row, value)| weights[*row] = -value);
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
    let rounded = |places: u32| {
        let weight = |row: &Sparse| match row.last().and_then(|(free, _)| free.checked_sub(1)) {
            Some(free) => {
                let units = (y[free].clone() << places).to_integer().unwrap_or_default();
                Number::from(Rational::from(units) >> places)
            }
            None => (-1).into(),
        };
        combination(&basis.iter().map(weight).enumerate().collect::<Vec<_>>(), &basis)
    };
    let places = std::iter::successors(Some(0), |places| Some(places + 2 + places / 8));
    let mut last = None;
    places.take_while(|places| *places <= precision).map(rounded).find_map(|y| {
        if last.replace(y.clone()).is_some_and(|last| last == y) || !acceptable(&program.rhs_of(&y))
        {
            return None;
        }
        let slack = slack_on_faces(program, faces, &y, precision)?;
        Some((y, slack))
    })
}
