//! Runs instructions. Hope's recursion uses the machine's own stacks, and none of Rust's.

use std::rc::Rc;

use hope_rt::internal::{Order, at_least, greater};

use super::code::{
    BlockId, Code, Inspection, NO_SITE, Native, Op, Operand, SiteId, Slot, Target, Wait,
};
use super::failure::Outcome;
use super::heap::{Header, Heap, State};
use super::pause::PATIENCE;
use super::profile::Profiler;
use super::trace::Tracer;
use super::word::{Tag, Word, constructors};
use super::{Host, Settings};
use crate::core::Comparison;

/// In `Frame::thunk`.
pub(super) const NO_THUNK: u32 = 0;
/// The relation of two values whose comparison has reached a function.
pub(super) const FUNCTIONS: Word = Word::new(Tag::Constant, u32::MAX);

pub(super) struct Machine {
    pub code: Rc<Code>,
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub heap: Heap,
    /// The slots of all frames.
    pub slots: Vec<Word>,
    pub waiting: Vec<Frame>,
    /// The values that are held from outside. The shared constants come first.
    pub roots: Vec<Word>,
    pub patience: u32,
    /// The text of the value being shown, which the next pause will print.
    pub unsent: String,
    pub has_sent: bool,
    pub tracer: Option<Tracer>,
    pub profiler: Option<Profiler>,
}

/// Why the machine has stopped running.
pub(super) enum Halt {
    Evaluated(Word),
    /// It waits for the runtime to go through a value. The slots from `base` on are free meanwhile.
    Inspect {
        inspection: Inspection,
        value: Word,
        base: usize,
    },
}

/// A block that waits for a value.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The instruction after the one that waits.
    pub resume: Target,
    pub base: u32,
    pub to: Slot,
    /// The address of the thunk that gets the value too.
    pub thunk: u32,
    /// The last of the user's functions to hand the work on with a tail call.
    pub tail_caller: SiteId,
}

impl Machine {
    pub fn new(code: Rc<Code>, host: Rc<dyn Host>, settings: &Settings) -> Machine {
        let mut heap = Heap::new(settings.heap_limit);
        let roots = code.shared.iter().map(|&block| suspend(&mut heap, block)).collect();
        Machine {
            code,
            settings: settings.clone(),
            host,
            heap,
            slots: vec![Word::ZERO; 256],
            waiting: Vec::with_capacity(64),
            roots,
            patience: PATIENCE,
            unsent: String::new(),
            has_sent: false,
            tracer: None,
            profiler: None,
        }
    }

    /// Evaluates to the outermost constructor, in the slots from `base` on. Every other word must
    /// be in `roots` or a waiting frame meanwhile. After a failure the machine is of no more use.
    pub fn evaluate(&mut self, word: Word, base: usize) -> Outcome<Halt> {
        let code = self.code.clone();
        room(&mut self.slots, base, 1)[0] = word;
        let start = self.enter(&code, code.routines.evaluate, base)?;
        self.run_from(&code, start, base)
    }

    /// Goes on from an inspection, with its result.
    pub fn resume(&mut self, result: Word) -> Outcome<Halt> {
        let (code, (next, base)) = (self.code.clone(), self.give(result));
        self.run_from(&code, next, base)
    }

    fn run_from(&mut self, code: &Code, next: usize, base: usize) -> Outcome<Halt> {
        match self.tracer.is_some() || self.profiler.is_some() {
            true => self.run::<true>(code, next, base),
            false => self.run::<false>(code, next, base),
        }
    }

