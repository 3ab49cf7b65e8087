//! `scripts/catalogue.py`, in a repository of its own with small certificates.

use std::fs;
use std::process::Command;

use sharpbound_tests::{Folder, Outcome, binary, root};

const SETUP: &str = "
    mkdir -p certificates/beyond producer
    echo 'version = 2' > certificates/catalogue.toml
    touch certificates/SHA256SUMS certificates/expected.jsonl
    echo 'revision = 0' > producer/arithmetic.toml
    git init -q . && git add producer && commit old
    cp \"$ROOT/producer/arithmetic.toml\" producer && commit new
    loose='code --dim 3 --cos 1/2 --two-point-degree 6 --degree 3 --tolerance 1e-4'
    sharpbound ${loose%1e-4}1e-9 -o certificates/beyond/a.sbc
    sharpbound minimize x^2+1 -o certificates/b.sbc
    scripts/catalogue.py record certificates/beyond/a.sbc --commit HEAD~ --title A --seconds 1 -- $loose
    scripts/catalogue.py record certificates/b.sbc --commit HEAD~ --title B --seconds 1 -- minimize x^2+1";

fn shell(folder: &Folder, script: &str) -> Outcome {
    let commit = "git -c user.name=test -c user.email=test@example.org commit -qam";
    let script = format!("set -e; PATH=$BINARIES:$PATH; commit() {{ {commit} $1; }}; {script}");
    let mut command = Command::new("sh");
    command.args(["-c", &script]).current_dir(folder.path("")).env("ROOT", root());
    command.env("CHECKER", binary("sharpbound-check"));
    Outcome::of(command.env("BINARIES", binary("sharpbound").with_file_name("")))
}

fn recorded() -> Folder {
    let folder = Folder::default();
    fs::create_dir(folder.path("scripts")).unwrap();
    shell(&folder, "cp \"$ROOT/scripts/verify\" \"$ROOT/scripts/catalogue.py\" scripts")
        .expect(0, "");
    shell(&folder, SETUP).expect(0, "b: The infimum");
    folder
}

#[test]
fn remaking_renews_the_commit_only_where_the_bytes_change() {
    let folder = recorded();
    shell(&folder, "scripts/verify").expect(0, "All 2 certificates");
    shell(&folder, "scripts/catalogue.py remake").expect(0, "Of 2 certificates, 1 have new bytes");
    shell(&folder, "scripts/verify").expect(0, "All 2 certificates");

    let catalogue = String::from_utf8(folder.read("certificates/catalogue.toml")).unwrap();
    let commits = catalogue.lines().filter_map(|line| line.strip_prefix("commit = "));
    let log = shell(&folder, "git log --abbrev=12 --format='\"%h\"'").stdout;
    assert!(commits.eq(log.lines()) && !catalogue.contains("revision = 0"), "{catalogue}");
    let again = "sharpbound reproduce --catalogue certificates/catalogue.toml a";
    shell(&folder, again).expect(0, "matches the shipped bytes");
}

#[test]
fn nothing_false_or_weaker_is_recorded() {
    let folder = recorded();
    let lowered = "sed 's/\"6\"/\"4\"/' certificates/catalogue.toml > new; \
                   mv new certificates/catalogue.toml; scripts/catalogue.py remake";
    shell(&folder, lowered).expect(1, "left as they were: a");
    let damaged = "echo > certificates/c.sbc; \
                   scripts/catalogue.py record certificates/c.sbc --title C --seconds 1 -- sdp c";
    shell(&folder, damaged).expect(1, "nothing is recorded");
    shell(&folder, "rm certificates/c.sbc; scripts/verify").expect(0, "All 2 certificates");
    let uncommitted = "echo >> producer/arithmetic.toml; scripts/catalogue.py remake";
    shell(&folder, uncommitted).expect(1, "commit the changes");
}
