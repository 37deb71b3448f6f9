//! All that an evaluation needs of the world outside. The evaluator itself does no IO.

/// A terminal, an editor or a page.
pub(crate) trait Host {
    /// Sends text to standard output at once.
    fn print(&self, text: &str) -> Result<(), Stop>;

    /// Opens a file, or else standard output, for text that comes a little at a time.
    fn writer<'a>(&'a self, file: Option<&'a str>) -> Result<Box<dyn Writer + 'a>, Stop>;

    /// Sends text to standard error at once, after any output that is waiting.
    fn warn(&self, text: &str) -> Result<(), Stop>;

    /// Opens a file for text that is added at its end.
    fn appender<'a>(&'a self, file: &'a str) -> Result<Box<dyn Writer + 'a>, Stop>;

    /// Opens standard input.
    fn input(&self) -> Result<Box<dyn Reader>, Stop>;

    /// Opens a file, for its text or for each byte as the character of that code. A refusal to try
    /// is a `Stop`, and the inner error is the system's reason for a failure.
    fn open(&self, file: &str, as_bytes: bool) -> Result<Result<Box<dyn Reader>, String>, Stop>;

    /// The value of an environment variable.
    fn variable(&self, name: &str) -> Result<Option<String>, Stop>;

    /// Asked every few thousand calls whether the evaluation may go on.
    fn poll(&self) -> Result<(), Stop>;
}

/// If it is dropped unfinished, standard output still gets the text, but a file stays as it was.
pub(crate) trait Writer {
    fn write(&mut self, text: &str) -> Result<(), Stop>;

    fn finish(self: Box<Self>) -> Result<(), Stop>;
}

pub(crate) trait Reader {
    /// `None` at the end.
    fn next_char(&mut self) -> Result<Option<char>, Stop>;
}

/// Why an evaluation ends early.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Stop {
    /// A Hope error, with its message.
    Error(String),
    Interrupted,
    /// The program has asked to end, with this status.
    Quit(u8),
    /// A trace has shown as many steps as it may.
    OutOfSteps,
    /// Standard output is gone. There is no message if its reader has just left, as `head` does.
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "a page cannot lose its output"))]
    NoOutput(Option<String>),
}

impl Stop {
    pub fn error(message: impl ToString) -> Stop {
        Stop::Error(message.to_string())
    }
}
