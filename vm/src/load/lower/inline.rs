//! Compiles callees into their callers: auxiliary predicates, small leaves, and meta-calls of known goals.

use super::lift::{CutLevel, lift};
use super::tree::{At, Block, Blocks, End, Goal, Term, Tree, Var, Vars};
use super::{Context, meta_calls, nest};
use crate::load::room::Room;
use crate::load::{Definition, Image, PredicateId};
use crate::store::Atom;
use rustc_hash::FxHashSet;
use wam_object::instr::Instr;

/// In bytes of instructions.
const LARGEST_AUXILIARY: usize = 4000;
const LARGEST_LEAF: usize = 400;
/// What follows a call may be copied to each of the callee's exits, up to this size in all.
const LARGEST_COPY: usize = 40;
const MOST_NESTING: usize = 24;
/// Of callees within callees.
const MOST_CALLERS: usize = 64;
/// In cells. A goal is copied to each place where the callee names it, so it could otherwise grow with each call.
const LARGEST_WRITTEN_GOAL: usize = 300;
/// A join looks through all that the path has mentioned.
const MOST_MENTIONS: usize = 4096;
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
        let known_goal = meta_calls::known_goal(self.context, self.vars, *callee, arguments, at);
        let Some(mut body) = known_goal.or_else(|| self.body(*callee, arguments, at)) else { return false };
        let mut rest = Tree::leaf(tree.goals.split_off(index + 1), std::mem::take(&mut tree.end));
        rest.branches = std::mem::take(&mut tree.branches);
        let mut exits = 0;
        each_exit(&mut body, &mut |_| exits += 1);
        let is_last = rest.goals.is_empty() && matches!(rest.end, End::Proceed);
        let copied = if is_last || exits <= 1 { 0 } else { (exits - 1) * rest.size() };
        // A block starts without an environment, so one that exists already would be made twice.
        let joins = copied > LARGEST_COPY
            && !has_called
            && !has_call(&body)
            && exits <= 4
            && self.mentioned.len() <= MOST_MENTIONS;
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
        let callers = || std::iter::successors(Some(at), |origin| origin.caller.as_ref());
        let is_recursive =
            callers().any(|origin| (origin.module, origin.predicate) == (predicate.module, predicate.functor));
        // One of the library's higher-order predicates, on a goal that is written out, is as good as an auxiliary.
        let is_written = |index: usize| {
            let is_goal = predicate.module == Atom::SYSTEM
                && predicate.meta_arguments.checked_shr(index as u32).is_some_and(|bits| bits & 1 == 1);
            is_goal && !matches!(arguments[index], Term::Var(_)) && arguments[index].cells() <= LARGEST_WRITTEN_GOAL
        };
        let largest = if is_auxiliary { LARGEST_AUXILIARY } else { LARGEST_LEAF };
        if is_recursive
            || callers().count() > MOST_CALLERS
            || row.machine != wam_object::Machine::Wam
            || row.code.as_ref()?.bytes.len() > largest
        {
            return None;
        }
        if !is_auxiliary && !(0..arguments.len()).any(is_written) && !self.is_simple_leaf(image, row.code.as_ref()?) {
            return None;
        }
        let code = image.tables.code(*id).ok().filter(|_| !self.context.program.runs_literally(callee))?;
        let context = Context { room: Room::new(0, 0), ..self.context };
        let lifted = lift(context, self.vars, (image, *id, &code), CutLevel::AtEntry, Some(at.clone())).ok()?;
        let [mut block] = <[Block; 1]>::try_from(lifted).ok()?;
        nest::nest(&mut block);
        let mut passed = Vec::new();
        for (index, (&parameter, argument)) in block.parameters.iter().zip(arguments).enumerate() {
            if is_written(index) {
                substitute(&mut block.tree, parameter, argument);
            } else {
                passed.push(Goal::Unify(Term::Var(parameter), argument.clone()));
            }
        }
        Some(block.tree.after(passed))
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
}

fn substitute(tree: &mut Tree, var: Var, value: &Term) {
    fn replace(term: &mut Term, var: Var, value: &Term) {
        match term {
            Term::Var(other) if *other == var => *term = value.clone(),
            Term::Compound(_, arguments) => arguments.iter_mut().for_each(|argument| replace(argument, var, value)),
            _ => {}
        }
    }
    tree.goals.iter_mut().for_each(|goal| goal.each_term_mut(&mut |term| replace(term, var, value)));
    tree.end.each_term_mut(&mut |term| replace(term, var, value));
    tree.branches.iter_mut().for_each(|branch| substitute(branch, var, value));
}
