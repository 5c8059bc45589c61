//! From instructions to trees, by running them on terms in place of values.
//!
//! The verifier's rules make this exact: a register is set before it is read, and a slot that backtracking could
//! read again is never overwritten. So frames and moves mean nothing here, and vanish.

use super::chains::{Chains, each_successor};
use super::tree::{At, Block, Blocks, End, Expr, Goal, Term, Test, Tree, Var, Vars};
use super::{Context, calls};
use crate::arith::Function;
use crate::load::Image;
use crate::load::room::operands_of;
use crate::store::Result;
use crate::store::{Cell, Functor, Number, Origin};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wam_object::instr::{self, Instr, Label, Target, TermType, Value, X};
use wam_object::verify::VerifiedCode;
use wam_object::{Constant, ConstantId, Predicate, PredicateId};

/// Deeper branches become blocks, which bounds the recursion of every later phase.
const MOST_NESTING: usize = 40;
/// Straight code this short is copied to each way into it, instead of becoming a block.
const SHORT_TAIL: usize = 16;

/// Where `neck_cut` goes back to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CutLevel {
    AtEntry,
    /// The caller passes it after the arguments.
    Passed,
}

/// What one path knows.
#[derive(Default)]
struct Path {
    registers: FxHashMap<instr::Var, Term>,
    /// The flags of the open catch regions, outermost first.
    catches: Vec<Term>,
    cut_level: Option<Term>,
    nesting: usize,
    goals: Vec<Goal>,
    /// The structure whose arguments are being read: its term, its functor, and those so far.
    open: Option<(Term, Functor, Vec<Term>)>,
}

struct Lifter<'a> {
    context: Context<'a>,
    vars: &'a mut Vars,
    image: &'a Image,
    row: &'a Predicate,
    code: &'a VerifiedCode,
    chains: Chains<'a>,
    ways_in: Vec<u32>,
    block_indexes: FxHashMap<Label, usize>,
    block_starts: Vec<Label>,
    origin: At,
}

/// `caller` is the call that the result will replace, if any.
pub fn lift(
    context: Context,
    vars: &mut Vars,
    (image, id, code): (&Image, PredicateId, &VerifiedCode),
    cut_level: CutLevel,
    caller: Option<At>,
) -> Result<Blocks> {
    let row = &image.tables[id];
    let (module, predicate) = (image.atom(row.module), image.functor(row.functor));
    let origin = Rc::new(Origin { module, predicate, place: None, caller });
    let chains = Chains::new(image, code, context.options.optimise);
    let ways_in = count_ways_in(code, &chains);
    let (block_indexes, block_starts) = Default::default();
    let mut lifter = Lifter { context, vars, image, row, code, chains, ways_in, block_indexes, block_starts, origin };
    let mut blocks = vec![lifter.entry(predicate.arity(), cut_level)];
    while let Some(&start) = lifter.block_starts.get(blocks.len() - 1) {
        lifter.context.room.check()?;
        blocks.push(lifter.block(start));
    }
    lifter.context.room.check().map(|()| blocks)
}

fn count_ways_in(code: &VerifiedCode, chains: &Chains) -> Vec<u32> {
    let mut ways_in = vec![0; code.instrs().len()];
    let mut pending = vec![Label(0)];
    while let Some(here) = pending.pop() {
        ways_in[here.0 as usize] += 1;
        match ways_in[here.0 as usize] {
            1 if chains.is_chain(here) => pending.extend(chains.alternatives(here)),
            1 => each_successor(&code.instrs()[here.0 as usize], here, |next| pending.push(next)),
            _ => {}
        }
    }
    ways_in
}

impl Path {
    fn get(&self, var: impl Into<instr::Var>) -> Term {
        self.registers[&var.into()].clone()
    }

    fn set(&mut self, var: impl Into<instr::Var>, term: Term) {
        self.registers.insert(var.into(), term);
    }

    fn arguments(&self, arity: usize) -> Vec<Term> {
        (0..arity).map(|index| self.get(X(index as u16))).collect()
    }

    fn open(&mut self, subject: Term, functor: Functor) {
        self.open = Some((subject, functor, Vec::new()));
        self.close_if_complete();
    }

    fn add_argument(&mut self, term: Term) {
        self.open.iter_mut().for_each(|(_, _, arguments)| arguments.push(term.clone()));
        self.close_if_complete();
    }

