//! What a session says of a name or a module. It is written as Hope, with the rest in comments.

use super::super::FrontEnd;
use super::super::environment::{Checked, Module, ModuleId, Namespace, Origin, Value};
use super::super::resolve::Scope;
use super::super::types;
use crate::base::source::Span;
use crate::base::{Fixity, Set};
use crate::core::{ConstructorId, Definition, Type, TypeId};

/// A definition that a name can stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Type(TypeId),
    Value(Value),
}

impl FrontEnd<'_> {
    /// `name : type` for each meaning of a name.
    pub fn signatures(&self, name: &str) -> Vec<String> {
        let scope = self.scope();
        scope.meanings(name).into_iter().map(|value| types::signature(scope, value)).collect()
    }

    /// A paragraph on each meaning that a name has here.
    pub fn info(&self, name: &str) -> Vec<String> {
        let scope = self.scope();
        let values = scope.meanings(name).into_iter().map(Item::Value);
        let items = scope.find_type(name).map(Item::Type).into_iter().chain(values);
        let shown = items.filter(|&item| !self.is_automatic_map(item));
        let mut paragraphs: Vec<_> = shown.map(|item| self.paragraph(scope, item)).collect();
        paragraphs.extend(scope.is_typevar(name).then(|| format!("typevar {name};\n")));
        paragraphs
    }

    /// A paragraph on a name from each module of the library that has it, with the module's name.
    pub fn info_in_library(&self, name: &str) -> Vec<(&str, String)> {
        let modules = self.module_ids().filter(|&id| self.space.env[id].built_in);
        let paragraphs = modules.flat_map(|module| {
            let items = self.public_items(module).into_iter();
            let scope = Scope { module, ..self.scope() };
            let named = items.filter(move |&item| self.name_of(item) == name);
            named.map(move |item| (&*self.space.env[module].name, self.paragraph(scope, item)))
        });
        paragraphs.collect()
    }

    /// The names of the modules that the top level sees.
    pub fn modules_in_use(&self) -> Set<&str> {
        let env = &self.space.env;
        env[self.space.main].sees.ones().map(|id| &*env[ModuleId(id)].name).collect()
    }

    /// The public names of a module in use, or else those of the top level, with their comments and types.
    pub fn browse(&self, module: Option<&str>) -> String {
        let (env, main) = (&self.space.env, self.space.main);
        let is_meant = |&id: &ModuleId| match module {
            Some(name) => env[main].sees.contains(id.0) && *env[id].name == *name,
            None => id == main,
        };
        let mut text = String::new();
        for id in self.module_ids().filter(is_meant) {
            let Module { passes_on, .. } = &env[id];
            let others: Vec<&str> =
                passes_on.ones().map(|other| &*env[ModuleId(other)].name).collect();
            if !others.is_empty() {
                text += &format!("uses {};\n", others.join(", "));
            }
            let mut items = self.public_items(id);
            items.retain(|item| !matches!(item, Item::Value(Value::Constructor(_))));
            // The names of one `dec` share its comment.
            for group in items.chunk_by(|&above, &below| self.comment(above) == self.comment(below))
            {
                text += if text.is_empty() { "" } else { "\n" };
                text += &self.comment(group[0]);
                text.extend(group.iter().map(|&item| self.declaration(item)));
            }
        }
        text
    }

    /// The equation that has these two sides, on one line.
    pub fn equation(&self, [left, right]: [Span; 2]) -> String {
        format!("--- {} <= {};", self.one_line(left), self.one_line(right))
    }

    fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.space.env.modules.len()).map(ModuleId)
    }

    /// A module's public definitions, in the order of the source.
    fn public_items(&self, module: ModuleId) -> Vec<Item> {
        fn public<T: Copy>(all: &Namespace<T>, module: ModuleId) -> impl Iterator<Item = T> {
            let entries = all.names().flat_map(|name| all.all(name));
            entries
                .filter(move |entry| entry.module == module && entry.public)
                .map(|entry| entry.item)
        }
        let names = &self.space.env.names;
        let constructors = public(&names.constructors, module).map(Value::Constructor);
        let values = constructors.chain(public(&names.functions, module).map(Value::Function));
        let items = public(&names.types, module).map(Item::Type).chain(values.map(Item::Value));
        let mut items: Vec<Item> = items.filter(|&item| !self.is_automatic_map(item)).collect();
        items.sort_by_key(|&item| self.span_of(item));
        items.dedup();
        items
    }

    /// Whether an item is the map that every type has, of which there is nothing to say.
    fn is_automatic_map(&self, item: Item) -> bool {
        matches!(item, Item::Value(Value::Function(id)) if self.space.env[id].origin == Origin::Map)
    }

    fn name_of(&self, item: Item) -> &str {
        match item {
            Item::Type(id) => &self.space.env.types[id].name,
            Item::Value(value) => self.space.env.name_of(value),
        }
    }

    fn span_of(&self, item: Item) -> Span {
        match item {
            Item::Type(id) => self.space.env.facts[&id].span,
            Item::Value(value) => self.space.env.span_of(value),
        }
    }

    /// The lines of the comment above an item.
    fn comment(&self, item: Item) -> String {
        let env = &self.space.env;
        let doc = match item {
            Item::Type(id) => &env.types[id].doc,
            Item::Value(Value::Function(id)) => &env[id].doc,
            Item::Value(Value::Constructor(id)) => &env.types.constructor(id).doc,
        };
        let comment = |line| format!("! {line}").trim_end().to_owned() + "\n";
        doc.iter().flat_map(|doc| doc.lines()).map(comment).collect()
    }

    fn paragraph(&self, scope: Scope, item: Item) -> String {
        let (env, name) = (&self.space.env, self.name_of(item));
        let mut text = self.comment(item);
        if let Some(Fixity { level, groups_right }) = scope.fixity(name) {
            text += &format!("infix{} {name} : {level};\n", if groups_right { "r" } else { "" });
        }
        // A module's own view would show what it hides.
        text += &self.declaration(item);
        match item {
            Item::Value(Value::Function(id)) => {
                for (_, Checked { clause, .. }) in &env[id].equations {
                    text += &(self.equation([clause.span, clause.body.span]) + "\n");
                }
            }
            Item::Value(Value::Constructor(id)) => {
                text += &self.declaration(Item::Type(id.owner));
            }
            Item::Type(_) => {}
        }
        let span = self.span_of(item);
        let file = env.sources.file(span.file);
        text + &format!("! Defined at {}:{}\n", file.name, file.line(span.start))
    }

    /// An item's statement, as the top level sees it.
    fn declaration(&self, item: Item) -> String {
        match item {
            Item::Value(value) => format!("dec {};\n", types::signature(self.scope(), value)),
            Item::Type(id) => type_definition(self.scope(), id) + ";\n",
        }
    }
}