    /// The loop is compiled twice, so that only a trace or a profile pays for being watched.
    fn run<const IS_WATCHED: bool>(
        &mut self,
        code: &Code,
        mut next: usize,
        mut base: usize,
    ) -> Outcome<Halt> {
        loop {
            if IS_WATCHED {
                self.note_returns();
                self.count(code, next);
            }
            let op = &code.ops[next];
            next += 1;
            let frame = &mut self.slots[base..];
            let number = |operand| read(frame, operand).number();
            let value = match *op {
                Op::Move { to, from } => (to, read(frame, from)),
                Op::Allocate { to, tag, header, ref fields } => {
                    let fields = fields.iter().map(|&field| read(frame, field));
                    (to, self.heap.allocate(tag, header, fields))
                }
                Op::Foresee { to, tag, offset } => (to, Word::new(tag, self.heap.end() + offset)),
                Op::Shared { to, index } => (to, self.roots[index as usize]),
                Op::Field { to, of, index } => {
                    (to, self.heap.fields(frame[of as usize])[index as usize])
                }
                Op::Add { to, left, right } => {
                    (to, Word::from_number(number(left) + number(right)))
                }
                Op::Subtract { to, left, right } => {
                    (to, Word::from_number(number(left) - number(right)))
                }
                Op::Multiply { to, left, right } => {
                    (to, Word::from_number(number(left) * number(right)))
                }
                Op::Divide { to, left, right, how, site } => match how(number(left), number(right))
                {
                    Some(result) => (to, Word::from_number(result)),
                    None => return Err(self.error("attempt to divide by zero", site)),
                },
                Op::Int { to, operation, left, right, site, give_up } => {
                    let [left, right] = [left, right].map(|arg| self.heap.int(read(frame, arg)));
                    match (operation.apply(left, right), give_up) {
                        (Ok(result), _) => (to, self.heap.new_int(result)),
                        (Err(fault), None) => return Err(self.error(fault.message(), site)),
                        (Err(_), Some(target)) => {
                            next = target as usize;
                            continue;
                        }
                    }
                }
                Op::Native { to, native, args, site } => {
                    let args = args.map(|arg| read(frame, arg));
                    let site =
                        if let Native::Characters = native { args[1].payload() } else { site };
                    let result = self.native(code, native, args, site);
                    (to, result.map_err(|stop| self.failure(stop, site))?)
                }

                Op::Jump(target) => {
                    next = target as usize;
                    continue;
                }
                Op::UnlessReady { slot, target } => {
                    let word = self.heap.resolve(frame[slot as usize]);
                    if word.is(Tag::Thunk) {
                        next = target as usize;
                    }
                    (slot, word)
                }
                Op::UnlessNumbers { test, left, right, target } => {
                    if !holds(test, number(left), number(right)) {
                        next = target as usize;
                    }
                    continue;
                }
                Op::UnlessSame { left, right, target } => {
                    if read(frame, left) != read(frame, right) {
                        next = target as usize;
                    }
                    continue;
                }
                Op::TryCompare { is_test, to, left, right, target } => {
                    let (left, right) = (read(frame, left), read(frame, right));
                    if left.is_address() || right.is_address() {
                        continue;
                    }
                    next = target as usize;
                    let has_nan =
                        left.is_number() && (left.number().is_nan() || right.number().is_nan());
                    (
                        to,
                        if is_test && has_nan {
                            relation(Order::Greater)
                        } else {
                            compare_small(left, right)
                        },
                    )
                }
                Op::Switch { subject, first, fields, ref targets } => {
                    let subject = frame[subject as usize];
                    let arm = self.heap.constructor(subject).wrapping_sub(first) as usize;
                    next = targets[arm.min(targets.len() - 1)] as usize;
                    if subject.is(Tag::Data) {
                        copy(self.heap.fields(subject), &mut frame[fields as usize..]);
                    }
                    continue;
                }

                Op::Force(wait) => {
                    let word = self.heap.resolve(frame[wait.to as usize]);
                    if word.is(Tag::Thunk) {
                        base = self.wait(wait, next, base, word.payload());
                        next = self.enter_thunk(code, word, base)?;
                        continue;
                    }
                    (wait.to, word)
                }
                Op::Call { wait, block, ref args } => {
                    store(args, frame, wait.top as usize);
                    base = self.wait(wait, next, base, NO_THUNK);
                    next = self.enter(code, block, base)?;
                    continue;
                }
                Op::TailCall { block, ref args } => {
                    store(args, frame, 0);
                    next = self.enter(code, block, base)?;
                    continue;
                }
                Op::Apply { wait, function, arg } => {
                    let (function, arg) = (read(frame, function), read(frame, arg));
                    base = self.wait(wait, next, base, NO_THUNK);
                    next = self.apply(code, function, arg, base)?;
                    continue;
                }
                Op::TailApply { function, arg } => {
                    let (function, arg) = (read(frame, function), read(frame, arg));
                    next = self.apply(code, function, arg, base)?;
                    continue;
                }
                Op::Return(value) => {
                    let value = self.heap.resolve(read(frame, value));
                    if value.is(Tag::Thunk) {
                        next = self.enter_thunk_last(code, value, base)?;
                    } else {
                        (next, base) = self.give(value);
                    }
                    continue;
                }
                Op::CompareOutermost => {
                    (next, base) = self.compare_outermost(code, base)?;
                    continue;
                }
                Op::Inspect(inspection) => {
                    return Ok(Halt::Inspect { inspection, value: frame[0], base });
                }
                Op::Stop => return Ok(Halt::Evaluated(frame[0])),

                Op::Leave(site) => {
                    self.innermost().tail_caller = site;
                    continue;
                }
                Op::Mismatch(ref given, site) => return Err(self.mismatch(given, base, site)),
                Op::Trace(ref given, ref equation) => {
                    self.trace(given, equation, base)?;
                    continue;
                }
            };
            self.slots[base + value.0 as usize] = value.1;
        }
    }

