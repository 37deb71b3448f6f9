//! Reading the program, and writing results so that a failure loses nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use hope_rt::internal::{print_text, replace_file, uninterrupted};

use super::Outcome;
use super::messages::Failure;
use crate::base::source::{Input, Sources};
use crate::tools::disk::{self, Disk, read_text};

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the program's file.
pub(super) fn name_of(file: &Path) -> String {
    if is_standard_stream(file) { "<stdin>".into() } else { file.to_string_lossy().into() }
}

pub(super) fn read_program(file: &Path, disk: &mut Disk) -> Outcome<Input> {
    let name = name_of(file);
    let input = match is_standard_stream(file) {
        true => read_text(io::stdin()).map(|text| Input { name: name.clone(), path: None, text }),
        false => disk.read(file),
    };
    input.map_err(|cause| {
        let mut suffixed = ["hop", "hll"].into_iter().map(|suffix| format!("{name}.{suffix}"));
        let meant = suffixed.find(|other| Path::new(other).is_file());
        let help = meant.map(|other| format!("did you mean `{other}`?"));
        Failure::Other { message: disk::failure("read", name.as_ref(), &cause), help }
    })
}

/// A reader that has left, as `head` does, is no failure.
pub(super) fn print(text: &str) -> Outcome<()> {
    match print_text(text) {
        Err(error) if !error.is_closed_pipe() => Err(Failure::new(error.to_string())),
        _ => Ok(()),
    }
}

pub(super) fn write(output: &Path, text: &str, sources: &Sources) -> Outcome<()> {
    refuse_to_overwrite(output, sources)?;
    replace_file(output, text.as_bytes()).map_err(|cause| Failure::io("write", output, &cause))
}

pub(super) fn refuse_to_overwrite(output: &Path, sources: &Sources) -> Outcome<()> {
    let mut paths = sources.files().iter().filter_map(|file| file.path.as_deref());
    if output.is_file() && paths.any(|path| same_file::is_same_file(path, output).unwrap_or(false))
    {
        let message =
            format!("the output `{}` is one of the program's own files", output.display());
        return Err(Failure::Other { message, help: Some("name another with `-o`".into()) });
    }
    Ok(())
}

/// Whether a file is machine code, as `build` makes: it opens as hope2rs itself does. A script is not.
pub(super) fn is_executable(file: &Path) -> bool {
    let opening = |file: &Path| -> io::Result<[u8; 2]> {
        let mut bytes = [0; 2];
        File::open(file)?.read_exact(&mut bytes).map(|()| bytes)
    };
    let is_alike = || Ok::<_, io::Error>(opening(file)? == opening(&std::env::current_exe()?)?);
    file.is_file() && is_alike().unwrap_or(false)
}

/// Copies an executable. The old one is replaced whole, which works even while it is running.
pub(super) fn install(executable: &Path, output: &Path) -> Outcome<()> {
    let copy = || {
        if output.exists() && !output.is_file() {
            return fs::write(output, fs::read(executable)?);
        }
        let target = fs::canonicalize(output).or_else(|_| std::path::absolute(output))?;
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        fs::metadata(folder)?;
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut builder = tempfile::Builder::new();
        // The system takes the umask from this.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o777));
        uninterrupted(|| {
            let mut draft = builder.tempfile_in(folder)?;
            io::copy(&mut File::open(executable)?, &mut draft)?;
            draft.as_file().sync_data()?;
            Ok(draft.into_temp_path().persist(&target)?)
        })
    };
    copy().map_err(|cause| Failure::io("write", output, &cause))
}
