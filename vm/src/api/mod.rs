//! What a Rust program sees of the machine.

mod system;

pub use system::system_predicates;
