//! From the report's mnemonics and operands to instructions. Most follow from the table, and the rest are listed here.

use super::Assembler;
use super::arguments::{Argument, Value};
use super::labels::Labels;
use crate::codes::{BAD_OPERAND, UNKNOWN_INSTRUCTION};
use crate::fault::{Fault, Parsed, at_most};
use wam_object::instr::{self, Instr, Opcode, Operand, OperandKind, Target, TermType, Var, X};
use wam_object::limits::MAX_PREDICATE_ARITY;
use wam_object::{Constant, ConstantId, Float, FunctorId, Machine};
use wam_syntax::{Number, Span, near_miss};

/// Mnemonics that the table lacks, and the rows that they stand for.
const SPELLINGS: &[(&str, Opcode)] = &[
    ("get-nil", Opcode::GetConstant),
    ("put-nil", Opcode::PutConstant),
    ("unify-nil", Opcode::UnifyConstant),
    ("trust-me-else-fail", Opcode::TrustMe),
    ("restore-premise", Opcode::GamRestorePremises),
    ("end-of-premises", Opcode::GamEndOfPremise),
    ("var", Opcode::GamGuard),
    ("nonvar", Opcode::GamGuard),
    ("number", Opcode::GamGuard),
    ("atom", Opcode::GamGuard),
    ("atomic", Opcode::GamGuard),
];

/// The heading has a notation of its own.
fn mnemonics() -> impl Iterator<Item = (String, Opcode)> {
    let is_instruction =
        |opcode: &Opcode| !matches!(opcode, Opcode::GamPlanes | Opcode::GamTotal | Opcode::GamOtherwise);
    let rows = Opcode::of(Machine::Gam).filter(is_instruction);
    let own = rows.map(|opcode| (opcode.spec().mnemonic.replace('_', "-"), opcode));
    own.chain(SPELLINGS.iter().map(|&(word, opcode)| (word.into(), opcode)))
}

fn opcode(word: &str, span: Span) -> Parsed<Opcode> {
    static MNEMONICS: std::sync::LazyLock<Vec<(String, Opcode)>> = std::sync::LazyLock::new(|| mnemonics().collect());
    MNEMONICS.iter().find(|(known, _)| known == word).map(|&(_, opcode)| opcode).ok_or_else(|| {
        let fault = Fault::new(UNKNOWN_INSTRUCTION, span, format!("`{word}` is not an instruction of the GAM"));
        fault.suggest(near_miss(word, MNEMONICS.iter().map(|(known, _)| known.as_str())))
    })
}

