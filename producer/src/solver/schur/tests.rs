use rug::{Float, Integer};

use super::*;
use crate::algebra::rationals;
use crate::certify::Model;
use crate::claims::code::CodeModel;
use crate::linalg::triangle;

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
    data.apply(
        &Dyadic { values, exponent: x.exponent + w.exponent + a.diagonal.exponent - 1 },
        rows,
    )
}

#[test]
fn residues_lift_to_the_schur_complement_of_the_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    for degree in [1, 4, 7] {
        let model = CodeModel {
            field: rationals(),
            dim: 7,
            cos: (2, 9).into(),
            degree: Some(degree),
            two_point_degree: 3,
        };
        let program = model.program();
        let blocks: Vec<_> = program.blocks.iter().filter(|block| block.size > 0).collect();
        let data: Vec<_> = blocks.iter().map(|block| BlockData::new(block, 64)).collect();
        let mut random = |size| Dyadic {
            values: triangle(size).map(|_| Integer::from(rng.i128(..))).collect(),
            exponent: rng.i64(-40..40),
        };
        let operands: Vec<_> =
            blocks.iter().map(|block| [random(block.size), random(block.size)]).collect();
        let (residues, rows) =
            (Schur::new(&program, &blocks).residues(&data, &operands), program.rhs.len());
        for s in [2, rows / 2, rows - 1] {
            let columns =
                data.iter().zip(&operands).map(|(data, pair)| plain_column(data, pair, s, rows));
            let column = columns.fold(Dyadic::zeros(rows), |sum, term| sum.plus(&term));
            for r in 0..rows {
                let error = column.float(r, 2000) - residues.float(r.min(s), r.max(s));
                assert!(
                    error.abs() <= Float::with_val(9, 1) << column.exponent as isize,
                    "{degree}: {r}, {s}"
                );
            }
        }
    }
}
