//! The output of a tool that turns one file into another.

use std::path::{Path, PathBuf};

use super::output_beside;
use crate::{Context, Outcome};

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
        context.check_outputs(self.depfile.as_deref().into_iter().chain([&*output]))?;
        // The depfile goes first: an output that is newer than its list of inputs could stay stale.
        if let Some(depfile) = &self.depfile {
            context.write_depfile(depfile, &output)?;
        }
        context.write(&output, bytes)
    }
}
