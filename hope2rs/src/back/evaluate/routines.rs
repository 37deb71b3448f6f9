//! The built-in operations that evaluate as they go. They are blocks like any other, so that their
//! recursion is on the machine's stack too.

use super::assemble::Assembler;
use super::code::{
    BlockId, Code, DictRoutines, Inspection, NO_SITE, Native, Op, Operand, Routines, slot,
};
use super::heap::Header;
use super::word::constructors::{CONS, EQUAL, NIL, PAIR};
use super::word::{Tag, Word};
use crate::base::Set;

/// `widths` holds the number of fields of each constructor. `tip` is the first constructor of the
/// library's `dict`, if the program has that.
pub(super) fn add(code: &mut Code, widths: Set<usize>, tip: Option<u32>) {
    let evaluate = routine(code, 1, |block, _| {
        block.force(0);
        block.push(Op::Stop);
    });
    let compare = routine(code, 2, |block, _| {
        block.force(0);
        block.force(1);
        block.push(Op::CompareOutermost);
    });
    let mut compare_fields = vec![0; widths.iter().max().map_or(0, |widest| widest + 1)];
    for width in widths.into_iter().filter(|&width| width > 0) {
        compare_fields[width] =
            routine(code, 2 * width, |block, _| compare_in_turn(block, compare, width as u32));
    }
    let [evaluate_text, evaluate_cells] = [true, false].map(|with_elements| {
        routine(code, 1, |block, itself| evaluate_list(block, itself, with_elements))
    });
    let evaluate_tuple = routine(code, 1, evaluate_tuple);
    let [show, evaluate_all] = [Inspection::Show, Inspection::Evaluate]
        .map(|inspection| routine(code, 1, |block, _| block.push(Op::Inspect(inspection))));
    let rests = [Native::Text, Native::Characters, Native::Elements];
    let [more_text, more_characters, more_elements] = rests.map(|native| {
        routine(code, 2, |block, _| {
            let args = [slot(0), slot(1)];
            let list = block.compute(|to| Op::Native { to, native, args, site: NO_SITE });
            block.push(Op::Return(list));
        })
    });
    // Compares two values as the lists that a routine makes of them, with this second argument.
    let compare_as_lists = |code: &mut Code, listing: BlockId, second: Word| {
        routine(code, 2, |block, _| {
            let lists = [0, 1].map(|at| allocate(block, Tag::Thunk, listing, [slot(at), second]));
            block.tail_call(compare, lists.into());
        })
    };
    let compare_arrays = compare_as_lists(code, more_elements, Word::ZERO);
    let dict = tip.map(|tip| {
        let entries = routine(code, 2, |block, itself| entries_onto(block, itself, tip));
        DictRoutines { tip, entries, compare: compare_as_lists(code, entries, Word::NIL) }
    });
    code.routines = Routines {
        evaluate,
        compare,
        compare_fields,
        evaluate_text,
        more_text,
        more_characters,
        evaluate_cells,
        evaluate_tuple,
        evaluate_all,
        show,
        more_elements,
        compare_arrays,
        dict,
    };
}

/// The entries of a `dict` in order, and then a list.
fn entries_onto(block: &mut Assembler, itself: BlockId, first: u32) {
    let (tip, branch) = (block.label(), block.label());
    block.force(0);
    let fields = block.slots(5);
    block.push(Op::Switch { subject: 0, first, fields, targets: [tip, branch].into() });
    block.place(tip);
    block.push(Op::Return(slot(1)));
    block.place(branch);
    let [lesser, key, value, greater] = [1, 2, 3, 4].map(|at| slot(fields + at));
    let entry = allocate(block, Tag::Data, PAIR, [key, value]);
    let rest = allocate(block, Tag::Thunk, itself, [greater, slot(1)]);
    let later = allocate(block, Tag::Data, CONS, [entry, rest]);
    block.tail_call(itself, vec![lesser, later]);
}

fn allocate(block: &mut Assembler, tag: Tag, code: u32, fields: [Operand; 2]) -> Operand {
    block.compute(|to| Op::Allocate {
        to,
        tag,
        header: Header::new(2, code),
        fields: fields.into(),
    })
}

fn routine(code: &mut Code, inputs: usize, write: impl FnOnce(&mut Assembler, BlockId)) -> BlockId {
    let (id, mut block) = (code.new_block(), Assembler::new(inputs, NO_SITE));
    write(&mut block, id);
    block.finish(code, id);
    id
}

/// The last comparison is a tail call, so comparing lists takes no stack.
fn compare_in_turn(block: &mut Assembler, compare: BlockId, width: u32) {
    let (relation, target) = (block.slots(1), block.label());
    let fields = |index| vec![slot(index), slot(width + index)];
    for index in 0..width - 1 {
        block.call(relation, compare, fields(index));
        let (left, right) = (slot(relation), Word::new(Tag::Constant, EQUAL));
        block.push(Op::UnlessSame { left, right, target });
    }
    block.tail_call(compare, fields(width - 1));
    block.place(target);
    block.push(Op::Return(slot(relation)));
}

fn evaluate_list(block: &mut Assembler, itself: BlockId, with_elements: bool) {
    let (nil, cons) = (block.label(), block.label());
    block.force(0);
    let fields = block.slots(2);
    block.push(Op::Switch { subject: 0, first: NIL, fields, targets: [nil, cons].into() });
    block.place(nil);
    block.push(Op::Return(Word::NIL));
    block.place(cons);
    if with_elements {
        block.force(fields);
    }
    block.tail_call(itself, vec![slot(fields + 1)]);
}

fn evaluate_tuple(block: &mut Assembler, itself: BlockId) {
    block.force(0);
    let (args, target) = ([slot(0), Word::ZERO], block.label());
    let is_pair =
        block.compute(|to| Op::Native { to, native: Native::IsPair, args, site: NO_SITE });
    block.push(Op::UnlessSame { left: is_pair, right: Word::TRUE, target });
    let [left, right] = [0, 1].map(|index| block.compute(|to| Op::Field { to, of: 0, index }));
    let ignored = block.slots(1);
    block.call(ignored, itself, vec![left]);
    block.tail_call(itself, vec![right]);
    block.place(target);
    block.push(Op::Return(Word::TRUE));
}
