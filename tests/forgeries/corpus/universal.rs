//! Universal optimality.

use sharpbound_check::claims::{EnergyProof, ProductProof, UniversalClaim};
use sharpbound_check::format::{FieldDescription, Witness};

use super::code::ICOSAHEDRAL;
use super::energy::{centre_of_mass, proof};
use super::least_energy::two_point;
use super::{Corpus, build::*, witness};

pub fn design(dim: u32, witness: Witness, nodes: &str) -> UniversalClaim {
    let nodes = numbers(nodes);
    UniversalClaim { dim, witness, proofs: vec![ProductProof::Design; nodes.len()], nodes }
}

fn lowered(lowering: &str, proof: EnergyProof) -> ProductProof {
    ProductProof::Lowered(number(lowering), Box::new(proof))
}

fn octahedron(nodes: &str) -> UniversalClaim {
    design(3, witness::octahedron(), nodes)
}

fn icosahedron() -> (FieldDescription, UniversalClaim) {
    (field("-5 0", "2", "3"), design(3, witness::icosahedron(), "-1 -1/5a -1/5a 1/5a 1/5a"))
}

/// The tetrahedron, with the proof for `x + 1/3` given.
fn tetrahedron(second: ProductProof) -> UniversalClaim {
    with(design(3, witness::tetrahedron(), "-1/3 -1/3"), |c| c.proofs[1] = second)
}

/// The tetrahedron, by `x + 1/3 = 1/3 + P_1`. That is honest for the lowering 0.
pub fn bounded_tetrahedron(lowering: &str) -> UniversalClaim {
    let bound = two_point("1/3", "1", Default::default());
    tetrahedron(ProductProof::Bounded(number(lowering), Box::new(bound)))
}

/// Three points, with `x + 1/2` lowered by `(x + 1/2)²/72`. With S = e1 + 3/2, and otherwise in
/// the notation of the energy cases, 243 times the average of that potential is
/// `54 s_4 + 2 s_1 (S² + γ0²) + 3/2 (2 e2 - e1 - 3)² + 141/8 S²`
/// `+ (e1 γ0 + 3 γ1 - 2 γ0)² + 2 (S + 1/4)² γ0²`.
pub fn triangle() -> UniversalClaim {
    let blocks = vec![
        (0, TRIVIAL, squares(&[("1/162", "-3 -1 0 2"), ("47/648", "3/2 1")])),
        (0, STANDARD, squares(&[("1/243", "-2 3 1"), ("2/243", "7/4 0 1")])),
        (1, TRIVIAL, squares(&[("2/243", "3/2 1")])),
        (1, STANDARD, scalar("2/243")),
        (4, TRIVIAL, scalar("2/9")),
    ];
    let claim = design(3, witness::gram("1; 0 1; -1 -1", "1; -1/2 1"), "-1/2 -1/2");
    with(claim, |c| c.proofs[1] = lowered("1/72", proof("0", three_point(vec![], blocks))))
}

fn honest(c: &mut Corpus) {
    let says = |points: u32, dim: u32, strength: u32, unpinned: u32, nodes: &str| {
        format!(
            "The {points}-point code in R^{dim} in this certificate, a spherical {strength}-design, \
             is universally optimal. Unless the potential is a polynomial of degree at most \
             {unpinned}, every minimiser has only the inner products {nodes}."
        )
    };
    c.honest("universal-octahedron", octahedron("-1 0 0"), &says(6, 3, 3, 2, "-1 and 0"));
    let statement = says(12, 3, 5, 4, ICOSAHEDRAL);
    c.honest("universal-icosahedron", icosahedron(), &statement);
    c.honest("universal-lowered", triangle(), &says(3, 3, 1, 0, "-1/2"));
    let claim = tetrahedron(lowered("0", centre_of_mass("1/4", "1/12")));
    c.honest("universal-lowered-by-zero", claim, &says(4, 3, 2, 1, "-1/3"));
    c.honest("universal-bounded", bounded_tetrahedron("0"), &says(4, 3, 2, 1, "-1/3"));
    let poles = design(2, witness::gram("1; -1", "1"), "-1 -1");
    c.honest("universal-poles", poles, &says(2, 2, 1, 1, "-1"));
    let claim = design(4, Witness::Kerdock(vec![]), "-1 0 0");
    c.honest("universal-cross-polytope", claim, &says(8, 4, 3, 2, "-1 and 0"));
}

fn false_nodes(c: &mut Corpus) {
    for (lie, nodes, reason) in [
        ("no-nodes", "", "the inner product -1 is missing"),
        ("inner-product-missing", "-1", "the inner product 0 is missing"),
        ("simple-inner-node", "-1 0", "0 has odd multiplicity"),
        ("triple-inner-node", "-1 0 0 0", "0 has odd multiplicity"),
        ("nodes-descending", "0 0 -1", "they are not in ascending order"),
        ("node-below-minus-one", "-2 -2 -1 0 0", "-2 is outside [-1, 1)"),
        ("node-at-one", "-1 0 0 1 1", "1 is outside [-1, 1)"),
    ] {
        c.rejected(&format!("universal-{lie}"), octahedron(nodes), &format!("nodes: {reason}"));
    }
}

