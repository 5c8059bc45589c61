//! The specification as it reads, with every choice point a copy of the state, run against the VM on random programs.

use crate::{Ending, run_with};
use proptest::prelude::*;
use std::collections::HashMap;

const REGISTERS: usize = 3;
const PREDICATES: usize = 3;
const MOST_STEPS: usize = 150;

/// A variable is an activation and an id.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(usize, u8),
    Int(i32),
    Compound(Vec<Term>),
}

#[derive(Clone, Default)]
pub struct Bindings(HashMap<(usize, u8), Term>);

impl Bindings {
    pub fn resolve(&self, term: &Term) -> Term {
        match term {
            Term::Var(owner, id) => self.0.get(&(*owner, *id)).map_or(term.clone(), |value| self.resolve(value)),
            Term::Compound(arguments) => Term::Compound(arguments.iter().map(|it| self.resolve(it)).collect()),
            Term::Int(_) => term.clone(),
        }
    }

    /// None if it would make a cyclic term.
    pub fn unify(&mut self, left: &Term, right: &Term) -> Option<bool> {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => Some(true),
            (Term::Var(owner, id), other) | (other, Term::Var(owner, id)) => {
                (!other.holds(&|it| *it == Term::Var(owner, id))).then(|| self.0.insert((owner, id), other).is_none())
            }
            (Term::Compound(left), Term::Compound(right)) if left.len() == right.len() => {
                left.iter().zip(&right).try_fold(true, |so_far, (a, b)| Some(so_far && self.unify(a, b)?))
            }
            _ => Some(false),
        }
    }
}

impl Term {
    fn holds(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || matches!(self, Term::Compound(arguments) if arguments.iter().any(|it| it.holds(test)))
    }

    /// As `write` prints it, but for the ids of variables.
    fn text(&self) -> String {
        match self {
            Term::Var(..) => "Var()".into(),
            Term::Int(value) => value.to_string(),
            Term::Compound(arguments) => format!("f({})", Vec::from_iter(arguments.iter().map(Term::text)).join(", ")),
        }
    }
}

/// Addresses are numbers of blocks.
#[derive(Clone, Copy, Debug)]
enum Instr {
    PutConst(usize, i32),
    GetConst(usize, i32),
    PutVar(usize, u8),
    GetVar(usize, u8),
    GetStructure(usize),
    Build(usize, usize),
    Move(usize, usize),
    Increment(usize),
    Allocate,
    Deallocate,
    SetLocal(usize),
    GetLocal(usize),
    Call(usize),
    Write,
    Choice(usize),
    Cut,
    Assert(usize, usize),
    Retract(usize, usize),
    TailCall(usize),
    IndexedCall(usize, usize),
    Proceed,
    Fail,
    Halt,
}

#[derive(Clone, Debug)]
struct Block {
    predicate: usize,
    key: Option<i32>,
    code: Vec<Instr>,
}

fn blocks() -> impl Strategy<Value = Vec<Block>> {
    use Instr::*;
    const BLOCKS: usize = 7;
    let operands = (0..REGISTERS, 0..REGISTERS, 0..3, 0..PREDICATES, 0..BLOCKS);
    let body = (0..30, operands.clone()).prop_map(|(kind, (r, s, n, p, block))| match kind {
        0..=1 => PutConst(r, n),
        2 => GetConst(r, n),
        3..=5 => PutVar(r, n as u8),
        6..=7 => GetVar(r, n as u8),
        8 if n == 0 => GetStructure(r),
        8 => Increment(r),
        9 => Build(r, s),
        10..=11 => Move(r, s),
        12 => Allocate,
        13 => Deallocate,
        14..=15 => SetLocal(r),
        16 => GetLocal(r),
        17..=19 => Call(p),
        20..=21 => Choice(block),
        22 => Cut,
        23 => Assert(p, block),
        24 => Retract(block % PREDICATES, block),
        _ => Write,
    });
    let ending = (0..16, operands).prop_map(|(kind, (r, _, _, p, _))| match kind {
        0 => Halt,
        1..=2 => TailCall(p),
        3..=5 => IndexedCall(p, r),
        6..=9 => Fail,
        _ => Proceed,
    });
    let block = (prop::option::of(0..3), prop::collection::vec(body, 0..5), ending);
    prop::collection::vec(block, BLOCKS).prop_map(|blocks| {
        let block = |(number, (key, mut code, ending)): (usize, (Option<i32>, Vec<_>, _))| {
            code.push(ending);
            if number == 0 {
                code.splice(
                    0..0,
                    [PutConst(0, 0), PutVar(1, 0), Allocate, SetLocal(1), Allocate, SetLocal(0), PutVar(2, 1), Call(1)],
                );
            }
            Block { predicate: number % PREDICATES, key: key.filter(|_| number > 0), code }
        };
        blocks.into_iter().enumerate().map(block).collect()
    })
}

