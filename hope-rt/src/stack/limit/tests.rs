//! The default limit, on made-up machines.
#![cfg(target_os = "linux")]

use std::{env, fs, process};

use super::affordable;

fn affordable_mb(name: &str, files: &[(&str, &str)]) -> u64 {
    let root = env::temp_dir().join(format!("hope-rt-{name}-{}", process::id()));
    for (file, text) in [("proc/meminfo", "MemTotal:  3072000 kB\n")].iter().chain(files) {
        fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
        fs::write(root.join(file), text).unwrap();
    }
    let bytes = affordable(&root);
    fs::remove_dir_all(root).unwrap();
    bytes >> 20
}

#[test]
fn the_stack_gets_a_third_of_the_machine() {
    assert_eq!(affordable_mb("machine", &[]), 1000);
}

#[test]
fn the_stack_gets_half_of_the_address_space() {
    let limits = "Max data size  unlimited  unlimited  bytes\n\
                  Max address space  1153433600  unlimited  bytes\n";
    assert_eq!(affordable_mb("addresses", &[("proc/self/limits", limits)]), 550);
}

#[test]
fn the_stack_gets_a_third_of_the_smallest_group() {
    let files = [
        ("proc/self/cgroup", "0::/outer/inner\n"),
        ("sys/fs/cgroup/outer/inner/memory.max", "max\n"),
        ("sys/fs/cgroup/outer/memory.max", "314572800\n"),
        ("sys/fs/cgroup/memory.max", "629145600\n"),
    ];
    assert_eq!(affordable_mb("groups", &files), 100);
}

#[test]
fn a_container_that_sees_only_its_own_old_style_group_is_understood() {
    let files = [
        ("proc/self/cgroup", "5:cpu,cpuacct:/docker/1f\n4:memory:/docker/1f\n"),
        ("sys/fs/cgroup/memory/memory.limit_in_bytes", "629145600\n"),
    ];
    assert_eq!(affordable_mb("container", &files), 200);
}
