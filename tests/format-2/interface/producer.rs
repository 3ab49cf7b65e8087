//! A program that uses all that release 1.1 added to the public interface of the crate
//! `sharpbound`. Every later release must compile and pass it. Never edit it.
//!
//! It pins theorems, and neither wording nor the bytes of a certificate.

#![allow(clippy::all, deprecated, reason = "a frozen file cannot follow new advice")]

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sharpbound::{
    Advice, AngleRequest, CodeRequest, Configuration, Cosine, Degree, EnergyRequest, Error,
    MinimumRequest, NotUniversalRequest, Options, Parameter, Proof, Reason, Remark, Sdp,
    SdpRequest, SphericalCode, Stop, TwoPointLimitRequest, UniversalRequest,
};
use tempfile::TempDir;

type Made<T> = Result<T, Error>;

fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}

fn has_total_equality<T: Eq>() {}

fn is_copied<T: Copy>() {}

fn is_displayed<T: Display>() {}

fn write(folder: &TempDir, name: &str, text: &str) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path
}

/// Files with the coordinates and the Gram matrix of the regular tetrahedron.
fn tetrahedron(folder: &TempDir) -> (PathBuf, PathBuf) {
    let gram = "1 -1/3 -1/3 -1/3\n-1/3 1 -1/3 -1/3\n-1/3 -1/3 1 -1/3\n-1/3 -1/3 -1/3 1\n";
    (write(folder, "points", "1 1 1\n1 -1 -1\n-1 1 -1\n-1 -1 1\n"), write(folder, "gram", gram))
}

fn invalid_parameter<T: Debug>(outcome: Made<T>) -> Parameter {
    let error = outcome.unwrap_err();
    assert!(error.is_bad_request());
    let Error::Invalid { parameter, requirement, .. } = &error else { panic!("{error:?}") };
    let requirement: &String = requirement;
    assert!(error.to_string().contains(requirement));
    *parameter
}

#[test]
fn the_traits_hold() {
    is_plain_data::<(AngleRequest, CodeRequest, EnergyRequest, MinimumRequest, SdpRequest)>();
    is_plain_data::<(UniversalRequest, NotUniversalRequest, TwoPointLimitRequest)>();
    is_plain_data::<(Configuration, Cosine, SphericalCode, Degree, Stop)>();
    is_plain_data::<(Advice, Parameter, Reason, Remark)>();
    has_total_equality::<(Advice, Degree, Parameter, Reason, Remark)>();
    is_copied::<(Degree, Parameter, Reason)>();
    is_displayed::<Advice>();
    is_displayed::<Degree>();
    is_displayed::<Parameter>();
    is_displayed::<Remark>();
}

