//! Core as text, for `--emit core` and for tests.
//!
//! `let!` and `!x` are strict, `f<a, ..>` is a partial call, and a number after a dot tells apart
//! things of one name.

use std::fmt::Write;

use super::{
    Comparison, Expr, FunctionId, Param, Pattern, Prim, Program, Type, TypeId, Types, Var,
};
use crate::base::{Map, Name};

#[cfg(any(test, feature = "cli"))]
pub(crate) fn print(program: &Program) -> String {
    let names = function_names(program);
    let functions: Vec<String> = program.ids().map(|id| definition(program, &names, id)).collect();
    functions.join("\n")
}

pub(super) fn function(program: &Program, id: FunctionId) -> String {
    definition(program, &function_names(program), id)
}

fn function_names(program: &Program) -> Vec<String> {
    let mut counts = Map::default();
    program.functions.iter().map(|function| numbered(&mut counts, &function.name)).collect()
}

fn numbered(counts: &mut Map<Name, usize>, name: &Name) -> String {
    let count = counts.entry(name.clone()).or_default();
    *count += 1;
    match (&**name, *count) {
        ("", count) => format!("_{count}"),
        (name, 1) => name.to_owned(),
        (name, count) => format!("{name}.{count}"),
    }
}

fn definition(program: &Program, functions: &[String], id: FunctionId) -> String {
    let function = &program[id];
    let mut printer = Printer { program, functions, vars: Map::default(), counts: Map::default() };
    let show = |of| ty(&program.types, &function.type_params, of);
    let param = |param| format!("{}: {}", printer.param(param), show(Param::ty(param)));
    let params = function.params.iter().map(param).collect::<Vec<_>>().join(", ");
    let body = printer.expr(&function.body, 1);
    format!("{}({params}): {} =\n  {body}\n", functions[id.0], show(&function.result))
}

pub(super) fn ty(types: &Types, params: &[Name], of: &Type) -> String {
    let show = |argument: &Type| match argument.arguments() {
        [] => ty(types, params, argument),
        _ => format!("({})", ty(types, params, argument)),
    };
    match of {
        Type::Param(index) => params.get(*index).map_or(format!("?{index}"), Name::to_string),
        Type::Named(id @ (TypeId::PAIR | TypeId::FUNCTION), sides) => {
            format!("{} {} {}", show(&sides[0]), types[*id].name, show(&sides[1]))
        }
        Type::Named(id, arguments) => {
            let name = &types[*id].name;
            let name = if name.is_empty() { format!("mu{}", id.0) } else { name.to_string() };
            arguments.iter().fold(name, |text, argument| text + " " + &show(argument))
        }
    }
}

struct Printer<'a> {
    program: &'a Program,
    functions: &'a [String],
    vars: Map<Var, String>,
    counts: Map<Name, usize>,
}

