//! One file for each tool and each subcommand of `wam`.

pub mod assemble;
pub mod build;
pub mod compile;
pub mod debug;
pub mod explain;
pub mod ld;
pub mod objdump;
pub mod repl;
pub mod run;
pub mod vm;
pub mod wam;