/// The `data`, `type` or `abstype` statement of a type, without its `;`.
pub(crate) fn type_definition(scope: Scope, id: TypeId) -> String {
    let definition = &scope.env.types[id];
    let show = |ty: &Type| types::show(scope, ty, &definition.params);
    let head = show(&Type::named(id, (0..definition.params.len()).map(Type::Param)));
    match &definition.definition {
        _ if scope.is_opaque(id) => format!("abstype {head}"),
        Definition::Synonym(body) => format!("type {head} == {}", show(body)),
        Definition::Data(_) if !scope.env.facts[&id].constructors.is_empty() => {
            let all = 0..scope.env.facts[&id].constructors.len();
            let all = all.map(|index| alternative(scope, ConstructorId { owner: id, index }));
            format!("data {head} == {}", Vec::from_iter(all).join(" ++ "))
        }
        _ => format!("abstype {head}"),
    }
}

/// A constructor as its `data` has it.
fn alternative(scope: Scope, id: ConstructorId) -> String {
    let env = scope.env;
    let constructor = env.types.constructor(id);
    if !constructor.labels.is_empty() {
        let fields = constructor.labels.iter().zip(&constructor.fields).map(|(label, ty)| {
            format!("{} : {}", label.name, types::show(scope, ty, &env.types[id.owner].params))
        });
        return format!("{} ({})", constructor.name, Vec::from_iter(fields).join(", "));
    }
    let operand = |ty: &Type| match types::show(scope, ty, &env.types[id.owner].params) {
        text if text.contains(' ') => format!("({text})"),
        text => text,
    };
    let (mut ty, mut arguments) = (env.type_of(Value::Constructor(id)).0, Vec::new());
    for _ in &constructor.arguments {
        arguments.push(&ty.arguments()[0]);
        ty = &ty.arguments()[1];
    }
    let halves = if let [only] = arguments[..] { env.halves(only) } else { None };
    match (constructor.fixity, halves) {
        (Some(_), Some((left, right))) => {
            format!("{} {} {}", operand(left), constructor.name, operand(right))
        }
        _ => arguments.iter().fold(constructor.name.to_string(), |text, argument| {
            format!("{text} {}", operand(argument))
        }),
    }
}
