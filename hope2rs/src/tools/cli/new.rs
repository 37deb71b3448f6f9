//! `hope2rs new`, which makes a cargo project that needs no registry.

mod scaffold;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use self::scaffold::Scaffold;
use super::arguments::Common;
use super::messages::{self, Failure};
use super::{Outcome, files, output};
use crate::base::source::{Found, Input, LibraryOnly, Loader, Sources};
use crate::base::{Dialect, Purpose, Warnings};
use crate::core::Program;
use crate::front::compiled::Compiled;
use crate::pipeline;

const FIRST_PROGRAM: &str = include_str!("new/main.hop");

#[derive(clap::Args)]
pub(super) struct New {
    /// Where to make it: a new folder, or an empty one
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Start from this program and its modules, in place of a small example
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
}

pub(super) fn new(New { folder, from }: &New, common: &Common) -> Outcome {
    refuse_unless_empty(folder)?;
    let dialect = common.dialect_of(from.as_deref().unwrap_or("main.hop".as_ref()));
    let (mut copies, originals) = match from {
        Some(file) => {
            let (_, sources) = common.load_program(file, Purpose::Translation, Warnings::Ignore)?;
            (Copies::of(file, dialect, &sources), Some(sources))
        }
        None if dialect == Dialect::Hope => {
            (Copies(vec![HopeFile::of_text("main.hop", FIRST_PROGRAM)]), None)
        }
        None => return Err(Failure::Usage("`--dialect` needs a program, with `--from`".into())),
    };
    let program = copies.compile(dialect, originals.as_ref(), common)?;
    let scaffold = Scaffold {
        package: scaffold::package_name(folder),
        source: copies.0[0].name.clone(),
        dialect,
        no_optimise: common.no_optimise,
        has_main: !program.commands.is_empty(),
    };
    let rust = output::source_file(program, &common.plan(), &scaffold.source);
    let texts = scaffold.files(rust).into_iter().map(|(name, text)| (name.into(), text.into()));
    let hope = copies.0.into_iter().map(|file| (file.name, file.bytes));
    create(folder, hope.chain(texts))?;
    files::print(&scaffold.next_steps(folder))?;
    Ok(ExitCode::SUCCESS)
}

fn refuse_unless_empty(folder: &Path) -> Outcome<()> {
    match fs::read_dir(folder).map(|mut children| children.next().is_none()) {
        Ok(true) => Ok(()),
        Ok(false) => Err(Failure::Other {
            message: format!("the folder `{}` is not empty", folder.display()),
            help: Some("name a new one".into()),
        }),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(cause) => Err(Failure::io("make a project in", folder, &cause)),
    }
}

/// The program and then its modules, as they will lie side by side in the project.
struct Copies(Vec<HopeFile>);

struct HopeFile {
    /// The file's path from the project's root.
    name: String,
    text: String,
    /// The file, as the user saved it.
    bytes: Vec<u8>,
}

impl HopeFile {
    fn of_text(file_name: &str, text: &str) -> HopeFile {
        HopeFile { name: format!("src/{file_name}"), text: text.into(), bytes: text.into() }
    }

    fn input(&self) -> Input {
        let (name, text) = (self.name.clone(), self.text.clone());
        Input { path: Some(name.clone().into()), name, text }
    }
}

impl Copies {
    fn of(program: &Path, dialect: Dialect, sources: &Sources) -> Copies {
        let name = files::name_of(program);
        let mut own: Vec<_> = sources
            .files()
            .iter()
            .filter(|file| file.path.is_some() || file.name == name)
            .collect();
        own.sort_by_key(|file| file.name != name);
        let stem = program.file_stem().filter(|_| !files::is_standard_stream(program));
        let stem = stem.map_or("main".into(), |stem| stem.to_string_lossy());
        let suffix = if dialect == Dialect::Hll { "hll" } else { "hop" };
        let copies = own.into_iter().enumerate().map(|(index, file)| {
            let file_name = match Path::new(&file.name).file_name() {
                Some(module) if index > 0 => module.to_string_lossy().into(),
                _ => format!("{stem}.{suffix}"),
            };
            let copy = HopeFile::of_text(&file_name, &file.text);
            // A pipe cannot be read again.
            let saved = file.path.iter().filter(|path| path.is_file()).flat_map(fs::read).next();
            HopeFile { bytes: saved.unwrap_or(copy.bytes), ..copy }
        });
        Copies(copies.collect())
    }

    /// The copies are compiled, and not the originals, so that run-time errors name the project's
    /// files. It also shows whether each `uses` still finds the same module.
    fn compile(
        &mut self,
        dialect: Dialect,
        originals: Option<&Sources>,
        common: &Common,
    ) -> Outcome<Program> {
        let options = common.options(dialect, Purpose::Translation, Warnings::Ignore);
        let Compiled { sources, diagnostics, program, .. } =
            pipeline::front_end(self.0[0].input(), &options, self);
        let (old, new) = (originals.unwrap_or(&sources).files(), sources.files());
        let is_same = |at: usize| new.get(at).is_some_and(|new| new.text == old[at].text);
        if let Some(at) = (0..old.len()).find(|&at| !is_same(at)) {
            return Err(Failure::Other {
                message: format!(
                    "`{}` has the name of another of the program's files",
                    old[at].name
                ),
                help: Some("a project keeps them in one folder, so rename one of the two".into()),
            });
        }
        program.ok_or_else(|| {
            messages::to_stderr(&messages::show(&diagnostics, &sources, common.message_format));
            Failure::Reported
        })
    }
}

impl Loader for Copies {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        match self.0.iter().find(|file| file.name == format!("src/{module}.hop")) {
            Some(file) => Found::File(file.input()),
            None => LibraryOnly.find(module, beside),
        }
    }
}

/// Writes all the files, or leaves none.
fn create(folder: &Path, files: impl Iterator<Item = (String, Vec<u8>)>) -> Outcome<()> {
    let mut made = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        if let Err(cause) = create_file(&path, &bytes, &mut made) {
            for path in made.iter().rev() {
                let _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
            }
            return Err(Failure::io("write", &path, &cause));
        }
    }
    Ok(())
}

/// Adds to `made` the file, and the folders that it needed.
fn create_file(path: &Path, bytes: &[u8], made: &mut Vec<PathBuf>) -> io::Result<()> {
    let folders: Vec<&Path> = path.ancestors().skip(1).collect();
    for &folder in
        folders.iter().rev().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        fs::create_dir(folder)?;
        made.push(folder.into());
    }
    let mut file = File::create_new(path)?;
    made.push(path.into());
    file.write_all(bytes)
}
