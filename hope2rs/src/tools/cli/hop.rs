//! The commands, under `--dialect hop`.

use super::Outcome;
use super::arguments::{Command, Common, Translate};
use super::messages::Failure;

pub(super) fn command(_: Option<Command>, _: &Translate, _: &Common) -> Outcome {
    Err(Failure::Usage("Hop can't be compiled yet".into()))
}
