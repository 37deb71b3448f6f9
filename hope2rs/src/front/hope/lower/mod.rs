//! Turns checked statements into Core.
//!
//! Only what the commands and exports reach is lowered. They are taken in order of time, and a
//! function is lowered afresh only if it, or one that it reaches, has gained an equation since.
//! Leaves no patterns, no partial applications, and no tuples that a declaration spells out.

mod accumulate;
mod call;
mod export;
mod expr;
mod fields;
mod interop;
mod label;
mod matching;
mod numbers;
mod test;
mod ticks;
mod tuples;

use std::rc::Rc;

use crate::base::source::Span;
use crate::base::{Map, Name};
use crate::core::{self, DICT, Expr, FunctionId, Param, Prim, Program, Site, Type, Var};
use crate::front::hope::environment::{
    Body, Checked, Command, Environment, FunctionRef, TermKind, Time,
};
use crate::front::hope::patterns::Table;
use expr::Frame;
pub(crate) use interop::rust_function_reached;
use matching::Matcher;
use numbers::Instance;
use tuples::Unboxed;

pub(crate) struct Lowerer<'a> {
    env: &'a Environment,
    program: Program,
    /// Where each function of the program stands in the source.
    places: Vec<Span>,
    time: Time,
    /// The versions of each function that hold at this time.
    current: Map<FunctionRef, Vec<(Instance, FunctionId)>>,
    /// The functions whose current versions mention each one.
    callers: Map<FunctionRef, Vec<FunctionRef>>,
    /// Functions that have been called but not yet lowered.
    pending: Vec<(FunctionRef, Instance, FunctionId)>,
    /// The function being lowered, unless that is a root.
    caller: Option<FunctionRef>,
    /// The instance of that function.
    instance: Instance,
    /// Whether functions are told how to print.
    labels: bool,
    /// Where each equation starts, for a trace. Only a session wants that.
    ticks: Option<core::Ticks>,
}

impl<'a> Lowerer<'a> {
    /// `commands` are all those that will be lowered.
    pub fn new(env: &'a Environment, mut commands: impl Iterator<Item = &'a Command>) -> Self {
        let labels = commands.any(|Command { checked, .. }| {
            label::may_hold_function(&env.types, checked.typing.of(&checked.clause.body))
        });
        let mut program = Program { types: env.types.clone(), ..Program::default() };
        program.interop.sets = env.library_types("set").collect();
        program.interop.runtime_types =
            env.library_types(DICT).map(|id| (id, DICT.into())).collect();
        Lowerer {
            env,
            program,
            places: Vec::new(),
            time: Time::default(),
            current: Map::default(),
            callers: Map::default(),
            pending: Vec::new(),
            caller: None,
            instance: Instance::default(),
            labels,
            ticks: None,
        }
    }

    /// Commands must come in the order in which they were checked, and before any export.
    pub fn command(&mut self, Command { time, checked, action, fixities }: &'a Command) {
        self.advance(*time);
        let function = self.root(checked);
        self.program.commands.push(core::Command {
            function,
            action: action.clone(),
            fixities: fixities.clone(),
        });
    }

    /// Lowers a program by `lower`, and again with labels if it turns out that `show` needs them.
    pub fn with_labels_if_shown<T>(self, lower: impl Fn(Self) -> (Program, T)) -> (Program, T) {
        let (env, has_labels) = (self.env, self.labels);
        let (program, rest) = lower(self);
        let needs_labels = |ty: &Type| label::may_hold_function(&program.types, ty);
        if has_labels || !program.shown_types().iter().any(needs_labels) {
            return (program, rest);
        }
        lower(Lowerer { labels: true, ..Lowerer::new(env, std::iter::empty()) })
    }

