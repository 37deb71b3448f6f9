//! What rustc is told.

use std::env;

use crate::base::Level;

/// How every program, and the runtime, is built.
const ALWAYS: &[&str] = &["-Copt-level=3", "-Cpanic=abort", "-Cstrip=symbols"];
/// How the runtime is built. `hope_alone` tells it that no Rust but generated code will call it.
pub(super) const RUNTIME: &[&str] =
    &["--crate-name=hope_rt", "--crate-type=rlib", "-Cembed-bitcode=no", "--cfg=hope_alone"];
/// The flags for the fastest code.
pub(super) const AS_A_WHOLE: &[&str] = &["-Ccodegen-units=1"];
/// The flags for the shortest wait, on every core. What is hot in the runtime is compiled with the program.
pub(super) const IN_PIECES: &[&str] = &["-Ccodegen-units=16", "-Clto=off"];

/// Lazy programs copy small values that they have only just stored, a word at a time, and branch on
/// tags that no table jump predicts well. Tuned for this old processor, LLVM copies by words too;
/// its code needs SSE 4.1, which also makes `floor` one instruction.
const X86_64: &[&str] = &[
    "-Ctarget-cpu=penryn",
    "-Cno-vectorize-slp",
    "-Cllvm-args=-min-jump-table-entries=12",
    // A function starts a cache line, or a small recursion's speed varies by a fifth with its address.
    "-Cllvm-args=-align-all-functions=6",
    // Every cell stores the address of a table, which is then a constant.
    #[cfg(target_os = "linux")]
    "-Crelocation-model=static",
];

/// Those of LLVM's passes that generated code gains most from. With its usual hundred, a large
/// program takes about a fifth longer to build, and runs no faster.
pub(super) const FEW_PASSES: &[&str] = &[
    "-Cno-prepopulate-passes",
    "-Cpasses=function(lower-expect,sroa,simplifycfg),globalopt,\
     cgscc(inline,function-attrs,argpromotion,function(sroa,early-cse<memssa>,\
     instcombine<no-verify-fixpoint>,jump-threading,correlated-propagation,simplifycfg,\
     tailcallelim,loop-mssa(loop-rotate,licm),\
     simplifycfg<sink-common-insts;hoist-common-insts>)),globalopt,globaldce,mergefunc",
];
/// With fewer bytes of Rust than this, all the passes take under a second.
const LARGE_PROGRAM: usize = 32 << 10;

/// The environment variable with more flags, which come after ours and so override them.
const VARIABLE: &str = "HOPE2RS_RUSTFLAGS";

/// The flags of the runtime and of programs alike. Rust that needs no runtime is not `tuned` for it.
pub(super) fn common(tuned: bool) -> Vec<String> {
    let (tuning, users) = (if tuned { tuning() } else { &[] }, users());
    ALWAYS.iter().chain(tuning).copied().chain(users.split_whitespace()).map(String::from).collect()
}

/// Whether the wait for rustc is worth shortening.
pub(super) fn is_hurried(rust: &str, level: Level) -> bool {
    level != Level::Full || rust.len() >= LARGE_PROGRAM
}

/// A user's flags may ask for passes, or for a level, that a list of our own would leave out.
pub(super) fn may_choose_passes() -> bool {
    users().trim().is_empty()
}

fn users() -> String {
    env::var(VARIABLE).unwrap_or_default()
}

fn tuning() -> &'static [&'static str] {
    #[cfg(target_arch = "x86_64")]
    let applies = std::arch::is_x86_feature_detected!("sse4.1");
    #[cfg(not(target_arch = "x86_64"))]
    let applies = false;
    if applies { X86_64 } else { &[] }
}
