//! How a proving command is ended from outside.

use std::{io, thread};

use signal_hook::consts::SIGINT;

use crate::api::Stop;
use crate::error::{Error, Result};

/// What a shell reports of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 128 + SIGINT;
/// The watching thread only reads, and a large stack would count against `ulimit -v`.
const WATCHER_STACK: usize = 1 << 17;

/// Whether the process was started with Ctrl-C ignored, as a script starts its background jobs.
#[allow(unsafe_code)]
fn ignores_interrupts() -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGINT, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// A switch that the first Ctrl-C throws. The second ends the process.
pub(super) fn stop_on_interrupt() -> Result<Stop> {
    let stop = Stop::default();
    if !ignores_interrupts() {
        signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED, stop.flag())
            .and_then(|_| signal_hook::flag::register(SIGINT, stop.flag()))
            .map_err(|cause| Error::Input(format!("cannot watch for Ctrl-C: {cause}")))?;
    }
    Ok(stop)
}

/// Ends the process when its stdin closes, which it does however the parent ends.
pub(super) fn end_with_parent() -> Result<()> {
    let watch = || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        signal_hook::low_level::exit(INTERRUPTED);
    };
    let watcher = thread::Builder::new().stack_size(WATCHER_STACK).spawn(watch);
    watcher.map(drop).map_err(|cause| Error::Input(format!("cannot start threads: {cause}")))
}
