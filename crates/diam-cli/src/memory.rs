//! The memory that this process holds, where the system tells (Linux).

/// The unit of the kernel's figures, which it spells `kB`.
const KIB: usize = 1024;

/// Resident bytes, without the program's own code.
pub fn resident() -> Option<usize> {
    status_field("RssAnon:")
}

/// The most resident bytes so far.
pub fn peak() -> Option<usize> {
    status_field("VmHWM:")
}

fn status_field(name: &str) -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(name))?;
    Some(KIB * value.trim_end_matches("kB").trim().parse::<usize>().ok()?)
}
