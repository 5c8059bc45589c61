//! Translates one predicate, a block at a time. Between blocks, each register and slot has a fixed register.

use super::registers::{self, Step};
use super::values::{Held, Values, number};
use super::{Callee, Clause, Expression, FAIL, Guard, KeySwitch, Op, Pc, Program, Reg, TypeSwitch};
use crate::arith::Function;
use crate::debug::Position;
use crate::engine::Machine;
use crate::load::Image;
use crate::load::room::{Room, operands_of};
use crate::machines::pam::builtins::{self, BuiltinId, Kind};
use crate::store::{Cell, Functor, Result, Tag};
use rustc_hash::FxHashMap;
use wam_object::instr::{Flow, Instr, Label, Operand, Target, Var, X};
use wam_object::verify::VerifiedCode;
use wam_object::{ConstantId, PredicateId};

const BYTES_PER_SAVED_VALUE: usize = 16;

/// How a block is entered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Plain,
    /// As an alternative, whose guard must leave the arguments for the next.
    Alternative,
    /// As a lone alternative that would be promoted in any case, so that its guard is no guard.
    Promoted,
}

/// A guard that only unifies and tests.
#[derive(Clone, Copy)]
struct FlatGuard {
    is_formality: bool,
}

struct Translator<'a> {
    program: &'a mut Program,
    room: &'a mut Room,
    machine: &'a Machine,
    image: &'a Image,
    row: PredicateId,
    code: &'a VerifiedCode,
    is_traced: bool,
    is_target: Vec<bool>,
    first_slot: u32,
    blocks: FxHashMap<(u32, Entry), Pc>,
    pending: Vec<(u32, Entry, Pc)>,
    guards: FxHashMap<u32, Option<FlatGuard>>,
    values: Values,
    /// The instruction being translated, and whether it may lead back to itself.
    at: u32,
    goes_back: bool,
}

pub fn translate(
    program: &mut Program,
    room: &mut Room,
    machine: &Machine,
    image: &Image,
    row: PredicateId,
    code: &VerifiedCode,
    is_traced: bool,
) -> Result<()> {
    let mut is_target = vec![false; code.instrs().len()];
    // `call_apply` passes its abstraction in the register after its arguments.
    let (mut first_slot, mut slots) = (image.tables.indicator(row).arity + 1, 0);
    for instr in code.instrs() {
        let mut mark = |target| {
            if let Target::Label(Label(at)) = target {
                is_target[at as usize] = true;
            }
        };
        instr.each_operand(|operand| match operand {
            Operand::Goto(label) | Operand::Alternative(label) => mark(Target::Label(label)),
            Operand::Branch(target) | Operand::Otherwise(target) => mark(target),
            Operand::ConstantCases(cases) => cases.iter().for_each(|case| mark(case.1)),
            Operand::FunctorCases(cases) => cases.iter().for_each(|case| mark(case.1)),
            Operand::Write(Var::X(x)) | Operand::WriteArg(X(x)) => first_slot = first_slot.max(u32::from(x) + 2),
            Operand::Write(Var::Y(y)) => slots = slots.max(u32::from(y) + 1),
            _ => {}
        });
    }
    let entry = image.predicate(row).and_then(|id| program.entries.get(&id)).copied().ok_or_else(super::damaged)?;
    let (blocks, pending) = ([((0, Entry::Plain), entry)].into_iter().collect(), vec![(0, Entry::Plain, entry)]);
    let (guards, values, at, goes_back) = Default::default();
    #[rustfmt::skip]
    let mut translator = Translator {
        program, room, machine, image, row, code, is_traced, is_target, first_slot, blocks, pending, guards, values, at,
        goes_back
    };
    while let Some((start, entry, block)) = translator.pending.pop() {
        translator.program.blocks[block as usize] = translator.program.ops.len() as Pc;
        let first_clause = translator.program.clauses.len();
        translator.block(start, entry)?;
        let Values { steps, inputs, count, .. } = std::mem::take(&mut translator.values);
        let inputs: Vec<_> = inputs.into_iter().map(|(value, var)| (value, translator.fixed(var))).collect();
        let Program { ops, clauses, .. } = &mut *translator.program;
        registers::assign(ops, steps, (count, &inputs), first_slot + slots, entry == Entry::Alternative)?;
        clauses[first_clause..].iter_mut().for_each(|clause| clause.arguments = ops.len() as Pc - 1);
    }
    Ok(())
}

