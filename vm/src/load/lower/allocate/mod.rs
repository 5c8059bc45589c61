//! From trees to the IR: gives variables registers and slots, and places frames, polls and choice points.
//!
//! It walks each path forward. An environment is made only at the first call, and a value is put straight into the
//! register that will pass it on, where that is free.

mod branches;
mod goals;
mod homes;
mod passing;
mod uses;

use super::Context;
use super::tree::{At, Blocks, End, Goal, Term, Tree, Var};
use crate::ir::FAST_REGISTERS;
use crate::ir::{Binding, Exit, Label, Loc, Op, Operand, SiteId, Unit};
use crate::store::{ErrorKind, Functor, REGISTER_COUNT, Result, Site, Slots, UNPOLLED_CELLS};
use homes::{Home, Homes};
use uses::Uses;

/// What a site or a fork spends on each live value.
const BYTES_PER_VALUE: usize = 16;
/// In cells. The tiers reach into a new term or a frame by 32-bit byte offsets.
const LARGEST_OFFSET: usize = 1 << 26;

struct Allocator<'a> {
    context: Context<'a>,
    unit: Unit,
    uses: Uses,
    homes: Homes,
    /// The position of the goal in hand, and the end of the code that may yet need what it leaves.
    position: u32,
    horizon: u32,
    /// The position and arity of the next call on the straight path, and whether it returns.
    next_call: Option<(u32, u32, bool)>,
    /// How the goal in hand fails and binds.
    exit: Exit,
    binding: Binding,
    /// A guard must not be interrupted by a collection.
    may_poll: bool,
    highest_register: u32,
    is_oversized: bool,
}

pub fn allocate(context: Context, var_count: usize, mut blocks: Blocks, mut unit: Unit) -> Result<Unit> {
    let mut uses = Uses::new(var_count);
    blocks.iter_mut().for_each(|block| uses.number(&mut block.tree));
    unit.label_count = blocks.len();
    let mut allocator = Allocator {
        context,
        unit,
        uses,
        homes: Homes::default(),
        position: 0,
        horizon: 0,
        next_call: None,
        exit: Exit::Backtrack,
        binding: Binding::Usual,
        may_poll: true,
        highest_register: 0,
        is_oversized: var_count > LARGEST_OFFSET,
    };
    for (label, block) in (0..).map(Label).zip(&blocks) {
        let mut homes = Homes::default();
        (0..).zip(&block.parameters).for_each(|(register, &parameter)| homes.put(parameter, Loc::X(register)));
        allocator.highest_register = allocator.highest_register.max(block.parameters.len() as u32);
        allocator.emit(Op::Label(label));
        allocator.enter(&homes, &block.tree);
        allocator.poll(0);
        allocator.rest_of(&block.tree, 0);
    }
    allocator.context.room.check()?;
    let fits = (allocator.highest_register as usize) < REGISTER_COUNT && !allocator.is_oversized;
    fits.then_some(allocator.unit).ok_or_else(|| ErrorKind::Resource("code_space").into())
}

