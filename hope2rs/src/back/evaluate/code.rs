//! The machine's instructions.
//!
//! Each function, lambda and thunk is a *block*, which runs in a frame of numbered slots. On entry
//! the first slots hold its arguments, and then the variables that it has captured. An *operand* is
//! a word that is either a value or the number of a slot. Jumps only go forwards.

use std::ops::Range;
use std::rc::Rc;

use super::heap::Header;
use super::word::{Tag, Word};
use crate::base::{Fixity, Name};
use crate::core::{Comparison, ConstructorId, IntOp, Label, Site, Types};

pub(super) type Slot = u32;
pub(super) type Operand = Word;
/// A place in `Code::ops`. While a block is being built, it is the number of a label.
pub(super) type Target = u32;
pub(super) type BlockId = u32;
/// A place in `Code::places`.
pub(super) type SiteId = u32;

/// The site that stands for the place of the command.
pub(super) const NO_SITE: SiteId = 0;

#[derive(Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    /// For each instruction. Only one that waits for a value has any.
    pub live: Vec<Live>,
    /// For each instruction, the equation that it belongs to.
    pub sites: Vec<SiteId>,
    /// The program's functions come first, at their own numbers.
    pub blocks: Vec<Block>,
    /// The instructions of each of the program's functions, with its lambdas and thunks.
    pub extents: Vec<Range<usize>>,
    /// String literals.
    pub strings: Vec<Rc<str>>,
    pub places: Vec<Option<Rc<Site>>>,
    pub types: Types,
    /// The operators where the command stands.
    pub fixities: Rc<[(Name, Fixity)]>,
    pub constructors: Vec<ConstructorId>,
    pub routines: Routines,
    /// The blocks of the constants that are evaluated only once.
    pub shared: Vec<BlockId>,
}

/// The slots that a waiting frame will read once its value has come.
#[derive(Clone, Default)]
pub(super) struct Live {
    pub needed: Box<[Slot]>,
    /// Those that only a message would read. They must keep nothing large alive.
    pub shown: Box<[Slot]>,
}

/// What some patterns are matched against.
pub(super) struct Match {
    /// `None` for the patterns of a lambda or a `let`.
    pub function: Option<Name>,
    /// The components of each curried argument.
    pub arguments: Vec<Vec<Operand>>,
}

#[derive(Clone, Default)]
pub(super) struct Block {
    pub start: Target,
    /// How many slots are filled on entry.
    pub inputs: u32,
    pub slots: u32,
    pub site: SiteId,
    /// It defines a recursive value, so it takes the blame for an infinite loop.
    pub is_knot: bool,
    /// How its closures print. The values shown are their fields after the first.
    pub label: Option<Rc<Label>>,
}

/// The blocks that every program has.
#[derive(Default)]
pub(super) struct Routines {
    /// Evaluates its argument, and stops the machine.
    pub evaluate: BlockId,
    pub compare: BlockId,
    /// By number of fields. Compares those of two values, which are its arguments.
    pub compare_fields: Vec<BlockId>,
    pub evaluate_text: BlockId,
    /// The thunk for the rest of a literal.
    pub more_text: BlockId,
    /// The thunk for the rest of a file.
    pub more_characters: BlockId,
    /// Evaluates the cells of a list, but not its elements.
    pub evaluate_cells: BlockId,
    /// Evaluates a value and, if it is a tuple, each part.
    pub evaluate_tuple: BlockId,
    pub evaluate_all: BlockId,
    pub show: BlockId,
    /// The thunk for the elements of an array, from a position on.
    pub more_elements: BlockId,
    pub compare_arrays: BlockId,
    pub dict: Option<DictRoutines>,
}

/// What makes the library's `dict` compare and print by its entries.
#[derive(Clone, Copy)]
pub(super) struct DictRoutines {
    /// The number of the constructor of an empty one. That of a branch comes next.
    pub tip: u32,
    /// The thunk for the entries of a `dict`, followed by a list.
    pub entries: BlockId,
    pub compare: BlockId,
}

/// Where a call puts its result, and where the frame of the callee starts.
#[derive(Clone, Copy)]
pub(super) struct Wait {
    pub to: Slot,
    pub top: Slot,
}

/// The operands of arithmetic, tests and `Native`, and all subjects, are already evaluated.
pub(super) enum Op {
    Move {
        to: Slot,
        from: Operand,
    },
    /// Replaces a thunk by its value.
    Force(Wait),
    Allocate {
        to: Slot,
        tag: Tag,
        header: Header,
        fields: Box<[Operand]>,
    },
    /// The address of an object that is about to be allocated, `offset` words on.
    Foresee {
        to: Slot,
        tag: Tag,
        offset: u32,
    },
    /// The thunk of a shared constant.
    Shared {
        to: Slot,
        index: u32,
    },
    Field {
        to: Slot,
        of: Slot,
        index: u32,
    },

