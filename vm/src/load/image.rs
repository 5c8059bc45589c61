//! A module whose tables are bound to the machine's atoms and predicates.

use super::{Definition, PredicateId, Program};
use crate::store::{Atom, Cell, Functor, Result, Store};
use std::rc::Rc;
use wam_object::instr::Opcode;
use wam_object::verify::Tables;
use wam_object::{AtomId, Constant, ConstantId, FunctorId, Linkage, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageKind {
    /// The program or the library: its definitions join the table of predicates.
    Lasting,
    /// A stored clause, compiled: its atoms may be freed with it, and its one definition gets no name.
    Clause,
}

pub struct Image {
    pub tables: Tables,
    pub atoms: Box<[Atom]>,
    /// None for the definition in a `Clause` image.
    predicates: Box<[Option<PredicateId>]>,
    first_file: u32,
}

impl Image {
    /// The caller gives tables to the predicates that have stored clauses.
    pub fn bind(tables: Tables, kind: ImageKind, store: &mut Store, program: &mut Program) -> Rc<Image> {
        store.atoms.reserve(tables.atoms.len());
        program.reserve(tables.predicates.len());
        let intern = |text| if kind == ImageKind::Lasting { store.atoms.permanent(text) } else { store.atom(text) };
        let atoms = tables.atoms.iter().map(intern).collect();
        let mut image = Image { atoms, predicates: Box::default(), first_file: program.files.len() as u32, tables };
        let mut predicates = vec![None; image.tables.predicates.len()];
        if kind == ImageKind::Lasting {
            program.files.extend(image.tables.files.iter().map(Box::from));
            for (bound, row) in predicates.iter_mut().zip(&image.tables.predicates) {
                *bound = (!row.linkage.is_import()).then(|| image.add_definition(row, store, program));
            }
        }
        for (bound, row) in predicates.iter_mut().zip(&image.tables.predicates) {
            if row.linkage.is_import() {
                let (module, functor) = (image.atom(row.module), image.functor(row.functor));
                let found = program.resolve(module, functor);
                *bound = Some(found.unwrap_or_else(|| program.declare(&mut store.atoms, module, functor)));
            }
        }
        image.predicates = predicates.into();
        let image = Rc::new(image);
        for (id, row) in image.tables.predicate_ids().zip(&image.tables.predicates) {
            if let (Some(bound), Some(_)) = (image.predicates[id.index()], &row.code) {
                program.define(bound, Definition::Code(image.clone(), id));
            }
        }
        image
    }

    /// An image of other code over the same tables, which may have more `atoms` and `predicates` at their ends.
    pub fn variant(&self, tables: Tables, atoms: &[Atom], predicates: Vec<Option<PredicateId>>) -> Rc<Image> {
        let atoms = [&self.atoms[..], atoms].concat().into();
        Rc::new(Image { tables, atoms, predicates: predicates.into(), first_file: self.first_file })
    }

    fn add_definition(&self, row: &wam_object::Predicate, store: &mut Store, program: &mut Program) -> PredicateId {
        let (module, functor) = (self.atom(row.module), self.functor(row.functor));
        // The system's own definitions cannot be replaced, whatever module an image claims to be.
        let shadows_system = module == Atom::SYSTEM && program.own(module, functor).is_some();
        let id =
            program.add(&mut store.atoms, module, functor, if shadows_system { Linkage::Local } else { row.linkage });
        // Imports are bound before any code is: this marks the name as taken.
        program.define(id, Definition::Stored);
        let predicate = &mut program[id];
        (predicate.flags, predicate.meta_arguments) = (row.flags, row.meta_arguments);
        predicate.place = row.place.map(|place| self.place(place));
        id
    }

    pub fn atom(&self, id: AtomId) -> Atom {
        self.atoms[id.index()]
    }

    pub fn functor(&self, id: FunctorId) -> Functor {
        let functor = self.tables[id];
        Functor::new(self.atom(functor.name), functor.arity as usize)
    }

    /// What a call of `id` means. None for a clause's own code.
    pub fn predicate(&self, id: wam_object::PredicateId) -> Option<PredicateId> {
        self.predicates[id.index()]
    }

    pub fn code_bytes(&self, id: wam_object::PredicateId) -> usize {
        self.tables[id].code.as_ref().map_or(0, |code| code.bytes.len())
    }

    /// Whether the code of `id` holds a `dbg_snap`. Few predicates even have the byte.
    pub fn takes_snapshots(&self, id: wam_object::PredicateId) -> bool {
        self.tables[id].code.as_ref().is_some_and(|code| {
            code.bytes.contains(&(Opcode::DbgSnap as u8))
                && code.instructions().flatten().any(|(_, instr)| instr.opcode() == Opcode::DbgSnap)
        })
    }

    /// The same place, with its file counted among the program's.
    pub fn place(&self, place: Place) -> Place {
        Place { file: self.first_file + place.file, ..place }
    }

    /// The constant, if it is an atom or a small integer.
    pub fn immediate(&self, id: ConstantId) -> Option<Cell> {
        match &self.tables[id] {
            Constant::Atom(atom) => Some(Cell::atom(self.atom(*atom))),
            Constant::Integer(value) => i64::try_from(value).ok().and_then(Cell::try_int),
            Constant::Float(_) => None,
        }
    }

    /// Builds a constant on the heap.
    pub fn constant(&self, id: ConstantId, store: &mut Store) -> Result<Cell> {
        match &self.tables[id] {
            Constant::Atom(atom) => Ok(Cell::atom(self.atom(*atom))),
            Constant::Integer(value) => store.big_integer(value),
            Constant::Float(value) => store.float(value.0),
        }
    }
}
