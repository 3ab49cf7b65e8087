//! Radicals, extra columns, ranks, Gram matrices, and the faults of each format.

use super::written::npy;
use super::*;

const OCTAHEDRON: [&str; 6] = ["1 0 0", "-1 0 0", "0 1 0", "0 -1 0", "0 0 1", "0 0 -1"];

/// The octahedron with each point in place of `@`.
pub(super) fn octahedron(pattern: &str) -> String {
    OCTAHEDRON.map(|point| pattern.replace('@', point) + "\n").concat()
}

#[track_caller]
pub(super) fn assert_noted(points: &Points, shape: (usize, usize), note: &str) {
    assert_eq!((points.vectors.len(), points.dim()), shape);
    assert!(points.notes.iter().any(|found| found.contains(note)), "{:?}", points.notes);
}

#[test]
fn exact_values_are_read_in_every_notation() {
    let triangles = [
        "1 0\n-1/2 sqrt(3)/2\n-0.5 -√3/2",
        "{{1, 0}, {-(1/2), Sqrt[3]/2}, {-(1/\n 2), -1/2 Sqrt[3]}}",
        "{{1, 0}, {-1/2, Sqrt[1/4 (1 + 2)]}, {-1/2, -(3/(2 Sqrt[3]))}}",
        "{{GoldenRatio^2 - GoldenRatio, 0}, {-1/2, 3^(1/2)/2}, {-1/2, -Sqrt[3]/2}}",
        "[1//1 0//1; -1//2 sqrt(3)/2; -1//2 -sqrt(3) / 2]",
        "np.array([[1, 0], [-0.5, np.sqrt(3)/2], [Fraction(-1, 2), -math.sqrt(3)/2]])",
        "2, 0\n-1, sqrt(2 + sqrt(3)) * sqrt(2) - 1\n-1, root(x^2-3, -1.7)",
        "{\"points\": [[1, 0], [\"-1/2\", \"sqrt(3)/2\"], [-5e-1, \"-sqrt(3)/2\"]]}",
    ];
    for text in triangles {
        let points = coordinates(text, None).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!((points.digits, &points.notes[..]), (None, &[][..]), "{text}");
        let height = Float::with_val(2000, 3).sqrt() / 2u32;
        let [x, y] = &points.vectors[2][..] else { panic!("{text}") };
        assert!((x.clone() + 0.5f64).abs() < 1e-300 && (height + y).abs() < 1e-300, "{text}");
    }
}

#[test]
fn long_decimals_keep_their_digits() {
    let (x, y) = ("0.86602540378443864676372317075293618347", "0.5");
    let wrapped = format!("{}\\\n{}`38.", &x[..20], &x[20..]);
    for text in [
        format!("{{\"points\": [[0, -1], [{x}, {y}], [-{x}, {y}]]}}"),
        format!("{{{{0, -1}}, {{{wrapped}, {y}}}, {{-{wrapped}, {y}}}}}"),
    ] {
        assert_eq!(coordinates(&text, None).unwrap().digits, Some(38), "{text}");
    }
}

#[test]
fn a_column_of_weights_is_dropped_on_evidence_and_else_pointed_out() {
    let read = |pattern: &str, dim| coordinates(&octahedron(pattern), dim).unwrap();
    assert_noted(&read("@ 1", Some(3)), (6, 3), "the last column is read as weights");
    assert_noted(&read("7 @", Some(3)), (6, 3), "the first column is read as weights");
    assert_noted(&read("@ 2.0943951", None), (6, 3), "the last column is read as weights");
    assert_noted(&read("@ 1", None), (6, 4), "if it holds weights, give `dim` 3");
    assert!(read("@ 0.1666667", Some(4)).notes.is_empty());

    let unequal = octahedron("@ 0.1") + "0.6 0.8 0 0.45\n-0.6 -0.8 0 -0.05";
    assert_noted(&coordinates(&unequal, None).unwrap(), (8, 3), "read as weights");
}

#[test]
fn points_in_a_subspace_are_moved_there_only_on_request() {
    // Without any one column these keep equal lengths, but become another code.
    let octahedron = "1 1 -1 -1\n1 -1 1 -1\n1 -1 -1 1\n-1 -1 1 1\n-1 1 -1 1\n-1 1 1 -1";
    assert_noted(&coordinates(octahedron, None).unwrap(), (6, 4), "span only R^3");
    let moved = coordinates(octahedron, Some(3)).unwrap();
    assert_noted(&moved, (6, 3), "are moved into R^3");
    let vectors = doubles(&moved.vectors);
    let products: Vec<_> = vectors.iter().map(|x| (1e9 * dot(x, &vectors[0])).round()).collect();
    assert_eq!(products, [1e9, 0.0, 0.0, -1e9, 0.0, 0.0]);

    let simplex = "3 -1 -1 -1\n-1 3 -1 -1\n-1 -1 3 -1\n-1 -1 -1 3";
    assert_noted(&coordinates(simplex, Some(3)).unwrap(), (4, 3), "are moved into R^3");
    let rounded = "0.8165 -0.4082 -0.4082\n-0.4082 0.8165 -0.4082\n-0.4082 -0.4082 0.8165";
    assert_noted(&coordinates(rounded, Some(2)).unwrap(), (3, 2), "are moved into R^2");
}

