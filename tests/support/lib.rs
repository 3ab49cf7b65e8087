//! Runs the two binaries for the end-to-end tests. `make test` builds them first.

use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tests/ has a parent")
}

/// A binary of the workspace, which lies one folder above the running test.
pub fn binary(name: &str) -> PathBuf {
    let test = std::env::current_exe().expect("the test has a path");
    let path = test.ancestors().nth(2).expect("the test lies in deps/").join(name);
    assert!(path.is_file(), "{} is missing: run `make test`", path.display());
    path
}

/// Lets Ctrl-C reach a command, even if the tests run as a background job, which ignores it.
pub fn heeding_ctrl_c(command: &mut Command) -> &mut Command {
    let restore = || {
        // SAFETY: the default action needs no handler.
        unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
        Ok(())
    };
    // SAFETY: `signal` may be called between fork and exec.
    unsafe { command.pre_exec(restore) }
}

/// What a command did.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the command starts");
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Self { code: output.status.code(), stdout, stderr }
    }

    /// Asserts the exit code, and that stdout or stderr holds the text.
    #[track_caller]
    pub fn expect(&self, code: i32, text: &str) -> &Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        assert!(self.stdout.contains(text) || self.stderr.contains(text), "no {text:?}: {self:#?}");
        self
    }
}

/// An empty folder in which the binaries run.
pub struct Folder(tempfile::TempDir);

impl Default for Folder {
    fn default() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }
}

impl Folder {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).expect("the folder is writable");
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).expect("the file exists")
    }

    pub fn command<S: AsRef<OsStr>>(
        &self,
        name: &str,
        arguments: impl IntoIterator<Item = S>,
    ) -> Command {
        let mut command = Command::new(binary(name));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn produce<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Outcome {
        Outcome::of(&mut self.command("sharpbound", arguments))
    }

    pub fn check<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Outcome {
        Outcome::of(&mut self.command("sharpbound-check", arguments))
    }

    /// Runs a proving command with `-o proof.sbc`, and returns the checker's JSON for that file.
    #[track_caller]
    pub fn prove<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Value {
        self.produce(arguments.into_iter().chain(["-o", "proof.sbc"])).expect(0, "");
        let outcome = self.check(["--json", "proof.sbc"]);
        serde_json::from_str(&outcome.expect(0, "verified").stdout).expect("one JSON object")
    }
}
