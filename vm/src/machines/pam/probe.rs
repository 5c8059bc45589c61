//! Chooses among clauses with flat guards, without making boxes.
//!
//! Each guard is run and undone. If that settles nothing, the call becomes one goal, which waits for the variables
//! that the surviving guards touched and then starts again. Whatever this cannot express goes to real boxes.

use super::code::{Guard, Pc};
use super::tree::{Field, Kind};
use super::{Next, Worker};
use crate::store::{Cell, Result, Tag};

#[derive(Default)]
pub(super) struct Probe {
    pub is_running: bool,
    /// The variables older than the guard that it has bound.
    pub bound: Vec<Cell>,
    /// A test of the guard waits.
    pub is_unsolved: bool,
    clause: u32,
    end: u32,
    /// The first clause that has not failed.
    survivor: Option<Survivor>,
    has_rival: bool,
    /// How many of the awaited variables are those of earlier clauses.
    earlier: usize,
    outer_mark: u64,
}

#[derive(Clone, Copy)]
struct Survivor {
    clause: u32,
    /// Its guard, if that is solved and lets it be promoted without being quiet.
    candidate: Option<Guard>,
}

impl Worker<'_> {
    #[inline(always)]
    pub(super) fn choose(&mut self, from: u32, to: u32) -> Result<Next> {
        let probe = &mut self.probe;
        (probe.is_running, probe.end) = (true, to);
        probe.outer_mark = std::mem::replace(&mut self.mark, self.machine.store.next_address());
        self.try_clause(from)
    }

    #[inline(always)]
    fn try_clause(&mut self, clause: u32) -> Result<Next> {
        self.probe.clause = clause;
        match self.program.clauses.get(clause as usize) {
            _ if clause >= self.probe.end => self.clauses_exhausted(),
            Some(row) if row.is_flat => Ok(Next::Run(row.entry)),
            _ => self.use_boxes(),
        }
    }

    #[inline(always)]
    pub(super) fn clause_failed(&mut self) -> Result<Next> {
        if self.probe.is_unsolved || !self.probe.bound.is_empty() {
            self.awaited.truncate(self.probe.earlier);
            self.probe.is_unsolved = false;
            self.undo_probe(0)?;
        }
        self.try_clause(self.probe.clause + 1)
    }

    #[inline(always)]
    pub(super) fn guard_reached(&mut self, guard: Guard, body: Pc) -> Result<Next> {
        let probe = &mut self.probe;
        if !probe.is_unsolved
            && probe.survivor.is_none()
            && probe.bound.is_empty()
            && (guard != Guard::Wait || probe.clause + 1 == probe.end)
        {
            (probe.is_running, self.mark) = (false, probe.outer_mark);
            return Ok(Next::Run(body));
        }
        self.weigh(guard, body)
    }

    #[inline(never)]
    fn weigh(&mut self, guard: Guard, body: Pc) -> Result<Next> {
        let Probe { clause, end, survivor, is_unsolved, earlier, .. } = self.probe;
        let may_bind = matches!(guard, Guard::Wait | Guard::Cut);
        let is_alone = survivor.is_none() && clause + 1 == end;
        if !is_unsolved && ((may_bind && is_alone) || (guard == Guard::Commit && self.probe.bound.is_empty())) {
            self.end_probe();
            self.awaited.clear();
            for index in 0..self.probe.bound.len() {
                self.adopt_binding(self.probe.bound[index])?;
            }
            self.probe.bound.clear();
            return Ok(Next::Run(body));
        }
        // A test must run again if the guard went on to bind its input. And only the first survivor can be split off.
        let is_stale = self.awaited[earlier..].iter().any(|&variable| variable.deref() != variable);
        let is_late_candidate =
            guard == Guard::Wait && !is_unsolved && survivor.is_some_and(|first| first.candidate.is_none());
        self.await_bindings(0)?;
        if is_stale || is_late_candidate {
            return self.use_boxes();
        }
        let (mark, own) = (self.mark, self.awaited.split_off(earlier));
        self.awaited.extend(own.into_iter().filter(|variable| variable.bits() < mark));
        (self.probe.earlier, self.probe.is_unsolved) = (self.awaited.len(), false);
        let candidate = Some(guard).filter(|_| may_bind && !is_unsolved);
        let first = *self.probe.survivor.get_or_insert(Survivor { clause, candidate });
        self.probe.has_rival = survivor.is_some();
        // While two clauses stand, the others cannot make the call determinate.
        let is_settled = match guard {
            Guard::Commit => false,
            Guard::Wait => self.probe.has_rival && first.candidate.is_some(),
            Guard::Cut => self.probe.has_rival || first.candidate.is_none(),
            _ => true,
        };
        if is_settled { self.suspend_clauses(first) } else { self.try_clause(clause + 1) }
    }

    /// Undoes the bindings from this one on, and awaits their variables.
    pub(super) fn await_bindings(&mut self, first: usize) -> Result<()> {
        for &variable in &self.probe.bound[first..] {
            self.awaited.push(variable);
            self.awaited.extend(Some(variable.deref()).filter(|value| value.tag() == Tag::Ref));
        }
        self.undo_probe(first)
    }

    pub(super) fn undo_probe(&mut self, first: usize) -> Result<()> {
        self.probe.bound.drain(first..).try_for_each(|variable| self.machine.store.unbind(variable))
    }

    fn end_probe(&mut self) {
        let probe = &mut self.probe;
        (probe.is_running, self.mark) = (false, probe.outer_mark);
        (probe.survivor, probe.has_rival, probe.is_unsolved, probe.earlier) = (None, false, false, 0);
    }

    #[inline(never)]
    fn clauses_exhausted(&mut self) -> Result<Next> {
        match self.probe.survivor {
            Some(Survivor { clause, candidate: Some(_) }) if !self.probe.has_rival => {
                self.end_probe();
                self.awaited.clear();
                self.choose(clause, clause + 1)
            }
            Some(first) => self.suspend_clauses(first),
            None => {
                self.end_probe();
                Ok(Next::Fail)
            }
        }
    }

    fn suspend_clauses(&mut self, first: Survivor) -> Result<Next> {
        self.end_probe();
        let arguments = self.capture(self.program.clauses[first.clause as usize].arguments, Cell::NIL)?;
        let goal = self.add_goal(Kind::Clauses, arguments, [first.clause, self.probe.end])?;
        if let Some(guard) = first.candidate {
            self.put(goal, Field::GUARD, Cell::int(guard as i64))?;
        }
        self.wait(goal).map(|()| Next::Proceed)
    }

    #[inline(never)]
    fn use_boxes(&mut self) -> Result<Next> {
        let from = self.probe.survivor.map_or(self.probe.clause, |first| first.clause);
        self.end_probe();
        self.awaited.clear();
        self.add_choice(from, self.probe.end)
    }
}