    fn close_if_complete(&mut self) {
        if let Some((subject, functor, arguments)) = self.open.take_if(|(_, functor, all)| all.len() == functor.arity())
        {
            self.goals.push(Goal::Unify(subject, Term::compound(functor, arguments)));
        }
    }
}

impl Lifter<'_> {
    fn fresh(&mut self) -> Term {
        Term::Var(self.vars.fresh())
    }

    fn uses_cut_level(&self) -> bool {
        self.code.instrs().iter().any(|instr| matches!(instr, Instr::NeckCut | Instr::GetLevel { .. }))
    }

    fn start_path(&self) -> Path {
        Path { goals: self.context.options.count_steps.then_some(Goal::Step).into_iter().collect(), ..Path::default() }
    }

    fn entry(&mut self, arity: usize, cut_level: CutLevel) -> Block {
        let mut parameters: Vec<Var> = (0..arity).map(|_| self.vars.fresh()).collect();
        let mut path = self.start_path();
        (0..).zip(&parameters).for_each(|(index, &parameter)| path.set(X(index), Term::Var(parameter)));
        let level = self.vars.fresh();
        path.cut_level = self.uses_cut_level().then_some(Term::Var(level));
        match cut_level {
            CutLevel::Passed => parameters.push(level),
            CutLevel::AtEntry => path.goals.extend(path.cut_level.as_ref().map(|_| Goal::Mark(level, 0))),
        }
        Block { parameters, tree: self.follow(Label(0), path, false) }
    }

    /// A block's parameters are the live registers, the flags of the open regions, and the cut level.
    fn block(&mut self, start: Label) -> Block {
        let (mut parameters, mut path) = (Vec::new(), self.start_path());
        let mut parameter = || {
            parameters.push(self.vars.fresh());
            Term::Var(parameters[parameters.len() - 1])
        };
        path.registers = self.code.live_at(start).map(|var| (var, parameter())).collect();
        path.catches = (0..self.code.catch_depth(start)).map(|_| parameter()).collect();
        path.cut_level = Some(parameter());
        Block { parameters, tree: self.follow(start, path, true) }
    }

    fn jump(&mut self, target: Label, path: Path) -> Tree {
        let index = *self.block_indexes.entry(target).or_insert_with(|| {
            self.block_starts.push(target);
            self.block_starts.len()
        });
        let live = self.code.live_at(target).map(|var| path.get(var));
        let level = path.cut_level.clone().unwrap_or(Term::Immediate(Cell::NIL));
        let arguments: Vec<_> = live.chain(path.catches.iter().cloned()).chain([level]).collect();
        self.context.room.take_operands(arguments.len());
        Tree::leaf(path.goals, End::Jump(index, arguments))
    }

    fn is_short_tail(&self, start: Label) -> bool {
        for (here, instr) in (start.0..).map(Label).zip(&self.code.instrs()[start.0 as usize..]).take(SHORT_TAIL) {
            if instr.is_switch() {
                return false;
            }
            let (mut successors, mut is_straight) = (0, true);
            each_successor(instr, here, |next| {
                (successors, is_straight) = (successors + 1, is_straight && next.0 == here.0 + 1)
            });
            if successors != 1 || !is_straight {
                return successors == 0;
            }
        }
        false
    }

    /// The path that goes on at `target`, with nothing done yet.
    fn fork(&self, target: Label, path: &Path) -> Path {
        let known = self.code.live_at(target).filter_map(|var| Some((var, path.registers.get(&var)?.clone())));
        let (catches, cut_level) = (path.catches.clone(), path.cut_level.clone());
        Path { registers: known.collect(), catches, cut_level, nesting: path.nesting + 1, ..Path::default() }
    }

    fn branch(&mut self, target: Target, path: &Path) -> Tree {
        match target {
            Target::Label(label) if self.context.room.check().is_ok() => {
                self.follow(label, self.fork(label, path), false)
            }
            _ => Tree::default(),
        }
    }

    /// The tree for the code from `here` on. `is_block` says that a block starts there and is being made.
    fn follow(&mut self, mut here: Label, mut path: Path, mut is_block: bool) -> Tree {
        loop {
            let is_shared = self.ways_in[here.0 as usize] > 1 && !self.is_short_tail(here);
            if !std::mem::take(&mut is_block) && (is_shared || path.nesting > MOST_NESTING) {
                return self.jump(here, path);
            }
            if self.chains.is_chain(here) {
                let starts = self.chains.alternatives(here);
                let alternatives = starts.into_iter().map(|start| self.branch(Target::Label(start), &path)).collect();
                return Tree::fork(End::Or, alternatives).after(path.goals);
            }
            let instr = &self.code.instrs()[here.0 as usize];
            if !self.context.room.take_operands(operands_of(instr, &self.image.tables)) {
                return Tree::default();
            }
            if let Instr::Jump { label } = instr {
                here = *label;
                continue;
            }
            if !self.unification(instr, &mut path)
                && let Some(tree) = self.control(instr, here, &mut path)
            {
                return tree.after(path.goals);
            }
            here = Label(here.0 + 1);
        }
    }

    fn at(&mut self, here: Label) -> At {
        let place = self.row.code.as_ref().and_then(|code| code.place_of(here.0)).map(|place| self.image.place(place));
        if self.origin.place != place {
            self.origin = Rc::new(Origin { place, ..Origin::clone(&self.origin) });
        }
        self.origin.clone()
    }

    fn constant(&mut self, id: ConstantId, goals: &mut Vec<Goal>) -> Term {
        let number = match (self.image.immediate(id), &self.image.tables[id]) {
            (None, Constant::Integer(value)) => value.clone().into(),
            (None, Constant::Float(value)) => Number::Float(value.0),
            (cell, _) => return Term::Immediate(cell.unwrap_or(Cell::NIL)),
        };
        let var = self.vars.fresh();
        goals.push(Goal::Eval(var, Expr::Number(number), self.origin.clone()));
        Term::Var(var)
    }

    fn input(&mut self, value: Value, path: &mut Path) -> Term {
        match value {
            Value::Var(var) => path.get(var),
            Value::Constant(id) => self.constant(id, &mut path.goals),
        }
    }

    fn inputs(&mut self, values: &[Value], path: &mut Path) -> Vec<Term> {
        values.iter().map(|&value| self.input(value, path)).collect()
    }

    fn fresh_in(&mut self, var: impl Into<instr::Var>, path: &mut Path) -> Term {
        let term = self.fresh();
        path.set(var, term.clone());
        term
    }

    /// Runs a get, put, set or unify instruction. Returns whether it was one.
    fn unification(&mut self, instr: &Instr, path: &mut Path) -> bool {
        use Instr::*;
        let functor = match *instr {
            GetStructure { functor, .. } | PutStructure { functor, .. } | UnifyStructure { functor } => {
                self.image.functor(functor)
            }
            _ => Functor::LIST,
        };
        match *instr {
            GetVariable { var, arg } => path.set(var, path.get(arg)),
            GetValue { var, arg } => path.goals.push(Goal::Unify(path.get(arg), path.get(var))),
            GetConstant { constant, arg } => {
                let constant = self.constant(constant, &mut path.goals);
                path.goals.push(Goal::Unify(path.get(arg), constant));
            }
            GetStructure { arg, .. } | GetList { arg } => path.open(path.get(arg), functor),
            PutVariable { var, arg } => {
                let term = self.fresh_in(var, path);
                path.set(arg, term);
            }
            PutValue { var, arg } | PutUnsafeValue { var, arg } => path.set(arg, path.get(var)),
            PutConstant { constant, arg } => {
                let constant = self.constant(constant, &mut path.goals);
                path.set(arg, constant);
            }
            PutStructure { arg, .. } | PutList { arg } => {
                let subject = self.fresh_in(arg, path);
                path.open(subject, functor);
            }
            SetVariable { var } | UnifyVariable { var } => {
                let term = self.fresh_in(var, path);
                path.add_argument(term);
            }
            SetValue { var } | SetLocalValue { var } | UnifyValue { var } | UnifyLocalValue { var } => {
                path.add_argument(path.get(var))
            }
            SetConstant { constant } | UnifyConstant { constant } => {
                let constant = self.constant(constant, &mut path.goals);
                path.add_argument(constant);
            }
            SetVoid { count } | UnifyVoid { count } => (0..count).for_each(|_| path.add_argument(self.fresh())),
            UnifyStructure { .. } | UnifyList => {
                let inner = self.fresh();
                path.add_argument(inner.clone());
                path.open(inner, functor);
            }
            _ => return false,
        }
        true
    }

    fn call(&mut self, callee: PredicateId, arguments: Vec<Term>, at: At, path: &mut Path) {
        match self.image.predicate(callee) {
            Some(callee) => calls::call(self.context, self.vars, callee, arguments, at, &mut path.goals),
            None => path.goals.push(calls::failure()),
        }
    }

    fn call_system(&mut self, name: &str, argument: Term, at: At, path: &mut Path) {
        calls::call_system(self.context, self.vars, name, vec![argument], at, &mut path.goals);
    }

    fn compute(&mut self, result: instr::Var, expr: Expr, at: At, path: &mut Path) {
        let var = self.vars.fresh();
        path.goals.push(Goal::Eval(var, expr, at));
        path.set(result, Term::Var(var));
    }

    /// Runs any other instruction. Returns the rest of the tree, if the instruction settles it.
    fn control(&mut self, instr: &Instr, here: Label, path: &mut Path) -> Option<Tree> {
        use Instr::*;
        let at = self.at(here);
        let image = self.image;
        let arity = |callee: PredicateId| image.functor(image.tables[callee].functor).arity();
        let cut_level = path.cut_level.clone().unwrap_or(Term::Immediate(Cell::NIL));
        match *instr {
            Call { callee, .. } | CallBuiltin { callee } => self.call(callee, path.arguments(arity(callee)), at, path),
            Invoke { callee, ref arguments } => {
                let arguments = self.inputs(arguments, path);
                self.call(callee, arguments, at, path);
            }
            Execute { callee } => {
                self.call(callee, path.arguments(arity(callee)), at, path);
                return Some(Tree::leaf(Vec::new(), End::Proceed));
            }
            Proceed => {
                let follows_call = matches!(path.goals.last(), None | Some(Goal::Call(..)));
                return Some(Tree::leaf(follows_call.then(calls::success).into_iter().collect(), End::Proceed));
            }
            Fail => return Some(Tree::default()),
            Halt => {
                self.call_system("halt", Term::Immediate(Cell::int(0)), at, path);
                return Some(Tree::default());
            }
            NeckCut => path.goals.push(Goal::Cut(cut_level, at)),
            GetLevel { level } => path.set(level, cut_level),
            GetChoice { level } => {
                let var = self.vars.fresh();
                path.goals.push(Goal::Mark(var, 0));
                path.set(level, Term::Var(var));
            }
            Cut { level } => path.goals.push(Goal::Cut(path.get(level), at)),
            SoftCut { level } => path.goals.push(Goal::SoftCut(path.get(level), at)),
            CatchSetup { handler, catcher } => return Some(self.catch(here, handler, catcher, at, path)),
            CatchCleanup => path.goals.extend(path.catches.pop().map(Goal::LeaveCatch)),
            Throw => return Some(Tree::leaf(Vec::new(), End::Throw(path.get(X(0)), at))),
            Eval { result, expression } => {
                let expr = Expr::Value(self.input(expression, path));
                self.compute(result, expr, at, path);
            }
            Add { result, left, right } | Sub { result, left, right } | Mul { result, left, right } => {
                let function = match instr {
                    Add { .. } => Function::Add,
                    Sub { .. } => Function::Sub,
                    _ => Function::Mul,
                };
                let operands = self.inputs(&[left, right], path).into_iter().map(Expr::Value).collect();
                self.compute(result, Expr::Apply(function, operands), at, path);
            }
            Compute { result, function, ref arguments } => {
                let (functor, operands) = (image.functor(function), self.inputs(arguments, path));
                let expr = match Function::of(functor) {
                    Some(function) => Expr::Apply(function, operands.into_iter().map(Expr::Value).collect()),
                    None => Expr::Value(Term::compound(functor, operands)),
                };
                self.compute(result, expr, at, path);
            }
            TestNumber { relation, left, right, otherwise } => {
                let (left, right) = (Expr::Value(self.input(left, path)), Expr::Value(self.input(right, path)));
                return self.test(Test::Number(relation, left, right, at), here, otherwise, path);
            }
            TestOrder { relation, left, right, otherwise } => {
                let (left, right) = (self.input(left, path), self.input(right, path));
                return self.test(Test::Order(relation, left, right), here, otherwise, path);
            }
            TestType { class, term, otherwise } => {
                return self.test(Test::Type(class, path.get(term)), here, otherwise, path);
            }
            SwitchOnTerm { .. } | SwitchOnType { .. } | SwitchOnConstant { .. } | SwitchOnStructure { .. } => {
                return Some(self.switch(instr, at, path));
            }
            ShowGoal { functor } => {
                let functor = image.functor(functor);
                self.call_system("$show", Term::compound(functor, path.arguments(functor.arity())), at, path);
            }
            ShowTerm { term } => self.call_system("$show", path.get(term), at, path),
            _ => {}
        }
        None
    }

    fn test(&mut self, test: Test, here: Label, otherwise: Target, path: &mut Path) -> Option<Tree> {
        if otherwise == Target::Fail {
            path.goals.push(Goal::Test(test));
            return None;
        }
        let at = self.at(here);
        let (then, otherwise) = (self.branch(Target::Label(Label(here.0 + 1)), path), self.branch(otherwise, path));
        Some(Tree::first_of(self.vars, vec![(vec![Goal::Test(test)], then)], otherwise, &at))
    }

    fn catch(&mut self, here: Label, handler: Label, catcher: Option<instr::Var>, at: At, path: &Path) -> Tree {
        let (flag, ball, next) = (self.vars.fresh(), self.vars.fresh(), Label(here.0 + 1));
        let (mut inside, mut caught) = (self.fork(next, path), self.fork(handler, path));
        inside.catches.push(Term::Var(flag));
        caught.set(X(0), Term::Var(ball));
        caught.goals.push(Goal::DropBall);
        let (region, mut handler) = (self.follow(next, inside, false), self.follow(handler, caught, false));
        if let Some(catcher) = catcher {
            let accepts = vec![Goal::Unify(Term::Var(ball), path.get(catcher))];
            handler = Tree::first_of(self.vars, vec![(accepts, handler)], Tree::leaf(Vec::new(), End::Rethrow), &at);
        }
        Tree::fork(End::Catch { flag, ball, at }, vec![region, handler])
    }

    /// A switch that matters, as a series of tests.
    fn switch(&mut self, instr: &Instr, at: At, path: &Path) -> Tree {
        let subject = path.get(X(0));
        let is = |class| vec![Goal::Test(Test::Type(class, subject.clone()))];
        let has_functor = |vars: &mut Vars, functor: Functor| {
            let pattern = Term::compound(functor, (0..functor.arity()).map(|_| Term::Var(vars.fresh())).collect());
            [is(TermType::Nonvar), vec![Goal::Unify(subject.clone(), pattern)]].concat()
        };
        let (cases, default) = match *instr {
            Instr::SwitchOnTerm { variable, constant, list, structure } => {
                let is_list = has_functor(self.vars, Functor::LIST);
                (vec![(is(TermType::Var), variable), (is(TermType::Atomic), constant), (is_list, list)], structure)
            }
            Instr::SwitchOnType { variable, atom, integer, float, list, structure } => {
                let simple = [
                    (TermType::Var, variable),
                    (TermType::Atom, atom),
                    (TermType::Integer, integer),
                    (TermType::Float, float),
                ];
                let simple = simple.map(|(class, target)| (is(class), target));
                (simple.into_iter().chain([(has_functor(self.vars, Functor::LIST), list)]).collect(), structure)
            }
            Instr::SwitchOnConstant { ref cases, default } => {
                let case = |&(id, target)| {
                    let mut goals = is(TermType::Nonvar);
                    let constant = self.constant(id, &mut goals);
                    goals.push(Goal::Unify(subject.clone(), constant));
                    (goals, target)
                };
                (cases.iter().map(case).collect(), default)
            }
            Instr::SwitchOnStructure { ref cases, default } => (
                cases.iter().map(|&(id, target)| (has_functor(self.vars, self.image.functor(id)), target)).collect(),
                default,
            ),
            _ => (Vec::new(), Target::Fail),
        };
        let cases = cases.into_iter().map(|(goals, target)| (goals, self.branch(target, path))).collect();
        let default = self.branch(default, path);
        Tree::first_of(self.vars, cases, default, &at)
    }
}
