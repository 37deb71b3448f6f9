//! What can go wrong in reading and writing.

use std::{fmt, io};

use super::super::show::TooLong;

/// A failure of input or output. Its `Display` is the message for the user.
#[derive(Debug)]
pub enum IoError {
    /// The named file could not be read.
    Read(String, io::Error),
    /// The named file could not be written.
    Write(String, io::Error),
    /// Standard input could not be read.
    Input(io::Error),
    /// Standard output could not be written. There is no point in running further commands.
    Output(io::Error),
    /// A value was too large to print.
    TooLong,
}

impl IoError {
    /// Whether the reader of standard output has left, as `head` does. That calls for a quiet exit.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, IoError::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<TooLong> for IoError {
    fn from(_: TooLong) -> IoError {
        IoError::TooLong
    }
}

impl fmt::Display for IoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (attempt, cause) = match self {
            IoError::Read(path, cause) => (format!("read file \"{path}\""), cause),
            IoError::Write(path, cause) => (format!("write file \"{path}\""), cause),
            IoError::Input(cause) => ("read standard input".to_owned(), cause),
            IoError::Output(cause) => ("write standard output".to_owned(), cause),
            IoError::TooLong => return TooLong.fmt(f),
        };
        write!(f, "can't {attempt}: {cause}")
    }
}

impl std::error::Error for IoError {}