#[test]
fn what_is_skipped_is_told() {
    for (text, note) in [
        ("a planar code\n1 0\n0 1\n-1 0", "line 1: 'a planar code' is skipped as a header"),
        ("a 1 0\nb 0 1\nc -1 0", "labels are skipped before 3 of the rows, as 'a' on line 1"),
        ("1.0,,0\n0,,1.0\n-1.0,,0", "a column of empty cells"),
        ("// a code\n{\"n\": 3, \"p\": [[1, 0], [0, 1], [-1, 0]]}", "skipped: 'n'"),
    ] {
        assert_noted(&coordinates(text, None).unwrap(), (3, 2), note);
    }
}

#[test]
fn every_rescaling_is_told() {
    let summary = |text: &str| coordinates(text, None).unwrap().summary();
    assert_eq!(summary(&octahedron("@")), "6 points in R^3, of rank 3, read as text");
    assert!(summary("3 4\n5 0\n0 5").ends_with("rescaled from length 5"));
    let rounded = coordinates("1000 0\n-500 866\n-500 -866", None).unwrap();
    assert_noted(&rounded, (3, 2), "agree only to 2e-5, so the values are read as rounded");
    let shifted = coordinates("4 1\n2 1\n3 2\n3 0", None).unwrap();
    assert_noted(&shifted, (4, 2), "the lengths differ, from 2.23607 to 4.12311");
    assert_noted(&shifted, (4, 2), "centring makes them equal, so subtract the centroid (3, 1)");
}

