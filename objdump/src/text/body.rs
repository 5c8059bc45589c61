//! A predicate's code, decoded as far as it goes, with names for its labels and registers.

use super::{Names, Role, in_quotes};
use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use wam_object::instr::{DecodeError, Flow, Instr, Label, Operand, Target, Value, Var};
use wam_object::{Code, Constant, Machine, PredicateId};

/// What comes before an instruction that has no label.
pub const BLANK_MARGIN: &str = "        ";
/// A longer table is written one case a line.
const CASES_ON_ONE_LINE: usize = 4;

pub struct Body<'a> {
    names: &'a Names<'a>,
    scope: &'a str,
    pub machine: Machine,
    pub code: &'a Code,
    pub instrs: Vec<Instr>,
    /// What ended the decoding early.
    pub fault: Option<DecodeError>,
    /// Where each instruction starts, and then where the last one ends.
    offsets: Vec<usize>,
    /// The instructions that have a label, in order.
    labelled: Vec<u32>,
    /// The registers that pass arguments to or from this predicate. They are called `A` throughout, and the rest `X`.
    arguments: u32,
}

impl<'a> Body<'a> {
    /// None if the predicate has no code.
    pub fn new(names: &'a Names<'a>, id: PredicateId) -> Option<Self> {
        let code = names.module[id].code.as_ref()?;
        let (mut instrs, mut offsets, mut fault) = (Vec::new(), Vec::new(), None);
        for decoded in code.instructions() {
            match decoded {
                Ok((offset, instr)) => {
                    offsets.push(offset);
                    instrs.push(instr);
                }
                Err(error) => fault = Some(error),
            }
        }
        offsets.push(fault.as_ref().map_or(code.bytes.len(), |fault| fault.offset));

        let arity = |id| names.indicator(id).map_or(0, |indicator| indicator.arity);
        let (mut labelled, mut arguments) = (Vec::new(), arity(id));
        for instr in &instrs {
            instr.each_operand(|operand| {
                for (_, target) in targets(&operand) {
                    if let Target::Label(Label(number)) = target {
                        labelled.push(number);
                    }
                }
            });
            arguments = arguments.max(match *instr {
                Instr::Call { callee, .. } | Instr::Execute { callee } | Instr::CallBuiltin { callee } => arity(callee),
                Instr::ShowGoal { functor } => names.functor_parts(functor).map_or(0, |(_, arity)| arity),
                Instr::Throw | Instr::CatchSetup { .. } => 1,
                _ => 0,
            });
        }
        labelled.retain(|&number| (number as usize) < instrs.len());
        labelled.sort_unstable();
        labelled.dedup();
        let machine = names.module[id].machine;
        Some(Body { names, scope: names.scope(id), machine, code, instrs, fault, offsets, labelled, arguments })
    }

    pub fn numbers(&self) -> Range<u32> {
        0..self.instrs.len() as u32
    }

    /// The bytes of the code that an instruction takes.
    pub fn extent(&self, number: u32) -> Range<usize> {
        self.offsets[number as usize]..self.offsets[number as usize + 1]
    }

    /// Whether control can run off the end of the code or into the next clause, where an assembler would add a return.
    pub fn has_open_clause(&self) -> bool {
        let flow = |instr: &Instr| instr.opcode().spec().flow;
        let starts_clause = |instr: &Instr| matches!(instr, Instr::RetryMeElse { .. } | Instr::TrustMe);
        self.instrs.last().is_none_or(|last| flow(last) != Flow::End)
            || self.instrs.windows(2).any(|pair| flow(&pair[0]) == Flow::Next && starts_clause(&pair[1]))
    }

    /// The label of an instruction, if something refers to it.
    pub fn label(&self, number: u32) -> Option<String> {
        self.labelled.binary_search(&number).ok().map(|rank| format!("L{}", rank + 1))
    }

    /// The label, its colon and the padding that together come before an instruction.
    pub fn margin(&self, number: u32) -> impl Display {
        let label = self.label(number).map_or_else(String::new, |label| label + ":");
        fmt::from_fn(move |f| match label.len() {
            0 => f.write_str(BLANK_MARGIN),
            length => write!(f, "{}{:2$}", self.names.palette.paint(Role::Label, &label), "", 8 - length.min(7)),
        })
    }

    /// An instruction. With `{:#}`, a long table takes several lines, indented to follow a [`margin`](Self::margin).
    pub fn instruction(&self, number: u32) -> impl Display {
        fmt::from_fn(move |f| {
            let instr = &self.instrs[number as usize];
            write!(f, "{}", self.names.palette.paint(Role::Mnemonic, instr.opcode().name_in(self.machine)))?;
            let (mut separator, mut result) = (" ", Ok(()));
            instr.each_whole_operand(|operand| {
                let is_left_out = match &operand {
                    Operand::Inputs(inputs) => inputs.is_empty(),
                    Operand::MaybeRead(None) | Operand::MaybeCount(None) | Operand::Otherwise(Target::Fail) => true,
                    _ => false,
                };
                if !is_left_out {
                    result = result.and_then(|()| f.write_str(separator)).and_then(|()| self.operand(f, &operand));
                    separator = ", ";
                }
            });
            result
        })
    }

