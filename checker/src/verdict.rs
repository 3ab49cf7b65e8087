//! The two outcomes of a check: a theorem, or the reason why there is none.

use std::fmt;

use serde_json::{Map, Value};

/// Rejects the certificate unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err($crate::verdict::Failure::Rejected(format!($($reason)+)));
        }
    };
}
pub(crate) use require;

/// Declines the certificate if the value is above the limit.
pub(crate) fn within(what: &str, value: usize, limit: usize) -> Checked<()> {
    if value > limit {
        return Err(Failure::Declined(format!("{what} is {value}, past the limit of {limit}")));
    }
    Ok(())
}

/// Why a certificate gave no theorem. The text names the step and the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The file is damaged, or its proof fails.
    Rejected(String),
    /// There is no verdict: the file is unreadable, past a limit, or in a newer format.
    Declined(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Rejected(reason) | Self::Declined(reason)) = self;
        out.write_str(reason)
    }
}

impl std::error::Error for Failure {}

/// What a check has established, or why it failed.
pub(crate) type Checked<T> = Result<T, Failure>;

/// Puts the place of a failure before its reason.
pub(crate) trait Located {
    fn at(self, place: impl fmt::Display) -> Self;
}

impl<T> Located for Checked<T> {
    fn at(self, place: impl fmt::Display) -> Self {
        self.map_err(|failure| match failure {
            Failure::Rejected(reason) => Failure::Rejected(format!("{place}: {reason}")),
            Failure::Declined(reason) => Failure::Declined(format!("{place}: {reason}")),
        })
    }
}

/// A proved statement. Only [`verify`](crate::verify) returns one.
#[derive(Clone, Debug)]
pub struct Theorem {
    statement: String,
    facts: Map<String, Value>,
}

impl Theorem {
    pub(crate) fn new(claim: &str, statement: String) -> Self {
        Self { statement, facts: Map::new() }.with("claim", claim)
    }

    /// Adds a fact for `--json`.
    pub(crate) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.facts.insert(key.into(), value.into());
        self
    }

    pub(crate) fn ending_with(mut self, text: &str) -> Self {
        self.statement += text;
        self
    }

    /// The theorem in words.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// The theorem's data, under the keys that `--json` prints.
    pub fn facts(&self) -> &Map<String, Value> {
        &self.facts
    }
}

/// Joins the items as `a, b and c`.
pub(crate) fn in_words(items: impl IntoIterator<Item = impl ToString>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match &texts[..] {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
