//! The lints that the output allows.
//!
//! A macro allows none of rustc's. It keeps quiet about what another crate's macro has made, and an
//! `allow` would be an error in a crate that forbids the same lint.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::spelling::identifier;
use super::{Context, Host};
use crate::core::{Comparison, Expr, Function, Prim, Type, TypeId};

/// The lints of the interface. A Hope program may define what it never uses, and chooses its own
/// names and signatures. Each lint is named, and only where the program could set it off.
pub(super) fn of_interface(cx: &Context, workers: &TokenStream) -> TokenStream {
    if cx.options.host.is_macro() {
        return of_macro(cx);
    }
    let (program, interop) = (cx.program, &cx.program.interop);
    let definitions = || cx.type_use.emitted().map(|id| program.types[id].constructors());
    let fields = || definitions().flatten().map(|constructor| &constructor.fields);
    let exports = || program.exports.iter().map(|export| &program[export.function]);
    let has_placeholder = |function: &Function| {
        function.params.iter().any(|param| ["foo", "baz", "quux"].contains(&&**param.var.name()))
    };
    let spelt = program.spelling.exports.iter().flatten();
    let defined = cx.type_use.emitted().filter_map(|id| program.spelling.definitions.get(&id));
    let mut written = spelt.chain(defined.flatten().flatten());
    let has_serde = interop.derives.iter().any(|derive| derive.derived.is_serde());
    let limit = recursion_limit(workers).filter(|_| cx.options.host.module.is_none());
    let lints = [
        (true, "dead_code"),
        (cx.options.host.module.is_some(), "unreachable_pub"),
        (limit.is_some(), "unused_attributes"),
        (cx.type_use.has_imports(), "unused_imports"),
        (!interop.opaque.is_empty(), "private_bounds, private_interfaces"),
        (definitions().any(|all| all.len() > 2), "clippy::enum_variant_names"),
        (fields().any(|all| all.len() > 20), "clippy::large_enum_variant"),
        (exports().any(has_placeholder), "clippy::disallowed_names"),
        (exports().any(|export| export.params.len() > 7), "clippy::too_many_arguments"),
        (written.any(|ty| depth(ty) > 2), "clippy::type_complexity"),
        (has_serde, "clippy::match_single_binding"),
    ];
    let applying = lints.into_iter().filter(|(applies, _)| *applies);
    let names = applying.map(|(_, names)| names.parse::<TokenStream>().expect("these are paths"));
    let limit = limit.map(|limit| quote!(#![recursion_limit = #limit]));
    quote!(#![allow(#(#names),*)] #limit)
}

/// The lints of a macro's output. A few of clippy's do look inside macros. Each is allowed only
/// when clippy runs, and only if the program has what it objects to.
fn of_macro(cx: &Context) -> TokenStream {
    let (program, functions) = (cx.program, &cx.program.functions);
    let count = |test: &dyn Fn(&Expr) -> bool| {
        functions.iter().map(|function| function.body.count(test)).max().unwrap_or(0)
    };
    let has_number =
        |test: fn(f64) -> bool| count(&|expr| matches!(expr, Expr::Num(n) if test(*n))) > 0;
    let tests = |is_equality: bool| {
        count(&|expr| {
            let Expr::Prim { prim: Prim::Test(test), args, .. } = expr else { return false };
            matches!(test, Comparison::Equal | Comparison::NotEqual) == is_equality
                && (!is_equality || program.type_of(&args[0]) == Type::num())
        })
    };
    let wraps_scalar = |&id: &TypeId| {
        let own = Type::named(id, (0..program.types[id].params.len()).map(Type::Param));
        program.types.is_scalar(&program.types.expose(&own))
    };
    let lints = [
        (program.spelling.newtypes.iter().any(wraps_scalar), "drop_non_drop"),
        (functions.iter().any(|function| function.params.len() > 7), "too_many_arguments"),
        (has_number(|n| n < 7.0 && n.to_string().len() > 3), "approx_constant"),
        (has_number(|n| n == -1.0), "neg_multiply"),
        (tests(true) > 0, "float_cmp"),
        (tests(false) > 1, "manual_range_contains impossible_comparisons redundant_comparisons"),
    ];
    let applying = lints.into_iter().filter(|(applies, _)| *applies);
    let names = applying.flat_map(|(_, names)| names.split(' ')).map(identifier);
    quote!(#(#![cfg_attr(clippy, allow(clippy::#names))])*)
}

/// The lints of the workers, whose arithmetic, tests and recursion are the programmer's, however odd.
pub(super) fn of_workers(cx: &Context) -> Option<TokenStream> {
    let recurses = cx.program.ids().any(|id| cx.recursion.is_recursive(id));
    let endless = recurses.then(|| quote!(, unconditional_recursion));
    (!cx.options.host.is_macro()).then(|| quote!(#[allow(clippy::all #endless)]))
}

/// The lints of the `impl` that calls a Rust function, which may stand outside the items.
pub(super) fn of_rust_function(cx: &Context) -> Option<TokenStream> {
    let lints = quote!(#[allow(dead_code, private_interfaces, unreachable_pub, clippy::all)]);
    (!cx.options.host.is_macro()).then_some(lints)
}

/// The lints of a `pub use` among the Rust programmer's own items.
pub(crate) fn of_reexport(host: &Host) -> Option<TokenStream> {
    let lints = quote!(#[allow(unused_imports, unreachable_pub, ambiguous_glob_reexports)]);
    (!host.is_macro()).then_some(lints)
}

fn depth(ty: &Type) -> usize {
    1 + ty.arguments().iter().map(depth).max().unwrap_or(0)
}

/// The `recursion_limit` that the workers need, if any. rustc gives up once it has followed calls
/// through 128 instances of `Lazy::thunk`. Only a crate's root can raise that; in a `mod` this is
/// idle.
fn recursion_limit(workers: &TokenStream) -> Option<String> {
    const MAKERS: [&str; 7] =
        ["thunk", "cheap", "attempt", "closure", "converted", "stepping", "tail"];
    fn closures(tokens: TokenStream) -> usize {
        let count = |token| match token {
            TokenTree::Group(group) => closures(group.stream()),
            TokenTree::Ident(name) => usize::from(MAKERS.iter().any(|maker| name == maker)),
            _ => 0,
        };
        tokens.into_iter().map(count).sum()
    }
    let closures = closures(workers.clone());
    // A generic function may lie on one path at several types.
    (closures > 100).then(|| (8 * closures).next_power_of_two().to_string())
}
