//! An upper bound on the size of spherical codes (spec/claims.md, "Code bound").

use serde_json::json;

use super::phrases::{as_cosine, brief, listed};
use crate::exact::{Field, Number, Polynomial, Round, sturm};
use crate::squares::{self, prove_nonpositive_on_pairs, prove_nonpositive_on_triples};
use crate::stored::{Element, Factored, ThreePoint, Witness};
use crate::verdict::{Checked, Located, Theorem, require};
use crate::{sphere, witness::Code};

/// A feasible point of the two- and three-point program.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct CodeBound {
    /// The codes lie on the unit sphere in `R^dim`.
    pub dim: u32,
    /// Their greatest inner product.
    pub cos: Element,
    /// The coefficients `a_1`, `a_2`, ... of the Gegenbauer polynomials.
    pub two_point: Vec<Element>,
    /// The function `F`, with the proof that it is at most 0 on triples.
    pub three_point: Option<ThreePoint>,
    /// The Gram matrices of `h_0` and `h_1`.
    pub pair_squares: [Factored; 2],
}

/// A code bound, with what follows when it is an integer.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct CodeClaim {
    /// The bound's proof.
    pub bound: CodeBound,
    /// All roots of `g` in [-1, cos], ascending.
    pub inner_products: Option<Vec<Element>>,
    /// A code that meets the bound.
    pub witness: Option<Witness>,
}

/// No code in `R^dim` with inner products at most `cos` has more than `bound` points.
pub(super) struct ProvedBound {
    pub dim: u32,
    pub cos: Number,
    pub bound: Number,
    /// It is at most 0 on [-1, cos], and at least 1 at 1.
    g: Polynomial,
}

impl CodeBound {
    /// Steps 1 to 7.
    pub(super) fn verify(&self, field: &Field) -> Checked<ProvedBound> {
        let (dim, one) = (self.dim, Number::from(1));
        let cos = field.number(&self.cos).at("cos")?;
        require!(dim >= 2, "the dimension is below 2");
        require!(-&one < cos && cos < one, "cos is outside (-1, 1)");

        // g = 1 + A + pairs(f), and the bound is 1 + A(1) + f(1, 1, 1).
        let a = squares::two_point_function(&self.two_point, dim, field)?;
        let mut g = Polynomial::constant(1) + &a;
        let mut bound = g.value_at(&one);
        if let Some(stored) = &self.three_point {
            let f = squares::three_point_function(stored, dim, field)?;
            prove_nonpositive_on_triples(&f, &cos, &stored.squares, field).at("triples")?;
            g = g + &sphere::on_pairs(&f);
            bound += &f.evaluate(&vec![one; 3]);
        }
        prove_nonpositive_on_pairs(&g, &cos, &self.pair_squares, field).at("pairs")?;
        Ok(ProvedBound { dim, cos, bound, g })
    }
}

impl CodeClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let proved = self.bound.verify(field)?;
        let ProvedBound { dim, cos, bound, .. } = &proved;
        // Here `n` is the number of points N of the theorem, not the dimension.
        let n = bound.floor();

        // Steps 8 to 10.
        let integral = *bound == Number::from(&n) && n >= 2;
        let claims_more = self.inner_products.is_some() || self.witness.is_some();
        require!(integral || !claims_more, "roots or a witness need an integer bound of 2 or more");
        let mut roots = None;
        if let Some(stored) = &self.inner_products {
            roots = Some(proved.check_roots(stored, field).at("inner products")?);
        }
        if let Some(witness) = &self.witness {
            proved.check_witness(witness, field).at("witness")?;
        }

        // Parts (a), (b) and (c) of the theorem.
        let size = format!("with inner products at most {} has at most {n} points", as_cosine(cos));
        let detail = match roots.as_ref().map(listed) {
            None => format!(" (the bound is {})", brief(bound, Round::Up)),
            Some(list) if list.is_empty() => format!(", and none has {n}"),
            Some(list) => format!(", and one with {n} has only the inner products {list}"),
        };
        let reason = format!("no {n} points have all inner products below {}", cos.stated());
        let none_has_n = roots.as_ref().is_some_and(Vec::is_empty);
        let optimality = if self.witness.is_some() {
            format!(" The {n}-point code in this certificate is optimal: {reason}.")
        } else if integral && !none_has_n {
            format!(" Such a code with {n} points is optimal if it exists: {reason}.")
        } else {
            String::new()
        };
        // JSON readers lose digits of larger integers, so those become strings.
        let max_points = if n < 1u64 << 53 { json!(n.to_u64()) } else { json!(n.to_string()) };
        let statement = format!("A code in R^{dim} {size}{detail}.{optimality}");
        let theorem = proved.theorem("code", statement).with("max_points", max_points);
        let roots = roots.map(|roots| roots.iter().map(Number::to_string).collect::<Vec<_>>());
        Ok(theorem.with("inner_products", roots).with("optimal", self.witness.is_some()))
    }
}

impl ProvedBound {
    /// Step 9: proves that these are the roots of `g` in [-1, cos], and returns them.
    fn check_roots(&self, stored: &[Element], field: &Field) -> Checked<Vec<Number>> {
        let minus_one = Number::from(-1);
        let roots = field.numbers(stored)?;
        require!(roots.is_sorted_by(|a, b| a < b), "they are not in ascending order");
        let mut rest = self.g.clone();
        for (i, root) in roots.iter().enumerate() {
            require!(minus_one <= *root && *root <= self.cos, "number {i} is outside [-1, cos]");
            let is_root = sturm::remove_root(&mut rest, root);
            require!(is_root, "number {i} is not a root of g");
        }
        if !sturm::is_clear_of_zero(&rest, &minus_one, &self.cos) {
            let missing = sturm::count_roots(&rest, &minus_one, &self.cos);
            require!(missing == 0, "the list leaves out {missing} of the roots of g in [-1, cos]");
        }
        Ok(roots)
    }

    /// Step 10: proves that a code meets the bound.
    fn check_witness(&self, witness: &Witness, field: &Field) -> Checked<()> {
        let Code { points, pairs, .. } = Code::verify(witness, self.dim, field)?;
        require!(pairs.keys().all(|t| *t <= self.cos), "an inner product is above cos");
        require!(self.bound == points.into(), "its {points} points do not meet the bound");
        Ok(())
    }

    /// A theorem with the facts of this bound.
    pub fn theorem(&self, claim: &str, statement: String) -> Theorem {
        Theorem::new(claim, statement)
            .with("dim", self.dim)
            .with("cos", self.cos.to_string())
            .with("bound", self.bound.to_string())
            .with("bound_decimal", self.bound.decimal(Round::Up))
    }
}
