//! The primitive operations.

use std::rc::Rc;

use hope_rt::internal as runtime;

use super::super::assemble::Assembler;
use super::super::code::{Native, Op, Operand, slot};
use super::super::word::{Tag, Word};
use super::Translator;
use crate::core::{Expr, Label, Prim, Site};

impl Translator<'_, '_> {
    pub(super) fn prim(&mut self, prim: &Prim, args: &[Expr], site: &Rc<Site>) -> Operand {
        if let Prim::Describe(label, _) = prim {
            return self.describe(label, args);
        }
        let mut values = [Word::ZERO; 2];
        values.iter_mut().zip(args).for_each(|(value, arg)| *value = self.value(arg));
        let [left, right] = values;
        let native = match prim {
            Prim::Add => return self.out.compute(|to| Op::Add { to, left, right }),
            Prim::Subtract => return self.out.compute(|to| Op::Subtract { to, left, right }),
            Prim::Multiply => return self.out.compute(|to| Op::Multiply { to, left, right }),
            Prim::Divide => return self.divide(runtime::try_divide, values, site),
            Prim::Div => return self.divide(runtime::try_div, values, site),
            Prim::Mod => return self.divide(runtime::try_modulo, values, site),
            Prim::Int(operation) => {
                let (operation, right) = (*operation, values[args.len() - 1]);
                let (site, give_up) = (self.whole.site(site), self.give_up);
                return self.out.compute(|to| Op::Int {
                    to,
                    operation,
                    left,
                    right,
                    site,
                    give_up,
                });
            }
            Prim::ToInt => Native::ToInt,
            Prim::ToNum => Native::ToNum,
            Prim::Compare => return self.compare(values, false, site),
            Prim::Builtin(builtin, _) => return self.builtin(*builtin, values, site),
            Prim::Maths(name) => Native::Maths(maths(name)),
            Prim::Ord => Native::Ord,
            Prim::Chr => Native::Chr,
            Prim::NumToText => Native::NumToText,
            Prim::TextToNum => Native::TextToNum,
            Prim::Read => Native::Read,
            Prim::Input => Native::Input,
            Prim::Argv => Native::Argv,
            Prim::Error(_) => Native::Error,
            Prim::Undefined(_) => Native::Undefined,
            Prim::Test(_) | Prim::Cast(_) | Prim::Describe(..) | Prim::NoMatch(_) => {
                unreachable!("handled earlier")
            }
            _ => unreachable!("only a translation to Rust has {prim:?}"),
        };
        if matches!(native, Native::TextToNum | Native::Read | Native::Error) {
            let ignored = self.out.slots(1);
            self.out.call(ignored, self.whole.code.routines.evaluate_text, vec![left]);
        }
        let site = self.whole.site(site);
        self.out.compute(|to| Op::Native { to, native, args: values, site })
    }

    fn divide(
        &mut self,
        how: fn(f64, f64) -> Option<f64>,
        [left, right]: [Operand; 2],
        site: &Rc<Site>,
    ) -> Operand {
        let site = self.whole.site(site);
        self.out.compute(|to| Op::Divide { to, left, right, how, site })
    }

    pub(super) fn text(&mut self, text: &Rc<str>) -> Operand {
        let args = [Word(self.whole.strings.insert_full(text.clone()).0 as u64), Word::ZERO];
        let site = self.out.site;
        self.out.compute(|to| Op::Native { to, native: Native::Text, args, site })
    }

    /// A closure that holds the function and the values shown, and passes its argument on.
    fn describe(&mut self, label: &Rc<Label>, args: &[Expr]) -> Operand {
        let mut fields = vec![self.value(&args[0])];
        fields.extend(self.delay_all(&args[1..]));
        let mut wrapper = Assembler::new(1 + fields.len(), self.out.site);
        wrapper.block.label = Some(label.clone());
        wrapper.push(Op::TailApply { function: slot(1), arg: slot(0) });
        let id = self.whole.code.new_block();
        wrapper.finish(&mut self.whole.code, id);
        self.allocate(Tag::Function, id, fields)
    }
}

/// A function of one number ignores the second.
fn maths(name: &str) -> fn(f64, f64) -> f64 {
    match name {
        "abs" => |x, _| x.abs(),
        "acos" => |x, _| x.acos(),
        "acosh" => |x, _| x.acosh(),
        "asin" => |x, _| x.asin(),
        "asinh" => |x, _| x.asinh(),
        "atan" => |x, _| x.atan(),
        "atan2" => f64::atan2,
        "atanh" => |x, _| x.atanh(),
        "ceil" => |x, _| x.ceil(),
        "cos" => |x, _| x.cos(),
        "cosh" => |x, _| x.cosh(),
        "erf" => |x, _| runtime::erf(x),
        "erfc" => |x, _| runtime::erfc(x),
        "exp" => |x, _| x.exp(),
        "floor" => |x, _| x.floor(),
        "hypot" => f64::hypot,
        "log" => |x, _| x.ln(),
        "log10" => |x, _| x.log10(),
        "pow" => f64::powf,
        "sin" => |x, _| x.sin(),
        "sinh" => |x, _| x.sinh(),
        "sqrt" => |x, _| x.sqrt(),
        "tan" => |x, _| x.tan(),
        "tanh" => |x, _| x.tanh(),
        _ => unreachable!("Standard has no function `{name}`"),
    }
}
