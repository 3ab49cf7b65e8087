//! Comparisons as polynomials that must be non-negative, and what the commas in them mean.
//!
//! A comma lists expressions, as in `a,b >= 0`, or joins conditions, as in `a >= 0, b >= 0`.

use sharpbound_check::exact::Polynomial;

use super::evaluate::Evaluator;
use super::syntax::{self, Chain, Node};
use super::tokens::Relation;
use super::{Fault, fault};

/// A value with its column.
struct Item {
    column: usize,
    value: Polynomial,
}

impl Item {
    fn is_constant(&self) -> bool {
        self.value.degree() == 0
    }
}

fn evaluated(evaluator: &mut Evaluator, list: &[Node]) -> Result<Vec<Item>, Fault> {
    let item = |node: &Node| Ok(Item { column: node.column, value: evaluator.evaluate(node)? });
    list.iter().map(item).collect()
}

/// Appends what makes the relation hold for each item on the left and each on the right.
fn compare(
    evaluator: &mut Evaluator,
    (left, relation, right): (&[Item], Relation, &[Item]),
    found: &mut Vec<Polynomial>,
) -> Result<(), Fault> {
    for list in [left, right].into_iter().filter(|list| list.len() > 1) {
        if let Some(constant) = list.iter().find(|item| item.is_constant()) {
            return fault(constant.column, "a list holds no constant; join conditions by &&");
        }
    }
    if left.len() > 1 && right.len() > 1 {
        return fault(right[1].column, "lists on both sides are ambiguous; join conditions by &&");
    }
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        let orders = [(Relation::AtMost, a, b), (Relation::AtLeast, b, a)];
        for (_, greater, lesser) in orders.into_iter().filter(|order| order.0 != relation) {
            let difference = evaluator.arithmetic.difference(&greater.value, &lesser.value);
            found.push(difference.or_else(|cause| fault(b.column, cause))?);
        }
    }
    Ok(())
}

/// Whether a list lies between two constants in the customary way of `0 <= x, y <= 1`.
fn is_range(first: &Item, relation: Relation, list: &[Item], last: &Item) -> bool {
    relation != Relation::Equal
        && first.is_constant()
        && last.is_constant()
        && first.value != last.value
        && list.iter().all(|item| item.value.terms().len() == 1)
}

fn add_chain(
    evaluator: &mut Evaluator,
    chain: &Chain,
    found: &mut Vec<Polynomial>,
) -> Result<(), Fault> {
    let mut lists = vec![evaluated(evaluator, &chain.first)?];
    for (_, list) in &chain.rest {
        lists.push(evaluated(evaluator, list)?);
    }
    let mut left = &lists[0][..];
    for (k, (relation, _)) in chain.rest.iter().enumerate() {
        let list = &lists[k + 1][..];
        let (right, next_left) = match (chain.rest.get(k + 1), list) {
            (None, _) | (_, [_]) => (list, list),
            // In `x >= 0, y >= 0` the first item ends one condition, and the rest begin the next.
            _ if list.iter().any(Item::is_constant) => list.split_at(1),
            (Some((next, _)), _)
                if next == relation && is_range(&left[0], *relation, list, &lists[k + 2][0]) =>
            {
                (list, list)
            }
            _ => return fault(list[1].column, "this comma is ambiguous; join conditions by &&"),
        };
        compare(evaluator, (left, *relation, right), found)?;
        left = next_left;
    }
    Ok(())
}

/// The polynomials that the conditions in a text require to be non-negative.
pub(super) fn read(evaluator: &mut Evaluator, text: &str) -> Result<Vec<Polynomial>, Fault> {
    let mut found = Vec::new();
    for chain in syntax::conditions(text)? {
        add_chain(evaluator, &chain, &mut found)?;
    }
    Ok(found)
}
