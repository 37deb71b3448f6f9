//! Reads what this dialect adds to Standard.

use crate::base::source::Span;
use crate::front::hope::environment::{Entry, ModuleId, Value};
use crate::front::hope::paterson::Paterson;
use crate::front::hope::syntax::{Ident, SET_OF};
use crate::front::hope::workspace::{Workspace, library_module};

pub(super) struct Prelude {
    pub module: ModuleId,
    /// The meanings of `input`. Each takes standard input first.
    pub readers: Vec<Value>,
    /// The meanings of `output`.
    pub writers: Vec<Value>,
}

pub(super) fn read(space: &mut Workspace, paterson: &mut Paterson) -> Prelude {
    let file = space.env[ModuleId::STANDARD].file.expect("Standard has been read");
    let name = Ident { name: "Standard".into(), span: Span { file, start: 0, end: 0 } };
    let text = library_module("Standard1980", include_str!("prelude.hop"));
    let module = paterson.library(space, &name, text).expect("it is part of no cycle");

    let env = &mut space.env;
    let set = env.names.types.own("set", module).next().expect("the prelude defines sets");
    env.types[set].is_set = true;
    let set_of = env.names.functions.own("set_of", module).next().expect("the prelude makes sets");
    env.names.functions.add(&SET_OF.into(), Entry { module, public: true, item: set_of });
    let mut overload = |name: &str, meanings: &[&str]| {
        let ids: Vec<_> =
            meanings.iter().flat_map(|it| env.names.functions.own(it, module)).collect();
        ids.iter().for_each(|&id| env[id].name = name.into());
        ids.into_iter().map(Value::Function).collect()
    };
    let readers = overload("input", &["text_at", "numbers_at", "text_named", "numbers_named"]);
    Prelude { module, readers, writers: overload("output", &["send_to", "send_to_named"]) }
}
