//! The views of a running program. Each is an observer of the VM, and shows code as a [`Listing`] has it.

mod coverage;
mod debugger;
mod listing;
mod narration;
mod profile;
mod record;
mod trace;

pub use coverage::Coverage;
pub use debugger::{Console, Debugger};
pub use listing::Listing;
pub use profile::Profile;
pub use record::Recorder;
pub use trace::Tracer;