    /// Returns the base of the callee's frame.
    #[inline(always)]
    fn wait(&mut self, wait: Wait, resume: usize, base: usize, thunk: u32) -> usize {
        self.waiting.push(Frame {
            resume: resume as Target,
            base: base as u32,
            to: wait.to,
            thunk,
            tail_caller: NO_SITE,
        });
        base + wait.top as usize
    }

    #[inline(always)]
    fn innermost(&mut self) -> &mut Frame {
        self.waiting.last_mut().expect("`evaluate` waits below every block")
    }

    /// Hands a value to the innermost waiting frame. Returns its next instruction and its base.
    #[inline(always)]
    fn give(&mut self, value: Word) -> (usize, usize) {
        let frame = self.waiting.pop().expect("`evaluate` waits below every block");
        if frame.thunk != NO_THUNK {
            self.heap.update(Word::new(Tag::Thunk, frame.thunk), value);
        }
        self.slots[(frame.base + frame.to) as usize] = value;
        (frame.resume as usize, frame.base as usize)
    }

    #[inline(always)]
    fn apply(&mut self, code: &Code, function: Word, arg: Word, base: usize) -> Outcome<usize> {
        let (block, captured) = (self.heap.header(function).code(), self.heap.fields(function));
        let frame = room(&mut self.slots, base, 1 + captured.len());
        frame[0] = arg;
        copy(captured, &mut frame[1..]);
        self.enter(code, block, base)
    }

    #[inline(always)]
    fn enter_thunk(&mut self, code: &Code, thunk: Word, base: usize) -> Outcome<usize> {
        let block = self.open_thunk(thunk, base)?;
        self.heap.start(thunk);
        self.enter(code, block, base)
    }

    /// A thunk in tail position needs no frame. If another is being evaluated, both will have the
    /// same value, so this one can just point to that.
    fn enter_thunk_last(&mut self, code: &Code, thunk: Word, base: usize) -> Outcome<usize> {
        let block = self.open_thunk(thunk, base)?;
        match self.innermost().thunk {
            NO_THUNK => {
                self.innermost().thunk = thunk.payload();
                self.heap.start(thunk);
            }
            running => self.heap.update(thunk, Word::new(Tag::Thunk, running)),
        }
        self.enter(code, block, base)
    }

    #[inline(always)]
    fn open_thunk(&mut self, thunk: Word, base: usize) -> Outcome<BlockId> {
        let header = self.heap.header(thunk);
        if header.state() == State::Running {
            return Err(self.infinite_loop(header.code()));
        }
        copy(self.heap.fields(thunk), room(&mut self.slots, base, header.fields()));
        Ok(header.code())
    }

