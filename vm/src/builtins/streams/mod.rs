//! Input and output: streams, characters, terms, and the operators and flags that govern their text.

mod access;
pub mod flags;
mod input;
pub mod operators;
mod output;
mod position;
mod table;
pub mod write;

pub use table::{StreamId, Streams, io_error};
