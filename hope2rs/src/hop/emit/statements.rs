//! Variables, blocks and loops.
//!
//! A cell whose address is taken is a `mut` variable of the whole function, since it stays valid
//! that long. Its address is `&raw mut`, and it is assigned only through that, so no reference and
//! no direct write ever invalidates a pointer to it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{Namespace, name_for, snake_case};
use super::operators::term;
use super::{Emitter, tuple};
use crate::hop::cells::{Block, Cell, CellId, Expr, Header, Operation, Routine, Statement};
use crate::hop::program::FunctionKind;

pub(super) struct Body {
    pub parameters: Vec<TokenStream>,
    pub block: TokenStream,
    pub is_unsafe: bool,
}

impl Emitter<'_> {
    pub(super) fn body(&mut self, Routine { cells, parameters, block }: &Routine) -> Body {
        let (variables, scope) = (vec![None; cells.len()], Namespace::default());
        let mut writer = Writer { emitter: self, cells, variables, scope, is_unsafe: false };
        let parameters = parameters.iter().map(|&cell| {
            let (pattern, ty) = (writer.declare(cell, false), writer.type_of(cell));
            quote!(#pattern: #ty)
        });
        let (parameters, mut tokens) = (parameters.collect(), TokenStream::new());
        for cell in (0..cells.len()).filter(|&it| cells[it].is_addressed && cells[it].is_nested) {
            let (pattern, ty) = (writer.declare(cell, false), writer.type_of(cell));
            let zeroed = writer.unsafe_runtime("zeroed");
            tokens.extend(quote!(let #pattern: #ty = #zeroed();));
        }
        tokens.extend(writer.block(block));
        Body { parameters, block: tokens, is_unsafe: writer.is_unsafe }
    }
}

/// Writes one body.
pub(super) struct Writer<'w, 'a> {
    pub emitter: &'w mut Emitter<'a>,
    pub cells: &'w [Cell],
    /// For each cell that has been declared.
    pub variables: Vec<Option<Ident>>,
    scope: Namespace,
    pub is_unsafe: bool,
}

impl Writer<'_, '_> {
    /// Its statements, and then its results as a final expression.
    fn block(&mut self, block: &Block) -> TokenStream {
        self.scoped(|writer| {
            let (statements, last) = block.split_last(writer.cells);
            let statements = writer.statements(statements);
            let results = match last {
                Some(last) => writer.value(last),
                None if block.results.is_empty() => TokenStream::new(),
                None => tuple(block.results.iter().map(|it| writer.inferred(it)).collect()),
            };
            quote!(#statements #results)
        })
    }

    fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Loop { carried, header, body } => self.repeat(carried, header, body),
            Statement::If { cells, .. } if cells.is_empty() => self.value(statement),
            Statement::If { cells, .. } => {
                let value = self.value(statement);
                self.set(cells, value, true)
            }
            Statement::Let(cells, value) => {
                let is_call = matches!(value, Expr::Apply(apply)
                    if matches!(apply.operation, Operation::Call(FunctionKind::Defined, _)));
                let value = self.expr(value);
                if cells.is_empty() || is_call && cells.iter().all(|&it| self.cells[it].uses == 0) {
                    return quote!(#value;);
                }
                self.set(cells, value, false)
            }
        }
    }

    /// What a statement gives its cells, in a place where Rust knows the type.
    fn value(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(_, value) => self.inferred(value),
            Statement::If { test, then, otherwise, .. } => {
                let (test, then) = (self.expr(test), self.block(then));
                let is_chain = otherwise.is_else_if(self.cells);
                match self.block(otherwise) {
                    otherwise if otherwise.is_empty() => quote!(if #test { #then }),
                    otherwise if is_chain => quote!(if #test { #then } else #otherwise),
                    otherwise => quote!(if #test { #then } else { #otherwise }),
                }
            }
            Statement::Loop { .. } => unreachable!("a loop has no value"),
        }
    }

    fn repeat(&mut self, carried: &[(CellId, Expr)], header: &Header, body: &Block) -> TokenStream {
        let mut before = TokenStream::new();
        for ((cell, first), next) in carried.iter().zip(&body.results) {
            let value = self.expr(first);
            if self.variables[*cell].is_some() {
                before.extend(self.assign(*cell, value));
            } else {
                let pattern = self.declare(*cell, next.cell() != Some(*cell));
                before.extend(quote!(let #pattern = #value;));
            }
        }
        if let Header::While { test, survivors } = header {
            for &cell in test.statements.iter().flat_map(Statement::cells) {
                if survivors.contains(&cell)
                    && self.variables[cell].is_none()
                    && self.cells[cell].uses > 0
                {
                    let (pattern, ty) = (self.declare(cell, true), self.type_of(cell));
                    before.extend(quote!(let #pattern: #ty;));
                }
            }
        }
        let cells: Vec<CellId> = carried.iter().map(|(cell, _)| *cell).collect();
        self.scoped(|writer| {
            let (head, start) = writer.header(header);
            let pass = writer.pass(&cells, body);
            quote!(#before #head { #start #pass })
        })
    }

    /// What comes before a loop's brace, and just after it.
    fn header(&mut self, header: &Header) -> (TokenStream, TokenStream) {
        match header {
            Header::For { counter, from, to } => {
                let (from, to) = (self.inferred(from), self.expr(to));
                let (pattern, store) = self.receive(*counter);
                (quote!(for #pattern in #from..#to), store)
            }
            Header::While { test, .. } if test.statements.is_empty() => {
                let test = self.expr(&test.results[0]);
                (quote!(while #test), TokenStream::new())
            }
            Header::While { test, .. } => {
                let statements = self.statements(&test.statements);
                let test = term(self.expr(&test.results[0]));
                (quote!(loop), quote!(#statements if !#test { break; }))
            }
        }
    }

    /// A loop's body, and then the assignment of its results, all at once, to the carried cells.
    fn pass(&mut self, carried: &[CellId], body: &Block) -> TokenStream {
        if let (statements, Some(last)) = body.split_last(self.cells)
            && !carried.is_empty()
        {
            let (mut tokens, value) = (self.statements(statements), self.value(last));
            tokens.extend(self.set(carried, value, true));
            return tokens;
        }
        let mut tokens = self.statements(&body.statements);
        let changes =
            carried.iter().zip(&body.results).filter(|(it, next)| next.cell() != Some(**it));
        let (cells, values): (Vec<CellId>, Vec<&Expr>) = changes.unzip();
        let is_needed_later = |(place, &cell): (usize, &CellId)| {
            values[place + 1..]
                .iter()
                .any(|later| self.cells[cell].is_addressed || later.reads(cell))
        };
        let is_parallel = cells.iter().enumerate().any(is_needed_later);
        let values: Vec<_> = values.iter().map(|value| self.inferred(value)).collect();
        if is_parallel {
            tokens.extend(self.set(&cells, tuple(values), true));
        } else {
            tokens.extend(cells.iter().zip(values).map(|(&cell, value)| self.assign(cell, value)));
        }
        tokens
    }

    /// Gives the cells a value, and declares those that are new.
    fn set(&mut self, cells: &[CellId], value: TokenStream, needs_type: bool) -> TokenStream {
        let plain = |&cell: &CellId| {
            self.variables[cell].as_ref().filter(|_| !self.cells[cell].is_addressed)
        };
        if let &[cell] = cells
            && self.variables[cell].is_some()
        {
            return self.assign(cell, value);
        } else if let Some(variables) = cells.iter().map(plain).collect::<Option<Vec<_>>>() {
            return quote!((#(#variables),*) = #value;);
        }
        let ty = needs_type.then(|| tuple(cells.iter().map(|&it| self.type_of(it)).collect()));
        let (patterns, stores): (_, TokenStream) = cells.iter().map(|&it| self.receive(it)).unzip();
        let (pattern, ty) = (tuple(patterns), ty.map(|ty| quote!(: #ty)));
        quote!(let #pattern #ty = #value; #stores)
    }

    /// A pattern for a cell's value and, if the cell is declared already, the store into it.
    fn receive(&mut self, cell: CellId) -> (TokenStream, TokenStream) {
        if self.variables[cell].is_none() {
            return (self.declare(cell, false), TokenStream::new());
        }
        let next = self.fresh("next");
        (quote!(#next), self.assign(cell, quote!(#next)))
    }

    fn assign(&mut self, cell: CellId, value: TokenStream) -> TokenStream {
        let write = self.cells[cell].is_addressed.then(|| self.unsafe_runtime("write"));
        let variable = &self.variables[cell];
        match write {
            Some(write) => quote!(#write(&raw mut #variable, #value);),
            None => quote!(#variable = #value;),
        }
    }

    /// Gives a cell its variable, and returns the pattern that binds it.
    fn declare(&mut self, cell: CellId, is_assigned: bool) -> TokenStream {
        let Cell { ty, name, is_addressed, uses, .. } = &self.cells[cell];
        if *uses == 0 {
            return quote!(_);
        }
        let stem = name.as_deref().map_or_else(|| name_for(self.emitter.program, ty), snake_case);
        let (variable, is_mutable) = (self.fresh(&stem), is_assigned || *is_addressed);
        self.variables[cell] = Some(variable.clone());
        if is_mutable { quote!(mut #variable) } else { quote!(#variable) }
    }

    fn fresh(&mut self, stem: &str) -> Ident {
        self.scope.fresh_beside(stem, &self.emitter.names.values[self.emitter.module])
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = self.scope.len();
        let tokens = write(self);
        self.scope.truncate(outer);
        tokens
    }

    fn type_of(&mut self, cell: CellId) -> TokenStream {
        self.emitter.ty(&self.cells[cell].ty)
    }

    pub fn unsafe_runtime(&mut self, name: &'static str) -> TokenStream {
        self.is_unsafe = true;
        self.emitter.runtime(name)
    }
}
