//! Rewords the advice that is meant for a command line, so that it names the page's controls.

use crate::base::diagnostic::Diagnostic;

/// What marks a piece of advice as the command line's, and what the page says in its place.
const ADVICE: [(&str, &str); 4] = [
    (
        "`--dialect 1980`",
        "if this is the Edinburgh Hope of 1980, choose \"Hope of 1980\" in the dialect menu",
    ),
    ("--dialect hop", "the playground runs only Hope"),
    (
        "`HOPEPATH`",
        "the playground has only the modules under \"Library\": paste any other into the editor",
    ),
    ("`hope2rs repl`", "the playground keeps your program, and \"Download\" makes a file of it"),
];

pub(super) fn advise_for_page(mut diagnostic: Diagnostic) -> Diagnostic {
    for advice in diagnostic.notes.iter_mut().chain(&mut diagnostic.help) {
        if let Some((_, for_page)) = ADVICE.iter().find(|(mark, _)| advice.contains(mark)) {
            *advice = (*for_page).into();
        }
    }
    diagnostic
}
