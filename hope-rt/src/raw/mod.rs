//! The tuned cell, and what only the system can do: all the `unsafe` code of the runtime.
//!
//! A thunk, a value and a closure are each a [`Cell`]: a header of two words, then a payload.
//! `Lazy` and `Closure` are the only owners of cells, and each handle owns one count. A cell never
//! leaves its thread, because handles are neither `Send` nor `Sync`.
//!
//! `crate::counted` has the same interface in safe Rust, and is the model for this module's tests.
#![allow(unsafe_code)]
#![deny(unsafe_op_in_unsafe_fn, clippy::undocumented_unsafe_blocks)]

/// From a generic function, calls one that is the same for every type.
///
/// rustc would copy its body into each instance of the caller, and LLVM would tidy up every copy.
/// Behind a pointer, the body is tidied up once, and LLVM then inlines it.
macro_rules! common {
    ($($function:ident)::+($($argument:expr),*)) => {{
        let function: unsafe fn($(common!(@type $argument)),*) -> _ = $($function)::+;
        function($($argument),*)
    }};
    (@type $argument:expr) => { _ };
}

#[cfg(hope_alone)]
pub(crate) mod alone;
mod cell;
mod closure;
mod consume;
mod conversion;
mod cycles;
mod files;
mod form;
mod handles;
mod heap;
mod labelled;
mod lazy;
mod machine;
mod release;
mod segment;
mod selector;
mod short_text;
mod status;
mod thunk;
mod trim;

pub(crate) use self::closure::{Closure, Repark};
pub use self::cycles::{Tracer, collect_cycles};
pub(crate) use self::files::copy_access_list;
pub use self::files::uninterrupted;
pub use self::handles::Handles;
pub use self::heap::live_cells;
pub(crate) use self::labelled::{Label, Labelled};
pub use self::lazy::Lazy;
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
pub(crate) use self::machine::can_allocate;
pub(crate) use self::machine::{abandon_stack, stack_pointer};
pub(crate) use self::short_text::ShortText;
pub use self::trim::returning;
