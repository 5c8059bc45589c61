//! The output of a tool that turns one file into another.

use std::path::{Path, PathBuf};

use wam_syntax::Diagnostic;

use super::{Output, is_standard_stream, output_beside};
use crate::{Context, Outcome, codes};

#[derive(clap::Args)]
pub struct Product {
    /// Write to FILE; `-` is standard output [default: the input, with another suffix]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a rule for make or ninja that lists the files read
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
}

/// Keeps a tool's last big value until the process ends, which frees it far sooner than dropping each row would.
pub fn until_exit<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Product {
    pub fn write(self, context: &mut Context, input: &Path, suffix: &str, bytes: impl AsRef<[u8]>) -> Outcome {
        let output = self.output.unwrap_or_else(|| output_beside(input, suffix));
        if is_standard_stream(&output) && self.depfile.as_deref().is_some_and(is_standard_stream) {
            let fault = Diagnostic::new(codes::USAGE, "the output and the depfile would both go to standard output");
            return Err(fault.help("write one of them to a file").into());
        }
        // The depfile goes first: an output that is newer than its list of inputs could stay stale.
        let rule = context.dependency_rule(&output);
        let mut outputs = Vec::from_iter(self.depfile.iter().map(|depfile| Output::new(depfile, &rule)));
        outputs.push(Output { is_assembly: suffix == "wam", ..Output::new(&output, &bytes) });
        context.write_all(&outputs)
    }
}
