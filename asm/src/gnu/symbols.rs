//! Gives each predicate a row as it is met, and at the end keeps the rows that matter.

use crate::stored;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use wam_object::instr::TableRef;
use wam_object::{AtomId, FunctorId, Linkage, Module, ModuleBuilder, Place, PredicateId, SYSTEM_MODULE, USER_MODULE};
use wam_syntax::Span;

pub(super) struct Symbols {
    user: AtomId,
    system: AtomId,
    /// By functor: the row that an unqualified call means now, and where it is defined if it is.
    current: Vec<Option<(PredicateId, Option<Span>)>>,
    qualified: FxHashMap<(AtomId, FunctorId), PredicateId>,
    /// For a call of an auxiliary name that is already defined: the definition to use if none follows.
    earlier: FxHashMap<PredicateId, PredicateId>,
    definitions: Vec<PredicateId>,
    required: Vec<PredicateId>,
}

impl Symbols {
    pub fn new(builder: &mut ModuleBuilder) -> Self {
        let (user, system) = (builder.atom(USER_MODULE), builder.atom(SYSTEM_MODULE));
        let (current, qualified, earlier, definitions, required) = Default::default();
        Symbols { user, system, current, qualified, earlier, definitions, required }
    }

    fn slot(&mut self, functor: FunctorId) -> &mut Option<(PredicateId, Option<Span>)> {
        if self.current.len() <= functor.index() {
            self.current.resize(functor.index() + 1, None);
        }
        &mut self.current[functor.index()]
    }

    pub fn reference(
        &mut self,
        builder: &mut ModuleBuilder,
        module: Option<&str>,
        name: &str,
        arity: u32,
        place: Place,
    ) -> PredicateId {
        let functor = stored::functor(builder, name, arity);
        let Some(module) = module else { return self.unqualified(builder, functor, place) };
        let module = if module == SYSTEM_MODULE { self.system } else { builder.atom(module) };
        match self.qualified.entry((module, functor)) {
            Entry::Occupied(row) => *row.get(),
            Entry::Vacant(row) => {
                *row.insert(builder.add_predicate(module, functor, Linkage::QualifiedImport, Some(place)))
            }
        }
    }

    /// A file may define an auxiliary name twice, and each call means the first definition after it.
    pub fn unqualified(&mut self, builder: &mut ModuleBuilder, functor: FunctorId, place: Place) -> PredicateId {
        let known = self.slot(functor).map(|(id, _)| id);
        if let Some(id) = known.filter(|&id| !builder.predicate(id).flags.auxiliary) {
            return id;
        }
        let id = builder.add_predicate(self.user, functor, Linkage::Import, Some(place));
        self.earlier.extend(known.map(|earlier| (id, earlier)));
        *self.slot(functor) = Some((id, None));
        id
    }

    /// The row for a definition at `span`, or else where the name is already defined.
    pub fn define(&mut self, builder: &mut ModuleBuilder, functor: FunctorId, span: Span) -> Result<PredicateId, Span> {
        let id = match *self.slot(functor) {
            Some((id, Some(first))) if !builder.predicate(id).flags.auxiliary => return Err(first),
            Some((id, None)) => {
                self.earlier.remove(&id);
                self.definitions.push(id);
                id
            }
            _ => self.add_unnamed(builder, functor),
        };
        *self.slot(functor) = Some((id, Some(span)));
        Ok(id)
    }

    /// A local definition that no call finds.
    pub fn add_unnamed(&mut self, builder: &mut ModuleBuilder, functor: FunctorId) -> PredicateId {
        let id = builder.add_predicate(self.user, functor, Linkage::Local, None);
        self.definitions.push(id);
        id
    }

    /// Keeps a row even if no code refers to it.
    pub fn require(&mut self, id: PredicateId) {
        self.required.push(id);
    }

    /// Puts definitions first, in the file's order, and drops the auxiliaries and imports that nothing reaches:
    /// those that served the compiled form of stored clauses.
    pub fn finish(self, mut module: Module) -> Module {
        let mut reached = vec![false; module.predicates.len()];
        let mut pending = self.required;
        pending.extend(self.definitions.iter().filter(|&&id| !module[id].flags.auxiliary));
        let mut calls = Vec::new();
        while let Some(caller) = pending.pop() {
            if std::mem::replace(&mut reached[caller.index()], true) {
                continue;
            }
            let Some(code) = &module[caller].code else { continue };
            let walked = code.each_relocation(|relocation| {
                if let TableRef::Predicate(callee) = relocation.target {
                    let callee = self.earlier.get(&callee).copied().unwrap_or(callee);
                    calls.push((caller, relocation.offset, callee));
                    pending.push(callee);
                }
            });
            walked.expect("code that was just encoded decodes");
        }

        let mut order = self.definitions;
        order.extend(module.predicate_ids().filter(|&id| module[id].linkage.is_import()));
        order.retain(|id| reached[id.index()]);
        let mut numbers = vec![PredicateId(0); reached.len()];
        (0..).zip(&order).for_each(|(number, id)| numbers[id.index()] = PredicateId(number));
        for (caller, offset, callee) in calls {
            if let Some(code) = &mut module.predicates[caller.index()].code {
                code.bytes[offset..][..4].copy_from_slice(&numbers[callee.index()].0.to_le_bytes());
            }
        }
        module.clauses.retain(|clause| reached[clause.predicate.index()]);
        module.clauses.iter_mut().for_each(|clause| clause.predicate = numbers[clause.predicate.index()]);
        module.inits.iter_mut().for_each(|init| init.goal = numbers[init.goal.index()]);
        // Each swap puts one row where it belongs. Those that are dropped belong after the rest.
        let dropped = numbers.iter_mut().zip(&reached).filter(|&(_, reached)| !reached);
        dropped.zip(order.len() as u32..).for_each(|((number, _), last)| *number = PredicateId(last));
        for row in 0..numbers.len() {
            while numbers[row].index() != row {
                let home = numbers[row].index();
                module.predicates.swap(row, home);
                numbers.swap(row, home);
            }
        }
        module.predicates.truncate(order.len());
        module
    }
}
