//! What the terminal can show.

use anstream::{AutoStream, ColorChoice};

use crate::base::diagnostic::Style;

pub(crate) fn stderr_style() -> Style {
    match AutoStream::choice(&std::io::stderr()) {
        ColorChoice::Never => Style::Plain,
        _ => Style::Coloured,
    }
}
