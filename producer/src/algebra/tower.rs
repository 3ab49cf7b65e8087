//! A field that grows as numbers are recognised, and the way into it from each earlier one.

use sharpbound_check::exact::{Field, Number, Polynomial};

use super::extension::Extension;

#[derive(Clone)]
pub(crate) struct Tower {
    pub field: Field,
    steps: Vec<Extension>,
}

impl Tower {
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), steps: Vec::new() }
    }

    pub fn push(&mut self, step: Extension) {
        self.field = step.field.clone();
        self.steps.push(step);
    }

    /// Continues with a tower that starts at this one's field.
    pub fn append(&mut self, later: Self) {
        for step in later.steps {
            self.push(step);
        }
    }

    /// A number of the first field or of a later one, as one of this field.
    pub fn embed(&self, x: &Number) -> Number {
        let degree = x.field().map_or(1, Field::degree);
        let mut x = x.clone();
        for step in self.steps.iter().filter(|step| step.field.degree() > degree) {
            x = step.embed(&x);
        }
        x
    }

    /// The same for each value of a sparse vector.
    pub fn embed_vector(&self, vector: &[(usize, Number)]) -> Vec<(usize, Number)> {
        vector.iter().map(|(index, x)| (*index, self.embed(x))).collect()
    }

    /// The same for each coefficient.
    pub fn embed_polynomial(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.terms().iter().map(|(monomial, c)| (monomial.clone(), self.embed(c))).collect()
    }
}
