//! Makes WAM code of a predicate's right mode, which is all that can run while nothing is assumed.
//!
//! The translation becomes the predicate's definition, so it is verified, inlined and compiled like any WAM code. The
//! GAM turns to the original wherever it has assumptions. A predicate that makes one is not translated.

use super::records::Goal;
use super::rules::{CALL, definition};
use super::{Gam, Program, prover};
use crate::engine::{Machine, Routine};
use crate::load::{Definition, PredicateId};
use crate::store::{Atom, Code, Functor, Result};
use rustc_hash::FxHashSet;
use wam_object::gam::Heading;
use wam_object::instr::{Instr, Label, Target, Value, Var};
use wam_object::verify::Tables;
use wam_object::{AtomId, Constant, FunctorId, Linkage, Module, Place, Predicate};

type Row = wam_object::PredicateId;

/// Clauses may share code, which is copied. A translation is given up at this many times the original's length.
const MOST_GROWTH: usize = 4;

pub fn program(machine: &mut Machine, program: &Program) {
    let image = &program.image;
    let (mut module, ground) = without_code(&image.tables);
    let mut callees = FxHashSet::default();
    for row in program.predicates.values().map(|unit| wam_object::PredicateId(unit.0)) {
        let original = &image.tables[row];
        if let Some(code) = original.code.as_ref().and_then(|code| predicate(code, &module, ground, &mut callees)) {
            let predicate = &mut module.predicates[row.index()];
            (predicate.linkage, predicate.code) = (original.linkage, Some(code));
        }
    }
    let Ok(tables) = Tables::check(module) else { return };
    let mut bindings: Vec<_> = image.tables.predicate_ids().map(|row| image.predicate(row)).collect();
    for row in callees {
        bindings[row.index()] = bindings[row.index()].map(|callee| stand_in(machine, row, callee));
    }
    let name = machine.store.atoms.permanent("ground");
    bindings.push(machine.program.own(Atom::SYSTEM, Functor::new(name, 1)));
    let translated = image.variant(tables, &[Atom::SYSTEM, name], bindings);
    for (&id, unit) in &program.predicates {
        let row = wam_object::PredicateId(unit.0);
        if translated.tables.code(row).is_ok() {
            machine.program.define(id, Definition::Code(translated.clone(), row));
        }
    }
}

/// The same tables with every predicate an import, and at their ends what it takes to import `system:ground/1`.
fn without_code(original: &Module) -> (Module, Row) {
    let import = |module, functor, place| {
        let (machine, flags) = Default::default();
        Predicate { module, functor, linkage: Linkage::Import, machine, flags, meta_arguments: 0, place, code: None }
    };
    let (atoms, functors) = (original.atoms.len() as u32, original.functors.len() as u32);
    let mut module = Module {
        atoms: original.atoms.iter().chain([wam_object::SYSTEM_MODULE, "ground"]).collect(),
        functors: [&original.functors[..], &[wam_object::Functor { name: AtomId(atoms + 1), arity: 1 }]].concat(),
        constants: original.constants.clone(),
        predicates: original.predicates.iter().map(|row| import(row.module, row.functor, row.place)).collect(),
        files: original.files.clone(),
        ..Module::default()
    };
    module.predicates.push(import(AtomId(atoms), FunctorId(functors), None));
    (module, wam_object::PredicateId(original.predicates.len() as u32))
}

/// What to call for `callee`. Where Prolog raises an error for a variable or an undefined name, GCLA fails.
fn stand_in(machine: &mut Machine, row: Row, callee: PredicateId) -> PredicateId {
    let functor = machine.program[callee].functor;
    match machine.program[callee].definition {
        Definition::Undefined => {
            machine.add_native(Atom::SYSTEM, "$gam_if_defined", functor.arity(), call_if_defined, callee.0 as usize)
        }
        _ if functor == CALL => machine.add_native(Atom::SYSTEM, "$gam_call", 1, call_term, row.index()),
        _ => callee,
    }
}

fn call_if_defined(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    machine.poll_at(&routine.site)?;
    match definition(&machine.program, PredicateId(routine.data as u32)) {
        Some(callee) => machine.entry(callee),
        None => Ok(machine.fail()),
    }
}

/// `data` is the row that imports `call/1`, whose module is the one to look the term up in.
fn call_term(machine: &mut Machine, routine: &Routine) -> Result<Code> {
    let image = machine.extension::<Gam>().program().image.clone();
    let (term, module) = (machine.store.register(0), image.atom(image.tables.predicates[routine.data].module));
    Ok(prover::prove(machine, Goal { term, module, predicate: None }))
}

