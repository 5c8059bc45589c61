//! Loading: the table of predicates, images bound to it, and their code lowered to the IR.

mod image;
pub mod lower;
mod program;
mod protected;
pub mod room;

pub use image::{Image, ImageKind};
pub use program::{BuiltinId, Definition, NativeId, Predicate, PredicateId, Program};
pub use protected::is_protected;
