//! Compiles callees into their callers: auxiliary predicates, small leaves, and meta-calls of known goals.

use super::lift::{CutLevel, lift};
use super::tree::{At, Block, Blocks, End, Goal, Term, Tree, Var, Vars};
use super::{Context, calls, nest};
use crate::load::{Definition, Image, PredicateId};
use crate::store::{Atom, Cell, Functor};
use rustc_hash::FxHashSet;
use wam_object::instr::Instr;

/// In bytes of instructions.
const LARGEST_AUXILIARY: usize = 4000;
const LARGEST_LEAF: usize = 400;
/// What follows a call may be copied to each of the callee's exits, up to this size in all.
const LARGEST_COPY: usize = 40;
const MOST_NESTING: usize = 24;
/// Longer clauses keep their calls: each one inlined would move all the goals after it.
const LONGEST_CLAUSE: usize = 200;

pub struct Inliner<'a> {
    context: Context<'a>,
    vars: &'a mut Vars,
    blocks: Blocks,
    /// The size that may still be added.
    allowance: usize,
    /// What the path so far has mentioned.
    mentioned: Vec<Var>,
}

pub fn inline(context: Context, vars: &mut Vars, blocks: Blocks) -> Blocks {
    let allowance = 600 + 4 * blocks.iter().map(|block| block.tree.size()).sum::<usize>();
    let mut inliner = Inliner { context, vars, blocks, allowance, mentioned: Vec::new() };
    let mut index = 0;
    while let Some(block) = inliner.blocks.get_mut(index) {
        inliner.mentioned.clone_from(&block.parameters);
        let mut tree = std::mem::take(&mut block.tree);
        inliner.tree(&mut tree, false, 0);
        inliner.blocks[index].tree = tree;
        index += 1;
    }
    inliner.blocks
}

/// Passes `visit` each part of the tree that returns.
fn each_exit(tree: &mut Tree, visit: &mut impl FnMut(&mut Tree)) {
    match tree.end {
        End::Proceed => visit(tree),
        _ => tree.branches.iter_mut().for_each(|branch| each_exit(branch, visit)),
    }
}

fn has_call(tree: &Tree) -> bool {
    tree.goals.iter().any(|goal| matches!(goal, Goal::Call(..))) || tree.branches.iter().any(has_call)
}

