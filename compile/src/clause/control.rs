//! Walks a body: calls, cuts, and the control constructs, which all become branches within the clause.

use super::branch::{Fork, Resume};
use super::emitter::Emitter;
use super::inline::Test;
use super::step::Arg;
use super::tree::Node;
use crate::shape;
use wam_object::AtomId;
use wam_object::instr::Opcode;
use wam_object::limits::MAX_CATCH_DEPTH;
use wam_syntax::{Term, VarId};

/// What a goal's surroundings decide about it.
#[derive(Clone, Copy)]
struct Context {
    module: AtomId,
    /// Holds the level that `!` cuts to.
    barrier: VarId,
    /// Nothing follows the goal, so it returns to the clause's caller by itself.
    last: bool,
    /// The catch regions that are open around it.
    regions: u32,
}

impl Context {
    fn followed(self) -> Context {
        Context { last: false, ..self }
    }
}

/// What is left to do, on a stack of our own since bodies can be of any depth.
enum Task {
    Goal(Node, Context),
    /// A goal that acts as `call/1` does: its cuts stay inside it, and it is checked when it runs.
    Called(Node, Context),
    Unify(Node, Node),
    /// `cut` or `soft_cut`, to the level in a variable.
    Commit(Opcode, VarId),
    Emit(Opcode),
    SecondArm,
    Join,
}

/// An arm of a conditional.
#[derive(Clone, Copy)]
enum Arm {
    Goal(Node),
    True,
    Fail,
}

struct Walk<'e, 'a> {
    out: &'e mut Emitter<'a>,
    tasks: Vec<Task>,
    forks: Vec<Fork>,
    clause_barrier: VarId,
}

impl Emitter<'_> {
    pub fn body(&mut self, body: Node) {
        let barrier = self.level(Opcode::GetLevel);
        let tasks = vec![Task::Goal(body, Context { module: self.clause.module, barrier, last: true, regions: 0 })];
        Walk { out: self, tasks, forks: Vec::new(), clause_barrier: barrier }.run();
    }

    /// Keeps a cut level in a new variable. The instruction is dropped if nothing cuts to it.
    fn level(&mut self, opcode: Opcode) -> VarId {
        let (var, level) = (self.hidden_variable(), self.produce(opcode, []));
        self.unify_variable(var, level);
        var
    }

    fn commit(&mut self, opcode: Opcode, level: VarId) {
        let level = self.variable(level);
        self.emit(opcode, [Arg::Virtual(level)]);
    }

    fn call(&mut self, module: AtomId, (name, arity): (&str, usize), last: bool) {
        let functor = self.symbols.functor(name, arity);
        let callee = self.symbols.predicate(module, functor, self.place);
        self.emit(if last { Opcode::Execute } else { Opcode::Call }, [Arg::Predicate(callee)]);
        self.start_chunk();
        self.at_neck = false;
    }

    /// Leaves `goal` for `call/1` to make sense of.
    fn meta_call(&mut self, goal: Node, context: Context) {
        self.locate(goal);
        if context.module == self.symbols.home {
            self.load(goal, 0);
        } else {
            let goal = self.build(goal);
            let (colon, module) = (self.symbols.functor(":", 2), self.symbols.atom(context.module));
            self.emit(Opcode::PutStructure, [Arg::Functor(colon), Arg::Argument(0)]);
            self.emit(Opcode::SetConstant, [Arg::Constant(module)]);
            self.emit(Opcode::SetValue, [Arg::Virtual(goal)]);
        }
        self.call(self.symbols.home, ("call", 1), context.last);
    }
}

impl Walk<'_, '_> {
    fn run(mut self) {
        while let Some(task) = self.tasks.pop().filter(|_| !self.out.is_full) {
            match task {
                Task::SecondArm => self.forks.last_mut().into_iter().for_each(|fork| self.out.second_arm(fork)),
                Task::Join => self.forks.pop().into_iter().for_each(|fork| self.out.join(fork)),
                _ if !self.out.reachable => {}
                Task::Goal(goal, context) => self.goal(goal, context),
                Task::Called(goal, context) => {
                    let barrier = self.out.level(Opcode::GetChoice);
                    self.checked(goal, Context { barrier, ..context });
                }
                Task::Unify(left, right) => self.out.unify(left, right),
                Task::Commit(opcode, level) => self.out.commit(opcode, level),
                Task::Emit(opcode) => self.out.emit(opcode, []),
            }
        }
    }

