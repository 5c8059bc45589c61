//! What the end-to-end tests and the benchmark share. README.md describes the cases.

pub mod cases;
pub mod mutants;
pub mod peers;
pub mod process;
pub mod random;
pub mod tools;

/// Compiles the examples of the guide to the Rust API.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Guide;
