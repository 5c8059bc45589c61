//! The predicate table: definitions in the order of the text, then imports, and what directives say of them.

use super::{Builder, Line};
use crate::codes::{
    AMBIGUOUS_ARITY, BAD_CLAUSE, BAD_OPERAND, CONFLICT, DUPLICATE_PREDICATE, NEVER_RUN, UNDEFINED_PREDICATE,
};
use crate::native::program::{Declaration, Heading, Name, Tag};
use crate::native::texts::{At, Site};
use crate::origins::Naming;
use crate::registers::{Access, each_access};
use rustc_hash::{FxHashMap, FxHashSet};
use wam_object::instr::{Flow, Instr, Var};
use wam_object::{AtomId, Flags, Init, Linkage, PredicateId, USER_MODULE};
use wam_syntax::{Diagnostic, indicator};

/// How far back from a call without an arity to look for the arguments that it is given.
const MAX_LOOK_BACK: usize = 1024;

type Key = (AtomId, AtomId, Option<u32>, Option<Tag>);

fn key(name: Name) -> Key {
    (name.module, name.name, name.arity, name.tag)
}

#[derive(Default)]
pub(super) struct Symbols {
    /// An import has its kind for a tag.
    rows: FxHashMap<Key, (PredicateId, At)>,
    /// The arities at which the file defines each name.
    arities: FxHashMap<AtomId, Vec<u32>>,
}

impl Builder<'_, '_> {
    pub(super) fn arity(&self, id: PredicateId) -> u32 {
        self.tables.functor_parts(self.tables.module.predicates[id.index()].functor).arity
    }

    fn describe(&self, name: Name) -> String {
        indicator(self.tables.atom_name(name.name), name.arity.unwrap_or(0)).to_string()
    }

    fn add_row(&mut self, name: Name, linkage: Linkage, site: Site) -> PredicateId {
        let (functor, place) =
            (self.tables.functor(name.name, name.arity.unwrap_or(0)), self.place(site, Naming::default()));
        self.tables.add_predicate(name.module, functor, linkage, place)
    }

    /// Adds a row for each definition, and returns that of each block.
    pub(super) fn define_predicates(&mut self) -> Vec<Option<PredicateId>> {
        let program = self.program;
        let headed: FxHashSet<Key> = (program.blocks.iter())
            .filter_map(|block| if let Heading::Predicate(name) = block.heading { Some(key(name)) } else { None })
            .collect();
        let mut rows = vec![None; program.blocks.len()];
        for &(ref declaration, name, site) in &program.declarations {
            match *declaration {
                Declaration::Code(block) => match program.blocks[block].heading {
                    Heading::Predicate(_) => rows[block] = self.define(name, site),
                    Heading::None if program.extent(block).is_empty() => {}
                    _ => {
                        let id = self.add_row(name, Linkage::Local, site);
                        self.tables.predicate(id).flags.auxiliary = true;
                        rows[block] = Some(id);
                    }
                },
                Declaration::Flag(flag)
                    if !headed.contains(&key(name)) && !self.symbols.rows.contains_key(&key(name)) =>
                {
                    let mut flags = Flags::default();
                    *flag(&mut flags) = true;
                    if flags.dynamic || flags.multifile {
                        self.define(name, site);
                    }
                }
                _ => {}
            }
        }
        rows
    }

    fn define(&mut self, name: Name, site: Site) -> Option<PredicateId> {
        if let Some(&(_, first)) = self.symbols.rows.get(&key(name)) {
            let duplicate = Diagnostic::new(DUPLICATE_PREDICATE, format!("{} is defined twice", self.describe(name)))
                .also(self.texts.location(first), "first defined here")
                .help("the clauses of a predicate go under one heading, joined by `try_me_else` and `trust_me`");
            self.texts.report(site, duplicate);
            return None;
        }
        let linkage = match name.tag {
            Some(Tag::Import(_)) => {
                self.texts
                    .report(site, Diagnostic::new(BAD_OPERAND, "an import cannot be defined").help("remove the tag"));
                return None;
            }
            Some(Tag::Number(_)) => Linkage::Local,
            None if self.tables.atom_name(name.module) == USER_MODULE => Linkage::Exported,
            None => Linkage::Private,
        };
        let id = self.add_row(name, linkage, site);
        self.symbols.rows.insert(key(name), (id, site.at));
        let arities = self.symbols.arities.entry(name.name).or_default();
        arities.extend(name.arity.filter(|arity| !arities.contains(arity)));
        Some(id)
    }