    Add {
        to: Slot,
        left: Operand,
        right: Operand,
    },
    Subtract {
        to: Slot,
        left: Operand,
        right: Operand,
    },
    Multiply {
        to: Slot,
        left: Operand,
        right: Operand,
    },
    /// `/`, `div` or `mod`.
    Divide {
        to: Slot,
        left: Operand,
        right: Operand,
        how: fn(f64, f64) -> Option<f64>,
        site: SiteId,
    },
    Int {
        to: Slot,
        operation: IntOp,
        left: Operand,
        right: Operand,
        site: SiteId,
        /// Where a speculation goes on if there is no result.
        give_up: Option<Target>,
    },
    Native {
        to: Slot,
        native: Native,
        args: [Operand; 2],
        site: SiteId,
    },

    Jump(Target),
    /// Jumps unless the slot is evaluated. It starts no evaluation.
    UnlessReady {
        slot: Slot,
        target: Target,
    },
    /// Jumps unless the test holds of two numbers.
    UnlessNumbers {
        test: Comparison,
        left: Operand,
        right: Operand,
        target: Target,
    },
    /// Jumps unless the two are the same character, or constructor without fields.
    UnlessSame {
        left: Operand,
        right: Operand,
        target: Target,
    },
    /// If both are numbers, characters or constants, stores their relation and jumps.
    TryCompare {
        /// Whether it is for one of the six operators, to which a NaN on either side is the greater.
        is_test: bool,
        to: Slot,
        left: Operand,
        right: Operand,
        target: Target,
    },
    /// Jumps by constructor, counted from `first`, and copies the fields to the slots from `fields`.
    /// The last target also serves every constructor outside the table.
    Switch {
        subject: Slot,
        first: u32,
        fields: Slot,
        targets: Box<[Target]>,
    },
    /// The heart of `Routines::compare`, on slots 0 and 1.
    CompareOutermost,
    /// Stops the machine, so that the runtime can go through the value in slot 0, and then returns
    /// what that gives.
    Inspect(Inspection),

    Call {
        wait: Wait,
        block: BlockId,
        args: Box<[Operand]>,
    },
    /// The arguments are stored in order, so none may read a slot that an earlier one changes.
    TailCall {
        block: BlockId,
        args: Box<[Operand]>,
    },
    Apply {
        wait: Wait,
        function: Operand,
        arg: Operand,
    },
    TailApply {
        function: Operand,
        arg: Operand,
    },
    /// Evaluates the operand too, if it needs it.
    Return(Operand),
    Stop,

    /// Comes before a tail call, so that an error can still name the caller.
    Leave(SiteId),
    /// Fails with `no match found`.
    Mismatch(Box<Match>, SiteId),
    /// Prints a step of a trace, with the text of its equation.
    Trace(Box<Match>, Box<str>),
}

/// Why the runtime goes through a value.
#[derive(Clone, Copy)]
pub(super) enum Inspection {
    Show,
    Evaluate,
}

/// The operations that are too rare to have an instruction each.
#[derive(Clone, Copy)]
pub(super) enum Native {
    Maths(fn(f64, f64) -> f64),
    /// Checks that a comparison met no function.
    Relation,
    ToInt,
    ToNum,
    Ord,
    Chr,
    NumToText,
    TextToNum,
    Argv,
    Error,
    Undefined,
    Read,
    Input,
    Fixed,
    UpperLetter,
    LowerWord,
    OpenFile,
    Variable,
    PrintTrace,
    ArrayOf,
    ArraySize,
    /// Gives an element that may be unevaluated.
    At,
    /// From an array and a position.
    Elements,
    IsPair,
    /// From a reader and a site.
    Characters,
    /// From a place in `Code::strings` and an offset.
    Text,
}

pub(super) fn slot(slot: Slot) -> Operand {
    Word::new(Tag::Slot, slot)
}

impl Code {
    /// The operators, as the printer takes them.
    pub fn operators(&self) -> Vec<(&str, Fixity)> {
        self.fixities.iter().map(|(name, fixity)| (&**name, *fixity)).collect()
    }
}

impl Op {
    pub fn targets_mut(&mut self) -> &mut [Target] {
        match self {
            Op::Jump(target)
            | Op::UnlessReady { target, .. }
            | Op::UnlessNumbers { target, .. }
            | Op::UnlessSame { target, .. }
            | Op::TryCompare { target, .. } => std::slice::from_mut(target),
            Op::Int { give_up, .. } => give_up.as_mut_slice(),
            Op::Switch { targets, .. } => targets,
            _ => &mut [],
        }
    }
}
