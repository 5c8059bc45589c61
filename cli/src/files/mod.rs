//! Reading inputs and writing outputs, safely and in the same way for every tool.

mod arguments;
mod depfile;
mod input;
mod output;
mod product;
mod translate;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

pub use input::{Input, Kind};
pub use output::output_beside;
pub use product::{Product, until_exit};
pub use translate::{SourceOptions, wrong_kind};

/// The files that a command has touched.
#[derive(Default)]
pub struct Ledger {
    /// As the user wrote them, once each and in order.
    inputs: Vec<PathBuf>,
    /// The real paths of those inputs, and of the outputs so far.
    read: HashSet<PathBuf>,
    written: HashSet<PathBuf>,
}

impl Ledger {
    /// Makes `path` a prerequisite in depfiles, and protects it from outputs.
    pub fn note_input(&mut self, path: &Path) {
        if let Ok(real) = fs::canonicalize(path)
            && real.is_file()
            && self.read.insert(real)
        {
            self.inputs.push(path.to_owned());
        }
    }
}

/// `-` stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// What the system says, without its error number.
fn reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
