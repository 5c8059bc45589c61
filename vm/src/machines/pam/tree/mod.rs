//! The tree of boxes: running, leaving, waking and promoting them.
//!
//! A woken node goes on its owner's stack, and so on up to a node that is running. So a box only ever serves its own
//! children, and does so once it has run its goals.

mod copy;
mod node;
mod ports;
mod split;

pub use node::{Field, Kind, Node, State};

use super::builtins::BuiltinId;
use super::code::{FRAME_HEADER, GATHER, Guard, Pc};
use super::{Next, Worker};
use crate::store::{Atom, Cell, ListWalk, Result, Tag};

impl Node {
    /// Whether the guard instruction of this and-box lets it go ahead.
    fn may_be_promoted(self) -> bool {
        let is_leftmost = self.is_empty(Field::PREVIOUS);
        let is_last = || self.owner().is_some_and(|choice| choice.number(Field::FROM) == choice.number(Field::TO));
        let is_alone = is_leftmost && self.is_empty(Field::NEXT) && is_last();
        self.is_solved()
            && self.guard().is_some_and(|guard| match guard {
                Guard::Wait => is_alone,
                Guard::Cond | Guard::Order => self.is_quiet() && is_leftmost,
                Guard::Commit | Guard::Unorder => self.is_quiet(),
                Guard::Cut => is_alone || (self.is_quiet() && is_leftmost),
            })
    }
}

