//! The WAM instruction table, modules, their ELF form and the verifier.

pub mod archive;
mod builder;
mod code;
pub mod codes;
pub mod elf;
mod forecast;
pub mod gam;
pub mod instr;
pub mod limits;
mod module;
mod name;
pub mod pam;
mod strings;
pub mod verify;

pub use builder::ModuleBuilder;
pub use code::{Code, Relocation};
pub use forecast::{Forecast, Outlook};
pub use module::*;
pub use name::PredicateName;
pub use strings::Strings;
pub use wam_syntax::{Diagnostic, Location, Reported, Severity};

/// What a tool that works only on modules needs of Prolog text: to write and suggest names.
pub mod text {
    pub use wam_syntax::{chars::visible, codes, indicator, near_miss};
}
