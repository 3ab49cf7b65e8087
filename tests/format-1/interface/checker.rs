//! A program that uses the whole public interface of `sharpbound-check` 1.0.0. Every later
//! release must compile and pass it. Never edit it.
//!
//! It pins facts and not wording, and it lets the limits and the format version rise.

#![allow(clippy::all, deprecated, reason = "a frozen file cannot follow new advice")]

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use rug::{Integer, Rational};
use serde_json::{Map, Value, json};
use sharpbound_check::claims::{
    Claim, CodeBound, CodeClaim, EnergyClaim, EnergyProof, MinimumClaim, NotUniversalClaim,
    ProductProof, SdpClaim, SdpEvidence, SdpPoint, SdpProgram, Terms, TwoPointLimitClaim,
    UniversalClaim, WeightedSquare,
};
use sharpbound_check::exact::{Field, Monomial, Number, Polynomial};
use sharpbound_check::format::{
    Certificate, Element, Factored, FieldDescription, Fraction, ThreePoint, VERSION, Witness,
};
use sharpbound_check::{Failure, Theorem, library_versions, limits, sphere, verify};

/// Checks the traits of a stored type on one value, and gives the value back.
macro_rules! stored {
    ($value:expr) => {{
        let value = $value;
        plain_data(&value);
        let tree = serde_json::to_value(&value).unwrap();
        assert_eq!(value, same_type(&value, serde_json::from_value(tree).unwrap()));
        value
    }};
}

fn same_type<T>(_: &T, other: T) -> T {
    other
}

fn shareable<T>(value: &T)
where
    T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
{
    assert_eq!(format!("{:?}", value.clone()), format!("{value:?}"));
}

fn plain_data<T>(value: &T)
where
    T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
{
    shareable(value);
    assert_eq!(&value.clone(), value);
}

fn has_total_equality<T: Clone + Debug + PartialEq + Eq>(value: &T, other: &T) {
    assert_eq!(&value.clone(), value);
    assert_ne!(value, other);
}

fn fraction(value: i32) -> Fraction {
    stored!(Fraction(Rational::from(value)))
}

fn element(value: i32) -> Element {
    stored!(Element(if value == 0 { vec![] } else { vec![fraction(value)] }))
}

fn elements(values: &[i32]) -> Vec<Element> {
    values.iter().map(|&value| element(value)).collect()
}

fn scalar(value: i32) -> Factored {
    stored!(Factored { b: vec![vec![(0u32, element(1))]], x: vec![vec![element(value)]] })
}

fn rationals() -> FieldDescription {
    stored!(FieldDescription {
        polynomial: vec![fraction(0)],
        interval: [fraction(0), fraction(0)]
    })
}

fn root_two() -> (Field, Number) {
    let polynomial = vec![fraction(-2), fraction(0)];
    let description = FieldDescription { polynomial, interval: [fraction(1), fraction(2)] };
    let field: Result<Field, Failure> = Field::new(&description);
    let field = field.unwrap();
    let root: Result<Number, Failure> = field.number(&Element(vec![fraction(0), fraction(1)]));
    (field, root.unwrap())
}

fn in_one_variable(coefficients: &[i32]) -> Polynomial {
    Polynomial::univariate(coefficients.iter().map(|&c| Number::from(c)))
}

fn frozen_bytes(name: &str) -> Vec<u8> {
    std::fs::read(sharpbound_tests::root().join("tests/format-1").join(name)).unwrap()
}

fn frozen(name: &str) -> (FieldDescription, Claim) {
    let certificate: Result<Certificate, Failure> = Certificate::decode(&frozen_bytes(name));
    let Certificate { field, claim } = certificate.unwrap();
    (field, claim)
}

fn facts(field: FieldDescription, claim: Claim) -> Map<String, Value> {
    let bytes: Vec<u8> = stored!(Certificate { field, claim: stored!(claim) }).encode();
    assert_eq!(bytes[8], 1);
    verify(&bytes).unwrap().facts().clone()
}

fn octahedron_bound() -> CodeBound {
    stored!(CodeBound {
        dim: 3u32,
        cos: Element::default(),
        two_point: elements(&[3, 2]),
        three_point: None::<ThreePoint>,
        pair_squares: [Factored::default(), scalar(3)],
    })
}