impl Printer<'_> {
    fn expr(&mut self, expr: &Expr, depth: usize) -> String {
        let line = new_line(depth);
        match expr {
            Expr::Var(var) => self.var(var),
            Expr::Num(number) => number.to_string(),
            Expr::Int(number) => number.to_string(),
            Expr::Char(character) => format!("{character:?}"),
            Expr::Text(text) => format!("{text:?}"),
            Expr::List { items, tail } => {
                format!("[{} | {}]", self.list(items, depth), self.expr(tail, depth + 1))
            }
            Expr::Construct { constructor, fields, .. } => {
                let name = &self.program.types.constructor(*constructor).name;
                applied(name, self.list(fields, depth))
            }
            Expr::Call { function, args, .. } => {
                format!("{}({})", self.functions[function.0], self.list(args, depth))
            }
            Expr::Partial { function, args, .. } => {
                format!("{}<{}..>", self.functions[function.0], self.list(args, depth))
            }
            Expr::Prim { prim: Prim::IsText(text), args, .. } => {
                format!("is_text({}, {text:?})", self.list(args, depth))
            }
            Expr::Prim { prim, args, .. } => applied(prim_name(prim), self.list(args, depth)),
            Expr::Lambda { param, body } => {
                format!("(\\{} => {})", self.var(param), self.expr(body, depth + 1))
            }
            Expr::Apply { function, arg } => {
                format!("apply({}, {})", self.expr(function, depth + 1), self.expr(arg, depth + 1))
            }
            Expr::Let { var, strict, value, body } => {
                let keyword = if *strict { "let!" } else { "let" };
                self.binding(keyword, var, value, depth) + &self.expr(body, depth)
            }
            Expr::LetRec { bindings, body, .. } => {
                let binding = |(var, value): &(Var, Expr)| self.binding("rec", var, value, depth);
                bindings.iter().map(binding).collect::<String>() + &self.expr(body, depth)
            }
            Expr::Case { subject, arms } => {
                let mut text = format!("case {}", self.expr(subject, depth + 2));
                for arm in arms {
                    let pattern = self.pattern(&arm.pattern);
                    let _ = write!(text, "{line}| {pattern} =>{}", self.indented(&arm.body, depth));
                }
                text
            }
            Expr::Join { label, params, shared, body } => {
                let params: Vec<String> = params.iter().map(|param| self.param(param)).collect();
                let head = format!("join {}({}) =", self.var(label), params.join(", "));
                format!("{head}{}{line}{}", self.indented(shared, depth), self.expr(body, depth))
            }
            Expr::Jump { label, args } => {
                format!("jump {}({})", self.var(label), self.list(args, depth))
            }
        }
    }

    fn binding(&mut self, keyword: &str, var: &Var, value: &Expr, depth: usize) -> String {
        format!("{keyword} {} ={}{}", self.var(var), self.indented(value, depth), new_line(depth))
    }

    fn indented(&mut self, expr: &Expr, depth: usize) -> String {
        let text = self.expr(expr, depth + 1);
        let gap = if text.contains('\n') { new_line(depth + 1) } else { " ".to_owned() };
        gap + &text
    }

    fn list(&mut self, exprs: &[Expr], depth: usize) -> String {
        exprs.iter().map(|expr| self.expr(expr, depth + 1)).collect::<Vec<_>>().join(", ")
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Constructor(constructor, vars) => {
                let vars: Vec<String> = vars.iter().map(|var| self.var(var)).collect();
                applied(&self.program.types.constructor(*constructor).name, vars.join(", "))
            }
            Pattern::Char(character) => format!("{character:?}"),
            Pattern::Any => "_".to_owned(),
        }
    }

    fn param(&mut self, param: &Param) -> String {
        let mark = if param.is_strict() { "!" } else { "" };
        format!("{mark}{}", self.var(&param.var))
    }

    fn var(&mut self, var: &Var) -> String {
        self.vars
            .entry(var.clone())
            .or_insert_with(|| numbered(&mut self.counts, var.name()))
            .clone()
    }
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth))
}

fn applied(name: &str, args: String) -> String {
    match (name, args.is_empty()) {
        (_, true) => name.to_owned(),
        (",", false) => format!("({args})"),
        (_, false) => format!("{name}({args})"),
    }
}

fn prim_name(prim: &Prim) -> &'static str {
    match prim {
        Prim::Add => "+",
        Prim::Subtract => "-",
        Prim::Multiply => "*",
        Prim::Divide => "/",
        Prim::Div => "div",
        Prim::Mod => "mod",
        Prim::Maths(name) => name,
        Prim::Int(operation) => operation.name(),
        Prim::ToInt => "to_int",
        Prim::ToNum => "to_num",
        Prim::Compare => "compare",
        Prim::Test(Comparison::Equal) => "=",
        Prim::Test(Comparison::NotEqual) => "/=",
        Prim::Test(Comparison::Less) => "<",
        Prim::Test(Comparison::AtMost) => "=<",
        Prim::Test(Comparison::Greater) => ">",
        Prim::Test(Comparison::AtLeast) => ">=",
        Prim::Ord => "ord",
        Prim::Chr => "chr",
        Prim::NumToText => "num2str",
        Prim::TextToNum => "str2num",
        Prim::Read => "read",
        Prim::Input => "input",
        Prim::Argv => "argv",
        Prim::Builtin(builtin, _) => builtin.name(),
        Prim::Error(_) => "error",
        Prim::NoMatch(_) => "no_match",
        Prim::Undefined(_) => "undefined",
        Prim::Describe(..) => "describe",
        Prim::Rust { .. } => "rust",
        Prim::Cast(_) => "cast",
        Prim::Wrapper(_) => "wrapper",
        Prim::IsText(_) => "is_text",
        Prim::Constant(_) => "constant",
    }
}
