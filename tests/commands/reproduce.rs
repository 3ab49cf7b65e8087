//! `sharpbound reproduce`.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use sharpbound_tests::{Folder, Outcome, heeding_ctrl_c, root};

const SIMPLEX: (&str, u32, &str) = ("simplex", 1, "code --dim 3 --cos -1/3 --degree none");
const RIVAL: (&str, u32, &str) = ("rival", 3, "not-universal --code tammes-8");
const HOPELESS: (&str, u32, &str) = ("hopeless", 2, "universal --code petersen --max-degree 3");

/// A folder with `own.toml`, from names, seconds and commands.
fn with_catalogue(entries: &[(&str, u32, &str)]) -> Folder {
    let (folder, mut text) = (Folder::default(), "version = 1\n".to_owned());
    for (name, seconds, command) in entries {
        let arguments: Vec<_> = command.split(' ').collect();
        text += &format!("[[certificate]]\nname = {name:?}\ntitle = 'A test'\n");
        text += &format!("seconds = {seconds}\narguments = {arguments:?}\n");
    }
    folder.write("own.toml", text);
    folder
}

fn run(folder: &Folder, options: &[&str]) -> Outcome {
    folder.produce(["reproduce", "--catalogue", "own.toml"].iter().chain(options))
}

/// Builds `simplex.sbc` beside the catalogue and records its checksum.
fn ship(folder: &Folder) {
    run(folder, &["simplex", "--out-dir", "."]).expect(0, "no shipped checksum");
    let shown = folder.produce(["show", "simplex.sbc"]).stdout;
    let sum = shown.split_whitespace().find(|word| word.len() == 64).unwrap();
    folder.write("SHA256SUMS", format!("{sum}  simplex.sbc\n"));
}

#[test]
fn shipped_certificates_are_rebuilt_outside_the_checkout() {
    let (folder, names) = (Folder::default(), ["petersen", "leech", "octahedron-energy"]);
    folder.produce(["reproduce"].iter().chain(&names)).expect(0, "leech: rebuilt");
    folder.check(["reproduced"]).expect(0, "at most 196560 points").expect(0, "at least 24.");
}

#[test]
fn it_compares_and_skips_what_is_done() {
    let folder = with_catalogue(&[SIMPLEX]);
    ship(&folder);
    run(&folder, &[]).expect(0, "simplex: rebuilt, matches");
    run(&folder, &["simplex.sbc"]).expect(0, "simplex: already there, matches");
    folder.write("SHA256SUMS", format!("{}  simplex.sbc\n", "0".repeat(64)));
    run(&folder, &["--force"]).expect(1, "simplex: rebuilt and verified, but DIFFERS");
}

const LOOSE: &str = "code --dim 3 --cos 1/2 --two-point-degree 6 --degree 3 --tolerance 1e-4";

/// A catalogue whose one entry has the first command. Its shipped file is from the second.
fn shipped_by_another(command: &str, maker: &str, more_keys: &str) -> Folder {
    let folder = with_catalogue(&[("a", 1, command)]);
    let entry = String::from_utf8(folder.read("own.toml")).unwrap();
    folder.write("own.toml", entry.replace("version = 1", "version = 2") + more_keys);
    folder.produce(maker.split(' ').chain(["-o", "a.sbc"])).expect(0, "");
    let shown = folder.produce(["show", "a.sbc"]).stdout;
    let sum = shown.split_whitespace().find(|word| word.len() == 64).unwrap();
    folder.write("SHA256SUMS", format!("{sum}  a.sbc\n"));
    folder.write("expected.jsonl", folder.check(["--json", "a.sbc"]).stdout);
    folder
}

#[test]
fn the_bytes_of_another_producer_are_compared_by_their_theorem_and_never_replaced() {
    let maker = LOOSE.replace("1e-4", "1e-9");
    let folder = shipped_by_another(LOOSE, &maker, "commit = 'abc123'\nrevision = 0\n");
    let same = "proves the shipped theorem; the shipped bytes are those of commit abc123";
    run(&folder, &[]).expect(0, &format!("a: rebuilt, {same}"));
    run(&folder, &[]).expect(0, &format!("a: already there, {same}"));

    let shipped = folder.read("a.sbc");
    run(&folder, &["--out-dir", ".", "--force"]).expect(0, "the shipped file is kept");
    assert!(folder.read("a.sbc") == shipped && folder.read("a.rebuilt") != shipped);
    assert!(folder.read("a.rebuilt") == folder.read("reproduced/a.sbc"));
}

#[test]
fn the_bytes_of_this_arithmetic_must_match() {
    let version = Folder::default().produce(["--version"]).stdout;
    let revision = version.split("arithmetic ").nth(1).unwrap().split(',').next().unwrap();
    let maker = LOOSE.replace("1e-4", "1e-9");
    let folder = shipped_by_another(LOOSE, &maker, &format!("revision = {revision}\n"));
    run(&folder, &[]).expect(1, "DIFFERS from the shipped bytes");
    run(&folder, &["--out-dir", ".", "--force"]).expect(1, "has replaced the shipped file");
}