    /// Schedules tasks, in this order, before all others.
    fn then<const N: usize>(&mut self, tasks: [Option<Task>; N]) {
        self.tasks.extend(tasks.into_iter().rev().flatten());
    }

    /// A goal that is an argument of another. If it is no body, that is an error only when it runs.
    fn checked(&mut self, goal: Node, context: Context) {
        let tree = self.out.tree;
        // A condition was checked with the body around it. Checking nested ones again would take quadratic time.
        if tree.follows_connective(goal) || shape::check_body(tree.terms, tree.id(goal)).is_ok() {
            self.tasks.push(Task::Goal(goal, context));
        } else {
            self.out.meta_call(goal, context);
        }
    }

    fn goal(&mut self, goal: Node, context: Context) {
        let tree = self.out.tree;
        let Some(indicator) = tree.indicator(goal) else { return self.out.meta_call(goal, context) };
        if indicator == (",", 2) {
            let (left, right) = tree.operands(goal);
            return self.then([Some(Task::Goal(left, context.followed())), Some(Task::Goal(right, context))]);
        }
        self.out.locate(goal);
        if self.instruction(goal, indicator, context) {
            return self.then([Self::arm(Arm::True, context)]);
        }
        let first = goal.first_argument();
        match indicator {
            (";", 2) => self.disjunction(goal, context),
            ("->", 2) => self.once(first, Arm::Goal(tree.end(first)), context),
            ("*->", 2) => {
                self.then([Some(Task::Called(first, context.followed())), Some(Task::Goal(tree.end(first), context))]);
            }
            ("once", 1) => self.once(first, Arm::True, context),
            ("\\+", 1) => self.conditional(goal, first, [Arm::Fail, Arm::True], context),
            ("\\=", 2) => self.guarded(goal, Task::Unify(first, tree.end(first)), [Arm::Fail, Arm::True], context),
            ("catch", 3) if context.regions < MAX_CATCH_DEPTH => self.catch(goal, context),
            (":", 2) => match tree.term(first) {
                Term::Atom(name) => {
                    let module = self.out.symbols.module(Some(name));
                    self.checked(tree.end(first), Context { module, ..context });
                }
                _ => self.out.meta_call(goal, context),
            },
            _ => {
                tree.arguments(goal).enumerate().for_each(|(number, argument)| self.out.load(argument, number));
                self.out.call(context.module, indicator, context.last);
            }
        }
    }

    /// Compiles `goal` if it is a straight run of instructions.
    fn instruction(&mut self, goal: Node, indicator: (&str, usize), context: Context) -> bool {
        let out = &mut *self.out;
        let first = goal.first_argument();
        match indicator {
            ("true", 0) => {}
            ("fail" | "false", 0) => out.emit(Opcode::Fail, []),
            ("!", 0) if out.at_neck && context.barrier == self.clause_barrier => out.emit(Opcode::NeckCut, []),
            ("!", 0) => out.commit(Opcode::Cut, context.barrier),
            ("=", 2) => out.unify(first, out.tree.end(first)),
            ("is", 2) => out.evaluate(first, out.tree.end(first)),
            ("throw", 1) => {
                out.load(first, 0);
                out.emit(Opcode::Throw, []);
            }
            ("$get_choice", 1) if out.symbols.in_system() => {
                let level = out.produce(Opcode::GetChoice, []);
                out.unify_with(first, level);
            }
            (name @ ("$cut" | "$soft_cut"), 1) if out.symbols.in_system() => {
                let level = out.build(first);
                out.emit(if name == "$cut" { Opcode::Cut } else { Opcode::SoftCut }, [Arg::Virtual(level)]);
            }
            _ => match Test::recognise(out.tree, goal) {
                Some(test) => out.test(test, Arg::Fail),
                None => return false,
            },
        }
        true
    }

