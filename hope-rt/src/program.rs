//! Runs a program's top-level expressions and `write`s, in order, on a large stack.
//!
//! A failure abandons one command, and the next still runs. Unwinding a gigabyte of frames takes
//! seconds, and with `panic = "abort"` cannot be done at all. Commands share no value, so in those
//! cases the failed frames are just never returned to: the remaining commands run on top of them
//! or, if they fill much of the stack, on a new thread. WebAssembly has no threads, so there the
//! program runs on the caller's stack, and makes do with what each failure leaves of it.

use std::alloc::Layout;
use std::cell::{Cell, RefCell};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::{panic, process, thread};

use crate::error::{self, Error, catch};
use crate::io::{
    IoError, abandon_output, addressed, perform_actions, send_error, show_bare, show_value,
    write_list, write_text,
};
use crate::show::{Fixity, Part, Style};
use crate::{List, cell, stack};

/// One top-level expression or `write`.
pub struct Command {
    place: &'static str,
    action: Action,
    operators: &'static [(&'static str, Fixity)],
}

enum Action {
    Show(fn() -> Part, &'static str),
    Print(fn() -> Part),
    Output(fn() -> Part),
    Write(fn() -> Part, Option<&'static str>),
    Perform(fn() -> Part, Option<&'static str>),
    WriteText(fn() -> List<char>, Option<&'static str>),
}

impl Command {
    pub fn show(place: &'static str, value: fn() -> Part, ty: &'static str) -> Command {
        Command { place, action: Action::Show(value, ty), operators: &[] }
    }

    pub fn print(place: &'static str, value: fn() -> Part) -> Command {
        Command { place, action: Action::Print(value), operators: &[] }
    }

    pub fn write(place: &'static str, list: fn() -> Part, file: Option<&'static str>) -> Command {
        Command { place, action: Action::Write(list, file), operators: &[] }
    }

    pub fn perform(place: &'static str, list: fn() -> Part, file: Option<&'static str>) -> Command {
        Command { place, action: Action::Perform(list, file), operators: &[] }
    }

    pub fn output(place: &'static str, value: fn() -> Part) -> Command {
        Command { place, action: Action::Output(value), operators: &[] }
    }

    pub fn write_text(
        place: &'static str,
        text: fn() -> List<char>,
        file: Option<&'static str>,
    ) -> Command {
        Command { place, action: Action::WriteText(text, file), operators: &[] }
    }

    /// The names that print as infix operators.
    pub fn operators(self, operators: &'static [(&'static str, Fixity)]) -> Command {
        Command { operators, ..self }
    }

    /// Runs the command, and gives the exit status if it ends the program.
    fn run(&self) -> Result<Option<u8>, IoError> {
        let style = Style::Operators(self.operators);
        STYLE.set(style);
        let outcome = match self.action {
            Action::Perform(list, file) => return perform_actions(list(), file),
            Action::Show(value, ty) => show_value(value(), ty, style),
            Action::Print(value) => show_bare(value()),
            Action::Write(list, file) => write_list(list(), file, style),
            Action::Output(value) => {
                let (file, list) = addressed(value());
                write_list(list, file.as_deref(), style)
            }
            Action::WriteText(text, file) => {
                // The file is opened before the text is begun, as it is for any other list.
                let mut characters = None;
                let mut next = || characters.get_or_insert_with(|| text().into_iter()).next();
                write_text(&mut ::std::iter::from_fn(&mut next), file)
            }
        };
        outcome.map(|()| None)
    }
}

/// How the command that is running prints a value. Outside a program, it is as `Debug` does.
pub(crate) fn style() -> Style<'static> {
    STYLE.get()
}

struct Progress {
    commands: Vec<Command>,
    started: AtomicUsize,
    /// The exit status so far.
    status: AtomicU8,
}

impl Progress {
    fn status(&self) -> i32 {
        self.status.load(Ordering::SeqCst).into()
    }
}

/// A thread's part in running a program. It sends a message when it has done all that it can.
#[derive(Clone)]
struct Runner {
    progress: Arc<Progress>,
    stopped: Sender<()>,
}

thread_local! {
    static STYLE: Cell<Style<'static>> = const { Cell::new(Style::Declared) };
    static RUNNER: RefCell<Option<Runner>> = const { RefCell::new(None) };
}

/// Runs the commands. The process then exits if `quit` has given a status other than 0, or else
/// with status 1 if any has failed.
pub fn run(commands: impl Into<Vec<Command>>) {
    run_all(commands.into())
}

fn run_all(commands: Vec<Command>) {
    let (started, status) = (AtomicUsize::new(0), AtomicU8::new(0));
    let progress = Arc::new(Progress { commands, started, status });
    let mut stack_size = stack::limit();
    if cfg!(target_family = "wasm") {
        Runner { progress: progress.clone(), stopped: mpsc::channel().0 }.start(usize::MAX);
    }
    while progress.started.load(Ordering::SeqCst) < progress.commands.len() {
        if let Err(cause) = run_on_new_thread(progress.clone(), stack_size) {
            // The address space may be limited, and most programs need little of it.
            stack_size /= 2;
            if stack_size < 1 << 20 {
                exit_with(&format!("error: can't make a stack for the program: {cause}"));
            }
        }
    }
    if progress.status() != 0 {
        process::exit(progress.status());
    }
}

fn run_on_new_thread(progress: Arc<Progress>, stack_size: usize) -> io::Result<()> {
    let (stopped, has_stopped) = mpsc::channel();
    let outcome = progress.clone();
    let thread = thread::Builder::new().stack_size(stack_size).spawn(move || {
        let runner = Runner { progress, stopped };
        runner.start(stack_size);
        let _ = runner.stopped.send(());
    })?;
    let panicked = has_stopped.recv().is_err();
    // Waiting for the heap to be freed is wasted time, except under a memory checker.
    let tidy = cfg!(feature = "system-allocator") && outcome.status() == 0;
    if panicked || tidy {
        thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
    }
    Ok(())
}

impl Runner {
    fn start(&self, stack_size: usize) {
        stack::adopt(stack_size);
        RUNNER.set(Some(self.clone()));
        self.run_remaining();
        RUNNER.set(None);
    }

