//! `sharpbound minimize`: the minimum of a polynomial.

use std::ops::RangeInclusive;

use sharpbound_check::exact::Polynomial;

use super::proving::Proving;
use crate::claims::minimum;
use crate::claims::minimum::problem::Problem;
use crate::error::{Error, Result};
use crate::input::{self, Parsed};
use crate::run::output;

/// The highest even degree whose exponents a certificate can hold.
const HIGHEST_DEGREE: usize = 254;
/// How far the degree rises unasked.
const RISE: usize = 6;

/// Certify the minimum of a polynomial, or bounds on it, by sums of squares
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sharpbound minimize 'u^4+v^4-u*v' -o quartic.sbc\n  \
    sharpbound minimize '-x*y' --where 'x^2+2y^2 <= 1' -o ellipse.sbc")]
pub(super) struct Arguments {
    /// The polynomial: 2x^2-x*y, x**4-sqrt(2)x
    #[arg(value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    polynomial: String,
    /// A condition on the variables: 'x^2 <= 1', '-1/2 <= u <= 1/2', 'x+y = 1'; may be repeated
    #[arg(long = "where", value_name = "CONDITION", allow_hyphen_values = true)]
    conditions: Vec<String>,
    /// The highest degree of a term in the proof [default: rising until the minimum is found]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u8).range(..=HIGHEST_DEGREE as i64))]
    degree: Option<u8>,
    /// The highest degree to rise to [default: 6 above the first]
    #[arg(long, value_name = "D", conflicts_with = "degree")]
    #[arg(value_parser = clap::value_parser!(u8).range(..=HIGHEST_DEGREE as i64))]
    max_degree: Option<u8>,
    #[command(flatten)]
    proving: Proving,
}

impl Arguments {
    fn degrees(&self, problem: &Problem) -> Result<RangeInclusive<usize>> {
        let needed = problem.polynomials().map(Polynomial::degree).max().unwrap_or(0);
        let limit = self.degree.or(self.max_degree).map_or(HIGHEST_DEGREE, usize::from);
        if needed > limit {
            return Err(Error::Input(format!(
                "the problem has degree {needed}, but the proof's degree is limited to {limit}"
            )));
        }
        let first = needed.next_multiple_of(2).min(limit);
        Ok(match (self.degree, self.max_degree) {
            // With no conditions, nothing can cancel the squares of a higher degree.
            _ if problem.is_unconstrained() => first..=first,
            (Some(_), _) => limit..=limit,
            (_, Some(_)) => first..=limit,
            _ => first..=limit.min(first + RISE),
        })
    }

    pub(super) fn run(self) -> Result<()> {
        let conditions: Vec<_> = self.conditions.iter().map(String::as_str).collect();
        let Parsed { field, variables, polynomials: mut constraints } =
            input::problem(&self.polynomial, &conditions)?;
        let objective = constraints.remove(0);
        let problem = Problem { field, variables, objective, constraints };
        if let Err(name) = problem.stored_names() {
            let rule = "a variable's number has no leading zero and at most nine digits";
            return Err(Error::Input(format!("'{name:.48}': {rule}")));
        }
        let degrees = self.degrees(&problem)?;
        let texts: Vec<_> = problem.polynomials().map(|p| p.to_text(&problem.variables)).collect();
        let request = format!("minimize {}, degrees {degrees:?}", texts.join("; "));
        let prove = |session: &_| minimum::prove(&problem, degrees, session);
        let theorem = self.proving.run(&request, &[], prove)?;
        let facts = theorem.facts();
        output::print(match (facts["exact"] == true, facts["upper"].is_null()) {
            (true, _) => "Reached: the exact minimum, with a minimiser.",
            (_, false) => "Reached: a lower bound, and a point whose value is an upper bound.",
            (_, true) => "Reached: a lower bound; no exact point of the domain was found.",
        })
    }
}
