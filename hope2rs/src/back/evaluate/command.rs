//! What a command does with its value: it prints it, or writes its elements.

use hope_rt::internal::{Part, Printer, Shape, Style};

use super::failure::Outcome;
use super::inspect::Viewer;
use super::{Host, Stop};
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
            let text = self.text(value)?;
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
        while self.step(&mut printer)? {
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
                element => writer.write(&(self.text(Box::new(element))? + "\n"))?,
            }
            list = tail;
        }
        Ok(writer.finish()?)
    }

    /// The printed form of a value.
    fn text(&self, value: Part) -> Outcome<String> {
        let mut printer = Printer::new(value, self.style);
        while self.step(&mut printer)? {}
        Ok(printer.text)
    }

    fn step(&self, printer: &mut Printer) -> Outcome<bool> {
        let more = printer.step();
        self.viewer.check()?;
        Ok(more.map_err(Stop::error)?)
    }

    fn string(&self, mut list: Part) -> Outcome<String> {
        let mut string = String::new();
        while let Shape::Cons(head, tail) = self.viewer.shape(list)? {
            if let Shape::Char(character) = self.viewer.shape(head)? {
                string.push(character);
            }
            list = tail;
        }
        Ok(string)
    }
}
