//! What a document defines, in order.

use super::index::bare;
use super::replay::{Replay, Step, left_side};
use super::{Class, Document};
use crate::base::source::{Loader, Span};
use crate::base::{Dialect, Name, Set};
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
    let (mut replay, mut top) = (Replay::new(document, loader), Vec::<Symbol>::new());
    let (mut in_module, mut listed) = (false, Set::default());
    while let Some(step) = replay.next() {
        let tokens = replay.tokens(step.span);
        let keyword = tokens.first().and_then(Token::reserved);
        if keyword == Some("module") && replay.dialect == Dialect::Hope1980 {
            let name = tokens.get(1).and_then(|it| Some((it.name()?.clone(), it.span)));
            let ident = name.map(|(name, span)| Ident { name, span });
            let module = ident.and_then(|it| symbol(&replay, &it, Class::Module, step.span));
            in_module = module.is_some();
            top.extend(module);
            continue;
        }
        match top.last_mut().filter(|_| in_module) {
            Some(module) => {
                module.span = module.span.to(step.span);
                add(&replay, &step, &tokens, &mut module.children, &mut listed);
            }
            None => add(&replay, &step, &tokens, &mut top, &mut listed),
        }
        in_module &= keyword != Some("end");
    }
    top
}

fn add(
    replay: &Replay,
    step: &Step,
    tokens: &[Token],
    symbols: &mut Vec<Symbol>,
    functions: &mut Set<Name>,
) {
    let Some(statement) = replay.parse(step, tokens) else { return };
    let whole = |ident: &Ident, class| symbol(replay, ident, class, step.span);
    match &statement.kind {
        StatementKind::Abstype(heads) => {
            symbols.extend(heads.iter().filter_map(|head| whole(&head.name, Class::Type)));
        }
        StatementKind::Synonym(head, _) => symbols.extend(whole(&head.name, Class::Type)),
        StatementKind::Data(head, alternatives) => {
            let children = alternatives.iter().filter_map(|it| match &it.kind {
                TypeKind::Named { name, .. } => symbol(replay, name, Class::Constructor, it.span),
                TypeKind::Mu(..) => None,
            });
            let children = children.collect();
            symbols.extend(whole(&head.name, Class::Type).map(|it| Symbol { children, ..it }));
        }
        StatementKind::Dec(names, ty) => {
            let lines = replay.env().sources.text(ty.span).lines();
            let code = lines.flat_map(|line| line.split('!').next());
            let detail = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
            let declared = names.iter().filter_map(|name| whole(name, Class::Function));
            symbols.extend(declared.map(|it| Symbol { detail: Some(detail.clone()), ..it }));
            functions.extend(names.iter().map(|ident| ident.name.clone()));
        }
        StatementKind::Equation { left, .. } => {
            let (head, _) = left_side(left);
            let Some(name) = head.name().cloned() else { return };
            if let Some(last) = symbols.last_mut().filter(|last| last.name == name) {
                last.span = last.span.to(step.span);
            } else if functions.insert(name.clone()) {
                symbols.extend(whole(&Ident { name, span: head.span }, Class::Function));
            }
        }
        _ => {}
    }
}

fn symbol(replay: &Replay, ident: &Ident, class: Class, span: Span) -> Option<Symbol> {
    let name_span = bare(&replay.env().sources, &ident.name, ident.span)?;
    let (name, children) = (ident.name.clone(), Vec::new());
    Some(Symbol { name, class, detail: None, name_span, span, children })
}
