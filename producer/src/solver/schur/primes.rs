//! The primes and their tables, which are made once for all iterations.

use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;

use super::evaluation::power_table;
use super::interpolation::Interpolation;
use crate::linalg::{Kernel, Modulus, Residue};

/// A prime, with its tables for the nodes of the grid.
pub(super) struct Prime {
    pub modulus: Modulus,
    pub powers: Vec<Vec<Residue>>,
    pub interpolation: Interpolation,
}

pub(super) struct Primes {
    /// The nodes on each axis of the grid.
    nodes: usize,
    /// In descending order, as far as they have been needed.
    known: Mutex<Vec<Arc<Prime>>>,
}

impl Primes {
    pub fn new(nodes: usize) -> Self {
        Self { nodes, known: Mutex::default() }
    }

    /// The first primes whose product has more than this many bits, and that product.
    pub fn exceeding(&self, bits: i64) -> (Vec<Arc<Prime>>, Integer) {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut count, mut product) = (0, Integer::from(1));
        while count == 0 || i64::from(product.significant_bits()) <= bits {
            if count == known.len() {
                let modulus = match known.last() {
                    Some(last) => last.modulus.next(),
                    None => Modulus::first(Kernel::current()),
                };
                known.push(Arc::new(Prime {
                    powers: power_table(&modulus, self.nodes),
                    interpolation: Interpolation::new(&modulus, self.nodes),
                    modulus,
                }));
            }
            product *= known[count].modulus.prime();
            count += 1;
        }
        (known[..count].to_vec(), product)
    }
}
