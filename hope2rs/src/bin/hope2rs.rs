//! The compiler's command line.

fn main() -> std::process::ExitCode {
    hope2rs::internal::hope2rs_main()
}
