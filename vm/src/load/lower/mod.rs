//! Lowering: from verified instructions to the IR.
//!
//! `lift` recovers the goals that the instructions stand for, `nest` and `inline` make them larger, `select` decides
//! how to try alternatives and simplifies each branch, and `allocate` gives variables registers and slots again.
//! So code runs equally well whichever compiler or person wrote it.

mod allocate;
mod calls;
mod chains;
mod facts;
mod inline;
mod knowledge;
mod lift;
mod meta_calls;
mod nest;
mod select;
mod simplify;
mod tree;

pub use facts::Facts;

use super::room::Room;
use super::{Image, PredicateId, Program};
use crate::ir::Unit;
use crate::store::{Atom, Atoms, Error, ErrorKind, Functor, Result, Store, UnitId};
use lift::CutLevel;
use simplify::Simplifier;
use tree::{Blocks, Vars};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub count_steps: bool,
    pub optimise: bool,
    /// Whether operations other than `Move` may name slots.
    pub slot_operands: bool,
}

pub enum Lowered {
    Unit(Unit),
    /// So many facts that a table with indexes serves them better than code.
    Facts(Facts),
}

/// What every phase may consult.
#[derive(Clone, Copy)]
struct Context<'a> {
    atoms: &'a Atoms,
    program: &'a Program,
    options: Options,
    /// For each phase.
    room: Room,
}

impl<'a> Context<'a> {
    fn new(
        store: &'a Store,
        program: &'a Program,
        image: &Image,
        id: wam_object::PredicateId,
        options: Options,
    ) -> Self {
        Context { atoms: &store.atoms, program, options, room: Room::new(image.code_bytes(id), store.free_bytes()) }
    }

    fn system_predicate(self, name: &str, arity: usize) -> Option<PredicateId> {
        self.program.own(Atom::SYSTEM, Functor::new(self.atoms.find(name)?, arity))
    }
}

pub fn predicate(
    store: &Store,
    program: &Program,
    image: &Image,
    id: wam_object::PredicateId,
    options: Options,
) -> Result<Lowered> {
    let (context, mut vars) = (Context::new(store, program, image, id, options), Vars::default());
    let blocks = lifted(context, &mut vars, image, id, CutLevel::AtEntry)?;
    match Facts::of(blocks, options) {
        Ok(facts) => Ok(Lowered::Facts(facts)),
        Err(blocks) => {
            finish(context, vars, blocks, empty_unit(context, image, id, UnitId::default())).map(Lowered::Unit)
        }
    }
}

/// Lowers a stored clause, which is its image's first predicate. Its cut level follows its arguments.
pub fn clause(store: &Store, program: &Program, image: &Image, unit: UnitId, options: Options) -> Result<Unit> {
    let id = wam_object::PredicateId(0);
    let (context, mut vars) = (Context::new(store, program, image, id, options), Vars::default());
    let blocks = lifted(context, &mut vars, image, id, CutLevel::Passed)?;
    finish(context, vars, blocks, empty_unit(context, image, id, unit))
}

fn lifted(
    context: Context,
    vars: &mut Vars,
    image: &Image,
    id: wam_object::PredicateId,
    level: CutLevel,
) -> Result<Blocks> {
    let refusal =
        |faults: Vec<wam_object::Diagnostic>| ErrorKind::System(faults.iter().map(ToString::to_string).collect());
    let code = image.tables.code(id).map_err(|faults| Error::from(refusal(faults)))?;
    let mut blocks = lift::lift(context, vars, (image, id, &code), level, None)?;
    blocks.iter_mut().for_each(nest::nest);
    Ok(blocks)
}

fn empty_unit(context: Context, image: &Image, id: wam_object::PredicateId, unit: UnitId) -> Unit {
    Unit {
        id: unit,
        name: image.tables.indicator(id).to_string(),
        predicate: image.predicate(id),
        ops: Vec::new(),
        label_count: 0,
        sites: Vec::new(),
        expects_floats: context.program.uses_floats,
    }
}

fn finish(context: Context, mut vars: Vars, mut blocks: Blocks, unit: Unit) -> Result<Unit> {
    if context.options.optimise {
        blocks = inline::inline(context, &mut vars, blocks);
    }
    select::select(Simplifier { context, vars: &mut vars, known: Default::default() }, &mut blocks);
    allocate::allocate(context, vars.count(), blocks, unit)
}
