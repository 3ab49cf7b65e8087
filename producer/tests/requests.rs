//! Each claim through the public interface, and the kinds of error that it gives.

use sharpbound::{
    Advice, AngleRequest, CodeRequest, Cosine, Degree, EnergyRequest, Error, MinimumRequest,
    NotUniversalRequest, Options, Parameter, Reason, Sdp, SdpRequest, SphericalCode,
    TwoPointLimitRequest, UniversalRequest,
};

#[test]
fn every_claim_has_a_request() -> Result<(), Error> {
    let options = Options::default();
    let half = Cosine::new("1/2")?;
    let program = Sdp::from_sdpa(b"2\n1\n2\n1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n")?;
    let proofs = [
        (CodeRequest::new(8, &half)?.degree(Degree::None)?.prove(&options)?, "at most 240 points"),
        (EnergyRequest::new(3, 6, "(1+x)^4")?.prove(&options)?, "at least 24"),
        (AngleRequest::new(3, 4)?.prove(&options)?, "at most -1/3"),
        (
            EnergyRequest::riesz(3, 4, 2)?
                .against(SphericalCode::named("simplex-3")?.into())?
                .prove(&options)?,
            "exactly 9/2",
        ),
        (SdpRequest::new(program).prove(&options)?, "exactly 2"),
        (MinimumRequest::new("x", &["x^2 <= 9"])?.prove(&options)?, "exactly -3"),
        (
            UniversalRequest::new(SphericalCode::named("icosahedron")?)?.prove(&options)?,
            "is universally optimal",
        ),
        (
            NotUniversalRequest::new(SphericalCode::named("tammes-8")?).prove(&options)?,
            "not universally optimal",
        ),
        (
            TwoPointLimitRequest::new(21, &Cosine::new("1/21")?)?.max_degree(6)?.prove(&options)?,
            "64",
        ),
    ];
    for (proof, expected) in proofs {
        let statement = sharpbound_check::verify(proof.bytes()).unwrap().statement().to_owned();
        assert!(statement.contains(expected), "{statement}");
    }
    Ok(())
}

#[test]
fn an_invalid_request_names_its_parameter() -> Result<(), Error> {
    let zero = Cosine::new("0")?;
    let code = || CodeRequest::new(3, &zero);
    let icosahedron = || SphericalCode::named("icosahedron");
    let mut loose = Options::default();
    loose.tolerance = 1.0;
    let errors = [
        (Cosine::new("1").err(), Parameter::Cos),
        (CodeRequest::new(1, &zero).err(), Parameter::Dim),
        (code()?.degree(Degree::Fixed(49)).err(), Parameter::Degree),
        (code()?.degree(Degree::UpTo(0)).err(), Parameter::MaxDegree),
        (code()?.two_point_degree(0)?.degree(Degree::None).err(), Parameter::TwoPointDegree),
        (code()?.points(1).err(), Parameter::Points),
        (code()?.prove(&loose).err(), Parameter::Tolerance),
        (Cosine::of_degrees("0").err(), Parameter::Angle),
        (AngleRequest::new(3, 2).err(), Parameter::Points),
        (EnergyRequest::riesz(3, 5, 0).err(), Parameter::Riesz),
        (EnergyRequest::riesz(3, 5, 1)?.against(icosahedron()?.into()).err(), Parameter::Points),
        (EnergyRequest::new(3, 5, "x*y").err(), Parameter::Potential),
        (EnergyRequest::new(3, 5, "x^7")?.degree(Degree::Fixed(3)).err(), Parameter::Degree),
        (MinimumRequest::new("x^4", &[])?.max_degree(2).err(), Parameter::MaxDegree),
        (UniversalRequest::new(icosahedron()?)?.multiplicity(0).err(), Parameter::Multiplicity),
        (NotUniversalRequest::new(icosahedron()?).starts(0).err(), Parameter::Starts),
        (TwoPointLimitRequest::new(3, &zero)?.max_degree(0).err(), Parameter::MaxDegree),
    ];
    for (error, expected) in errors {
        let Some(Error::Invalid { parameter, requirement, .. }) = error else {
            panic!("{expected}: {error:?}")
        };
        assert_eq!(parameter, expected, "{requirement}");
    }
    Ok(())
}

#[test]
fn a_failure_has_a_reason_and_advice_that_names_no_flag() -> Result<(), Error> {
    let request = CodeRequest::new(20, &Cosine::new("1/15")?)?.points(56)?;
    let error = request.degree(Degree::Fixed(4))?.prove(&Options::default()).unwrap_err();
    assert!(!error.is_bad_request() && !error.to_string().contains("--"), "{error}");
    let Error::Unproved { reason, remark, .. } = error else { panic!("{error:?}") };
    assert_eq!(reason, Reason::NotSharp);
    assert_eq!(remark.advice, [Advice::Raise(Parameter::Degree), Advice::Omit(Parameter::Points)]);
    Ok(())
}