fn false_proofs(c: &mut Corpus) {
    let claim = design(1, witness::gram("1; -1", "1"), "-1");
    c.rejected("universal-on-a-line", claim, "the dimension is below 2");
    let claim = design(3, witness::gram("1; 1", "1"), "-1");
    c.rejected("universal-repeated-point", claim, "witness: a point is repeated");
    for (lie, count) in [("no-proofs", 0), ("basis-polynomial-left-out", 2), ("proof-added", 4)] {
        let claim = with(octahedron("-1 0 0"), |c| c.proofs = vec![ProductProof::Design; count]);
        let reason = format!("3 basis polynomials have {count} proofs");
        c.rejected(&format!("universal-{lie}"), claim, &reason);
    }

    let square = design(3, witness::gram("1; -1; 0 1; 0 -1", "1; 0 1"), "-1 0 0");
    let reason = "basis polynomial 2: the code is only a 1-design";
    c.rejected("universal-square-in-space", square, reason);
    let claim = design(3, witness::gram("1; 0 1", "1; 0 1"), "0 0");
    c.rejected("universal-right-angle", claim, "basis polynomial 1: the code is only a 0-design");
    // Spare nodes make the third product `(x + 1/3)² (x - 9/10)`, which the code does not minimise.
    let claim = design(3, witness::tetrahedron(), "-1/3 -1/3 9/10 9/10");
    c.rejected("universal-spare-nodes", claim, "basis polynomial 3: the code is only a 2-design");

    let identity =
        |monomial| format!("triples: the identity fails at the coefficient of {monomial}");
    // `(x + 1/3) + (x + 1/3)² = 7/9 + 5/3 P_1 + 2/3 P_2`: a true and sharp bound, but no lowering.
    let matrices = vec![
        squares(&[("5/12", "0 1"), ("1/24", "-1 0 3")]),
        squares(&[("5/12", "1"), ("1/2", "0 1")]),
        scalar("1/8"),
    ];
    let raised = lowered("-1", proof("7/36", three_point(matrices, vec![])));
    let loose = with(centre_of_mass("1/4", "0"), |p| p.three_point.squares[0][0] = scalar("1/12"));
    for (lie, second, reason) in [
        ("raised", raised, "the lowering is negative"),
        ("bound-not-sharp", lowered("0", loose), "the bound is not the code's energy"),
        ("proof-for-another-size", lowered("0", centre_of_mass("1/5", "2/15")), &identity("e1")),
        ("proof-for-no-lowering", lowered("1/9", centre_of_mass("1/4", "1/12")), &identity("1")),
    ] {
        let reason = format!("basis polynomial 1: {reason}");
        c.rejected(&format!("universal-{lie}"), tetrahedron(second), &reason);
    }
    // `(x + 1) x = 1/3 + P_1 + 2/3 P_2` in R^3, which the octahedron minimises there but not in R^4.
    let matrices = vec![
        squares(&[("1/6", "0 1"), ("1/36", "-1 0 3")]),
        squares(&[("1/6", "1"), ("1/3", "0 1")]),
        scalar("1/12"),
    ];
    let third = lowered("0", proof("1/18", three_point(matrices, vec![])));
    let claim = with(octahedron("-1 0 0"), |c| (c.dim, c.proofs[2]) = (4, third));
    let reason = format!("basis polynomial 2: {}", identity("1"));
    c.rejected("universal-proof-for-another-dimension", claim, &reason);
    let loose = two_point("0", "1", [scalar("1/3"), zero(0)]);
    let loose = tetrahedron(ProductProof::Bounded(number("0"), Box::new(loose)));
    for (lie, claim, reason) in [
        ("raised", bounded_tetrahedron("-1"), "the lowering is negative"),
        ("not-sharp", loose, "the bound is not the code's energy"),
        (
            "not-lowered",
            bounded_tetrahedron("1/9"),
            "pairs: the identity fails at the coefficient of 1",
        ),
    ] {
        let reason = format!("basis polynomial 1: {reason}");
        c.rejected(&format!("universal-bounded-{lie}"), claim, &reason);
    }
    let claim = with(triangle(), |c| c.proofs.reverse());
    let reason = format!("basis polynomial 0: {}", identity("1"));
    c.rejected("universal-proofs-swapped", claim, &reason);
}

pub fn cases(c: &mut Corpus) {
    honest(c);
    false_nodes(c);
    false_proofs(c);
}
