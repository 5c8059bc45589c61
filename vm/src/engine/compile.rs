//! Giving a predicate code at its first call, and freeing the code of erased clauses.

use super::tier::Callees;
use super::{Machine, Routine, stored};
use crate::database::CompiledClause;
use crate::ir::Unit;
use crate::load::lower::{self, Lowered};
use crate::load::room::BYTES_PER_CODE_BYTE;
use crate::load::{BuiltinId, Definition, Image, ImageKind, Predicate, PredicateId};
use crate::store::{Atom, Atoms, Cell, Code, Result, Site, SiteKind, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;
use std::time::Instant;
use wam_object::verify::Tables;

/// Compiling this many bytes of clauses asks for a collection, which is what frees such code.
const CLAUSE_CODE_BYTES: usize = 4 << 20;

/// Lasting code counts against the memory limit only past this, and past what its instructions account for.
const UNCHARGED_CODE_BYTES: usize = 8 << 20;

/// Where callers find a predicate's code.
#[repr(C)]
pub struct Slot {
    /// `Code::NONE` until the first call; a tier that finds that asks [`Machine::enter`].
    pub code: std::cell::Cell<Code>,
    pub predicate: PredicateId,
    /// A caller may go straight to the code once it is there. If that is ever dropped, so is the caller's.
    pub is_final: bool,
}

struct ClauseUnit {
    owner: Rc<()>,
    atoms: Box<[Atom]>,
    bytes: usize,
}

#[derive(Default)]
pub(super) struct Units {
    slots: FxHashMap<PredicateId, Rc<Slot>>,
    clauses: FxHashMap<UnitId, ClauseUnit>,
    last_clause: u32,
    bytes_since_release: usize,
    /// The bytes of lasting code, of the instructions that it was made from, and what has been charged for it.
    made: usize,
    made_from: usize,
    charged: usize,
}

impl Units {
    /// Has the chosen predicates' code made again at their next calls. The old code stays for whatever runs it.
    pub fn empty_slots(&mut self, is_chosen: impl Fn(PredicateId) -> bool) {
        self.slots.values().filter(|slot| is_chosen(slot.predicate)).for_each(|slot| slot.code.set(Code::NONE));
    }

    pub fn mark_atoms(&self, atoms: &mut Atoms) {
        self.clauses.values().flat_map(|unit| &unit.atoms).for_each(|&atom| atoms.mark(atom));
    }
}

struct Slots<'a>(&'a mut Units, &'a crate::load::Program);

impl Callees for Slots<'_> {
    fn slot(&mut self, predicate: PredicateId) -> Rc<Slot> {
        let is_final = matches!(self.1[predicate].definition, Definition::Code(..) | Definition::Native(_));
        let new = || Rc::new(Slot { code: Code::NONE.into(), predicate, is_final });
        self.0.slots.entry(predicate).or_insert_with(new).clone()
    }
}

impl Machine {
    fn slot(&mut self, predicate: PredicateId) -> Rc<Slot> {
        Slots(&mut self.units, &self.runtime.program).slot(predicate)
    }

    /// The code of a predicate, made now if need be. Making it leaves the registers as they are.
    pub fn entry(&mut self, predicate: PredicateId) -> Result<Code> {
        let slot = self.slot(predicate);
        if slot.code.get() == Code::NONE {
            let code = self.make_entry(predicate)?;
            slot.code.set(self.extensions.entry_wrapper.map_or(Ok(code), |wrap| wrap(self, predicate, code))?);
        }
        Ok(slot.code.get())
    }

    /// The same for a tier, at a call through an empty slot.
    #[cold]
    pub fn enter(&mut self, predicate: PredicateId) -> Code {
        self.entry(predicate).unwrap_or_else(|error| self.raise(error, &Site::default()))
    }

    /// The site at which a predicate is entered.
    pub fn entry_site(&self, predicate: PredicateId) -> Site {
        let functor = self.program[predicate].functor;
        Site { context: Some(functor), ..Site::with_registers(SiteKind::Plain, functor.arity()) }
    }

    fn make_entry(&mut self, predicate: PredicateId) -> Result<Code> {
        let site = self.entry_site(predicate);
        match self.program[predicate].definition.clone() {
            Definition::Undefined | Definition::Stored => {
                self.routine(Site { context: None, ..site }, call_changeable, predicate.0 as usize)
            }
            Definition::Builtin(BuiltinId(row)) => self.routine(site, call_builtin, row as usize),
            Definition::Native(id) => {
                let native = self.natives[id.0 as usize].clone();
                let general = self.routine(site, native.run, native.data)?;
                let Predicate { module, functor, .. } = self.program[predicate];
                if (module, functor.name()) == (Atom::SYSTEM, Atom::CALL) && !self.options.counts_steps() {
                    self.tier.meta_call(functor.arity() - 1, general)
                } else {
                    Ok(general)
                }
            }
            Definition::Code(image, id) => {
                self.units.made_from += image.code_bytes(id);
                if let Some(code) = self.hooked_entry(predicate, &image, id)? {
                    return Ok(code);
                }
                let started = Instant::now();
                let options = self.lowering();
                let code = match lower::predicate(&self.runtime.store, &self.runtime.program, &image, id, options)? {
                    Lowered::Unit(unit) => {
                        let (code, bytes) = self.install(unit)?;
                        self.note_lasting_code(bytes);
                        code
                    }
                    Lowered::Facts(facts) => stored::fact_table(self, predicate, &facts)?,
                };
                self.note_compilation(started);
                Ok(code)
            }
        }
    }