    fn is_finished(&self) -> bool {
        self.progress.started.load(Ordering::SeqCst) >= self.progress.commands.len()
    }

    fn run_remaining(&self) {
        let Progress { commands, started, status } = &*self.progress;
        while let Some(command) = commands.get(started.fetch_add(1, Ordering::SeqCst)) {
            match catch(|| command.run()) {
                Ok(Ok(None)) => {}
                Ok(Ok(Some(chosen))) => {
                    status.store(chosen, Ordering::SeqCst);
                    started.store(commands.len(), Ordering::SeqCst);
                }
                Ok(Err(error)) if error.is_closed_pipe() => process::exit(self.progress.status()),
                Ok(Err(error @ IoError::Output(_))) => exit_with(&format!("error: {error}")),
                Ok(Err(error)) => self.report(&Error::new(&error.to_string(), "")),
                Err(error) => self.report(&error),
            }
        }
    }

    fn report(&self, error: &Error) {
        let Progress { commands, started, status } = &*self.progress;
        status.store(1, Ordering::SeqCst);
        abandon_output();
        let place = commands[started.load(Ordering::SeqCst) - 1].place;
        send_error(&error.report(place));
    }
}

/// Returns if the error should unwind.
pub(crate) fn abandon_command_if_cheaper(error: &Error) {
    let Ok(Some(runner)) = RUNNER.try_with(|runner| runner.borrow().clone()) else { return };
    // A user's frames may catch the error, or have lent something to another thread.
    let is_in_callback = error::is_in_callback();
    if cfg!(panic = "unwind") && (is_in_callback || !stack::is_deep()) {
        return;
    }
    runner.report(error);
    error::forget_evaluation();
    if cfg!(target_family = "wasm") {
        if !stack::make_do() && !runner.is_finished() {
            exit_with("error: no stack is left for the rest of the program");
        }
        runner.run_remaining();
        process::exit(runner.progress.status());
    }
    if !stack::is_deep() {
        runner.run_remaining();
    }
    let _ = runner.stopped.send(());
    if !is_in_callback {
        cell::abandon_stack();
    }
    loop {
        thread::park();
    }
}

pub(crate) fn out_of_memory(layout: Layout) -> ! {
    if RUNNER.try_with(|runner| runner.borrow().is_some()) == Ok(true) {
        abandon_output();
        exit_with("error: out of memory");
    }
    ::std::alloc::handle_alloc_error(layout)
}

fn exit_with(message: &str) -> ! {
    send_error(message);
    process::exit(1)
}