    fn compare_outermost(&mut self, code: &Code, base: usize) -> Outcome<(usize, usize)> {
        let (left, right) = (self.slots[base], self.slots[base + 1]);
        if left.is(Tag::Function) {
            return Ok(self.give(FUNCTIONS));
        }
        if !left.is_address() && !right.is_address() {
            return Ok(self.give(compare_small(left, right)));
        }
        if self.heap.is_int(left) {
            return Ok(self.give(relation(Order::of(self.heap.int(left), self.heap.int(right)))));
        }
        let order = Order::of(self.heap.constructor(left), self.heap.constructor(right));
        if order != Order::Equal {
            return Ok(self.give(relation(order)));
        }
        if self.is_array(left) {
            return Ok((self.enter(code, code.routines.compare_arrays, base)?, base));
        }
        if let Some(dict) =
            code.routines.dict.filter(|dict| self.heap.constructor(left) == dict.tip + 1)
        {
            return Ok((self.enter(code, dict.compare, base)?, base));
        }
        let (left, right) = (self.heap.fields(left), self.heap.fields(right));
        let frame = room(&mut self.slots, base, 2 * left.len());
        copy(left, frame);
        copy(right, &mut frame[left.len()..]);
        Ok((self.enter(code, code.routines.compare_fields[left.len()], base)?, base))
    }

    /// Returns the first instruction of a block whose inputs are in place. Every loop passes here,
    /// and few slots are live, so this is where the machine pauses.
    #[inline(always)]
    fn enter(&mut self, code: &Code, id: BlockId, base: usize) -> Outcome<usize> {
        let block = &code.blocks[id as usize];
        room(&mut self.slots, base, block.slots as usize);
        self.patience -= 1;
        if self.patience == 0 || self.heap.is_full() {
            self.pause(code, id, base)?;
        }
        Ok(block.start as usize)
    }
}

/// A thunk for a function without parameters.
pub(super) fn suspend(heap: &mut Heap, block: BlockId) -> Word {
    heap.allocate(Tag::Thunk, Header::new(1, block), [Word::ZERO].into_iter())
}

#[inline(always)]
pub(super) fn read(frame: &[Word], operand: Operand) -> Word {
    if operand.is(Tag::Slot) { frame[operand.index()] } else { operand }
}

#[inline(always)]
fn store(args: &[Operand], frame: &mut [Word], first: usize) {
    for (index, &arg) in args.iter().enumerate() {
        frame[first + index] = read(frame, arg);
    }
}

/// Most objects are too small for `memcpy` to pay.
#[inline(always)]
fn copy(from: &[Word], to: &mut [Word]) {
    match *from {
        [] => {}
        [a] => to[0] = a,
        [a, b] => to[..2].copy_from_slice(&[a, b]),
        [a, b, c] => to[..3].copy_from_slice(&[a, b, c]),
        _ => to[..from.len()].copy_from_slice(from),
    }
}

#[inline(always)]
fn room(slots: &mut Vec<Word>, base: usize, count: usize) -> &mut [Word] {
    #[cold]
    #[inline(never)]
    fn grow(slots: &mut Vec<Word>, needed: usize) {
        slots.resize(needed + 1024, Word::ZERO);
    }
    if base + count > slots.len() {
        grow(slots, base + count);
    }
    &mut slots[base..base + count]
}

#[inline(always)]
fn holds(test: Comparison, left: f64, right: f64) -> bool {
    match test {
        Comparison::Equal => left == right,
        Comparison::NotEqual => left != right,
        Comparison::Less => left < right,
        Comparison::AtMost => left <= right,
        Comparison::Greater => greater(left, right),
        Comparison::AtLeast => at_least(left, right),
    }
}

#[inline(always)]
fn compare_small(left: Word, right: Word) -> Word {
    let numbers = || Order::of(left.number(), right.number());
    relation(if left.is_number() { numbers() } else { Order::of(left, right) })
}

fn relation(order: Order) -> Word {
    match order {
        Order::Less => Word::new(Tag::Constant, constructors::LESS),
        Order::Equal => Word::new(Tag::Constant, constructors::EQUAL),
        Order::Greater => Word::new(Tag::Constant, constructors::GREATER),
        _ => FUNCTIONS,
    }
}