    fn lowering(&self) -> lower::Options {
        let (count_steps, optimise) = (self.options.counts_steps(), self.options.optimise);
        lower::Options { count_steps, optimise, slot_operands: self.tier.takes_slot_operands() }
    }

    fn install(&mut self, unit: Unit) -> Result<(Code, usize)> {
        let site_bytes: usize = unit.sites.iter().map(Site::bytes).sum();
        let (code, bytes) = self.tier.install(unit, &mut Slots(&mut self.units, &self.runtime.program))?;
        Ok((code, bytes + site_bytes))
    }

    /// The code is there already, so it is the next poll that fails if there was no room for it.
    pub(super) fn note_lasting_code(&mut self, bytes: usize) {
        let units = &mut self.units;
        units.made += bytes;
        let due =
            units.made.saturating_sub(UNCHARGED_CODE_BYTES + units.made_from * BYTES_PER_CODE_BYTE + units.charged);
        if due > 0 {
            units.charged += due;
            self.runtime.store.charge_anyway(due);
        }
    }

    fn note_compilation(&mut self, started: Instant) {
        self.statistics.compiled_predicates += 1;
        self.statistics.compile_time += started.elapsed();
    }

    /// Makes runnable what `wam_compile::compile_clause` made. None if it is not one verified predicate.
    pub fn install_clause(&mut self, module: wam_object::Module) -> Result<Option<CompiledClause>> {
        let started = Instant::now();
        let definitions = module.predicates.iter().filter(|predicate| predicate.code.is_some()).count();
        let (1, Ok(tables)) = (definitions, Tables::check(module)) else { return Ok(None) };
        let runtime = &mut self.runtime;
        let image = Image::bind(tables, ImageKind::Clause, &mut runtime.store, &mut runtime.program);
        let id = self.units.unused_id();
        let Ok(unit) = lower::clause(&self.runtime.store, &self.runtime.program, &image, id, self.lowering()) else {
            return Ok(None);
        };
        let (code, bytes) = self.install(unit)?;
        self.store.charge(bytes).inspect_err(|_| self.tier.release(id))?;
        let owner = Rc::new(());
        self.units.clauses.insert(id, ClauseUnit { owner: owner.clone(), atoms: image.atoms.clone(), bytes });
        self.units.bytes_since_release += bytes;
        if self.units.bytes_since_release > CLAUSE_CODE_BYTES.max(self.store.used_bytes() / 2) {
            self.store.request_collection();
        }
        self.note_compilation(started);
        Ok(Some(CompiledClause::new(code, owner)))
    }

    /// Frees the code that no clause owns and that is not `running`.
    pub(super) fn release_units(&mut self, running: &FxHashSet<UnitId>) {
        self.units.bytes_since_release = 0;
        let unused = |id: &UnitId, unit: &mut ClauseUnit| Rc::strong_count(&unit.owner) == 1 && !running.contains(id);
        for (id, unit) in self.units.clauses.extract_if(unused) {
            self.tier.release(id);
            self.runtime.store.refund(unit.bytes);
        }
    }
}

impl Units {
    fn unused_id(&mut self) -> UnitId {
        loop {
            self.last_clause = self.last_clause.wrapping_add(1).max(1);
            if !self.clauses.contains_key(&UnitId(self.last_clause)) {
                return UnitId(self.last_clause);
            }
        }
    }
}

/// The entry of a predicate that `assert` and `abolish` can define and undefine.
fn call_changeable(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.count_step()?;
    machine.poll_at(&routine.site)?;
    let id = PredicateId(routine.data as u32);
    let predicate = &machine.program[id];
    match (&predicate.definition, predicate.table) {
        (Definition::Stored, Some(table)) => stored::call(machine, table),
        (Definition::Stored, None) => Ok(machine.fail()),
        _ => machine.call_by_name(predicate.module, predicate.functor),
    }
}

/// The entry of a built-in that is reached by a meta-call.
fn call_builtin(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    let builtin = machine.builtins[routine.data];
    let arguments: SmallVec<[Cell; 8]> = SmallVec::from_slice(machine.store.registers(builtin.arity));
    let succeeded = (builtin.run)(machine, &arguments)?;
    Ok(machine.proceed_if(succeeded))
}