fn guard_of(instr: &Instr) -> Option<Guard> {
    match instr {
        Instr::PamGuardWait => Some(Guard::Wait),
        Instr::PamGuardCond | Instr::PamGuardUnit { .. } => Some(Guard::Cond),
        Instr::PamGuardCommit => Some(Guard::Commit),
        Instr::PamGuardCut => Some(Guard::Cut),
        Instr::PamGuardOrder { .. } => Some(Guard::Order),
        Instr::PamGuardUnorder { .. } => Some(Guard::Unorder),
        _ => None,
    }
}

impl Translator<'_> {
    fn fixed(&self, var: Var) -> Reg {
        match var {
            Var::X(register) => Reg(register.into()),
            Var::Y(slot) => Reg(self.first_slot + u32::from(slot)),
        }
    }

    fn block_at(&mut self, start: u32, entry: Entry) -> Pc {
        self.goes_back |= start <= self.at;
        *self.blocks.entry((start, entry)).or_insert_with(|| {
            let block = self.program.new_block();
            self.pending.push((start, entry, block));
            block
        })
    }

    fn target(&mut self, target: Target) -> Pc {
        if let Target::Label(Label(start)) = target { self.block_at(start, Entry::Plain) } else { FAIL }
    }

    fn block(&mut self, start: u32, entry: Entry) -> Result<()> {
        self.at = start;
        loop {
            let instr = &self.code.instrs()[self.at as usize];
            self.goes_back = false;
            self.take_room(instr)?;
            if self.is_traced {
                self.trace();
            }
            if !self.data(instr) && !self.control(instr, entry)? {
                self.branch(instr);
                return Ok(());
            }
            if instr.opcode().spec().flow == Flow::End {
                return Ok(());
            }
            if self.is_target[self.at as usize + 1] {
                let next = self.block_at(self.at + 1, Entry::Plain);
                self.at += 1;
                self.finish([Op::Jump(next)]);
                return Ok(());
            }
            self.at += 1;
        }
    }

    /// A call saves what is live after it.
    fn take_room(&mut self, instr: &Instr) -> Result<()> {
        if instr.opcode().spec().flow == Flow::Call {
            self.room.take_bytes(self.code.live_at(Label(self.at + 1)).count() * BYTES_PER_SAVED_VALUE);
        }
        self.room.take_operands(operands_of(instr, &self.image.tables));
        self.room.check()
    }

    fn trace(&mut self) {
        let live = self.code.live_at(Label(self.at));
        let shown = live.filter_map(|var| match self.values.get(var) {
            Held::Unbuilt(_) => None,
            held => Some((var, self.values.value(held))),
        });
        let shown = shown.collect();
        self.values.emit(Op::Trace { position: Position { predicate: self.row, index: self.at }, shown });
    }

    /// Whether this is an instruction that only moves, builds or unifies.
    fn data(&mut self, instr: &Instr) -> bool {
        let (values, image) = (&mut self.values, self.image);
        let shape = match *instr {
            Instr::GetStructure { functor, .. }
            | Instr::PutStructure { functor, .. }
            | Instr::UnifyStructure { functor } => image.functor(functor),
            _ => Functor::LIST,
        };
        let mut fresh = |vars: &[Var]| {
            let held = values.variable();
            vars.iter().for_each(|&var| values.set(var, held));
            held
        };
        let term = match *instr {
            Instr::PutVariable { var, arg } => fresh(&[var, arg.into()]),
            Instr::PamPutVoid { var } | Instr::UnifyVariable { var } => fresh(&[var]),
            Instr::PutStructure { arg, .. } | Instr::PutList { arg } | Instr::PamPutAbstraction { arg, .. } => {
                fresh(&[arg.into()])
            }
            Instr::UnifyStructure { .. } | Instr::UnifyList => fresh(&[]),
            Instr::GetVariable { arg, .. } | Instr::GetValue { arg, .. } | Instr::GetList { arg } => values.get(arg),
            Instr::GetStructure { arg, .. } | Instr::PamGetAbstraction { arg, .. } => values.get(arg),
            Instr::PamReadArg { term, .. } => values.get(term),
            Instr::PutValue { var, .. } | Instr::UnifyValue { var } => values.get(var),
            Instr::GetConstant { constant, .. }
            | Instr::PutConstant { constant, .. }
            | Instr::UnifyConstant { constant } => values.constant(image, constant),
            Instr::UnifyVoid { count } => {
                (0..count).for_each(|_| values.argument(None));
                return true;
            }
            _ => return matches!(instr, Instr::Allocate { .. } | Instr::Deallocate),
        };
        let mut unify_with = |var: Var| {
            let other = values.get(var);
            values.unify(other, term);
        };
        match *instr {
            Instr::GetValue { var, .. } => unify_with(var),
            Instr::GetConstant { arg, .. } => unify_with(arg.into()),
            Instr::GetVariable { var, .. } => values.set(var, term),
            Instr::PutValue { arg, .. } | Instr::PutConstant { arg, .. } => values.set(arg, term),
            Instr::GetStructure { .. } | Instr::GetList { .. } | Instr::PutStructure { .. } | Instr::PutList { .. } => {
                values.open(term, shape);
            }
            Instr::PamGetAbstraction { code, captured, .. } | Instr::PamPutAbstraction { code, captured, .. } => {
                values.open_abstraction(term, image.predicate(code).map_or(u32::MAX, |id| id.0), captured);
            }
            Instr::UnifyVariable { .. } | Instr::UnifyValue { .. } | Instr::UnifyConstant { .. } => {
                values.argument(Some(term));
            }
            Instr::UnifyStructure { .. } | Instr::UnifyList => {
                values.argument(Some(term));
                values.open(term, shape);
            }
            Instr::PamReadArg { index, result, .. } => {
                let term = values.value(term);
                let value = values.define(|to| Op::Argument { to, term, index });
                values.set(result, Held::Value(value));
            }
            _ => {}
        }
        true
    }

    /// Whether this is a call, a return or a guard instruction.
    fn control(&mut self, instr: &Instr, entry: Entry) -> Result<bool> {
        let returns = instr.opcode().spec().flow != Flow::End;
        let mut arguments = |count: u32| (0..count as u16).map(|index| self.values.get(X(index))).collect::<Vec<_>>();
        match *instr {
            Instr::Call { callee, .. } | Instr::Execute { callee } => {
                let arguments = arguments(self.image.tables.indicator(callee).arity);
                match self.program.callee(self.machine, self.image, callee)? {
                    Callee::Code(entry) => {
                        self.call(&arguments, Op::Execute { entry, arity: arguments.len() as u16 }, returns);
                    }
                    Callee::Foreign(id) => self.call(&arguments, Op::Foreign(id), returns),
                    Callee::Builtin(id) => self.builtin(id, &arguments, returns),
                }
            }
            Instr::PamCallApply { abstraction, arguments: count }
            | Instr::PamExecuteApply { abstraction, arguments: count } => {
                let mut arguments = arguments(count);
                arguments.push(self.values.get(abstraction));
                self.call(&arguments, Op::Apply { arguments: count as u16 }, returns);
            }
            Instr::PamSend3 => {
                let arguments = arguments(3);
                self.builtin(builtins::SEND, &arguments, true);
            }
            Instr::PamMetaCall { goal } => {
                let goal = self.values.get(goal);
                self.builtin(builtins::CALL, &[goal], true);
            }
            Instr::Proceed => self.values.emit(Op::Proceed),
            Instr::Fail => self.values.emit(Op::Fail),
            _ => return Ok(guard_of(instr).inspect(|&guard| self.guard(instr, guard, entry)).is_some()),
        }
        Ok(true)
    }

    fn guard(&mut self, instr: &Instr, guard: Guard, entry: Entry) {
        if entry != Entry::Promoted {
            self.values.emit(Op::Guard(guard));
        }
        let (collector, old_slot, new_slot) = match *instr {
            Instr::PamGuardOrder { collector, old, new } | Instr::PamGuardUnorder { collector, old, new } => {
                (collector, old, Some(new))
            }
            Instr::PamGuardUnit { collector, old } => (collector, old, None),
            _ => return,
        };
        let (collector, new) = (self.values.value_of(collector), new_slot.map(|_| self.values.new_value()));
        let old = self.values.define(|old| Op::Collect { collector, old, new });
        for (slot, value) in [(old_slot, old)].into_iter().chain(new_slot.zip(new)) {
            self.values.set(slot, Held::Value(value));
        }
    }

    fn call(&mut self, arguments: &[Held], transfer: Op, returns: bool) {
        let passed = (0..).zip(arguments).map(|(index, &held)| (Reg(index), self.values.source(held))).collect();
        let steps = &mut self.values.steps;
        steps.extend(returns.then_some(Step::Save));
        steps.extend([Step::Pass(passed), Step::Op(transfer)]);
        steps.extend(returns.then_some(Step::Return));
    }

    fn builtin(&mut self, builtin: BuiltinId, arguments: &[Held], returns: bool) {
        let values = &mut self.values;
        let mut apply = |function: Function, operands: [Held; 2], result| {
            let operands = Box::new(operands.map(|operand| values.expression(operand)));
            values.compute(result, Expression::Apply(function, operands));
        };
        match (builtin.row().kind, arguments) {
            (Kind::Control, _) => return self.call(arguments, Op::Invoke(builtin), returns),
            (Kind::Function(function), &[left, right, result]) => apply(function, [left, right], result),
            (Kind::Function(function), &[left, result]) => {
                apply(function, [left, Held::Constant(Cell::int(1))], result)
            }
            (Kind::Is, &[result, term]) => {
                let expression = values.expression(term);
                values.compute(result, expression);
            }
            (Kind::Comparison(relation), &[left, right]) => values.compare(relation, [left, right]),
            _ => {
                let arguments = arguments.iter().map(|&held| values.value(held)).collect();
                values.emit(Op::Builtin { builtin, arguments });
            }
        }
        if !returns {
            self.values.emit(Op::Proceed);
        }
    }

    /// A `Restore` of what is live at this instruction.
    fn restore(&self) -> Op {
        Op::Restore { registers: self.code.live_at(Label(self.at)).map(|var| self.fixed(var)).collect() }
    }

    /// Puts what is live in its fixed registers, and ends the block with `ops`.
    fn finish(&mut self, ops: impl IntoIterator<Item = Op>) {
        let live = self.code.live_at(Label(self.at));
        let passed = live.map(|var| {
            let held = self.values.get(var);
            (self.fixed(var), self.values.source(held))
        });
        let passed: Vec<_> = passed.collect();
        self.room.take_bytes(passed.len() * BYTES_PER_SAVED_VALUE);
        let passed = Step::Pass(passed);
        let poll = self.goes_back.then(|| [Op::Poll, self.restore()]);
        self.values.steps.push(passed);
        self.values.steps.extend(poll.into_iter().flatten().chain(ops).map(Step::Op));
    }

    fn branch(&mut self, instr: &Instr) {
        let (next, first) = (Target::Label(Label(self.at + 1)), X(0));
        let op = match *instr {
            Instr::PamSwitchOnTerm { variable, atom, integer, float, list, structure, .. } => {
                self.by_type(first, [variable, atom, integer, float, list, structure])
            }
            Instr::PamTermSwitch { term, variable, atom, number, list, structure } => {
                self.by_type(term, [variable, atom, number, number, list, structure])
            }
            Instr::PamAtomType { term, variable } => self.check_type(term, variable, 1),
            Instr::PamIntegerType { term, variable } => self.check_type(term, variable, 2),
            Instr::PamStructType { term, variable } => self.check_type(term, variable, 5),
            Instr::PamListSwitch { term, empty, variable } => {
                self.by_key(term, [(Functor::LIST.cell(), next), (Cell::NIL, empty)], &[], [variable, Target::Fail])
            }
            Instr::PamKeySwitch { term, ref cases } => self.by_key(term, [], cases, [next, Target::Fail]),
            Instr::SwitchOnConstant { ref cases, default } => self.by_key(first, [], cases, [default; 2]),
            Instr::SwitchOnStructure { ref cases, default } => {
                let image = self.image;
                let keys = cases.iter().map(|&(functor, target)| (image.functor(functor).key(), target));
                self.by_key(first, keys, &[], [default; 2])
            }
            Instr::PamSuspendFlat { variable, resume, .. } => {
                // Waking is a step, so the way back needs no poll.
                let (resume, variable) = (self.target(Target::Label(resume)), self.fixed(variable.into()));
                self.goes_back = false;
                return self.finish([Op::Suspend { variable }, self.restore(), Op::Jump(resume)]);
            }
            _ => return self.choose(),
        };
        self.finish([op]);
    }

    /// The targets are for a variable, an atom, an integer, a float, a list cell and a structure.
    fn by_type(&mut self, term: X, targets: [Target; 6]) -> Op {
        let blocks @ [variable, atom, integer, float, list, structure] = targets.map(|target| self.target(target));
        if blocks.iter().all(|&block| block == variable) {
            return Op::Jump(variable);
        }
        let mut by_tag = [integer; 8];
        let others = [(Tag::Ref, variable), (Tag::Atom, atom), (Tag::Float, float), (Tag::List, list)];
        others.into_iter().chain([(Tag::Struct, structure)]).for_each(|(tag, block)| by_tag[tag as usize] = block);
        let switch = Box::new(TypeSwitch { by_tag, abstraction: atom, port: variable });
        Op::SwitchOnType { term: self.fixed(term.into()), switch }
    }

    /// Goes on for the type at this position among the targets of `by_type`.
    fn check_type(&mut self, term: X, variable: Target, position: usize) -> Op {
        let mut targets = [Target::Fail; 6];
        (targets[0], targets[position]) = (variable, Target::Label(Label(self.at + 1)));
        self.by_type(term, targets)
    }

    fn by_key(
        &mut self,
        term: X,
        keys: impl IntoIterator<Item = (Cell, Target)>,
        constants: &[(ConstantId, Target)],
        [variable, otherwise]: [Target; 2],
    ) -> Op {
        let (variable, otherwise, image) = (self.target(variable), self.target(otherwise), self.image);
        let mut switch = KeySwitch { keys: FxHashMap::default(), numbers: Vec::new(), variable, otherwise };
        let immediates = constants.iter().filter_map(|&(id, target)| Some((image.immediate(id)?, target)));
        for (key, target) in keys.into_iter().chain(immediates) {
            switch.keys.entry(key).or_insert_with(|| self.target(target));
        }
        for &(id, target) in constants.iter().filter(|&&(id, _)| image.immediate(id).is_none()) {
            switch.numbers.extend(number(&image.tables[id]).map(|value| (value, self.target(target))));
        }
        Op::SwitchOnKey { term: self.fixed(term.into()), switch: Box::new(switch) }
    }

    fn choose(&mut self) {
        let mut starts = Vec::new();
        for instr in &self.code.instrs()[self.at as usize..] {
            instr
                .each_operand(|operand| starts.extend(if let Operand::Goto(at) = operand { Some(at.0) } else { None }));
            if instr.opcode().spec().flow == Flow::End {
                break;
            }
        }
        if let [start] = *starts
            && self.flat_guard(start).is_some_and(|guard| guard.is_formality)
        {
            let block = self.block_at(start, Entry::Promoted);
            return self.finish([Op::Jump(block)]);
        }
        let from = self.program.clauses.len() as u32;
        for start in starts {
            let (entry, is_flat) = (self.block_at(start, Entry::Alternative), self.flat_guard(start).is_some());
            self.program.clauses.push(Clause { entry, is_flat, arguments: FAIL });
        }
        self.finish([Op::Choose { from, to: self.program.clauses.len() as u32 }, self.restore()]);
    }

    fn flat_guard(&mut self, start: u32) -> Option<FlatGuard> {
        let guard = self.guards.get(&start).copied().unwrap_or_else(|| self.classify(start));
        self.guards.insert(start, guard);
        guard
    }

    /// Literal code gives every clause a box, as the instructions say.
    fn classify(&self, start: u32) -> Option<FlatGuard> {
        use Instr::*;
        let (mut unifies, mut tests) = (false, false);
        for (at, instr) in self.code.instrs().iter().enumerate().skip(start as usize) {
            match *instr {
                _ if self.machine.program.is_literal || (at > start as usize && self.is_target[at]) => break,
                PamGuardWait | PamGuardCut => return Some(FlatGuard { is_formality: !tests }),
                PamGuardCond | PamGuardCommit => return Some(FlatGuard { is_formality: !tests && !unifies }),
                Call { callee, .. } => match self.program.callee(self.machine, self.image, callee) {
                    Ok(Callee::Builtin(id)) if !matches!(id.row().kind, Kind::Control | Kind::Effect) => tests = true,
                    _ => break,
                },
                GetValue { .. } | GetConstant { .. } | GetStructure { .. } | GetList { .. } => unifies = true,
                PamGetAbstraction { .. } => unifies = true,
                Allocate { .. } | GetVariable { .. } | PutVariable { .. } | PutValue { .. } | PutConstant { .. } => {}
                PutStructure { .. } | PutList { .. } | PamPutAbstraction { .. } | PamPutVoid { .. } => {}
                UnifyVariable { .. } | UnifyValue { .. } | UnifyConstant { .. } | UnifyVoid { .. } => {}
                UnifyStructure { .. } | UnifyList => {}
                _ => break,
            }
        }
        None
    }
}
