//! The command line: finds the files, checks them in parallel and prints the verdicts.

#![forbid(unsafe_code)]

use std::error::Error;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Mutex, mpsc};
use std::{fs, thread};

use clap::{CommandFactory, FromArgMatches, Parser};
use serde_json::{Value, json};
use sharpbound_check::format::{Certificate, VERSION};
use sharpbound_check::{Failure, Theorem, claims::Claim, exact::Field, limits, verify};

/// Checks sharpbound certificates and prints the theorems that they prove.
///
/// Exits with 0 if all are verified, 1 if one is rejected, and otherwise 2 (no verdict).
#[derive(Parser)]
#[command(after_help = "Example:\n  sharpbound-check certificates/gewirtz.sbc")]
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

/// A folder's certificates by name. Any other path stands for itself, and gets its own verdict.
fn expand(path: &Path) -> Vec<PathBuf> {
    let listing =
        fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = listing.unwrap_or_default();
    files.retain(|file| {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sbc"))
    });
    files.sort();
    if files.is_empty() { vec![path.into()] } else { files }
}

fn read(path: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    match fs::metadata(path)? {
        found if found.is_dir() => Err("a folder with no readable *.sbc files".into()),
        found if !found.is_file() => Err("not a regular file".into()),
        found if found.len() > limits::FILE_BYTES as u64 => Err("past the limit of 4 GiB".into()),
        _ => Ok(fs::read(path)?),
    }
}

/// The theorem, and the program's text if that is asked for.
fn check(path: &Path, print_sdpa: bool) -> Result<(Theorem, String), Failure> {
    let bytes =
        read(path).map_err(|cause| Failure::Declined(format!("cannot read it: {cause}")))?;
    let theorem = verify(&bytes)?;
    if !print_sdpa {
        return Ok((theorem, String::new()));
    }
    let Certificate { field, claim: Claim::Sdp(sdp) } = Certificate::decode(&bytes)? else {
        return Err(Failure::Declined("--print-sdpa needs an sdp certificate".into()));
    };
    Ok((theorem, sdp.program.to_sdpa(&Field::new(&field)?)?))
}

/// Prints the verdicts in the order of the files, and returns the exit code.
fn run(options: &Options) -> io::Result<u8> {
    let files: Vec<_> = options.paths.iter().flat_map(|path| expand(path)).collect();
    let (senders, receivers): (Vec<_>, Vec<_>) = files.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(files.iter().zip(senders));
    let next = || queue.lock().ok()?.next();
    let threads = options.threads.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    let say = |aside: bool, line: String| match aside {
        true => writeln!(io::stderr(), "{line}"),
        false => writeln!(io::stdout(), "{line}"),
    };
    thread::scope(|scope| {
        for _ in 0..threads.min(files.len()) {
            thread::Builder::new().spawn_scoped(scope, || {
                while let Some((file, sender)) = next()
                    && sender.send(check(file, options.print_sdpa)).is_ok()
                {}
            })?;
        }
        let mut counts = [0; 3];
        for (file, receiver) in files.iter().zip(receivers) {
            let (code, key, text, facts) = match receiver.recv().map_err(io::Error::other)? {
                Ok((theorem, program)) => {
                    io::stdout().write_all(program.as_bytes())?;
                    (0, "statement", theorem.statement().into(), theorem.facts().clone())
                }
                Err(Failure::Rejected(reason)) => (1, "reason", reason, Default::default()),
                Err(Failure::Declined(reason)) => (2, "reason", reason, Default::default()),
            };
            counts[code] += 1;
            let (name, verdict) =
                (file.to_string_lossy(), ["verified", "rejected", "declined"][code]);
            let mut object = Value::Object(facts);
            (object["file"], object["verdict"], object[key]) =
                (json!(name), json!(verdict), json!(text));
            // Escaping keeps a file's name from forging a line or steering the terminal.
            let line = format!("{}: {verdict}: {text}", name.escape_debug());
            say(options.print_sdpa, if options.json { object.to_string() } else { line })?;
        }
        let [verified, rejected, declined] = counts;
        let summary = format!("{verified} verified, {rejected} rejected, {declined} declined");
        say(options.json || options.print_sdpa, summary)?;
        Ok(if rejected > 0 { 1 } else { 2 * u8::from(verified < files.len()) })
    })
}

fn main() -> ExitCode {
    let libraries = sharpbound_check::library_versions();
    let version = format!("{} (format {VERSION}, {libraries})", env!("CARGO_PKG_VERSION"));
    let matches = Options::command().version(&*version.leak()).get_matches();
    let options = Options::from_arg_matches(&matches).unwrap_or_else(|usage| usage.exit());
    ExitCode::from(run(&options).unwrap_or_else(|cause| {
        if cause.kind() != io::ErrorKind::BrokenPipe {
            let _ = writeln!(io::stderr(), "sharpbound-check: {cause}");
        }
        2
    }))
}
