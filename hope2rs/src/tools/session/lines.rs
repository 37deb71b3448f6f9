//! Where the session's next line comes from.

use hope_rt::internal::input_line;

use super::prompt::Prompt;
use crate::base::source::normalise;
use crate::front::hope::FrontEnd;
use crate::front::hope::workspace::Cursor;

pub(super) enum Lines {
    File(std::vec::IntoIter<String>),
    /// Shared with `input`, which therefore reads the lines after the current one.
    Piped,
    Terminal(Box<Prompt>),
}

pub(super) enum Line {
    Text(String),
    /// The statement begun so far is to be forgotten.
    Cancelled,
    Ended,
}

impl Lines {
    pub fn of(text: &str) -> Lines {
        Lines::File(text.split_inclusive('\n').map(String::from).collect::<Vec<_>>().into_iter())
    }

    pub fn next(&mut self, front: &FrontEnd, cursor: &Cursor) -> Result<Line, String> {
        match self {
            Lines::File(lines) => Ok(lines.next().map_or(Line::Ended, Line::Text)),
            Lines::Piped => match input_line().map_err(|error| error.to_string())? {
                line if line.is_empty() => Ok(Line::Ended),
                line => Ok(Line::Text(normalise(&line))),
            },
            Lines::Terminal(prompt) => {
                let scope = front.scope();
                let names = scope.value_names().chain(scope.type_names()).chain(scope.typevars());
                prompt.read(
                    names.map(|name| name.to_string()).collect(),
                    front.is_mid_statement(cursor),
                )
            }
        }
    }
}
