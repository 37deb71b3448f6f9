//! The state that the readers of all dialects share.

mod linking;
mod review;
mod slips;
mod suspects;
mod undeclared;

use std::path::PathBuf;

pub(crate) use review::{gap, review};
use undeclared::Undeclared;
#[cfg(feature = "session")]
pub(crate) use undeclared::inferred_type;

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::linking::ModuleKey;
use crate::base::source::{FileId, Found, Input, Loader, Span, library_file};
use crate::base::{Map, Name, Options, Set, limits};
use crate::front::compiled::Wanted;
use crate::front::hope::define::{Attributes, Definer, Errors, Outcome, Purpose};
use crate::front::hope::environment::{Checked, Environment, Module, ModuleId};
use crate::front::hope::layout;
use crate::front::hope::lower::rust_function_reached;
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{
    Ident, Lexer, Lexicon, Statement, StatementKind, Token, TokenKind, names_introduced,
};

/// What a statement asks of whoever runs the program. A `uses` passes on those of its modules.
#[derive(Debug, Clone)]
pub(crate) enum Event {
    Run(CommandRef),
    /// With the text that it prints.
    Display(Span, String),
    Save(Ident),
    Edit(Span, #[cfg_attr(not(feature = "session"), expect(dead_code))] Option<Ident>),
    Exit,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct CommandRef(pub usize);

/// A dialect: how it cuts text into statements, and what they do.
pub(crate) trait Reader {
    /// Takes one statement, if it is all there, and gives its tokens.
    fn step(
        &mut self,
        space: &mut Workspace,
        cursor: &mut Cursor,
        ended: bool,
    ) -> Option<Vec<Token>>;

    /// The module to which the statement at the cursor belongs.
    fn module_at(&self, cursor: &Cursor) -> ModuleId {
        cursor.module
    }

    /// The tokens from the cursor to the end of the text.
    #[cfg(feature = "session")]
    fn rest(&self, space: &Workspace, cursor: &Cursor) -> Vec<Token> {
        space.tokens(cursor, Lexicon::PLAIN).collect()
    }

    /// Parses a statement and does nothing with it, for an editor.
    #[cfg(feature = "session")]
    fn parse(&self, scope: Scope, tokens: &[Token]) -> super::syntax::Parse<Statement> {
        super::syntax::statement(tokens, &scope)
    }

    /// Called when the whole program has been read.
    fn finish(&mut self, _: &mut Workspace) {}

    fn rules(&self) -> &dyn Rules;

    /// The modules named so far, the lowest in rank first, if that order outlasts a `uses`.
    #[cfg(feature = "session")]
    fn ranking(&self, _: &Workspace) -> Vec<(Name, ModuleText)> {
        Vec::new()
    }

    /// Counts these modules as named, without reading them.
    #[cfg(feature = "session")]
    fn adopt_ranking(&mut self, _: &mut Workspace, _: Vec<(Name, ModuleText)>) {}

    /// A stable name for each of the public functions, from which its Rust name is made.
    fn export_names(
        &self,
        env: &Environment,
        public: &[crate::front::hope::environment::FunctionRef],
    ) -> Vec<Name> {
        public.iter().map(|&id| env[id].name.clone()).collect()
    }
}

/// How far a text has been read.
#[derive(Debug, Clone)]
pub(crate) struct Cursor {
    pub file: FileId,
    /// In bytes.
    pub at: usize,
    pub module: ModuleId,
}

pub(crate) struct Workspace<'l> {
    pub env: Environment,
    pub options: Options,
    /// The top level.
    pub main: ModuleId,
    /// False in a session, where a faulty module is forgotten so that it can be mended.
    pub is_whole_program: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub events: Vec<Event>,
    pub definitions: Vec<Statement>,
    pub block_value: Option<Checked>,
    pub wanted: Vec<Wanted>,
    /// How many errors there have been, in all.
    pub errors: usize,
    undeclared: Map<(ModuleId, Name), Undeclared>,
    loader: Box<dyn Loader + 'l>,
}

/// What makes two modules the same.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    File(PathBuf),
    /// A module with no path, such as one of the library.
    Named(String),
    Exported(ModuleKey),
}

impl Identity {
    pub fn of(input: &Input) -> Identity {
        input.path.clone().map_or_else(|| Identity::Named(input.name.clone()), Identity::File)
    }
}

/// The text of a module.
pub(crate) struct ModuleText {
    pub input: Input,
    pub built_in: bool,
    /// What it is known by, if another program exports it.
    pub key: Option<ModuleKey>,
    /// The runtime's module that has its types, if the `uses` asks for that.
    pub runtime: Option<Name>,
}

impl ModuleText {
    pub fn of_file(input: Input) -> ModuleText {
        ModuleText { input, built_in: false, key: None, runtime: None }
    }
}

