//! The plain cell: `std::rc::Rc`, and no `unsafe`. It has the interface of `crate::raw`, replaces
//! it under the feature `safe`, and is the model that it is tested against. Cycles are never freed.

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use crate::error::{self, Error};
use crate::stack;
use crate::step::{Done, Step};
use crate::value::{Captures, Data, Value};

/// Every value is held in a counted cell.
pub struct Lazy<T: Value>(Counted<Shared<T>>);

struct Shared<T> {
    value: OnceCell<T>,
    state: Cell<State<T>>,
}

enum State<T> {
    Thunk(Box<dyn FnOnce() -> T>),
    Stepping(Box<dyn FnOnce() -> Step<T>>),
    Failed(Error),
    Untied,
    /// Running, or finished.
    Started,
}

impl<T: Value> Lazy<T> {
    fn in_state(value: OnceCell<T>, state: State<T>) -> Self {
        Lazy(Counted::new(Rc::new(Shared { value, state: Cell::new(state) })))
    }

    /// A value that is already evaluated.
    pub fn ready(value: T) -> Self {
        Lazy::in_state(OnceCell::from(value), State::Started)
    }

    pub(crate) fn thunk<C: Captures, F: FnOnce(C) -> T + Copy + 'static>(
        captures: C,
        code: F,
    ) -> Self {
        Lazy::in_state(OnceCell::new(), State::Thunk(Box::new(move || code(captures))))
    }

    #[doc(hidden)]
    pub fn stepping<C, F>(captures: C, code: F) -> Self
    where
        C: Captures,
        F: FnOnce(C) -> Step<T> + Copy + 'static,
    {
        Lazy::in_state(OnceCell::new(), State::Stepping(Box::new(move || code(captures))))
    }

    pub(crate) fn step(self) -> Step<T> {
        let state = &self.0.shared().state;
        match state.replace(State::Started) {
            State::Stepping(code) if Rc::strong_count(self.0.shared()) == 1 => return code(),
            other => state.set(other),
        }
        Done(self.into_value())
    }

    pub(crate) fn is_held_elsewhere(&self) -> bool {
        Rc::strong_count(self.0.shared()) > 1
    }

    pub(crate) fn are_both_held_elsewhere(&self, other: &Self) -> bool {
        self.is_held_elsewhere() && other.is_held_elsewhere() && !self.is_same_handle(other)
    }

    pub(crate) fn is_same_handle(&self, other: &Self) -> bool {
        Rc::ptr_eq(self.0.shared(), other.0.shared())
    }

    /// Always false: these cells do not remember a comparison.
    pub(crate) fn equals_itself(&self) -> bool {
        false
    }

    pub(crate) fn note_equal_to_itself(&self) {}

    #[doc(hidden)]
    pub fn knot() -> Self {
        Lazy::in_state(OnceCell::new(), State::Untied)
    }

    #[doc(hidden)]
    pub fn tie(&self, definition: Self, site: &'static str) {
        let knot = error::Knot { definition, site };
        let state = &self.0.shared().state;
        state.set(match state.replace(State::Started) {
            State::Untied => State::Thunk(Box::new(move || knot.evaluate(Self::into_value))),
            other => other,
        });
    }

    /// Whether the value has been computed.
    pub fn is_ready(&self) -> bool {
        self.0.shared().value.get().is_some()
    }

    /// The value, computed if this is the first time that it is needed.
    pub fn get(&self) -> T {
        self.evaluate().clone()
    }

    /// The value, moved out if nothing else shares it.
    pub fn into_value(self) -> T {
        self.get()
    }

    #[doc(hidden)]
    pub fn into_ready(self) -> T {
        self.get()
    }

    pub(crate) fn with<R>(&self, inspect: impl FnOnce(&T) -> R) -> R {
        inspect(self.evaluate())
    }

    pub(crate) fn view<'a>(&'a self, _: &'a mut Option<ManuallyDrop<T>>) -> &'a T {
        self.evaluate()
    }

    #[doc(hidden)]
    pub fn trace(&self, _: &mut crate::cell::Tracer) {}

    fn evaluate(&self) -> &T {
        let shared = self.0.shared();
        if let Some(value) = shared.value.get() {
            return value;
        }
        if !stack::has_room() {
            return stack::deeper("", || self.evaluate());
        }
        match shared.state.replace(State::Started) {
            State::Thunk(code) => {
                let _on_unwind = RecordFailure(shared);
                let value = code();
                shared.value.get_or_init(|| value)
            }
            State::Stepping(code) => {
                let _on_unwind = RecordFailure(shared);
                let value = code().finish();
                shared.value.get_or_init(|| value)
            }
            State::Failed(error) => {
                shared.state.set(State::Failed(error.clone()));
                error::raise(error)
            }
            unfinished => {
                shared.state.set(unfinished);
                error::infinite_loop()
            }
        }
    }
}

