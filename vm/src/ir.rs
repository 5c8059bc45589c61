//! The one form of code that the interpreter and the native back end both run.
//!
//! Registers and slots are assigned, frames and polls are explicit, and whole terms and expressions are single
//! operations. Control is a tree: only blocks, which jumps enter, and the arms of a choice have several ways in.

use std::cmp::Ordering;

use crate::arith::Function;
use crate::load::{BuiltinId, PredicateId};
use crate::store::{Cell, Functor, Number, Site, Tag, UnitId};
use wam_object::instr::{Relation, TermType};

/// Native code keeps this many X registers in the processor's.
pub const FAST_REGISTERS: u32 = 6;

/// One bit for each ordering that satisfies the relation, from `Less` up.
#[inline(always)]
pub fn relation_mask(relation: Relation) -> u8 {
    [0b010, 0b101, 0b001, 0b011, 0b100, 0b110][relation as usize]
}

#[inline(always)]
pub fn satisfies(mask: u8, order: Ordering) -> bool {
    mask >> (order as i8 + 1) & 1 == 1
}

/// A predicate or a stored clause. It is entered at its first operation, with its arguments in the first registers.
#[derive(Debug)]
pub struct Unit {
    pub id: UnitId,
    /// For profilers.
    pub name: String,
    /// The predicate whose entry this is.
    pub predicate: Option<PredicateId>,
    pub ops: Vec<Op>,
    pub label_count: usize,
    pub sites: Vec<Site>,
    /// Whether arithmetic is likely enough to meet floats to deserve code for them.
    pub expects_floats: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SiteId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loc {
    X(u32),
    Y(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    At(Loc),
    /// An atom or a small integer.
    Immediate(Cell),
}

/// Where an operation goes when it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Backtrack,
    Goto(Label),
}

/// A compound to match or build. Its plain arguments take effect first, in order, and then each nested one whole.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub functor: Functor,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Void,
    /// Receives the argument, which is a new variable when building.
    Fresh(Loc),
    Value(Operand),
    /// Matching may keep the argument in the register until its turn comes.
    Nested(u32, Pattern),
}

/// What is known of the subject of a unification. Unless nothing is, it is dereferenced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    Unbound,
    /// It has the pattern's functor.
    Matching,
}

/// How a unification keeps its bindings undoable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// By the newest choice point.
    Usual,
    /// As usual, but a failure leaves none. Only one step of the unification can bind.
    Atomic,
    /// By trailing them all, between `BeginGuard` and the guard's end.
    Guarded,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr<V = Loc> {
    /// Any term, to be evaluated.
    Value(V),
    Number(Number),
    Apply(Function, Vec<Expr<V>>),
}

/// What a comparison does with operands that it cannot compare at once.
#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    /// Evaluates them, and raises any error at this site.
    Evaluate(SiteId),
    /// Goes here, unless they are plain numbers that compare without error.
    Goto(Label),
}

/// A built-in in a mode in which it only yields a value. One that takes a single operand has it twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// `arg/3`, of an index and a compound.
    Argument,
    /// `compare/3`, of two terms.
    Order,
    /// `functor/3`, of a term.
    Name,
    Arity,
    /// `functor/3`, of a name and an arity.
    Skeleton,
}

impl Primitive {
    /// The widest skeleton for which the heap has room without asking.
    pub const WIDEST_SKELETON: usize = 32;

    /// The built-in's name. Its arity is 3.
    pub fn builtin(self) -> &'static str {
        match self {
            Primitive::Argument => "arg",
            Primitive::Order => "compare",
            Primitive::Name | Primitive::Arity | Primitive::Skeleton => "functor",
        }
    }
}