impl<'l> Workspace<'l> {
    pub fn new(loader: Box<dyn Loader + 'l>, options: Options) -> Self {
        let mut env = Environment::default();
        env.add_module(Module { name: "Standard".into(), built_in: true, ..Module::default() });
        let main = env.add_module(Module { is_main: true, ..Module::default() });
        let (diagnostics, events, definitions, block_value) = Default::default();
        Workspace {
            env,
            options,
            main,
            is_whole_program: false,
            diagnostics,
            events,
            definitions,
            block_value,
            wanted: Vec::new(),
            errors: 0,
            undeclared: Map::default(),
            loader,
        }
    }

    /// A text that is too large gets one error, and is not read.
    pub fn open(&mut self, Input { name, path, text }: Input, module: ModuleId) -> Cursor {
        let file = self.env.sources.add(name, path, text);
        self.env[module].file = Some(file);
        let (mut cursor, length) =
            (Cursor { file, at: 0, module }, self.env.sources.file(file).text.len());
        let has_too_many_tokens =
            || self.tokens(&cursor, Lexicon::PLAIN).nth(limits::FILE_TOKENS).is_some();
        if length > limits::FILE_BYTES || (length > limits::FILE_TOKENS && has_too_many_tokens()) {
            let (mebibytes, tokens) = (limits::FILE_BYTES >> 20, limits::FILE_TOKENS);
            let error =
                Diagnostic::error(Span { file, start: 0, end: 0 }, "this file is too large");
            self.report(
                error.note(format!("the limits are {mebibytes} MiB and {tokens} tokens")).into(),
            );
            cursor.at = length;
        }
        cursor
    }

    fn is_block(&self) -> bool {
        self.options.purpose == crate::base::Purpose::Block
    }

