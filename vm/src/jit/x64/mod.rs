//! The x86-64 back end: a template for each operation of the IR, with its rare cases out of line.
//!
//! | Register | Holds |
//! |---|---|
//! | `r15` | the machine |
//! | `r14`, `r13`, `r12`, `rbp`, `rbx` | H, E, B, TR, CP |
//! | `rsi`, `rdi`, `r8` to `r11` | the first six X registers |
//! | `rax`, `rcx`, `rdx` | nothing between operations; in a match, `rdx` is the structure being read |
//!
//! The native stack is used only by stubs, which return before the next operation.

// The `dynasm!` macro converts each register number, whatever its type.
#![allow(clippy::useless_conversion)]

/// Assembles into `$emitter`, with the machine's registers under their WAM names.
macro_rules! asm {
    ($emitter:expr $(; $($line:tt)*)?) => {
        dynasmrt::dynasm!($emitter.ops
            ; .arch x64
            ; .alias machine, r15
            ; .alias heap, r14
            ; .alias env, r13
            ; .alias choice, r12
            ; .alias trail, rbp
            ; .alias ret_to, rbx
            $(; $($line)*)?
        )
    };
}

mod control;
mod emitter;
mod floats;
mod integers;
mod stubs;
mod switch;
mod terms;
mod unify;

pub use stubs::{Stubs, meta_call, routine};

use super::Assembled;
use crate::engine::Callees;
use crate::ir::Unit;
use emitter::Emitter;

pub const IS_SUPPORTED: bool = cfg!(all(target_arch = "x86_64", unix));

/// The bytes to put at `address`, inside a jump or a call, to make it go to `target`.
pub fn link(address: usize, target: usize) -> [u8; 4] {
    (target.wrapping_sub(address + 4) as u32).to_le_bytes()
}

pub fn unit(unit: Unit, stubs: &Stubs, callees: &mut dyn Callees) -> Option<Assembled> {
    let mut emitter = Emitter::new(stubs, &unit.sites, unit.label_count);
    emitter.expects_floats = unit.expects_floats;
    for (index, op) in unit.ops.iter().enumerate() {
        emitter.op(op, unit.ops.get(index + 1), callees);
    }
    let mut assembled = emitter.finish()?;
    assembled.held.push(Box::new(unit.sites));
    Some(assembled)
}