    pub fn operand_text(&self, operand: &Operand) -> impl Display {
        fmt::from_fn(move |f| self.operand(f, operand))
    }

    fn register(&self, var: Var) -> impl Display + use<> {
        let (bank, number) = match var {
            Var::X(number) if self.machine == Machine::Lam => ('R', number),
            Var::X(number) if u32::from(number) < self.arguments => ('A', number + 1),
            Var::X(number) => ('X', number + 1),
            Var::Y(number) => ('Y', number + 1),
        };
        self.names.palette.paint(Role::Register, fmt::from_fn(move |f| write!(f, "{bank}{number}")))
    }

    fn operand(&self, f: &mut Formatter, operand: &Operand) -> fmt::Result {
        let Names { palette, .. } = self.names;
        match *operand {
            Operand::Read(var) | Operand::Write(var) | Operand::MaybeRead(Some(var)) => self.register(var).fmt(f),
            Operand::ReadArg(arg) | Operand::WriteArg(arg) => self.register(arg.into()).fmt(f),
            Operand::Input(value) => self.input(f, value),
            Operand::Inputs(ref values) => values.iter().enumerate().try_for_each(|(index, &value)| {
                f.write_str(if index == 0 { "" } else { ", " })?;
                self.input(f, value)
            }),
            Operand::Constant(id) => palette.paint(Role::Literal, self.names.constant(id)).fmt(f),
            Operand::Functor(id) => palette.paint(Role::Literal, self.names.functor(id)).fmt(f),
            Operand::Predicate(id) => palette.paint(Role::Predicate, self.names.predicate_in(self.scope, id)).fmt(f),
            Operand::Count(count) | Operand::MaybeCount(Some(count)) => write!(f, "{count}"),
            Operand::Goto(label) | Operand::Alternative(label) => self.target(f, Target::Label(label)),
            Operand::Branch(target) | Operand::Otherwise(target) => self.target(f, target),
            Operand::ConstantCases(ref cases) => self.table(f, cases, Operand::Constant),
            Operand::FunctorCases(ref cases) => self.table(f, cases, Operand::Functor),
            Operand::Comparison(relation) => f.write_str(relation.keyword()),
            Operand::Type(class) => f.write_str(class.keyword()),
            Operand::MaybeRead(None) | Operand::MaybeCount(None) => Ok(()),
            Operand::List(ref items) => self.enclosed(f, "[", items, "]"),
            Operand::Pair(ref items) => self.enclosed(f, "(", &**items, ")"),
        }
    }

    fn enclosed(&self, f: &mut Formatter, open: &str, items: &[Operand], close: &str) -> fmt::Result {
        f.write_str(open)?;
        for (index, item) in items.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            self.operand(f, item)?;
        }
        f.write_str(close)
    }

    fn input(&self, f: &mut Formatter, value: Value) -> fmt::Result {
        let id = match value {
            Value::Var(var) => return self.register(var).fmt(f),
            Value::Constant(id) => id,
        };
        if let Some(&Constant::Atom(atom)) = self.names.module.constants.get(id.index())
            && let Some(name) = self.names.atom_text(atom)
            && name
                .strip_prefix(|letter| "axy".contains(letter) || (letter, self.machine) == ('r', Machine::Lam))
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            // Bare, it would read as a register.
            return self.names.palette.paint(Role::Literal, in_quotes(name)).fmt(f);
        }
        self.operand(f, &Operand::Constant(id))
    }

    fn target(&self, f: &mut Formatter, target: Target) -> fmt::Result {
        let Target::Label(Label(number)) = target else {
            return self.names.palette.paint(Role::Label, "fail").fmt(f);
        };
        match self.label(number) {
            Some(label) => self.names.palette.paint(Role::Label, label).fmt(f),
            None => self.names.bad("label", number).fmt(f),
        }
    }

    fn table<K: Copy>(&self, f: &mut Formatter, cases: &[(K, Target)], key: fn(K) -> Operand) -> fmt::Result {
        let (open, between, close) = match f.alternate() && cases.len() > CASES_ON_ONE_LINE {
            true => ("{\n            ", ",\n            ", "\n        }"),
            false => ("{", ", ", "}"),
        };
        f.write_str(open)?;
        for (index, &(id, target)) in cases.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { between })?;
            self.operand(f, &key(id))?;
            f.write_str(": ")?;
            self.target(f, target)?;
        }
        f.write_str(close)
    }
}

/// Where an operand can send control, each with its key if it is a case of a table.
pub fn targets(operand: &Operand) -> Vec<(Option<Operand>, Target)> {
    match *operand {
        Operand::Goto(label) | Operand::Alternative(label) => vec![(None, Target::Label(label))],
        Operand::Branch(target) | Operand::Otherwise(target) => vec![(None, target)],
        Operand::ConstantCases(ref cases) => cases.iter().map(|&(id, to)| (Some(Operand::Constant(id)), to)).collect(),
        Operand::FunctorCases(ref cases) => cases.iter().map(|&(id, to)| (Some(Operand::Functor(id)), to)).collect(),
        _ => Vec::new(),
    }
}
