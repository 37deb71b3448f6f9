//! Does what statements ask for.

use std::ops::ControlFlow::{Break, Continue};

use super::message::RunTimeError;
use super::{Flow, Message, Session, profile};
use crate::back::evaluate::{self, Stop, Trace};
use crate::base::diagnostic::count;
use crate::front::hope::workspace::{CommandRef, Event};

/// What is shown of an evaluation, besides its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Watch {
    Nothing,
    Trace { shows_library: bool },
    Profile,
}

impl Session {
    /// Does what statements have asked for, in turn. An interruption or `quit` cancels the rest.
    pub fn perform(&mut self, events: Vec<Event>) -> Flow {
        self.was_interrupted = false;
        // At a prompt, an earlier `quit` has ended only its own statement.
        self.text.has_quit &= !self.text.is_typed;
        for event in events {
            match event {
                _ if self.was_interrupted => break,
                Event::Run(_) | Event::Display(..) if self.text.has_quit => {}
                Event::Run(command) => self.evaluate(command, Watch::Nothing)?,
                Event::Display(_, text) => self.print(&text)?,
                Event::Exit => return Break(()),
                Event::Save(module) => self.save(&module),
                Event::Edit(span, module) => self.edit(span, module.as_ref())?,
            }
        }
        Continue(())
    }

    pub(super) fn evaluate(&mut self, command: CommandRef, watch: Watch) -> Flow {
        let lowered = self.front.lower(command, matches!(watch, Watch::Trace { .. }));
        let (host, settings) = (self.host.clone(), &self.settings.evaluation);
        self.host.start_evaluation();
        let (outcome, table) = match watch {
            Watch::Nothing => (evaluate::run(&lowered, host, settings, None), None),
            Watch::Trace { shows_library } => {
                let equation = &|sides| self.front.equation(sides);
                let trace = Trace { steps: self.trace_steps, shows_library, equation };
                (evaluate::run(&lowered, host, settings, Some(trace)), None)
            }
            Watch::Profile => {
                let (outcome, costs) = evaluate::profile(&lowered, host, settings);
                (outcome, Some(profile::table(costs)))
            }
        };
        let time = self.host.end_evaluation().filter(|_| self.is_timing);
        if let Err(failure) = outcome {
            self.was_interrupted = failure.stop == Stop::Interrupted;
            let message = match failure.stop.clone() {
                Stop::Error(message) => message,
                Stop::Interrupted => "interrupted".into(),
                Stop::NoOutput(message) => return self.lose_output(message),
                Stop::Quit(status) => return self.quit(status),
                Stop::OutOfSteps => {
                    let steps = count(self.trace_steps, "step");
                    self.note(&format!(
                        "stopped after {steps}; `:steps N` sets how many are shown"
                    ));
                    return Continue(());
                }
            };
            let (program, _) = &lowered;
            let statement = &program[program.commands[0].function].site;
            self.has_failed = true;
            self.host.report(Message::RunTime(&RunTimeError::new(message, *failure, statement)));
        }
        if let Some(table) = table {
            self.print(&table)?;
        }
        if let Some(time) = time {
            self.note(&format!("that took {:.3} s", time.as_secs_f64()));
        }
        Continue(())
    }

    pub(super) fn print(&mut self, text: &str) -> Flow {
        match self.host.print(text) {
            Err(Stop::NoOutput(message)) => self.lose_output(message),
            _ => Continue(()),
        }
    }

    /// Ends the program. Where someone is typing, the session itself goes on.
    fn quit(&mut self, status: u8) -> Flow {
        if self.settings.is_interactive {
            self.text.has_quit = true;
            return Continue(());
        }
        self.chosen_status = Some(status);
        Break(())
    }

    /// Ends the session, since it has lost standard output.
    fn lose_output(&mut self, message: Option<String>) -> Flow {
        if let Some(message) = message {
            self.error(&message, None);
        }
        Break(())
    }
}