fn octahedron() -> Witness {
    let b = (0..6).map(|i| vec![(i / 2, element(if i % 2 == 0 { 1 } else { -1 }))]).collect();
    let x = vec![elements(&[1]), elements(&[0, 1]), elements(&[0, 0, 1])];
    stored!(Witness::Gram(Factored { b, x }))
}

fn rebuilt_energy_proof(proof: EnergyProof) -> EnergyProof {
    let EnergyProof { constant, three_point: ThreePoint { matrices, squares } } = proof;
    let constant: Element = constant;
    let matrices: Vec<Factored> = matrices;
    let squares: [[Factored; 3]; 5] = squares;
    stored!(EnergyProof { constant, three_point: stored!(ThreePoint { matrices, squares }) })
}

#[test]
fn theorems() {
    let check: fn(&[u8]) -> Result<Theorem, Failure> = verify;
    let theorem = check(&frozen_bytes("code.sbc")).unwrap();
    shareable(&theorem);
    let statement: &str = theorem.statement();
    assert!(statement.contains("at most 10 points"));
    let facts: &Map<String, Value> = theorem.facts();
    assert_eq!(facts["max_points"], 10);
}

#[test]
fn failures() {
    let is_rejection = |failure: &Failure| match failure {
        Failure::Rejected(_) => true,
        Failure::Declined(_) => false,
    };
    assert!(is_rejection(&verify(b"not a certificate").unwrap_err()));
    assert!(is_rejection(&Certificate::decode(b"").unwrap_err()));
    let mut newer = frozen_bytes("code.sbc");
    newer[8] = VERSION + 1;
    assert!(!is_rejection(&verify(&newer).unwrap_err()));

    let rejected = Failure::Rejected(String::from("why"));
    let declined = Failure::Declined(String::from("why"));
    plain_data(&rejected);
    has_total_equality(&rejected, &declined);
    assert_eq!(rejected.to_string(), "why");
    let error: Box<dyn Error + Send + Sync> = declined.into();
    assert_eq!(error.to_string(), "why");
}

#[test]
fn versions_and_limits() {
    let versions: String = library_versions();
    assert!(versions.contains("FLINT") && versions.contains("GMP"));
    let sizes: [(usize, usize); 8] = [
        (limits::FILE_BYTES, 1 << 32),
        (limits::INTEGER_BITS, 1 << 20),
        (limits::FIELD_DEGREE, 20),
        (limits::FIELD_BITS, 4096),
        (limits::THREE_POINT_DEGREE, 48),
        (limits::DEGREE, 256),
        (limits::BLOCK_SIZE, 8192),
        (limits::VARIABLES, 64),
    ];
    for (limit, released) in sizes {
        assert!(limit >= released);
    }
    let (bits, version): (u32, u8) = (limits::BALL_BITS, VERSION);
    assert!(bits >= 1 << 14 && version >= 1);
}

#[test]
fn fractions_and_elements() {
    let Fraction(zero) = Fraction::default();
    assert_eq!(zero, Rational::new());
    let bytes: (Vec<u8>, Vec<u8>) = Fraction(Rational::from((-1, 15))).into();
    assert_eq!(bytes, (vec![1], vec![14]));
    assert_eq!(Fraction::from((vec![0x58u8, 2], Vec::<u8>::new())), fraction(300));

    let Element(coefficients) = Element::from(&root_two().1);
    assert_eq!(coefficients, vec![fraction(0), fraction(1)]);
    assert_eq!(Element::default(), Element(vec![]));
    assert_eq!(Factored::default(), Factored { b: vec![], x: vec![] });
}

#[test]
fn code_claims() {
    let claim = stored!(CodeClaim {
        bound: octahedron_bound(),
        inner_products: Some(elements(&[-1, 0])),
        witness: Some(octahedron()),
    });
    let facts = facts(rationals(), Claim::Code(Box::new(claim)));
    assert_eq!(facts["claim"], "code");
    assert_eq!(facts["max_points"], 6);
    assert_eq!(facts["inner_products"], json!(["-1", "0"]));
    assert_eq!(facts["optimal"], true);
}

