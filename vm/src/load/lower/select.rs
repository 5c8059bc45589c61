//! Chooses how to try alternatives, so that few calls push a choice point.
//!
//! In order of preference: switch on a variable that the alternatives match with different keys; decide a test that
//! excludes some; run an alternative up to its cut as a guard; and only then push a choice point, behind quick tests.
//! Each alternative is simplified anew for what each branch knows, within an allowance on the growth of the code.

use super::knowledge::State;
use super::simplify::{Simplifier, unification_runs};
use super::tree::{Block, End, Goal, Term, Test, Tree, Var};
use crate::ir::Known;
use crate::store::UNPOLLED_CELLS;
use crate::store::{Cell, Functor};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// How far into an alternative its keys, tests and cut are looked for.
const LONGEST_PREFIX: usize = 32;
/// More alternatives than this get switches and choice points only.
const MOST_GUARDED: usize = 32;
const MOST_NESTING: usize = 120;
/// A switch on a key that all alternatives have only saves matching it again, so a path has few.
const MOST_SHARED_SWITCHES: usize = 4;
const FEW_ALTERNATIVES: usize = 4;
const WIDEST_KEY: usize = 64;

/// What an alternative does before it first has an effect that backtracking would not undo.
struct Prefix<'t> {
    tree: &'t Tree,
    /// What is left of those goals.
    goals: Vec<Goal>,
    /// How many of the tree's goals they were.
    length: usize,
    /// The next goal cuts the other alternatives.
    commits: bool,
    fails: bool,
}

impl Prefix<'_> {
    /// The goals that an alternative is sure to reach without raising an error, and the first that might.
    fn safe_goals(&self) -> &[Goal] {
        &self.goals[..self.goals.iter().position(Goal::may_raise).map_or(self.goals.len(), |index| index + 1)]
    }

    /// The variables that it matches with terms that have keys, and those terms.
    fn patterns(&self) -> impl Iterator<Item = (Var, &Term)> {
        self.safe_goals().iter().filter_map(|goal| match goal {
            Goal::Bind(_, _, Term::Compound(functor, _)) if functor.arity() > WIDEST_KEY => None,
            Goal::Bind(var, Known::Nothing, term) => term.key().map(|_| (*var, term)),
            _ => None,
        })
    }

    fn keys(&self) -> impl Iterator<Item = (Var, Cell)> {
        self.patterns().filter_map(|(var, term)| Some((var, term.key()?)))
    }

    fn key_of(&self, subject: Var) -> Option<Cell> {
        self.keys().find(|&(var, _)| var == subject).map(|(_, key)| key)
    }
}

pub struct Selector<'a> {
    pub simplifier: Simplifier<'a>,
    /// The size that copies of alternatives may still add.
    allowance: usize,
    /// The variables that the path has switched on.
    switched: Vec<Var>,
    /// How many of those were unbound.
    unbound: usize,
    /// The path is the rare one on which a comparison was in doubt.
    is_cold: bool,
    has_soft_cut: bool,
    /// The variables from this one on are parts of what a switch has found bound, and so likely bound too.
    first_part: usize,
    nesting: usize,
}

fn has_soft_cut(tree: &Tree) -> bool {
    tree.goals.iter().any(|goal| matches!(goal, Goal::SoftCut(..))) || tree.branches.iter().any(has_soft_cut)
}

pub fn select(simplifier: Simplifier, blocks: &mut [Block]) {
    let has_soft_cut = blocks.iter().any(|block| has_soft_cut(&block.tree));
    let first_part = simplifier.vars.count();
    let mut selector = Selector {
        simplifier,
        allowance: 400,
        switched: Vec::new(),
        unbound: 0,
        is_cold: false,
        has_soft_cut,
        first_part,
        nesting: 0,
    };
    for block in blocks {
        selector.allowance += 2 * block.tree.size();
        block.tree = selector.in_branch(|selector| {
            block.parameters.iter().for_each(|&parameter| selector.simplifier.known.set(parameter, State::Present));
            selector.tree(&block.tree, 0)
        });
    }
}

