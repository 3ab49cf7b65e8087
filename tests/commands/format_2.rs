//! Files that were written in format version 2, which every release must open. Never rewrite them.

use sharpbound_tests::root;

use crate::format_1::verdicts_kept;

#[test]
fn a_certificate_of_every_addition_keeps_its_verdict_in_both_checkers() {
    let verdicts = verdicts_kept("format-2");
    assert_eq!(verdicts.len(), 6);
    for verdict in verdicts {
        let file = root().join("tests").join(verdict["file"].as_str().unwrap());
        assert_eq!(std::fs::read(file).unwrap()[8], 2);
    }
}
