//! Checks the inputs and picks the archive members that the rest need, whatever their order.

use crate::object::{self, Object, Use};
use crate::{Input, Options, PredicateName, System};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeSet, VecDeque};
use wam_object::text::indicator;
use wam_object::{Diagnostic, Indicator, Linkage, Module, Phase, Predicate, USER_MODULE};

/// None if any input is malformed.
pub fn check(inputs: Vec<Input>, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<Input>> {
    let checked =
        inputs.into_iter().map(|input| object::check(input).map_err(|faults| diagnostics.extend(faults)).ok());
    checked.collect::<Vec<_>>().into_iter().collect()
}

/// The objects to link, in the order of `inputs`, which have been checked.
pub fn select<'a>(inputs: &'a [Input], options: &Options, system: &dyn System) -> Vec<Object<'a>> {
    let objects: Vec<_> = inputs.iter().map(Object::new).collect();
    if !inputs.iter().any(|input| input.in_archive) {
        return objects;
    }
    let states = Selection::new(inputs, &objects, system).run(options);
    let chosen = objects.into_iter().zip(states).filter_map(|(mut object, state)| match state {
        State::Linked(needed_for) => {
            object.needed_for = needed_for;
            Some(object)
        }
        State::Waiting | State::Unfit => None,
    });
    chosen.collect()
}

/// Whether a reference that its own module cannot satisfy goes on to the exported names.
pub fn sees_exports(linkage: Linkage, module: &str) -> bool {
    linkage == Linkage::Import || module == USER_MODULE
}

/// The definitions of `module` that other objects can refer to.
fn globals(module: &Module) -> impl Iterator<Item = (Indicator<'_>, &Predicate)> {
    rows(module).filter(|(_, predicate)| matches!(predicate.linkage, Linkage::Private | Linkage::Exported))
}

/// The imports of `module` to search archives for. All those of GAM code are weak, and false if they are not found.
fn needs(module: &Module) -> impl Iterator<Item = (Indicator<'_>, &Predicate)> {
    let has_gam = module.predicates.iter().any(|predicate| predicate.machine == wam_object::Machine::Gam);
    rows(module).filter(move |(_, predicate)| predicate.linkage.is_import() && (has_gam || !predicate.flags.weak))
}

fn rows(module: &Module) -> impl Iterator<Item = (Indicator<'_>, &Predicate)> {
    module.predicate_ids().map(|id| (module.indicator(id), &module[id]))
}

#[derive(Clone)]
enum State {
    Waiting,
    /// It would break the link, so only a call or an option can bring it in.
    Unfit,
    Linked(Option<String>),
}

/// For each name, the first of some objects to define it.
#[derive(Default)]
struct Definitions<'a> {
    in_module: FxHashMap<Indicator<'a>, (usize, Linkage)>,
    exported: FxHashMap<(&'a str, u32), usize>,
}

impl<'a> Definitions<'a> {
    fn add(&mut self, object: usize, module: &'a Module) {
        for (name, predicate) in globals(module) {
            self.in_module.entry(name).or_insert((object, predicate.linkage));
            if predicate.linkage == Linkage::Exported {
                self.exported.entry((name.name, name.arity)).or_insert(object);
            }
        }
    }

    fn exporter(&self, name: Indicator<'a>, linkage: Linkage) -> Option<usize> {
        self.exported.get(&(name.name, name.arity)).copied().filter(|_| sees_exports(linkage, name.module))
    }

    fn provides(&self, name: Indicator<'a>, linkage: Linkage) -> bool {
        self.in_module.contains_key(&name) || self.exporter(name, linkage).is_some()
    }
}

struct Selection<'s, 'a> {
    objects: &'s [Object<'a>],
    system: &'s dyn System,
    states: Vec<State>,
    linked: Definitions<'a>,
    archived: Definitions<'a>,
    /// What members define, by bare name, and without the modules.
    archived_names: FxHashMap<&'a str, Vec<Indicator<'a>>>,
    archived_arities: BTreeSet<(&'a str, u32)>,
    /// The members that add to each multifile predicate.
    contributors: FxHashMap<Indicator<'a>, Vec<usize>>,
    /// Linked objects whose calls, and whose terms, have yet to be followed.
    calls_pending: VecDeque<usize>,
    terms_pending: VecDeque<usize>,
    terms_seen: FxHashSet<(&'a str, &'a str, u32)>,
}

