//! Which registers an instruction reads and sets, by the kinds of its operands.

use wam_object::instr::{Instr, Operand, Value, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// Visits what the operands read, and then what they set.
pub(crate) fn each_access(instr: &Instr, mut visit: impl FnMut(Access, Var)) {
    let mut written = [None; 2];
    instr.each_operand(|operand| match operand {
        Operand::Read(var) | Operand::MaybeRead(Some(var)) | Operand::Input(Value::Var(var)) => {
            visit(Access::Read, var)
        }
        Operand::ReadArg(register) => visit(Access::Read, register.into()),
        Operand::Inputs(values) => values.iter().for_each(|value| {
            if let Value::Var(var) = *value {
                visit(Access::Read, var);
            }
        }),
        Operand::Write(var) => written[0] = Some(var),
        Operand::WriteArg(register) => written[1] = Some(register.into()),
        _ => {}
    });
    written.into_iter().flatten().for_each(|var| visit(Access::Write, var));
}

/// Whether straight-line `code` reads `var` before it sets it.
pub(crate) fn reads_first(code: &[Instr], var: Var) -> bool {
    let mut first = None;
    for instr in code {
        each_access(instr, |access, seen| first = first.or((seen == var).then_some(access)));
        if first.is_some() || matches!(instr, Instr::Call { .. }) {
            break;
        }
    }
    first == Some(Access::Read)
}
