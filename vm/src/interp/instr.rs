//! The interpreter's instructions.

use crate::arith::Function;
use crate::engine::{Assist, Routine, Slot};
use crate::ir::Loc;
use crate::store::{Cell, Site};
use wam_object::instr::TermType;

/// An X register, as its distance in bytes from the first.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Reg(pub u32);

impl From<Loc> for Reg {
    fn from(loc: Loc) -> Reg {
        let Loc::X(register) = loc else { unreachable!("only a move names a slot") };
        Reg(register * size_of::<Cell>() as u32)
    }
}

/// The distance in bytes from an instruction to another, once the code is complete; until then, a label's number.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Jump(pub i32);

impl Jump {
    pub const BACKTRACK: Jump = Jump(-1);
}

/// Up to `N` moves in turn, each a target and a source, in cells from the first register or the environment's top.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Moves<const N: usize> {
    pub count: u16,
    pub pairs: [[i16; 2]; N],
}

impl<const N: usize> Moves<N> {
    pub const NONE: Moves<N> = Moves { count: 0, pairs: [[0; 2]; N] };

    /// These and then `more`, if there is room.
    pub fn and<const M: usize>(mut self, more: Moves<M>) -> Option<Moves<N>> {
        for pair in &more.pairs[..more.count.into()] {
            *self.pairs.get_mut(usize::from(self.count))? = *pair;
            self.count += 1;
        }
        Some(self)
    }
}

/// The X registers that a choice point keeps.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Saved {
    pub count: u8,
    pub registers: [u8; 14],
}

/// A switch's keys, hashed with linear probing. A vacant row holds the default.
pub struct Table {
    pub shift: u32,
    pub rows: Box<[(u64, Jump)]>,
}

impl Table {
    /// No key is a null reference.
    pub const VACANT: u64 = 0;

    #[inline(always)]
    pub fn first_row(key: Cell, shift: u32) -> usize {
        (key.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize
    }
}

/// `s` is the structure being read or written, and `at` counts cells from it. `exit` is taken on failure, and `slow`
/// leads to an `Assist` that starts the whole operation again.
#[derive(Clone, Copy)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Instr {
    /// From register to register, from register to slot, and from slot to register.
    Copy(Moves<6>),
    Save(Moves<6>),
    Fetch(Moves<6>),
    /// One of those, with offsets too large for them.
    Move { to: Loc, from: Loc },
    Load { to: Reg, cell: Cell },
    NewVariable { to: Reg },
    NewVariableSaved { to: Reg, slot: i16 },

    /// Opens a compound for reading; or binds a variable to a new one of `cells` cells, and goes to `write`.
    GetStruct { subject: Reg, functor: Cell, cells: u32, write: Jump, exit: Jump },
    GetList { subject: Reg, cells: u32, write: Jump, exit: Jump },
    /// Opens a compound that is known to be there.
    Open { subject: Reg },
    OpenRead2 { subject: Reg, to: [Reg; 2], at: [u32; 2] },
    Read { to: Reg, at: u32 },
    Read2 { to: [Reg; 2], at: [u32; 2] },
    Read3 { to: [Reg; 3], at: [u32; 3] },
    ReadValue { from: Reg, at: u32, exit: Jump },
    ReadConstant { at: u32, cell: Cell, exit: Jump },
    /// Matches a list cell in either mode. Each name says whether head and tail are received or given.
    GetListFreshFresh { subject: Reg, head: Reg, tail: Reg, exit: Jump },
    GetListValueFresh { subject: Reg, head: Reg, tail: Reg, exit: Jump },
    GetListFreshValue { subject: Reg, head: Reg, tail: Reg, exit: Jump },
    GetListValueValue { subject: Reg, head: Reg, tail: Reg, exit: Jump },

    /// Takes `cells` cells, and sets the first.
    Reserve { cells: u32, first: Cell },
    WriteFresh { to: Reg, at: u32 },
    WriteValue { from: Reg, at: u32 },
    WriteValue2 { from: [Reg; 2], at: [u32; 2] },
    WriteValue3 { from: [Reg; 3], at: [u32; 3] },
    WriteConstant { at: u32, cell: Cell },
    /// `pointer` is a byte offset from `s`, plus a tag.
    WritePointer { at: u32, pointer: u32 },
    WriteConstantPointer { at: [u32; 2], pointer: u32, cell: Cell },
    Finish { to: Reg, tag: u32 },
    PutList { to: Reg, head: Reg, tail: Reg },

