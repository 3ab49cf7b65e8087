//! The memory that this process may use and has used, where the system tells.

use std::fs::read_to_string;

/// The number after `key` in a file of the system.
fn figure(path: &str, key: &str) -> Option<f64> {
    let text = read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The least of the machine's memory, the container's share and the address-space limit, in bytes.
pub(super) fn limit() -> Option<f64> {
    let limits = [
        figure("/proc/meminfo", "MemTotal:").map(|kibibytes| 1024.0 * kibibytes),
        figure("/sys/fs/cgroup/memory.max", ""),
        figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        figure("/proc/self/limits", "Max address space"),
    ];
    limits.into_iter().flatten().reduce(f64::min)
}

/// The most resident bytes so far.
pub(super) fn peak() -> Option<f64> {
    figure("/proc/self/status", "VmHWM:").map(|kibibytes| 1024.0 * kibibytes)
}

pub(super) fn in_words(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}
