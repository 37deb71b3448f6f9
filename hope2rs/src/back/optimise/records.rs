//! Opens an evaluated record where it is bound, so that a selection costs what a pattern would.
//!
//! ```text
//! find(!node, k) = ... find(node.left, k) ...      =>      case node of Node(left, right) => ... find(left, k) ...
//! ```
//!
//! A thunk then holds only the fields that it reads, and a walk down them can borrow.

use crate::base::Map;
use crate::core::{Arm, ConstructorId, Expr, Param, Pattern, Program, Types, Var};

pub(super) fn open_evaluated_records(program: &mut Program) {
    let types = &program.types;
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| match expr {
            Expr::Let { var, strict: true, body, .. } => open(types, var, body),
            Expr::Join { params, shared, .. } => {
                Param::strict_vars(params).for_each(|var| open(types, var, shared))
            }
            _ => {}
        });
        Param::strict_vars(&function.params).for_each(|var| open(types, var, &mut function.body));
    }
}

fn open(types: &Types, record: &Var, scope: &mut Expr) {
    let Some(owner) = record.ty().head() else { return };
    let [only] = types[owner].constructors() else { return };
    let is_selection =
        |expr: &Expr| matches!(expr, Expr::Case { subject, .. } if subject.is_var(record));
    if only.labels.is_empty() || is_selection(scope) || !scope.any(is_selection) {
        return;
    }
    let constructor = ConstructorId { owner, index: 0 };
    let fields = only.labels.iter().zip(types.field_types(constructor, record.ty().arguments()));
    let fields: Vec<Var> = fields.map(|(label, ty)| Var::new(label.name.clone(), ty)).collect();
    let mut names = Map::default();
    scope.rewrite(&mut |expr| {
        if is_selection(expr)
            && let Expr::Case { arms, .. } = expr
        {
            names.extend(arms[0].pattern.vars().iter().cloned().zip(fields.iter().cloned()));
            *expr = arms[0].body.take();
        }
    });
    scope.substitute(&names);
    let arm = Arm { pattern: Pattern::Constructor(constructor, fields), body: scope.take() };
    *scope = Expr::case(record.into(), vec![arm]);
}