impl<T: Data> Lazy<T> {
    /// A reference to the value, computed if this is the first time that it is needed.
    pub fn force(&self) -> &T {
        self.evaluate()
    }
}

#[cfg(feature = "safe")]
impl<T: Value> Lazy<T> {
    /// A thunk that converts a value. Here it does not cancel an earlier conversion.
    #[doc(hidden)]
    pub fn converted<S: Value, F>(source: Lazy<S>, code: F) -> Self
    where
        F: FnOnce(Lazy<S>) -> T + Copy + 'static,
    {
        Lazy::thunk(source, code)
    }

    /// As `thunk`, for code that unpacks a Rust value.
    pub(crate) fn packed<S: 'static, F>(mut source: S, fill: impl FnOnce(&mut S), code: F) -> Self
    where
        F: FnOnce(crate::value::Untraced<S>) -> T + Copy + 'static,
    {
        fill(&mut source);
        Lazy::thunk(crate::value::Untraced(source), code)
    }

    /// Nothing, since here a packed value cannot be told from another thunk.
    pub(crate) fn if_packed<S: 'static, R>(&self, _: impl FnOnce(&S) -> R) -> Option<R> {
        None
    }
}

#[cfg(feature = "safe")]
/// Here a half of a pair that has yet to be evaluated keeps all of it, until it is needed itself.
impl<A: Value, B: Value> Lazy<crate::Pair<A, B>> {
    #[doc(hidden)]
    pub fn left(self) -> Lazy<A> {
        self.half(|pair| pair.0)
    }

    #[doc(hidden)]
    pub fn right(self) -> Lazy<B> {
        self.half(|pair| pair.1)
    }

    fn half<T: Value, F>(self, select: F) -> Lazy<T>
    where
        F: FnOnce(crate::Pair<A, B>) -> Lazy<T> + Copy + 'static,
    {
        if self.is_ready() {
            return select(self.into_value());
        }
        Lazy::stepping(self, move |pair| select(pair.into_value()).tail())
    }

    #[doc(hidden)]
    pub fn halves(self) -> (Lazy<A>, Lazy<B>) {
        (self.clone().left(), self.right())
    }
}

impl<T: Value> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Lazy(self.0.clone())
    }
}

struct RecordFailure<'a, T>(&'a Shared<T>);

impl<T> Drop for RecordFailure<'_, T> {
    fn drop(&mut self) {
        if self.0.value.get().is_none() {
            self.0.state.set(State::Failed(error::in_flight()));
        }
    }
}

/// Code from `A` to `R`, with its captures.
pub(crate) struct Closure<A: 'static, R: 'static>(Counted<dyn Code<A, R>>);

trait Code<A, R> {
    fn call(self: Rc<Self>, argument: A) -> R;
    fn captures(&self) -> &dyn Any;
}

impl<A, R, C: Clone + 'static, F: FnOnce(C, A) -> R + Copy> Code<A, R> for (C, F) {
    fn call(self: Rc<Self>, argument: A) -> R {
        let (captures, code) = Rc::unwrap_or_clone(self);
        code(captures, argument)
    }

    fn captures(&self) -> &dyn Any {
        &self.0
    }
}

thread_local! {
    static PARKED: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

impl<A, R> Closure<A, R> {
    pub fn new<C, F>(captures: C, code: F) -> Self
    where
        C: Captures + Clone,
        F: FnOnce(C, A) -> R + Copy + 'static,
    {
        Closure(Counted::new(Rc::new((captures, code))))
    }

    pub fn call(self, argument: A) -> R {
        #[cfg(target_family = "wasm")]
        stack::weigh_down_frame::<{ stack::weight::CLOSURE }>();
        self.0.into_shared().call(argument)
    }

    pub fn park(self) -> Result<(), Self> {
        let outcome = PARKED.try_with(|parked| {
            let earlier = parked.take();
            let has_room = earlier.is_none();
            parked.set(earlier.or_else(|| Some(Box::new(self.clone()))));
            has_room
        });
        if outcome == Ok(true) { Ok(()) } else { Err(self) }
    }

    pub fn unpark() -> Self {
        *PARKED.take().and_then(|parked| parked.downcast().ok()).expect("a bounce leaves its call")
    }

    pub fn captures(&self) -> Option<&dyn Any> {
        Some(self.0.shared().captures())
    }

    pub fn trace(&self, _: &mut crate::cell::Tracer) {}
}

impl<A, R> Clone for Closure<A, R> {
    fn clone(&self) -> Self {
        Closure(self.0.clone())
    }
}

pub(crate) struct Repark(Option<Box<dyn Any>>);

impl Repark {
    pub fn new() -> Repark {
        Repark(PARKED.try_with(Cell::take).ok().flatten())
    }
}

impl Drop for Repark {
    fn drop(&mut self) {
        let _ = PARKED.try_with(|parked| parked.set(self.0.take()));
    }
}

pub(crate) struct Label<V>(TypeId, PhantomData<V>);

impl<V> Label<V> {
    pub fn of<Key: 'static>() -> Self {
        Label(TypeId::of::<Key>(), PhantomData)
    }

    pub fn id(&self) -> TypeId {
        self.0
    }
}

