//! The commands that ask about the program: `:type`, `:info`, `:browse` and `:rust`.

use std::ops::ControlFlow::Continue;

use quote::{ToTokens, quote};
use syn::Item;

use super::{Flow, Session, TYPED, typed};
use crate::back::emit;
use crate::base::Options;
use crate::base::diagnostic::nearest;
use crate::base::source::{Input, LibraryOnly, library_names, library_text};
use crate::front::hope::FrontEnd;
use crate::front::hope::workspace::{CommandRef, Cursor};
use crate::pipeline;
use crate::tools::package;

impl Session {
    /// Checks the rest of a command's line, and reports any errors in it.
    pub(super) fn expression(&mut self, line: &str, start: usize) -> Option<CommandRef> {
        // The lines are kept in a text of their own, where blank ones give each its true number.
        let aside = self.text.aside.get_or_insert_with(|| self.front.open_aside(TYPED)).clone();
        let [typed, kept] =
            [&self.text.cursor, &aside].map(|cursor| self.front.sources().file(cursor.file));
        let [next, first] = [typed, kept].map(|file| file.line(file.text.len() as u32));
        let at = kept.text.len() + (next - 1 - first) + start;
        self.front
            .append(&aside, &("\n".repeat(next - 1 - first) + line.trim_end_matches('\n') + "\n"));
        self.front.expression(Cursor { at, ..aside }).map_err(|errors| self.report(errors)).ok()
    }

    /// Obeys `:type`. An operator needs no parentheses here, and a name may have several meanings.
    pub(super) fn show_type(&mut self, name: &str, line: &str, start: usize) -> Flow {
        let signatures = self.front.signatures(name);
        if !signatures.is_empty() {
            return self.print(&(signatures.join("\n") + "\n"));
        }
        let Some(command) = self.expression(line, start) else { return Continue(()) };
        let Some(ty) = self.front.type_of(command) else {
            return self.refuse("`output` is a statement, and has no type");
        };
        let text = self.front.one_line(self.front.span_of_command(command));
        self.print(&format!("{text} : {ty}\n"))
    }

    pub(super) fn info(&mut self, names: Vec<&str>) -> Flow {
        if names.is_empty() {
            return self.refuse("`:info` needs a name");
        }
        let mut paragraphs = Vec::new();
        for name in names {
            let mut found = self.front.info(name);
            if found.is_empty() {
                let advise = |(module, paragraph)| {
                    format!("{paragraph}! It is not in scope: add `uses {module};`\n")
                };
                found = whole_library().info_in_library(name).into_iter().map(advise).collect();
            }
            if found.is_empty() {
                self.refuse_unknown(name);
            }
            paragraphs.extend(found);
        }
        self.print(&paragraphs.join("\n"))
    }

    pub(super) fn list_modules(&mut self) -> Flow {
        let in_use = self.front.modules_in_use();
        let files = self.loaded_modules().map(|name| (name, "The loaded file."));
        let own = in_use.iter().filter(|name| library_text(name).is_none());
        let own = own.map(|&name| (name, "A module of your own."));
        let rows = files.chain(own).map(|(name, about)| (true, name, about));
        let library = library_names().map(|name| (in_use.contains(name), name, summary(name)));
        let line = |(is_in_use, name, about)| {
            format!("{} {name:11} {about}\n", if is_in_use { '*' } else { ' ' })
        };
        let lines: String = rows.chain(library).map(line).collect();
        self.print(
            &(lines + "Those marked * are in use. `:browse MODULE` lists a module's names.\n"),
        )
    }

    pub(super) fn browse(&mut self, module: &str) -> Flow {
        let text = if self.loaded_modules().any(|name| name == module) {
            self.front.browse(None)
        } else if self.front.modules_in_use().contains(module) {
            self.front.browse(Some(module))
        } else if module
            .contains(|letter: char| !letter.is_alphanumeric() && !"_'".contains(letter))
        {
            return self.refuse("`:browse` takes the name of one module");
        } else {
            // It is read apart, so that its names stay out of scope and its expressions do not run.
            let mut apart = self.rebuild(self.settings.home.as_deref(), false);
            let uses = typed(format!("uses {module};"));
            apart.read(Input { name: "<command>".into(), ..uses }, true);
            if !self.approve(&mut apart) {
                return Continue(());
            }
            apart.front.browse(Some(module))
        };
        self.print(&text)
    }

    pub(super) fn show_rust(&mut self, name: &str) -> Flow {
        let Some(program) = self.front.lower_functions(name) else {
            if name.is_empty() || !self.front.signatures(name).is_empty() {
                return self.refuse("`:rust` takes the name of a function");
            }
            self.refuse_unknown(name);
            return Continue(());
        };
        let options = package::options(quote!(::hope_rt));
        let output = pipeline::back_end(program, self.options.level, &options);
        let mut file: syn::File = syn::parse2(output.items).expect("the emitter writes Rust");
        file.attrs.clear();
        keep_functions(&mut file.items);
        self.print(&emit::pretty(file.into_token_stream()))
    }

    fn loaded_modules(&self) -> impl Iterator<Item = &str> {
        self.settings.files.iter().filter_map(|file| file.file_stem()?.to_str())
    }

    fn refuse_unknown(&mut self, name: &str) {
        let library = whole_library();
        let help = if let Some((module, _)) = library.info_in_library(name).first() {
            Some(format!("the library has it: add `uses {module};`"))
        } else if library_text(name).is_some() || self.front.modules_in_use().contains(name) {
            Some(format!("it is a module, and `:browse {name}` lists its names"))
        } else {
            let names = self.names().chain(library.scope().value_names());
            nearest(name, names.map(|known| &**known)).map(|near| format!("did you mean `{near}`?"))
        };
        self.error(&format!("`{name}` is not defined"), help.as_deref());
    }
}

fn whole_library() -> FrontEnd<'static> {
    let mut front = FrontEnd::new(Box::new(LibraryOnly), &Options::default(), None);
    let uses = format!("uses {};", Vec::from_iter(library_names()).join(", "));
    let mut cursor = front.open(typed(uses));
    front.enter(&mut cursor, true);
    front
}

/// The comment that opens a module of the library, to the end of its first sentence.
fn summary(module: &str) -> &'static str {
    let first = library_text(module).and_then(|text| text.lines().next()).unwrap_or("");
    first.trim_start_matches(['!', ' ']).split_inclusive(". ").next().unwrap_or("").trim_end()
}

/// Leaves the functions and the module of workers. The types and their `impl`s would bury them.
fn keep_functions(items: &mut Vec<Item>) {
    items.retain_mut(|item| match item {
        Item::Mod(syn::ItemMod { attrs, content: Some((_, inner)), .. }) => {
            attrs.clear();
            keep_functions(inner);
            !inner.is_empty()
        }
        item => matches!(item, Item::Fn(_)),
    });
}
