//! Representation analysis: gives every Hope type a Rust type.
//!
//! ```text
//! type point == num # num      =>      type Point = Pair<f64, f64>;
//! type stream == num # stream  =>      struct Stream(Pair<f64, Stream>);
//! ```
//!
//! Hope counts types as equal when their unrollings are, and lets a function call itself at ever
//! larger types. Rust does neither. Afterwards the only synonyms left are *newtypes*, types that
//! meet are identical, and each function has finitely many instances. Where one Hope type has two
//! spellings, a lazy conversion stands between them.

mod abstract_types;
mod coerce;
mod convert;
mod growth;
mod nested;
mod nested_maps;
mod synonyms;

use crate::core::Program;

pub(crate) fn represent(mut program: Program) -> Program {
    program.prune();
    let hidden = synonyms::wrap_hidden_data(&mut program);
    synonyms::expand(&mut program);
    abstract_types::use_representations(&mut program, &hidden);
    let nested = nested::Nested::of(&program.types);
    nested.erase_growing_arguments(&mut program);
    coerce::insert_conversions(&mut program, &nested);
    program
}
