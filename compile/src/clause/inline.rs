//! Arithmetic, comparisons and type tests, which are instructions and not calls.

use super::emitter::Emitter;
use super::step::{Arg, Virtual};
use super::tree::{Node, Tree};
use super::unify::SMALL_TERM;
use smallvec::SmallVec;
use wam_object::instr::{Opcode, Relation, TermType};
use wam_syntax::Term;

#[derive(Clone, Copy)]
enum Check {
    Number(Relation),
    Order(Relation),
    Type(TermType),
}

/// A goal that binds nothing and leaves no choice, so that its failure can be a jump.
#[derive(Clone, Copy)]
pub struct Test {
    goal: Node,
    check: Check,
    negated: bool,
}

impl Test {
    pub fn recognise(tree: &Tree, goal: Node) -> Option<Test> {
        let negated = tree.indicator(goal) == Some(("\\+", 1));
        let goal = if negated { goal.first_argument() } else { goal };
        let check = match tree.indicator(goal)? {
            (name, 1) => Check::Type(TermType::from_keyword(name)?),
            (name, 2) => Relation::ALL.iter().find_map(|&relation| {
                let number = (name == relation.arithmetic_name()).then_some(Check::Number(relation));
                number.or((name == relation.order_name()).then_some(Check::Order(relation)))
            })?,
            _ => return None,
        };
        Some(Test { goal, check, negated })
    }

    /// The tests of a conjunction that holds nothing else.
    pub fn conjunction(tree: &Tree, condition: Node) -> Option<Vec<Test>> {
        let (mut tests, mut pending) = (Vec::new(), vec![condition]);
        while let Some(goal) = pending.pop() {
            if tree.indicator(goal) == Some((",", 2)) {
                let (left, right) = tree.operands(goal);
                pending.extend([right, left]);
            } else {
                tests.push(Test::recognise(tree, goal)?);
            }
        }
        Some(tests)
    }
}

impl Emitter<'_> {
    /// Goes on if `test` holds, and otherwise fails or jumps.
    pub fn test(&mut self, test: Test, otherwise: Arg) {
        self.locate(test.goal);
        if !test.negated {
            return self.check(test, otherwise);
        }
        let holds = self.mark();
        self.check(test, Arg::Mark(holds));
        match otherwise {
            Arg::Fail => self.emit(Opcode::Fail, []),
            label => self.emit(Opcode::Jump, [label]),
        }
        self.label(holds);
    }

    fn check(&mut self, Test { goal, check, .. }: Test, otherwise: Arg) {
        let (left, right) = self.tree.operands(goal);
        match check {
            Check::Number(relation) => {
                let args = [Arg::Relation(relation), self.operand(left), self.operand(right), otherwise];
                self.emit(Opcode::TestNumber, args);
            }
            Check::Order(relation) => {
                let args = [Arg::Relation(relation), self.input(left), self.input(right), otherwise];
                self.emit(Opcode::TestOrder, args);
            }
            Check::Type(class) => {
                let args = [Arg::Type(class), Arg::Virtual(self.build(left)), otherwise];
                self.emit(Opcode::TestType, args);
            }
        }
    }

    /// The goal `result is expression`.
    pub fn evaluate(&mut self, result: Node, expression: Node) {
        let value = self.apply(expression).unwrap_or_else(|| {
            let input = self.input(expression);
            self.produce(Opcode::Eval, [input])
        });
        self.unify_with(result, value);
    }

    /// Applies the function at the top of `expression`. None if the machine should evaluate the term as it stands.
    fn apply(&mut self, expression: Node) -> Option<Virtual> {
        let tree = self.tree;
        let Term::Compound(name, arguments) = tree.term(expression) else { return None };
        // `[X]` is X, and its `[]` must not be evaluated.
        if name == "." || tree.size(expression) > SMALL_TERM {
            return None;
        }
        let mut inputs: SmallVec<[Arg; 3]> = tree.arguments(expression).map(|node| self.operand(node)).collect();
        let opcode = match (name, arguments.len()) {
            ("+", 2) => Opcode::Add,
            ("-", 2) => Opcode::Sub,
            ("*", 2) => Opcode::Mul,
            (name, arity) => {
                inputs.insert(0, Arg::Functor(self.symbols.functor(name, arity)));
                Opcode::Compute
            }
        };
        Some(self.produce(opcode, inputs))
    }

    /// An input that evaluates to what `expression` does.
    fn operand(&mut self, expression: Node) -> Arg {
        self.apply(expression).map_or_else(|| self.input(expression), Arg::Virtual)
    }

    /// An input that is `term` itself.
    fn input(&mut self, term: Node) -> Arg {
        self.symbols.constant(self.tree.term(term)).map_or_else(|| Arg::Virtual(self.build(term)), Arg::Constant)
    }
}