fn text(blocks: &[Block]) -> String {
    let line = |instr: &Instr| match *instr {
        Instr::PutConst(r, n) => format!("PutConst {r} {n}"),
        Instr::GetConst(r, n) => format!("GetConst {r} {n}"),
        Instr::PutVar(r, id) => format!("PutVar {r} {id} V"),
        Instr::GetVar(r, id) => format!("GetVar {r} {id} V"),
        Instr::GetStructure(r) => format!("GetStructure {r} f 1"),
        Instr::Build(r, s) => format!("BuildCompound {r} f {s}"),
        Instr::Move(r, s) => format!("Move {r} {s}"),
        Instr::Increment(r) => format!("ArithmeticIs {r} R{r} + 1"),
        Instr::Allocate => "Allocate 1".into(),
        Instr::SetLocal(r) => format!("SetLocal 0 R{r}"),
        Instr::GetLocal(r) => format!("GetLocal 0 {r}"),
        Instr::Call(p) => format!("Call p{p}"),
        Instr::Write => "Call write".into(),
        Instr::Choice(block) => format!("Choice b{block}"),
        Instr::Assert(p, block) => format!("AssertClause p{p} b{block}"),
        Instr::Retract(p, block) => format!("RetractClause p{p} b{block}"),
        Instr::TailCall(p) => format!("TailCall p{p}"),
        Instr::IndexedCall(p, r) => format!("IndexedCall p{p} {r}"),
        Instr::Deallocate | Instr::Cut | Instr::Proceed | Instr::Fail | Instr::Halt => format!("{instr:?}"),
    };
    let mut lines = Vec::new();
    for (number, block) in blocks.iter().enumerate() {
        lines.extend((number > 0).then(|| format!(".clause p{}", block.predicate)));
        lines.extend(block.key.map(|key| format!(".key {key}")));
        lines.push(format!("b{number}:"));
        lines.extend(block.code.iter().map(line));
    }
    lines.join("\n")
}

/// A block and a position in it, an activation, and its cut level.
#[derive(Clone, Copy, Default)]
struct Frame {
    block: usize,
    next: usize,
    activation: usize,
    level: usize,
}

#[derive(Clone, Default)]
struct State {
    frame: Frame,
    callers: Vec<Frame>,
    registers: [Option<Term>; REGISTERS],
    environments: Vec<Option<Term>>,
    bindings: Bindings,
}

#[derive(Default)]
struct Model<'a> {
    blocks: &'a [Block],
    state: State,
    choices: Vec<State>,
    /// Each predicate's blocks, with whether they were asserted.
    clauses: [Vec<(usize, bool)>; PREDICATES],
    keys: [Vec<i32>; PREDICATES],
    activations: usize,
    output: String,
}

/// None stands for a run that the model does not follow.
type Stop = Option<Ending>;
const THREW: Stop = Some(Ending::Threw);

