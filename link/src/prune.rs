//! Finds the predicates that a run can reach, and why.
//!
//! A call reaches its callee. An atom or functor may become a goal in any module, with any number of further
//! arguments from `call/N` or `phrase/3`, so it reaches every predicate of its name and at least its arity.

use crate::object::Use;
use crate::resolve::{Kind, Program, Row, SymbolId};
use crate::{Options, codes, undefined};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use wam_object::{Diagnostic, Indicator, Linkage, Place};

/// The predicates that the system calls by name, if the program defines them.
const HOOKS: &[(&str, u32)] = &[("portray", 1), ("term_expansion", 2)];

#[derive(Clone, Copy)]
pub enum Reason {
    Root(Root),
    Called(Site),
    /// A term there has its name.
    Named(Site),
}

#[derive(Clone, Copy)]
pub enum Root {
    Entry,
    Init,
    KeepOption,
    KeepFlag,
    Hook,
    /// A later link may refer to it.
    Visible,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub row: Row,
    pub place: Option<Place>,
}

pub struct Liveness {
    /// For each symbol that is reached, the last step of a shortest chain from a root.
    reasons: Vec<Option<Reason>>,
    pub pruning: bool,
}

impl Liveness {
    pub fn reason(&self, id: SymbolId) -> Option<Reason> {
        self.reasons[id.index()]
    }

    /// The symbols of the output, in order.
    pub fn kept<'s>(&'s self, program: &'s Program) -> impl Iterator<Item = SymbolId> + 's {
        program.symbol_ids().filter(|&id| program[id].kind != Kind::Replaced && !self.is_pruned(id))
    }

    pub fn is_pruned(&self, id: SymbolId) -> bool {
        self.pruning && self.reason(id).is_none()
    }
}

pub fn prune(program: &Program, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Liveness {
    let reasons = vec![None; program.symbols.len()];
    let mut search = Search { program, reasons, pending: VecDeque::new(), unreached: FxHashMap::default() };
    if let Some(entry) = program.entry {
        search.reach(entry, Reason::Root(Root::Entry));
    }
    for &(_, goal) in &program.inits {
        search.reach(program.symbol_of(goal), Reason::Root(Root::Init));
    }
    for name in &options.keep {
        for id in undefined::named_by_option(program, "--keep", name, diagnostics) {
            search.reach(id, Reason::Root(Root::KeepOption));
        }
    }
    if options.prune || !options.why.is_empty() {
        search.reach_declared_roots(options.relocatable);
        if options.prune && search.pending.is_empty() {
            let message = "nothing is left of the program, as it has no entry and no initialization goal";
            let help = "name what to keep with `-e` or `--keep`";
            diagnostics.push(Diagnostic::new(codes::NOTHING_KEPT, message).help(help));
        }
        search.follow();
    }
    Liveness { reasons: search.reasons, pruning: options.prune }
}

struct Search<'s, 'a> {
    program: &'s Program<'a>,
    reasons: Vec<Option<Reason>>,
    pending: VecDeque<SymbolId>,
    /// For each name that a term has had, its definitions of lower arity than any such term.
    unreached: FxHashMap<&'a str, &'s [SymbolId]>,
}

impl<'a> Search<'_, 'a> {
    fn reach(&mut self, id: SymbolId, reason: Reason) {
        if self.reasons[id.index()].is_none() {
            self.reasons[id.index()] = Some(reason);
            self.pending.push_back(id);
        }
    }

    fn reach_declared_roots(&mut self, relocatable: bool) {
        for id in self.program.symbol_ids() {
            let symbol = &self.program[id];
            let is_global = symbol.kind == Kind::Defined && symbol.linkage != Linkage::Local;
            if symbol.flags.keep && symbol.kind != Kind::Replaced {
                self.reach(id, Reason::Root(Root::KeepFlag));
            } else if is_global && HOOKS.contains(&(symbol.name.name, symbol.name.arity)) {
                self.reach(id, Reason::Root(Root::Hook));
            } else if is_global && relocatable {
                self.reach(id, Reason::Root(Root::Visible));
            }
        }
    }

    fn follow(&mut self) {
        let program = self.program;
        while let Some(id) = self.pending.pop_front() {
            program.each_use(id, |row, used, place| match used {
                Use::Call(id) => self.reach_by_call(program.symbol_of(Row { id, ..row }), Site { row, place }),
                Use::Term { name, arity } => self.reach_by_term(name, arity, Site { row, place }),
            });
        }
    }

    /// What the link leaves open is looked up as `call/1` would, which tries the exported names for `module:name` too.
    fn reach_by_call(&mut self, callee: SymbolId, site: Site) {
        let program = self.program;
        if program[callee].kind == Kind::Undefined && self.reasons[callee.index()].is_none() {
            let Indicator { name, arity, .. } = program[callee].name;
            self.reach_by_term(name, arity, site);
        }
        self.reach(callee, Reason::Called(site));
    }

    fn reach_by_term(&mut self, name: &'a str, arity: u32, site: Site) {
        let program = self.program;
        let all = program.definitions_named(name);
        if all.is_empty() {
            return;
        }
        let unreached = self.unreached.entry(name).or_insert(all);
        let (lower, reached) = unreached.split_at(unreached.partition_point(|&id| program[id].name.arity < arity));
        *unreached = lower;
        for &id in reached {
            self.reach(id, Reason::Named(site));
        }
    }
}
