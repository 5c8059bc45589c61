//! One file for each tool and each subcommand of `wam`.

pub mod compile;
pub mod explain;
pub mod objdump;
pub mod wam;