    /// The file's definition of `name`, or else an import.
    fn resolve(&mut self, name: Name, site: Site) -> PredicateId {
        let linkage = match name.tag {
            Some(Tag::Import(linkage)) => linkage,
            _ if let Some(&(id, _)) = self.symbols.rows.get(&key(name)) => return id,
            _ if name.qualified => Linkage::QualifiedImport,
            _ => Linkage::Import,
        };
        if let Some(Tag::Number(_)) = name.tag {
            self.definition(name, site);
        }
        let import = key(Name { tag: Some(Tag::Import(linkage)), ..name });
        if let Some(&(id, _)) = self.symbols.rows.get(&import) {
            return id;
        }
        let id = self.add_row(name, linkage, site);
        self.symbols.rows.insert(import, (id, site.at));
        id
    }

    /// The file's definition of `name`, which it must have.
    fn definition(&mut self, name: Name, site: Site) -> Option<PredicateId> {
        if let Some(&(id, _)) = self.symbols.rows.get(&key(name)).filter(|_| !matches!(name.tag, Some(Tag::Import(_))))
        {
            return Some(id);
        }
        let fault =
            Diagnostic::new(UNDEFINED_PREDICATE, format!("this file does not define {}", self.texts.slice(site.at)));
        let help =
            self.similar(name).map_or("define it, or remove it here".into(), |it| format!("did you mean `{it}`?"));
        self.texts.report(site, fault.help(help));
        None
    }

    /// The import that `name` stands for, if the file has one and `flag` is the one that an import can take.
    fn weakened_import(&self, name: Name, flag: fn(&mut Flags) -> &mut bool) -> Option<PredicateId> {
        let linkage = match name.tag {
            Some(Tag::Import(linkage)) => linkage,
            _ if self.symbols.rows.contains_key(&key(name)) => return None,
            _ if name.qualified => Linkage::QualifiedImport,
            _ => Linkage::Import,
        };
        let &(id, _) = self.symbols.rows.get(&key(Name { tag: Some(Tag::Import(linkage)), ..name }))?;
        (*flag(&mut Flags { weak: true, ..Flags::default() })).then_some(id)
    }

    /// A definition with the same name or one like it.
    fn similar(&self, name: Name) -> Option<String> {
        let rows = self.texts.wants_suggestions().then_some(&self.symbols.rows)?;
        let defined = || rows.iter().filter(|((.., tag), _)| !matches!(tag, Some(Tag::Import(_))));
        let wanted = self.tables.atom_name(name.name);
        let names = defined().map(|((_, name, ..), _)| self.tables.atom_name(*name));
        let near =
            if self.symbols.arities.contains_key(&name.name) { wanted } else { self.texts.near_miss(wanted, names)? };
        let candidates = defined().filter(|((_, name, ..), _)| self.tables.atom_name(*name) == near);
        let (_, &(_, at)) = candidates.min_by_key(|((_, _, arity, _), (id, _))| (*arity != name.arity, *id))?;
        Some(self.texts.slice(at).into())
    }

    /// The predicate that a row of `references` means in `instr`, which follows `before`.
    pub(super) fn callee(&mut self, reference: PredicateId, instr: &Instr, before: &[Line]) -> PredicateId {
        let (mut name, site) = self.program.references[reference.index()];
        name.arity = name.arity.or_else(|| match instr {
            Instr::Invoke { arguments, .. } => Some(arguments.len() as u32),
            _ => self.only_arity(name, site, before),
        });
        self.resolve(name, site)
    }

    fn only_arity(&mut self, name: Name, site: Site, before: &[Line]) -> Option<u32> {
        let text = self.tables.atom_name(name.name);
        let own = self.symbols.arities.get(&name.name).cloned();
        let is_system = own.is_none();
        let mut arities = own.or_else(|| self.options.system_arities.map(|arities| arities(text))).unwrap_or_default();
        arities.sort_unstable();
        // `write` has two arities, but with only A1 loaded just one of them can be called.
        let loaded = registers_loaded(before);
        match arities[..] {
            [only] => return Some(only),
            [lowest, next, ..] if is_system && (lowest..next).contains(&loaded) => return Some(lowest),
            _ => {}
        }
        let choices: Vec<_> = arities.iter().map(|arity| format!("`{}`", indicator(text, arity))).collect();
        let help = match self.similar(name) {
            _ if !choices.is_empty() => format!("write {}", choices.join(" or ")),
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("write `{}`, here and in the predicate's heading", indicator(text, "N")),
        };
        let fault = Diagnostic::new(AMBIGUOUS_ARITY, format!("the arity of `{text}` is not known"));
        self.texts.report(site, fault.help(help));
        None
    }

