//! Calls: saving what outlives them, and moving their arguments into place all at once.

use super::super::tree::{At, Term, Var};
use super::Allocator;
use crate::ir::{Loc, Op, Operand};
use crate::load::PredicateId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Allocator<'_> {
    pub(super) fn call(&mut self, callee: PredicateId, arguments: &[Term], at: &At) {
        if self.homes.frame.is_none() {
            let site = self.error_site(Some(at), None);
            (self.homes.frame, self.homes.slot_count) = (Some(self.unit.ops.len()), 0);
            self.emit(Op::Allocate { slots: 0, site });
        }
        for (register, var) in self.homes.unsaved() {
            if self.is_needed_later(var) {
                self.save(var, register);
            }
        }
        self.pass(arguments, true);
        self.homes = self.homes.only(|var| self.is_needed_later(var));
        self.homes.prefer_slots();
        let site = self.full_site(Some(at));
        self.emit(Op::Call { callee, site });
        (self.homes.unpolled, self.homes.has_returned) = (0, true);
    }

    fn save(&mut self, var: Var, register: u32) {
        let to = self.new_slot();
        self.homes.put(var, to);
        self.emit(Op::Move { to, from: Operand::At(Loc::X(register)) });
    }

    /// Loads the first registers. Afterwards only the slots in `homes` are to be trusted.
    pub(super) fn pass(&mut self, arguments: &[Term], returns: bool) {
        self.spend(
            arguments.iter().filter(|term| matches!(term, Term::Var(var) if self.homes.get(*var).is_none())).count(),
        );
        let loc = |term: &Term| if let Term::Var(var) = term { self.homes.loc(*var) } else { None };
        let sources: SmallVec<[Option<Loc>; 8]> = arguments.iter().map(loc).collect();
        self.shuffle(
            sources
                .iter()
                .map(|source| if let Some(Loc::X(register)) = source { Some(*register) } else { None })
                .collect(),
        );
        let mut made = FxHashMap::default();
        for ((register, argument), source) in (0..).zip(arguments).zip(sources) {
            let to = Loc::X(register);
            match (argument, source) {
                (_, Some(Loc::X(_))) => {}
                (Term::Var(var), None) if let Some(&first) = made.get(var) => {
                    self.emit(Op::Move { to, from: Operand::At(first) })
                }
                (Term::Var(var), None) => {
                    made.insert(*var, to);
                    self.emit(Op::NewVariable { to });
                    if returns && self.is_needed_later(*var) {
                        self.save(*var, register);
                        self.homes.mark_as_result(*var);
                    }
                }
                (Term::Var(var), Some(Loc::Y(_))) => self.load_slot(register, self.homes.get(*var).unwrap_or_default()),
                _ => {
                    let from = self.operand(argument);
                    self.emit(Op::Move { to, from });
                }
            }
        }
    }

    /// Sets each register `n` from the register `sources[n]`, as if all at once.
    fn shuffle(&mut self, mut sources: SmallVec<[Option<u32>; 8]>) {
        let count = sources.len();
        let mut readers = SmallVec::<[u32; 8]>::from_elem(0, count);
        for (to, source) in sources.iter_mut().enumerate() {
            source.take_if(|from| *from as usize == to);
            source.and_then(|from| readers.get_mut(from as usize)).into_iter().for_each(|readers| *readers += 1);
        }
        // A register that no move still reads can be set, which may free the one that it reads.
        for first in 0..count {
            let mut to = first;
            while readers.get(to) == Some(&0)
                && let Some(from) = sources[to].take()
            {
                self.move_register(to as u32, from);
                to = from as usize;
                readers.get_mut(to).into_iter().for_each(|readers| *readers -= 1);
            }
        }
        // Only rings are left, and all that lay past the arguments has been read.
        let spare = count as u32;
        for first in 0..count as u32 {
            let mut to = first;
            if sources[first as usize].is_some() {
                self.highest_register = self.highest_register.max(spare);
                self.move_register(spare, first);
            }
            while let Some(from) = sources[to as usize].take() {
                self.move_register(to, if from == first { spare } else { from });
                to = from;
            }
        }
    }

    fn move_register(&mut self, to: u32, from: u32) {
        self.emit(Op::Move { to: Loc::X(to), from: Operand::At(Loc::X(from)) });
    }
}
