//! A-normal form, only as far as a line needs it: an operand that makes a call too wide gets a name.
//!
//! ```text
//! plus(                                        let f = ready(times(ready(d(f.clone())), g.clone()));
//!     ready(times(ready(d(f.clone())), ...     let g = ready(times(f, ready(d(g))));
//!     ready(times(f, ready(d(g)))),       =>   plus(f, g)
//! )
//! ```
//!
//! This works on the finished Rust, so it changes no decision about cells or ownership.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Writer;
use crate::back::emit::code::{Code, Operand};
use crate::back::emit::rewrap::{COLUMNS, INDENT};
use crate::back::emit::statements::{Local, Statement};
use crate::base::Set;
use crate::core::{Expr, Var};

/// An operand no wider than this reads better in place than under a name.
const NARROW: usize = 24;
/// The least room that is worth aiming for. In deeper code the lines are simply broken.
const LEAST_ROOM: usize = 48;

impl Writer<'_> {
    /// What is left of `code`, once `out` has the `let`s. It starts `margin` columns into its line.
    pub(super) fn fit(&self, code: Code, margin: usize, out: &mut Vec<Statement>) -> Code {
        if !self.cx.is_for_readers() || code.operands().is_empty() {
            return code;
        }
        let mut taken = Set::default();
        identifiers(code.to_token_stream(), &mut taken);
        self.name_operands(code, margin, &mut taken.into_iter().map(Local::new).collect(), out)
    }

    fn name_operands(
        &self,
        code: Code,
        margin: usize,
        taken: &mut Vec<Local>,
        out: &mut Vec<Statement>,
    ) -> Code {
        let room = COLUMNS.saturating_sub(INDENT * self.depth + margin).max(LEAST_ROOM);
        let mut operands = code.operands().to_vec();
        let chosen = self.keep_order(&operands, widest(&code, room));
        if chosen.is_empty() {
            return code;
        }
        for at in chosen {
            let local = self.first_free(&operands[at].hints, taken);
            taken.push(local.clone());
            let margin = "let  = ;".len() + local.name().to_string().len();
            let value = std::mem::replace(&mut operands[at].code, Code::atom(quote!(#local)));
            let value = self.name_operands(value, margin, taken, out);
            out.push(Statement::Let { locals: vec![local], ty: None, value });
        }
        code.with_operands(operands)
    }

    fn first_free(&self, hints: &[String], taken: &[Local]) -> Local {
        let locals = hints.iter().map(|hint| self.new_local(hint, taken));
        let is_awkward = |local: &Local| {
            local.name().to_string().contains(|it: char| it.is_ascii_digit() || it == '#')
        };
        locals.min_by_key(is_awkward).expect("only an operand with a hint is chosen")
    }

    /// What to call an operand that is passed for this variable.
    pub(super) fn hints(&self, var: &Var, operand: &Expr) -> Vec<String> {
        let program = self.cx.program;
        let constructor = match operand {
            Expr::Construct { constructor, .. } if !constructor.owner.is_built_in() => {
                Some(program.types.constructor(*constructor).name.to_string())
            }
            _ => None,
        };
        let own = Some(var.name().to_string());
        let by_type = self.cx.name_hint(&Var::new("", program.type_of(operand))).to_owned();
        let result = operand.callee().map(|(id, _)| format!("{}_result", program[id].owner()));
        let is_word = |name: &String| name.len() > 1 && name.starts_with(char::is_alphabetic);
        let own = own.filter(|name| name.starts_with(char::is_alphabetic));
        own.into_iter()
            .chain(constructor.filter(is_word))
            .chain([by_type])
            .chain(result.filter(is_word))
            .collect()
    }

    /// Adds the operands that must not be overtaken. If one is too small to name, nothing overtakes it.
    fn keep_order(&self, operands: &[Operand], mut chosen: Vec<usize>) -> Vec<usize> {
        let variables = |operand: &Operand| {
            let mut names = Set::default();
            identifiers(operand.code.to_token_stream(), &mut names);
            names.retain(|name| self.locals.contains(name));
            names
        };
        let variables: Vec<Set<Ident>> = operands.iter().map(variables).collect();
        let depends = |earlier: usize, later: usize| {
            let shares = !variables[earlier].is_disjoint(&variables[later]);
            let [earlier, later] = [earlier, later].map(|at| &operands[at]);
            !earlier.code.is_name() && (shares || earlier.works && later.works)
        };
        let mut can_move = Vec::new();
        for (at, operand) in operands.iter().enumerate() {
            let is_free = (0..at).all(|earlier| can_move[earlier] || !depends(earlier, at));
            can_move.push(is_free && operand.can_be_named() && operand.code.width() > NARROW / 2);
        }
        chosen.retain(|&at| can_move[at]);
        for at in (0..operands.len()).rev() {
            if !chosen.contains(&at) && chosen.iter().any(|&it| it > at && depends(at, it)) {
                chosen.push(at);
            }
        }
        chosen.sort();
        chosen
    }
}

/// The fewest operands whose names would bring a call within `room`.
fn widest(code: &Code, room: usize) -> Vec<usize> {
    let (operands, mut width) = (code.operands(), code.width());
    let mut order: Vec<usize> = (0..operands.len()).collect();
    // A last operand that needs several lines anyway can have them in place.
    let is_long = operands.last().is_some_and(|last| last.code.width() + NARROW / 2 > room);
    let in_place = |opening: usize| {
        opening < room || operands[..operands.len() - 1].iter().any(|it| it.code.width() > NARROW)
    };
    if let Some(opening) = code.opening().filter(|&opening| is_long && in_place(opening)) {
        width = opening;
        order.pop();
    }
    order.retain(|&at| operands[at].can_be_named() && operands[at].code.width() > NARROW);
    order.sort_by_key(|&at| operands[at].code.width());
    let mut chosen = Vec::new();
    while let Some(at) = order.pop().filter(|_| width > room) {
        width = (width + operands[at].hints[0].len()).saturating_sub(operands[at].code.width());
        chosen.push(at);
    }
    chosen
}

fn identifiers(tokens: TokenStream, found: &mut Set<Ident>) {
    for token in tokens {
        match token {
            TokenTree::Ident(name) => _ = found.insert(name),
            TokenTree::Group(group) => identifiers(group.stream(), found),
            _ => {}
        }
    }
}
