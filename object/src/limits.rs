//! Every ceiling on what a module may hold. Each is far above real use.

/// Arguments of a predicate.
pub const MAX_PREDICATE_ARITY: u32 = 1024;
/// Arguments of a structure.
pub const MAX_FUNCTOR_ARITY: u32 = (1 << 28) - 1;
/// X registers, the argument registers among them.
pub const MAX_REGISTERS: u32 = 1 << 15;
/// Slots of one environment.
pub const MAX_FRAME_SLOTS: u32 = 1 << 15;
/// Bytes of an object or image, whose offsets have 32 bits.
pub const MAX_FILE_BYTES: u64 = u32::MAX as u64;
/// Sections of an object or image.
pub const MAX_SECTIONS: usize = 256;
/// Bytes of a section's name.
pub const MAX_SECTION_NAME_BYTES: usize = 255;
