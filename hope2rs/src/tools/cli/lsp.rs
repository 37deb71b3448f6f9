//! `hope2rs lsp`.

use std::process::ExitCode;

use super::Outcome;
use super::arguments::Common;
use super::messages::Failure;
use crate::tools::lsp::{Settings, serve};

#[derive(clap::Args)]
pub(super) struct Lsp {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

pub(super) fn lsp(_: &Lsp, common: &Common) -> Outcome {
    let settings = Settings { include: common.include.clone(), dialect: common.dialect() };
    let failure = |cause| Failure::new(format!("can't talk to the editor: {cause}"));
    Ok(if serve(settings).map_err(failure)? { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
