//! Core's expressions.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{ConstructorId, FunctionId, Param, Prim, Site, Type};
use crate::base::Name;

#[derive(Debug, Clone)]
pub(crate) enum Expr {
    Var(Var),
    Num(f64),
    Int(i64),
    Char(char),
    /// A string, as a `list char`.
    Text(Rc<str>),
    /// `items[0] :: items[1] :: ... :: tail`. It keeps a long list from being a deep tree.
    List {
        items: Vec<Expr>,
        tail: Box<Expr>,
    },
    /// A constructor with its fields. `types` are the arguments of its type.
    Construct {
        constructor: ConstructorId,
        types: Vec<Type>,
        fields: Vec<Expr>,
    },
    /// A call, with an argument for each parameter. A constant has none, and is evaluated at each call.
    Call {
        function: FunctionId,
        types: Vec<Type>,
        args: Vec<Expr>,
    },
    /// A call that lacks its last arguments. It exists only inside the optimiser.
    Partial {
        function: FunctionId,
        types: Vec<Type>,
        args: Vec<Expr>,
    },
    /// A primitive, which evaluates its arguments from left to right, and reports a failure at `site`.
    Prim {
        prim: Prim,
        args: Vec<Expr>,
        site: Rc<Site>,
    },
    Lambda {
        param: Var,
        body: Box<Expr>,
    },
    Apply {
        function: Box<Expr>,
        arg: Box<Expr>,
    },
    /// A binding that is not recursive. A strict one evaluates `value` before `body`.
    Let {
        var: Var,
        strict: bool,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    LetRec {
        bindings: Vec<(Var, Expr)>,
        body: Box<Expr>,
        site: Rc<Site>,
    },
    /// Evaluates `subject` and takes its arm. The arms cover every value, and `Any` comes last.
    Case {
        subject: Box<Expr>,
        arms: Vec<Arm>,
    },
    /// Code that several branches of `body` share. The label has the type of the whole.
    Join {
        label: Var,
        params: Vec<Param>,
        shared: Box<Expr>,
        body: Box<Expr>,
    },
    /// A jump to a `Join`, in tail position of its body: under `Let`, `LetRec`, `Case` and `Join`.
    Jump {
        label: Var,
        args: Vec<Expr>,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Arm {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Debug, Clone)]
pub(crate) enum Pattern {
    /// One variable for each field.
    Constructor(ConstructorId, Vec<Var>),
    Char(char),
    Any,
}

/// A local variable. It equals only its own clones, whatever its name, and is bound just once in a
/// whole program, so nothing is ever captured or hidden.
#[derive(Debug, Clone)]
pub(crate) struct Var(Rc<Binder>);

#[derive(Debug)]
struct Binder {
    name: Name,
    /// The name of a variable that this one has replaced, if it had none of its own.
    inherited: OnceCell<Name>,
    ty: Type,
}

impl Var {
    /// A new variable. The name is a hint for the emitter, and is empty if the source has none.
    pub fn new(name: impl Into<Name>, ty: Type) -> Var {
        Var(Rc::new(Binder { name: name.into(), inherited: OnceCell::new(), ty }))
    }

    pub fn name(&self) -> &Name {
        self.0.inherited.get().unwrap_or(&self.0.name)
    }

    /// Takes the name of a variable that it stands in for, unless it has one.
    pub fn inherit_name(&self, from: &Var) {
        self.suggest_name(from.name())
    }

    /// Takes this name, unless it has one.
    pub fn suggest_name(&self, name: &Name) {
        if self.name().is_empty() && !name.is_empty() {
            self.0.inherited.get_or_init(|| name.clone());
        }
    }

    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// Another variable with the same name and type.
    pub fn twin(&self) -> Var {
        Var::new(self.name().clone(), self.ty().clone())
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl From<&Var> for Expr {
    fn from(var: &Var) -> Expr {
        Expr::Var(var.clone())
    }
}

impl Expr {
    pub fn bool(truth: bool) -> Expr {
        let constructor = if truth { ConstructorId::TRUE } else { ConstructorId::FALSE };
        Expr::Construct { constructor, types: vec![], fields: vec![] }
    }

    pub fn nil(element: Type) -> Expr {
        Expr::Construct { constructor: ConstructorId::NIL, types: vec![element], fields: vec![] }
    }

    pub fn lambda(param: Var, body: Expr) -> Expr {
        Expr::Lambda { param, body: Box::new(body) }
    }

    pub fn apply(function: Expr, arg: Expr) -> Expr {
        Expr::Apply { function: Box::new(function), arg: Box::new(arg) }
    }

    pub fn lazy_let(var: Var, value: Expr, body: Expr) -> Expr {
        Expr::Let { var, strict: false, value: Box::new(value), body: Box::new(body) }
    }

    pub fn strict_let(var: Var, value: Expr, body: Expr) -> Expr {
        Expr::Let { var, strict: true, value: Box::new(value), body: Box::new(body) }
    }

    pub fn case(subject: Expr, arms: Vec<Arm>) -> Expr {
        Expr::Case { subject: Box::new(subject), arms }
    }

    pub fn if_else(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let arm = |truth, body| Arm { pattern: Pattern::Constructor(truth, vec![]), body };
        Expr::case(
            condition,
            vec![arm(ConstructorId::TRUE, then), arm(ConstructorId::FALSE, otherwise)],
        )
    }

    /// The left (0) or right (1) half of a pair whose halves have the given types.
    pub fn half(pair: Expr, types: &[Type], side: usize) -> Expr {
        let halves: Vec<Var> = types.iter().map(|ty| Var::new("", ty.clone())).collect();
        let body = Expr::from(&halves[side]);
        let pattern = Pattern::Constructor(ConstructorId::PAIR, halves);
        Expr::case(pair, vec![Arm { pattern, body }])
    }
}

impl Pattern {
    pub fn vars(&self) -> &[Var] {
        match self {
            Pattern::Constructor(_, vars) => vars,
            Pattern::Char(_) | Pattern::Any => &[],
        }
    }
}
