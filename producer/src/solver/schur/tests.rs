use std::collections::BTreeSet;

use fastrand::Rng;
use rug::Integer;

use super::*;
use crate::algebra::rationals;
use crate::certify::Model;
use crate::claims::code::CodeModel;
use crate::linalg::triangle;
use crate::program::Entries;
use crate::solver::data::Image;

/// `<A_r, X A_s W>` by the definition, for every r.
fn plain_column(data: &BlockData<'_>, [x, w]: &[Dyadic; 2], s: usize, rows: usize) -> Dyadic {
    let n = data.block.size;
    let unit_vector = (0..=rows).map(|row| Integer::from(-i32::from(row == s))).collect();
    let a = data.slack(&Dyadic { values: unit_vector, exponent: 0 });
    let at = |m: &Dyadic, i, j| m.values[triangle_index(i, j)].clone();
    let right: Vec<Integer> =
        (0..n * n).map(|k| (0..n).map(|l| at(w, l, k % n) * a.entry(k / n, l)).sum()).collect();
    let entry = |i, j| (0..n).map(|k| at(x, i, k) * &right[k * n + j]).sum::<Integer>();
    let values = triangle(n).map(|(i, j)| entry(i, j) + entry(j, i)).collect();
    let exponent = x.exponent + w.exponent + a.diagonal.exponent - 1;
    Image::total(vec![data.image(&Dyadic { values, exponent })], rows)
}

fn three_point_program(degree: usize) -> Program {
    let (field, cos) = (rationals(), (2, 9).into());
    CodeModel { field, dim: 7, cos, degree: Some(degree), two_point_degree: 3 }.program()
}

/// Blocks with constraints of one entry, of a few, and of all, in no order.
fn sparse_program(rng: &mut Rng) -> Program {
    const ROWS: usize = 70;
    let mut blocks = Vec::new();
    for size in [60, 17, 1, 1] {
        let mut entries = Entries::new();
        for row in 0..ROWS {
            let count = if row % 23 == 0 { size * size } else { rng.usize(0..3) };
            let places: BTreeSet<_> = (0..count)
                .map(|_| (rng.usize(..size), rng.usize(..size)))
                .map(|(i, j)| (i.max(j), i.min(j)))
                .collect();
            for place in places {
                entries.entry(place).or_default().push((row, rng.i32(1..99).into()));
            }
        }
        blocks.push(Block::from_entries(size, entries));
    }
    Program { field: rationals(), rhs: vec![0.into(); ROWS], blocks, grid: None }
}

#[test]
fn residues_and_doubles_give_the_schur_complement_of_the_definition() {
    let mut rng = Rng::with_seed(1);
    let programs = [1, 4, 7].map(three_point_program).into_iter().chain([sparse_program(&mut rng)]);
    for program in programs {
        let blocks: Vec<_> = program.blocks.iter().filter(|block| block.size > 0).collect();
        let data: Vec<_> = blocks.iter().map(|block| BlockData::new(block, 64)).collect();
        let mut random = |size| Dyadic {
            values: triangle(size).map(|_| Integer::from(rng.i128(..))).collect(),
            exponent: rng.i64(-40..40),
        };
        let operands: Vec<_> =
            blocks.iter().map(|block| [random(block.size), random(block.size)]).collect();
        let (schur, rows) = (Schur::new(&program, &blocks), program.rhs.len());
        let residues = schur.residues(&data, &operands);
        let rounded = |(block, pair): (&&Block, &[Dyadic; 2])| {
            pair.each_ref().map(|m| {
                Dense::symmetric(block.size, |i, j| m.float(triangle_index(i, j), 53).to_f64())
            })
        };
        let rounded: Vec<_> = blocks.iter().zip(&operands).map(rounded).collect();
        let in_doubles = program
            .grid
            .is_none()
            .then(|| doubles::upper_triangle(&schur.pattern, &data, &rounded).unwrap());

        let constraints = &schur.pattern.constraints;
        for s in [1, rows / 2, rows - 2] {
            let column = |(data, pair)| plain_column(data, pair, constraints[s].row, rows);
            let columns = data.iter().zip(&operands).map(column);
            let column = columns.fold(Dyadic::zeros(rows), |sum, term| sum.plus(&term));
            for (r, constraint) in constraints.iter().enumerate() {
                let (expected, (i, j)) = (column.float(constraint.row, 2000), (r.min(s), r.max(s)));
                let error = expected.clone() - residues.float(i, j);
                assert!(exponent_of(&error) <= column.exponent + 1, "{rows} rows: {r}, {s}");
                if let Some(matrix) = &in_doubles {
                    assert!(exponent_of(&(expected - matrix.at(i, j))) < column.magnitude() - 40);
                }
            }
        }
    }
}
