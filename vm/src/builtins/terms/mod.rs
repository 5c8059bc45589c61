//! The built-ins that test, compare, take apart and sort terms.

pub mod hash;
pub mod lists;
pub mod order;
pub mod sort;
pub mod structure;
pub mod types;
pub mod unification;
