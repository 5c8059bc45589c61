//! The rules of the LAM. Its registers and environments outlast calls whose clauses are chosen at run time, so
//! whether they are set is for the VM to check.

use super::code::Proof;
use super::report::{CodeReport, over_limit};
use crate::instr::{Flow, Instr, LamOperator, Opcode, Operand, Value, Var, X};
use crate::limits::{MAX_FRAME_SLOTS, MAX_FUNCTOR_ARITY, MAX_LAM_REGISTERS};
use crate::{Constant, ConstantId, Diagnostic, Machine, Module, PredicateId, codes};

/// There is an instruction, each is of this machine, and all operands are in range.
pub(super) fn verify(instrs: &[Instr], report: &mut CodeReport) -> Option<Proof> {
    let module = report.module;
    let end = instrs.iter().position(is_declaration).unwrap_or(instrs.len());
    for (at, instr) in instrs.iter().enumerate() {
        let mut add = |fault: Option<Diagnostic>| fault.into_iter().for_each(|fault| report.add(at as u32, fault));
        add(type_fault(instr, module));
        add(size_fault(instr));
        instr.each_operand(|operand| add(operand_fault(&operand, end)));
        add(match *instr {
            Instr::LamEnter { .. } if instrs.len() > 1 => misplaced("`enter` must be all of a predicate's code"),
            Instr::LamEnter { program, .. } if !is_program(module, program) => {
                misplaced("`enter` must name a LAM program of the same file")
            }
            _ if at > end && !is_declaration(instr) => misplaced("code follows a declaration"),
            _ => None,
        });
    }
    if instrs[..end].last().is_none_or(|last| last.opcode().spec().flow != Flow::End) {
        let fault = Diagnostic::new(codes::RUNS_OFF_THE_END, "control runs off the end of the code");
        report.add(end.saturating_sub(1) as u32, fault.help("end it with `proceed` or `halt`"));
    }
    None
}

fn is_declaration(instr: &Instr) -> bool {
    matches!(instr, Instr::LamClause { .. } | Instr::LamKey { .. })
}

fn is_program(module: &Module, id: PredicateId) -> bool {
    let first = module[id].code.as_ref().and_then(|code| code.bytes.first());
    module[id].machine == Machine::Lam && first.is_some_and(|&opcode| opcode != Opcode::LamEnter as u8)
}

fn misplaced(message: &str) -> Option<Diagnostic> {
    let help = "a LAM predicate is one `enter`, or else code and then `clause` and `key` declarations";
    Some(Diagnostic::new(codes::LAM_LAYOUT, message).help(help))
}

fn operand_fault(operand: &Operand, end: usize) -> Option<Diagnostic> {
    match *operand {
        Operand::ReadArg(X(number)) | Operand::WriteArg(X(number)) | Operand::Input(Value::Var(Var::X(number))) => {
            over_limit(|| "the program".into(), "register", u64::from(number) + 1, MAX_LAM_REGISTERS)
        }
        Operand::Input(Value::Var(Var::Y(_))) => Some(
            Diagnostic::new(codes::LAM_OPERAND, "the LAM has no Y operands").help("read the slot with `get_local`"),
        ),
        Operand::Alternative(label) if label.0 as usize >= end => misplaced("an address leads to a declaration"),
        _ => None,
    }
}

fn size_fault(instr: &Instr) -> Option<Diagnostic> {
    let slots = |count| over_limit(|| "the environment".into(), "slot", count, MAX_FRAME_SLOTS);
    let arguments = |count| over_limit(|| "the term".into(), "argument", count, MAX_FUNCTOR_ARITY);
    match instr {
        Instr::LamAllocate { slots: count } => slots(u64::from(*count)),
        Instr::LamSetLocal { slot, .. } | Instr::LamGetLocal { slot, .. } => slots(u64::from(*slot) + 1),
        Instr::LamBuildCompound { arguments: registers, .. } => arguments(registers.len() as u64),
        Instr::LamKey { parts, .. } => parts.iter().find_map(|&(_, arity)| arguments(arity.into())),
        _ => None,
    }
}

fn type_fault(instr: &Instr, module: &Module) -> Option<Diagnostic> {
    let is_atom = |id: ConstantId| matches!(module[id], Constant::Atom(_));
    let is_literal = |id: ConstantId| is_atom(id) || is_integer(&module[id]);
    let (is_right, wanted) = match *instr {
        Instr::LamPutConst { value, .. } | Instr::LamGetConst { value, .. } => {
            (is_integer(&module[value]), "an integer of 32 bits")
        }
        Instr::LamPutStr { text: name, .. }
        | Instr::LamGetStr { text: name, .. }
        | Instr::LamPutVar { name, .. }
        | Instr::LamGetVar { name, .. }
        | Instr::LamBuildCompound { name, .. }
        | Instr::LamCall { name }
        | Instr::LamTailCall { name }
        | Instr::LamIndexedCall { name, .. }
        | Instr::LamMultiIndexedCall { name, .. }
        | Instr::LamAssertClause { name, .. }
        | Instr::LamRetractClause { name, .. }
        | Instr::LamEnter { name, .. }
        | Instr::LamClause { name, .. } => (is_atom(name), "an atom"),
        Instr::LamSetLocal { value: Value::Constant(id), .. } => (is_literal(id), "an atom or an integer of 32 bits"),
        Instr::LamArithmeticIs { ref expression, .. } => {
            (is_expression(expression, module), "one expression in postfix order")
        }
        Instr::LamKey { ref parts, .. } => (
            parts.iter().all(|&(id, arity)| if arity == 0 { is_literal(id) } else { is_atom(id) }),
            "atoms, integers of 32 bits and functors",
        ),
        _ => return None,
    };
    let message = || format!("`{}` takes {wanted}", instr.opcode().spec().mnemonic);
    (!is_right).then(|| Diagnostic::new(codes::LAM_OPERAND, message()).help("docs/lam.md lists the operands"))
}

fn is_integer(constant: &Constant) -> bool {
    matches!(constant, Constant::Integer(value) if i32::try_from(value).is_ok())
}

fn is_expression(items: &[Value], module: &Module) -> bool {
    let operands_of = |item: Value| match item {
        Value::Var(_) => Some(0),
        Value::Constant(id) => match module[id] {
            Constant::Atom(name) => {
                LamOperator::from_keyword(&module[name]).map(|it| if it == LamOperator::Negate { 1 } else { 2 })
            }
            ref number => is_integer(number).then_some(0),
        },
    };
    items.iter().try_fold(0usize, |depth, &item| Some(depth.checked_sub(operands_of(item)?)? + 1)) == Some(1)
}
