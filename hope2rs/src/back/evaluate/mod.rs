//! Runs Core directly, as the front end gives it. This is the engine of the interactive session,
//! and the model that compiled programs are tested against.
//!
//! Core is translated to the instructions of a small lazy machine, with stacks and a heap of its
//! own. Arithmetic and the rules of printing are the runtime's, and all IO is the [`Host`]'s.
//! Errors are values and nothing unwinds, so it also works where panics abort.

mod arrays;
mod assemble;
mod code;
mod collect;
mod command;
mod failure;
mod glimpse;
mod heap;
mod host;
mod inspect;
mod integers;
mod live;
mod machine;
mod native;
mod pause;
mod profile;
mod routines;
#[cfg(feature = "cli")]
mod test;
mod trace;
mod translate;
mod word;

use std::rc::Rc;

pub(crate) use self::failure::Failure;
#[cfg_attr(not(feature = "cli"), allow(unused_imports, reason = "only a host names them all"))]
pub(crate) use self::host::{Host, Reader, Stop, Writer};
use self::inspect::Viewer;
use self::machine::Machine;
use self::profile::Attributed;
pub(crate) use self::profile::{Cost, Profile};
#[cfg(feature = "cli")]
pub(crate) use self::test::test;
use self::trace::Tracer;
use crate::base::source::Span;
use crate::core::{Program, Ticks};

pub(crate) const HEAP_VARIABLE: &str = "HOPE_HEAP_MB";

/// What an evaluation may use.
#[derive(Clone)]
pub(crate) struct Settings {
    pub argv: Vec<String>,
    /// In bytes.
    pub stack_limit: usize,
    pub heap_limit: usize,
    /// A value that is slow to compute is printed as it comes, so a failure may leave a part of it.
    pub streams: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        // The stack is half of a compiled program's, since the machine's frames are smaller.
        Settings {
            argv: Vec::new(),
            stack_limit: 1024 << 20,
            heap_limit: 2048 << 20,
            streams: false,
        }
    }
}

/// Asks for each equation to be printed as it is chosen.
#[derive(Clone, Copy)]
pub(crate) struct Trace<'a> {
    /// The evaluation stops before one more would be shown.
    pub steps: usize,
    /// Whether the library's equations are shown too. They always are if the user's have no part.
    pub shows_library: bool,
    /// The text of the equation that has these two sides.
    pub equation: &'a dyn Fn([Span; 2]) -> String,
}

/// Runs a program's one command.
pub(crate) fn run(
    (program, ticks): &(Program, Ticks),
    host: Rc<dyn Host>,
    settings: &Settings,
    trace: Option<Trace>,
) -> Result<(), Box<Failure>> {
    let has_own = ticks.values().any(|tick| failure::is_in_users_function(&tick.site));
    let trace =
        trace.map(|trace| Trace { shows_library: trace.shows_library || !has_own, ..trace });
    let code = translate::translate(program, ticks, trace);
    let mut machine = Machine::new(Rc::new(code), host, settings);
    machine.tracer = trace.map(|trace| Tracer::new(trace.steps));
    perform(program, machine).0
}

/// Runs a program's one command, and tells what that has cost, whether or not it has failed.
pub(crate) fn profile(
    (program, ticks): &(Program, Ticks),
    host: Rc<dyn Host>,
    settings: &Settings,
) -> (Result<(), Box<Failure>>, Profile) {
    let attributed = Attributed::of(program);
    let code = Rc::new(translate::translate(&attributed.program, ticks, None));
    let mut machine = Machine::new(code.clone(), host, settings);
    machine.profiler = Some(attributed.profiler(&code));
    machine.heap.measure_peak();
    let (outcome, viewer) = perform(program, machine);
    let machine = &mut *viewer.machine.borrow_mut();
    let profile = machine.profiler.take().expect("it was given one").profile;
    (outcome, Profile { peak_bytes: machine.heap.peak_bytes(), ..profile })
}

fn perform(program: &Program, mut machine: Machine) -> (Result<(), Box<Failure>>, Rc<Viewer>) {
    let (command, host) = (&program.commands[0], machine.host.clone());
    let streams = machine.settings.streams && machine.tracer.is_none();
    let value = machine::suspend(&mut machine.heap, command.function.0 as code::BlockId);
    let viewer = Viewer::new(machine);
    let outcome = command::perform(&command.action, viewer.hold(value), &viewer, &*host, streams);
    let rest_of_trace = viewer.machine.borrow_mut().print_results(true);
    (outcome.and(rest_of_trace), viewer)
}
