use super::*;

const HEADER: &str = "2\n1\n2\n1 1\n";
const PLAIN: &str = "2\n1\n2\n1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n";

/// The file as the checker prints it, which also shows that the checker takes it.
fn printed(text: &str) -> String {
    print(parse(text.as_bytes(), Decimals::AsWritten).unwrap())
}

fn print(file: SdpaFile) -> String {
    file.program.to_sdpa(&file.field).unwrap()
}

#[test]
fn decoration_changes_nothing() {
    let variants = [
        PLAIN,
        "* a\r\n\"b\r\n 2 = mDIM\r\n1=nBLOCK\r\n(2) = bLOCKsTRUCT\r\n{+1.0,+1.0D+00}\r\n\
         0\t1\t1\t2\t-1.0e0\r\n\r\n1 1 1 1 +1.\r\n2 1 2 2 .1e1",
        "A title\n2 constraints\n1 block\n[2]\n1\n1\n# entries\n2,1,2,2,2/2 * last\n\
         0 1 2 1 −1\n1 1 1 1 1\n1 1 1 2 -0.0\n1 1 2 1 0\n",
        "\u{feff}2.0\r1\r2\r1 1\r0 1 1 2 -1\r1 1 1.0e+00 1 1\r2 1 2 2 1",
    ];
    for text in variants {
        assert_eq!(printed(text), PLAIN);
    }
}

#[test]
fn values_are_exact_and_unusual_shapes_are_ordinary() {
    for text in ["1\n2\n1 -2\n0.1\n0 2 2 2 -1/3\n", "0\n1\n1\n\n0 1 1 1 -1\n", "1\n1\n3\n0\n"] {
        assert_eq!(printed(text), text);
    }
}

