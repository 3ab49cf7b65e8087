//! Seeded properties: every format reads back, and no damage passes in silence.

use super::written::{self, Code};
use super::*;

fn random_code(random: &mut fastrand::Rng) -> Code {
    let dim = *random.choice(&[2, 3, 3, 3, 4, 5]).unwrap();
    let count = random.usize(dim + 3..dim + 8);
    let mut point = || {
        let point: Vec<_> = (0..dim).map(|_| random.f64() - 0.5).collect();
        let length = dot(&point, &point).sqrt();
        point.into_iter().map(|x| x / length).collect()
    };
    (0..count).map(|_| point()).collect()
}

fn are_close(left: &Code, right: &Code) -> bool {
    let shape = |code: &Code| (code.len(), code[0].len());
    let mut pairs = left.iter().flatten().zip(right.iter().flatten());
    shape(left) == shape(right) && pairs.all(|(x, y)| (x - y).abs() < 1e-11)
}

fn gram(code: &Code) -> Code {
    code.iter().map(|x| code.iter().map(|y| dot(x, y)).collect()).collect()
}

#[test]
fn points_read_back_from_every_format() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let code = random_code(&mut random);
        for file in written::files(&code) {
            let text = String::from_utf8_lossy(&file);
            for dim in [None, Some(code[0].len() as u32)] {
                let points = parse(&file, Contents::Coordinates, dim);
                let points = points.unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert!(are_close(&doubles(&points.vectors), &code), "{dim:?}\n{text}");
            }
        }
    }
}

#[test]
fn a_gram_matrix_gives_points_that_have_it() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..10 {
        let code = random_code(&mut random);
        let mut read = 0;
        for file in written::files(&gram(&code)) {
            // Some of the formats add a column of weights, which no Gram matrix has.
            let Ok(points) = parse(&file, Contents::GramMatrix, None) else { continue };
            assert_eq!((points.dim(), points.rank), (code[0].len(), code[0].len()));
            assert!(are_close(&gram(&doubles(&points.vectors)), &gram(&code)));
            read += 1;
        }
        assert!(read + 3 >= written::files(&gram(&code)).len(), "{read}");
    }
}

#[test]
fn a_stray_word_or_bracket_is_refused_or_reported_or_harmless() {
    let strays = [
        "foo",
        " foo ",
        "\nfoo\n",
        " x ",
        " sqrt ",
        "Sqrt[",
        " pi ",
        " NaN ",
        " ... ",
        " v ",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        " ( ",
        " ] ",
        "()",
        " [x] ",
        " f(x) ",
        "\nfoo bar\n",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..6 {
        let code = random_code(&mut random);
        for text in written::texts(&code) {
            let clean = coordinates(&text, None).unwrap();
            let places: Vec<_> = text.char_indices().map(|(k, _)| k).chain([text.len()]).collect();
            for round in 0..40 {
                // Most guesses are made at the head of a file.
                let reach = if round % 2 == 0 { places.len().min(80) } else { places.len() };
                let (before, after) = text.split_at(places[random.usize(..reach)]);
                let damaged = [before, random.choice(strays).unwrap(), after].concat();
                let Ok(points) = coordinates(&damaged, None) else { continue };
                let is_reported = points.notes.iter().any(|note| !clean.notes.contains(note));
                assert!(is_reported || are_close(&doubles(&points.vectors), &code), "{damaged}");
            }
        }
    }
}
