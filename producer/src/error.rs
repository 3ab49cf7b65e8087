//! Why no certificate was made.

/// A failure of the producer. The text is one line that names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request or one of its files is wrong. The command line exits with 2.
    #[error("{0}")]
    Input(String),
    /// No proof was reached. The command line exits with 1.
    #[error("{0}")]
    NoProof(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
