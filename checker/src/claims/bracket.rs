//! The verdict that the claims about an optimal value share.

use crate::prelude::*;

/// What is proved about the value of a minimisation.
#[derive(Default)]
pub(super) struct Bracket {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    pub infeasible: Option<&'static str>,
}

impl Bracket {
    fn exact(&self) -> Option<&Number> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }

    /// `exactly 2`, `at least 1`, `at least 1 and at most 3`, and so on.
    pub fn in_words(&self) -> String {
        let lower = self.lower.iter().map(|x| format!("at least {}", x.brief(Round::Down)));
        let upper = self.upper.iter().map(|x| format!("at most {}", x.brief(Round::Up)));
        let both = lower.chain(upper).collect::<Vec<_>>().join(" and ");
        self.exact().map_or(both, |value| format!("exactly {value}"))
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