impl<'s> Assembler<'s> {
    pub(super) fn instruction(
        &mut self,
        word: &str,
        span: Span,
        written: &[Argument<'s>],
        labels: &mut Labels<'s>,
    ) -> Parsed<Instr> {
        let word = word.replace('_', "-");
        let opcode = opcode(&word, span)?;
        let [nil, class, once] =
            [Value::Atom("[]".into()), Value::Atom(word.clone().into()), Value::Number(Number::Integer(1))]
                .map(|value| Argument { value, span });
        let mut arguments: Vec<&Argument> = written.iter().collect();
        match (opcode, written) {
            _ if word.ends_with("-nil") => arguments.insert(0, &nil),
            (Opcode::GamGuard, _) if word != "guard" => arguments.insert(0, &class),
            (Opcode::GamGoto, [_, _]) => arguments.push(&once),
            (Opcode::GamCreatePremise | Opcode::GamPushPremise, [Argument { value: Value::Label(_), .. }, ..]) => {
                arguments.reverse();
            }
            // The size of the environment, and the name of the premise, say nothing new.
            (Opcode::PutUnsafeValue, [_, _, _]) | (Opcode::GamEndOfPremise, [_]) => drop(arguments.pop()),
            _ => {}
        }
        let wanted = opcode.spec().operands;
        if arguments.len() != wanted.len() {
            let fault = if arguments.len() < wanted.len() { "few" } else { "many" };
            let names: Vec<&str> =
                wanted.iter().skip(arguments.len().saturating_sub(written.len())).map(|one| one.name).collect();
            let form = if names.is_empty() { word.clone() } else { format!("{word}({})", names.join(", ")) };
            let fault = Fault::new(BAD_OPERAND, span, format!("`{word}` has too {fault} operands"));
            return Err(fault.help(format!("write `{form}`")));
        }
        let operands = wanted.iter().zip(arguments).map(|(spec, argument)| self.operand(spec.kind, argument, labels));
        let operands = operands.collect::<Parsed<Vec<_>>>()?;
        Ok(Instr::from_operands(opcode, operands).expect("each operand was read as the table's kind"))
    }

    fn operand(&mut self, kind: OperandKind, argument: &Argument<'s>, labels: &mut Labels<'s>) -> Parsed<Operand> {
        use OperandKind::*;
        Ok(match (kind, &argument.value) {
            (Read, &Value::Register(var)) => Operand::Read(var),
            (Write, &Value::Register(var)) => Operand::Write(var),
            (Read | Write, _) => return Err(argument.expected("a register or a slot, such as `X0` or `Y0`")),
            (ReadArg, &Value::Register(Var::X(number))) => Operand::ReadArg(X(number)),
            (WriteArg, &Value::Register(Var::X(number))) => Operand::WriteArg(X(number)),
            (ReadArg | WriteArg, _) => return Err(argument.expected("a register, such as `X0`")),
            (Input, &Value::Register(var)) => Operand::Input(instr::Value::Var(var)),
            (Input, _) => Operand::Input(instr::Value::Constant(self.constant(argument)?)),
            (Constant, _) => Operand::Constant(self.constant(argument)?),
            (Functor, _) => Operand::Functor(self.functor(argument)?),
            (Predicate, Value::Functor(name, arity)) => {
                let arity = at_most((*arity).into(), MAX_PREDICATE_ARITY, "an arity", argument.span)?;
                Operand::Predicate(self.predicate(name, arity, argument.span))
            }
            (Predicate, _) => return Err(argument.expected("`name/arity`")),
            (Count, &Value::Number(Number::Integer(count))) => {
                Operand::Count(at_most(count, u32::MAX, "a count", argument.span)?)
            }
            (Count, _) => return Err(argument.expected("a count")),
            (Goto, _) => Operand::Goto(labels.mention(argument)?),
            (Alternative, _) => Operand::Alternative(labels.mention(argument)?),
            (Branch, _) => Operand::Branch(target(argument, labels)?),
            (Otherwise, _) => Operand::Otherwise(target(argument, labels)?),
            (ConstantCases, _) => Operand::ConstantCases(cases(argument, labels, |key| self.constant(key))?),
            (FunctorCases, _) => Operand::FunctorCases(cases(argument, labels, |key| self.functor(key))?),
            (_, value) => {
                let class = if let Value::Atom(word) = value { TermType::from_keyword(word) } else { None };
                Operand::Type(class.ok_or_else(|| argument.expected("a class of terms, such as `atom`"))?)
            }
        })
    }

    fn constant(&mut self, argument: &Argument) -> Parsed<ConstantId> {
        let constant = match &argument.value {
            Value::Atom(name) => Constant::Atom(self.builder.atom(name)),
            Value::List(members) if members.is_empty() => Constant::Atom(self.builder.atom("[]")),
            Value::Number(Number::Integer(value)) => Constant::Integer((*value).into()),
            Value::Number(Number::BigInteger(value)) => Constant::Integer(value.clone()),
            Value::Number(Number::Float(value)) => Constant::Float(Float(*value)),
            _ => return Err(argument.expected("an atom or a number")),
        };
        Ok(self.builder.constant(constant))
    }

    fn functor(&mut self, argument: &Argument) -> Parsed<FunctorId> {
        let Value::Functor(name, arity) = &argument.value else { return Err(argument.expected("`name/arity`")) };
        let name = self.builder.atom(name);
        Ok(self.builder.functor(name, *arity))
    }
}

fn target<'s>(argument: &Argument<'s>, labels: &mut Labels<'s>) -> Parsed<Target> {
    if argument.is_atom("fail") { Ok(Target::Fail) } else { labels.mention(argument).map(Target::Label) }
}

/// `[[Key, Label], ...]`.
fn cases<'s, K>(
    table: &Argument<'s>,
    labels: &mut Labels<'s>,
    mut read_key: impl FnMut(&Argument) -> Parsed<K>,
) -> Parsed<Box<[(K, Target)]>> {
    let Value::List(rows) = &table.value else { return Err(table.expected("a table, such as `[[a, L4], [b, L6]]`")) };
    let case = |row: &Argument<'s>| match &row.value {
        Value::List(pair) if pair.len() == 2 => Ok((read_key(&pair[0])?, target(&pair[1], labels)?)),
        _ => Err(row.expected("a key and a label, such as `[a, L4]`")),
    };
    rows.iter().map(case).collect()
}
