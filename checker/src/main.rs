//! The command line: finds the files, checks them in parallel and prints the verdicts.

#![forbid(unsafe_code)]

mod print_sdpa;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::{fs, num::NonZeroUsize, process::ExitCode, thread};

use clap::Parser;
use serde_json::json;
use sharpbound_check::{Failure, Theorem, format::VERSION, library_versions, limits, verify};

/// Checks sharpbound certificates and prints the theorems that they prove.
///
/// Exits with 0 if all are verified, 1 if one is rejected, and otherwise 2 (no verdict).
#[derive(Parser)]
#[command(version = version(), after_help = "Example:\n  sharpbound-check gewirtz.sbc")]
struct Options {
    /// Certificates, or folders of *.sbc files
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// How many files to check at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print the program of each verified `sdp` certificate in SDPA form; verdicts go to stderr
    #[arg(long, conflicts_with = "json")]
    print_sdpa: bool,
}

/// A theorem, with the text of its program if that is asked for.
type Outcome = Result<(Theorem, Option<String>), Failure>;

fn version() -> &'static str {
    format!("{} (format {VERSION}, {})", env!("CARGO_PKG_VERSION"), library_versions()).leak()
}

/// A folder's certificates by name. Any other path stands for itself, and gets its own verdict.
fn expand(path: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(path).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = listing.unwrap_or_default();
    files.retain(|file| file.extension().is_some_and(|end| end.eq_ignore_ascii_case("sbc")));
    files.sort();
    if files.is_empty() { vec![path.into()] } else { files }
}

fn read(path: &Path) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    match fs::metadata(path)? {
        found if found.is_dir() => Err("a folder with no readable *.sbc files".into()),
        found if !found.is_file() => Err("not a regular file".into()),
        found if found.len() > limits::FILE_BYTES as u64 => Err("past the limit of 4 GiB".into()),
        _ => Ok(fs::read(path)?),
    }
}

fn check(path: &Path, options: &Options) -> Outcome {
    let bytes = read(path).map_err(|why| Failure::Declined(format!("cannot read it: {why}")))?;
    Ok((verify(&bytes)?, options.print_sdpa.then(|| print_sdpa::text(&bytes)).transpose()?))
}

/// Prints a line on stdout, or on stderr when stdout is kept for data.
fn say(aside: bool, line: String) -> io::Result<()> {
    if aside { writeln!(io::stderr(), "{line}") } else { writeln!(io::stdout(), "{line}") }
}

/// Prints the verdict on one file, and returns the exit code that it has alone.
fn report(file: &Path, outcome: Outcome, options: &Options) -> io::Result<usize> {
    let (code, key, text, mut object) = match &outcome {
        Ok((theorem, program)) => {
            io::stdout().write_all(program.as_deref().unwrap_or("").as_bytes())?;
            (0, "statement", theorem.statement(), json!(theorem.facts()))
        }
        Err(Failure::Rejected(reason)) => (1, "reason", reason.as_str(), json!({})),
        Err(Failure::Declined(reason)) => (2, "reason", reason.as_str(), json!({})),
    };
    let (name, verdict) = (file.to_string_lossy(), ["verified", "rejected", "declined"][code]);
    (object["file"], object["verdict"], object[key]) = (json!(name), json!(verdict), json!(text));
    // Escaping keeps a file's name from forging a line or steering the terminal.
    let line = format!("{}: {verdict}: {text}", name.escape_debug());
    say(options.print_sdpa, if options.json { object.to_string() } else { line }).map(|()| code)
}

/// Prints the verdicts in the order of the files, and returns the exit code.
fn run(options: &Options) -> io::Result<u8> {
    let files: Vec<_> = options.paths.iter().flat_map(|path| expand(path)).collect();
    let (senders, receivers): (Vec<_>, Vec<_>) = files.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(files.iter().zip(senders));
    let next = || queue.lock().ok()?.next();
    // A worker stops when the queue is empty, or when nobody waits for its verdict any more.
    let work = || std::iter::from_fn(next).all(|(file, to)| to.send(check(file, options)).is_ok());
    let threads = options.threads.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..threads.min(files.len()) {
            thread::Builder::new().spawn_scoped(scope, work)?;
        }
        let mut counts = [0; 3];
        for (file, receiver) in files.iter().zip(receivers) {
            counts[report(file, receiver.recv().map_err(io::Error::other)?, options)?] += 1;
        }
        let [verified, rejected, declined] = counts;
        let summary = format!("{verified} verified, {rejected} rejected, {declined} declined");
        say(options.json || options.print_sdpa, summary)?;
        Ok(if rejected > 0 { 1 } else { 2 * u8::from(verified < files.len()) })
    })
}

fn main() -> ExitCode {
    ExitCode::from(run(&Options::parse()).unwrap_or_else(|cause| {
        if cause.kind() != io::ErrorKind::BrokenPipe {
            let _ = say(true, format!("sharpbound-check: {cause}"));
        }
        2
    }))
}
