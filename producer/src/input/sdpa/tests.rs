use super::*;
use crate::algebra::rationals;

const HEADER: &str = "2\n1\n2\n1 1\n";
const PLAIN: &str = "2\n1\n2\n1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n";

/// The file as the checker prints it, which also shows that the checker takes it.
fn printed(text: &str) -> String {
    parse(text.as_bytes()).unwrap().to_sdpa(&rationals()).unwrap()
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
        (after_header("*INTEGER\n*1"), "line 5: *INTEGER constraints"),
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
        let error = parse(text.as_bytes()).unwrap_err().to_string();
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
        assert!(parse(&bytes).map_or(true, |program| program.to_sdpa(&rationals()).is_ok()));
    }
}
