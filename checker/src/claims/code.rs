//! An upper bound on the size of spherical codes (spec/claims.md, "Code bound").

use serde_json::json;

use crate::exact::{Field, Number, Polynomial, Round, sturm};
use crate::squares::{self, prove_nonpositive_on_pairs, prove_nonpositive_on_triples};
use crate::stored::{Element, Factored, ThreePoint, Witness};
use crate::verdict::{Checked, Located, Theorem, in_words, require, within};
use crate::{limits, sphere, witness::Code};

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

        // g = 1 + Σ a_k P_k + pairs(f), and the bound is 1 + Σ a_k + f(1, 1, 1).
        within("the two-point degree", self.two_point.len(), limits::DEGREE)?;
        let gegenbauer = sphere::gegenbauer(dim, self.two_point.len() + 1);
        let (mut g, mut bound) = (Polynomial::constant(1), one.clone());
        let two_point = field.numbers(&self.two_point).at("two-point terms")?;
        for (k, a_k) in (1..).zip(&two_point) {
            require!(a_k.sign().is_ge(), "the two-point coefficient a_{k} is negative");
            g = g + &(&gegenbauer[k] * a_k);
            bound += a_k;
        }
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
        // The N of the theorem.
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
        let size = format!("with inner products at most {cos} has at most {n} points");
        let detail = match roots.as_ref().map(in_words) {
            None => format!(" (the bound is {})", bound.brief(Round::Up)),
            Some(list) if list.is_empty() => format!(", and none has {n}"),
            Some(list) => format!(", and one with {n} has only the inner products {list}"),
        };
        let reason = format!("no {n} points have all inner products below {cos}");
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
        Ok(theorem.with("inner_products", roots).with("optimal", self.witness.is_some()))
    }
}

impl ProvedBound {
    /// Step 9: proves that these are the roots of `g` in [-1, cos], and returns them as text.
    fn check_roots(&self, stored: &[Element], field: &Field) -> Checked<Vec<String>> {
        let minus_one = Number::from(-1);
        let roots = field.numbers(stored)?;
        require!(roots.is_sorted_by(|a, b| a < b), "they are not in ascending order");
        let mut rest = self.g.clone();
        for (i, root) in roots.iter().enumerate() {
            require!(minus_one <= *root && *root <= self.cos, "number {i} is outside [-1, cos]");
            let is_root = sturm::remove_root(&mut rest, root);
            require!(is_root, "number {i} is not a root of g");
        }
        let missing = sturm::count_roots(&rest, &minus_one, &self.cos);
        require!(missing == 0, "the list leaves out {missing} of the roots of g in [-1, cos]");
        Ok(roots.iter().map(Number::to_string).collect())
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
