//! Types as they were written.

use hope_rt::internal::Level;

use super::{Fixities, levels, name};
use crate::front::hope::syntax::{Head, Type, TypeKind};

pub(super) fn text(ty: &Type, fixities: Fixities) -> String {
    let label = ty.label.as_ref().map(|label| format!("{} : ", label.name));
    label.unwrap_or_default() + &in_place(ty, Level::Lambda, fixities)
}

fn in_place(ty: &Type, place: Level, fixities: Fixities) -> String {
    let part = |ty, place| in_place(ty, place, fixities);
    let (level, text) = match &ty.kind {
        TypeKind::Mu(variable, body) => {
            (Level::Lambda, format!("mu {} => {}", variable.name, text(body, fixities)))
        }
        TypeKind::Named { name: head, args, tupled } => {
            let alone = name(&head.name, fixities);
            match (&args[..], tupled, fixities(&head.name).map(levels)) {
                ([], ..) => (Level::Atom, alone),
                ([left, right], true, Some((level, left_place, right_place)))
                    if left.label.is_none() =>
                {
                    let (left, right) = (part(left, left_place), part(right, right_place));
                    (level, format!("{left} {} {right}", head.name))
                }
                (_, true, _) => {
                    let args: Vec<String> = args.iter().map(|arg| text(arg, fixities)).collect();
                    (Level::Application, format!("{alone} ({})", args.join(", ")))
                }
                (_, false, _) => {
                    let apply = |text, arg| format!("{text} {}", part(arg, Level::Atom));
                    (Level::Application, args.iter().fold(alone, apply))
                }
            }
        }
    };
    if level < place { format!("({text})") } else { text }
}

pub(super) fn head(head: &Head, fixities: Fixities) -> String {
    let params: Vec<String> = head.params.iter().map(|param| name(&param.name, fixities)).collect();
    let (bare, alone) = (&head.name.name, name(&head.name.name, fixities));
    match (&params[..], head.tupled) {
        ([left, right], true) if fixities(bare).is_some() => format!("{left} {bare} {right}"),
        (_, true) => format!("{alone}({})", params.join(", ")),
        (_, false) => params.iter().fold(alone, |text, param| format!("{text} {param}")),
    }
}
