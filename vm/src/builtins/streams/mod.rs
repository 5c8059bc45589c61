//! Input and output: streams, characters, terms, and the operators and flags that govern their text.

mod access;
pub mod characters;
pub mod clause;
pub mod flags;
pub mod format;
mod input;
pub mod memory;
pub mod open;
pub mod operators;
mod output;
pub mod pipe;
mod position;
pub mod properties;
pub mod read;
mod table;
pub mod write;

pub use table::{StreamId, Streams, io_error};
