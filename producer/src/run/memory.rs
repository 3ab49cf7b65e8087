//! The memory that this process may use and has used, where the system tells.

use std::fs::read_to_string;
use std::path::Path;

/// What the memory allocator and the threads' stacks will reserve without using it. It counts
/// against a limit on the address space only.
const RESERVED_BYTES: f64 = 32e6;

/// A limit in bytes, and how much of it is taken whatever program is solved.
pub(super) struct Room {
    pub limit: f64,
    pub used: f64,
}

/// The number after `key` in a file of the system.
fn figure(path: impl AsRef<Path>, key: &str) -> Option<f64> {
    let text = read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn kibibytes(path: &str, key: &str) -> Option<f64> {
    Some(1024.0 * figure(path, key)?)
}

/// The least limit of the control groups that hold a process, and of those that hold them.
/// `membership` is the text of `/proc/self/cgroup`, and `mount` is where the groups are found.
fn control_group_limit(membership: &str, mount: &Path) -> Option<f64> {
    let mut limits = Vec::new();
    for line in membership.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        // Version 2 names no controller, and version 1 has a tree for each.
        let (tree, file) = if controllers.is_empty() {
            (mount.to_path_buf(), "memory.max")
        } else if controllers.split(',').any(|controller| controller == "memory") {
            (mount.join("memory"), "memory.limit_in_bytes")
        } else {
            continue;
        };
        for ancestor in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.extend(figure(tree.join(ancestor).join(file), ""));
        }
    }
    limits.into_iter().reduce(f64::min)
}

/// The tightest of the machine's memory, the control groups' shares and the process's limits.
pub(super) fn room() -> Option<Room> {
    let membership = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let resident = [
        kibibytes("/proc/meminfo", "MemTotal:"),
        control_group_limit(&membership, Path::new("/sys/fs/cgroup")),
    ];
    let mut rooms: Vec<_> =
        resident.into_iter().flatten().map(|limit| Room { limit, used: 0.0 }).collect();
    for key in ["Max address space", "Max data size"] {
        rooms.extend(
            figure("/proc/self/limits", key).map(|limit| Room { limit, used: RESERVED_BYTES }),
        );
    }
    rooms.into_iter().min_by(|a, b| (a.limit - a.used).total_cmp(&(b.limit - b.used)))
}

/// The most resident bytes so far.
pub(super) fn peak() -> Option<f64> {
    kibibytes("/proc/self/status", "VmHWM:")
}

pub(super) fn in_words(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_limit_of_any_enclosing_group_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("memory.max", "max"),
            ("slurm/memory.max", "9000"),
            ("slurm/job_7/memory.max", "4000"),
            ("slurm/job_7/step_0/memory.max", "max"),
            ("slurm/job_8/memory.max", "10"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/user/memory.limit_in_bytes", "2000"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{limit}\n")).unwrap();
        }
        let limit = |membership| control_group_limit(membership, mount.path());
        assert_eq!(limit("0::/slurm/job_7/step_0\n"), Some(4000.0));
        assert_eq!(limit("0::/\n"), None);
        assert_eq!(limit("5:cpu:/slurm/job_8\n4:hugetlb,memory:/user/task\n"), Some(2000.0));
        assert_eq!(limit("nonsense"), None);
    }
}