#[test]
fn the_signatures_hold() {
    let _: fn(u32, u64) -> Made<AngleRequest> = AngleRequest::new;
    let _: fn(Configuration) -> Made<AngleRequest> = AngleRequest::against;
    let _: fn(AngleRequest, Degree) -> Made<AngleRequest> = AngleRequest::degree;
    let _: fn(&AngleRequest, &Options) -> Made<Proof> = AngleRequest::prove;

    let _: fn(u32, &Cosine) -> Made<CodeRequest> = CodeRequest::new;
    let _: [fn(&Path, Option<u32>, Option<&Cosine>) -> Made<CodeRequest>; 2] =
        [CodeRequest::from_coordinates, CodeRequest::from_gram];
    let _: fn(SphericalCode) -> Made<CodeRequest> = CodeRequest::from_code;
    let _: fn(&CodeRequest) -> &[Remark] = CodeRequest::notes;
    let _: fn(CodeRequest, Degree) -> Made<CodeRequest> = CodeRequest::degree;
    let _: fn(CodeRequest, usize) -> Made<CodeRequest> = CodeRequest::two_point_degree;
    let _: fn(CodeRequest, u64) -> Made<CodeRequest> = CodeRequest::points;
    let _: fn(CodeRequest, PathBuf) -> CodeRequest = CodeRequest::export_sdpa;
    let _: fn(CodeRequest, &'static str) -> CodeRequest = CodeRequest::export_sdpa;
    let _: fn(&CodeRequest, &Options) -> Made<Proof> = CodeRequest::prove;

    let _: fn(SphericalCode) -> Configuration = Configuration::from;
    let _: [fn(&Path, Option<u32>) -> Made<Configuration>; 2] =
        [Configuration::from_coordinates, Configuration::from_gram];
    let _: fn(&Configuration) -> u32 = Configuration::dim;
    let _: fn(&Configuration) -> u64 = Configuration::points;
    let _: fn(&Configuration) -> &[Remark] = Configuration::notes;

    let _: [fn(&str) -> Made<Cosine>; 2] = [Cosine::new, Cosine::of_degrees];
    let _: fn(&str, &str) -> Made<Cosine> = Cosine::in_field;
    let _: fn(&Cosine) -> bool = Cosine::is_rounded;
    let _: fn(&Cosine) -> Option<&str> = Cosine::simple_neighbour;

    let _: fn(u32, u64, &str) -> Made<EnergyRequest> = EnergyRequest::new;
    let _: fn(u32, u64, &str, &str) -> Made<EnergyRequest> = EnergyRequest::in_field;
    let _: fn(u32, u64, u32) -> Made<EnergyRequest> = EnergyRequest::riesz;
    let _: fn(EnergyRequest, Configuration) -> Made<EnergyRequest> = EnergyRequest::against;
    let _: fn(EnergyRequest, usize) -> Made<EnergyRequest> = EnergyRequest::two_point_degree;
    let _: fn(EnergyRequest, Degree) -> Made<EnergyRequest> = EnergyRequest::degree;
    let _: fn(EnergyRequest, PathBuf) -> EnergyRequest = EnergyRequest::export_sdpa;
    let _: fn(EnergyRequest, &'static str) -> EnergyRequest = EnergyRequest::export_sdpa;
    let _: fn(&EnergyRequest, &Options) -> Made<Proof> = EnergyRequest::prove;

    let _: fn(&str, &[&str]) -> Made<MinimumRequest> = MinimumRequest::new;
    let _: [fn(MinimumRequest, usize) -> Made<MinimumRequest>; 2] =
        [MinimumRequest::degree, MinimumRequest::max_degree];
    let _: fn(&MinimumRequest, &Options) -> Made<Proof> = MinimumRequest::prove;

    let _: fn(Sdp) -> SdpRequest = SdpRequest::new;
    let _: [fn(&Path) -> Made<SdpRequest>; 2] =
        [SdpRequest::from_file, SdpRequest::from_file_with_fractions];
    let _: fn(&SdpRequest) -> &[Remark] = SdpRequest::notes;
    let _: fn(SdpRequest, PathBuf) -> SdpRequest = SdpRequest::write_solution;
    let _: fn(SdpRequest, &'static str) -> SdpRequest = SdpRequest::write_solution;
    let _: fn(&SdpRequest, &Options) -> Made<Proof> = SdpRequest::prove;

    let _: fn(&str) -> Made<SphericalCode> = SphericalCode::named;
    let _: [fn(&Path, Option<u32>) -> Made<SphericalCode>; 2] =
        [SphericalCode::from_coordinates, SphericalCode::from_gram];
    let _: fn(&SphericalCode) -> u32 = SphericalCode::dim;
    let _: fn(&SphericalCode) -> &[Remark] = SphericalCode::notes;

    let _: fn(u32, &Cosine) -> Made<TwoPointLimitRequest> = TwoPointLimitRequest::new;
    let _: fn(TwoPointLimitRequest, usize) -> Made<TwoPointLimitRequest> =
        TwoPointLimitRequest::max_degree;
    let _: fn(&TwoPointLimitRequest, &Options) -> Made<Proof> = TwoPointLimitRequest::prove;

    let _: fn(SphericalCode) -> Made<UniversalRequest> = UniversalRequest::new;
    let _: [fn(UniversalRequest, usize) -> Made<UniversalRequest>; 3] =
        [UniversalRequest::degree, UniversalRequest::max_degree, UniversalRequest::multiplicity];
    let _: fn(&UniversalRequest, &Options) -> Made<Proof> = UniversalRequest::prove;

    let _: fn(SphericalCode) -> NotUniversalRequest = NotUniversalRequest::new;
    let _: fn(NotUniversalRequest, u32) -> Made<NotUniversalRequest> = NotUniversalRequest::starts;
    let _: fn(&NotUniversalRequest, &Options) -> Made<Proof> = NotUniversalRequest::prove;

    let _: fn(&Proof) -> Option<&str> = Proof::conclusion;
    let _: fn(&Proof) -> &[Remark] = Proof::hints;
    let _: fn(&Stop) = Stop::request;
    let _: fn(&Stop) -> bool = Stop::is_requested;
    let _: fn(&Error) -> bool = Error::is_bad_request;
}

#[test]
fn every_variant_exists() {
    use Parameter as P;
    let _: [Degree; 3] = [Degree::Fixed(1usize), Degree::None, Degree::UpTo(1usize)];
    let _: [Reason; 7] = [
        Reason::Infeasible,
        Reason::NotSharp,
        Reason::Numerical,
        Reason::NoMinimum,
        Reason::NoRival,
        Reason::OutOfScope,
        Reason::Stopped,
    ];
    let _ = [P::Angle, P::Checkpoint, P::Condition, P::Cos, P::Degree, P::Digits, P::Dim];
    let _ = [P::Field, P::MaxDegree, P::Multiplicity, P::Points, P::Potential, P::Precision];
    let _ = [P::Riesz, P::Starts, P::TimeLimit, P::Tolerance, P::TwoPointDegree];
    let advice = [
        Advice::Raise(P::Degree),
        Advice::AtLeast(P::Degree, 5usize),
        Advice::Set(P::Degree, String::from("none")),
        Advice::Give(P::Degree),
        Advice::Omit(P::Degree),
        Advice::AddBall(String::from("degree^2 <= 1")),
        Advice::Ask(String::from("another degree")),
    ];
    assert!(advice.iter().all(|advice| advice.to_string().contains("degree")));
}

#[test]
fn cosines_are_read() -> Made<()> {
    assert!(!Cosine::of_degrees("60")?.is_rounded() && Cosine::of_degrees("57.2001")?.is_rounded());
    assert_eq!(Cosine::new("0.06666666666666667")?.simple_neighbour(), Some("1/15"));
    assert_eq!(Cosine::in_field("1/2", "sqrt(2)")?.simple_neighbour(), None);
    Ok(())
}

#[test]
fn a_code_is_bounded_and_its_files_are_written() -> Made<()> {
    let folder = TempDir::new().unwrap();
    let [output, checkpoint, costs, program] =
        ["output", "checkpoint", "costs", "program"].map(|name| folder.path().join(name));
    let mut options = Options::default();
    assert_eq!((options.digits, options.precision, options.time_limit), (None, None, None));
    assert!(!options.progress && !options.stop.is_requested());
    assert_eq!([&options.output, &options.checkpoint, &options.costs], [&None; 3]);
    options.digits = Some(30u32);
    options.precision = Some(128u32);
    options.time_limit = Some(Duration::from_secs(1_000_000));
    options.output = Some(output.clone());
    options.checkpoint = Some(checkpoint.clone());
    options.costs = Some(costs.clone());

    let request = CodeRequest::new(4, &Cosine::new("1/6")?)?.degree(Degree::Fixed(4))?;
    let proof = request.two_point_degree(0)?.points(10)?.export_sdpa(&program).prove(&options)?;
    assert_eq!(proof.theorem().facts()["bound"], "10");
    assert!(std::fs::read(output).unwrap() == proof.bytes() && !checkpoint.exists());
    assert!(std::fs::read_to_string(costs).unwrap().contains("cpu_seconds"));
    Sdp::from_sdpa(&std::fs::read(program).unwrap())?;
    Ok(())
}

#[test]
fn points_are_read_from_files() -> Made<()> {
    let (folder, options) = (TempDir::new().unwrap(), Options::default());
    let (points, gram) = tetrahedron(&folder);
    for request in [
        CodeRequest::from_coordinates(&points, Some(3), None)?,
        CodeRequest::from_gram(&gram, None, Some(&Cosine::new("-1/3")?))?,
        CodeRequest::from_code(SphericalCode::from_coordinates(&points, None)?)?,
        CodeRequest::from_code(SphericalCode::from_gram(&gram, Some(3))?)?,
    ] {
        let proof = request.degree(Degree::UpTo(4))?.prove(&options)?;
        let facts = proof.theorem().facts();
        assert!(facts["dim"] == 3 && facts["bound"] == "4" && facts["optimal"] == true);
    }
    for configuration in [
        Configuration::from_coordinates(&points, None)?,
        Configuration::from_gram(&gram, None)?,
        SphericalCode::named("simplex-3")?.into(),
    ] {
        assert_eq!((configuration.dim(), configuration.points()), (3, 4));
        let proof = AngleRequest::against(configuration)?.degree(Degree::None)?.prove(&options)?;
        assert!(proof.theorem().facts()["cos"] == "-1/3" && proof.conclusion().is_some());
    }
    Ok(())
}

#[test]
fn energies_are_bounded() -> Made<()> {
    let octahedron = Configuration::from(SphericalCode::named("cross-polytope-3")?);
    for (request, bound) in [
        (EnergyRequest::new(3, 6, "(1+x)^4")?.degree(Degree::Fixed(3))?, "24"),
        (EnergyRequest::in_field(3, 6, "(1+x)^4", "sqrt(2)")?, "24"),
        (EnergyRequest::riesz(3, 6, 2)?.two_point_degree(4)?.against(octahedron)?, "27/2"),
    ] {
        assert_eq!(request.prove(&Options::default())?.theorem().facts()["bound"], bound);
    }
    Ok(())
}

#[test]
fn a_program_is_proved_as_written_or_in_fractions() -> Made<()> {
    let (folder, options) = (TempDir::new().unwrap(), Options::default());
    let text = "1\n1\n1\n1\n0 1 1 1 0.3333333333333333\n1 1 1 1 1\n";
    let (path, solution) = (write(&folder, "program", text), folder.path().join("solution"));
    let as_written = "3333333333333333/10000000000000000";
    for (request, optimum) in [
        (SdpRequest::new(Sdp::from_sdpa(text.as_bytes())?), as_written),
        (SdpRequest::from_file(&path)?, as_written),
        (SdpRequest::from_file_with_fractions(&path)?, "1/3"),
    ] {
        let proof = request.write_solution(&solution).prove(&options)?;
        assert_eq!(proof.theorem().facts()["lower"], optimum);
        assert!(std::fs::read_to_string(&solution).unwrap().contains(optimum));
    }
    assert!(!SdpRequest::from_file(&path)?.notes().is_empty());
    Ok(())
}

#[test]
fn the_other_claims_are_proved() -> Made<()> {
    let options = Options::default();
    let minimum = MinimumRequest::new("x", &["x^2 <= 9"])?;
    let universal = UniversalRequest::new(SphericalCode::named("icosahedron")?)?;
    let rival = NotUniversalRequest::new(SphericalCode::named("tammes-8")?);
    let limit = TwoPointLimitRequest::new(21, &Cosine::new("1/21")?)?;
    for (proof, key, value) in [
        (AngleRequest::new(3, 6)?.prove(&options)?, "cos", "0"),
        (minimum.clone().degree(2)?.prove(&options)?, "lower", "-3"),
        (minimum.max_degree(4)?.prove(&options)?, "upper", "-3"),
        (universal.clone().degree(4)?.multiplicity(1)?.prove(&options)?, "claim", "universal"),
        (universal.max_degree(6)?.prove(&options)?, "claim", "universal"),
        (rival.starts(32)?.prove(&options)?, "claim", "not-universal"),
        (limit.max_degree(6)?.prove(&options)?, "claim", "two-point-limit"),
    ] {
        assert_eq!(sharpbound_check::verify(proof.bytes()).unwrap().facts()[key], value);
    }
    Ok(())
}

#[test]
fn an_invalid_request_names_its_parameter() -> Made<()> {
    let zero = Cosine::new("0")?;
    assert_eq!(invalid_parameter(Cosine::new("1")), Parameter::Cos);
    assert_eq!(invalid_parameter(Cosine::of_degrees("0")), Parameter::Angle);
    assert_eq!(invalid_parameter(CodeRequest::new(0, &zero)), Parameter::Dim);
    assert_eq!(invalid_parameter(AngleRequest::new(3, 0)), Parameter::Points);
    assert_eq!(invalid_parameter(EnergyRequest::new(3, 5, "x*y")), Parameter::Potential);
    let too_low = MinimumRequest::new("x^4", &[])?.max_degree(2);
    assert_eq!(invalid_parameter(too_low), Parameter::MaxDegree);
    Ok(())
}

#[test]
fn a_failure_has_a_reason_and_advice() -> Made<()> {
    let request = CodeRequest::new(20, &Cosine::new("1/15")?)?.points(56)?;
    let error = request.degree(Degree::Fixed(4))?.prove(&Options::default()).unwrap_err();
    assert!(!error.is_bad_request());
    let Error::Unproved { reason, remark, .. } = error else { panic!("{error:?}") };
    assert_eq!(reason, Reason::NotSharp);
    let Remark { text, advice, .. } = remark.clone();
    let (text, advice): (String, Vec<Advice>) = (text, advice);
    assert!(remark.to_string().contains(&text));
    assert!(advice.contains(&Advice::Raise(Parameter::Degree)));
    Ok(())
}

#[test]
fn a_stop_ends_the_search_and_is_reported() -> Made<()> {
    let (mut options, stop) = (Options::default(), Stop::default());
    options.stop = stop.clone();
    stop.request();
    assert!(options.stop.is_requested() && options.stop != Stop::default());
    match CodeRequest::new(20, &Cosine::new("1/15")?)?.degree(Degree::Fixed(5))?.prove(&options) {
        Ok(proof) => assert!(proof.theorem().facts()["bound"] != "56" && !proof.hints().is_empty()),
        Err(error) => assert!(matches!(error, Error::Unproved { reason: Reason::Stopped, .. })),
    }
    Ok(())
}