#[test]
fn broken_files_are_refused_with_line_and_cause() {
    let after_header = |entries: &str| format!("{HEADER}{entries}");
    let cases = [
        (after_header("2 1 2"), "line 5: an entry has 5 fields"),
        (after_header("2 1 2 2 1,5"), "line 5: an entry has 5 fields"),
        (after_header("1 1 1 2 1\n\n1 1 2 1 1"), "line 7: lines 5 and 7 give the same entry"),
        (after_header("1 1 1 1 1\n1 1 1 1 0"), "line 6: lines 5 and 6"),
        (after_header("3 1 1 1 1"), "line 5: the matrix is 3, but must be from 0 to 2"),
        (after_header("1 2 1 1 1"), "line 5: the block is 2"),
        (after_header("1 1 0 1 1"), "line 5: the row is 0"),
        (after_header("1 1 1 3 1"), "line 5: the column is 3"),
        (after_header("1 1 1.5 1 1"), "line 5: '1.5' is not an integer"),
        (after_header("1 1 1 1 nan"), "line 5: 'nan' is not a number"),
        (after_header("1 1 1 1 1/0"), "line 5: '1/0' divides by zero"),
        (after_header("1 1 1 1 1e999999999"), "line 5: the exponent"),
        (after_header("*INTEGER\n*1"), "line 5: '*INTEGER' declares integer variables"),
        (after_header("1 1 1 1 1\n*INTEGER*\n*2"), "line 6: '*INTEGER*' declares integer"),
        (after_header("* integer variables:\n*1"), "line 5: '* integer variables:' declares"),
        (after_header("*RANK1\n*1"), "line 5: '*RANK1' declares constraints on the rank"),
        (after_header("*SOS\n*1 2"), "line 5: '*SOS' declares constraints of an unknown kind"),
        (after_header("1 1 1 1 ****"), "line 5: the asterisks '****' stand for a value"),
        (after_header("1 1 1 1 2 * sqrt(3)"), "line 5: '* sqrt(3)' is ambiguous"),
        (after_header("1 1 1 1 sqrt(3) * 2"), "line 5: '* 2' is ambiguous"),
        (after_header("1 1 1 1 sqrt(-3)"), "line 5: 'sqrt(-3)', column 1"),
        (after_header("{{0, 1}, {2, 0}}"), "line 5: block 1 of F_0 is not symmetric at row 2"),
        (after_header("{{0, 1}, {1, 0}}"), "line 5: in the dense format the matrices have 12"),
        ("2\n1\n2\n1 ******\n1".into(), "line 4: the asterisks"),
        ("VER\n3\nOBJSENSE\nMIN".into(), "the file is in the CBF format"),
        ("NAME a\nROWS\n N obj\nCOLUMNS\n x obj 1".into(), "the file is in the MPS format"),
        ("c a graph\np edge 2 1\ne 1 2".into(), "the file is a graph or a formula in the DIMACS"),
        ("graph G {\n 1 -- 2\n}".into(), "the file is a graph in the DOT format"),
        (r#"{"PositiveMatrixWithPrefactorArray":[]}"#.into(), "the file is in SDPB's JSON format"),
        (r#"{ "c": [1, 2] }"#.into(), "the file is JSON"),
        ("0 ".repeat(ENTRIES + 1), "line 1: the line is past the limit"),
        ("2\n1\n2\n#NV,1".into(), "line 4: '#NV' is not a number"),
        ("1\n1\n-2\n1\n1 1 1 2 1".into(), "line 5: block 1 is diagonal"),
        ("7\n1\n2\n1 1\n0 1 1 2 -1".into(), "line 4: costs: expected 7, found 2 before line 5"),
        ("2\n1\n2\n1,5 2,5".into(), "line 4: costs: expected 2, found more"),
        ("1000000\n1\n2\n1".into(), "line 4: costs: expected 1000000, found 1 before the file"),
        ("99999999999\n1".into(), "line 1: number of constraints: it is 99999999999"),
        ("1\n1\n0\n1".into(), "line 3: block sizes: a block has size 0"),
        ("1\n1\n9999999\n1".into(), "line 3: block sizes: the block size 9999999 is past"),
        ("1\n1\n-99999999999\n1".into(), "line 3: the blocks are past the limit"),
        ("\"nothing\n".into(), "the file holds no numbers"),
    ];
    for (text, expected) in cases {
        let error = parse(text.as_bytes(), Decimals::AsWritten).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn whatever_damage_is_accepted_is_well_formed() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut bytes = PLAIN.as_bytes().to_vec();
        for _ in 0..2 {
            bytes[random.usize(..PLAIN.len())] = random.choice(*b"0129- \n.e/*\xff").unwrap();
        }
        let outcome = parse(&bytes, Decimals::AsWritten);
        assert!(outcome.map_or(true, |file| file.program.to_sdpa(&file.field).is_ok()));
    }
}

#[test]
fn the_dense_form_is_the_same_program() {
    let sparse = "1\n2\n2 -2\n3\n0 1 1 2 -1\n0 2 2 2 0.5\n1 1 1 1 1\n1 2 1 1 7\n";
    for matrices in [
        "{ { {0, -1}, {-1, 0} }, {0, 0.5} }\n{ { {1, 0}, {0, 0} }, {7, 0} }",
        "{\n{ { 0, -1 },\n  { -1, 0 } }\n{ 0, 0.5 }\n}\n* F_1\n{\n{ {1,0},\n{0,0} }\n{7,0}\n}",
        "0 -1\n-1 0\n0 0.5\n1 0\n0 0\n7 0",
    ] {
        assert_eq!(printed(&format!("1\n2\n(2, -2)\n{{3}}\n{matrices}")), sparse);
    }
    let ones = "{1, 1, 1, 1, 1}\n".repeat(5);
    assert_eq!(printed(&format!("0\n1\n5\n{ones}")).lines().count(), 4 + 15);
    assert_eq!(printed("4\n1\n-1\n1 1 1 1\n1 1 1 1 1"), "4\n1\n-1\n1 1 1 1\n1 1 1 1 1\n");
}

#[test]
fn algebraic_values_share_a_field_and_read_back() {
    let text =
        "2\n1\n2\n{(1+sqrt(2))*3, 1 - √2}\n0 1 1 2 sqrt(8)/2 * a comment\n1 1 1 1 Sqrt[2]-2^(1/2)";
    let expected = "2\n1\n2\n3*sqrt(2)+3 1-sqrt(2)\n0 1 1 2 sqrt(2)\n";
    assert_eq!([printed(text), printed(expected)], [expected; 2]);
    let cubic = printed("1\n1\n2\ncbrt(2)\n{{0, cbrt(4)},\n{cbrt(4), 0}}\n{{1, 0}, {0, 1}}");
    assert!(cubic.contains("0 1 1 2 (a^2 where a = root(x^3-2,"), "{cubic}");
    assert_eq!(printed(&cubic), cubic);
}

#[test]
fn long_decimals_become_fractions_only_on_request() {
    let read =
        |value: &str, decimals| parse(format!("1\n1\n1\n{value}").as_bytes(), decimals).unwrap();
    let third_of_a_double = format!("{:.64}", 1.0f64 / 3.0);
    let third = format!("0.{}", "3".repeat(64));
    for (decimal, fraction) in [
        ("0.333333", "1/3"),
        ("-0.6666666666666666", "-2/3"),
        ("6.666666666666667e-01", "2/3"),
        ("0.000198412698412698", "1/5040"),
        ("0.30000000000000004", "0.3"),
        (&third, "1/3"),
        (&third_of_a_double, "1/3"),
    ] {
        assert_eq!(print(read(decimal, Decimals::AsFractions)), format!("1\n1\n1\n{fraction}\n"));
        let as_written = read(decimal, Decimals::AsWritten);
        assert!(as_written.notes[0].contains("with `from_file_with_fractions`"), "{decimal}");
        assert!(!print(as_written).contains('/'));
    }
    for decimal in ["0.333", "0.3333000", "1.000001", "0.999999", "1e-20", "3.141592653589793"] {
        let [exact, asked] = [Decimals::AsWritten, Decimals::AsFractions].map(|x| read(decimal, x));
        assert!(exact.notes.is_empty() && exact.program == asked.program, "{decimal}");
    }
}

#[test]
fn long_decimals_that_round_square_roots_are_pointed_out_and_kept() {
    for (costs, note) in [
        (
            "0.35355339059327373 -1.4142135623730951",
            "multiples of sqrt(2), such as '0.35355339059327373' for sqrt(2)/4",
        ),
        ("0.866025403784 0.333333333333", "multiples of sqrt(3)"),
        ("1.618033988749895 0.7071067811865475", "numbers with square roots"),
    ] {
        for decimals in [Decimals::AsWritten, Decimals::AsFractions] {
            let file = parse(format!("2\n1\n1\n{costs}").as_bytes(), decimals).unwrap();
            assert!(file.notes.iter().any(|found| found.contains(note)), "{:?}", file.notes);
            assert_eq!(file.field.degree(), 1);
        }
    }
}

#[test]
fn a_stray_word_or_bracket_is_refused_or_reported_or_harmless() {
    let strays = ["foo", " foo ", "\nfoo\n", " sqrt ", " x ", "(", ")", "[", "]", "{", "}", " ( "];
    for text in [
        "2 = m\n2\n12 -2\n10 -1.25\n0 1 1 12 -15\n1 1 10 11 1e-10\n2 2 2 2 1/30\n",
        "1\n1\n2\n{10}\n{ {0, -15}, {-15, 0} }\n{ {1.25, 0}, {0, 10} }\n",
        "2\n1\n2\nsqrt(12) 10\n0 1 1 2 -1/sqrt(3)\n1 1 1 1 (1+sqrt(3))/20\n",
    ] {
        for (place, stray) in (0..=text.len()).flat_map(|k| strays.map(|stray| (k, stray))) {
            let damaged = [&text[..place], stray, &text[place..]].concat();
            let Ok(file) = parse(damaged.as_bytes(), Decimals::AsWritten) else { continue };
            assert!(!file.notes.is_empty() || print(file) == printed(text), "{damaged}");
        }
    }
}