    /// A command that writes a fixed text.
    pub fn text(&mut self, span: Span, text: &str) {
        let body = if text.is_empty() { Expr::nil(Type::char()) } else { Expr::Text(text.into()) };
        let (name, site, result) = (Name::from(""), self.site(&"".into(), span), Type::text());
        let function = core::Function {
            name,
            site,
            comment: "".into(),
            type_params: vec![],
            params: vec![],
            result,
            body,
        };
        let (function, action) = (self.add(span, function), core::Action::Write { file: None });
        self.program.commands.push(core::Command { function, action, fixities: Rc::new([]) });
    }

    pub fn finish(mut self) -> Program {
        let mut functions: Vec<_> =
            std::mem::take(&mut self.program.functions).into_iter().enumerate().collect();
        functions.sort_by_key(|(old, _)| self.places[*old]);
        let mut moved = vec![FunctionId(0); functions.len()];
        functions.iter().enumerate().for_each(|(new, (old, _))| moved[*old] = FunctionId(new));
        for (_, mut function) in functions {
            function.body.rewrite(&mut |expr| {
                if let Expr::Call { function, .. } = expr {
                    *function = moved[function.0];
                }
            });
            self.program.add(function);
        }
        let Program { commands, exports, .. } = &mut self.program;
        let roots = commands
            .iter_mut()
            .map(|command| &mut command.function)
            .chain(exports.iter_mut().map(|export| &mut export.function));
        roots.for_each(|function| *function = moved[function.0]);
        self.program
    }

    /// Retires the versions that the equations up to `time` have made stale.
    fn advance(&mut self, time: Time) {
        let mut stale = if self.callers.is_empty() {
            vec![]
        } else {
            self.env.changes[self.time.0..time.0].to_vec()
        };
        while let Some(function) = stale.pop() {
            self.current.swap_remove(&function);
            stale.extend(self.callers.swap_remove(&function).unwrap_or_default());
        }
        self.time = time;
    }

    /// A top-level expression, as a function of its Rust variables.
    fn root(&mut self, checked: &'a Checked) -> FunctionId {
        let Checked { clause, typing } = checked;
        let mut frame = Frame::new(self, "".into(), checked);
        let variables = clause.rust_variables.iter().zip(&typing.rust_variables);
        let params =
            variables.map(|(&local, ty)| Param::lazy(frame.variable(local, ty.clone()))).collect();
        let input = clause.input.map(|local| frame.variable(local, Type::text()));
        let mut body = frame.term(&clause.body);
        let site = self.site(&"".into(), clause.span);
        if let Some(input) = input {
            body = Expr::lazy_let(input, prim(Prim::Input, vec![], &site), body);
        }
        let (type_params, result) = (typing.params.clone(), typing.of(&clause.body).clone());
        let id = self.add(
            clause.span,
            core::Function {
                name: "".into(),
                site,
                comment: self.quotation(&[checked]),
                type_params,
                params,
                result,
                body,
            },
        );
        self.lower_pending();
        id
    }

    fn add(&mut self, place: Span, function: core::Function) -> FunctionId {
        self.places.push(place);
        self.program.add(function)
    }

    fn site(&self, function: &Name, span: Span) -> Rc<Site> {
        let file = self.env.sources.file(span.file);
        Rc::new(Site {
            function: function.clone(),
            file: file.name.as_str().into(),
            line: file.line(span.start),
        })
    }

    fn quotation(&self, clauses: &[&Checked]) -> core::Comment {
        let spans = clauses.iter().map(|Checked { clause, .. }| clause.span.to(clause.body.span));
        core::Comment { equations: self.env.sources.quote(spans).into(), note: "".into() }
    }

    /// Records that the code being lowered depends on what a function means now.
    fn mention(&mut self, function: FunctionRef) {
        let callers = self.callers.entry(function).or_default();
        callers.extend(self.caller.filter(|caller| callers.last() != Some(caller)));
    }

