//! Links modules built in memory, and looks at what comes out.

mod archives;
mod errors;
mod fixture;
mod merging;
mod pruning;
mod resolution;
