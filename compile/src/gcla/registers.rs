//! Where the variables of a GCLA clause live. Those of the body are in slots, since its conditions run in any order.

use super::Clause;
use super::condition::Parts;
use crate::{Error, shape};
use rustc_hash::FxHashMap;
use wam_object::instr::{Var, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_REGISTERS};
use wam_syntax::{Term, TermId, VarId};

#[derive(Default)]
struct Variable {
    occurrences: usize,
    is_in_body: bool,
    home: Option<Var>,
}

pub struct Registers {
    /// What to blame when there are too few.
    head: TermId,
    variables: FxHashMap<VarId, Variable>,
    pub slot_count: u32,
    next_slot: u16,
    next_register: u32,
    free: Vec<X>,
}

impl Registers {
    pub fn new(Clause { terms, head, .. }: Clause, parts: &Parts) -> Result<Registers, Error> {
        let mut variables: FxHashMap<VarId, Variable> = FxHashMap::default();
        let before = parts.guards.iter().map(|&(_, subject)| subject).chain([head]).map(|term| (term, false));
        for (root, is_in_body) in before.chain(parts.conditions.iter().map(|&term| (term, true))) {
            for term in shape::subterms(terms, root) {
                if let Term::Var(id) = terms.get(term) {
                    let variable = variables.entry(id).or_default();
                    variable.occurrences += 1;
                    variable.is_in_body |= is_in_body;
                }
            }
        }
        let slot_count = variables.values().filter(|variable| variable.is_in_body).count() as u32;
        let registers = Registers { head, variables, slot_count, next_slot: 0, next_register: 0, free: Vec::new() };
        if slot_count <= MAX_FRAME_SLOTS { Ok(registers) } else { Err(Error::TooLarge(head)) }
    }

    /// Starts on a head or a goal, whose temporaries follow its arguments.
    pub fn start(&mut self, arity: usize) {
        self.next_register = arity as u32;
        self.free.clear();
    }

    pub fn is_void(&self, id: VarId) -> bool {
        self.variables.get(&id).is_some_and(|variable| variable.occurrences == 1 && !variable.is_in_body)
    }

    /// A variable's home, and whether it is new.
    pub fn home(&mut self, id: VarId) -> Result<(Var, bool), Error> {
        let home = match *self.variables.entry(id).or_default() {
            Variable { home: Some(home), .. } => return Ok((home, false)),
            Variable { is_in_body: false, .. } => self.temporary()?.into(),
            Variable { is_in_body: true, .. } => {
                self.next_slot += 1;
                Var::Y(self.next_slot - 1)
            }
        };
        self.variables.entry(id).or_default().home = Some(home);
        Ok((home, true))
    }

    pub fn temporary(&mut self) -> Result<X, Error> {
        if let Some(register) = self.free.pop() {
            return Ok(register);
        }
        self.next_register += 1;
        let number = self.next_register - 1;
        if number < MAX_REGISTERS { Ok(X(number as u16)) } else { Err(Error::TooLarge(self.head)) }
    }

    pub fn release(&mut self, register: X) {
        self.free.push(register);
    }
}
