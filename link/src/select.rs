//! Picks the archive members that the rest need, whatever their order.

use crate::object::{Object, Use};
use crate::options::default_entry;
use crate::{Input, Options, PredicateName, System};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeSet, VecDeque};
use wam_object::text::indicator;
use wam_object::{Indicator, Linkage, Machine, Module, Phase, Predicate, PredicateId, USER_MODULE};

/// The objects to link, in the order of `inputs`, which have been checked.
pub fn select<'a>(inputs: &'a [Input], options: &Options, system: &System) -> Vec<Object<'a>> {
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
fn globals(module: &Module) -> impl Iterator<Item = (PredicateId, Indicator<'_>, &Predicate)> {
    rows(module).filter(|(.., predicate)| matches!(predicate.linkage, Linkage::Private | Linkage::Exported))
}

fn imports(module: &Module) -> impl Iterator<Item = (PredicateId, Indicator<'_>, &Predicate)> {
    rows(module).filter(|(.., predicate)| predicate.linkage.is_import())
}

fn rows(module: &Module) -> impl Iterator<Item = (PredicateId, Indicator<'_>, &Predicate)> {
    module.predicate_ids().map(|id| (id, module.indicator(id), &module[id]))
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
        for (_, name, predicate) in globals(module) {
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
    system: &'s System<'s>,
    states: Vec<State>,
    linked: Definitions<'a>,
    archived: Definitions<'a>,
    /// What members define, by bare name, and without the modules.
    archived_names: FxHashMap<&'a str, Vec<Indicator<'a>>>,
    archived_arities: BTreeSet<(&'a str, u32)>,
    /// The same by module, until a term names that module.
    archived_modules: FxHashMap<&'a str, Vec<Indicator<'a>>>,
    /// The members that add to each multifile predicate.
    contributors: FxHashMap<Indicator<'a>, Vec<usize>>,
    /// Linked objects whose calls, and whose terms, have yet to be followed.
    calls_pending: VecDeque<usize>,
    terms_pending: VecDeque<usize>,
    terms_seen: FxHashSet<(&'a str, &'a str, u32)>,
    /// The two halves of any goal `Module:Term` that linked code could put together.
    modules_named: FxHashSet<&'a str>,
    lowest_arities: FxHashMap<&'a str, u32>,
}

impl<'s, 'a> Selection<'s, 'a> {
    fn new(inputs: &[Input], objects: &'s [Object<'a>], system: &'s System<'s>) -> Self {
        let mut selection = Selection {
            objects,
            system,
            states: vec![State::Waiting; objects.len()],
            linked: Definitions::default(),
            archived: Definitions::default(),
            archived_names: FxHashMap::default(),
            archived_arities: BTreeSet::new(),
            archived_modules: FxHashMap::default(),
            contributors: FxHashMap::default(),
            calls_pending: VecDeque::new(),
            terms_pending: VecDeque::new(),
            terms_seen: FxHashSet::default(),
            modules_named: FxHashSet::default(),
            lowest_arities: FxHashMap::default(),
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
        for (id, name, predicate) in globals(object.module) {
            if !self.archived.in_module.contains_key(&name) {
                self.archived_names.entry(name.name).or_default().push(name);
                self.archived_modules.entry(name.module).or_default().push(name);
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
        if let Some(entry) = options.named_entry() {
            self.take_named(&entry, "the entry");
        }
        for name in &options.keep {
            self.take_named(name, "named by --keep");
        }
        self.follow();
        if options.entry.is_none() && !options.relocatable && !self.has_something_to_run() {
            self.take_named(&default_entry(), "the entry");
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
        for (id, name, import) in imports(object.module) {
            // The imports of GAM code are weak only because a name without a definition is false there.
            if let Some(member) = self.member_for(name, import.linkage)
                && (!import.flags.weak || object.calling_machines(id).any(|machine| machine == Machine::Gam))
            {
                self.take(member, Some(format!("{}, called in {}", indicator(name.name, name.arity), object.name)));
            }
        }
        for (_, name, _) in globals(object.module).filter(|(.., predicate)| predicate.flags.multifile) {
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
                let unqualified =
                    self.unqualified_goals(from, name, arity).into_iter().map(|goal| (goal, Linkage::Import));
                let qualified =
                    self.qualified_goals(name, arity).into_iter().map(|goal| (goal, Linkage::QualifiedImport));
                for (goal, linkage) in unqualified.chain(qualified) {
                    if let Some(member) = self.member_for(goal, linkage).filter(|&member| self.fits(member)) {
                        let goal = indicator(goal.name, goal.arity);
                        self.take(member, Some(format!("{goal}, named by a term in {}", object.name)));
                    }
                }
            });
        }
    }

    /// The archived names that a term in module `from` could be called as, unless it has been seen there before.
    fn unqualified_goals(&mut self, from: &'a str, name: &'a str, arity: u32) -> Vec<Indicator<'a>> {
        if !self.archived_names.contains_key(name) || !self.terms_seen.insert((from, name, arity)) {
            return Vec::new();
        }
        let reached = self.archived_arities.range((name, arity)..=(name, u32::MAX));
        reached.map(|&(_, arity)| Indicator { module: from, name, arity }).collect()
    }

    /// The archived goals `Module:Term` of which this term is the half that was still missing.
    fn qualified_goals(&mut self, name: &'a str, arity: u32) -> Vec<Indicator<'a>> {
        let mut goals = Vec::new();
        if arity == 0
            && let Some(in_module) = self.archived_modules.remove(name)
        {
            self.modules_named.insert(name);
            goals = in_module;
        }
        if let Some(named) = self.archived_names.get(name)
            && self.lowest_arities.get(name).is_none_or(|&lowest| arity < lowest)
        {
            self.lowest_arities.insert(name, arity);
            goals.extend(named.iter().filter(|goal| self.modules_named.contains(goal.module)));
        }
        goals.retain(|goal| self.lowest_arities.get(goal.name).is_some_and(|&lowest| lowest <= goal.arity));
        goals
    }

    /// A term may match a name by chance, so it must not bring in a member that clashes or calls the undefined.
    fn fits(&mut self, member: usize) -> bool {
        if matches!(self.states[member], State::Waiting) {
            let object = &self.objects[member];
            let clashes = globals(object.module).any(|(id, name, Predicate { linkage, flags, .. })| {
                let seen_as = if *linkage == Linkage::Exported { Linkage::Import } else { Linkage::QualifiedImport };
                let shared = flags.weak || flags.dynamic || flags.multifile;
                !shared && self.linked.provides(name, seen_as) || self.system.forbids(object, id)
            });
            let complete = imports(object.module).all(|(id, name, &Predicate { linkage, flags, .. })| {
                flags.weak
                    || self.linked.provides(name, linkage)
                    || self.archived.provides(name, linkage)
                    || self.system.provides(object, id)
            });
            if clashes || !complete || object.module.entry.is_some() {
                self.states[member] = State::Unfit;
            }
        }
        matches!(self.states[member], State::Waiting)
    }
}
