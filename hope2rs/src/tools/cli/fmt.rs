//! `hope2rs fmt`.

use super::Outcome;
use super::arguments::Common;
use super::messages::Failure;

#[derive(clap::Args)]
pub(super) struct Fmt {}

pub(super) fn fmt(_: &Fmt, _: &Common) -> Outcome {
    Err(Failure::Usage("this command is not available".into()))
}
