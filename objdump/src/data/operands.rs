//! Operands as data: rows, counts and labels as numbers, and registers and keywords as strings.

use serde::{Deserialize, Serialize};
use wam_object::instr::{Instr, Label, Opcode, Operand, OperandKind, Relation, Target, TermType, Value, Var, X};
use wam_object::limits::{MAX_FRAME_SLOTS, MAX_REGISTERS};
use wam_object::{ConstantId, FunctorId, Machine, PredicateId};
use wam_syntax::near_miss;

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "an operand is a 32-bit number, a word, a list or null")]
pub enum Datum {
    Number(u32),
    Word(String),
    List(Vec<Datum>),
    Absent,
}

pub fn operands(instr: &Instr) -> Vec<Datum> {
    let mut data = Vec::new();
    instr.each_whole_operand(|operand| data.push(datum(operand)));
    data
}

fn datum(operand: Operand) -> Datum {
    let register = |var| match var {
        Var::X(number) => Datum::Word(format!("X{}", number + 1)),
        Var::Y(number) => Datum::Word(format!("Y{}", number + 1)),
    };
    let input = |value: &Value| match *value {
        Value::Var(var) => register(var),
        Value::Constant(id) => Datum::Number(id.0),
    };
    let branch = |target| match target {
        Target::Label(Label(number)) => Datum::Number(number),
        Target::Fail => Datum::Word("fail".into()),
    };
    let case = |row, target| Datum::List(vec![Datum::Number(row), branch(target)]);
    match operand {
        Operand::Read(var) | Operand::Write(var) => register(var),
        Operand::ReadArg(arg) | Operand::WriteArg(arg) => register(arg.into()),
        Operand::MaybeRead(var) => var.map_or(Datum::Absent, register),
        Operand::Input(value) => input(&value),
        Operand::Inputs(values) => Datum::List(values.iter().map(input).collect()),
        Operand::Constant(ConstantId(number))
        | Operand::Functor(FunctorId(number))
        | Operand::Predicate(PredicateId(number))
        | Operand::Count(number)
        | Operand::Goto(Label(number))
        | Operand::Alternative(Label(number)) => Datum::Number(number),
        Operand::MaybeCount(count) => count.map_or(Datum::Absent, Datum::Number),
        Operand::Branch(target) | Operand::Otherwise(target) => branch(target),
        Operand::ConstantCases(cases) => Datum::List(cases.iter().map(|&(id, to)| case(id.0, to)).collect()),
        Operand::FunctorCases(cases) => Datum::List(cases.iter().map(|&(id, to)| case(id.0, to)).collect()),
        Operand::Comparison(relation) => Datum::Word(relation.keyword().into()),
        Operand::Type(class) => Datum::Word(class.keyword().into()),
        Operand::List(items) => Datum::List(items.into_iter().map(datum).collect()),
        Operand::Pair(items) => Datum::List(items.map(datum).into()),
    }
}

/// Operands that may be absent may also be left off the end. Any machine but the WAM is named, as in `lam.call`.
pub fn instruction(mnemonic: &str, data: &[Datum]) -> Result<Instr, String> {
    let mnemonics = || Opcode::of(Machine::Wam).map(|opcode| opcode.spec().mnemonic);
    let is_named =
        |opcode: &&Opcode| mnemonic.ends_with(opcode.spec().mnemonic) && opcode.name_in(Machine::Wam) == mnemonic;
    let Some(&opcode) = Opcode::ALL.iter().find(is_named) else {
        let hint = near_miss(mnemonic, mnemonics()).map(|known| format!("; did you mean `{known}`?"));
        return Err(format!("{mnemonic:?} is not an instruction{}", hint.unwrap_or_default()));
    };
    let specs = opcode.spec().operands;
    let usage =
        || format!("`{mnemonic}` takes the operands [{}]", Vec::from_iter(specs.iter().map(|s| s.name)).join(", "));
    let operands = specs.iter().enumerate().map(|(index, spec)| {
        let datum = data.get(index).unwrap_or(&Datum::Absent);
        operand(spec.kind, datum).ok_or_else(|| format!("{}, and `{}` is missing or malformed", usage(), spec.name))
    });
    let operands: Vec<_> = operands.collect::<Result<_, _>>()?;
    Instr::from_operands(opcode, operands).filter(|_| data.len() <= specs.len()).ok_or_else(usage)
}

