//! Every ceiling on files and text. Each is far above real use. `docs/limits.md` is made from these comments.

/// Declares limits as constants, and `ALL`, the name, value and meaning of each.
#[macro_export]
macro_rules! limits {
    ($(#[doc = $meaning:literal] pub const $name:ident: $type:ty = $value:expr;)*) => {
        $(#[doc = $meaning] pub const $name: $type = $value;)*
        pub const ALL: &[(&str, u64, &str)] = &[$((stringify!($name), $name as u64, $meaning)),*];
    };
}

limits! {
    /// Bytes of a file that a tool reads.
    pub const MAX_INPUT_BYTES: u64 = 1 << 30;
    /// Bytes read from a pipe or a device, which may have no end.
    pub const MAX_STREAM_BYTES: u64 = 1 << 28;
    /// Argument files (`@FILE`) of one command, repeats included.
    pub const MAX_ARGUMENT_FILES: usize = 2000;
    /// Bytes of those argument files together.
    pub const MAX_ARGUMENT_BYTES: usize = 1 << 23;
    /// Includes and macro expansions inside one another.
    pub const MAX_EXPANSION_DEPTH: usize = 64;
    /// Bytes that macros, repeated includes and code shared between predicates may add to one text.
    pub const MAX_EXPANSION_BYTES: usize = 1 << 23;
    /// Bytes that each repeated include counts as, beyond its own.
    pub const BYTES_PER_INCLUDE: usize = 1 << 10;
    /// Anonymous variables in the stored clauses of a `pl2wam` file, beyond one for each byte of it.
    pub const MAX_VOID_ARGUMENTS: usize = 1 << 20;
    /// Subterms of the condition of `:- if` or `:- elif`.
    pub const MAX_CONDITION_TERMS: usize = 500;
    /// Instructions of a Prolog clause whose variables and branches outnumber the registers or slots.
    pub const MAX_SPILLED_INSTRUCTIONS: usize = 4_000_000;
    /// Steps spent finding which heads of a GCLA predicate overlap, beyond a few for each symbol in them.
    pub const MAX_OVERLAP_STEPS: usize = 30_000_000;
    /// Brackets inside one another in YAML or JSON.
    pub const MAX_YAML_DEPTH: usize = 32;
    /// Errors reported for one text or module. As many warnings are reported.
    pub const MAX_REPORTED_FAULTS: u32 = 1000;
}