#[derive(Clone, Debug)]
#[rustfmt::skip]
pub enum Op {
    Label(Label),
    Jump(Exit),
    /// Jumps to a block, whose first operation is a `Poll`.
    Enter(Label),
    Move { to: Loc, from: Operand },
    /// Loads what the reference in a slot refers to.
    Follow { to: u32, slot: u32 },
    NewVariable { to: Loc },
    /// `to` is set last.
    Build { to: Loc, pattern: Pattern },
    Match { subject: Loc, known: Known, pattern: Pattern, binding: Binding, exit: Exit },
    Unify { subject: Loc, known: Known, other: Operand, binding: Binding, exit: Exit },
    Eval { to: Loc, expr: Expr, site: SiteId },
    Inspect { primitive: Primitive, to: Loc, operands: [Operand; 2], exit: Exit, site: SiteId },
    Compare { relation: Relation, left: Expr, right: Expr, exit: Exit, doubt: Doubt },
    /// Compares in the standard order.
    Order { relation: Relation, left: Operand, right: Operand, exit: Exit },
    Type { class: TermType, subject: Loc, exit: Exit },
    /// Fails if the principal functors show that the terms do not unify. `other` may be a functor's cell.
    MayUnify { subject: Loc, other: Operand, exit: Exit },
    /// Dereferences the register in place and branches on its key.
    Switch { subject: u32, unbound: Exit, cases: Vec<(Cell, Exit)>, default: Exit },
    /// The site lists the registers that outlive it.
    Builtin { id: BuiltinId, arguments: Vec<Operand>, site: SiteId },

    /// Polls the engine if the heap is at its limit, or lacks room for `cells` more.
    Poll { cells: usize, site: SiteId },
    /// Counts a step against the limit.
    Step,
    Allocate { slots: usize, site: SiteId },
    Deallocate,
    /// The site is that of the return address.
    Call { callee: PredicateId, site: SiteId },
    Execute { callee: PredicateId },
    Proceed,

    /// Pushes a choice point that keeps the site's registers.
    Try { alternative: Label, site: SiteId },
    /// An alternative: restores the newest choice point, which stays, and reloads the site's registers.
    Resume { label: Label, site: SiteId },
    Retry { alternative: Label },
    /// Pops the newest choice point, which this unit pushed.
    Pop,
    /// Takes the level of the choice point that lies `depth` below the newest.
    Mark { to: Loc, depth: u32 },
    Cut { level: Operand, site: SiteId },
    SoftCut { level: Operand, site: SiteId },
    /// Notes the top of the trail, for bindings that are `Guarded`.
    BeginGuard,
    /// Keeps those bindings.
    CommitGuard,
    UndoGuard,

    /// At a handler: copies the pending ball, or backtracks if there is none.
    CopyBall { to: Loc, site: SiteId },
    DropBall,
    Rethrow,
    Throw { ball: Loc, site: SiteId },
    LeaveCatch { flag: Loc },
}

impl Op {
    pub fn site(&self) -> Option<SiteId> {
        use Op::*;
        match *self {
            Eval { site, .. }
            | Inspect { site, .. }
            | Compare { doubt: Doubt::Evaluate(site), .. }
            | Builtin { site, .. } => Some(site),
            Poll { site, .. } | Allocate { site, .. } | Call { site, .. } | Try { site, .. } | Resume { site, .. } => {
                Some(site)
            }
            Cut { site, .. } | SoftCut { site, .. } | CopyBall { site, .. } | Throw { site, .. } => Some(site),
            _ => None,
        }
    }

    /// Where it goes if it fails.
    pub fn exit(&self) -> Exit {
        use Op::*;
        match *self {
            Match { exit, .. } | Unify { exit, .. } | Inspect { exit, .. } | Compare { exit, .. } => exit,
            Order { exit, .. } | Type { exit, .. } | MayUnify { exit, .. } => exit,
            _ => Exit::Backtrack,
        }
    }
}

impl Pattern {
    pub fn tag(&self) -> Tag {
        if self.functor == Functor::LIST { Tag::List } else { Tag::Struct }
    }

    /// Where the arguments start: a structure has its functor first.
    pub fn header_cells(&self) -> usize {
        usize::from(self.functor != Functor::LIST)
    }

    pub fn nested(&self) -> impl Iterator<Item = (u32, &Pattern)> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Nested(register, pattern) => Some((*register, pattern)),
            _ => None,
        })
    }

    /// The heap cells that building it takes.
    pub fn cells(&self) -> usize {
        self.header_cells() + self.arguments.len() + self.nested().map(|(_, pattern)| pattern.cells()).sum::<usize>()
    }
}
