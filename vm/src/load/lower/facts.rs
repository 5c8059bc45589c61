//! Recognises a predicate that is a large table of facts, and gives the facts back as terms.

use super::Options;
use super::tree::{Blocks, End, Expr, Goal, Term, Tree, Var};
use crate::store::{Cell, Result, Store};
use rustc_hash::FxHashMap;

/// Below this, code with switches is faster than a table, and not yet large.
const FEWEST_FACTS: usize = 200;

pub struct Facts {
    parameters: Vec<Var>,
    facts: Vec<Tree>,
}

fn is_fact(tree: &Tree) -> bool {
    matches!(tree.end, End::Proceed)
        && tree.goals.iter().all(|goal| matches!(goal, Goal::Unify(..)) || goal.is_literal())
}

impl Facts {
    /// Gives the blocks back if they are anything else.
    pub(super) fn of(mut blocks: Blocks, options: Options) -> Result<Facts, Blocks> {
        let is_table = |tree: &Tree| {
            let only_chooses = matches!(tree.end, End::Or) && tree.goals.iter().all(|goal| matches!(goal, Goal::Step));
            only_chooses && tree.branches.len() >= FEWEST_FACTS && tree.branches.iter().all(is_fact)
        };
        match blocks.pop_if(|block| options.optimise && is_table(&block.tree)) {
            Some(block) if blocks.is_empty() => Ok(Facts { parameters: block.parameters, facts: block.tree.branches }),
            last => Err(blocks.into_iter().chain(last).collect()),
        }
    }

    /// Builds each fact's arguments on the heap, passes them to `keep`, and frees them again.
    pub fn each(&self, store: &mut Store, mut keep: impl FnMut(&mut Store, &[Cell]) -> Result<()>) -> Result<()> {
        let mut values = FxHashMap::default();
        self.facts.iter().try_for_each(|fact| {
            values.clear();
            store.tentatively(|store| {
                for goal in &fact.goals {
                    match goal {
                        Goal::Eval(var, Expr::Number(number), _) => _ = values.insert(*var, store.number(number)?),
                        Goal::Unify(left, right) => {
                            let (left, right) = (build(left, &mut values, store)?, build(right, &mut values, store)?);
                            if !store.unify(left, right) {
                                return Ok(());
                            }
                        }
                        _ => {}
                    }
                }
                let arguments =
                    self.parameters.iter().map(|&parameter| build(&Term::Var(parameter), &mut values, store));
                let arguments = arguments.collect::<Result<Vec<_>>>()?;
                keep(store, &arguments)
            })
        })
    }
}

fn build(term: &Term, values: &mut FxHashMap<Var, Cell>, store: &mut Store) -> Result<Cell> {
    match term {
        Term::Immediate(cell) => Ok(*cell),
        Term::Var(var) if let Some(&value) = values.get(var) => Ok(value),
        Term::Var(var) => store.variable().inspect(|&new| _ = values.insert(*var, new)),
        Term::Compound(functor, arguments) => {
            let arguments =
                arguments.iter().map(|argument| build(argument, values, store)).collect::<Result<Vec<_>>>()?;
            store.compound(functor.name(), &arguments)
        }
    }
}