impl Selector<'_> {
    /// Runs `explore`, and forgets what it learnt.
    fn in_branch<T>(&mut self, explore: impl FnOnce(&mut Self) -> T) -> T {
        let (fork, switched) = (self.simplifier.known.fork(), self.switched.len());
        let (unbound, is_cold) = (self.unbound, self.is_cold);
        self.nesting += 1;
        let result = explore(self);
        self.nesting -= 1;
        self.simplifier.known.return_to(fork);
        self.switched.truncate(switched);
        (self.unbound, self.is_cold) = (unbound, is_cold);
        result
    }

    /// The same, behind a choice point of this path's own.
    fn in_choice<T>(&mut self, explore: impl FnOnce(&mut Self) -> T) -> T {
        self.in_branch(|selector| {
            selector.simplifier.known.now.depth += 1;
            explore(selector)
        })
    }

    /// Simplifies a tree from its goal number `start`.
    fn tree(&mut self, tree: &Tree, start: usize) -> Tree {
        let mut goals = Vec::new();
        if !self.simplifier.goals(&tree.goals[start..], &mut goals) {
            return Tree::leaf(goals, End::Fail);
        }
        let end = match &tree.end {
            End::Or => return self.alternatives(&tree.branches.iter().collect::<Vec<_>>()).after(goals),
            End::Catch { flag, ball, .. } => {
                self.simplifier.known.set(*flag, State::Present);
                let region = self.in_choice(|selector| selector.tree(&tree.branches[0], 0));
                self.simplifier.known.set(*ball, State::Present);
                let handler = self.tree(&tree.branches[1], 0);
                return Tree::fork(tree.end.clone(), vec![region, handler]).after(goals);
            }
            End::Proceed => {
                // Only a call that was written last gives up its frame: backtraces and runaway recursion rely on that.
                let is_last = matches!(tree.goals.last(), Some(Goal::Call(..)));
                let last = goals.pop_if(|goal| is_last && matches!(goal, Goal::Call(..)));
                if let Some(Goal::Call(callee, arguments, _)) = last {
                    End::Execute(callee, arguments)
                } else {
                    End::Proceed
                }
            }
            End::Jump(block, arguments) => End::Jump(*block, self.simplifier.operands(arguments, &mut goals)),
            End::Throw(ball, at) => End::Throw(self.simplifier.variable(ball, &mut goals), at.clone()),
            other => other.clone(),
        };
        Tree::leaf(goals, end)
    }

    /// Simplifies the prefix of an alternative, and keeps what that teaches.
    fn run_prefix<'t>(&mut self, tree: &'t Tree) -> Prefix<'t> {
        let mut prefix = Prefix { tree, goals: Vec::new(), length: 0, commits: false, fails: false };
        let mut cells = 0;
        for run in unification_runs(&tree.goals[..tree.goals.len().min(LONGEST_PREFIX)]) {
            // A guard cannot poll, and a large number made inside it may use up whatever room there was.
            run.iter().for_each(|goal| goal.each_term(&mut |term| cells += term.cells()));
            if cells > UNPOLLED_CELLS {
                break;
            }
            let goal = &run[0];
            match goal {
                Goal::Unify(..) | Goal::Eval(..) | Goal::Test(_) | Goal::Step => {}
                Goal::Builtin(..) if !self.simplifier.primitives(goal).is_empty() => {}
                // Any level that exists already is at or below the choice point that would be pushed here.
                Goal::Cut(level, _) => {
                    let Term::Var(level) = *self.simplifier.shallow(level) else { break };
                    prefix.commits = !self.simplifier.known.is_absent(level);
                    break;
                }
                _ => break,
            }
            prefix.length += run.len();
            if !self.simplifier.goals(run, &mut prefix.goals) {
                prefix.fails = true;
                break;
            }
        }
        prefix.fails |= prefix.length == tree.goals.len() && matches!(tree.end, End::Fail);
        prefix
    }

    /// The prefixes of the alternatives that might do anything.
    fn viable<'t>(&mut self, alternatives: &[&'t Tree]) -> Vec<Prefix<'t>> {
        let prefixes = alternatives.iter().map(|tree| self.in_branch(|selector| selector.run_prefix(tree)));
        prefixes.filter(|prefix| !prefix.fails || prefix.goals.iter().any(Goal::may_raise)).collect()
    }

    fn alternatives(&mut self, alternatives: &[&Tree]) -> Tree {
        // A soft cut needs the very choice point whose level an alternative starts by taking.
        let is_named = |tree: &&Tree| self.has_soft_cut && matches!(tree.goals.first(), Some(Goal::Mark(..)));
        if let [only] = alternatives {
            return self.tree(only, 0);
        }
        if !self.simplifier.context.options.optimise || self.nesting > MOST_NESTING || alternatives.iter().any(is_named)
        {
            let arms = alternatives.iter().map(|&tree| (Vec::new(), vec![tree]));
            return self.choice(arms.collect());
        }
        let prefixes = self.viable(alternatives);
        match &prefixes[..] {
            [] => return Tree::default(),
            [only] => return self.tree(only.tree, 0),
            [first, ..] if first.commits && first.goals.iter().all(Goal::cannot_fail) => {
                return self.tree(first.tree, 0);
            }
            _ => {}
        }
        if let Some(tree) = self.switch(&prefixes) {
            return tree;
        }
        let is_small = prefixes.len() <= MOST_GUARDED;
        if is_small && let Some(tree) = self.decide(&prefixes) {
            return tree;
        }
        if is_small && prefixes[0].commits {
            return self.guard(&prefixes);
        }
        let plain = prefixes.iter().position(|prefix| is_small && prefix.commits).unwrap_or(prefixes.len() - 1);
        let mut arms: Vec<_> =
            prefixes[..plain].iter().map(|prefix| (self.quick_tests(prefix), vec![prefix.tree])).collect();
        arms.push((Vec::new(), trees(&prefixes[plain..])));
        self.choice(arms)
    }

    fn choice(&mut self, arms: Vec<(Vec<Test>, Vec<&Tree>)>) -> Tree {
        let (tests, mut groups): (_, Vec<_>) = arms.into_iter().unzip();
        let Some(last) = groups.pop() else { return Tree::default() };
        let mut branches: Vec<Tree> =
            groups.iter().map(|group| self.in_choice(|selector| selector.alternatives(group))).collect();
        branches.push(self.in_branch(|selector| selector.alternatives(&last)));
        Tree::fork(End::Choice(tests), branches)
    }

    fn guard(&mut self, prefixes: &[Prefix]) -> Tree {
        let (length, then) = self.in_branch(|selector| {
            let prefix = selector.run_prefix(prefixes[0].tree);
            (prefix.goals.len(), selector.tree(prefix.tree, prefix.length).after(prefix.goals))
        });
        let otherwise = self.in_branch(|selector| selector.alternatives(&trees(&prefixes[1..])));
        Tree::fork(End::Guard(length), vec![then, otherwise])
    }

    /// The tests of an alternative that mean the same before it starts, each with whether a binding precedes it.
    fn early_tests<'p>(&self, prefix: &'p Prefix) -> impl Iterator<Item = (&'p Test, bool)> {
        let goals = prefix.safe_goals();
        goals.iter().enumerate().filter_map(move |(index, goal)| {
            let Goal::Test(test) = goal else { return None };
            let (mut is_ready, follows_binding) = (true, goals[..index].iter().any(Goal::may_bind));
            goal.each_var(&mut |var| is_ready &= self.exists(var));
            // Numbers that compare without doubt cannot be changed by a binding.
            (is_ready && (!follows_binding || matches!(test, Test::Number(..)))).then_some((test, follows_binding))
        })
    }

    fn exists(&self, var: Var) -> bool {
        !matches!(self.simplifier.known.state(var), State::Absent | State::Level { is_made: false, .. })
    }

    fn quick_tests(&self, prefix: &Prefix) -> Vec<Test> {
        let keys = prefix.keys().filter(|&(var, _)| self.exists(var)).map(|(var, key)| (var, Term::Immediate(key)));
        let values = prefix.safe_goals().iter().filter_map(|goal| match *goal {
            Goal::Bind(var, Known::Nothing, Term::Var(other)) if self.exists(var) && self.exists(other) => {
                Some((var, Term::Var(other)))
            }
            _ => None,
        });
        let key = keys.chain(values).next().map(|(var, other)| Test::MayUnify(Term::Var(var), other));
        key.into_iter().chain(self.early_tests(prefix).map(|(test, _)| test.clone())).take(2).collect()
    }

    fn afford(&mut self, cost: usize) -> bool {
        self.allowance.checked_sub(cost).map(|left| self.allowance = left).is_some()
    }

    fn decide(&mut self, prefixes: &[Prefix]) -> Option<Tree> {
        let (test, follows_binding) = self.early_tests(&prefixes[0]).next().filter(|_| !self.is_cold)?;
        let (all, rest) = (trees(prefixes), trees(&prefixes[1..]));
        let assuming = |selector: &mut Self, holds, alternatives: &[&Tree]| {
            selector.in_branch(|selector| {
                selector.simplifier.known.assume(test, holds);
                selector.alternatives(alternatives)
            })
        };
        // A guard does as well, unless the test can spare it a binding that it would have to undo.
        let helps = if prefixes[0].commits {
            follows_binding
        } else {
            self.in_branch(|selector| {
                selector.simplifier.known.assume(test, true);
                selector.viable(&rest).len() < rest.len()
            })
        };
        if !helps || !self.afford(size(prefixes) + size(&prefixes[1..]) / 2) {
            return None;
        }
        let mut branches = vec![assuming(self, true, &all), assuming(self, false, &rest)];
        if matches!(test, Test::Number(..)) {
            branches.push(self.in_branch(|selector| {
                selector.is_cold = true;
                selector.alternatives(&all)
            }));
        }
        Some(Tree::fork(End::Decide(test.clone()), branches))
    }

    /// The earliest variable whose patterns tell alternatives apart; or else one that all have a key for.
    fn subject(&self, prefixes: &[Prefix]) -> Option<Var> {
        let mut candidates = IndexMap::<Var, (&Term, usize, bool), FxBuildHasher>::default();
        for (var, pattern) in prefixes
            .iter()
            .flat_map(Prefix::patterns)
            .filter(|(var, _)| self.exists(*var) && !self.switched.contains(var))
        {
            let (first, count, differs) = candidates.entry(var).or_insert((pattern, 0, false));
            (*count, *differs) = (*count + 1, *differs || first.clashes_with(pattern));
        }
        // A key in the last alternative alone can spare the one before it a choice point.
        let ends_keyed = |var| matches!(prefixes, [.., before, last] if !before.commits && last.key_of(var).is_some());
        // Each mode that a path has met already makes it rarer, and more code for it less worthwhile.
        let shares_work =
            |count| count >= prefixes.len() && self.unbound == 0 && self.switched.len() < MOST_SHARED_SWITCHES;
        let may_exclude = self.unbound < 2 || prefixes.len() > FEW_ALTERNATIVES;
        let useful = (candidates.into_iter()).filter(|&(var, (_, count, differs))| {
            shares_work(count) || (may_exclude && (differs || (count < prefixes.len() && ends_keyed(var))))
        });
        useful.min_by_key(|&(var, (_, _, differs))| (!differs, var.index() < self.first_part, var)).map(|(var, _)| var)
    }

    fn switch(&mut self, prefixes: &[Prefix]) -> Option<Tree> {
        let subject = self.subject(prefixes).filter(|_| !self.is_cold)?;
        let (mut cases, mut unkeyed) = (IndexMap::<Cell, Vec<usize>, FxBuildHasher>::default(), Vec::new());
        for (index, prefix) in prefixes.iter().enumerate() {
            prefix.key_of(subject).map_or(&mut unkeyed, |key| cases.entry(key).or_default()).push(index);
        }
        let copied =
            unkeyed.iter().map(|&index| prefixes[index].tree.size()).sum::<usize>().saturating_mul(cases.len());
        if !self.afford(size(prefixes).saturating_add(copied)) {
            // Each run of keyed alternatives can still have a switch of its own.
            let runs = prefixes.chunk_by(|one, next| one.key_of(subject).is_some() == next.key_of(subject).is_some());
            let is_worthwhile = !unkeyed.is_empty() && prefixes.len() > 4 * unkeyed.len();
            return is_worthwhile.then(|| self.choice(runs.map(|run| (Vec::new(), trees(run))).collect()));
        }
        let mut case = |learn: &mut dyn FnMut(&mut Simplifier) -> Option<Goal>, members: &[usize], is_unbound: bool| {
            self.in_branch(|selector| {
                selector.switched.push(subject);
                selector.unbound += usize::from(is_unbound);
                let opening = learn(&mut selector.simplifier);
                let members: Vec<&Tree> = members.iter().map(|&index| prefixes[index].tree).collect();
                selector.alternatives(&members).after(opening.into_iter().collect())
            })
        };
        let unbound = &mut |simplifier: &mut Simplifier| {
            simplifier.known.set(subject, State::Unbound(simplifier.known.now.unbound));
            None
        };
        // The likelier branches go first, while the allowance lasts.
        let mut branches = vec![Tree::default(), Tree::default()];
        for (&key, members) in &mut cases {
            members.extend(&unkeyed);
            members.sort_unstable();
            branches.push(case(&mut |simplifier| simplifier.learn_key(subject, key), members, false));
        }
        branches[1] = case(&mut |_| None, &unkeyed, false);
        branches[0] = case(unbound, &(0..prefixes.len()).collect::<Vec<_>>(), true);
        Some(Tree::fork(End::Switch(subject, cases.into_keys().collect()), branches))
    }
}

impl Simplifier<'_> {
    /// Notes that `subject` has `key`. For a compound, returns the goal that loads its arguments.
    fn learn_key(&mut self, subject: Var, key: Cell) -> Option<Goal> {
        let Some(functor) = Functor::of_key(key) else {
            self.known.set(subject, State::Alias(Term::Immediate(key)));
            return None;
        };
        let parts: Vec<Var> = (0..functor.arity()).map(|_| self.vars.fresh()).collect();
        parts.iter().for_each(|&part| self.known.set(part, State::Present));
        let pattern = Term::Compound(functor, parts.iter().copied().map(Term::Var).collect());
        self.known.set(subject, State::Opened(functor, parts, self.known.now.unassigned));
        Some(Goal::Bind(subject, Known::Matching, pattern))
    }
}

fn trees<'t>(prefixes: &[Prefix<'t>]) -> Vec<&'t Tree> {
    prefixes.iter().map(|prefix| prefix.tree).collect()
}

fn size(prefixes: &[Prefix]) -> usize {
    prefixes.iter().map(|prefix| prefix.tree.size()).sum()
}
