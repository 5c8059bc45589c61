//! One file for each tool and each subcommand of `wam`.

pub mod explain;
pub mod wam;
