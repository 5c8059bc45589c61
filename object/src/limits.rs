//! Every ceiling on what a module may hold. Each is far above real use.

/// Arguments of a predicate.
pub const MAX_PREDICATE_ARITY: u32 = 1024;
/// Arguments of a structure.
pub const MAX_FUNCTOR_ARITY: u32 = (1 << 28) - 1;
/// X registers, the argument registers among them.
pub const MAX_REGISTERS: u32 = 1 << 15;
/// Slots of one environment.
pub const MAX_FRAME_SLOTS: u32 = 1 << 15;
