//! `hope2rs new`.

use super::Outcome;
use super::arguments::Common;
use super::messages::Failure;

#[derive(clap::Args)]
pub(super) struct New {}

pub(super) fn new(_: &New, _: &Common) -> Outcome {
    Err(Failure::Usage("this command is not available".into()))
}
