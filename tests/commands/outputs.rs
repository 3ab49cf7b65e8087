//! Outputs that are not plain files, and the permissions of those that are.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Command;

use sharpbound_tests::{Folder, Outcome, binary};

/// Runs a shell script in which `prove` makes a small certificate.
fn shell(folder: &Folder, script: &str) -> Outcome {
    let program = binary("sharpbound");
    let prove = "code --dim 3 --cos 0 --degree none --two-point-degree 2 --quiet";
    let script = format!("set -e; prove() {{ '{}' {prove} \"$@\"; }}; {script}", program.display());
    Outcome::of(Command::new("sh").args(["-c", &script]).current_dir(folder.path("")))
}

#[test]
fn a_log_on_a_descriptor_is_appended_to() {
    for (name, redirection) in [("/dev/stdout", ">>"), ("/dev/stderr", "2>>"), ("/dev/fd/3", "3>>")]
    {
        let folder = Folder::default();
        folder.write("log", "earlier\n");
        shell(&folder, &format!("prove -o a --costs {name} {redirection} log")).expect(0, "");
        let log = String::from_utf8(folder.read("log")).unwrap();
        assert!(log.starts_with("earlier\n{") && log.contains("cpu_seconds"), "{name}: {log}");
    }
}

#[test]
fn a_device_a_pipe_and_a_dangling_link_are_written_through() {
    let folder = Folder::default();
    symlink("target.sbc", folder.path("link")).unwrap();
    let script = "prove -o /dev/null --costs /dev/null; prove -o link; \
                  mkfifo pipe; cat pipe > piped.sbc & prove -o pipe; wait";
    shell(&folder, script).expect(0, "at most 6 points");
    assert!(folder.path("link").is_symlink());
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    folder.check(["target.sbc", "piped.sbc"]).expect(0, "2 verified");
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_new_one_follows_the_umask() {
    let folder = Folder::default();
    folder.write("old", "");
    fs::set_permissions(folder.path("old"), Permissions::from_mode(0o664)).unwrap();
    shell(&folder, "umask 027; prove -o old; prove -o new").expect(0, "");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("old"), mode("new")), (0o664, 0o640));
}

#[test]
fn what_cannot_be_written_is_refused_before_the_work() {
    let folder = Folder::default();
    symlink("loop", folder.path("loop")).unwrap();
    symlink("a", folder.path("alias")).unwrap();
    shell(&folder, "prove -o loop").expect(2, "cannot write loop");
    shell(&folder, "prove -o a --costs alias").expect(2, "two purposes");
    shell(&folder, "prove -o a --checkpoint /dev/null").expect(2, "not a plain file");
    assert!(!folder.path("a").exists());
}

#[test]
fn a_lack_of_memory_is_an_error_and_never_an_abort() {
    for kibibytes in [70_000, 120_000] {
        let program = binary("sharpbound");
        let command = "code --dim 16 --cos 1/4 --degree 12 --threads 8 -o a";
        let script = format!("ulimit -v {kibibytes}; exec '{}' {command}", program.display());
        shell(&Folder::default(), &script).expect(2, "sharpbound: ");
    }
}

#[test]
fn an_exported_program_has_only_short_comments() {
    let folder = Folder::default();
    let potential = format!("x^2+1/{}", "7".repeat(600));
    let arguments = "energy --dim 3 --points 4 --degree 1 --export-sdpa p.dat-s --potential";
    folder.prove(arguments.split(' ').chain([potential.as_str()]));
    let text = String::from_utf8(folder.read("p.dat-s")).unwrap();
    let comments: Vec<_> = text.lines().filter(|line| line.starts_with('"')).collect();
    assert!(comments.len() > 1 && comments.iter().all(|line| line.len() < 254), "{comments:?}");
}

#[test]
fn a_certificate_on_stdout_is_all_that_goes_there() {
    let folder = Folder::default();
    let script = "prove -o /dev/stdout > a.sbc; prove -o /dev/fd/3 3>&1 | cat > b.sbc; \
                  prove -o /dev/stdout > c.sbc 2>&1";
    assert_eq!(shell(&folder, script).stderr.matches("at most 6 points").count(), 2);
    folder.check(["."]).expect(0, "3 verified");

    shell(&folder, "prove -o /dev/stdout --costs /dev/fd/1").expect(2, "two purposes");
    folder.produce("code --dim 3 --cos 0 -o /dev/stderr".split(' ')).expect(2, "the progress");
}

#[test]
fn the_next_run_removes_what_a_killed_write_has_left() {
    let folder = Folder::default();
    let names = || fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    // A write past the limit on a file's size kills the process.
    assert_ne!(shell(&folder, "ulimit -c 0; ulimit -f 0; prove -o a").code, Some(0));
    assert!(names().count() == 1 && !folder.path("a").exists());
    shell(&folder, "prove -o b").expect(0, "");
    assert!(names().eq(["b"]));
}

#[test]
fn a_higher_limit_on_memory_never_does_harm() {
    for (option, mebibytes) in [("v", 170), ("v", 980), ("v", 1075), ("v", 1100), ("d", 1040)] {
        let script = format!("ulimit -{option} {}; prove -o a --threads 16", 1024 * mebibytes);
        shell(&Folder::default(), &script).expect(0, "at most 6 points");
    }
}

#[test]
fn a_small_file_that_unpacks_to_a_huge_one_is_refused_in_little_memory() {
    let script = format!(
        "yes 0 | tr '\\n' ' ' | head -c 1000000 | gzip > part; \
         for _ in $(seq 240); do cat part; done > zeros.gz; \
         ulimit -v 400000; exec '{}' sdp zeros.gz --threads 1 -o a",
        binary("sharpbound").display()
    );
    shell(&Folder::default(), &script).expect(2, "256 times its own size");
}
