//! Calls, environments, choice points, cuts and catch regions.

use super::unit::{HANDLER_CELLS, Way};
use super::{CUT_LEVEL, Executor, REGIONS, Step};
use crate::debug::Watch;
use crate::engine::Machine;
use crate::load::{BuiltinId, Definition, PredicateId};
use crate::store::{Atom, Cell, ErrorKind, Functor, Result, Shared, Stop};
use wam_object::instr::{Instr, Label, Var, X};

/// What a call leaves of the caller's state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keeps {
    Nothing,
    Environment,
    Registers,
}

impl Executor<'_> {
    pub(super) fn control(&mut self, instr: &Instr) -> Result<Step> {
        use Instr::*;
        let next = Label(self.at.here.0 + 1);
        let store = &mut self.machine.store;
        match *instr {
            Allocate { slots } => store.push_frame(slots as usize)?,
            Deallocate => {
                store.pop_frame();
                self.at.known.iter_mut().for_each(|known| known.retain(|var| matches!(var, Var::X(_))));
            }
            Call { callee, .. } => return self.call(callee, None, Keeps::Environment),
            Execute { callee } => return self.call(callee, None, Keeps::Nothing),
            CallBuiltin { callee } => return self.call(callee, None, Keeps::Registers),
            Invoke { callee, ref arguments } => {
                let arguments = self.inputs(arguments)?;
                return self.call(callee, Some(arguments), Keeps::Registers);
            }
            Proceed => return Ok(Step::Leave(store.cp)),
            Jump { label } => return Ok(Step::Goto(label)),
            Fail => return Ok(self.fail(|_| "the code says to fail".to_owned())),
            Halt => return Err(ErrorKind::Stop(Stop::Halt(0)).into()),
            RetryMeElse { .. } | Retry { .. } | TrustMe | Trust { .. } | TryMeElse { .. } | Try { .. } => {
                return self.choose(instr, next);
            }
            NeckCut => {
                let level = store.register(CUT_LEVEL as usize);
                self.cut(level, next)?;
            }
            GetLevel { level } => self.set(level, self.machine.store.register(CUT_LEVEL as usize)),
            GetChoice { level } => self.set(level, self.machine.store.newest_choice().level()),
            Cut { level } => self.cut(self.get(level), next)?,
            SoftCut { level } => {
                let level = self.get(level);
                self.machine.soft_cut(level)?;
            }
            CatchSetup { handler, catcher } => self.open_region(handler, catcher)?,
            CatchCleanup => {
                if let Some([flag, outer]) = store.register(REGIONS as usize).unpack(Atom::DOT) {
                    store.set_register(REGIONS as usize, outer);
                    self.machine.leave_catch(flag);
                }
            }
            Throw => {
                self.blamed = store.atoms.find("throw").map(|name| Functor::new(name, 1));
                return Err(ErrorKind::Ball(self.get(X(0))).into());
            }
            DbgSnap => {
                let unit = &self.at.unit;
                let location = unit.place(self.at.here).and_then(|place| unit.image.tables.location(place));
                self.machine.extension::<Watch>().snap(self.machine, &self.at, self.at.position(), location);
            }
            ShowGoal { functor } => {
                let functor = self.at.unit.image.functor(functor);
                let arguments = store.registers(functor.arity()).to_vec();
                let goal = store.compound(functor.name(), &arguments)?;
                self.show(goal)?;
            }
            ShowTerm { term } => self.show(self.get(term))?,
            _ => {}
        }
        Ok(Step::Next)
    }

    fn show(&mut self, term: Cell) -> Result<()> {
        let store = &mut self.machine.store;
        let shown = store.list([term], store.shared(Shared::Shown))?;
        store.set_shared(Shared::Shown, shown)
    }

    /// Without `arguments`, they are in the registers.
    fn call(&mut self, callee: wam_object::PredicateId, arguments: Option<Vec<Cell>>, keeps: Keeps) -> Result<Step> {
        let Some(id) = self.at.unit.image.predicate(callee) else { return Ok(Step::Fail(String::new())) };
        let (module, arity) = (self.at.unit.module, self.machine.program[id].functor.arity());
        let mut arguments = arguments.unwrap_or_else(|| self.machine.store.registers(arity).to_vec());
        for index in self.machine.program.arguments_to_qualify(module, id) {
            arguments[index] = self.machine.store.compound(Atom::COLON, &[Cell::atom(module), arguments[index]])?;
        }
        if let Definition::Builtin(builtin) = self.machine.program[id].definition {
            return self.call_builtin(id, builtin, &arguments, keeps);
        }
        let code = self.machine.entry(id)?;
        if keeps != Keeps::Nothing {
            self.set_return_address(keeps)?;
        }
        (0..).zip(arguments).for_each(|(index, argument)| self.machine.store.set_register(index, argument));
        // The program's own predicates get their boxes on entry, and the library's only when the program calls them.
        if let Some(watch) = self.watch.as_ref().filter(|watch| watch.interests().ports)
            && self.machine.program[id].module == Atom::SYSTEM
            && let Err(error) = watch.open_box(self.machine, id)
        {
            let site = self.machine.entry_site(id);
            return Ok(Step::Leave(self.machine.raise(error, &site)));
        }
        Ok(Step::Leave(code))
    }

    fn set_return_address(&mut self, keeps: Keeps) -> Result<()> {
        let (unit, next) = (&self.at.unit, Label(self.at.here.0 + 1));
        if unit.code.frame_size(next).is_some() {
            self.machine.store.cp = unit.routine(self.machine, next, Way::Return)?;
        }
        if keeps == Keeps::Registers || unit.code.catch_depth(next) > 0 {
            let resume = unit.routine(self.machine, next, Way::ReturnWithRegisters)?;
            let (store, registers) = (&mut self.machine.store, &resume.routine_site().registers);
            store.push_frame(registers.len())?;
            (0..).zip(registers).for_each(|(slot, &register)| store.set_slot(slot, store.register(register as usize)));
            store.cp = resume;
        }
        Ok(())
    }

    fn call_builtin(&mut self, id: PredicateId, builtin: BuiltinId, arguments: &[Cell], keeps: Keeps) -> Result<Step> {
        let builtin = self.machine.builtins[builtin.0 as usize];
        self.blamed = Some(self.machine.program[id].functor);
        self.may_bind(arguments);
        let goal = self.wants_causes().then(|| self.machine.describe_goal(id, arguments));
        let run = |machine: &mut Machine| (builtin.run)(machine, arguments);
        let succeeded = match &self.watch {
            Some(watch) => watch.call_in_place(self.machine, &self.at, (id, arguments), run)?,
            None => run(self.machine)?,
        };
        Ok(match keeps {
            _ if !succeeded => self.fail(|_| format!("{} fails", goal.unwrap_or_default())),
            Keeps::Nothing => {
                if let Some(watch) = &self.watch {
                    watch.bindings(self.machine, &self.at, &self.candidates)?;
                }
                Step::Leave(self.machine.store.cp)
            }
            _ => Step::Next,
        })
    }

    /// A later alternative may keep fewer registers, so a retry pops the choice point and pushes another.
    fn choose(&mut self, instr: &Instr, next: Label) -> Result<Step> {
        use Instr::*;
        if !matches!(instr, TryMeElse { .. } | Try { .. }) {
            self.machine.store.pop_choice();
        }
        match *instr {
            TryMeElse { alternative } | RetryMeElse { alternative } => {
                self.push_choice(alternative, Way::Alternative, &[])?
            }
            Try { .. } | Retry { .. } => self.push_choice(next, Way::Alternative, &[])?,
            _ => {}
        }
        Ok(match *instr {
            Try { clause } | Retry { clause } | Trust { clause } => Step::Goto(clause),
            _ => Step::Next,
        })
    }

    fn push_choice(&mut self, label: Label, way: Way, own: &[Cell]) -> Result<()> {
        let alternative = self.at.unit.routine(self.machine, label, way)?;
        let (store, registers) = (&mut self.machine.store, &alternative.routine_site().registers[own.len()..]);
        let values = registers.iter().map(|&register| store.register(register as usize));
        let cells: Vec<Cell> = own.iter().copied().chain(values).collect();
        store.push_choice(alternative, &cells, 0).map(drop)
    }

    fn cut(&mut self, level: Cell, next: Label) -> Result<()> {
        if level.as_int().is_some_and(|level| self.machine.store.cut_above_floor(level)) {
            return Ok(());
        }
        // A clean-up goal runs, which keeps only what is live.
        self.forget_dead(next);
        self.machine.cut(level, &self.at.unit.site(next))
    }

    fn open_region(&mut self, handler: Label, catcher: Option<Var>) -> Result<()> {
        let is_nested = self.at.unit.code.catch_depth(self.at.here) > 0;
        let outer = if is_nested { self.machine.store.register(REGIONS as usize) } else { Cell::NIL };
        let regions = self.machine.store.compound_with(Atom::DOT, 2, |index| (index == 1).then_some(outer))?;
        let flag = regions.as_compound().map_or(Cell::NIL, |pair| pair.arg(0));
        let own: [Cell; HANDLER_CELLS] = [flag, catcher.map_or(Cell::NIL, |var| self.get(var))];
        self.push_choice(handler, Way::Handler { has_catcher: catcher.is_some() }, &own)?;
        self.machine.store.set_register(REGIONS as usize, regions);
        Ok(())
    }
}
