//! The contents of WAM objects and images as listings, data and graphs.

mod assembly;
mod text;

pub use assembly::assembly;
