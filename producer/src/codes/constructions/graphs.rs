//! Strongly regular graphs and their spectral embeddings.

use sharpbound_check::exact::Number;

use crate::codes::gram::{Gram, tabulate};

/// The projection of a strongly regular graph's vertices to the eigenspace of its least
/// eigenvalue. `sqrt` is given the discriminant of the two non-trivial eigenvalues.
fn embed_with<T>(
    vertices: &[T],
    adjacent: impl Fn(&T, &T) -> bool,
    sqrt: impl Fn(i64) -> Number,
) -> Gram {
    let first = &vertices[0];
    let common = |x: &T| vertices.iter().filter(|y| adjacent(first, y) && adjacent(x, y)).count();
    let common_with = |neighbour: bool| {
        let other = vertices[1..].iter().find(|x| adjacent(first, x) == neighbour);
        common(other.expect("the graph is neither empty nor complete")) as i64
    };
    let (n, k) = (vertices.len() as i64, common(first) as i64);
    let (lambda, mu) = (common_with(true), common_with(false));
    let root = sqrt((lambda - mu).pow(2) + 4 * (k - mu));
    let eigenvalue = &(Number::from(lambda - mu) - &root) / &2.into();
    let far = &eigenvalue / &k.into();
    let near = &(eigenvalue + &1.into()) / &(k + 1 - n).into();
    tabulate(vertices, |x, y| match std::ptr::eq(x, y) {
        true => 1.into(),
        false => if adjacent(x, y) { &far } else { &near }.clone(),
    })
}

/// The embedding of a graph whose eigenvalues are integers.
fn embed<T>(vertices: &[T], adjacent: impl Fn(&T, &T) -> bool) -> Gram {
    embed_with(vertices, adjacent, |square| square.isqrt().into())
}

/// The graph on sets of bits in which the disjoint ones are adjacent.
fn embed_disjoint(sets: impl Iterator<Item = u32>) -> Gram {
    embed(&sets.collect::<Vec<_>>(), |x, y| x & y == 0)
}

pub(super) fn pentagon(sqrt_5: &Number) -> Gram {
    embed_with(&[0, 1, 2, 3, 4], |x, y| matches!((5 + x - y) % 5, 1 | 4), |_| sqrt_5.clone())
}

pub(super) fn petersen() -> Gram {
    embed_disjoint((0..32u32).filter(|pair| pair.count_ones() == 2))
}

/// The 4-cube with its long diagonals.
pub(super) fn clebsch() -> Gram {
    embed(&Vec::from_iter(0..16u32), |x, y| matches!((x ^ y).count_ones(), 1 | 4))
}

/// Five pentagons and five pentagrams: vertex j of pentagon h meets vertex hi + j of pentagram i.
pub(super) fn hoffman_singleton() -> Gram {
    let vertices: Vec<_> = (0..50).map(|v| (v / 25, v / 5 % 5, v % 5)).collect();
    embed(&vertices, |x, y| {
        let (&(first, h, j), &(second, i, k)) = (x.min(y), x.max(y));
        match first == second {
            true => h == i && [first + 1, 4 - first].contains(&(k - j)),
            false => k == (h * i + j) % 5,
        }
    })
}

/// The 253 words of weight 7 in the Golay code, the cyclic code of length 23.
pub(super) fn heptads() -> impl Iterator<Item = u32> {
    const GENERATOR: u32 = 0b1100_0111_0101;
    let word = |message: u32| (0..12).fold(0, |sum, i| sum ^ (GENERATOR * (message & (1 << i))));
    (0..1 << 12).map(word).filter(|word| word.count_ones() == 7)
}

/// The 77 blocks of the Steiner system S(3, 6, 22).
fn hexads() -> impl Iterator<Item = u32> {
    heptads().filter(|heptad| heptad & 1 == 1).map(|heptad| heptad >> 1)
}

pub(super) fn gewirtz() -> Gram {
    embed_disjoint(hexads().filter(|hexad| hexad & 1 == 0))
}

pub(super) fn m22() -> Gram {
    embed_disjoint(hexads())
}

/// The empty set is joined to the 22 points, a point to its hexads, and disjoint hexads.
pub(super) fn higman_sims() -> Gram {
    let vertices: Vec<u32> = (0..22).map(|i| 1 << i).chain([0]).chain(hexads()).collect();
    embed(&vertices, |x, y| match x.count_ones() + y.count_ones() {
        1 => true,
        7 => x & y != 0,
        12 => x & y == 0,
        _ => false,
    })
}

/// Vectors of F_3^4 are adjacent if an elliptic quadratic form vanishes on their difference.
pub(super) fn brouwer_haemers() -> Gram {
    let vertices: Vec<_> = (0..81).map(|v| [1, 3, 9, 27].map(|place| v / place % 3)).collect();
    embed(&vertices, |x, y| {
        let [a, b, c, d]: [i32; 4] = std::array::from_fn(|i| x[i] - y[i]);
        x != y && (a * b + c * c + d * d) % 3 == 0
    })
}
