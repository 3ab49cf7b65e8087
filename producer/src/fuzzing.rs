//! The parsers as fuzz targets (`fuzz/`). Each takes any bytes, and panics only on a fault.

use crate::error::{Error, Result};
use crate::input;
pub use crate::session::fuzz_checkpoint as checkpoint;

/// A refusal is one line with nothing that a terminal obeys.
fn accepted<T>(outcome: Result<T>) -> Option<T> {
    if let Err(Error::Input(cause) | Error::NoProof(cause)) = &outcome {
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