    /// The current version of a function. Until it is lowered, it has no equations.
    fn version(&mut self, id: FunctionRef, instance: &Instance) -> FunctionId {
        let mut known = self.current.get(&id).into_iter().flatten();
        if let Some(&(_, version)) = known.find(|(other, _)| other == instance) {
            return version;
        }
        let function = &self.env[id];
        let site = self.site(&function.name, function.span);
        let result = instance.apply(&function.declared().ty);
        let body = prim(Prim::Undefined(result.clone()), vec![], &site);
        let (name, type_params) = (function.name.clone(), function.scheme.params.clone());
        let version = self.add(
            function.span,
            core::Function {
                name,
                site,
                comment: "".into(),
                type_params,
                params: vec![],
                result,
                body,
            },
        );
        self.current.entry(id).or_default().push((instance.clone(), version));
        self.pending.push((id, instance.clone(), version));
        version
    }

    fn lower_pending(&mut self) {
        while let Some((id, instance, version)) = self.pending.pop() {
            (self.caller, self.instance) = (Some(id), instance);
            match self.env[id].body_at(self.time) {
                Body::Equations(equations) => self.equations(id, version, &equations),
                Body::Rust(position) => self.rust_function(id, version, position),
                Body::Undefined | Body::Primitive(_) | Body::Alias(..) => {}
            }
        }
        (self.caller, self.instance) = Default::default();
    }

    fn equations(&mut self, id: FunctionRef, version: FunctionId, equations: &[&'a Checked]) {
        let (env, table) = (self.env, Table::of_equations(equations.iter().copied()));
        let (arguments, result) =
            self.arrows(&self.instance.apply(&env[id].declared().ty), table.arity);
        let site = self.site(&env[id].name, equations[0].clause.span);
        let matcher = Matcher::new(&env.types, &table, &arguments, &result, site.clone());
        let unboxed = arguments
            .iter()
            .enumerate()
            .map(|(index, ty)| matcher.argument(index, env.components(ty)));
        let unboxed: Vec<Unboxed> = unboxed.collect();
        let params = unboxed.iter().flat_map(Unboxed::vars).cloned().map(Param::lazy).collect();
        let body = matcher.run(unboxed.clone(), self.ticks.is_some(), &mut |row, bindings| {
            let mut frame = Frame::new(self, env[id].name.clone(), equations[row]);
            frame.locals.extend(bindings);
            let body = frame.term(&equations[row].clause.body);
            self.tick(&env[id].name, equations[row], &unboxed, body)
        });
        self.program[version].comment = self.quotation(equations);
        let function = &mut self.program[version];
        (function.site, function.params, function.result, function.body) =
            (site, params, result, body);
        // A lambda has no work to share.
        if table.arity == 0 && !matches!(equations[0].clause.body.kind, TermKind::Lambda { .. }) {
            tie_constant(version, function);
        }
    }

    /// The first so many argument types of a function type, and what is left of it.
    fn arrows(&self, ty: &Type, count: usize) -> (Vec<Type>, Type) {
        let mut result = ty.clone();
        let mut take = |_| {
            let function = self.env.types.expose(&result);
            result = function.arguments()[1].clone();
            function.arguments()[0].clone()
        };
        let arguments = (0..count).map(&mut take).collect();
        (arguments, result)
    }
}

/// Where a constant's own equation names it, that is the value being made, as in `letrec`.
/// At another type it is another value.
fn tie_constant(id: FunctionId, constant: &mut core::Function) {
    let itself = Var::new(constant.name.clone(), constant.result.clone());
    let (own_types, mut is_recursive) = (constant.own_types(), false);
    constant.body.rewrite(&mut |expr| {
        if matches!(expr, Expr::Call { function, types, .. } if *function == id && *types == own_types) {
            *expr = Expr::from(&itself);
            is_recursive = true;
        }
    });
    if is_recursive {
        let body = Box::new(Expr::from(&itself));
        let bindings = vec![(itself, constant.body.take())];
        constant.body = Expr::LetRec { bindings, body, site: constant.site.clone() };
    }
}

fn prim(prim: Prim, args: Vec<Expr>, site: &Rc<Site>) -> Expr {
    Expr::Prim { prim, args, site: site.clone() }
}
