//! The predicates that the user asked for by name.

use crate::text::{Names, plain};
use std::collections::BTreeSet;
use wam_object::codes::NO_SUCH_PREDICATE;
use wam_object::{Diagnostic, Indicator, PredicateId};
use wam_syntax::{indicator, near_miss};

/// The default selects every predicate.
#[derive(Debug, Default)]
pub struct Selection {
    patterns: Vec<Pattern>,
}

#[derive(Debug)]
struct Pattern {
    text: String,
    found: bool,
    /// Names seen so far that it may be a slip for.
    similar: BTreeSet<String>,
}

impl Selection {
    /// Each pattern is `name`, `name/arity` or `module:name/arity`, bare or quoted as listings show it.
    pub fn new(patterns: impl IntoIterator<Item = String>) -> Selection {
        let pattern = |text| Pattern { text, found: false, similar: BTreeSet::new() };
        Selection { patterns: patterns.into_iter().map(pattern).collect() }
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.patterns.is_empty()
    }

    /// The definitions in one module that a pattern names.
    pub(crate) fn pick(&mut self, names: &Names) -> Vec<PredicateId> {
        let definitions = names.module.predicate_ids().filter(|&id| !names.module[id].linkage.is_import());
        definitions.filter(|&id| self.is_everything() || self.offer(names, id)).collect()
    }

    fn offer(&mut self, names: &Names, id: PredicateId) -> bool {
        let Some(Indicator { module, name, arity }) = names.indicator(id) else { return false };
        let listed = names.predicate(id).to_string();
        let functor = names.functor(names.module[id].functor).to_string();
        let spellings = [name, &format!("{name}/{arity}"), &indicator(name, arity).to_string(), &functor, &listed];
        let mut is_wanted = false;
        for Pattern { text, found, similar } in &mut self.patterns {
            let unqualified = text.strip_prefix(module).and_then(|rest| rest.strip_prefix(':'));
            if spellings.iter().any(|&spelling| spelling == text || Some(spelling) == unqualified) {
                (*found, is_wanted) = (true, true);
            } else if !*found && similar.len() < 3 && near_miss(text, spellings).is_some() {
                similar.insert(listed.clone());
            }
        }
        is_wanted
    }

    /// An error for each pattern that has named nothing.
    pub(crate) fn unmatched(&self) -> Vec<Diagnostic> {
        let error = |Pattern { text, similar, .. }: &Pattern| {
            let help = match Vec::from_iter(similar.iter().map(String::as_str)).join(" or ") {
                names if names.is_empty() => "`wam-objdump -t` lists the predicates".into(),
                names => format!("did you mean {names}?"),
            };
            Diagnostic::new(NO_SUCH_PREDICATE, format!("no predicate {} is defined here", plain(text))).help(help)
        };
        self.patterns.iter().filter(|pattern| !pattern.found).map(error).collect()
    }
}