#[test]
fn code_claims_with_sign_vectors() {
    let (field, Claim::Code(claim)) = frozen("code-with-signs.sbc") else { panic!() };
    let CodeClaim { bound, inner_products, witness } = *claim;
    let signs: Vec<Vec<u8>> = match witness.unwrap() {
        Witness::Kerdock(signs) => signs,
        Witness::Gram(_) => panic!("a Gram matrix"),
        _ => panic!("a newer witness"),
    };
    assert_eq!(signs.len(), 8);
    let witness = Some(stored!(Witness::Kerdock(signs)));
    let claim = Claim::Code(Box::new(CodeClaim { bound, inner_products, witness }));
    assert_eq!(facts(field, claim)["max_points"], 288);
}

#[test]
fn energy_claims() {
    let (field, Claim::Energy(claim)) = frozen("energy.sbc") else { panic!() };
    let proof = rebuilt_energy_proof(claim.proof);
    let potential = elements(&[1, 4, 6, 4, 1]);
    let claim = stored!(EnergyClaim { dim: 3u32, points: 6u64, potential, proof });
    assert_eq!(facts(field, Claim::Energy(Box::new(claim)))["bound"], "24");
}

#[test]
fn sdp_claims() {
    // Minimise x with x - 2 ≥ 0.
    let entries = vec![([0u32, 0, 0, 0], element(2)), ([1, 0, 0, 0], element(1))];
    let program = stored!(SdpProgram { costs: elements(&[1]), blocks: vec![1i32], entries });
    let text: Result<String, Failure> = program.to_sdpa(&Field::new(&rationals()).unwrap());
    assert_eq!(text.unwrap(), "1\n1\n1\n1\n0 1 1 1 2\n1 1 1 1 1\n");
    let point = stored!(SdpPoint { x: elements(&[5]), slack: vec![scalar(3)] });
    let evidence = stored!(SdpEvidence::Feasible(Some(point), Some(vec![scalar(1)])));
    let claim = stored!(SdpClaim { program, evidence });
    let facts = facts(rationals(), Claim::Sdp(Box::new(claim)));
    assert_eq!([&facts["lower"], &facts["upper"]], ["2", "5"]);
}

#[test]
fn infeasible_sdp_claims() {
    for (name, side) in [("sdp-infeasible.sbc", "primal"), ("sdp-unbounded.sbc", "dual")] {
        let (field, Claim::Sdp(claim)) = frozen(name) else { panic!() };
        let SdpClaim { program, evidence } = *claim;
        let evidence = match evidence {
            SdpEvidence::PrimalInfeasible(y) => {
                let y: Vec<Factored> = y;
                SdpEvidence::PrimalInfeasible(y)
            }
            SdpEvidence::DualInfeasible(SdpPoint { x, slack }) => {
                SdpEvidence::DualInfeasible(SdpPoint { x, slack })
            }
            SdpEvidence::Feasible(_, _) => panic!("a feasible point"),
            _ => panic!("newer evidence"),
        };
        let claim = Claim::Sdp(Box::new(SdpClaim { program, evidence }));
        assert_eq!(facts(field, claim)["infeasible"], side);
    }
}

#[test]
fn minimum_claims() {
    // x³ + 1 is at least 1 where x ≥ 0.
    let objective: Terms = vec![(vec![3u8], element(1)), (vec![0], element(1))];
    let square =
        stored!(WeightedSquare { factors: vec![0u32], basis: vec![vec![1u8]], matrix: scalar(1) });
    let claim = stored!(MinimumClaim {
        variables: vec![(b'x', None::<u32>)],
        objective,
        constraints: vec![vec![(vec![1], element(1))]],
        lower: element(1),
        squares: vec![square],
        point: Some(elements(&[0])),
    });
    let facts = facts(rationals(), Claim::Minimum(Box::new(claim)));
    assert_eq!(facts["lower"], "1");
    assert_eq!(facts["exact"], true);
}

