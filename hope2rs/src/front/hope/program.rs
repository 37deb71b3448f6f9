//! Compiles a whole program, or refuses it whole.

use super::{FrontEnd, detect};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::linking::{Exporting, Import, Linking};
use crate::base::source::{Input, Loader, Sources, Span};
use crate::base::{Dialect, Map, Name, Options, limits};
use crate::core::Program;
use crate::front::compiled::{BlockValue, Compiled, Wanted};
use crate::front::hope::define::check_attributes;
use crate::front::hope::environment::{FunctionRef, Implied, Module, Origin, Value};
use crate::front::hope::lower::Lowerer;
use crate::front::hope::syntax::inner_attributes;
use crate::front::hope::types;
use crate::front::hope::workspace::{Event, review};

/// The Core of a program, or its errors.
pub(crate) fn compile(input: Input, options: &Options, loader: &mut dyn Loader) -> Compiled {
    let mut compiled = with_externs(&input, options.clone(), loader, &mut Vec::new());
    let Compiled { sources, main, diagnostics, .. } = &mut compiled;
    if !detect::explain_hop(diagnostics, sources, *main)
        && let Some(first) = detect::first_error(diagnostics, *main)
    {
        diagnostics[first].notes.extend(detect::note_on_1980(&input, options, loader));
    }
    compiled
}

/// Compiles each module that `--extern` names as its own translation did, to learn what that
/// exports. `outer` are the paths of those that wait for this one.
fn with_externs(
    input: &Input,
    mut options: Options,
    loader: &mut dyn Loader,
    outer: &mut Vec<String>,
) -> Compiled {
    loop {
        let compiled = with_imports(input.clone(), &options, loader);
        let supplied = options.linking.imports.len();
        for Wanted { name, rust_path, source, .. } in &compiled.wanted {
            let is_known = options.linking.imports.iter().any(|import| import.name == *name);
            let Some(source) = source.as_ref().filter(|_| !is_known && !outer.contains(rust_path))
            else {
                continue;
            };
            let (export, externs) = (Exporting::Always, options.linking.externs.clone());
            let linking = Linking { export, externs, ..Linking::default() };
            let inner = Options { linking, recovers: true, ..options.clone() };
            outer.push(rust_path.clone());
            let program = with_externs(source, inner, loader, outer).program;
            outer.pop();
            let (name, rust_path) = (name.clone(), rust_path.clone());
            let bundle =
                program.and_then(|program| program.interop.export).map(|export| export.bundle);
            options.linking.imports.extend(bundle.map(|bundle| Import { name, rust_path, bundle }));
        }
        if options.linking.imports.len() == supplied {
            return compiled;
        }
    }
}

/// Compiles a program against the exported modules that the options hold.
fn with_imports(input: Input, options: &Options, loader: &mut dyn Loader) -> Compiled {
    let (mut front, mut cursor) = FrontEnd::of_program(input, options, loader);
    front.steps(&mut cursor).for_each(drop);
    let diagnostics = front.conclude(false);

    let is_sound = diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning);
    let public = front.public_functions();
    let (program, value) = if is_sound || options.recovers {
        front.lower_all(&public, is_sound)
    } else {
        (None, None)
    };
    let signatures = front.own_functions().map(|id| front.signature(id)).collect();
    let declared = public.into_iter().map(|(_, name)| name).collect();
    let (sources, wanted) = (front.space.env.sources, front.space.wanted);
    Compiled {
        sources,
        main: cursor.file,
        diagnostics,
        program,
        signatures,
        declared,
        value,
        wanted,
    }
}

fn session_only(event: &Event) -> Option<Diagnostic> {
    let (span, keyword) = match event {
        Event::Save(name) => (name.span, "save"),
        Event::Edit(span, _) => (*span, "edit"),
        Event::Run(_) | Event::Display(..) | Event::Exit => return None,
    };
    let error =
        Diagnostic::error(span, format!("`{keyword}` works only in the interactive session"));
    Some(error.help("start one with `hope2rs repl`"))
}

/// Turns each error that only follows from another into a note on that one.
fn fold_consequences(all: Vec<Diagnostic>, sources: &Sources) -> Vec<Diagnostic> {
    let mut kept: Vec<Diagnostic> = Vec::new();
    let (mut positions, mut last_line) = (Map::default(), None);
    for diagnostic in all {
        let Span { file, start, .. } = diagnostic.span;
        let Some(&position) = diagnostic.cause.and_then(|cause| positions.get(&cause)) else {
            positions.insert(diagnostic.span, kept.len());
            kept.push(diagnostic);
            continue;
        };
        let line = Some((position, file, sources.file(file).line(start)));
        if std::mem::replace(&mut last_line, line) != line {
            let (name, place) = (sources.text(diagnostic.span), sources.place(diagnostic.span));
            kept[position].notes.push(format!("this leaves `{name}` undefined at {place}"));
        }
    }
    kept
}

