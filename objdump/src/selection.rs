//! The predicates that the user asked for by name.

use crate::text::{Names, visible};
use std::collections::BTreeSet;
use wam_object::codes::NO_SUCH_PREDICATE;
use wam_object::{Diagnostic, PredicateId, PredicateName};
use wam_syntax::near_miss;

/// The default selects every predicate.
#[derive(Debug, Default)]
pub struct Selection {
    patterns: Vec<Pattern>,
}

#[derive(Debug)]
struct Pattern {
    text: String,
    parsed: Option<PredicateName>,
    found: bool,
    /// Names seen so far that it may be a slip for.
    similar: BTreeSet<String>,
}

impl Selection {
    /// Each pattern is a [`PredicateName`], or a name with the tag that listings give it.
    pub fn new(patterns: impl IntoIterator<Item = String>) -> Selection {
        let pattern =
            |text: String| Pattern { parsed: text.parse().ok(), text, found: false, similar: BTreeSet::new() };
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
        let Some(indicator) = names.indicator(id) else { return false };
        let (listed, functor) = (names.predicate(id).to_string(), names.functor(names.module[id].functor).to_string());
        let mut is_wanted = false;
        for Pattern { text, parsed, found, similar } in &mut self.patterns {
            if *text == listed || parsed.as_ref().is_some_and(|parsed| parsed.matches(indicator)) {
                (*found, is_wanted) = (true, true);
            } else if !*found && similar.len() < 3 && near_miss(text, [indicator.name, &functor, &listed]).is_some() {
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
            Diagnostic::new(NO_SUCH_PREDICATE, format!("no predicate {} is defined here", visible(text))).help(help)
        };
        self.patterns.iter().filter(|pattern| !pattern.found).map(error).collect()
    }
}
