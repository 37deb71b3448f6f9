//! Translates `src/calendar.hop`, and asks Cargo to do so again when it or a module changes.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let output = hope2rs::Compiler::new().compile_file("src/calendar.hop")?;
    print!("{}", output.rerun_if_changed());
    fs::write(Path::new(&env::var("OUT_DIR")?).join("calendar.rs"), output.rust())?;
    Ok(())
}