pub(crate) struct Labelled(TypeId, Box<dyn Any>);

impl Labelled {
    pub fn new<V: 'static>(label: &Label<V>, value: V) -> Self {
        Labelled(label.0, Box::new(value))
    }

    pub fn get<V: 'static>(&self, label: &Label<V>) -> Option<&V> {
        self.1.downcast_ref().filter(|_| self.0 == label.0)
    }
}

/// An `Rc` that is dropped in a bounded amount of stack. It is `None` only while it is dropped.
struct Counted<T: ?Sized + 'static>(Option<Rc<T>>);

const DEEPEST_DROP: usize = 32;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

impl<T: ?Sized> Counted<T> {
    fn new(shared: Rc<T>) -> Self {
        LIVE.set(LIVE.get() + 1);
        Counted(Some(shared))
    }

    fn shared(&self) -> &Rc<T> {
        self.0.as_ref().expect("a handle is whole until it is dropped")
    }

    fn into_shared(mut self) -> Rc<T> {
        self.take().expect("a handle is whole until it is dropped")
    }

    fn take(&mut self) -> Option<Rc<T>> {
        let shared = self.0.take()?;
        LIVE.set(LIVE.get() - usize::from(Rc::strong_count(&shared) == 1));
        Some(shared)
    }
}

impl<T: ?Sized> Clone for Counted<T> {
    fn clone(&self) -> Self {
        Counted(self.0.clone())
    }
}

impl<T: ?Sized> Drop for Counted<T> {
    fn drop(&mut self) {
        let Some(last) = self.take().filter(|shared| Rc::strong_count(shared) == 1) else { return };
        let depth = DROP_DEPTH.get();
        if depth >= DEEPEST_DROP {
            // At the very end of a thread the list is gone, and the rest of the value leaks.
            let mut last = Some(last);
            let _ = WAITING.try_with(|list| list.borrow_mut().push(Box::new(last.take())));
            return ::std::mem::forget(last);
        }
        DROP_DEPTH.set(depth + 1);
        let _level = DropLevel(depth);
        drop(last);
    }
}

/// Leaves one level of a drop, even if a destructor has panicked. The outermost empties the list.
struct DropLevel(usize);

impl Drop for DropLevel {
    fn drop(&mut self) {
        let next = || WAITING.try_with(|list| list.borrow_mut().pop()).ok().flatten();
        while let Some(waiting) = (self.0 == 0).then(next).flatten() {
            let on_unwind = DropLevel(0);
            drop(waiting);
            ::std::mem::forget(on_unwind);
        }
        DROP_DEPTH.set(self.0);
    }
}

/// Nothing is gained here by keeping text in its cell.
pub(crate) type ShortText = String;

/// Nothing is traced, since nothing is collected.
pub struct Tracer;

impl Tracer {
    pub(crate) fn note_outside<T: Value>(&mut self, _: &[Lazy<T>]) {}

    pub(crate) fn count_outside(_bytes: usize) {}

    pub(crate) fn discount_outside(_bytes: usize) {}
}

/// Does nothing: these cells cannot be searched for cycles.
pub fn collect_cycles() {}

/// How many cells this thread has in use.
pub fn live_cells() -> usize {
    LIVE.get()
}

/// Roughly where the stack has got to.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn stack_pointer() -> usize {
    let marker = 0u8;
    &raw const marker as usize
}

/// Whether the system would give this much memory now.
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
pub(crate) fn can_allocate(bytes: usize) -> bool {
    ::std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}

/// Passes on the result of a call from Rust. Each cell has already gone back to the allocator.
pub fn returning<T>(result: T) -> T {
    result
}

/// Fails, since safe code cannot tell who may use a file.
pub(crate) fn copy_access_list(_: &::std::fs::File, _: &::std::fs::File) -> bool {
    false
}

/// Does the work. Safe code cannot put off a signal.
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Stops a program's thread for good.
pub(crate) fn abandon_stack() -> ! {
    loop {
        ::std::thread::park();
    }
}
