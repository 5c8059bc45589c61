//! Gives every predicate row of every object the symbol that it stands for.

mod merge;
mod start;

pub use merge::bare;

use crate::object::{Object, Use};
use crate::select::sees_exports;
use crate::{Options, PredicateName, System};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::ops::Index;
use wam_object::{
    Diagnostic, Flags, Indicator, Linkage, Location, Phase, Place, Predicate, PredicateId, SYSTEM_MODULE, USER_MODULE,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub u32);

impl SymbolId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A predicate of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub object: usize,
    pub id: PredicateId,
}

/// A predicate of the output.
pub struct Symbol<'a> {
    pub name: Indicator<'a>,
    pub kind: Kind,
    pub linkage: Linkage,
    pub flags: Flags,
    pub meta_arguments: u32,
    /// The definitions that make it up, in link order. For what is not defined, the imports.
    pub rows: SmallVec<[Row; 1]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Defined,
    System,
    Undefined,
    /// A weak definition that lost to an export of another module. Nothing refers to it.
    Replaced,
}

type Definitions<'a> = FxHashMap<&'a str, SmallVec<[SymbolId; 2]>>;

/// The objects, with all names resolved.
pub struct Program<'a> {
    pub objects: Vec<Object<'a>>,
    pub symbols: Vec<Symbol<'a>>,
    /// The symbol of each row, by object.
    bindings: Vec<Vec<SymbolId>>,
    /// The definitions of each bare name, by rising arity. Many links never ask.
    definitions: OnceCell<Definitions<'a>>,
    /// In the order in which they run.
    pub inits: Vec<(Phase, Row)>,
    pub entry: Option<SymbolId>,
}

impl<'a> Index<SymbolId> for Program<'a> {
    type Output = Symbol<'a>;

    fn index(&self, id: SymbolId) -> &Symbol<'a> {
        &self.symbols[id.index()]
    }
}

impl<'a> Program<'a> {
    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    pub fn symbol_of(&self, row: Row) -> SymbolId {
        self.bindings[row.object][row.id.index()]
    }

    pub fn predicate(&self, row: Row) -> &'a Predicate {
        &self.objects[row.object].module[row.id]
    }

    pub fn indicator(&self, row: Row) -> Indicator<'a> {
        self.objects[row.object].module.indicator(row.id)
    }

    pub fn location(&self, row: Row) -> Location {
        self.objects[row.object].location(self.predicate(row).place)
    }

    pub fn definitions_named(&self, name: &str) -> &[SymbolId] {
        self.definitions.get_or_init(|| self.index_definitions()).get(name).map_or(&[], SmallVec::as_slice)
    }

    fn index_definitions(&self) -> Definitions<'a> {
        let mut definitions = Definitions::with_capacity_and_hasher(self.symbols.len(), Default::default());
        for id in self.symbol_ids().filter(|&id| self[id].kind == Kind::Defined) {
            definitions.entry(self[id].name.name).or_default().push(id);
        }
        definitions.values_mut().for_each(|ids| ids.sort_by_key(|&id| self[id].name.arity));
        definitions
    }

    pub fn definitions_matching(&self, wanted: &PredicateName) -> Vec<SymbolId> {
        self.definitions_named(&wanted.name).iter().copied().filter(|&id| wanted.matches(self[id].name)).collect()
    }

    /// Visits what a symbol's code and clauses refer to, with the row that they belong to.
    pub fn each_use(&self, id: SymbolId, mut visit: impl FnMut(Row, Use<'a>, Option<Place>)) {
        for &row in &self[id].rows {
            self.objects[row.object].each_use(row.id, |used, place| visit(row, used, place));
        }
    }

    fn add_symbol(&mut self, name: Indicator<'a>, kind: Kind, linkage: Linkage, row: Row) -> SymbolId {
        let &Predicate { flags, meta_arguments, .. } = self.predicate(row);
        let (flags, meta_arguments) = match kind {
            Kind::System => (Flags { keep: flags.keep, ..Flags::default() }, 0),
            _ => (flags, meta_arguments),
        };
        self.symbols.push(Symbol { name, kind, linkage, flags, meta_arguments, rows: smallvec![row] });
        SymbolId(self.symbols.len() as u32 - 1)
    }

    fn rows(&self) -> impl Iterator<Item = Row> + use<> {
        let counts: Vec<_> = self.objects.iter().map(|object| object.module.predicate_ids()).collect();
        counts.into_iter().enumerate().flat_map(|(object, ids)| ids.map(move |id| Row { object, id }))
    }
}

pub fn resolve<'a>(
    objects: Vec<Object<'a>>,
    options: &Options,
    system: &System,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program<'a> {
    let bindings = objects.iter().map(|object| vec![SymbolId(0); object.module.predicates.len()]).collect();
    let (symbols, definitions, inits) = Default::default();
    let program = Program { objects, symbols, bindings, definitions, inits, entry: None };
    let (in_module, exported, imported) = Default::default();
    let mut resolver = Resolver { program, system, diagnostics, in_module, exported, imported };
    resolver.make_room();
    resolver.define_all();
    resolver.export_all(options.relocatable);
    resolver.bind_all(options.relocatable);

    let mut program = resolver.program;
    program.symbols.iter_mut().for_each(|symbol| symbol.rows.sort_by_key(|row| row.object));
    program.inits = start::inits(&program);
    program.entry = start::entry(&program, options).unwrap_or_else(|fault| {
        diagnostics.push(fault);
        None
    });
    program
}

