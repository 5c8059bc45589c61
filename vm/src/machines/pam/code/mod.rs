//! Translates verified PAM code to operations.
//!
//! `blocks` follows a predicate's control, and `values` its data, which removes moves and the terms of arithmetic.
//! `registers` then places the values. A guard writes only temporaries, so the next clause finds its arguments intact.

mod blocks;
mod op;
mod registers;
mod values;

pub use op::{Expression, Guard, KeySwitch, Op, Part, Pc, Reg, TypeSwitch};

use super::builtins::{self, BuiltinId};
use crate::engine::Machine;
use crate::load::room::Room;
use crate::load::{Image, ImageKind, PredicateId};
use crate::store::{Atom, Cell, Error, ErrorKind, Functor, Result};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wam_object::pam::WAITING_PREFIX;
use wam_object::verify::Tables;

/// `library/akl.pam`, assembled by the build script.
static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/akl.wo"));
/// Starts the name under which that library calls a WAM built-in.
const SYSTEM_PREFIX: &str = "system:";

/// The first two operations, which are also the first two blocks.
const FAIL: Pc = 0;
pub const GATHER: Pc = 1;

/// A frame's arguments are where it resumes, the next frame, and its values.
pub const FRAME_HEADER: usize = 2;

#[inline(always)]
pub fn resume_point(frame: Cell) -> Option<Pc> {
    frame.as_structure().map(|frame| frame.arg(0).small_value() as Pc)
}

#[derive(Clone, Copy)]
pub enum Callee {
    Code(Pc),
    Builtin(BuiltinId),
    Foreign(PredicateId),
}

/// One of the alternatives of a `try`.
#[derive(Clone, Copy)]
pub struct Clause {
    pub entry: Pc,
    /// Its guard only unifies and tests, so it can be run, undone and run again.
    pub is_flat: bool,
    /// The `Restore` that lists the arguments of all the alternatives.
    pub arguments: Pc,
}

#[derive(Default)]
pub struct Program {
    pub ops: Vec<Op>,
    pub clauses: Vec<Clause>,
    pub entries: FxHashMap<PredicateId, Pc>,
    predefined: FxHashMap<Functor, Callee>,
    /// The predicates that wait for the arguments of these WAM predicates.
    waiting: FxHashMap<Functor, PredicateId>,
    /// Where the operations of each predicate start, in order.
    owners: Vec<(Pc, Functor)>,
    /// Where each block starts.
    blocks: Vec<Pc>,
}

fn damaged() -> Error {
    ErrorKind::System("the PAM code is damaged".into()).into()
}

fn definitions(image: &Image) -> impl Iterator<Item = (wam_object::PredicateId, PredicateId)> {
    let tables = &image.tables;
    let rows = tables.predicate_ids().filter(|&row| tables[row].machine == wam_object::Machine::Pam);
    rows.filter(|&row| tables[row].code.is_some()).filter_map(|row| Some((row, image.predicate(row)?)))
}

impl Program {
    pub fn new(machine: &mut Machine, image: &Rc<Image>) -> Result<Program> {
        let runtime = &mut machine.runtime;
        let library = wam_object::elf::read("library", LIBRARY).ok().and_then(|module| Tables::check(module).ok());
        let library = library.ok_or_else(damaged)?;
        let library = Image::bind(library, ImageKind::Lasting, &mut runtime.store, &mut runtime.program);
        let mut program = Program { ops: vec![Op::Fail, Op::Gather], blocks: vec![FAIL, GATHER], ..Default::default() };
        for (id, builtin) in builtins::all() {
            let functor = Functor::new(runtime.store.atoms.permanent(builtin.name), builtin.arity);
            program.predefined.insert(functor, Callee::Builtin(id));
        }
        for (_, id) in definitions(&library) {
            let entry = program.new_block();
            program.entries.insert(id, entry);
            program.predefined.insert(runtime.program[id].functor, Callee::Code(entry));
        }
        for (row, id) in definitions(image) {
            let (entry, name) = (program.new_block(), image.tables.indicator(row));
            program.entries.insert(id, entry);
            if let Some(awaited) = name.name.strip_prefix(WAITING_PREFIX) {
                program.waiting.insert(Functor::new(runtime.store.atoms.permanent(awaited), name.arity as usize), id);
            }
        }
        let code_bytes = definitions(image).map(|(row, _)| image.code_bytes(row)).sum();
        let mut room = Room::new(code_bytes, machine.store.free_bytes());
        for (unit, is_library) in [(&library, true), (image, false)] {
            for (row, id) in definitions(unit) {
                program.owners.push((program.ops.len() as Pc, machine.program[id].functor));
                let code = unit.tables.code(row).map_err(|_| damaged())?;
                let is_traced = machine.extensions.is_watched && !is_library;
                blocks::translate(&mut program, &mut room, machine, unit, row, &code, is_traced)?;
            }
        }
        program.lay_out();
        Ok(program)
    }

