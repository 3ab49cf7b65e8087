//! The parsers as fuzz targets (`tests/fuzz/`). Each takes any bytes, and panics only on a fault.

use crate::error::Result;
use crate::input;

/// A refusal is one line with nothing that a terminal obeys.
fn accepted<T>(outcome: Result<T>) -> Option<T> {
    if let Err(error) = &outcome {
        let cause = error.to_string();
        assert!(!cause.is_empty() && !cause.contains(char::is_control), "{cause:?}");
    }
    outcome.ok()
}

/// An objective and its conditions, separated by semicolons. A number reads back as it prints.
pub fn expression(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let parts: Vec<_> = text.split(';').collect();
    input::simple_neighbour(&text);
    let Some(problem) = accepted(input::problem(parts[0], &parts[1..])) else { return };
    if problem.variables.is_empty() {
        let printed = problem.polynomials[0].leading().to_string();
        // The printed form may be past a limit of the parser.
        if let Some((_, both)) = accepted(input::numbers(&[parts[0], &printed])) {
            assert_eq!(both[0], both[1], "{printed}");
        }
    }
}

/// The checker takes a program for well formed, and what it prints reads back the same.
pub fn sdpa(bytes: &[u8]) {
    let Some(program) = accepted(input::sdpa::parse(bytes)) else { return };
    let (rationals, _) = input::numbers(&[]).unwrap();
    let printed = program.to_sdpa(&rationals).unwrap();
    // The printed form may have more digits than the parser takes.
    if printed.len() < 4096 {
        assert_eq!(input::sdpa::parse(printed.as_bytes()), Ok(program));
    }
}

/// A first byte below 8 is `--dim`. The points are unit vectors of that dimension.
pub fn points(bytes: &[u8]) {
    let (dim, text) = match bytes {
        [dim @ 0..8, text @ ..] => (Some(u32::from(*dim)), text),
        text => (None, text),
    };
    let Some(points) = accepted(input::points::parse(text, dim)) else { return };
    assert!(points.vectors.len() >= 2 && dim.is_none_or(|dim| dim as usize == points.dim()));
    for vector in &points.vectors {
        let square: f64 = vector.iter().map(|x| x.to_f64().powi(2)).sum();
        assert!(vector.len() == points.dim() && (square - 1.0).abs() < 1e-9);
    }
}

/// A solver's state survives encoding.
pub fn checkpoint(bytes: &[u8]) {
    crate::run::fuzz_checkpoint::<crate::solver::State>(bytes);
}
