//! The primitives of the library's modules `text`, `io`, `array` and `strict`.

use std::rc::Rc;

use super::super::code::{BlockId, Native, Op, Operand, slot};
use super::Translator;
use crate::core::{Builtin, Site};

impl Translator<'_, '_> {
    /// `args` are evaluated as far as their outermost constructors.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        args: [Operand; 2],
        site: &Rc<Site>,
    ) -> Operand {
        let (routines, [first, second]) = (&self.whole.code.routines, args);
        let text = routines.evaluate_text;
        let (native, first_evaluates) = match builtin {
            Builtin::Show => return self.routine(routines.show, first),
            Builtin::EvaluateAll => return self.routine(routines.evaluate_all, first),
            Builtin::EvaluateTuple => return self.routine(routines.evaluate_tuple, first),
            Builtin::Fixed => (Native::Fixed, None),
            Builtin::UpperLetter => (Native::UpperLetter, None),
            Builtin::LowerWord => (Native::LowerWord, Some((text, first))),
            Builtin::OpenFile => (Native::OpenFile, Some((text, second))),
            Builtin::Variable => (Native::Variable, Some((text, first))),
            Builtin::PrintTrace => (Native::PrintTrace, Some((text, first))),
            Builtin::ArrayOf => (Native::ArrayOf, Some((routines.evaluate_cells, first))),
            Builtin::Elements => (Native::Elements, None),
            Builtin::ArraySize => (Native::ArraySize, None),
            Builtin::At => (Native::At, None),
        };
        if let Some((routine, list)) = first_evaluates {
            self.routine(routine, list);
        }
        let site = self.whole.site(site);
        let result = self.out.compute(|to| Op::Native { to, native, args, site });
        if builtin == Builtin::At { self.force(result) } else { result }
    }

    fn routine(&mut self, routine: BlockId, arg: Operand) -> Operand {
        let to = self.out.slots(1);
        self.out.call(to, routine, vec![arg]);
        slot(to)
    }
}
