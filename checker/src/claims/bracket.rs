//! Bounds on an optimal value, as `sdp.rs` and `minimum.rs` state them (spec/format.md, "Lists
//! and brackets").

use super::phrases::{brief, is_exactly};
use crate::exact::{Number, Round};
use crate::verdict::{Theorem, in_words};

/// What is proved about the value of a minimisation.
#[derive(Default)]
pub(super) struct Bracket {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    /// "primal" or "dual", if that side of a semidefinite program has no solution.
    pub infeasible: Option<&'static str>,
}

impl Bracket {
    /// The value, if both bounds are proved and equal.
    pub fn exact(&self) -> Option<&Number> {
        if self.lower == self.upper { self.lower.as_ref() } else { None }
    }

    /// What follows the value's name: ` is exactly 2`, ` is at least 1 and at most 3`, and so on.
    pub fn in_words(&self) -> String {
        let lower = self.lower.as_ref().map(|x| format!("at least {}", brief(x, Round::Down)));
        let upper = self.upper.as_ref().map(|x| format!("at most {}", brief(x, Round::Up)));
        match self.exact() {
            Some(value) => is_exactly(value),
            None => format!(" is {}", in_words(lower.iter().chain(&upper))),
        }
    }

    pub fn theorem(&self, claim: &str, statement: String) -> Theorem {
        Theorem::new(claim, statement)
            .with("lower", self.lower.as_ref().map(Number::to_string))
            .with("upper", self.upper.as_ref().map(Number::to_string))
            .with("lower_decimal", self.lower.as_ref().map(|x| x.decimal(Round::Down)))
            .with("upper_decimal", self.upper.as_ref().map(|x| x.decimal(Round::Up)))
            .with("exact", self.exact().is_some())
            .with("infeasible", self.infeasible)
    }
}
