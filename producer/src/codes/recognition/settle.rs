//! Exact values for clusters of inner products, and a test that they form a Gram matrix.

use rug::Float;
use sharpbound_check::exact::{Field, Number};

use super::Gram;
use super::products::{Pair, wide_dot};
use crate::algebra::{extend, recognise, to_float};

/// Clusters, and pairs in each, that are measured at full precision to estimate the error.
const SAMPLE: usize = 32;
/// The precision of the test of a Gram matrix. Half of it must cancel.
const TEST_BITS: u32 = 512;

#[derive(Clone)]
pub(super) struct Exact {
    pub field: Field,
    pub given_cos: Option<Number>,
    pub cos: Option<Number>,
    pub gram: Option<Gram>,
}

/// The middle and the width of a cluster.
fn measure(cluster: &[Pair], vectors: &[Vec<Float>]) -> (Float, Float) {
    let sample = cluster.iter().step_by(cluster.len().div_ceil(SAMPLE)).chain(cluster.last());
    let mut values: Vec<_> = sample.map(|pair| pair.product(vectors)).collect();
    values.sort_by(Float::total_cmp);
    let (low, high) = (&values[0], &values[values.len() - 1]);
    ((low.clone() + high) >> 1u32, high.clone() - low)
}

impl Exact {
    /// Appends the number near x to `values`, growing the field if need be.
    fn push(&mut self, values: &mut Vec<Number>, x: &Float, accuracy: i32) -> Option<()> {
        let near = |cos: &&Number| (to_float(cos, x.prec()) - x).abs() << accuracy <= 1;
        let given = self.given_cos.as_ref().filter(near).cloned();
        let found = given.or_else(|| recognise(x, accuracy, &self.field)).or_else(|| {
            let extension = extend(&self.field, x, accuracy)?;
            let found = recognise(x, accuracy, &extension.field)?;
            values.iter_mut().chain(&mut self.given_cos).for_each(|x| *x = extension.embed(x));
            self.field = extension.field;
            Some(found)
        })?;
        (found < values[values.len() - 1]).then(|| values.push(found))
    }
}

impl Gram {
    fn new(values: Vec<Number>, clusters: &[&[Pair]], points: usize) -> Self {
        let mut classes = vec![vec![0; points]; points];
        for (class, cluster) in (1..).zip(clusters) {
            for [i, j] in cluster.iter().map(Pair::ends) {
                (classes[i][j], classes[j][i]) = (class, class);
            }
        }
        Self { values, classes }
    }

    /// Whether `dim` steps of Cholesky's method leave nothing, as seen from one random vector.
    fn fits_in(&self, dim: usize) -> bool {
        let values: Vec<_> = self.values.iter().map(|x| to_float(x, TEST_BITS)).collect();
        let entry = |i: usize, j: usize| &values[self.classes[i][j] as usize];
        let tiny = Float::with_val(53, 1) >> (TEST_BITS / 2);
        let n = self.classes.len();
        let (mut factor, mut diagonal) = (vec![Vec::new(); n], vec![values[0].clone(); n]);
        for _ in 0..dim {
            let pivot = (0..n).max_by(|&i, &j| diagonal[i].total_cmp(&diagonal[j]));
            let Some(pivot) = pivot.filter(|&i| diagonal[i] > tiny) else { break };
            let (known, scale) = (factor[pivot].clone(), diagonal[pivot].clone().recip_sqrt());
            for (i, row) in factor.iter_mut().enumerate() {
                let x = (entry(i, pivot) - wide_dot(row, &known, TEST_BITS)) * &scale;
                diagonal[i] -= &x * &x;
                row.push(x);
            }
        }
        let mut random = fastrand::Rng::with_seed(0);
        let probe: Vec<_> = (0..n).map(|_| Float::with_val(64, random.u64(..))).collect();
        let column = |k: usize| {
            factor.iter().zip(&probe).fold(Float::new(TEST_BITS), |sum, (row, x)| sum + &row[k] * x)
        };
        let image: Vec<_> = (0..factor[0].len()).map(column).collect();
        (0..n).all(|i| {
            let through_factor = wide_dot(&factor[i], &image, TEST_BITS);
            (0..n).fold(through_factor, |rest, j| rest - entry(i, j) * &probe[j]).abs() < tiny
        })
    }
}

/// The cosine, and the Gram matrix if every cluster is recognised. The error of an inner product is
/// taken to be `least_error` or the width of the clusters, whichever is more.
pub(super) fn settle(
    vectors: &[Vec<Float>],
    clusters: &[&[Pair]],
    least_error: Float,
    seed: &Exact,
) -> Option<Exact> {
    let accuracy = |error: &Float| error.get_exp().map(|exponent| -exponent - 1);
    let (top, width) = measure(clusters[0], vectors);
    let error = least_error.max(&width);
    let (mut exact, mut values) = (seed.clone(), vec![Number::from(1)]);
    exact.push(&mut values, &top, accuracy(&error)?)?;
    let cosine_only = Exact { cos: Some(values[1].clone()), ..exact.clone() };

    let widths = clusters.iter().take(SAMPLE).map(|cluster| measure(cluster, vectors).1);
    let error = widths.fold(error, |error, width| error.max(&width));
    let complete = clusters[1..].iter().try_for_each(|cluster| {
        let (middle, width) = measure(cluster, vectors);
        exact.push(&mut values, &middle, accuracy(&width.max(&error))?)
    });
    let gram = complete.map(|()| Gram::new(values, clusters, vectors.len()));
    Some(match gram.filter(|gram| gram.fits_in(vectors[0].len())) {
        Some(gram) => Exact { cos: Some(gram.values[1].clone()), gram: Some(gram), ..exact },
        None => cosine_only,
    })
}
