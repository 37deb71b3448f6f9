//! `hope2rs lsp`.

use super::Outcome;
use super::arguments::Common;
use super::messages::Failure;

#[derive(clap::Args)]
pub(super) struct Lsp {}

pub(super) fn lsp(_: &Lsp, _: &Common) -> Outcome {
    Err(Failure::Usage("this command is not available".into()))
}