impl Allocator<'_> {
    fn emit(&mut self, op: Op) {
        self.unit.ops.push(op);
    }

    fn label(&mut self) -> Label {
        self.unit.label_count += 1;
        Label(self.unit.label_count as u32 - 1)
    }

    fn add_site(&mut self, site: Site) -> SiteId {
        self.unit.sites.push(Site { unit: self.unit.id, ..site });
        SiteId(self.unit.sites.len() as u32 - 1)
    }

    /// Accounts for a copy of what is live. Once there is no room, no more code is made.
    fn count_values(&mut self) {
        self.context.room.take_bytes(self.homes.len() * BYTES_PER_VALUE);
    }

    /// A site at which the collector may run.
    fn full_site(&mut self, at: Option<&At>) -> SiteId {
        self.count_values();
        self.add_site(Site {
            registers: self.homes.registers(),
            frame: self.homes.slots(),
            origin: at.cloned(),
            ..Site::default()
        })
    }

    /// A site at which only an error may be raised.
    fn error_site(&mut self, at: Option<&At>, context: Option<Functor>) -> SiteId {
        self.add_site(Site {
            frame: self.homes.frame.map(|_| Slots::default()),
            origin: at.cloned(),
            context,
            ..Site::default()
        })
    }

    fn poll(&mut self, cells: usize) {
        let site = self.full_site(None);
        self.emit(Op::Poll { cells: if cells > UNPOLLED_CELLS { cells } else { 0 }, site });
        (self.homes.unpolled, self.homes.has_returned) = (0, false);
    }

    /// Accounts for heap that the next operations may take.
    fn spend(&mut self, cells: usize) {
        self.is_oversized |= cells > LARGEST_OFFSET;
        if self.may_poll {
            if self.homes.unpolled + cells > UNPOLLED_CELLS {
                self.poll(cells);
            }
            self.homes.unpolled += cells;
        }
    }

    fn is_needed_later(&self, var: Var) -> bool {
        self.uses.is_used(var, self.position + 1..self.horizon)
    }

    /// Starts a branch from the state `homes`.
    fn enter(&mut self, homes: &Homes, tree: &Tree) {
        self.homes = homes.only(|var| self.uses.is_used(var, tree.span.clone()));
    }

    fn branch(&mut self, homes: &Homes, tree: &Tree) {
        if self.context.room.check().is_ok() {
            self.enter(homes, tree);
            self.rest_of(tree, 0);
        }
    }

    /// Lowers a tree from its goal number `start`.
    fn rest_of(&mut self, tree: &Tree, start: usize) {
        self.horizon = tree.span.end;
        self.goals(tree, start..tree.goals.len(), |_| Binding::Usual);
        self.position = tree.span.start + tree.goals.len() as u32;
        self.next_call = next_call(tree, tree.goals.len());
        match &tree.end {
            End::Proceed => {
                self.leave();
                // Every entry polls, so only a chain of returns could take heap without bound.
                if self.homes.has_returned && self.homes.unpolled > 0 {
                    self.homes = Homes::default();
                    self.poll(0);
                }
                self.emit(Op::Proceed);
            }
            End::Fail | End::Or => self.emit(Op::Jump(Exit::Backtrack)),
            End::Execute(callee, arguments) => {
                self.pass(arguments, false);
                self.leave();
                self.emit(if self.unit.predicate == Some(*callee) {
                    Op::Enter(Label(0))
                } else {
                    Op::Execute { callee: *callee }
                });
            }
            End::Jump(block, arguments) => {
                self.pass(arguments, false);
                self.leave();
                self.emit(Op::Enter(Label(*block as u32)));
            }
            End::Throw(ball, at) => {
                self.spend(1);
                let (ball, site) = (self.loc(ball), self.error_site(Some(at), self.system_functor("throw", 1)));
                self.emit(Op::Throw { ball, site });
            }
            End::Rethrow => self.emit(Op::Rethrow),
            End::Catch { flag, ball, at } => self.catch(*flag, *ball, at, &tree.branches),
            End::Choice(tests) => self.choice(tests, &tree.branches),
            End::Guard(length) => self.guard(*length, &tree.branches),
            End::Decide(test) => self.decide(test, &tree.branches),
            End::Switch(subject, keys) => self.switch(*subject, keys, &tree.branches),
        }
    }

    fn goals(&mut self, tree: &Tree, indexes: std::ops::Range<usize>, binding: impl Fn(usize) -> Binding) {
        self.next_call = next_call(tree, indexes.start);
        for index in indexes {
            if self.context.room.check().is_err() {
                return;
            }
            (self.position, self.binding) = (tree.span.start + index as u32, binding(index));
            self.goal(&tree.goals[index]);
            if let Goal::Call(..) = tree.goals[index] {
                self.next_call = next_call(tree, index + 1);
            }
        }
    }

    fn leave(&mut self) {
        if self.homes.frame.take().is_some() {
            self.emit(Op::Deallocate);
        }
    }

    fn system_functor(&self, name: &str, arity: usize) -> Option<Functor> {
        self.context.atoms.find(name).map(|name| Functor::new(name, arity))
    }

    fn new_slot(&mut self) -> Loc {
        self.homes.slot_count += 1;
        if let Some(Op::Allocate { slots, .. }) = self.homes.frame.map(|position| &mut self.unit.ops[position]) {
            *slots = (*slots).max(self.homes.slot_count as usize);
        }
        Loc::Y(self.homes.slot_count - 1)
    }

    /// A free register that the next call is least likely to want.
    fn spare_register(&mut self) -> u32 {
        let arity = self.next_call.map_or(0, |(_, arity, _)| arity).min(FAST_REGISTERS);
        let mut fast = (arity..FAST_REGISTERS).chain((0..arity).rev());
        let register = fast
            .find(|&register| self.homes.is_free(register))
            .unwrap_or_else(|| self.homes.first_free(FAST_REGISTERS));
        self.highest_register = self.highest_register.max(register);
        register
    }

    /// The uses of a variable from here up to the next call.
    fn uses_soon(&self, var: Var) -> impl Iterator<Item = uses::Use> {
        self.uses.within(var, self.position + 1..self.next_call.map_or(self.horizon, |(position, ..)| position + 1))
    }

    /// The register that will pass the variable on, if that is free, or else a spare one.
    fn register_for(&mut self, var: Var) -> u32 {
        let wanted =
            self.uses_soon(var).take(8).filter_map(|one| one.register).find(|&register| self.homes.is_free(register));
        wanted.unwrap_or_else(|| self.spare_register())
    }

    /// Chooses the home of a variable that the goal in hand sets.
    fn settle(&mut self, var: Var) -> Loc {
        let has_slots = self.context.options.slot_operands && self.homes.frame.is_some();
        let waits_for_call =
            self.next_call.is_some_and(|(.., returns)| returns) && self.uses_soon(var).next().is_none();
        let loc = if has_slots && waits_for_call && self.is_needed_later(var) {
            self.new_slot()
        } else {
            Loc::X(self.register_for(var))
        };
        self.homes.put(var, loc);
        loc
    }

    /// Brings a variable that has only a slot into a register, if operations need that or would gain from it.
    fn fetch(&mut self, var: Var) {
        if let Some(home @ Home { register: None, .. }) = self.homes.get(var)
            && (home.is_result || !self.context.options.slot_operands)
        {
            let register = self.register_for(var);
            self.homes.put(var, Loc::X(register));
            self.load_slot(register, home);
        }
    }

    fn load_slot(&mut self, to: u32, home: Home) {
        self.unit.ops.extend(home.slot.map(|slot| {
            if home.is_result {
                Op::Follow { to, slot }
            } else {
                Op::Move { to: Loc::X(to), from: Operand::At(Loc::Y(slot)) }
            }
        }));
    }

    /// Where a variable is. If the path has not made it yet, that happens now.
    fn home_of(&mut self, var: Var) -> Loc {
        self.fetch(var);
        self.homes.loc(var).unwrap_or_else(|| {
            let to = self.settle(var);
            self.emit(Op::NewVariable { to });
            to
        })
    }

    fn operand(&mut self, term: &Term) -> Operand {
        match term {
            Term::Var(var) => Operand::At(self.home_of(*var)),
            Term::Immediate(cell) => Operand::Immediate(*cell),
            Term::Compound(..) => unreachable!("simplification leaves compounds only in `Define` and `Bind`"),
        }
    }

    fn loc(&mut self, term: &Term) -> Loc {
        match self.operand(term) {
            Operand::At(loc) => loc,
            Operand::Immediate(_) => unreachable!("simplification settles or names an immediate here"),
        }
    }

    fn release_if_dead(&mut self, var: Var) {
        if !self.is_needed_later(var) {
            self.homes.remove(var);
        }
    }
}

/// The next call from goal number `start`, or failing that in the likeliest branch.
fn next_call(tree: &Tree, start: usize) -> Option<(u32, u32, bool)> {
    let position = |index: usize| tree.span.start + index as u32;
    let calls = tree.goals.iter().enumerate().skip(start).find_map(|(index, goal)| match goal {
        Goal::Call(_, arguments, _) => Some((position(index), arguments.len() as u32, true)),
        _ => None,
    });
    calls.or_else(|| match &tree.end {
        End::Execute(_, arguments) | End::Jump(_, arguments) => {
            Some((position(tree.goals.len()), arguments.len() as u32, false))
        }
        _ => {
            let arity = tree.branches.iter().take(3).find_map(|branch| next_call(branch, 0))?.1;
            Some((tree.span.end - 1, arity, false))
        }
    })
}