impl FrontEnd<'_> {
    /// All that there is to say once the program has been read. Only an editor wants warnings
    /// beside errors.
    pub(super) fn conclude(&mut self, always_warn: bool) -> Vec<Diagnostic> {
        self.reader.finish(&mut self.space);

        let mut diagnostics = std::mem::take(&mut self.space.diagnostics);
        if let Some(last) = diagnostics.get(limits::ERRORS - 1) {
            let error = Diagnostic::error(last.span, "there are too many errors to go on");
            diagnostics.truncate(limits::ERRORS);
            diagnostics.push(error);
        }
        diagnostics.extend(self.space.events.iter().filter_map(session_only));
        diagnostics.extend(check_attributes(&self.space.env));
        diagnostics.extend(self.refusal_to_link());
        let mut diagnostics = fold_consequences(diagnostics, self.sources());
        let mut reviewed =
            review(&self.space, self.reader.rules(), always_warn || diagnostics.is_empty());
        reviewed.retain(|new| diagnostics.iter().all(|old| old.span != new.span));
        diagnostics.extend(reviewed);
        diagnostics
    }

    /// The functions that the program declares, and the maps for which it has equations.
    fn own_functions(&self) -> impl Iterator<Item = FunctionRef> {
        let env = &self.space.env;
        env.function_refs().filter(|&id| {
            env[env[id].module].is_main
                && (env[id].origin == Origin::Declared || !env[id].equations.is_empty())
        })
    }

    /// The functions that Rust can call, each with the name that it is exported under.
    fn public_functions(&self) -> Vec<(FunctionRef, Name)> {
        let public: Vec<_> = self
            .own_functions()
            .filter(|&id| self.space.env[id].public && !self.is_its_own_path(id))
            .collect();
        let names = self.reader.export_names(&self.space.env, &public);
        public.into_iter().zip(names).collect()
    }

    /// Whether a `pub fn` would clash with what it calls, as after `#[rust(price)] dec price`.
    fn is_its_own_path(&self, id: FunctionRef) -> bool {
        let function = &self.space.env[id];
        let Some((_, Implied::Rust(position))) = function.implied else { return false };
        let letters = |name: &str| name.replace(['_', ' '], "").to_lowercase();
        let path = letters(&self.space.env.rust_functions[position].1.text);
        path.trim_start_matches("self::") == letters(&function.name)
    }

    fn is_marked_export(&self) -> bool {
        let text = &self.sources().file(self.start().file).text;
        let is_export = |attribute: &str| attribute.replace(' ', "") == "#![export]";
        self.space.options.linking.export == Exporting::Always
            || inner_attributes(text).into_iter().any(|place| is_export(&text[place]))
    }

    /// Why the program can neither export a module nor import one.
    fn obstacle_to_export(&self) -> Option<&'static str> {
        let is_own_standard = |module: &Module| &*module.name == "Standard" && !module.built_in;
        if self.space.options.dialect != Dialect::Hope {
            Some("the dialect of 1980")
        } else if self.space.env.modules.iter().any(is_own_standard) {
            Some("a program with a `Standard.hop` of its own")
        } else {
            self.space.block_value.as_ref().map(|_| "a block that ends in an expression")
        }
    }

    fn refusal_to_link(&self) -> Option<Diagnostic> {
        let wanted =
            self.space.wanted.first().filter(|_| self.space.options.dialect != Dialect::Hope);
        let (span, deed) = match wanted {
            Some(wanted) => (wanted.span, "use an exported module"),
            None if self.space.options.purpose.exports() && self.is_marked_export() => {
                (self.start(), "be exported")
            }
            None => return None,
        };
        Some(Diagnostic::error(span, format!("{} cannot {deed}", self.obstacle_to_export()?)))
    }

    fn start(&self) -> Span {
        let file = self.space.env[self.space.main].file.expect("the program has been opened");
        Span { file, start: 0, end: 0 }
    }

    fn signature(&self, id: FunctionRef) -> String {
        let scope = crate::front::hope::resolve::Scope {
            module: self.space.env[id].module,
            ..self.scope()
        };
        types::signature(scope, Value::Function(id))
    }

    fn lower_all(
        &self,
        public: &[(FunctionRef, Name)],
        is_sound: bool,
    ) -> (Option<Program>, Option<BlockValue>) {
        let env = &self.space.env;
        let commands = self.space.events.iter().filter_map(|event| match event {
            Event::Run(command) => Some(&env.commands[command.0]),
            _ => None,
        });
        let (program, value) = Lowerer::new(env, commands)
            .with_labels_if_shown(|lowerer| self.lower_with(lowerer, public, is_sound));
        (Some(program), value)
    }

    fn lower_with<'a>(
        &'a self,
        mut lowerer: Lowerer<'a>,
        public: &[(FunctionRef, Name)],
        is_sound: bool,
    ) -> (Program, Option<BlockValue>) {
        let env = &self.space.env;
        for event in &self.space.events {
            match event {
                Event::Run(command) => lowerer.command(&env.commands[command.0]),
                Event::Display(span, text) => lowerer.text(*span, text),
                Event::Save(_) | Event::Edit(..) | Event::Exit => {}
            }
        }
        if self.space.options.linking.is_macro {
            env.tests.iter().for_each(|test| lowerer.test(test));
        }
        if self.space.options.purpose.exports() {
            let linking = &self.space.options.linking;
            lowerer.export_types();
            lowerer.link(linking);
            let is_module = linking.export == Exporting::IfModule && self.space.events.is_empty();
            if (is_module || self.is_marked_export()) && self.obstacle_to_export().is_none() {
                lowerer.offer(
                    self.space.main,
                    linking.identity,
                    self.is_marked_export(),
                    !is_sound,
                );
            }
            for (id, name) in public {
                lowerer.export(*id, name.clone(), self.signature(*id));
            }
        }
        let value = self.space.block_value.as_ref().map(|checked| {
            let ty = types::show(
                self.scope(),
                checked.typing.of(&checked.clause.body),
                &checked.typing.params,
            );
            let locals =
                checked.clause.rust_variables.iter().map(|local| &checked.clause.locals[local.0]);
            let variables = locals.map(|local| (local.name[1..].into(), local.span)).collect();
            BlockValue {
                export: lowerer.export_value(checked, format!("block_value : {ty}")),
                variables,
            }
        });
        (lowerer.finish(), value)
    }
}