    Unify { left: Reg, right: Reg, exit: Jump },
    UnifyConstant { subject: Reg, cell: Cell, exit: Jump },
    Type { class: TermType, subject: Reg, exit: Jump },
    MayUnifyValues { left: Reg, right: Reg, exit: Jump },
    MayUnify { subject: Reg, key: Cell, exit: Jump },
    /// Loads a list cell's parts and goes on; for a variable and for the rest it jumps.
    SwitchList { subject: Reg, head: Reg, tail: Reg, unbound: Jump, other: Jump },
    /// The same at the end of a loop: it polls through `entry`, and goes on at `body`.
    LoopList { subject: Reg, head: Reg, tail: Reg, body: Jump, entry: Jump },
    SwitchKey { subject: Reg, key: Cell, found: Jump, unbound: Jump, other: Jump },
    SwitchTable { subject: Reg, unbound: Jump, table: *const Table },

    Integer { to: Reg, from: Reg, slow: Jump },
    Add { to: Reg, left: Reg, right: Reg, slow: Jump },
    Sub { to: Reg, left: Reg, right: Reg, slow: Jump },
    Mul { to: Reg, left: Reg, right: Reg, slow: Jump },
    /// `amount` is shifted like a cell's value.
    AddConstant { to: Reg, left: Reg, slow: Jump, amount: i64 },
    Binary { function: Function, to: Reg, left: Reg, right: Reg, slow: Jump },
    BinaryConstant { function: Function, to: Reg, left: Reg, slow: Jump, right: i64 },
    MulConstant { to: Reg, left: Reg, slow: Jump, right: i64 },
    /// `reciprocal` is 2^64 over `divisor`, rounded up.
    DivConstant { to: Reg, left: Reg, slow: Jump, divisor: u32, reciprocal: u64 },
    ModConstant { to: Reg, left: Reg, slow: Jump, divisor: u32, reciprocal: u64 },
    Less { left: Reg, right: Reg, exit: Jump, slow: Jump },
    NotLess { left: Reg, right: Reg, exit: Jump, slow: Jump },
    Equal { left: Reg, right: Reg, exit: Jump, slow: Jump },
    NotEqual { left: Reg, right: Reg, exit: Jump, slow: Jump },
    /// Passes a cell that lies at most `span` after `first`, going round.
    InRange { left: Reg, exit: Jump, slow: Jump, first: u64, span: u64 },
    Order { mask: u8, left: Reg, right: Reg, exit: Jump },
    OrderAtom { to: Reg, left: Reg, right: Reg },
    Functor { wants_name: bool, to: Reg, term: Reg, slow: Jump },
    Arg { to: Reg, index: Reg, term: Reg, slow: Jump },

    Jump { target: Jump },
    /// A jump to a block. Like a call, it steps over the `Poll` there unless the heap is at its limit.
    Loop { entry: Jump },
    CopyLoop { moves: Moves<4>, entry: Jump },
    Poll { assist: *const Assist },
    AllocateSave { moves: Moves<5>, cells: u32, slow: Jump },
    FetchDeallocate(Moves<6>),
    /// Leaves the environment, and jumps to a block.
    FetchLoop { moves: Moves<5>, entry: Jump },
    /// `site` ends the instruction, and so stands right before the return address.
    Call { fetched: Moves<3>, callee: *const Slot, site: *const Site },
    Execute { callee: *const Slot },
    FetchExecute { moves: Moves<5>, callee: *const Slot },
    Proceed,
    DeallocateProceed,
    /// Returns at once if the `Poll` after it has nothing to do.
    PollProceed,

    Try { saved: Saved, alternative: Jump, slow: Jump },
    /// For more or higher registers than `Saved` holds.
    TryAny { alternative: Jump, slow: Jump, site: *const Site },
    /// Never run: it stands before an alternative or a routine.
    #[expect(dead_code, reason = "it is read through the address after it")]
    Site { padding: [usize; 2], site: *const Site },
    Resume { saved: Saved },
    ResumeAny { site: *const Site },
    ResumeRetry { saved: Saved, alternative: Jump },
    ResumePop { saved: Saved },
    Retry { alternative: Jump },
    Pop,
    Mark { to: Reg, depth: u32 },
    Cut { level: Reg, slow: Jump },
    BeginGuard,
    CommitGuard,
    UndoGuard,

    Assist { next: Jump, exit: Jump, doubt: Jump, assist: *const Assist },
    Routine { routine: *const Routine },
    Exit,
}

// SAFETY: only `Exit`, which holds no pointer, is ever shared.
unsafe impl Sync for Instr {}

const _: () = assert!(size_of::<Instr>() == 32);