#[test]
fn universal_claims() {
    let (field, Claim::Universal(claim)) = frozen("universal.sbc") else { panic!() };
    let UniversalClaim { dim: _, witness: _, nodes, proofs } = *claim;
    let nodes: Vec<Element> = nodes;
    let rebuild = |proof| match proof {
        ProductProof::Design => stored!(ProductProof::Design),
        ProductProof::Lowered(lowering, proof) => {
            stored!(ProductProof::Lowered(lowering, Box::new(rebuilt_energy_proof(*proof))))
        }
        _ => panic!("a newer proof"),
    };
    let proofs: Vec<ProductProof> = proofs.into_iter().map(rebuild).collect();
    let claim = stored!(UniversalClaim { dim: 3u32, witness: octahedron(), nodes, proofs });
    let facts = facts(field.clone(), Claim::Universal(Box::new(claim.clone())));
    assert_eq!(facts["claim"], "universal");
    assert_eq!(facts["points"], 6);

    let (_, Claim::Energy(energy)) = frozen("energy.sbc") else { panic!() };
    let mut forged = claim;
    forged.proofs[0] = rebuild(ProductProof::Lowered(element(-1), Box::new(energy.proof)));
    let bytes = Certificate { field, claim: Claim::Universal(Box::new(forged)) }.encode();
    assert!(matches!(verify(&bytes), Err(Failure::Rejected(_))));
}

#[test]
fn not_universal_claims() {
    let (field, Claim::NotUniversal(claim)) = frozen("not-universal.sbc") else { panic!() };
    let NotUniversalClaim { dim: _, witness, rival, threshold: _ } = *claim;
    let (witness, rival): (Witness, Witness) = (witness, rival);
    let threshold = Element::from(&Number::from((-104, 5)));
    let claim = stored!(NotUniversalClaim { dim: 3u32, witness, rival, threshold });
    let facts = facts(field, Claim::NotUniversal(Box::new(claim)));
    assert_eq!(facts["claim"], "not-universal");
    assert_eq!(facts["points"], 8);
}

#[test]
fn two_point_limit_claims() {
    let (field, Claim::TwoPointLimit(claim)) = frozen("two-point-limit.sbc") else { panic!() };
    let TwoPointLimitClaim { bound, distribution, cutoff } = *claim;
    let bound: CodeBound = bound;
    let distribution: Vec<(Element, Element)> = distribution;
    let cutoff: u32 = cutoff;
    let claim = stored!(TwoPointLimitClaim { bound, distribution, cutoff });
    assert_eq!(facts(field, Claim::TwoPointLimit(Box::new(claim)))["bound"], "312");
}

#[test]
fn fields() {
    let (field, _) = root_two();
    shareable(&field);
    let degree: usize = field.degree();
    assert_eq!(degree, 2);
    let description: &FieldDescription = field.description();
    assert_eq!(description.interval, [fraction(1), fraction(2)]);
    let [low, high]: [Rational; 2] = field.enclose(100u32);
    assert!(low.clone().square() < 2 && high.clone().square() > 2);
    assert!((high - low) << 100u32 <= 1);

    assert!(matches!(field.number(&Element(vec![fraction(0)])), Err(Failure::Rejected(_))));
    let polynomial = vec![fraction(-4), fraction(0)];
    let reducible = FieldDescription { polynomial, interval: [fraction(1), fraction(3)] };
    assert!(matches!(Field::new(&reducible), Err(Failure::Rejected(_))));
}

#[test]
fn numbers() {
    let (_, root) = root_two();
    let (one, two) = (Number::from(1u8), Number::from(Integer::from(2)));
    plain_data(&root);
    has_total_equality(&root, &one);
    let coefficients: &[Rational] = root.coefficients();
    assert_eq!(coefficients, [0, 1]);
    assert_eq!(root.field().map(Field::degree), Some(2));
    assert!(two.field().is_none());
    assert_eq!(root.rational(), None::<Rational>);
    assert_eq!(Number::from(&Rational::from((1, 3))).rational(), Some(Rational::from((1, 3))));
    assert!(Number::default().is_zero() && !root.is_zero());
    assert_eq!((-&root).sign(), Ordering::Less);
    let floor: Integer = (-&root).floor();
    assert_eq!(floor, -2);
    assert_eq!(root.cmp(&one), Ordering::Greater);
    assert_eq!(root.partial_cmp(&two), Some(Ordering::Less));

    assert_eq!(&root * &root, two);
    assert_eq!(&one / &(root.clone() - &one), root.clone() + &one);
    let mut sum = root.clone();
    sum += &root;
    assert_eq!(sum, &two * &root);
    assert_eq!([root.clone(), one.clone(), -&root].into_iter().sum::<Number>(), one);
    let shown: &dyn Display = &(&root / &Number::from((4, 1)));
    assert_eq!(shown.to_string(), "sqrt(2)/4");
}

