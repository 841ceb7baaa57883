//! How much more memory this process may take, where the system tells (Linux).

use std::fs::read_to_string;
use std::path::Path;

/// The unit of the kernel's figures, which it spells `kB`.
const KIB: usize = 1024;

/// The bytes that the process may still take, by each thing that bounds them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Room {
    /// Under `ulimit -v`. Past this an allocation fails, even if it would never be touched.
    pub addresses: Option<usize>,
    /// Under `ulimit -d`, which leaves out the addresses that are only held in reserve.
    pub data: Option<usize>,
    /// In the control group. Past this the process is killed.
    pub group: Option<usize>,
    /// In the machine, with its swap. Past this too.
    pub machine: Option<usize>,
}

impl Room {
    pub fn now() -> Self {
        Self::from_files(|path| read_to_string(path).ok())
    }

    fn from_files(read: impl Fn(&Path) -> Option<String>) -> Self {
        let text = |path: &str| read(Path::new(path)).unwrap_or_default();
        let (limits, machine) = (text("/proc/self/limits"), text("/proc/meminfo"));
        let left = |limit: &str, used: &str| {
            let limit = field(&limits, limit)?;
            Some(limit.saturating_sub(KIB * field(&text("/proc/self/status"), used)?))
        };
        let swap = field(&machine, "SwapFree:").unwrap_or(0);
        Self {
            addresses: left("Max address space", "VmSize:"),
            data: left("Max data size", "VmData:"),
            group: text("/proc/self/cgroup").lines().filter_map(|it| in_group(it, &read)).min(),
            machine: field(&machine, "MemAvailable:").map(|free| KIB.saturating_mul(free + swap)),
        }
    }

    /// How much more may be resident.
    pub fn resident(self) -> Option<usize> {
        self.group.into_iter().chain(self.machine).min()
    }
}

/// The least room in the group that a line of `/proc/self/cgroup` names, and in those above it.
fn in_group(line: &str, read: &impl Fn(&Path) -> Option<String>) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (root, limit, usage, prefix) = match controllers {
        "" => ("/sys/fs/cgroup", "memory.max", "memory.current", ""),
        "memory" => {
            ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
        }
        _ => return None,
    };
    let room = |group: &Path| {
        let text = |file| read(&Path::new(root).join(group).join(file)).unwrap_or_default();
        // The first version spells "no limit" as a number near 2⁶³.
        let limit = field(&text(limit), "").filter(|&limit| limit < isize::MAX as usize / 2)?;
        // Cached files count as used, but give way.
        let statistics = text("memory.stat");
        let cached = ["active_file ", "inactive_file "]
            .map(|name| field(&statistics, &format!("{prefix}{name}")).unwrap_or(0));
        let used = field(&text(usage), "").unwrap_or(0).saturating_sub(cached.iter().sum());
        Some(limit.saturating_sub(used))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
}

/// The number that follows `name` at the start of a line.
fn field(text: &str, name: &str) -> Option<usize> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_ascii_whitespace().next()?.parse().ok()
}

fn status(name: &str) -> Option<usize> {
    Some(KIB * field(&read_to_string("/proc/self/status").ok()?, name)?)
}

/// The bytes that the process has resident, without its own code.
pub fn resident_memory() -> Option<usize> {
    status("RssAnon:")
}

/// The most bytes that the process has had resident.
pub fn peak_memory() -> Option<usize> {
    status("VmHWM:")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(files: &[(&str, &str)]) -> Room {
        let find = |path: &Path| files.iter().find(|(name, _)| Path::new(name) == path);
        Room::from_files(|path| Some(find(path)?.1.to_owned()))
    }

    #[test]
    fn each_limit_is_less_what_is_used() {
        let found = room(&[
            (
                "/proc/self/limits",
                "Max data size  unlimited  unlimited  bytes\nMax address space  9000  unlimited  bytes\n",
            ),
            ("/proc/self/status", "VmSize:\t  2 kB\nVmData:\t  1 kB\n"),
            ("/proc/meminfo", "MemTotal: 9 kB\nMemAvailable: 4 kB\nSwapFree: 1 kB\n"),
            ("/proc/self/cgroup", "0::/job/step\n"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "1000\n"),
            ("/sys/fs/cgroup/job/memory.current", "900\n"),
            ("/sys/fs/cgroup/job/memory.stat", "anon 600\ninactive_file 200\nactive_file 100\n"),
        ]);
        assert_eq!(
            found,
            Room { addresses: Some(6952), data: None, group: Some(400), machine: Some(5120) }
        );
        assert_eq!(found.resident(), Some(400));
    }

    #[test]
    fn a_container_sees_its_group_at_the_root() {
        let found = room(&[
            ("/proc/self/cgroup", "5:cpu:/box\n4:memory:/box\n"),
            ("/sys/fs/cgroup/memory/box/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ]);
        assert_eq!(found, Room { group: Some(700), ..Room::default() });
        assert_eq!(room(&[]), Room::default());
    }
}
