//! The largest inputs that the compiler takes. Past them it refuses quickly, so that no later
//! stage has to guard its own stack or memory.

/// The size of one source file.
pub(crate) const FILE_BYTES: usize = 16 << 20;

/// The tokens of one source file, which is what its memory depends on.
pub(crate) const FILE_TOKENS: usize = 2_000_000;

/// The depth of an expression, a pattern or a written type. Each link of a chain is a level.
pub(crate) const NESTING: usize = 4_000;

/// The names in one type, written out with its synonyms expanded.
pub(crate) const TYPE_SIZE: usize = 10_000;

/// The length of a chain of modules, each of which uses the next.
pub(crate) const MODULE_DEPTH: usize = 1_000;

/// How many errors are reported before the rest of a program is given up.
pub(crate) const ERRORS: usize = 500;

/// How many errors of one kind are looked into in one statement.
pub(crate) const ERRORS_IN_A_STATEMENT: usize = 20;

/// The depth of one type, with its synonyms expanded. Each component of a tuple is a level. rustc
/// gives up at 128, and only the root of a crate can raise that.
pub(crate) const TYPE_DEPTH: usize = 100;

/// The parameters of a `#[rust]` function.
pub(crate) const RUST_PARAMETERS: usize = 12;

/// The stages recurse over their trees, which the limit on nesting keeps within this stack.
pub(crate) fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(256 << 20, work)
}
