//! Changes to a predicate's instructions. They know of operands only what the instruction table says.

use wam_object::instr::{
    Instr, Label, Mention, Opcode, Operand, OperandKind, Relation, Target, TermType, Value, Var, X,
};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_PREDICATE_ARITY, MAX_REGISTERS};
use wam_object::{Code, Module};
use wam_vm::debug::Position;

use super::{choices::Choices, tables};

/// How many instructions are moved, copied or deleted at once.
const LONGEST_RUN: usize = 6;

struct Editor<'a, 'c> {
    module: &'a mut Module,
    choices: &'a mut Choices<'c>,
    instrs: Vec<Instr>,
    at: usize,
}

/// Makes one change at or near `at`, and returns where.
pub fn change(module: &mut Module, at: Position, choices: &mut Choices) -> Position {
    let Some(instrs) = decoded(module, at.predicate.index()) else { return at };
    let index = (at.index as usize + choices.pick(&[0, 0, 0, 1, 2])).min(instrs.len() - 1);
    let mut editor = Editor { module, choices, instrs, at: index };
    editor.change(at);
    let Editor { instrs, at: index, .. } = editor;
    module.predicates[at.predicate.index()].code = Some(Code::encode(instrs.iter().map(|instr| (instr, None))));
    Position { index: index as u32, ..at }
}

fn decoded(module: &Module, row: usize) -> Option<Vec<Instr>> {
    module.predicates[row].code.as_ref()?.decode().ok().filter(|instrs| !instrs.is_empty())
}

impl Editor<'_, '_> {
    fn change(&mut self, position: Position) {
        let (at, other) = (self.at, self.choices.below(self.instrs.len()));
        let opcodes: Vec<Opcode> = Opcode::of(self.module[position.predicate].machine).collect();
        match self.choices.below(16) {
            0 => self.instrs.swap(at, other),
            1 => self.instrs.swap(at, at.saturating_sub(1)),
            2 => {
                let end = (at + 1 + self.choices.below(LONGEST_RUN)).min(self.instrs.len());
                self.replace(end, Vec::new());
            }
            3 | 4 => {
                let run = self.run_of(&self.instrs.clone(), other);
                self.replace(at, run);
            }
            5 => {
                let row = self.choices.below(self.module.predicates.len());
                let donor = decoded(self.module, row).unwrap_or_else(|| self.instrs.clone());
                let start = self.choices.below(donor.len());
                let run = self.run_of(&donor, start);
                self.replace(at, run);
            }
            6..=9 => {
                let opcode = self.choices.pick(&opcodes);
                let (new, end) = (self.instruction(opcode), at + self.choices.below(2));
                self.replace(end, Vec::from_iter(new));
            }
            10 => self.respell(&opcodes),
            11 => self.branch_off(&opcodes),
            _ => self.change_operand(),
        }
    }

    fn run_of(&mut self, instrs: &[Instr], start: usize) -> Vec<Instr> {
        instrs[start..].iter().take(1 + self.choices.below(LONGEST_RUN)).cloned().collect()
    }

    /// Puts `new` in place of the instructions up to `end`. Labels keep leading to what they did.
    fn replace(&mut self, end: usize, new: Vec<Instr>) {
        let (start, added) = (self.at as u32, new.len() as u32);
        let moved = |Label(old): Label| {
            Label(if old <= start { old } else { old.max(end as u32) + start + added - end as u32 })
        };
        self.instrs.splice(self.at..end, new);
        self.instrs.iter_mut().for_each(|instr| *instr = instr.with_labels(moved));
    }

    /// Another instruction with the same operands.
    fn respell(&mut self, opcodes: &[Opcode]) {
        let mut operands = Vec::new();
        self.instrs[self.at].each_whole_operand(|operand| operands.push(operand));
        let alike: Vec<_> =
            opcodes.iter().filter_map(|&opcode| Instr::from_operands(opcode, operands.clone())).collect();
        self.instrs[self.at] = self.choices.pick(&alike);
    }

    /// Inserts an instruction whose labels lead to a new way into the code, after its end. No single change does that.
    fn branch_off(&mut self, opcodes: &[Opcode]) {
        let pairs = [
            (Opcode::TryMeElse, Some(Opcode::TrustMe)),
            (Opcode::CatchSetup, None),
            (Opcode::TestType, None),
            (Opcode::LamChoice, None),
        ];
        let (opening, arrival) = self.choices.pick(&pairs);
        let Some(branch) = self.instruction(opening).filter(|_| opcodes.contains(&opening)) else { return };
        let closing = (opening == Opcode::CatchSetup).then_some(Instr::CatchCleanup);
        let start = self.at;
        self.at = (start + self.choices.below(LONGEST_RUN)).min(self.instrs.len() - 1);
        self.replace(self.at, Vec::from_iter(closing));
        self.at = start;
        self.replace(start, vec![branch]);
        let (end, label) = (Label(self.instrs.len() as u32), self.label());
        self.instrs[start] = self.instrs[start].with_labels(|_| end);
        let arrival = arrival.and_then(|opcode| self.instruction(opcode));
        let way_back = if opening == Opcode::LamChoice { Instr::LamProceed } else { Instr::Jump { label } };
        self.instrs.extend(arrival.into_iter().chain([way_back]));
    }

    fn change_operand(&mut self) {
        let (instr, mut count) = (self.instrs[self.at].clone(), 0);
        instr.each_operand(|_| count += 1);
        let mut countdown = self.choices.below(count) as isize;
        self.instrs[self.at] = instr.rewritten(|operand| {
            if countdown == 0 {
                self.vary(operand);
            }
            countdown -= 1;
        });
    }