struct Resolver<'r, 'a> {
    program: Program<'a>,
    system: &'r System<'r>,
    diagnostics: &'r mut Vec<Diagnostic>,
    in_module: FxHashMap<Indicator<'a>, SymbolId>,
    exported: FxHashMap<(&'a str, u32), SymbolId>,
    /// The symbols that the output imports.
    imported: FxHashMap<(Indicator<'a>, Linkage), SymbolId>,
}

impl<'a> Resolver<'_, 'a> {
    fn make_room(&mut self) {
        let predicates = || self.program.objects.iter().flat_map(|object| &object.module.predicates);
        let count = |linkage| predicates().filter(|predicate| predicate.linkage == linkage).count();
        self.exported.reserve(count(Linkage::Exported));
        self.in_module.reserve(count(Linkage::Exported) + count(Linkage::Private));
        self.program.symbols.reserve(predicates().count());
    }

    fn define_all(&mut self) {
        for row in self.program.rows() {
            let (name, linkage) = (self.program.indicator(row), self.program.predicate(row).linkage);
            let id = match linkage {
                Linkage::Import | Linkage::QualifiedImport => continue,
                Linkage::Local => self.program.add_symbol(name, Kind::Defined, linkage, row),
                Linkage::Private | Linkage::Exported => match self.in_module.entry(name) {
                    Entry::Occupied(known) => {
                        self.diagnostics.extend(merge::merge(&mut self.program, *known.get(), row));
                        *known.get()
                    }
                    Entry::Vacant(unknown) => {
                        if self.system.forbids(&self.program.objects[row.object], row.id) {
                            self.diagnostics.push(merge::protected(&self.program, row));
                        }
                        *unknown.insert(self.program.add_symbol(name, Kind::Defined, linkage, row))
                    }
                },
            };
            self.program.bindings[row.object][row.id.index()] = id;
        }
    }

    fn export_all(&mut self, relocatable: bool) {
        for id in self.program.symbol_ids() {
            let Symbol { name, linkage, flags, .. } = self.program[id];
            if linkage != Linkage::Exported {
                continue;
            }
            let holder = self.exported.entry((name.name, name.arity)).or_insert(id);
            let loser = match (flags.weak, self.program[*holder].flags.weak) {
                _ if *holder == id => continue,
                (true, _) => id,
                (false, true) => std::mem::replace(holder, id),
                (false, false) => {
                    self.diagnostics.push(merge::exported_twice(&self.program, *holder, id));
                    continue;
                }
            };
            // A later link may add to the loser's module, or call the loser by its qualified name.
            if !relocatable {
                self.program.symbols[loser.index()].kind = Kind::Replaced;
            }
        }
    }

    fn bind_all(&mut self, relocatable: bool) {
        for row in self.program.rows() {
            let mut id = self.program.symbol_of(row);
            let is_import = self.program.predicate(row).linkage.is_import();
            if is_import {
                id = self.bind_import(row, relocatable);
            }
            let Symbol { name, kind, .. } = self.program[id];
            if kind == Kind::Replaced {
                id = self.exported[&(name.name, name.arity)];
            }
            if is_import && self.program.objects[row.object].has_body(row.id) {
                self.diagnostics.extend(merge::add_imported_clauses(&mut self.program, id, row));
            }
            self.program.symbols[id.index()].flags.keep |= self.program.predicate(row).flags.keep;
            self.program.bindings[row.object][row.id.index()] = id;
        }
    }

    fn bind_import(&mut self, row: Row, relocatable: bool) -> SymbolId {
        let (name, &Predicate { linkage, flags, .. }) = (self.program.indicator(row), self.program.predicate(row));
        if let Some(&id) = self.in_module.get(&name) {
            return id;
        }
        let unqualified = sees_exports(linkage, name.module);
        // A later link may add a private definition to the caller's module, which would come first.
        let settled = !relocatable || name.module == USER_MODULE;
        if let Some(&id) = self.exported.get(&(name.name, name.arity)).filter(|_| unqualified && settled) {
            return id;
        }
        let is_system = self.system.provides(&self.program.objects[row.object], row.id);
        let (name, kind, linkage) = if !relocatable && is_system {
            (Indicator { module: SYSTEM_MODULE, ..name }, Kind::System, Linkage::QualifiedImport)
        } else {
            (name, Kind::Undefined, linkage)
        };
        match self.imported.entry((name, linkage)) {
            Entry::Vacant(unknown) => *unknown.insert(self.program.add_symbol(name, kind, linkage, row)),
            Entry::Occupied(known) => {
                let symbol = &mut self.program.symbols[known.get().index()];
                symbol.rows.push(row);
                symbol.flags.weak &= flags.weak;
                *known.get()
            }
        }
    }
}
