//! Joins clauses into a predicate: one chain in source order, and before it an index on the first argument.

use crate::clause::{Listing, relabel};
use crate::symbols::Symbols;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use wam_object::instr::{Instr, Label, Target};
use wam_object::{Code, ConstantId, FunctorId};
use wam_syntax::Term;

/// Every row of a table repeats the clauses that match anything. Tables are left out where that would cost more than
/// this many instructions for each clause.
const REPEATS_PER_CLAUSE: usize = 8;

/// What a clause's first argument matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Any,
    Constant(ConstantId),
    List,
    Structure(FunctorId),
}

impl Key {
    pub fn of(argument: Option<Term>, symbols: &mut Symbols) -> Key {
        match argument {
            Some(Term::Compound(".", [_, _])) => Key::List,
            Some(Term::Compound(name, arguments)) => Key::Structure(symbols.functor(name, arguments.len())),
            _ => argument.and_then(|term| symbols.constant(term)).map_or(Key::Any, Key::Constant),
        }
    }
}

pub fn join_clauses(mut clauses: Vec<(Key, Listing)>) -> Code {
    let keys: Vec<Key> = clauses.iter().map(|&(key, _)| key).collect();
    let choice_length = u32::from(keys.len() > 1);
    let mut end = 0;
    let mut start_of = |(_, listing): &(Key, Listing)| {
        end += choice_length + listing.len() as u32;
        end - listing.len() as u32
    };
    let starts: Vec<u32> = clauses.iter().map(&mut start_of).collect();
    // The index's labels depend on its own length, which a first attempt measures.
    let chain = Index::build(&keys, &starts, 0).len() as u32;
    let place = clauses.first().and_then(|(_, listing)| listing.first()?.1);
    let index = Index::build(&keys, &starts, chain);
    for (number, (_, listing)) in clauses.iter_mut().enumerate() {
        listing.iter_mut().for_each(|(instr, _)| relabel(instr, |label| Label(chain + starts[number] + label.0)));
        let choice = match (number, starts.get(number + 1).map(|next| Label(chain + next - 1))) {
            (0, None) => None,
            (0, Some(alternative)) => Some(Instr::TryMeElse { alternative }),
            (_, Some(alternative)) => Some(Instr::RetryMeElse { alternative }),
            (_, None) => Some(Instr::TrustMe),
        };
        if let Some(instr) = choice {
            listing.insert(0, (instr, listing[0].1));
        }
    }
    let clauses = clauses.iter().flat_map(|(_, listing)| listing).map(|(instr, place)| (instr, *place));
    Code::encode(index.iter().map(|instr| (instr, place)).chain(clauses))
}

struct Index<'a> {
    code: Vec<Instr>,
    /// Where each clause's code starts, counted from `chain`.
    starts: &'a [u32],
    chain: u32,
    /// The clauses that match any first argument, and the code that tries only those.
    open: Vec<usize>,
    open_target: Option<Target>,
}

/// Some clauses, by their numbers.
type Bucket = SmallVec<[usize; 2]>;

/// The clauses under each key of one type.
type Buckets<K> = IndexMap<K, Bucket, FxBuildHasher>;

impl Index<'_> {
    fn build(keys: &[Key], starts: &[u32], chain: u32) -> Vec<Instr> {
        if keys.len() < 2 || keys.iter().all(|&key| key == Key::Any) {
            return Vec::new();
        }
        let (mut constants, mut structures) = (Buckets::default(), Buckets::default());
        let (mut open, mut lists) = (Vec::new(), Bucket::new());
        for (number, key) in keys.iter().enumerate() {
            match *key {
                Key::Any => open.push(number),
                Key::Constant(constant) => constants.entry(constant).or_default().push(number),
                Key::List => lists.push(number),
                Key::Structure(functor) => structures.entry(functor).or_default().push(number),
            }
        }
        let mut index = Index { code: vec![Instr::Fail], starts, chain, open, open_target: None };
        index.code[0] = Instr::SwitchOnTerm {
            variable: Target::Label(Label(chain)),
            constant: index.table(constants, |cases, default| Instr::SwitchOnConstant { cases, default }),
            list: index.attempt(lists),
            structure: index.table(structures, |cases, default| Instr::SwitchOnStructure { cases, default }),
        };
        index.code
    }

    fn table<K>(&mut self, buckets: Buckets<K>, switch: impl Fn(Box<[(K, Target)]>, Target) -> Instr) -> Target {
        let is_decided = buckets.is_empty() || buckets.len() == 1 && self.open.is_empty();
        if is_decided || buckets.len() * self.open.len() > REPEATS_PER_CLAUSE * self.starts.len() {
            return self.attempt(buckets.into_values().flatten().collect());
        }
        let position = self.code.len();
        self.code.push(Instr::Fail);
        let cases = buckets.into_iter().map(|(key, clauses)| (key, self.attempt(clauses))).collect();
        self.code[position] = switch(cases, self.attempt(Bucket::new()));
        Target::Label(Label(position as u32))
    }

    /// Code that tries these clauses and the open ones, in source order.
    fn attempt(&mut self, mut clauses: Bucket) -> Target {
        let only_open = clauses.is_empty();
        if let Some(target) = self.open_target.filter(|_| only_open) {
            return target;
        }
        clauses.extend_from_slice(&self.open);
        clauses.sort_unstable();
        let label = |number: usize| Label(self.chain + self.starts[number]);
        let target = match clauses[..] {
            [] => Target::Fail,
            [only] => Target::Label(label(only)),
            _ if clauses.len() == self.starts.len() => Target::Label(Label(self.chain)),
            [first, ref middle @ .., last] => {
                let start = Label(self.code.len() as u32);
                self.code.push(Instr::Try { clause: label(first) });
                self.code.extend(middle.iter().map(|&number| Instr::Retry { clause: label(number) }));
                self.code.push(Instr::Trust { clause: label(last) });
                Target::Label(start)
            }
        };
        if only_open {
            self.open_target = Some(target);
        }
        target
    }
}