    fn new_block(&mut self) -> Pc {
        self.blocks.push(FAIL);
        self.blocks.len() as Pc - 1
    }

    /// Turns block numbers into addresses, and passes over the blocks that only jump.
    fn lay_out(&mut self) {
        const MOST_JUMPS: usize = 4;
        let blocks = std::mem::take(&mut self.blocks);
        let pass_over =
            |pc: Pc, _| if let Op::Jump(block) = self.ops[pc as usize] { blocks[block as usize] } else { pc };
        let addresses: Vec<Pc> = blocks.iter().map(|&start| (0..MOST_JUMPS).fold(start, pass_over)).collect();
        let place = |target: &mut Pc| *target = addresses[*target as usize];
        self.ops.iter_mut().for_each(|op| op.each_target(place));
        self.clauses.iter_mut().map(|clause| &mut clause.entry).chain(self.entries.values_mut()).for_each(place);
        for callee in self.predefined.values_mut() {
            if let Callee::Code(entry) = callee {
                place(entry);
            }
        }
    }

    fn callee_of(&self, id: PredicateId) -> Callee {
        self.entries.get(&id).map_or(Callee::Foreign(id), |&entry| Callee::Code(entry))
    }

    /// What a row of an image calls.
    fn callee(&self, machine: &Machine, image: &Image, row: wam_object::PredicateId) -> Result<Callee> {
        let (predicate, name) = (&image.tables[row], image.tables.indicator(row));
        let functor = image.functor(predicate.functor);
        let system = || {
            let atom = machine.store.atoms.find(name.name.strip_prefix(SYSTEM_PREFIX)?)?;
            machine.program.own(Atom::SYSTEM, Functor::new(atom, functor.arity())).map(Callee::Foreign)
        };
        let supplied = predicate.linkage.is_import().then(|| self.predefined.get(&functor).copied().or_else(system));
        supplied.flatten().or_else(|| image.predicate(row).map(|id| self.callee_of(id))).ok_or_else(damaged)
    }

    /// What a goal calls: the program's own predicate, or else AKL's, or else Prolog's.
    pub fn resolve(&self, machine: &Machine, functor: Functor) -> Option<Callee> {
        let found = machine.program.resolve(Atom::USER, functor);
        let is_own = found.is_some_and(|id| machine.program[id].module != Atom::SYSTEM);
        match self.predefined.get(&functor) {
            Some(&callee) if !is_own => Some(callee),
            _ => self.waiting.get(&functor).copied().or(found).map(|id| self.callee_of(id)),
        }
    }

    /// The registers of the `Restore` at `pc`.
    pub fn restored(&self, pc: Pc) -> &[Reg] {
        if let Op::Restore { registers } = &self.ops[pc as usize] { registers } else { &[] }
    }

    pub fn owner(&self, pc: Pc) -> Option<Functor> {
        self.owners[..self.owners.partition_point(|&(start, _)| start <= pc)].last().map(|&(_, functor)| functor)
    }
}
