//! The contents of WAM objects and images as listings, data and graphs.
//!
//! A [`Dump`] is what could be read of one file, and a [`Printer`] writes one [`View`] of any number of them.

mod assembly;
mod data;
mod disassembly;
mod dump;
mod graph;
mod listing;
mod printer;
mod selection;
mod text;

pub use assembly::assembly;
pub use data::{Dialect, from_yaml, screen_yaml};
pub use disassembly::{Disassembled, disassemble};
pub use dump::Dump;
pub use listing::Parts;
pub use printer::{Printer, View};
pub use selection::Selection;
pub use text::Palette;
