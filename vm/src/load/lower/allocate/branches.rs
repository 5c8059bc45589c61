//! The operations for each kind of fork: switches, decisions, guards, choice points and catch regions.

use super::super::tree::{At, End, Goal, Term, Test, Tree, Var};
use super::homes::Homes;
use super::{Allocator, goals};
use crate::ir::{Binding, Exit, Label, Loc, Op, Operand, SiteId};
use crate::store::{Cell, Site, SiteKind};

impl Allocator<'_> {
    /// Where to go for a branch. One that only fails needs no code.
    fn exit_to(&mut self, tree: &Tree) -> Exit {
        if tree.goals.is_empty() && matches!(tree.end, End::Fail) { Exit::Backtrack } else { Exit::Goto(self.label()) }
    }

    fn branch_at(&mut self, exit: Exit, homes: &Homes, tree: &Tree) {
        if let Exit::Goto(label) = exit {
            self.emit(Op::Label(label));
            self.branch(homes, tree);
        }
    }

    pub(super) fn switch(&mut self, subject: Var, keys: &[Cell], branches: &[Tree]) {
        self.spend(1);
        // The branches rely on the dereferenced value, which a slot cannot take.
        let from = self.home_of(subject);
        let register = if let Loc::X(register) = from { register } else { self.spare_register() };
        if from != Loc::X(register) {
            self.emit(Op::Move { to: Loc::X(register), from: Operand::At(from) });
        }
        self.homes.remove(subject);
        self.homes.put(subject, Loc::X(register));
        let exits: Vec<Exit> = branches.iter().map(|branch| self.exit_to(branch)).collect();
        let cases = keys.iter().copied().zip(exits[2..].iter().copied()).collect();
        self.emit(Op::Switch { subject: register, unbound: exits[0], cases, default: exits[1] });
        // The compounds come first: a loop over a structure takes them most.
        let mut order: Vec<usize> = (2..branches.len()).chain([1, 0]).collect();
        order.sort_by_key(|&index| {
            index.checked_sub(2).is_none_or(|case| crate::store::Functor::of_key(keys[case]).is_none())
        });
        let homes = std::mem::take(&mut self.homes);
        order.into_iter().for_each(|index| self.branch_at(exits[index], &homes, &branches[index]));
    }

    /// Makes the variables that tests read, before the code forks.
    fn prepare(&mut self, test: &Test) {
        test.each_term(&mut |term| {
            self.spend(usize::from(matches!(term, Term::Var(var) if self.homes.get(*var).is_none())));
            self.operand(term);
        });
    }

    pub(super) fn decide(&mut self, test: &Test, branches: &[Tree]) {
        self.prepare(test);
        let (otherwise, doubt) = (self.exit_to(&branches[1]), branches.get(2).map(|_| self.label()));
        self.test(test, otherwise, doubt);
        let homes = std::mem::take(&mut self.homes);
        self.branch(&homes, &branches[0]);
        self.branch_at(otherwise, &homes, &branches[1]);
        doubt.into_iter().for_each(|label| self.branch_at(Exit::Goto(label), &homes, &branches[2]));
    }

    pub(super) fn guard(&mut self, length: usize, branches: &[Tree]) {
        let (then, otherwise) = (&branches[0], &branches[1]);
        let guard = &then.goals[..length];
        self.spend(guard.iter().map(|goal| goals::cells(goal) + self.absent_in(goal)).sum());
        let (before, exit) = (self.homes.clone(), self.exit_to(otherwise));
        let first_binding = guard.iter().position(Goal::may_bind).unwrap_or(length);
        let is_atomic = guard[first_binding..].len() <= 1
            && guard.get(first_binding).is_none_or(|last| self.binds_in_one_step(last, guard));
        let undo = (!is_atomic && exit != Exit::Backtrack).then(|| self.label());
        (self.horizon, self.exit, self.may_poll) = (otherwise.span.end, exit, false);
        self.goals(then, 0..first_binding, |_| Binding::Usual);
        if let Some(undo) = undo {
            self.emit(Op::BeginGuard);
            self.exit = Exit::Goto(undo);
        }
        let binding = match (undo, exit) {
            (Some(_), _) => Binding::Guarded,
            (None, Exit::Goto(_)) => Binding::Atomic,
            (None, Exit::Backtrack) => Binding::Usual,
        };
        self.goals(then, first_binding..length, |_| binding);
        (self.exit, self.may_poll) = (Exit::Backtrack, true);
        self.unit.ops.extend(undo.map(|_| Op::CommitGuard));
        self.homes = self.homes.only(|var| self.uses.is_used(var, then.span.start + length as u32..then.span.end));
        self.rest_of(then, length);
        self.unit.ops.extend(undo.into_iter().flat_map(|undo| [Op::Label(undo), Op::UndoGuard]));
        self.branch_at(exit, &before, otherwise);
    }

    /// Whether the last goal of `guard` has at most one argument, at each level, that does more than receive a value.
    fn binds_in_one_step(&self, last: &Goal, guard: &[Goal]) -> bool {
        let Goal::Bind(_, _, term) = last else { return true };
        let is_new = |var: Var| {
            let mut mentions = 0;
            guard.iter().for_each(|goal| goal.each_var(&mut |other| mentions += usize::from(other == var)));
            mentions == 1 && self.homes.get(var).is_none()
        };
        let mut term = term;
        while let Term::Compound(_, arguments) = term {
            let mut active = arguments.iter().filter(|argument| !matches!(argument, Term::Var(var) if is_new(*var)));
            match (active.next(), active.next()) {
                (Some(only), None) => term = only,
                (_, second) => return second.is_none(),
            }
        }
        true
    }

    /// The state in which the code at `positions` is reached by backtracking, and the site that restores it.
    fn saved_for(&mut self, positions: std::ops::Range<u32>, kind: SiteKind, first: Option<u32>) -> (Homes, SiteId) {
        let mut homes = self.homes.only(|var| self.uses.is_used(var, positions.clone()));
        homes.prefer_slots();
        let registers = first.into_iter().chain(homes.registers()).collect();
        let site = self.add_site(Site { kind, registers, frame: homes.slots(), ..Site::default() });
        (homes, site)
    }

    /// Goes to `exit` if one of the tests is sure to fail.
    fn quick_tests(&mut self, tests: &[Test], exit: Label) {
        for test in tests {
            let doubt = matches!(test, Test::Number(..)).then(|| self.label());
            self.test(test, Exit::Goto(exit), doubt);
            self.unit.ops.extend(doubt.map(Op::Label));
        }
    }

    /// Each later arm is reached with the choice point, by backtracking or from a failed test, or else without it,
    /// when the tests of all the earlier arms failed.
    pub(super) fn choice(&mut self, tests: &[Vec<Test>], arms: &[Tree]) {
        tests.iter().flatten().for_each(|test| self.prepare(test));
        let Some((last, [_, ..])) = arms.split_last() else {
            return arms.iter().for_each(|only| self.branch(&self.homes.clone(), only));
        };
        let (saved, site) = self.saved_for(arms[1].span.start..last.span.end, SiteKind::Plain, None);
        let first_homes = self.homes.clone();
        let (mut resume, mut with_choice, mut without_choice) = (None, None, None);
        for (index, (arm, tests)) in arms.iter().zip(tests).enumerate() {
            let homes = if index == 0 { &first_homes } else { &saved };
            self.homes = homes.clone();
            self.count_values();
            if self.context.room.check().is_err() {
                return;
            }
            if let Some(label) = resume {
                self.emit(Op::Resume { label, site });
                self.unit.ops.extend(self.context.options.count_steps.then_some(Op::Step));
            }
            self.unit.ops.extend(with_choice.take().map(Op::Label));
            if std::ptr::eq(arm, last) {
                self.emit(Op::Pop);
                self.unit.ops.extend(without_choice.map(Op::Label));
                return self.branch(homes, arm);
            }
            let alternative = *resume.insert(self.label());
            let skip = |allocator: &mut Self| {
                (!tests.is_empty()).then(|| allocator.label()).inspect(|&next| allocator.quick_tests(tests, next))
            };
            if index == 0 {
                without_choice = skip(self);
                self.emit(Op::Try { alternative, site });
                self.branch(homes, arm);
                continue;
            }
            with_choice = skip(self);
            self.emit(Op::Retry { alternative });
            let entered = without_choice.take().map(|label| (label, self.label()));
            self.unit.ops.extend(entered.map(|(_, body)| Op::Label(body)));
            self.branch(homes, arm);
            if let Some((label, body)) = entered {
                self.homes = homes.clone();
                self.emit(Op::Label(label));
                without_choice = skip(self);
                self.unit.ops.extend([Op::Try { alternative, site }, Op::Jump(Exit::Goto(body))]);
            }
        }
    }

    pub(super) fn catch(&mut self, flag: Var, ball: Var, at: &At, branches: &[Tree]) {
        self.spend(1);
        let (register, alternative) = (self.spare_register(), self.label());
        self.emit(Op::NewVariable { to: Loc::X(register) });
        let (saved, site) = self.saved_for(branches[1].span.clone(), SiteKind::Catch, Some(register));
        self.homes.put(flag, Loc::X(register));
        self.emit(Op::Try { alternative, site });
        self.branch(&self.homes.clone(), &branches[0]);

        self.unit.ops.extend([Op::Resume { label: alternative, site }, Op::Pop]);
        (self.homes, self.position, self.horizon, self.next_call) =
            (saved, branches[1].span.start - 1, branches[1].span.end, None);
        let (to, site) = (self.settle(ball), self.error_site(Some(at), None));
        self.emit(Op::CopyBall { to, site });
        self.homes.unpolled += 1;
        self.branch(&self.homes.clone(), &branches[1]);
    }
}
