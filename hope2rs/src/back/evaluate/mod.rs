//! Runs Core directly, as the front end gives it. This is the engine of the interactive session,
//! and the model that compiled programs are tested against.
//!
//! Core is translated to the instructions of a small lazy machine, with stacks and a heap of its
//! own. Arithmetic, printing, input, output and the wording of errors are the runtime's.

mod assemble;
mod code;
mod heap;
mod inspect;
mod live;
mod machine;
mod native;
mod pause;
mod routines;
mod translate;
mod word;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use hope_rt::internal::{self as runtime, Fixity, IoError, Part, Style, fail};
use hope_rt::{Error, catch};

use self::inspect::Viewer;
use self::machine::Machine;
use crate::core::{Action, Command, Program};

const HEAP_VARIABLE: &str = "HOPE_HEAP_MB";
/// Half of a compiled program's, since the machine's frames are smaller.
const DEFAULT_STACK_MB: usize = 1024;
const DEFAULT_HEAP_MB: usize = 2048;
/// Why a restricted session refuses something.
pub(crate) const RESTRICTED: &str = "files are not available in a restricted session (-r)";

/// What an evaluation may use.
#[derive(Clone)]
pub(crate) struct Settings {
    pub argv: Vec<String>,
    /// No file may be read or written.
    pub restricted: bool,
    pub time_limit: Option<Duration>,
    /// Setting it stops the evaluation.
    pub interrupted: Arc<AtomicBool>,
    /// In bytes.
    pub stack_limit: usize,
    pub heap_limit: usize,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            argv: Vec::new(),
            restricted: false,
            time_limit: None,
            interrupted: Arc::default(),
            stack_limit: runtime::megabytes_from("HOPE_STACK_MB", DEFAULT_STACK_MB),
            heap_limit: runtime::megabytes_from(HEAP_VARIABLE, DEFAULT_HEAP_MB),
        }
    }
}

pub(crate) enum Failure {
    /// The command is abandoned, and the next may run.
    Hope(Error),
    /// Standard output is gone.
    Output(IoError),
}

/// Runs one of a program's commands.
pub(crate) fn run(
    program: &Program,
    command: &Command,
    settings: &Settings,
) -> Result<(), Failure> {
    let operators: Vec<(&str, Fixity)> = (command.fixities.iter())
        .map(|(name, is)| (&**name, Fixity { level: is.level, groups_right: is.groups_right }))
        .collect();
    let style = Style::Operators(&operators);
    let value = load(program, command, settings);
    let write = |list, file: Option<&str>| match file {
        Some(name) if settings.restricted => {
            fail(&format!("can't write file \"{name}\": {RESTRICTED}"), "")
        }
        _ => runtime::write_list(list, file, style),
    };
    let outcome = catch(|| match &command.action {
        Action::Show { ty } => runtime::show_value(value, ty, style),
        Action::Print => runtime::show_bare(value),
        Action::Write { file } => write(value, file.as_deref()),
        Action::Output => {
            let (file, list) = runtime::addressed(value);
            write(list, file.as_deref())
        }
    });
    match outcome.map_err(Failure::Hope)? {
        Ok(()) => Ok(()),
        Err(error @ IoError::Output(_)) => Err(Failure::Output(error)),
        Err(error) => Err(Failure::Hope(Error::new(&error.to_string(), ""))),
    }
}

/// The value of a command, not yet evaluated, on a new machine.
fn load(program: &Program, command: &Command, settings: &Settings) -> Part {
    let mut machine = Machine::new(translate::translate(program), settings);
    let value = machine::suspend(&mut machine.heap, command.function.0 as code::BlockId);
    Viewer::new(machine, program.types.clone()).hold(value)
}