#[test]
fn a_weaker_theorem_or_another_problem_is_no_reproduction() {
    let folder = shipped_by_another(&LOOSE.replace("degree 6", "degree 4"), LOOSE, "");
    let shipped = folder.read("a.sbc");
    run(&folder, &["--out-dir", ".", "--force"])
        .expect(1, "DIFFERS from the shipped theorem: bound");
    assert!(folder.read("a.sbc") == shipped);

    let folder = shipped_by_another("minimize x^2+1", "minimize x^2+1", "");
    folder.produce(["minimize", "x^4+1", "-o", "a.sbc"]).expect(0, "exactly 1");
    run(&folder, &["--out-dir", "."]).expect(1, "names another problem");
}

#[test]
fn a_signal_leaves_no_certificate_and_the_next_run_resumes() {
    // Ctrl-C reaches the whole process group, and `kill` only the parent.
    for kill in ["kill -s INT -- -", "kill -s KILL "] {
        let folder = with_catalogue(&[("a", 1, "code --dim 16 --cos 1/4 --degree 8")]);
        let mut command = folder.command("sharpbound", ["reproduce", "--catalogue", "own.toml"]);
        heeding_ctrl_c(&mut command);
        let mut parent = command.process_group(0).stderr(Stdio::piped()).spawn().unwrap();
        let mut progress = BufReader::new(parent.stderr.take().unwrap());
        progress.read_line(&mut String::new()).unwrap();
        while !folder.path("reproduced/a.checkpoint").exists() {
            assert!(parent.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Outcome::of(Command::new("sh").args(["-c", &format!("{kill}{}", parent.id())]))
            .expect(0, "");
        // The pipe closes when the child has ended too.
        progress.read_to_end(&mut Vec::new()).unwrap();
        assert!(!parent.wait().unwrap().success() && !folder.path("reproduced/a.sbc").exists());
        run(&folder, &[]).expect(0, "resuming from the checkpoint").expect(0, "a: rebuilt");
        folder.check(["reproduced"]).expect(0, "at most 288 points");
    }
}

#[test]
fn nothing_is_replaced_unasked() {
    let folder = with_catalogue(&[SIMPLEX]);
    ship(&folder);
    folder.write("simplex.sbc", "damaged");
    run(&folder, &["--out-dir", "."]).expect(1, "NOT VERIFIED").expect(1, "--force");
    assert_eq!(folder.read("simplex.sbc"), b"damaged");
    run(&folder, &["--out-dir", ".", "--force"]).expect(0, "rebuilt, matches");
}

#[test]
fn it_goes_on_after_a_failure_and_resumes_from_the_checkpoint() {
    let folder = with_catalogue(&[RIVAL, HOPELESS]);
    let first = run(&folder, &[]);
    first.expect(1, "hopeless: FAILED").expect(1, "rival: rebuilt").expect(1, "1 of 2 not");
    assert!(folder.path("reproduced/hopeless.checkpoint").exists());
    assert!(first.stderr.contains("constraints"));
    assert!(!run(&folder, &[]).expect(1, "hopeless: FAILED").stderr.contains("constraints"));
}

#[test]
fn the_list_runs_in_a_shell_and_in_gnu_parallel() {
    let is_installed = |program| Command::new(program).arg("--version").output().is_ok();
    for runner in ["sh", "parallel"].into_iter().filter(|program| is_installed(*program)) {
        let (folder, out) = (with_catalogue(&[SIMPLEX, RIVAL]), "it's a $dir {}");
        let list = run(&folder, &["--list", "--out-dir", out, "--threads", "1"]).stdout;
        let names: Vec<_> = list.lines().map(|line| line.contains(" rival ")).collect();
        assert!(names == [true, false] && !folder.path(out).exists(), "{list}");
        folder.write("jobs", list);
        let jobs = Stdio::from(fs::File::open(folder.path("jobs")).unwrap());
        let mut command = Command::new(runner);
        command.stdin(jobs).current_dir(folder.path("")).env("PARALLEL_HOME", folder.path(""));
        Outcome::of(&mut command).expect(0, "simplex: rebuilt").expect(0, "rival: rebuilt");
        folder.check([out]).expect(0, "at most 4 points").expect(0, "8-point code");
    }
}

#[test]
fn the_compiled_catalogue_is_the_shipped_one() {
    let (folder, file) = (Folder::default(), root().join("certificates/catalogue.toml"));
    let entries = fs::read_to_string(file).unwrap().matches("[[certificate]]").count();
    assert_eq!(folder.produce(["reproduce", "--list"]).stdout.lines().count(), entries);
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    let folder = with_catalogue(&[SIMPLEX]);
    folder.produce(["reproduce", "petersen", "gerwitz"]).expect(2, "did you mean gewirtz");
    run(&folder, &["zzz"]).expect(2, "--list");
    run(&folder, &["--out-dir", "own.toml/x"]).expect(2, "cannot create");
    run(&folder, &["--list", "--out-dir", "a\nb"]).expect(2, "not printable");
    folder.write("own.toml", "version = 1\n[[certificate]\n");
    run(&folder, &[]).expect(2, "own.toml: line 2");
    assert!(!folder.path("reproduced").exists());
}
