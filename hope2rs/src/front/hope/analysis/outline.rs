//! What a document defines, in order.

use super::index::bare;
use super::pass::Pass;
use super::{Class, Document};
use crate::base::source::{Loader, Span};
use crate::base::{Dialect, Name, Set};
use crate::front::hope::Step;
use crate::front::hope::syntax::{Ident, StatementKind, Token, TypeKind};

pub(crate) struct Symbol {
    pub name: Name,
    pub class: Class,
    /// A function's type, as written.
    pub detail: Option<String>,
    pub name_span: Span,
    /// The whole definition, with the equations that follow it.
    pub span: Span,
    /// A type's constructors, or a module's definitions.
    pub children: Vec<Symbol>,
}

pub(crate) fn outline(document: &Document, loader: &mut dyn Loader) -> Vec<Symbol> {
    let (mut pass, mut top) = (Pass::new(document, loader), Vec::<Symbol>::new());
    let (mut in_module, mut listed) = (false, Set::default());
    while let Some(step) = pass.next() {
        let keyword = step.tokens.first().and_then(Token::reserved);
        if keyword == Some("module") && pass.dialect == Dialect::Hope1980 {
            let name = step.tokens.get(1).and_then(Token::ident);
            let module = name.and_then(|name| symbol(&pass, &name, Class::Module, step.span));
            in_module = module.is_some();
            top.extend(module);
            continue;
        }
        match top.last_mut().filter(|_| in_module) {
            Some(module) => {
                module.span = module.span.to(step.span);
                add(&pass, &step, &mut module.children, &mut listed);
            }
            None => add(&pass, &step, &mut top, &mut listed),
        }
        in_module &= keyword != Some("end");
    }
    top
}

fn add(pass: &Pass, step: &Step, symbols: &mut Vec<Symbol>, functions: &mut Set<Name>) {
    let Some(statement) = pass.repaired(step) else { return };
    let whole = |ident: &Ident, class| symbol(pass, ident, class, step.span);
    match &statement.kind {
        StatementKind::Abstype(heads) => {
            symbols.extend(heads.iter().filter_map(|head| whole(&head.name, Class::Type)));
        }
        StatementKind::Synonym(head, _) => symbols.extend(whole(&head.name, Class::Type)),
        StatementKind::Data(head, alternatives) => {
            let children = alternatives.iter().filter_map(|written| match &written.kind {
                TypeKind::Named { name, .. } => {
                    symbol(pass, name, Class::Constructor, written.span)
                }
                TypeKind::Mu(..) => None,
            });
            let children = children.collect();
            symbols
                .extend(whole(&head.name, Class::Type).map(|symbol| Symbol { children, ..symbol }));
        }
        StatementKind::Dec(names, ty) => {
            let lines = pass.env().sources.text(ty.span).lines();
            let code = lines.flat_map(|line| line.split('!').next());
            let detail = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
            let declared = names.iter().filter_map(|name| whole(name, Class::Function));
            symbols
                .extend(declared.map(|symbol| Symbol { detail: Some(detail.clone()), ..symbol }));
            functions.extend(names.iter().map(|ident| ident.name.clone()));
        }
        StatementKind::Equation { left, .. } => {
            let (Some(head), _) = left.left_side() else { return };
            if let Some(last) = symbols.last_mut().filter(|last| last.name == head.name) {
                last.span = last.span.to(step.span);
            } else if functions.insert(head.name.clone()) {
                symbols.extend(whole(&head, Class::Function));
            }
        }
        _ => {}
    }
}

fn symbol(pass: &Pass, ident: &Ident, class: Class, span: Span) -> Option<Symbol> {
    let name_span = bare(&pass.env().sources, &ident.name, ident.span)?;
    let (name, children) = (ident.name.clone(), Vec::new());
    Some(Symbol { name, class, detail: None, name_span, span, children })
}