impl<'s, 'a> Selection<'s, 'a> {
    fn new(inputs: &[Input], objects: &'s [Object<'a>], system: &'s dyn System) -> Self {
        let mut selection = Selection {
            objects,
            system,
            states: vec![State::Waiting; objects.len()],
            linked: Definitions::default(),
            archived: Definitions::default(),
            archived_names: FxHashMap::default(),
            archived_arities: BTreeSet::new(),
            contributors: FxHashMap::default(),
            calls_pending: VecDeque::new(),
            terms_pending: VecDeque::new(),
            terms_seen: FxHashSet::default(),
        };
        for (index, input) in inputs.iter().enumerate() {
            if input.in_archive {
                selection.offer(index);
            } else {
                selection.take(index, None);
            }
        }
        selection
    }

    fn offer(&mut self, member: usize) {
        let object = &self.objects[member];
        for (id, (name, predicate)) in object.module.predicate_ids().zip(rows(object.module)) {
            if !matches!(predicate.linkage, Linkage::Private | Linkage::Exported) {
                continue;
            }
            if !self.archived.in_module.contains_key(&name) {
                self.archived_names.entry(name.name).or_default().push(name);
                self.archived_arities.insert((name.name, name.arity));
            }
            if predicate.flags.multifile && object.has_body(id) {
                self.contributors.entry(name).or_default().push(member);
            }
        }
        self.archived.add(member, object.module);
    }

    fn take(&mut self, index: usize, needed_for: Option<String>) {
        if !matches!(self.states[index], State::Linked(_)) {
            self.states[index] = State::Linked(needed_for);
            self.linked.add(index, self.objects[index].module);
            self.calls_pending.push_back(index);
            self.terms_pending.push_back(index);
        }
    }

    fn run(mut self, options: &Options) -> Vec<State> {
        if let Some(entry) = &options.entry {
            self.take_named(&entry.as_entry(), "the entry");
        }
        for name in &options.keep {
            self.take_named(name, "named by --keep");
        }
        self.follow();
        if options.entry.is_none() && !options.relocatable && !self.has_something_to_run() {
            self.take_named(&PredicateName::main(), "the entry");
            self.follow();
        }
        self.states
    }

    fn has_something_to_run(&self) -> bool {
        let linked = self.objects.iter().zip(&self.states).filter(|(_, state)| matches!(state, State::Linked(_)));
        linked
            .map(|(object, _)| object.module)
            .any(|module| module.entry.is_some() || module.inits.iter().any(|init| init.phase == Phase::Goal))
    }

    fn take_named(&mut self, wanted: &PredicateName, role: &str) {
        for name in self.archived_names.get(&*wanted.name).cloned().unwrap_or_default() {
            let linkage = if wanted.module.is_some() { Linkage::QualifiedImport } else { Linkage::Import };
            if wanted.matches(name) && !self.linked.provides(name, linkage) {
                self.take(self.archived.in_module[&name].0, Some(format!("{name}, {role}")));
            }
        }
    }

    /// Calls go first, so that a mere term never picks a member where a call would pick another.
    fn follow(&mut self) {
        loop {
            if let Some(index) = self.calls_pending.pop_front() {
                self.follow_calls(index);
            } else if let Some(index) = self.terms_pending.pop_front() {
                self.follow_terms(index);
            } else {
                return;
            }
        }
    }

    fn follow_calls(&mut self, index: usize) {
        let object = &self.objects[index];
        for (name, import) in needs(object.module) {
            if let Some(member) = self.member_for(name, import.linkage) {
                self.take(member, Some(format!("{}, called in {}", indicator(name.name, name.arity), object.name)));
            }
        }
        for (name, _) in globals(object.module).filter(|(_, predicate)| predicate.flags.multifile) {
            for member in self.contributors.remove(&name).unwrap_or_default() {
                self.take(member, Some(format!("its part of {name}, multifile in {}", object.name)));
            }
        }
    }

    /// The member that a reference would resolve to, unless it resolves among the linked objects.
    fn member_for(&self, name: Indicator<'a>, linkage: Linkage) -> Option<usize> {
        if self.linked.in_module.contains_key(&name) {
            return None;
        }
        let already_exported = self.linked.exporter(name, linkage).is_some();
        match self.archived.in_module.get(&name) {
            Some(&(member, Linkage::Private)) => Some(member),
            _ if already_exported => None,
            Some(&(member, _)) => Some(member),
            None => self.archived.exporter(name, linkage),
        }
    }

    /// Takes the members that define what a meta-call or a stored clause might call.
    fn follow_terms(&mut self, index: usize) {
        let object = &self.objects[index];
        for id in object.module.predicate_ids() {
            let from = object.module.indicator(id).module;
            object.each_use(id, |used, _| {
                let Use::Term { name, arity } = used else { return };
                if !self.archived_names.contains_key(name) || !self.terms_seen.insert((from, name, arity)) {
                    return;
                }
                let reached: Vec<_> = self.archived_arities.range((name, arity)..=(name, u32::MAX)).copied().collect();
                for (_, arity) in reached {
                    let member = self.member_for(Indicator { module: from, name, arity }, Linkage::Import);
                    if let Some(member) = member.filter(|&member| self.fits(member)) {
                        self.take(
                            member,
                            Some(format!("{}, named by a term in {}", indicator(name, arity), object.name)),
                        );
                    }
                }
            });
        }
    }

    /// A term may match a name by chance, so it must not bring in a member that clashes or calls the undefined.
    fn fits(&mut self, member: usize) -> bool {
        if matches!(self.states[member], State::Waiting) {
            let module = self.objects[member].module;
            let in_system = |name: Indicator| self.system.find(name.name, name.arity);
            let clashes = globals(module).any(|(name, Predicate { linkage, flags, .. })| {
                let seen_as = if *linkage == Linkage::Exported { Linkage::Import } else { Linkage::QualifiedImport };
                let shared = flags.weak || flags.dynamic || flags.multifile;
                !shared && self.linked.provides(name, seen_as) || in_system(name).is_some_and(|found| found.protected)
            });
            let complete = needs(module).all(|(name, &Predicate { linkage, .. })| {
                self.linked.provides(name, linkage)
                    || self.archived.provides(name, linkage)
                    || in_system(name).is_some()
            });
            if clashes || !complete || module.entry.is_some() {
                self.states[member] = State::Unfit;
            }
        }
        matches!(self.states[member], State::Waiting)
    }
}