#[test]
fn a_gram_matrix_is_exact_or_rounded_as_its_rank_suggests() {
    let read = |text: &str, dim| parse(text.as_bytes(), Contents::GramMatrix, dim);
    let with = |t: &str| "1 t t t\nt 1 t t\nt t 1 t\nt t t 1".replace('t', t);
    for (t, rank, digits) in [
        ("-1/3", 3, None),
        ("-0.333", 3, Some(3)),
        ("-0.33333333", 3, Some(8)),
        ("0.2", 4, None),
        ("1/sqrt(5)", 4, None),
    ] {
        let points = read(&with(t), None).unwrap();
        assert_eq!((points.dim(), points.rank, points.digits), (rank, rank, digits), "{t}");
    }
    assert_eq!(read(&with("-1/3"), Some(4)).unwrap().dim(), 4);
    assert!(read("2 -1 -1\n-1 2 -1\n-1 -1 2", None).unwrap().summary().ends_with("1.41421"));
    assert_noted(&read("1 1\n1 4", None).unwrap(), (2, 2), "the diagonal varies from 1 to 4");
    assert_noted(&coordinates(&with("0.2"), None).unwrap(), (4, 4), "looks like a Gram matrix");
    for (text, dim, expected) in [
        (with("-1/3"), Some(2), "the matrix has rank 3"),
        (with("-1/2"), None, "not positive semidefinite at row"),
        (with("-0.40000"), None, "not positive semidefinite at row"),
        (with("-333333333333333333334/1000000000000000000000"), None, "not positive semidefinite"),
        (with("1"), None, "line 2: two points coincide at row 2, column 1"),
        ("1 0\n1/2 1".into(), None, "line 2: the matrix is not symmetric at row 2, column 1"),
        ("1 0\n0 0".into(), None, "line 2: the diagonal"),
        (octahedron("@"), None, "this has 6 rows of 3"),
    ] {
        let error = read(&text, dim).expect_err(expected).to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn numpy_arrays_of_every_real_type_are_read() {
    let square = [3i8, 4, -4, 3, -3, -4, 4, -3];
    let arrays: [(&str, Vec<u8>); 4] = [
        ("|i1", square.map(|x| x as u8).to_vec()),
        (">i2", square.map(|x| i16::from(x).to_be_bytes()).concat()),
        ("<i8", square.map(|x| i64::from(x).to_le_bytes()).concat()),
        ("<f4", square.map(|x| (f32::from(x) / 5.0).to_le_bytes()).concat()),
    ];
    for (descr, data) in arrays {
        let points = parse(&npy(descr, "False", "4, 2", &data), Contents::Coordinates, None);
        assert!((points.unwrap().vectors[1][0].to_f64() + 0.8).abs() < 1e-7, "{descr}");
    }
}

#[test]
fn what_is_not_understood_is_refused_with_its_place() {
    let lebedev = "0 90 0.166667\n180 90 0.166667\n90 90 0.166667\n-90 90 0.166667\n\
        90 0 0.166667\n90 180 0.166667";
    let texts = [
        ("1 0\n0 1\n-1/foo(2) 1", "line 3: '-1/foo(2)' is not a number"),
        ("1 0\n0 1\n0.6(1) 0.8", "line 3: '0.6(1)' is not a number"),
        ("1 0\n0 1\n0.6-0.8 1", "line 3: '0.6-0.8' is not a number"),
        ("1 0\n0 1\n0.6 (0.8)", "line 3: '(0.8)' may be a spreadsheet's negative"),
        ("1 0\n0 1\n0.6 80%", "line 3: '80%' is not a number"),
        ("1 0\n0 1\n1 sqrt(x)", "line 3: 'sqrt(x)', column 6"),
        ("1 0 foo 0\n0 1 0\n0 0 1\n-1 0 0", "line 1: 'foo' is not a number"),
        ("a 1 0\n-a 0 1\nb -1 0", "line 2: '-a' is not a number"),
        ("0.6,,0.8\n,0.6,0.8", "line 2: the empty cells"),
        ("[[1, 0],\n [0, 1]", "line 1: '[' is never closed"),
        ("[[1, 0],\n [0, 1)]", "line 2: ')' closes no bracket"),
        ("[[1 0]\n ...\n [0 1]]", "line 2: '...' stands for values that were not printed"),
        ("[1 0; 0.6 0.8]'", "is not a number"),
        ("{{1, 0}, -{1, 0}, {0, 1}}", "'-{1, 0}' is not a number"),
        ("Permutations[{1, 1, 0}]", "is not a number"),
        ("3 (1, 0)\n2 (0, 1)", "line 1: the numbers before the brackets do not count"),
        ("{{1, 0},\n {Root[#^3 - 2 &, 1], 0}}", "line 2: Mathematica's Root"),
        (lebedev, "two angles and a weight"),
        ("v 1 0 0\nv 0 1 0\nf 1 2 2\ncall more.obj", "line 4: 'call' is not read in OBJ"),
        ("v 1 0 0\nv 0 1 0 2\nf 1 2 2", "line 2: a vertex of OBJ has 3 coordinates"),
        ("OFF\n2 0 0\n1 0 0\n0 1 0\n0 0 1", "line 5: the header of OFF does not count"),
        ("OFF\n2 1 0\n1 0 0\n0 1 0\n0 0 1", "line 5: expected a face"),
        ("OFF\n99999999999 0 0\n1 0 0", "the OFF file ends"),
        ("{\"a\": [[1, 0], [0, 1]], \"b\": [[1, 2], [3, 4]]}", "arrays under 'a', 'b'"),
        ("{\"points\": [[1, 0], [null, 1]]}", "row 2: 'null' is not a number"),
        ("{\"points\":\n [[1, 0] [0, 1]]}", "line 2: the JSON is broken"),
        ("%%MatrixMarket matrix array real general\n2 2\n1\n0\n0\n1", "Matrix Market"),
        ("ply\nformat ascii 1.0", "PLY"),
        ("solid a\n facet normal 0 0 1\n outer loop\n vertex 1 0 0\n endloop", "STL"),
        ("MATLAB 5.0 MAT-file", "MAT-file"),
    ];
    let mut files: Vec<_> = texts.map(|(text, cause)| (text.as_bytes().to_vec(), cause)).into();
    files.extend([
        (npy("<c16", "False", "2, 2", &[0; 64]), "has the type '<c16'"),
        (npy("<f8", "False", "2, 2", &[0; 31]), "has 31 bytes of values, not 32"),
        (npy("<f8", "False", "2, 2, 2", &[0; 64]), "has 3 axes"),
        (npy("<f8", "False", "99999999999, 99999999999", &[]), "from 1 to 1048576 values"),
        (npy("<f8", "False", "2, 2", &[255; 32]), "row 1: 'NaN' is not a number"),
        ("[".repeat(99).into_bytes().into_iter().chain("]".repeat(99).bytes()).collect(), "nest"),
    ]);
    for (bytes, expected) in files {
        let error = parse(&bytes, Contents::Coordinates, None).expect_err(expected).to_string();
        assert!(error.contains(expected), "{error}");
    }
}
