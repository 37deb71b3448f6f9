//! What names mean at the top of each file. A look-up that fails has reported why, unless the cause
//! is an earlier error.

use crate::base::diagnostic::{Diagnostic, count, nearest};
use crate::base::source::Span;
use crate::base::{Map, Name, Set, limits};
use crate::hop::load::{LIBRARY, ModuleId};
use crate::hop::program::{FunctionId, Program};
use crate::hop::syntax::{self, Identifier, Path, TypeKind};
use crate::hop::types::{StructId, Type};

pub(super) const BASIC_TYPES: [(&str, Type); 4] =
    [("int", Type::Int), ("float", Type::Float), ("byte", Type::Byte), ("bool", Type::Bool)];

#[derive(Default)]
pub struct Scopes {
    pub(super) builtins: Map<Name, Vec<FunctionId>>,
    pub(super) files: Vec<Scope>,
}

#[derive(Default)]
pub struct Scope {
    /// What the file defines or generates, which is all that others can import.
    pub(super) own_functions: Map<Name, Vec<FunctionId>>,
    pub(super) own_structs: Map<Name, StructId>,
    /// The same with the imports. A name that is here has its built-in overloads too.
    pub(super) functions: Map<Name, Vec<FunctionId>>,
    pub(super) structs: Map<Name, (StructId, Span)>,
    pub(super) modules: Map<Name, (Option<ModuleId>, Span)>,
    /// Names whose definitions or imports have errors.
    pub(super) faulty: Set<Name>,
    pub(super) faulty_types: Set<Name>,
    pub(super) is_incomplete: bool,
}

pub struct Overloads<'a> {
    pub functions: &'a [FunctionId],
    /// An error may have cost the name an overload.
    pub is_partial: bool,
}

impl Scope {
    fn is_partial(&self, name: &str) -> bool {
        self.faulty.contains(name) || (self.is_incomplete && name.starts_with('.') && name != ".")
    }
}

impl Scopes {
    /// `locals` are the other names that a misspelling could stand for.
    pub fn overloads<'a>(
        &self,
        module: ModuleId,
        path: &Path,
        locals: impl Iterator<Item = &'a str>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Overloads<'_>> {
        if let Some(qualifier) = &path.module {
            return self.functions_of(self.module(module, qualifier, errors)?, &path.last, errors);
        }
        let (scope, name) = (&self.files[module], &path.last.name);
        if let Some(functions) = scope.functions.get(name).or_else(|| self.builtins.get(name)) {
            return Some(Overloads { functions, is_partial: scope.is_partial(name) });
        } else if !scope.is_incomplete && !scope.faulty.contains(name) {
            let mut known: Vec<&str> = Vec::new();
            locals.for_each(|local| known.push(local));
            known.extend(scope.functions.keys().chain(self.builtins.keys()).map(|it| &**it));
            let error = unknown(&path.last, format!("can't find `{name}`"), known);
            errors.push(suggest_library(error, name));
        }
        None
    }

    pub(super) fn functions_of(
        &self,
        module: ModuleId,
        name: &Identifier,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Overloads<'_>> {
        let (scope, wanted) = (&self.files[module], &name.name);
        let found = scope.own_functions.get(wanted);
        if found.is_none() && !scope.is_incomplete && !scope.faulty.contains(wanted) {
            let message = format!("that module defines no function `{wanted}`");
            errors.push(unknown(name, message, scope.own_functions.keys().map(|it| &**it)));
        }
        found.map(|functions| Overloads { functions, is_partial: scope.is_partial(wanted) })
    }

