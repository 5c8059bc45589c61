//! One file for each tool and each subcommand of `wam`.

mod assemble;
mod build;
mod compile;
mod debug;
mod explain;
mod ld;
mod objdump;
mod repl;
mod run;
mod vm;
mod wam;

pub use {assemble::Assemble, compile::Compile, ld::Ld, objdump::Objdump, vm::Vm, wam::Wam};