    pub(super) fn apply_declarations(&mut self, rows: &[Option<PredicateId>]) {
        let (mut linkages, mut entry) = (FxHashMap::default(), None);
        for &(ref declaration, name, site) in &self.program.declarations {
            match *declaration {
                Declaration::Code(_) => {}
                Declaration::Import => drop(self.resolve(name, site)),
                Declaration::Init(phase) => {
                    let goal = self.resolve(name, site);
                    self.tables.module.inits.push(Init { phase, goal });
                }
                Declaration::Entry => {
                    let id = self.resolve(name, site);
                    let first = *entry.get_or_insert((id, site.at));
                    self.check_agreement(first, id, site, "a file has only one entry");
                }
                Declaration::Linkage(linkage) if let Some(id) = self.definition(name, site) => {
                    let first = *linkages.entry(id).or_insert((linkage, site.at));
                    self.check_agreement(
                        first,
                        linkage,
                        site,
                        "a predicate is only one of exported, private and local",
                    );
                    self.tables.predicate(id).linkage = linkage;
                }
                Declaration::Flag(flag) if let Some(id) = self.weakened_import(name, flag) => {
                    self.tables.predicate(id).flags.weak = true;
                }
                Declaration::Flag(flag) if let Some(id) = self.definition(name, site) => {
                    *flag(&mut self.tables.predicate(id).flags) = true;
                }
                Declaration::Meta(mask) if let Some(id) = self.definition(name, site) => {
                    self.tables.predicate(id).meta_arguments |= mask;
                }
                Declaration::Linkage(_) | Declaration::Flag(_) | Declaration::Meta(_) => {}
            }
        }
        self.store_clauses();
        self.tables.module.entry = self.choose_entry(entry, rows);
    }

    fn check_agreement<T: PartialEq>(&mut self, (first, at): (T, At), second: T, site: Site, rule: &str) {
        if first != second {
            self.texts
                .report(site, Diagnostic::new(CONFLICT, rule).also(self.texts.location(at), "this says otherwise"));
        }
    }

    /// Gives each stored clause its predicate and its place.
    fn store_clauses(&mut self) {
        let (program, mut clauses) = (self.program, std::mem::take(&mut self.tables.module.clauses));
        let stores = |flags: Flags| flags.dynamic || flags.multifile || flags.public;
        for (clause, &site) in clauses.iter_mut().zip(&program.clause_sites) {
            let name = program.clause_owners[clause.predicate.index()];
            match self.symbols.rows.get(&key(name)) {
                Some(&(predicate, _)) if stores(self.tables.predicate(predicate).flags) => {
                    (clause.predicate, clause.place) = (predicate, self.place(site, Naming::default()));
                }
                _ => {
                    let name = self.describe(name);
                    let fault = Diagnostic::new(BAD_CLAUSE, format!("{name} is not dynamic, multifile or public"));
                    self.texts.report(site, fault.help(format!("add `.dynamic {name}`")));
                }
            }
        }
        self.tables.module.clauses = clauses;
    }

    /// `.entry`, `query:`, `main/0`, `?/N` or the code before all headings, in that order. The linker finds `main/0`.
    fn choose_entry(&mut self, stated: Option<(PredicateId, At)>, rows: &[Option<PredicateId>]) -> Option<PredicateId> {
        let blocks = self.program.blocks.iter().zip(rows).filter_map(|(block, row)| Some((block, (*row)?)));
        let mut candidates: Vec<_> = blocks
            .filter_map(|(block, row)| match block.heading {
                Heading::Query => Some((0, block.site, Some(row))),
                Heading::Predicate(name) => (self.is_main(name)).then_some((1, block.site, None)),
                Heading::Question => Some((2, block.site, Some(row))),
                Heading::None => Some((3, block.site, Some(row))),
            })
            .collect();
        candidates.sort_by_key(|&(rank, ..)| rank);
        let mut candidates = candidates.into_iter();
        let stated = stated.map(|(id, at)| (Some(id), at));
        let (entry, at) = stated.or_else(|| candidates.next().map(|(_, site, row)| (row, site.at)))?;
        for (_, site, _) in candidates.filter(|(.., row)| row.is_some()) {
            let warning =
                Diagnostic::new(NEVER_RUN, "this code is in no predicate and is not the entry, so it never runs")
                    .also(self.texts.location(at), "the entry is here")
                    .help("give it a heading such as `name/0:`, or remove it");
            self.texts.report(site, warning);
        }
        entry
    }

    fn is_main(&self, name: Name) -> bool {
        name.arity == Some(0) && self.tables.atom_name(name.name) == "main"
    }
}

/// How many registers from the first on the end of `lines` has set, without a gap.
fn registers_loaded(lines: &[Line]) -> u32 {
    let mut loaded = FxHashSet::default();
    let goes_on = |line: &&Line| {
        line.instr.opcode().spec().flow == Flow::Next && !matches!(line.instr, Instr::CallBuiltin { .. })
    };
    for line in lines.iter().rev().take(MAX_LOOK_BACK).take_while(goes_on) {
        each_access(&line.instr, |access, var| loaded.extend((access == Access::Write).then_some(var)));
    }
    (0..=u16::MAX).take_while(|&register| loaded.contains(&Var::X(register))).count() as u32
}