    pub(super) fn struct_of(
        &self,
        module: ModuleId,
        name: &Identifier,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<StructId> {
        let Scope { own_structs, is_incomplete, .. } = &self.files[module];
        if !own_structs.contains_key(&name.name) && !is_incomplete {
            let message = format!("that module defines no struct `{}`", name.name);
            errors.push(unknown(name, message, own_structs.keys().map(|it| &**it)));
        }
        own_structs.get(&name.name).copied()
    }

    fn module(
        &self,
        from: ModuleId,
        name: &Identifier,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<ModuleId> {
        let Scope { modules, is_incomplete, .. } = &self.files[from];
        if !modules.contains_key(&name.name) && !is_incomplete {
            let message = format!("no module `{}` is imported", name.name);
            let error = unknown(name, message, modules.keys().map(|it| &**it));
            errors.push(error.note("`import a::b` allows `b::name`"));
        }
        modules.get(&name.name)?.0
    }

    /// The meaning of a type that is written in a module, among these type variables.
    pub fn resolve(
        &self,
        written: &syntax::Type,
        (module, variables): (ModuleId, &[Name]),
        program: &Program,
        errors: &mut Vec<Diagnostic>,
    ) -> Type {
        let mut each = |types: &[syntax::Type]| {
            types.iter().map(|it| self.resolve(it, (module, variables), program, errors)).collect()
        };
        let target = match &written.kind {
            TypeKind::Function(from, to) => Type::Function(each(from), each(to)),
            TypeKind::Named(path, arguments) => {
                let arguments: std::rc::Rc<[Type]> = each(arguments);
                let named = self.named_type(path, module, variables, errors);
                let wanted = match named {
                    Type::Struct(id, _) => program.structs[id].variables.len(),
                    Type::Unknown => arguments.len(),
                    _ => 0,
                };
                match named {
                    _ if wanted != arguments.len() => {
                        errors.push(wrong_arguments(path, written.span, wanted, arguments.len()));
                        Type::Unknown
                    }
                    Type::Struct(id, _) => Type::Struct(id, arguments),
                    _ => named,
                }
            }
        };
        let ty = (0..written.stars).fold(target, |target, _| target.pointer());
        limited(ty, written.span, errors)
    }

    /// A struct comes without its arguments.
    fn named_type(
        &self,
        path: &Path,
        module: ModuleId,
        variables: &[Name],
        errors: &mut Vec<Diagnostic>,
    ) -> Type {
        let of_struct = |id| Type::Struct(id, [].into());
        if let Some(qualifier) = &path.module {
            let from = self.module(module, qualifier, errors);
            let found = from.and_then(|from| self.struct_of(from, &path.last, errors));
            return found.map_or(Type::Unknown, of_struct);
        }
        let (scope, name) = (&self.files[module], &path.last.name);
        let basic = BASIC_TYPES.into_iter().find(|(basic, _)| **basic == **name).map(|it| it.1);
        let found = basic
            .or_else(|| variables.iter().position(|it| it == name).map(Type::Variable))
            .or_else(|| scope.structs.get(name).map(|(id, _)| of_struct(*id)));
        if found.is_none() && !scope.is_incomplete && !scope.faulty_types.contains(name) {
            let known = variables.iter().chain(scope.structs.keys()).map(|it| &**it);
            let known = known.chain(BASIC_TYPES.map(|(basic, _)| basic));
            let mut error = unknown(&path.last, format!("can't find the type `{name}`"), known);
            if let Some(from) = library_module_with(&format!("struct {name}")) {
                error = error.help(format!("add `import struct std::{from}::{{{name}}}`"));
            } else if self.is_struct_somewhere(name) {
                error = error.help(format!("`import struct module::{{{name}}}` imports a type"));
            }
            errors.push(error);
        }
        found.unwrap_or(Type::Unknown)
    }

    fn is_struct_somewhere(&self, name: &str) -> bool {
        self.files.iter().any(|scope| scope.own_structs.contains_key(name))
    }
}

/// The type, unless it is too large.
pub fn limited(ty: Type, span: Span, errors: &mut Vec<Diagnostic>) -> Type {
    if ty.is_within_limits() {
        return ty;
    }
    let (depth, size) = (limits::TYPE_DEPTH, limits::TYPE_SIZE);
    let note = format!("a type may be {depth} deep, and have {size} parts");
    errors.push(Diagnostic::error(span, "this makes a type that is too large").note(note));
    Type::Unknown
}

pub fn wrong_arguments(path: &Path, span: Span, wanted: usize, given: usize) -> Diagnostic {
    let message = format!("`{path}` takes {}", count(wanted, "type argument"));
    Diagnostic::error(span, message).label(format!("given {given}"))
}

fn unknown<'a>(
    name: &Identifier,
    message: String,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let help = nearest(&name.name, known).map(|meant| format!("did you mean `{meant}`?"));
    Diagnostic { help, ..Diagnostic::error(name.span, message) }
}

fn suggest_library(error: Diagnostic, name: &str) -> Diagnostic {
    match library_module_with(&format!("fn {name}")) {
        Some(from) => error.help(format!("add `import std::{from}::{{{name}}}`")),
        None => error,
    }
}

/// The module of the library that has a definition which starts so, if only one does.
fn library_module_with(head: &str) -> Option<&'static str> {
    let defines = |line: &str| line.strip_prefix(head).is_some_and(|it| it.starts_with([' ', '[']));
    let mut found = LIBRARY.iter().filter(|(_, text)| text.lines().any(defines));
    found.next().filter(|_| found.next().is_none()).map(|(module, _)| *module)
}
