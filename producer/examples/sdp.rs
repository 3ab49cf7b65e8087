//! Proves that the Lovász number of the pentagon is √5, and writes the certificate.
//!
//! Run it with `cargo run --release --example sdp -- pentagon.sbc`.

use sharpbound::{Options, Sdp};

const VERTICES: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Minimise x_1 with x_1 I + Σ x_e E_e - J positive semidefinite, where e runs over the edges.
    let costs = std::iter::once(1).chain([0; VERTICES]);
    let mut program = Sdp::new(costs, &[VERTICES as i32])?;
    for i in 0..VERTICES {
        for j in i..VERTICES {
            program.set(0, 0, (i, j), 1)?;
        }
        program.set(1, 0, (i, i), 1)?;
        program.set(2 + i, 0, (i, (i + 1) % VERTICES), 1)?;
    }

    let proof = program.prove(&Options::default())?;
    println!("{}", proof.theorem().statement());
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, proof.bytes())?;
    }
    Ok(())
}