impl Model<'_> {
    fn add(&mut self, predicate: usize, block: usize, is_asserted: bool) {
        self.clauses[predicate].push((block, is_asserted));
        self.keys[predicate].extend(self.blocks[block].key);
    }

    fn get(&self, register: usize) -> Result<Term, Stop> {
        Ok(self.state.bindings.resolve(self.state.registers[register].as_ref().ok_or(THREW)?))
    }

    fn unify(&mut self, register: usize, term: Term) -> Result<bool, Stop> {
        let content = self.state.registers[register].get_or_insert(term.clone());
        self.state.bindings.unify(content, &term).ok_or(None)
    }

    /// Leaves a choice point for each clause, and then fails into the first.
    fn call(&mut self, predicate: usize, key: Option<Term>) -> Result<bool, Stop> {
        let (keys, level) = (&self.keys[predicate], self.choices.len());
        for &(block, is_asserted) in self.clauses[predicate].iter().rev() {
            let is_tried = match (&key, self.blocks[block].key) {
                (None | Some(Term::Var(..)), _) => true,
                (Some(key), Some(own)) => *key == Term::Int(own),
                (Some(key), None) => !is_asserted || keys.is_empty() || keys.iter().any(|&it| *key == Term::Int(it)),
            };
            self.activations += 1;
            let frame = Frame { block, next: 0, activation: self.activations, level };
            self.choices.extend(is_tried.then(|| State { frame, ..self.state.clone() }));
        }
        Ok(false)
    }

    fn step(&mut self) -> Result<bool, Stop> {
        let frame = self.state.frame;
        self.state.frame.next += 1;
        match self.blocks[frame.block].code[frame.next] {
            Instr::PutConst(r, n) => self.state.registers[r] = Some(Term::Int(n)),
            Instr::GetConst(r, n) => return self.get(r).and_then(|_| self.unify(r, Term::Int(n))),
            Instr::PutVar(r, id) => self.state.registers[r] = Some(Term::Var(frame.activation, id)),
            Instr::GetVar(r, id) => return self.unify(r, Term::Var(frame.activation, id)),
            Instr::GetStructure(r) => return Ok(matches!(self.get(r)?, Term::Compound(_))),
            Instr::Build(r, s) => self.state.registers[r] = Some(Term::Compound(vec![self.get(s)?])),
            Instr::Move(r, s) => self.state.registers[s] = self.state.registers[r].clone(),
            Instr::Increment(r) => match self.get(r)? {
                Term::Int(n) => self.state.registers[r] = Some(Term::Int(n + 1)),
                _ => return Err(THREW),
            },
            Instr::Allocate => self.state.environments.push(None),
            Instr::Deallocate => _ = self.state.environments.pop().ok_or(THREW)?,
            Instr::SetLocal(r) => *self.state.environments.last_mut().ok_or(THREW)? = Some(self.get(r)?),
            Instr::GetLocal(r) => {
                return self.unify(r, self.state.environments.last().cloned().flatten().ok_or(THREW)?);
            }
            Instr::Call(p) => {
                self.state.callers.push(self.state.frame);
                return self.call(p, None);
            }
            Instr::Write => self.output += &self.get(0)?.text(),
            Instr::Choice(block) => {
                self.choices.push(State { frame: Frame { block, next: 0, ..frame }, ..self.state.clone() })
            }
            Instr::Cut => self.choices.truncate(frame.level),
            Instr::Assert(p, block) => self.add(p, block, true),
            Instr::Retract(p, block) => {
                let position = self.clauses[p].iter().position(|clause| clause.0 == block).ok_or(THREW)?;
                self.clauses[p].remove(position);
            }
            Instr::TailCall(p) => return self.state.environments.pop().ok_or(THREW).and_then(|_| self.call(p, None)),
            Instr::IndexedCall(p, r) => return self.call(p, Some(self.get(r)?)),
            Instr::Proceed => self.state.frame = self.state.callers.pop().ok_or(Some(Ending::Succeeded))?,
            Instr::Fail => return Ok(false),
            Instr::Halt => return Err(Some(Ending::Succeeded)),
        }
        Ok(true)
    }

    fn run(&mut self) -> Stop {
        (1..self.blocks.len()).for_each(|block| self.add(self.blocks[block].predicate, block, false));
        let steps = (0..MOST_STEPS).try_for_each(|_| {
            if !self.step()? {
                self.state = self.choices.pop().ok_or(Some(Ending::Failed))?;
            }
            Ok(())
        });
        steps.err().flatten()
    }
}

fn without_ids(output: &str) -> String {
    let mut pieces = output.split("Var(");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| text + "Var(" + piece.trim_start_matches(|c| c != ')'))
}

proptest! {
    /// Where the model stops following a run, the VM must have printed the same until then.
    #[test]
    fn the_vm_agrees_with_the_model(blocks in blocks()) {
        let mut model = Model { blocks: &blocks, ..Model::default() };
        let (expected, text) = (model.run(), text(&blocks));
        // An instruction of the model is at most a call and a retry.
        let steps = Some(2 * MOST_STEPS as u64 + 1);
        let (ending, output) = run_with(&text, |options| (options.max_steps, options.collect_always) = (steps, expected.is_some()));
        match expected {
            Some(expected) => prop_assert_eq!((ending, without_ids(&output)), (expected, model.output), "{}", text),
            None => prop_assert!(without_ids(&output).starts_with(&model.output), "{}", text),
        }
    }
}
