//! A program that uses all that release 1.1 added to the public interface of `sharpbound-check`.
//! Every later release must compile and pass it. Never edit it.
//!
//! It pins facts and not wording, and it lets the format version rise.

#![allow(clippy::all, deprecated, reason = "a frozen file cannot follow new advice")]

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde_json::{Map, Value};
use sharpbound_check::claims::{
    Claim, EnergyBound, EnergyProof, LeastEnergyClaim, NotUniversalClaim, ProductProof,
    TwoPointLimitClaim, UniversalClaim,
};
use sharpbound_check::format::{
    Certificate, Element, Factored, FieldDescription, VERSION, Witness,
};
use sharpbound_check::{Failure, verify};

/// Checks the traits of a stored type on one value, and gives the value back.
macro_rules! stored {
    ($value:expr) => {{
        let value = $value;
        let tree = serde_json::to_value(&value).unwrap();
        is_same_plain_data(&value, serde_json::from_value(tree).unwrap());
        value
    }};
}

fn is_same_plain_data<T>(value: &T, other: T)
where
    T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
{
    assert_eq!(value.clone(), other);
}

fn frozen_bytes(name: &str) -> Vec<u8> {
    std::fs::read(sharpbound_tests::root().join("tests/format-2").join(name)).unwrap()
}

fn frozen(name: &str) -> (FieldDescription, Claim) {
    let Certificate { field, claim } = Certificate::decode(&frozen_bytes(name)).unwrap();
    (field, claim)
}

/// The facts of a claim that was taken apart and put together, which must give the file again.
fn facts(name: &str, field: FieldDescription, claim: Claim) -> Map<String, Value> {
    let bytes = Certificate { field, claim: stored!(claim) }.encode();
    assert!(bytes == frozen_bytes(name) && bytes[8] == 2, "{name}");
    verify(&bytes).unwrap().facts().clone()
}

fn rebuilt_bound(bound: EnergyBound) -> EnergyBound {
    let EnergyBound { constant, two_point, three_point, pair_squares } = bound;
    let constant: Element = constant;
    let two_point: Vec<Element> = two_point;
    let three_point: Option<(Vec<Element>, EnergyProof)> = three_point;
    let pair_squares: [Factored; 2] = pair_squares;
    stored!(EnergyBound { constant, two_point, three_point, pair_squares })
}

#[test]
fn the_format_version_is_at_least_2() {
    let version: u8 = VERSION;
    assert!(version >= 2);
}

#[test]
fn a_least_energy_is_taken_apart_and_put_together() {
    for (name, size, exponent, is_optimal) in [
        ("polynomial-with-a-code.sbc", 12, 0, true),
        ("riesz-even-without-a-code.sbc", 7, 2, false),
        ("riesz-odd.sbc", 5, 1, true),
    ] {
        let (field, Claim::LeastEnergy(claim)) = frozen(name) else { panic!("{name}") };
        let claim: Box<LeastEnergyClaim> = claim;
        let LeastEnergyClaim { dim, points, potential, riesz, bound, witness } = *claim;
        let potential: Vec<Element> = potential;
        let witness: Option<Witness> = witness;
        assert_eq!((dim, points, riesz), (3u32, size as u64, exponent as u32));

        let bound = rebuilt_bound(bound);
        let claim = stored!(LeastEnergyClaim { dim, points, potential, riesz, bound, witness });
        let facts = facts(name, field, Claim::LeastEnergy(Box::new(claim)));
        assert!(facts["claim"] == "energy" && facts["points"] == size, "{name}");
        assert_eq!(facts["optimal"], is_optimal, "{name}");
    }
}

#[test]
fn a_rival_has_its_power() {
    let name = "power-rival.sbc";
    let (field, Claim::PowerRival(claim, power)) = frozen(name) else { panic!("{name}") };
    let claim: Box<NotUniversalClaim> = claim;
    assert_eq!(power, 7u32);
    let too_low = Certificate { field: field.clone(), claim: Claim::PowerRival(claim.clone(), 2) };
    assert!(matches!(verify(&too_low.encode()), Err(Failure::Rejected(_))));
    assert_eq!(facts(name, field, Claim::PowerRival(claim, power))["claim"], "not-universal");
}

#[test]
fn a_two_point_limit_may_be_antipodal() {
    let name = "antipodal-limit.sbc";
    let (field, Claim::AntipodalLimit(claim)) = frozen(name) else { panic!("{name}") };
    let claim: Box<TwoPointLimitClaim> = claim;
    assert_eq!(facts(name, field, Claim::AntipodalLimit(claim))["bound"], "240");
}

#[test]
fn a_product_may_have_a_bound_with_two_point_terms() {
    let name = "universal-bounded.sbc";
    let (field, Claim::Universal(claim)) = frozen(name) else { panic!("{name}") };
    let UniversalClaim { dim, witness, nodes, proofs } = *claim;
    assert!(proofs.iter().any(|proof| matches!(proof, ProductProof::Bounded(..))));
    let rebuilt = |proof| match proof {
        ProductProof::Bounded(lowering, bound) => {
            let (lowering, bound): (Element, Box<EnergyBound>) = (lowering, bound);
            stored!(ProductProof::Bounded(lowering, Box::new(rebuilt_bound(*bound))))
        }
        other => other,
    };
    let proofs = proofs.into_iter().map(rebuilt).collect();
    let claim = Claim::Universal(Box::new(UniversalClaim { dim, witness, nodes, proofs }));
    assert_eq!(facts(name, field, claim)["points"], 120);
}
