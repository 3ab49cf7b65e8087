//! A small generator for a number field: enlarge an order by Zassenhaus's Round 2, then take a
//! short vector of it under the complex embeddings.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::flint;
use super::lattice::{ModularKernel, Rows, combination, coordinates_on, product_over, unit_vector};
use super::numbers::{common_denominator, fixed_point, height, integral, over, scaled};
use super::quotient::{Quotient, Residue};

/// A round costs about degree^4 operations. Stopping early only leaves a larger generator.
const ROUND_BUDGET: usize = 1 << 22;
/// Degree times bits. Past this, roots can lie so close that finding them takes minutes.
const REDUCIBLE_SIZE: usize = 3000;

/// A subring of the algebraic integers, of full rank.
struct Order {
    basis: Vec<Residue>,
    /// Row j of matrix i holds the coordinates of `basis[i] * basis[j]`.
    table: Vec<Rows>,
}

fn mix(weights: &Rows, basis: &[Residue], divisor: &Integer) -> Vec<Residue> {
    let scale = common_denominator(basis.iter().flatten());
    let rows: Rows = basis.iter().map(|row| scaled(row, &scale)).collect();
    let divisor = scale * divisor;
    weights.iter().map(|weights| over(&combination(weights, &rows), &divisor)).collect()
}

impl Order {
    fn new(basis: Vec<Residue>, ring: &Quotient) -> Self {
        let products = basis.iter().flat_map(|x| basis.iter().map(|y| ring.product(x, y)));
        let table = coordinates_on(&basis, &products.collect::<Vec<_>>()).expect("it is a basis");
        let matrix = |rows: &[Residue]| rows.iter().map(|row| integral(row)).collect();
        Self { table: table.chunks(basis.len()).map(matrix).collect(), basis }
    }

    /// The ring that 1 and the partial Horner sums of f span. It needs no monic f.
    fn of_polynomial(ring: &Quotient) -> Self {
        let f = over(&ring.integral(), Integer::ONE);
        let sums = (1..ring.degree()).rev().map(|k| f[k..].to_vec());
        let basis = [vec![1.into()]].into_iter().chain(sums).map(|sum| ring.reduce(sum));
        Self::new(basis.collect(), ring)
    }

    fn trace_form(&self) -> Rows {
        let trace = |rows: &Rows| rows.iter().enumerate().map(|(k, row)| &row[k]).sum();
        let traces: Vec<Integer> = self.table.iter().map(trace).collect();
        let entry = |row: &Vec<Integer>| row.iter().zip(&traces).map(|(x, y)| x * y).sum();
        self.table.iter().map(|rows| rows.iter().map(entry).collect()).collect()
    }

    /// The elements that are nilpotent modulo p.
    fn radical(&self, p: &Integer) -> ModularKernel {
        let n = self.basis.len();
        let Some(small) = p.to_usize().filter(|&small| small <= n) else {
            return ModularKernel::new(&self.trace_form(), p);
        };
        let frobenius = |(i, rows): (usize, &Rows)| {
            let step = |x: Vec<_>, _| combination(&x, rows).into_iter().map(|c| c % p).collect();
            (1..small.pow((n - 1).ilog(small) + 1)).fold(unit_vector(n, i), step)
        };
        ModularKernel::new(&self.table.iter().enumerate().map(frobenius).collect::<Rows>(), p)
    }

    /// The ring that maps the radical into itself, if that is larger. A composite p does no harm.
    fn enlarged(&self, p: &Integer, ring: &Quotient) -> Option<Self> {
        let radical = self.radical(p);
        let action = |rows: &Rows| {
            let images = product_over(&radical.basis, rows, Integer::ONE);
            product_over(&images, &radical.scaled_inverse, p).concat()
        };
        let kernel = ModularKernel::new(&self.table.iter().map(action).collect::<Rows>(), p).basis;
        let grows = kernel.iter().enumerate().any(|(i, row)| row[i] != *p);
        grows.then(|| Self::new(mix(&kernel, &self.basis, p), ring))
    }

    /// As near to the ring of integers as easy factoring and the budget allow.
    fn large(ring: &Quotient) -> Self {
        let mut order = Self::of_polynomial(ring);
        let discriminant = flint::characteristic_polynomial(&order.trace_form()).swap_remove(0);
        let mut rounds = ROUND_BUDGET / ring.degree().max(8).pow(4);
        for (p, _) in flint::easy_factors(&discriminant).iter().rev().filter(|(_, k)| *k > 1) {
            while rounds > 0
                && let Some(larger) = order.enlarged(p, ring)
            {
                (order, rounds) = (larger, rounds - 1);
            }
        }
        order
    }

    /// A basis whose elements have small conjugates.
    fn short_basis(&self, ring: &Quotient) -> Vec<Residue> {
        let n = self.basis.len();
        let guard = 64 + height(self.basis.iter().flatten()) + 2 * height(&ring.monic());
        let bits = 3 * guard + n as u32 * height(&ring.monic());
        let roots = flint::complex_roots(&ring.integral(), bits);
        let conjugate = |element: &Residue, [x, y]: &[Float; 2]| {
            element.iter().rev().fold([Float::new(bits), Float::new(bits)], |[re, im], c| {
                [re.clone() * x - im.clone() * y + c, re * y + im * x]
            })
        };
        let row = |(i, element): (usize, &Residue)| {
            let parts = roots.iter().flat_map(|root| conjugate(element, root));
            let parts = parts.map(|part| fixed_point(&part, guard as i32));
            unit_vector(n, i).into_iter().chain(parts).collect()
        };
        let mut weights = flint::lll(&self.basis.iter().enumerate().map(row).collect::<Rows>());
        weights.iter_mut().for_each(|row| row.truncate(n));
        mix(&weights, &self.basis, Integer::ONE)
    }
}

/// One of the square roots of the squarefree integer whose root generates a quadratic field.
fn radical_generator(ring: &Quotient) -> Residue {
    let [c, b, a] = <[Integer; 3]>::try_from(ring.integral()).expect("the field is quadratic");
    let discriminant = b.clone().square() - c * &a * 4u32;
    let factors = flint::easy_factors(&discriminant).into_iter();
    over(&[b, a * 2u32], &factors.map(|(p, k)| p.pow(k / 2)).product())
}

fn sum(x: &Residue, y: &Residue) -> Residue {
    x.iter().zip(y).map(|(x, y)| Rational::from(x + y)).collect()
}

/// A generator with a small minimal polynomial, which is `x^2 - D` for a quadratic field.
pub(super) fn small_generator(ring: &Quotient) -> Residue {
    if ring.degree() == 2 {
        return radical_generator(ring);
    }
    let x = ring.reduce(vec![0.into(), 1.into()]);
    if ring.degree() * height(&ring.monic()) as usize > REDUCIBLE_SIZE {
        return x;
    }
    let basis = Order::large(ring).short_basis(ring);
    // In a compositum every short vector may lie in a subfield, and then a sum of them is needed.
    let mut candidates = basis.clone();
    let mut total = ring.reduce(Vec::new());
    for (i, x) in basis.iter().enumerate() {
        total = sum(x, &total);
        candidates.extend(basis[..i].iter().take(4).chain([&total]).map(|y| sum(x, y)));
        candidates.push(total.clone());
    }
    candidates.push(x);
    let size = |candidate: &Residue| {
        let f = ring.minimal_polynomial(candidate);
        (f.len() <= ring.degree(), f[f.len() - 1] != 1, f.iter().map(|c| c * c).sum::<Integer>())
    };
    candidates.into_iter().min_by_key(size).expect("x is a candidate")
}