impl Instr {
    pub fn each_jump(&mut self, mut visit: impl FnMut(&mut Jump)) {
        use Instr::*;
        match self {
            ReadValue { exit: one, .. }
            | ReadConstant { exit: one, .. }
            | GetListFreshFresh { exit: one, .. }
            | GetListValueFresh { exit: one, .. }
            | GetListFreshValue { exit: one, .. }
            | GetListValueValue { exit: one, .. }
            | Unify { exit: one, .. }
            | UnifyConstant { exit: one, .. }
            | Type { exit: one, .. }
            | MayUnify { exit: one, .. }
            | MayUnifyValues { exit: one, .. }
            | Order { exit: one, .. }
            | SwitchTable { unbound: one, .. }
            | Integer { slow: one, .. }
            | Add { slow: one, .. }
            | Sub { slow: one, .. }
            | Mul { slow: one, .. }
            | AddConstant { slow: one, .. }
            | Binary { slow: one, .. }
            | BinaryConstant { slow: one, .. }
            | Arg { slow: one, .. }
            | Functor { slow: one, .. }
            | AllocateSave { slow: one, .. }
            | MulConstant { slow: one, .. }
            | DivConstant { slow: one, .. }
            | ModConstant { slow: one, .. }
            | Cut { slow: one, .. }
            | Jump { target: one }
            | Loop { entry: one }
            | CopyLoop { entry: one, .. }
            | FetchLoop { entry: one, .. }
            | ResumeRetry { alternative: one, .. }
            | Retry { alternative: one } => visit(one),
            GetStruct { write: one, exit: other, .. }
            | GetList { write: one, exit: other, .. }
            | SwitchList { unbound: one, other, .. }
            | LoopList { body: one, entry: other, .. }
            | Less { exit: one, slow: other, .. }
            | NotLess { exit: one, slow: other, .. }
            | Equal { exit: one, slow: other, .. }
            | NotEqual { exit: one, slow: other, .. }
            | InRange { exit: one, slow: other, .. }
            | Try { alternative: one, slow: other, .. }
            | TryAny { alternative: one, slow: other, .. } => [one, other].into_iter().for_each(visit),
            SwitchKey { found: one, unbound: two, other: three, .. }
            | Assist { next: one, exit: two, doubt: three, .. } => [one, two, three].into_iter().for_each(visit),
            _ => {}
        }
    }

    /// One instruction that does the work of this one and `next`.
    pub fn fused(self, next: Instr) -> Option<Instr> {
        use Instr::*;
        Some(match (self, next) {
            (Copy(moves), Copy(more)) => Copy(moves.and(more)?),
            (Save(moves), Save(more)) => Save(moves.and(more)?),
            (Fetch(moves), Fetch(more)) => Fetch(moves.and(more)?),
            (Copy(moves), Loop { entry }) => CopyLoop { moves: Moves::NONE.and(moves)?, entry },
            (Fetch(moves), Call { fetched, callee, site }) => Call { fetched: fetched.and(moves)?, callee, site },
            (Fetch(moves), FetchDeallocate(_)) => FetchDeallocate(moves),
            (NewVariable { to }, Save(Moves { count: 1, pairs: [[slot, from], ..] }))
                if to == Loc::X(from as u32).into() =>
            {
                NewVariableSaved { to, slot }
            }
            (Read { to, at }, Read { to: to2, at: at2 }) => Read2 { to: [to, to2], at: [at, at2] },
            (Read2 { to: [to, to2], at: [at, at2] }, Read { to: to3, at: at3 }) => {
                Read3 { to: [to, to2, to3], at: [at, at2, at3] }
            }
            (Open { subject }, Read { to, at }) => OpenRead2 { subject, to: [to, to], at: [at, at] },
            (OpenRead2 { subject, to: [to, _], at: [at, same] }, Read { to: to2, at: at2 }) if at == same => {
                OpenRead2 { subject, to: [to, to2], at: [at, at2] }
            }
            (WriteValue { from, at }, WriteValue { from: from2, at: at2 }) => {
                WriteValue2 { from: [from, from2], at: [at, at2] }
            }
            (WriteValue2 { from: [from, from2], at: [at, at2] }, WriteValue { from: from3, at: at3 }) => {
                WriteValue3 { from: [from, from2, from3], at: [at, at2, at3] }
            }
            (WriteConstant { at, cell }, WritePointer { at: at2, pointer }) => {
                WriteConstantPointer { at: [at, at2], pointer, cell }
            }
            (AllocateSave { moves, cells, slow }, Save(more)) => AllocateSave { moves: moves.and(more)?, cells, slow },
            (FetchDeallocate(moves), Execute { callee }) => FetchExecute { moves: Moves::NONE.and(moves)?, callee },
            (FetchDeallocate(moves), Loop { entry }) => FetchLoop { moves: Moves::NONE.and(moves)?, entry },
            (FetchDeallocate(Moves { count: 0, .. }), Proceed) => DeallocateProceed,
            (Resume { saved }, Retry { alternative }) => ResumeRetry { saved, alternative },
            (Resume { saved }, Pop) => ResumePop { saved },
            _ => return None,
        })
    }
}