impl Inliner<'_> {
    fn tree(&mut self, tree: &mut Tree, mut has_called: bool, nesting: usize) {
        let (mark, mut index) = (self.mentioned.len(), 0);
        while let Some(goal) = tree.goals.get(index) {
            let is_call = matches!(goal, Goal::Call(..));
            let may_grow = nesting < MOST_NESTING && tree.goals.len() < LONGEST_CLAUSE;
            if is_call && may_grow && self.replace_call(tree, index, has_called) {
                continue;
            }
            tree.goals[index].each_var(&mut |var| self.mentioned.push(var));
            (has_called, index) = (has_called || is_call, index + 1);
        }
        tree.end.each_var(&mut |var| self.mentioned.push(var));
        tree.branches.iter_mut().for_each(|branch| self.tree(branch, has_called, nesting + 1));
        self.mentioned.truncate(mark);
    }

    fn replace_call(&mut self, tree: &mut Tree, index: usize, has_called: bool) -> bool {
        let Goal::Call(callee, arguments, at) = &tree.goals[index] else { return false };
        let Some(mut body) = self.meta_call(*callee, arguments, at).or_else(|| self.body(*callee, arguments, at))
        else {
            return false;
        };
        let mut rest = Tree::leaf(tree.goals.split_off(index + 1), std::mem::take(&mut tree.end));
        rest.branches = std::mem::take(&mut tree.branches);
        let mut exits = 0;
        each_exit(&mut body, &mut |_| exits += 1);
        let is_last = rest.goals.is_empty() && matches!(rest.end, End::Proceed);
        let copied = if is_last || exits <= 1 { 0 } else { (exits - 1) * rest.size() };
        // A block starts without an environment, so one that exists already would be made twice.
        let joins = copied > LARGEST_COPY && !has_called && !has_call(&body) && exits <= 4;
        let cost = body.size() + if joins { 0 } else { copied };
        if (copied > LARGEST_COPY && !joins) || cost > self.allowance {
            tree.goals.append(&mut rest.goals);
            (tree.end, tree.branches) = (rest.end, rest.branches);
            return false;
        }
        self.allowance -= cost;
        if joins {
            rest = self.outline(rest, &body);
        }
        each_exit(&mut body, &mut |exit| {
            exits -= 1;
            let rest = if exits == 0 { std::mem::take(&mut rest) } else { rest.clone() };
            *exit = rest.after(std::mem::take(&mut exit.goals));
        });
        tree.goals.pop();
        *tree = body.after(std::mem::take(&mut tree.goals));
        true
    }

    /// Makes a block of `rest`, which follows `body`, and returns the jump to it.
    fn outline(&mut self, rest: Tree, body: &Tree) -> Tree {
        let mut before: FxHashSet<Var> = self.mentioned.iter().copied().collect();
        body.each_var(&mut |var| _ = before.insert(var));
        let mut parameters = Vec::new();
        rest.each_var(&mut |var| parameters.extend(before.take(&var)));
        let jump = End::Jump(self.blocks.len(), parameters.iter().copied().map(Term::Var).collect());
        self.blocks.push(Block { parameters, tree: rest });
        Tree::leaf(Vec::new(), jump)
    }

    /// The callee's tree, on these arguments, if it is worth having in place of the call.
    fn body(&mut self, callee: PredicateId, arguments: &[Term], at: &At) -> Option<Tree> {
        let predicate = &self.context.program[callee];
        let Definition::Code(image, id) = &predicate.definition else { return None };
        let (row, is_auxiliary) = (&image.tables[*id], predicate.flags.auxiliary);
        let mut callers = std::iter::successors(Some(at), |origin| origin.caller.as_ref());
        let is_recursive =
            callers.any(|origin| (origin.module, origin.predicate) == (predicate.module, predicate.functor));
        let largest = if is_auxiliary { LARGEST_AUXILIARY } else { LARGEST_LEAF };
        if is_recursive || row.machine != wam_object::Machine::Wam || row.code.as_ref()?.bytes.len() > largest {
            return None;
        }
        if !is_auxiliary && !self.is_simple_leaf(image, row.code.as_ref()?) {
            return None;
        }
        let code = image.tables.code(*id).ok().filter(|_| !self.context.program.runs_literally(callee))?;
        let lifted = lift(self.context, self.vars, (image, *id, &code), CutLevel::AtEntry, Some(at.clone()));
        let [mut block] = <[Block; 1]>::try_from(lifted).ok()?;
        nest::nest(&mut block);
        let passed = block
            .parameters
            .iter()
            .zip(arguments)
            .map(|(&parameter, argument)| Goal::Unify(Term::Var(parameter), argument.clone()));
        Some(block.tree.after(passed.collect()))
    }

    /// Whether the code has at most two alternatives, and calls only built-ins.
    fn is_simple_leaf(&self, image: &Image, code: &wam_object::Code) -> bool {
        let is_builtin = |callee| {
            image
                .predicate(callee)
                .is_some_and(|id| matches!(self.context.program[id].definition, Definition::Builtin(_)))
        };
        let mut choices = 0;
        code.instructions().flatten().all(|(_, instr)| match instr {
            Instr::Call { callee, .. }
            | Instr::Execute { callee }
            | Instr::CallBuiltin { callee }
            | Instr::Invoke { callee, .. } => is_builtin(callee),
            Instr::TryMeElse { .. } | Instr::RetryMeElse { .. } | Instr::Retry { .. } => {
                choices += 1;
                choices == 1
            }
            _ => true,
        })
    }

    /// The tree for a control predicate whose goals are written out in the call.
    fn meta_call(&mut self, callee: PredicateId, arguments: &[Term], at: &At) -> Option<Tree> {
        let predicate = &self.context.program[callee];
        if predicate.module != Atom::SYSTEM || at.module == Atom::SYSTEM {
            return None;
        }
        let (succeed, fail) = (|| Tree::leaf(Vec::new(), End::Proceed), Tree::default);
        Some(match (&**self.context.atoms.text(predicate.functor.name()), arguments) {
            ("call", [goal]) => succeed().after(self.goals(goal, at)?),
            ("\\+", [goal]) => {
                let goals = self.goals(goal, at)?;
                Tree::first_of(self.vars, vec![(goals, fail())], succeed(), at)
            }
            ("once", [goal]) => {
                let goals = self.goals(goal, at)?;
                Tree::first_of(self.vars, vec![(goals, succeed())], fail(), at)
            }
            ("\\=", [left, right]) => {
                Tree::first_of(self.vars, vec![(vec![Goal::Unify(left.clone(), right.clone())], fail())], succeed(), at)
            }
            ("catch", [goal, catcher, recovery]) => {
                let (mut region, mut recovery) = (self.goals(goal, at)?, self.goals(recovery, at)?);
                let (flag, ball) = (self.vars.fresh(), self.vars.fresh());
                region.push(Goal::LeaveCatch(Term::Var(flag)));
                recovery.insert(0, Goal::DropBall);
                let accepts = (vec![Goal::Unify(Term::Var(ball), catcher.clone())], succeed().after(recovery));
                let handler = Tree::first_of(self.vars, vec![accepts], Tree::leaf(Vec::new(), End::Rethrow), at);
                Tree::fork(End::Catch { flag, ball, at: at.clone() }, vec![succeed().after(region), handler])
            }
            _ => return None,
        })
    }

    /// The goals of a conjunction of calls to defined predicates, none of which could hold a cut.
    fn goals(&mut self, goal: &Term, at: &At) -> Option<Vec<Goal>> {
        let (mut goals, mut pending) = (Vec::new(), vec![goal]);
        while let Some(goal) = pending.pop() {
            let (functor, arguments) = match goal {
                Term::Immediate(cell) => (Functor::new(cell.as_atom()?, 0), &[][..]),
                Term::Compound(functor, arguments) => (*functor, &arguments[..]),
                Term::Var(_) => return None,
            };
            match (functor.name(), arguments) {
                (Atom::COMMA, [first, second]) => pending.extend([second, first]),
                (Atom::COLON, [Term::Immediate(module), inner]) if *module == Cell::atom(at.module) => {
                    pending.push(inner)
                }
                (Atom::CUT | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW | Atom::COLON, _) => return None,
                _ => {
                    let callee = self.context.program.resolve(at.module, functor)?;
                    calls::call(self.context, self.vars, callee, arguments.to_vec(), at.clone(), &mut goals);
                }
            }
        }
        Some(goals)
    }
}
