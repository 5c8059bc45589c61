//! The planes of a predicate: which clauses the left rule unfolds together, and in what order it tries such sets.
//!
//! A set counts if its heads have a common instance, and it holds every unguarded clause whose head covers the most
//! general one. The largest sets under inclusion make the first plane, the largest of the rest the second, and so on.

mod pattern;
mod trie;

use crate::symbols::Symbols;
use pattern::Pattern;
use rustc_hash::FxHashSet;
use trie::Trie;
use wam_syntax::limits::MAX_OVERLAP_STEPS;
use wam_syntax::{TermId, Terms};

/// There can be exponentially many sets, so the search gives up after [`MAX_OVERLAP_STEPS`], and this many for each symbol.
const STEPS_PER_SYMBOL: usize = 64;
/// What a clause in a set costs, so that the planes stay within a few megabytes.
const STEPS_PER_MEMBER: usize = 32;

/// The numbers of some clauses, in rising order.
type Set = Vec<usize>;

pub struct Head {
    pattern: Pattern,
    is_guarded: bool,
}

impl Head {
    pub fn new(terms: &Terms, head: TermId, is_guarded: bool, symbols: &mut Symbols) -> Head {
        Head { pattern: Pattern::of(terms, head, symbols), is_guarded }
    }
}

/// The steps left. Whatever takes one gives None once they run out.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// None if the heads overlap in too many ways.
pub fn of(heads: &[Head]) -> Option<Vec<Vec<Set>>> {
    let budget =
        &mut Budget(MAX_OVERLAP_STEPS + STEPS_PER_SYMBOL * heads.iter().map(|head| head.pattern.len()).sum::<usize>());
    layers(closed_sets(heads, budget)?, heads.len(), budget)
}

/// A set in the making.
struct Attempt {
    members: Set,
    /// The clause that is to join them. None before it may join unasked, or the set would be found twice.
    next: usize,
    instance: Pattern,
    /// The clauses outside the set that may still unify with its instance.
    candidates: std::rc::Rc<[usize]>,
}

/// Finds each set once, by growing it only with clauses after the one that last joined.
fn closed_sets(heads: &[Head], budget: &mut Budget) -> Option<Vec<Set>> {
    let trie = Trie::new(heads.iter().map(|head| &head.pattern));
    let (mut sets, mut covered) = (Vec::new(), FxHashSet::default());
    for (next, head) in heads.iter().enumerate() {
        if covered.contains(&head.pattern) {
            continue;
        }
        covered.extend((!head.is_guarded).then_some(&head.pattern));
        let candidates = trie.candidates(&head.pattern, budget)?.into();
        let mut attempts = vec![Attempt { members: Vec::new(), next, instance: head.pattern.clone(), candidates }];
        while let Some(attempt) = attempts.pop() {
            sets.extend(close(attempt, heads, &mut attempts, budget)?);
        }
    }
    Some(sets)
}

/// The set that an attempt leads to, if it is new. Adds the attempts to enlarge it.
fn close(attempt: Attempt, heads: &[Head], attempts: &mut Vec<Attempt>, budget: &mut Budget) -> Option<Option<Set>> {
    let Attempt { mut members, next, instance, candidates } = attempt;
    let mut outsiders = Vec::new();
    for &clause in candidates.iter().filter(|&&clause| clause != next) {
        match instance.unify(&heads[clause].pattern, budget)? {
            Some(common) if common != instance || heads[clause].is_guarded => outsiders.push((clause, common)),
            Some(_) if clause < next => return Some(None),
            Some(_) => members.push(clause),
            None => {}
        }
    }
    members.push(next);
    members.sort_unstable();
    budget.spend(members.len() * STEPS_PER_MEMBER)?;
    let candidates: std::rc::Rc<[usize]> = outsiders.iter().map(|&(clause, _)| clause).collect();
    for (next, instance) in outsiders.into_iter().filter(|&(clause, _)| clause > next) {
        budget.spend(members.len())?;
        attempts.push(Attempt { members: members.clone(), next, instance, candidates: candidates.clone() });
    }
    Some(Some(members))
}

/// Puts each set in the plane after the last that holds a larger one.
fn layers(mut sets: Vec<Set>, clause_count: usize, budget: &mut Budget) -> Option<Vec<Vec<Set>>> {
    sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
    let mut planes: Vec<Vec<Set>> = Vec::new();
    // For each clause, the plane and the position of each set so far that holds it.
    let mut holders: Vec<Vec<(usize, usize)>> = vec![Vec::new(); clause_count];
    for set in sets {
        let fewest = set.iter().map(|&clause| &holders[clause]).min_by_key(|holders| holders.len())?;
        budget.spend(fewest.len() * set.len())?;
        let holds = |larger: &Set| set.iter().all(|clause| larger.binary_search(clause).is_ok());
        let above = fewest.iter().filter(|&&(plane, position)| holds(&planes[plane][position]));
        let plane = above.map(|&(plane, _)| plane + 1).max().unwrap_or(0);
        planes.resize(planes.len().max(plane + 1), Vec::new());
        set.iter().for_each(|&clause| holders[clause].push((plane, planes[plane].len())));
        planes[plane].push(set);
    }
    planes.iter_mut().for_each(|plane| plane.sort());
    Some(planes)
}