fn operand(kind: OperandKind, datum: &Datum) -> Option<Operand> {
    let is_absent = matches!(datum, Datum::Absent);
    Some(match kind {
        OperandKind::Read => Operand::Read(datum.var()?),
        OperandKind::Write => Operand::Write(datum.var()?),
        OperandKind::ReadArg => Operand::ReadArg(datum.argument()?),
        OperandKind::WriteArg => Operand::WriteArg(datum.argument()?),
        OperandKind::MaybeRead => Operand::MaybeRead(if is_absent { None } else { Some(datum.var()?) }),
        OperandKind::Input => Operand::Input(datum.input()?),
        OperandKind::Inputs => Operand::Inputs(datum.list()?.iter().map(Datum::input).collect::<Option<_>>()?),
        OperandKind::Constant => Operand::Constant(ConstantId(datum.number()?)),
        OperandKind::Functor => Operand::Functor(FunctorId(datum.number()?)),
        OperandKind::Predicate => Operand::Predicate(PredicateId(datum.number()?)),
        OperandKind::Count => Operand::Count(datum.number()?),
        OperandKind::MaybeCount => Operand::MaybeCount(if is_absent { None } else { Some(datum.number()?) }),
        OperandKind::Goto => Operand::Goto(Label(datum.number()?)),
        OperandKind::Alternative => Operand::Alternative(Label(datum.number()?)),
        OperandKind::Branch => Operand::Branch(datum.target()?),
        OperandKind::Otherwise => Operand::Otherwise(if is_absent { Target::Fail } else { datum.target()? }),
        OperandKind::ConstantCases => Operand::ConstantCases(datum.cases(ConstantId)?),
        OperandKind::FunctorCases => Operand::FunctorCases(datum.cases(FunctorId)?),
        OperandKind::Comparison => Operand::Comparison(Relation::from_keyword(datum.word()?)?),
        OperandKind::Type => Operand::Type(TermType::from_keyword(datum.word()?)?),
        OperandKind::List(item) => {
            Operand::List(datum.list()?.iter().map(|it| operand(*item, it)).collect::<Option<_>>()?)
        }
        OperandKind::Pair(&[first, second]) => {
            let [one, other] = datum.list()? else { return None };
            Operand::Pair([operand(first, one)?, operand(second, other)?].into())
        }
    })
}

impl Datum {
    fn number(&self) -> Option<u32> {
        if let Datum::Number(number) = *self { Some(number) } else { None }
    }

    fn word(&self) -> Option<&str> {
        if let Datum::Word(word) = self { Some(word) } else { None }
    }

    fn list(&self) -> Option<&[Datum]> {
        if let Datum::List(items) = self { Some(items) } else { None }
    }

    fn var(&self) -> Option<Var> {
        let (bank, digits) = self.word()?.split_at_checked(1)?;
        let number = digits.parse::<u16>().ok()?.checked_sub(1)?;
        match bank {
            "A" | "X" if u32::from(number) < MAX_REGISTERS => Some(Var::X(number)),
            "Y" if u32::from(number) < MAX_FRAME_SLOTS => Some(Var::Y(number)),
            _ => None,
        }
    }

    fn argument(&self) -> Option<X> {
        if let Var::X(number) = self.var()? { Some(X(number)) } else { None }
    }

    fn input(&self) -> Option<Value> {
        self.number().map(|row| Value::Constant(ConstantId(row))).or_else(|| self.var().map(Value::Var))
    }

    fn target(&self) -> Option<Target> {
        if self.word() == Some("fail") { Some(Target::Fail) } else { Some(Target::Label(Label(self.number()?))) }
    }

    fn cases<Id>(&self, id: fn(u32) -> Id) -> Option<Box<[(Id, Target)]>> {
        let case = |case: &Datum| match case.list()? {
            [key, target] => Some((id(key.number()?), target.target()?)),
            _ => None,
        };
        self.list()?.iter().map(case).collect()
    }
}
