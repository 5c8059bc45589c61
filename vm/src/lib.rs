//! A fast, safe virtual machine for verified WAM code.
//!
//! Imports run only downward, through the floors in the order in which they are declared here.
#![deny(unsafe_code)]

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

pub mod debug;
mod machines;

mod api;
pub mod codes;

pub use api::*;
