//! Reading inputs and writing outputs, safely and in the same way for every tool.

mod arguments;
mod depfile;
mod identity;
mod input;
mod output;
pub mod piped;
mod product;
mod translate;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use identity::Identity;
pub use input::{Input, Kind};
pub use output::{Output, output_beside};
pub use product::{Product, until_exit};
pub use translate::{SourceOptions, wrong_kind};

/// The files that a command has touched.
#[derive(Default)]
pub struct Ledger {
    /// As the user wrote them, once each and in order.
    inputs: Vec<PathBuf>,
    /// Those inputs and a redirected standard input, and the outputs so far.
    read: HashSet<Identity>,
    written: HashSet<Identity>,
}

impl Ledger {
    /// Makes `path` a prerequisite in depfiles, and protects it from outputs.
    pub fn note_input(&mut self, path: &Path) {
        if Identity::at(path).is_some_and(|file| self.read.insert(file)) {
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