#[test]
fn monomials() {
    let (x, y) = (Monomial::new([1usize, 0, 0]), Monomial::new(vec![0, 2]));
    plain_data(&x);
    has_total_equality(&x, &y);
    let exponents: &[usize] = x.exponents();
    assert_eq!(exponents, [1]);
    assert_eq!([y.exponent(1), y.exponent(7)], [2usize, 0]);
    assert_eq!(&x * &y, Monomial::new(1..3));
    assert_eq!(x.cmp(&y), Ordering::Greater);
    assert!(Monomial::default() < y);
    assert_eq!(HashSet::from([x, y, Monomial::new([1])]).len(), 2);
}

#[test]
fn polynomials() {
    let (x, y, three) = (Polynomial::variable(0), Polynomial::variable(1), Polynomial::constant(3));
    plain_data(&x);
    has_total_equality(&x, &y);
    assert_eq!(three, Polynomial::constant(Number::from(3)));
    assert_eq!(x.clone() + &three, in_one_variable(&[3, 1]));
    let p = &(&x * &y) * &Number::from(2) - &three;
    let terms: &BTreeMap<Monomial, Number> = p.terms();
    assert_eq!(terms[&Monomial::new([1, 1])], Number::from(2));
    assert_eq!(terms.clone().into_iter().collect::<Polynomial>(), p);
    let degree: usize = p.degree();
    assert_eq!(degree, 2);
    assert_eq!(p.leading(), Number::from(2));
    assert_eq!(p.evaluate(&[Number::from(4), Number::from(5)]), Number::from(37));
    assert!(Polynomial::default().is_zero() && !p.is_zero());
    let sum: Polynomial = [p.clone(), three].into_iter().sum();
    assert_eq!(sum.to_text(&["u", "v"]), "2*u*v");
    assert_eq!(p.to_text(&[String::from("a"), String::from("b")]), "2*a*b-3");
}

#[test]
fn polynomials_of_the_sphere() {
    let (inner_products, symmetric) = (["u", "v", "t"], ["e1", "e2", "e3"]);
    let legendre: Vec<Polynomial> = sphere::gegenbauer(3u32, 3usize);
    assert_eq!(&legendre[2] * &Number::from(2), in_one_variable(&[-1, 0, 3]));
    let kernels: Vec<Polynomial> = sphere::three_point_kernels(3u32, 2usize);
    assert_eq!(kernels[1].to_text(&inner_products), "-u*v+t");
    assert_eq!(sphere::symmetrize(&kernels[1]).to_text(&symmetric), "1/3*e1-1/3*e2");
    assert_eq!(sphere::on_pairs(&Polynomial::variable(0)), in_one_variable(&[1, 2]));
    assert_eq!(sphere::interval_weight(0usize, &Number::from(1)), in_one_variable(&[1, 0, -1]));
    let weights: [Polynomial; 5] = sphere::triple_weights(&Number::from(0));
    assert_eq!(weights[4].to_text(&symmetric), "-e1^2+2*e2+2*e3+1");
    let generators: [Vec<Polynomial>; 3] = sphere::block_generators();
    assert_eq!(generators.each_ref().map(Vec::len), [1, 1, 2]);
    assert_eq!(generators[2][0].to_text(&inner_products), "2*u-v-t");
    let monomials: Vec<Monomial> = sphere::invariant_monomials().skip(3).take(4).collect();
    assert_eq!(monomials, [[0, 1, 0], [3, 0, 0], [1, 1, 0], [0, 0, 1]].map(Monomial::new));
}