impl Worker<'_> {
    pub(super) fn move_to(&mut self, and: Node) {
        (self.current, self.mark) = (and, and.mark());
    }

    pub(super) fn add_goal(&mut self, kind: Kind, frame: Cell, clauses: [u32; 2]) -> Result<Node> {
        let goal = Node::make(&mut self.machine.store, kind, frame, clauses, 0)?;
        self.insert(self.current, goal, self.before).map(|()| goal)
    }

    pub(super) fn suspend_flat(&mut self, variable: Cell, restore: Pc) -> Result<Next> {
        match variable.unpack(Atom::PORT) {
            // A switch takes a port for a variable, and it never becomes anything else.
            Some([identity, _]) => self.awaited.push(identity),
            None if variable.tag() == Tag::Ref => self.awaited.push(variable),
            None => {}
        }
        let (is_ready, frame) = (self.awaited.is_empty(), self.capture(restore, Cell::NIL)?);
        let goal = self.add_goal(Kind::Resumption, frame, [0; 2])?;
        if is_ready { self.wake(goal) } else { self.wait(goal) }.map(|()| Next::Proceed)
    }

    pub(super) fn add_choice(&mut self, from: u32, to: u32) -> Result<Next> {
        let arguments = self.capture(self.program.clauses[from as usize].arguments, Cell::NIL)?;
        let choice = self.add_goal(Kind::Choice, arguments, [from, to])?;
        self.put(choice, Field::CONTINUATION, self.continuation)?;
        self.set_state(choice, State::Running).map(|()| Next::Settle(choice))
    }

    pub(super) fn wake(&mut self, mut node: Node) -> Result<()> {
        while let (State::Asleep, Some(owner)) = (node.state(), node.owner()) {
            self.set_state(node, State::Woken)?;
            self.push(owner, Field::WOKEN, node.cell())?;
            node = owner;
        }
        Ok(())
    }

    fn next_woken(&mut self, owner: Node) -> Result<Option<Node>> {
        let mut stack = ListWalk::new(owner.get(Field::WOKEN));
        let found = stack.by_ref().map(Node::new).find(|node| node.state() == State::Woken);
        self.put(owner, Field::WOKEN, stack.tail()).map(|()| found)
    }

    /// Runs a woken alternative, or else the next clause, or else sees what those that are left amount to.
    pub(super) fn settle(&mut self, choice: Node) -> Result<Next> {
        if let Some(alternative) = self.next_woken(choice)? {
            return self.enter(alternative);
        }
        let clause = choice.number(Field::FROM);
        if clause < choice.number(Field::TO) {
            self.put(choice, Field::FROM, Cell::int((clause + 1).into()))?;
            let and = Node::make(&mut self.machine.store, Kind::And, Cell::NIL, [0; 2], self.current.depth() + 1)?;
            self.insert(choice, and, None)?;
            self.start(and, and.cell())?;
            self.reload(choice.get(Field::FRAME));
            return Ok(Next::Run(self.program.clauses[clause as usize].entry));
        }
        match choice.node(Field::FIRST) {
            None => Ok(Next::Fail),
            Some(first) if first.may_be_promoted() => self.enter(first),
            Some(_) => {
                (self.before, self.continuation) = (choice.node(Field::NEXT), choice.get(Field::CONTINUATION));
                self.put(choice, Field::CONTINUATION, Cell::NIL)?;
                self.set_state(choice, State::Asleep)?;
                self.note("suspend", choice).map(|()| Next::Proceed)
            }
        }
    }

    fn start(&mut self, and: Node, mark: Cell) -> Result<()> {
        self.put(and, Field::MARK, mark)?;
        self.move_to(and);
        (self.before, self.continuation) = (None, Cell::NIL);
        self.set_state(and, State::Running)
    }

    /// Puts the box's conditional bindings in force again. Those that now hold anyway vanish.
    fn enter(&mut self, and: Node) -> Result<Next> {
        let (mark, pairs) = (self.machine.store.compound(Atom::BOX, &[Cell::NIL])?, and.get(Field::BINDINGS));
        self.put(and, Field::BINDINGS, Cell::NIL)?;
        self.start(and, mark)?;
        for [variable, value] in ListWalk::new(pairs).filter_map(Cell::as_pair) {
            if !self.unify(variable, value)? {
                return Ok(Next::Fail);
            }
        }
        Ok(Next::Idle)
    }

    /// Moves from the current box up to its choice-box.
    fn rise(&mut self) -> Option<Node> {
        let choice = self.current.owner()?;
        self.move_to(choice.owner()?);
        Some(choice)
    }

    /// Leaves the current box asleep. It waits for the variables that it has bound on condition.
    fn leave(&mut self) -> Result<Next> {
        let and = self.current;
        let bound: Vec<_> =
            ListWalk::new(and.get(Field::BINDINGS)).map(|variable| [variable, variable.deref()]).collect();
        let mut pairs = Cell::NIL;
        for pair in &bound {
            self.machine.store.unbind(pair[0])?;
            let pair = self.machine.store.compound(Atom::DOT, pair)?;
            pairs = self.machine.store.compound(Atom::DOT, &[pair, pairs])?;
        }
        self.put(and, Field::BINDINGS, pairs)?;
        for variable in self.machine.store.variables_after(and.get(Field::MARK)) {
            self.ensure_record(variable)?;
        }
        for variable in bound.into_iter().flatten().map(Cell::deref) {
            self.awaited.extend((variable.tag() == Tag::Ref && self.home(variable) != and).then_some(variable));
        }
        self.wait(and)?;
        self.set_state(and, State::Asleep)?;
        Ok(self.rise().map_or(Next::Fail, Next::Settle))
    }

    pub(super) fn fail(&mut self) -> Result<Next> {
        let and = self.current;
        self.note("fail", and)?;
        let Some(choice) = self.rise() else { return Ok(Next::Exit(self.machine.fail())) };
        ListWalk::new(and.get(Field::BINDINGS)).try_for_each(|variable| self.machine.store.unbind(variable))?;
        self.remove(and).map(|()| Next::Settle(choice))
    }

    /// The guard instruction, at the end of a box's goals. `restore` lists what the body needs.
    pub(super) fn end_guard(&mut self, guard: Guard, restore: Pc) -> Result<Next> {
        let frame = self.capture(restore, Cell::NIL)?;
        self.put(self.current, Field::FRAME, frame)?;
        self.put(self.current, Field::GUARD, Cell::int(guard as i64)).map(|()| Next::Idle)
    }

    pub(super) fn idle(&mut self) -> Result<Next> {
        (self.before, self.continuation) = (None, Cell::NIL);
        self.step(0)?;
        if self.has_many_new_ports()
            && let Some(next) = self.close_ports()?
        {
            return Ok(next);
        }
        let and = self.current;
        if let Some(goal) = self.next_woken(and)? {
            return self.run_woken(goal);
        }
        if and == self.top {
            return self.halt();
        }
        if and.may_be_promoted() {
            return self.promote(and);
        }
        if and.is_solved() && and.is_quiet() && matches!(and.guard(), Some(Guard::Cond | Guard::Cut)) {
            self.cut_right_of(and)?;
        }
        let is_stable = and.is_empty(Field::IS_UNSTABLE) && and.is_empty(Field::BINDINGS);
        if let Some(candidate) = is_stable.then(|| self.candidate()).flatten() {
            return self.split(candidate);
        }
        self.close_ports()?.map_or_else(|| self.leave(), Ok)
    }

    /// The top box has nothing left to run.
    fn halt(&mut self) -> Result<Next> {
        if let Some(candidate) = self.candidate() {
            return self.split(candidate);
        }
        match self.close_ports()? {
            Some(next) => Ok(next),
            None if self.top.is_solved() => Ok(Next::Exit(self.machine.store.cp)),
            None => self.deadlock(),
        }
    }

    fn run_woken(&mut self, goal: Node) -> Result<Next> {
        self.note("wake", goal)?;
        let (kind, frame) = (goal.kind(), goal.get(Field::FRAME));
        if kind == Kind::Choice {
            return self.set_state(goal, State::Running).map(|()| Next::Settle(goal));
        }
        self.before = goal.node(Field::NEXT);
        self.remove(goal)?;
        match kind {
            Kind::Builtin => self.retry_builtin(BuiltinId::new(goal.number(Field::FROM)), frame),
            Kind::Clauses => {
                self.reload(frame);
                self.choose(goal.number(Field::FROM), goal.number(Field::TO))
            }
            _ => Ok(Next::Run(self.reload(frame))),
        }
    }

    fn cut_right_of(&mut self, and: Node) -> Result<()> {
        while let Some(sibling) = and.node(Field::NEXT) {
            self.remove(sibling)?;
        }
        and.owner().map_or(Ok(()), |choice| self.put(choice, Field::FROM, choice.get(Field::TO)))
    }

    /// Merges the current box into the one above, and runs its body.
    fn promote(&mut self, and: Node) -> Result<Next> {
        self.note("promote", and)?;
        let Some(choice) = self.rise() else { return Ok(Next::Fail) };
        let (parent, frame) = (self.current, and.get(Field::FRAME));
        for record in and.list(Field::LOCALS) {
            let Some(home) = record.node(super::bind::HOME) else { continue };
            let home = if home == and { parent } else { home };
            self.link(record, super::bind::HOME, Some(home))?;
            self.keep_record(record, home)?;
        }
        ListWalk::new(and.get(Field::PORTS)).try_for_each(|port| self.push(parent, Field::PORTS, port))?;
        let bound: Vec<_> = ListWalk::new(and.get(Field::BINDINGS)).collect();
        self.continuation = choice.get(Field::CONTINUATION);
        if and.guard().is_some_and(Guard::is_aggregate) {
            let fields = [Cell::int(GATHER.into()), self.continuation, choice.cell()];
            (self.before, self.continuation) = (Some(choice), self.machine.store.compound(Atom::BOX, &fields)?);
            self.set_state(choice, State::Asleep)?;
            self.remove(and)?;
        } else {
            self.before = choice.node(Field::NEXT);
            self.remove(choice)?;
        }
        bound.into_iter().rev().try_for_each(|variable| self.adopt_binding(variable))?;
        Ok(Next::Run(self.reload(frame)))
    }

    /// Returns to an aggregate's choice-box, which still holds the continuation.
    pub(super) fn gather(&mut self) -> Result<Next> {
        let Some(choice) = Node::new(self.continuation).node(Field(FRAME_HEADER)) else { return Ok(Next::Fail) };
        self.set_state(choice, State::Running).map(|()| Next::Settle(choice))
    }
}
