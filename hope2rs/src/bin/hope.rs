//! The interactive session, with the command line of Paterson's interpreter.

fn main() -> std::process::ExitCode {
    hope2rs::internal::hope_main()
}