    pub fn tokens(&self, cursor: &Cursor, lexicon: Lexicon) -> Lexer<'_> {
        let rust_variables = self.is_block() && self.env[cursor.module].is_main;
        let text = &self.env.sources.file(cursor.file).text;
        Lexer::new(cursor.file, text, cursor.at, Lexicon { rust_variables, ..lexicon })
    }

    /// Whether a module's text is that of the program itself.
    pub fn is_the_program(&self, input: &Input) -> bool {
        let main = self.env[self.main].file.map(|file| self.env.sources.file(file));
        self.is_whole_program
            && input.path.is_some()
            && main.is_some_and(|main| main.path == input.path)
    }

    pub fn ask_loader(&mut self, name: &str, beside: Option<&std::path::Path>) -> Found {
        self.loader.find(name, beside)
    }

    pub fn report(&mut self, Errors(mut errors): Errors) {
        errors.sort_by_key(|error| error.span.start);
        let line = |span: Span| self.env.sources.file(span.file).line(span.start);
        let mut said = Set::default();
        errors.retain(|error| {
            said.insert((line(error.span), error.message.clone(), error.label.clone()))
        });
        self.errors += errors.iter().filter(|error| error.severity == Severity::Error).count();
        self.diagnostics.extend(errors);
    }

    /// Reports a statement's errors, and remembers what it has left undefined.
    pub fn reject(
        &mut self,
        tokens: &[Token],
        module: ModuleId,
        rules: &dyn Rules,
        mut errors: Errors,
    ) {
        slips::explain(self, tokens, module, rules, &mut errors.0);
        let is_equation =
            !tokens[0].marks_test() && tokens.iter().any(|token| token.is("---") || token.is("<="));
        let left_side = tokens.iter().take_while(|token| is_equation && !token.is("<="));
        for name in left_side.filter_map(Token::name) {
            let functions: Vec<_> = self.env.names.functions.own(name, module).collect();
            functions.into_iter().for_each(|id| self.env[id].has_faulty_equation = true);
        }
        let cause = errors.0[0].cause.unwrap_or(errors.0[0].span);
        let names: Map<Name, Span> =
            names_introduced(tokens).into_iter().map(|name| (name, cause)).collect();
        self.env.failed_names.extend(names);
        self.report(errors);
    }

    /// Whether the rest of the program is to be left unread.
    pub fn has_stopped(&self) -> bool {
        matches!(self.events.last(), Some(Event::Exit)) || self.diagnostics.len() >= limits::ERRORS
    }

    /// Called when a used module has been read. An `exit` there has ended only that text.
    pub fn close_module(&mut self) {
        self.events.pop_if(|event| matches!(event, Event::Exit));
    }

    /// As `take`, for a statement that has attributes before it.
    pub fn take_marked(
        &mut self,
        marks: &[Token],
        statement: &Statement,
        module: ModuleId,
        rules: &dyn Rules,
    ) -> Outcome {
        let attributes = Attributes::of(marks, statement, &self.env)?;
        let recorded = self.definitions.len();
        match &statement.kind {
            StatementKind::Show(expr) if attributes.is_test => {
                let known = self.env.types.len();
                Definer { env: &mut self.env, module, rules }.test(expr, statement.span)?;
                let added = self.env.types.ids().skip(known);
                self.env[module].types.extend(added);
            }
            _ => self.take(statement, module, rules)?,
        }
        Definer { env: &mut self.env, module, rules }.apply(attributes, &statement.kind);
        self.definitions.truncate(recorded);
        for Token { kind, span, .. } in marks {
            if let TokenKind::Attribute(text) = kind {
                let kind = StatementKind::Attribute(text.clone());
                self.record(&Statement { kind, span: *span }, module);
            }
        }
        let span = marks.first().map_or(statement.span, |first| first.span.to(statement.span));
        self.record(&Statement { span, ..statement.clone() }, module);
        Ok(())
    }

    /// Takes a statement that means the same in every dialect.
    pub fn take(&mut self, statement: &Statement, module: ModuleId, rules: &dyn Rules) -> Outcome {
        let known = self.env.types.len();
        let mut outcome = self.act_on(statement, module, rules);
        if let (Err(errors), StatementKind::Equation { left, right }) =
            (&mut outcome, &statement.kind)
        {
            self.offer_declaration((left, right), (module, rules), &mut errors.0);
        }
        let added = self.env.types.ids().skip(known);
        self.env[module].types.extend(added);
        outcome
    }

    fn act_on(&mut self, statement: &Statement, module: ModuleId, rules: &dyn Rules) -> Outcome {
        let is_top_level = module == self.main;
        let ends_block =
            self.is_block() && is_top_level && self.is_unterminated_last(statement.span);
        let mut definer = Definer { env: &mut self.env, module, rules };
        let event = match &statement.kind {
            StatementKind::Nothing => return Ok(()),
            StatementKind::Show(expr) if ends_block => {
                return definer.block_value(expr).map(|value| self.block_value = Some(value));
            }
            StatementKind::Show(expr) => {
                Event::Run(CommandRef(definer.command(expr, Purpose::Show)?))
            }
            StatementKind::Write { list, file } => {
                let purpose = Purpose::Write(file.as_deref().map(str::to_owned));
                Event::Run(CommandRef(definer.command(list, purpose)?))
            }
            StatementKind::Display | StatementKind::Save(_) | StatementKind::Edit(_)
                if !is_top_level =>
            {
                let error =
                    Diagnostic::error(statement.span, "this command cannot stand in a module");
                return Err(error.note("`display`, `save` and `edit` act on the session").into());
            }
            StatementKind::Display => {
                let scope = Scope { env: &self.env, module, rules };
                let text = layout::display(&self.definitions, &|name| scope.fixity(name));
                Event::Display(statement.span, text)
            }
            StatementKind::Save(name) => Event::Save(name.clone()),
            StatementKind::Edit(name) => Event::Edit(statement.span, name.clone()),
            StatementKind::Exit => Event::Exit,
            _ => return definer.define(statement).map(|()| self.record(statement, module)),
        };
        if let Event::Run(command) = event {
            self.refuse_to_run_rust(command, statement.span)?;
        }
        self.events.push(event);
        Ok(())
    }

    /// Only a Rust crate has the functions that `#[rust]` names.
    fn refuse_to_run_rust(&self, CommandRef(position): CommandRef, span: Span) -> Outcome {
        let (env, command) = (&self.env, &self.env.commands[position]);
        let runs_alone = !self.options.purpose.exports();
        let Some((id, path)) = runs_alone.then(|| rust_function_reached(env, command)).flatten()
        else {
            return Ok(());
        };
        let message = format!("this needs `{}`, which is a Rust function", env[*id].name);
        Err(Diagnostic::error(span, message)
            .related(path.span, "`run`, `build` and the session have no Rust crate in which to find this")
            .help("put the program in a crate, with `include_hope!` or as the output of `hope2rs FILE`")
            .into())
    }

    /// Keeps a definition for `display`.
    pub fn record(&mut self, statement: &Statement, module: ModuleId) {
        self.definitions.extend((module == self.main).then(|| statement.clone()));
    }

    fn is_unterminated_last(&self, span: Span) -> bool {
        let cursor = Cursor { file: span.file, at: span.end as usize, module: self.main };
        self.tokens(&cursor, Lexicon::PLAIN).next().is_none()
    }
}

pub(crate) fn library_module(name: &str, text: &str) -> ModuleText {
    let input = Input { name: library_file(name), path: None, text: text.to_owned() };
    ModuleText { built_in: true, ..ModuleText::of_file(input) }
}

pub(crate) fn chain_too_long(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this chain of modules is too long")
        .note(format!("the limit is {}", limits::MODULE_DEPTH))
}
