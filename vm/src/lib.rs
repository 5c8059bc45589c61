//! A fast, safe virtual machine for verified WAM code.
//!
//! Start with [`Machine::from_bytes`]. What these pages show stays compatible in later releases; hidden items serve the
//! other crates of wam-tools, and may change.
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]

#[cfg(not(all(unix, target_pointer_width = "64")))]
compile_error!("a cell holds a pointer of 64 bits, and the stacks are mappings: the VM needs a 64-bit Unix");

// Imports run only downward, through the floors in the order in which they are declared here.

#[allow(unsafe_code)]
mod store;

mod arith;
mod ir;

mod database;
mod load;

mod builtins;

mod engine;

#[allow(unsafe_code)]
mod interp;
#[allow(unsafe_code)]
mod jit;

#[doc(hidden)]
pub mod debug;
mod machines;

mod api;
#[doc(hidden)]
pub mod codes;

pub use api::*;
