//! A program written against the crate `sharpbound` of release 1.0. It uses all of that crate's
//! public interface, and must compile and pass with every later release. Never edit it.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;

use sharpbound::{Error, Options, Proof, Rational, Sdp, Theorem, code_bound, run_command_line};

fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}

fn has_total_equality<T: Eq>() {}

fn cause(error: &Error) -> (u8, &str) {
    match error {
        Error::Input(cause) => (2, cause),
        Error::NoProof(cause) => (1, cause),
        _ => panic!("a function of release 1.0 gave a later kind of error: {error:?}"),
    }
}

/// Minimise x + 2y with [[x, 1], [1, y]] positive semidefinite.
fn hyperbola() -> Result<Sdp, Error> {
    let mut program = Sdp::new([1, 2], &[2])?;
    program.set(0, 0, (0, 1), -1)?.set(1, 0, (0, 0), (2, 2))?;
    let same: &mut Sdp = program.set(2, 0, (1, 1), Rational::from(1))?;
    Ok(same.clone())
}

#[test]
fn the_signatures_hold() {
    has_total_equality::<Error>();
    is_plain_data::<Error>();
    is_plain_data::<Options>();
    is_plain_data::<Proof>();
    is_plain_data::<Sdp>();
    let _: fn() -> ExitCode = run_command_line;
    let _: fn(u32, &str, &Options) -> Result<Proof, Error> = code_bound;
    let _: fn(&[u8]) -> Result<Sdp, Error> = Sdp::from_sdpa;
    let _: fn(&Sdp, &Options) -> Result<Proof, Error> = Sdp::prove;
    let _: fn(&Proof) -> &[u8] = Proof::bytes;
    let _: fn(&Proof) -> &Theorem = Proof::theorem;
    let _: rug::Rational = Rational::new();

    let error = Error::NoProof("why".to_owned());
    assert_ne!(error, Error::Input("why".to_owned()));
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert_eq!(boxed.to_string(), "why");
}

#[test]
fn a_code_is_bounded() -> Result<(), Error> {
    let mut options = Options::default();
    let Options { tolerance, degree, .. } = options.clone();
    assert_eq!((tolerance, degree), (1e-9_f64, None::<usize>));
    let proof = code_bound(4, "1/6", &options)?;
    assert_eq!(proof.theorem().facts()["bound"], "10");
    let checked: Theorem = sharpbound_check::verify(proof.bytes()).unwrap();
    assert_eq!(checked.statement(), proof.theorem().statement());

    options.degree = Some(4);
    options.tolerance = 1e-6;
    assert_ne!(options, Options::default());
    assert_eq!(code_bound(20, "1/15", &options)?.theorem().facts()["max_points"], 59);
    Ok(())
}

#[test]
fn a_program_is_built_read_and_proved() -> Result<(), Error> {
    let program = hyperbola()?;
    assert_eq!(program, Sdp::from_sdpa(b"2\n1\n2\n1 2\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n")?);
    let proof = program.prove(&Options::default())?;
    let facts = proof.theorem().facts();
    assert_eq!(facts["exact"], true);
    assert_eq!(facts["lower"], "2*sqrt(2)");
    Ok(())
}

#[test]
fn every_failure_is_input_or_no_proof() -> Result<(), Error> {
    let with = |tolerance, degree| {
        let mut options = Options::default();
        options.tolerance = tolerance;
        options.degree = degree;
        options
    };
    let usual = Options::default();
    let failures = [
        (2, code_bound(1, "0", &usual).err()),
        (2, code_bound(3, "1", &usual).err()),
        (2, code_bound(3, "x", &usual).err()),
        (2, code_bound(2, "0", &with(1e-9, Some(3))).err()),
        (2, code_bound(3, "0", &with(1e-9, Some(49))).err()),
        (2, code_bound(3, "0", &with(f64::NAN, None)).err()),
        (1, code_bound(24, "1/2", &with(1e-9, Some(1))).err()),
        (2, Sdp::new([1], &[0]).err()),
        (2, Sdp::from_sdpa(b"1\n1\n").err()),
        (2, hyperbola()?.set(3, 0, (0, 0), 1).err()),
        (2, hyperbola()?.prove(&with(1.0, None)).err()),
    ];
    for (index, (code, error)) in failures.into_iter().enumerate() {
        let error = error.unwrap_or_else(|| panic!("request {index} succeeded"));
        assert_eq!(cause(&error), (code, error.to_string().as_str()), "request {index}");
    }
    Ok(())
}
