//! Runs a test, with a new machine for each input, since a failure leaves one of no use.

use std::rc::Rc;

use hope_rt::internal::{Engine, Look, Refutation, Style, check};

use super::code::{BlockId, Code};
use super::heap::Header;
use super::inspect::Viewer;
use super::machine::Machine;
use super::word::{Tag, Word};
use super::{Failure, Host, Settings, translate};
use crate::core::{Action, Program, Ticks};

/// Runs a program's one command, which is a test. `restart_clock` makes the host allow its whole
/// time again.
pub(crate) fn test(
    (program, ticks): &(Program, Ticks),
    host: Rc<dyn Host>,
    restart_clock: &dyn Fn(),
    settings: &Settings,
    seed: u64,
) -> Result<(), Refutation<Box<Failure>>> {
    let command = &program.commands[0];
    let Action::Test { forms, .. } = &command.action else { unreachable!("it is a test") };
    let code = Rc::new(translate::translate(program, ticks, None));
    let report = command.function.0 as BlockId;
    restart_clock();
    let mut runner = Runner { code: code.clone(), report, host, restart_clock, settings };
    check(&mut runner, forms, seed, Style::Operators(&code.operators()))
}

struct Runner<'a> {
    code: Rc<Code>,
    /// The function from choices to the test's report.
    report: BlockId,
    host: Rc<dyn Host>,
    restart_clock: &'a dyn Fn(),
    settings: &'a Settings,
}

impl Engine for Runner<'_> {
    type Error = Box<Failure>;

    fn inspect(&mut self, choices: &[f64], look: Look<'_>) -> Result<(), Box<Failure>> {
        let mut machine = Machine::new(self.code.clone(), self.host.clone(), self.settings);
        let heap = &mut machine.heap;
        let list = choices
            .iter()
            .rfold(Word::NIL, |rest, &choice| heap.cons(Word::from_number(choice), rest));
        let report = heap.allocate(Tag::Thunk, Header::new(1, self.report), [list].into_iter());
        let viewer = Viewer::new(machine);
        look(viewer.hold(report), &|| !viewer.has_failed());
        viewer.check()
    }

    fn is_late(&self) -> bool {
        self.host.poll().is_err()
    }

    fn restart_clock(&mut self) {
        (self.restart_clock)()
    }
}
