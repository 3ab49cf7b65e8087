//! An upper bound on the size of spherical codes (spec/claims.md, "Code bound").

use serde_json::json;

use crate::{prelude::*, sphere, squares::require_zero};

/// A feasible point of the two- and three-point program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CodeClaim {
    /// The bound's proof.
    pub bound: CodeBound,
    /// All roots of `g` in [-1, cos], ascending.
    pub inner_products: Option<Vec<Element>>,
    /// A code that meets the bound.
    pub witness: Option<Witness>,
}

/// No code with inner products at most `cos` has more than `bound` points.
pub(super) struct Proved {
    pub cos: Number,
    pub bound: Number,
    /// Is at most 0 on [-1, cos], and at least 1 at 1.
    pub g: Polynomial,
}

impl CodeBound {
    pub(super) fn verify(&self, field: &Field) -> Checked<Proved> {
        let (one, cos) = (Number::from(1), field.number(&self.cos).at("cos")?);
        require!(self.dim >= 2, "the dimension is below 2");
        require!(-&one < cos && cos < one, "cos is outside (-1, 1)");

        within("the two-point degree", self.two_point.len(), limits::DEGREE)?;
        let gegenbauer = sphere::gegenbauer(self.dim, self.two_point.len() + 1);
        let (mut g, mut bound) = (Polynomial::constant(1), one.clone());
        for (k, a) in (1..).zip(field.numbers(&self.two_point).at("two-point terms")?) {
            require!(a.sign().is_ge(), "the two-point coefficient a_{k} is negative");
            g = g + &(&gegenbauer[k] * &a);
            bound += &a;
        }
        if let Some(three_point) = &self.three_point {
            let f = three_point.function(self.dim, field)?;
            three_point.prove_triples(&f, &cos, field).at("triples")?;
            g = g + &sphere::on_pairs(&f);
            bound += &f.evaluate(&[one.clone(), one.clone(), one]);
        }
        self.prove_pairs(&g, &cos, field).at("pairs")?;
        Ok(Proved { cos, bound, g })
    }

    /// Proves `g ≤ 0` on [-1, cos] by `g + h_0 + (1 + u)(cos - u) h_1 = 0`.
    fn prove_pairs(&self, g: &Polynomial, cos: &Number, field: &Field) -> Checked<()> {
        let (mut sum, p) = (g.clone(), sphere::interval_weight(0, cos));
        for (i, weight) in [Polynomial::constant(1), p].iter().enumerate() {
            let h = &self.pair_squares[i];
            within("the degree", 2 * h.b.len().saturating_sub(1), limits::DEGREE)?;
            let h = h.verify(field).at(format_args!("h_{i}"))?;
            sum = sum + &(weight * &h.form(|i, j| Some(Monomial::new([i + j]))));
        }
        require_zero(&sum, &["u"])
    }
}

impl CodeClaim {
    pub(super) fn verify(&self, field: &Field) -> Checked<Theorem> {
        let (dim, proved) = (self.bound.dim, self.bound.verify(field)?);
        let Proved { cos, bound, .. } = &proved;
        let n = bound.floor();
        let sharp = *bound == Number::from(&n) && n >= 2;
        let claims_more = self.inner_products.is_some() || self.witness.is_some();
        require!(sharp || !claims_more, "roots or a witness need an integer bound of 2 or more");
        let roots = self.inner_products.as_ref().map(|roots| proved.check_roots(roots, field));
        let roots = roots.transpose().at("inner products")?;
        if let Some(witness) = &self.witness {
            proved.check_witness(witness, dim, field).at("witness")?;
        }

        let opening = format!("A code in R^{dim} with inner products at most {cos}");
        let detail = match roots.as_deref().map(in_words).as_deref() {
            Some("") => format!(", and none has {n}"),
            Some(roots) => format!(", and one with {n} has only the inner products {roots}"),
            None => format!(" (the bound is {})", bound.brief(Round::Up)),
        };
        let mut statement = format!("{opening} has at most {n} points{detail}.");
        let reason = format!("no {n} points have all inner products below {cos}");
        if self.witness.is_some() {
            statement += &format!(" The {n}-point code in this certificate is optimal: {reason}.");
        } else if sharp && roots != Some(Vec::new()) {
            statement +=
                &format!(" Such a code with {n} points is optimal if it exists: {reason}.");
        }
        // JSON readers lose digits of larger integers, so those become strings.
        let max_points = if n < 1u64 << 53 { json!(n.to_u64()) } else { json!(n.to_string()) };
        Ok(Theorem::new("code", statement)
            .with("dim", dim)
            .with("cos", cos.to_string())
            .with("bound", bound.to_string())
            .with("bound_decimal", bound.decimal(Round::Up))
            .with("max_points", max_points)
            .with("inner_products", roots)
            .with("optimal", self.witness.is_some()))
    }
}

impl Proved {
    /// Proves that these are the roots of `g` in [-1, cos], and returns them as text.
    fn check_roots(&self, roots: &[Element], field: &Field) -> Checked<Vec<String>> {
        let (low, roots) = (Number::from(-1), field.numbers(roots)?);
        require!(roots.is_sorted_by(|a, b| a < b), "they are not in ascending order");
        let mut rest = self.g.clone();
        for (i, root) in roots.iter().enumerate() {
            require!(low <= *root && *root <= self.cos, "number {i} is outside [-1, cos]");
            require!(rest.remove_root(root), "number {i} is not a root of g");
        }
        let missing = rest.count_roots(&low, &self.cos);
        require!(missing == 0, "the list leaves out {missing} of the roots of g in [-1, cos]");
        Ok(roots.iter().map(Number::to_string).collect())
    }

    fn check_witness(&self, witness: &Witness, dim: u32, field: &Field) -> Checked<()> {
        let code = witness.verify(dim, field)?;
        require!(code.pairs.keys().all(|t| *t <= self.cos), "an inner product is above cos");
        let points = code.points;
        require!(self.bound == points.into(), "its {points} points do not meet the bound");
        Ok(())
    }
}