    fn vary(&mut self, operand: &mut Operand) {
        match operand {
            Operand::Read(var) | Operand::Write(var) | Operand::MaybeRead(Some(var)) => *var = self.var(),
            Operand::ReadArg(register) | Operand::WriteArg(register) => *register = self.register(),
            Operand::Input(value) => *value = self.value(),
            Operand::Inputs(values) if !values.is_empty() => values[self.choices.below(values.len())] = self.value(),
            Operand::Constant(id) => *id = tables::constant(self.module, self.choices),
            Operand::Functor(id) => *id = tables::functor(self.module, self.choices, Some(*id)),
            Operand::Predicate(id) => *id = tables::callee(self.module, self.choices, Some(*id)),
            Operand::Count(count) => *count = self.count(),
            Operand::Comparison(relation) => *relation = self.choices.pick(Relation::ALL),
            Operand::Type(class) => *class = self.choices.pick(TermType::ALL),
            Operand::Branch(target) | Operand::Otherwise(target) => *target = self.target(),
            _ => operand.each_label(&mut |label| *label = [*label, self.label()][self.choices.below(2)]),
        }
    }

    fn instruction(&mut self, opcode: Opcode) -> Option<Instr> {
        let mut arity = 0;
        let operands = opcode.spec().operands.iter().map(|spec| {
            let operand = self.operand(spec.kind, arity);
            arity = match operand {
                Operand::Functor(id) => self.module[id].arity,
                Operand::Predicate(id) => self.module.indicator(id).arity,
                _ => arity,
            };
            operand
        });
        Instr::from_operands(opcode, operands.collect::<Vec<_>>())
    }

    /// `arity` is that of the functor or predicate before it.
    fn operand(&mut self, kind: OperandKind, arity: u32) -> Operand {
        let few = 0..self.choices.below(6);
        match kind {
            OperandKind::Read => Operand::Read(self.var()),
            OperandKind::Write => Operand::Write(self.var()),
            OperandKind::ReadArg => Operand::ReadArg(self.register()),
            OperandKind::WriteArg => Operand::WriteArg(self.register()),
            OperandKind::MaybeRead => Operand::MaybeRead((few.len() > 2).then(|| self.var())),
            OperandKind::Input => Operand::Input(self.value()),
            OperandKind::Inputs => Operand::Inputs((0..arity.min(MAX_PREDICATE_ARITY)).map(|_| self.value()).collect()),
            OperandKind::Constant => Operand::Constant(tables::constant(self.module, self.choices)),
            OperandKind::Functor => Operand::Functor(tables::functor(self.module, self.choices, None)),
            OperandKind::Predicate => Operand::Predicate(tables::callee(self.module, self.choices, None)),
            OperandKind::Count => Operand::Count(self.count()),
            OperandKind::MaybeCount => Operand::MaybeCount((few.len() > 2).then(|| self.count())),
            OperandKind::Goto => Operand::Goto(self.label()),
            OperandKind::Alternative => Operand::Alternative(self.label()),
            OperandKind::Branch => Operand::Branch(self.target()),
            OperandKind::Otherwise => Operand::Otherwise(self.target()),
            OperandKind::ConstantCases => Operand::ConstantCases(
                few.map(|_| (tables::constant(self.module, self.choices), self.target())).collect(),
            ),
            OperandKind::FunctorCases => {
                let case = |_| (tables::functor(self.module, self.choices, None), self.target());
                Operand::FunctorCases(few.map(case).collect())
            }
            OperandKind::Comparison => Operand::Comparison(self.choices.pick(Relation::ALL)),
            OperandKind::Type => Operand::Type(self.choices.pick(TermType::ALL)),
            OperandKind::List(item) => Operand::List(few.map(|_| self.operand(*item, arity)).collect()),
            OperandKind::Pair(kinds) => Operand::Pair(Box::new(kinds.map(|kind| self.operand(kind, arity)))),
        }
    }

    /// Mostly one that the code nearby names, since that is likely to be set.
    fn var(&mut self) -> Var {
        let mut known = vec![Var::X(0), Var::X(self.choices.below(10) as u16)];
        for instr in self.instrs.iter().take(self.at + 3).skip(self.at.saturating_sub(12)) {
            instr.each_mention(|mention| {
                if let Mention::Read(var) | Mention::Write(var) = mention {
                    known.push(var);
                }
            });
        }
        match self.choices.below(32) {
            30 => Var::X(MAX_REGISTERS as u16 - 1),
            31 => Var::Y(self.choices.below(8) as u16),
            _ => self.choices.pick(&known),
        }
    }

    fn register(&mut self) -> X {
        let (Var::X(number) | Var::Y(number)) = self.var();
        X(number)
    }

    fn value(&mut self) -> Value {
        match self.choices.below(3) {
            2 => Value::Constant(tables::constant(self.module, self.choices)),
            _ => Value::Var(self.var()),
        }
    }

    fn count(&mut self) -> u32 {
        self.choices.pick(&[
            0,
            1,
            1,
            2,
            2,
            3,
            4,
            5,
            8,
            20,
            300,
            MAX_PREDICATE_ARITY,
            MAX_FRAME_SLOTS,
            MAX_FUNCTOR_ARITY,
        ])
    }

    fn label(&mut self) -> Label {
        let near = (self.at + self.choices.below(12)).saturating_sub(4).min(self.instrs.len() - 1);
        let anywhere = self.choices.below(self.instrs.len());
        Label(self.choices.pick(&[near, anywhere]) as u32)
    }

    fn target(&mut self) -> Target {
        if self.choices.below(4) == 3 { Target::Fail } else { Target::Label(self.label()) }
    }
}
