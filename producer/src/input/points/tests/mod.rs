mod kinds;
mod misreadings;
mod properties;
mod written;

use super::vectors::{dot, doubles};
use super::*;

fn coordinates(text: &str, dim: Option<u32>) -> Result<Points> {
    parse(text.as_bytes(), Contents::Coordinates, dim)
}

const PRISM: [[f64; 3]; 5] =
    [[0.28, 0.96, 0.0], [-0.6, 0.0, 0.8], [0.36, -0.48, 0.8], [0.0, 0.6, -0.8], [-0.8, -0.6, 0.0]];

/// The points as lines, each from its number and its coordinates joined by the separator.
fn written(scale: f64, separator: &str, line: impl Fn(usize, String) -> String) -> String {
    let joined = |point: &[f64; 3]| point.map(|x| format!("{:.6}", x * scale)).join(separator);
    PRISM.iter().enumerate().map(|(k, point)| line(k, joined(point)) + "\n").collect()
}

fn plain(scale: f64, separator: &str) -> String {
    written(scale, separator, |_, line| line)
}

fn shape(text: &str, dim: Option<u32>) -> Result<(usize, usize), String> {
    let points = coordinates(text, dim).map_err(|error| error.to_string())?;
    Ok((points.vectors.len(), points.dim()))
}

#[test]
fn every_usual_form_gives_the_same_points() {
    let transposed = (0..3).map(|j| PRISM.map(|point| point[j].to_string()).join(" ") + "\n");
    let forms = [
        plain(1.0, ","),
        plain(7.5, "\t"),
        plain(1.0, "\n"),
        plain(0.25, "\n"),
        plain(1.0, " ").replace('\n', " "),
        plain(1.0, ";").replace('.', ","),
        plain(1.0, "\n").replace('.', ","),
        written(1.0, "\"|\"", |_, line| format!("\"{line}\"")).replace(['.', '|'], ","),
        format!("A code of 5 points, cos = 0.5\n\nx,y,z # names\n{}", plain(1.0, ", ")),
        format!("5 3\n{}", plain(1.0, " ")),
        format!("3\n5\n{}", plain(2.0, "\n")),
        format!("0,1,2\n{}", plain(1.0, ",")),
        format!(",0,1,2\n{}", written(1.0, ",", |k, line| format!("{k},{line}"))),
        written(3.0, " ", |k, line| format!("{}: ({line})", k + 1)),
        written(1.0, " | ", |k, line| format!("p{k} {line}")),
        format!("X = array([{}])", written(1.0, ",\n ", |_, line| format!("[{line}],"))),
        format!("{{{}}}", written(1.0, ",", |_, line| format!("{{{line}}},")).replace('\n', "")),
        format!("```text\n{}```", plain(1.0, " ")),
        transposed.collect(),
    ];
    for (text, dim) in forms.iter().flat_map(|text| [(text, None), (text, Some(3))]) {
        let points = coordinates(text, dim).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!((points.vectors.len(), points.dim()), (5, 3), "{text}");
        let mut pairs = points.vectors.iter().flatten().zip(PRISM.as_flattened());
        assert!(pairs.all(|(x, y)| (x.to_f64() - y).abs() < 1e-12), "{text}");
    }
}

#[test]
fn digits_are_counted_at_radius_one() {
    let digits = |text: &str| coordinates(text, None).unwrap().digits;
    assert_eq!(digits("1 6.1e-17\n-0.5 0.86603\n-0.5 -0.86603"), Some(5));
    assert_eq!(digits("1000 0\n-500 866\n-500 -866"), Some(3));
    assert_eq!(digits("1,1\n-1,1\n1,-1"), None);
    assert_eq!(digits("3/5 4/5\n0.0 1.0"), None);
}

#[test]
fn points_of_different_lengths_are_scaled_and_marked() {
    let points = parse(b"2 0\n0 3\n-1 -1", Contents::Coordinates, None).unwrap();
    assert_eq!((points.vectors[1][1].to_f64(), points.length_error), (1.0, None));
}

#[test]
fn a_column_that_only_looks_like_an_index_is_kept() {
    assert_eq!(shape("0 0 1\n1 0 0", None), Ok((2, 3)));
    assert_eq!(shape("3,4\n4,3\n-3,4\n0,5", None), Ok((4, 2)));
}

#[test]
fn ambiguous_and_broken_files_are_refused() {
    let signs = "1 1 1 1 1 -1 1 -1 -1 -1 -1 -1";
    assert_eq!(shape(signs, Some(4)), Ok((3, 4)));
    let cases = [
        (signs.into(), None, "4 points in R^3 or as 3 points in R^4; give `dim`"),
        ("1 1 -1 -1\n1 -1 1 -1".into(), None, "2 points in R^4 or as 4 points in R^2; give `dim`"),
        ("1 2 0\n2 0 3\n3 1 1".into(), None, "give `dim`"),
        (plain(1.0, "\n") + "0.5", None, "no dimension makes the 16 numbers"),
        (plain(1.0, "\n"), Some(4), "15 numbers do not make points for `dim` 4"),
        (plain(1.0, "\n"), Some(0), "`dim` 0"),
        (plain(1.0, " "), Some(2), "the rows have 3 coordinates, but `dim` is 2"),
        (plain(1.0, " ") + "0.6 0.8", None, "line 6: 2 numbers, where other rows have 3"),
        ("0.6 0.8\n".to_owned() + &plain(1.0, " "), None, "line 1: 2 numbers"),
        (plain(1.0, " ").replace("0.960000", "NaN"), None, "line 1: 'NaN' is not a number"),
        (plain(1.0, " ").replace("0.280000", "O.28"), None, "line 1: 'O.28' is not a number"),
        ("6 3\n".to_owned() + &plain(1.0, " "), None, "line 1: the header's counts do not fit"),
        (plain(1.0, " ").replace("0.280000", "#N/A"), None, "line 1: '#N/A' is not a number"),
        (plain(1.0, " ") + "0 0 0", None, "line 6: this point is the origin"),
        (plain(1.0, " ") + "0 .6 -.8", None, "line 6: this point repeats that of line 4"),
        (plain(1.0, " ") + "1e900 0 0", None, "line 6: '1e900' is larger than 1e100"),
        ("1 0 0".into(), Some(3), "a code needs 2 points"),
        ("# nothing".into(), None, "no coordinates"),
    ];
    for (text, dim, expected) in cases {
        let error = shape(&text, dim).expect_err(expected);
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn whatever_damage_is_accepted_gives_unit_vectors() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: Vec<_> =
            (0..random.usize(..24)).filter_map(|_| random.choice(*b"0112  \n\n-.,[]x")).collect();
        let vectors = parse(&text, Contents::Coordinates, random.bool().then(|| random.u32(..4)))
            .map(|found| found.vectors);
        for vector in vectors.unwrap_or_default() {
            assert!((vector.iter().map(|x| x.to_f64().powi(2)).sum::<f64>() - 1.0).abs() < 1e-12);
        }
    }
}
