//! What a Rust program sees of the machine. docs/embedding.md is the guide.

mod answer;
mod closure;
mod convert;
mod error;
mod exception;
mod image;
mod integer;
mod machine;
#[cfg(test)]
mod manual;
mod options;
mod query;
mod statistics;
mod system;
mod term;

pub use answer::Answer;
pub use closure::Call;
pub use error::Error;
pub use exception::{Exception, Frame};
pub use image::Image;
pub use integer::Integer;
pub use machine::{Interrupter, Machine};
pub use options::Options;
pub use query::Answers;
pub use statistics::Statistics;
pub use term::{Compound, Term};

pub use wam_syntax::{Diagnostic, Location, Severity};

#[doc(hidden)]
pub use {system::system_predicates, wam_object::verify::Verified, wam_syntax::Source};
