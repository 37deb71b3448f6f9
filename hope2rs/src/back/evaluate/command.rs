//! What a command does with its value: it prints it, or writes its elements.

use hope_rt::internal::{self as runtime, Part, Printer, Shape, Style};

use super::failure::Outcome;
use super::inspect::Viewer;
use super::{Host, Stop, Writer};
use crate::core::Action;

pub(super) fn perform(
    action: &Action,
    value: Part,
    viewer: &Viewer,
    host: &dyn Host,
    streams: bool,
) -> Outcome<()> {
    let code = viewer.machine.borrow().code.clone();
    let operators = code.operators();
    let command = Command { viewer, host, style: Style::Operators(&operators), streams };
    match action {
        Action::Show { ty } => command.show(">> ", value, &format!(" : {ty}\n")),
        Action::Print => command.show("", value, "\n"),
        Action::Write { file } => command.write(value, file.as_deref()),
        Action::Test { .. } => unreachable!("a test has a runner of its own"),
        Action::Perform { file } => command.perform(value, file.as_deref()),
        Action::Output => {
            let Shape::Pair(names, list) = viewer.shape(value)? else {
                unreachable!("`output` computes a pair")
            };
            let file = match viewer.shape(names)? {
                Shape::Cons(name, _) => Some(command.string(name)?),
                _ => None,
            };
            command.write(list, file.as_deref())
        }
    }
}

struct Command<'a> {
    viewer: &'a Viewer,
    host: &'a dyn Host,
    style: Style<'a>,
    streams: bool,
}

impl Command<'_> {
    fn show(&self, before: &str, value: Part, after: &str) -> Outcome<()> {
        if !self.streams {
            let text = self.viewer.text(value, self.style)?;
            self.viewer.machine.borrow_mut().print_results(true)?;
            return Ok(self.host.print(&[before, &text, after].concat())?);
        }
        // The machine sends its unsent text whenever it pauses. So a value that fails at once
        // prints nothing, and what is known of a slow one appears while the rest is computed.
        let outcome = self.stream(before, value);
        let machine = &mut *self.viewer.machine.borrow_mut();
        if outcome.is_ok() {
            machine.unsent += after;
        }
        if outcome.is_ok() || machine.has_sent {
            machine.send()?;
        }
        outcome
    }

    fn stream(&self, mut before: &str, value: Part) -> Outcome<()> {
        let mut printer = Printer::new(value, self.style);
        while self.viewer.step(&mut printer)? {
            if !printer.text.is_empty() {
                let unsent = &mut self.viewer.machine.borrow_mut().unsent;
                unsent.extend([std::mem::take(&mut before), &printer.text]);
                printer.text.clear();
            }
        }
        Ok(())
    }

    /// Keeps none of the elements.
    fn write(&self, mut list: Part, file: Option<&str>) -> Outcome<()> {
        let mut writer = self.host.writer(file)?;
        while let Shape::Cons(head, tail) = self.viewer.shape(list)? {
            match self.viewer.shape(head)? {
                Shape::Char(character) => writer.write(character.encode_utf8(&mut [0; 4]))?,
                element => {
                    writer.write(&(self.viewer.text(Box::new(element), self.style)? + "\n"))?
                }
            }
            list = tail;
        }
        Ok(writer.finish()?)
    }

    /// Performs each action of a list, and keeps none of them.
    fn perform(&self, mut list: Part, file: Option<&str>) -> Outcome<()> {
        let mut output = self.host.writer(file)?;
        while let Shape::Cons(head, tail) = self.viewer.shape(list)? {
            match runtime::Action::of(self.viewer.shape(head)?) {
                runtime::Action::Say(text) => self.copy(text, &mut *output)?,
                runtime::Action::Warn(text) => self.warn(text)?,
                runtime::Action::Put(path, text) => {
                    self.fill(self.host.writer(Some(&self.string(path)?))?, text)?
                }
                runtime::Action::AddTo(path, text) => {
                    self.fill(self.host.appender(&self.string(path)?)?, text)?
                }
                runtime::Action::Quit(field) => {
                    let status = runtime::Action::status(self.viewer.shape(field)?);
                    let status = status.map_err(Stop::Error)?;
                    output.finish()?;
                    return Err(Stop::Quit(status).into());
                }
            }
            list = tail;
        }
        Ok(output.finish()?)
    }

    fn warn(&self, text: Part) -> Outcome<()> {
        let mut unsent = String::new();
        self.for_each_character(text, |character| {
            unsent.push(character);
            match runtime::Action::is_due(&unsent) {
                true => self.host.warn(&std::mem::take(&mut unsent)),
                false => Ok(()),
            }
        })?;
        Ok(self.host.warn(&unsent)?)
    }

    fn fill(&self, mut file: Box<dyn Writer + '_>, text: Part) -> Outcome<()> {
        self.copy(text, &mut *file)?;
        Ok(file.finish()?)
    }

    fn copy(&self, text: Part, to: &mut dyn Writer) -> Outcome<()> {
        self.for_each_character(text, |character| to.write(character.encode_utf8(&mut [0; 4])))
    }

    fn string(&self, text: Part) -> Outcome<String> {
        let mut string = String::new();
        self.for_each_character(text, |character| {
            string.push(character);
            Ok(())
        })?;
        Ok(string)
    }

    fn for_each_character(
        &self,
        mut text: Part,
        mut take: impl FnMut(char) -> Result<(), Stop>,
    ) -> Outcome<()> {
        while let Shape::Cons(head, tail) = self.viewer.shape(text)? {
            if let Shape::Char(character) = self.viewer.shape(head)? {
                take(character)?;
            }
            text = tail;
        }
        Ok(())
    }
}
