//! What the command line accepts. The doc comments are its `--help`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use super::fmt::Fmt;
use super::lsp::Lsp;
use super::new::New;
use super::repl::Repl;
use super::test::Test;
use crate::back::optimise;
use crate::base::Dialect;
use crate::base::linking::check_module_path;

const EXAMPLES: &str = "\
Examples:
  hope2rs run primes.hop            Compile a program and run it
  hope2rs repl                      Try Hope at a prompt
  hope2rs primes.hop -o primes.rs   Translate a program to Rust";

/// Compiles the lazy functional language Hope to readable, typed Rust
#[derive(Parser)]
#[command(name = "hope2rs", version, after_help = EXAMPLES)]
#[command(override_usage = "hope2rs [OPTIONS] <FILE>\n       hope2rs <COMMAND> [OPTIONS] ...")]
#[command(arg_required_else_help = true, subcommand_negates_reqs = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub translate: Translate,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Compile a program with optimisation, and run it
    Run {
        /// The program, and then its own arguments
        #[arg(required = true, trailing_var_arg = true, value_names = ["FILE", "ARGS"], num_args = 1..)]
        words: Vec<OsString>,
    },
    /// Make an optimised executable
    Build {
        /// The program
        file: PathBuf,
        /// Where to put it [default: the file's name, without its suffix]
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
        /// For HLL, an expression for each free variable of the goal
        args: Vec<OsString>,
    },
    /// Start an interactive session
    Repl(Repl),
    /// Report errors and warnings, and build nothing
    Check {
        /// The programs
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print the type of each definition
        #[arg(long)]
        types: bool,
    },
    /// Run the `#[test]`s in files or folders
    Test(Test),
    /// Make a cargo project from a Hope program
    New(New),
    /// Lay out Hope files in the one style
    Fmt(Fmt),
    /// Serve an editor, over standard input and output
    Lsp(Lsp),
}

#[derive(Args, Default, PartialEq)]
pub(super) struct Translate {
    /// The program to translate; `-` is standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// Write to this file, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the file of `-o` is not what would be written
    #[arg(long, requires = "output")]
    pub check: bool,
    /// Put the runtime inside, so that plain `rustc` builds the result
    #[arg(long)]
    pub standalone: bool,
    /// What to write
    #[arg(long, value_enum, default_value_t, value_name = "FORM")]
    pub emit: Emit,
    /// Write the Core after each run of this pass of the optimiser
    #[arg(long, hide = true, value_name = "PASS", value_parser = PossibleValuesParser::new(optimise::names(false)))]
    pub dump_after: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum Emit {
    #[default]
    Rust,
    Core,
}

/// What every command takes.
#[derive(Args)]
pub(super) struct Common {
    /// Look for modules here too, before HOPEPATH
    #[arg(short = 'I', global = true, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Take the types of a module from its translation, as in `ast=crate::ast`
    #[arg(long = "extern", global = true, value_name = "MODULE=RUST_PATH", value_parser = extern_module)]
    pub externs: Vec<(String, String)>,
    /// The language of the program [default: hll for a .hll file, else hope]
    #[arg(long = "dialect", global = true, value_name = "DIALECT", value_parser = languages())]
    pub language: Option<Language>,
    /// Make Rust that follows the source line by line
    #[arg(long, global = true, alias = "no-optimize")]
    pub no_optimise: bool,
    /// Leave out this pass of the optimiser
    #[arg(long, global = true, hide = true, value_name = "PASS", value_parser = PossibleValuesParser::new(optimise::names(true)))]
    pub skip_pass: Vec<String>,
    /// Check Core after each pass, as a debug build always does
    #[arg(long, global = true, hide = true)]
    pub check_core: bool,
    /// Count warnings as errors
    #[arg(long, global = true)]
    pub deny_warnings: bool,
    /// How to show errors and warnings
    #[arg(long, global = true, value_enum, default_value = "human", value_name = "FORMAT")]
    pub message_format: MessageFormat,
}

/// What `--dialect` can name. Hop has a compiler of its own, which only the command line reaches.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Language {
    Dialect(Dialect),
    Hop,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    Human,
    Json,
}

fn extern_module(argument: &str) -> Result<(String, String), String> {
    let (module, path) =
        argument.split_once('=').ok_or("expected a `=`, as in `ast=crate::ast`")?;
    check_module_path(path).map(|()| (module.to_owned(), path.to_owned()))
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.trim().parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    seconds.ok_or("expected a number of seconds")
}

/// Written out, so that clap stays out of `Dialect`'s public interface.
pub(super) fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let names = PossibleValuesParser::new(Dialect::ALL.map(Dialect::name));
    names.map(|name| Dialect::named(&name).expect("it is one of the names"))
}

fn languages() -> impl TypedValueParser<Value = Language> {
    let names =
        PossibleValuesParser::new(Dialect::ALL.map(Dialect::name).into_iter().chain(["hop"]));
    names.map(|name| Dialect::named(&name).map_or(Language::Hop, Language::Dialect))
}