/// None if the predicate makes an assumption. Adds what it calls to `callees`.
fn predicate(
    code: &wam_object::Code,
    tables: &Module,
    ground: Row,
    callees: &mut FxHashSet<Row>,
) -> Option<wam_object::Code> {
    let instrs = code.decode().ok()?;
    let (_, first) = Heading::of(&instrs)?;
    let mut starts = FxHashSet::from_iter([first as u32]);
    for (at, instr) in (0..).zip(&instrs).filter(|(_, instr)| instr.selects_clauses()) {
        instr.each_operand(|mut operand| operand.each_label(&mut |label| _ = starts.insert(label.0)));
        if matches!(instr, Instr::TryMeElse { .. } | Instr::RetryMeElse { .. } | Instr::TrustMe) {
            starts.insert(at + 1);
        }
    }
    let steps_left = MOST_GROWTH * instrs.len();
    let mut translation =
        Translation { code, instrs: &instrs, tables, ground, callees, listing: Vec::new(), steps_left };
    let mut new_labels = Vec::with_capacity(instrs.len());
    for (at, instr) in (0..).zip(&instrs) {
        new_labels.push(Label(translation.listing.len() as u32));
        if instr.selects_clauses() {
            translation.listing.push((instr.clone(), code.place_of(at)));
        } else if starts.contains(&at) {
            translation.clause(at)?;
        }
    }
    let mut listing = translation.listing;
    for (instr, _) in listing.iter_mut().filter(|(instr, _)| instr.selects_clauses()) {
        *instr = instr.with_labels(|label| new_labels[label.0 as usize]);
    }
    Some(wam_object::Code::encode(listing.iter().map(|(instr, place)| (instr, *place))))
}

struct Translation<'a> {
    code: &'a wam_object::Code,
    instrs: &'a [Instr],
    tables: &'a Module,
    ground: Row,
    callees: &'a mut FxHashSet<Row>,
    listing: Vec<(Instr, Option<Place>)>,
    steps_left: usize,
}

impl Translation<'_> {
    /// Follows a clause from `at` to its end. A WAM slot is unset, not unbound, until its first occurrence.
    fn clause(&mut self, mut at: u32) -> Option<()> {
        use Instr::*;
        let (start, mut set) = (self.listing.len(), FxHashSet::default());
        self.listing.push((Allocate { slots: 0 }, self.code.place_of(at)));
        loop {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let (instr, place) = (self.instrs.get(at as usize)?, self.code.place_of(at));
            let mut is_new = |var| matches!(var, Var::Y(slot) if set.insert(slot));
            let mut emit = |instrs: &[Instr]| self.listing.extend(instrs.iter().map(|instr| (instr.clone(), place)));
            at += 1;
            match *instr {
                GetVariable { var: var @ Var::Y(_), arg } | GetValue { var: var @ Var::Y(_), arg } => {
                    emit(&[if is_new(var) { GetVariable { var, arg } } else { GetValue { var, arg } }]);
                }
                PutVariable { var: var @ Var::Y(_), arg } | PutValue { var, arg } | PutUnsafeValue { var, arg } => {
                    emit(&[if is_new(var) { PutVariable { var, arg } } else { PutValue { var, arg } }]);
                }
                UnifyVariable { var: var @ Var::Y(_) } | UnifyValue { var } | UnifyLocalValue { var } => {
                    emit(&[if is_new(var) { UnifyVariable { var } } else { UnifyValue { var } }]);
                }
                GamGuard { term, .. } | GamGround { term } if is_new(term) => return None,
                GamGuard { class, term } => emit(&[TestType { class, term, otherwise: Target::Fail }]),
                GamGround { term } => emit(&[Invoke { callee: self.ground, arguments: [Value::Var(term)].into() }]),
                GamAllocate { slots } => self.listing[start].0 = Allocate { slots },
                GamEndOfHead { body } => at = body.0,
                GamGoto { uses: Value::Constant(count), .. } if self.tables[count] == Constant::Integer(0.into()) => {
                    break emit(&[Fail]);
                }
                GamGoto { code, .. } => at = code.0,
                GamRestorePremises => {}
                GamCreatePremise { .. } | GamPushPremise { .. } => return None,
                GamCall { callee } => {
                    emit(&[Call { callee, slots: None }]);
                    self.callees.insert(callee);
                }
                GamExecute { callee } => {
                    self.callees.insert(callee);
                    break emit(&[Deallocate, Execute { callee }]);
                }
                GamEndOfClause | GamEndOfPremise => break emit(&[Deallocate, Proceed]),
                Fail => break emit(&[Fail]),
                _ => emit(std::slice::from_ref(instr)),
            }
        }
        Some(())
    }
}
