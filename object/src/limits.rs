//! Every ceiling on what a module may hold. Each is far above real use. `docs/limits.md` is made from these comments.

pub use wam_syntax::limits::MAX_REPORTED_FAULTS;

wam_syntax::limits! {
    /// Arguments of a predicate.
    pub const MAX_PREDICATE_ARITY: u32 = 1024;
    /// Arguments of a structure.
    pub const MAX_FUNCTOR_ARITY: u32 = (1 << 28) - 1;
    /// X registers, the argument registers among them.
    pub const MAX_REGISTERS: u32 = 1 << 15;
    /// Registers of a LAM program. Each of its choice points keeps as many as it uses.
    pub const MAX_LAM_REGISTERS: u32 = MAX_PREDICATE_ARITY;
    /// Slots of one environment.
    pub const MAX_FRAME_SLOTS: u32 = 1 << 15;
    /// Bytes of an object or image, whose offsets have 32 bits.
    pub const MAX_FILE_BYTES: u64 = u32::MAX as u64;
    /// Rows of one table of a module: atoms, functors, constants, predicates, stored clauses, start-up goals or files.
    pub const MAX_TABLE_ROWS: u32 = 1 << 24;
    /// Cases of one switch, or items of another list in an instruction.
    pub const MAX_LIST_ITEMS: u32 = 1 << 24;
    /// Bytes of the long name of an archive's member.
    pub const MAX_MEMBER_NAME_BYTES: usize = 1 << 12;
    /// Sections of an object or image.
    pub const MAX_SECTIONS: usize = 256;
    /// Bytes of a section's name.
    pub const MAX_SECTION_NAME_BYTES: usize = 255;
    /// Instructions of one predicate.
    pub const MAX_INSTRUCTIONS: u32 = 1 << 24;
    /// Catch regions that one predicate has open at once.
    pub const MAX_CATCH_DEPTH: u32 = 1 << 10;
    /// Bytes of a source file's name.
    pub const MAX_FILE_NAME: u32 = 1 << 12;
    /// Steps of data flow in one predicate: about its live registers and slots times its calls and branches.
    pub const MAX_FLOW_STEPS: u32 = 1 << 24;
    /// What each instruction and branch adds to those steps, so that mere length never exhausts it.
    pub const FLOW_STEPS_PER_INSTRUCTION: u32 = 32;
}
