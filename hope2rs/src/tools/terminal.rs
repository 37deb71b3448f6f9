//! What the terminal can show.

use std::env;
use std::io::{self, IsTerminal};

use crate::base::diagnostic::Style;

pub(crate) fn stderr_style() -> Style {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if io::stderr().is_terminal() && !is_refused { Style::Coloured } else { Style::Plain }
}
