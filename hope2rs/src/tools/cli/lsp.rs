//! `hope2rs lsp`.

use std::process::ExitCode;

use super::Outcome;
use super::arguments::Common;
use super::messages::Failure;
use crate::tools::lsp::{Ending, Settings, serve};

#[derive(clap::Args)]
pub(super) struct Lsp {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

pub(super) fn lsp(_: &Lsp, common: &Common) -> Outcome {
    let settings = Settings { include: common.include.clone(), dialect: common.dialect };
    match serve(settings) {
        Ok(Ending::ShutDown) => Ok(ExitCode::SUCCESS),
        Ok(Ending::Abrupt) => Ok(ExitCode::FAILURE),
        Err(cause) => Err(Failure::new(format!("can't talk to the editor: {cause}"))),
    }
}
