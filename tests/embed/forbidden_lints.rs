//! No lint that a crate may forbid breaks a block.
#![forbid(missing_docs, dead_code, unused_imports, unreachable_pub, unconditional_recursion)]
#![forbid(ambiguous_glob_reexports, private_interfaces, private_bounds, unused_attributes)]
#![forbid(missing_debug_implementations, missing_copy_implementations, unnameable_types)]
#![forbid(unused_qualifications, unused_results, unused_lifetimes, single_use_lifetimes)]
#![forbid(non_local_definitions, trivial_casts, trivial_numeric_casts, unused_macro_rules)]
#![forbid(unsafe_code, warnings, clippy::all, clippy::pedantic)]

hope_macros::hope! {
    uses lists, maybe;

    /// One.
    dec one : num;
    --- one <= 1;

    #[derive(Ord, Hash, Serialize, Deserialize)]
    data shape == shapeDot ++ shapeLine num ++ shapeBox(list (list (num # list num)));
    data unused alpha == unused;
    type stream == num # stream;

    dec neverCalled : num -> num -> maybe num;
    --- neverCalled foo ignored <= if foo < 1 then Yes(2.5 * sum [foo]) else No;

    dec spin : num -> num;
    --- spin n <= 1 + spin n;

    data tree == tip ++ fork(tree # tree);
    dec trim : tree -> tree;
    --- trim tip <= tip;
    --- trim(fork(l, r)) <= (lambda (tip, b) => b | (a, tip) => a | _ => fork(r, l)) (trim l, trim r);
}

mod exported {
    struct Private;

    fn make() -> hope_rt::Opaque<Private> {
        Private.into()
    }

    pub(crate) fn size() -> usize {
        size_of_val(&*held())
    }

    hope_macros::hope! {
        #![export]
        uses maybe;

        #[rust(Private)]
        abstype kept;
        #[rust(make)]
        dec made : kept;

        dec two : num;
        --- two <= (lambda _ => 2) made;

        dec held : kept;
        --- held <= made;
    }
}

/// All that is public here must have docs.
pub mod user {
    hope_macros::hope! { uses crate::exported; dec three : num; --- three <= 1 + two; }
}

fn main() {
    let _ = exported::size();
    assert!(one() + hope_macros::hope! { 1 } < user::three());
}
