//! How much stack an evaluation may have.
//!
//! The default must leave room for the heap, and must run out before the memory does, since the
//! kernel kills a process without a word. So it is cut to a share of what the process can get.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use crate::error::fail;

const LIMIT_VARIABLE: &str = "HOPE_STACK_MB";
/// Unoptimised frames are several times as large.
const DEFAULT_LIMIT_MB: usize = if cfg!(debug_assertions) { 4000 } else { 2048 };

/// The bytes that `set_stack_limit` has allowed, or zero.
static CHOSEN: AtomicUsize = AtomicUsize::new(0);

/// Sets how many bytes deep recursion may add to a thread's stack before it is a Hope error.
///
/// It holds for every thread from now on, in place of the variable `HOPE_STACK_MB` and of the
/// default, which is 2 GB where the machine can afford it. It is rounded up to whole megabytes.
///
/// ```
/// hope_rt::set_stack_limit(64 << 20);
/// ```
pub fn set_stack_limit(bytes: usize) {
    CHOSEN.store(bytes.div_ceil(1 << 20).clamp(1, usize::MAX >> 20) << 20, Ordering::Relaxed);
}

/// The most stack that an evaluation may use, in bytes.
pub(crate) fn limit() -> usize {
    match CHOSEN.load(Ordering::Relaxed) {
        0 => megabytes_from(LIMIT_VARIABLE, DEFAULT_LIMIT_MB),
        chosen => chosen,
    }
}

/// The bytes that an environment variable allows, or as much of the default as can be afforded.
pub fn megabytes_from(variable: &str, default: usize) -> usize {
    static AFFORDABLE_MB: OnceLock<u64> = OnceLock::new();
    let chosen = env::var(variable).ok().and_then(|text| text.trim().parse::<u64>().ok());
    let megabytes = chosen.unwrap_or_else(|| {
        (default as u64).min(*AFFORDABLE_MB.get_or_init(|| affordable(Path::new("/")) >> 20))
    });
    (megabytes.clamp(1, usize::MAX as u64 >> 20) << 20) as usize
}

/// Reports that recursion has used up a stack of so many bytes.
pub fn stack_overflow(size: usize, site: &str) -> ! {
    fail(&overflow_message(size), site)
}

/// What `stack_overflow` says.
pub fn overflow_message(size: usize) -> String {
    let megabytes = size >> 20;
    let mut message = format!(
        "stack overflow: recursion used more than {megabytes} MB; \
         a base case may be missing or never reached"
    );
    if CHOSEN.load(Ordering::Relaxed) != 0 {
        message += "; if it should go this deep, give `hope_rt::set_stack_limit` a larger number";
    } else if cfg!(not(all(target_family = "wasm", target_os = "unknown"))) {
        message += &format!("; if it should go this deep, set {LIMIT_VARIABLE} to a larger number");
    }
    message
}

/// Half of the address space that `ulimit` allows, and a third of the memory of the machine or the
/// container, in bytes. Only Linux's files are known.
fn affordable(root: &Path) -> u64 {
    // With 32 bits, no more than a quarter of the addresses can be expected in one piece.
    let addressable = (usize::MAX / 4) as u64 + 1;
    if !cfg!(target_os = "linux") {
        return addressable;
    }
    let read = |file: &Path| fs::read_to_string(root.join(file)).unwrap_or_default();
    let (limits, machine) = (read("proc/self/limits".as_ref()), read("proc/meminfo".as_ref()));
    let addresses = ["Max address space", "Max data size"].map(|name| number_after(name, &limits));
    let mut memory = vec![number_after("MemTotal:", &machine).map(|kilobytes| kilobytes << 10)];
    for line in read("proc/self/cgroup".as_ref()).lines() {
        let (mount, group, file) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("sys/fs/cgroup", group, "memory.max"),
            [_, "memory", group] => ("sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
            _ => continue,
        };
        // Any group above ours may set the limit, and a container may see only the last of them.
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            memory.push(number_after("", &read(&Path::new(mount).join(group).join(file))));
        }
    }
    let halves = addresses.iter().flatten().map(|bytes| bytes / 2);
    halves.chain(memory.iter().flatten().map(|bytes| bytes / 3)).fold(addressable, u64::min)
}

/// There is none where the file says `unlimited` or `max`.
fn number_after(name: &str, text: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests;
