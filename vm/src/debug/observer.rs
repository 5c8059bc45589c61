//! What an observer hears, whichever abstract machine is running.

use super::Scene;
use std::ops::{BitOr, ControlFlow};
use std::rc::Rc;
use wam_object::PredicateId;

pub trait Observer {
    /// Asked at the start. An observer may hear more than it asks for, if another wants that.
    fn interests(&self) -> Interests;

    /// `Break` ends the run as `halt` does.
    fn observe(&mut self, event: &Event, scene: &mut Scene) -> ControlFlow<()>;
}

/// Each of these slows a run down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interests {
    pub instructions: bool,
    pub ports: bool,
    /// Whatever has terms in its text: goals at ports, bindings, the causes of failure, and notes.
    pub terms: bool,
}

impl Interests {
    pub const ALL: Interests = Interests { instructions: true, ports: true, terms: true };
}

impl BitOr for Interests {
    type Output = Interests;

    fn bitor(self, other: Interests) -> Interests {
        Interests {
            instructions: self.instructions || other.instructions,
            ports: self.ports || other.ports,
            terms: self.terms || other.terms,
        }
    }
}

/// An instruction of the program's image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub predicate: PredicateId,
    /// Counted from the predicate's first.
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// This instruction is about to run.
    Instruction(Position),
    /// It has run and succeeded, and the scene shows what it wrote.
    Done(Position),
    /// The variable in this heap cell has been bound.
    Binding {
        address: usize,
        value: &'a str,
    },
    /// An instruction has failed, for this cause.
    Backtrack(&'a str),
    /// A ball has been thrown, and nothing is unwound yet.
    Throw(&'a str),
    Port(Passage<'a>),
    /// Something that only this machine does, such as waking an agent.
    Note(&'a str),
}

/// The ways into and out of a call. A call that left no choice point is not redone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Call,
    Exit,
    Redo,
    Fail,
    Exception,
}

/// Control passing through a port.
#[derive(Clone, Copy, Debug)]
pub struct Passage<'a> {
    pub port: Port,
    pub callee: &'a Rc<Callee>,
    /// At an exit, with its bindings; elsewhere as it was called. Without [`Interests::terms`], the callee's name.
    pub goal: &'a str,
    /// 1 for a call from outside the program.
    pub depth: u64,
    /// How many nested calls this stands for. The last calls of a long loop are merged, so that it needs no memory.
    pub times: u64,
    /// How many calls surround it, counting merged ones once.
    pub level: usize,
    /// At an exit, whether a choice point made during the call remains.
    pub leaves_choice: bool,
}

/// A predicate of the program or of the system.
#[derive(Debug)]
pub struct Callee {
    /// Small, and different for each.
    pub number: usize,
    /// As `name/arity`, with the module in front unless it is `user` or `system`.
    pub name: String,
    pub is_system: bool,
}