    fn arm(arm: Arm, context: Context) -> Option<Task> {
        match arm {
            Arm::Goal(goal) => Some(Task::Goal(goal, context)),
            Arm::True => context.last.then_some(Task::Emit(Opcode::Proceed)),
            Arm::Fail => Some(Task::Emit(Opcode::Fail)),
        }
    }

    /// Opens a branch, and schedules its arms. What is scheduled next starts the first arm.
    fn fork(&mut self, construct: Node, resume: Resume, arms: [Option<Task>; 2]) -> Arg {
        let fork = self.out.fork(construct, resume);
        let alternative = Arg::Mark(fork.alternative);
        self.forks.push(fork);
        let [first, second] = arms;
        self.then([first, Some(Task::SecondArm), second, Some(Task::Join)]);
        alternative
    }

    fn choice(&mut self, construct: Node, arms: [Arm; 2], context: Context) {
        self.out.prepare_branch(construct, context.last);
        let alternative = self.fork(construct, Resume::Backtrack, arms.map(|arm| Self::arm(arm, context)));
        self.out.push_choice(alternative);
    }

    fn disjunction(&mut self, goal: Node, context: Context) {
        let tree = self.out.tree;
        let (left, right) = tree.operands(goal);
        let Some((arrow @ ("->" | "*->"), 2)) = tree.indicator(left) else {
            return self.choice(goal, [Arm::Goal(left), Arm::Goal(right)], context);
        };
        let (condition, then) = tree.operands(left);
        let arms = [Arm::Goal(then), Arm::Goal(right)];
        if arrow == "->" || Test::conjunction(tree, condition).is_some() {
            return self.conditional(goal, condition, arms, context);
        }
        self.choice(goal, arms, context);
        let barrier = self.out.level(Opcode::GetChoice);
        let inside = Context { barrier, ..context.followed() };
        self.then([Some(Task::Goal(condition, inside)), Some(Task::Commit(Opcode::SoftCut, barrier))]);
    }

    fn conditional(&mut self, construct: Node, condition: Node, arms: [Arm; 2], context: Context) {
        let Some(tests) = Test::conjunction(self.out.tree, condition) else {
            return self.guarded(construct, Task::Called(condition, context.followed()), arms, context);
        };
        self.out.prepare_branch(construct, context.last);
        let otherwise = self.fork(construct, Resume::Jump, arms.map(|arm| Self::arm(arm, context)));
        tests.into_iter().for_each(|test| self.out.test(test, otherwise));
    }

    /// A conditional whose condition runs under a choice point.
    fn guarded(&mut self, construct: Node, condition: Task, arms: [Arm; 2], context: Context) {
        let level = self.out.level(Opcode::GetChoice);
        self.choice(construct, arms, context);
        self.then([Some(condition), Some(Task::Commit(Opcode::Cut, level))]);
    }

    /// A conditional without an else, which needs no choice point of its own.
    fn once(&mut self, condition: Node, then: Arm, context: Context) {
        if Test::conjunction(self.out.tree, condition).is_some() {
            return self.then([Some(Task::Goal(condition, context.followed())), Self::arm(then, context)]);
        }
        let barrier = self.out.level(Opcode::GetChoice);
        self.then([Some(Task::Commit(Opcode::Cut, barrier)), Self::arm(then, context)]);
        self.checked(condition, Context { barrier, ..context.followed() });
    }

    fn catch(&mut self, construct: Node, context: Context) {
        let (goal, catcher) = self.out.tree.operands(construct);
        let recovery = Task::Called(self.out.tree.end(catcher), context);
        self.out.prepare_branch(construct, context.last);
        let catcher = Arg::Virtual(self.out.build(catcher));
        let handler = self.fork(construct, Resume::Catch, [Self::arm(Arm::True, context), Some(recovery)]);
        self.out.emit(Opcode::CatchSetup, [handler, catcher]);
        let inside = Context { regions: context.regions + 1, ..context.followed() };
        self.then([Some(Task::Called(goal, inside)), Some(Task::Emit(Opcode::CatchCleanup))]);
    }
}
